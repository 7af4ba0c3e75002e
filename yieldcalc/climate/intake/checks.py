"""Checks that a record has the columns that a year needs, and that their units are right."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import Fault, InputError, listed
from ...model.year import Floats
from ...notices import note
from ..record import HUMIDITY, SOLAR, Record

RANGES = {
    "temp_air": (-80.0, 65.0),
    "temp_dew": (-90.0, 45.0),
    "relative_humidity": (0.5, 110.0),
    "wind_speed": (0.0, 75.0),
    "longwave": (30.0, 700.0),
    **dict.fromkeys(SOLAR, (-30.0, 1700.0)),
}
OPTIONAL = ("wind_speed", "longwave", *HUMIDITY)
CODES = [sign * code for code in (99, 99.9, 999, 999.9, 9900, 9999, 9999.9, 99999, 999999) for sign in (1, -1)]
"""Numbers that stand for a missing value, in a column where they are not possible values."""
_ALL_ZERO = "is zero all year"


def is_possible(key: str, values: Floats) -> NDArray[np.bool_]:
    low, high = RANGES[key]
    return (values >= low) & (values <= high)


def check_columns(record: Record) -> None:
    """Leave out the columns that are empty, and refuse the record if the others are not enough."""
    empty = {key: why for key, values in record.series.items() if (why := _emptiness(key, values))}
    for key in empty:
        del record.series[key]
    has = record.series.keys()
    seen = f"the columns that were found are {listed(has)}" if has else "no known column was found"
    seen += "".join(f"; {key} {why}" for key, why in empty.items())
    if record.unread:
        seen += f"; the unknown columns are {listed(record.unread[:12])}"
    faults = []
    if "ghi" not in has and not ("dhi" in has and has & {"dni", "bhi"}):
        faults.append(
            f"the irradiance is on a tilted plane ({record.tilted}), and the calculation needs it on the horizontal; "
            + (record.how_to_get_it_flat or "get the file again with global horizontal irradiance (ghi)")
            if record.tilted
            else f"there is no column for ghi, the global horizontal irradiance, nor for both dni and dhi; {seen}"
        )
    if "temp_air" not in has:
        faults.append(f"there is no column for temp_air, the air temperature, which the heat loss depends on; {seen}")
    if faults:
        raise InputError(*(Fault(record.file, fault) for fault in faults))
    for key, why in empty.items():
        if why == _ALL_ZERO or key in HUMIDITY:
            record.leave_out(key, f"it {why}", "Check the source of the file.")
        else:
            record.tell(note("weather-column-unused", f"The column {key} is not used, because it {why}."))


def _emptiness(key: str, values: Floats) -> str | None:
    if (np.isnan(values) | (np.isin(values, CODES) & ~is_possible(key, values))).all():
        return "has no values"
    if key in SOLAR and not (values[is_possible(key, values)] > 0).any() and (values == 0).mean() > 0.9:
        return _ALL_ZERO
    return None


def check_units(record: Record) -> None:
    """Refuse a needed column whose values show a wrong unit. An optional one is left out instead."""
    faults = []
    for key, values in list(record.series.items()):
        problem = _wrong_unit(key, values[~np.isnan(values) & ~np.isin(values, CODES)])
        if problem and key in OPTIONAL:
            del record.series[key]
            hint = f"Convert the values, or name the unit in the heading, like {key} [{problem.unit}]."
            record.leave_out(key, problem.finding, hint)
        elif problem:
            advice = f"convert the values, or name the unit in the heading, like {key} [{problem.unit}]"
            faults.append(Fault(f"{record.file}, column {key}", f"{problem.finding}; {advice}"))
        elif key in SOLAR and (negative := (values < 0) & is_possible(key, values)).any():
            record.series[key] = np.where(negative, 0, values)
            record.tell(
                note(
                    "negative-irradiance",
                    f"Slightly negative values of {key} are taken as 0 ({negative.sum()} in all).",
                )
            )
    if faults:
        raise InputError(*faults)


class WrongUnit(NamedTuple):
    finding: str
    unit: str
    """The unit that the values probably have."""


def _wrong_unit(key: str, values: Floats) -> WrongUnit | None:
    if len(values) < 100:
        return None
    typical, peak = np.median(values), np.percentile(values, 99)
    if key.startswith("temp") and 200 < typical < 330 and np.percentile(values, 1) > 180:
        return WrongUnit("the values look like kelvin, not °C", "K")
    if key == "temp_air" and (typical > 40 or peak > 60):
        return WrongUnit("the values are too high for °C (are they °F, or tenths of a degree?)", "°F")
    if (key in SOLAR or key == "longwave") and 0 < values.max() < 6:
        return WrongUnit("the values are too small for W/m² (is the unit kW/m² or MJ/m²?)", "kW/m²")
    if key in SOLAR and peak > 1500:
        unit = "J/m²" if peak > 1e5 else "kJ/m²"
        return WrongUnit(f"the values are too large for W/m² (is the unit {unit}?)", unit)
    return None
