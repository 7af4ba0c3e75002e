"""Checking what was read from a datasheet: its power table must follow from its parameters."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...errors import listed
from ...model.collector import TERMS_2013, TERMS_2017
from ...model.rating import RATING_WIND, rated_power
from ...model.year import Floats
from ...notices import Notice, note, warning
from ..case import Case
from ..figures import area_of
from ..parameters import build_collector
from ..published_keys import POWER_WIND, figure_key
from ..rounding import nudged_collectors, nudged_powers, rounding_error
from ..schema import FIELDS, PARAMETERS
from ..values import Findings

Flags = NDArray[np.bool_]
_MOST_NAMED = 4
_HALF_A_WATT = 0.5
"""The form prints whole watts, so a smaller difference from the digits of a cell is no reason for doubt."""


@dataclass(frozen=True)
class _Table:
    """The power table, with one entry for each cell. Powers are in W, and the row per m² has an area of 1 m²."""

    keys: list[str]
    delta_t: Floats
    area: Floats
    published: Floats
    computed: Floats
    tolerance: Floats

    def is_off(self, computed: Floats) -> Flags:
        return np.asarray(np.abs(self.published - computed) > self.tolerance)


def doubts(case: Case, figures: Mapping[str, float], *, is_workbook: bool) -> list[Notice]:
    """Warnings that name the cells in doubt. There are none if the power table follows from the parameters."""
    specs = {key: spec for key in figures if (spec := figure_key(key)) and spec.quantity == "power"}
    if not specs and is_workbook:  # its numbers cannot be misread, and a form that is not yet calculated is valid
        return [note("form-without-results", "The power table of this form is blank, so it was not checked.")]
    if not specs:
        message = "No figure of the power table was found, so the parameters that were read could not be checked."
        return [warning("form-not-checked", message, "Compare them with the sheet.")]
    wind, levels = figures.get(POWER_WIND, RATING_WIND), sorted({spec.level for spec in specs.values()})
    nudged = dict(
        zip(levels, nudged_powers(case, [case.collector, *nudged_collectors(case)], levels, wind).T, strict=True)
    )
    rows = []
    for key, spec in specs.items():
        area, per_m2 = area_of(case, spec), nudged[spec.level]
        tolerance = max(rounding_error(figures[key], per_m2, area), _HALF_A_WATT)
        rows.append((spec.level, area or 1.0, figures[key], per_m2[0] * (area or 1.0), tolerance))
    table = _Table(list(specs), *np.array(rows).T)
    off = table.is_off(table.computed)
    if not off.any():
        return []
    place = case.findings.place
    by_row: dict[tuple[bool, int | None], list[int]] = {}
    for position, spec in enumerate(specs.values()):
        by_row.setdefault((spec.is_per_module, spec.module), []).append(position)
    # A wrong parameter shows in every row, a wrong area in one row, and a wrong figure in one cell.
    is_everywhere = off.sum() > 1 and (off[by_row[False, None]].any() if (False, None) in by_row else True)
    suspects: list[str] = []
    for keys in _candidates(case) if is_everywhere else ():
        suspects = suspects or list(_parameters_that_fit(case, keys, table, wind))
    if not suspects:
        for (is_per_module, module), cells in by_row.items():
            area_place = place("area") if module is None else place("module_area", module)
            suspects += _cells_in_doubt(table, cells, off, area_place if is_per_module else None, place)
    more = [f"{len(suspects) - _MOST_NAMED} more"] if suspects[_MOST_NAMED:] else []
    return [
        warning(
            "form-power-table-differs",
            f"The power table does not follow from what was read. In doubt: {listed(suspects[:_MOST_NAMED] + more)}.",
            "Compare these values with the sheet. 'yieldcalc convert' writes what was read, for you to correct.",
        )
    ]


def _candidates(case: Case) -> tuple[list[str], list[str]]:
    """Two lists of parameters to try: those with a value, and those that are 0 or blank and so less often wrong."""
    given = [spec.key for spec in PARAMETERS if case.given.get(spec.key)]
    terms = () if "b1" in case.given else ("a2", *(TERMS_2013 if case.edition < 2017 else TERMS_2017))
    return given, [key for key in terms if key not in given and (key, case.edition) != ("a7", 2025)]


def _parameters_that_fit(case: Case, keys: list[str], table: _Table, wind: float) -> Iterator[str]:
    """Name each parameter for which another value alone would make the whole table right.

    The power is linear in each parameter, so that value is found by least squares.
    """

    def power(key: str, value: float) -> Floats:
        collector = build_collector({**case.given, key: value}, Findings())
        return table.area * rated_power(collector, table.delta_t, wind_speed=wind)

    for key in keys:
        spec, value, is_positive = FIELDS[key], case.given.get(key, 0.0), table.published > 0
        step = (spec.high - spec.low) / 1000
        slope = ((power(key, value + step) - power(key, value)) / step / table.tolerance)[is_positive]
        rest = ((table.published - power(key, value)) / table.tolerance)[is_positive]
        if slope.any():
            fitted = value + float(slope @ rest / (slope @ slope))
            if spec.low <= fitted <= spec.high and not table.is_off(np.maximum(power(key, fitted), 0)).any():
                yield f"{case.findings.place(key)} (read as {value:g}; the table fits {fitted:.3g})"


def _cells_in_doubt(
    table: _Table, row: list[int], off: Flags, area_place: str | None, place: Callable[[str], str]
) -> list[str]:
    """Name the module's area if another area explains its whole row, and otherwise each cell that differs."""
    published, computed, area = table.published[row], table.computed[row], table.area[row[0]]
    if area_place and off[row].sum() > 1 and computed.any():
        scale = float(published @ computed / (computed @ computed))
        if (np.abs(published - scale * computed) <= max(scale, 1) * table.tolerance[row]).all():
            return [f"{area_place} (read as {area:g}; its row fits {scale * area:.2f})"]
    return [
        f"{place(table.keys[n])} (read as {table.published[n]:g}; recomputed {table.computed[n]:.0f})"
        for n in row
        if off[n]
    ]
