"""From the input cells of the Keymark form workbook to the keys of a case, and from a key back to its cell."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import listed
from ..formats.cells import Cell, is_blank, is_missing
from ..formats.fields import Kind
from ..formats.findings import single
from ..formats.numbers import Style, style_of
from .case import SITES, TEMPERATURES
from .form_layout import (
    ANGLE_HEADINGS,
    CONVERTED,
    CONVERTED_FROM,
    IAM_ANGLES,
    MODULE_COLUMNS,
    OLD_EDITIONS,
    OLD_TERMS,
    OTHER_AREA,
    OTHER_IAM,
    PRINTED_IAM,
    SECOND_PAGE_COLUMNS,
)
from .layout import FURTHER, PAGE_1, Layout
from .schema import FIELDS, IAM_ROWS
from .values import Findings

Cells = Mapping[str, list[Cell]]
ONE_ITEM_A_LINE = ("test_reports", "report_dates")
"""In a cell their items stand on lines of their own, and in a case they are separated by semicolons."""


def convertible_cells(cells: Cells) -> list[tuple[str, int]]:
    """The name and position of each cell that Calculate may fill, in the order of the hidden record."""
    return [
        (name, position)
        for name in CONVERTED_FROM
        for position in (_under_an_angle(cells) if name in PRINTED_IAM else range(len(cells[name])))
    ]


def _under_an_angle(cells: Cells) -> list[int]:
    """The positions in the IAM rows of page 1, without a column that the user has inserted."""
    width = min(len(cells[name]) for name in PRINTED_IAM)
    return [position for position, heading in enumerate(cells[ANGLE_HEADINGS][:width]) if not is_blank(heading)]


def typed_cells(cells: Cells, layout: Layout) -> dict[str, list[Cell]]:
    """What the user has typed. A cell that Calculate has filled is None here, and so is a dash in place of a value."""
    typed = {}
    for name, spec in layout.inputs.items():
        is_free_text = spec.kind in (Kind.TEXT, Kind.TEXTS) and not spec.choices
        typed[name] = [None if (is_blank if is_free_text else is_missing)(cell) else cell for cell in cells[name]]
    for (name, position), record in zip(convertible_cells(cells), cells[CONVERTED], strict=False):
        if has_source(name, typed) and _is_same(typed[name][position], record):
            typed[name][position] = None
    return typed


def has_source(name: str, typed: Cells) -> bool:
    """Whether an input is given from which Calculate can fill the cells of that name."""
    return not CONVERTED_FROM[name] or any(_is_filled(typed[source]) for source in CONVERTED_FROM[name])


def _is_filled(cells: Sequence[Cell]) -> bool:
    return any(cell is not None for cell in cells)


def _is_same(cell: Cell, record: Cell) -> bool:
    if isinstance(cell, int | float) and isinstance(record, int | float):
        return math.isclose(cell, record, rel_tol=1e-13)  # a program may drop the last digits when it saves
    return bool(cell == record)


def module_rows(typed: Cells) -> list[int]:
    """The positions of the module rows in which something is typed."""
    return _used_positions(typed, MODULE_COLUMNS)


def _used_positions(typed: Cells, names: Iterable[str]) -> list[int]:
    """The positions at which any of these lists has a value."""
    return sorted({position for name in names for position, cell in enumerate(typed[name]) if cell is not None})


def _at(cells: Sequence[Cell], positions: Iterable[int]) -> list[Cell]:
    return [cells[position] if position < len(cells) else None for position in positions]


@dataclass
class FormKeys:
    """The keys of a case as they are typed into the form, before they are checked."""

    raw: dict[str, Cell] = field(default_factory=dict)
    style: Style = Style.UNKNOWN
    """The decimal mark of the numbers that are typed as text."""
    moved: dict[str, tuple[str, Sequence[int]]] = field(default_factory=dict)
    """For a key whose values do not simply fill the area of its own name: the area's name, and their positions."""
    faults: list[tuple[str, str]] = field(default_factory=list)
    """The key and the message of each fault that only a form can have."""

    def cell_of(self, key: str, index: int | None) -> tuple[str, int | None]:
        """The defined name that holds a key, and the position of one value in it. None stands for the whole area."""
        if key not in self.moved:
            return key, index
        name, positions = self.moved[key]
        if index is None:
            return name, positions[0] if len(positions) == 1 else None
        return name, positions[index] if index < len(positions) else None

    def parsed(self, key: str, cell: Cell) -> float | str | None:
        """A cell's value, or None if it is blank or at fault. The fault is reported when all keys are checked."""
        return None if cell is None else single(key, cell, FIELDS[key], Findings(), self.style)


def form_keys(cells: Cells, layout: Layout) -> FormKeys:
    typed = typed_cells(cells, layout)
    numbers = (name for name, spec in layout.inputs.items() if spec.kind in (Kind.NUMBER, Kind.NUMBERS))
    keys = FormKeys(style=style_of(cell for name in numbers for cell in typed[name]))
    keys.raw = {key: typed[key][0] for key in layout.single if typed[key][0] is not None}
    for key in ONE_ITEM_A_LINE:
        if isinstance(text := keys.raw.get(key), str):
            keys.raw[key] = "; ".join(line.strip().rstrip(";") for line in text.splitlines() if line.strip())
    _add_conditions(keys, typed)
    _name_the_terms(keys)
    _add_iam(keys, typed, cells)
    _add_modules(keys, typed)
    return keys


