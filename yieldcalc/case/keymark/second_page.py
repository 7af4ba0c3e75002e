"""Page 2 of the form: the annual yields, further information and the data for the energy label."""

import re
from collections.abc import Iterator
from math import inf

from ...errors import listed
from ...formats.positioned_text import Phrase, TextRegion, in_columns, text_of
from ...formats.text import fold
from ...notices import warning
from ..case import SITES
from ..published_keys import LABEL_UNITS, PUBLISHED_ANNUAL
from .tables import MOST_COLUMNS, named_rows, with_modules
from .titles import YIELD_TITLE
from .transcript import Printed, Transcript, beside, holds_nothing, is_numeric, printed, printed_text

_PER_M2 = "(grossthermalyield|annual(collector)?output|yield)perm2.*"
_MOUNTING = "collectororientation.*"
UNDER_THE_MODULES = f"{_PER_M2}|annualefficiency.*|fixedortracking.*|{_MOUNTING}|thecollectorisoperated.*"
INFORMATION = {
    "heat_transfer_medium": "collectorheattransfermedium",
    "roof_integration": "thecollectorisdeemed.*roofintegration",
    "exposure_irradiance": "gwm2",
    "exposure_air": "(theta|t|j)?ac",
    "exposure_irradiation": "hxmjm2",
    "positive_load": "maximumtestedpositiveload",
    "negative_load": "maximumtestednegativeload",
    "external_power": "usingexternalpower.*",
    "self_protection": "activeorpassivemeasures.*",
    "cogeneration": "cogenerating.*|hybridthermalandphoto.*",
    "facade": "facadecollectors?",
}
_LABEL = {
    "eta_col": "collectorefficiency(eta|n|h)?col",
    "eta0": "zerolossefficiency.*",
    "a1": "firstordercoefficient.*",
    "a2": "secondordercoefficient.*",
    "iam_50": "incidenceanglemodifieriam.*",
}
_MODULE_COLUMNS = {
    "label_area": "referencearea.{0,8}",
    "hydraulic_code": "hydraulicdesignation.*",
    "aperture_area": "aperturearea.{0,8}",
    "gross_area": "grossarea.{0,8}",
}
_TRACKING = {"^ns|northsouth": "ns-axis", "^ew|eastwest": "ew-axis", "(2|two)axis": "two-axis", "vert": "vertical-axis"}
_KEYMARK_TILTS = dict(zip(SITES, ("25", "30", "45", "35"), strict=True))


def read_second_page(page: TextRegion, sheet: Transcript) -> None:
    titles = page.find_all(YIELD_TITLE)
    ends = [*(title.top for title in titles[1:]), inf]
    blocks = (page.between(title.top, end) for title, end in zip(titles, ends, strict=True))
    sites = dict.fromkeys(site for block in blocks for site in _read_yields(block, sheet))
    if sites and tuple(sites) != SITES:
        sheet.implied["climates"] = list(sites)
    information = page.between(titles[-1].top).find(INFORMATION["heat_transfer_medium"])
    ends_of_tables = page.between(bottom=information.top if information else inf).find_all(UNDER_THE_MODULES)
    page = page.between(ends_of_tables[-1].bottom) if ends_of_tables else page
    sheet.read_fields(page, INFORMATION)
    for key, label in sheet.labels(page, {"climate_class": "climateclass.*"}).items():
        sheet.take(key, [phrase for phrase in beside(page, label) if phrase.folded], label.text)
    hail = page.find_all("hailresistance.*")
    sheet.missing += [] if hail else ["hail_diameter"]
    for label in hail:
        sheet.take_number(
            "hail_drop_height" if "steel" in label.folded else "hail_diameter", beside(page, label), label
        )
    _read_module_data(page, sheet)
    patterns = {f"label_{name}": pattern for name, pattern in _LABEL.items()}
    labels = sheet.labels(page, patterns)
    for key, label in labels.items():
        numbers = list(filter(is_numeric, beside(page, label, labels.values())))
        if cell := printed(numbers[:1], label.text, LABEL_UNITS[key.removeprefix("label_")]):
            sheet.figures[key] = cell


def is_temperature(phrase: Phrase) -> bool:
    return re.fullmatch(r"-?[\d.,]+ ?[°º]C", phrase.text) is not None


def _site_columns(title: Phrase, first: Phrase, block: TextRegion) -> list[tuple[str, list[Phrase]]]:
    """The name of each site, and the temperatures under it. A new site begins where the first temperature recurs."""
    groups: list[list[Phrase]] = []
    for phrase in list(filter(is_temperature, block.line(first)))[:MOST_COLUMNS]:
        if not groups or phrase.text == groups[0][0].text:
            groups.append([])
        groups[-1].append(phrase)
    above = [phrase for phrase in block.between(bottom=first.top).phrases if phrase.left > title.right]
    return [(text_of(cell), group) for cell, group in zip(in_columns(above, _spans(groups)), groups, strict=True)]


def _spans(groups: list[list[Phrase]]) -> list[Phrase]:
    return [group[0]._replace(right=group[-1].right) for group in groups]


