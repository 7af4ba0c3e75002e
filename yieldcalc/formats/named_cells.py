"""The named cells of an .xlsx or .xlsm file, through openpyxl. Nothing else in the file is read."""

import io
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from .cells import NO_STORED_VALUE, Area, Cell, area_of, bounds, error_cell
from .uncalculated import is_placeholder


@contextmanager
def _quiet() -> Iterator[None]:
    """Silence openpyxl, which warns of what it would lose on saving. We never save this workbook."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


class NamedCells:
    """A workbook's defined names and their cells. `is_calculated` says whether a spreadsheet program saved it."""

    def __init__(self, content: bytes, *, is_calculated: bool) -> None:
        self._content, self._is_calculated = content, is_calculated
        self._book = self._open(data_only=False)
        # A copied sheet has its own copies of the names. Only the names of the whole workbook are taken here.
        areas = {name.lower(): area_of(defined.attr_text or "") for name, defined in self._book.defined_names.items()}
        self.names = {name: area for name, area in areas.items() if area and area.sheet in self._book.sheetnames}

    def _open(self, *, data_only: bool) -> Any:
        with _quiet():
            stream = io.BytesIO(self._content)
            return openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)

    def read(self, areas: Mapping[str, Area]) -> dict[str, list[Cell]]:
        """The cells of each area, row by row.

        openpyxl gives either a formula or its value, so a file with formulas is opened a second time.
        """
        typed = stored = _cells_in(self._book, list(areas.values()))
        if formulas := [place for place, cell in typed.items() if cell.data_type == "f"]:
            with closing(self._open(data_only=True)) as book:
                stored = typed | _cells_in(book, formulas)
        return {
            key: [self._value(typed[place], stored[place]) if place in typed else None for place in area.cells()]
            for key, area in areas.items()
        }

    def _value(self, typed: Any, stored: Any) -> Cell:
        if stored.data_type == "e":
            return error_cell(str(stored.value)[:20])
        value = stored.value
        if value is None and stored.data_type in ("str", "s", "inlineStr"):  # a formula may give ""
            value = ""
        if typed.data_type == "f" and is_placeholder(value, str(typed.value), is_calculated=self._is_calculated):
            return NO_STORED_VALUE
        if isinstance(value, str):  # openpyxl leaves control characters as the file spells them
            return unescape(value)
        return float(value) if type(value) is int else value


def _cells_in(book: Any, areas: list[Area]) -> dict[Area, Any]:
    """openpyxl's cells in these areas. Each sheet is read once, down to the last row that is asked for."""
    wanted = {place for area in areas for place in area.cells()}
    found = {}
    with _quiet():
        for box in bounds(areas):
            rows = book[box.sheet].iter_rows(box.row + 1, box.row + box.height, box.column + 1, box.column + box.width)
            for cell in (cell for row in rows for cell in row if hasattr(cell, "row")):
                if (place := Area(box.sheet, cell.row - 1, cell.column - 1)) in wanted:
                    found[place] = cell
    return found
