"""The forms that the beam's IAM can have in a fit: a formula, rows of values at nodes, or a given IAM.

Each form has its parameters with first guesses (`start`), gives Kb and its derivatives for each row of data
(`modifier`), can be applied to other points (`on`), and can be turned into the IAM of a collector (`as_iam`).
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...model.iam import B0Iam, BiaxialIam, Iam, Interpolator, KappaIam, TableIam, beam_modifier, full_angles
from ...model.year import Floats
from ..least_squares.equation import Values
from ..preparation.angles import degrees_of
from ..preparation.points import Points
from ..reading.measurements import Mask

TYPICAL_KAPPA = 3.5
"""This κ gives Kb(50°) = 0.93 and Kb(70°) = 0.71, as is usual for glass covers and for tubes along their length."""
FILL_ERROR = {"k": 0.02, "longitudinal": 0.02, "transversal": 0.05}
"""The standard uncertainty that we assume for a filled-in value, for each 10° beyond the last measured node."""
_LEAST_BEAM = 50.0
"""A beam below this many W/m² says little about the IAM."""

Modifier = tuple[Floats, dict[str, Floats]]
"""Kb for each row of data, and its derivatives by the parameters."""

TYPICAL_CURVES = {
    **dict.fromkeys(("k", "longitudinal"), f"the curve 1 − tan(θ/2)^{TYPICAL_KAPPA:g}"),
    "transversal": "a line that is level up to 70° and falls to 0 at 90°",
}


def typical(row: str, angles: Floats) -> Floats:
    """Evaluate `TYPICAL_CURVES`. Published tubes and CPC in templates/examples end like the transversal one."""
    if row == "transversal":
        return np.clip((90 - angles) / 20, 0, 1)
    return np.asarray(1 - np.tan(np.radians(angles) / 2) ** TYPICAL_KAPPA)


def given_modifier(iam: Iam, points: Points) -> Floats:
    """Kb for each row. With only the whole angle, a biaxial IAM is read along its EW row."""
    cos_incidence = points["cos_incidence"]
    ew = points["theta_ew"] if "theta_ew" in points else degrees_of(cos_incidence)
    ns = points["theta_ns"] if "theta_ns" in points else np.zeros_like(ew)
    return beam_modifier(iam, cos_incidence, ew, ns) * (cos_incidence > 0)


def lit_rows(points: Points) -> Mask:
    """The rows with enough beam to say something about its IAM."""
    return (points["beam"] > _LEAST_BEAM) & (points["cos_incidence"] > 0)


@dataclass(frozen=True)
class Formula:
    """An IAM with one parameter, whose `name` is `b0` or `kappa`."""

    name: str
    cos_incidence: Floats

    @property
    def start(self) -> Values:
        return {self.name: 0.1 if self.name == "b0" else TYPICAL_KAPPA}

    def modifier(self, values: Values) -> Modifier:
        if self.name == "b0":
            slope = 1 - 1 / np.maximum(self.cos_incidence, 1e-9)
            modifier = np.maximum(1 + values["b0"] * slope, 0) * (self.cos_incidence > 0)
            return modifier, {"b0": slope * (modifier > 0)}
        tangent = np.tan(np.arccos(np.clip(self.cos_incidence, 0, 1)) / 2)
        loss = tangent ** values["kappa"]
        return 1 - loss, {"kappa": -loss * np.log(np.maximum(tangent, 1e-9))}

    def on(self, points: Points) -> "Formula":
        return Formula(self.name, points["cos_incidence"])

    def as_iam(self, values: Values) -> Iam:
        return (B0Iam if self.name == "b0" else KappaIam)(values[self.name])


@dataclass(frozen=True)
class Given:
    """An IAM that the user has given. It has no parameters to fit."""

    keys: dict[str, Any]
    """The IAM as the keys of a case."""
    iam: Iam
    values: Floats

    @property
    def start(self) -> Values:
        return {}

    def modifier(self, values: Values) -> Modifier:
        return self.values, {}

    def on(self, points: Points) -> "Given":
        return replace(self, values=given_modifier(self.iam, points))

    def as_iam(self, values: Values) -> Iam:
        return self.iam


@dataclass(frozen=True)
class IamRow:
    """An IAM with values at nodes from 0° to 90°, which is linear between them.

    A node that is not fitted is "filled": its value is the typical curve times a ratio. The ratio is 1 up to the
    `anchor`, runs linearly between the fitted nodes, and stays constant beyond the last one.
    """

    name: str
    """`k`, `transversal` or `longitudinal`."""
    column: str
    """The angle that it depends on: `theta`, `theta_ew` or `theta_ns`."""
    nodes: tuple[float, ...]
    angles: Floats
    """That angle in degrees, for each row of data."""
    anchor: float
    """The first node near which there are data. K must be taken as known there, or η0,b could not be found."""
    fitted: tuple[float, ...]
    split: tuple[float, ...] = ()
    """The fitted nodes that have one value for each side of the normal. The others are the same on both sides."""
    doubt: float = 0.0
    """The nodes beyond the last fitted one are raised by this many times `FILL_ERROR`."""

    @property
    def all_nodes(self) -> tuple[float, ...]:
        """The angles at which the row has values: from −90° if its sides differ, and otherwise from 0°."""
        return full_angles(self.nodes) if self.split else self.nodes

    def parameter(self, node: float) -> str:
        """The name of the fit's parameter at a signed node, such as `transversal_30` or `transversal_-30`."""
        return f"{self.name}_{node:+g}" if abs(node) in self.split else f"{self.name}_{abs(node):g}"

    def case_name(self, node: float) -> str:
        """The name of the value at one of `all_nodes`, among the errors of a case."""
        return f"{self.name}_{node:+g}" if self.split else f"{self.name}_{node:g}"

    @cached_property
    def start(self) -> Values:
        guesses = zip(self.fitted, typical(self.name, np.array(self.fitted)).tolist(), strict=True)
        return {self.parameter(side * node): guess for node, guess in guesses for side in (-1, 1)}

    @cached_property
    def _to_nodes(self) -> Floats:
        """The values at `all_nodes` are [1, parameters] times this matrix."""
        nodes, known = np.array(self.all_nodes), np.array([self.anchor, *self.fitted])
        size = np.abs(nodes)
        first, *shares = (np.interp(size, known, unit) for unit in np.eye(len(known)))
        of_parameters = {}
        for node, share in zip(self.fitted, shares, strict=True):
            for side in (-1, 1):
                reaches = side * nodes > 0 if node in self.split else True
                of_parameters[self.parameter(side * node)] = share * reaches / typical(self.name, np.array(node))
        raised = 1 + self.doubt * FILL_ERROR[self.name] * np.maximum(size - known[-1], 0) / 10
        return np.asarray(np.array([first, *of_parameters.values()]) * typical(self.name, size) * raised)

    @cached_property
    def _to_data(self) -> Floats:
        return self._to_nodes @ Interpolator(self.all_nodes, self.angles).weights

    def _vector(self, values: Values) -> Floats:
        return np.array([1.0, *(values[name] for name in self.start)])

    def at_nodes(self, values: Values) -> Floats:
        return self._vector(values) @ self._to_nodes

    def on_both_sides(self, values: Values) -> list[float]:
        """The values at the nodes from −90° to 90°."""
        own = self.at_nodes(values).tolist()
        return list(own if self.split else own[:0:-1] + own)

    def modifier(self, values: Values) -> Modifier:
        return self._vector(values) @ self._to_data, dict(zip(self.start, self._to_data[1:], strict=True))


