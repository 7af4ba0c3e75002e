"""Page 2, with the blocks, grid and field labels of the Solar Keymark form."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from ..case.form_layout import MODULE_ROWS, OTHER_AREA
from . import wording
from .contents import YIELD_COLUMNS, Contents, ModuleRow, SiteColumns, other_basis
from .first_page import AREA_SYMBOLS
from .form import (
    BLACK,
    NOT_GIVEN,
    Cell,
    Content,
    Form,
    Row,
    entries,
    entry,
    in_slot,
    label,
    paragraph,
    plain,
    with_spare_rows,
)

LEFT, RIGHT = 66.0, 529.0
_GRID = tuple(np.linspace(206, RIGHT, YIELD_COLUMNS + 1).round(1).tolist())
"""The edges of the twelve columns of yields."""
_NAMES, _MIDDLE, _VALUES, _UNITS = _GRID[0], _GRID[3], _GRID[8], _GRID[10]
_LINE, _MODULE_LINE, _LABEL_LINE, _GAP = 10.68, 10.08, 12.96, Row(2.6)
_LABEL_SLOTS = 8

_ON_811 = (
    "ηcol is the share of 1000 W/m² that the collector delivers while its fluid is 40 K warmer than the air. It is "
    "read off the curve of the power table on page 1, and is per m² of the reference area Asol that is listed above."
)
_ON_812 = (
    "These describe the curve of the power table, with its wind and sky, per m² of Asol. Use them together with that "
    "area and no other."
)


def second_page(contents: Contents) -> Form:
    slots = MODULE_ROWS if len(contents.tables) == 1 and not contents.is_fillable else 0
    # The row of a form to fill in cannot grow later, so it has room for a further site from the start.
    basis = Row(
        40 if contents.is_fillable else 32.2, [in_slot("printed_basis", paragraph(LEFT, RIGHT, contents.basis, 0.88))]
    )
    rows = [
        *head_rows(contents.stated, "Supplementary Information"),
        *(row for sites in contents.tables for row in _yields(contents, sites, slots)),
        basis,
        _GAP,
        *_information(contents),
        *_attributes(contents.stated),
        *_module_data(contents),
        *_energy_label(contents.label),
        *wording.issuer_rows(contents.stated, LEFT, RIGHT),
    ]
    return Form(LEFT, RIGHT, 101.6, 8.2, rows, contents.second_notes)


def head_rows(stated: Mapping[str, Content], subtitle: str) -> list[Row]:
    def field(name: str, key: str) -> list[Cell]:
        value = Cell(_GRID[9], RIGHT, stated.get(key), is_bold=True, scale=1.2, slot=key)
        return [label(_GRID[5], _GRID[9], name, scale=1.2), value]

    title, disclaimer = wording.title_cells(LEFT, _GRID[5], f"{wording.TITLE}: {subtitle}")
    return [
        Row(12.95, [title, *field("Licence Number", "licence")]),
        Row(12.95, [disclaimer, *field("Issued", "issue_date")]),
        _GAP,
    ]


def _yields(contents: Contents, sites: Sequence[SiteColumns], slots: int) -> Iterator[Row]:
    columns = [column for site in sites for column in site.columns]
    edges = np.linspace(_NAMES, RIGHT, len(columns) + 1).round(1).tolist()
    site_edges = [edges[index] for index in accumulate((len(site.columns) for site in sites), initial=0)]

    def headings(between: Sequence[float], texts: Iterable[Content], slot: str) -> list[Cell]:
        return [replace(cell, is_bold=True) for cell in entries(between, texts, BLACK, slot)]

    def by_site(name: str, field: str) -> Row:
        values = entries(site_edges, (getattr(site, field) for site in sites), BLACK, f"printed_{field}")
        return Row(_LINE, [plain(LEFT, _NAMES, name), *values])

    def module_row(index: int, module: ModuleRow) -> Row:
        yields = (column.per_module[index] if column.per_module else None for column in columns)
        name = Cell(LEFT, _NAMES, module.name, slot="printed_names")
        return Row(_MODULE_LINE, [name, *entries(edges, yields, slot="printed_yields")])

    title = "Gross Thermal Yield in kWh/collector at mean fluid temperature ϑ_{m}"
    yield Row(14.1, [label(LEFT, RIGHT, title, scale=1.12)])
    corner = replace(label(LEFT, _NAMES, "Standard Locations", "right"), borders="ltr")
    yield Row(11.4, [corner, *headings(site_edges, (site.name for site in sites), "heading_sites")])
    names = [replace(label(LEFT, 194, "Collector name"), borders="lb"), label(194, _NAMES, "ϑ_{m}", "center")]
    yield Row(_LINE, [*names, *headings(edges, (column.temperature for column in columns), "heading_temperatures")])
    rows = [module_row(index, module) for index, module in enumerate(contents.modules)]
    yield from with_spare_rows(rows, slots, rows[0])
    name = in_slot(
        "heading_yield_per_m2", plain(LEFT, _NAMES, f"Gross Thermal Yield per m² {contents.area_basis} area")
    )
    yield Row(_LINE, [name, *entries(edges, (column.per_m2 for column in columns), slot="printed_yield_per_m2")])
    efficiencies = entries(edges, (column.efficiency for column in columns), slot="printed_efficiency")
    yield Row(_LINE, [plain(LEFT, _NAMES, "Annual efficiency, η_{a}"), *efficiencies])
    mounting = entry(_NAMES, RIGHT, contents.mounting, "printed_mounting")
    yield Row(_LINE, [plain(LEFT, _NAMES, "Fixed or tracking collector"), mounting])
    yield by_site("Annual irradiation on collector plane", "irradiation")
    yield by_site("Mean annual ambient air temperature", "air_temperature")
    yield by_site("Collector orientation or tracking mode", "orientation")


def _heading(left: float, right: float, text: str) -> Cell:
    return label(left, right, text, "center", scale=1.2)


def _information(contents: Contents) -> list[Row]:
    stated = contents.stated

    def row(name: str, key: str, unit: str = "") -> Row:
        value = entry(_VALUES, _UNITS if unit else RIGHT, stated.get(key), key)
        return Row(
            _LINE, [plain(LEFT, _VALUES, name), value, *([plain(_UNITS, RIGHT, unit, "center")] if unit else [])]
        )

    exposure = [
        cell
        for edges, name, key in (
            ((LEFT, 136, 194), "G (W/m²) >", "exposure_irradiance"),
            ((194, _MIDDLE, _GRID[6]), "ϑ_{a} (°C) >", "exposure_air"),
            ((_GRID[6], _UNITS, RIGHT), "H_{X} (MJ/m²) >", "exposure_irradiation"),
        )
        for cell in (plain(edges[0], edges[1], name, "center"), entry(edges[1], edges[2], stated.get(key), key))
    ]
    ice = row("Hail resistance using ice balls (diameter)", "hail_diameter", "mm")
    steel = row("Hail resistance using steel ball (maximum drop height)", "hail_drop_height", "m")
    tests = ((ice, "hail_diameter"), (steel, "hail_drop_height"))
    hail = [row for row, key in tests if contents.is_fillable or stated.get(key) is not None]
    return [
        Row(14.1, [_heading(LEFT, RIGHT, "Additional Information")]),
        row("Collector heat transfer medium", "heat_transfer_medium"),
        row("The collector is deemed to be suitable for roof integration", "roof_integration"),
        Row(_LINE),
        Row(_LINE, [plain(LEFT, RIGHT, "The collector was tested successfully under the following conditions:")]),
        row("Climate class (A+, A, B or C)", "climate_class", NOT_GIVEN),
        Row(_LINE, exposure),
        row("Maximum tested positive load", "positive_load", "Pa"),
        row("Maximum tested negative load", "negative_load", "Pa"),
        *(hail or [ice]),
    ]


def _attributes(stated: Mapping[str, Content]) -> list[Row]:
    def row(name: str, key: str, other_name: str, other_key: str) -> Row:
        first = [plain(LEFT, _GRID[2], name), entry(_GRID[2], _MIDDLE, stated.get(key), key)]
        second = [plain(_MIDDLE, _GRID[11], other_name), entry(_GRID[11], RIGHT, stated.get(other_key), other_key)]
        return Row(_LINE, [*first, *second])

    return [
        Row(_LINE, [_heading(LEFT, RIGHT, "Additional collector attribute(s)")]),
        row(
            "Using external power source(s) for normal operation",
            "external_power",
            "Active or passive measure(s) for self-protection",
            "self_protection",
        ),
        row("Co-generating thermal and electrical power", "cogeneration", "Façade collector(s)", "facade"),
    ]


def _module_data(contents: Contents) -> list[Row]:
    """The last column has the area that page 1 does not have."""
    other = other_basis(contents.area_basis)
    modules = [module for module in contents.modules if contents.is_fillable or module.area]

    def row(module: ModuleRow) -> Row:
        cells = [
            Cell(LEFT, _NAMES, module.name, slot="module_name"),
            Cell(_NAMES, _MIDDLE, module.label_area, "center", slot="module_label_area"),
            Cell(_MIDDLE, _VALUES, module.hydraulic_code, "center", slot="module_hydraulic_code"),
            entry(_VALUES, RIGHT, module.other_area, OTHER_AREA),
        ]
        return Row(_MODULE_LINE if modules[_LABEL_SLOTS:] else _LABEL_LINE, cells)

    rows = list(map(row, modules))
    titles = [
        _heading(LEFT, _MIDDLE, "Energy Labelling Information"),
        _heading(_MIDDLE, RIGHT, "Additional Informative Technical Data"),
    ]
    headings = [
        Cell(LEFT, _NAMES),
        plain(_NAMES, _MIDDLE, "Reference Area, A_{sol} (m²)", "center"),
        label(_MIDDLE, _VALUES, "Hydraulic Designation Code", "center"),
        in_slot(
            "heading_other_area",
            plain(_VALUES, RIGHT, f"{other.capitalize()} Area, {AREA_SYMBOLS[other]} (m²)", "center"),
        ),
    ]
    slots = 0 if contents.is_fillable else _LABEL_SLOTS
    return [Row(14.1, titles), Row(_LINE, headings), *with_spare_rows(rows, slots, row(ModuleRow()))]


def _energy_label(figures: Mapping[str, Content]) -> list[Row]:
    def field(name: str, key: str, unit: str) -> list[Cell]:
        return [
            plain(_MIDDLE, _VALUES, name),
            entry(_VALUES, _UNITS, figures.get(key), f"printed_label_{key}"),
            plain(_UNITS, RIGHT, unit, "center"),
        ]

    titles = [
        label(left, right, f"Data required for CDR (EU) No {number}/2013 - Reference Area A_{{sol}}")
        for left, right, number in ((LEFT, _MIDDLE, 811), (_MIDDLE, RIGHT, 812))
    ]
    efficiency = [
        plain(LEFT, _NAMES, "Collector efficiency (η_{col})"),
        Cell(_NAMES, _MIDDLE, figures.get("eta_col"), "center", slot="printed_label_eta_col"),
    ]
    remark = replace(paragraph(LEFT, _MIDDLE, f"Remark: {_ON_811}", 0.9), rows=4)
    return [
        Row(_LINE, titles),
        Row(_LINE, [*efficiency, *field("Zero-loss efficiency (η_{0})", "eta0", NOT_GIVEN)]),
        Row(_LINE, [remark, *field("First-order coefficient (a_{1})", "a1", "W/(m²K)")]),
        Row(_LINE, field("Second-order coefficient (a_{2})", "a2", "W/(m²K²)")),
        Row(_LINE, field("Incidence angle modifier IAM (50°)", "iam_50", NOT_GIVEN)),
        Row(21, [paragraph(_MIDDLE, RIGHT, f"Remark: {_ON_812}", 0.9)]),
    ]
