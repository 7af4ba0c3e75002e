"""Hourly air temperature, dew point, wind and long-wave irradiance to go with a synthetic sky."""

import numpy as np

from ...model.irradiance import black_body
from ...model.year import DAYS_IN_MONTH, FIRST_HOUR_OF_MONTH, HOURS, MONTH_OF_HOUR, Floats, monthly_mean
from . import sequence
from .shape import Shape


def _through_months(monthly: Floats) -> Floats:
    middles = FIRST_HOUR_OF_MONTH + 12 * DAYS_IN_MONTH
    return np.interp(np.arange(HOURS), middles, monthly, period=HOURS)


def _with_means(hourly: Floats, means: Floats) -> Floats:
    """Add a curve without steps so that the monthly means are met."""
    for _ in range(30):
        hourly = hourly + _through_months(means - monthly_mean(hourly))
    return hourly


def _lagged(values: Floats, hours: float) -> Floats:
    """A first-order lag with this time constant, over a year that closes on itself."""
    weights = np.exp(-np.arange(int(8 * hours)) / hours)
    return np.convolve(np.concatenate([values[1 - len(weights) :], values]), weights / weights.sum(), "valid")


def air_temperature(ghi: Floats, means: Floats, daily_range: float | None, shape: Shape) -> Floats:
    """°C: the sun's warming with a lag, and spells of warm and cold days, which are stronger in a cold month."""
    warming = _lagged(ghi, 3.0)
    mean_range = float(np.ptp(warming.reshape(365, 24), axis=1).mean())
    if daily_range is not None and mean_range:
        gain = daily_range / mean_range
    else:  # the sea damps the day as it damps the year
        gain = shape.warming * float(np.clip(np.ptp(means), 9, 24) / 18) ** shape.continentality
    spells = sequence.from_day_to_day(3, 0.8) * _through_months(np.clip(3.4 - 0.06 * means, 1.5, 4.5))
    return _with_means(gain * warming + spells, means)


def dew_point(temp_air: Floats) -> Floats:
    """°C: a little below the night's lowest temperature, and more so in a warm month."""
    lowest = temp_air.reshape(365, 24).min(axis=1)
    dryness = _through_months(np.clip(0.4 * (monthly_mean(temp_air) - 12), 1, 12))
    nights: Floats = np.interp(np.arange(HOURS), 24 * np.arange(365) + 5, lowest, period=HOURS)
    return np.minimum(nights - dryness, temp_air)


def wind_speed(ghi: Floats, means: Floats) -> Floats:
    """m/s: a skewed spread from day to day, and more wind while the sun mixes the air."""
    score = 0.85 * sequence.from_day_to_day(4, 0.45) + 0.5 * sequence.persistent_noise(5, HOURS, 0.8)
    relative = np.square(np.maximum(1 + 0.3 * score, 0)) * (1 + _lagged(ghi, 2.0) / 1500)
    return np.asarray(relative * (means / monthly_mean(relative))[MONTH_OF_HOUR])


def longwave(temp_air: Floats, temp_dew: Floats, dni: Floats, sun_up: Floats) -> Floats:
    """Downward W/m²: the clear-sky emissivity of Berdahl and Martin (1984), raised by cloud.

    The cloud cover of a day is the share of its daylight without sunshine.
    """
    daylight = (sun_up > 0.1).reshape(365, 24)
    sunshine = (np.minimum(dni / 600, 1).reshape(365, 24) * daylight).sum(axis=1) / np.maximum(daylight.sum(axis=1), 1)
    daily = np.where(daylight.any(axis=1), 1 - sunshine, 0.75)
    cloud = np.interp(np.arange(HOURS), 24 * np.arange(365) + 11.5, daily, period=HOURS)
    clear = np.clip(0.711 + 0.56 * temp_dew / 100 + 0.73 * np.square(temp_dew / 100), 0.6, 0.97)
    return (clear + (1 - clear) * 0.75 * cloud) * black_body(temp_air)
