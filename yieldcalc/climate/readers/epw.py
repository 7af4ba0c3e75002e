"""EnergyPlus weather files, by the data dictionary of its Auxiliary Programs.

pvlib's reader is not used: it needs a year that pandas can hold, 35 fields in each row, and a name without a comma.
"""

import csv
import re
from contextlib import suppress

import numpy as np

from ...formats.text import one_line
from ...model.year import Floats
from ...notices import note
from ..record import SOLAR, Record, calendar_stamps
from .frames import numbers_in, with_commas

FIELDS = {
    "temp_air": 6,
    "temp_dew": 7,
    "relative_humidity": 8,
    "longwave": 12,
    "ghi": 13,
    "dni": 14,
    "dhi": 15,
    "wind_speed": 21,
}
"""The position of each quantity in a row, counted from 0."""


def read(text: str, file: str, skipped: int) -> Record:
    text = with_commas(text)
    periods = re.search(r"^\W*DATA PERIODS\W+\d+\W+(\d+).*\n", text, re.IGNORECASE | re.MULTILINE)
    if not periods:
        raise ValueError("the line DATA PERIODS has no number of records an hour")
    head = text[: periods.end()]
    columns, lines = numbers_in(text[periods.end() :], ",", [*range(5), *FIELDS.values()])
    numbers = (lines + skipped + head.count("\n")).tolist()
    year, month, day, hour, minute = (columns[index] for index in range(5))
    if (undated := np.isnan(month + day + hour)).any():
        raise ValueError(f"row {numbers[undated.argmax()]} has no date")
    hours, per_hour = _hours(hour, minute, int(periods[1]))
    stamps = calendar_stamps(None if np.isnan(year).any() else year, month, day, hours)
    record = Record(file, {key: columns[index] for key, index in FIELDS.items()}, stamps, numbers, label="end")
    read_head(record, head)
    peak = max(np.max(record.series[key], where=record.series[key] < 9000, initial=0) for key in ("ghi", "dni"))
    if per_hour > 1 and peak * per_hour < 1500:
        # The specification says Wh/m² in the minutes before. EnergyPlus takes W/m², and so most files have that.
        record.per_step = frozenset(SOLAR)
        record.tell(
            note("energy-per-row", "The irradiance is taken as Wh/m² in each row, since it is too low for W/m².")
        )
    return record


def _hours(hour: Floats, minute: Floats, stated: int) -> tuple[Floats, int]:
    """The hour at which each row ends, and the number of rows in an hour.

    Files count the minutes from 0, up to 60, or not at all.
    """
    starts = np.flatnonzero(np.diff(hour, prepend=-1))
    lengths = np.diff(starts, append=len(hour))
    per_hour = max(stated, 1) if len(starts) < 24 else int(np.median(lengths))
    if per_hour == 1:
        return hour, 1
    if len(marks := np.unique(minute)) == per_hour and marks[-1] - marks[0] == 60 - 60 / per_hour:
        position = np.searchsorted(marks, minute)
        position = (position - position[starts[lengths.argmax()]]) % per_hour  # as in 30, 0
    else:
        position = np.arange(len(hour)) - np.repeat(starts, lengths)
    return hour - 1 + (position + 1) / per_hour, per_hour


def _first_coordinate(cells: list[str]) -> int:
    """Where latitude, longitude and zone start among the cells of the line LOCATION.

    That is the sixth cell, unless a name has a comma. Some programs add cells after the elevation, or leave it out.
    """

    def is_place(first: int) -> bool:
        with suppress(ValueError):
            latitude, longitude, zone = map(float, cells[first : first + 3])
            return abs(latitude) <= 90 and abs(longitude) <= 180 and abs(zone) <= 14
        return False

    return next(filter(is_place, range(5, len(cells))), max(5, len(cells) - 4))


def read_head(record: Record, head: str) -> None:
    """Read the name, the place and the clock from the lines above the rows.

    Modelica's tables keep these lines as comments.
    """
    if location := re.search(r"^\W*LOCATION\W*?,(.*)", head, re.IGNORECASE | re.MULTILINE):
        cells = next(csv.reader([location[1].rstrip(", ")], skipinitialspace=True))
        first = _first_coordinate(cells)
        record.place = dict(
            zip(("latitude", "longitude", "utc_offset"), map(float, cells[first : first + 3]), strict=True)
        )
        record.name = None if cells[0].strip().lower() in ("", "-", "unknown") else one_line(cells[0])[:100]
    if stated := re.search(r"Irradiance Time Offset \(h\):\s*(-?[\d.]+)", head):
        # PVGIS writes UTC rows whatever zone the header names, and counts the offset from the hour's end.
        record.in_utc = record.is_from_pvgis = True
        record.place["sun_shift"] = float(stated[1]) + 0.5
