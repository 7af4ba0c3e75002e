"""How far an annual yield on a stand-in may be from that on ScenoCalc's own hours.

The bound is a share of the yield plus a share of the losses: the more of its gain a collector loses, the more its
yield hangs on how the sunshine is spread over the hours. `scripts/stand_in_accuracy.py` prints how often it holds.
"""

from ..model.collector import Collector
from ..model.conversion import hemispherical_factor
from ..model.mounting import Mounting

ATHENS = (0.008, 0.005)
"""Measured against ScenoCalc's Athens year, facing south at 25° to 45°."""
ELSEWHERE = (0.015, 0.04)
"""ScenoCalc's other years are not known, so this is the generator's error on years that it was not fitted to."""
OTHER_MOUNTINGS = (0.12, 0.08)
"""The annual anchor holds for one plane only, and the method `scenocalc` magnifies single hours of a low sun."""


def stand_in_error(site: str, mounting: Mounting, collector: Collector, irradiation: float, energy: float) -> float:
    """In kWh/m², for a yield `energy` from `irradiation` on the plane."""
    is_usual = mounting.tracking == "fixed" and mounting.azimuth == 0 and 25 <= mounting.tilt <= 45
    of_yield, of_losses = (ATHENS if site == "athens" else ELSEWHERE) if is_usual else OTHER_MOUNTINGS
    gain = collector.eta0_b * max(collector.kd, hemispherical_factor(collector.kd)) * irradiation
    return of_yield * energy + of_losses * max(gain - energy, 0)
