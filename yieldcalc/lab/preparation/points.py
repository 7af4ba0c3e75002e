"""Selected rows as the points of a fit, with rates of change and means that never span a gap."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import refusal
from ...model.collector import Conditions
from ...model.year import Floats, Indices
from ..reading.measurements import Mask
from .samples import Samples
from .selection import Selection

GAP = 3.5
"""A step longer than this many times the usual step around it is a gap."""
SHORTEST_INTERVAL = 0.8
"""Of the time to average over. An interval that is cut shorter is left out."""


@dataclass(frozen=True)
class Stretches:
    """Rows of a time series that each have a neighbour without a gap between."""

    rows: Indices
    seconds: Floats
    joined: Mask
    """For each row but the last, whether the next follows without a gap."""

    @cached_property
    def segments(self) -> list[Indices]:
        return np.split(np.arange(len(self.rows)), np.flatnonzero(~self.joined) + 1)

    def rate(self, values: Floats) -> Floats:
        """Per second: central differences for uneven steps, one-sided at both ends of each segment."""
        return np.concatenate([np.gradient(values[rows], self.seconds[rows]) for rows in self.segments])

    def durations(self) -> Floats:
        """The seconds that each row's mean values stand for. A gap counts for nothing."""
        return np.concatenate([np.gradient(self.seconds[rows]) for rows in self.segments])


@dataclass(frozen=True)
class Points:
    """Rows, and which of them are averaged into each point. Terms are formed for each row first."""

    samples: Samples
    rows: Indices
    starts: Indices
    """For each point, the position in `rows` of its first row."""
    durations: Floats
    rate: Floats
    """dϑm/dt of each row, K/s."""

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
        """From a value for each row to one for each point."""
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
    def delta_t(self) -> Floats:
        return self.mean(self.conditions.delta_t)

    @property
    def seconds(self) -> Floats | None:
        return self.mean(self["seconds"]) if "seconds" in self else None

    def with_values(self, **values: Floats) -> "Points":
        """The same rows, with other values for all samples."""
        return replace(self, samples=replace(self.samples, values=self.samples.values | values))


def single_points(selection: Selection) -> Points:
    """Of a list of steady-state points."""
    rows = np.flatnonzero(selection.kept)
    return Points(selection.samples, rows, np.arange(len(rows)), np.ones(len(rows)), np.zeros(len(rows)))


def stretches_of(selection: Selection) -> Stretches:
    """Of the rows that are kept so far. One that is alone between gaps is left out."""
    samples, rows = selection.samples, np.flatnonzero(selection.kept)
    seconds = samples["seconds"][rows]
    is_next = np.diff(np.cumsum(np.diff(samples["seconds"], prepend=np.nan) != 0)[rows]) == 1  # doubled rows aside
    joined = is_next & (np.diff(samples.file[rows]) == 0) & _is_ordinary_step(np.diff(seconds))
    has_neighbour = (np.append(joined, False) | np.insert(joined, 0, False))[: len(rows)]
    selection.leave_out("alone", "being alone between gaps", _mask(samples, rows[~has_neighbour]))
    if has_neighbour.sum() < 3:
        message = "too few points: fewer than three complete rows follow each other without a gap"
        raise selection.explained(refusal(samples.where, message))
    joined = np.append(joined, False)[has_neighbour][:-1]
    if gaps := int((~joined).sum()):
        samples.notes.append(f"The rows have {gaps} gap{'s' * (gaps > 1)}; nothing is differentiated across one.")
    return Stretches(rows[has_neighbour], seconds[has_neighbour], joined)


def points_of(selection: Selection, stretches: Stretches, minutes: float | None) -> Points:
    """The rows of the stretches that are still kept, or their means over intervals without a break."""
    samples, durations = selection.samples, stretches.durations()
    rate = stretches.rate(samples["temp_mean"][stretches.rows])
    kept = np.flatnonzero(selection.kept[stretches.rows])
    is_start = np.ones(len(kept), dtype=np.bool_)
    if minutes and len(kept):
        is_start[1:] = (np.diff(kept) > 1) | ~stretches.joined[kept[:-1]]
        seconds = stretches.seconds[kept]
        number = (seconds - seconds[is_start][np.cumsum(is_start) - 1] + 0.005) // (60 * minutes)
        is_start[1:] |= np.diff(number) != 0
        interval = np.cumsum(is_start) - 1
        is_whole = (np.bincount(interval, durations[kept]) >= SHORTEST_INTERVAL * 60 * minutes)[interval]
        selection.leave_out("short", "an interval cut short", _mask(samples, stretches.rows[kept[~is_whole]]))
        kept, is_start = kept[is_whole], is_start[is_whole]
    if not len(kept):
        raise selection.explained(refusal(samples.where, "too few points: none is left"))
    return Points(samples, stretches.rows[kept], np.flatnonzero(is_start), durations[kept], rate[kept])


def _mask(samples: Samples, rows: Indices) -> Mask:
    mask = np.zeros(len(samples), dtype=np.bool_)
    mask[rows] = True
    return mask


def _is_ordinary_step(steps: Floats) -> Mask:
    """The usual step is the upper quartile of the twenty before or after, so that a logger may change its rate."""
    if len(steps) < 2:
        return np.ones(len(steps), dtype=np.bool_)
    side = min(20, len(steps) - 1)
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(steps, side, mode="reflect"), side)
    quartiles = np.percentile(windows, 75, axis=1, method="lower")
    return np.asarray(steps <= np.minimum(GAP * np.maximum(quartiles[: len(steps)], quartiles[side + 1 :]), 3600))
