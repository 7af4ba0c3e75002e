"""Reading the tables of the form that have one row for each module."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...formats import limits
from ...formats.positioned_text import Phrase, TextRegion, in_columns, left_edge, lines_of, text_of
from ...notices import warning
from .transcript import Row, Transcript, holds_nothing, is_numeric

MOST_COLUMNS = 40


class NamedRow(NamedTuple):
    name: list[Phrase]
    cells: list[list[Phrase]]

    @property
    def is_unused(self) -> bool:
        """Whether the row has no name and no number but zeros. Formulas leave scraps of text in such rows, too."""
        numbers = (phrase for cell in self.cells for phrase in cell if is_numeric(phrase))
        return holds_nothing([*self.name, *numbers])


def named_rows(body: TextRegion, headings: Sequence[Phrase], keyed: slice = slice(None)) -> list[NamedRow]:
    """The rows of a table. What starts to the left of its columns is a row's name.

    In a PDF, a row is known by a number in one of the `keyed` columns, since a text may run over several lines. In a
    workbook, any filled cell makes a row.
    """
    start = left_edge(headings)

    def rows() -> Iterator[NamedRow]:
        columns = in_columns((phrase for phrase in body.phrases if phrase.left >= start), headings)
        if headings[0].cell:
            anchors = [phrase for column in columns for phrase in column]
        else:
            anchors = [phrase for column in columns[keyed] for phrase in column if is_numeric(phrase)]
        for line in lines_of(anchors):
            row = body.row(line[0]).phrases
            yield NamedRow(
                [p for p in row if p.left < start], in_columns((p for p in row if p.left >= start), headings)
            )

    return list(islice(rows(), limits.LIST_ITEMS + 1))


def with_modules(rows: list[NamedRow], sheet: Transcript, table: str) -> Iterator[tuple[Row, NamedRow]]:
    """Each row of a table on page 2 with its module of page 1. They are matched by name, or else by position."""
    names = [module["name"].text if "name" in module else "" for module in sheet.modules]
    free = list(range(len(names)))
    rows = [row for row in rows if not row.is_unused]
    for position, row in enumerate(rows):
        name = "" if holds_nothing(row.name) else text_of(row.name)
        index = next((i for i in free if names[i] == name), position if len(rows) == len(names) else None)
        if index in free:
            free.remove(index)
            yield sheet.modules[index], row
        elif name:
            message = f"'{name}' is not a module of the power table, so this row was not read."
            where = f"{row.name[0].place}, {table}"
            sheet.notices.append(warning("form-row-not-read", message, "Compare the names on both pages.", where=where))
