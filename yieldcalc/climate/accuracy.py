"""How far an annual yield on a stand-in may be from that on ScenoCalc's own hours.

A bound is a share of the yield plus a share of the losses: the more of its gain a collector loses, the more its
yield depends on how the sunshine is spread over the hours. `scripts/stand_in_accuracy.py` prints how often they hold.
"""

from ..model.calibration import kind_of
from ..model.climate import Climate
from ..model.collector import Collector
from ..model.conversion import hemispherical_factor
from ..model.mounting import Mounting, default_mounting

USUAL = (0.015, 0.04)
"""The shares of the yield and of the losses that cover the generator's error on years that it was not fitted to."""
ATHENS = (0.008, 0.005)
"""The same shares for Athens. They were measured against ScenoCalc's Athens year, facing south at 25° to 45°."""
OTHER_MOUNTINGS = (0.12, 0.08)
"""The same shares for all other mountings.

A stand-in meets the published irradiation on one plane only, and the method `scenocalc` magnifies single hours of a low
sun.
"""

ENOUGH_OF_A_KIND = 3
MARGIN, FLOOR = 2.0, 0.1
"""A calibration's error is multiplied by `MARGIN`, since the next collector may do worse than the worst so far.

It is at least `FLOOR`, since no calibration is perfect.
"""

_CHECKED_WITHOUT_FITTING = {("wuerzburg", "evacuated")}
"""The sites and kinds of collector that were compared with published yields, but are in no shipped calibration."""


def is_checked(climate: Climate, collector: Collector) -> bool:
    """Whether this stand-in has been compared with ScenoCalc's yields of a collector of the same kind."""
    kind, fitted = kind_of(collector), climate.calibration.collectors if climate.calibration else ()
    return any(one.kind == kind for one in fitted) or (
        bool(fitted) and (climate.site, kind) in _CHECKED_WITHOUT_FITTING
    )


def _bound(shares: tuple[float, float], collector: Collector, irradiation: float, energy: float) -> float:
    gain = collector.eta0_b * max(collector.kd, hemispherical_factor(collector.kd)) * irradiation
    return shares[0] * energy + shares[1] * max(gain - energy, 0)


def usual_error(collector: Collector, irradiation: float, energy: float) -> float:
    """The generator's error in kWh/m² for the yield `energy`. A calibration states its errors as multiples of it."""
    return _bound(USUAL, collector, irradiation, energy)


def _is_near(keymark: Mounting, mounting: Mounting) -> bool:
    return mounting == keymark or (25 <= mounting.tilt <= 45 and mounting == Mounting(mounting.tilt, keymark.azimuth))


def irradiation_error(climate: Climate, mounting: Mounting, irradiation: float) -> float:
    """How far the annual irradiation on a plane may be off, in kWh/m². A stand-in meets that of the Keymark plane."""
    keymark = default_mounting(climate.latitude)
    return 0.0 if mounting == keymark else irradiation * (USUAL if _is_near(keymark, mounting) else OTHER_MOUNTINGS)[0]


def stand_in_error(
    climate: Climate, mounting: Mounting, collector: Collector, irradiation: float, energy: float
) -> float:
    """How far the yield `energy` may be off, in kWh/m², with `irradiation` on the plane.

    On a calibrated year, this follows from the errors that were found with each collector left out of the fit.
    """
    keymark = default_mounting(climate.latitude)
    if not _is_near(keymark, mounting):
        return _bound(OTHER_MOUNTINGS, collector, irradiation, energy)
    uncalibrated = _bound(ATHENS if climate.site == "athens" else USUAL, collector, irradiation, energy)
    if not (calibration := climate.calibration):
        return uncalibrated
    unit = MARGIN * usual_error(collector, irradiation, energy)
    fitted = calibration.find(collector)
    if mounting == keymark and fitted and fitted.yields and not fitted.is_inherited:
        return unit * max(fitted.residual, FLOOR)
    like = [fitted for fitted in calibration.collectors if fitted.yields and fitted.kind == kind_of(collector)]
    own = [fitted for fitted in like if not fitted.is_inherited]
    measured = unit * max([FLOOR, *(fitted.left_out for fitted in own or like)])
    return measured if len(own) >= ENOUGH_OF_A_KIND and mounting == keymark else max(measured, uncalibrated)
