"""The facts of a test that are given beside its files: as options, or once for a rig in a set-up file."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..case.case import STAGNATION_TEST, checked_values
from ..case.schema import FIELDS, SYNONYMS
from ..case.values import Findings
from ..errors import listed
from ..formats.columns import quantity_named, split_entries
from ..formats.documents import read_document
from ..formats.fields import Field, choice, impossible, number, text
from ..formats.findings import known_key, single
from ..formats.headings import Vocabulary
from ..formats.text import shown
from ..model.collector import TERMS
from ..notices import Notice, note, warning
from .reading.measurements import QUANTITIES
from .reading.measurements import VOCABULARY as COLUMN_NAMES

_CAPACITY, _DENSITY = QUANTITIES["heat_capacity"], QUANTITIES["density"]
_YES_OR_NO = {"yes": "true 1", "no": "false 0"}
_SWITCHES = ("keep_all", "unglazed", "symmetric")
_OF_A_CASE = (
    *("name", "area_basis", "edition", "latitude", "longitude", "utc_offset", "tilt", "azimuth", "tracking", "tubes"),
    *("b0", "k50", "kappa", "eps_alpha", "stagnation_temperature", *STAGNATION_TEST),
)
_PARAMETERS = ("eta0_b", "eta0_hem", "kd", *TERMS, "a5", "b0", "k50", "kappa", "b1", "b2", "bu")


def _by_key(*specs: Field) -> dict[str, Field]:
    return {spec.key: spec for spec in specs}


# fmt: off
OWN = _by_key(
    # A whole array is no module, so the module's range and its warnings do not apply.
    number("area", "Area", "m²", 0.01, 1e6, "The area of the measured collector"),
    text("fluid", "Fluid", "water, or propylene-glycol:40 or ethylene-glycol:40 with its % by mass"),
    number("heat_capacity", "Heat capacity", _CAPACITY.unit, _CAPACITY.low, _CAPACITY.high, "Of another fluid", "cp"),
    number("density", "Density", _DENSITY.unit, _DENSITY.low, _DENSITY.high, "Of another fluid, at the flow meter"),
    choice("flow_meter", "Flow meter", "Where a volume flow is measured. Default: inlet", {"inlet": "", "outlet": ""}),
    number("average", "Average", "min", 0, 240, "Fit means over this time, or single rows if 0. Default: by the data"),
    choice("method", "Test method", "Default: by the columns", {"steady": "steady-state SS", "quasi-dynamic": "QDT"}),
    choice("iam", "IAM", "The form to fit. Default: b0, unless it plainly does not suit the data",
           {"b0": "", "ambrosetti": "kappa", "table": "", "biaxial": ""}),
    text("iam_from", "IAM from", "A case whose IAM is held"),
    choice("symmetric", "Symmetric IAM", "Fit both sides of the normal alike. Default: as the data show", _YES_OR_NO),
    choice("keep_all", "Keep all terms", "Also insignificant and unphysical ones", _YES_OR_NO),
    choice("unglazed", "Unglazed", "Points are fitted to b1, b2 and bu. Default: as the data show", _YES_OR_NO),
)
LIMITS = _by_key(
    number("pump_off", "", "%", 0, 100), number("settling", "", "min", 0, 600), number("flow", "", "%", 0, 1000),
    number("inlet", "", "K", 0, 1000), number("irradiance", "", "W/m²", -100, 1500), number("angle", "", "°", 0, 90),
    number("diffuse", "", "%", 0, 1e6), number("irradiance_change", "", "W/m²", 0, 2000),
    number("outlet", "", "K", 0, 1000), number("stored_heat", "", "%", 0, 1000),
    number("t_ratio", "", "", 0, 100),
)
SENSORS = _by_key(
    number("irradiance", "", "%", 0, 20), number("flow", "", "%", 0, 20),
    number("temperature_rise", "", "K", 0, 2), number("temperature", "", "K", 0, 5),
    number("wind_speed", "", "m/s", 0, 3), number("longwave", "", "W/m²", 0, 100),
)
REPORT_HEAD = _by_key(
    text("laboratory", "Laboratory"), text("customer", "Customer"), text("number", "Report number"),
    text("date", "Date of the report"), text("sample", "Test sample"), text("serial_number", "Serial number"),
    text("standard", "Test standard"), text("flow", "Nominal flow"), text("tested_by", "Tested by"),
    text("approved_by", "Approved by"), text("remarks", "Remarks"),
)
"""The keys of the table `[report]`. They are only printed."""
# fmt: on
_SENSOR_TABLES = {"uncertainty": "sensors", "instrument": "instruments", "calibration": "calibrations"}
"""The keys of a table like `[sensors.flow]`, and the tables under which a `RigSetup` keeps them."""
PRINTED_TABLES = ("report", "instruments", "calibrations")
_LISTS = {"nodes": number("nodes", "", "°", 1, 89), "keep": choice("keep", "", "", dict.fromkeys(TERMS, ""))}
_FIELDS_BY_TABLE = {
    "limits": LIMITS,
    "sensors": SENSORS,
    "fix": {key: FIELDS[key] for key in (*_PARAMETERS, *SYNONYMS)},
    "report": REPORT_HEAD,
    **{table: {name: text(name, "") for name in SENSORS} for table in ("instruments", "calibrations")},
}
_TABLES = ("limits", "sensors", "fix", "report", "columns", "case")
_VOCABULARY = Vocabulary(
    {key: FIELDS[key].aliases for key in _OF_A_CASE}
    | {key: spec.aliases for key, spec in OWN.items()}
    | dict.fromkeys((*_LISTS, *_TABLES), ())
)


@dataclass
class RigSetup:
    """The checked values of the options and the set-up file. A value in a table has a key like `limits.flow`.

    It remembers which values were read with `get`, so that the others can be reported as having no effect.
    """

    values: dict[str, Any]
    findings: Findings
    defaults: dict[str, Any] = field(default_factory=dict)
    _asked: set[str] = field(default_factory=set)

    def __contains__(self, key: str) -> bool:
        return key in self.values or key in self.defaults

    def get(self, key: str, otherwise: Any = None) -> Any:
        self._asked.add(key)
        return self.values.get(key, self.defaults.get(key, otherwise))

    def table(self, name: str) -> dict[str, Any]:
        return {key.partition(".")[2]: self.get(key) for key in self.values if key.startswith(f"{name}.")}

    def with_iam(self, keys: Mapping[str, Any]) -> "RigSetup":
        """The same set-up, with the IAM held at these keys of a case."""
        others = {key: value for key, value in self.values.items() if not is_iam_key(key)}
        return RigSetup(others | {f"iam.{key}": value for key, value in keys.items()}, self.findings)

    def place(self, key: str) -> str:
        """Where a value was given, for a message."""
        return self.findings.fault(key, "").where

    @property
    def files(self) -> list[Path]:
        return [Path(file) for file in (self.findings.file, self.values.get("iam_from")) if file]

    def without_effect(self) -> list[Notice]:
        """Name the values that were never read. For a key of the file it is a note, as one file serves many tests."""
        idle = [key for key in self.values if key not in self._asked]
        options = [_option_name(key) for key in idle if key in self.findings.options]
        of_file = (key for key in idle if key not in self.findings.options)
        keys = list(dict.fromkeys("[columns]" if key.startswith("columns.") else key for key in of_file))
        notices = []
        if options:
            message = f"These options have no effect on these data: {listed(options)}."
            notices.append(warning("no-effect", message, "Leave them out."))
        if keys:
            notices.append(
                note("no-effect", f"These keys of the set-up file do not affect the figures: {listed(keys)}.")
            )
        return notices


def _option_name(key: str) -> str:
    """`--eps-alpha` for `eps_alpha`, and `--sensors wind_speed` for `sensors.wind_speed`."""
    option, _, name = key.partition(".")
    return f"--{option.replace('_', '-')} {name}".strip()


def read_setup(setup: str | os.PathLike[str] | None = None, **options: Any) -> RigSetup:
    """Read the set-up file, if there is one. An option replaces the key of the same name, unless it is None."""
    findings = Findings("" if setup is None else str(setup))
    of_file: dict[str, Any] = {}
    if setup is not None:
        document, findings.notices = read_document(Path(setup))
        of_file = _flat(document, findings)
        if isinstance(of_file.get("iam_from"), str) and (beside := Path(setup).parent / of_file["iam_from"]).exists():
            of_file["iam_from"] = str(beside)
    given = {key: value for key, value in options.items() if value is not None}
    findings.options = given  # so that an error in the form of an option names that option
    findings.options = given = _flat(given, findings)
    if any(map(is_iam_key, given)):  # an IAM in the options replaces every form of it in the file
        of_file = {key: value for key, value in of_file.items() if not is_iam_key(key)}
    replaced = set(map(_quantity_of_column, given)) - {None}
    raw = {key: value for key, value in of_file.items() if _quantity_of_column(key) not in replaced} | given
    of_case = Findings(findings.file, options={key: value for key, value in given.items() if key in _OF_A_CASE})
    values = checked_values({key: value for key, value in of_file.items() if key in _OF_A_CASE}, of_case)
    findings.faults += of_case.faults
    findings.notices += of_case.notices
    values |= {key: _checked(key, value, findings) for key, value in raw.items() if key not in _OF_A_CASE}
    findings.raise_faults()
    return RigSetup(values, findings)


def _quantity_of_column(key: str) -> str | None:
    """The quantity that a key such as `columns.power [W]` names, or None for any other key."""
    match = key.startswith("columns.") and quantity_named(key.removeprefix("columns."), COLUMN_NAMES)
    return match.key if match else None


def is_iam_key(key: str) -> bool:
    return key.removeprefix("fix.") in ("b0", "k50", "kappa", "iam", "iam_from") or key.startswith("iam.")


def _flat(document: Mapping[str, Any], findings: Findings) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in document.items():
        key, unit = known_key(name, _VOCABULARY, findings) or ("", "")
        if key in _TABLES or (key == "iam" and isinstance(value, Mapping)):
            for inner, cell in _pairs(key, value, findings).items():
                is_sensor_table = key == "sensors" and isinstance(cell, Mapping)
                flat |= _sensor_keys(inner, cell, findings) if is_sensor_table else {f"{key}.{inner}": cell}
        elif key:
            flat[key] = f"{value} {unit}" if unit else value
    return flat


def _sensor_keys(name: str, table: Mapping[str, Any], findings: Findings) -> dict[str, Any]:
    """The flat keys of a table like `[sensors.flow]`. A blank value is not given."""
    if name not in SENSORS:
        findings.refuse(f"sensors.{name}", f"{shown(name)} is not known; expected {listed(SENSORS, 'or')}")
        return {}
    for key in table.keys() - _SENSOR_TABLES.keys():
        findings.refuse(f"sensors.{name}.{key}", f"{shown(key)} is not known; expected {listed(_SENSOR_TABLES, 'or')}")
    return {
        f"{_SENSOR_TABLES[key]}.{name}": cell for key, cell in table.items() if key in _SENSOR_TABLES and cell != ""
    }


def _pairs(key: str, value: Any, findings: Findings) -> dict[str, Any]:
    """Return a table as it is, or make one from texts like `a2=0,a3=0`. A value may contain a comma."""
    if isinstance(value, Mapping):
        return {str(name): cell for name, cell in value.items()}
    pairs = {}
    for name, cell in split_entries(value, COLUMN_NAMES if key == "columns" else None):
        if not name or cell is None or name in pairs:
            entry = shown(name if cell is None else f"{name}={cell}")
            findings.refuse(key, f"{entry} is not understood; give each name once, as name=value,name=value")
        else:
            pairs[name] = cell
    return pairs


def _checked(key: str, value: Any, findings: Findings) -> Any:
    table, _, name = key.partition(".")
    if table in _FIELDS_BY_TABLE:
        specs = _FIELDS_BY_TABLE[table]
        if name in specs:
            return _single(key, value, specs[name], findings)
        findings.refuse(key, f"{shown(name)} is not known; expected {listed(specs, 'or')}")
    elif key in _LISTS:
        items = value if isinstance(value, list | tuple | range) else re.split(r"[,;\s]+", str(value).strip())
        return tuple(_single(key, item, _LISTS[key], findings) for item in items)
    elif key in OWN:
        checked = _single(key, value, OWN[key], findings)
        return checked == "yes" if key in _SWITCHES else checked
    return value


def _single(key: str, cell: Any, spec: Field, findings: Findings) -> Any:
    value = single(key, cell, spec, findings)
    if isinstance(value, float) and not spec.low <= value <= spec.high:
        findings.refuse(key, impossible(spec, value))
    return value
