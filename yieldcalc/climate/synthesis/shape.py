"""The generator's fitted constants. They are the same for every place; `scripts/fit_generator.py` fits them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    spread: float
    """The standard deviation of the sky's openness (see `sky`) in a month with a mean of 14 °C."""
    steadiness: float
    """By how much the logarithm of that spread falls in a month that is 10 K warmer. Warm weather is steadier."""
    low_sun: float
    """By how much the openness rises as the sun sinks from the zenith to the horizon."""
    cloudy_diffuse: float
    """The ratio of the diffuse to the extraterrestrial irradiance on the horizontal, under thin cloud."""

    warming: float
    """The warming of the air in K per W/m² of global irradiance, inland. It is used if the daily range is not given."""
    continentality: float
    """Towards the sea, the warming falls with this power of the annual temperature range."""
    damping: float
    """The share of a day's surplus or lack of sun that does not show in its mean temperature."""
    unrest: float
    """The standard deviation in K of the changes within a day that the sun does not cause."""
    spells: float
    """The standard deviation of the daily means in K, divided by the square root of the annual range."""


SHAPE = Shape(
    spread=0.675,
    steadiness=0.237,
    low_sun=-0.564,
    cloudy_diffuse=0.322,
    warming=0.0165,
    continentality=1.15,
    damping=0.551,
    unrest=1.57,
    spells=0.636,
)
