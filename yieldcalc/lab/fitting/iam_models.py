"""The beam's IAM in a fit: a formula, rows of values at nodes, or one that is given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...model.iam import Iam, Interpolator, beam_modifier
from ...model.year import Floats
from ..least_squares.equation import Values
from ..preparation.angles import degrees_of
from ..preparation.points import Points

TYPICAL_KAPPA = 3.5
"""Its Kb(50°) is 0.93 and its Kb(70°) 0.71, near those of glass covers and of tubes along their length."""
FILL_ERROR = {"k": 0.02, "longitudinal": 0.02, "transversal": 0.05}
"""The standard uncertainty that we assume of a filled value, for each 10° beyond the last measured node."""
_LEAST_BEAM = 50.0
"""W/m². Less says little about the beam's IAM."""

Modifier = tuple[Floats, dict[str, Floats]]
"""Kb for each row of data, and its derivatives by the parameters."""

TYPICAL_CURVES = {
    **dict.fromkeys(("k", "longitudinal"), f"the curve 1 − tan(θ/2)^{TYPICAL_KAPPA:g}"),
    "transversal": "a line that is level up to 70° and falls to 0 at 90°",
}


def typical(row: str, angles: Floats) -> Floats:
    """`TYPICAL_CURVES`. The published tubes and CPC of templates/examples both end as the transversal one does."""
    if row == "transversal":
        return np.clip((90 - angles) / 20, 0, 1)
    return np.asarray(1 - np.tan(np.radians(angles) / 2) ** TYPICAL_KAPPA)


def given_modifier(iam: Iam, points: Points) -> Floats:
    """Kb for each row. With only the whole angle, a biaxial IAM is read along its EW row."""
    cos_incidence = points["cos_incidence"]
    ew = points["theta_ew"] if "theta_ew" in points else degrees_of(cos_incidence)
    ns = points["theta_ns"] if "theta_ns" in points else np.zeros_like(ew)
    return beam_modifier(iam, cos_incidence, ew, ns) * (cos_incidence > 0)


def lit_rows(points: Points) -> Any:
    return (points["beam"] > _LEAST_BEAM) & (points["cos_incidence"] > 0)


@dataclass(frozen=True)
class Formula:
    """`b0` or `kappa`."""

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


@dataclass(frozen=True)
class Given:
    keys: dict[str, Any]
    """As a case has them."""
    iam: Iam
    values: Floats

    @property
    def start(self) -> Values:
        return {}

    def modifier(self, values: Values) -> Modifier:
        return self.values, {}


@dataclass(frozen=True)
class IamRow:
    """Values at nodes from 0° to 90°, linear between them and the same on both sides of the normal.

    A node that is not fitted is the typical curve times a ratio. The ratio is 1 up to the `anchor`, runs linearly
    between the fitted nodes, and stays constant beyond the last.
    """

    name: str
    nodes: tuple[float, ...]
    angles: Floats
    anchor: float
    """The first node near which there are data. K must be taken as known there, or η0,b could not be found."""
    fitted: tuple[float, ...]
    doubt: float = 0.0
    """By how many `FILL_ERROR`s the nodes beyond the last fitted one are raised."""

    def key(self, node: float) -> str:
        return f"{self.name}_{node:g}"

    @property
    def start(self) -> Values:
        return dict(zip(map(self.key, self.fitted), typical(self.name, np.array(self.fitted)).tolist(), strict=True))

    @cached_property
    def _to_nodes(self) -> Floats:
        """The nodes' values are [1, fitted values] times this."""
        nodes, known = np.array(self.nodes), np.array([self.anchor, *self.fitted])
        shares = np.array([np.interp(nodes, known, unit) for unit in np.eye(len(known))])
        shares[1:] /= typical(self.name, known[1:])[:, None]
        raised = 1 + self.doubt * FILL_ERROR[self.name] * np.maximum(nodes - known[-1], 0) / 10
        return np.asarray(shares * typical(self.name, nodes) * raised)

    @cached_property
    def _to_data(self) -> Floats:
        return self._to_nodes @ Interpolator(self.nodes, self.angles).weights

    def _vector(self, values: Values) -> Floats:
        return np.array([1.0, *(values[self.key(node)] for node in self.fitted)])

    def at_nodes(self, values: Values) -> Floats:
        return self._vector(values) @ self._to_nodes

    def modifier(self, values: Values) -> Modifier:
        return self._vector(values) @ self._to_data, dict(zip(self.start, self._to_data[1:], strict=True))


def row_of(name: str, nodes: Sequence[float], angles: Floats, points: Points) -> IamRow:
    """With those nodes fitted that the beam came near in three points or more."""
    every, angles = (0.0, *nodes, 90.0), np.abs(angles)
    weights = Interpolator(every, angles[lit_rows(points)]).weights
    least = 3 * len(points.rows) / len(points)
    # A node is read off the line from its neighbour if the data go a third of the way. The normal needs more.
    near = [node for node, row in zip(every, weights, strict=True) if (row > (1 / 3 if node else 2 / 3)).sum() >= least]
    anchor, *fitted = [node for node in near if node < 90] or [0.0]
    return IamRow(name, every, angles, anchor, tuple(fitted))


@dataclass(frozen=True)
class Rows:
    """One row of the whole angle, or the product of a transversal and a longitudinal one."""

    rows: tuple[IamRow, ...]

    @property
    def start(self) -> Values:
        return {name: value for row in self.rows for name, value in row.start.items()}

    def modifier(self, values: Values) -> Modifier:
        (first, by_first), *others = (row.modifier(values) for row in self.rows)
        second, by_second = others[0] if others else (np.ones_like(first), {})
        derivatives = {name: slope * second for name, slope in by_first.items()}
        return first * second, derivatives | {name: slope * first for name, slope in by_second.items()}

    def at_nodes(self, values: Values) -> dict[str, float]:
        """All values between 0° and 90°, fitted or filled."""
        return {
            row.key(node): float(value)
            for row in self.rows
            for node, value in zip(row.nodes[1:-1], row.at_nodes(values)[1:-1], strict=True)
        }

    def without(self, name: str) -> "Rows":
        return Rows(tuple(replace(r, fitted=tuple(n for n in r.fitted if r.key(n) != name)) for r in self.rows))

    def doubted(self, index: int) -> "Rows":
        return Rows(tuple(replace(row, doubt=float(i == index)) for i, row in enumerate(self.rows)))


Optics = Formula | Given | Rows
