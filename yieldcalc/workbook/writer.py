"""The three workbooks: input, result, and input with buttons."""

from pathlib import Path

from ..calculation.result import Result
from ..case.case import Case
from ..case.loading import input_files
from ..climate.sites import SITES
from ..errors import refusal
from ..formats.canvas import Book, WorkbookPage
from ..formats.files import check_output, unique, write_file
from . import result_pages, staleness
from .iam_curve import add_curve_sheet
from .input_pages import InputPages
from .input_values import input_cells
from .result_values import page_names, result_blocks


def write_input_workbook(path: Path, case: Case | None, *, force: bool) -> None:
    """With the buttons, if the name ends in .xlsm."""
    check_output(path, input_files(case) if case else (), (".xlsx", ".xlsm"))
    if path.exists() and not force:
        raise refusal(path, "this file exists and may be filled in; choose another name, or give --force (force=True)")
    write_file(path, macro_workbook(case) if path.suffix.lower() == ".xlsm" else input_workbook(case))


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
    names = page_names([site.siting.label for site in result.sites])
    _add_result_pages(book, names, len(result.case.settings.temperatures)).raw.activate()
    taken = {name.casefold() for name in names}
    for name, site in zip(names, result.sites, strict=True) if hourly else ():
        result_pages.add_hourly_sheet(book, unique(f"{name} hourly", taken), result, site)
    staleness.add_check_sheet(book, cells)
    add_curve_sheet(book, cells)
    return book.content()


def macro_workbook(case: Case | None) -> bytes:
    """With empty result pages, as many as it has cells for sites."""
    from . import macro

    cells = input_cells(case)
    book = Book(case.name if case else "yieldcalc")
    InputPages(book, cells, has_results=True, has_macro=True).add()
    known = {site.name for site in SITES.values()}
    labels = [name if name in known else f"Site {number}" for number, name in enumerate(cells["climates"], 1)]
    _add_result_pages(book, page_names(labels), len(cells["temperatures"]))
    staleness.add_check_sheet(book, cells)
    add_curve_sheet(book, cells)
    macro.add_to(book)
    return book.content()


def _add_result_pages(book: Book, names: list[str], temperatures: int) -> WorkbookPage:
    summary = result_pages.add_summary(book, len(names), temperatures)
    for number, name in enumerate(names, 1):
        result_pages.add_site_page(book, name, number, temperatures)
    return summary
