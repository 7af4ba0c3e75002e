"""What the sunshine in a year's hours says about their clock.

All shifts are in hours: by how much later than declared the sun must be taken to fit the data.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.sun import Sun, sun_year
from ...model.year import HOURS, Floats

Series = dict[str, Floats]

ALL_HOURS = np.ones(HOURS, dtype=np.bool_)


@dataclass(frozen=True)
class Clock:
    """A place, and the time at which the rows of a year are said to hold."""

    latitude: float
    longitude: float
    utc_offset: float
    sun_shift: float

    def sun(self, shift: float = 0.0) -> Sun:
        """The sun in each of the 8760 hours."""
        return sun_year(self.latitude, self.longitude, self.utc_offset, self.sun_shift + shift)

    @property
    def is_polar(self) -> bool:
        """Whether the place has a midnight sun."""
        return abs(self.latitude) > 66.5

    @cached_property
    def in_equator_plane(self) -> Floats:
        """Two rows for the 8760 hours: cos δ·cos ω and cos δ·sin ω, with the declination δ and the hour angle ω."""
        sun, phi = self.sun(), np.radians(self.latitude)
        return np.array([sun.up * np.cos(phi) + sun.south * np.sin(phi), sun.west])

    @cached_property
    def hour_directions(self) -> Floats:
        """Two rows for the 8760 hours: cos ω and sin ω."""
        return np.asarray(self.in_equator_plane / np.sqrt(np.square(self.in_equator_plane).sum(axis=0)))


def light_of(series: Series) -> Floats:
    """The global irradiance in W/m². If there is none, an estimate that needs no clock and is right at low sun."""
    if "ghi" in series:
        return series["ghi"]
    return series["dhi"] + (series["bhi"] if "bhi" in series else 0.15 * series["dni"])


def daylight_shift(
    years: Sequence[Series], clock: Clock, hours: NDArray[np.bool_] = ALL_HOURS, cap: float = 100
) -> float | None:
    """The shift that centres daylight on solar noon; None if the data have no clear day and night.

    Irradiance is capped at `cap` W/m², so that dawn and dusk decide and afternoon cloud does not.
    """
    light = np.mean([np.minimum(light_of(series), cap) for series in years], axis=0) * hours
    noon, west = clock.hour_directions @ light
    return None if np.hypot(noon, west) <= 0.2 * light.sum() else float(-np.arctan2(west, noon) * 12 / np.pi)


class Daylight(NamedTuple):
    """The shifts between `low` and `high` centre the daylight."""

    best: float
    low: float
    high: float

    def distance(self, shift: float) -> float:
        return max(self.low - shift, shift - self.high, 0)


def daylight_of(years: Sequence[Series], clock: Clock) -> Daylight | None:
    """The range of shifts that centre the daylight; None if there is no clear day and night.

    A mountain on one side moves the centre of the day by up to 25 minutes, but hardly that of twilight.
    Interpolated data do the opposite. So where the two differ, the truth is taken to lie between them.
    """
    day, twilight = daylight_shift(years, clock), daylight_shift(years, clock, cap=20)
    if day is None:
        return None
    other = day if twilight is None or abs(twilight - day) < 0.08 else twilight
    return Daylight(day, min(day, other), max(day, other))


class Closure(NamedTuple):
    """How well G = Gd + Gbn·cos θz holds."""

    best: float
    error: Callable[[float], float]
    """Mean |G − Gd − Gbn·cos θz| in W/m² over the sunny hours, as a function of the shift."""

    def rejects(self, shift: float) -> bool:
        """Whether the best shift is clearly better than this one."""
        least, error = self.error(self.best), self.error(shift)
        return least < 0.6 * error and error - least > 1.5


def closure_of(series: Series, clock: Clock, near: float) -> Closure | None:
    """How well the components add up at shifts around `near`. It is None unless the year has all three."""
    if not series.keys() >= {"ghi", "dni", "dhi"} or (sunny := series["dni"] > 50).sum() <= 100:
        return None
    beam, dni = (series["ghi"] - series["dhi"])[sunny], series["dni"][sunny]
    noon, west = clock.in_equator_plane[:, sunny] * np.cos(np.radians(clock.latitude))
    steady = clock.sun().up[sunny] - noon  # the part of cos θz that does not depend on the hour angle

    def error(shift: float) -> float:
        turn = shift * np.pi / 12
        sun_up = steady + noon * np.cos(turn) - west * np.sin(turn)
        return float(np.abs(beam - dni * np.maximum(sun_up, 0)).mean())

    coarse = min(np.round(near * 6) / 6 + np.arange(-7, 8) / 6, key=error)
    return Closure(round(60 * float(min(coarse + np.arange(-8, 9) / 60, key=error))) / 60, error)
