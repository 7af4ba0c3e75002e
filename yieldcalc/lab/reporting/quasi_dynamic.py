"""The report of a quasi-dynamic fit: its findings, the check of its averaging time, and its plots."""

from dataclasses import replace

import numpy as np

from ...calculation.intervals import half_widths
from ...errors import listed
from ...notices import Notice, note, warning
from ..fitting.averaging import Averaging, kind_of_points
from ..fitting.iam_models import Given
from ..fitting.iam_sides import signed_angle
from ..fitting.quasi_dynamic import A8_FROM, DynamicFit
from ..fitting.trial_yields import largest_share, trial_year
from ..output.content import Plot, ReportTable, Trace
from ..output.report import Report
from ..preparation.angles import degrees_of
from ..setup import SENSORS, RigSetup
from . import data_range
from .iam import add_fitted_iam
from .parameters import fit_report, loss_terms
from .power import fitted_case
from .traceability import point_table

WIDEST_INTERVAL = 0.07
"""A fit is warned of if its 95 % interval of a yield, without the sensors' share, is wider than this either way."""
_FORMS = {
    "b0": "Kb = 1 − b0·(1/cos θ − 1)",
    "ambrosetti": "Kb = 1 − tan(θ/2)^κ",
    "table": "Kb is a table of the whole incidence angle",
    "biaxial": "Kb = KT(θT)·KL(θL), and each factor is a table",
    "given": "Kb is given, and was held",
}


def dynamic_report(averaging: Averaging, setup: RigSetup) -> Report:
    dynamic, estimate = averaging.dynamic, averaging.dynamic.estimate
    points, fit = estimate.points, estimate.fit
    fits_iam = not isinstance(dynamic.iam, Given) and not dynamic.chooser.is_assumed
    spans = data_range.spans(points, dynamic=True, unglazed=dynamic.is_unglazed, fits_iam=fits_iam)
    report = fit_report("Quasi-dynamic parameters", "quasi-dynamic", estimate, setup, spans)
    report.figures |= {
        "average": averaging.minutes or None,
        "averaging": averaging.figures(),
        "edition": int(dynamic.edition),
    }
    report.notices[:0] = dynamic.chooser.notices
    assert report.case_keys is not None
    report.case_keys["edition"] = dynamic.edition
    form = add_fitted_iam(report, dynamic, setup)
    report.findings += [
        f"q = η0,b·(Kb·Gb + Kd·Gd) {loss_terms(estimate, dynamic.edition)}, in the form of the {dynamic.edition} "
        f"edition. {_FORMS[form]}.",
        f"The least-squares fit has {len(points)} {kind_of_points(averaging.minutes)}, and its residuals are "
        f"{fit.rms:.1f} W/m² (RMS).",
    ]
    if "a8" not in fit.values and dynamic.edition >= "2017":
        message = f"a8 was not tried, because ϑm − ϑa stays below {A8_FROM:g} K."
        report.notices.append(note("a8-not-tried", message, "Give --keep a8 to fit it."))
    needs = (("wind speed", "wind_speed"), ("long-wave irradiance", "net_longwave"))
    if dynamic.is_unglazed and (lacking := [name for name, key in needs if key not in points]):
        message = (
            f"The heat loss is that of an unglazed collector, but the data have no {listed(lacking, 'or')}. So the "
            "parameters hold only for the weather of the test."
        )
        hint = "Add the columns wind_speed and longwave. A column humidity can take the place of longwave."
        report.notices.append(warning("unglazed-without-weather", message, hint))
    report.notices += averaging.notices() + _check_the_interval(report, averaging)
    report.tables += _averaging_table(averaging)
    _add_plots(report, dynamic)
    return report


