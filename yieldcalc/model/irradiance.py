"""From the horizontal to the collector plane: short-wave (eq. 15 to 19) and long-wave."""

import numpy as np

from .mounting import Incidence
from .sun import Sun
from .year import Floats

STEFAN_BOLTZMANN = 5.670374419e-8
ZERO_CELSIUS = 273.15
COS_89 = float(np.cos(np.radians(89)))


def hay_davies(
    ghi: Floats, dni: Floats, sun: Sun, plane: Incidence, albedo: float, *, clamp: bool
) -> tuple[Floats, Floats]:
    """Beam and diffuse irradiance on the plane in W/m². Circumsolar light counts as diffuse.

    GbT = Gbn·cos θi and GdT = Gd·(Ai·Rb + (1 − Ai)(1 + cos β)/2) + G·ρ(1 − cos β)/2,
    with Gd = G − Gbn·cos θz, Ai = Gbn/Gon and Rb = cos θi/cos θz (0 unless both angles are below 90°).

    ScenoCalc bounds none of this. With `clamp`, there is no beam while the sun is down, Gd is at
    least 0, and cos θz is at least cos 89° in Rb.
    """
    sun_is_up = sun.up > 0
    cos_incidence = np.maximum(plane.normal, 0) * sun_is_up
    if clamp:
        dni = dni * sun_is_up
        dhi = np.maximum(ghi - dni * sun.up, 0)
        rb = cos_incidence / np.maximum(sun.up, COS_89)
    else:
        dhi = ghi - dni * sun.up
        rb = cos_incidence / np.where(sun_is_up, sun.up, 1.0)
    anisotropy = dni / sun.extraterrestrial
    sky_view = (1 + plane.cos_tilt) / 2
    diffuse = dhi * (anisotropy * rb + (1 - anisotropy) * sky_view) + ghi * (albedo * (1 - sky_view))
    return dni * cos_incidence, diffuse


def black_body(temperature: Floats) -> Floats:
    """σT⁴ in W/m² for a temperature in °C."""
    return STEFAN_BOLTZMANN * np.square(np.square(temperature + ZERO_CELSIUS))


def net_longwave(longwave: Floats, temp_air: Floats, cos_tilt: Floats | float) -> Floats:
    """L = (EL,hor − σTa⁴)(1 + cos β)/2 in W/m²: the ground is taken to be at air temperature."""
    return (longwave - black_body(temp_air)) * (1 + cos_tilt) / 2


def beam_normal(beam_horizontal: Floats, sun: Sun) -> Floats:
    """Gbn = Gb,hor/cos θz in W/m², held to what a very clear sky lets through.

    The division is ill-conditioned at low sun. The bound is Gon·0.88^(m^0.678), with m the air
    mass of Kasten and Young; what it cuts off stays in the global sum as diffuse.
    """
    bound = sun.extraterrestrial * 0.88 ** (air_mass(sun.up) ** 0.678)
    derived = np.clip(beam_horizontal / np.maximum(sun.up, COS_89), 0, bound)
    return np.where(sun.up > COS_89, derived, 0.0)


def air_mass(cos_zenith: Floats) -> Floats:
    """Relative air mass (Kasten and Young 1989); the horizon's value while the sun is down."""
    up = np.clip(cos_zenith, 0, 1)
    return np.asarray(1 / (up + 0.50572 * (96.07995 - np.degrees(np.arccos(up))) ** -1.6364))
