"""The dew point of a year, from a column of dew points or else from one of relative humidity.

Only condensation depends on it. So a faulty column is left out with a note, and never stops a year from being read.
"""

import numpy as np

from ...model.humidity import dew_point
from ...notices import Notice, note
from ..record import HUMIDITY, Record
from ..timing.evidence import Series

_ABOVE_THE_AIR = 2.0
"""K. The dew point cannot be above the air temperature, but two sensors can differ by this much."""
_DRIEST_PEAK = 40
"""Percent. Even in a desert, the relative humidity is higher than this on some nights."""


def prepare(record: Record) -> None:
    """Bring the relative humidity to percent, if the file gives it as a fraction."""
    values = record.series.get("relative_humidity")
    if values is not None and ((values > 0) & (values < 1.1)).sum() > 10 * ((values >= 1.1) & (values <= 100)).sum():
        record.series["relative_humidity"] = np.where(np.abs(values) < 1.1, 100 * values, values)


def complete(all_series: list[Series], record: Record) -> None:
    """Leave each year with the dew point as its only series of humidity, or with none."""
    if "temp_dew" in all_series[0]:
        above = max(float((series["temp_dew"] > series["temp_air"] + _ABOVE_THE_AIR).mean()) for series in all_series)
        if above > 0.05:
            record.leave_out("temp_dew", f"it is above the air temperature in {100 * above:.0f} % of the hours")
            for series in all_series:
                del series["temp_dew"]
    if "relative_humidity" in all_series[0] and all_series[0]["relative_humidity"].max() < _DRIEST_PEAK:
        record.leave_out("relative_humidity", f"it never reaches {_DRIEST_PEAK} %, so it may be an absolute humidity")
        for series in all_series:
            del series["relative_humidity"]
    has_own = "temp_dew" in all_series[0]
    for series in all_series:
        if (relative := series.pop("relative_humidity", None)) is not None and not has_own:
            series["temp_dew"] = np.round(dew_point(series["temp_air"], np.minimum(relative, 100)), 2)
    record.notices += _notes(record, has_own)


def _notes(record: Record, has_own_dew_point: bool) -> list[Notice]:
    """What happened to the relative humidity does not matter where the file's own dew point is used."""
    keys = ("temp_dew",) if has_own_dew_point else HUMIDITY
    return [note("humidity-faulty", text) for key, text in record.humidity_remarks if key in keys]
