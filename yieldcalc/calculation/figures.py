"""Calculating the figures of many cases on one plane."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..case.case import Case
from ..model import annual
from ..model.year import Floats, monthly_energy
from ..notices import Notice
from . import intervals, methods
from .series import HOURLY
from .site_result import SiteResult
from .siting import Plane


def figures_on(
    plane: Plane, cases: Sequence[Case], groups: Sequence[annual.Group], temperatures: Sequence[float]
) -> tuple[list[SiteResult], Iterator[tuple[int, Notice]]]:
    """The heat of each case; and for each case whose user has to choose a method, its position and a warning."""
    exposures = [year.exposure for year in plane.years]
    monthly = np.array([annual.monthly_output(groups, exposure, temperatures) for exposure in exposures])
    by_year = monthly.sum(axis=3)
    means = zip(cases, monthly.mean(axis=0), by_year.mean(axis=0).tolist(), strict=True)
    sites = [SiteResult(case, plane.siting, months, year) for case, months, year in means]
    if len(exposures) > 1:
        for site, years in zip(sites, by_year.swapaxes(0, 1), strict=True):
            site.by_year = years
    if free := [
        annual.monthly_output(groups, year.free, temperatures).sum(axis=2) for year in plane.years if year.free
    ]:
        for site, yields in zip(sites, np.mean(free, axis=0).tolist(), strict=True):
            site.free_standing = yields
    return sites, _method_warnings(plane, groups, temperatures, by_year)


def add_further_figures(case: Case, sites: Sequence[SiteResult], planes: Sequence[Plane]) -> None:
    """Add what is calculated for one case at a time: the further hourly series, and the intervals."""
    wanted = {key: hourly for key, hourly in HOURLY.items() if hourly.applies(case)}
    if not wanted and "standard_errors" not in case.given:
        return
    temperatures = case.settings.temperatures
    for site, plane in zip(sites, planes, strict=True):
        exposures = [year.exposure for year in plane.years]
        site.months_of = {}
        for key, hourly in wanted.items():
            mean_year = np.mean([hourly.watts(case, exposure, temperatures) for exposure in exposures], axis=0)
            site.months_of[key] = np.array([monthly_energy(hours) for hours in mean_year])
        # The same errors hold in every year, so several years do not narrow the interval.
        widths = [width for exposure in exposures if (width := intervals.half_widths(case, exposure, temperatures))]
        site.confidence = np.mean(widths, axis=0).tolist() if widths else None


def _method_warnings(
    plane: Plane, groups: Sequence[annual.Group], temperatures: Sequence[float], by_year: Floats
) -> Iterator[tuple[int, Notice]]:
    siting = plane.siting
    others = [
        annual.annual_output_like(groups, year.corrected, temperatures, year.exposure, known)
        for year, known in zip(plane.years, by_year, strict=True)
        if year.corrected
    ]
    if not others:
        return
    yields, corrected = by_year.mean(axis=0), np.mean(others, axis=0)
    impossible = methods.impossible_hours([year.exposure for year in plane.years])
    differs = np.abs(yields - corrected) > methods.LARGEST_DIFFERENCE * np.minimum(yields, corrected) + 0.05
    differs |= bool(impossible) and methods.always_warns(siting.climate, siting.mounting)
    for position in np.flatnonzero(differs.any(axis=1)).tolist():
        both = yields[position].tolist(), corrected[position].tolist()
        yield position, methods.methods_differ(siting.label, siting.climate, impossible, temperatures, *both)
