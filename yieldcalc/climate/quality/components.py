"""Beam and diffuse irradiance that do not fit the global irradiance. Here `beam` is always on the horizontal."""

import numpy as np

from ...model.sun import Sun
from ...model.year import Floats
from .dead_sensors import DARK
from .stretches import Mask, daily_max, daily_sum, runs_with, stretches_of_days
from .sums import SUN_WELL_UP, top_of_atmosphere

_MISMATCH = 0.08
_MATCH = 0.05
"""Shares of a day's global irradiation. In sound years, beam and diffuse miss it by up to 0.05."""
_DIM_DAY = 300.0
"""Wh/m² that are added to a day's global irradiation, so that the small errors of a dark day do not count."""


def no_beam_under_bright_sky(ghi: Floats, beam: Floats, sun: Sun, is_judged: Mask) -> Mask:
    """Runs without beam that have five hours too bright for a closed cloud cover, as when a tracker has stopped."""
    clearness = np.where(sun.up > SUN_WELL_UP, 0.55, 0.62)
    is_bright = is_judged & (sun.up > 0.15) & (ghi > clearness * top_of_atmosphere(sun))
    return runs_with(beam < 30 * np.maximum(sun.up, SUN_WELL_UP), is_bright, 5)


def no_beam_for_weeks(ghi: Floats, beam: Floats, sun: Sun) -> Mask:
    """Runs without beam or bright sky that have 40 days of high sun, which no monsoon or mountain explains."""
    is_dull = (beam < 30 * SUN_WELL_UP) & (ghi < np.maximum(0.55 * top_of_atmosphere(sun), 200))
    return runs_with(is_dull, (sun.up > 0.7) & (sun.up == np.repeat(daily_max(sun.up), 24)), 40)


def weak_beam_under_bright_sky(ghi: Floats, beam: Floats, sun: Sun, is_judged: Mask) -> Mask:
    """Stretches with four bright days on which the beam is far below its usual three quarters of the global."""
    is_bright = is_judged & (sun.up > SUN_WELL_UP) & (ghi > 0.62 * top_of_atmosphere(sun))
    share = daily_sum(beam * is_bright) / np.maximum(daily_sum(ghi * is_bright), 1)
    is_bright_day = daily_sum(is_bright) >= 3
    return stretches_of_days(is_bright_day & (share < 0.4), is_bright_day & (share > 0.5), 4)


def inconsistent_components(ghi: Floats, beam: Floats, dhi: Floats, sun: Sun, is_judged: Mask) -> Mask:
    """Stretches in which beam and diffuse do not add up to the global, by 0.3 % of the year's irradiation or more.

    Whole days are compared, so that an error of the clock hardly matters.
    """
    miss, total = _daily_miss(ghi, beam, dhi, sun, is_judged)
    is_sunny = daily_sum(np.minimum(beam, ghi - dhi)) > 0.5 * total
    is_sound = is_sunny & (np.abs(miss) < _MATCH * total)
    return stretches_of_days(np.abs(miss) > _MISMATCH * total, is_sound, 0.003 * ghi.sum(), np.abs(miss))


def latitude_error(ghi: Floats, dni: Floats, dhi: Floats, sun: Sun, is_judged: Mask) -> float | None:
    """The degrees to add to the latitude so that the components add up all year; None if no latitude does that."""
    miss, total = _daily_miss(ghi, dni * sun.up, dhi, sun, is_judged)
    per_radian = daily_sum(-dni * sun.south * (is_judged & (sun.up > 0.17)))
    radians = float(miss @ per_radian / max(float(per_radian @ per_radian), 1))
    closes = np.percentile(np.abs(miss - radians * per_radian) / total, 99) < _MATCH
    return float(np.degrees(radians)) if closes else None


def _daily_miss(ghi: Floats, beam: Floats, dhi: Floats, sun: Sun, is_judged: Mask) -> tuple[Floats, Floats]:
    """For each day, global less beam and diffuse, and the irradiation to compare that with; in Wh/m²."""
    hours = is_judged & (sun.up > 0.17)
    return daily_sum((ghi - dhi - beam) * hours), daily_sum(ghi * hours) + _DIM_DAY


def no_diffuse_by_day(ghi: Floats, dhi: Floats, sun: Sun) -> Mask:
    """Runs without diffuse irradiance that have six hours of daylight."""
    return runs_with(dhi <= DARK, (ghi > 50) & (sun.up > SUN_WELL_UP), 6)


def diffuse_above_global(ghi: Floats, dhi: Floats) -> Mask:
    """Stretches with three days on which the diffuse irradiation is clearly more than the global."""
    surplus, total = daily_sum(dhi - ghi), daily_sum(ghi) + _DIM_DAY
    return stretches_of_days(surplus > 0.15 * total, np.zeros(365, dtype=np.bool_), 3)


def weak_diffuse_under_clouds(ghi: Floats, dhi: Floats, sun: Sun) -> Mask:
    """Stretches with three days on which little of the light under thick cloud is diffuse, though all of it must be."""
    is_overcast = (sun.up > SUN_WELL_UP) & (ghi < 0.25 * top_of_atmosphere(sun)) & (ghi > 20)
    share = daily_sum(dhi * is_overcast) / np.maximum(daily_sum(ghi * is_overcast), 1)
    is_judged = daily_sum(is_overcast) >= 2
    return stretches_of_days(is_judged & (share < 0.6), is_judged & (share > 0.8), 3)
