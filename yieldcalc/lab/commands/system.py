"""The daily performance of a factory-made system, Q = a1·H + a2·(ta − tmain) + a3 (ISO 9459-2).

The checks of shielded days are those of Sallaberry et al., "Simulation of low solar radiation test
days in thermal performance tests of factory-made solar systems", sections 4.1 to 4.3.
"""

import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ...climate.keys import FIELDS as READING_KEYS
from ...errors import InputError
from ...model.year import Floats
from ...notices import note, warning
from ..least_squares.regression import Regression, regress
from ..output.content import Plot, ReportTable, Trace, parameter_table
from ..output.report import Report
from ..reading.measurements import TEMP_AIR, Mask, Quantity, columns, read_measurements, vocabulary_of, yes_or_no
from ..reporting.head import add_head
from ..setup import read_setup
from .system_year import add_annual_output

QUANTITIES = {
    "irradiation": Quantity("MJ/m²", 0, 45, "h"),
    "temp_air": TEMP_AIR,
    "temp_mains": Quantity("°C", 0, 70, "t_main t_mains temp_main"),
    "output": Quantity("MJ", -100, 5000, "q"),
}
RANGES = {"irradiation": (8.0, 25.0, "MJ/m²"), "temperature_difference": (-5.0, 20.0, "K")}
END_MARGIN, LARGEST_HOLE = 0.1, 0.4
"""As shares of a range: how near the days must come to its ends, and how much of it may lie between two days."""
UNITS = {"a1": "m²", "a2": "MJ/K", "a3": "MJ"}
_VOCABULARY = vocabulary_of(QUANTITIES, shielded=("artificial",), date=("day", "datum"))
_ADVICE = "Add days with other irradiation and other mains temperatures"
_OUR_RULES = note(
    "limits-are-ours",
    "The days count as covering a range if they come within a tenth of it to both ends, and leave no gap above "
    "four tenths of it. That rule is yieldcalc's own, and was not checked against the text of the test standard.",
)


def regressors(irradiation: Floats, difference: Floats) -> dict[str, Floats]:
    return {"a1": irradiation, "a2": difference, "a3": np.ones_like(irradiation)}


def system(
    path: str | os.PathLike[str],
    *,
    climates: list[str] | None = None,
    temp_mains: float | None = None,
    tilt: float | None = None,
    azimuth: float | None = None,
    setup: str | os.PathLike[str] | None = None,
    **reading: Any,
) -> Report:
    """Fit all test days, check their range and any shielded days, and sum the regression over climates.

    The annual sum takes the four sites and a mains temperature of each site's mean air temperature by default.
    `reading` holds the keywords of `load_climate`, for what a weather file does not say itself.
    The `setup` file gives the facts for the head of the report.
    """
    if unknown := reading.keys() - READING_KEYS:
        raise TypeError(f"system() got an unexpected keyword argument {min(unknown)!r}")
    rig = read_setup(setup)
    table = read_measurements(Path(path), _VOCABULARY, ", ".join(QUANTITIES), QUANTITIES)
    data = columns(table, QUANTITIES, QUANTITIES)
    irradiation, difference, output = (data["irradiation"], data["temp_air"] - data["temp_mains"], data["output"])
    shielded = yes_or_no(table, "shielded") if "shielded" in table.columns else np.zeros(len(output), dtype=np.bool_)

    def fitted(days: Mask) -> Regression:
        return regress(regressors(irradiation[days], difference[days]), output[days], table.file, _ADVICE)

    def modelled(fit: Regression) -> Floats:
        return fit.predict(regressors(irradiation, difference))[0]

    fit = fitted(np.ones(len(output), dtype=np.bool_))
    report = Report(
        "Daily system performance (ISO 9459-2)",
        [Path(path)],
        {"days": len(output), **fit.summary()},
        notices=list(table.notices),
    )
    report.findings.append(
        f"Q = a1·H + a2·(ta − tmain) + a3, over {len(output)} days, {shielded.sum()} of them shielded."
    )
    report.tables.append(parameter_table("All days", fit.summary(), UNITS))
    _add_coverage(report, {"irradiation": irradiation, "temperature_difference": difference})
    if shielded.any():
        checks: dict[str, Any] = {}
        report.figures["shielded"] = checks
        for check in (_compare_with_natural, _leave_one_out):
            try:
                checks |= check(report, fitted, modelled, data, shielded)
            except InputError as error:
                message = f"A check of the shielded days was not possible: {error.faults[0].message}."
                report.notices.append(warning("shielded-days-not-checked", message, "Add natural test days."))
    add_annual_output(report, fit.values, climates, temp_mains, {"tilt": tilt, "azimuth": azimuth, **reading})
    kinds = [
        (name, days, colour)
        for name, days, colour in (("Natural", ~shielded, 0), ("Shielded", shielded, 2))
        if days.any()
    ]
    for title, x_title, x, y_title, y in (
        ("The test days", "H, MJ/m²", irradiation, "ta − tmain, K", difference),
        ("Fitted against measured output", "Measured, MJ", output, "Fitted, MJ", modelled(fit)),
    ):
        traces = [Trace(name, x[days].tolist(), y[days].tolist(), "points", colour) for name, days, colour in kinds]
        report.plots.append(Plot(title, x_title, y_title, traces))
    _add_days(report, data, shielded, modelled(fit))
    report.notices.append(_OUR_RULES)
    add_head(report, rig)
    return report


