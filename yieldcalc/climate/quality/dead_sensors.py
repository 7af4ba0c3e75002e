"""Sensors and loggers that have stopped: they write zeros, or repeat their last value."""

import numpy as np

from ...model.year import HOURS, Floats
from .stretches import Mask, daily_max, runs_of, runs_with

DARK = 1.0
"""W/m². Up to this, an irradiance counts as zero."""
_HIGH_SUN = 0.42
"""cos θz for 25° above the horizon. Below it, zeros at one end of the day may come from a horizon or the clock."""
_LOWEST_NOON = 0.15
"""cos θz for 9° above the horizon. A darker winter day may well be written as zeros."""
STUCK_HOURS = {"temp_air": 72, "temp_dew": 72, "longwave": 72, "wind_speed": 120, "relative_humidity": 240}
"""Real years keep one value for up to 30 hours, and 100 % humidity for up to 81."""


def zeros_by_day(irradiance: Floats, sun_up: Floats) -> Mask:
    """Runs of zeros that include a high sun or the middle of a day. The nights within such a run belong to it.

    `sun_up` is cos θz. Even the darkest cloud lets some light through, and so does the shadow of a mountain.
    """
    is_noon = (sun_up == np.repeat(daily_max(sun_up), 24)) & (sun_up > _LOWEST_NOON)
    return runs_with(irradiance <= DARK, (sun_up > _HIGH_SUN) | is_noon)


def stuck_values(values: Floats, hours: int) -> Mask:
    """Runs of one value that last at least so many hours."""
    run = np.cumsum(np.diff(values, prepend=values[0]) != 0)
    return np.asarray(np.bincount(run)[run] >= hours)


def stuck_irradiance(irradiance: Floats, sun_up: Floats, *, is_global: bool) -> Mask:
    """Runs of one value above zero, during which the sun rises or sinks.

    The beam and the diffuse irradiance of a clear day can be level for hours, but the global irradiance cannot.
    """
    stuck = stuck_values(irradiance, 6 if is_global else 12) & (irradiance > DARK)
    found = np.zeros(HOURS, dtype=np.bool_)
    for start, end in runs_of(stuck):
        hours_needed = 6 if irradiance[start] > 100 else 14 if irradiance[start] > 5 else 48
        sun = sun_up[start:end]
        found[start:end] = end - start >= hours_needed and sun.max() > 0.25 and np.ptp(sun) > 0.1
    return found


def is_made_constant(stuck: Mask) -> bool:
    """Whether the repeated values are how the column was made, like one wind speed for each month, and no failure."""
    return bool(stuck.mean() > 0.98 or len(runs_of(stuck)) > 200)
