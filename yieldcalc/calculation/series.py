"""Each series of figures that a result can have, declared once.

A series has one value for each temperature. The JSON, the frames, the comparison's columns, the tables in the terminal
and the workbooks all take it from `SERIES`. To add one, add an entry there.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from statistics import stdev
from typing import Any, NamedTuple

import numpy as np

from ..case.case import Case
from ..climate.accuracy import stand_in_error
from ..model.annual import hourly_output
from ..model.exposure import Exposure
from ..model.pvt import hourly_electricity
from ..model.year import Floats
from .site_result import SiteResult

Values = Callable[[SiteResult], Sequence[Any] | None]
"""Gives one value for each temperature, or None if the site has no such figures."""


class Scale(Enum):
    """How a value is shown."""

    PER_M2 = auto()
    PER_MODULE = auto()
    """It is left out if the case has no area."""
    PER_MODULE_OR_M2 = auto()
    PERCENT = auto()
    AS_IT_IS = auto()

    def factor(self, case: Case, to_basis: float = 1.0) -> float | None:
        """What the value is multiplied by. `to_basis` brings a value per m² to another area basis."""
        if self in (Scale.PER_MODULE, Scale.PER_MODULE_OR_M2):
            return case.area or (1.0 if self is Scale.PER_MODULE_OR_M2 else None)
        return to_basis if self is Scale.PER_M2 else 100.0 if self is Scale.PERCENT else 1.0


class ComparisonColumn(NamedTuple):
    """A column of the comparison for each site and temperature, named like `athens_50_ENDING`."""

    ending: str
    meaning: str
    scale: Scale


class SeriesTable(NamedTuple):
    """A table for a person, with a row for each site. `{unit}` in the title stands for the unit of an energy."""

    title: str
    scale: Scale
    places: int = 0
    irradiation: Callable[[SiteResult], float | None] = lambda site: None
    """The same figure for the irradiation on the plane."""
    values: Values | None = None
    """The table's figures, where they are not the series' own values."""


class Hourly(NamedTuple):
    """How a series is calculated hour by hour. It then has monthly and annual sums too."""

    title: str
    applies: Callable[[Case], bool]
    watts: Callable[[Case, Exposure, Sequence[float]], Floats]
    """W/m², by temperature and hour."""


@dataclass(frozen=True)
class ResultSeries:
    key: str
    """Its field in each of `yields` in the JSON."""
    values: Values
    is_per_m2: bool = True
    """Whether the values are energies per m² of collector, which change with the area that they refer to."""
    in_frames: str | None = None
    """How its columns start in the frames, as `loss` in `loss_25`. With None, the frames do not have it."""
    has_module_field: bool = False
    """Whether the JSON also has it per module, as KEY_per_module."""
    columns: tuple[ComparisonColumn, ...] = ()
    tables: tuple[SeriesTable, ...] = ()
    hourly: Hourly | None = None

    def monthly(self, site: SiteResult) -> Floats | None:
        """kWh/m² by temperature and month, for a series that has months."""
        return site.monthly if self is HEAT else (site.months_of or {}).get(self.key)


def _summed_hours(key: str, hourly: Hourly) -> ResultSeries:
    """A further energy beside the heat."""

    def annual(site: SiteResult) -> list[float] | None:
        months = (site.months_of or {}).get(key)
        return None if months is None else months.sum(axis=1).tolist()

    title = f"{hourly.title}, {{unit}} and year (not a Keymark figure)"
    return ResultSeries(
        key,
        annual,
        in_frames=key,
        columns=(
            ComparisonColumn(f"{key}_per_m2", f"{key}, kWh/m²", Scale.PER_M2),
            ComparisonColumn(f"{key}_per_module", f"{key}, kWh/module", Scale.PER_MODULE),
        ),
        tables=(SeriesTable(title, Scale.PER_M2), SeriesTable(title, Scale.PER_MODULE)),
        hourly=hourly,
    )


def _electricity(case: Case, exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    assert case.cells
    return np.array([hourly_electricity(case.collector, case.cells, exposure, t) for t in temperatures])


def _heat_from_condensation(case: Case, exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    """The output with condensation minus that without it, so latent heat that only offsets losses does not count."""
    dry = replace(case.collector, condensation=0.0)
    return hourly_output(case.collector, exposure, temperatures) - hourly_output(dry, exposure, temperatures)


def _collector_per_ground(site: SiteResult) -> float:
    """m² of the case's own area on each m² of ground. Each row covers its pitch with its gross area."""
    return (site.siting.mounting.ground_cover or 0.0) / site.case.gross_per_own_area


