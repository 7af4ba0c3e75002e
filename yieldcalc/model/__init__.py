"""The physics. It needs only NumPy, reads and writes no files, and imports only `notices` from the rest of yieldcalc.

Equation numbers are those of Perers, Kovacs, Olsson, Persson and Pettersson (2011), "A new tool for standardized
collector performance calculations".
"""
