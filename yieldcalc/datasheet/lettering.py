"""Choosing the font size and the line breaks with which a text fits its cell in the PDF's font."""

from functools import cache, lru_cache
from itertools import count
from typing import NamedTuple

from PIL import ImageFont

from ..formats.positioned_text import CONTINUED
from ..formats.typesetting import FONT_FILES
from .form import Cell, Figure, Label, runs_of

PADDING, INDENT = 1.8, 6.0
"""In pt: the room between a text and its cell's edge, and the indent of a wrapped line."""
LEADING, SUBSCRIPT = 1.2, 0.72
"""The distance between lines and the size of a subscript, as multiples of the font size."""
_STEP, _STEPS = 0.935, 4
"""A text is made smaller by this factor up to this many times. After that its row grows."""
_TALLEST_ROW = 400.0
"""In pt. A spreadsheet allows no taller row, so a text that would need one is made even smaller."""


class Line(NamedTuple):
    runs: list[str]
    indent: float = 0.0


class Lettering(NamedTuple):
    size: float
    lines: list[Line]

    @property
    def height(self) -> float:
        return (len(self.lines) - 1) * LEADING * self.size + self.size + 1.5


@cache
def _font(is_bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONT_FILES[is_bold], 1000, layout_engine=ImageFont.Layout.BASIC)


@cache
def _advance(character: str, is_bold: bool) -> float:
    """The width of a character in font sizes. One that the font lacks comes from another font, and counts as 1."""
    width, lacking = (_font(is_bold).getlength(text) for text in (character, "\uffff"))
    return 1.0 if width == lacking else width / 1000


def _width(text: str, is_bold: bool) -> float:
    return sum(_advance(character, is_bold) for character in text)


def _wrapped(text: str, room: float, indent: float, is_bold: bool) -> list[str]:
    """`room` and `indent` are in font sizes. A word is broken only if it is longer than a line, and then marked."""
    lines, used, space = [""], 0.0, _advance(" ", is_bold)
    for word in text.split():
        width = _width(word, is_bold)
        if lines[-1] and used + space + width > room:
            lines.append("")
            used = indent
        if lines[-1]:
            lines[-1], used = f"{lines[-1]} ", used + space
        is_broken = used + width > room
        for character in word:
            if is_broken and lines[-1] and used + _advance(character, is_bold) > room - _advance(CONTINUED, is_bold):
                lines[-1:], used = [lines[-1] + CONTINUED, ""], indent
            lines[-1], used = lines[-1] + character, used + _advance(character, is_bold)
    return lines


def wrapped_lines(cell: Cell, size: float) -> list[Line]:
    """The lines of a cell's text at a font size in pt."""
    room, indent = cell.right - cell.left - 2 * PADDING, INDENT * cell.hangs
    return [
        Line([line], indent if number else 0)
        for part in str(cell.content or "").split("\n")
        for number, line in enumerate(_wrapped(part, room / size, indent / size, cell.is_bold))
    ]


def lettering(cell: Cell, size: float, height: float) -> Lettering:
    """The largest lettering that fits a cell of this height. If none fits, the row must grow for the smallest."""
    room = (height if cell.is_turned else cell.right - cell.left) - 2 * PADDING
    if isinstance(cell.content, Label | Figure):
        parts = cell.content.split("\n") if isinstance(cell.content, Label) else [str(cell.content)]
        return _shrunk(tuple(tuple(runs_of(Label(part))) for part in parts), size, room, cell.is_bold)
    for step in count():
        small = size * _STEP**step
        fitted = Lettering(small, wrapped_lines(cell, small))
        is_fitting = len(fitted.lines) == 1 or (cell.is_paragraph and fitted.height <= height)
        if is_fitting or (step >= _STEPS and fitted.height <= _TALLEST_ROW):
            break
    return fitted


@lru_cache(maxsize=2000)
def _shrunk(lines: tuple[tuple[str, ...], ...], size: float, room: float, is_bold: bool) -> Lettering:
    """The lettering of a label or a figure. These are never wrapped, but only made smaller."""
    widths = [sum(_width(run, is_bold) * (SUBSCRIPT if n % 2 else 1) for n, run in enumerate(line)) for line in lines]
    return Lettering(min(size, room / (max(widths) or 1)), [Line(list(line)) for line in lines])
