"""The start page: links to the other pages, the buttons, and what they have to say."""

from collections.abc import Mapping

from .. import shipped
from ..case import layout
from ..formats.canvas import ALARM, HELP, INK, INPUT, Book, WorkbookPage
from . import staleness

WIDTHS = (2, 32, 27, 11, 56)
FAULT_LINES, FAULT_WIDTH = 60, 125
DONE = "Done."
"""What the buttons say is red unless it begins so."""
BUTTONS = {
    "Calculate": ("YieldcalcCalculate", "Fills the result pages from the yellow cells."),
    "Datasheet": ("YieldcalcDatasheet", "Calculates, and writes the datasheet as a PDF beside this workbook."),
    "Best orientation": ("YieldcalcOrient", "Writes the best tilt and azimuth into a workbook beside this one."),
    "Load…": ("YieldcalcLoad", "Replaces all inputs by those of a case file, a workbook or a datasheet PDF."),
    "Load example": ("YieldcalcLoadExample", ""),
}
"""By caption: the macro, and what it does."""

_BUTTON_HELP = (
    "Enable macros. On a new computer, install yieldcalc and run 'yieldcalc setup' once. If nothing happens, run "
    "'yieldcalc excel-check'.",
    "In LibreOffice, save as .ods: as .xlsm it can lose the buttons. 'yieldcalc template NEW.xlsm --from THIS' "
    "brings them back.",
)
_WITHOUT_BUTTONS = (
    "Save this workbook, then run in a terminal:   yieldcalc run THIS-FILE.xlsx",
    "For a workbook with a Calculate button:   yieldcalc template NEW.xlsm --from THIS-FILE.xlsx",
    f"To start from an example, give --from and one of: {', '.join(shipped.EXAMPLES)}",
)


def add_button(page: WorkbookPage, row: int, column: int, caption: str, x_offset: int = 0) -> None:
    size = {"width": 130, "height": 28, "x_offset": x_offset, "y_offset": 2}
    page.raw.insert_button(row, column, {"macro": BUTTONS[caption][0], "caption": caption, **size})


def add_start_page(book: Book, steps: Mapping[str, tuple[str, str]], *, has_results: bool, has_macro: bool) -> None:
    """`steps` has the title and meaning of each input page."""
    page = book.page(layout.START, WIDTHS, landscape=True)
    page.title("yieldcalc: annual output of a solar collector", 1)
    page.put(1, 1, "Hourly output at constant temperatures, by the method of ScenoCalc (Perers et al. 2011).")
    if has_results:
        staleness.add_status(page, 2, 1)
        steps = {**steps, layout.SUMMARY: ("Results", "All sites; then one page a site")}
    page.band(4, 1, 4, "Fill in the yellow cells, page by page")
    for row, (name, (title, meaning)) in enumerate(steps.items(), 5):
        page.link(row, 1, name, title)
        page.put(row, 2, meaning)
    page.band(12, 1, 4, "Calculate")
    row = _buttons(page, 13) if has_macro else page.lines(13, 1, _WITHOUT_BUTTONS, FAULT_WIDTH) + 1
    page.row(row, 1, ["Layout version", layout.LAYOUT_VERSION], {**HELP, "align": "left"})
    page.define("layout", row, 2)
    if has_macro:
        _messages(page, row + 2)
    page.print_down_to(row + (18 if has_macro else 0))


def _buttons(page: WorkbookPage, top: int) -> int:
    for row, (caption, (_, meaning)) in enumerate(BUTTONS.items(), top):
        page.raw.set_row(row, 24)
        add_button(page, row, 1, caption)
        page.put(row, 2, meaning)
    page.put(row, 2, shipped.EXAMPLES[0], INPUT)
    page.define("example", row, 2)
    page.raw.data_validation(row, 2, row, 2, {"validate": "list", "source": list(shipped.EXAMPLES)})
    page.put(row, 3, " A starting point; it replaces all inputs.", HELP)
    return page.lines(row + 1, 1, _BUTTON_HELP, 150, HELP)


def _messages(page: WorkbookPage, top: int) -> None:
    page.block("faults", top, 1, FAULT_LINES, 1, ALARM)
    calm = page.book.raw.add_format({"font_color": INK, "bold": False})
    is_done = {"type": "formula", "criteria": f'=LEFT($B${top + 1},{len(DONE)})="{DONE}"', "format": calm}
    page.raw.conditional_format(top, 1, top + FAULT_LINES - 1, 1, is_done)
