"""The light, wind and sky on one plane through one climate year. None of it depends on the collector."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import rows
from .climate import Climate
from .condensation import latent_gain
from .irradiance import Light, light_of, net_longwave, on_plane
from .mounting import Incidence, Mounting, incidence
from .sun import Sun
from .year import Floats, monthly_energy

ALBEDO = 0.2
WIND_FACTOR = 0.5


@dataclass(frozen=True, eq=False)
class Exposure:
    """The hourly conditions on one plane, in the units of `Conditions`."""

    climate: Climate
    plane: Incidence
    beam: Floats
    diffuse: Floats
    wind_factor: float
    open_sky: Floats | float = 1.0
    """The share of a free-standing plane's view of the sky that other rows leave."""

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
        return net_longwave(self.climate.longwave, self.climate.temp_air, self.plane.cos_tilt) * self.open_sky

    def latent_gain(self, temperature: float) -> Floats:
        """W/m² from condensation at a mean fluid temperature in °C, before the collector's own factor."""
        if self.wind is None or self.climate.temp_dew is None:
            raise ValueError("condensation needs the wind and the dew point, and the climate lacks one of them")
        return latent_gain(temperature, self.climate.temp_dew, self.wind)

    def hours_unlike(self, other: "Exposure") -> NDArray[np.intp]:
        """The hours in which a collector could give another output on `other`, which is in the same climate."""
        ours, theirs = self.plane, other.plane
        is_turned = (ours.normal != theirs.normal) | (ours.across != theirs.across) | (ours.upslope != theirs.upslope)
        is_unlike = (self.beam != other.beam) | (self.diffuse != other.diffuse) | (ours.cos_tilt != theirs.cos_tilt)
        return np.flatnonzero(is_turned | is_unlike)

    def incidence_angle(self) -> Floats:
        """The incidence angle θi of each hour, in degrees."""
        return np.degrees(np.arccos(np.clip(self.plane.normal, -1, 1)))


def expose(
    climate: Climate, mounting: Mounting, method: str, albedo: float = ALBEDO, wind_factor: float = WIND_FACTOR
) -> Exposure:
    """Calculate the light on the plane for a year, by the method `scenocalc` or `corrected`."""
    corrected = method == "corrected"
    sun = climate.sun(method)
    plane = incidence(sun, mounting, stow=corrected)
    beam, diffuse, open_sky = received(
        light_of(climate.ghi, climate.dni, sun, clamp=corrected), sun, plane, mounting, albedo
    )
    return Exposure(climate, plane, beam, diffuse, wind_factor, open_sky)


def received(
    light: Light, sun: Sun, plane: Incidence, mounting: Mounting, albedo: float
) -> tuple[Floats, Floats, Floats | float]:
    """The beam and diffuse irradiance on the collector in W/m², and the value for `Exposure.open_sky`.

    A field of rows has one pump, so it works like one collector under the mean light of its rows. The first row is not
    shaded.
    """
    beam, diffuse = on_plane(light, plane, albedo)
    if mounting.ground_cover is None:
        return beam, diffuse, 1.0
    shaded_beam, shaded_diffuse = rows.behind_a_row(light, sun.up, plane, albedo, mounting.ground_cover)
    open_sky = rows.sky_view(plane.cos_tilt, mounting.ground_cover) / ((1 + plane.cos_tilt) / 2)
    share = mounting.shaded_rows
    return beam + share * (shaded_beam - beam), diffuse + share * (shaded_diffuse - diffuse), 1 + share * (open_sky - 1)
