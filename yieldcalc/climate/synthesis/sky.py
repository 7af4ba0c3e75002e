"""Hourly beam and diffuse irradiance with given monthly sums.

One number, the openness x of the sky, sets both parts of an hour. Below x = 0 the sky is overcast,
and the diffuse light grows with x. Above it the beam sets in, and the diffuse light falls back to
that of a clear sky. x is the hour's brightness score, stretched and moved by two numbers per month:

- the level, which gives the month its beam sum;
- the contrast, which gives it its diffuse sum. A month with much beam for its global sum has
  more clear hours and darker cloudy ones, which is what a collector at high temperature gains from.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...model.irradiance import COS_89, air_mass
from ...model.sun import Sun, sun_year
from ...model.year import HOURS, MONTH_OF_HOUR, Floats
from .sequence import brightness


@dataclass(frozen=True)
class Shape:
    """The same for every place; `scripts/fit_generator.py` fits it to real years."""

    transmittance: float = 0.78
    """Of the clearest beam: Gbn = Gon·τ^(m^p) at air mass m."""
    mass_power: float = 0.7
    """p."""
    summer_haze: float = 0.08
    """Transmittance lost on a day whose noon sun is in the zenith."""
    onset: float = 0.9
    """The openness at which the beam is 63 % of the clearest."""
    steepness: float = 1.5
    cloudy_diffuse: float = 0.33
    """Diffuse over extraterrestrial irradiance on the horizontal, under thin cloud."""
    clear_diffuse: float = 0.13
    """The same under a clear sky."""
    clearing: float = 2.0
    """The diffuse light goes from cloudy to clear with this power of the sunshine."""
    darkening: float = 1.2
    """How fast the light fades as the cloud thickens."""
    low_sun: float = -0.5
    """Openness gained from the zenith to the horizon."""
    stretch: float = 0.5
    """How much of a month's contrast goes into the spread of its hours."""
    usual_contrast: float = 0.0
    """Of a month whose diffuse sum is not given."""
    warming: float = 0.0145
    """K of air temperature per W/m² of global irradiance, where summer is 18 K warmer than winter."""
    continentality: float = 0.5
    """The warming grows with this power of the annual temperature range."""
    lean_air: float = 0.0
    lean_cd: float = 0.0
    lean_sun: float = 0.0
    free: float = 0.0
    t1: float = 0.0
    t2: float = 0.0
    t3: float = 0.0
    s1: float = 0.0
    s2: float = 0.0
    s3: float = 0.0
    st0: float = 0.0
    c1: float = 0.0
    c2: float = 0.0


SHAPE = Shape()


def bisect(function: Callable[[Floats], Floats], target: Floats, low: float, high: float, steps: int) -> Floats:
    """For each element, where a rising function meets its target; the nearer bound if it does not."""
    lows, highs = np.full(target.shape, low), np.full(target.shape, high)
    for _ in range(steps):
        middle = (lows + highs) / 2
        is_below = function(middle) < target
        lows, highs = np.where(is_below, middle, lows), np.where(is_below, highs, middle)
    at_lows = function(lows)
    return lows + (highs - lows) * np.clip(_ratio(target - at_lows, function(highs) - at_lows), 0, 1)


