"""Cells and sheets, whichever kind of file they come from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

Cell = Any
"""Text, a number, a truth value, a date or time, a `BrokenCell`, or empty (None or "")."""

PREFIX = "yc_"
"""The start of every defined name in our workbooks. Without it, Excel would take `a1` or `k50` for a cell address."""


@dataclass(frozen=True)
class BrokenCell:
    """A cell that holds an error or a formula that was never calculated. `reason` says so in a message."""

    reason: str


NO_STORED_VALUE = BrokenCell(
    "holds a formula with no stored value, as it was never calculated; type the value, or open the workbook in Excel "
    "(in LibreOffice, also press Ctrl+Shift+F9) and save it"
)


def error_cell(code: str) -> BrokenCell:
    return BrokenCell(f"holds the spreadsheet error {code}; correct the formula or type the value")


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


MISSING_MARKS = frozenset({"", "-", "--", "---", "–", "—", "−", "/", "na", "n/a", "n.a.", "nan", "null"})
"""What people and programs write in place of a number that they do not have, in lower case."""


def is_missing(cell: Cell) -> bool:
    """Whether a cell that should hold a number is empty or holds one of `MISSING_MARKS`."""
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in MISSING_MARKS)


def column_letters(column: int) -> str:
    """The letters of a column, from its index. The index 0 gives A."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_index(letters: str) -> int:
    """The index of a column, from its capital letters. A gives 0."""
    index = 0
    for letter in letters:
        index = index * 26 + ord(letter) - 64
    return index - 1


def address(row: int, column: int) -> str:
    """The address of a cell, from its indices. Row 0 and column 0 give A1."""
    return f"{column_letters(column)}{row + 1}"


class Area(NamedTuple):
    """A rectangle of cells on a sheet, counted from 0."""

    sheet: str
    row: int
    column: int
    height: int = 1
    width: int = 1

    def cell(self, index: int | None) -> "Area":
        """The cell at a position in a one-row or one-column area; the whole area for None."""
        if index is None:
            return self
        return Area(self.sheet, self.row + index // self.width, self.column + index % self.width)

    def cells(self) -> list["Area"]:
        """Each single cell of the area, row by row."""
        return [self.cell(index) for index in range(self.height * self.width)]

    @property
    def address(self) -> str:
        first = address(self.row, self.column)
        if self.height == self.width == 1:
            return first
        return f"{first}:{address(self.row + self.height - 1, self.column + self.width - 1)}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


_REFERENCE = re.compile(
    r"=?\$?('(?:[^']|'')+'|[^!':(),;\[#]+)[!.]\$?([A-Z]{1,3})\$?(\d+)(?::(?:[^:!,;]*\.)?\$?([A-Z]{1,3})\$?(\d+))?"
)


def area_of(reference: str) -> Area | None:
    """The area of a reference such as `'Page 1'!$A$1:$B$2`, or `$Page.$A$1:.$B$2` in an .ods file.

    The result is None if the reference is a formula, or if its cells were deleted.
    """
    match = _REFERENCE.fullmatch(reference.strip())
    if not match:
        return None
    sheet = match[1][1:-1].replace("''", "'") if match[1].startswith("'") else match[1]
    top, left = int(match[3]) - 1, column_index(match[2])
    bottom, right = (int(match[5]) - 1, column_index(match[4])) if match[4] else (top, left)
    return Area(sheet, top, left, bottom - top + 1, right - left + 1)


def bounds(areas: Iterable[Area]) -> list[Area]:
    """For each sheet, the smallest area that holds all of these."""
    boxes: dict[str, Area] = {}
    for area in areas:
        box = boxes.get(area.sheet, area)
        top, left = min(box.row, area.row), min(box.column, area.column)
        bottom = max(box.row + box.height, area.row + area.height)
        right = max(box.column + box.width, area.column + area.width)
        boxes[area.sheet] = Area(area.sheet, top, left, bottom - top, right - left)
    return list(boxes.values())


@dataclass(frozen=True)
class CellGrid:
    """Rows of cells, which may differ in length."""

    name: str | None
    """The name of the sheet. A text file has none."""
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int] | None = None
    """In a text file, the line on which each row starts."""

    def at(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else None

    def row_number(self, row: int) -> int:
        return row + 1 if self.lines is None else self.lines[row]
