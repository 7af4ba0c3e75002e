"""A logger's file as a table: by our headings, or by the columns that the user names, with or without headings."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError, listed, refusal
from ...formats import delimited, limits
from ...formats.cells import Cell, CellGrid, is_blank
from ...formats.spreadsheet import Spreadsheet, is_spreadsheet
from ...formats.table import Table, is_missing, is_units_row, other_sheets_warning, table_in_sheets
from ...formats.text import decode, fold, one_line, shown
from ...notices import Notice
from .measurements import QUANTITIES, VOCABULARY, read_measurements

_EXPECTED = "time, global, diffuse, temp_in, temp_out, temp_air, mass_flow and theta, or name yours with --columns"
_NAMES = ("time", "date", *QUANTITIES, "valid")
# A column like `global_h` or `theta_z` is commonplace beside the ones that we read, and no misspelling.
_MISSPELT = QUANTITIES.keys() - {"global", "volume_flow", "density", "theta_t", "theta_l", "humidity"}
_WITH_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))?", re.DOTALL)
_FIGURE = re.compile(r"""["']?[-+−]?[.,]?\d[-+\d.,:/ TZeE]*""")


class _Wanted(NamedTuple):
    key: str
    column: str
    """A heading or a position from 1; empty for a column that is not to be read."""
    unit: str


def read_logger(path: Path, columns: Mapping[str, Any]) -> Table:
    """`columns` gives each of our names a heading or a position; either side may end in a unit, as `power [W]`."""
    if not columns:
        return read_measurements(path, VOCABULARY, _EXPECTED, _MISSPELT)
    wanted = [_wanted(name, column) for name, column in columns.items()]
    content, delimiter, notes = limits.read_bytes(path), None, list[Notice]()
    if is_spreadsheet(content):
        book = Spreadsheet(content, path)
        sheets = [book.sheet(name) for name in book.sheet_names]
    else:
        text, notes = decode(content, path)
        delimiter = _delimiter(text)
        sheets = [delimited.split(text, delimiter, path)]
    tables, errors = [], []
    for sheet in sorted(sheets, key=lambda sheet: -len(sheet.rows)):
        try:
            tables.append(_table(sheet, wanted, str(path)))
        except InputError as error:
            errors.append(error)
    if not tables:
        raise errors[0]
    table, *others = tables
    table.delimiter = delimiter
    table.notices += notes
    if others:
        table.notices.append(other_sheets_warning(table.sheet.name, (shown(other.sheet.name) for other in others)))
    table.check_row_lengths()
    return table


def _split_unit(text: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text.strip())
    assert match
    return match[1], match[2] or match[3] or ""


def _wanted(name: str, column: Any) -> _Wanted:
    match = VOCABULARY.match(name)
    if not match:
        near = VOCABULARY.nearest(name, cutoff=0.6)
        advice = f"did you mean {near}?" if near else f"expected {listed(_NAMES, 'or')}"
        raise refusal("columns", f"{shown(name)} is not a quantity that is read; {advice}")
    text = f"{column:g}" if isinstance(column, float) else str(column).strip()
    return _Wanted(match.key, "" if text.lower() in ("none", "-") else text, match.unit)


def _delimiter(text: str) -> str:
    """That which parts the last lines into three cells or more. A file may have no words to tell it by."""
    lines = [line.strip(" \r") for line in text[-200_000:].split("\n") if line.strip()][-21:]
    for delimiter in ("\t", ";", "|", ","):
        if 2 * sum(line.count(delimiter) >= 2 for line in lines) > len(lines):
            # Between decimal commas that spaces part, there are stretches like `5 12`.
            has_decimal_commas = delimiter == "," and all(re.search(r",\d+ +-?\d+(,| |$)", line) for line in lines[-3:])
            return delimited.SPACES if has_decimal_commas else delimiter
    return delimited.SPACES


def _first_data_row(sheet: CellGrid) -> int | None:
    def figures(cells: Sequence[Cell]) -> int:
        return sum(
            bool(_FIGURE.fullmatch(cell.strip())) if isinstance(cell, str) else cell is not None for cell in cells
        )

    counts = [figures(cells) for cells in sheet.rows[: 2 * delimited.HEADER_ROWS]]
    usual = Counter(count for count in counts if count >= 3).most_common(1)
    for index, count in enumerate(counts):
        filled = sum(not is_missing(cell) for cell in sheet.rows[index])
        if usual and 2 * count > filled and 2 * count > usual[0][0]:
            return index
    return None


