"""The time of each row of a weather table, from written times or from columns of a calendar."""

import re

import numpy as np

from ...errors import refusal
from ...formats.cells import Cell
from ...formats.dates import DAY, NotATime, Times, read_times
from ...formats.table import Column, Table
from ...model.year import HOURS, Floats
from ...notices import note
from ..record import Record, calendar_stamps, hour_stamps
from ..timing.stamps import GET_HOURS
from .names import CLOCKS, WRITTEN_TIMES

_YEAR_1901 = -69 * 365 * DAY
"""A spreadsheet gives a bare time of day a date before this one, which is in seconds from 1970."""


def read_stamps(table: Table, record: Record) -> None:
    columns = table.columns
    if not columns.keys() & CLOCKS:  # pandas writes its index without a heading
        for column in table.unknown:
            if re.search(r"\d:\d\d", str(cell := table.sheet.at(table.rows[0], column.index))) and _has_date(cell):
                columns["time"] = column
                table.unknown.remove(column)
                break
    written = [key for key in WRITTEN_TIMES if key in columns]
    if unix := next(
        (key for key in written if _all_match(table, key, r"\d{9,10}(\.0)?") and _is_unix(table, key)), None
    ):
        record.stamps, record.in_utc = table.numbers(unix), True
        return
    counters = [key for key in written if _all_match(table, key, r"\d{1,4}([.,]\d+)?")]
    dated = [key for key in written if key not in counters and _has_date(_cells(table, key)[0])]
    clock = next((key for key in written if key not in (*counters, *dated, "date")), None)
    counter = next((key for key in (*counters, "hour_of_year", "hour") if key in columns), None)
    if dated == ["date"] and clock:
        _take(record, _times(table, "date", clock), columns[clock])
    elif dated or ("date" in written and "date" not in counters):
        key = dated[0] if dated else "date"
        _take(record, _times(table, key), columns[key])
        if counter and not (record.stamps % DAY).any():
            record.stamps = record.stamps + 3600 * _hours(table, counter)
    elif clock and not counter:
        times = _times(table, clock)
        if not columns.keys() & {"day", "day_of_year"}:
            raise refusal(table.where(clock, [0]), "the times have no date; add a column date")
        _take(record, times, columns[clock])
        record.stamps = _on_the_calendar(table, np.where(times.seconds < 0, times.seconds % DAY, times.seconds) / 3600)
    elif counter:
        hours = _hours(table, counter)
        record.stamps = _on_the_calendar(table, hours)
        if record.has_own_header and hours[0] == 1:
            record.label = record.label or "end"
    elif "month" in columns and len(table.rows) < HOURS:
        raise refusal(table.file, f"the rows are days or months; {GET_HOURS}")
    elif len(table.rows) in (HOURS, HOURS + 24):
        record.stamps = hour_stamps(np.arange(1.0, len(table.rows) + 1))
        record.tell(
            note("no-time-column", "There is no time column, so the rows are taken as the hours from 1 January on.")
        )
    else:
        raise refusal(
            table.file, f"there are {len(table.rows)} rows and no time column; give 8760 rows, or add a column time"
        )


def _all_match(table: Table, key: str, pattern: str) -> bool:
    index = table.columns[key].index
    return all(re.fullmatch(pattern, str(table.sheet.at(row, index)).strip()) for row in table.rows[:50])


def _is_unix(table: Table, key: str) -> bool:
    """Whether a column counts seconds from 1970.

    These rise by at least a minute from row to row, but dates like 2024010113 rise by 1.
    """
    first, *others = (float(table.sheet.at(row, table.columns[key].index)) for row in table.rows[:3])
    return all(other - first >= 60 and (other - first) % 60 == 0 for other in others)


def _cells(table: Table, key: str) -> list[Cell]:
    cells = table.cells(key)
    if re.match(r"\d{4}-\S+/\d{4}-", str(cells[0])):  # an interval of ISO 8601
        return [str(cell).partition("/")[0] for cell in cells]
    return cells


def _has_date(cell: Cell) -> bool:
    try:
        times = read_times([cell])
    except NotATime:
        return False
    return times.has_dates and not _YEAR_1901 - 800 * DAY < times.seconds[0] < _YEAR_1901


def _times(table: Table, *keys: str) -> Times:
    try:
        return read_times(*(_cells(table, key) for key in keys))
    except NotATime as error:
        raise refusal(table.where(keys[-1], [error.position]), f"the cell {error}") from None


def _take(record: Record, times: Times, column: Column) -> None:
    """Put the times into the record, with the zone and the label that they or their heading state."""
    record.stamps, heading = times.seconds, f"{column.heading} {column.unit}".lower()
    record.label = record.label or next((label for label in ("start", "end") if label in heading), None)
    if times.utc_offsets is not None:
        # Daylight saving adds to the offset, so the lowest one is standard time.
        standard = float(times.utc_offsets.min())
        record.stamps = record.stamps - 3600 * (times.utc_offsets - standard)
        record.in_utc = not times.utc_offsets.any()
        if not record.in_utc:
            record.place["utc_offset"] = standard
    elif re.search(r"\b(tst|woz)\b|true.solar|wahre.ortszeit", heading):
        record.in_solar_time = True
    elif zone := re.search(r"(?:utc|gmt)\s*(?:([+-])(\d\d?)(?::?(\d\d))?)?", heading):
        record.in_utc = not zone[1]
        if zone[1]:
            record.place["utc_offset"] = float(f"{zone[1]}1") * (int(zone[2]) + int(zone[3] or 0) / 60)


def _whole(table: Table, key: str, low: int, high: int) -> Floats:
    values = table.numbers(key, "", (low, high))
    if len(wrong := np.flatnonzero(~((values >= low) & (values <= high)))):
        raise refusal(table.where(key, wrong.tolist()), f"expected a number from {low} to {high}")
    return values


def _hours(table: Table, key: str) -> Floats:
    hours = _whole(table, key, 0, HOURS + 24)
    return hours + _whole(table, "minute", 0, 60) / 60 if "minute" in table.columns and hours.max() <= 24 else hours


def _on_the_calendar(table: Table, hours: Floats) -> Floats:
    """Time stamps from the table's calendar columns, and from `hours` that count through a day or through a year."""
    if hours.max() > 25:
        return hour_stamps(hours)
    day_key = next((key for key in ("day", "day_of_year") if key in table.columns), None)
    day = _whole(table, day_key, 1, 366) if day_key else None
    year = _whole(table, "year", 0, 9999) if day_key and "year" in table.columns else None
    if day is not None and day.max() > 31:
        if year is not None and (np.diff(day) < 0).any():
            return calendar_stamps(year, np.ones(len(day)), day, hours)
        return hour_stamps(24 * (day - 1) + hours)
    if day is not None and "month" in table.columns:
        return calendar_stamps(year, _whole(table, "month", 1, 12), day, hours)
    return hour_stamps(hours + 24 * np.cumsum(np.diff(hours, prepend=hours[0]) < 0))
