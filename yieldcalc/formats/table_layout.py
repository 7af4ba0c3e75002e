"""Where the headings, the units and the data of a table are on its sheet."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from typing import NamedTuple

from . import units
from .cells import Cell, CellGrid, is_blank, is_missing
from .columns import choices_of, count_headings, is_logger
from .delimited import HEADER_ROWS, MOST_COLUMNS
from .headings import Vocabulary
from .text import one_line

_FIGURE = re.compile(r"""["']?[-+−]?[.,]?\d[-+\d.,:/ TZeE]*""")


class TableLayout(NamedTuple):
    """Rows are given by their index on the sheet."""

    header: int | None
    """None if the table has no headings."""
    unit_row: int | None
    rows: list[int]
    """The rows of data."""
    skipped: list[int]
    """Further rows between the headings and the data, such as a second row of headings."""
    known: int
    """How many quantities the headings name."""


def texts_of(cells: Sequence[Cell]) -> list[str]:
    """A row of headings or units as texts."""
    return ["" if is_blank(cell) else one_line(f"{cell:g}" if type(cell) is float else str(cell)) for cell in cells]


def is_units_row(cells: Sequence[Cell]) -> bool:
    """Whether a row has no numbers, and most of its cells are units."""
    filled = [cell for cell in cells if not is_blank(cell)]
    texts = [cell.strip() for cell in filled if isinstance(cell, str) and not cell.strip()[0].isdigit()]
    known = [text for text in texts if text.startswith(("[", "(")) or units.is_unit(text) or units.is_signal(text)]
    return len(texts) == len(filled) and 2 * len(known) > len(filled)


def find_layout(sheet: CellGrid, vocabulary: Vocabulary) -> TableLayout | None:
    """None if the sheet has no table.

    The headings are the row that names most quantities. A table with fewer than two known headings needs
    `--columns`; its data are then found by their numbers, and its headings, if it has any, above them.
    """
    known, header = _row_with_most_headings(sheet, vocabulary)
    if known >= 2 and not _are_units_below_headings(sheet, header, vocabulary):
        return _below(sheet, header, known, vocabulary)
    first = _first_row_of_numbers(sheet, 0) if choices_of(vocabulary) else None
    if first is None:
        return None
    if _has_numbers_as_headings(sheet.rows[first], vocabulary):
        return _below(sheet, first, known, vocabulary)
    above = _full_rows_above(sheet, first)
    if known and header < first and not is_units_row(sheet.rows[header]):
        return _below(sheet, header, known, vocabulary)
    if words := [row for row in above if not is_units_row(sheet.rows[row])]:
        return _below(sheet, words[-1], known, vocabulary)
    if len(above) > 1 or (above and known and header == above[0] and not _has_long_unit(sheet.rows[header])):
        return _below(sheet, above[0], known, vocabulary)  # headings such as F, C and W only look like units
    return TableLayout(None, above[0] if above else None, list(_data_rows(sheet, first, range(first))), [], 0)


def usual_width(sheet: CellGrid, first: int) -> int:
    """The number of cells that the rows of data have, from the row `first` on."""
    common = Counter(map(len, sheet.rows[first : first + HEADER_ROWS])).most_common(1)[0][0]
    return max(common, len(sheet.rows[first]))


def _row_with_most_headings(sheet: CellGrid, vocabulary: Vocabulary) -> tuple[int, int]:
    """The largest number of quantities that one row names, and the first row with that many."""
    if is_logger(vocabulary) and (first := _first_row_of_numbers(sheet, 0)) is not None:
        # A logger writes facts such as "date, 2024-01-01, time, 10:00" at the top, and its headings near the data.
        rows = reversed(_full_rows_above(sheet, first))
        counts = {row: count_headings(texts_of(sheet.rows[row][:MOST_COLUMNS]), vocabulary)[::-1] for row in rows}
        row = max(
            counts, key=lambda row: (not _are_units_below_headings(sheet, row, vocabulary), counts[row]), default=0
        )
        if counts and any(counts[row]):
            return counts[row][1], row
        if all(choice.place or choice.is_none for choice in choices_of(vocabulary)):
            return 0, 0
    best = (0, 0)
    for index, cells in enumerate(sheet.rows[:HEADER_ROWS]):
        words = [cell.strip() for cell in cells[:MOST_COLUMNS] if isinstance(cell, str)]
        if len(words) > best[0] and (known := count_headings(words, vocabulary)[0]) > best[0]:
            best = (known, index)
    return best


