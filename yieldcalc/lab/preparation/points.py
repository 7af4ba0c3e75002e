"""Selected rows as the points of a fit, with rates of change and means that never span a gap."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import refusal
from ...model.collector import Conditions
from ...model.year import Floats, Indices
from ...notices import note
from ..reading.measurements import Mask
from .samples import Samples
from .selection import Selection

GAP = 3.5
"""A step longer than this many times the usual step around it is a gap."""
SHORTEST_INTERVAL = 0.8
"""An interval that is shorter than this share of the averaging time is left out."""


@dataclass(frozen=True)
class Stretches:
    """The rows of a time series that can be differentiated, because each has a neighbour with no gap between them."""

    rows: Indices
    seconds: Floats
    joined: Mask
    """For each row but the last, whether the next follows without a gap."""

    @cached_property
    def segments(self) -> list[Indices]:
        """The positions in `rows` of each period without a gap."""
        return np.split(np.arange(len(self.rows)), np.flatnonzero(~self.joined) + 1)

    @cached_property
    def usual_step(self) -> float:
        """The median time between two rows, in seconds."""
        return float(np.median(np.diff(self.seconds)[self.joined]))

    def rate(self, values: Floats) -> Floats:
        """The change per second, by central differences. At both ends of a segment the difference is one-sided."""
        return np.concatenate([np.gradient(values[rows], self.seconds[rows]) for rows in self.segments])

    @cached_property
    def durations(self) -> Floats:
        """The seconds that each row's mean values stand for. The time of a gap is not counted."""
        return np.concatenate([np.gradient(self.seconds[rows]) for rows in self.segments])


@dataclass(frozen=True)
class Points:
    """The points of a fit. Each is one row, or the mean of several. Terms are formed per row and then averaged."""

    samples: Samples
    rows: Indices
    starts: Indices
    """For each point, the position in `rows` of its first row."""
    durations: Floats
    rate: Floats
    """dϑm/dt of each row in K/s."""
    inlet_rate: Floats
    """dϑin/dt of each row in K/s."""

    def __getitem__(self, key: str) -> Floats:
        return self.samples[key][self.rows]

    def __contains__(self, key: str) -> bool:
        return key in self.samples

    def __len__(self) -> int:
        return len(self.starts)

    def get(self, key: str) -> Floats | None:
        return self[key] if key in self.samples.values else None

    @cached_property
    def lengths(self) -> Floats:
        """The seconds that each point stands for."""
        return np.add.reduceat(self.durations, self.starts)

    def mean(self, values: Floats) -> Floats:
        """Average a value for each row into a value for each point."""
        if len(self) == len(self.rows):
            return values
        return np.add.reduceat(values * self.durations, self.starts) / self.lengths

    @cached_property
    def conditions(self) -> Conditions:
        delta_t = self["temp_mean"] - self["temp_air"]
        return Conditions(self["beam"], self["diffuse"], delta_t, self.get("wind_speed"), self.get("net_longwave"))

    @cached_property
    def irradiance(self) -> Floats:
        return self.mean(self["beam"] + self["diffuse"])

    @cached_property
    def diffuse_share(self) -> Floats:
        return self.mean(self["diffuse"]) / np.maximum(self.irradiance, 1)

    @cached_property
    def delta_t(self) -> Floats:
        return self.mean(self.conditions.delta_t)

    @property
    def seconds(self) -> Floats | None:
        return self.mean(self["seconds"]) if "seconds" in self else None

    def with_values(self, **values: Floats) -> "Points":
        """The same rows, with other values for all samples."""
        return replace(self, samples=replace(self.samples, values=self.samples.values | values))


def single_points(selection: Selection) -> Points:
    """Make each selected row a point, as in a list of steady-state points."""
    rows = np.flatnonzero(selection.kept)
    steady = np.zeros(len(rows))
    return Points(selection.samples, rows, np.arange(len(rows)), np.ones(len(rows)), steady, steady)


def stretches_of(selection: Selection) -> Stretches:
    """Find the stretches among the rows that are kept so far. A row that is alone between two gaps is left out."""
    samples, rows = selection.samples, np.flatnonzero(selection.kept)
    seconds = samples["seconds"][rows]
    is_next = np.diff(np.cumsum(np.diff(samples["seconds"], prepend=np.nan) != 0)[rows]) == 1  # doubled rows aside
    joined = is_next & (np.diff(samples.file[rows]) == 0) & _is_ordinary_step(np.diff(seconds))
    has_neighbour = (np.append(joined, False) | np.insert(joined, 0, False))[: len(rows)]
    selection.leave_out("alone", "the row is alone between two gaps", _mask(samples, rows[~has_neighbour]))
    if has_neighbour.sum() < 3:
        message = "too few points: fewer than three complete rows follow each other without a gap"
        raise selection.explained(refusal(samples.where, message))
    joined = np.append(joined, False)[has_neighbour][:-1]
    if gaps := int((~joined).sum()):
        message = f"The rows have {gaps} gap{'s' * (gaps > 1)}. No mean and no rate of change is taken across a gap."
        samples.notices.append(note("gaps-in-rows", message))
    return Stretches(rows[has_neighbour], seconds[has_neighbour], joined)


def averaged(selection: Selection, stretches: Stretches, minutes: float | None) -> Points:
    """The means of the kept rows over intervals without a break, or the rows themselves if `minutes` is 0 or None."""
    samples, durations = selection.samples, stretches.durations
    inlet = "temp_in" if "temp_in" in samples else "temp_mean"
    rate, inlet_rate = (stretches.rate(samples[key][stretches.rows]) for key in ("temp_mean", inlet))
    kept = np.flatnonzero(selection.kept[stretches.rows])
    is_start = np.ones(len(kept), dtype=np.bool_)
    if minutes and len(kept):
        is_start[1:] = (np.diff(kept) > 1) | ~stretches.joined[kept[:-1]]
        seconds = stretches.seconds[kept]
        number = (seconds - seconds[is_start][np.cumsum(is_start) - 1] + 0.005) // (60 * minutes)
        is_start[1:] |= np.diff(number) != 0
        interval = np.cumsum(is_start) - 1
        is_whole = (np.bincount(interval, durations[kept]) >= SHORTEST_INTERVAL * 60 * minutes)[interval]
        kept, is_start = kept[is_whole], is_start[is_whole]
    return Points(
        samples, stretches.rows[kept], np.flatnonzero(is_start), durations[kept], rate[kept], inlet_rate[kept]
    )


def record_use(selection: Selection, points: Points) -> None:
    """Count the rows that were too few for a whole interval as left out, once the points are final."""
    selection.leave_out("short", "the averaging interval is incomplete", ~_mask(selection.samples, points.rows))


def check_some_are_left(points: Points) -> None:
    if not len(points):
        raise refusal(points.samples.where, "too few points: no row or whole averaging interval is left")


def _mask(samples: Samples, rows: Indices) -> Mask:
    mask = np.zeros(len(samples), dtype=np.bool_)
    mask[rows] = True
    return mask


def _is_ordinary_step(steps: Floats) -> Mask:
    """Whether each step is no gap.

    A step is compared with the upper quartile of the twenty steps before or after it, as a logger may change its rate.
    """
    if len(steps) < 2:
        return np.ones(len(steps), dtype=np.bool_)
    side = min(20, len(steps) - 1)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(steps, side, mode="reflect"), side)
    quartiles = np.percentile(windows, 75, axis=1, method="lower")
    return np.asarray(steps <= np.minimum(GAP * np.maximum(quartiles[: len(steps)], quartiles[side + 1 :]), 3600))
