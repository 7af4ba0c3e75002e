"""Marking results that no longer match the inputs. Worksheet formulas do this, so it works without macros.

A hidden sheet keeps a copy of the inputs as they were calculated, and counts the differences.
"""

from collections.abc import Mapping
from itertools import zip_longest

from ..case.layout import CHECK, STEP_BY_STEP, Layout
from ..formats.canvas import ALARM, PLAIN, Book, Rows, WorkbookPage
from ..formats.cells import PREFIX, BrokenCell, Cell

STALE = "STALE: the inputs have changed since these results were calculated. Calculate again."
NOT_CALCULATED = "No results yet. Fill in the pages, then press Calculate."
_SPARE = 30
"""Room for rows and columns that a user inserts into a list."""


def snapshot(cells: Mapping[str, list[Cell]], layout: Layout = STEP_BY_STEP) -> dict[str, Rows]:
    """The blocks of the hidden sheet, which record that the results belong to these inputs."""
    kept = {key: [None if isinstance(cell, BrokenCell) else cell for cell in values] for key, values in cells.items()}
    return {
        "calculated": [[1]],
        "seen_single": [[kept[key][0]] for key in layout.single],
        "seen_across": [kept[key] for key in layout.across],
        "seen_down": list(zip_longest(*(kept[key] for key in layout.down))),
    }


def add_status(page: WorkbookPage, row: int, column: int) -> None:
    formula = f'=IF({PREFIX}calculated<>1,"{NOT_CALCULATED}",IF({PREFIX}changes>0,"{STALE}"," "))'
    page.formula(row, column, formula, " " if "calculated" in page.book.blocks else NOT_CALCULATED, ALARM)


def add_check_sheet(book: Book, cells: Mapping[str, list[Cell]], layout: Layout = STEP_BY_STEP) -> WorkbookPage:
    """The hidden sheet. Its column D and its cells C1 and C2 are left free."""
    page = book.page(CHECK, (26, 10, 26))
    page.raw.hide()
    page.put(0, 0, "Calculated")
    page.block("calculated", 0, 1, 1, 1, PLAIN)
    top, left = 2, 4
    down_top = top + len(layout.across) + 1
    width, height = len(cells["angles"]) + _SPARE, max(len(cells[key]) for key in layout.down) + _SPARE
    page.block("seen_single", top, 2, len(layout.single), 1, PLAIN)
    page.block("seen_across", top, left, len(layout.across), width, PLAIN)
    page.block("seen_down", down_top, left, height, len(layout.down), PLAIN)
    copies = {key: f"INDEX({PREFIX}seen_single,{n},1)" for n, key in enumerate(layout.single, 1)}
    for n, key in enumerate(layout.across, 1):
        copies[key] = f"INDEX({PREFIX}seen_across,{n},1):INDEX({PREFIX}seen_across,{n},COLUMNS({PREFIX}{key}))"
    for n, key in enumerate(layout.down, 1):
        copies[key] = f"INDEX({PREFIX}seen_down,1,{n}):INDEX({PREFIX}seen_down,ROWS({PREFIX}{key}),{n})"
    for row, (key, copy) in enumerate(copies.items(), top):
        page.put(row, 0, key)
        # Both sides are turned into text, because LibreOffice's EXACT finds equal numbers in arrays different.
        page.formula(row, 1, f'=IFERROR(SUMPRODUCT(1-EXACT({PREFIX}{key}&"",({copy})&"")),1)', 0)
    page.put(1, 0, "Inputs changed since")
    page.formula(1, 1, f"=SUM(B{top + 1}:B{top + len(copies)})", 0)
    page.define("changes", 1, 1)
    return page
