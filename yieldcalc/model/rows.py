"""Long, parallel rows on level ground, and the light that each row takes from the one behind it.

The ground cover g is the width of a row along its slope divided by the pitch of the rows, and p = 1/g. The docstrings
give the equations in p. The code is rearranged so that it also holds as g goes to 0.
"""

import numpy as np

from .irradiance import Light
from .mounting import Incidence
from .year import Floats


def shaded_share(cos_zenith: Floats, cos_incidence: Floats, ground_cover: float) -> Floats:
    """The shaded share of a row's width: clip(1 − p·cos θp/cos(θp − β), 0, 1).

    θp is the zenith angle projected across the rows, and the ratio of cosines equals cos θz/cos θi. If the sun is down
    or behind the row, the result has no meaning.
    """
    height = np.maximum(cos_zenith, 1e-12)
    return 1 - height / np.maximum(ground_cover * cos_incidence, height)


def sky_view(cos_tilt: Floats | float, ground_cover: float) -> Floats:
    """The mean view factor from a row's front to the sky: (1 + p − √(1 + p² − 2p·cos β))/2."""
    g = ground_cover
    return np.asarray((1 + (2 * cos_tilt - g) / (1 + np.sqrt(np.maximum(1 + g * g - 2 * g * cos_tilt, 0)))) / 2)


def ground_view(cos_tilt: Floats | float, ground_cover: float) -> Floats:
    """The mean view factor from a row's front to the ground: (1 + p − √(1 + p² + 2p·cos β))/2."""
    return sky_view(-cos_tilt, ground_cover)


def behind_a_row(
    light: Light, cos_zenith: Floats, plane: Incidence, albedo: float, ground_cover: float
) -> tuple[Floats, Floats]:
    """The beam and diffuse irradiance on a shaded row in W/m², as a mean over its width.

    Circumsolar light is shaded like the beam. The ground between the rows is partly in their shadow, and the rows also
    hide a part of the sky from it.
    """
    lit = np.maximum(plane.normal, 0) * (1 - shaded_share(cos_zenith, plane.normal, ground_cover))
    sky, ground = sky_view(plane.cos_tilt, ground_cover), ground_view(plane.cos_tilt, ground_cover)
    in_shadow = np.minimum(ground_cover * np.abs(plane.normal), np.maximum(cos_zenith, 0))
    on_ground = (
        light.ghi - (light.beam + light.circumsolar) * in_shadow - light.isotropic * (ground_cover * (sky + ground))
    )
    return light.beam * lit, light.circumsolar * lit + light.isotropic * sky + on_ground * (albedo * ground)
