"""What one plane sees through one climate year. It does not depend on the collector."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .climate import Climate
from .irradiance import hay_davies, net_longwave
from .mounting import Incidence, Mounting, incidence
from .year import Floats, monthly_energy

ALBEDO = 0.2
WIND_FACTOR = 0.5


@dataclass(frozen=True, eq=False)
class Exposure:
    """Hourly series, in the units of `Conditions`."""

    climate: Climate
    plane: Incidence
    beam: Floats
    diffuse: Floats
    wind_factor: float

    @cached_property
    def irradiation(self) -> Floats:
        """Monthly sums on the plane, kWh/m²."""
        return monthly_energy(self.beam + self.diffuse)

    @cached_property
    def wind(self) -> Floats | None:
        return None if self.climate.wind_speed is None else self.wind_factor * self.climate.wind_speed

    @cached_property
    def net_longwave(self) -> Floats | None:
        if self.climate.longwave is None:
            return None
        return net_longwave(self.climate.longwave, self.climate.temp_air, self.plane.cos_tilt)

    def hours_unlike(self, other: "Exposure") -> NDArray[np.intp]:
        """The hours in which a collector could give another output there, in the same climate."""
        ours, theirs = self.plane, other.plane
        is_turned = (ours.normal != theirs.normal) | (ours.across != theirs.across) | (ours.upslope != theirs.upslope)
        is_unlike = (self.beam != other.beam) | (self.diffuse != other.diffuse) | (ours.cos_tilt != theirs.cos_tilt)
        return np.flatnonzero(is_turned | is_unlike)

    def incidence_angle(self) -> Floats:
        """θi in degrees."""
        return np.degrees(np.arccos(np.clip(self.plane.normal, -1, 1)))


def expose(
    climate: Climate, mounting: Mounting, method: str, albedo: float = ALBEDO, wind_factor: float = WIND_FACTOR
) -> Exposure:
    """Sun and plane for a year, by the method `scenocalc` or `corrected`."""
    corrected = method == "corrected"
    sun = climate.sun(method)
    plane = incidence(sun, mounting, stow=corrected)
    beam, diffuse = hay_davies(climate.ghi, climate.dni, sun, plane, albedo, clamp=corrected)
    return Exposure(climate, plane, beam, diffuse, wind_factor)