def _add_days(report: Report, data: dict[str, Floats], shielded: Mask, fitted: Floats) -> None:
    series = [*(data[key] for key in QUANTITIES), fitted]
    rows = [
        [f"Day {number}{' (shielded)' if is_shielded else ''}", *(round(float(value), 2) for value in values)]
        for number, (is_shielded, *values) in enumerate(zip(shielded, *series, strict=True), 1)
    ]
    headings = ["Day", "H, MJ/m²", "ta, °C", "tmain, °C", "Measured, MJ", "Fitted, MJ"]
    report.tables.append(ReportTable("Test days", headings, rows, only_in_files=True))


def _add_coverage(report: Report, values: dict[str, Floats]) -> None:
    coverage: dict[str, Any] = {}
    rows = []
    for name, (low, high, unit) in RANGES.items():
        least, most, span = float(values[name].min()), float(values[name].max()), high - low
        hole = float(np.diff(np.sort(np.clip(values[name], low, high))).max())
        covered = least <= low + END_MARGIN * span and most >= high - END_MARGIN * span and hole <= LARGEST_HOLE * span
        coverage[name] = {"minimum": least, "maximum": most, "largest_gap": hole, "covered": covered}
        label = name.replace("_", " ")
        rows.append(
            [f"{label.capitalize()}, {unit}", f"{low:g} to {high:g}", least, most, hole, "yes" if covered else "NO"]
        )
        if not covered:
            message = (
                f"The days do not cover the {label} range of {low:g} to {high:g} {unit} evenly. They run from "
                f"{least:.1f} to {most:.1f} {unit}, and the largest gap between two days is {hole:.1f} {unit}."
            )
            report.notices.append(warning("range-too-narrow", message, "Add days in the missing part of the range."))
    report.figures["coverage"] = coverage
    report.tables.append(
        ReportTable("Range of the days", ["Quantity", "Required", "Lowest", "Highest", "Largest gap", "Covered"], rows)
    )


Fitter = Callable[[Mask], Regression]
Model = Callable[[Regression], Floats]


def _compare_with_natural(
    report: Report, fitted: Fitter, modelled: Model, data: dict[str, Floats], shielded: Mask
) -> dict[str, Any]:
    """Compare all days with the fit of the natural ones. Then fit with shielded days in place of the dullest."""
    natural = fitted(~shielded)
    misses = np.abs(data["output"] - modelled(natural))
    largest = {"natural": float(misses[~shielded].max()), "shielded": float(misses[shielded].max())}
    report.tables.append(parameter_table("Natural days only", natural.summary(), UNITS))
    rows = [[f"{kind.capitalize()} days", miss] for kind, miss in largest.items()]
    report.tables.append(ReportTable("Check 1: residuals against the natural fit", ["", "Largest, MJ"], rows))
    dullest = np.flatnonzero(~shielded)[np.argsort(data["irradiation"][~shielded], kind="stable")[: shielded.sum()]]
    replaced = fitted(~np.isin(np.arange(len(shielded)), dullest))
    errors = np.hypot(natural.standard_errors, replaced.standard_errors)
    agree = np.abs(replaced.values - natural.values) <= 2 * errors + 1e-9
    rows = [
        [f"{name}, {UNITS[name]}", *map(float, figures), "yes" if agrees else "NO"]
        for name, *figures, agrees in zip(
            UNITS,
            natural.values,
            natural.standard_errors,
            replaced.values,
            replaced.standard_errors,
            agree,
            strict=True,
        )
    ]
    title = f"Check 2: shielded days in place of the {len(dullest)} dullest natural ones"
    report.tables.append(
        ReportTable(title, ["", "Natural", "Standard error", "Replaced", "Standard error", "Agree"], rows)
    )
    if not agree.all():
        message = "With the shielded days, a coefficient moves by more than twice the combined standard error."
        hint = "Check the shielded days, or replace them by natural days with little sun."
        report.notices.append(warning("shielded-days-disagree", message, hint))
    return {
        "natural": natural.summary(),
        "largest_residual": largest,
        "replaced": replaced.summary() | {"agree": bool(agree.all())},
    }


def _leave_one_out(
    report: Report, fitted: Fitter, modelled: Model, data: dict[str, Floats], shielded: Mask
) -> dict[str, Any]:
    """Fit without each day in turn, and test the daily outputs of that fit against those of the fit of all days."""
    from scipy.stats import ks_2samp

    days = np.arange(len(shielded))
    whole = modelled(fitted(days >= 0))
    fits = [fitted(days != day) for day in days]
    with warnings.catch_warnings():
        # For nearly equal samples the exact p-value rounds to above 1; SciPy then warns and gives 1.
        warnings.filterwarnings("ignore", "ks_2samp: Exact calculation")
        p_values = [float(ks_2samp(whole, modelled(fit)).pvalue) for fit in fits]
    rows = [
        [f"Without day {day + 1}{' (shielded)' if shielded[day] else ''}", *fit.values.tolist(), p_value]
        for day, (fit, p_value) in enumerate(zip(fits, p_values, strict=True))
    ]
    report.tables.append(
        ReportTable("Check 3: leave one out, with Kolmogorov-Smirnov p-values", ["", *UNITS, "p-value"], rows)
    )
    message = (
        "The Kolmogorov-Smirnov check is weak. It compares two fits that share all days but one, and it passes "
        "shielded days that are biased by 6 MJ. So a high p-value is no evidence, and checks 1 and 2 say more."
    )
    report.notices.append(note("weak-check", message))
    return {
        "leave_one_out": {
            "parameters": [fit.named(fit.values) for fit in fits],
            "p_values": p_values,
            "p_mean": float(np.mean(p_values)),
            "p_minimum": min(p_values),
            "p_maximum": max(p_values),
        }
    }
