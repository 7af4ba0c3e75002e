"""A case's annual figures as tables for a person: in the terminal, a notebook and the workbook's summary."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..case.case import Case
from ..formats.display import TextTable
from .series import INTERVAL, SERIES, ResultSeries, Scale
from .site_result import SiteResult


class SiteTable(NamedTuple):
    """For each site, a figure for the irradiation (or None) and one for each temperature."""

    title: str
    rows: list[tuple[SiteResult, list[float | None]]]
    places: int = 0


def further_tables(case: Case, sites: Sequence[SiteResult], of: Iterable[ResultSeries] = SERIES) -> list[SiteTable]:
    """The tables beyond the heat per m² and per module. Only those that the case has figures for are given."""
    tables = []
    for series, table in ((one, table) for one in of for table in one.tables):
        if (factor := table.scale.factor(case)) is None:
            continue
        rows: list[tuple[SiteResult, list[float | None]]] = [
            (site, [None if value is None else factor * value for value in (table.irradiation(site), *values)])
            for site in sites
            if (values := (table.values or series.values)(site)) is not None
        ]
        is_per_module = case.area and table.scale in (Scale.PER_MODULE, Scale.PER_MODULE_OR_M2)
        unit = "kWh per module" if is_per_module else f"kWh per m² of {case.area_basis} area"
        if rows:
            tables.append(SiteTable(table.title.format(unit=unit), rows, table.places))
    return tables


def text_tables(case: Case, sites: Sequence[SiteResult]) -> list[TextTable]:
    """All tables as text. Each interval stands beside its yield here, and so has no table of its own."""
    headings = ["Site", "Climate", "Mounting", "Radiation", *(f"{t:g} °C" for t in case.settings.temperatures)]

    def row(site: SiteResult, figures: list[str]) -> list[str]:
        return [site.siting.label, site.siting.climate.kind, site.siting.mounting_text, *figures]

    def heat(site: SiteResult, scale: float) -> list[str]:
        figures = [f"{scale * energy:.0f}" for energy in (site.siting.annual_irradiation, *site.annual)]
        for index, width in enumerate(site.confidence or (), 1):
            figures[index] += f" ± {scale * width:.0f}" if scale * width >= 3 else f" ± {scale * width:.1f}"
        return figures

    scales = {f"kWh per m² of {case.area_basis} area and year": 1.0}
    scales |= {f"kWh per module of {case.area:g} m² and year": case.area} if case.area else {}
    prefix = "Heat, " if sites[0].months_of else ""
    tables = [
        TextTable(prefix + title, headings, [row(s, heat(s, scale)) for s in sites], 3)
        for title, scale in scales.items()
    ]
    for table in further_tables(case, sites, (series for series in SERIES if series is not INTERVAL)):
        rows = [row(s, ["" if v is None else f"{v:.{table.places}f}" for v in values]) for s, values in table.rows]
        tables.append(TextTable(table.title, headings, rows, 3))
    return tables
