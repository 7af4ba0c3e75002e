"""Output under the standard conditions of a datasheet's power table."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .collector import Collector, Conditions
from .year import Floats

RATING_LONGWAVE = -100.0
RATING_WIND = 1.3
"""The wind in m/s of the power table. It is the same for every edition, so one collector has one power table."""


class Sky(NamedTuple):
    """Irradiance at normal incidence, W/m²."""

    name: str
    beam: float
    diffuse: float


BLUE_SKY = Sky("blue", 850.0, 150.0)
SKIES = (BLUE_SKY, Sky("hazy", 440.0, 260.0), Sky("grey", 200.0, 200.0))


def rated_power(
    collector: Collector, delta_t: ArrayLike, sky: Sky = BLUE_SKY, wind_speed: float = RATING_WIND
) -> Floats:
    """The power in W/m² at Tm − Ta = `delta_t`, with Kb = 1. It is not clipped at 0."""
    difference = np.asarray(delta_t, dtype=np.float64)
    beam, diffuse, wind, longwave = (
        np.full_like(difference, value) for value in (sky.beam, sky.diffuse, wind_speed, RATING_LONGWAVE)
    )
    return collector.power(Conditions(beam, diffuse, difference, wind, longwave))
