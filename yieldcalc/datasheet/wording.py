"""What a case and its result say on the form: the entries, and the notes on what the form has no cell for."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..calculation.siting import Siting
from ..case.case import Case, stated_stagnation
from ..case.datasheet_keys import DATASHEET, MODULE_KEYS
from ..case.form_layout import IAM_ANGLES as IAM_ANGLES
from ..case.keymark.further_input import FILE_KEYS, further_line
from ..case.parameters import IAM_FORMS, UNGLAZED_KEYS, tubes_are_horizontal
from ..case.schema import FIELDS, PARAMETERS
from ..case.uncertainty import UNCERTAINTY
from ..climate.keys import READING
from ..model.iam import along_axes
from ..model.mounting import default_mounting
from ..model.stagnation import extrapolated_stagnation
from ..notices import Notice, note_texts, warning_texts
from ..version import __version__
from .figures import Datasheet
from .form import Cell, Content, Figure, Row, as_given, label

TITLE = "Solar collector datasheet"
DISCLAIMER = "Calculated from the stated parameters. This is not a certificate and grants no licence."

_NOT_PRINTED = frozenset({"climate-changed", "files-skipped", "other-pdf-skipped", "calibrated-to"})
"""The codes of the notices that tell the reader of a datasheet nothing about its figures."""
_WITHOUT_A_CELL = ("standard", "stagnation_absorber", "stagnation_air", "stagnation_irradiance")
_ON_THE_FORM = {
    *(spec.key for spec in (*DATASHEET, *PARAMETERS)),
    *MODULE_KEYS,
    *MODULE_KEYS.values(),
    "area_basis",
} - {*_WITHOUT_A_CELL, "eta0_hem", *UNGLAZED_KEYS}
_IAM_KEYS = ("angles", *(key for form in IAM_FORMS for key in form))
_DIRECTIONS = {0.0: "South", -90.0: "East", 90.0: "West", 180.0: "North", -180.0: "North"}
_TRACKING = {"vertical-axis": "Vertical axis", "two-axis": "2-axis", "ns-axis": "NS-axis", "ew-axis": "EW-axis"}


def stated(case: Case, key: str) -> Content:
    """A key's value as the form prints it."""
    value, spec = _value(case, key), FIELDS[key]
    if isinstance(value, float):
        is_whole = key == "stagnation_temperature" and value.is_integer()
        return as_given(value, 0 if is_whole else spec.decimals)
    return None if value is None else str(value.capitalize() if spec.choices else value)


def _value(case: Case, key: str) -> Any:
    given = case.given
    if key == "stagnation_temperature":
        return stated_stagnation(given)
    if key == "performance_test_method":
        return given.get(key, case.test_method.replace("-", " ").capitalize())
    if key == "cogeneration":
        return given.get(key, "yes" if "pv_power" in given else None)
    # `address` and `contact` are older keys, for several lines of the form at once.
    contact = given.get("contact", "")
    contact_line = "email" if "@" in contact else "phone" if re.fullmatch(r"[\d\s+()/.-]+", contact) else "web"
    older = {"street": given.get("address"), contact_line: contact}.get(key)
    return ", ".join(filter(None, [given.get(key), older])) if older else given.get(key)


def parameters(case: Case) -> dict[str, Figure | None]:
    """The quasi-dynamic parameters in the form's order, by the names of the case's edition."""
    values = case.collector.parameters()
    is_old = case.edition < 2017 and "b1" not in case.given
    terms = ("c1", "c2", "c3", "c4", "c5", "c6") if is_old else tuple(f"a{number}" for number in range(1, 9))
    figures: dict[str, Figure | None] = {}
    for name in ("eta0_b", *terms, "kd"):
        spec = FIELDS[name]
        value = values.get(spec.key, None if spec.key == "a5" or (name, case.edition) == ("a7", 2025) else 0.0)
        places = 1 if name == "a8" else spec.decimals
        if value is None or value == case.given.get(spec.key, 0.0):
            figures[name] = None if value is None else as_given(value, places, is_scientific=name == "a8")
        else:
            figures[name] = Figure(value, places + ("b1" in case.given and name in ("a4", "a7")))
    return figures


def iam_rows(case: Case) -> dict[tuple[str, str], list[Figure]]:
    """The IAM at `IAM_ANGLES`, by axis and side. The side is `+` or `−` if the two differ, and else it is empty."""
    positive, negative = (along_axes(case.collector.iam, sign * np.array(IAM_ANGLES)) for sign in (1, -1))
    mounted = dict(case.given) if "transversal" in case.given else {"tracking": case.settings.tracking}
    is_turned, rows = tubes_are_horizontal(mounted), {}
    for name, axis in (("Transversal", int(is_turned)), ("Longitudinal", int(not is_turned))):
        is_even = np.allclose(positive[axis], negative[axis])
        for side, values in ({"": positive[axis]} if is_even else {"+": positive[axis], "−": negative[axis]}).items():
            rows[name, side] = [
                as_given(value, 2) if _is_typed(case, value) else Figure(value, 2) for value in values.tolist()
            ]
    return rows


def _is_typed(case: Case, value: float) -> bool:
    return any(value in case.given.get(key, ()) for key in ("k", "ew", "ns", "transversal", "longitudinal"))


