"""The one reader for tables of collectors, weather and measurements, in a text file or on a workbook's sheets.

`delimited` splits a text into cells, `table_layout` finds the headings and the data, and `table_columns` says which
column holds which quantity.
"""

import re
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress
from pathlib import Path

import numpy as np

from ..errors import Fault, InputError, listed, refusal, row_ranges
from ..model.year import Floats
from ..notices import Notice, note, warning
from . import delimited, limits, units
from .cells import Cell, CellGrid, address, column_letters, is_blank, is_missing
from .columns import choices_of, is_logger
from .headings import Vocabulary
from .numbers import NotANumber, Style, style_of, to_number
from .spreadsheet import Spreadsheet, is_spreadsheet
from .table_columns import TEXT_KEYS, Assignment
from .table_columns import Column as Column
from .table_layout import TableLayout, find_layout, texts_of, usual_width
from .text import decode, shown

_PLAIN_NUMBERS = re.compile(r"[-+0-9.eE ]*")


@dataclass
class Table:
    """The columns of a sheet by our keys. Rows are given by their index on the sheet."""

    file: str
    sheet: CellGrid
    header: int
    """The row of the headings. In a table without headings, it is the first row of data."""
    columns: dict[str, Column]
    rows: list[int]
    """The rows that hold data."""
    width: int
    """The number of cells that a whole row has."""
    unknown: list[Column] = field(default_factory=list)
    """The columns that are not read."""
    delimiter: str | None = None
    notices: list[Notice] = field(default_factory=list)
    text_keys: Container[str] = TEXT_KEYS
    """The columns that hold texts. A name such as `2.5` says nothing about the file's decimal mark."""

    @cached_property
    def style(self) -> Style:
        """The decimal mark of the file, as far as its numbers show it."""
        indices = {column.index for key, column in self.columns.items() if key not in self.text_keys}
        rows = self.sheet.rows
        is_read = [index in indices for index in range(max(indices, default=-1) + 1)]
        cells = set(chain.from_iterable(compress(rows[row], is_read) for row in self.rows))
        # Between commas, an unquoted number cannot have a decimal comma.
        return style_of(cells, Style.POINT if self.delimiter == "," else Style.UNKNOWN)

    def _cells(self, index: int) -> list[Cell]:
        rows = self.sheet.rows
        return [cells[index] if index < len(cells := rows[row]) else None for row in self.rows]

    def cells(self, key: str) -> list[Cell]:
        return self._cells(self.columns[key].index)

    def place(self, row: int, key: str | None = None) -> str:
        """The place of a row in the file, for a message. With `key`, it is the place of that cell."""
        column = self.columns.get(key or "")
        if column and self.sheet.name:
            return f"{self.sheet.name}!{address(row, column.index)} ({column.heading})"
        return f"row {self.sheet.row_number(row)}" + (f", column {column.heading}" if column else "")

    def row_numbers(self, positions: Sequence[int] | None = None) -> list[int]:
        rows = self.rows if positions is None else [self.rows[position] for position in positions]
        return [self.sheet.row_number(row) for row in rows]

    def where(self, key: str, positions: Sequence[int]) -> str:
        """The file and some cells of a column, for a message. `positions` count through `rows`, from 0."""
        if len(positions) == 1:
            return f"{self.file}, {self.place(self.rows[positions[0]], key)}"
        return f"{self.file}, column {self.columns[key].heading}, {row_ranges(self.row_numbers(positions))}"

    def scale(self, key: str, unit: str) -> units.Scale:
        """The factor and offset that turn the numbers of a column into `unit`."""
        column = self.columns[key]
        scale = units.scale(column.unit, unit)
        if scale is None:
            advice = f"give the values in {unit}" if unit else "this quantity has no unit"
            if units.is_signal(column.unit):
                advice += f', or give the sensor\'s factor, like --columns "{key}={column.heading} * 92.6"'
            elif column.chosen_as and unit:
                advice += f'. If they already are, write "{key} [{unit}]" before the equals sign in --columns'
            raise refusal(
                f"{self.file}, {self.place(self.header, key)}",
                f"{shown(column.unit)} is not a unit that this column can have; {advice}",
            )
        return scale[0] * column.scale[0], scale[0] * column.scale[1] + scale[1]

    def numbers(self, key: str, unit: str = "", bounds: tuple[float, float] = (-np.inf, np.inf)) -> Floats:
        """A column in `unit`, with NaN for each cell that is empty or has a mark for a missing value."""
        scale, cells = self.scale(key, unit), self.cells(key)
        if scale == units.SAME and self.style is Style.POINT and type(cells[0]) is str:
            with suppress(ValueError, TypeError):  # a fast way for the usual column, which has only plain numbers
                if _PLAIN_NUMBERS.fullmatch("".join(cells)) and np.isfinite(plain := np.array(cells, np.float64)).all():
                    return plain
        values: dict[Cell, float] = {}
        reasons: dict[Cell, str] = {}
        for cell in set(cells):
            try:
                values[cell] = np.nan if is_missing(cell) else to_number(cell, self.style, unit, scale, bounds)
            except NotANumber as error:
                reasons[cell] = str(error)
        if reasons:
            positions = [position for position, cell in enumerate(cells) if cell in reasons]
            subject = "the cell" if len(positions) == 1 else "the first of these cells"
            raise refusal(self.where(key, positions), f"{subject} {reasons[cells[positions[0]]]}")
        return np.array([values[cell] for cell in cells], dtype=np.float64)

    def overflow(self, row: int) -> Fault | None:
        """The fault of a text file's row that has too many cells, so that its values may be in the wrong columns."""
        cells = self.sheet.rows[row]
        if self.sheet.name or len(cells) <= self.width or all(map(is_blank, cells[self.width :])):
            return None
        return Fault(
            f"{self.file}, {self.place(row)}",
            f"the row has {len(cells)} cells under {self.width} headings; if a text or a number has a comma in it, "
            "put it in quotation marks, or separate the cells by semicolons",
        )

    def is_short(self, row: int) -> bool:
        """Whether a text row ends before the last known column."""
        length = len(self.sheet.rows[row])
        return not self.sheet.name and length < self.width and any(c.index >= length for c in self.columns.values())

    def check_row_lengths(self) -> None:
        if fault := next(filter(None, map(self.overflow, self.rows)), None):
            raise InputError(fault)

    def check_unknown_columns(self, vocabulary: Vocabulary, only_missing: Container[str]) -> None:
        """Warn of the columns that are not read. Refuse one that is a misspelling of a needed key.

        A key is needed if it is in `only_missing` and the table has no column for it.
        """
        faults, unread = [], []
        for column in self.unknown:
            meant = [] if vocabulary.match(column.heading) else vocabulary.misspelt(column.heading)
            if near := next((key for key in meant if key in only_missing and key not in self.columns), None):
                faults.append(
                    Fault(
                        f"{self.file}, {self.place(self.header)}, column {column_letters(column.index)}",
                        f"unknown column {shown(column.heading)}; did you mean {near}? If not, rename or delete it",
                    )
                )
            else:
                unread.append(
                    shown(column.heading) if column.heading else f"{column_letters(column.index)} (no heading)"
                )
        if faults:
            raise InputError(*faults)
        if unread:
            more = [f"{len(unread) - 20} more"] if len(unread) > 20 else []
            message = f"These columns are not known and were not read: {listed(unread[:20] + more)}."
            self.notices.append(warning("unknown-columns", message, "If one is needed, name it with --columns."))


