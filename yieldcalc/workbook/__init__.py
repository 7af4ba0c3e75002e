"""One cell layout for the template, the reader, the result workbook and the Excel button.

Every cell that is read or filled has a defined name, so rows and columns may be inserted freely.
"""
