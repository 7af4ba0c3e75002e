"""The result of a fit in the terms of a case: its parameters, their covariance, and the systematic errors."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...case.uncertainty import Uncertainty
from ...errors import refusal
from ..least_squares.equation import CollectorFit, Equation, Values, solve
from ..preparation.irradiance import ESTIMATE_ERROR
from ..preparation.points import Points
from ..setup import SENSORS, RigSetup
from .term_choice import TermChoice

_STAY_IN_A_CASE = ("a2", "b0", "kd", "b2", "bu")
"""A case has these parameters even if they were left out of the fit."""
_USUAL_A2 = 0.015
"""A usual a2 in W/(m² K²). However little the data say about a2, few collectors have more than twice this."""
EQUATION = "collector equation"
EQUATION_ERROR = 0.01
"""The standard uncertainty that we assume for the collector equation itself.

It is this share of η0, and for a glazed collector also of a1, both in the direction that raises the yields. The
equation has no term for several small effects, such as a sky that is colder than in the test, and no fit can show
them. This size covers them on the tuning runs of scripts/lab_coverage.py.
"""
_LIGHT = ("beam", "diffuse")


@dataclass
class Estimate:
    points: Points
    fit: CollectorFit
    choice: TermChoice
    equation: Callable[[Points], Equation]
    """Builds the same equation for other points."""
    in_case: Callable[[Values], Values] = dict
    """The linear map from the fit's parameters to those of the case, which include the filled nodes of a table."""
    causes: dict[str, Values] = field(default_factory=dict)
    """For each systematic error, the case's parameters if it were one standard uncertainty."""

    @property
    def values(self) -> dict[str, float]:
        """The parameters of the case, rounded as they are written."""
        return {
            name: float(f"{value:.6g}")
            for name, value in self.in_case(self.fit.values).items()
            if value or name in _STAY_IN_A_CASE or name not in self.fit.held or name == "a1"
        }

    def refitted(self, equation: Equation | None = None, **held: float) -> Values:
        """The parameters of a new fit with the same terms, on another equation or with more parameters held."""
        return solve(equation or self.fit.equation, {**self.fit.held, **held}, self.fit.values).values

    def add_causes(self, setup: RigSetup, *, unglazed: bool = False) -> None:
        """Add the systematic errors from the sensors' uncertainties, the equation, and the terms that were left out.

        The data of an unglazed collector span too few kelvins to bound a2. So an a2 that was left out adds no error,
        and one that was fitted is doubted by half its value, since other small effects may have gone into it.
        """
        for cause, points in _biased(self.points, setup):
            values = self.refitted(self.equation(points))
            if not np.allclose(list(values.values()), list(self.fit.values.values()), rtol=1e-7, atol=0):
                self.causes[cause] = self.in_case(values)
        factors = {
            "eta0_b": 1 + EQUATION_ERROR,
            "eta0_hem": 1 + EQUATION_ERROR,
            "a1": 1 - EQUATION_ERROR * (not unglazed),
        }
        fitted = self.fit.regression.names
        if moved := {name: self.fit.values[name] * factor for name, factor in factors.items() if name in fitted}:
            self.causes[EQUATION] = moved
        if unglazed and "a2" in fitted:
            self.causes["a2 of an unglazed collector"] = self.in_case(self.refitted(a2=self.fit.values["a2"] / 2))
        for term, value, error, *_ in self.choice.steps:
            if term in _STAY_IN_A_CASE and value is not None and error is not None and not (unglazed and term == "a2"):
                # The term may be as large as its error or its estimate; 0 is a choice, not a measurement.
                size = min(max(error, value), _USUAL_A2 if term == "a2" else np.inf)
                self.causes[f"{term} held at 0"] = self.in_case(self.refitted(None, **{term: size}))

    def uncertainty(self) -> Uncertainty:
        regression, own = self.fit.regression, self.in_case(self.fit.values)
        names = [name for name in self.values if name != "a5"]  # it moves no yield

        def shift(values: Values) -> Any:
            return np.array([values.get(name, own[name]) - own[name] for name in names])

        errors = regression.standard_errors
        scale = np.where(errors > 0, errors, 1)
        variances, axes = np.linalg.eigh(regression.covariance / np.outer(scale, scale))
        columns = (scale[:, None] * axes * np.sqrt(np.maximum(variances, 0))).T
        root = np.array(
            [shift(self.in_case({**self.fit.values, **regression.named(regression.values + c)})) for c in columns]
        ).T
        causes = {cause: shift(values) for cause, values in self.causes.items()}
        moves = np.abs([*root.T, *causes.values()]).sum(axis=0) > 0
        values = {name: self.values[name] for name, moved in zip(names, moves, strict=True) if moved}
        return Uncertainty(values, root[moves], regression.t_95, {cause: s[moves] for cause, s in causes.items()})


def _biased(points: Points, setup: RigSetup) -> Iterator[tuple[str, Points]]:
    """For each sensor, yield the data as they would be if it read too high by its standard uncertainty."""
    samples = points.samples
    lacks = {"wind_speed": "wind_speed" not in points, "longwave": "net_longwave" not in points}
    stated = {name: size for name in SENSORS if not lacks.get(name) and (size := setup.get(f"sensors.{name}"))}
    if "is_estimated" in points and points["is_estimated"].any() and "longwave" not in stated:
        biased = samples["net_longwave"] + ESTIMATE_ERROR * samples["is_estimated"]
        yield f"estimated long-wave {ESTIMATE_ERROR:g} W/m²", points.with_values(net_longwave=biased)
    for name, size in stated.items():
        changes: Mapping[str, Any]
        if name in ("irradiance", "flow"):
            changes = {key: samples[key] * (1 + size / 100) for key in (("power",) if name == "flow" else _LIGHT)}
        elif name == "temperature_rise":
            changes = {"power": samples["power"] + size * _capacity_rate(points, setup)}
        else:
            key = {"temperature": "temp_mean", "longwave": "net_longwave"}.get(name, name)
            changes = {key: samples[key] + size}
        yield f"{name.replace('_', ' ')} {size:g} {SENSORS[name].unit}", points.with_values(**changes)


def _capacity_rate(points: Points, setup: RigSetup) -> float:
    """ṁ·cp per area in W/(m² K), which is the power over the fluid's rise in temperature."""
    if (
        "temp_in" not in points
        or "temp_out" not in points
        or not (rise := points["temp_out"] - points["temp_in"]).any()
    ):
        raise refusal(
            setup.place("sensors.temperature_rise"), "this uncertainty needs the columns temp_in, temp_out and a flow"
        )
    return float(points["power"] @ rise / (rise @ rise))
