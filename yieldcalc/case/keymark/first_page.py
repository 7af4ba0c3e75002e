"""Page 1 of the form: holder, modules with their power, parameters, IAM, test data and laboratory."""

import re
from math import inf

from ...errors import refusal
from ...formats.positioned_text import Phrase, TextRegion, in_columns, line_by_line, lines_of, text_of
from ...formats.text import fold
from ...model.rating import RATING_WIND
from ...notices import warning
from ..published_keys import POWER_WIND
from ..schema import FIELDS, PARAMETERS, SYNONYMS, VOCABULARY
from .comments import COMMENTS, read_comments
from .tables import MOST_COLUMNS, named_rows
from .titles import POWER_TITLE
from .transcript import Printed, Transcript, beside, holds_nothing, is_numeric, printed, printed_text

RESULTS = "testresults.*"
_PER_M2 = "poweroutputperm2.*"
_METHOD = "performance(parameters)?testmethod"
PARAMETERS_TITLE = "performanceparameters(?!testmethod).*"
HOLDER = {
    "licence": "(licen[cs]e|registration)(number|no)",
    "issue_date": "dateissued|issued|dateofissue",
    "issuer": "issuedby",
    "licence_holder": "licen[cs]eholder|companyholdingthelicen[cs]e|company",
    "country": "country",
    "brand": "brand(optional)?",
    "web": "web(site)?",
    "street": "street(street)?number",
    "email": "email",
    "city": "post(al)?code(city|place)(province)?",
    "phone": "tel(fax)?",
    "collector_type": "collectortype.*",
}
_TEST = {
    "performance_test_method": _METHOD,
    "iam_test_method": "incidenceanglemodifiers?testmethod",
    "test_fluid": "(heattransfermedium|fluid)fortesting",
    "flow_rate": "flowrate.*",
    "max_delta_t": "max(imum)?temperaturedifference.*",
    "stagnation_temperature": "(standard)?stagnationtemperature.*",
    "max_operating_temperature": "max(imum)?(intended)?operati(ng|on)temperature.*",
    "max_operating_pressure": "max(imum)?operati(ng|on)pressure.*",
}
_SIZES = {"aperture": "aperture_area", "area": "gross_area", "length": "length", "width": "width", "height": "height"}
_ETA = "(?:eta|n|h)?[0o]"
"""The η may be missing, since some fonts give no character for it, or be the h of the Symbol font."""
_PEAKS = {f"{_ETA}b|f(τ|t)(alpha|a)en": "eta0_b", f"{_ETA}hem": "eta0_hem", f"{_ETA}a?": "eta0", "k.{0,5}d": "kd"}
_PARAMETER_KEYS = {*(spec.key for spec in PARAMETERS), *SYNONYMS}


def is_delta_t(heading: Phrase) -> bool:
    """Whether this is a heading of the power table, such as `30 K`."""
    return re.fullmatch(r"\d+([.,]\d+)? ?K", heading.text) is not None


def is_angle(heading: Phrase) -> bool:
    return re.fullmatch(r"\d\d? ?[°º˚]", heading.text) is not None


def is_parameter(heading: Phrase) -> bool:
    return _parameter_key(heading.text, False, "") is not None


def read_first_page(page: TextRegion, sheet: Transcript) -> None:
    title = page.find(POWER_TITLE)
    assert title
    below = page.between(title.top)
    end = below.find(f"{_PER_M2}|{_METHOD}|{PARAMETERS_TITLE}")
    if not end:
        where = f"{sheet.file}, {title.page_name}"
        raise refusal(where, "the label 'Performance parameters' was not found under the power table")
    head, rest = page.between(bottom=title.top), page.between(end.top)
    comments = rest.find(COMMENTS)
    tests = rest.between(bottom=comments.top if comments else inf)
    sheet.read_fields(head, HOLDER)
    kind = head.find(HOLDER["collector_type"])
    _read_modules(
        page.between(page.row(kind).phrases[-1].bottom if kind else title.top, end.top), title, end, page, sheet
    )
    sheet.read_fields(tests, _TEST)
    _read_parameters(tests, sheet, end)
    _read_iam(tests, sheet)
    _read_laboratory(tests, sheet)
    version = read_comments(rest, comments, sheet) if comments else ""
    sheet.missing += [] if comments else ["comments"]
    if not sheet.is_ours:  # our own sheet states its edition in the further input, and need not have a module
        sheet.missing += [] if sheet.modules else ["the modules"]
        _settle_edition(text_of(head.find_all(".*(summaryof|testresults).*")), version, sheet)