class Sky:
    """The daylight hours of one place."""

    def __init__(self, latitude: float, longitude: float, utc_offset: float, shape: Shape, spread: float) -> None:
        self._shape = shape
        self.sun = sun_year(latitude, longitude, utc_offset)
        # Sunrise falls somewhere within its hour, so the hour's light is a mean over six points.
        ups = [np.maximum(sun_year(latitude, longitude, utc_offset, (n - 2.5) / 6).up, 0) for n in range(6)]
        self.top_of_atmosphere = self.sun.extraterrestrial * np.mean(ups, axis=0)
        self._lit = lit = np.flatnonzero(self.top_of_atmosphere > 0)
        self._up = np.maximum(self.sun.up[lit], 0)
        self._month, self._top, self._score = MONTH_OF_HOUR[lit], self.top_of_atmosphere[lit], spread * brightness()[lit]
        self._normal = np.where(self._up > COS_89, self.sun.extraterrestrial[lit], 0)
        noon = np.maximum(self.sun.up.reshape(365, 24).max(axis=1), 0)[lit // 24]
        self._noon = noon
        self._mass = air_mass(self._up)

    def _sums(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self._month, values, 12) / 1000)

    def year(self, ghi: Floats, dhi: Floats | None, lean: float, T) -> tuple[Floats, Floats]:
        """Hourly global horizontal and beam normal irradiance for monthly sums in kWh/m².

        A positive `lean` puts more light on a tilted plane: the beam fades less towards the horizon
        and, where `dhi` is not given, the contrast is higher.
        """
        shape = self._shape
        air = lean if dhi is not None else shape.free * lean
        kt = np.clip(_ratio(ghi, self._sums(self._top)), 0.3, 0.62)[self._month] * 10 - 4.8
        warm = (np.clip(T, -3, 28)[self._month] - 14) / 10
        low = (0.75 - self._noon) * 4
        tau = np.clip(shape.transmittance + 0.25*shape.summer_haze * low + shape.t1 * kt + shape.t2 * warm + shape.t3 * kt * low, 0.5, 0.92)
        clearest = self._normal * tau ** (self._mass ** (shape.mass_power - shape.lean_air * air))
        tilt = (shape.low_sun + shape.lean_sun * air) * (0.5 - self._up)
        top = self._top
        clear = shape.clear_diffuse * np.exp(shape.lean_cd * air + shape.c1*kt + shape.c2*warm) * top
        score = self._score * np.exp(shape.s1 * kt + shape.s2 * warm + shape.s3 * kt * low)

        def parts(contrast: Floats) -> tuple[Floats, Floats]:
            """Beam normal and diffuse irradiance in W/m², at the level that meets the month's sum."""
            spread = np.exp(shape.stretch * contrast + shape.st0*contrast**2)[self._month] * score + tilt
            under_cloud = (2 * shape.cloudy_diffuse * np.exp(-0.25 * contrast))[self._month] * top

            def at(levels: Floats) -> tuple[Floats, Floats]:
                openness = spread + levels[self._month]
                sunshine = 1 - np.exp(-((np.maximum(openness, 0) / shape.onset) ** shape.steepness))
                cloudy = under_cloud / (1 + np.exp(-shape.darkening * np.minimum(openness, 0.3)))
                return clearest * sunshine, cloudy + (clear - cloudy) * sunshine**shape.clearing

            def total(levels: Floats) -> Floats:
                dni, diffuse = at(levels)
                return self._sums(dni * self._up + (diffuse if dhi is None else 0))

            return at(bisect(total, ghi if dhi is None else ghi - dhi, -5, 3, 5))

        if dhi is None:
            dni, diffuse = parts(np.full(12, shape.usual_contrast + lean))
            wanted = ghi * _ratio(self._sums(dni * self._up), self._sums(dni * self._up + diffuse))
        else:
            dni, diffuse = parts(bisect(lambda contrast: -self._sums(parts(contrast)[1]), -dhi, -2, 2, 2))
            wanted = ghi - dhi
        # Where even a cloudless month has too little beam, the air is clearer than the shape assumes.
        dni *= np.minimum(_ratio(wanted, self._sums(dni * self._up)), 1.3)[self._month]
        dni = np.minimum(dni, 0.85 * self._normal)
        diffuse *= _ratio(np.maximum(ghi - self._sums(dni * self._up), 0), self._sums(diffuse))[self._month]
        hourly = np.zeros((2, HOURS))
        hourly[:, self._lit] = dni * self._up + diffuse, dni
        return hourly[0], hourly[1]


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    return np.asarray(np.divide(numerator, denominator, out=np.zeros(len(numerator)), where=denominator > 0))


def without_spikes(ghi: Floats, dni: Floats, sun: Sun) -> Floats:
    """The beam, lowered where Hay-Davies would put an impossible irradiance on a plane that faces a low sun.

    Beam and circumsolar light, Gbn(1 + Gd/(Gon·cos θz)), are held to 0.75·Gon below 10° of elevation.
    """
    is_low = (sun.up > 0) & (sun.up < 0.17)
    gain = 1 + ghi / (sun.extraterrestrial * np.where(is_low, sun.up, 1))
    return np.where(is_low, np.minimum(dni, 0.75 * sun.extraterrestrial / gain), dni)
