"""A clock that is off for a part of the year. Shifts are in hours, with the sign that `evidence` gives them."""

from typing import NamedTuple

import numpy as np

from ...model.year import Floats, Indices
from ..quality.dead_sensors import DARK
from ..quality.stretches import Mask, daily_max, daily_sum, runs_of
from .evidence import Clock

_CAPS = (20.0, 100.0, 300.0)
"""W/m². Under the lowest cap twilight decides, which a mountain hardly moves. Higher ones resolve less than an hour."""
_COST_OF_A_JUMP = 0.8
"""Hours of misfit. A clock must be off on three days before its two jumps explain the days better than chance."""
_LEAST_SHARE = 0.004
"""Days with less than this share of the year's irradiation are not judged singly. A clear summer day has more."""
_WINDOW = 21
"""Days over which a shift of less than an hour is judged."""


class DailyShifts(NamedTuple):
    """What each day's light says of the clock. A day that says nothing has NaN."""

    by_cap: Floats
    """The shift that centres the light on solar noon, with one row for each of `_CAPS`."""
    surplus: Floats
    """The hours with light, less those with sun. A wrong clock leaves this as it is, but an outage does not."""

    @property
    def best(self) -> Floats:
        return np.asarray(self.by_cap[:2].mean(axis=0))


def daily_shifts(light: Floats, clock: Clock, faulty: Mask) -> DailyShifts:
    """Days with `faulty` hours, or without a clear day and night, say nothing."""
    sun, directions = clock.sun(), clock.hour_directions.T.reshape(365, 24, 2)
    capped = np.minimum(light.reshape(365, 1, 24), np.array(_CAPS)[:, None])
    south, west = (capped @ directions).T
    surplus = daily_sum(light > DARK) - daily_sum(sun.up > 0.05)
    has_night = np.hypot(south, west)[0] > 0.1 * capped[:, 0].sum(axis=1)
    is_usable = has_night & (daily_max(sun.up) > 0.08) & (surplus >= -2) & (daily_sum(faulty) == 0)
    return DailyShifts(np.where(is_usable, -np.arctan2(west, south) * 12 / np.pi, np.nan), surplus)


def whole_hour_jumps(days: DailyShifts) -> tuple[Indices, float]:
    """For each day, the whole hours by which its clock differs from that of most days; and the shift of those days."""
    usable = np.flatnonzero(~np.isnan(days.best))
    jumps = np.zeros(365, dtype=np.intp)
    if len(usable) < 30:
        return jumps, 0.0
    shifts = days.best[usable]
    fraction = float(np.angle(np.exp(2j * np.pi * shifts).sum())) / (2 * np.pi)
    states = _cheapest_path(shifts - fraction)
    values, counts = np.unique(states, return_counts=True)
    usual = int(values[counts.argmax()])
    main = usable[states == usual]
    for state in values[values != usual].tolist():
        for start, end in runs_of(states == state):
            if _is_whole_jump(days, usable[start:end], main, state - usual):
                # Days that say nothing go with the nearer of their neighbours.
                first = (usable[start - 1] + usable[start] + 1) // 2 if start else 0
                after = (usable[end - 1] + usable[end]) // 2 + 1 if end < len(usable) else 365
                jumps[first:after] = state - usual
    return jumps, usual + fraction


def _cheapest_path(shifts: Floats) -> Indices:
    """The whole hour for each day that fits best with few jumps, by Viterbi's algorithm."""
    nearest = np.rint(shifts).astype(np.intp)
    repeated = nearest[2:][(nearest[2:] == nearest[1:-1]) & (nearest[2:] == nearest[:-2])]
    if len(states := np.unique(repeated)) < 2:
        return np.full(len(shifts), states[0] if len(states) else 0)
    misfits = np.minimum(np.abs(shifts[:, None] - states), 0.8).tolist()
    costs, origins = [0.0] * len(states), []
    for misfit in misfits:
        jumped = min(costs) + _COST_OF_A_JUMP
        best = costs.index(min(costs))
        origins.append([n if cost <= jumped else best for n, cost in enumerate(costs)])
        costs = [min(cost, jumped) + extra for cost, extra in zip(costs, misfit, strict=True)]
    path = [costs.index(min(costs))]
    for origin in origins[:0:-1]:
        path.append(origin[path[-1]])
    return np.asarray(states[path[::-1]])


def _is_whole_jump(days: DailyShifts, part: Indices, main: Indices, hours: int) -> bool:
    """Whether both twilight and daylight have moved by these hours, while the days are as long as before."""
    moved = np.median(days.by_cap[:2, part], axis=1) - np.median(days.by_cap[:2, main], axis=1)
    shortened = days.surplus[main].mean() - days.surplus[part].mean()
    # An outage at one end of the day moves its centre too, but shortens it by twice as much.
    return bool(len(part) >= 3 and (np.abs(moved - hours) < (0.5, 0.35)).all() and shortened < 1.8 * abs(hours))


def short_jumps(days: DailyShifts, shifts: Floats, light: Floats, clock: Clock) -> Indices:
    """For each day, the whole hours by which it is off its expected shift, found for single sunny days too.

    Clouds can move the centre of one day by an hour, but cannot put light where the sun is down. So both are needed.
    """
    off = np.nan_to_num(days.by_cap[:2] - shifts)
    hours = np.rint(off[1]).astype(np.intp) * (np.abs(off - np.rint(off[1])) < 0.4).all(axis=0)
    share, found = daily_sum(light) / light.sum(), np.zeros(365, dtype=np.intp)
    for start, end in runs_of(hours != 0):
        if share[start:end].sum() > _LEAST_SHARE and np.ptp(hours[start:end]) == 0:
            sun, span = clock.sun(round(float(shifts[start]), 1)), slice(24 * start, 24 * end)
            # The sun of mid-hour is raised a little, for the light of twilight and of the hour's brighter half.
            impossible = light[span] - sun.extraterrestrial[span] * np.maximum(sun.up[span] + 0.05, 0)
            found[start:end] = hours[start] * (impossible.max() > 25)
    return found


def partial_shifts(days: DailyShifts, jumps: Indices) -> Floats:
    """For each day, how far the three weeks around it are off the rest of the year; 0 if that is below 24 minutes.

    `jumps` are taken out first. What remains is a clock that drifts, or that is off by a part of an hour.
    """
    usable, found = np.flatnonzero(~np.isnan(days.best)), np.zeros(365)
    if len(usable) < 3 * _WINDOW:
        return found
    windows = np.lib.stride_tricks.sliding_window_view((days.by_cap - jumps)[:, usable], _WINDOW, axis=1)
    medians = np.sort(windows, axis=2)[:, :, _WINDOW // 2]
    low, usual, high = np.sort(medians, axis=1)[:, np.array([1, 2, 3]) * medians.shape[1] // 4].T
    if (
        high[1] - low[1] > 0.3
    ):  # the year falls into two halves, and the one nearer to the declared time is taken as right
        usual = min(low, high, key=lambda shifts: abs(shifts[1]))
    twilight, *daylight = medians - usual[:, None]
    side = np.sign(daylight[0])
    is_off = (side * twilight > 0.25) & (side * daylight[0] > 0.4) & (side * daylight[1] > 0.35)
    for start, end in runs_of(is_off):
        if end - start >= 5:
            first, last = usable[start + _WINDOW // 4], usable[end - 1 + 3 * _WINDOW // 4]
            found[first : last + 1] = np.median(daylight[0][start:end])
    return found
