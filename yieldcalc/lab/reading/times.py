"""The time of each row of a logger's file, and the rows that have none."""

from dataclasses import replace

import numpy as np

from ...errors import InputError, refusal, row_ranges
from ...formats.cells import is_missing
from ...formats.dates import DAY, NotATime, Times, read_times
from ...formats.numbers import NotANumber, to_number
from ...formats.table import Table
from ...notices import warning

_FOOTER_ROWS = 10
"""How many rows at the end of a file may be a logger's closing lines, or may be cut off."""
_LONGEST_UNEVEN_STEP = 300.0
"""Seconds. Rows that follow each other more slowly, and at uneven steps, may be a list of steady-state points."""


def times_of(table: Table) -> Times:
    """From time stamps, from a column of dates and one of clock times, or from seconds since the start."""
    keys = _time_keys(table)
    if not keys:
        raise refusal(table.file, "no column time; give time stamps, or seconds from the start")
    if keys == ["time"] and _counts_seconds(table):
        seconds = table.numbers("time", "s")
        if len(empty := np.flatnonzero(np.isnan(seconds))):
            raise refusal(table.where("time", empty.tolist()), "no value; fill it in or delete the row")
        return Times(seconds, None, has_dates=False)
    try:
        times = read_times(*map(table.cells, keys))
    except NotATime as error:
        raise refusal(table.where(keys[-1], [error.position]), f"the cell {error}") from None
    if not times.has_dates:  # a clock that falls back by most of a day has passed midnight
        days = np.cumsum(np.diff(times.seconds, prepend=times.seconds[0]) < -DAY / 2)
        return Times(times.seconds + DAY * days, times.utc_offsets, has_dates=False)
    column = table.columns[keys[-1]]
    if times.utc_offsets is None and f"{column.heading}{column.unit}".lower().rstrip(")] ").endswith("utc"):
        return Times(times.seconds, np.zeros(len(times.seconds)), True, times.doubt)
    return times


def _time_keys(table: Table) -> list[str]:
    return [key for key in ("date", "time") if key in table.columns]


def _counts_seconds(table: Table) -> bool:
    """Plain numbers are seconds, unless they are a spreadsheet's serial days or dates such as 20240201133000."""
    try:
        first = [to_number(cell, table.style) for cell in table.cells("time")[:20]]
    except NotANumber:
        return False
    is_serial = 20_000 < first[0] < 80_000 and np.ptp(first) < 0.05 * len(first)
    return not (is_serial and not table.columns["time"].unit) and first[0] < 1e11


def leave_out_rows_without_time(table: Table) -> None:
    """Take out the rows of a time series that have no time, and closing lines or a row that is cut off at its end.

    A list of steady-state points needs no times, so it keeps every row that has values. If most rows have no time,
    nothing is taken out, because then the column itself is at fault.
    """
    keys = _time_keys(table)
    if not keys:
        return
    rows = list(table.rows)
    while len(rows) > max(2, len(table.rows) - _FOOTER_ROWS) and _is_closing_line(table, rows[-1]):
        rows.pop()
    indices = [table.columns[key].index for key in keys]
    timed = [row for row in rows if not any(is_missing(table.sheet.at(row, index)) for index in indices)]
    if len(timed) == len(table.rows) or 2 * len(timed) <= len(table.rows) or not _is_series(table, timed):
        return
    numbers = [table.sheet.row_number(row) for row in sorted(set(table.rows) - set(timed))]
    message = "This row is" if len(numbers) == 1 else "These rows are"
    table.notices.append(
        warning(
            "rows-without-time",
            f"{message} left out, because the time or all values are missing.",
            "If a measurement is lost in this way, complete the row.",
            where=f"{table.file}, {row_ranges(numbers)}",
        )
    )
    table.rows = timed


def _is_closing_line(table: Table, row: int) -> bool:
    """Whether a row lacks a time, as a row `Total` does, or lacks values, as one that is cut off in its time does."""
    has_digit = {key: any(map(str.isdigit, str(table.sheet.at(row, c.index)))) for key, c in table.columns.items()}
    keys = _time_keys(table)
    return not all(has_digit[key] for key in keys) or not any(has_digit[key] for key in has_digit.keys() - keys)


def _is_series(table: Table, timed: list[int]) -> bool:
    """Whether these rows are a logger's, and not a list of points."""
    if "efficiency" in table.columns or len(timed) < 2:
        return False
    if table.columns.keys() & {"beam", "diffuse"}:
        return True
    try:
        steps = np.diff(times_of(replace(table, rows=timed)).seconds)
    except InputError:
        return False
    usual = float(np.median(steps))
    return 0 < usual < _LONGEST_UNEVEN_STEP or (0 < usual <= 3600 and bool(np.mean(steps == usual) > 0.8))
