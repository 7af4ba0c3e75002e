"""The contents of the named blocks on the result pages. `yieldcalc run` and the button both fill them from here."""

import numpy as np

from ..calculation.result import KIND_MEANINGS, Result
from ..calculation.series import HOURLY
from ..calculation.site_result import SiteResult
from ..calculation.tables import further_tables
from ..case.case import Case
from ..case.layout import FIXED_SHEETS
from ..case.schema import FIELDS, PARAMETERS
from ..formats.canvas import Rows, sheet_name, wrapped
from ..formats.cells import Cell
from ..model.iam import B0Iam, BiaxialIam, KappaIam, iam_parameters
from ..model.year import MONTH_NAMES
from ..notices import note_texts, warning_texts
from ..version import __version__

SUMMARY_NOTE_WIDTH, SITE_NOTE_WIDTH = 115, 175
SITE_NOTE_LINES = 5


def page_names(labels: list[str], taken: set[str] | None = None) -> list[str]:
    taken = {name.casefold() for name in (*FIXED_SHEETS, *(taken or ()))}
    return [sheet_name(label, taken) for label in labels]


def result_blocks(result: Result) -> dict[str, Rows]:
    blocks = _summary(result)
    for number, site in enumerate(result.sites, 1):
        blocks |= {f"site{number}_{name}": rows for name, rows in _site(result, site).items()}
    return blocks


def _basis(method: str) -> str:
    return f"yieldcalc {__version__}, method {method}"


def _caveat(case: Case) -> list[str]:
    is_beyond = case.settings.ground_cover or case.settings.max_rotation is not None or case.collector.condensation
    return ["Not a Keymark figure."] if is_beyond else []


def _temperatures(case: Case) -> list[Cell]:
    return [f"{temperature:g}°C" for temperature in case.settings.temperatures]


def _yield_heading(case: Case) -> str:
    count = len(case.settings.temperatures)
    if count < 3:
        return "Yield"
    return f"Yield for {'three' if count == 3 else count} collector mean temperatures"


def _unit(case: Case) -> str:
    return "kWh/module" if case.area else "kWh/m²"


def _summary(result: Result) -> dict[str, Rows]:
    case = result.case

    def table(scale: float | None) -> Rows:
        """The annual figures times `scale`; without a `scale`, in percent of the irradiation."""
        rows: list[list[Cell]] = [["Site", "Climate", "Mounting", "Total radiation", *_temperatures(case)]]
        for site in result.sites:
            factor = scale or 100 / (site.siting.annual_irradiation or 1)
            energies = [factor * energy for energy in (site.siting.annual_irradiation, *site.annual)]
            rows.append([site.siting.label, site.siting.climate.kind, site.siting.mounting_text, *energies])
        return rows

    per_module = f"Annual yield per collector module of {case.area:g} m² (kWh/module)" if case.area else None
    return {
        "summary_head": [[case.name], [_basis(result.method_text)]],
        "summary_notice": [[" ".join(filter(None, [result.stand_in_notice, *_caveat(case)])) or None]],
        "summary_module_title": [[per_module or "Annual efficiency (%); give a module area for figures per module"]],
        "summary_module": table(case.area),
        "summary_m2_title": [[f"Annual yield per m² of {case.area_basis} area (kWh/m²)"]],
        "summary_m2": table(1.0),
        "summary_more": _further(result),
        "summary_climates": [
            [
                site.siting.label,
                site.siting.climate.kind,
                site.siting.checksum,
                f"{_place(site)}; mean air temperature {site.siting.temp_air:.1f} °C",
            ]
            for site in result.sites
        ],
        "summary_notes": wrapped([*(result.warnings or ["No warnings."]), *result.notes], SUMMARY_NOTE_WIDTH),
    }


def _further(result: Result) -> Rows:
    """The further tables one below the other. Each has a title, its headings, a row for each site and an empty row."""
    rows: list[list[Cell]] = []
    for table in further_tables(result.case, result.sites):
        radiation = None if table.rows[0][1][0] is None else "Total radiation"
        rows += [[table.title], ["Site", "Climate", "Mounting", radiation, *_temperatures(result.case)]]
        rows += [[s.siting.label, s.siting.climate.kind, s.siting.mounting_text, *values] for s, values in table.rows]
        rows.append([])
    return rows[:-1]