def read_table(path: Path, vocabulary: Vocabulary, expected: str, content: bytes | None = None) -> Table:
    """The table in a file. If the file has none, the message lists the typical columns in `expected`."""
    content = content or limits.read_bytes(path)
    if is_spreadsheet(content):
        return table_in_workbook(Spreadsheet(content, path), str(path), vocabulary, expected)
    text, notices = decode(content, path)
    table = table_in_text(text, str(path), vocabulary, expected)
    table.notices += notices
    return table


def table_in_text(text: str, file: str, vocabulary: Vocabulary, expected: str) -> Table:
    delimiter = delimited.find_delimiter(text, vocabulary)
    return table_in_sheets([delimited.split(text, delimiter, file)], file, vocabulary, expected, delimiter)


def table_in_workbook(book: Spreadsheet, file: str, vocabulary: Vocabulary, expected: str) -> Table:
    return table_in_sheets([book.sheet(name) for name in book.sheet_names], file, vocabulary, expected)


def table_in_sheets(
    sheets: Sequence[CellGrid], file: str, vocabulary: Vocabulary, expected: str, delimiter: str | None = None
) -> Table:
    """The table on the sheet that has most known headings. With `--columns`, that sheet must have those columns."""
    found = [(layout, sheet) for sheet in sheets if (layout := find_layout(sheet, vocabulary))]
    if not found:
        lacking = "no headings and no rows of numbers were" if choices_of(vocabulary) else "no row of column headings"
        raise refusal(file, f"{lacking} found; expected columns such as {expected}")
    found.sort(key=lambda entry: _rank(entry[0], vocabulary), reverse=True)
    if choices_of(vocabulary):
        table, *others = _tables_with_chosen_columns(file, found, vocabulary)
        unread = [other.sheet for other in others]
    else:
        (best, sheet), *rest = found
        table = _table(file, sheet, best, vocabulary)
        unread = [other for layout, other in rest if layout.known > max(2, best.known // 2)]
    table.delimiter = delimiter
    if unread:
        message = f"Only sheet {shown(table.sheet.name)} was read, not {listed(shown(s.name) for s in unread)}."
        table.notices.append(
            warning("other-sheets-not-read", message, "To use another sheet, save it as a file of its own.")
        )
    return table


def _rank(layout: TableLayout, vocabulary: Vocabulary) -> tuple[int, int]:
    """Where headings do not tell the sheets apart, the data are on the longest one."""
    return (0, len(layout.rows)) if layout.known < 2 or is_logger(vocabulary) else (layout.known, 0)


def _tables_with_chosen_columns(
    file: str, found: Sequence[tuple[TableLayout, CellGrid]], vocabulary: Vocabulary
) -> list[Table]:
    tables, errors = [], []
    for layout, sheet in found:
        try:
            tables.append(_table(file, sheet, layout, vocabulary))
        except InputError as error:
            errors.append(error)
    if not tables:
        raise errors[0]
    return tables


def _table(file: str, sheet: CellGrid, layout: TableLayout, vocabulary: Vocabulary) -> Table:
    rows = layout.rows
    if not rows:
        raise refusal(file, f"there are no data below the headings in row {sheet.row_number(layout.header or 0)}")
    header = rows[0] if layout.header is None else layout.header
    headings = [] if layout.header is None else _headings(sheet, header, rows[0])
    width = len(headings)
    if layout.header is None or is_logger(vocabulary):
        width = max(width, usual_width(sheet, rows[0]))

    unit_row = [] if layout.unit_row is None else texts_of(sheet.rows[layout.unit_row])
    blank = [""] * width
    where = f"{file}, row {sheet.row_number(header)}"
    assigned = Assignment(where, [*headings, *blank][:width], [*unit_row, *blank][:width], vocabulary)
    table = Table(file, sheet, header, assigned.columns, rows, width, notices=assigned.notices)
    table.unknown = [c for c in assigned.unknown if c.heading or any(not is_blank(sheet.at(r, c.index)) for r in rows)]
    for key, column in table.columns.items():
        if column.scale != units.SAME and (key in TEXT_KEYS or not _has_numbers(table.cells(key))):
            raise refusal(where, f"{key} is not a column of numbers; take its factor and offset out of --columns")
    if layout.skipped:
        numbers = row_ranges([sheet.row_number(row) for row in layout.skipped])
        message = f"The text between the headings and the first numbers was not read ({numbers})."
        table.notices.append(note("rows-above-data-skipped", message))
    return table


def _headings(sheet: CellGrid, header: int, first: int) -> list[str]:
    """The texts of the headings. Where spaces separate the cells, `G [W/m²]` was split in two, and is joined again."""
    texts = texts_of(sheet.rows[header])
    joined: list[str] = []
    for text in texts:
        if joined and text.startswith(("[", "(")):
            joined[-1] += f" {text}"
        else:
            joined.append(text)
    return joined if len(joined) == usual_width(sheet, first) else texts


def _has_numbers(cells: Sequence[Cell]) -> bool:
    for cell in cells:
        with suppress(NotANumber):
            to_number(cell, Style.POINT)
            return True
    return all(map(is_missing, cells))
