"""A table with one collector a row."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from operator import itemgetter
from pathlib import Path

from ..errors import InputError, refusal
from ..formats import units
from ..formats.cells import Cell, is_blank, is_missing
from ..formats.fields import Kind
from ..formats.numbers import NotANumber, Style, to_number
from ..formats.table import Table
from ..formats.text import one_line
from ..notices import warning
from . import foreign
from .case import Case, case_of, checked_values
from .datasheet_keys import MODULE_KEYS
from .loaded import failed
from .schema import FIELDS, IAM_ROWS, SYNONYMS
from .summary_rows import leave_out_summaries
from .table_headings import FIGURE_KEYS, MOST_MODULES, ROW_OF_PREFIX
from .table_headings import vocabulary as vocabulary
from .values import Findings, Values

EXPECTED = "name, area, eta0_b, kd, a1, a2 and k50; other headings can be named, like --columns a1=U1,a2=U2"

_ANGLE_COLUMN = re.compile(rf"({'|'.join(ROW_OF_PREFIX)})_(-?\d+)")
_DIGITS_AND_POINTS = re.compile(r"[0-9.]+")
_MODULE_COLUMN = re.compile(r"module_(\d+)_(\w+)")
_TEXT_KEYS = {key for key, spec in FIELDS.items() if spec.kind is Kind.TEXT} | {
    f"module_{number}_{key}"
    for number in range(1, MOST_MODULES + 1)
    for key, own in MODULE_KEYS.items()
    if FIELDS[own].kind is Kind.TEXTS
}


class CaseTable:
    """A table whose rows are cases. They are checked one by one, so that a bad row does not stop the others.

    `table` must have been read with `vocabulary(options)`.
    """

    def __init__(self, table: Table, options: Mapping[str, Cell]) -> None:
        self.table, self._options = table, {key: value for key, value in options.items() if key != "columns"}
        table.text_keys = _TEXT_KEYS
        leave_out_summaries(table)
        foreign.set_columns_aside(table)
        has_synonym = {other for pair in SYNONYMS.items() if table.columns.keys() & pair for other in pair}
        table.check_unknown_columns(vocabulary(), FIGURE_KEYS - has_synonym)
        self._basis = foreign.stated_basis(table)
        whole = [key for key in table.columns if key.startswith("whole_")]
        if whole and "k50" in table.columns and "whole_50" not in whole:  # `IAM 50` among other angles
            table.columns["whole_50"] = table.columns.pop("k50")
        self._lists: dict[str, list[str | None]] = {}
        self._angles = self._find_lists()
        # (key, column) of single values, and (key, getter) of lists. -1 is a column that is always blank;
        # one more of it at the end makes a getter of a single column give a tuple too.
        self._singles = [(key, column.index) for key, column in table.columns.items() if key in FIELDS]
        self._list_columns = [
            (key, itemgetter(*(table.columns[name].index if name else -1 for name in names), -1))
            for key, names in self._lists.items()
        ]
        self._readers = self._number_readers()
        self._number_columns = [column for column, _ in self._readers]
        is_plain = table.delimiter and len(self._readers) > 1 and all(reader.is_plain for _, reader in self._readers)
        self._plain_texts = itemgetter(*self._number_columns) if is_plain else None
        # A mark for a missing value counts in these columns too. In free text, `NA` or `-` is the user's text.
        self._choices = [key for key, _ in self._singles if FIELDS[key].choices or key in ("temperatures", "climates")]

    def _find_lists(self) -> tuple[float, ...]:
        matches = [m for key in self.table.columns if (m := _ANGLE_COLUMN.fullmatch(key))]
        if matches:
            foreign.check_no_stray_angle(self.table)
        angles = sorted({int(match[2]) for match in matches})
        for match in matches:
            names = self._lists.setdefault(ROW_OF_PREFIX[match[1]], [None] * len(angles))
            names[angles.index(int(match[2]))] = match[0]
        for match in filter(None, map(_MODULE_COLUMN.fullmatch, self.table.columns)):
            self._lists.setdefault(MODULE_KEYS[match[2]], [None] * MOST_MODULES)[int(match[1]) - 1] = match[0]
        return tuple(map(float, angles))

    def _number_readers(self) -> list[tuple[int, "_NumberReader"]]:
        specs = {key: FIELDS[key] for key, _ in self._singles}
        specs |= {name: FIELDS[key] for key, names in self._lists.items() for name in names if name}
        if "temperatures" in specs and self.table.scale("temperatures", "°C") != units.SAME:
            raise refusal(f"{self.table.file}, {self.table.place(self.table.header, 'temperatures')}", "give °C")
        return [
            (
                self.table.columns[name].index,
                _NumberReader(self.table.style, spec.unit, self.table.scale(name, spec.unit), (spec.low, spec.high)),
            )
            for name, spec in specs.items()
            if spec.kind in (Kind.NUMBER, Kind.NUMBERS) and name != "temperatures"
        ]

    def _locate(self, row: int, key: str, index: int | None) -> str:
        if names := self._lists.get(key):
            return self.table.place(row, names[index] if index is not None else next(filter(None, names)))
        synonym = next((other for other, own in SYNONYMS.items() if own == key), key)
        return self.table.place(row, key if key in self.table.columns else synonym)

    def _read_numbers(self, cells: list[Cell]) -> None:
        """Replace the texts in a row's columns of numbers by those numbers."""
        if self._plain_texts:  # most rows of a large text file have plain numbers alone, which are quick to read
            texts = self._plain_texts(cells)
            if all(texts) and _DIGITS_AND_POINTS.fullmatch("".join(texts)):
                with suppress(ValueError):  # such as 1.234.567
                    for column, number in zip(self._number_columns, list(map(float, texts)), strict=True):
                        cells[column] = number
                    return
        for column, reader in self._readers:
            cells[column] = reader[cells[column]]

    def values(self, row: int) -> tuple[Values, Findings]:
        """The checked values of the sheet's row with this index."""
        table = self.table
        findings = Findings(table.file, partial(self._locate, row), options=self._options)
        if fault := table.overflow(row):
            raise InputError(fault)
        cells = list(table.sheet.rows[row])
        cells += [None] * (max(0, table.width - len(cells)) + 1)
        self._read_numbers(cells)
        raw = {key: cells[column] for key, column in self._singles}
        for key in self._choices:
            if _is_not_given(raw[key]):
                raw[key] = None
        for key, items_of in self._list_columns:
            items = items_of(cells)[:-1]
            if items.count(None) < len(items):
                raw[key] = items
                if key in IAM_ROWS:
                    raw["angles"] = self._angles
        if self._basis and is_blank(raw.get("area_basis")):
            raw["area_basis"] = self._basis
        values = checked_values(raw, findings, table.style)
        if self._basis and values.get("area_basis", self._basis) != self._basis:
            findings.refuse("area_basis", f"the headings say that the parameters refer to the {self._basis} area")
        if table.is_short(row):
            message, hint = "The row ends before the last column.", "Check that the file is not cut off."
            findings.notices.append(warning("short-row", message, hint, where=table.place(row)))
        return values, findings

    def __len__(self) -> int:
        return len(self.table.rows)

    def __iter__(self) -> Iterator[tuple[int, Case | InputError]]:
        """Each row's number in the file, and its case or its faults."""
        folder = Path(self.table.file).parent
        for row in self.table.rows:
            number = self.table.sheet.row_number(row)
            try:
                yield number, case_of(*self.values(row), f"Row {number}", folder)
            except InputError as error:
                column = self.table.columns.get("name")
                name = self.table.sheet.at(row, column.index) if column else None
                yield number, failed(error, None if is_blank(name) else one_line(str(name))[:200])


def _is_not_given(cell: Cell) -> bool:
    """NaN can be the result of a calculation that failed, so a parameter's default must not take its place."""
    return is_missing(cell) and str(cell).strip().lower() != "nan"


class _NumberReader(dict[Cell, Cell]):
    """The number in each cell of one column. A cell at fault is passed on, for `convert` to report."""

    def __init__(self, style: Style, unit: str, scale: units.Scale, limits: tuple[float, float]) -> None:
        self._arguments = style, unit, scale, limits
        self.is_plain = style is Style.POINT and scale == units.SAME

    def __missing__(self, cell: Cell) -> Cell:
        value = cell
        if self.is_plain and type(cell) is str and cell.isascii() and cell.replace(".", "", 1).isdigit():
            value = float(cell)
        elif _is_not_given(cell):
            value = None
        else:
            with suppress(NotANumber):
                value = to_number(cell, *self._arguments)
        # Only text is remembered: as a key, TRUE would be the number 1.
        if type(cell) is str and len(self) < 5000:
            self[cell] = value
        return value
