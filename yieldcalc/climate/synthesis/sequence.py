"""The fixed order of bright and dull, warm and cold, calm and windy hours.

Random numbers decide only the order. The values are evenly spaced quantiles, so that no month
is lucky or unlucky and an annual figure carries next to no sampling noise.
"""

import random
from functools import cache
from statistics import NormalDist

import numpy as np

from ...model.year import DAYS_IN_MONTH, FIRST_DAY_OF_MONTH, HOURS, Floats

_GOLDEN = 0.6180339887498949
_inverse_normal = np.vectorize(NormalDist().inv_cdf, otypes=[np.float64])


@cache
def persistent_noise(seed: int, length: int, persistence: float) -> Floats:
    """Standard normal values with this correlation between neighbours."""
    source = random.Random(seed)  # Python promises this generator's sequence in all versions
    fresh = _inverse_normal([source.random() for _ in range(length)]).tolist()
    values = [fresh[0]]
    for value in fresh[1:]:
        values.append(persistence * values[-1] + (1 - persistence**2) ** 0.5 * value)
    return np.array(values)


def _normal_scores(values: Floats, offsets: Floats | float) -> Floats:
    """Replace each value by the normal quantile of its rank within its month.

    The rows are days and the columns are hours.
    """
    scores = np.empty_like(values)
    for first, days in zip(FIRST_DAY_OF_MONTH, DAYS_IN_MONTH, strict=True):
        ranks = values[first : first + days].argsort(axis=0).argsort(axis=0)
        scores[first : first + days] = _inverse_normal((ranks + offsets) / days)
    return scores


@cache
def brightness() -> Floats:
    """For each hour, a standard normal score: high is a clear sky."""
    daily = _normal_scores(persistent_noise(1, 365, 0.3)[:, None], 0.5)
    hourly = persistent_noise(2, HOURS, 0.75).reshape(365, 24)
    offsets = 0.1 + 0.8 * (np.arange(24) * _GOLDEN % 1)
    return _normal_scores(0.84 * daily + 0.54 * hourly, offsets).ravel()


def from_day_to_day(seed: int, persistence: float) -> Floats:
    """For each hour, a normal score that changes over days."""
    return through_days(_normal_scores(persistent_noise(seed, 365, persistence)[:, None], 0.5).ravel())


def through_days(daily: Floats) -> Floats:
    """For each hour, the daily values interpolated from one noon to the next."""
    return np.interp(np.arange(HOURS), 24 * np.arange(365) + 11.5, daily, period=HOURS)
