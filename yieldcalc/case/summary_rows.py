"""Totals, means and extremes in a list of collectors, and a second table below them.

A name such as `Total` or `MAX` only raises the question, because a collector can have that name too. The row is a
summary if its numbers are the sum, mean or extreme of other rows, or if it has none of a collector's parameters.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

import numpy as np

from ..formats.cells import Cell, is_blank, is_missing
from ..formats.numbers import NotANumber, Style, to_number
from ..formats.table import Table
from ..formats.text import shown
from ..model.year import Floats
from ..notices import note, warning
from .schema import FIELDS
from .table_headings import ON_AN_AREA

_NAMES = {
    "sum": "(?:grand |sub-?)?totals?|totale|totaal|sum|summe|zwischensumme|summa|suma|somme|gesamt|gesamtsumme|σ|∑",
    "mean": "mean|average|avg|median|mittel|mittelwert|durchschnitt|moyenne|media|promedio|ø|⌀",
    "minimum": "min|minimum",
    "maximum": "max|maximum",
}
_SUMMARY_NAME = re.compile(
    rf"\W*(?:{'|'.join(f'(?P<{kind}>{names})' for kind, names in _NAMES.items())})(?:\s*\(.*\))?[\s:.]*", re.IGNORECASE
)
_STATISTICS: dict[str, tuple[Callable[..., Floats], ...]] = {
    "sum": (np.nansum, np.nanmean),  # a row of totals often adds up the areas and averages the efficiencies
    "mean": (np.nanmean, np.nanmedian, np.nansum),
    "minimum": (np.nanmin,),
    "maximum": (np.nanmax,),
}
_NEAR_THE_MEAN = 0.15
"""In standard deviations. A collector is rarely this near to the mean in most of its numbers."""
_MOST_OVERALL = 20
"""So many rows at each end are compared with the whole table. The others can only be subtotals, which saves time."""


def leave_out_summaries(table: Table) -> None:
    """Take out the rows that sum up others, and a second table that starts below one with a title of its own."""
    names = table.cells("name") if "name" in table.columns else [table.sheet.at(row, 0) for row in table.rows]
    kinds = {
        position: str(match.lastgroup)
        for position, name in enumerate(names)
        if type(name) is str and (match := _SUMMARY_NAME.fullmatch(name))
    }
    if not kinds or len(kinds) == len(names):
        return
    numbers, summaries, end = _numbers(table), set[int](), len(names)
    for position, kind in kinds.items():
        row = f"Row {table.row_numbers([position])[0]} ({shown(names[position])})"
        groups = _groups(table, position, list(kinds), summaries)
        if any(_sums_up(numbers[position], numbers[group], kind) for group in groups if len(group)):
            reason = f"is a {kind} of other rows"
        elif not _has_parameters(table, position):
            reason = f"is a {kind} by its name and has no parameters of a collector"
        else:
            message = f"{row} is read as a collector, because its numbers are not the {kind} of other rows."
            table.notices.append(note("summary-name-kept", message))
            continue
        summaries.add(position)
        hint = "If it is a collector, give it another name."
        table.notices.append(warning("summary-row-skipped", f"{row} {reason}, so it is left out.", hint))
        if position + 1 < end and _is_title(table, position + 1):
            end = position + 1
            message = f"From row {table.row_numbers([end])[0]} on there is another table, which is left out."
            table.notices.append(warning("second-table-skipped", message, "To use it, save it as a file of its own."))
            break
    table.rows = [row for position, row in enumerate(table.rows[:end]) if position not in summaries]


def _numbers(table: Table) -> Floats:
    """The numbers of the table as they are written, one row for each of its rows, with NaN for anything else."""
    style = table.style if table.style is not Style.UNKNOWN else Style.POINT

    def number(cell: Cell) -> float:
        with suppress(NotANumber):
            return to_number(cell, style)
        return np.nan

    columns = []
    for cells in (table.cells(key) for key in table.columns if key not in table.text_keys):
        values = {cell: number(cell) for cell in set(cells)}
        columns.append([values[cell] for cell in cells])
    return np.array(columns, dtype=np.float64).reshape(len(columns), len(table.rows)).T


def _groups(table: Table, position: int, named: list[int], summaries: set[int]) -> Iterator[Sequence[int]]:
    """The sets of rows that the row at this position may sum up. `named` are all rows with a summary's name."""
    place = named.index(position)
    start = named[place - 1] + 1 if place else 0
    yield range(start, position)
    if _MOST_OVERALL <= place < len(named) - _MOST_OVERALL:
        return
    above = [other for other in range(position) if other not in summaries]
    yield above
    last_summary = max((other for other in summaries if above and other < above[-1]), default=-1)
    yield [other for other in above if other > last_summary]  # a group that has several summaries, such as Min and Max
    below = sorted(set(range(position + 1, len(table.rows))) - set(named))
    yield above + below


def _sums_up(row: Floats, others: Floats, kind: str) -> bool:
    """Whether the numbers of a row are that statistic of the other rows, to the digits that it has."""
    is_compared = ~np.isnan(row) & ~np.isnan(others).all(axis=0)
    row, others = row[is_compared], others[:, is_compared]
    if not len(row) or (others == row).all(axis=1).any():
        return False  # a row that only repeats another one proves nothing
    rounding = np.array(list(map(_rounding, row.tolist())))
    if kind == "mean" and len(others) >= 5:  # in a list that has grown, the formula often misses the newest rows
        rounding = np.maximum(rounding, _NEAR_THE_MEAN * np.nanstd(others, axis=0))
    agrees = np.any([np.abs(statistic(others, axis=0) - row) <= rounding for statistic in _STATISTICS[kind]], 0)
    # A number that all rows share, such as one Kd for a whole family of collectors, is no evidence.
    is_telling = ~(np.isnan(others) | (others == row)).all(axis=0)
    if kind in ("minimum", "maximum"):
        return bool(len(others) > 1 and agrees.all())
    return bool(agrees[is_telling].sum() > is_telling.sum() / 2)


def _rounding(value: float) -> float:
    """How far rounding may have moved a number: half of its last digit, but at most 5 % of the number."""
    last_digit = 10.0 ** int(Decimal(f"{value:.10g}").as_tuple().exponent)
    return min(0.51 * last_digit, 0.05 * abs(value))


def _has_parameters(table: Table, position: int) -> bool:
    """Whether a row has an efficiency or a heat loss, right or wrong."""
    row = table.rows[position]
    return any(not is_missing(table.sheet.at(row, c.index)) for key, c in table.columns.items() if key in ON_AN_AREA)


def _is_title(table: Table, position: int) -> bool:
    """Whether a row has only words, and some of them stand where the collectors have numbers."""
    row = table.rows[position]

    def is_words(cell: Cell) -> bool:
        return isinstance(cell, str) and cell.strip()[:1].isalpha()

    numeric = [column.index for key, column in table.columns.items() if key in FIELDS and FIELDS[key].unit]
    is_all_words = all(is_blank(cell) or is_words(cell) for cell in table.sheet.rows[row])
    return is_all_words and any(is_words(table.sheet.at(row, index)) for index in numeric)
