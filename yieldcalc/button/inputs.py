"""The input cells of the open workbook: reading them, marking those at fault, and replacing them all."""

from collections.abc import Iterable

from ..case import layout
from ..case.case import Case
from ..case.datasheet_keys import DATASHEET, MODULES
from ..case.loading import case_from_keys
from ..case.values import Findings
from ..case.workbook import NAMES_READ, REMAKE, Cells, cell_position, check_areas, layout_in
from ..errors import Fault, listed, refusal
from ..formats.canvas import FAULT_FILL, INPUT_FILL
from ..formats.cells import PREFIX, Area, Cell, is_blank
from ..workbook.input_values import input_cells
from .book import OpenBook

_ONLY_PRINTED = frozenset(spec.key for spec in (*DATASHEET, *MODULES))


def read(book: OpenBook) -> Cells:
    areas = {key: book.areas[key] for key in NAMES_READ if key in book.areas}
    check_areas(areas, "")
    return book.read(areas)


def mark(book: OpenBook, faults: Iterable[Fault], cells: Cells) -> None:
    for fault in faults:
        if fault.key and fault.key in cells:
            book.paint(book.areas[fault.key].cell(cell_position(cells, fault.key, fault.index)), FAULT_FILL)


def unmark(book: OpenBook) -> None:
    for area in _joined(book.areas[key] for key in layout.ANY_INPUT if key in book.areas):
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
    if deleted := [PREFIX + key for key in layout_in(present, "").inputs if key not in present]:
        raise refusal("", f"the cell with the defined name {listed(deleted[:8])} was deleted; undo that, or {REMAKE}")
    cells = input_cells(case)
    left = [key for key, values in cells.items() if not all(map(is_blank, values[len(present.get(key, ())) :]))]
    larger = "'yieldcalc template NEW.xlsm --from FILE' makes a workbook with room for all of it"
    if needed := [key for key in left if key not in _ONLY_PRINTED and not _is_implied(case, key)]:
        raise refusal("", f"this workbook has too few cells for {listed(needed)}; {larger}")
    unmark(book)  # This comes first, because it fails on a protected page.
    for key in present.keys() & layout.ANY_INPUT:
        values: list[Cell] = cells.get(key, [])[: len(present[key])]
        book.write(key, [values] if book.areas[key].width > 1 else [[value] for value in values])
    return [f"This workbook has no room for {listed(left)}, on which no yield depends; {larger}."] if left else []


def _is_implied(case: Case, key: str) -> bool:
    """Layout 1 has no cell for the edition, so the edition follows from the names of the terms."""
    if key != "edition":
        return False
    keys = {name: value for name, value in case.given.items() if name != key and name not in _ONLY_PRINTED}
    return case_from_keys(keys, Findings(), case.name, case.folder).collector == case.collector
