"""CSV that opens safely in a spreadsheet: UTF-8 with a byte-order mark, and no text that could run as a formula."""

import codecs
import re
from collections.abc import Iterable

from .cells import Cell

START = codecs.BOM_UTF8
SEPARATORS = (",", ";")
"""With semicolons, numbers get a decimal comma. That is what Excel expects in most of Europe."""

_NEEDS_QUOTES = re.compile(r'[",;\n\r\t]')


def text_cell(text: str) -> str:
    """A text that starts like a formula gets an apostrophe in front. Both separators are always put in quotes."""
    if text.startswith(("=", "+", "-", "@")):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def number_text(value: float, number_format: str, separator: str) -> str:
    """A number with the decimal mark that goes with the separator."""
    text = format(value, number_format)
    return text if separator == "," else text.replace(".", ",")


def line(cells: Iterable[Cell], number_format: str = ".10g", separator: str = ",") -> bytes:
    texts = [
        number_text(cell, number_format, separator)
        if isinstance(cell, float)
        else ""
        if cell is None
        else text_cell(str(cell))
        for cell in cells
    ]
    return (separator.join(texts) + "\r\n").encode("utf-8")
