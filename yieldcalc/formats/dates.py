"""Reading dates and times in the ways in which they are written in Europe."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..model.year import Floats
from .cells import BrokenCell, Cell
from .text import fold, one_line, shown

DAY = 86400.0
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_EXCEL_DAY_OF_EPOCH = 25569
_MONTHS = (
    "jan ene gen", "feb fev", "mar maa mrz mrt", "apr avr abr", "may mai mei maj mag", "jun juin giu",
    "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov", "dec dez dic des",
)  # fmt: skip
_CLOCK = re.compile(
    r"(\d{1,2})[:.h](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?|uhr|h)?"
    r"\s*(z|utc|gmt|cest|cet|mesz|mez)?\s*(?:([+\-−])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "mez": 1, "cest": 2, "mesz": 2}
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[:T _]?(\d\d):?(\d\d)?:?(\d\d)?(Z?))?", re.ASCII)
_PLAIN_ISO = re.compile(r"[1-9]\d{3}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d)?", re.ASCII)
_STAMP = re.compile(
    r"(?:[^\W\d]{2,10}\.?,\s*)?"  # a weekday
    r"([0-9]{1,4}|[^\W\d]{3,10})(?:st|nd|rd|th)?([-./ ,]+)"
    r"([0-9]{1,2}|[^\W\d]{3,10})(?:st|nd|rd|th)?[-./ ,]+([0-9]{1,4})\.?"
    r"(?:[T ,_]+(.+))?"
)
_SERIAL_NUMBER = re.compile(r"[2-7][0-9]{4}(?:[.,][0-9]+)?")
"""A day from 1954 to 2119 as spreadsheets count it, with the time of day as its fraction."""
_SERIAL_NUMBER_IN_LIST = re.compile(
    r"(?:^'?|(?<=[\s;,/&]))([2-7][0-9]{4})(?:\.[0-9]+|,(?![2-7][0-9]{4}(?![0-9]))[0-9]+)?(?=$|[\s;,/&])"
)
_LIST_OF_DATES = re.compile(r"(?:[0-9\s.,;:/&'–-]|\b(?:and|und|et|to|bis)\b)+")


class NotATime(ValueError):
    """The cell at `position` has no usable time. The message has no subject, so that a caller can add one."""

    def __init__(self, position: int, reason: str) -> None:
        super().__init__(reason)
        self.position = position


@dataclass(frozen=True)
class Times:
    seconds: Floats
    """The times on the file's own clock, in seconds since 1970-01-01 00:00."""
    utc_offsets: Floats | None
    """Each row's offset from UTC in hours, if the rows state one."""
    has_dates: bool
    doubt: str | None = None
    """A message for the user, if the dates do not show whether the day or the month comes first."""


def serial_numbers_as_dates(text: str) -> str:
    """Write each serial number of a spreadsheet in a list of dates as its date: `45000` becomes `2023-03-15`.

    A text with other words, such as `see report 45000`, stays as it is.
    """

    def as_date(serial: re.Match[str]) -> str:
        return datetime.date.fromordinal(int(serial[1]) - _EXCEL_DAY_OF_EPOCH + _EPOCH).isoformat()

    return _SERIAL_NUMBER_IN_LIST.sub(as_date, text) if _LIST_OF_DATES.fullmatch(text) else text


def read_times(cells: Sequence[Cell], clocks: Sequence[Cell] | None = None) -> Times:
    """Time stamps from one column, or from a column of dates and one of clock times.

    Whether 01/02/2024 has the day or the month first is decided for the whole column. A number above 12 decides
    it. Without one, the reading with the smaller steps between the rows is taken.
    """
    if clocks is None and all(type(cell) is str and _PLAIN_ISO.fullmatch(cell) for cell in cells):
        with suppress(ValueError):  # NumPy is far faster than our own code, but it refuses a time such as 24:00
            return Times(np.array(cells, dtype="datetime64[s]").astype(np.float64), None, True)
    readings, errors = [], []
    for day_first in (True, False):
        try:
            readings.append(_read(cells, clocks, day_first))
        except NotATime as error:
            errors.append(error)
        if not any(isinstance(cell, str) and re.match(r"\s*\d\d?[/-]\d\d?[/-]", cell) for cell in cells):
            break
    if not readings:
        raise max(errors, key=lambda error: error.position)
    first, last = readings[0], readings[-1]
    if np.array_equal(first.seconds, last.seconds):
        return first
    travel = [sum(abs(b - a) for a, b in pairwise(reading.seconds.tolist())) for reading in readings]
    if travel[0] != travel[1]:
        return first if travel[0] < travel[1] else last
    doubt = f"{shown(cells[0])} can have the day or the month first; write dates as 2024-02-01 or 01.02.2024"
    return Times(first.seconds, first.utc_offsets, first.has_dates, doubt)


