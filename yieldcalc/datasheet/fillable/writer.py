"""The form workbook as a file: blank, filled in from a case, or with the results."""

from ...calculation.result import Result
from ...case import layout
from ...case.case import Case
from ...case.form_keys import convertible_cells
from ...case.form_layout import CONVERTED, FORM
from ...formats.canvas import PLAIN, Book
from ...workbook import staleness
from ...workbook.result_values import result_blocks
from ...workbook.start_page import StartPage
from ...workbook.writer import add_empty_result_pages, add_result_pages
from ..logo import logo_of
from .filling import STATUS, Filling, blank_filling, calculated_filling
from .further_page import add_further_page, further_input_test, further_sections
from .inputs import form_cells
from .printed_pages import HAS_FURTHER_INPUT, PrintedPages

_START = StartPage(
    title="yieldcalc: collector datasheet in the Keymark form",
    steps={
        layout.PAGE_1: ("Page 1", "Licence holder, module sizes, parameters, IAM and test data; the power table"),
        layout.PAGE_2: ("Page 2", "Additional information and technical data; the annual yields and the energy label"),
        layout.FURTHER: (
            "Further input",
            "The edition, a steady-state test, any other IAM, the mounting, a further site",
        ),
    },
    buttons=("Calculate", "Datasheet", "Load…", "Load example", "Import ScenoCalc…"),
    template_option=FORM.option,
)
_SPARE_ROWS = 30
"""Room in the record of converted values, for module rows that a user inserts."""


def form_workbook(case: Case | None, *, has_macro: bool) -> bytes:
    """A form without results. With the macro it has the buttons, and empty monthly pages for them to fill."""
    filling = blank_filling(case, form_cells(case))
    book = Book(case.name if case else "yieldcalc Keymark form")
    further = _add_input_pages(book, case, filling, has_results=has_macro, has_macro=has_macro)
    if has_macro:
        add_empty_result_pages(book, filling.cells)
    _add_check_sheet(book, filling, further)
    if has_macro:
        from ...workbook import macro

        macro.add_to(book)
    return book.content()


def calculated_form_workbook(result: Result, *, hourly: bool = False) -> bytes:
    """The form as Calculate leaves it, without the buttons."""
    filling = calculated_filling(result, form_cells(result.case))
    record = {CONVERTED: [[cell] for cell in filling.cells[CONVERTED]], STATUS: filling.blocks[STATUS]}
    book = Book(result.case.name, result_blocks(result) | staleness.snapshot(filling.cells, FORM) | record)
    further = _add_input_pages(book, result.case, filling, has_results=True, has_macro=False)
    add_result_pages(book, result, hourly=hourly)
    _add_check_sheet(book, filling, further)
    return book.content()


def _add_input_pages(
    book: Book, case: Case | None, filling: Filling, *, has_results: bool, has_macro: bool
) -> list[str]:
    """Returns the inputs of the further page."""
    sections = further_sections({slot for grid in filling.grids.values() for slot in grid.slots})
    further = [key for keys in sections.values() for key in keys]
    _, has_further_input = further_input_test(further, filling.cells)
    _START.add(book, has_results=has_results, has_macro=has_macro)
    PrintedPages(book, filling, logo_of(case) if case else None, has_macro, has_further_input).add()
    add_further_page(book, sections, filling.cells, has_results=has_results, has_macro=has_macro)
    return further


def _add_check_sheet(book: Book, filling: Filling, further: list[str]) -> None:
    """The form's own hidden cells stand where `staleness` leaves room."""
    page = staleness.add_check_sheet(book, filling.cells, FORM)
    page.block(STATUS, 0, 2, 1, 1, PLAIN)
    page.formula(1, 2, *further_input_test(further, filling.cells))
    page.define(HAS_FURTHER_INPUT, 1, 2)
    page.block(CONVERTED, 2, 3, len(convertible_cells(filling.cells)) + _SPARE_ROWS, 1, PLAIN)
