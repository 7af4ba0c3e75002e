"""Short tables for a person, as plain text and as HTML for a notebook."""

import html
from collections.abc import Sequence
from typing import NamedTuple


class TextTable(NamedTuple):
    """A table of texts. Its first `text_columns` are aligned left, and the others right."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1


Part = str | TextTable
"""A paragraph or a table. In a list of parts, the first is the title."""


class Displayed:
    """A base class for objects that print as the paragraphs and tables that their `_parts` gives."""

    __slots__ = ()

    def _parts(self) -> list[Part]:
        raise NotImplementedError

    def __repr__(self) -> str:
        text = "\n".join(part if isinstance(part, str) else _as_text(part) for part in self._parts())
        return text.replace("\n\n\n", "\n\n").rstrip()  # one empty line between two tables is enough

    def _repr_html_(self) -> str:
        title, *parts = self._parts()
        body = (f"<p>{html.escape(part)}</p>" if isinstance(part, str) else _as_html(part) for part in parts)
        # The classes keep a notebook from taking dollar signs in a name for mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore"><b>{html.escape(str(title))}</b>{"".join(body)}</div>'


def _as_text(table: TextTable) -> str:
    rows = [table.headings, *table.rows]
    widths = [max(len(row[column]) for row in rows if column < len(row)) for column in range(max(map(len, rows)))]
    lines = [
        "  ".join(
            cell.ljust(widths[column]) if column < table.text_columns else cell.rjust(widths[column])
            for column, cell in enumerate(row)
        ).rstrip()
        for row in rows
    ]
    return "\n".join(["", *filter(None, [table.title]), *lines, ""])


def _as_html(table: TextTable) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        sides = ("left" if column < table.text_columns else "right" for column in range(len(cells)))
        items = (f'<{tag} style="text-align:{s}">{html.escape(c)}</{tag}>' for s, c in zip(sides, cells, strict=True))
        return f"<tr>{''.join(items)}</tr>"

    body = "".join(row(cells, "td") for cells in table.rows)
    return f"<table><caption>{html.escape(table.title)}</caption>{row(table.headings, 'th')}{body}</table>"