def _read_modules(table: TextRegion, title: Phrase, end: Phrase, page: TextRegion, sheet: Transcript) -> None:
    """Read the power table, which reaches from `title` down to the label `end`."""
    area_unit, first = table.find("m2"), table.find("0k")
    if not area_unit or not first:
        raise refusal(
            f"{sheet.file}, {title.page_name}", "the headings 'm²' and '0 K' of the power table were not found"
        )
    powers = [phrase for phrase in table.line(first) if is_delta_t(phrase)]
    sizes = [p for p in table.line(area_unit) if p.folded in ("m2", "mm", "cm", "m") and p.right < first.left]
    if len(sizes) + len(powers) > MOST_COLUMNS:
        raise refusal(f"{sheet.file}, {title.page_name}", f"the power table has more than {MOST_COLUMNS} columns")
    headings, top = [*sizes, *powers], max(area_unit.bottom, first.bottom)
    keys = [f"power_{float(heading.text[:-1].replace(',', '.')):g}" for heading in powers]
    above = in_columns(table.between(bottom=area_unit.top).phrases, headings)[: len(sizes)]
    words = ["".join(phrase.folded for phrase in column) for column in above]
    size_keys = [next((key for word, key in _SIZES.items() if word in text), "") for text in words]
    for row in named_rows(table.between(top), headings):
        if holds_nothing([*row.name, *(phrase for cell in row.cells[: len(sizes)] for phrase in cell)]):
            continue  # the row is not used, whatever its formulas give as the power
        cells = {"name": printed_text(row.name, "Collector name")}
        name = cells["name"].text if cells["name"] else "a module without a name"
        for key, unit, phrases in zip(size_keys, sizes, row.cells, strict=False):
            if key:
                cells[key] = printed(phrases, f"{key.replace('_', ' ')} of {name}", FIELDS[key].unit, unit.text)
        for key, heading, phrases in zip(keys, powers, row.cells[len(sizes) :], strict=True):
            cells[key] = printed(phrases, f"power of {name} at {heading.text}", "W")
        sheet.modules.append({key: cell for key, cell in cells.items() if cell})
    sheet.missing += [key for key in ("length", "width", "height") if key not in size_keys]
    if re.fullmatch(_PER_M2, end.folded):
        for key, heading, phrases in zip(keys, powers, in_columns(page.right_of(end), powers), strict=True):
            if cell := printed(phrases, f"power per m² at {heading.text}", "W/m²"):
                sheet.figures[f"{key}_per_m2"] = cell
    conditions = text_of(phrase for phrase in table.between(bottom=top).phrases if phrase.right > first.left)
    wind = re.search(r"\bu ?= ?(\d+(?:[.,]\d+)?) ?m/s", conditions)
    if wind and float(wind[1].replace(",", ".")) != RATING_WIND:
        sheet.figures[POWER_WIND] = Printed(wind[1], f"{title.page_name}, wind of the power table")


def _parameter_key(heading: str, has_kd: bool, method: str) -> str | None:
    """The key of a parameter's heading. `method` is the test method in lower case, which tells what a bare η0 is."""
    key = next((key for pattern, key in _PEAKS.items() if re.fullmatch(pattern, fold(heading))), None)
    if key == "eta0":  # only a quasi-dynamic test gives η0,b, and it gives Kd with it
        return "eta0_hem" if "steady" in method or not has_kd else "eta0_b" if "dynamic" in method else None
    match = VOCABULARY.match(heading)
    return key or (match.key if match and match.key in _PARAMETER_KEYS else None)


