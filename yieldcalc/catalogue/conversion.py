"""Writing cases as a case file or a table, so that the user can check and correct what was read."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..case.case import Case
from ..case.datasheet_keys import MODULE_KEYS
from ..case.document import nest, to_toml
from ..case.loaded import LoadedCase
from ..case.modules import listed_modules
from ..case.published_keys import CALCULATED_ON
from ..case.schema import FIELDS, IAM_ROWS
from ..case.table_headings import MOST_MODULES, ROW_OF_PREFIX
from ..climate.lookup import spelt_out
from ..errors import refusal
from ..formats import csv_output
from ..formats.cells import Cell

ENDINGS = (".toml", ".json", ".csv")
_ORDER = {key: position for position, key in enumerate(FIELDS)}
_PREFIX_OF_ROW = {row: prefix for prefix, row in ROW_OF_PREFIX.items()}
_HEADINGS = {"year": "weather_year", "label": "time_label", "shift": "time_shift"}
"""Longer headings for the keys that could mean something else in a table."""


def converted(sheets: Sequence[LoadedCase], output: Path, separator: str = ",") -> bytes:
    """The content of `output`, in the format that its ending names. `separator` is for a table."""
    if output.suffix.lower() == ".csv":
        rows = [_row(sheet, output, separator) for sheet in sheets]
        columns = sorted(dict.fromkeys(key for row in rows for key in row), key=lambda key: key[0])
        lines: list[list[Cell]] = [
            [heading for _, heading in columns],
            *([row.get(key) for key in columns] for row in rows),
        ]
        return csv_output.START + b"".join(csv_output.line(line, ".15g", separator) for line in lines)
    if len(sheets) > 1:
        raise refusal(output, f"a case file holds one collector, and there are {len(sheets)}; write a table (.csv)")
    given, figures = _keys(sheets[0].case), _published(sheets[0])
    if output.suffix.lower() == ".toml":
        return to_toml(given, figures).encode("utf-8")
    return (json.dumps(nest(given, figures), indent=2, ensure_ascii=False) + "\n").encode("utf-8")


def _published(sheet: LoadedCase) -> dict[str, float | str]:
    """The figures, marked as our own if they are, so that a calibration never takes them for ScenoCalc's."""
    mark = {CALCULATED_ON: sheet.calculated_on} if sheet.calculated_on and sheet.figures else {}
    return {**mark, **sheet.figures}


def _keys(case: Case) -> dict[str, Any]:
    """The case's keys in the manual's order. Files are named so that they are found from any folder."""
    given = {**case.given, "name": case.name}
    if "climates" in given:
        given["climates"] = tuple(spelt_out(name, case.folder) for name in given["climates"])
    if "logo" in given:
        given["logo"] = str(((case.folder or Path()) / given["logo"]).absolute())
    return {key: given[key] for key in sorted(given, key=_ORDER.__getitem__)}


def _row(sheet: LoadedCase, output: Path, separator: str) -> dict[tuple[tuple[float, ...], str], Cell]:
    """The cells of one row, by each column's place in the table and its heading."""
    given, where = _keys(sheet.case), f"{output}, {sheet.case.name}"
    row: dict[tuple[tuple[float, ...], str], Cell] = {}
    for key, value in given.items():
        if key in IAM_ROWS:
            for angle, modifier in zip(given["angles"], value, strict=True):
                if modifier is not None and angle % 1:
                    raise refusal(where, f"a table has no column for the angle {angle:g}°; write a case file (.toml)")
                if modifier is not None:
                    row[(_ORDER[key], angle), f"{_PREFIX_OF_ROW[key]}_{angle + 0:.0f}"] = modifier
        elif key != "angles" and key not in MODULE_KEYS.values():
            row[(_ORDER[key],), _HEADINGS.get(key, key)] = (
                _joined(value, separator) if isinstance(value, tuple) else value
            )
    modules = listed_modules(given)
    if len(modules) > MOST_MODULES:
        raise refusal(where, f"a table holds {MOST_MODULES} modules, not {len(modules)}; write a case file (.toml)")
    for number, module in enumerate(modules, 1):
        for key, value in module.items():
            row[(len(_ORDER), number, _ORDER[MODULE_KEYS[key]]), f"module_{number}_{key}"] = value
    return row | {((len(_ORDER) + 1,), key): value for key, value in _published(sheet).items()}


def _joined(items: tuple[float | str, ...], separator: str) -> str:
    return "; ".join(
        item if isinstance(item, str) else csv_output.number_text(item, ".15g", separator) for item in items
    )
