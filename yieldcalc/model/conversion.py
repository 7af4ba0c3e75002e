"""Converting steady-state parameters to quasi-dynamic ones."""

import numpy as np

from .calibration import CONCENTRATING
from .collector import REFERENCE_WIND
from .iam import Iam, along_axes
from .year import Floats

DIFFUSE_SHARE = 0.15
"""The diffuse share of the irradiance in a steady-state test (ISO 9806, Annex B)."""
DEFAULT_EPS_ALPHA = 0.85
OUT_OF_FOCUS = 0.5
"""A Kb below this, near the normal, means that the sun has left the focus."""


def hemispherical_factor(kd: float, kb: float = 1.0) -> float:
    """η0,hem / η0,b = 0.85·Kb + 0.15·Kd, with the Kb of the test's beam."""
    return (1 - DIFFUSE_SHARE) * kb + DIFFUSE_SHARE * kd


def modifiers_at_15(iam: Iam) -> Floats:
    """Kb at 15° from the normal, along both axes and on both sides."""
    return np.ravel(along_axes(iam, np.array([-15.0, 15.0])))


def beam_modifier_2006(iam: Iam, kd: float) -> float:
    """The Kb of the beam in a steady-state test by EN 12975.

    That standard takes Kb(15°) (Kovacs, "A guide to the standard EN 12975", eq. 14), for which we take the mean of
    both axes and sides. A collector that focuses gets little or no light at 15°. It can only have been tested facing
    the sun, so its Kb is 1.
    """
    modifiers = modifiers_at_15(iam)
    return 1.0 if kd < CONCENTRATING or modifiers.min() < OUT_OF_FOCUS else float(modifiers.mean())


def unglazed_to_2017(eta0: float, b1: float, b2: float, bu: float, eps_alpha: float) -> tuple[float, dict[str, float]]:
    """η0,hem at 3 m/s and the 2017 coefficients of q = η0(1 − bu·u)(G + (ε/α)L) − (b1 + b2·u)ΔT."""
    eta0_hem = eta0 * (1 - REFERENCE_WIND * bu)
    return eta0_hem, {
        "a1": b1 + REFERENCE_WIND * b2,
        "a2": 0.0,
        "a3": b2,
        "a4": eta0_hem * eps_alpha,
        "a6": eta0 * bu,
        "a7": eta0 * bu * eps_alpha,
    }
