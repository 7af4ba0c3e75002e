"""Fit a collector's parameters to steady-state points or to a time series."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...case.case import STAGNATION_TEST
from ...errors import InputError, refusal
from ...notices import note
from ..fitting.averaging import fit_with_averaging, points_to_start_with
from ..fitting.inlet_drift import allow_for_inlet_drift
from ..fitting.quasi_dynamic import add_systematic_errors
from ..fitting.steady_state import fit_steady, leave_out_stored_heat
from ..output.report import Report
from ..preparation.points import Points, averaged, check_some_are_left, record_use, single_points, stretches_of
from ..preparation.samples import SLOW_STEP, Paths, Samples, is_quasi_dynamic, open_logs, read_samples
from ..preparation.selection import DYNAMIC, STEADY, Selection, keep_lit_points, keep_test_conditions, running_rows
from ..preparation.sun_check import check_clock_and_azimuth
from ..reporting.parameters import add_comment
from ..reporting.power import add_power
from ..reporting.quasi_dynamic import dynamic_report
from ..reporting.steady_state import stagnation_point, steady_report
from ..reporting.traceability import add_record
from ..setup import RigSetup, read_setup

STEADY_MINUTES = 10.0
"""The steady periods of a fast logger are averaged over this time."""


def fit(
    path: Paths,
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
    tubes: str | None = None,
    average: float | None = None,
    limits: Mapping[str, float] | str | None = None,
    method: str | None = None,
    edition: int | str | None = None,
    unglazed: bool | None = None,
    eps_alpha: float | None = None,
    iam: str | Mapping[str, Any] | None = None,
    nodes: Sequence[float] | None = None,
    b0: float | None = None,
    k50: float | None = None,
    kappa: float | None = None,
    iam_from: str | os.PathLike[str] | None = None,
    fix: Mapping[str, float] | str | None = None,
    keep: Sequence[str] | str | None = None,
    keep_all: bool | None = None,
    sensors: Mapping[str, float] | str | None = None,
    stagnation_temperature: float | None = None,
    stagnation_absorber: float | None = None,
    stagnation_air: float | None = None,
    stagnation_irradiance: float | None = None,
    symmetric: bool | None = None,
    name: str | None = None,
    area_basis: str | None = None,
) -> Report:
    """Fit steady-state points or a time series, from one file or a list of them.

    The keywords are the options of `yieldcalc lab fit`, and take the place of the same keys in the `setup` file.
    `iam` is the form to fit (`b0`, `ambrosetti`, `table` or `biaxial`), or the keys of an IAM to hold.
    """
    checked = read_setup(**{key: value for key, value in locals().items() if key != "path"})
    logs = open_logs(path, checked)
    dynamic = is_quasi_dynamic(logs[0])
    if other := next((log for log in logs if is_quasi_dynamic(log) != dynamic), None):
        kinds = ("a steady-state test", "a quasi-dynamic test")
        raise refusal(
            other.table.file,
            f"this file has the columns of {kinds[not dynamic]}, but {logs[0].name} has those of {kinds[dynamic]}",
        )
    return fit_samples(read_samples(logs, dynamic=dynamic), checked, dynamic=dynamic)


def fit_samples(samples: Samples, setup: RigSetup, *, dynamic: bool) -> Report:
    """Select the rows, fit them, and make the report."""
    options = setup.findings.options
    if "average" in options and "seconds" not in samples:
        raise refusal(samples.where, "--average goes with a time series, not with steady-state points")
    if dynamic and options.keys() & {"stagnation_temperature", *STAGNATION_TEST}:
        raise refusal(samples.where, "a stagnation point goes with steady-state points, not with a time series")
    own = replace(samples, notices=list(samples.notices))  # the selection adds to them
    selection = running_rows(own, setup, DYNAMIC if dynamic else STEADY)
    report, points = (_quasi_dynamic if dynamic else _steady_state)(selection, setup)
    add_power(report)
    add_record(report, selection, points)
    report.with_iam = lambda keys: fit_samples(samples, setup.with_iam(keys), dynamic=dynamic)
    return report


@contextmanager
def _explaining_errors(selection: Selection, cause: str = "") -> Iterator[None]:
    """Add to an error about the data which rows were left out, and a likely `cause`."""
    try:
        yield
    except InputError as error:
        if error.faults[0].where != selection.samples.where:
            raise
        fault = selection.explained(error).faults[0]
        raise refusal(fault.where, f"{fault.message}. {cause}".rstrip(". ")) from None


def _quasi_dynamic(selection: Selection, setup: RigSetup) -> tuple[Report, Points]:
    wrong_sun = check_clock_and_azimuth(selection.samples, setup)
    stretches = stretches_of(selection)
    keep_test_conditions(selection)
    with _explaining_errors(selection, str(wrong_sun or "")):
        minutes, candidates = points_to_start_with(selection, stretches, setup)
        check_some_are_left(candidates[minutes])
        averaging = fit_with_averaging(minutes, candidates, setup, trusts_the_sun=not wrong_sun)
        add_systematic_errors(averaging.dynamic, setup)
        averaging.widen_the_interval()
        selection.samples.notices += allow_for_inlet_drift(averaging.dynamic)
    points = averaging.dynamic.estimate.points
    record_use(selection, points)
    report = dynamic_report(averaging, setup)
    if wrong_sun:
        selection.samples.notices.insert(0, wrong_sun)
        add_comment(report, wrong_sun.message)
    return report, points


def _steady_state(selection: Selection, setup: RigSetup) -> tuple[Report, Points]:
    samples = selection.samples
    if "seconds" in samples:
        stagnation, stretches = stagnation_point(selection), stretches_of(selection)
        keep_test_conditions(selection)
        minutes = setup.get("average", STEADY_MINUTES if stretches.usual_step < SLOW_STEP else 0)
        leave_out_stored_heat(selection, averaged(selection, stretches, minutes))
        points = averaged(selection, stretches, minutes)
        record_use(selection, points)
        message = "The points are taken from the steady periods of a time series."
        hint = "With a column diffuse or beam, it would be fitted as a quasi-dynamic test."
        samples.notices.append(note("steady-periods-selected", message, "" if "method" in setup else hint))
    else:
        keep_lit_points(selection)
        stagnation = stagnation_point(selection)
        if samples.has_time_stamps:
            keep_test_conditions(selection)
        points = single_points(selection)
    with _explaining_errors(selection):
        check_some_are_left(points)
        return steady_report(fit_steady(points, setup), setup, stagnation), points
