"""The report of a steady-state fit: its curve with a confidence band, and the same through the stagnation point."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...case.case import STAGNATION_TEST, stated_stagnation
from ...errors import refusal
from ...model.collector import Collector
from ...model.conversion import DEFAULT_EPS_ALPHA
from ...model.iam import B0Iam
from ...model.stagnation import STANDARD_AIR, STANDARD_IRRADIANCE, extrapolated_stagnation
from ...model.year import Floats
from ..fitting.estimate import Estimate
from ..fitting.iam_choice import TYPICAL_B0, TYPICAL_B0_ERROR, given_iam
from ..fitting.quasi_dynamic import UNGLAZED_LOSS
from ..fitting.steady_state import ADVICE, levels, net_irradiance, regressors
from ..least_squares.equation import solve
from ..least_squares.regression import Regression, regress
from ..output.content import Plot, Trace, parameter_listing
from ..output.report import Report
from ..preparation.selection import Selection
from ..setup import RigSetup
from . import data_range
from .parameters import fit_report
from .traceability import point_listing

_MOST_PRINTED = 60


class Stagnation(NamedTuple):
    standard: float
    """°C at 1000 W/m² and 30 °C."""
    delta_t: float
    irradiance: float


def stagnation_point(selection: Selection) -> Stagnation | None:
    """As it is given; or the hottest row if its efficiency alone is 0, which is then no point of the plain fit."""
    samples, setup = selection.samples, selection.setup
    stated = stated_stagnation({k: setup.get(k) for k in ("stagnation_temperature", *STAGNATION_TEST) if k in setup})
    delta_t = np.where(selection.kept, samples["temp_mean"] - samples["temp_air"], -np.inf)
    hottest, is_zero = int(delta_t.argmax()), selection.kept & (samples["power"] == 0)
    if not is_zero[hottest] or is_zero.sum() > 1:
        return None if stated is None else Stagnation(stated, stated - STANDARD_AIR, STANDARD_IRRADIANCE)
    row = samples.row[hottest]
    if stated is not None:
        where = f"{samples.files[samples.file[hottest]]}, row {row}"
        raise refusal(where, "this row is a stagnation point, and another is given; keep one")
    selection.leave_out("stagnation", "being the stagnation point", is_zero)
    samples.warnings.append(f"Row {row} has an efficiency of 0 and is taken as the stagnation point.")
    difference, irradiance = float(delta_t[hottest]), float(samples["beam"][hottest])
    return Stagnation(STANDARD_AIR + STANDARD_IRRADIANCE * difference / irradiance, difference, irradiance)


def steady_report(estimate: Estimate, setup: RigSetup, stagnation: Stagnation | None) -> Report:
    points, is_unglazed = estimate.points, "b1" in estimate.fit.values
    if "iam" in setup and not given_iam(setup):
        raise refusal(setup.place("iam"), "steady-state points say nothing of the IAM; give the measured one")
    iam = given[0] if (given := given_iam(setup)) else None
    if iam is None:
        estimate.in_case = lambda values: {"b0": TYPICAL_B0, **values}
        estimate.causes["assumed b0"] = {"b0": TYPICAL_B0 + TYPICAL_B0_ERROR}
    spans = data_range.spans(points, dynamic=False, unglazed=is_unglazed or estimate.fit.values["a1"] > UNGLAZED_LOSS)
    method = "unglazed steady state" if is_unglazed else "steady state"
    report = fit_report(
        f"{'Unglazed s' if is_unglazed else 'S'}teady-state efficiency curve", method, estimate, setup, spans
    )
    assert report.case_keys is not None
    report.case_keys |= iam or {}
    if iam is None:
        report.assumed = (
            f"These points say nothing of the IAM, so b0 = {TYPICAL_B0:g} is assumed; give the measured one."
        )
    report.figures["weighted"] = "uncertainty" in points
    (_add_unglazed if is_unglazed else _add_glazed)(report, estimate, setup, stagnation)
    report.findings.append(
        f"{'Weighted' if 'uncertainty' in points else 'Ordinary'} least squares over {len(points)} points."
    )
    if stagnation:
        report.figures["stagnation_temperature"] = stagnation.standard
        report.case_keys["stagnation_temperature"] = round(stagnation.standard, 1)
    _add_points(report, estimate)
    return report


def _add_points(report: Report, estimate: Estimate) -> None:
    points, fit = estimate.points, estimate.fit
    series = {"G, W/m²": points.irradiance, "ϑm − ϑa, K": points.delta_t}
    series |= {"Wind, m/s": points.mean(points["wind_speed"])} if "wind_speed" in points else {}
    series |= {"η": fit.equation.measured, "Residual": fit.residuals}
    columns = {label: values.tolist() for label, values in series.items()}
    report.points = listing = point_listing(points, columns)
    if len(points) <= _MOST_PRINTED:
        cut = "clock" in points  # the periods have the times
        rows = [[row[0], *row[1 + cut : -1], round(row[-1], 4)] for row in listing.rows]
        report.listings.append(replace(listing, headings=["From", *columns], rows=rows))
    x = "ϑm − ϑa, K"
    for title, y in (
        ("Spread of temperatures", "G, W/m²"),
        ("Spread of winds", "Wind, m/s"),
        ("Residuals", "Residual"),
    ):
        if y in columns:
            report.plots.append(data_range.scatter(title, x, columns[x], y, columns[y]))


def _add_unglazed(report: Report, estimate: Estimate, setup: RigSetup, stagnation: Stagnation | None) -> None:
    points, fit, eps_alpha = estimate.points, estimate.fit, setup.get("eps_alpha", DEFAULT_EPS_ALPHA)
    assert report.case_keys is not None
    report.case_keys["eps_alpha"] = report.figures["eps_alpha"] = eps_alpha
    report.figures["extrapolated_stagnation"] = None
    report.findings.append(f"η = η0,hem·(1 − bu·u) − (b1 + b2·u)·ΔT/G″, with G″ = G + {eps_alpha:g}·L.")
    if "net_longwave" not in points:
        report.warnings.append(
            "There is no column longwave or humidity, so the irradiance is taken as the net irradiance G″; "
            "if it is G under a clear sky, η0,hem is several percent too low."
        )
    if stagnation:
        report.notes.append("The stagnation temperature goes into the case, but not into an unglazed collector's fit.")
    x, wind = points.delta_t / net_irradiance(points, eps_alpha), points.mean(points["wind_speed"])
    ends, (eta0, b1, b2, bu) = np.array([min(0.0, x.min()), x.max()]), fit.values.values()
    traces = [Trace("Measured", x.tolist(), fit.equation.measured.tolist(), "points", 5)]
    for colour, u in enumerate(np.linspace(wind.min(), wind.max(), 3)):
        line = eta0 * (1 - bu * u) - (b1 + b2 * u) * ends
        traces.append(Trace(f"Fit at {u:.1f} m/s", ends.tolist(), line.tolist(), "line", colour))
    report.plots.append(Plot("Efficiency for the net irradiance", "(ϑm − ϑa)/G″, m² K/W", "η", traces))


def _add_glazed(report: Report, estimate: Estimate, setup: RigSetup, stagnation: Stagnation | None) -> None:
    points, fit = estimate.points, estimate.fit
    delta_t, efficiency = points.delta_t, fit.equation.measured
    eta0, a1, a2 = fit.values.values()
    report.findings.append(f"η = η0,hem − a1·ΔT/G{' − a2·ΔT²/G' * bool(a2)}.")
    report.figures["extrapolated_stagnation"] = extrapolated_stagnation(
        Collector(eta0, 1.0, B0Iam(0.0), {"a1": a1, "a2": a2})
    )
    if levels(delta_t) < 4:
        report.warnings.append(f"The points cover only {levels(delta_t)} temperature levels; ISO 9806 asks for four.")
    if any(step.term == "a2" and (step.value or 0) < -3 * (step.error or 0) for step in estimate.choice.steps):
        report.warnings.append("The curvature is reversed, which no collector's losses explain; check the data.")
    if "wind_speed" in points or "net_longwave" in points:
        report.notes.append("Wind and long-wave have no part in a glazed collector's curve; --unglazed fits them.")
    reach = stagnation.standard - STANDARD_AIR if stagnation else 0
    grid = np.linspace(min(0.0, float(delta_t.min())), max(float(delta_t.max()) * 1.1, reach), 41)
    terms = regressors(grid, STANDARD_IRRADIANCE)
    curve = np.sum([fit.values[name] * term for name, term in terms.items()], axis=0)
    band = fit.regression.predict(terms)[1]
    report.figures["band"] = {"delta_t": grid.tolist(), "efficiency": curve.tolist(), "half_width": band.tolist()}
    x = (grid / STANDARD_IRRADIANCE).tolist()
    traces = [Trace("Measured", (delta_t / points.irradiance).tolist(), efficiency.tolist(), "points", 5)]
    traces += _curve("Fit", x, curve, band, 0)
    if stagnation:
        traces += _curve("With stagnation", x, *_through(stagnation, report, estimate).predict(terms), 2)
        traces.append(Trace("Stagnation", [stagnation.delta_t / stagnation.irradiance], [0.0], "points", 2))
    report.plots.append(Plot("Efficiency at 1000 W/m², with 95 % bands", "(ϑm − ϑa)/G, m² K/W", "η", traces))


def _curve(name: str, x: list[float], curve: Floats, band: Floats, colour: int) -> list[Trace]:
    return [
        Trace(name, x, curve.tolist(), "line", colour),
        Trace(f"{name}, upper", x, (curve + band).tolist(), "dashed", colour),
        Trace(f"{name}, lower", x, (curve - band).tolist(), "dashed", colour),
    ]


def _through(stagnation: Stagnation, report: Report, estimate: Estimate) -> Regression:
    """The fit of all three terms with the stagnation point as one more point."""
    points, equation = estimate.points, estimate.fit.equation
    if stagnation.delta_t <= points.delta_t.max():
        message = f"the stagnation point ({stagnation.standard:g} °C) is not beyond the measured points; check it"
        raise refusal(equation.where, message)
    # The point has no uncertainty of its own, so it weighs as much as an average measurement.
    weights = None if equation.uncertainty is None else np.append(equation.uncertainty, equation.uncertainty.mean())
    terms = regressors(
        np.append(points.delta_t, stagnation.delta_t), np.append(points.irradiance, stagnation.irradiance)
    )
    extended = regress(terms, np.append(equation.measured, 0), equation.where, ADVICE, weights)
    plain = solve(equation, {}).values["a2"] if levels(points.delta_t) > 2 else 0.0
    is_reversed = bool(extended.values[2] < -1e-9 or extended.values[2] * plain < -1e-18)
    report.figures |= {"with_stagnation": extended.summary(), "reversed_curvature": is_reversed}
    report.listings.insert(1, parameter_listing("With the stagnation point", extended.summary()))
    if zero := report.figures["extrapolated_stagnation"]:
        report.findings.append(
            f"The curve reaches zero at {zero:.1f} °C; the measured stagnation temperature is "
            f"{stagnation.standard:.1f} °C."
        )
    if is_reversed:
        report.warnings.append(
            "With the stagnation point the curvature is reversed (a2 changes sign or is negative); do not use that fit."
        )
    return extended
