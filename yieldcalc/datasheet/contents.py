"""All that differs from one datasheet to the next, as it is printed. `first_page` and `second_page` say where."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from ..calculation.siting import Siting
from ..case.case import Case
from ..case.datasheet_keys import DATASHEET
from ..case.modules import Module
from . import wording
from .figures import Datasheet
from .form import NOT_GIVEN, Content, Figure, as_given, if_given

YIELD_COLUMNS = 12
"""The number of columns in the table of annual yields."""
_SMALLEST_YIELD = 0.5
"""kWh. A smaller yield would be printed as 0, and the form leaves it out."""


class ModuleRow(NamedTuple):
    """One module size. The areas are in m² and the lengths in mm."""

    name: Content = None
    area: Content = None
    length: Content = None
    width: Content = None
    height: Content = None
    label_area: Content = None
    hydraulic_code: Content = None
    other_area: Content = None
    """The aperture area if the parameters refer to the gross area, and the other way round."""
    power: Sequence[Content] = ()


class YieldColumn(NamedTuple):
    """The annual yields at one site and one temperature."""

    temperature: Content = None
    per_module: Sequence[Content] = ()
    """One yield for each row of modules."""
    per_m2: Content = None
    efficiency: Content = None


class SiteColumns(NamedTuple):
    """The part of the table of annual yields that belongs to one site."""

    name: Content
    columns: Sequence[YieldColumn]
    irradiation: Content = None
    air_temperature: Content = None
    orientation: Content = None


@dataclass(frozen=True)
class Contents:
    """The entries and figures of one datasheet."""

    area_basis: str
    stated: Mapping[str, Content]
    """The entries that only a datasheet prints, by their case keys."""
    modules: Sequence[ModuleRow]
    power_columns: Sequence[Content]
    power_per_m2: Sequence[Content]
    parameters: Mapping[str, Content]
    """By the names of the case's edition, from η0,b to Kd."""
    iam: Mapping[tuple[str, str], Sequence[Content]]
    """As `wording.iam_rows` gives it."""
    tables: Sequence[Sequence[SiteColumns]]
    """The tables of annual yields. There is one, unless it would have more than `YIELD_COLUMNS` columns."""
    label: Mapping[str, Content]
    """The figures for the energy label."""
    mounting: Content = None
    basis: Content = None
    """What the annual figures rest on."""
    banner: str = ""
    first_notes: Sequence[str] = ()
    second_notes: Sequence[str] = ()
    is_fillable: bool = False
    """Whether the form is one to fill in. It then has exactly the rows of `modules`, and both rows for hail."""


def contents_of(sheet: Datasheet) -> Contents:
    case, power = sheet.case, sheet.power_columns()

    def powers(area: float) -> list[Content]:
        return [NOT_GIVEN if watts is None else Figure(area * watts) for _, watts in power]

    modules = [module_row(module, case.area_basis)._replace(power=powers(module.area)) for module in sheet.modules]
    return Contents(
        area_basis=case.area_basis,
        stated=stated_entries(case),
        modules=modules or [ModuleRow(case.name)],
        power_columns=[f"{delta_t:g} K" for delta_t, _ in power],
        power_per_m2=powers(1),
        parameters=wording.parameters(case),
        iam=wording.iam_rows(case),
        tables=_tables(sheet),
        label=sheet.label_figures(),
        mounting=wording.fixed_or_tracking(sheet),
        basis=wording.basis_text(sheet),
        banner=wording.banner(sheet),
        first_notes=wording.input_notes(sheet),
        second_notes=wording.result_notes(sheet),
    )


def stated_entries(case: Case) -> dict[str, Content]:
    return {spec.key: wording.stated(case, spec.key) for spec in DATASHEET}


def other_basis(area_basis: str) -> str:
    return "aperture" if area_basis == "gross" else "gross"


def module_row(module: Module, area_basis: str) -> ModuleRow:
    """The row of a module, without its power."""
    return ModuleRow(
        name=module.name,
        area=as_given(module.area, 2),
        length=if_given(module.length, 0),
        width=if_given(module.width, 0),
        height=if_given(module.height, 0),
        label_area=as_given(module.reference_area, 2),
        hydraulic_code=module.hydraulic_code,
        other_area=if_given(getattr(module, f"{other_basis(area_basis)}_area"), 2),
    )


def yields_by_site(sheet: Datasheet) -> list[SiteColumns]:
    """The yields at all sites and temperatures of the case."""
    pairs = zip(sheet.result.sites, sheet.efficiencies(), strict=True)
    return [_site_columns(sheet, site.siting, site.annual, efficiencies) for site, efficiencies in pairs]


def _site_columns(sheet: Datasheet, siting: Siting, annual: Sequence[float], shares: Sequence[float]) -> SiteColumns:

    def column(temperature: float, energy: float, efficiency: float) -> YieldColumn:
        per_module = [Figure(module.area * energy) for module in sheet.modules]
        return YieldColumn(
            temperature_heading(temperature),
            [figure if figure.value >= _SMALLEST_YIELD else None for figure in per_module],
            Figure(energy) if energy >= _SMALLEST_YIELD else NOT_GIVEN,
            Figure(100 * efficiency, 0, "%") if energy >= _SMALLEST_YIELD else NOT_GIVEN,
        )

    return SiteColumns(
        siting.label,
        [column(*values) for values in zip(sheet.case.settings.temperatures, annual, shares, strict=True)],
        Figure(siting.annual_irradiation, 0, " kWh/m²"),
        Figure(siting.temp_air, 1, "°C"),
        wording.orientation(siting),
    )


def temperature_heading(temperature: float) -> str:
    return f"{temperature:g}°C"


def _tables(sheet: Datasheet) -> list[list[SiteColumns]]:
    """A site's columns stay in one table, unless they alone are more than a table holds."""
    sites = yields_by_site(sheet)
    per_site = len(sheet.case.settings.temperatures)
    columns = [(index, column) for index, site in enumerate(sites) for column in site.columns]
    size = YIELD_COLUMNS // per_site * per_site or per_site
    blocks = [columns[start : start + size] for start in range(0, len(columns), size)]
    tables = [block[start : start + YIELD_COLUMNS] for block in blocks for start in range(0, len(block), YIELD_COLUMNS)]
    return [
        [
            sites[index]._replace(columns=[column for _, column in group])
            for index, group in groupby(table, lambda pair: pair[0])
        ]
        for table in tables
    ]
