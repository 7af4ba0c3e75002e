"""The report of a steady-state fit: its curve with a confidence band, and the curve through the stagnation point."""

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
from ...notices import note, warning
from ..fitting.estimate import Estimate
from ..fitting.glazing import looks_unglazed
from ..fitting.iam_choice import GIVE_THE_IAM, TYPICAL_B0, TYPICAL_B0_ERROR, given_iam
from ..fitting.steady_state import ADVICE, levels, net_irradiance, regressors
from ..least_squares.equation import solve
from ..least_squares.regression import Regression, regress
from ..output.content import Plot, Trace, parameter_table
from ..output.report import Report
from ..preparation.selection import Selection
from ..setup import RigSetup
from . import data_range
from .iam import add_given_iam
from .parameters import fit_report
from .traceability import point_table

_MOST_PRINTED = 60


class Stagnation(NamedTuple):
    standard: float
    """The standard stagnation temperature in °C, at 1000 W/m² and 30 °C."""
    delta_t: float
    irradiance: float


def stagnation_point(selection: Selection) -> Stagnation | None:
    """The stagnation point that the user gives, or else the hottest row if it is the only one with an efficiency of 0.

    That row is then left out of the ordinary fit.
    """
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
    selection.leave_out("stagnation", "the row is the stagnation point", is_zero)
    message = f"Row {row} has an efficiency of 0, so it is taken as the stagnation point."
    samples.notices.append(warning("row-taken-as-stagnation", message, "Delete the row if it is no stagnation point."))
    difference, irradiance = float(delta_t[hottest]), float(samples["beam"][hottest])
    return Stagnation(STANDARD_AIR + STANDARD_IRRADIANCE * difference / irradiance, difference, irradiance)


def steady_report(estimate: Estimate, setup: RigSetup, stagnation: Stagnation | None) -> Report:
    points, is_unglazed = estimate.points, "b1" in estimate.fit.values
    if "iam" in setup and not given_iam(setup):
        raise refusal(setup.place("iam"), "steady-state points say nothing of the IAM; give the measured one")
    iam = given[0] if (given := given_iam(setup)) else None
    if iam is None:
        without_iam = estimate.in_case
        estimate.in_case = lambda values: {"b0": TYPICAL_B0, **without_iam(values)}
        estimate.causes["assumed b0"] = {"b0": TYPICAL_B0 + TYPICAL_B0_ERROR}
    spans = data_range.spans(
        points, dynamic=False, unglazed=is_unglazed or looks_unglazed(estimate.fit.values["a1"], points)
    )
    method = "unglazed steady state" if is_unglazed else "steady state"
    report = fit_report(
        f"{'Unglazed s' if is_unglazed else 'S'}teady-state efficiency curve", method, estimate, setup, spans
    )
    assert report.case_keys is not None
    report.case_keys |= iam or {}
    if iam is None:
        message = f"Steady-state points say nothing about the IAM, so b0 = {TYPICAL_B0:g} is assumed."
        report.assumed = warning("iam-assumed", message, GIVE_THE_IAM)
    report.figures["weighted"] = "uncertainty" in points
    (_add_unglazed if is_unglazed else _add_glazed)(report, estimate, setup, stagnation)
    report.findings.append(
        f"{'Weighted' if 'uncertainty' in points else 'Ordinary'} least squares over {len(points)} points."
    )
    if stagnation:
        report.figures["stagnation_temperature"] = stagnation.standard
        report.case_keys["stagnation_temperature"] = round(stagnation.standard, 1)
    if given:
        add_given_iam(report, given[1])
    _add_points(report, estimate)
    return report


def _add_points(report: Report, estimate: Estimate) -> None:
    points, fit = estimate.points, estimate.fit
    series = {"G, W/m²": points.irradiance, "ϑm − ϑa, K": points.delta_t}
    series |= {"Wind, m/s": points.mean(points["wind_speed"])} if "wind_speed" in points else {}
    series |= {"η": fit.equation.measured, "Residual": fit.residuals}
    columns = {label: values.tolist() for label, values in series.items()}
    report.points = table = point_table(points, columns)
    has_periods = "clock" in points  # the table of periods has the times, and takes the place of many points
    if len(points) <= _MOST_PRINTED or not has_periods:
        rows = [[row[0], *row[1 + has_periods : -1], round(row[-1], 4)] for row in table.rows]
        report.tables.append(replace(table, headings=["From", *columns], rows=rows))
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
        message = (
            "The long-wave irradiance is not known, so the irradiance is taken as the net irradiance G″. If it is "
            "the solar irradiance G under a clear sky, η0,hem is several percent too low."
        )
        report.notices.append(warning("unglazed-without-weather", message, "Add a column longwave or humidity."))
    if stagnation:
        message = "The stagnation temperature goes into the case, but not into the fit of an unglazed collector."
        report.notices.append(note("stagnation-not-fitted", message))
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
        message = f"The points cover only {levels(delta_t)} temperature levels, but ISO 9806 asks for four."
        report.notices.append(warning("too-few-levels", message, "Measure at another fluid temperature."))
    if any(step.term == "a2" and (step.value or 0) < -3 * (step.error or 0) for step in estimate.choice.steps):
        message = "The efficiency curve bends upwards, which the heat loss of no collector can explain."
        report.notices.append(warning("curvature-reversed", message, "Check the data, above all the hottest points."))
    if "wind_speed" in points or "net_longwave" in points:
        message = "The collector is taken as glazed, so wind and long-wave irradiance have no part in its curve."
        report.notices.append(note("wind-not-fitted", message, "Give --unglazed to fit them."))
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
    """Fit all three terms again, with the stagnation point as one more point."""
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
    report.tables.insert(1, parameter_table("With the stagnation point", extended.summary()))
    if zero := report.figures["extrapolated_stagnation"]:
        report.findings.append(
            f"The curve reaches zero at {zero:.1f} °C; the measured stagnation temperature is "
            f"{stagnation.standard:.1f} °C."
        )
    if is_reversed:
        message = "With the stagnation point, a2 is negative or changes its sign, so that curve is not valid."
        report.notices.append(warning("curvature-reversed", message, "Use the fit without the stagnation point."))
    return extended
