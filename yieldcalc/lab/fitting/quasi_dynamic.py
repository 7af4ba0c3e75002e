"""Quasi-dynamic parameters from a time series, by least squares:

q = η0,b·(Kb·Gb + Kd·Gd) − a1·ΔT − a2·ΔT² − a5·dϑm/dt + the wind and long-wave terms of the edition
"""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import refusal
from ...model.collector import LONGWAVE_TERMS, REFERENCE_WIND, TERMS, WIND_TERMS
from ...model.year import Floats
from ..least_squares.equation import Equation, Values
from ..preparation.points import Points
from ..setup import RigSetup
from .estimate import Estimate
from .iam_choice import TYPICAL_B0, TYPICAL_B0_ERROR, IamChooser
from .iam_models import Optics, Rows
from .term_choice import OUR_T_RATIO, choice_of, fixed_values

EDITION_TERMS = {
    "2006": ("a2", "c3", "c6", "c4"),
    "2013": ("a2", "c3", "c6", "c4"),
    "2017": ("a2", "a3", "a6", "a4", "a7", "a8"),
    "2025": ("a2", "a3", "a6", "a4", "a8"),
}
"""The terms that a fit may leave out, the least needed last."""
A8_FROM = 100.0
"""K. In cooler data ΔT⁴ is hardly to be told from ΔT², and may take its place by chance."""
UNGLAZED_LOSS = 8.0
"""W/(m² K). No covered collector loses as much."""
ADVICE = "Measure at several fluid temperatures, under clear and clouded skies, and from morning to evening"


@dataclass
class Dynamic:
    estimate: Estimate
    optics: Optics
    chooser: IamChooser
    edition: str
    is_unglazed: bool


def _terms(points: Points, setup: RigSetup, edition: str) -> list[str]:
    lacking = {
        *(() if "wind_speed" in points else WIND_TERMS),
        *(() if "net_longwave" in points else LONGWAVE_TERMS),
    }
    if points.delta_t.max() < A8_FROM and "a8" not in (*setup.get("keep", ()), *fixed_values(setup)):
        lacking.add("a8")
    # A term that is held at 0 needs no data, so that one set-up serves files with and without wind.
    return [name for name in EDITION_TERMS[edition] if name not in lacking or fixed_values(setup).get(name) == 0]


def _equation(points: Points, optics: Optics, terms: list[str], edition: str) -> Equation:
    known, zeros = points.conditions, np.zeros(len(points.rows))
    conditions = replace(
        known,
        wind=zeros if known.wind is None else known.wind,
        net_longwave=zeros if known.net_longwave is None else known.net_longwave,
        reference_wind=0.0 if edition == "2025" else REFERENCE_WIND,
    )
    losses = {name: points.mean(TERMS[name](conditions)) for name in ("a1", *terms)} | {"a5": -points.mean(points.rate)}
    losses = dict(sorted(losses.items(), key=lambda entry: entry[0][1]))
    beam, diffuse = conditions.beam, points.mean(conditions.diffuse)

    def evaluate(values: Values) -> tuple[Floats, dict[str, Floats]]:
        modifier, slopes = optics.modifier(values)
        eta0, light = values["eta0_b"], points.mean(modifier * beam) + values["kd"] * diffuse
        by_iam = {name: eta0 * points.mean(slope * beam) for name, slope in slopes.items()}
        power = eta0 * light + sum(values[name] * term for name, term in losses.items())
        return power, {"eta0_b": light, "kd": eta0 * diffuse, **by_iam, **losses}

    start = {"eta0_b": 0.6, **optics.start, "kd": 1.0, **dict.fromkeys(losses, 0.0)}
    return Equation(points.mean(points["power"]), start, evaluate, points.samples.where, ADVICE, points.seconds)


def fit_dynamic(points: Points, setup: RigSetup) -> Dynamic:
    edition = setup.get("edition", "2017")
    terms = _terms(points, setup, edition)
    choice = choice_of(setup, ("eta0_b", "kd", "a1", "a5", *terms), terms)
    chooser = IamChooser(points, setup, choice, lambda optics: _equation(points, optics, terms, edition))
    optics = chooser.chosen()
    equation = _equation(points, optics, terms, edition)
    fullest = choice.fullest(equation)
    if not fullest.values["eta0_b"] > OUR_T_RATIO * fullest.errors["eta0_b"]:
        message = "the power does not follow the beam irradiance, so there is no meaningful fit"
        raise refusal(points.samples.where, f"{message}; are inlet and outlet swapped? {ADVICE}")
    wind = float(points["wind_speed"].mean()) - REFERENCE_WIND * (edition == "2017") if "wind_speed" in points else 0
    loss = fullest.values["a1"] + wind * fullest.values.get("a3", fullest.values.get("c3", 0))
    is_unglazed = setup.get("unglazed", loss > UNGLAZED_LOSS)
    if is_unglazed and edition == "2006":  # Kovacs, "A guide to the standard EN 12975", section 6.3.4
        choice.kept = {*choice.kept, "c4", "c6"}
    estimate = Estimate(points, choice.final(equation), choice, lambda other: _equation(other, optics, terms, edition))
    if isinstance(rows := optics, Rows):
        estimate.in_case = lambda values: _with_all_nodes(rows, values)
    estimate.add_causes(setup, unglazed=is_unglazed)
    if chooser.is_assumed:
        estimate.causes["assumed b0"] = estimate.refitted(b0=TYPICAL_B0 + TYPICAL_B0_ERROR)
    if isinstance(optics, Rows):
        for index, row in enumerate(optics.rows):
            if max(row.fitted, default=0) < row.nodes[-2]:
                doubted = optics.doubted(index)
                values = estimate.refitted(_equation(points, doubted, terms, edition))
                estimate.causes[f"filled {row.name.replace('k', 'IAM')} angles"] = _with_all_nodes(doubted, values)
    return Dynamic(estimate, optics, chooser, edition, is_unglazed)


def _with_all_nodes(rows: Rows, values: Values) -> Values:
    return {name: value for name, value in values.items() if name not in rows.start} | rows.at_nodes(values)
