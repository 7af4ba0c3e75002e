"""The monthly figures that a year is made from."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...formats.documents import read_document
from ...formats.fields import Field, Kind, impossible
from ...formats.findings import KeyFindings, known_key, single
from ...formats.headings import Vocabulary
from ...formats.numbers import style_of
from ...model.year import MONTH_NAMES, Floats
from ...notices import Notice
from ..keys import FIELDS, PLACE


@dataclass(frozen=True)
class Monthly:
    """Monthly figures from January to December: sums in kWh/m², and means in °C and m/s."""

    name: str
    latitude: float
    longitude: float
    utc_offset: float
    ghi: Floats
    temp_air: Floats
    dhi: Floats | None = None
    wind_speed: Floats | None = None
    plane_tilt: float | None = None
    plane_irradiation: float | None = None
    """The annual anchor: kWh/m² on a plane of `plane_tilt` that faces the equator, by the method `scenocalc`."""
    daily_range: float | None = None
    """The difference in K between the lowest and the highest air temperature of an average day."""
    spread: float = 1.0
    """Above 1, there are more clear and more dark hours than usual. Below 1, the weather is steadier."""
    scenocalc_utc_offset: float | None = None
    temp_min: Floats | None = None
    temp_max: Floats | None = None
    """The means of each day's lowest and highest temperature. They come together, and replace `daily_range`."""
    notices: tuple[Notice, ...] = ()
    """The notices from reading the file."""


_REQUIRED = ("latitude", "longitude", "utc_offset", "ghi", "temp_air")
_FIELDS = {
    spec.key: spec
    for spec in (
        Field("name", "", kind=Kind.TEXT),
        *PLACE,
        replace(FIELDS["utc_offset"], key="scenocalc_utc_offset"),
        Field("ghi", "", "kWh/m²", 0, 400, kind=Kind.NUMBERS),
        Field("dhi", "", "kWh/m²", 0, 400, kind=Kind.NUMBERS),
        Field("temp_air", "", "°C", -70, 45, kind=Kind.NUMBERS),
        Field("temp_min", "", "°C", -80, 45, kind=Kind.NUMBERS),
        Field("temp_max", "", "°C", -70, 55, kind=Kind.NUMBERS),
        Field("wind_speed", "", "m/s", 0, 25, kind=Kind.NUMBERS),
        Field("plane_tilt", "", "°", 0, 90),
        Field("plane_irradiation", "", "kWh/m²", 100, 3500),
        Field("daily_range", "", "K", 0, 30),
        Field("spread", "", "", 0.3, 3),
    )
}
_VOCABULARY = Vocabulary(dict.fromkeys(_FIELDS, ()))


def read_monthly(path: Path) -> Monthly:
    document, doubts = read_document(path)
    findings = KeyFindings(str(path))
    values: dict[str, Any] = {}
    for name, cell in document.items():
        if match := known_key(name, _VOCABULARY, findings):
            values[match[0]] = _value(_FIELDS[match[0]], cell, findings)
    for key in _REQUIRED:
        if key not in values:
            findings.refuse(key, f"{key} is missing")
    for one, other in (("plane_tilt", "plane_irradiation"), ("temp_min", "temp_max")):
        if (one in values) != (other in values):
            findings.refuse(one, f"{one} and {other} go together; give both or neither")
    if "daily_range" in values and "temp_min" in values:
        findings.refuse("daily_range", "temp_min and temp_max give the daily range already; leave daily_range out")
    findings.raise_faults()
    for key, sign, side in (("temp_min", 1, "below"), ("temp_max", -1, "above")):
        if key in values and (is_wrong := sign * (values[key] - values["temp_air"]) >= 0).any():
            month = int(is_wrong.argmax())
            mean = f"{MONTH_NAMES[month]}'s temp_air of {values['temp_air'][month]:g} °C"
            findings.refuse(key, f"{values[key][month]:g} °C is not {side} {mean}; check both", month)
    if "dhi" in values and (values["dhi"] > values["ghi"]).any():
        findings.refuse("dhi", "the diffuse sum is above the global one", int((values["dhi"] > values["ghi"]).argmax()))
    elif "dhi" in values and values["dhi"].sum() < 0.08 * values["ghi"].sum():
        findings.refuse("dhi", "dhi is too small for monthly sums in kWh/m²; if it is a share, multiply it by ghi")
    findings.raise_faults()
    values["name"] = values.get("name") or path.stem
    return Monthly(**values, notices=(*doubts, *findings.notices))


def _value(spec: Field, cell: Any, findings: KeyFindings) -> Any:
    is_monthly = spec.kind is Kind.NUMBERS
    if is_monthly and (not isinstance(cell, list) or len(cell) != 12):
        findings.refuse(spec.key, f"{spec.key} needs twelve values, January to December, in {spec.unit}")
        return None
    cells = cell if is_monthly else [cell]
    values = []
    for index, item in enumerate(cells):
        value = single(spec.key, item, spec, findings, style_of(cells), index if is_monthly else None)
        if isinstance(value, float) and not spec.low <= value <= spec.high:
            findings.refuse(spec.key, impossible(spec, value), index if is_monthly else None)
        values.append(value)
    return np.array(values) if is_monthly else values[0]
