"""Reading the two-page Solar Keymark datasheet, from a PDF or from a workbook.

`pdf_file` and `workbook_file` find the two pages as positioned text. From there on, `reader` treats both alike.
"""