def _read_parameters(region: TextRegion, sheet: Transcript, start: Phrase) -> None:
    title, results = region.find(PARAMETERS_TITLE), region.find(RESULTS)
    if not title or not results or not (headings := region.right_of(title)):
        where = f"{sheet.file}, {start.page_name}"
        raise refusal(where, "the rows 'Performance parameters' and 'Test results' were not found")
    unit_label = region.between(title.top, results.top).find("units?")
    unit_cells = in_columns(region.right_of(unit_label) if unit_label else [], headings)
    has_kd = any(_parameter_key(heading.text, False, "") == "kd" for heading in headings)
    method = sheet.cells.get("performance_test_method", Printed("", "")).text.lower()
    for heading, unit, value in zip(headings, unit_cells, in_columns(region.right_of(results), headings), strict=True):
        key = _parameter_key(heading.text, has_kd, method)
        if key and key not in sheet.cells:
            # Only the unit of the capacity is read, since it may be J or kJ. The form misprints the unit of a7.
            is_kilo = FIELDS[key].key == "a5" and "kJ" in text_of(unit)
            sheet.take(key, value, heading.text, "kJ/(m² K)" if is_kilo else "")
            if heading.cell and results.cell:
                cell_of_value = heading.cell.area._replace(row=results.cell.area.row).cell(0)
                sheet.blank_places[key] = f"cell {cell_of_value}, {heading.text}"
        elif cell := printed(value, heading.text):
            raise refusal(f"{sheet.file}, {cell.place}", f"it is not clear which parameter has the value {cell.text}")
    if {"eta0_b", "eta0_hem"} <= sheet.cells.keys():  # one of the two was converted from the other
        del sheet.cells["eta0_hem" if "kd" in sheet.cells else "eta0_b"]
    if not {"a5", "c5"} & sheet.cells.keys() and (label := region.find("effective(thermal|heat)capacity.*")):
        sheet.take_number("a5", beside(region, label), label)
    for label in (title, region.find(_PER_M2)):
        if label and (basis := re.search("(apert|toaa$)|gross|toag$", label.folded)):
            sheet.implied.setdefault("area_basis", "aperture" if basis[1] else "gross")


def _read_iam(region: TextRegion, sheet: Transcript) -> None:
    label = region.find("angle") or region.find("incidenceanglemodifiers?")
    headings = list(filter(is_angle, region.right_of(label))) if label else []
    if not label or not headings:
        return
    below = region.between(label.bottom)
    rows = {
        "transversal": below.find("transvers(al|e).*|kthetat.*"),
        "longitudinal": below.find("longitudinal.*|kthetal.*"),
    }
    if not any(rows.values()):
        rows = {"k": below.find("k(theta|b)*(coll)?")}
    sheet.implied["angles"] = [float(heading.text[:-1]) for heading in headings]
    for key, name in rows.items():
        if name:
            values = (phrase for phrase in below.right_of(name) if phrase.left > label.right or is_numeric(phrase))
            cells = zip(in_columns(values, headings), headings, strict=True)
            sheet.lists[key] = [printed(cell, f"{name.text} at {heading.text}") for cell, heading in cells]
    if any(0 < sum(map(bool, row[:-1])) < 2 for row in sheet.lists.values()):
        message = "The IAM is printed for one angle only, and is filled in with straight lines."
        hint = "For a flat plate, write a case file with 'yieldcalc convert' and give that value as k50."
        sheet.notices.append(warning("form-iam-at-one-angle", message, hint, where=label.page_name))


def _read_laboratory(region: TextRegion, sheet: Transcript) -> None:
    patterns = {
        "laboratory": "test(ing)?laboratory",
        "test_reports": "testreports?(idnumber)?",
        "report_dates": "dated",
    }
    labels = sheet.labels(region, patterns)
    dated = labels.get("report_dates")
    if label := labels.get("laboratory"):
        phrases = beside(region, label)[:MOST_COLUMNS]
        web = [p for p in phrases if (p.left >= dated.left - p.size if dated else p.text.startswith(("http", "www.")))]
        sheet.take("laboratory", [phrase for phrase in phrases if phrase not in web], label.text)
        sheet.take("laboratory_web", web, "the laboratory's web address")
    for key, end in (("test_reports", dated.left if dated else inf), ("report_dates", inf)):
        if label := labels.get(key):
            rows = region.between(label.top) if dated else region.row(label)
            phrases = [phrase for phrase in rows.phrases if label.right <= phrase.left < end]
            lines = lines_of(line_by_line(phrase for phrase in phrases if not holds_nothing([phrase])))
            # Each line is an item of its own, unless it is indented.
            ends = [now[0].left < lines[0][0].left + 0.4 * now[0].size for now in lines[1:]]
            for line in (line for line, is_end in zip(lines, ends, strict=False) if is_end):
                line[-1] = line[-1]._replace(text=f"{line[-1].text.rstrip(';')};")
            sheet.take(key, [phrase for line in lines for phrase in line], label.text)


def _settle_edition(title: str, version: str, sheet: Transcript) -> None:
    """Take the edition from the title, or else from the form's version: 5 is for ISO 9806:2013, and 6 for 2017."""
    named = re.search("9806(2013|2017|2025)|12975", fold(title))
    major = re.search(r"\b([56])\.\d", version)
    if named:
        sheet.implied["edition"] = named[1] or "2006"
    elif major and (major[1] == "5") == {"a3", "a4", "a6"}.isdisjoint(sheet.cells):
        sheet.implied["edition"] = {"5": "2013", "6": "2017"}[major[1]]
