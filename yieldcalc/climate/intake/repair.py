"""The hourly means of one year. A few missing or impossible values are filled in and listed; more are refused."""

import numpy as np
from numpy.typing import NDArray

from ...errors import Fault, InputError, listed, refusal
from ...model.year import FIRST_DAY_OF_MONTH, HOURS, MONTH_NAMES, MONTH_OF_DAY, Floats, Indices
from ...notices import note, warning
from ..record import HUMIDITY, SOLAR, Record
from ..timing.years import NO_ROW
from .checks import CODES, OPTIONAL, RANGES, is_possible

MOST_HOURS = 24
"""A year may lack this much, in whole hours or in shorter rows: 0.3 % of it."""
_LONGEST_LINE = 2
"""Hours. A longer gap would cut the top off a day, so it is filled from the days around it."""
_LIMIT = f"only {MOST_HOURS} hours a year are filled in"

Mask = NDArray[np.bool_]


def hourly_series(record: Record, rows: Indices, sun_up: Floats) -> dict[str, Floats]:
    """`rows` is the row of each step of the year; `sun_up` is cos θz in each hour, to within an hour."""
    per_hour = len(rows) // HOURS
    most, absent = MOST_HOURS * per_hour, rows == NO_ROW
    if absent.sum() > most:
        raise refusal(record.file, f"a gap: {_gap(record, rows)}; {_LIMIT}, so fill them in or give a whole year")
    repairs = [_gap(record, rows)] if absent.any() else []
    series, faults, all_wrong = {}, [], absent.copy()
    for key, column in record.series.items():
        values = np.where(absent, np.nan, column[rows])
        if key in SOLAR:
            _fill_nights(record, values, key, sun_up)
        wrong = ~is_possible(key, values)
        problem = _problem(record, key, rows[wrong & ~absent])
        if key in OPTIONAL and wrong.sum() > most:
            record.leave_out(key, f"too many values are wrong ({problem}), and {_LIMIT}")
            continue
        if problem and key in HUMIDITY:
            record.humidity_remarks.append((key, f"Some values of {key} were filled in: {problem}."))
        elif problem:
            repairs.append(f"{key}: {problem}")
        if problem and key not in OPTIONAL:
            faults.append(Fault(f"{record.file}, column {key}", f"{problem}; {_LIMIT}, so fill in real values"))
            all_wrong |= wrong
        if wrong.sum() <= most:
            series[key] = _filled(values, wrong).reshape(HOURS, per_hour).mean(axis=1)
    if all_wrong.sum() > most:
        raise InputError(*faults)
    if repairs:
        record.tell(
            warning(
                "hours-filled",
                f"Some values were filled in from the values around them: {'; '.join(repairs)}.",
                "Check that this is good enough for your purpose.",
            )
        )
    return series


def _fill_nights(record: Record, values: Floats, key: str, sun_up: Floats) -> None:
    """Some loggers write no irradiance in the dark. That is no gap."""
    per_hour = len(values) // HOURS
    blank = np.isnan(values) | (np.isin(values, CODES) & ~is_possible(key, values))
    if blank[np.repeat(sun_up < -0.1, per_hour)].mean() > 0.5:
        is_dark = np.minimum(np.roll(sun_up, 1), np.roll(sun_up, -1)) < 0
        values[blank & np.repeat(is_dark, per_hour)] = 0
        record.tell(note("blank-nights", "Irradiance that is left blank at night is taken as 0."))


def _filled(values: Floats, wrong: Mask) -> Floats:
    if not wrong.any():
        return values
    per_day = len(values) // 365
    sound, gaps = np.flatnonzero(~wrong), np.flatnonzero(wrong)
    filled = values.copy()
    filled[gaps] = np.interp(gaps, sound, values[sound])
    for run in np.split(gaps, np.flatnonzero(np.diff(gaps) > 1) + 1):
        for step in run if len(run) > _LONGEST_LINE * per_day / 24 else ():
            if len(same_time := sound[sound % per_day == step % per_day]):
                filled[step] = np.interp(step, same_time, values[same_time])
    return filled


def _problem(record: Record, key: str, wrong_rows: Indices) -> str | None:
    values = record.series[key][wrong_rows]
    blank, code = np.isnan(values), np.isin(values, CODES)
    problems = [f"no value in {record.rows_at(wrong_rows[blank])}"] if blank.any() else []
    outside = "outside {:g} to {:g}".format(*RANGES[key])
    for kind, cause in ((code, "a code for a missing value"), (~blank & ~code, outside)):
        if kind.any():
            problems.append(f"{values[kind][0]:g} in {record.rows_at(wrong_rows[kind])} is {cause}")
    return listed(problems) if problems else None


def _gap(record: Record, rows: Indices) -> str:
    """How many rows are missing, and where the first few runs of them start."""
    absent, minutes = rows == NO_ROW, 60 * HOURS / len(rows)
    starts = np.flatnonzero(absent & ~np.concatenate([[False], absent[:-1]])).tolist()
    places = [
        _time_name(round(start * minutes)) + (f", after row {record.row_numbers[rows[start - 1]]}" if start else "")
        for start in starts[:6]
    ]
    what = "hours" if minutes == 60 else f"rows of {minutes:g} minutes"
    more = f" and in {len(starts) - 6} more places" if len(starts) > 6 else ""
    verb = "is" if absent.sum() == 1 else "are"
    return f"{absent.sum()} of the year's {len(rows)} {what} {verb} missing (from {'; '.join(places)}{more})"


def _time_name(minute: int) -> str:
    day = minute // 1440
    month = MONTH_OF_DAY[day]
    return f"{day - FIRST_DAY_OF_MONTH[month] + 1} {MONTH_NAMES[month]} {minute // 60 % 24:02}:{minute % 60:02}"
