"""The latent heat that an unglazed collector gains when it is colder than the dew point. ScenoCalc has no such term.

Heat and mass transfer are taken to be analogous, as in the unglazed collector of the CARNOT toolbox. The surface is
taken to be at the mean fluid temperature. Frost and rain are not modelled.
"""

import numpy as np

from .humidity import saturation_pressure
from .year import Floats

_LATENT_HEAT, _AIR_PRESSURE, _AIR_HEAT_CAPACITY, _LEWIS_NUMBER = 2.48e6, 101_325.0, 1006.0, 0.845
"""In J/kg, Pa and J/(kg K); the same values are used at every site."""

KELVIN_PER_PASCAL = 0.622 * _LATENT_HEAT / (_AIR_PRESSURE * _AIR_HEAT_CAPACITY) * _LEWIS_NUMBER**-0.66
"""C = 0.622·r/(p·cp)·Le^−0.66: the temperature difference that carries as much heat as 1 Pa of vapour pressure."""


def latent_gain(temperature: float, temp_dew: Floats, wind: Floats) -> Floats:
    """q = h·C·max(0, ps(Tdew) − ps(Tm)) in W/m², with h = 2.8 + 3.0·u in W/(m² K). A gain is positive.

    `temperature` is the mean fluid temperature Tm and `temp_dew` the dew point, both in °C. `wind` is u, the wind
    speed at the collector in m/s. The collector's own factor f still has to be applied.
    """
    surface = saturation_pressure(np.minimum(temperature, temp_dew))
    return np.asarray((2.8 + 3.0 * wind) * KELVIN_PER_PASCAL * (saturation_pressure(temp_dew) - surface))
