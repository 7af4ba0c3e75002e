"""Validate a collector's parameters against a measured sequence.

The method is that of Fischer and Müller-Steinhagen, "Validation of measurements using additional test sequences",
with the six criteria of their table 1, and the acceptance limits of their eq. 4 and 5.
"""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from ...case.case import Case
from ...case.loading import load_one, resolve
from ...case.parameters import tubes_are_horizontal
from ...errors import InputError, listed, refusal
from ...formats.cells import Cell
from ...model.collector import LONGWAVE_TERMS, WIND_TERMS, Collector
from ...model.iam import BiaxialIam, iam_parameters
from ...model.year import Floats
from ...notices import Notice, note, warning
from ..fitting.averaging import kind_of_points
from ..fitting.iam_choice import check_angles_for
from ..fitting.iam_models import given_modifier
from ..output.content import Plot, ReportTable, Trace, labelled, yes
from ..output.report import Report
from ..preparation.angles import degrees_of
from ..preparation.points import Points, Stretches, averaged, check_some_are_left, record_use, stretches_of
from ..preparation.rate_noise import smoothed_rate
from ..preparation.samples import Paths, Samples, open_logs, read_samples
from ..preparation.selection import DYNAMIC, running_rows
from ..reporting.traceability import add_record
from ..setup import read_setup

ENERGY_LIMIT, POWER_LIMIT = 0.02, 0.05
NEAR_NORMAL = 10.0
"""An angle of this many degrees counts as the paper's 0°, which a fixed collector meets on only two days a year."""
NOISE_SHARE = 0.005
"""The noise of the capacity term may be this share of the mean power. Above it, dϑm/dt is smoothed."""
_FROM_THE_CASE = ("tilt", "azimuth", "tracking", "area_basis")
_SOURCE = note(
    "validation-criteria",
    "The criteria for the sequence and the limits of the deviations are those of Fischer and Müller-Steinhagen, "
    f'"Validation of measurements using additional test sequences". yieldcalc counts {NEAR_NORMAL:g}° as their 0°.',
)


@dataclass(frozen=True)
class Criterion:
    """One of the paper's conditions for a sequence, with the sequence's value."""

    name: str
    description: str
    value: float
    unit: str
    limit: str
    passed: bool


def calculated_power(collector: Collector, points: Points) -> Floats:
    """The power in W/m² at each point by the dynamic model, which has the capacity term and is not clipped at 0."""
    steady = collector.power(points.conditions, given_modifier(collector.iam, points))
    return points.mean(steady - (collector.a5 or 0) * points.rate)


def criteria(samples: Samples, stretches: Stretches, minutes: float | None, *, biaxial: bool) -> list[Criterion]:
    """Judge the rows by the paper's criteria. Means are a milder test, so their time counts as the time step."""
    rows = {key: values[stretches.rows] for key, values in samples.values.items()}
    irradiance, steps = rows["beam"] + rows["diffuse"], np.diff(stretches.seconds)[stretches.joined]
    irradiation = float(irradiance @ stretches.durations) / 1e6
    variability = float(np.std(np.diff(irradiance)[stretches.joined] / steps, ddof=1))
    rise = 3600 * _slope_within_segments(stretches, rows["temp_in"])
    difference, step = float((rows["temp_mean"] - rows["temp_air"]).max()), max(float(steps.max()), 60 * (minutes or 0))
    angles = np.abs(rows["theta_ew"]) if biaxial and "theta_ew" in rows else degrees_of(rows["cos_incidence"])
    lit = angles[(rows["beam"] > 0) & (rows["cos_incidence"] > 0)]
    low, high = (float(lit.min()), float(lit.max())) if len(lit) else (0.0, 0.0)
    angle = f"Largest {'EW ' if biaxial else ''}incidence angle (from {low:.0f}°)"
    return [
        Criterion("irradiation", "Irradiation on the plane", irradiation, "MJ/m²", "> 8", irradiation > 8),
        Criterion("variability", "Standard deviation of dG/dt", variability, "W/(m² s)", "> 1", variability > 1),
        Criterion("inlet_rise", "Rise of the inlet temperature", rise, "K/h", "> 3", rise > 3),
        Criterion("temperature_difference", "Largest ϑm − ϑa", difference, "K", "> 20", difference > 20),
        Criterion("incidence_angle", angle, high, "°", f"≤ {NEAR_NORMAL:g} to ≥ 50", high >= 50 and low <= NEAR_NORMAL),
        Criterion("time_step", "Longest time step", step, "s", "< 60", step < 60),
    ]


