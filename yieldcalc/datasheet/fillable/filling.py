"""What a form holds before and after Calculate. The file writer and the buttons both take it from here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ...calculation.result import Result
from ...case.case import TEMPERATURES, Case
from ...case.form_keys import Cells, convertible_cells, has_source, module_rows, typed_cells
from ...case.form_layout import CONVERTED, FORM, PARAMETER_CELLS
from ...case.layout import PAGE_1, PAGE_2, SUMMARY, Layout
from ...climate.sites import SITES
from ...formats.canvas import Rows
from ...formats.cells import Cell
from .. import wording
from ..contents import (
    Contents,
    ModuleRow,
    SiteColumns,
    YieldColumn,
    contents_of,
    stated_entries,
    temperature_heading,
    yields_by_site,
)
from ..figures import DELTA_T, Datasheet, datasheet_of
from ..first_page import first_page
from ..form import Content, Figure
from ..grid import Grid, value_of
from ..pages import fillable_page
from ..second_page import second_page

PRINTED, HEADING = "printed_", "heading_"
"""How the names of the form's results and of its changing headings begin."""
STATUS = "printed_status"
"""What the bar above the form says while the results are up to date."""
TOOLBAR_ROWS, MARGIN_COLUMNS = 2, 1

_SITES, _TEMPERATURES = len(SITES), len(TEMPERATURES)
"""Page 2 has columns for this many."""
_NOTE_LINES = (8, 6)
_BANNER_EDGES = (209.0, 206.0)
"""pt. The banner begins at an edge that its page has anyway, so that it divides no column."""
_T = TypeVar("_T")


@dataclass(frozen=True)
class Filling:
    """The two printed pages, and the values of all named cells on them."""

    grids: dict[str, Grid]
    """By the name of the sheet."""
    cells: dict[str, list[Cell]]
    """The inputs, with the values that Calculate has converted from other inputs, and the record of those."""
    blocks: dict[str, Rows]
    """The headings and the results."""


def blank_filling(case: Case | None, cells: Cells) -> Filling:
    """A form whose inputs are `cells`, and which has no results yet."""
    names = wording.parameters(case) if case else PARAMETER_CELLS
    columns = [YieldColumn(temperature_heading(temperature)) for temperature in TEMPERATURES]
    contents = Contents(
        area_basis=case.area_basis if case else "gross",
        stated=stated_entries(case) if case else {},
        modules=[ModuleRow(name) for name in cells["module_name"]],
        power_columns=[f"{delta_t:g} K" for delta_t in DELTA_T],
        power_per_m2=(),
        parameters=dict.fromkeys(names),
        iam={("Transversal", ""): (), ("Longitudinal", ""): ()},
        tables=[[SiteColumns(site.name, columns) for site in SITES.values()]],
        label={},
        is_fillable=True,
    )
    grids = _grids(contents)
    return Filling(grids, dict(cells), _blocks(grids))


def calculated_filling(result: Result, cells: Cells, layout: Layout = FORM) -> Filling:
    """The form with the results of the case that was read from `cells`."""
    typed = typed_cells(cells, layout)
    grids = _grids(_calculated(datasheet_of(result), module_rows(typed), len(cells["module_name"])))
    status = "The results are up to date, and the form is ready to print. It turns yellow when you change an input."
    if count := len(result.warnings):
        warnings = "the warning" if count == 1 else f"the {count} warnings"
        status = f"The results are up to date. Before you print, please read {warnings} on the page '{SUMMARY}'."
    return Filling(grids, _with_converted(cells, typed, grids), _blocks(grids) | {STATUS: [[status]]})


def _grids(contents: Contents) -> dict[str, Grid]:
    forms = {PAGE_1: first_page(contents), PAGE_2: second_page(contents)}
    return {
        name: Grid(
            fillable_page(form, index + 1, contents.banner, _BANNER_EDGES[index], _NOTE_LINES[index]),
            TOOLBAR_ROWS,
            MARGIN_COLUMNS,
        )
        for index, (name, form) in enumerate(forms.items())
    }


def _blocks(grids: dict[str, Grid]) -> dict[str, Rows]:
    return {
        slot: grid.values(slot) for grid in grids.values() for slot in grid.slots if slot.startswith((PRINTED, HEADING))
    }


def _calculated(sheet: Datasheet, used_rows: Sequence[int], height: int) -> Contents:
    """Fit a datasheet into the fixed grid of the form. Each module stays in the row into which it was typed."""

    def in_rows(values: Sequence[_T], blank: _T) -> list[_T]:
        by_row = dict(zip(used_rows, values, strict=False))
        return [by_row.get(row, blank) for row in range(height)]

    def fitted(site: SiteColumns) -> SiteColumns:
        columns = [column._replace(per_module=in_rows(column.per_module, None)) for column in site.columns]
        return site._replace(columns=[*columns, *[YieldColumn()] * _TEMPERATURES][:_TEMPERATURES])

    contents = contents_of(sheet)
    sites = [*yields_by_site(sheet), *[SiteColumns(None, ())] * _SITES]
    first_notes, second_notes = list(contents.first_notes), list(contents.second_notes)
    if any(side for _, side in contents.iam):
        first_notes.insert(0, "Where the IAM has two values, the first is for the positive angle.")
    if sheet.result.sites[_SITES:] or sheet.case.settings.temperatures[_TEMPERATURES:]:
        where = f"are on the page '{SUMMARY}', and in the PDF datasheet"
        second_notes.insert(0, f"The yields at the further sites or temperatures {where}.")
    eta_col = contents.label["eta_col"]
    assert isinstance(eta_col, Figure)
    return replace(
        contents,
        modules=in_rows(contents.modules, ModuleRow()),
        iam={(axis, ""): _one_row(contents, axis) for axis in ("Transversal", "Longitudinal")},
        tables=[list(map(fitted, sites[:_SITES]))],
        # The decimals of ηcol depend on its size, and a cell's number format cannot follow that.
        label={**contents.label, "eta_col": eta_col._replace(value=float(str(eta_col._replace(suffix=""))))},
        first_notes=first_notes,
        second_notes=second_notes,
        is_fillable=True,
    )


def _one_row(contents: Contents, axis: str) -> Sequence[Content]:
    """The form has one row for an axis, so the two sides of an asymmetric IAM share their cells."""
    first, *others = (row for (name, _), row in contents.iam.items() if name == axis)
    if not others:
        return first
    return [one if str(one) == str(other) else f"{one}/{other}" for one, other in zip(first, others[0], strict=True)]


def _with_converted(cells: Cells, typed: Cells, grids: dict[str, Grid]) -> dict[str, list[Cell]]:
    """Put what the datasheet prints into each input cell that the user has left to Calculate, and record it."""
    printed = {
        slot: iter([value_of(box.cell.content) for box in boxes])
        for grid in grids.values()
        for slot, boxes in grid.slots.items()
    }
    filled = {name: list(values) for name, values in cells.items()}
    filled[CONVERTED] = []
    for name, position in convertible_cells(cells):
        value = next(printed[name], None)
        if typed[name][position] is None and has_source(name, typed):
            # Twelve digits survive any program that saves the workbook.
            filled[name][position] = float(f"{value:.12g}") if isinstance(value, float) else value
            filled[CONVERTED].append(filled[name][position])
        else:
            filled[CONVERTED].append(None)
    return filled
