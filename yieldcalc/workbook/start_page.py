"""The start page. It has links to the other pages, the buttons, and the messages of the last button."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from .. import shipped
from ..case import layout
from ..formats.canvas import ALARM, HELP, INK, INPUT, NOTICE, Book, WorkbookPage
from . import staleness
from .hours import HOURS, STAND_IN, hours_line

WIDTHS = (2, 32, 27, 11, 56)
FAULT_LINES, FAULT_WIDTH = 60, 125
DONE = "Done."
"""The first word of a message about a success. Any other message is red."""
BUTTONS = {
    "Calculate": ("YieldcalcCalculate", "Reads the yellow cells, and fills in the results."),
    "Datasheet": ("YieldcalcDatasheet", "Calculates, and writes the datasheet as a PDF beside this workbook."),
    "Best orientation": ("YieldcalcOrient", "Writes the best tilt and azimuth into a workbook beside this one."),
    "Load…": ("YieldcalcLoad", "Replaces all inputs by those of a case file, a workbook or a datasheet PDF."),
    "Load example": ("YieldcalcLoadExample", ""),
    "Import ScenoCalc…": (
        "YieldcalcImportClimates",
        "If you own ScenoCalc, choose its file once. Its hours then replace the stand-ins on this computer.",
    ),
}
"""For each caption, the name of the macro and the text beside the button."""

_BUTTON_HELP = (
    "Enable macros. On a new computer, double-click 'Set up' in the yieldcalc folder for Windows, or run "
    "'yieldcalc setup'.",
    "If a button does nothing, run 'yieldcalc excel-check'. If macros are blocked, save and drop this file on "
    "'Drop here to calculate' in that folder.",
    "In LibreOffice, save as .ods, because an .xlsm file can lose its buttons there. "
    "'yieldcalc template NEW.xlsm{option} --from THIS' brings them back.",
)
_WITHOUT_BUTTONS = (
    "Save this workbook, then run in a terminal:   yieldcalc run THIS-FILE.xlsx",
    "Or, if you have the yieldcalc folder for Windows, drop the saved file on 'Drop here to calculate'.",
    "For a workbook with a Calculate button:   yieldcalc template NEW.xlsm{option} --from THIS-FILE.xlsx",
    f"To start from an example, give --from and one of: {', '.join(shipped.EXAMPLES)}",
    "If you own ScenoCalc, store its hours once:   yieldcalc climate add YOUR-SCENOCALC-FILE",
    "The line 'Hours in use' tells what was stored on the computer that wrote this file.",
)


def add_button(page: WorkbookPage, row: int, column: int, caption: str, x_offset: int = 0) -> None:
    size = {"width": 130, "height": 28, "x_offset": x_offset, "y_offset": 2}
    page.raw.insert_button(row, column, {"macro": BUTTONS[caption][0], "caption": caption, **size})


@dataclass(frozen=True)
class StartPage:
    """The start page of one kind of workbook."""

    title: str
    steps: Mapping[str, tuple[str, str]]
    """By the name of each input page, its title and what it is for."""
    buttons: Sequence[str]
    """The captions of the buttons, from `BUTTONS`."""
    template_option: str = ""
    """What `yieldcalc template` needs to write this kind of workbook."""

    def add(self, book: Book, *, has_results: bool, has_macro: bool) -> None:
        page, steps = book.page(layout.START, WIDTHS, landscape=True), self.steps
        page.title(self.title, 1)
        page.put(1, 1, "Hourly output at constant temperatures, by the method of ScenoCalc (Perers et al. 2011).")
        if has_results:
            staleness.add_status(page, 2, 1)
            steps = {**steps, layout.SUMMARY: ("Results", "All sites, and then a page with the months of each site")}
        _add_hours(page, 3)
        page.band(4, 1, 4, "Fill in the yellow cells, page by page")
        for row, (name, (title, meaning)) in enumerate(steps.items(), 5):
            page.link(row, 1, name, title)
            page.put(row, 2, meaning)
        row = 7 + len(self.steps)
        page.band(row, 1, 4, "Calculate")
        if has_macro:
            row = page.lines(self._add_buttons(page, row + 1), 1, self._texts(_BUTTON_HELP), 150, HELP)
        else:
            row = page.lines(row + 1, 1, self._texts(_WITHOUT_BUTTONS), FAULT_WIDTH) + 1
        page.row(row, 1, ["Layout version", layout.LAYOUT_VERSION], {**HELP, "align": "left"})
        page.define("layout", row, 2)
        if has_macro:
            _add_messages(page, row + 2)
        page.print_down_to(row + (18 if has_macro else 0))

    def _texts(self, texts: Sequence[str]) -> list[str]:
        return [text.format(option=self.template_option) for text in texts]

    def _add_buttons(self, page: WorkbookPage, top: int) -> int:
        """Returns the row below them."""
        for row, caption in enumerate(self.buttons, top):
            page.raw.set_row(row, 24)
            add_button(page, row, 1, caption)
            page.put(row, 2, BUTTONS[caption][1])
            if caption == "Load example":
                page.put(row, 2, shipped.EXAMPLES[0], INPUT)
                page.define("example", row, 2)
                page.raw.data_validation(row, 2, row, 2, {"validate": "list", "source": list(shipped.EXAMPLES)})
                page.put(row, 3, " Replaces all inputs by those of this example.", HELP)
        return top + len(self.buttons)


def _add_hours(page: WorkbookPage, row: int) -> None:
    """The line is amber while a site has only its stand-in. Each button brings it up to date."""
    page.raw.set_row(row, 24)
    page.put(row, 1, hours_line(), {"bold": True, "font_color": INK, "valign": "top"})
    page.define(HOURS, row, 1)
    page.style_where((row, 1, row, 1), f'ISNUMBER(FIND("{STAND_IN}",$B${row + 1}))', NOTICE)


def _add_messages(page: WorkbookPage, top: int) -> None:
    page.block("faults", top, 1, FAULT_LINES, 1, ALARM)
    is_done = f'LEFT($B${top + 1},{len(DONE)})="{DONE}"'
    page.style_where((top, 1, top + FAULT_LINES - 1, 1), is_done, {"font_color": INK, "bold": False})
