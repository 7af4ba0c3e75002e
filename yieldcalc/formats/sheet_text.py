"""A sheet of a workbook as positioned text: what a person sees in its cells, with numbers in all their digits.

All rows count as equally high, since only their order matters. Columns keep their widths, so that a table can go on
from one sheet to the next, whose columns are divided in another way.
"""

import datetime
from itertools import accumulate
from typing import NamedTuple

from .appearance.model import MOST_COLUMNS, USUAL_WIDTH, CellStyle, SheetAppearance
from .cells import Area, BrokenCell, Cell, CellGrid, is_blank
from .number_formats import display_of
from .positioned_text import Phrase, Rule, SheetCell, TextRegion
from .text import fold, one_line

_CHARACTER_WIDTH, _FONT_SIZE = 20.0, 10.0
_LEAST_WIDTH = 0.14
"""In characters. This is one pixel; a hidden column is given so much too, so that its cells keep their order."""
_MOST_LINES = 100
_ROW_HEIGHT = 2 * _MOST_LINES * _FONT_SIZE
"""A row has room for all the lines of its cells."""
_SHEET_HEIGHT = 2**21 * _ROW_HEIGHT


class SheetText(NamedTuple):
    visible: TextRegion
    hidden: TextRegion
    """What stands in hidden rows and columns."""


def sheet_text(grid: CellGrid, appearance: SheetAppearance, rows: range, number: int) -> SheetText:
    """The text in some rows of a sheet. `number` is the sheet's position, so that later sheets lie further down."""
    name = grid.name or ""
    widths = (max(appearance.widths.get(column, USUAL_WIDTH), _LEAST_WIDTH) for column in range(MOST_COLUMNS))
    xs = [_CHARACTER_WIDTH * x for x in accumulate(widths, initial=0.0)]

    def y_of(row: int) -> float:
        return number * _SHEET_HEIGHT + row * _ROW_HEIGHT

    def edges(area: Area) -> tuple[float, float]:
        left, right = (xs[min(column, MOST_COLUMNS)] for column in (area.column, area.column + area.width))
        return left + 1, right - 1

    merged: dict[int, list[Area]] = {}
    for area in appearance.merged:
        for row in range(max(area.row, rows.start), min(area.row + area.height, rows.stop)):
            merged.setdefault(row, []).append(area)
    visible: list[Phrase] = []
    hidden: list[Phrase] = []
    for row in rows:
        for column, stored in enumerate(grid.rows[row][:MOST_COLUMNS] if row < len(grid.rows) else ()):
            if is_blank(stored):
                continue
            around = (area for area in merged.get(row, ()) if area.column <= column < area.column + area.width)
            area = next(around, Area(name, row, column))
            # Merging cells hides all but the first, and LibreOffice keeps what the others held.
            if (area.row, area.column) != (row, column) or not (seen := _seen(stored, appearance.style(row, column))):
                continue
            text, value, unit = seen
            if lines := tuple(filter(None, (" ".join(one_line(line).split()) for line in text.splitlines()))):
                text = " ".join(lines)
                lines = (*lines[:_MOST_LINES], " ".join(lines[_MOST_LINES:])) if lines[_MOST_LINES:] else lines
                cell = SheetCell(area, y_of(row + area.height - 1), lines, value, unit)
                phrase = Phrase(text, *edges(area), y_of(row), _FONT_SIZE, number, fold(text[:300]), cell)
                (hidden if appearance.hides(area) else visible).append(phrase)
    shown_areas = (area for area in appearance.merged if area.row in rows and not appearance.hides(area))
    rules = sorted(Rule(y_of(area.row) - _FONT_SIZE, *edges(area)) for area in shown_areas)
    return SheetText(TextRegion(visible, rules), TextRegion(hidden, []))


def _seen(stored: Cell, style: CellStyle) -> tuple[str, float | BrokenCell | None, str] | None:
    """The text of a cell, and the `value` and `unit` of its `SheetCell`. None if the cell's content is invisible."""
    if style.is_invisible:
        return None
    if isinstance(stored, BrokenCell):
        return "#", stored, ""
    if isinstance(stored, datetime.datetime) and stored.time() == datetime.time():
        stored = stored.date()
    if isinstance(stored, bool) or not isinstance(stored, str | int | float):
        return str(stored), None, ""
    display = display_of(style.number_format, stored)
    if display.is_white and not style.has_fill:
        return None
    if not display.has_value:
        return display.prefix, None, ""
    if isinstance(stored, str):
        return f"{display.prefix}{stored}{display.suffix}", None, ""
    # Multiplying by 100 adds noise in the last bit, so that 7 % would become 7.000000000000001.
    number = float(stored) if display.factor == 1 else float(f"{stored * display.factor:.15g}")
    text = f"{display.prefix}{f'{number + 0.0:.15g}'.zfill(display.least_digits)}{display.suffix}"
    return (text, None, "") if display.prefix.strip() else (text, number, display.suffix.strip())