def _slope_within_segments(stretches: Stretches, values: Floats) -> float:
    """The least-squares slope per second, with a level of its own for each stretch between gaps."""
    times, centred = (
        np.concatenate([series[rows] - series[rows].mean() for rows in stretches.segments])
        for series in (stretches.seconds, values)
    )
    return float(times @ centred / (times @ times))


def validate(
    path: Paths,
    collector: Case | str | os.PathLike[str],
    *,
    setup: str | os.PathLike[str] | None = None,
    columns: Mapping[str, str | int] | str | None = None,
    area: float | None = None,
    fluid: str | None = None,
    heat_capacity: float | None = None,
    density: float | None = None,
    flow_meter: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | None = None,
    tilt: float | None = None,
    azimuth: float | None = None,
    tracking: str | None = None,
    average: float | None = None,
    limits: Mapping[str, float] | str | None = None,
) -> Report:
    """Compare a case's dynamic model with a time series, from one file or a list of them.

    The keywords are as in `fit`; `area` and the mounting default to the case's. `accepted` is ε_q < 2 % and
    ε_p < 5 %. `sequence_suitable` says whether the sequence meets all six criteria; if not, the `verdict` is
    `inconclusive`.
    """
    checked = read_setup(**{key: value for key, value in locals().items() if key not in ("path", "collector")})
    case = collector if isinstance(collector, Case) else load_one(resolve(collector), {})
    checked.defaults = {key: case.given[key] for key in _FROM_THE_CASE if key in case.given}
    checked.defaults |= {"area": case.area} if case.area else {}
    checked.values.pop("tubes", None)  # theta_t and theta_l must meet the rows as the case has turned them
    checked.defaults["tubes"] = "horizontal" if tubes_are_horizontal(dict(case.given)) else "up-slope"
    samples = read_samples(open_logs(path, checked), dynamic=True)
    selection = running_rows(samples, checked, DYNAMIC)
    stretches, minutes = stretches_of(selection), checked.get("average")
    points, iam = averaged(selection, stretches, minutes), case.collector.iam
    record_use(selection, points)
    try:
        check_some_are_left(points)
    except InputError as error:
        raise selection.explained(error) from None
    notices = case.notices + _check_needs(case.collector, points)
    if not minutes:
        points = _with_less_noise(points, stretches, case.collector, notices)
    checks = criteria(samples, stretches, minutes, biaxial=isinstance(iam, BiaxialIam) and iam.ew != iam.ns)
    report = _compared(case, points, checks, kind_of_points(minutes))
    report.notices[:0] = notices
    report.tables.append(_parameter_table(case))
    add_record(report, selection, points)
    return report


def _parameter_table(case: Case) -> ReportTable:
    values = case.collector.parameters() | iam_parameters(case.collector.iam)
    rows: list[list[Cell]] = [[labelled(name), float(value)] for name, value in values.items()]
    return ReportTable("The parameters that were validated", ["Parameter", "Value"], rows, only_in_files=True)


def _with_less_noise(points: Points, stretches: Stretches, collector: Collector, notices: list[Notice]) -> Points:
    """The same rows, with dϑm/dt smoothed as far as it takes for the noise of the sensors not to decide ε_p."""
    if not collector.a5:
        return points
    tolerable = NOISE_SHARE * abs(float(points["power"].mean())) / collector.a5
    if (rate := smoothed_rate(stretches, points["temp_in"], points["temp_out"], tolerable)) is None:
        return points
    message = (
        f"The mean fluid temperature has a noise of {rate.noise:.2g} K, which the capacity term would multiply. So "
        "dϑm/dt is smoothed wherever that changes it by no more than the noise of the sensors and the ripple of the "
        "inlet. The power is still compared row by row. This step is yieldcalc's own."
    )
    notices.append(note("rate-smoothed", message))
    return replace(points, rate=rate.values)


