"""The parameters of a calibration, called knobs. Each changes one trait of a year, such as the beam at low sun.

All knobs are 0 for the year as it is, and one unit of each is as likely as one of any other.
"""

from dataclasses import replace

import numpy as np

from ...model.climate import METHODS, Climate
from ...model.irradiance import air_mass, black_body
from ...model.year import HOURS, MONTH_OF_HOUR, Floats
from ..synthesis.sky import PEAK_BEAM, without_spikes

CLEARNESS = (0.1, 0.25, 0.4, 0.55, 0.7)
SUN_HEIGHT = (0.1, 0.45, 0.8)
"""Values of cos θz.

With `CLEARNESS` they form a grid; the irradiance is multiplied by a factor whose logarithm is linear between its
points.
"""

# The standard deviations of the knobs. All but those of the air are of logarithms.
# Wide ones did best in `scripts/calibration_trials.py`.
BEAM, DIFFUSE = 0.9, 0.9
NEIGHBOURS = 0.25
"""The correlation between neighbouring points of the grid."""
SUNNY_AIR, SEASONAL_AIR = 0.8, 0.8
"""The change of the air in K, for one standard deviation of the irradiance and of the season."""
MONTHLY_BEAM, MONTHLY_DIFFUSE = 0.4, 0.15
WIND, SKY = 0.8, 0.35

NUDGE = 0.01
CLEAREST_SKY = 0.88
"""τ in Gbn = Gon·τ^(m^0.678), and the largest clearness."""
EMISSIVITIES = (0.55, 1.0)


def _hats(values: Floats, points: tuple[float, ...]) -> Floats:
    """Interpolation weights for each point, mixed so that independent knobs give correlated neighbours."""
    hats = np.array([np.interp(values, points, unit) for unit in np.eye(len(points))])
    steps = np.arange(len(points))
    return np.asarray(np.linalg.cholesky(NEIGHBOURS ** np.abs(steps[:, None] - steps)).T @ hats)


def _standardised(values: Floats) -> Floats:
    return np.asarray((values - values.mean()) / (values.std() or 1))


class Knobs:
    """All knobs of one year.

    `light` scales those of irradiance and air. Months, wind and sky have knobs only if they are asked for.
    """

    def __init__(self, start: Climate, *, light: float, months: bool, wind: bool, sky: bool) -> None:
        self._start, sun = start, start.sun()
        self._up = np.maximum(sun.up, 0)
        self._diffuse = np.maximum(start.ghi - start.dni * self._up, 0)
        top = sun.extraterrestrial * np.maximum(self._up, 0.1)
        clearest = sun.extraterrestrial * CLEAREST_SKY ** (air_mass(sun.up) ** 0.678)
        self._most_beam = np.maximum(start.dni, np.minimum(clearest, PEAK_BEAM))
        self._most_global = np.maximum(start.ghi, CLEAREST_SKY * top)
        self._least_diffuse = np.minimum(self._diffuse, 0.04 * top)
        grid = (_hats(start.ghi / top, CLEARNESS)[:, None] * _hats(self._up, SUN_HEIGHT)).reshape(-1, HOURS)
        by_month = np.eye(12)[: 12 * months, MONTH_OF_HOUR]
        season = np.cos(2 * np.pi * (np.arange(HOURS) / HOURS - 0.55))
        daylight = _standardised(np.roll(start.ghi, 1))
        self.shapes = {
            "beam": np.vstack([light * BEAM * grid, MONTHLY_BEAM * by_month]),
            "diffuse": np.vstack([light * DIFFUSE * grid, MONTHLY_DIFFUSE * by_month]),
            "air": light * np.array([SUNNY_AIR * daylight, SEASONAL_AIR * _standardised(season)]),
            "wind": np.full((int(wind), HOURS), WIND),
            "sky": np.full((int(sky), HOURS), SKY),
        }
        """For each quantity and each of its knobs, the change that one unit of the knob makes in each hour."""
        self._ends = np.cumsum([len(shapes) for shapes in self.shapes.values()])
        self.count = int(self._ends[-1])

    def year(self, knobs: Floats, nudged: str = "") -> Climate:
        """The year with these values of the knobs.

        The mean air temperature stays as it is. The quantity `nudged` is raised by `NUDGE` in every hour.
        """
        start = self._start
        parts = zip(self.shapes.items(), np.split(knobs, self._ends[:-1]), strict=True)
        change = {name: np.clip(values @ shapes, -8, 8) + NUDGE * (name == nudged) for (name, shapes), values in parts}
        dni = np.minimum(start.dni * np.exp(change["beam"]), self._most_beam)
        diffuse = np.maximum(self._diffuse * np.exp(change["diffuse"]), self._least_diffuse)
        dni = np.minimum(dni, (self._most_global - self._least_diffuse) / np.maximum(self._up, 1e-6))
        ghi = np.minimum(dni * self._up + diffuse, self._most_global)
        for method in METHODS:
            dni = without_spikes(ghi, dni, start.sun(method))
        air = start.temp_air + change["air"]
        wind, longwave = start.wind_speed, start.longwave
        if wind is not None and len(self.shapes["wind"]):
            wind = wind * np.exp(change["wind"])
        if longwave is not None and len(self.shapes["sky"]):
            darkness = (1 - longwave / black_body(start.temp_air)) * np.exp(change["sky"])
            longwave = np.clip(1 - darkness, *EMISSIVITIES) * black_body(air)
        dew = None if start.temp_dew is None else np.minimum(start.temp_dew, air)
        return replace(start, ghi=ghi, dni=dni, temp_air=air, wind_speed=wind, longwave=longwave, temp_dew=dew)


def rounded(year: Climate) -> Climate:
    """The year, rounded to the digits that are stored."""
    digits = {name: np.round(hours, 0 if name == "longwave" else 1) for name, hours in year.columns().items()}
    return replace(year, **digits)  # type: ignore[arg-type]