def _position(column: str, headings: Sequence[str]) -> list[int]:
    """Of the columns that a text names: the whole heading, or the heading without its unit."""
    name = _split_unit(column)[0]
    if name.isdecimal():
        return [int(name) - 1]
    for simplified in (str.strip, fold, lambda text: fold(_split_unit(text)[0])):
        if found := [index for index, text in enumerate(headings) if text and simplified(text) == simplified(column)]:
            return found
    return []


def _headings(above: Sequence[Sequence[Cell]], wanted: list[_Wanted], width: int) -> tuple[list[str], list[str]]:
    """The heading and the unit of each column, from the rows above the data; empty where there is none."""
    rows = [["" if is_blank(cell) else one_line(str(cell)) for cell in cells] for cells in above]
    rows = [[*texts, *[""] * width][:width] for texts in rows if 2 * sum(map(bool, texts)) > width]
    named = [one.column for one in wanted if one.column and not _split_unit(one.column)[0].isdecimal()]

    def known(texts: list[str]) -> tuple[int, int, bool]:
        found = sum(bool(_position(column, texts)) for column in named)
        return found, sum(bool(VOCABULARY.match(text)) for text in texts), not is_units_row(texts)

    headings = max(reversed(rows), key=known, default=[""] * width)
    units = next((texts for texts in rows if texts is not headings and is_units_row(texts)), [""] * width)
    return headings, units


def _table(sheet: CellGrid, wanted: list[_Wanted], file: str) -> Table:
    first = _first_data_row(sheet)
    if first is None:
        raise refusal(file, "no rows of numbers found; expected one row for each time step, with three columns or more")
    width = Counter(map(len, sheet.rows[first : first + 200])).most_common(1)[0][0]
    width = max(width, len(sheet.rows[first]))
    headings, units = _headings(sheet.rows[:first], wanted, width)
    # The sheet gets one row of our own headings, and is then read as any other table.
    ours, keys = [""] * width, {one.key for one in wanted}
    for index, heading in enumerate(headings):
        if (match := VOCABULARY.match(heading)) and match.key not in keys:
            ours[index] = f"{heading} [{units[index]}]" if units[index] and not match.unit else heading
    taken: dict[int, str] = {}
    for key, column, unit in (one for one in wanted if one.column):
        index = _only_position(key, column, headings, file)
        if taken.setdefault(index, key) != key:
            raise refusal(file, f"column {index + 1} is named as both {taken[index]} and {key}; correct --columns")
        unit = unit or _split_unit(column)[1] or _split_unit(headings[index])[1] or units[index].strip("[]")
        is_of_time = key in ("time", "date") and unit.lower() not in ("s", "sec", "min", "h", "utc")
        ours[index] = f"{key} [{unit}]" if unit and not is_of_time else key
    above = sheet.rows[:first]
    body = [() if cells in above else cells for cells in sheet.rows[first:]]
    if first:
        renamed = CellGrid(sheet.name, [*[()] * (first - 1), ours, *body], sheet.lines)
    else:  # with a row more, a sheet's addresses would be wrong, so its cells are named by row and column
        renamed = CellGrid(None, [ours, *body], [1, *map(sheet.row_number, range(len(body)))])
    table = table_in_sheets([renamed], file, VOCABULARY, _EXPECTED)
    for key, found in table.columns.items():
        table.columns[key] = replace(found, heading=headings[found.index] or f"{found.index + 1} ({key})")
    table.unknown = [replace(other, heading=headings[other.index] or str(other.index + 1)) for other in table.unknown]
    return table


def _only_position(key: str, column: str, headings: Sequence[str], file: str) -> int:
    found = _position(column, headings)
    if len(found) == 1 and 0 <= found[0] < len(headings):
        return found[0]
    if len(found) > 1:
        raise refusal(file, f"{len(found)} columns are headed {shown(column)}; give the position of {key}, from 1")
    has = f"the headings {listed([shown(text) for text in headings if text][:30])}" if any(headings) else "no headings"
    raise refusal(file, f"no column {shown(column)} for {key}; the file has {len(headings)} columns from 1, and {has}")