def _table_is_the_iam(case: Case) -> bool:
    """Whether the two printed rows describe the IAM completely."""
    if case.given.keys().isdisjoint(("ew", "transversal")):
        return False
    degrees = np.arange(-90.0, 90.1, 0.5)
    rows = [[1, *(float(str(figure)) for figure in row)] for row in iam_rows(case).values()]
    printed = sorted(np.interp(np.abs(degrees), (0, *IAM_ANGLES), row).round(6).tolist() for row in rows)
    return printed == sorted(row.round(6).tolist() for row in along_axes(case.collector.iam, degrees))


def further_input(sheet: Datasheet) -> dict[str, Any]:
    """The keys that the form has no cell for, without which its figures could not be recomputed."""
    case, own = sheet.case, sheet.own_module
    left_out = {*_ON_THE_FORM, *FILE_KEYS, *(spec.key for spec in (*READING, *UNCERTAINTY))}
    left_out |= {*_IAM_KEYS} if _table_is_the_iam(case) else set()
    left_out |= {"tubes"} if "transversal" not in case.given else set()
    left_out -= {"kd"} if "eta0_hem" in case.given else set()
    keys: dict[str, Any] = {} if own and own.name == case.name else {"name": case.name}
    if own and own is not sheet.modules[0]:
        keys["area"] = float(str(as_given(own.area, 2)))
    return keys | {key: value for key, value in case.given.items() if key not in left_out}


def input_notes(sheet: Datasheet) -> list[str]:
    """The notes under page 1."""
    case, notes = sheet.case, []
    if "eta0_hem" in case.given:
        notes.append(f"Converted from η0,hem = {case.given['eta0_hem']:g} of the {case.test_method} test.")
    if "kd" not in case.given:
        notes.append("Kd is integrated from the IAM.")
    if stated_stagnation(case.given) is None and (extrapolated := extrapolated_stagnation(case.collector)):
        notes.append(
            f"No stagnation temperature was given; extrapolated, the curve reaches zero at {extrapolated:.0f} °C."
        )
    warnings = (f"Warning: {warning}" for warning in printed_warnings(sheet))
    return list(filter(None, [" ".join(notes), *warnings, further_line(further_input(sheet))]))


def _notices(sheet: Datasheet) -> list[Notice]:
    return [notice for notice in sheet.result.notices if notice.code not in _NOT_PRINTED]


def printed_warnings(sheet: Datasheet) -> list[str]:
    """The warnings that concern the datasheet's figures."""
    return warning_texts(_notices(sheet))


def result_notes(sheet: Datasheet) -> list[str]:
    """The notes under page 2, as one paragraph. Their hints are for the user, and not for the reader of a datasheet."""
    notes = note_texts(replace(notice, hint="") for notice in _notices(sheet))
    return [" ".join(notes)] if notes else []


def basis_text(sheet: Datasheet) -> str:
    """The paragraph under the yields, which says what they rest on. The notes under page 2 continue it."""
    result = sheet.result
    climates = ", ".join(f"{s.siting.label} ({s.siting.climate.kind}, {s.siting.checksum})" for s in result.sites)
    sentences = [
        f"The fluid keeps its mean temperature ϑm all year. Calculated hour by hour with yieldcalc {__version__}, "
        f"method {result.method_text}.",
        f"Climates and their checksums: {climates}.",
        result.stand_in_notice,
    ]
    return " ".join(filter(None, sentences))


def banner(sheet: Datasheet) -> str:
    return "\n".join(["INDICATIVE annual figures.", *sheet.reservations]) if sheet.reservations else ""


def orientation(siting: Siting) -> str:
    mounting = siting.mounting
    if mounting.tracking == "fixed":
        text = _DIRECTIONS.get(mounting.azimuth, f"Azimuth {mounting.azimuth:g}°")
    else:
        text = _TRACKING[mounting.tracking] + ("" if mounting.uses_tilt else " tracking")
    text += f", {mounting.tilt:g}°" if mounting.uses_tilt else ""
    text += "" if mounting.max_rotation is None else f" ±{mounting.max_rotation:g}°"
    return text + (", in rows" if mounting.ground_cover else "")


def fixed_or_tracking(sheet: Datasheet) -> str:
    if (tracking := sheet.case.settings.tracking) != "fixed":
        return f"Tracking ({tracking})"
    sitings = [site.siting for site in sheet.result.sites]
    is_usual = all(siting.mounting.tilt == default_mounting(siting.climate.latitude).tilt for siting in sitings)
    return "Fixed (slope = latitude - 15°; rounded to nearest 5°)" if is_usual else "Fixed"


def issuer_rows(entries: Mapping[str, Content], left: float, right: float) -> list[Row]:
    """The two rows with the issuer's address at the foot of each page."""
    lines = (("issuer_address", "ltr"), ("issuer_contact", "lrb"))
    cells = (Cell(left, right, entries.get(key), "center", True, borders=sides, slot=key) for key, sides in lines)
    return [Row(11.2, [cell]) for cell in cells]


def title_cells(left: float, right: float, title: str) -> tuple[Cell, Cell]:
    """The title, and the disclaimer that goes under it."""
    disclaimer = Cell(left, right, DISCLAIMER, scale=0.82, borders="lrb")
    return replace(label(left, right, title, scale=1.2), borders="ltr"), disclaimer
