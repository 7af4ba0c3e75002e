"""Hourly beam and diffuse irradiance with given monthly sums.

One number, the openness x of the sky, sets both parts of an hour. Below x = 0 the sky is overcast,
and the diffuse light falls with exp(x). Above it the beam is s = 1 − exp(−x) of the clearest, and the
diffuse light goes with s² to that of a clear sky. x is the hour's brightness score. A month has two numbers:

- the level of x, which gives it its global sum;
- the clearing, the share of each hour's diffuse light that is turned into beam (or back) to give it its diffuse sum.
  That leaves the global irradiance alone: sources differ more in how they split it than the weather does.
"""

from collections.abc import Callable

import numpy as np

from ...model.irradiance import COS_89, air_mass
from ...model.sun import Sun, sun_year
from ...model.year import HOURS, MONTH_OF_HOUR, Floats
from .sequence import brightness
from .shape import Shape

TRANSMITTANCE = 0.8
"""τ of the clearest beam: Gbn = Gon·τ^(m^0.678) at air mass m."""
PEAK_BEAM = 1050.0
"""The highest beam in W/m², whatever τ allows. The real years of Davos, Colorado and Arizona peak at 1020 to 1035."""
CLEAR_DIFFUSE = 0.08
"""The ratio of the diffuse to the extraterrestrial irradiance on the horizontal, under a clear sky."""


def bisect(function: Callable[[Floats], Floats], target: Floats, low: float, high: float, steps: int) -> Floats:
    """For each element, the argument at which a rising function meets its target; the nearer bound if it never does."""
    lows, highs = np.full(target.shape, low), np.full(target.shape, high)
    for _ in range(steps):
        middle = (lows + highs) / 2
        is_below = function(middle) < target
        lows, highs = np.where(is_below, middle, lows), np.where(is_below, highs, middle)
    at_lows = function(lows)
    share = np.clip(_ratio(target - at_lows, function(highs) - at_lows), 0, 1)
    return np.asarray(lows + (highs - lows) * share)


class SkyModel:
    """The daylight hours of one place."""

    def __init__(self, latitude: float, longitude: float, utc_offset: float, shape: Shape, spread: float) -> None:
        self._shape = shape
        sun = sun_year(latitude, longitude, utc_offset)
        # Sunrise falls somewhere within its hour, so the hour's light is a mean over six points.
        ups = [np.maximum(sun_year(latitude, longitude, utc_offset, (n - 2.5) / 6).up, 0) for n in range(6)]
        self.top_of_atmosphere = top = sun.extraterrestrial * np.mean(ups, axis=0)
        self._lit = lit = np.flatnonzero(top > 0)
        self._up = np.maximum(sun.up[lit], 0)
        self._month, self._top = MONTH_OF_HOUR[lit], top[lit]
        self._score = spread * brightness()[lit]
        normal = np.where(self._up > COS_89, sun.extraterrestrial[lit], 0)
        self._clearest = self._up * np.minimum(normal * TRANSMITTANCE ** (air_mass(self._up) ** 0.678), PEAK_BEAM)

    def _sums(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self._month, values, 12) / 1000)

    def _usual(self, ghi: Floats, temp_air: Floats, clear_diffuse: float) -> tuple[Floats, Floats]:
        """Beam and diffuse W/m² on the horizontal in the daylight hours, for monthly kWh/m² and °C."""
        shape, month = self._shape, self._month
        warmth = (np.clip(temp_air, -3, 28) - 14) / 10  # no extrapolation beyond the fitted years
        spread = shape.spread * np.exp(-shape.steadiness * warmth)
        scores = spread[month] * self._score + shape.low_sun * (0.5 - self._up)

        def parts(levels: Floats) -> tuple[Floats, Floats]:
            openness = scores + levels[month]
            sunshine = 1 - np.exp(-np.maximum(openness, 0))
            cloudy = shape.cloudy_diffuse * np.exp(np.minimum(openness, 0))
            return self._clearest * sunshine, (cloudy + (clear_diffuse - cloudy) * sunshine**2) * self._top

        beam, diffuse = parts(bisect(lambda levels: self._sums(np.add(*parts(levels))), ghi, -6, 6, 8))
        return beam, diffuse * _ratio(np.maximum(ghi - self._sums(beam), 0), self._sums(diffuse))[month]

    def year(self, ghi: Floats, dhi: Floats | None, temp_air: Floats, lean: float) -> tuple[Floats, Floats]:
        """Hourly global horizontal and beam normal irradiance for monthly sums in kWh/m² and means in °C.

        A positive `lean` puts more light on a tilted plane. Where `dhi` is not given, it turns diffuse light into beam.
        Where it is, it makes the clear hours hazy, and their diffuse light comes from around the sun.
        """
        haze = 0.0 if dhi is None else lean
        beam, diffuse = self._usual(ghi, temp_air, CLEAR_DIFFUSE * (1 + 0.7 * haze))
        most = np.minimum(self._clearest, beam + 0.8 * diffuse)

        def beam_at(clearing: Floats) -> Floats:
            return np.clip((1 - 0.15 * haze) * beam + clearing[self._month] * diffuse, 0, most)

        if dhi is None:
            clearing = np.full(12, 0.25 * lean)
        else:
            clearing = bisect(lambda clearing: self._sums(beam_at(clearing)), ghi - dhi, -12, 4, 11)
        hourly = np.zeros((2, HOURS))
        hourly[:, self._lit] = beam + diffuse, _ratio(beam_at(clearing), self._up)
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
