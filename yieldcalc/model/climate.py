"""The weather of one year, in the form that the calculation takes."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..notices import Notice, note_texts, warning_texts
from .calibration import Calibration
from .sun import Sun, sun_year
from .year import Floats

METHODS = ("scenocalc", "corrected")
COLUMNS = ("temp_air", "ghi", "dni", "wind_speed", "longwave", "temp_dew")


class Stretch(NamedTuple):
    """Hours of a year in which a column of the weather file was found to be doubtful."""

    start: int
    end: int
    """The hour after the last one; both are counted from 0."""
    column: str
    cause: str


@dataclass(frozen=True, eq=False)
class Climate:
    """8760 hourly means in local standard time. Row n is the hour that ends at n."""

    name: str
    latitude: float
    longitude: float
    """In degrees; east is positive."""
    utc_offset: float
    temp_air: Floats
    """The air temperature in °C."""
    ghi: Floats
    """Global horizontal irradiance, W/m²."""
    dni: Floats
    """Beam normal irradiance, W/m²."""
    wind_speed: Floats | None = None
    """The wind speed in m/s at a height of 10 m."""
    longwave: Floats | None = None
    """The downward long-wave irradiance on the horizontal, in W/m²."""
    temp_dew: Floats | None = None
    """The dew point in °C, as the file gives it or derived from its relative humidity."""
    scenocalc_utc_offset: float | None = None
    """The UTC offset that ScenoCalc uses for the sun at this site, if that is not the true one."""
    sun_shift: float = 0.0
    """By how many hours the irradiance of a row is later than the middle of its hour."""
    kind: str = "user"
    """`reference` (ScenoCalc's own hours), `stand-in` (synthetic) or `user`."""
    site: str | None = None
    """The Keymark site that this year stands for."""
    notices: tuple[Notice, ...] = ()
    """What was assumed or changed on reading, and what the user has to check. The store keeps them all as notes."""
    calibration: Calibration | None = None
    doubtful: tuple[Stretch, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(note_texts(self.notices))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warning_texts(self.notices))

    @property
    def has_scenocalc_figures(self) -> bool:
        """Whether the year stands for a place at which there are figures of ScenoCalc's to reproduce."""
        return self.site is not None or self.scenocalc_utc_offset is not None

    def sun_utc_offset(self, method: str) -> float:
        if method == "scenocalc" and self.scenocalc_utc_offset is not None:
            return self.scenocalc_utc_offset
        return self.utc_offset

    def sun(self, method: str = "corrected") -> Sun:
        return sun_year(self.latitude, self.longitude, self.sun_utc_offset(method), self.sun_shift)

    def columns(self) -> dict[str, Floats]:
        """The hourly series that this year has."""
        return {name: values for name in COLUMNS if (values := getattr(self, name)) is not None}

    @cached_property
    def checksum(self) -> str:
        """16 hex digits of the SHA-256 of the place, the clock and the hours.

        It does not depend on the file's format.
        """
        place = (self.latitude, self.longitude, self.utc_offset, self.sun_utc_offset("scenocalc"), self.sun_shift)
        digest = hashlib.sha256()
        for name, values in {"place": np.array(place), **self.columns()}.items():
            digest.update(name.encode("ascii") + np.rint(values * 1e4).astype("<i8").tobytes())
        return digest.hexdigest()[:16]

    def without_humidity(self) -> "Climate":
        return replace(self, temp_dew=None)
