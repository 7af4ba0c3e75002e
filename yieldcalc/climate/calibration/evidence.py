"""The figures that a year is to give, and how exactly each is known."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model import annual
from ...model.climate import Climate
from ...model.collector import Collector
from ...model.exposure import ALBEDO, WIND_FACTOR, Exposure, expose
from ...model.mounting import Mounting
from ...model.year import MONTH_OF_HOUR, Floats

MODEL_ERROR = (0.0003, 0.0003, 0.3)
"""The error that no adjustment can remove.

It is a share of the yield, a share of the losses, and a constant in kWh/m².
"""


class PlaneConditions(NamedTuple):
    mounting: Mounting
    method: str = "scenocalc"
    albedo: float = ALBEDO
    wind_factor: float = WIND_FACTOR

    def exposure(self, year: Climate) -> Exposure:
        return expose(year, self.mounting, self.method, self.albedo, self.wind_factor)


@dataclass(frozen=True, eq=False)
class CollectorYields:
    """One collector's annual yields at one site, in kWh/m²."""

    name: str
    collector: Collector
    setup: PlaneConditions
    temperatures: tuple[float, ...]
    yields: Floats
    half_digit: float = 0.0
    """Half the last digit of the printed yields, in kWh/m²."""
    area_share: float = 0.0
    """Half the last digit of the printed area, divided by that area."""
    nudged: Sequence[Collector] = ()
    """The collector with one printed parameter at a time moved by half its last digit."""
    is_published: bool = True
    """False for yields that we calculated on the real year."""


@dataclass(frozen=True, eq=False)
class Irradiation:
    """The irradiation on a plane in kWh/m²: one annual sum or twelve monthly ones, with their standard deviation."""

    setup: PlaneConditions
    values: Floats
    deviation: float

    def of(self, year: Climate) -> Floats:
        months = self.setup.exposure(year).irradiation
        return months if len(self.values) == 12 else months.sum(keepdims=True)

    def hourly(self, year: Climate) -> Floats:
        """What each hour adds to each value."""
        exposure = self.setup.exposure(year)
        counted = np.eye(12)[:, MONTH_OF_HOUR] if len(self.values) == 12 else np.ones((1, 1))
        return counted * (exposure.beam + exposure.diffuse) / 1000


class Yields:
    """The yields of many sheets on any year, in the order of the sheets and their temperatures."""

    def __init__(self, sheets: Sequence[CollectorYields]) -> None:
        self._sheets = sheets
        alike = defaultdict(list)
        for position, sheet in enumerate(sheets):
            alike[sheet.setup, sheet.temperatures].append(position)
        self._parts = [(key, own, annual.group([sheets[n].collector for n in own])) for key, own in alike.items()]

    def on(self, year: Climate) -> list[Floats]:
        found: dict[int, Floats] = {}
        for (setup, temperatures), positions, groups in self._parts:
            yields = annual.monthly_output(groups, setup.exposure(year), temperatures).sum(axis=2)
            found.update(zip(positions, yields, strict=True))
        return [found[position] for position in range(len(self._sheets))]

    def hourly(self, year: Climate) -> list[Floats]:
        """What each hour adds to each yield."""
        found: dict[int, Floats] = {}
        exposure = cache(lambda setup: setup.exposure(year))
        for (setup, temperatures), positions, groups in self._parts:
            found.update(zip(positions, annual.hourly_outputs(groups, exposure(setup), temperatures), strict=True))
        return [found[position] / 1000 for position in range(len(self._sheets))]


def covariance(sheet: CollectorYields, year: Climate, twins: int) -> Floats:
    """The covariance of a datasheet's yields that comes from the rounding of what it prints.

    A rounding error is taken to be uniformly distributed.

    Its `twins`, itself included, have the same parameters, and together they count as one sheet in that.
    """
    exposure = sheet.setup.exposure(year)
    exact, *nudged = annual.monthly_output(
        annual.group([sheet.collector, *sheet.nudged]), exposure, sheet.temperatures
    ).sum(axis=2)
    moves = np.reshape(nudged, (-1, len(exact))) - exact
    gain = sheet.collector.eta0_b * exposure.irradiation.sum()
    # Losses matter only as far as there are hours with output.
    unreachable = MODEL_ERROR[0] * exact + MODEL_ERROR[1] * np.clip(gain - exact, 0, 3 * exact)
    of_area = np.outer(exact, exact) * sheet.area_share**2
    own = np.diag(twins * unreachable**2 + sheet.half_digit**2 / 3 + MODEL_ERROR[2] ** 2)
    return np.asarray((twins * moves.T @ moves + of_area) / 3 + own)
