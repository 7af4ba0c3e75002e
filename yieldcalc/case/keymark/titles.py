"""The titles by which the two pages of the form are recognised, as patterns for folded text."""

import re
from collections.abc import Iterable, Iterator

from ...errors import InputError
from ...formats.cells import CellGrid
from ...formats.positioned_text import TextRegion
from ...formats.spreadsheet import Spreadsheet

POWER_TITLE = "poweroutputper(collector|module).*"
YIELD_TITLE = "standardlocations?"
_PAGE_NUMBER = re.compile(r"Page \d+ ?/ ?\d+")

_POWER_TITLE_AS_TYPED = re.compile(r"\W*power\s*output\s*per", re.IGNORECASE)
TITLES_AS_TYPED = re.compile(rf"{_POWER_TITLE_AS_TYPED.pattern}|\W*standard\s*location|page \d+ ?/", re.IGNORECASE)
"""It finds the cells that are worth a closer look, without the cost of folding every text."""
_ROWS_SEARCHED = 1000


def without_page_numbers(text: TextRegion) -> TextRegion:
    return TextRegion([phrase for phrase in text.phrases if not _PAGE_NUMBER.fullmatch(phrase.text)], text.rules)


def readable_sheets(book: Spreadsheet) -> Iterator[CellGrid]:
    """The sheets of a workbook, for searching. One that is too large is left out, since the form may be on another."""
    for name in book.sheet_names:
        try:
            yield book.values(name)
        except InputError:
            continue


def rows_with(title: re.Pattern[str], sheet: CellGrid, rows: Iterable[int]) -> list[int]:
    """Those of the rows in which a text begins with the title."""
    return [row for row in rows if any(title.match(cell) for cell in sheet.rows[row] if type(cell) is str)]


def has_title(title: re.Pattern[str], sheet: CellGrid) -> bool:
    """Only the top and the bottom of a long sheet are searched, so that a large table is not read more slowly."""
    rows = range(len(sheet.rows))
    return bool(rows_with(title, sheet, {*rows[:_ROWS_SEARCHED], *rows[-_ROWS_SEARCHED:]}))


def may_hold_a_form(book: Spreadsheet) -> bool:
    return any(has_title(_POWER_TITLE_AS_TYPED, sheet) for sheet in readable_sheets(book))