def _further_months(key: str, site: SiteResult) -> Rows:
    """The monthly table of a further hourly series. Its rows line up with those of the heat."""
    case, months = site.case, (site.months_of or {}).get(key)
    if months is None:
        return []
    year = months.sum(axis=1)
    scaled = ((case.area or 1.0) * np.vstack([months.T, year])).tolist()
    return [
        [f"{HOURLY[key].title} ({_unit(case)})"],
        ["Not a Keymark figure"],
        [None, *_temperatures(case)],
        *([label, *energies] for label, energies in zip((*MONTH_NAMES, "Year"), scaled, strict=True)),
        *([["Year, kWh/m²", *year.tolist()]] if case.area else []),
    ]


def _place(site: SiteResult) -> str:
    latitude, longitude = site.siting.climate.latitude, site.siting.climate.longitude
    return f"{abs(latitude):.2f}° {'NS'[latitude < 0]}, {abs(longitude):.2f}° {'EW'[longitude < 0]}"


def _site(result: Result, site: SiteResult) -> dict[str, Rows]:
    case, siting = result.case, site.siting
    scale, kind = case.area or 1.0, siting.climate.kind
    year = [siting.annual_irradiation, *site.annual]
    months = [
        [irradiation, *yields]
        for irradiation, yields in zip(siting.irradiation.tolist(), site.monthly.T.tolist(), strict=True)
    ]
    own = [notice for notice in result.notices if notice.climate in ("", siting.label)]
    notes = wrapped([*warning_texts(own), *note_texts(own)], SITE_NOTE_WIDTH)
    if len(notes) > SITE_NOTE_LINES:
        notes[SITE_NOTE_LINES - 1 :] = [["The Summary page has all warnings and notes."]]
    return {
        "head": [[siting.label], [case.name], [f"{_basis(siting.method)}; climate checksum {siting.checksum}"]],
        "notice": [[" ".join([f"{kind.capitalize()} climate: {KIND_MEANINGS[kind]}.", *_caveat(case)])]],
        "title": [[f"Thermal yield per {'collector module' if case.area else 'm²'} ({_unit(case)})"]],
        "unit": [[_unit(case)]],
        "heading": [[_yield_heading(case)]],
        "temperatures": [_temperatures(case)],
        "table": [*([scale * energy for energy in row] for row in (*months, year)), year if case.area else []],
        **{key: _further_months(key, site) for key in HOURLY},
        "conditions": _conditions(case, site),
        "parameters": _parameters(case),
        "iam": _iam(case),
        "notes": notes,
    }


def _conditions(case: Case, site: SiteResult) -> Rows:
    settings, mounting = case.settings, site.siting.mounting
    return [
        ["Place", _place(site)],
        ["Mean air temperature", f"{site.siting.temp_air:.1f} °C"],
        ["Tracking", mounting.tracking + ("" if mounting.max_rotation is None else f", ±{mounting.max_rotation:g}°")],
        ["Tilt", f"{mounting.tilt:g}°" if mounting.uses_tilt else "follows the sun"],
        ["Azimuth (0° is south)", f"{mounting.azimuth:g}°" if mounting.uses_azimuth else "follows the sun"],
        ["Albedo", settings.albedo],
        ["Wind factor", settings.wind_factor],
        ["Module area", f"{case.area:g} m²" if case.area else "not given"],
        ["Area basis", case.area_basis],
        ["Test method", case.test_method + (f", {case.edition}" if "edition" in case.given else "")],
        *([FIELDS[key].label, f"{value:g} {FIELDS[key].unit}"] for key, value in site.siting.constants.items()),
    ]


def _parameters(case: Case) -> Rows:
    iam = case.collector.iam
    used = case.collector.parameters() | iam_parameters(iam)
    return [
        [
            FIELDS[key].label,
            case.given.get(key),
            float(f"{used[key]:.5g}") if key in used else None,
            FIELDS[key].unit or None,
        ]
        for key in (*(spec.key for spec in PARAMETERS), "k50", "b0", "kappa")
        if key in used or key in case.given
    ]


def _iam(case: Case) -> Rows:
    iam = case.collector.iam
    if isinstance(iam, B0Iam | KappaIam):
        return [[], [f"From {FIELDS[key].label}" for key in iam_parameters(iam)]]
    rows = (iam.ew, iam.ns) if isinstance(iam, BiaxialIam) else (iam.k,)
    is_symmetric = all(row == row[::-1] for row in rows)
    return [
        ["Angle, ±°" if is_symmetric else "Angle, °", *(("EW", "NS") if len(rows) == 2 else ("Kb",))],
        *(
            [angle + 0.0, *values]
            for angle, *values in zip(iam.angles, *rows, strict=True)
            if angle >= 0 or not is_symmetric
        ),
    ]
