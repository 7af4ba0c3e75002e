"""Stagnation temperatures, after Hertel et al., "Comparison between the Experimental and the
Extrapolated Stagnation Temperature – A Data Base Evaluation"."""

import numpy as np

from .collector import Collector
from .rating import BLUE_SKY, rated_power

STANDARD_AIR = 30.0
STANDARD_IRRADIANCE = 1000.0
EDITIONS = ("bare", "2013", "2017")


def standard_stagnation(temp_absorber: float, temp_air: float, irradiance: float) -> float:
    """ϑstg = 30 + (1000/Gm)(ϑsm − ϑam) in °C, from a measurement in °C and W/m² (their eq. 3)."""
    return STANDARD_AIR + STANDARD_IRRADIANCE / irradiance * (temp_absorber - temp_air)


def extrapolated_stagnation(collector: Collector, edition: str = "bare") -> float | None:
    """The stagnation temperature in °C from the efficiency curve; None if the curve never reaches zero.

    With x the lowest ΔT at which the output under 1000 W/m² is 0, the edition `bare` gives 30 + x, `2013` gives 30 + x
    + 20, and `2017` gives 1.2(30 + x).
    """
    # The output is a polynomial of at most fourth degree in ΔT, so five points give it exactly.
    scale = 100.0
    points = np.arange(5.0)
    polynomial = np.polynomial.polynomial.polyfit(points, rated_power(collector, scale * points, BLUE_SKY), 4)
    roots = np.roots(np.where(np.abs(polynomial) > 1e-7, polynomial, 0)[::-1])
    crossings = [root.real for root in roots if abs(root.imag) < 1e-9 and root.real > 0]
    if not crossings:
        return None
    bare = STANDARD_AIR + scale * float(min(crossings))
    return {"bare": bare, "2013": bare + 20, "2017": 1.2 * bare}[edition]
