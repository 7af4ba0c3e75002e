"""A table with named columns, found in a text file or on any sheet of a workbook."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress
from pathlib import Path

import numpy as np

from ..errors import Fault, InputError, listed, refusal, row_ranges
from ..model.year import Floats
from ..notices import Notice, warning
from . import delimited, limits, units
from .cells import Cell, CellGrid, address, column_letters, is_blank
from .cells import is_missing as is_missing
from .headings import Vocabulary, split_bracket
from .numbers import NotANumber, Style, style_of, to_number
from .renaming import Renamed
from .spreadsheet import Spreadsheet, is_spreadsheet
from .text import decode, fold, one_line, shown

_PLAIN_NUMBERS = re.compile(r"[-+0-9.eE ]*")
_BARE_NUMBER = re.compile(r"([-−]?\d+)(?:[.,]0+)?\s*°?")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str = ""


@dataclass
class Table:
    """`rows` are the indices of the sheet's rows that hold data."""

    file: str
    sheet: CellGrid
    header: int
    columns: dict[str, Column]
    rows: list[int]
    unknown: list[Column] = field(default_factory=list)
    delimiter: str | None = None
    notices: list[Notice] = field(default_factory=list)

    @cached_property
    def style(self) -> Style:
        words = {column.index for key, column in self.columns.items() if key in ("name", "time", "date")}
        indices = {column.index for column in self.columns.values()} - words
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
        """Where a row, or a key's cell in it, is in the file."""
        column = self.columns.get(key or "")
        if column and self.sheet.name:
            return f"{self.sheet.name}!{address(row, column.index)} ({column.heading})"
        return f"row {self.sheet.row_number(row)}" + (f", column {column.heading}" if column else "")

    def row_numbers(self, positions: Sequence[int] | None = None) -> list[int]:
        rows = self.rows if positions is None else [self.rows[position] for position in positions]
        return [self.sheet.row_number(row) for row in rows]

    def where(self, key: str, positions: Sequence[int]) -> str:
        """The file, and the cells at these positions of a column."""
        if len(positions) == 1:
            return f"{self.file}, {self.place(self.rows[positions[0]], key)}"
        return f"{self.file}, column {self.columns[key].heading}, {row_ranges(self.row_numbers(positions))}"

    def scale(self, key: str, unit: str) -> units.Scale:
        column = self.columns[key]
        scale = units.scale(column.unit, unit)
        if scale is None:
            expected = f"give the values in {unit}" if unit else "this quantity has no unit"
            raise refusal(
                f"{self.file}, {self.place(self.header, key)}",
                f"{shown(column.unit)} is not a unit that this column can have; {expected}",
            )
        return scale

    def numbers(self, key: str, unit: str = "", bounds: tuple[float, float] = (-np.inf, np.inf)) -> Floats:
        """A column in `unit`, with NaN for an empty cell or one that says NaN, NA or null."""
        scale, cells = self.scale(key, unit), self.cells(key)
        if scale == units.SAME and self.style is Style.POINT and type(cells[0]) is str:
            with suppress(ValueError, TypeError):  # most large tables have plain numbers alone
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

    @cached_property
    def _width(self) -> int:
        return len(self.sheet.rows[self.header])

    def overflow(self, row: int) -> Fault | None:
        """The fault of a text row with more cells than the header: its values are in the wrong columns."""
        cells = self.sheet.rows[row]
        if self.sheet.name or len(cells) <= self._width or all(map(is_blank, cells[self._width :])):
            return None
        return Fault(
            f"{self.file}, {self.place(row)}",
            f"{len(cells)} cells under {self._width} headings; put a text or a decimal comma in quotation marks, "
            "or separate the cells by semicolons",
        )

    def is_short(self, row: int) -> bool:
        """Whether a text row ends before the last known column."""
        length = len(self.sheet.rows[row])
        return not self.sheet.name and length < self._width and any(c.index >= length for c in self.columns.values())

    def check_row_lengths(self) -> None:
        if fault := next(filter(None, map(self.overflow, self.rows)), None):
            raise InputError(fault)

    def check_unknown_columns(self, vocabulary: Vocabulary, only_missing: Container[str]) -> None:
        """Refuse a misspelling of one of the keys `only_missing` that the table lacks; note the other columns."""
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
    """The table in a file. `expected` names typical columns, for the message if there is none."""
    content = content or limits.read_bytes(path)
    if is_spreadsheet(content):
        return table_in_workbook(Spreadsheet(content, path), str(path), vocabulary, expected)
    text, notices = decode(content, path)
    table = table_in_text(text, str(path), vocabulary, expected)
    table.notices += notices
    return table


def table_in_text(text: str, file: str, vocabulary: Vocabulary, expected: str) -> Table:
    delimiter = delimited.find_delimiter(text, vocabulary)
    table = table_in_sheets([delimited.split(text, delimiter, file)], file, vocabulary, expected)
    table.delimiter = delimiter
    return table


