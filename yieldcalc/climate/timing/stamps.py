"""A file's time stamps: their step, their label, and daylight saving."""

import numpy as np
from numpy.typing import NDArray

from ...errors import refusal
from ...formats.dates import DAY
from ...model.sun import equation_of_time
from ...model.year import Floats, Indices
from ...notices import note
from ..record import Record

HOUR = 3600.0
TO_CENTRE = {"start": 0.5, "middle": 0.0, "end": -0.5}
"""The distance from a time stamp to the centre of its row, in rows, for each label."""
GET_HOURS = "get hourly values, or make a year of monthly ones with 'yieldcalc climate synthesize'"


def time_step(record: Record) -> float:
    """The usual time between two rows, in seconds."""
    step = float(np.median(np.diff(record.stamps))) if len(record.stamps) > 1 else 0.0
    if step > 1.01 * HOUR:
        raise refusal(record.file, f"the rows are {step / HOUR:g} hours apart; {GET_HOURS}")
    if step < 1 or abs(HOUR / step - round(HOUR / step)) > 0.01:
        raise refusal(
            record.file,
            f"the rows are {step / 60:g} minutes apart; expected a year in rising order, in hours or a part of an hour",
        )
    return HOUR / round(HOUR / step)


def likely_label(stamps: Floats, step: float) -> str:
    """The label that the first time stamp suggests. The sunshine may overrule it later."""
    first = stamps[0] % DAY
    return "end" if first == step else "start" if first % step == 0 else "middle"


def dates_of(stamps: Floats) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """The year, the month and the day of each stamp. Months and days are counted from 0."""
    days = (stamps // DAY).astype(np.int64).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    return months.astype(np.int64) // 12 + 1970, months.astype(np.int64) % 12, (days - months).astype(np.int64)


def _clock_changes(stamps: Floats, jumps: Floats, step: float) -> Indices | None:
    """The rows after which the clock is changed, forward and back in turn; None if there are none.

    A missing hour looks like a change forward, so the usual times for a change are tried first.
    """
    rows = np.flatnonzero(np.abs(jumps) == 1)
    soon_after = stamps[rows] + 2 * HOUR  # this puts a change at midnight on the next day
    at_night, on_sunday = soon_after % DAY < 6 * HOUR, soon_after // DAY % 7 == 3
    in_season = np.isin(dates_of(stamps[rows])[1], (1, 2, 3, 8, 9, 10))
    for is_likely in (
        at_night,
        at_night & in_season & on_sunday,
        at_night & in_season,
        in_season,
        in_season & on_sunday,
    ):
        changes = rows[is_likely]
        if len(changes) >= 2 and np.diff(jumps[changes]).all() and np.diff(changes).min() * step >= 60 * DAY:
            return changes
    return None


def in_mean_solar_time(values: Floats) -> Floats:
    """A year of equal steps in true solar time, brought to mean solar time.

    The two differ by the equation of time, up to 16 minutes. Each new step is the mean over the old ones it overlaps.
    """
    steps, per_day = np.arange(len(values)), len(values) // 365
    ahead = np.repeat(equation_of_time(np.arange(1.0, 366.0)), per_day) * per_day / 1440
    return np.interp(steps + ahead, steps, values, period=len(values))


def standard_time(record: Record, step: float) -> Floats:
    """The stamps without daylight saving time. Such a clock skips one hour, and repeats one months later."""
    stamps = record.stamps
    jumps = (np.diff(stamps) - step) / HOUR
    if (changes := _clock_changes(stamps, jumps, step)) is None:
        return stamps
    ahead = np.zeros(len(stamps))
    ahead[changes + 1] = jumps[changes]
    ahead = np.cumsum(ahead)
    summer = ahead > ahead.min()
    record.tell(
        note(
            "daylight-saving",
            f"The clock has daylight saving time in {record.rows(summer)}. These rows are moved to standard time.",
        )
    )
    return np.asarray(stamps - HOUR * summer)
