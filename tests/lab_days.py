"""Simulated test days for the tests of the laboratory. Each is simulated only once in a process."""

from functools import cache

import numpy as np
import pandas as pd
from lab_coverage import errors_and_widths
from simulate_rig import COLLECTORS, Rig, logged_days

import yieldcalc

ANGLES, WEATHER = ["theta", "theta_t", "theta_l"], ["wind_speed", "longwave"]


@cache
def _simulated(kind, rig):
    days = pd.concat(logged_days(np.random.default_rng(0), COLLECTORS[kind], rig), ignore_index=True)
    return days.round(dict.fromkeys(days.columns[1:], 5))


def logged(kind, without=WEATHER, **rig):
    """Five days of a typical collector of this kind, without some columns. The keywords are those of a `Rig`."""
    return _simulated(kind, Rig(**rig)).drop(columns=without)


def errors(report, kind):
    """The errors of a fit's three annual yields, as shares of the simulated collector's."""
    return errors_and_widths(yieldcalc.build_case(**report.case_keys), COLLECTORS[kind])[0]


def notice(report, code):
    """The text of the notices with this code, or an empty text if there are none."""
    return " ".join(str(one) for one in report.notices if one.code == code)


def warned(report):
    return {one.code for one in report.notices if one.is_warning}