def _check_the_interval(report: Report, averaging: Averaging) -> list[Notice]:
    """Warn of a wide interval. The sensors' share is left out, since more test days would not narrow it."""
    assert report.case_keys is not None
    uncertainty = averaging.dynamic.estimate.uncertainty()
    sensors = tuple(name.replace("_", " ") for name in SENSORS)
    own = {cause: shifts for cause, shifts in uncertainty.systematic.items() if not cause.startswith(sensors)}
    keys = {key: value for key, value in report.case_keys.items() if key != "systematic_errors"}
    case = fitted_case(keys | replace(uncertainty, systematic=own).to_keys())
    if case is None or (widths := half_widths(case, trial_year(), averaging.temperatures)) is None:
        return []
    share = largest_share(np.array(widths), averaging.trials[averaging.minutes].yields)
    if share <= WIDEST_INTERVAL:
        return []
    message = f"These data give the annual yields only to within ±{100 * share:.0f} % (95 % interval)."
    hint = "Check the plots of the residuals, and add test days. Measure each temperature on more than one day."
    return [warning("yields-uncertain", message, hint)]


def _averaging_table(averaging: Averaging) -> list[ReportTable]:
    rows = [
        [
            kind_of_points(minutes).capitalize() + " (used)" * (minutes == averaging.minutes),
            trial.points,
            *map(round, trial.yields.tolist()),
        ]
        for minutes, trial in averaging.trials.items()
    ]
    title = "Check of the averaging time: yields in kWh/m² on a stand-in climate for Athens"
    headings = ["Fit of", "Points", *(f"{temperature:.0f} °C" for temperature in averaging.temperatures)]
    return [ReportTable(title, headings, rows, only_in_files=True)] if rows[1:] else []


def _add_plots(report: Report, dynamic: DynamicFit) -> None:
    points, fit = dynamic.estimate.points, dynamic.estimate.fit
    measured = fit.equation.measured
    series = {
        "G, W/m²": points.irradiance,
        "Diffuse fraction": points.diffuse_share,
        "θ, °": points.mean(degrees_of(points["cos_incidence"])),
        "ϑm − ϑa, K": points.delta_t,
        "dϑm/dt, K/min": 60 * points.mean(points.rate),
        **{
            label: points.mean(points[key])
            for label, key in (
                ("θEW, °", "theta_ew"),
                ("θNS, °", "theta_ns"),
                ("Wind, m/s", "wind_speed"),
                ("L, W/m²", "net_longwave"),
            )
            if key in points
        },
        "Measured, W/m²": measured,
        "Fitted, W/m²": measured - fit.residuals,
        "Residual, W/m²": fit.residuals,
    }
    columns: dict[str, list[float]] = {label: values.tolist() for label, values in series.items()}
    report.points = point_table(points, columns)
    columns["Point, in the order of time"] = list(range(1, len(points) + 1))
    angles, is_signed = signed_angle(points)
    signed = "θEW, ° (east is negative)" if is_signed else "Angle, ° (negative in the morning)"
    columns[signed] = points.mean(angles).tolist()
    span = [float(measured.min()), float(measured.max())]
    traces = [
        Trace("Points", columns["Measured, W/m²"], columns["Fitted, W/m²"], "points"),
        Trace("Equal", span, span[:], "line", 5),
    ]
    report.plots.append(Plot("Fitted against measured power", "Measured, W/m²", "Fitted, W/m²", traces))
    spreads = {
        "temperatures": ("G, W/m²", "ϑm − ϑa, K"),
        "skies": ("G, W/m²", "Diffuse fraction"),
        "angles": ("θEW, °", "θNS, °") if "theta_ew" in points else ("θ, °", "G, W/m²"),
        "winds": ("ϑm − ϑa, K", "Wind, m/s"),
    }
    for name, (x, y) in spreads.items():
        if y in columns:
            report.plots.append(data_range.scatter(f"Spread of {name}", x, columns[x], y, columns[y]))
    against = {"time": "Point, in the order of time", "irradiance": "G, W/m²", "angle": "θ, °"}
    against |= {
        "the signed angle": signed,
        "temperature": "ϑm − ϑa, K",
        "rate of change": "dϑm/dt, K/min",
        "wind": "Wind, m/s",
    }
    for name, x in against.items():
        if x in columns:
            y = "Residual, W/m²"
            report.plots.append(data_range.scatter(f"Residuals against {name}", x, columns[x], y, columns[y]))
