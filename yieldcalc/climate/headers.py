"""What stands above or beside the hours of a weather table: name, place and clock."""

import math
import re
from collections.abc import Iterator

from ..errors import refusal
from ..inputs.cells import Cell, Sheet, is_blank
from ..inputs.headings import Vocabulary
from ..inputs.numbers import NotANumber, to_number
from ..inputs.text import fold, one_line, shown
from .record import Record

_KEYS = Vocabulary(
    {
        "name": ("site", "station", "location", "city"),
        "kind": (),
        "latitude": ("lat", "breite", "breitengrad", "latitud"),
        "longitude": ("lon", "long", "länge", "längengrad", "longitud"),
        "utc_offset": ("time zone", "tz", "zeitzone"),
        "standard_longitude": ("std longitude", "standard meridian"),
        "scenocalc_utc_offset": (),
        "sun_shift": (),
        "irradiance_time_offset": (),
    }
)
_METEONORM_PLACE = re.compile(r"\s*(-?\d+[.,]\d+)\s+(-?\d+[.,]\d+)\s+-?[\d.,]+\s+(-?[\d.,]+)\s*")


def _pairs(sheet: Sheet, rows: range, columns: range, delimiter: str | None) -> Iterator[tuple[int, str, Cell]]:
    """Each label with its value: after a colon, in the next cell, or in the cell below."""
    for row in rows:
        cells = list(sheet.rows[row][columns.start : columns.stop])
        if delimiter and cells and re.search("[:=]", cells[0]):  # a comma in the value is no delimiter
            cells = [delimiter.join(cells).rstrip(delimiter + " ")]
        for column, cell in enumerate(cells, columns.start):
            if isinstance(cell, str) and cell.strip():
                label, *rest = re.split(r"[:=]", cell, maxsplit=1)
                value = rest[0].strip(f" {delimiter or ''}") if rest else ""
                if not value:
                    value = sheet.at(row, column + 1)
                    if is_blank(value) or _KEYS.match(value):
                        value = sheet.at(row + 1, column)
                yield row, label.strip(), value


def read_header(record: Record, sheet: Sheet, rows: range, columns: range, delimiter: str | None = None) -> None:
    """Fill `record` from the cells in these rows and columns."""
    for row, label, value in _pairs(sheet, rows, columns, delimiter):
        where = f"{record.file}, row {sheet.row_number(row)}"
        match = _KEYS.match(label)
        if not match:
            if label.startswith("#") and len(label) > 8 and (near := _KEYS.nearest(label, cutoff=0.85)):
                raise refusal(where, f"unknown key {shown(label.lstrip('# '))}; did you mean {near}?")
        elif match.key == "name":
            record.name = None if is_blank(value) else one_line(str(value))[:100]
        elif match.key == "kind":
            record.is_stand_in = fold(str(value)) == "standin"
        elif not is_blank(value):
            record.place[match.key] = _coordinate(match.key, value, where)
            record.has_own_header |= label.startswith("#")
    if "standard_longitude" in record.place:
        record.place.setdefault("utc_offset", record.place.pop("standard_longitude") / 15)
    if "irradiance_time_offset" in record.place:  # PVGIS counts it from the hour's start
        record.label = "start"
        record.place["sun_shift"] = record.place.pop("irradiance_time_offset") - 0.5


def _coordinate(key: str, cell: Cell, where: str) -> float:
    sign = 1
    if isinstance(cell, str):
        text = re.sub(r"^(UTC|GMT)", "", cell.strip(), flags=re.IGNORECASE) or "0"
        sign = -1 if text[-1] in "SW" else 1
        cell = text.rstrip("NSEWOh° ")
    try:
        return sign * to_number(cell, limits=(-360, 360))
    except NotANumber as error:
        raise refusal(where, f"{key} {error}") from None


def read_meteonorm_header(record: Record, sheet: Sheet, rows: range, delimiter: str | None) -> None:
    """A name, and below it latitude, longitude, altitude and time zone, with no labels."""
    lines = [" ".join(str(cell) for cell in sheet.rows[row] if not is_blank(cell)) for row in rows]
    for index, line in enumerate(lines):
        if delimiter != "," and (match := _METEONORM_PLACE.fullmatch(line)):
            for key, text in zip(("latitude", "longitude", "utc_offset"), match.groups(), strict=True):
                record.place.setdefault(key, _coordinate(key, text, record.file))
            record.name = record.name or one_line(lines[index - 1] if index else "")[:100] or None


def dwd_place(header: str) -> dict[str, float]:
    """The place of a DWD test reference year, whose clock is CET."""
    place = {"utc_offset": 1.0}
    if grid := re.search(r"Rechtswert\s*:\s*(\d{7}).*?Hochwert\s*:\s*(\d{7})", header, re.DOTALL):
        place["latitude"], place["longitude"] = from_lambert(float(grid[1]), float(grid[2]))
    elif angles := re.search(r"Lage:\s*(\d+)\D+(\d+)'N\D+(\d+)\D+(\d+)'O", header):  # the edition of 2010
        north, north_minutes, east, east_minutes = map(int, angles.groups())
        place["latitude"], place["longitude"] = north + north_minutes / 60, east + east_minutes / 60
    return place


def from_lambert(easting: float, northing: float) -> tuple[float, float]:
    """Latitude and longitude in degrees of a point of ETRS89-LCC (EPSG:3034), the grid of the DWD.

    The inverse conformal conic projection on GRS 80: parallels 35° and 65°, origin 52° N 10° E.
    """
    radius, eccentricity = 6378137.0, 0.0818191910428158

    def flattening(phi: float) -> float:
        return math.exp(-eccentricity * math.atanh(eccentricity * math.sin(phi)))

    def t(phi: float) -> float:
        return math.tan(math.pi / 4 - phi / 2) / flattening(phi)

    def m(phi: float) -> float:
        return math.cos(phi) / math.sqrt(1 - (eccentricity * math.sin(phi)) ** 2)

    south, north, origin = map(math.radians, (35, 65, 52))
    cone = math.log(m(south) / m(north)) / math.log(t(south) / t(north))
    scale = radius * m(south) / (cone * t(south) ** cone)
    x, y = easting - 4_000_000, scale * t(origin) ** cone - (northing - 2_800_000)
    target, phi = (math.hypot(x, y) / scale) ** (1 / cone), origin
    for _ in range(8):
        phi = math.pi / 2 - 2 * math.atan(target * flattening(phi))
    return round(math.degrees(phi), 4), round(10 + math.degrees(math.atan2(x, y)) / cone, 4)
