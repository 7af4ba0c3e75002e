"""The appearance of a sheet, whichever kind of file it comes from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..cells import Area
from ..number_formats import GENERAL

WHITE = "FFFFFF"
MOST_COLUMNS = 1000
"""Columns further to the right are not looked at."""
USUAL_WIDTH = 9.0
"""In characters."""
_PERCENT_FORMATS = {9: "0%", 10: "0.00%"}
"""Excel's built-in formats are not stored in a file. Only these two change what a number means."""
_WHITE_IN_PALETTE = (1, 9, 65)
_AUTOMATIC_IN_PALETTE = (64, 32767)


class CellStyle(NamedTuple):
    """Colours are only compared with each other. Each is `RRGGBB` or another name, or None if it is automatic."""

    number_format: str = GENERAL
    font_colour: str | None = None
    fill_colour: str | None = None

    @property
    def has_fill(self) -> bool:
        return self.fill_colour not in (None, WHITE)

    @property
    def is_invisible(self) -> bool:
        """Whether the text has the colour of its background."""
        return self.font_colour == (self.fill_colour or WHITE)


@dataclass
class SheetAppearance:
    """Rows and columns are counted from 0."""

    styles: dict[tuple[int, int], CellStyle] = field(default_factory=dict)
    """By row and column, for the filled cells in the rows that were asked for."""
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    widths: dict[int, float] = field(default_factory=dict)
    """The width in characters of each column that has its own."""

    def style(self, row: int, column: int) -> CellStyle:
        return self.styles.get((row, column)) or CellStyle()

    def hides(self, area: Area) -> bool:
        """Merged cells can be seen as long as one of their rows and one of their columns can."""
        rows, columns = range(area.row, area.row + area.height), range(area.column, area.column + area.width)
        return all(row in self.hidden_rows for row in rows) or all(column in self.hidden_columns for column in columns)

    def set_columns(self, first: int, last: int, width: float, *, are_hidden: bool) -> None:
        columns = range(first, min(last + 1, MOST_COLUMNS))
        self.widths |= dict.fromkeys(columns, width)
        self.hidden_columns.update(columns if are_hidden or not width else ())


def excel_number_format(number: int, own_formats: dict[int, str]) -> str:
    """The code of the format with this number, given the formats that the workbook defines."""
    return own_formats.get(number) or _PERCENT_FORMATS.get(number, GENERAL)


def palette_colour(index: int) -> str | None:
    return WHITE if index in _WHITE_IN_PALETTE else None if index in _AUTOMATIC_IN_PALETTE else f"palette {index}"


def theme_colour(index: int, tint: float) -> str:
    """The first colour of a theme is its background. A negative tint darkens a colour."""
    return WHITE if index == 0 and tint >= 0 else f"theme {index}, tint {tint:.2f}"
