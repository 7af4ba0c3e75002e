"""The hourly means of one year. A few missing or impossible values are filled in and listed; more are refused."""

import numpy as np

from ...errors import Fault, listed
from ...model.year import HOURS, Floats, Indices
from ...notices import note, warning
from ..quality.stretches import Mask, date_name, dates_in, runs_of
from ..record import COMPONENTS, HUMIDITY, SOLAR, Record
from ..timing.stamps import in_mean_solar_time
from ..timing.years import NO_ROW
from .checks import CODES, OPTIONAL, RANGES, is_possible
from .year import Year, faulty_year

MOST_HOURS = 24
"""So many hours of a year may be missing, in whole hours or in shorter rows. That is 0.3 % of it."""
_LONGEST_LINE = 2
"""The longest gap in hours that is filled with a straight line.

A line across a longer gap would cut the top off a day, so that gap is filled from the days around it.
"""
_LIMIT = f"only {MOST_HOURS} hours a year are filled in"


def hourly_year(record: Record, number: int, rows: Indices, sun_up: Floats) -> Year:
    """The hourly means of one year. Raises `FaultyYear` if too much is missing.

    `rows` is the row of each step of the year; `sun_up` is cos θz in each hour, to within an hour.
    """
    per_hour = len(rows) // HOURS
    most, absent = MOST_HOURS * per_hour, rows == NO_ROW
    year, faults, all_wrong = Year(number, {}), [], absent.copy()
    repairs = [_gap(record, rows)] if absent.any() else []
    for key, column in record.series.items():
        values = np.where(absent, np.nan, column[rows])
        if key in SOLAR:
            _fill_nights(record, values, key, sun_up)
        wrong = ~is_possible(key, values)
        problem, is_too_much = _problem(record, key, rows[wrong & ~absent]), wrong.sum() > most
        if key in OPTIONAL and is_too_much:
            if problem:
                record.leave_out(key, f"too many values are wrong ({problem}), and {_LIMIT}")
            continue
        can_be_derived = key in COMPONENTS and "ghi" in record.series and is_too_much
        if wrong.any():
            hours = np.asarray(wrong.reshape(HOURS, per_hour).any(axis=1))
            year.add(key, "has no valid values", hours, is_failed=can_be_derived)
        if problem and key in HUMIDITY:
            record.humidity_remarks.append((key, f"Some values of {key} were filled in: {problem}."))
        elif problem and not can_be_derived:
            repairs.append(f"{key}: {problem}")
        if problem and key not in OPTIONAL and not can_be_derived:
            advice = f"{_LIMIT}, so fill in real values"
            dates = dates_in(year.findings[-1].hours)
            faults.append(Fault(f"{record.file}, column {key}", f"{problem} ({dates}); {advice}"))
            all_wrong |= wrong
        values = np.where(wrong, 0 if can_be_derived else np.nan, values) if is_too_much else filled(values, wrong)
        if record.in_solar_time:
            values = in_mean_solar_time(values)
        year.series[key] = values.reshape(HOURS, per_hour).mean(axis=1)
    if absent.sum() > most:
        message = f"there is a gap: {repairs[0]}; {_LIMIT}, so fill them in or give a whole year"
        raise faulty_year(year, Fault(record.file, message))
    if all_wrong.sum() > most:
        raise faulty_year(year, *faults)
    year.filled_hours = all_wrong.sum() / per_hour
    if repairs:
        message = f"Some values were filled in from the values around them: {'; '.join(repairs)}."
        year.notices.append(warning("hours-filled", message, "Check that this is good enough for your purpose."))
    return year


def _fill_nights(record: Record, values: Floats, key: str, sun_up: Floats) -> None:
    """Set blank irradiance at night to 0. Some loggers write nothing in the dark, and that is not a gap."""
    per_hour = len(values) // HOURS
    blank = np.isnan(values) | (np.isin(values, CODES) & ~is_possible(key, values))
    if blank[np.repeat(sun_up < -0.1, per_hour)].mean() > 0.5:
        is_dark = np.minimum(np.roll(sun_up, 1), np.roll(sun_up, -1)) < 0
        values[blank & np.repeat(is_dark, per_hour)] = 0
        record.tell(note("blank-nights", "Irradiance that is left blank at night is taken as 0."))


def filled(values: Floats, wrong: Mask) -> Floats:
    """The values of a year, with the wrong ones interpolated from their neighbours in time or on other days."""
    if not wrong.any():
        return values
    per_day = len(values) // 365
    sound, gaps = np.flatnonzero(~wrong), np.flatnonzero(wrong)
    result = values.copy()
    result[gaps] = np.interp(gaps, sound, values[sound])
    in_long_gaps = np.zeros_like(wrong)
    for start, end in runs_of(wrong):
        in_long_gaps[start:end] = end - start > _LONGEST_LINE * per_day / 24
    for time in np.unique(np.flatnonzero(in_long_gaps) % per_day).tolist():
        days, sound_days = np.flatnonzero(in_long_gaps[time::per_day]), np.flatnonzero(~wrong[time::per_day])
        if len(sound_days):
            result[days * per_day + time] = np.interp(days, sound_days, values[time::per_day][sound_days])
    return result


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
    return f"{date_name(minute // 1440)} {minute // 60 % 24:02}:{minute % 60:02}"