def _angles(points: Points, column: str) -> Floats:
    return degrees_of(points["cos_incidence"]) if column == "theta" else points[column]


def measured_nodes(nodes: tuple[float, ...], angles: Floats, points: Points) -> list[float]:
    """The nodes that the beam came near in three points or more. `angles` are those of the rows to count."""
    weights, least = Interpolator(nodes, angles).weights, 3 * len(points.rows) / len(points)
    # The data must go a third of the way from a node's neighbour to the node, and two thirds for the normal.
    is_near = ((row > (1 / 3 if node else 2 / 3)).sum() >= least for node, row in zip(nodes, weights, strict=True))
    return [node for node, near in zip(nodes, is_near, strict=True) if near and node < 90]


def row_of(name: str, column: str, nodes: Sequence[float], points: Points) -> IamRow:
    """A symmetric row in which every node that the beam came near is fitted."""
    every, angles = (0.0, *nodes, 90.0), _angles(points, column)
    anchor, *fitted = measured_nodes(every, angles[lit_rows(points)], points) or [0.0]
    return IamRow(name, column, every, angles, anchor, tuple(fitted))


@dataclass(frozen=True)
class Rows:
    """An IAM that is one row of the whole angle, or the product of a transversal and a longitudinal row."""

    rows: tuple[IamRow, ...]

    @property
    def start(self) -> Values:
        return {name: value for row in self.rows for name, value in row.start.items()}

    @property
    def is_asymmetric(self) -> bool:
        return any(row.split for row in self.rows)

    def modifier(self, values: Values) -> Modifier:
        (first, by_first), *others = (row.modifier(values) for row in self.rows)
        second, by_second = others[0] if others else (np.ones_like(first), {})
        derivatives = {name: slope * second for name, slope in by_first.items()}
        return first * second, derivatives | {name: slope * first for name, slope in by_second.items()}

    def on(self, points: Points) -> "Rows":
        return Rows(tuple(replace(row, angles=_angles(points, row.column)) for row in self.rows))

    def as_iam(self, values: Values) -> Iam:
        angles = full_angles(self.rows[0].nodes)
        found = {row.column: tuple(np.maximum(row.on_both_sides(values), 0).tolist()) for row in self.rows}
        if "theta" in found:
            return TableIam(angles, found["theta"])
        return BiaxialIam(angles, found["theta_ew"], found["theta_ns"])

    def at_nodes(self, values: Values) -> dict[str, float]:
        """All fitted and filled values, by their names in a case. Those at 0° and 90° are fixed, and are left out."""
        return {
            row.case_name(node): float(value)
            for row in self.rows
            for node, value in zip(row.all_nodes, row.at_nodes(values), strict=True)
            if 0 < abs(node) < 90
        }

    def with_row(self, new: IamRow) -> "Rows":
        return Rows(tuple(new if row.name == new.name else row for row in self.rows))


IamModel = Formula | Given | Rows
