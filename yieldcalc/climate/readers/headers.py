"""Reading the name, the place and the clock from the cells above or beside the hours of a weather table."""

import datetime
import re
import zoneinfo
from collections.abc import Iterator

from ...errors import refusal
from ...formats.cells import Cell, CellGrid, is_blank, is_missing
from ...formats.headings import Vocabulary
from ...formats.numbers import NotANumber, to_number
from ...formats.table import Table
from ...formats.text import fold, one_line, shown
from ..record import Record

_KEYS = Vocabulary(
    {
        "name": ("site", "site name", "station", "station name", "location", "city"),
        "kind": (),
        "latitude": ("lat", "breite", "breitengrad", "latitud"),
        "longitude": ("lon", "long", "lng", "länge", "längengrad", "longitud"),
        "utc_offset": ("time zone", "tz", "zeitzone"),
        "utc_offset_seconds": (),
        "local_time_zone": (),
        "standard_longitude": ("std longitude", "standard meridian"),
        "scenocalc_utc_offset": (),
        "sun_shift": (),
        "irradiance_time_offset": (),
    }
)
_METEONORM_PLACE = re.compile(r"\s*(-?\d+[.,]\d+)\s+(-?\d+[.,]\d+)\s+-?[\d.,]+\s+(-?[\d.,]+)\s*")
_IN_TEXT = {
    key: re.compile(rf"\b(?:{names})[\s:='\"]+(-?\d+(?:\.\d+)?\s*°?\s*(?:[{sides}]\b)?)", re.IGNORECASE)
    for key, names, sides in (("latitude", "lat|latitude", "NS"), ("longitude", "lon|long|longitude", "EW"))
}


def _pairs(sheet: CellGrid, rows: range, columns: range, delimiter: str | None) -> Iterator[tuple[int, str, Cell]]:
    """Each label with its value. The value stands after a colon, in the next cell, or in the cell below."""
    for row in rows:
        cells = list(sheet.rows[row][columns.start : columns.stop])
        if delimiter and cells and re.search("[:=]", cells[0]):  # a comma in the value is no delimiter
            cells = [delimiter.join(cells).rstrip(delimiter + " ")]
        has_number = any(re.match(r"\s*[-+]?\d", str(cell)) for cell in cells)
        is_names_row = not has_number and sum(bool(_KEYS.match(cell)) for cell in cells) > 1
        for column, cell in enumerate(cells, columns.start):
            if isinstance(cell, str) and cell.strip():
                label, *rest = re.split(r"[:=]", cell, maxsplit=1)
                value = rest[0].strip(f" \t{delimiter or ''}") if rest else ""
                if not value:
                    value = sheet.at(row, column + 1)
                    if is_names_row or is_blank(value) or _KEYS.match(value):
                        value = sheet.at(row + 1, column)
                yield row, label.strip(), value


def read_header(record: Record, sheet: CellGrid, rows: range, columns: range, delimiter: str | None = None) -> None:
    """Fill `record` from the cells in these rows and columns."""
    place = record.place
    for row, label, value in _pairs(sheet, rows, columns, delimiter):
        where = f"{record.file}, row {sheet.row_number(row)}"
        match = _KEYS.match(label)
        if not match:
            near = _KEYS.misspelt(label) if label.startswith("#") else []
            if near and near[0] not in ("name", "kind") and re.fullmatch(r"[-+\d., ]+", str(value)):
                raise refusal(where, f"unknown key {shown(label.lstrip('# '))}; did you mean {near[0]}?")
        elif is_missing(value):
            continue
        elif match.key == "name":
            if not _IN_TEXT["latitude"].search(str(value)):
                record.name = one_line(str(value))[:100]
        elif match.key == "kind":
            record.is_stand_in = fold(str(value)) == "standin"
        elif match.key != "utc_offset" or ("utc_offset_seconds" not in place and _is_zone(str(value))):
            place[match.key] = _coordinate(match.key, value, where)
            record.has_own_header |= label.startswith("#") and label.lstrip("# ") == match.key
    if "utc_offset_seconds" in place:
        place["utc_offset"] = place.pop("utc_offset_seconds") / 3600
    if "standard_longitude" in place:
        place.setdefault("utc_offset", place.pop("standard_longitude") / 15)
    if "local_time_zone" in place:  # the NSRDB gives that of the rows, and that of the site
        local = place.pop("local_time_zone")
        if place.setdefault("utc_offset", local) == 0:
            record.in_utc, place["utc_offset"] = True, local
    if "irradiance_time_offset" in place:  # PVGIS counts it from the hour's start
        record.label, record.is_from_pvgis = "start", True
        place["sun_shift"] = place.pop("irradiance_time_offset") - 0.5


