"""Weather in a DataFrame with a time index, as pvlib's readers return it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...errors import refusal
from ...formats.text import shown
from ..record import Record
from .frames import SAME_NAMES, series_of
from .sources import FLAT_FROM_PVGIS, FLAT_NAMES

WHERE = "DataFrame"
_NAMES = (
    {"ghi": "GHI", "dni": "DNI", "dhi": "DHI", "longwave": "IR(h)", "bhi": "bhi"},
    {"relative_humidity": "RHum"},
    {"relative_humidity": "RH", "temp_dew": "dew_point"},
    {"relative_humidity": "rh"},
    {"longwave": "ghi_infrared"},
    {"longwave": "longwave_down"},
    {**SAME_NAMES, "longwave": "longwave"},
)
"""Our keys and the frame's names for them. If a frame has several names for one key, the later one is used."""
_TMY2_TENTHS = {"temp_air": "DryBulb", "temp_dew": "DewPoint", "wind_speed": "Wspd"}
"""Columns in tenths of their unit. pvlib's `read_tmy2` leaves the names and units as the file has them."""


def read(frame: Any, meta: Mapping[str, Any], utc_offset: float | None) -> Record:
    """Read a frame. `meta` is the second value that a pvlib reader returns, and may be empty."""
    if frame.index.hasnans:
        raise refusal(WHERE, "the index has a missing time (NaT); drop that row or give its time")
    if frame.columns.has_duplicates:
        raise refusal(WHERE, f"the column {frame.columns[frame.columns.duplicated()][0]} is there twice; keep one")
    series = {key: values / 10 for key, values in series_of(frame, _TMY2_TENTHS).items() if "GHISource" in frame}
    for names in _NAMES:
        series |= series_of(frame, names)
    inputs = meta.get("inputs", {})
    facts = {**meta, **inputs, **inputs.get("location", {})}
    slope = inputs.get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value", facts.get("Slope"))
    if str(slope).split()[:1] in (["0"], ["0.0"]):
        flat = frame.rename(columns={"poa_sky_diffuse": "poa_diffuse"})
        series = series_of(flat, {ours: theirs for theirs, ours in FLAT_NAMES.items()}) | series
    record = Record(WHERE, series, _seconds(frame.index.tz_localize(None)), range(1, len(frame) + 1))
    if frame.index.tz is not None and len(frame):
        _to_standard_time(record, _seconds(frame.index.tz_convert(None)), utc_offset)
    record.tilted = next((str(name) for name in frame.columns if str(name).startswith("poa_")), None)
    record.unread = [shown(name) for name in frame.columns if name not in series]
    if "mounting_system" in inputs or "radiation_database" in inputs:  # a series of PVGIS
        record.label, record.how_to_get_it_flat = "middle", FLAT_FROM_PVGIS
    record.place |= {key: float(facts[key]) for key in ("latitude", "longitude") if key in facts}
    if offsets := [facts[key] for key in ("irradiance_time_offset", "irradiance time offset") if key in facts]:
        record.label, record.place["sun_shift"] = "start", float(offsets[0]) - 0.5  # PVGIS counts from the hour's start
    record.is_from_pvgis = bool(
        offsets or record.how_to_get_it_flat or "months_selected" in meta or "meteo_data" in inputs
    )
    record.name = next((str(facts[key]).strip('" ') for key in ("city", "City", "Name") if key in facts), None)
    return record


def _seconds(index: Any) -> Any:
    return index.to_numpy().astype("datetime64[s]").astype(np.float64)


def _to_standard_time(record: Record, utc: Any, utc_offset: float | None) -> None:
    offsets = (record.stamps - utc) / 3600
    standard = float(offsets.min())  # daylight saving adds to the offset
    record.stamps, record.in_utc = utc + 3600 * standard, not offsets.any()
    if record.in_utc:
        return
    if utc_offset not in (None, standard):
        raise refusal(
            WHERE,
            f"the index is in UTC{standard:+g}, but utc_offset is {utc_offset:g}; leave utc_offset out, "
            "or if the index is wrong, take its zone off with tz_localize(None)",
        )
    record.place["utc_offset"] = standard
