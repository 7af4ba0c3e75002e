"""Runs of hours and of days in a mask, and their dates in words."""

from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from ...errors import listed
from ...model.year import FIRST_DAY_OF_MONTH, HOURS, MONTH_NAMES, MONTH_OF_DAY, Floats, Indices, monthly_mean

Mask = NDArray[np.bool_]

_LONGEST_BRIDGE = 20
"""Days. Two faulty days that are further apart belong to different stretches."""
_MOST_DATES = 6


def runs_of(mask: Mask) -> list[list[int]]:
    """The first position of each run of True, and the position after its last."""
    runs: list[list[int]] = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).tolist()
    return runs


def runs_with(mask: Mask, evidence: Mask | Indices, at_least: int = 1) -> Mask:
    """Those runs of `mask` over which `evidence` adds up to at least so much. True counts as 1."""
    inside = evidence * mask
    if inside.sum() < at_least:
        return np.zeros_like(mask)
    run = np.cumsum(~mask)
    return np.asarray(mask & (np.bincount(run, inside)[run] >= at_least))


def daily_sum(hours: Floats | Mask) -> Floats:
    return np.asarray(hours.reshape(365, 24).sum(axis=1), dtype=np.float64)


def daily_max(hours: Floats) -> Floats:
    return np.asarray(hours.reshape(365, 24).max(axis=1))


def stretches_of_days(faulty: Mask, sound: Mask, at_least: float, weights: Floats | None = None) -> Mask:
    """The hours from one faulty day to another, where no sound day lies between them.

    The other days show nothing either way, as a cloudy day shows nothing of the beam. A stretch is kept if it has
    `at_least` faulty days, or if their `weights` add up to that.
    """
    days = np.zeros(365, dtype=np.bool_)
    found = np.flatnonzero(faulty)
    if len(found):
        breaks = [
            n + 1 for n, (a, b) in enumerate(pairwise(found)) if b - a > _LONGEST_BRIDGE or sound[a + 1 : b].any()
        ]
        for group in np.split(found, breaks):
            days[group[0] : group[-1] + 1] = (len(group) if weights is None else weights[group].sum()) >= at_least
    return np.repeat(days, 24)


def spans_of(mask: Mask) -> list[list[int]]:
    """The runs of a mask of hours, joined where only a night lies between them."""
    spans: list[list[int]] = []
    for start, end in runs_of(mask):
        if spans and start - spans[-1][1] < 20:
            spans[-1][1] = end
        else:
            spans.append([start, end])
    return spans


def date_name(day: int) -> str:
    """`7 September`, for a day of the year that is counted from 0."""
    month = MONTH_OF_DAY[day]
    return f"{day - FIRST_DAY_OF_MONTH[month] + 1} {MONTH_NAMES[month]}"


def dates_in(mask: Mask) -> str:
    """`on 3 May from 10:00 to 14:00 and from 7 September to 31 December`."""
    parts = []
    for start, end in (spans := spans_of(mask))[:_MOST_DATES]:
        first, last = date_name(start // 24), date_name((end - 1) // 24)
        if end - start == HOURS:
            parts.append("all year")
        elif first == last and end - start == 24:
            parts.append(f"on {first}")
        elif first == last:
            parts.append(f"on {first} from {start % 24}:00 to {(end - 1) % 24 + 1}:00")
        else:
            parts.append(f"from {first} to {last}")
    if (more := len(spans) - _MOST_DATES) > 0:
        parts.append("in one more place" if more == 1 else f"in {more} more places")
    return listed(parts)


def months_in(mask: Mask) -> str:
    """`in June and July (from 1 June to 31 July)`; only the dates if the mask covers no month by half."""
    months = list(compress(MONTH_NAMES, monthly_mean(mask.astype(np.float64)) >= 0.5))
    return f"in {listed(months)} ({dates_in(mask)})" if 0 < len(months) < 12 else dates_in(mask)
