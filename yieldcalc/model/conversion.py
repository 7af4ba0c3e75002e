"""Steady-state parameters to quasi-dynamic ones."""

from .collector import REFERENCE_WIND

DIFFUSE_SHARE = 0.15
"""Of the irradiance in a steady-state test (ISO 9806, Annex B)."""
DEFAULT_EPS_ALPHA = 0.85


def hemispherical_factor(kd: float) -> float:
    """η0,hem / η0,b = 0.85 + 0.15·Kd."""
    return 1 - DIFFUSE_SHARE + DIFFUSE_SHARE * kd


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
