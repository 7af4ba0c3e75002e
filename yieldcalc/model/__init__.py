"""The physics: NumPy only, no input or output, no import from the rest of yieldcalc.

Equation numbers are those of Perers, Kovacs, Olsson, Persson and Pettersson (2011),
"A new tool for standardized collector performance calculations".
"""
