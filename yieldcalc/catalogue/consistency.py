"""Checking that a sheet's annual figures agree with each other.

This needs no climate, so a stand-in's error plays no part.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ..case.case import Case
from ..case.figures import area_of
from ..case.published_keys import FigureKey, figure_key
from ..case.rounding import figure_rounding, half_unit
from ..notices import note
from .judged import Audit


class _Cell(NamedTuple):
    """An annual figure, as the yield per m² that it implies."""

    position: int
    factor: float
    """The published figure divided by the yield per m²."""
    per_m2: float
    slack: float

    def agrees(self, other: "_Cell") -> bool:
        return abs(self.per_m2 - other.per_m2) <= self.slack + other.slack


def _factor(spec: FigureKey, case: Case, printed: Mapping[str, float]) -> tuple[float, float] | None:
    """The factor from the yield per m² to this figure, and the share by which rounding can have changed that factor."""
    if spec.quantity == "yield":
        area = area_of(case, spec)
        return (area, half_unit(area, 2) / area) if area else (1.0, 0.0)
    irradiation = printed.get(f"{spec.site}_irradiation") if spec.quantity == "efficiency" else None
    return (100 / irradiation, 0.5 / irradiation) if irradiation else None


def check_columns(audit: Audit, case: Case, printed: Mapping[str, float]) -> None:
    """Find figures that are within their tolerance but contradict the others of the same site and temperature.

    Such a figure is judged again, against those others.
    """
    columns: dict[tuple[str, float], list[_Cell]] = {}
    for position, figure in enumerate(audit.figures):
        if (spec := figure_key(figure.figure)) and (found := _factor(spec, case, printed)):
            factor, share = found
            slack = (figure_rounding(figure.published) + abs(figure.published) * share) / factor
            cell = _Cell(position, factor, figure.published / factor, slack)
            columns.setdefault((spec.site, spec.level), []).append(cell)

    def trust(cell: _Cell, column: list[_Cell]) -> tuple[int, float]:
        """How much a cell is trusted: first by how many cells agree with it, then by how near it is to our figure.

        An efficiency has too few digits to be trusted.
        """
        figure = audit.figures[cell.position]
        return sum(map(cell.agrees, column)) * (figure.unit != "%"), -abs(figure.difference) / cell.factor

    for column in columns.values():
        right = max((trust(cell, column), cell) for cell in column)[1]
        for cell in (cell for cell in column if not cell.agrees(right) and audit.figures[cell.position].passed):
            figure, other = audit.figures[cell.position], audit.figures[right.position]
            computed, rounding = cell.factor * right.per_m2, cell.factor * (cell.slack + right.slack)
            audit.figures[cell.position] = replace(
                figure, computed=computed, rounding=rounding, stand_in=0.0, climate_kind=None, in_fit=False
            )
            message = f"{figure.figure} contradicts the sheet's own {other.figure}, and is judged by that."
            audit.notices.append(note("figures-contradict", message))
