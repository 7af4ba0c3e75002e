"""A stand-in for an xlwings Book, on top of openpyxl. It is not Excel, and calculates no formula.

Reading follows xlwings 0.37 (`_xlwindows._clean_value_data_element`, `conversion.standard.AdjustDimensionsStage`):
an empty cell is None, a whole number is a float, an error cell is None unless `err_to_str` is set, and one row or
column is a flat list unless `ndim=2`. On macOS, `err_to_str` fails on more than one row; here too.
Writing follows Excel: a text is parsed as if typed, unless it starts with an apostrophe.
"""

from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

import openpyxl
from openpyxl.styles import PatternFill


class Range:
    def __init__(self, book, cells, ndim=None, err_to_str=False):
        self._book, self._cells, self._ndim, self._err_to_str = book, cells, ndim, err_to_str
        first = cells[0][0]
        self.sheet, self.row, self.column = Sheet(book, first.parent), first.row, first.column
        self.shape = (len(cells), len(cells[0]))

    def options(self, **options):
        return Range(self._book, self._cells, **options)

    @property
    def rows(self):
        return [Range(self._book, (row,)) for row in self._cells]

    def __getitem__(self, index):
        return Range(self._book, (([cell for row in self._cells for cell in row][index],),))

    def _read(self, cell):
        if cell.data_type == "e":
            return cell.value if self._err_to_str else None
        return float(cell.value) if type(cell.value) is int else None if cell.value == "" else cell.value

    @property
    def value(self):
        if self._err_to_str and self.shape[0] > 1:
            raise AttributeError("err_to_str on several rows")
        rows = [[self._read(cell) for cell in row] for row in self._cells]
        if self._ndim == 2 or min(self.shape) > 1:
            return rows
        flat = [value for row in rows for value in row]
        return flat if len(flat) > 1 else flat[0]

    @value.setter
    def value(self, rows):
        if self._cells[0][0].parent.protection.sheet:
            raise RuntimeError("The cell you are trying to change is on a protected sheet.")
        self._book.writes += 1
        for cells, row in zip(self._cells, rows, strict=True):
            for cell, value in zip(cells, row, strict=True):
                cell.value = value
                if isinstance(value, str) and value.startswith("'"):
                    cell.value, cell.data_type = value[1:], "s"
                elif isinstance(value, str):
                    with suppress(ValueError):
                        cell.value = float(value)

    def _paint(self, colour):
        for row in self._cells:
            for cell in row:
                cell.fill = PatternFill("solid", fgColor=colour[1:])

    color = property(fset=_paint)


class Sheet:
    def __init__(self, book, sheet):
        self._book, self._sheet = book, sheet

    @property
    def name(self):
        return self._sheet.title

    @name.setter
    def name(self, name):
        if name.casefold() in map(str.casefold, self._book.file.sheetnames) or len(name) > 31:
            raise RuntimeError("That name is already taken.")
        self._sheet.title = name

    def _show(self, visible):
        self._sheet.sheet_state = "visible" if visible else "hidden"

    visible = property(fset=_show)

    def activate(self):
        self._book.active = self._sheet.title


class Sheets:
    def __init__(self, book):
        self._book = book

    def __getitem__(self, name):
        return Sheet(self._book, self._book.file[name])

    def __iter__(self):
        return (Sheet(self._book, sheet) for sheet in self._book.file)


class Book:
    def __init__(self, path):
        self.file = openpyxl.load_workbook(path)
        self.fullname, self.sheets = str(Path(path).absolute()), Sheets(self)
        self.writes, self.active, self.alerts = 0, None, []
        self.app = SimpleNamespace(
            properties=contextmanager(lambda **_: (yield)), alert=lambda text, title: self.alerts.append(text)
        )
        self.names = {}
        for name, defined in self.file.defined_names.items():
            ((sheet, address),) = defined.destinations
            cells = self.file[sheet][address.replace("$", "")]
            cells = cells if isinstance(cells, tuple) else ((cells,),)
            self.names[name] = SimpleNamespace(refers_to_range=Range(self, cells))

    def cells(self, name):
        """The openpyxl cells of a defined name, for a test to type into or look at."""
        return [cell for row in self.names[f"yc_{name}"].refers_to_range._cells for cell in row]

    def filled(self, name):
        return [cell.value for cell in self.cells(name) if cell.value not in (None, "")]
