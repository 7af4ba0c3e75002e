"""Quasi-dynamic parameters from a time series, by least squares:

q = η0,b·(Kb·Gb + Kd·Gd) − a1·ΔT − a2·ΔT² − a5·dϑm/dt + the wind and long-wave terms of the edition
"""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError, refusal
from ...model.collector import LONGWAVE_TERMS, REFERENCE_WIND, TERMS, WIND_TERMS, Collector
from ...model.year import Floats
from ..least_squares.equation import CollectorFit, Equation, Values, solve
from ..least_squares.regression import Collinear
from ..preparation.points import Points
from ..setup import RigSetup
from .estimate import Estimate
from .glazing import looks_unglazed
from .iam_choice import TYPICAL_B0, TYPICAL_B0_ERROR, IamChooser
from .iam_models import IamModel, Rows
from .term_choice import OUR_T_RATIO, TermChoice, choice_of, fixed_values

EDITION_TERMS = {
    "2006": ("a2", "c3", "c6", "c4"),
    "2013": ("a2", "c3", "c6", "c4"),
    "2017": ("a2", "a3", "a6", "a4", "a7", "a8"),
    "2025": ("a2", "a3", "a6", "a4", "a8"),
}
"""The terms that a fit may leave out. The one that is least needed comes last."""
A8_FROM = 100.0
"""a8 is tried only if ΔT reaches this many kelvins. In cooler data ΔT⁴ may take the place of ΔT² by chance."""
ADVICE = "Measure at several fluid temperatures, under clear and clouded skies, and from morning to evening"


@dataclass
class DynamicFit:
    estimate: Estimate
    iam: IamModel
    chooser: IamChooser
    edition: str
    is_unglazed: bool

    def collector(self, values: Values) -> Collector:
        """The collector that has these values for the fit's parameters."""
        losses = {name: value for name, value in values.items() if name in TERMS}
        iam = self.iam.as_iam(values)
        return Collector(values["eta0_b"], values["kd"], iam, losses, values["a5"], _reference_wind(self.edition))


def _reference_wind(edition: str) -> float:
    return 0.0 if edition == "2025" else REFERENCE_WIND


def _terms(points: Points, setup: RigSetup, edition: str) -> list[str]:
    lacking = {
        *(() if "wind_speed" in points else WIND_TERMS),
        *(() if "net_longwave" in points else LONGWAVE_TERMS),
    }
    if points.delta_t.max() < A8_FROM and "a8" not in (*setup.get("keep", ()), *fixed_values(setup)):
        lacking.add("a8")
    # A term that is held at 0 needs no data, so that one set-up serves files with and without wind.
    return [name for name in EDITION_TERMS[edition] if name not in lacking or fixed_values(setup).get(name) == 0]


def _equation(points: Points, iam: IamModel, terms: list[str], edition: str) -> Equation:
    known, zeros = points.conditions, np.zeros(len(points.rows))
    conditions = replace(
        known,
        wind=zeros if known.wind is None else known.wind,
        net_longwave=zeros if known.net_longwave is None else known.net_longwave,
        reference_wind=_reference_wind(edition),
    )
    losses = {name: points.mean(TERMS[name](conditions)) for name in ("a1", *terms)} | {"a5": -points.mean(points.rate)}
    losses = dict(sorted(losses.items(), key=lambda entry: entry[0][1]))
    beam, diffuse = conditions.beam, points.mean(conditions.diffuse)

    def evaluate(values: Values) -> tuple[Floats, dict[str, Floats]]:
        modifier, slopes = iam.modifier(values)
        eta0, light = values["eta0_b"], points.mean(modifier * beam) + values["kd"] * diffuse
        by_iam = {name: eta0 * points.mean(slope * beam) for name, slope in slopes.items()}
        power = eta0 * light + sum(values[name] * term for name, term in losses.items())
        return power, {"eta0_b": light, "kd": eta0 * diffuse, **by_iam, **losses}

    start = {"eta0_b": 0.6, **iam.start, "kd": 1.0, **dict.fromkeys(losses, 0.0)}
    return Equation(points.mean(points["power"]), start, evaluate, points.samples.where, ADVICE, points.seconds)


