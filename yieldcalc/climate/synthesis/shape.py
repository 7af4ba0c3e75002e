"""The generator's constants. They are the same for every place; `scripts/fit_generator.py` fits them."""

from dataclasses import dataclass

Weights = tuple[float, float, float, float, float]
"""Of a month's traits: 1, sunniness, warmth, lowness of the noon sun, and sunniness times lowness.

A sunny winter month has clear air and a wide spread of days; a warm, sunny one is hazy and steady.
"""


@dataclass(frozen=True)
class Shape:
    transmittance: Weights
    """τ of the clearest beam: Gbn = Gon·τ^(m^p) at air mass m."""
    mass_power: float
    """p."""
    spread: Weights
    """Logarithm of the spread of the openness."""
    clear_diffuse: Weights
    """Logarithm of diffuse over extraterrestrial irradiance on the horizontal, under a clear sky."""
    cloudy_diffuse: float
    """That ratio under thin cloud."""
    onset: float
    """The openness at which the beam is 63 % of the clearest."""
    steepness: float
    """Of the beam's rise with the openness."""
    clearing: float
    """The diffuse light goes from cloudy to clear with this power of the sunshine."""
    darkening: float
    """How fast the light fades as the cloud thickens."""
    low_sun: float
    """Openness gained from the zenith to the horizon."""
    stretch: float
    """How much of a month's contrast goes into the spread of its hours."""
    usual_contrast: float
    """Of a month whose diffuse sum is not given."""
    lean_spread: float
    """What a unit of lean adds to `spread`."""
    lean_low_sun: float
    """What a unit of lean adds to `low_sun`."""
    warming: float
    """K of air temperature per W/m² of global irradiance, where summer is 18 K warmer than winter."""
    continentality: float
    """The warming grows with this power of the annual temperature range."""


SHAPE = Shape(
    transmittance=(0.8339, -0.0039, -0.0142, 0.0368, 0.0447),
    mass_power=0.747,
    spread=(-0.5773, -0.3215, -0.0695, 0.1586, 0.3455),
    clear_diffuse=(-2.5664, -0.0498, -0.0088, 0.0561, 0.0309),
    cloudy_diffuse=0.2777,
    onset=1.0656,
    steepness=1.1579,
    clearing=1.8879,
    darkening=1.5419,
    low_sun=-0.2599,
    stretch=-0.0958,
    usual_contrast=0.0646,
    lean_spread=-0.3915,
    lean_low_sun=-0.6536,
    warming=0.0182,
    continentality=0.261,
)