def _per_ground(site: SiteResult) -> list[float] | None:
    cover = _collector_per_ground(site)
    return [cover * energy for energy in site.annual] if cover else None


def _loss_to_rows(site: SiteResult) -> list[float] | None:
    """The share of a free-standing collector's yield that the rows take."""
    if site.free_standing is None:
        return None
    return [1 - ours / free if free else 0.0 for ours, free in zip(site.annual, site.free_standing, strict=True)]


def _irradiation_lost_to_rows(site: SiteResult) -> float | None:
    free = site.siting.free_irradiation
    return 1 - site.siting.annual_irradiation / free if free else None


def _each_year(site: SiteResult) -> list[list[float]] | None:
    return None if site.by_year is None else site.by_year.T.tolist()


def _over_years(pick: Callable[[Sequence[float]], float]) -> Values:
    return lambda site: (years := _each_year(site)) and list(map(pick, years))


def _table_over_years(title: str, pick: Callable[[Sequence[float]], float]) -> SeriesTable:
    def irradiation(site: SiteResult) -> float:
        return pick(list(site.siting.years.values()))

    return SeriesTable(f"{title}, {{unit}}", Scale.PER_MODULE_OR_M2, 0, irradiation, _over_years(pick))


def _stand_in_errors(site: SiteResult) -> list[float] | None:
    """How far each yield may be from that on the real hours. `audit` allows the same."""
    siting = site.siting
    if siting.climate.kind != "stand-in":
        return None
    known = (siting.source, siting.mounting, site.case.collector, siting.annual_irradiation)
    return [stand_in_error(*known, energy) for energy in site.annual]


HEAT = ResultSeries(
    "annual",
    lambda site: site.annual,
    in_frames="yield",
    columns=(
        ComparisonColumn("per_m2", "kWh/m²", Scale.PER_M2),
        ComparisonColumn("per_module", "kWh/module", Scale.PER_MODULE),
    ),
)
INTERVAL = ResultSeries(
    "confidence",
    lambda site: site.confidence,
    in_frames="confidence",
    has_module_field=True,
    columns=(ComparisonColumn("confidence_per_m2", "95 %, ± kWh/m²", Scale.PER_M2),),
    tables=(SeriesTable("95 % interval of the heat, ± {unit}", Scale.PER_MODULE_OR_M2, 1),),
)
STAND_IN_ERROR = ResultSeries("stand_in_error", _stand_in_errors)

SERIES = (
    HEAT,
    _summed_hours("electricity", Hourly("Electricity", lambda case: case.cells is not None, _electricity)),
    _summed_hours(
        "condensation",
        Hourly("Heat from condensation", lambda case: case.collector.condensation > 0, _heat_from_condensation),
    ),
    ResultSeries(
        "annual_per_ground",
        _per_ground,
        is_per_m2=False,
        in_frames="per_ground",
        columns=(ComparisonColumn("per_ground", "kWh/m² of ground", Scale.AS_IT_IS),),
        tables=(
            SeriesTable(
                "Heat, kWh per m² of ground and year",
                Scale.AS_IT_IS,
                irradiation=lambda site: _collector_per_ground(site) * site.siting.annual_irradiation,
            ),
        ),
    ),
    ResultSeries("free_standing", lambda site: site.free_standing),
    ResultSeries(
        "loss",
        _loss_to_rows,
        is_per_m2=False,
        in_frames="loss",
        columns=(ComparisonColumn("loss_percent", "loss to rows, %", Scale.PERCENT),),
        tables=(SeriesTable("Loss against a free-standing collector, %", Scale.PERCENT, 1, _irradiation_lost_to_rows),),
    ),
    ResultSeries(
        "spread",
        _over_years(stdev),
        in_frames="spread",
        columns=(ComparisonColumn("spread_per_m2", "from year to year, ± kWh/m²", Scale.PER_M2),),
        tables=(_table_over_years("Standard deviation from year to year", stdev),),
    ),
    ResultSeries(
        "by_year",
        _each_year,
        tables=(_table_over_years("The lowest year", min), _table_over_years("The highest year", max)),
    ),
    INTERVAL,
    STAND_IN_ERROR,
)
"""In the order of the columns and tables."""

HOURLY = {series.key: series.hourly for series in SERIES if series.hourly}
"""The further series that are calculated hour by hour, by their keys."""
