"""Collector parameters from steady-state points or from a time series."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...case.case import STAGNATION_TEST
from ...errors import InputError, refusal
from ..fitting.quasi_dynamic import fit_dynamic
from ..fitting.steady_state import fit_steady
from ..output.report import Report
from ..preparation.points import points_of, single_points, stretches_of
from ..preparation.samples import Paths, Samples, is_quasi_dynamic, open_logs, read_samples
from ..preparation.selection import DYNAMIC, STEADY, keep_test_conditions, running_rows
from ..reporting.quasi_dynamic import dynamic_report
from ..reporting.steady_state import stagnation_point, steady_report
from ..reporting.traceability import add_record
from ..setup import RigSetup, read_setup

STEADY_MINUTES = 10.0
FAST_STEP, FAST_MINUTES = 20.0, 5.0
"""Between rows fewer seconds apart, dϑm/dt is mostly the sensors' noise, which biases every parameter."""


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
            other.table.file, f"its columns are of {kinds[not dynamic]}, those of {logs[0].name} of {kinds[dynamic]}"
        )
    return fit_samples(read_samples(logs, dynamic=dynamic), checked, dynamic=dynamic)


def fit_samples(samples: Samples, setup: RigSetup, *, dynamic: bool) -> Report:
    samples = replace(samples, warnings=list(samples.warnings), notes=list(samples.notes))  # the selection adds to them
    options, is_series = setup.findings.options, "seconds" in samples
    if "average" in options and not is_series:
        raise refusal(samples.where, "--average goes with a time series, not with steady-state points")
    if dynamic and options.keys() & {"stagnation_temperature", *STAGNATION_TEST}:
        raise refusal(samples.where, "a stagnation point goes with steady-state points, not with a time series")
    selection = running_rows(samples, setup, DYNAMIC if dynamic else STEADY)
    stagnation = None if dynamic else stagnation_point(selection)
    if is_series:
        stretches = stretches_of(selection)
        keep_test_conditions(selection)
        if not dynamic:
            setup.defaults["average"] = STEADY_MINUTES
        elif "average" not in setup and np.median(np.diff(stretches.seconds)) < FAST_STEP:
            setup.defaults["average"] = FAST_MINUTES
            samples.notes.append(
                f"The rows are less than {FAST_STEP:g} s apart, so their means are fitted (--average)."
            )
        points = points_of(selection, stretches, setup.get("average"))
    else:
        points = single_points(selection)
    try:
        if dynamic:
            report = dynamic_report(fit_dynamic(points, setup), setup)
        else:
            report = steady_report(fit_steady(points, setup), setup, stagnation)
    except InputError as error:
        raise selection.explained(error) if error.faults[0].where == samples.where else error from None
    if is_series and not dynamic:
        report.notes.append(
            "The points are means over the steady periods of a time series. With a column diffuse or beam "
            "it would be fitted as a quasi-dynamic test."
        )
    add_record(report, selection, points)
    report.with_iam = lambda keys: fit_samples(samples, setup.with_iam(keys), dynamic=dynamic)
    return report
