"""What the buttons do to the two printed pages of an open Keymark form."""

from itertools import groupby

from ..calculation.result import Result
from ..case.case import Case
from ..case.form_keys import Cells
from ..case.form_layout import ANGLE_HEADINGS, CONVERTED, CONVERTED_FROM
from ..case.layout import PAGE_1, PAGE_2, Layout
from ..datasheet.fillable.filling import HEADING, PRINTED, Filling, blank_filling, calculated_filling
from ..errors import refusal
from ..formats.canvas import Rows
from ..formats.cells import is_blank
from .book import OpenBook


def prepare_for(book: OpenBook, case: Case, cells: Cells) -> None:
    """Give the form the headings of a case that is about to be loaded into it, and forget the converted values."""
    filling = blank_filling(case, cells)
    _check_tables(book, filling)
    _write_headings(book, filling)
    book.write(ANGLE_HEADINGS, [cells[ANGLE_HEADINGS]])
    book.write(CONVERTED, [])


def fill(book: OpenBook, result: Result, cells: Cells, layout: Layout) -> tuple[dict[str, Rows], Cells]:
    """Write the headings and the converted values. Returns the blocks of results, and the inputs as they are now."""
    filling = calculated_filling(result, cells, layout)
    _check_tables(book, filling)
    _write_headings(book, filling)
    _write_converted(book, filling, cells)
    return {name: rows for name, rows in filling.blocks.items() if name.startswith(PRINTED)}, filling.cells


def _check_tables(book: OpenBook, filling: Filling) -> None:
    """Raises `InputError` if a table of the form has lost its shape, since figures would then be in the wrong cells."""
    for name, rows in filling.blocks.items():
        area = book.areas.get(name)
        if not area or (area.height, area.width) != (len(rows), len(rows[0])):
            raise refusal(
                f"cells {area}" if area else "",
                "Rows or columns were inserted into a table of the form, or deleted from it. The three tables of "
                f"modules on {PAGE_1} and {PAGE_2} must have the same rows, and no table may have other columns. Undo "
                "the change, or save and make a new form: 'yieldcalc template NEW.xlsm --keymark --from THIS.xlsm'.",
            )


def _write_headings(book: OpenBook, filling: Filling) -> None:
    """Only those that change are written, since a heading loses its subscripts when a button writes it."""
    wanted = {name: rows for name, rows in filling.blocks.items() if name.startswith(HEADING)}
    for name, present in book.read(wanted).items():
        if [None if is_blank(cell) else cell for cell in present] != [cell for row in wanted[name] for cell in row]:
            book.write(name, wanted[name])


def _write_converted(book: OpenBook, filling: Filling, cells: Cells) -> None:
    """Fill the input cells that the user has left to Calculate. No other input cell is touched."""
    for name in CONVERTED_FROM:
        area, values = book.areas[name], filling.cells[name]
        changed = [position for position, (old, new) in enumerate(zip(cells[name], values, strict=True)) if old != new]
        # Neighbours are written together, since each call to Excel takes time.
        for _, group in groupby(enumerate(changed), lambda pair: pair[1] - pair[0]):
            run = [position for _, position in group]
            rows = [[values[at] for at in run]] if area.width > 1 else [[values[at]] for at in run]
            book.put(area.cell(run[0])._replace(height=len(rows), width=len(rows[0])), rows)
    book.write(CONVERTED, [[cell] for cell in filling.cells[CONVERTED]])
