"""Tables with the short names of ECMWF's reanalyses ERA5 and ERA5-Land.

Times are in UTC, temperatures in kelvin, and irradiation in J/m² for the hour that ends at the time. ERA5-Land may
sum the irradiation up through each day, which `intake.running_sums` undoes.
"""

from dataclasses import replace

import numpy as np

from ...formats import units
from ...formats.headings import split_bracket
from ...formats.table import Table
from ..record import Record

_KEYS = {"t2m": "temp_air", "d2m": "temp_dew", "ssrd": "ghi", "fdir": "bhi", "strd": "longwave"}
_WIND = ("u10", "v10")


def _name(heading: str) -> str:
    return split_bracket(heading)[0].strip().lower()


def recognise(table: Table, record: Record, head: str) -> bool:
    """If the table is from ERA5, give its columns our names and their units, and return True."""
    names = {_name(column.heading) for column in (*table.columns.values(), *table.unknown)}
    has_joules = "ghi" in table.columns and units.scale(table.columns["ghi"].unit, "W/m² or Wh/m²") == (1 / 3600, 0)
    if "ssrd" not in names and not (names >= {"valid_time", "t2m"} and has_joules):
        return False
    for column in list(table.unknown):
        name = _name(column.heading)
        if name in (*_KEYS, *_WIND) and (key := _KEYS.get(name, name)) not in table.columns:
            table.columns[key] = replace(column, unit=column.unit or split_bracket(column.heading)[1])
            table.unknown.remove(column)
    for key, column in table.columns.items():
        if _name(column.heading) in _KEYS and not column.unit and column.scale == units.SAME:
            table.columns[key] = replace(column, unit=_unit_by_values(table, key))
    if table.columns.keys() >= set(_WIND) and "wind_speed" not in table.columns:
        record.series["wind_speed"] = np.hypot(*(table.numbers(key, "m/s") for key in _WIND))
    if record.place.get("longitude", 0) > 180:
        record.place["longitude"] -= 360
    if "utc_offset" not in record.place and "local_time" not in table.columns:
        record.in_utc = True
    record.label = "end"
    return True


def _unit_by_values(table: Table, key: str) -> str:
    """Users often convert a column to °C or W/m² and keep its name."""
    if key in ("temp_air", "temp_dew"):
        return "K" if np.fmax.reduce(table.numbers(key)) > 150 else ""
    return "J/m²" if np.fmax.reduce(table.numbers(key)) > 1e5 else ""
