"""NREL's typical meteorological years, second edition, also as Meteonorm writes them."""

import re

import numpy as np

from ...model.year import Floats
from ..record import Record, calendar_stamps

HEADER = re.compile(
    r"\s*\d*\s*(.{0,40}?)\s*(?:\s[A-Z]{2}\s*)?([-+]?\d+(?:\.\d+)?)\s+([NS])\s*(\d+)\s+(\d+)\s*([EW])\s*(\d+)\s+(\d+)"
)


def read(text: str, file: str, skipped: int) -> Record:
    """Read a TMY2 file.

    pvlib's reader is not used, because it fails on Meteonorm's headers, which have no state or a station number of six
    digits.
    """
    header, *lines = text.split("\n")
    match = HEADER.match(header)
    assert match
    name, zone, north, lat_degrees, lat_minutes, east, lon_degrees, lon_minutes = match.groups()
    numbered = [(skipped + number, line.strip()) for number, line in enumerate(lines, 2) if line.strip()]

    def field(start: int, end: int, factor: float = 1.0) -> Floats:
        """The numbers in these positions of each line, counted from 0 at the first digit of the year.

        A field of nines is a missing value.
        """
        cells = [line[start:end] for _, line in numbered]
        valid = re.compile(rf"(?!9{{{max(3, end - start)}}}) *-?\d+")
        return np.round([int(cell) * factor if valid.fullmatch(cell) else np.nan for cell in cells], 1)

    calendar = np.array([field(2, 4), field(4, 6), field(6, 8)])
    if np.isnan(calendar).any():
        raise ValueError(f"row {numbered[np.isnan(calendar).any(axis=0).argmax()][0]} has no date")
    return Record(
        file,
        {
            "ghi": field(16, 20),
            "dni": field(22, 26),
            "dhi": field(28, 32),
            "temp_air": field(66, 70, 0.1),
            "temp_dew": field(72, 76, 0.1),
            "relative_humidity": field(78, 81),
            "wind_speed": field(94, 97, 0.1),
        },
        calendar_stamps(None, *calendar),
        [number for number, _ in numbered],
        label="end",
        place={
            "latitude": (int(lat_degrees) + int(lat_minutes) / 60) * (1 if north == "N" else -1),
            "longitude": (int(lon_degrees) + int(lon_minutes) / 60) * (1 if east == "E" else -1),
            "utc_offset": float(zone),
        },
        name=name or None,
    )
