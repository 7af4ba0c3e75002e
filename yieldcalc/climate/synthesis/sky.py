"""Hourly beam and diffuse irradiance with given monthly sums.

One number, the openness x of the sky, sets both parts of an hour. Below x = 0 the sky is overcast,
and the diffuse light grows with x. Above it the beam sets in, and the diffuse light falls back to
that of a clear sky. x is the hour's brightness score, stretched and moved by two numbers per month:

- the level, which gives the month its beam sum;
- the contrast, which gives it its diffuse sum. A month with much beam for its global sum has
  more clear hours and darker cloudy ones, which is what a collector at high temperature gains from.
"""

from collections.abc import Callable

import numpy as np

from ...model.irradiance import COS_89, air_mass
from ...model.sun import Sun, sun_year
from ...model.year import HOURS, MONTH_OF_HOUR, Floats
from .sequence import brightness
from .shape import Shape


def bisect(function: Callable[[Floats], Floats], target: Floats, low: float, high: float, steps: int) -> Floats:
    """For each element, where a rising function meets its target; the nearer bound if it does not."""
    lows, highs = np.full(target.shape, low), np.full(target.shape, high)
    for _ in range(steps):
        middle = (lows + highs) / 2
        is_below = function(middle) < target
        lows, highs = np.where(is_below, middle, lows), np.where(is_below, highs, middle)
    at_lows = function(lows)
    share = np.clip(_ratio(target - at_lows, function(highs) - at_lows), 0, 1)
    return np.asarray(lows + (highs - lows) * share)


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
        self._month, self._top = MONTH_OF_HOUR[lit], self.top_of_atmosphere[lit]
        self._score = spread * brightness()[lit]
        self._normal = np.where(self._up > COS_89, self.sun.extraterrestrial[lit], 0)
        self._noon = np.maximum(self.sun.up.reshape(365, 24).max(axis=1), 0)[lit // 24]
        self._mass = air_mass(self._up)

    def _sums(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self._month, values, 12) / 1000)

    def _traits(self, ghi: Floats, temp_air: Floats) -> Floats:
        """For each daylight hour, what `Shape` weighs. Beyond the range of the fitted years, a trait stays put."""
        sunny = 10 * (np.clip(_ratio(ghi, self._sums(self._top)), 0.3, 0.62) - 0.48)[self._month]
        warm = (np.clip(temp_air, -3, 28)[self._month] - 14) / 10
        low_sun = 4 * (0.75 - self._noon)
        return np.array([np.ones_like(sunny), sunny, warm, low_sun, sunny * low_sun])

    def year(self, ghi: Floats, dhi: Floats | None, temp_air: Floats, lean: float) -> tuple[Floats, Floats]:
        """Hourly global horizontal and beam normal irradiance for monthly sums in kWh/m² and means in °C.

        A positive `lean` puts more light on a tilted plane. Where `dhi` is not given, it raises the
        contrast. Where it is, it moves diffuse light to clear hours, in which it comes from around the sun.
        """
        shape, traits = self._shape, self._traits(ghi, temp_air)
        moved = 0.0 if dhi is None else lean
        transmittance = np.clip(np.dot(shape.transmittance, traits), 0.5, 0.92)
        clearest = self._normal * transmittance ** (self._mass**shape.mass_power)
        clear = np.exp(np.dot(shape.clear_diffuse, traits) + moved) * self._top
        score = self._score * np.exp(np.dot(shape.spread, traits) + shape.lean_spread * moved)
        by_height = (shape.low_sun + shape.lean_low_sun * moved) * (0.5 - self._up)

        def parts(contrast: Floats) -> tuple[Floats, Floats]:
            """Beam normal and diffuse irradiance in W/m², at the level that meets the month's sum."""
            spread = np.exp(shape.stretch * contrast)[self._month] * score + by_height
            under_cloud = (2 * shape.cloudy_diffuse * np.exp(-0.25 * contrast))[self._month] * self._top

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
