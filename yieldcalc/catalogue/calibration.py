"""Calibrating the stand-ins to a source of published yields, and reporting on it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..calculation.siting import NEEDS, method_of, mounting_of
from ..case.case import Case
from ..case.loaded import FailedCase, LoadedCase, Source, failed
from ..case.loading import Options, open_file
from ..case.published_keys import PUBLISHED_ANNUAL
from ..case.rounding import half_unit, nudged_collectors
from ..case.sources import open_source, table_of_frame
from ..climate import lookup, store
from ..climate.calibration.calibrated import Calibrated, calibrate
from ..climate.calibration.evidence import CollectorYields, PlaneConditions
from ..climate.sites import SITES, at_site, site_named, stand_in
from ..errors import Fault, InputError, listed, refusal
from ..formats.frames import is_frame
from ..formats.text import fold
from ..model.climate import Climate
from ..notices import Notice, json_fields, warning

if TYPE_CHECKING:
    import pandas as pd

Yields = dict[float, float]
"""kWh per module, by temperature."""


@dataclass
class SiteCalibration:
    calibrated: Calibrated
    areas: list[float]
    """The module area of each outcome, m²."""

    @property
    def notices(self) -> list[Notice]:
        return [notice.for_climate(self.calibrated.year.name) for notice in self.calibrated.notices]

    def sources(self) -> list[dict[str, Any]]:
        """One entry per published yield, in kWh per module."""
        return [
            {
                "name": outcome.sheet.name,
                "temperature": temperature,
                "published": round(area * float(outcome.sheet.yields[index]), 6),
                "before": area * float(outcome.before[index]),
                "calibrated": area * float(outcome.after[index]),
                "residual": area * float(outcome.after[index] - outcome.sheet.yields[index]),
                "left_out": area * float(outcome.left_out[index]),
                "set_aside": outcome.is_set_aside,
            }
            for outcome, area in zip(self.calibrated.outcomes, self.areas, strict=True)
            for index, temperature in enumerate(outcome.sheet.temperatures)
        ]

    def left_out_errors(self) -> dict[float, float]:
        """By temperature, the largest relative error of a collector that is left out of the fit."""
        errors: dict[float, float] = {}
        for source in self.sources():
            if not source["set_aside"] and source["published"]:
                error = abs(source["left_out"] / source["published"] - 1)
                errors[source["temperature"]] = max(errors.get(source["temperature"], 0), error)
        return dict(sorted(errors.items()))

    def to_dict(self) -> dict[str, Any]:
        year = self.calibrated.year
        assert year.calibration
        return {
            "name": year.name,
            "kind": year.kind,
            "checksum": year.checksum,
            "calibrated_to": year.calibration.published_yields,
            "sources": self.sources(),
            "left_out_error": [{"temperature": t, "error": error} for t, error in self.left_out_errors().items()],
            "set_aside": [outcome.sheet.name for outcome in self.calibrated.outcomes if outcome.is_set_aside],
            **json_fields(self.calibrated.notices),
        }


@dataclass
class Calibrations:
    sites: list[SiteCalibration] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    """The notices about the source and its collectors."""

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame([{"climate": s.calibrated.year.name, **row} for s in self.sites for row in s.sources()])
        frame.attrs |= json_fields([*self.notices, *(notice for site in self.sites for notice in site.notices)])
        return frame


def calibrate_and_store(source: Any, site: str | None, options: Options) -> Calibrations:
    """Calibrate each site for which the source has yields, or only `site`.

    A bad row or site does not stop the others.
    """
    starts = {start.site or "": start for start in ([_start(site)] if site else map(stand_in, SITES.values()))}
    opened = (
        _of_own_year(source, starts[""].name, options)
        if "" in starts
        else open_source(source, options, "needed", "source")
    )
    done, published = Calibrations(notices=list(opened.notices)), []
    own_figures = []
    for sheet in opened.cases:
        if isinstance(sheet, InputError):
            done.faults += sheet.faults
        elif not sheet.is_evidence:
            own_figures.append(sheet.case.name)
        else:
            published.append(sheet)
            done.notices += [notice.inside(sheet.case.name) for notice in sheet.case.notices]
    if own_figures:
        message = (
            f"The yields of {listed(own_figures[:20])} are left out. yieldcalc calculated them itself, on other hours "
            "than ScenoCalc's, so they say nothing about ScenoCalc's climates."
        )
        hint = "Give published datasheets instead."
        if not published and not done.faults:
            raise refusal(_name_of(source), f"{message} {hint}")
        done.notices.append(warning("own-figures-left-out", message, hint))
    for key, start in starts.items():
        sheets, areas = [], []
        for one in published:
            try:
                if yields := yields_at(key, one.figures):
                    sheets.append(sheet_of(one.case, yields, start))
                    areas.append(one.case.area or 0.0)
            except InputError as error:
                done.faults += error.faults
        try:
            if sheets:
                done.sites.append(SiteCalibration(_stored(calibrate(start, sheets)), areas))
        except InputError as error:
            done.faults += error.faults
    if not done.sites and not done.faults:
        example = f"{next(iter(starts)) or store.key_of(starts[''].name)}_50"
        where = listed([start.name for start in starts.values()], "or")
        raise refusal(_name_of(source), f"there are no annual yields for {where}; give columns such as {example}")
    return done


def _name_of(source: Any) -> str:
    return "DataFrame" if is_frame(source) else listed(source[:3]) if isinstance(source, list) else str(source)


def _stored(calibrated: Calibrated) -> Calibrated:
    year = calibrated.year
    store.save_calibrated(year)
    if store.load(year.name).kind == "reference":
        calibrated.notices.append(
            warning(
                "reference-year-in-use",
                "The site's reference year is still used, and not the calibrated stand-in.",
                f"To use the stand-in, remove the reference year with 'yieldcalc climate remove {year.site}'.",
            )
        )
    return calibrated


def _start(name: str) -> Climate:
    """The year to adjust.

    It is never an earlier calibration of the user's, so the same source always gives the same year.
    """
    if not lookup.weather_file(name) and (site := site_named(name)):
        return stand_in(site)
    year = (None if lookup.weather_file(name) else store.added(name)) or lookup.find_climate(name)
    if year.kind != "stand-in":
        raise refusal(name, "these are real hours, which are never adjusted; name a site or a synthesized year")
    if (site := site_named(year.name)) is None:
        if lookup.weather_file(name) and (other := store.added(year.name)) and other.checksum != year.checksum:
            raise refusal(name, f"another year is stored as {year.name}; store this one with 'climate add --name'")
        return year
    if abs(year.latitude - site.latitude) > 1 or abs(year.longitude - site.longitude) > 1:
        raise refusal(name, f"this year is called {site.name}, but lies elsewhere; give it another name")
    return at_site(year, site)


def yields_at(site: str, figures: Mapping[str, float]) -> Yields:
    """The published yields at one site. An empty `site` stands for the user's own year."""
    keys = {key: t for key, (its_site, t) in PUBLISHED_ANNUAL.items() if its_site == site}
    keys = keys or {key: float(key[6:]) for key in figures if key.startswith("yield_")}
    return {temperature: figures[key] for key, temperature in keys.items() if key in figures}