def _coordinate(key: str, cell: Cell, where: str) -> float:
    sign = 1
    if isinstance(cell, str):
        text = re.sub(r"^(UTC|GMT)", "", cell.strip(), flags=re.IGNORECASE).strip() or "0"
        if key == "utc_offset" and (offset := _zone_offset(text)) is not None:
            return offset
        sign = -1 if text[-1] in "SW" else 1
        cell = text.rstrip("NSEWOh° ")
    try:
        return sign * to_number(cell, limits=(-360, 360))
    except NotANumber as error:
        raise refusal(where, f"{key} {error}") from None


def _is_zone(text: str) -> bool:
    """Whether a text names a time zone.

    `local time` does not; the offset is then given by the user, or taken from the longitude with a warning.
    """
    return bool(re.search(r"\d|^\s*(UTC|GMT)", text, re.IGNORECASE)) or _zone_offset(text.strip()) is not None


def _zone_offset(text: str) -> float | None:
    """The UTC offset in hours of a text such as `+05:30`, or of a named zone in standard time."""
    if clock := re.fullmatch(r"([-+]?)(\d\d?):(\d\d)", text):
        return float(f"{clock[1]}1") * (int(clock[2]) + int(clock[3]) / 60)
    if not re.fullmatch(r"[A-Za-z]+(/[\w+-]+)*", text):
        return None
    try:
        zone = zoneinfo.ZoneInfo(text)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return None
    offsets = [zone.utcoffset(datetime.datetime(2020, month, 1)) for month in (1, 7)]
    return min(offset.total_seconds() for offset in offsets if offset is not None) / 3600


def read_place_in_text(record: Record, text: str) -> None:
    """Read coordinates from running text, such as `Location: Latitude 49.44 Longitude 32.06`."""
    found = {key: match[1] for key, pattern in _IN_TEXT.items() if (match := pattern.search(text))}
    if len(found) == 2 and not record.place.keys() & found.keys():
        record.place |= {key: _coordinate(key, value.upper(), record.file) for key, value in found.items()}


def read_place_in_columns(record: Record, table: Table) -> None:
    """Read coordinates or a time zone from columns that repeat them in every row."""
    for column in list(table.unknown):
        match = _KEYS.match(column.heading)
        if not match or match.key not in ("latitude", "longitude", "utc_offset"):
            continue
        cells = [cell for row in table.rows if not is_missing(cell := table.sheet.at(row, column.index))]
        where = f"{table.file}, column {column.heading}"
        values = {_coordinate(match.key, cell, where) for cell in set(cells)}
        if match.key != "utc_offset" and values and max(values) - min(values) > 0.01:
            raise refusal(where, f"the rows are for {len(values)} places; give the rows of one place")
        if values:
            record.place.setdefault(match.key, min(values))
            table.unknown.remove(column)


def read_meteonorm_header(record: Record, sheet: CellGrid, rows: range, delimiter: str | None) -> None:
    """Read Meteonorm's header, which has no labels: a name, and below it latitude, longitude, altitude and zone."""
    lines = [" ".join(str(cell) for cell in sheet.rows[row] if not is_blank(cell)) for row in rows]
    for index, line in enumerate(lines):
        if delimiter != "," and (match := _METEONORM_PLACE.fullmatch(line)):
            for key, text in zip(("latitude", "longitude", "utc_offset"), match.groups(), strict=True):
                record.place.setdefault(key, _coordinate(key, text, record.file))
            record.name = record.name or one_line(lines[index - 1] if index else "")[:100] or None
