"""The step-by-step workbook as a file: with inputs only, with results, or with buttons."""

from collections.abc import Mapping
from pathlib import Path

from ..calculation.result import Result
from ..case.case import Case
from ..case.loading import input_files
from ..climate.sites import SITES
from ..errors import refusal
from ..formats.canvas import Book, WorkbookPage
from ..formats.cells import Cell
from ..formats.files import check_output, unique, write_file
from . import result_pages, staleness
from .iam_curve import add_curve_sheet
from .input_pages import InputPages
from .input_values import input_cells
from .result_values import page_names, result_blocks


def check_new_template(path: Path, case: Case | None, *, force: bool) -> None:
    """Raises `InputError` unless an input workbook may be written there."""
    check_output(path, input_files(case) if case else (), (".xlsx", ".xlsm"))
    if path.exists() and not force:
        raise refusal(path, "this file exists and may be filled in; choose another name, or give --force (force=True)")


def has_buttons(path: Path) -> bool:
    return path.suffix.lower() == ".xlsm"


def write_input_workbook(path: Path, case: Case | None, *, force: bool) -> None:
    """Write the step-by-step workbook. It has the buttons if the name ends in .xlsm."""
    check_new_template(path, case, force=force)
    write_file(path, macro_workbook(case) if has_buttons(path) else input_workbook(case))


def input_workbook(case: Case | None) -> bytes:
    cells = input_cells(case)
    book = Book(case.name if case else "yieldcalc input")
    InputPages(book, cells, has_results=False, has_macro=False).add()
    add_curve_sheet(book, cells)
    return book.content()


def result_workbook(result: Result, *, hourly: bool = False) -> bytes:
    cells = input_cells(result.case)
    book = Book(result.case.name, result_blocks(result) | staleness.snapshot(cells))
    InputPages(book, cells, has_results=True, has_macro=False).add()
    add_result_pages(book, result, hourly=hourly).raw.activate()
    staleness.add_check_sheet(book, cells)
    add_curve_sheet(book, cells)
    return book.content()


def macro_workbook(case: Case | None) -> bytes:
    """The input workbook with the buttons, and with empty result pages for them to fill."""
    from . import macro

    cells = input_cells(case)
    book = Book(case.name if case else "yieldcalc")
    InputPages(book, cells, has_results=True, has_macro=True).add()
    add_empty_result_pages(book, cells)
    staleness.add_check_sheet(book, cells)
    add_curve_sheet(book, cells)
    macro.add_to(book)
    return book.content()


def add_result_pages(book: Book, result: Result, *, hourly: bool) -> WorkbookPage:
    """The summary, a page for each site and, with `hourly`, the hours of each site. Returns the summary."""
    names = page_names([site.siting.label for site in result.sites])
    summary = _add_pages(book, names, len(result.case.settings.temperatures))
    taken = {name.casefold() for name in names}
    for name, site in zip(names, result.sites, strict=True) if hourly else ():
        result_pages.add_hourly_sheet(book, unique(f"{name} hourly", taken), result, site)
    return summary


def add_empty_result_pages(book: Book, cells: Mapping[str, list[Cell]]) -> None:
    """The pages for the button to fill: one for each cell of the sites. That of a blank cell is hidden at first."""
    known = {site.name for site in SITES.values()}
    names = page_names([name if name in known else f"Site {n}" for n, name in enumerate(cells["climates"], 1)])
    _add_pages(book, names, len(cells["temperatures"]))
    for name, site in zip(names, cells["climates"], strict=True):
        if site is None:
            book.raw.get_worksheet_by_name(name).hide()


def _add_pages(book: Book, names: list[str], temperatures: int) -> WorkbookPage:
    summary = result_pages.add_summary(book, len(names), temperatures)
    for number, name in enumerate(names, 1):
        result_pages.add_site_page(book, name, number, temperatures)
    return summary
