"""Printing to the terminal. Users' text is never taken for markup, and is spelt so that any console can show it."""

import codecs
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from ..errors import Fault
from ..formats.display import Part
from ..formats.text import one_line
from ..notices import Notice

T = TypeVar("T")

SPELL_OUT = "yieldcalc-spell-out"
_SPELLINGS = {
    "η": "eta", "ϑ": "theta", "θ": "theta", "Δ": "d", "ε": "eps", "α": "alpha", "°": "deg", "−": "-", "–": "-",
    "±": "+/-", "×": "x", "·": "*", "≥": ">=", "≤": "<=", "…": "...", "─": "-", "━": "-", "ü": "ue",
}  # fmt: skip


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Replace characters that the console cannot show. A cp1252 console has no η, for example."""
    assert isinstance(error, UnicodeEncodeError)
    plain = (
        _SPELLINGS.get(character) or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"
        for character in error.object[error.start : error.end]
    )
    return "".join(plain), error.end


codecs.register_error(SPELL_OUT, _spell_out)


def say(text: str = "", *, bold: bool = False, error_stream: bool = False) -> None:
    stream = sys.stderr if error_stream else sys.stdout
    click.secho(one_line(text), file=stream, bold=bold or None)


def warn(warnings: Iterable[str | Notice]) -> None:
    """Print each text, and each notice that is a warning, on standard error."""
    for warning in warnings:
        if isinstance(warning, str) or warning.is_warning:
            say(f"Warning: {warning}", error_stream=True)


def tell(notices: Iterable[Notice], *, as_json: bool = False) -> None:
    """Print warnings as such, and notes as plain lines. Beside JSON, notes go to standard error."""
    for notice in notices:
        if notice.is_warning:
            warn([notice])
        else:
            say(str(notice), error_stream=as_json)


def report_faults(faults: Iterable[Fault | str]) -> None:
    for fault in faults:
        say(f"Error: {fault}", error_stream=True)


def print_json(document: object) -> None:
    """Print JSON as ASCII, which every console and pipe carries unchanged."""
    import json

    sys.stdout.write(json.dumps(document, allow_nan=False) + "\n")


@contextmanager
def json_list() -> Iterator[Callable[[object], None]]:
    """Print a JSON list item by item, so that it need not fit in memory."""
    import json

    separator = ""

    def add(item: object) -> None:
        nonlocal separator
        sys.stdout.write(separator + json.dumps(item, allow_nan=False))
        separator = ",\n"

    sys.stdout.write("[")
    yield add
    sys.stdout.write("]\n")


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> None:
    """Print a table whose first `text_columns` are aligned left.

    It is never squeezed, since a cut-off figure would be a wrong one.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(Text(heading), justify="left" if index < text_columns else "right")
    for row in rows:
        table.add_row(*(Text(one_line(cell)) for cell in row))
    if title:
        say(title, bold=True)
    Console(width=10_000, highlight=False).print(table)
    say()


def print_parts(parts: Sequence[Part]) -> None:
    for position, part in enumerate(parts):
        if isinstance(part, str):
            say(part, bold=position == 0)
            continue
        if position and isinstance(parts[position - 1], str):
            say()
        print_table(*part)


@contextmanager
def progress(items: Iterable[T], count: int, label: str) -> Iterator[Iterable[T]]:
    """A progress bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield items
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        yield bar.track(items, total=count, description=label)


def figure(value: Any, places: int = 0) -> str:
    return "" if value is None else f"{value:.{places}f}"