def fit_dynamic(points: Points, setup: RigSetup, *, trusts_the_sun: bool = True) -> DynamicFit:
    """Choose the IAM and the terms, and fit them. The systematic errors are added by `add_systematic_errors`."""
    edition = setup.get("edition", "2017")
    terms = _terms(points, setup, edition)
    choice = choice_of(setup, ("eta0_b", "kd", "a1", "a5", *terms), terms)
    chooser = IamChooser(points, setup, choice, lambda iam: _equation(points, iam, terms, edition), trusts_the_sun)
    try:
        iam = chooser.chosen()
        equation = _equation(points, iam, terms, edition)
        fullest = choice.fullest(equation)
    except Collinear as error:
        raise (
            _one_kind_of_sky(points) if {"eta0_b", "kd"} <= {*error.names} and _has_one_sky(points) else error
        ) from None
    _check_is_meaningful(fullest, points, choice)
    wind = float(points["wind_speed"].mean()) - REFERENCE_WIND * (edition == "2017") if "wind_speed" in points else 0
    loss = fullest.values["a1"] + wind * fullest.values.get("a3", fullest.values.get("c3", 0))
    is_unglazed = setup.get("unglazed", looks_unglazed(loss, points))
    if is_unglazed and edition == "2006":  # Kovacs, "A guide to the standard EN 12975", section 6.3.4
        choice.kept = {*choice.kept, "c4", "c6"}
    estimate = Estimate(
        points, choice.final(equation), choice, lambda other: _equation(other, iam.on(other), terms, edition)
    )
    if isinstance(rows := iam, Rows):
        estimate.in_case = lambda values: _with_all_nodes(rows, values)
    return DynamicFit(estimate, iam, chooser, edition, is_unglazed)


def _has_one_sky(points: Points) -> bool:
    low, high = np.percentile(points.diffuse_share, [2, 98])
    return bool(high - low < 0.1)


def _one_kind_of_sky(points: Points) -> InputError:
    return refusal(
        points.samples.where,
        f"the diffuse fraction only varies from {points.diffuse_share.min():.2f} to {points.diffuse_share.max():.2f}, "
        "so these data cannot tell η0,b from Kd. Add a partly cloudy day, hold Kd with --fix kd=VALUE, or fit a "
        "steady-state curve with --method steady",
    )


def _check_is_meaningful(fit: CollectorFit, points: Points, choice: TermChoice) -> None:
    """Refuse a fit that does not determine η0,b, and name the cause."""

    def follows_the_sun(trial: CollectorFit) -> bool:
        return trial.values["eta0_b"] > OUR_T_RATIO * trial.errors["eta0_b"]

    kd_is_unknown = fit.errors["kd"] > 0.5 or not -0.5 < fit.values["kd"] < 3
    if "kd" not in choice.held and _has_one_sky(points) and (kd_is_unknown or not follows_the_sun(fit)):
        with_usual_kd = solve(fit.equation, {**choice.held, "kd": 1.0})
        if follows_the_sun(with_usual_kd) or (points["power"] > 0).mean() > 0.5:
            raise _one_kind_of_sky(points)
    if not follows_the_sun(fit):
        raise refusal(
            points.samples.where,
            "the power does not follow the beam irradiance, so there is no meaningful fit. Check whether inlet and "
            f"outlet are swapped. {ADVICE}",
        )


def add_systematic_errors(dynamic: DynamicFit, setup: RigSetup) -> None:
    """Add the errors that the residuals cannot show: those of the sensors, the equation and what was assumed."""
    estimate, iam = dynamic.estimate, dynamic.iam
    estimate.add_causes(setup, unglazed=dynamic.is_unglazed)
    if dynamic.chooser.is_assumed:
        estimate.causes["assumed b0"] = estimate.refitted(b0=TYPICAL_B0 + TYPICAL_B0_ERROR)
    if isinstance(iam, Rows):
        for row in iam.rows:
            if max(row.fitted, default=0) < row.nodes[-2]:
                doubted = iam.with_row(replace(row, doubt=1.0))
                values = estimate.refitted(dynamic.chooser.equation(doubted))
                estimate.causes[f"filled {row.name.replace('k', 'IAM')} angles"] = _with_all_nodes(doubted, values)


def _with_all_nodes(rows: Rows, values: Values) -> Values:
    return {name: value for name, value in values.items() if name not in rows.start} | rows.at_nodes(values)
