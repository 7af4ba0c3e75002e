"""The published figures that stand beside a case, in a table, a case file or a PDF."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ..errors import listed
from ..formats import units
from ..formats.cells import Cell, is_missing
from ..formats.numbers import NotANumber, Style, to_number
from ..formats.text import shown
from .case import Case
from .published_keys import CALCULATED_ON, CLIMATE_KINDS, FigureKey, figure_key


class PublishedFigures(NamedTuple):
    """The fields of a `LoadedCase` with the same names."""

    figures: dict[str, float]
    calculated_on: str | None


def holds_figures(key: str) -> bool:
    """Whether a table's column belongs to the published figures."""
    return key == CALCULATED_ON or figure_key(key) is not None


def area_of(case: Case, spec: FigureKey) -> float | None:
    """The area in m² of the module that a figure is for.

    It is None if the figure is not per module, or if that area is not given.
    """
    if not spec.is_per_module:
        return None
    areas = [case.area] if spec.module is None else case.given.get("module_area", ())[spec.module :]
    return areas[0] if areas else None


def figures_of(
    cells: Mapping[str, Cell],
    case: Case,
    style: Style,
    report: Callable[[str, str], None],
    scale: Callable[[str, str], units.Scale] = lambda key, unit: units.SAME,
) -> PublishedFigures:
    """Read the cells as numbers. A figure at fault is left out, and `report` gets its key and the reason."""
    figures, calculated_on = {}, None
    lacking: dict[str, str] = {}
    for key, cell in cells.items():
        if is_missing(cell):
            continue
        if key == CALCULATED_ON:
            calculated_on = str(cell).strip().lower()
            if calculated_on not in CLIMATE_KINDS:
                report(key, f"{key} is {shown(cell)}; expected {listed(CLIMATE_KINDS, 'or')}")
            continue
        spec = figure_key(key)
        assert spec
        # No module gives under 10 W or kWh to three decimals, so 1.480 is 1480 unless the file says otherwise.
        bounds = (10, math.inf) if spec.unit.startswith(("W", "kWh")) and "K" not in spec.unit else (-1, 200)
        try:
            value = to_number(cell, style, spec.unit, scale(key, spec.unit), bounds)
        except NotANumber as error:
            report(key, f"{key} {error}")
            continue
        if not spec.is_per_module or area_of(case, spec):
            figures[key] = value
        elif spec.module is None:
            lacking["area"] = "area is missing; published figures are per module"
        else:
            lacking[key] = f"there is no module {spec.module + 1}; give its area"
    for key, message in lacking.items():
        report(key, message)
    return PublishedFigures(figures, calculated_on)
