"""The tables that have a row for each module."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...formats import limits
from ...formats.pdf import Phrase, TextRegion, in_columns, lines_of, text_of
from ...notices import warning
from .transcript import Row, Transcript, is_numeric

MOST_COLUMNS = 40


class NamedRow(NamedTuple):
    name: list[Phrase]
    cells: list[list[Phrase]]


def named_rows(body: TextRegion, headings: Sequence[Phrase], keyed: slice = slice(None)) -> list[NamedRow]:
    """The rows that have a number in one of the `keyed` columns. What starts left of the columns is the name."""
    pitch = headings[1].middle - headings[0].middle if headings[1:] else 8 * headings[0].size
    start = headings[0].middle - 0.6 * pitch

    def rows() -> Iterator[NamedRow]:
        columns = in_columns((phrase for phrase in body.phrases if phrase.left >= start), headings)[keyed]
        for line in lines_of(phrase for column in columns for phrase in column if is_numeric(phrase)):
            row = body.row(line[0]).phrases
            yield NamedRow(
                [p for p in row if p.left < start], in_columns((p for p in row if p.left >= start), headings)
            )

    return list(islice(rows(), limits.LIST_ITEMS + 1))


def with_modules(rows: list[NamedRow], sheet: Transcript, table: str) -> Iterator[tuple[Row, NamedRow]]:
    """Each row of a table on page 2 with its module of page 1: by name, or else by position."""
    names = [module["name"].text if "name" in module else "" for module in sheet.modules]
    free = list(range(len(names)))
    for position, row in enumerate(rows):
        name = text_of(row.name)
        index = next((i for i in free if names[i] == name), position if len(rows) == len(names) else None)
        if index in free:
            free.remove(index)
            yield sheet.modules[index], row
        elif name:
            message = f"'{name}' is not a module of the power table, so this row was not read."
            sheet.notices.append(warning("form-row-not-read", message, "Compare the names on both pages.", where=table))
