"""Position of the sun, eq. 5 to 11 with the constants as printed.

A more exact algorithm gives other annual figures than ScenoCalc, so none is used.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .year import Floats

SOLAR_CONSTANT = 1367.0


@dataclass(frozen=True)
class Sun:
    """The unit vector towards the sun, and the irradiance above the atmosphere.

    up = cos θz, west = sin θz·sin γs, south = sin θz·cos γs. This is eq. 10 and 11 without
    the division that makes eq. 11 undefined at the poles and in the zenith.
    """

    west: Floats
    south: Floats
    up: Floats
    extraterrestrial: Floats
    """Gon, W/m² normal to the beam (eq. 19)."""

    @property
    def zenith(self) -> Floats:
        """θz in degrees."""
        return np.degrees(np.arccos(np.clip(self.up, -1, 1)))

    @property
    def azimuth(self) -> Floats:
        """γs in degrees: 0 south, −90 east, 90 west."""
        return np.degrees(np.arctan2(self.west, self.south))


def equation_of_time(day: Floats) -> Floats:
    """E in minutes for a day of the year, 1 to 365 (eq. 6, 7)."""
    b = (day - 1) * (2 * np.pi / 365)
    first = 0.001868 * np.cos(b) - 0.032077 * np.sin(b)
    second = -0.014615 * np.cos(2 * b) - 0.04089 * np.sin(2 * b)
    return 229.2 * (0.000075 + first + second)


def declination(day: Floats) -> Floats:
    """δ = 23.45·sin(360·(284 + n)/365) in degrees (eq. 8)."""
    return 23.45 * np.sin((284 + day) * (2 * np.pi / 365))


def sun_at(day: Floats, clock: Floats, latitude: float, longitude: float, utc_offset: float) -> Sun:
    """The sun on a day of the year at a clock time in hours; the two are broadcast and flattened.

    Longitude is east-positive (eq. 5 counts it west-positive), latitude north-positive.
    """
    solar_time = clock + (equation_of_time(day) / 60 + longitude / 15 - utc_offset)
    hour_angle = (solar_time - 12) * (np.pi / 12)
    delta, phi = np.radians(declination(day)), np.radians(latitude)
    meridian = np.cos(delta) * np.cos(hour_angle)
    extraterrestrial = SOLAR_CONSTANT * (1 + 0.033 * np.cos(day * (2 * np.pi / 365)))
    return Sun(
        west=(np.cos(delta) * np.sin(hour_angle)).ravel(),
        south=(np.sin(phi) * meridian - np.cos(phi) * np.sin(delta)).ravel(),
        up=(np.cos(phi) * meridian + np.sin(phi) * np.sin(delta)).ravel(),
        extraterrestrial=np.broadcast_to(extraterrestrial, meridian.shape).ravel(),
    )


@lru_cache(maxsize=32)
def sun_year(latitude: float, longitude: float, utc_offset: float, shift: float = 0.0) -> Sun:
    """The sun for each of the 8760 hours, `shift` hours after mid-hour.

    The arrays are shared, so they are read-only.
    """
    days = np.arange(1.0, 366.0)[:, None]
    sun = sun_at(days, np.arange(24.0) + (0.5 + shift), latitude, longitude, utc_offset)
    for values in vars(sun).values():
        values.flags.writeable = False
    return sun
