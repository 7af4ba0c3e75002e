"""What the buttons do in the open workbook. Each action returns the paragraphs to show on the start page."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from .. import shipped
from ..calculation.calculator import Calculator
from ..calculation.result import Result
from ..case.form_layout import CONVERTED
from ..case.loading import load_one
from ..case.workbook import case_from_cells, complete_layout
from ..errors import InputError, listed, refusal
from ..formats.canvas import wrapped
from ..formats.files import free_name, write_file
from ..workbook.hours import HOURS, hours_line
from ..workbook.start_page import DONE, FAULT_WIDTH
from . import inputs, results
from .book import OpenBook
from .connection import pywin32_advice


def calculate(book: OpenBook) -> list[str]:
    _, remarks = _calculated(book)
    book.turn_to("printed_yields" if _is_form(book) else "summary_head")
    return remarks


def datasheet(book: OpenBook) -> list[str]:
    from ..datasheet.figures import datasheet_of
    from ..datasheet.pdf import PdfRenderer

    target = _beside(book, "datasheet.pdf")
    result, remarks = _calculated(book)
    sheet = datasheet_of(result)
    write_file(target, PdfRenderer()(sheet))
    book.turn_to("faults")
    indicative = [" ".join(["It is indicative:", *sheet.reservations])] if sheet.reservations else []
    return [*_written("The datasheet", target), *indicative, *result.warnings, *remarks]


def orient(book: OpenBook) -> list[str]:
    from ..calculation.orientation import orient
    from ..workbook.orientation import orientation_workbook

    target = _beside(book, "orientation.xlsx")
    result, remarks = _calculated(book)
    write_file(target, orientation_workbook(orient(result.case)))
    book.turn_to("faults")
    return [*_written("The table of best orientations", target), *remarks]


def load_example(book: OpenBook) -> list[str]:
    (name,) = book.read(["example"])["example"]
    if name not in shipped.EXAMPLES:
        raise refusal(book.areas["example"], f"choose one of {listed(shipped.EXAMPLES, 'or')}")
    return load(book, shipped.example(name))


def load(book: OpenBook, path: Path) -> list[str]:
    case = load_one(path, {})
    remarks = [*inputs.replace(book, case), *map(str, case.notices)]
    results.clear(book)
    book.turn_to("faults" if remarks else "licence" if _is_form(book) else "name")
    return [f"Loaded {case.name} from {path.name}. Check the pages, then press Calculate.", *remarks]


def import_climates(book: OpenBook, path: Path) -> list[str]:
    from .climates import import_hours

    report = import_hours(path)
    results.clear(book)  # They may rest on a stand-in that is no longer used.
    book.turn_to("faults")
    return report


def _is_form(book: OpenBook) -> bool:
    return CONVERTED in book.areas


def _beside(book: OpenBook, ending: str) -> Path:
    """A path for a new file in the workbook's folder. No existing file has this name."""
    if not (path := book.path()):
        raise refusal(
            "",
            "The file is written into the workbook's folder, but the workbook was never saved, or it is on OneDrive or "
            "SharePoint and its local folder was not found. Please save the workbook in a folder of this computer.",
        )
    return free_name(path.with_name(f"{path.stem}-{ending}"))


def _written(what: str, path: Path) -> list[str]:
    return [f"{what} was written as {path.name}", f"It is in the folder {path.parent}"]


def _calculated(book: OpenBook) -> tuple[Result, list[str]]:
    """Calculate and fill the result pages. After an error the pages are empty, and the wrong cells are marked red."""
    cells = None
    try:
        book.write("calculated", [])
        cells, path = inputs.read(book), book.path()
        layout = complete_layout(cells, "")
        inputs.unmark(book, layout)
        case = case_from_cells(cells, book.areas, "", path and path.parent, {})
        results.check_room(book, case, layout)
        result = Calculator().result(case)
        return result, results.write(book, result, cells, layout)
    except Exception as error:
        results.clear(book)
        if cells and isinstance(error, InputError):
            with suppress(Exception):  # The list of faults must be shown even if the cells cannot be marked.
                inputs.mark(book, error.faults, cells)
        raise


_CORRECT = "Correct the following (the cells are marked red), then press"
ACTIONS: dict[str, tuple[Callable[..., list[str]], str]] = {
    "calculate": (calculate, f"Nothing was calculated. {_CORRECT} Calculate."),
    "datasheet": (datasheet, f"No datasheet was written. {_CORRECT} Datasheet."),
    "orient": (orient, f"No orientations were written. {_CORRECT} Best orientation."),
    "load-example": (load_example, "The example was not loaded."),
    "load": (load, "The file was not loaded."),
    "import-climates": (import_climates, "No hours of ScenoCalc were stored."),
}
"""For each name that the macros use: the action, and the first sentence of the message if it fails."""


def press(book: OpenBook, name: str, *arguments: Path) -> None:
    """Run a button's action. Any error is reported on the start page, never as a traceback."""
    action, failure = ACTIONS[name]
    try:
        with book.working():
            remarks = action(book, *arguments)
    except InputError as error:
        _say(book, [failure, *map(str, error.faults)], is_failure=True)
    except Exception as error:
        advice = pywin32_advice(error) or (
            "Is a sheet protected? 'yieldcalc run' on the saved workbook does the same without the button."
        )
        _say(
            book, [failure, f"yieldcalc could not finish ({type(error).__name__}: {error}). {advice}"], is_failure=True
        )
    else:
        _say(book, [f"{DONE} {remarks[0]}", *remarks[1:]] if remarks else [], is_failure=False)
    with suppress(Exception):  # The start page is protected or gone. The results name their climates themselves.
        book.write(HOURS, [[hours_line()]])


def _say(book: OpenBook, paragraphs: list[str], *, is_failure: bool) -> None:
    lines = wrapped(paragraphs, FAULT_WIDTH)
    with suppress(Exception):  # The start page may be protected or deleted; then a message box is used.
        book.write("faults", lines)
        if is_failure:
            book.turn_to("faults")
        if len(lines) <= book.areas["faults"].height:
            return
    if paragraphs:
        book.alert("\n".join(paragraphs))
