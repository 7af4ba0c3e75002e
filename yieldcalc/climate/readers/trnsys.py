"""The user-defined weather files of TRNSYS (type 99, and type 109 in TRNSYS 16).

A header of keywords in angle brackets says which column holds what. The rows have no dates: they count hours from
New Year, and may go on for several years of 8760 hours.
"""

import re

import numpy as np

from ...model.year import FIRST_DAY_OF_MONTH, HOURS, MONTH_OF_DAY, Floats
from ..record import SOLAR, Record, calendar_stamps, hour_stamps
from .frames import numbers_in

_KEYS = {
    "IGLOB_H": "ghi", "IBEAM_N": "dni", "IDIFF_H": "dhi", "IBEAM_H": "bhi",
    "TAMB": "temp_air", "RHUM": "relative_humidity", "WSPEED": "wind_speed",
}  # fmt: skip
_KEYWORD = re.compile(r"<(\w+)>[^\S\n]*([^\s<]*)")


def read(text: str, file: str, skipped: int) -> Record:
    if not (start := re.search(r"^\s*<data>.*\n", text, re.IGNORECASE | re.MULTILINE)):
        raise ValueError("the line <data> is missing")
    head = text[: start.end()]
    lines = [
        {word.lower(): value for word, value in _KEYWORD.findall(line.partition("!")[0])} for line in head.splitlines()
    ]
    facts = {word: value for line in lines if "var" not in line for word, value in line.items()}
    if lacking := [word for word in ("longitude", "latitude", "gmt") if word not in facts]:
        raise ValueError(f"the line <{lacking[0]}> is missing")
    variables = {key: line for line in lines if (key := _KEYS.get(line.get("var", "").upper())) and int(line["col"])}
    if not variables:
        raise ValueError("no line <var> names a column of weather")
    positions = {key: int(line["col"]) - 1 for key, line in variables.items()}
    columns, numbers = numbers_in(re.sub("!.*", "", text[start.end() :]), None, sorted(set(positions.values())))
    series = {
        key: columns[positions[key]] * float(line.get("mult", 1)) + float(line.get("add", 0))
        for key, line in variables.items()
    }
    interval = float(facts.get("interval", 1))
    first_time = float(facts.get("firsttime", interval))
    first_end = max(first_time, interval)
    ends = first_end + interval * np.arange(len(numbers))
    record = Record(file, series, _stamps(ends), (numbers + skipped + head.count("\n")).tolist(), label="end")
    record.counts_years = ends[-1] >= 2 * HOURS - 24
    # <samp> is −1, 0 or 1 for a mean over the interval before, around or after the time of the row.
    sampling = next((float(variables[key].get("samp", -1)) for key in SOLAR if key in variables), -1.0)
    record.place = {
        "latitude": float(facts["latitude"]),
        "longitude": -float(facts["longitude"]),  # TRNSYS counts it west-positive
        "sun_shift": first_time - first_end + (sampling + 1) * interval / 2,
    }
    record.in_solar_time = facts["gmt"].strip('"').lower() == "solar"
    if not record.in_solar_time:
        record.place["utc_offset"] = float(facts["gmt"])
    return record


def _stamps(ends: Floats) -> Floats:
    """Seconds from 1970, for hours that count on through the years 1, 2 and so on, none with a 29 February."""
    if ends[-1] < 2 * HOURS - 24:
        return hour_stamps(ends)
    days = (np.ceil(ends / 24) - 1).astype(np.int64)
    month = MONTH_OF_DAY[days % 365]
    return calendar_stamps(days // 365 + 1, month + 1, days % 365 - FIRST_DAY_OF_MONTH[month] + 1, ends - 24 * days)
