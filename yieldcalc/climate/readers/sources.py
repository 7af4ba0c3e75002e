"""The conventions of well-known sources, which their documentation states but their tables do not.

Each function is given a table and the text above its headings. If the table is its source's, it fills the record,
may rename columns, and returns True.
"""

import re
from dataclasses import replace

from ...formats.headings import split_bracket
from ...formats.table import Table
from ...formats.text import fold
from ..record import Record
from . import era5
from .names import VOCABULARY

FLAT_FROM_PVGIS = (
    "in PVGIS, download the hourly data again with a fixed plane, slope 0 and the radiation components, "
    "or take its typical year (TMY)"
)
FLAT_NAMES = {"poa_global": "ghi", "poa_direct": "bhi", "poa_diffuse": "dhi"}
"""What the irradiance on a plane is, if the plane is horizontal."""


def recognise(table: Table, record: Record, head: str) -> bool:
    return any(
        source(table, record, head)
        for source in (_pvgis, _nasa_power, _solargis, _ninja, _cams, _open_meteo, _sam, era5.recognise)
    )


def _rename(table: Table, names: dict[str, str]) -> None:
    for old, new in names.items():
        if old in table.columns and new not in table.columns:
            table.columns[new] = table.columns.pop(old)


def _pvgis(table: Table, record: Record, head: str) -> bool:
    """An hourly series of PVGIS is in UTC.

    Each value is for the moment of its time stamp, which has the minute of the satellite's scan.
    """
    if "Radiation database" not in head:
        return False
    record.in_utc, record.label, record.how_to_get_it_flat = True, "middle", FLAT_FROM_PVGIS
    record.is_from_pvgis = True
    slope = re.search(r"Slope:\s*(\d+(?:\.\d+)?)", head)
    if slope and float(slope[1]) == 0:
        _rename(table, FLAT_NAMES)
    return True


def _nasa_power(table: Table, record: Record, head: str) -> bool:
    """NASA POWER gives means of the hour that begins at the stamp.

    Its "local solar time" is the zone of the nearest multiple of 15°.
    """
    if not re.search("NASA/POWER|-BEGIN HEADER-", head):
        return False
    record.label, record.in_utc = "start", bool(re.search(r"\bin UTC\b", head))
    if "longitude" in record.place:
        record.place["utc_offset"] = float(round(record.place["longitude"] / 15))
    return True


def _solargis(table: Table, record: Record, head: str) -> bool:
    """Solargis gives the zone and the label in the legend of the column Time."""
    if "solargis" not in head.lower() or not (zone := re.search(r"time reference UTC(?:([+-]\d+)([.:]\d+)?)?", head)):
        return False
    part = zone[2] or ".0"
    hours = abs(int(zone[1] or 0)) + (int(part[1:]) / 60 if part[0] == ":" else float(part))
    record.in_utc = not hours
    if hours:
        record.place["utc_offset"] = -hours if zone[1][0] == "-" else hours
    if label := re.search(r"(cent|start|begin|end)\w* of the (?:averaging )?interval", head):
        record.label = {"cent": "middle", "end": "end"}.get(label[1], "start")
    return True


def _ninja(table: Table, record: Record, head: str) -> bool:
    """In Renewables.ninja, `time` is in UTC and begins the hour.

    A PV download has the irradiance on the modules' plane.
    """
    if "renewables.ninja" not in head.lower():
        return False
    record.in_utc, record.label = "time" in table.columns, "start"
    record.tilted = next((column.heading for column in table.unknown if column.heading == "irradiance_direct"), None)
    record.how_to_get_it_flat = "in Renewables.ninja, download the weather data, with the ground-level irradiance"
    return True


def _cams(table: Table, record: Record, head: str) -> bool:
    """A file of the CAMS radiation service, to which the user has added temperatures.

    Its times are intervals, in UTC or in true solar time.
    """
    if not (reference := re.search("Time reference: (universal|true solar) time", head, re.IGNORECASE)):
        return False
    record.in_utc = reference[1].lower() == "universal"
    record.in_solar_time, record.label = not record.in_utc, "start"
    return True


def _open_meteo(table: Table, record: Record, head: str) -> bool:
    """Open-Meteo gives means of the hour before the stamp, or `_instant` values.

    It uses one UTC offset all year, which may be that of summer time.
    """
    if "utc_offset_seconds" not in head:
        return False
    record.label = "end"
    if not table.columns.keys() & {"ghi", "dhi"}:
        for column in table.unknown:
            name, unit = split_bracket(column.heading)
            if name.endswith("_instant") and (match := VOCABULARY.match(name.removesuffix("_instant"))):
                table.columns[match.key], record.label = replace(column, unit=unit), "middle"
    _rename(table, {"beam": "bhi"})
    if record.place.get("utc_offset") == 0:
        record.in_utc = True
        del record.place["utc_offset"]
    if "time" in table.columns and "time" in (times := table.cells("time")):  # daily values follow
        del table.rows[times.index("time") :]
    return True


def _sam(table: Table, record: Record, head: str) -> bool:
    """The CSV format of SAM, which the NSRDB writes too.

    A value is for the minute of its row. Without minutes, it is for the hour that begins.
    """
    first = {fold(str(cell)) for cell in table.sheet.rows[0]}
    if not (first & {"latitude", "lat"} and first & {"timezone", "tz"} and {"month", "hour"} <= table.columns.keys()):
        return False
    _rename(table, {"beam": "dni"})
    # Files with 0 in every minute, or with hours from 1, are written both ways; the sunshine tells which.
    if "minute" in table.columns and table.numbers("minute").any():
        record.label = "middle"
    elif "minute" not in table.columns and table.numbers("hour").min() == 0:
        record.label = "start"
    return True
