"""Which of the two methods is used, and when the user has to choose between them."""

from collections.abc import Sequence

import numpy as np

from ..model.climate import Climate
from ..model.exposure import Exposure
from ..model.mounting import Mounting, default_mounting, faces_equator
from ..model.sun import SOLAR_CONSTANT
from ..notices import Notice, warning

LARGEST_DIFFERENCE = 0.01
BRIGHTEST_HOUR = 1.1 * SOLAR_CONSTANT
"""The most light that a plane can get, in W/m².

Snow in front of a steep plane can lift an hour above the solar constant, but not this far.
"""


def default_method(climate: Climate, mounting: Mounting) -> str:
    """`scenocalc` if there is a ScenoCalc figure to reproduce, and otherwise `corrected`.

    ScenoCalc's oddities are only verified facing south.
    """
    is_verified = mounting.tracking != "fixed" or faces_equator(mounting, climate.latitude)
    return "scenocalc" if climate.has_scenocalc_figures and is_verified else "corrected"


def needs_second_opinion(method: str, climate: Climate, mounting: Mounting) -> bool:
    """Whether to calculate `corrected` too. At the Keymark mounting the user wants ScenoCalc's figure, so we do not."""
    is_keymark = climate.has_scenocalc_figures and mounting == default_mounting(climate.latitude)
    return method == "scenocalc" and not is_keymark


def impossible_hours(years: Sequence[Exposure]) -> str | None:
    """A sentence on the hours in which the plane gets more light than is possible; None if there are none."""
    irradiance = np.array([year.beam + year.diffuse for year in years])
    if not (count := int(np.count_nonzero(irradiance > BRIGHTEST_HOUR))):
        return None
    hours = "1 impossible hour, of" if count == 1 else f"{count} impossible hours, of up to"
    return f"ScenoCalc does not bound the light of a low sun, and gives {hours} {irradiance.max():.0f} W/m²."


def always_warns(climate: Climate, mounting: Mounting) -> bool:
    """Whether an impossible hour is worth a warning even if it moves no yield by 1 %.

    ScenoCalc's own Athens year has one facing south, and the published figures include it.
    """
    return not (
        climate.has_scenocalc_figures and mounting.tracking == "fixed" and faces_equator(mounting, climate.latitude)
    )


def methods_differ(
    label: str,
    climate: Climate,
    impossible: str | None,
    temperatures: Sequence[float],
    scenocalc: Sequence[float],
    corrected: Sequence[float],
) -> Notice:
    """The warning that gives both yields in kWh/m², why they differ, and which to take."""

    def each(values: Sequence[float], form: str) -> str:
        return " / ".join([format(value, form) for value in values])

    late = climate.utc_offset - climate.sun_utc_offset("scenocalc")
    causes = [f"ScenoCalc's sun is {abs(late):g} h off at this site."] if late else []
    causes += [impossible] if impossible else [] if late else ["ScenoCalc does not bound the light of a low sun."]
    return warning(
        "methods-differ",
        f"The two methods differ: at {each(temperatures, 'g')} °C scenocalc gives {each(scenocalc, '.1f')} and "
        f"corrected {each(corrected, '.1f')} kWh/m². {' '.join(causes)}",
        "Use --method corrected for the real yield, and scenocalc only to compare with ScenoCalc's figures.",
        climate=label,
    )