def sheet_of(case: Case, yields: Yields, year: Climate) -> CollectorYields:
    """A case and its yields as evidence for the fit. An area of exactly 1 stands for figures per m²."""
    settings, area = case.settings, case.area
    if area is None:
        raise InputError(case.findings.fault("area", "area is missing; published figures are per module"))
    if min(yields.values()) < 0:
        raise InputError(case.findings.fault("name", f"a yield for {year.name} is negative; correct it"))
    for need in NEEDS:
        if need.terms_of(case.collector) and getattr(year, need.column) is None:
            message = (
                f"this collector depends on {need.meaning}, which {year.name} lacks; synthesize it with {need.column}"
            )
            raise InputError(case.findings.fault("name", message))
    mounting = mounting_of(settings, year)
    return CollectorYields(
        case.name,
        case.collector,
        PlaneConditions(mounting, method_of(settings, year, mounting), settings.albedo, settings.wind_factor),
        tuple(yields),
        np.array(list(yields.values())) / area,
        half_digit=min(half_unit(energy, 0) for energy in yields.values()) / area,
        area_share=0.0 if area == 1 else half_unit(area, 2) / area,
        nudged=list(nudged_collectors(case)),
    )


def _of_own_year(source: Any, name: str, options: Options) -> Source:
    """Read a table whose yields are under `yield_50`, or under the year's name as in `graz_50`."""
    if isinstance(source, list):
        raise refusal(_name_of(source), "the yields for a year of your own must be in one table; give one file")
    cases = table_of_frame(source, options) if is_frame(source) else open_file(Path(source), options)
    if isinstance(cases, Case):
        return Source(iter([]), 0, True, [])
    heading = re.compile(rf"(?:yield|{re.escape(fold(name))})(\d{{1,3}})(?:kwh|permodule)?")
    found = {
        f"yield_{m[1]}": column for column in cases.table.unknown if (m := heading.fullmatch(fold(column.heading)))
    }
    table = replace(cases.table, columns=cases.table.columns | found)
    columns = {key: table.numbers(key, "kWh", (10, np.inf)) for key in found}

    def sheets() -> Iterator[LoadedCase | FailedCase]:
        for position, (row, case) in enumerate(cases):
            figures = {
                key: float(values[position]) for key, values in columns.items() if not np.isnan(values[position])
            }
            yield failed(case) if isinstance(case, InputError) else LoadedCase(case, f"row {row}", row, figures)

    # The table's own warning would name the columns of yields too, which are read here.
    notices = [notice for notice in table.notices if notice.code != "unknown-columns"]
    if unread := [column.heading for column in table.unknown if column not in found.values()]:
        message = f"These columns are not known and were not read: {listed(unread[:20])}."
        notices.append(warning("unknown-columns", message, "If one is needed, name it with --columns."))
    return Source(sheets(), len(cases), False, [], notices)
