"""The step-by-step workbook, and the pages that it shares with the Keymark form.

Every cell that is read or filled has a defined name, so rows and columns may be inserted freely.
"""
