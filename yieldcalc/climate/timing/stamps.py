"""A file's time stamps: their step, their label, and daylight saving."""

import numpy as np
from numpy.typing import NDArray

from ...errors import refusal
from ...formats.dates import DAY
from ...model.year import Floats
from ...notices import note
from ..record import Record

HOUR = 3600.0
TO_CENTRE = {"start": 0.5, "middle": 0.0, "end": -0.5}
"""Steps from a time stamp to the centre of its row."""
GET_HOURS = "get hourly values, or make a year of monthly ones with 'yieldcalc climate synthesize'"


def time_step(record: Record) -> float:
    """Seconds between rows."""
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
    """What the first row suggests. The sunshine has the last word."""
    first = stamps[0] % DAY
    return "end" if first == step else "start" if first % step == 0 else "middle"


def dates_of(stamps: Floats) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """The year, and month and day from 0."""
    days = (stamps // DAY).astype(np.int64).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    return months.astype(np.int64) // 12 + 1970, months.astype(np.int64) % 12, (days - months).astype(np.int64)


def standard_time(record: Record, step: float) -> Floats:
    """A clock with daylight saving skips one hour of a night, and repeats one months later."""
    stamps = record.stamps
    jumps = (np.diff(stamps) - step) / HOUR
    changes = np.flatnonzero((np.abs(jumps) == 1) & (stamps[:-1] % DAY < 4 * HOUR))
    if (np.diff(jumps[changes]) == 0).any():  # some are gaps; clocks change on a Sunday of spring or autumn
        is_sunday = stamps[changes] // DAY % 7 == 3
        changes = changes[is_sunday & np.isin(dates_of(stamps[changes])[1], (2, 3, 8, 9, 10))]
    if len(changes) < 2 or (np.diff(jumps[changes]) == 0).any() or np.diff(changes).min() * step < 60 * DAY:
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
