"""The input cells of the open workbook: reading them, marking those at fault, and replacing them all."""

from collections.abc import Iterable

from ..case.case import Case
from ..case.datasheet_keys import DATASHEET, MODULES
from ..case.form_layout import ANGLE_HEADINGS, MODULE_COLUMNS
from ..case.layout import Layout
from ..case.loading import case_from_keys
from ..case.values import Findings
from ..case.workbook import NAMES_READ, Cells, cell_finder, check_areas, complete_layout
from ..errors import Fault, listed, refusal
from ..formats.canvas import FAULT_FILL, INPUT_FILL
from ..formats.cells import Area, Cell, is_blank
from ..workbook.input_values import input_cells
from .book import OpenBook

_ONLY_PRINTED = frozenset(spec.key for spec in (*DATASHEET, *MODULES))


def read(book: OpenBook) -> Cells:
    areas = {key: book.areas[key] for key in NAMES_READ if key in book.areas}
    check_areas(areas, "")
    return book.read(areas)


def mark(book: OpenBook, faults: Iterable[Fault], cells: Cells) -> None:
    find = cell_finder(cells, book.areas)
    for area in dict.fromkeys(find(fault.key, fault.index) for fault in faults if fault.key):
        # The headings of the form's IAM are no input, so `unmark` would leave them red.
        if area and area != book.areas.get(ANGLE_HEADINGS):
            book.paint(area, FAULT_FILL)


def unmark(book: OpenBook, layout: Layout) -> None:
    for area in _joined(book.areas[key] for key in layout.inputs):
        book.paint(area, INPUT_FILL)


def _joined(areas: Iterable[Area]) -> list[Area]:
    """Join areas that stand directly below each other into one area."""
    runs: list[Area] = []
    for area in sorted(areas, key=lambda area: (area.sheet, area.column, area.row)):
        if runs and area == runs[-1]._replace(row=runs[-1].row + runs[-1].height, height=area.height):
            runs[-1] = runs[-1]._replace(height=runs[-1].height + area.height)
        else:
            runs.append(area)
    return runs


def replace(book: OpenBook, case: Case) -> list[str]:
    """Put a case into the input cells, and return a remark on each value that has no cell.

    If a yield depends on such a value, the case is refused and no cell is changed.
    """
    present = read(book)
    layout = complete_layout(present, "")
    cells = cells_for(case, layout)
    left = [key for key, values in cells.items() if not all(map(is_blank, values[len(present.get(key, ())) :]))]
    larger = f"'yieldcalc template NEW.xlsm{layout.option} --from FILE' makes a workbook with room for all of it"
    # The form prints the yields of every module, so no row of its modules may be left out.
    dispensable = _ONLY_PRINTED - set(MODULE_COLUMNS) if layout.is_form else _ONLY_PRINTED
    if needed := [key for key in left if key not in dispensable and not _is_implied(case, key)]:
        raise refusal("", f"this workbook has too few cells for {listed(needed)}; {larger}")
    fitted = {key: [*cells.get(key, ()), *[None] * len(old)][: len(old)] for key, old in present.items()}
    unmark(book, layout)  # This comes first, because it fails on a protected page.
    if layout.is_form:
        from . import form

        form.prepare_for(book, case, fitted)
    for key in layout.inputs:
        if any(cell is not None for cell in (*present[key], *fitted[key])):
            book.write(key, [fitted[key]] if book.areas[key].width > 1 else [[value] for value in fitted[key]])
    return [f"This workbook has no room for {listed(left)}, on which no yield depends; {larger}."] if left else []


def cells_for(case: Case, layout: Layout) -> dict[str, list[Cell]]:
    """What the input cells of the newest workbook of this kind hold for a case."""
    if not layout.is_form:
        return input_cells(case)
    from ..datasheet.fillable.inputs import form_cells

    return form_cells(case)


def _is_implied(case: Case, key: str) -> bool:
    """Layout 1 has no cell for the edition, so the edition follows from the names of the terms."""
    if key != "edition":
        return False
    keys = {name: value for name, value in case.given.items() if name != key and name not in _ONLY_PRINTED}
    return case_from_keys(keys, Findings(), case.name, case.folder).collector == case.collector