def _full_rows_above(sheet: CellGrid, first: int) -> list[int]:
    """The rows above the data that fill more than half of its columns."""
    width = usual_width(sheet, first)
    return [row for row in range(first) if 2 * sum(map(bool, texts_of(sheet.rows[row]))) > width]


def _has_long_unit(cells: Sequence[Cell]) -> bool:
    """Whether a row has a unit such as `W/m²` or `°C`, which nobody would use as a heading."""
    return any(re.search(r"[/°%]", text) and units.is_unit(text) for text in texts_of(cells))


def _are_units_below_headings(sheet: CellGrid, row: int, vocabulary: Vocabulary) -> bool:
    """The units `C` and `K` must not be taken for headings where `--columns` gives the letters C and K."""
    cells = sheet.rows[row]
    return any(choice.place for choice in choices_of(vocabulary)) and is_units_row(cells) and _has_long_unit(cells)


def _has_numbers_as_headings(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Whether a row such as `Time, 101, 102, 103` is the headings, although it looks like data."""
    texts = texts_of(cells)
    if count_headings(texts, vocabulary)[0]:
        return any(choice.among(texts) for choice in choices_of(vocabulary))
    return any(
        choice.place and choice.place[0] >= len(texts) and choice.among(texts) for choice in choices_of(vocabulary)
    )


def _is_figure(cell: Cell) -> bool:
    """Whether a cell is a number, a date or a time."""
    return bool(_FIGURE.fullmatch(cell.strip())) if isinstance(cell, str) else cell is not None


def _first_row_of_numbers(sheet: CellGrid, start: int) -> int | None:
    """The first row from `start` on that has about as many numbers as most rows have."""
    rows = sheet.rows[start : start + 2 * HEADER_ROWS]
    counts = [sum(map(_is_figure, cells[:MOST_COLUMNS])) for cells in rows]
    usual = Counter(count for count in counts if count >= 3) or Counter(count for count in counts if count == 2)
    if not usual:
        return None
    candidates = [index for index, count in enumerate(counts) if 2 * count > usual.most_common(1)[0][0]]
    # A list of collectors can have more texts than numbers in every row.
    first = next((i for i in candidates if 2 * counts[i] > sum(not is_missing(c) for c in rows[i])), candidates[0])
    while first and _is_data_with_gaps(rows[first - 1], rows[first]):
        first -= 1
    return start + first


def _is_data_with_gaps(cells: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether a row has mostly numbers or nothing in the columns where the row below has numbers."""
    filled = [cell for cell, other in zip(cells, below, strict=False) if _is_figure(other) and not is_missing(cell)]
    figures = sum(map(_is_figure, filled))
    return len(cells) >= len(below) and figures > 0 and figures >= 3 * (len(filled) - figures)


def _below(sheet: CellGrid, header: int, known: int, vocabulary: Vocabulary) -> TableLayout:
    """The layout of the table that has its headings in this row."""
    rows = list(_data_rows(sheet, header + 1, [header]))
    extra = rows[:1] if rows and is_units_row(sheet.rows[rows[0]]) else []
    # In a list of collectors, a row without numbers is a collector at fault, which must get its own error.
    if not vocabulary.match("name") and rows[len(extra) :] and not _is_figure(sheet.at(rows[len(extra)], 0)):
        first = _first_row_of_numbers(sheet, header + 1) or 0
        extra = [row for row in rows[:HEADER_ROWS] if row < first] or extra
    unit_row = next((row for row in extra if is_units_row(sheet.rows[row])), None)
    if unit_row is None and choices_of(vocabulary):
        over = [row for row in _full_rows_above(sheet, header) if len(sheet.rows[row]) == len(sheet.rows[header])]
        unit_row = next((row for row in reversed(over) if is_units_row(sheet.rows[row])), None)
    if extra or choices_of(vocabulary):  # a logger writes all of its head again when it is restarted
        head = [*range(max(0, header - 10), header + 1), *extra]
        rows = list(_data_rows(sheet, (extra[-1] if extra else header) + 1, head))
    return TableLayout(header, unit_row, rows, [row for row in extra if row != unit_row], known)


def _data_rows(sheet: CellGrid, start: int, head: Sequence[int]) -> Iterator[int]:
    """The rows from `start` on, without empty rows, remarks, and copies of the rows `head`."""
    copies = [sheet.rows[row] for row in head]
    for index in range(start, len(sheet.rows)):
        cells = sheet.rows[index]
        first = next(filterfalse(is_blank, cells), None)
        if first is None or cells in copies:
            continue
        is_remark = isinstance(first, str) and first.startswith(("#", "***"))
        if not is_remark or sum(not is_blank(cell) for cell in cells) > 1:
            yield index