def _read(cells: Sequence[Cell], clocks: Sequence[Cell] | None, day_first: bool) -> Times:
    seconds, offsets, dated = [], [], []
    for position, cell in enumerate(cells):
        try:
            day, clock, offset = _parts(cell, day_first)
            if clocks is not None:
                cell = clocks[position]
                extra_day, clock, offset = _parts(cell, day_first)
                clock += DAY if extra_day is not None and extra_day < -_EXCEL_DAY_OF_EPOCH + 3 and not clock else 0
        except (ValueError, OverflowError):
            reason = f"is {shown(cell or '')}; expected a time such as 2024-02-01 13:30 or 01.02.2024 13:30"
            raise NotATime(position, cell.reason if isinstance(cell, BrokenCell) else reason) from None
        seconds.append((day or 0) * DAY + clock)
        offsets.append(offset)
        dated.append(day is not None)
    for what, has in (("date", dated), ("UTC offset", [offset is not None for offset in offsets])):
        if any(has) and not all(has):
            raise NotATime(has.index(False), f"has no {what}, though other rows have one; write all rows alike")
    stated = None if offsets[0] is None else np.array(offsets, dtype=np.float64)
    return Times(np.round(np.array(seconds), 2), stated, dated[0])


def _parts(cell: Cell, day_first: bool) -> tuple[int | None, float, float | None]:
    """A cell's day since 1970, its seconds since midnight, and its UTC offset in hours. None is not stated."""
    if isinstance(cell, datetime.datetime):
        return cell.toordinal() - _EPOCH, _parts(cell.time(), day_first)[1], None
    if isinstance(cell, datetime.date):
        return cell.toordinal() - _EPOCH, 0.0, None
    if isinstance(cell, datetime.time):
        return None, cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, None
    if isinstance(cell, datetime.timedelta):
        return None, cell.total_seconds(), None
    text = f"{cell:.15g}" if isinstance(cell, float) else one_line(str(cell)[:80]).removeprefix("'")
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in compact.groups()[:6])
        return _day(year, month, day), _seconds(hour, minute, second), 0.0 if compact[7] else None
    if _SERIAL_NUMBER.fullmatch(text):
        day, fraction = divmod(round(float(text.replace(",", ".")) * DAY), int(DAY))
        return day - _EXCEL_DAY_OF_EPOCH, fraction, None
    if stamp := _STAMP.fullmatch(text):
        return _date(stamp[1], stamp[2], stamp[3], stamp[4], day_first), *_clock(stamp[5] or "0:00")
    return None, *_clock(text)


def _day(year: int, month: int, day: int) -> int:
    return datetime.date(year, month, day).toordinal() - _EPOCH


def _seconds(hour: int, minute: int, second: float) -> float:
    total = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 60 or total > DAY:
        raise ValueError("no time of day")
    return total


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    for number, starts in enumerate(_MONTHS, 1):
        if fold(text).startswith(tuple(starts.split())):
            return number
    raise ValueError("no month")


@lru_cache(maxsize=4096)
def _date(first: str, separator: str, second: str, third: str, day_first: bool) -> int:
    if len(first) == 4 and first.isdigit():
        return _day(int(first), _month(second), int(third))
    month_leads = not first.isdigit() or (second.isdigit() and not day_first and "." not in separator)
    month, day = (first, second) if month_leads else (second, first)
    year = int(third) + (0 if len(third) > 2 else 2000 if int(third) < 70 else 1900)
    return _day(year, _month(month), int(day))


@lru_cache(maxsize=4096)
def _clock(text: str) -> tuple[float, float | None]:
    match = _CLOCK.fullmatch(text)
    if not match:
        raise ValueError("no time of day")
    hour, minute, second, half, zone, sign, zone_hours, zone_minutes = match.groups()
    hours = int(hour) % 12 + (12 if half.lower() == "p" else 0) if half else int(hour)
    offset: float | None = _ZONES[zone.lower()] if zone else None
    if sign:
        offset = (int(zone_hours) + int(zone_minutes or 0) / 60) * (1 if sign == "+" else -1)
    return _seconds(hours, int(minute), float((second or "0").replace(",", "."))), offset
