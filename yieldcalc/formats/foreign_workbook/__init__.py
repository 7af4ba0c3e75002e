"""Changing texts in a copy of somebody's own workbook, and leaving all else in it as it is.

A library that loads and saves a workbook loses what it does not know, and may leave references to the lost parts, which
Excel then has to repair. So only the XML of the changed cells is replaced, and every other byte is copied.
"""
