"""Hourly air temperature, dew point, wind and long-wave irradiance to go with a synthetic sky."""

import numpy as np

from ...model.irradiance import black_body, clear_sky_emissivity
from ...model.year import DAYS_IN_MONTH, FIRST_HOUR_OF_MONTH, HOURS, MONTH_OF_DAY, MONTH_OF_HOUR, Floats, monthly_mean
from . import sequence
from .monthly import Monthly
from .shape import Shape


def _through_months(monthly: Floats) -> Floats:
    middles = FIRST_HOUR_OF_MONTH + 12 * DAYS_IN_MONTH
    return np.interp(np.arange(HOURS), middles, monthly, period=HOURS)


def _by_day(hourly: Floats) -> Floats:
    return hourly.reshape(365, 24)


def _mean_of_days(daily: Floats) -> Floats:
    return np.asarray(np.bincount(MONTH_OF_DAY, daily) / DAYS_IN_MONTH)


def _lagged(values: Floats, hours: float) -> Floats:
    """The values after a first-order lag with this time constant in hours. The end of the year leads into its start."""
    weights = np.exp(-np.arange(int(8 * hours)) / hours)
    return np.convolve(np.concatenate([values[1 - len(weights) :], values]), weights / weights.sum(), "valid")


def _daily_anomaly(hourly: Floats) -> Floats:
    """Each day's mean less the mean of its month, interpolated to the hours."""
    days = _by_day(hourly).mean(axis=1)
    return sequence.through_days(days - _mean_of_days(days)[MONTH_OF_DAY])


def _apart_from(ghi: Floats, noise: Floats) -> Floats:
    """The noise, scaled to a standard deviation of 1 and made uncorrelated with the sun.

    Otherwise the chance order of the numbers could make the sunny hours warm.
    """
    noise = noise - ghi * (noise @ ghi) / max(float(ghi @ ghi), 1)
    return np.asarray(noise / noise.std())


def air_temperature(ghi: Floats, monthly: Monthly, shape: Shape) -> Floats:
    """The air temperature in °C.

    T = level + spells + gain·(warming + skew·|warming|), where the warming follows the sun with a lag.

    Level, gain and skew follow the months without steps. The level meets the monthly means; the other two meet the
    mean daily minima and maxima, where those are given.
    """
    noise = _lagged(sequence.persistent_noise(3, HOURS, 0.98), 2.0)
    annual_range = np.ptp(monthly.temp_air)
    spells = shape.spells * np.sqrt(annual_range) * _apart_from(ghi, _daily_anomaly(noise))
    unrest = _apart_from(ghi, noise - sequence.through_days(_by_day(noise).mean(axis=1)))
    # The sea damps the day as it damps the year. Inland, the annual range is 24 K or more times the latitude's sine.
    inland = np.clip((annual_range + 3) / (24 * abs(np.sin(np.radians(monthly.latitude))) + 3), 2 / 3, 1)
    sun = _lagged(ghi - shape.damping * _daily_anomaly(ghi), 3.0)
    warming = shape.warming * inland**shape.continentality * sun + shape.unrest * unrest
    warming -= _through_months(monthly_mean(warming))
    level, gain, skew = monthly.temp_air, np.ones(12), np.zeros(12)
    for _ in range(40):
        skewed = warming + _through_months(skew) * np.abs(warming)
        hourly = _through_months(level) + spells + _through_months(gain) * skewed
        short = monthly.temp_air - monthly_mean(hourly)
        level = level + short
        lows, highs = daily_extremes(hourly)
        ranges = np.maximum(highs - lows, 0.01)
        if monthly.temp_min is not None and monthly.temp_max is not None:
            gain = gain * (monthly.temp_max - monthly.temp_min) / ranges
            off_centre = (monthly.temp_max + monthly.temp_min - highs - lows) / 2 - short
            skew = np.clip(skew + 2 * off_centre / ranges, -0.9, 0.9)
        elif monthly.daily_range is not None:
            gain = gain * monthly.daily_range / np.average(ranges, weights=DAYS_IN_MONTH)
    return np.asarray(hourly)


def daily_extremes(temp_air: Floats) -> tuple[Floats, Floats]:
    """For each month, the mean of the daily lowest temperatures and the mean of the daily highest."""
    return _mean_of_days(_by_day(temp_air).min(axis=1)), _mean_of_days(_by_day(temp_air).max(axis=1))


def dew_point(temp_air: Floats) -> Floats:
    """The dew point in °C.

    It is a little below the night's lowest temperature, and further below it in a warm month.
    """
    lowest = _by_day(temp_air).min(axis=1)
    dryness = _through_months(np.clip(0.4 * (monthly_mean(temp_air) - 12), 1, 12))
    nights: Floats = np.interp(np.arange(HOURS), 24 * np.arange(365) + 5, lowest, period=HOURS)
    return np.minimum(nights - dryness, temp_air)


def wind_speed(ghi: Floats, means: Floats) -> Floats:
    """The wind speed in m/s.

    It has a skewed distribution from day to day, and is higher while the sun mixes the air.
    """
    score = 0.85 * sequence.from_day_to_day(4, 0.45) + 0.5 * sequence.persistent_noise(5, HOURS, 0.8)
    relative = np.square(np.maximum(1 + 0.3 * score, 0)) * (1 + _lagged(ghi, 2.0) / 1500)
    return np.asarray(relative * (means / monthly_mean(relative))[MONTH_OF_HOUR])


def longwave(temp_air: Floats, temp_dew: Floats, dni: Floats, sun_up: Floats) -> Floats:
    """The downward long-wave irradiance in W/m²: Berdahl and Martin's (1984) clear-sky emissivity, raised by cloud.

    The cloud cover of a day is the share of its daylight without sunshine.
    """
    daylight = _by_day(sun_up) > 0.1
    sunshine = (np.minimum(_by_day(dni) / 600, 1) * daylight).sum(axis=1) / np.maximum(daylight.sum(axis=1), 1)
    cloud = sequence.through_days(np.where(daylight.any(axis=1), 1 - sunshine, 0.75))
    clear = np.clip(clear_sky_emissivity(temp_dew), 0.6, 0.97)
    return (clear + (1 - clear) * 0.75 * cloud) * black_body(temp_air)