def table_in_workbook(book: Spreadsheet, file: str, vocabulary: Vocabulary, expected: str) -> Table:
    return table_in_sheets([book.sheet(name) for name in book.sheet_names], file, vocabulary, expected)


def table_in_sheets(sheets: Sequence[CellGrid], file: str, vocabulary: Vocabulary, expected: str) -> Table:
    found = [(*_header(sheet, vocabulary), sheet) for sheet in sheets]
    known, header, sheet = max(found, key=lambda entry: entry[0], default=(0, 0, CellGrid(None, [])))
    if known < 2:
        raise refusal(file, f"no row of column headings found; expected columns such as {expected}")
    table = _table(file, sheet, header, vocabulary)
    if others := [shown(s.name) for count, _, s in found if s is not sheet and count > max(2, known // 2)]:
        table.notices.append(other_sheets_warning(sheet.name, others))
    return table


def other_sheets_warning(read: str | None, others: Iterable[str]) -> Notice:
    """The warning for a workbook in which further sheets hold a table of the same kind."""
    message = f"Only sheet {shown(read)} was read, not {listed(others)}."
    return warning("other-sheets-not-read", message, "To use another sheet, save it as a file of its own.")


def _header(sheet: CellGrid, vocabulary: Vocabulary) -> tuple[int, int]:
    """The largest number of known headings in a row, and the first row with that many."""
    best = (0, 0)
    for index, row in enumerate(sheet.rows[: delimited.HEADER_ROWS]):
        words = [cell for cell in row[:400] if isinstance(cell, str) and cell.lstrip()[:1] not in "-0123456789"]
        if len(words) > best[0]:
            known = len({heading.key for cell in words if (heading := vocabulary.match(cell))})
            best = (known, index) if known > best[0] else best
    return best


def is_units_row(cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    texts = [cell.strip() for cell in filled if isinstance(cell, str) and not cell.strip()[0].isdigit()]
    known = [text for text in texts if text.startswith(("[", "(")) or units.is_unit(text)]
    return len(texts) == len(filled) and 2 * len(known) > len(filled)


def _data_rows(sheet: CellGrid, start: int, header: Sequence[Cell]) -> Iterator[int]:
    for index in range(start, len(sheet.rows)):
        cells = sheet.rows[index]
        first = next((cell for cell in cells if not is_blank(cell)), None)
        if first is None or cells == header:
            continue
        is_remark = isinstance(first, str) and first.startswith(("#", "***"))
        if not is_remark or sum(not is_blank(cell) for cell in cells) > 1:
            yield index


def _table(file: str, sheet: CellGrid, header: int, vocabulary: Vocabulary) -> Table:
    headings = sheet.rows[header]
    rows = list(_data_rows(sheet, header + 1, headings))
    unit_row = rows.pop(0) if rows and is_units_row(sheet.rows[rows[0]]) else -1
    if not rows:
        raise refusal(file, f"there are no data below the headings in row {sheet.row_number(header)}")
    table = Table(file, sheet, header, {}, rows)
    for index, text in enumerate(_heading_texts(headings, vocabulary)):
        match = vocabulary.match(text)
        if not match:
            if text or any(not is_blank(sheet.at(row, index)) for row in rows):
                table.unknown.append(Column(index, text))
            continue
        column = Column(index, text, match.unit or str(sheet.at(unit_row, index) or ""))
        first = table.columns.setdefault(match.key, column)
        if first is not column and match.key not in vocabulary.may_repeat:
            raise refusal(
                f"{file}, {table.place(header)}",
                f"columns {shown(first.heading)} and {shown(text)} both mean {match.key}; "
                "keep one, or choose with --columns",
            )
        if first is not column:  # the one with our own name is read, or else the first
            table.columns[match.key], other = (column, first) if fold(text) == fold(match.key) else (first, column)
            table.unknown.append(other)
    if isinstance(vocabulary, Renamed):
        vocabulary.check_found(table.columns, headings, f"{file}, {table.place(header)}")
    return table


def _heading_texts(cells: Sequence[Cell], vocabulary: Vocabulary) -> list[str]:
    """Bare numbers take the label before them, where that makes a known heading: `IAM, 10, 20` is `IAM 10, IAM 20`."""
    texts = ["" if is_blank(cell) else one_line(f"{cell:g}" if type(cell) is float else str(cell)) for cell in cells]
    label, label_index = "", 0
    for index, text in enumerate(texts):
        if not (number := _BARE_NUMBER.fullmatch(text)):
            label, label_index = split_bracket(text)[0] if text.endswith("]") else text, index
        elif label and vocabulary.match(f"{label} {number[1]}"):
            texts[index] = f"{label} {number[1]}"
            if not vocabulary.match(label):
                texts[label_index] = ""
    return texts
