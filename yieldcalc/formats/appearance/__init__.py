"""How a sheet looks: its number formats, merged cells, hidden rows and columns, and invisible text.

calamine gives the values of all kinds of workbooks, but none of this. So there is one small module for each kind.
"""
