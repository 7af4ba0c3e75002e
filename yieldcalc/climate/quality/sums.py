"""Global irradiance that no place at this latitude has.

The measure is the clearness index: the global irradiance divided by that on a horizontal plane above the atmosphere.
"""

import numpy as np

from ...model.sun import Sun
from ...model.year import MONTH_OF_HOUR, Floats, monthly_energy
from .stretches import Mask, daily_max, daily_sum, runs_with, stretches_of_days

USUAL_PEAK = 0.77
"""The `peak_clearness` of real years lies between 0.72 and 0.83."""
LOWEST_PEAK = 0.5
SUN_WELL_UP = 0.25
"""cos θz for 14° above the horizon. At a lower sun, the clearness index says little."""
_LATITUDE_ALLOWANCE = 0.1
"""Radians, or 6°. A latitude that is off by this much is not taken for too much light; for too little, by half."""


def top_of_atmosphere(sun: Sun) -> Floats:
    """W/m² on the horizontal."""
    return np.asarray(sun.extraterrestrial * np.maximum(sun.up, 0))


def peak_clearness(ghi: Floats, sun: Sun) -> float:
    """The clearness index at noon on the year's clearest days. It shows the unit, since every place has clear days."""
    peaks = _daily_peak(ghi, sun)
    days = (daily_max(sun.up) > SUN_WELL_UP) & (peaks > 0)
    return float(np.percentile(peaks[days], 95)) if days.any() else USUAL_PEAK


def too_bright_days(ghi: Floats, sun: Sun) -> Mask:
    """Stretches with at least two days that get more light than any sky lets through."""
    most = sun.extraterrestrial * np.maximum(sun.up + _LATITUDE_ALLOWANCE * np.abs(sun.south), 0)
    faulty = (daily_sum(ghi) > 0.86 * daily_sum(most)) & (daily_max(sun.up) > SUN_WELL_UP)
    return stretches_of_days(faulty, np.zeros_like(faulty), 2)


def too_dark_weeks(ghi: Floats, sun: Sun) -> Mask:
    """A week that is never brighter than thick cloud, or two months that are never half as bright as a clear sky."""
    is_judged = daily_max(sun.up) > SUN_WELL_UP
    peak = _daily_peak(ghi, sun)
    days = runs_with(is_judged & (peak < 0.12), is_judged, 7) | runs_with(is_judged & (peak < 0.4), is_judged, 60)
    return np.repeat(days, 24)


def too_dark_months(ghi: Floats, sun: Sun) -> Mask:
    """Months with a clearness index below 0.08. The darkest month of the real years has 0.18."""
    top = monthly_energy(top_of_atmosphere(sun))
    return np.asarray(((top > 50) & (monthly_energy(ghi) < 0.08 * top))[MONTH_OF_HOUR])


def dim_clear_sky(ghi: Floats, beam: Floats, sun: Sun) -> Mask:
    """Stretches in which the sky is clear by its share of beam, but gives as little light as a cloudy one.

    `beam` is on the horizontal. This tells a unit that changed for some weeks from a monsoon, which has little beam.
    """
    is_clear = (beam > 0.65 * ghi) & (sun.up > SUN_WELL_UP) & (ghi > 5)
    is_judged = daily_sum(is_clear) >= 3
    least = sun.extraterrestrial * (sun.up - _LATITUDE_ALLOWANCE / 2 * np.abs(sun.south))
    clearness = daily_sum(ghi * is_clear) / np.maximum(daily_sum(least * is_clear), 1)
    # One very dim day is enough, or three that are less so. The cloudy days around them cannot be told from them.
    evidence = is_judged * np.select([clearness < 0.41, clearness < 0.47], [3, 1])
    return np.repeat(runs_with(_daily_peak(ghi, sun) < 0.5, evidence, 3), 24)


def _daily_peak(ghi: Floats, sun: Sun) -> Floats:
    """The brightest hour of each day, as a share of the irradiance above the atmosphere at noon."""
    return np.asarray(daily_max(ghi) / np.maximum(daily_max(top_of_atmosphere(sun)), 1))


def day_length_fits(light: Floats, sun: Sun, faulty: Mask) -> bool:
    """Whether the days around both solstices are as long as at this latitude. Days with `faulty` hours are left out.

    The other checks compare with the sun, so they hold only if this does.
    """
    night = np.percentile(light[~faulty], 20) if not faulty.all() else 0
    lit_hours = daily_sum(light > night + 0.01 * np.repeat(daily_max(light), 24))
    surplus, is_usable = lit_hours - daily_sum(sun.up > 0), (lit_hours > 0) & (daily_sum(faulty) == 0)
    summer, winter = (171, 354) if sun.up[171 * 24 : 172 * 24].sum() > sun.up[354 * 24 : 355 * 24].sum() else (354, 171)
    surpluses = []
    for solstice in (summer, winter):
        days = np.arange(solstice - 40, solstice + 40) % 365
        # Clouds and outages shorten a day, so the longer half of the days is taken.
        if len(values := np.sort(surplus[days][is_usable[days]])) >= 6:
            surpluses.append(values[len(values) // 2 :].mean())
    # In the north, the long twilight of winter adds up to 1.7 hours more than that of summer.
    return max(surpluses, default=0) < 3.5 and (len(surpluses) < 2 or bool(-1.5 < surpluses[1] - surpluses[0] < 2.6))