def _read_yields(block: TextRegion, sheet: Transcript) -> Iterator[str]:
    """Read one table of annual yields, and give the Keymark sites that it has."""
    title = block.find(YIELD_TITLE)
    first = next(filter(is_temperature, block.phrases), None)
    if not title or not first:
        sheet.missing.append("the temperatures of the annual yields")
        return
    groups = _site_columns(title, first, block)
    # A user's weather station may have the name of a Keymark site, but its yields are not that site's.
    own = {fold(climate.label) for climate in sheet.climates if climate.kind == "user"}
    sites = ["" if fold(name) in own else fold(name).replace("wurz", "wuerz") for name, _ in groups]
    headings = [heading for _, group in groups for heading in group]
    columns = [
        (f"{site}_{heading.text[:-2].strip()}", f"{name} at {heading.text}")
        for site, (name, group) in zip(sites, groups, strict=True)
        for heading in group
    ]
    below = block.between(first.bottom)
    end = below.find(UNDER_THE_MODULES)
    rows = named_rows(below.between(bottom=end.top if end else inf), headings)
    # The form has room for a further site, whose columns are mostly left empty.
    filled = [column for n, column in enumerate(columns) if not all(holds_nothing(row.cells[n]) for row in rows)]
    if others := [name for key, name in filled if key not in PUBLISHED_ANNUAL and not key.startswith("_")]:
        message = f"These yields are not for a Keymark site and temperature, and were not read: {listed(others)}."
        hint = "Compare them yourself, by calculating with their climate and temperatures."
        notice = warning("form-yields-not-read", message, hint, where=title.page_name)
        sheet.notices.append(notice.as_note() if sheet.is_ours else notice)  # ours states these temperatures as input

    def figures(cells: list[list[Phrase]], what: str, unit: str, suffix: str = "") -> Iterator[tuple[str, Printed]]:
        for (key, name), phrases in zip(columns, cells, strict=True):
            if key in PUBLISHED_ANNUAL and (cell := printed(phrases, f"{what} in {name}", unit)):
                yield key + suffix, cell

    for module, row in with_modules(rows, sheet, "annual yields"):
        module.update(figures(row.cells, f"yield of {text_of(row.name)}", "kWh"))
    for pattern, unit, suffix in ((_PER_M2, "kWh/m²", "_per_m2"), ("annualefficiency.*", "%", "_efficiency")):
        if label := below.find(pattern):
            sheet.figures.update(figures(in_columns(below.right_of(label), headings), label.text, unit, suffix))

    def by_site(pattern: str) -> dict[str, list[Phrase]]:
        label = below.find(pattern)
        cells = in_columns(beside(below, label), _spans([group for _, group in groups])) if label else []
        return {site: cell for site, cell in zip(sites, cells, strict=False) if site in SITES and cell}

    for site, phrases in by_site("annualirradiation.*").items():
        if cell := printed(phrases, f"irradiation in {site}", "kWh/m²"):
            sheet.figures[f"{site}_irradiation"] = cell
    mountings = {site: text_of(cell) for site, cell in by_site(_MOUNTING).items() if not holds_nothing(cell)}
    if not mountings and (label := below.find("fixedortracking.*")):
        choice = beside(below, label)
        if not holds_nothing(choice) and not choice[0].folded.startswith("fixed"):
            mountings = {"all sites": text_of(choice)}
    # Our own sheet states its mounting in the further input. A form that is not yet calculated may have none.
    if not sheet.is_ours and (mountings or filled):
        _read_mounting(mountings, title.page_name, sheet)
    yield from (site for site in sites if site in SITES)


def _read_mounting(texts: dict[str, str], page: str, sheet: Transcript) -> None:
    """Read the tracking and the tilt from the text at each site, such as `South, 25°` or `NS-axis tracking`."""
    modes = {
        next((mode for pattern, mode in _TRACKING.items() if re.search(pattern, fold(text))), None)
        or ("fixed" if re.fullmatch(r"south\d+", fold(text)) else "")
        for text in texts.values()
    }
    tilts = {site: tilt[1] for site, text in texts.items() if (tilt := re.search(r"(\d+) ?[°º]", text))}
    own_tilts = set() if tilts.items() <= _KEYMARK_TILTS.items() else set(tilts.values())
    if not texts:
        sheet.missing.append("tracking")
    elif len(modes) > 1 or "" in modes or len(own_tilts) > 1:
        message = f"The mounting ({listed(dict.fromkeys(texts.values()))}) is not understood, so Keymark's is used."
        hint = "Give tracking, tilt and azimuth."
        sheet.notices.append(warning("form-mounting-not-read", message, hint, where=page))
    else:
        sheet.implied.update([*(("tracking", mode) for mode in modes - {"fixed"}), *(("tilt", t) for t in own_tilts)])


def _read_module_data(page: TextRegion, sheet: Transcript) -> None:
    first = page.find(_MODULE_COLUMNS["label_area"])
    if not first:
        sheet.missing += ["label_area", "hydraulic_code", "aperture_area"]
        return
    line = page.between(first.top, first.bottom)
    found = {key: heading for key, pattern in _MODULE_COLUMNS.items() if (heading := line.find(pattern))}
    sheet.missing += [] if "hydraulic_code" in found else ["hydraulic_code"]
    sheet.missing += ["aperture_area"] if found.keys().isdisjoint(["aperture_area", "gross_area"]) else []
    keys, below = sorted(found, key=lambda key: found[key].left), page.between(first.bottom)
    ends = (label.top for label in below.find_all("datarequiredfor.*|remark.*") if label.left < first.left)
    rows = named_rows(below.between(bottom=next(ends, inf)), [found[key] for key in keys], slice(1))
    for module, row in with_modules(rows, sheet, "energy labelling"):
        for key, phrases in zip(keys, row.cells, strict=True):
            name = f"{key.replace('_', ' ')} of {text_of(row.name)}"
            cell = printed_text(phrases, name) if key == "hydraulic_code" else printed(phrases, name, "m²")
            # The reference area is a result, so it may be an error. An area of zero is one that was not given.
            if cell and cell.value != 0 and not (key == "label_area" and holds_nothing(phrases)):
                module.setdefault(key, cell)