def _add_conditions(keys: FormKeys, typed: Cells) -> None:
    """The form comes with Keymark's conditions filled in. They are left out, so that they are no further input."""
    for key, usual in (("climates", SITES), ("temperatures", TEMPERATURES)):
        positions = [position for position, cell in enumerate(typed[key]) if cell is not None]
        values = [typed[key][position] for position in positions]
        keys.moved[key] = (key, positions)
        if values and tuple(v.lower().replace("ü", "ue") if isinstance(v, str) else v for v in values) != usual:
            keys.raw[key] = values
    if keys.raw.get("tracking") == "fixed":
        del keys.raw["tracking"]


def _name_the_terms(keys: FormKeys) -> None:
    is_old = keys.parsed("edition", keys.raw.get("edition")) in OLD_EDITIONS
    for name, old_name in OLD_TERMS.items():
        keys.moved[old_name] = (name, [0])
        if is_old and name in keys.raw:
            keys.raw[old_name] = keys.raw.pop(name)


def _add_iam(keys: FormKeys, typed: Cells, cells: Cells) -> None:
    """The IAM stands either in the two rows of page 1, or in any form on the further page."""
    if tuple(keys.parsed("angles", cell) for cell in cells[ANGLE_HEADINGS] if not is_blank(cell)) != IAM_ANGLES:
        message = f"these angles must stay 10° to 90°; give an IAM at other angles on the page '{FURTHER}'"
        keys.faults.append((ANGLE_HEADINGS, message))
    further = [key for key in OTHER_IAM if _is_filled(typed[key])]
    positions = _used_positions(typed, PRINTED_IAM)
    if further:
        if table := [key for key in further if key in IAM_ROWS]:
            used = _used_positions(typed, table)
            for key in ("angles", *table):
                keys.raw[key], keys.moved[key] = _at(typed[key], used), (key, used)
        if positions:
            name = next(name for name in PRINTED_IAM if _is_filled(typed[name]))
            message = f"the IAM is given here, and also as {listed(further)} on the page '{FURTHER}'; keep one"
            keys.faults.append((name, message))
        return
    keys.moved["angles"] = (ANGLE_HEADINGS, positions)
    keys.raw["angles"] = _at(cells[ANGLE_HEADINGS], positions)
    for name, key in PRINTED_IAM.items():
        keys.moved[key] = (name, positions if _is_filled(typed[name]) else ())
        if _is_filled(typed[name]):
            keys.raw[key] = _at(typed[name], positions)
        else:
            advice = f"fill in both rows, or give b0, K50 or another form of the IAM on the page '{FURTHER}'"
            keys.faults.append((key, f"the {key} IAM is missing; {advice}"))
    if not positions:
        del keys.raw["angles"]


def _add_modules(keys: FormKeys, typed: Cells) -> None:
    """One row is the case's own module. Several rows are a family, of which one is also the case's own."""
    if _has_shifted_rows(typed):
        message = (
            f"this table and that of the modules on {PAGE_1} have different numbers of rows, so it is not clear which "
            "module a value belongs to; insert or delete the same rows on both pages"
        )
        keys.faults.append((next(name for name in SECOND_PAGE_COLUMNS if _is_filled(typed[name])), message))
        return
    rows = module_rows(typed)
    is_gross = keys.parsed("area_basis", keys.raw.get("area_basis")) != "aperture"
    other_area = "aperture_area" if is_gross else "gross_area"
    columns = {other_area if name == OTHER_AREA else name.removeprefix("module_"): name for name in MODULE_COLUMNS}
    table = {key: _at(typed[name], range(max(rows, default=0) + 1)) for key, name in columns.items()}
    own = _own_row(keys, table["area"], rows)
    is_family = len(rows) > 1 or ("name" in keys.raw and table["name"][own] is not None)
    for key, name in columns.items():
        keys.moved[f"module_{key}"] = (name, range(len(typed[name])))
        if is_family and _is_filled(table[key]):
            keys.raw[f"module_{key}"] = table[key]
        if key not in keys.raw:
            keys.moved[key] = (name, [own])
            if table[key][own] is not None and (not is_family or key == "name" or key.endswith("area")):
                keys.raw[key] = table[key][own]


def _has_shifted_rows(typed: Cells) -> bool:
    heights = {len(typed[name]) for name in MODULE_COLUMNS}
    return len(heights) > 1 and any(_is_filled(typed[name]) for name in SECOND_PAGE_COLUMNS)


def _own_row(keys: FormKeys, areas: Sequence[Cell], rows: Sequence[int]) -> int:
    """The row with the area that the further page names; without one, the first row that is used."""
    wanted = keys.parsed("area", keys.raw.get("area"))
    matching = [row for row in rows if wanted is None or keys.parsed("area", areas[row]) == wanted]
    if wanted is not None and not matching:
        keys.faults.append(("area", f"no module on {PAGE_1} has this area; give the area of one, or empty this cell"))
    return next(iter(matching or rows), 0)
