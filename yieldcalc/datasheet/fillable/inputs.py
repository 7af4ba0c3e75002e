"""What the input cells of the form hold for a case. This is the reverse of `case.form_keys`."""

from typing import Any

from ...case.case import Case
from ...case.form_keys import ONE_ITEM_A_LINE
from ...case.form_layout import (
    ANGLE_HEADINGS,
    CONVERTED,
    FORM,
    IAM_ANGLES,
    MODULE_COLUMNS,
    MODULE_ROWS,
    OLD_EDITIONS,
    OLD_TERMS,
    OTHER_AREA,
    PRINTED_IAM,
    SITE_SLOTS,
)
from ...case.modules import modules_of, own_module
from ...case.parameters import tubes_are_horizontal
from ...formats.cells import Cell
from ...workbook.input_values import input_cells
from ..contents import other_basis

YES_OR_NO = ("Yes", "No")


def form_cells(case: Case | None) -> dict[str, list[Cell]]:
    """The cells of every input, by defined name. The cells that Calculate fills from other inputs are left blank."""
    cells = {key: values for key, values in input_cells(case).items() if key in FORM.inputs}
    cells["climates"] = _padded(cells["climates"], SITE_SLOTS)
    cells |= {name: [None] * MODULE_ROWS for name in MODULE_COLUMNS}
    cells |= {name: [None] * len(IAM_ANGLES) for name in PRINTED_IAM}
    cells |= {ANGLE_HEADINGS: [f"{angle:g}°" for angle in IAM_ANGLES], CONVERTED: []}
    if not case:
        return cells
    for key in FORM.single:
        if isinstance(text := cells[key][0], str) and key in ONE_ITEM_A_LINE:
            cells[key] = [text.replace("; ", "\n")]
        elif list(FORM.inputs[key].choices) == ["yes", "no"] and text:
            cells[key] = [text.capitalize()]
    if str(case.edition) in OLD_EDITIONS:
        cells["edition"] = [str(case.edition)]
        cells |= {name: [case.given.get(old_name)] for name, old_name in OLD_TERMS.items()}
    return cells | _iam(case, len(cells["angles"])) | _modules(case)


def _padded(values: list[Cell], length: int) -> list[Cell]:
    return [*values, *[None] * (length - len(values))]


def _iam(case: Case, width: int) -> dict[str, list[Cell]]:
    """Move the IAM to page 1, if the two rows there can hold it exactly."""
    given = case.given
    if "transversal" in given:
        keys = ["transversal", "longitudinal"]
    elif "ew" in given and "standard_errors" not in given:  # the errors of a fit refer to the rows by their names
        keys = ["ns", "ew"] if tubes_are_horizontal({"tracking": case.settings.tracking}) else ["ew", "ns"]
    else:
        return {}
    rows = [_printed_row(given["angles"], given[key]) for key in keys]
    moved = {name: row for name, row in zip(PRINTED_IAM, rows, strict=True) if row}
    return moved | {key: [None] * width for key in keys} if len(moved) == len(keys) else {}


def _printed_row(angles: tuple[float | None, ...], values: tuple[float | None, ...]) -> list[Cell] | None:
    """The values at 10° to 90°, or None if the row has other angles or differs between its two sides."""
    known = {
        angle: value for angle, value in zip(angles, values, strict=True) if angle is not None and value is not None
    }
    if known.pop(0, 1) != 1 or not known or not {abs(angle) for angle in known} <= set(IAM_ANGLES):
        return None
    if min(known) < 0 < max(known) and any(known.get(-angle) != value for angle, value in known.items()):
        return None
    return [known.get(angle, known.get(-angle)) for angle in IAM_ANGLES]


def _modules(case: Case) -> dict[str, list[Cell]]:
    """The module rows. `name` and `area` are filled in only where they differ from those of the row they belong to."""
    modules = modules_of(case)
    own = own_module(case, modules) or next(iter(modules), None)
    rows: list[dict[str, Any]] = [vars(module) for module in modules] or [{**case.given, "name": case.name}]
    keys = {name: name.removeprefix("module_") for name in MODULE_COLUMNS}
    keys[OTHER_AREA] = f"{other_basis(case.area_basis)}_area"
    return {name: _padded([row.get(key) for row in rows], MODULE_ROWS) for name, key in keys.items()} | {
        "name": [case.name if own and own.name != case.name else None],
        "area": [own.area if own and own is not modules[0] else None],
    }
