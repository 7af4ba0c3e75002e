"""Annual yields by which a fit is judged. They only measure how much a change or an error matters."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ...climate.sites import SITES, stand_in
from ...model.annual import group, monthly_output
from ...model.collector import Collector
from ...model.exposure import Exposure, expose
from ...model.mounting import default_mounting
from ...model.year import Floats
from ..preparation.points import Points

LEAST_YIELD = 300.0
"""A change is related to at least this yield in kWh/m², since a yield near 0 would make any change look large."""


@cache
def trial_year() -> Exposure:
    """The shipped stand-in for Athens. A stored climate is never used, so that every machine gives the same fit."""
    climate = stand_in(SITES["athens"])
    return expose(climate, default_mounting(climate.latitude), "corrected")


def trial_temperatures(points: Points) -> list[float]:
    """The mean fluid temperatures of a datasheet in °C, each moved into the range that was tested."""
    tested = points["temp_mean"]
    return list(np.unique(np.clip([25.0, 50.0, 75.0], tested.min(), tested.max())).tolist())


def trial_yields(collector: Collector, temperatures: Sequence[float]) -> Floats:
    """The annual yields in kWh/m²."""
    return np.asarray(monthly_output(group([collector]), trial_year(), temperatures)[0].sum(axis=1))


def largest_share(changes: Floats, yields: Floats) -> float:
    """The largest change of a yield, as a share of that yield."""
    return float(np.max(np.abs(changes) / np.maximum(yields, LEAST_YIELD)))
