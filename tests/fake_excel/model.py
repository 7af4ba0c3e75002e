"""What both fakes share: running Excels, with their workbooks held by openpyxl."""

import datetime
import re
import sys
from contextlib import suppress
from pathlib import Path
from unittest import mock

from helpers import open_workbook
from openpyxl.cell import MergedCell
from openpyxl.styles import PatternFill

from yieldcalc import excel

SECURITY_LOW, SECURITY_BY_UI = 1, 2


class RefusedError(Exception):
    """Each fake turns it into the error of its library."""


class Computer:
    def __init__(self, platform):
        self.platform, self.calls, self.allows_macros = platform, 0, True
        self.excels = []
        """The topmost first."""
        self.argv, self.alerts, self.killed, self.exit_hooks = [], [], [], []

    def start_excel(self, *, has_window=True):
        self.excels.insert(0, Excel(self, 100 + len(self.excels), has_window))
        return self.excels[0]

    def excel(self, pid):
        return next(excel for excel in self.excels if excel.pid == pid)

    def at_exit(self, hook):
        self.exit_hooks.append(hook)
        return hook

    def not_at_exit(self, hook):
        self.exit_hooks = [other for other in self.exit_hooks if other is not hook]

    def end_python(self):
        for hook in self.exit_hooks:
            hook()


class Excel:
    def __init__(self, computer, pid, has_window):
        self.computer, self.pid, self.has_window = computer, pid, has_window
        self.books, self.macros_run = [], []
        self.marks_calculated = []
        """What the cell behind "No results yet" held at each calculation that was asked for."""
        self.is_manual, self.is_r1c1, self.screen_updating, self.security = False, False, True, SECURITY_LOW

    def open(self, path):
        self.books.append(Book(self, path))
        return self.books[-1]

    def book(self, name):
        for book in self.books:
            if book.name.lower() == name.lower():
                return book
        raise RefusedError("Subscript out of range")

    def calculate(self):
        self.marks_calculated += [book.filled("calculated") for book in self.books]

    def run(self, macro):
        self.macros_run.append(macro)
        found = re.fullmatch(r"'(.*)'!YieldcalcCalculate", macro)
        if not found or (self.security == SECURITY_BY_UI and not self.computer.allows_macros):
            raise RefusedError(f"Cannot run the macro {macro}")
        self.book(found[1].replace("''", "'")).press("calculate")

    def quit(self):
        self.computer.excels.remove(self)


class Book:
    def __init__(self, excel, path):
        self.excel, self.file = excel, open_workbook(path)
        self.name, self.full_name = Path(path).name, str(Path(path).absolute())
        self.active = "Start"

    def press(self, action, file=""):
        """With the arguments that the VBA passes: that of xlwings for the two buttons of layout 1, else ours."""
        computer = self.excel.computer
        given = [f"--wb={self.name}", *([f"--hwnd={self.excel.pid}"] if computer.platform == "win32" else [])]
        if "xlwings.conf" not in self.file or action == "load":
            return excel.main([action, *given, f"--file={file}"])
        computer.argv[:] = ["-c", *given, "--from_xl=1", "--app=Microsoft Excel"]
        with mock.patch.object(sys, "argv", computer.argv):
            return getattr(excel, action.replace("-", "_"))()

    def sheet(self, name):
        if name not in self.file:
            raise RefusedError("Subscript out of range")
        return self.file[name]

    def reference(self, name):
        if name not in self.file.defined_names:
            raise RefusedError("Application-defined or object-defined error")
        return "=" + self.file.defined_names[name].attr_text

    def target(self, name):
        if "#REF!" in self.reference(name):
            raise RefusedError("Application-defined or object-defined error")
        ((sheet, address),) = self.file.defined_names[name].destinations
        return self.file[sheet], address

    def rename(self, sheet, name):
        is_locked = self.file.security and self.file.security.lockStructure
        if is_locked or name.casefold() in map(str.casefold, self.file.sheetnames):
            raise RefusedError("That name is already taken, or the workbook is protected")
        for defined in self.file.defined_names.values():
            if defined.attr_text.partition("!")[0].strip("'") == sheet.title:
                defined.attr_text = f"'{name}'!{defined.attr_text.partition('!')[2]}"
        sheet.title = name

    def write(self, sheet, address, rows):
        """A text is parsed as if typed, unless it starts with an apostrophe."""
        self._check_unprotected(sheet)
        for cells, row in zip(grid(sheet, address), rows, strict=True):
            for cell, value in zip(cells, row, strict=True):
                assert isinstance(value, str | float | bool | datetime.datetime), "it cannot be sent"
                if isinstance(cell, MergedCell):  # Only the first cell of a merged area is seen.
                    assert value == "", "this value would be hidden"
                    continue
                cell.value = value.replace(tzinfo=None) if isinstance(value, datetime.datetime) else value
                if isinstance(value, str) and value.startswith("'"):
                    cell.value, cell.data_type = value[1:], "s"
                elif isinstance(value, str):
                    with suppress(ValueError):
                        cell.value = float(value) if value else None

    def paint(self, sheet, address, red, green, blue):
        self._check_unprotected(sheet)
        for cell in (cell for row in grid(sheet, address) for cell in row):
            cell.fill = PatternFill("solid", fgColor=f"{red:02X}{green:02X}{blue:02X}")

    def _check_unprotected(self, sheet):
        if sheet.protection.sheet:
            raise RefusedError("The cell you are trying to change is on a protected sheet")

    def cells(self, name):
        """The openpyxl cells of a defined name, for a test to type into or look at."""
        return [cell for row in grid(*self.target(f"yc_{name}")) for cell in row]

    def filled(self, name):
        return [cell.value for cell in self.cells(name) if cell.value is not None]

    def type(self, **inputs):
        for key, typed in inputs.items():
            for cell, value in zip(self.cells(key), typed if isinstance(typed, list) else [typed], strict=False):
                cell.value = value
                if isinstance(value, str) and value.startswith("#"):
                    cell.data_type = "e"

    @property
    def said(self):
        return " ".join(" ".join(self.filled("faults")).split())


def grid(sheet, address):
    cells = sheet[address.replace("$", "")]
    return cells if isinstance(cells, tuple) else ((cells,),)


def stored(cell):
    return float(cell.value) if type(cell.value) is int else cell.value
