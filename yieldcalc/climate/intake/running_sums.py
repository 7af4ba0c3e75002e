"""Irradiation that is summed up through each day, as ERA5-Land and some loggers write it."""

import numpy as np

from ...errors import listed
from ...formats.dates import DAY
from ...model.year import Floats
from ...notices import note
from ..record import SOLAR, Record
from .checks import CODES, RANGES


def undo_running_sums(record: Record, step: float) -> None:
    """Replace each column of running sums by what each row adds to the sum. `step` is in seconds."""
    summed = []
    for key in (*SOLAR, "longwave"):
        values = record.series.get(key)
        # The sum of a sunny day is far above any irradiance, so most columns need no closer look.
        if values is None or not (values > RANGES[key][1]).any():
            continue
        values = np.where(np.isin(values, CODES) & ((values < 0) | (values >= 9999)), np.nan, values)
        if (restart := _time_of_restart(values, record.stamps, step)) is not None:
            record.series[key] = _increments(values, record.stamps, step, restart)
            summed.append(key)
    if summed:
        message = (
            f"The values of {listed(summed)} are running sums through each day. The difference from row to row is used."
        )
        record.tell(note("running-sums", message))


def _time_of_restart(values: Floats, stamps: Floats, step: float) -> float | None:
    """The second of the day at which the sums start again; None if the values fall at other times too."""
    falls = np.flatnonzero(np.diff(values) < -1e-3 * np.fmax.reduce(values)) + 1
    if len(falls) < 0.3 * len(values) * step / DAY:
        return None
    times, counts = np.unique(stamps[falls] % DAY, return_counts=True)
    return float(times[counts.argmax()]) if counts.max() > 0.95 * len(falls) else None


def _increments(values: Floats, stamps: Floats, step: float, restart: float) -> Floats:
    increments = np.where(np.diff(stamps, prepend=stamps[0]) == step, np.diff(values, prepend=np.nan), np.nan)
    increments = np.where(stamps % DAY == restart, values, increments)
    if np.isnan(increments[0]) and len(increments) > (a_day := round(DAY / step)):
        increments[0] = increments[a_day]  # the first row's sum began before the file does
    # Sums that are stored with few digits can fall a little from row to row.
    return np.where((increments < 0) & (increments > -1e-3 * np.fmax.reduce(values)), 0, increments)
