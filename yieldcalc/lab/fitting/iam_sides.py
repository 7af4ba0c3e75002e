"""Compare the IAM on the two sides of the collector's normal, which for most rigs are the morning and the afternoon."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...model.year import Floats
from ...notices import Notice, warning
from ..least_squares.equation import Equation, Values, solve
from ..preparation.angles import degrees_of, has_horizontal_tubes
from ..preparation.points import Points
from ..setup import RigSetup
from .iam_comparison import LEAST_MISFIT, IamFit, is_beyond_chance, relative_size
from .iam_models import IamModel, IamRow, Rows, lit_rows, measured_nodes

_SIDES = {
    "theta_ew": ("east side", "west side"),
    "theta_ns": ("side of the low sun", "side of the high sun"),
    "unsigned": ("morning", "afternoon"),
}
"""The names of the negative and of the positive side. East and west are as for a collector that faces south."""
_LARGEST_ERROR = 0.1
"""A node is not split if the standard error of one of its sides would be larger."""
_DEGREES_PER_SECOND = 360 / 86400
_USUAL_DELAY = 120.0
"""The seconds by which clocks and slow sensors may shift the data against the sun, apart from half a time step."""


class Asymmetry(NamedTuple):
    apart: IamFit
    """The fit in which each side has its own values."""
    size: float
    """How far it is from the symmetric fit, as a share of the absorbed beam (RMS)."""
    finding: str
    is_signed: bool
    """Whether the data say which side is which, so that the result can go into a case."""


def signed_angle(points: Points) -> tuple[Floats, bool]:
    """The east-west angle of each row in degrees, and whether the data themselves give its sign.

    Otherwise it is negative while it falls and positive while it rises. It is the whole angle if no other is known.
    """
    samples = points.samples
    angles = samples["theta_ew"] if "theta_ew" in samples else degrees_of(samples["cos_incidence"])
    change = np.gradient(angles)[points.rows]
    angles, is_lit = angles[points.rows], lit_rows(points)
    turns_back = min((change[is_lit] < 0).sum(), (change[is_lit] > 0).sum()) > 0.05 * is_lit.sum()
    if "theta_ew" in samples and (angles.min() < 0 or not turns_back):
        return angles, True
    return np.where(change < 0, -angles, angles), False


def unmeasured_sides(points: Points, setup: RigSetup) -> list[Notice]:
    """Warn if large angles were measured on one side of the normal only, unless the IAM is said to be symmetric."""
    if setup.get("symmetric"):
        return []
    angles, is_signed = signed_angle(points)
    directions = {"theta_ew" if is_signed else "unsigned": angles}
    if "theta_ns" in points and has_horizontal_tubes(setup) and setup.get("tracking", "fixed") == "fixed":
        directions["theta_ns"] = points["theta_ns"]
    notices, is_lit = [], lit_rows(points)
    for column, values in directions.items():
        reach = np.maximum(np.percentile(values[is_lit], [1, 99]) * [-1, 1], 0) if is_lit.any() else np.zeros(2)
        if reach.min() < min(40, reach.max() - 20):
            short, long = (_SIDES[column][index] for index in reach.argsort())
            measured = f"only up to {reach.min():.0f}°" if reach.min() >= 1 else "not at all"
            message = (
                f"One side of the normal was not measured: the {long} was measured up to {reach.max():.0f}°, but the "
                f"{short} {measured}. The IAM is assumed to be the same on both sides. If it is not, the yields are "
                "wrong by more than their interval shows."
            )
            hint = "Measure the other side too. If you know that the collector is symmetric, give --symmetric."
            notices.append(warning("iam-side-not-measured", message, hint))
    return notices


def compare_sides(
    symmetric: IamFit, points: Points, equation: Callable[[IamModel], Equation], held: Values
) -> tuple[bool | None, Asymmetry | None]:
    """Return whether the sides differ, and how. The first is None if no angle was measured on both sides.

    The east-west row is compared, and also the transversal row of horizontal tubes.
    """
    assert isinstance(symmetric.model, Rows)
    (angles, is_signed), best, findings, compared = signed_angle(points), symmetric, [], False
    for row in symmetric.model.rows:
        is_east_west = row.column != "theta_ns"
        if not (is_east_west or (row.name == "transversal" and is_signed)):
            continue
        if (
            trial := _split(best, replace(row, angles=angles) if is_east_west else row, points, equation, held)
        ) is None:
            continue
        compared, (apart, new_row) = True, trial
        size = _size(best, apart, new_row, points, is_east_west=is_east_west)
        if size >= LEAST_MISFIT and is_beyond_chance(best, apart, len(new_row.split)):
            best = apart
            findings.append(_finding(new_row, apart.fit.values, row.column if is_signed else "unsigned"))
    if not findings:
        return (False if compared else None), None
    absorbed = best.absorbed_beam(points)
    size = relative_size(absorbed - symmetric.absorbed_beam(points), absorbed)
    finding = f"The IAM differs between the two sides of the normal: {'; '.join(findings)}"
    return True, Asymmetry(best, size, finding, is_signed and symmetric.model.rows[0].column != "theta")


def _split(
    base: IamFit, row: IamRow, points: Points, equation: Callable[[IamModel], Equation], held: Values
) -> tuple[IamFit, IamRow] | None:
    """Fit again with two values at each node of the row that was measured well on both sides."""
    assert isinstance(base.model, Rows)
    angles = row.angles[lit_rows(points)]
    negative, positive = (measured_nodes(row.nodes, side, points) for side in (angles[angles < 0], angles[angles > 0]))
    nodes = tuple(node for node in row.fitted if node in negative and node in positive)
    while nodes:
        row = replace(row, split=nodes)
        model = base.model.with_row(row)
        try:
            fit = solve(equation(model), held, base.fit.values)
        except InputError:
            return None
        nodes = tuple(
            n for n in nodes if max(fit.errors[row.parameter(n)], fit.errors[row.parameter(-n)]) <= _LARGEST_ERROR
        )
        if nodes == row.split:
            return IamFit(model, fit), row
    return None


def _size(symmetric: IamFit, apart: IamFit, row: IamRow, points: Points, *, is_east_west: bool) -> float:
    """How much the sides differ, after taking off what a small delay between the data and the sun would explain."""
    absorbed = apart.absorbed_beam(points)
    difference = absorbed - symmetric.absorbed_beam(points)
    if is_east_west:
        assert isinstance(apart.model, Rows)
        later = IamFit(apart.model.with_row(replace(row, angles=row.angles + 1)), apart.fit)
        per_degree = later.absorbed_beam(points) - absorbed
        most = _DEGREES_PER_SECOND * (_USUAL_DELAY + float(np.median(points.durations)) / 2)
        degrees = np.clip(difference @ per_degree / max(float(per_degree @ per_degree), 1e-9), -most, most)
        difference = difference - degrees * per_degree
    return relative_size(difference, absorbed)


def _finding(row: IamRow, values: Values, column: str) -> str:
    node = min(row.split, key=lambda node: abs(node - 50))
    negative, positive = (values[row.parameter(side * node)] for side in (-1, 1))
    first, second = _SIDES.get(column, _SIDES["unsigned"])
    return f"at {node:g}° it is {negative:.2f} for the {first} and {positive:.2f} for the {second}"
