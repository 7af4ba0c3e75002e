"""Water vapour in air: the saturation pressure and the dew point.

Both are over liquid water, also below 0 °C, as weather services report relative humidity.
"""

import numpy as np

from .year import Floats

# The constants of Arden Buck's equation for water, in its form of 1996.
_A, _B, _C, _D = 611.21, 18.678, 257.14, 234.5


def saturation_pressure(temperature: Floats | float) -> Floats:
    """The saturation pressure of water vapour in Pa, for a temperature in °C.

    ps = 611.21·exp((18.678 − ϑ/234.5)·ϑ/(257.14 + ϑ)). It is within 0.2 % of ASHRAE's values from 0 to 100 °C.
    """
    return np.asarray(_A * np.exp((_B - temperature / _D) * temperature / (_C + temperature)))


def dew_point(temp_air: Floats | float, relative_humidity: Floats | float) -> Floats:
    """The dew point in °C, for an air temperature in °C and a relative humidity in percent (above 0).

    It solves ps(ϑdew) = ps(ϑa)·RH/100, which is a quadratic equation in ϑdew.
    """
    exponent = np.log(saturation_pressure(temp_air) * relative_humidity / (100 * _A))
    return np.asarray(_D / 2 * (_B - exponent - np.sqrt((_B - exponent) ** 2 - 4 * _C * exponent / _D)))
