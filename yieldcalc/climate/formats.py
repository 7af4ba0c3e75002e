"""Weather formats with a fixed layout: EPW, TMY3, TMY2 and PVGIS JSON."""

import io
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..errors import InputError, refusal
from ..inputs import limits
from ..inputs.documents import parse_json
from ..model.year import Floats
from .record import Record, calendar_stamps

_TMY2_HEADER = re.compile(
    r"\s*\d+\s+(.{1,26}?)\s+(?:[A-Z]{2}\s+)?(-?\d+)\s+([NS])\s*(\d+)\s+(\d+)\s+([EW])\s*(\d+)\s+(\d+)"
)
_SAME_NAMES = {key: key for key in ("temp_air", "ghi", "dni", "dhi", "wind_speed", "temp_dew")}


def read_fixed_format(text: str, file: str) -> Record | None:
    """None if the text has none of these formats."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    first, second = [*body[:20_000].split("\n", 2), ""][:2]
    reader: Callable[[str, str, int], Record]
    if re.match(r'"?LOCATION"?\s*[,;\t]', first, re.IGNORECASE) and "DATA PERIODS" in body[:20_000].upper():
        name, reader = "EPW", _epw
    elif second.lstrip('"').lower().startswith("date (mm/dd/yyyy)"):
        name, reader = "TMY3", _tmy3
    elif _TMY2_HEADER.match(first):
        name, reader = "TMY2", _tmy2
    elif first.startswith("{"):
        name, reader = "PVGIS JSON", _pvgis_json
    else:
        return None
    if len(text) > limits.JSON_WEATHER_BYTES:
        raise refusal(file, f"larger than the limit of {limits.JSON_WEATHER_BYTES // limits.MEGABYTE} MB for {name}")
    try:
        return reader(body, file, skipped)
    except InputError:
        raise
    except (ValueError, KeyError, IndexError, TypeError, AttributeError, OverflowError) as error:
        cause = str(error).split("\n")[0][:120]
        raise refusal(file, f"not a valid {name} file ({cause}); is it cut off or edited? Get it again") from error


def _with_commas(text: str) -> str:
    """Undo what a spreadsheet does to a comma-separated file: other delimiters, decimal commas, padding."""
    first = text[: text.find("\n")]
    for delimiter in ";\t":
        if first.count(delimiter) > first.count(","):
            text = text.replace(",", ".").replace(delimiter, ",")
    return re.sub(r"\n,+(?=\n|$)", "", text)


def _series(frame: Any, names: Mapping[str, str]) -> dict[str, Floats]:
    """Text in a column becomes NaN, which is later reported with its rows."""
    import pandas as pd

    return {
        key: np.array(pd.to_numeric(frame[name], errors="coerce"), dtype=np.float64)
        for key, name in names.items()
        if name in frame
    }


def _epw(text: str, file: str, skipped: int) -> Record:
    from pvlib.iotools import read_epw

    text = _with_commas(text)
    frame, meta = read_epw(io.StringIO(text))
    hours = frame["hour"].to_numpy(dtype=np.float64)
    if frame["minute"].nunique() > 2:  # several records an hour, each labelled with its last minute
        hours = hours - 1 + frame["minute"].to_numpy() / 60
    record = Record(
        file,
        _series(frame, {**_SAME_NAMES, "longwave": "ghi_infrared"}),
        calendar_stamps(frame["year"], frame["month"], frame["day"], hours),
        range(skipped + 9, skipped + 9 + len(frame)),
        label="end",
        place={"latitude": meta["latitude"], "longitude": meta["longitude"], "utc_offset": meta["TZ"]},
        name=None if meta["city"] == "unknown" else meta["city"],
    )
    if stated := re.search(r"Irradiance Time Offset \(h\):\s*(-?[\d.]+)", text[:20_000]):
        # PVGIS writes UTC rows whatever zone the header names, and counts the offset from the hour's end.
        record.in_utc = True
        record.place["sun_shift"] = float(stated[1]) + 0.5
    return record


def _tmy3(text: str, file: str, skipped: int) -> Record:
    from pvlib.iotools import read_tmy3

    frame, meta = read_tmy3(io.StringIO(_with_commas(text)), map_variables=True)
    month, day, year = np.array([date.split("/") for date in frame["Date (MM/DD/YYYY)"]], dtype=np.int64).T
    hours = np.array([int(time.split(":")[0]) for time in frame["Time (HH:MM)"]])
    return Record(
        file,
        _series(frame, _SAME_NAMES),
        calendar_stamps(year, month, day, hours),
        range(skipped + 3, skipped + 3 + len(frame)),
        label="end",
        place={"latitude": meta["latitude"], "longitude": meta["longitude"], "utc_offset": meta["TZ"]},
        name=meta["Name"].strip('"'),
    )


def _tmy2(text: str, file: str, skipped: int) -> Record:
    """pvlib's reader fails on a header with no state, as Meteonorm writes it."""
    header, *lines = text.split("\n")
    match = _TMY2_HEADER.match(header)
    assert match
    name, zone, north, lat_degrees, lat_minutes, east, lon_degrees, lon_minutes = match.groups()
    numbered = [(skipped + number, line.strip()) for number, line in enumerate(lines, 2) if line.strip()]

    def field(start: int, end: int, factor: float = 1.0) -> Floats:
        """Columns are counted from 0 at the year's first digit. A field of nines is a missing value."""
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
            "wind_speed": field(94, 97, 0.1),
        },
        calendar_stamps(2001, *calendar),
        [number for number, _ in numbered],
        label="end",
        place={
            "latitude": (int(lat_degrees) + int(lat_minutes) / 60) * (1 if north == "N" else -1),
            "longitude": (int(lon_degrees) + int(lon_minutes) / 60) * (1 if east == "E" else -1),
            "utc_offset": float(zone),
        },
        name=name,
    )


def _pvgis_json(text: str, file: str, skipped: int) -> Record:
    from pvlib.iotools import read_pvgis_tmy

    location = parse_json(text, file)["inputs"]["location"]
    frame = read_pvgis_tmy(io.StringIO(text), pvgis_format="json", map_variables=False)[0]
    names = {
        "temp_air": "T2m",
        "ghi": "G(h)",
        "dni": "Gb(n)",
        "dhi": "Gd(h)",
        "wind_speed": "WS10m",
        "longwave": "IR(h)",
    }
    return Record(
        file,
        _series(frame, names),
        calendar_stamps(frame.index.year, frame.index.month, frame.index.day, frame.index.hour),
        range(1, len(frame) + 1),
        label="start",
        in_utc=True,
        place={
            "latitude": float(location["latitude"]),
            "longitude": float(location["longitude"]),
            "sun_shift": float(location.get("irradiance_time_offset", 0.5)) - 0.5,
        },
    )