def _compared(case: Case, points: Points, checks: list[Criterion], kind: str) -> Report:
    measured, calculated = points.mean(points["power"]), calculated_power(case.collector, points)
    measured_heat, calculated_heat = float(measured @ points.lengths), float(calculated @ points.lengths)
    if measured_heat <= 0:
        raise refusal(
            points.samples.where,
            "the measured heat is not positive, so no deviation can be related to it; check whether inlet and outlet "
            "are swapped",
        )
    epsilon_q = abs(calculated_heat - measured_heat) / measured_heat
    epsilon_p = float(np.abs(calculated - measured) @ points.lengths) / measured_heat
    accepted = epsilon_q < ENERGY_LIMIT and epsilon_p < POWER_LIMIT
    unmet = [check.name.replace("_", " ") for check in checks if not check.passed]
    if unmet:
        verdict = f"the validation is inconclusive, because the sequence does not meet the criteria for {listed(unmet)}"
    else:
        verdict = f"the parameters are {'accepted' if accepted else 'NOT ACCEPTED'}"
    figures = {
        "verdict": "inconclusive" if unmet else "accepted" if accepted else "not accepted",
        "name": case.name,
        "epsilon_q": epsilon_q,
        "epsilon_p": epsilon_p,
        "accepted": accepted,
        "sequence_suitable": not unmet,
        "criteria": [asdict(check) for check in checks],
        "measured_heat": measured_heat / 1e6,
        "calculated_heat": calculated_heat / 1e6,
        "points": len(points),
    }
    deviations = [("ε_q, heat", epsilon_q, ENERGY_LIMIT), ("ε_p, power", epsilon_p, POWER_LIMIT)]
    return Report(
        f"Validation: {figures['verdict']}",
        [Path(case.findings.file)] if case.findings.file else [],
        figures,
        [
            f"{case.name}: {verdict}.",
            f"Measured {measured_heat / 1e6:.2f} MJ/m², calculated {calculated_heat / 1e6:.2f} MJ/m², "
            f"over {len(points)} {kind}.",
        ],
        [
            ReportTable(
                "Deviations of the calculated from the measured output",
                ["Deviation", "Value, %", "Limit, %"],
                [[name, round(100 * value, 2), f"< {100 * limit:g}"] for name, value, limit in deviations],
            ),
            ReportTable(
                "The sequence",
                ["Criterion", "Value", "Unit", "Limit", "Met"],
                [[c.description, c.value, c.unit, c.limit, yes(c.passed)] for c in checks],
            ),
        ],
        [_plot(points, measured, calculated)],
        [_SOURCE, *[_unsuitable(unmet)] * bool(unmet)],
    )


def _unsuitable(unmet: list[str]) -> Notice:
    hint = "Measure a sequence that meets all six criteria" + (
        ", and do not average it." if "time step" in unmet else "."
    )
    return warning("sequence-unsuitable", "The sequence is too weak a test to confirm or refute the parameters.", hint)


def _check_needs(collector: Collector, points: Points) -> list[Notice]:
    """Refuse data that lack a column which the collector's terms need."""
    for column, key, terms in (
        ("wind_speed", "wind_speed", WIND_TERMS),
        ("longwave or humidity", "net_longwave", LONGWAVE_TERMS),
    ):
        if key not in points and (needing := sorted(terms.intersection(collector.terms))):
            message = f"no column {column}, which this collector needs for {listed(needing)}; add it"
            raise refusal(points.samples.where, message)
    no_capacity = warning("a5-missing", "The collector has no a5, so the capacity term is 0.", "Add a5 to the case.")
    return [no_capacity] * (collector.a5 is None) + check_angles_for(collector.iam, points)


def _plot(points: Points, measured: Floats, calculated: Floats) -> Plot:
    """Plot the power over time. Gaps take no room, so that days which lie weeks apart can still be read."""
    steps = np.diff(points.mean(points["seconds"]))
    breaks = np.flatnonzero(steps > 0.8 * (points.lengths[1:] + points.lengths[:-1])) + 1
    hours = np.cumsum(points.lengths) / 3600
    x = np.insert(hours, breaks, hours[breaks]).tolist()
    series = {"Measured": measured, "Calculated": calculated, "Calculated − measured": calculated - measured}
    traces = [
        Trace(name, x, np.insert(values, breaks, np.nan).tolist(), "line", colour)
        for colour, (name, values) in enumerate(series.items())
    ]
    return Plot("Measured and calculated power", "Hours of measurement", "W/m²", traces)
