"""A workbook that is open in Excel.

Each call crosses to another process while the user waits, so a sheet is read at once, a block is written at once,
and `raw_value` takes the place of xlwings' converters, which resize and compare ranges.
"""

import datetime
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from ..formats.canvas import Rows
from ..formats.cells import PREFIX, Area, Cell, area_of, bounds, error_cell
from .book import OpenBook
from .connection import full_name, import_xlwings, is_mac
from .synced_path import is_copy_of

_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
"""The text of each of Excel's error numbers (XlCVError). COM gives the number in the lower 16 bits of an integer."""


class ExcelBook(OpenBook):
    def __init__(self, book: Any) -> None:
        self.book, self._is_mac = book, is_mac()
        self._sheets: dict[str, Any] = {}

    def _sheet(self, name: str) -> Any:
        if name not in self._sheets:
            self._sheets[name] = self.book.sheets[name]
        return self._sheets[name]

    def _range(self, area: Area) -> Any:
        return self._sheet(area.sheet).range(area.address)

    @cached_property
    def areas(self) -> dict[str, Area]:
        # Copying a sheet also copies its names. The copies begin with the sheet's name, so they are left out.
        if self._is_mac:
            names = filter(_is_ours, _flat(self.book.api.named_items.name.get()))
            ours = {name: self.book.names[name].refers_to for name in names}
        else:
            ours = {name: item.RefersTo for item in self.book.names.api if _is_ours(name := item.Name)}
        areas = {name: area_of(str(reference)) or self._asked_area(name) for name, reference in ours.items()}
        return {name[len(PREFIX) :].lower(): area for name, area in areas.items() if area}

    def _asked_area(self, name: str) -> Area | None:
        """Ask Excel for the area of a name. This is slow, but it also works for a reference in R1C1 style."""
        try:
            cells = self.book.names[name].refers_to_range
            return Area(cells.sheet.name, cells.row - 1, cells.column - 1, *cells.shape)
        except Exception:  # Its cells were deleted. COM and AppleScript raise different errors for that.
            return None

    def path(self) -> Path | None:
        try:
            name, path = full_name(self.book), Path(self.book.fullname)
        except Exception:  # xlwings has found no local file for a web address.
            return None
        if "://" in name and not is_copy_of(name, path, import_xlwings().utils.get_url_to_mount()):
            return None
        return path if path.is_absolute() else None

    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self.book.sheets]

    def read(self, names: Iterable[str]) -> dict[str, list[Cell]]:
        areas = {name: self.areas[name] for name in names}
        found: dict[Area, Cell] = {}
        for box in bounds(areas.values()):
            cells = self._range(box)
            values = _flat(cells.raw_value)
            if self._is_mac:
                values = list(map(_from_mac, values, _flat(cells.api.string_value.get())))
            else:
                values = list(map(_from_windows, values))
            found.update(zip(box.cells(), values, strict=True))
        return {name: [found[cell] for cell in area.cells()] for name, area in areas.items()}

    def put(self, area: Area, rows: Rows) -> None:
        self._range(area).raw_value = [[self._for_excel(cell) for cell in row] for row in rows]

    def _for_excel(self, cell: Cell) -> Any:
        if cell is None or isinstance(cell, str):
            return f"'{cell}" if cell else ""  # the apostrophe makes Excel keep a text as text, and is not shown
        if isinstance(cell, datetime.datetime):
            return cell if self._is_mac else cell.replace(tzinfo=datetime.UTC)  # pywin32 shifts a naive time.
        return cell if isinstance(cell, bool) else float(cell)

    def paint(self, area: Area, colour: str) -> None:
        self._range(area).color = colour

    def show(self, sheet: str, *, visible: bool) -> None:
        self._sheet(sheet).visible = visible

    def rename(self, sheet: str, name: str) -> None:
        self._sheet(sheet).name = name
        del self._sheets[sheet]

    def activate(self, sheet: str) -> None:
        # Sheet.activate also wants this Excel on top of all others, and raises if it is not.
        with suppress(Exception):  # The page may be hidden. No result depends on this step.
            self._sheet(sheet).impl.activate()

    def alert(self, text: str) -> None:
        self.book.app.alert(text, title="yieldcalc")

    @contextmanager
    def working(self) -> Iterator[None]:
        app = self.book.app
        self.is_manual = app.calculation == "manual"
        with app.properties(screen_updating=False):
            if self.is_manual:
                app.calculate()
            try:
                yield
            finally:
                if self.is_manual:
                    app.calculate()


def _is_ours(name: object) -> bool:
    return isinstance(name, str) and name.lower().startswith(PREFIX)


def _flat(value: Any) -> list[Any]:
    """Flatten one cell, one row or several rows into a list, row by row."""
    return [cell for item in value for cell in _flat(item)] if isinstance(value, list | tuple) else [value]


def _from_windows(value: Any) -> Cell:
    if type(value) is int:  # COM gives every number as a float, so an integer is an error cell.
        return error_cell(_ERRORS.get(value & 0xFFFF, f"number {value & 0xFFFF}"))
    if isinstance(value, datetime.datetime):
        return datetime.datetime.combine(value.date(), value.time())
    return float(value) if isinstance(value, Decimal) else value


def _from_mac(value: Any, shown: Any) -> Cell:
    """Convert a cell on macOS, where an error cell has no value and only shows a text in the language of Excel."""
    if value != "" and isinstance(value, str | float | int | datetime.datetime):
        return value
    return error_cell(shown) if isinstance(shown, str) and shown.startswith("#") else None
