"""Weather as JSON, from PVGIS, Open-Meteo or NASA POWER."""

import io
from dataclasses import replace
from typing import Any

from ...errors import refusal
from ...formats.cells import Cell, CellGrid
from ...formats.documents import parse_json
from ...formats.table import table_in_sheets
from ..record import Record
from . import dataframe, tables
from .names import EXPECTED, VOCABULARY


def read(text: str, file: str, skipped: int) -> Record:
    document = parse_json(text, file)
    if "outputs" in document:
        return _pvgis(text, document, file)
    if "hourly" in document:
        return _as_table(file, *_open_meteo(document))
    if "geometry" in document:
        return _as_table(file, *_nasa_power(document))
    raise refusal(
        file, "this is not hourly weather from PVGIS, Open-Meteo or NASA POWER; for other sources, give a CSV file"
    )


def _pvgis(text: str, document: dict[str, Any], file: str) -> Record:
    from pvlib.iotools import read_pvgis_hourly, read_pvgis_tmy

    reader = read_pvgis_hourly if "hourly" in document["outputs"] else read_pvgis_tmy
    frame = reader(io.StringIO(text), pvgis_format="json", map_variables=True)[0]
    return replace(dataframe.read(frame, {"inputs": document["inputs"]}, None), file=file)


def _open_meteo(document: dict[str, Any]) -> tuple[list[list[Cell]], dict[str, list[Cell]]]:
    keys, units = ["latitude", "longitude", "utc_offset_seconds"], document["hourly_units"]
    columns = {
        name if name == "time" else f"{name} ({units[name]})": cells for name, cells in document["hourly"].items()
    }
    return [keys, [document[key] for key in keys]], columns


def _nasa_power(document: dict[str, Any]) -> tuple[list[list[Cell]], dict[str, list[Cell]]]:
    (longitude, latitude, *_), series = document["geometry"]["coordinates"], document["properties"]["parameter"]
    times, missing = list(next(iter(series.values()))), document["header"]["fill_value"]
    columns: dict[str, list[Cell]] = {"time": list(times)}
    for name, by_time in series.items():
        cells = [None if by_time[time] == missing else by_time[time] for time in times]
        columns[f"{name} ({document['parameters'][name]['units']})"] = cells
    title = f"NASA/POWER in {document['header'].get('time_standard')}"
    return [[title], ["latitude", latitude], ["longitude", longitude]], columns


def _as_table(file: str, head: list[list[Cell]], columns: dict[str, list[Cell]]) -> Record:
    """Arrange the values like the source's CSV file, and read that table. The rows are numbered from the first hour."""
    rows = [*head, list(columns), *map(list, zip(*columns.values(), strict=True))]
    sheet = CellGrid(None, rows, range(-len(head), len(rows) - len(head)))
    return tables.record_of(table_in_sheets([sheet], file, VOCABULARY, EXPECTED))
