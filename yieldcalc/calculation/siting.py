"""One climate, mounting and method: all of a calculation that does not depend on the collector."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..case.case import Settings
from ..climate.lookup import LoadedClimate
from ..model.calibration import Fitted
from ..model.climate import Climate
from ..model.collector import CONDENSATION, LONGWAVE_TERMS, WIND_TERMS, Collector
from ..model.exposure import Exposure, expose
from ..model.mounting import Mounting, default_mounting
from ..model.year import HOURS, Floats
from ..notices import Notice, warning
from . import methods


class Need(NamedTuple):
    """A column of the climate that only some collectors need."""

    column: str
    terms: frozenset[str]
    """The terms of the collector equation that use it."""
    meaning: str
    constant_unit: str | None
    """The unit of the constant that a user can give in its place; None if there is no such key."""

    def terms_of(self, collector: Collector) -> frozenset[str]:
        return self.terms.intersection(collector.annual_terms)


NEEDS = (
    Need("wind_speed", WIND_TERMS | {CONDENSATION}, "wind", "m/s at 10 m"),
    Need("longwave", LONGWAVE_TERMS, "long-wave irradiance", "W/m² downward on the horizontal"),
    Need("temp_dew", frozenset({CONDENSATION}), "the dew point", None),
)

_USUAL_DEW_POINT_DEPRESSION = 5.0
"""For a climate without humidity, the note on condensation takes the dew point to be this many kelvin below the air."""

_COMPASS: dict[float, str] = {0: "south", -90: "east", 90: "west", 180: "north", -180: "north"}


@dataclass(frozen=True, eq=False)
class Siting:
    """One climate and mounting, shared by all collectors that are calculated with it."""

    label: str
    """The climate's name, made unique within the case."""
    climate: Climate
    """The year with the user's constants for wind and long-wave filled in.

    If there are several years, it is the latest.
    """
    mounting: Mounting
    method: str
    irradiation: Floats
    """The monthly irradiation on the plane, kWh/m². If there are several years, it is their mean."""
    loaded: LoadedClimate
    years: dict[int, float]
    """For a climate with several years, the irradiation on the plane in each of them."""
    free_irradiation: float | None
    """With rows, the annual irradiation of a free-standing collector."""
    constants: dict[str, float]
    notices: tuple[Notice, ...]

    @cached_property
    def annual_irradiation(self) -> float:
        return float(self.irradiation.sum())

    @property
    def source(self) -> Climate:
        """The climate as it was read, without the user's constants."""
        return self.loaded.year

    @property
    def checksum(self) -> str:
        return self.loaded.checksum

    @cached_property
    def temp_air(self) -> float:
        """The mean air temperature, °C."""
        return float(np.mean([year.temp_air for year in self.loaded.years.values() or [self.source]]))

    @cached_property
    def mounting_text(self) -> str:
        mounting = self.mounting
        if mounting.tracking == "fixed":
            text = f"{mounting.tilt:g}°, {_COMPASS.get(mounting.azimuth, f'azimuth {mounting.azimuth:g}°')}"
        elif mounting.uses_tilt:
            text = f"{mounting.tracking}, {mounting.tilt:g}°"
        else:
            text = mounting.tracking + (
                " tracking" if mounting.max_rotation is None else f" ±{mounting.max_rotation:g}°"
            )
        return text + (", in rows" if mounting.ground_cover else "")

    def hours_below_dew_point(self, temperature: float) -> int:
        """In how many hours of the year a surface of this temperature in °C is wet."""
        climate = self.climate
        dew = climate.temp_air - _USUAL_DEW_POINT_DEPRESSION if climate.temp_dew is None else climate.temp_dew
        return int(np.count_nonzero(dew > temperature))

    def fit_of(self, collector: Collector) -> Fitted | None:
        return self.source.calibration.find(collector) if self.source.calibration else None

    def was_fitted_to(self, collector: Collector) -> bool:
        return self.fit_of(collector) is not None

    def exposure(self, settings: Settings) -> Exposure:
        return expose(self.climate, self.mounting, self.method, settings.albedo, settings.wind_factor)


class PlaneYear(NamedTuple):
    exposure: Exposure
    corrected: Exposure | None
    """The same year by the method `corrected`, if the user may have to choose between the methods."""
    free: Exposure | None
    """For a collector in rows, the same year without the rows."""


class Plane(NamedTuple):
    """A siting with its hours. A result keeps only the siting."""

    siting: Siting
    exposure: Exposure
    """The hours of the latest year."""
    years: list[PlaneYear]


def method_of(settings: Settings, climate: Climate, mounting: Mounting) -> str:
    return settings.method or methods.default_method(climate, mounting)


def mounting_of(settings: Settings, climate: Climate) -> Mounting:
    usual = default_mounting(climate.latitude)
    return Mounting(
        usual.tilt if settings.tilt is None else settings.tilt,
        usual.azimuth if settings.azimuth is None else settings.azimuth,
        settings.tracking,
        settings.max_rotation,
        settings.ground_cover,
        settings.rows,
    )


def plane_of(loaded: LoadedClimate, settings: Settings, label: str) -> Plane:
    climates = list(loaded.years.values()) or [loaded.year]
    mounting = mounting_of(settings, loaded.year)
    method = method_of(settings, loaded.year, mounting)
    # A column counts only if every year has it.
    lacking = [need.column for need in NEEDS if any(getattr(climate, need.column) is None for climate in climates)]
    constants = {column: value for column in lacking if (value := getattr(settings, column, None)) is not None}
    filling: dict[str, Any] = {c: np.full(HOURS, constants[c]) if c in constants else None for c in lacking}
    years = [
        _year(replace(climate, **filling) if filling else climate, settings, mounting, method) for climate in climates
    ]
    months = [year.exposure.irradiation for year in years]
    free = [year.free.irradiation.sum() for year in years if year.free]
    siting = Siting(
        label,
        years[-1].exposure.climate,
        mounting,
        method,
        np.mean(months, axis=0),
        loaded,
        {number: float(own.sum()) for number, own in zip(loaded.years, months, strict=False)},
        float(np.mean(free)) if free else None,
        constants,
        tuple(notice.for_climate(label) for notice in (*loaded.notices, *_turned_away(mounting, loaded.latitude))),
    )
    return Plane(siting, years[-1].exposure, years)


def _year(climate: Climate, settings: Settings, mounting: Mounting, method: str) -> PlaneYear:
    def seen(mounting: Mounting, method: str) -> Exposure:
        return expose(climate, mounting, method, settings.albedo, settings.wind_factor)

    return PlaneYear(
        seen(mounting, method),
        seen(mounting, "corrected") if methods.needs_second_opinion(method, climate, mounting) else None,
        seen(replace(mounting, ground_cover=None, rows=None), method) if mounting.ground_cover else None,
    )


def _turned_away(mounting: Mounting, latitude: float) -> list[Notice]:
    is_away = abs(abs(mounting.azimuth) - default_mounting(latitude).azimuth) >= 135 and abs(latitude) > 15
    if not (mounting.uses_azimuth and mounting.tilt > 0 and is_away):
        return []
    message = f"The azimuth {mounting.azimuth:g} faces away from the equator. In yieldcalc, 0 is south and 180 north."
    hint = f"If it is a compass bearing, give {(mounting.azimuth + 360) % 360 - 180:g}."
    return [warning("faces-away-from-equator", message, hint)]
