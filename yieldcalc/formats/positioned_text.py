"""Text with its position on a form, and finding it by labels, lines and columns.

The text has two sources: the pages of a PDF (`pdf`) and the sheets of a workbook (`sheet_text`). Code that reads a form
works on both. Positions in a PDF are only near to each other, so they are compared with a tolerance. Cells have exact
edges, which are used where a phrase has them.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

from .cells import Area, BrokenCell
from .text import shown

CONTINUED = "↩"
"""The mark that ends a line of our own datasheets in the middle of a word."""
_MOST_RULES_SEARCHED = 500


class SheetCell(NamedTuple):
    """The cell of a workbook from which a phrase comes."""

    area: Area
    """The cell, or all the cells that are merged with it."""
    last_y: float
    """The `y` of the last row of that area."""
    lines: tuple[str, ...]
    """The lines of the text, as they were typed."""
    value: float | BrokenCell | None = None
    """The number with all its stored digits, where the cell shows a number and at most a unit. 24 % is 24."""
    unit: str = ""
    """The unit that the number format shows after the number."""


class Phrase(NamedTuple):
    """One line of one cell of a PDF, or one whole cell of a workbook.

    Positions in a PDF are in pt. `y` is the baseline, counted downwards through all pages. `size` is the font size,
    and `folded` is the text as `fold` gives it.
    """

    text: str
    left: float
    right: float
    y: float
    size: float
    page: int
    folded: str
    cell: SheetCell | None = None

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def top(self) -> float:
        """The highest baseline that still counts as the same line."""
        return self.y - 0.5 * self.size

    @property
    def bottom(self) -> float:
        """The lowest baseline that still counts as the same line."""
        return self.y + 0.5 * self.size

    @property
    def page_name(self) -> str:
        """How a message names the page or sheet."""
        return f"sheet {shown(self.cell.area.sheet)}" if self.cell else f"page {self.page}"

    @property
    def place(self) -> str:
        """How a message names the phrase's place: by its cell in a workbook, and by its page in a PDF."""
        return f"cell {self.cell.area.cell(0)}" if self.cell else self.page_name

    def overlap(self, other: "Phrase") -> float:
        """The width that both phrases cover. It is negative if they stand beside each other."""
        return min(self.right, other.right) - max(self.left, other.left)


class Rule(NamedTuple):
    """A horizontal line of a PDF. In a workbook it is the upper edge of merged cells, also of empty ones."""

    y: float
    left: float
    right: float


@dataclass(frozen=True)
class TextRegion:
    """A part of a document. Both lists are sorted from the top."""

    phrases: list[Phrase]
    rules: list[Rule]

    def between(self, top: float = -inf, bottom: float = inf) -> "TextRegion":
        first, end = (bisect_left(self.phrases, y, key=lambda phrase: phrase.y) for y in (top, bottom))
        return TextRegion(self.phrases[first:end], self.rules)

    def within(self, left: float, right: float) -> "TextRegion":
        """The phrases and rules that reach into the strip from `left` to `right`."""
        return TextRegion(
            [phrase for phrase in self.phrases if phrase.right > left and phrase.left < right],
            [rule for rule in self.rules if rule.right > left and rule.left < right],
        )

    def find_all(self, pattern: str) -> list[Phrase]:
        """The phrases whose whole folded text (see `fold`) matches the pattern."""
        matches = re.compile(pattern).fullmatch
        return [phrase for phrase in self.phrases if matches(phrase.folded)]

    def find(self, pattern: str) -> Phrase | None:
        """The first matching phrase in reading order."""
        found = self.find_all(pattern)
        return min((p for p in found if p.y < found[0].bottom), key=lambda p: p.left, default=None)

    def line(self, phrase: Phrase) -> list[Phrase]:
        """All phrases in the line of `phrase`, from the left."""
        return sorted(self.between(phrase.top, phrase.bottom).phrases, key=lambda other: other.left)

    def right_of(self, label: Phrase) -> list[Phrase]:
        return [phrase for phrase in self.line(label) if phrase.left > label.left]

    def rule_from(self, y: float, x: float, direction: int) -> float | None:
        """Where the next rule that crosses `x` is: below `y` for a direction of 1, above it for −1."""
        start = bisect_left(self.rules, (y,))
        indices = range(start, len(self.rules)) if direction > 0 else range(start - 1, -1, -1)
        rules = (self.rules[index] for index in indices[:_MOST_RULES_SEARCHED])
        return next((rule.y for rule in rules if rule.left <= x <= rule.right), None)

    def row(self, anchor: Phrase) -> "TextRegion":
        """The table row of `anchor`, which may be several lines high.

        In a PDF, that is the space between the rules above and below it, if `anchor` is alone in its cell. Otherwise
        it is the line of `anchor`.
        """
        if anchor.cell:
            return self.between(anchor.top, anchor.cell.last_y + anchor.size / 2)
        top, bottom = (self.rule_from(anchor.y - anchor.size / 3, anchor.middle, way) for way in (-1, 1))
        if top is not None and bottom is not None:
            ruled = self.between(min(top, anchor.top), max(bottom, anchor.bottom))
            others = (phrase for phrase in ruled.phrases if phrase is not anchor)
            if not any(other.page != anchor.page or other.overlap(anchor) > 0 for other in others):
                return ruled
        return self.between(anchor.top, anchor.bottom)


def joined(pages: Sequence[TextRegion]) -> TextRegion:
    """Several pages of one document, given from the top, as one long page."""
    return TextRegion([p for page in pages for p in page.phrases], [rule for page in pages for rule in page.rules])


def lines_of(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """The phrases as lines from the top, each sorted from the left."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        if not lines or phrase.y > lines[-1][0].bottom:
            lines.append([])
        lines[-1].append(phrase)
    return [sorted(line, key=lambda phrase: phrase.left) for line in lines]


def line_by_line(phrases: Iterable[Phrase]) -> Iterator[Phrase]:
    """The phrases, with each cell of several lines split into one phrase for each line, as a PDF has them."""
    for phrase in phrases:
        if phrase.cell and phrase.cell.lines[1:]:
            lines = enumerate(phrase.cell.lines)
            yield from (phrase._replace(text=line, y=phrase.y + number * phrase.size) for number, line in lines)
        else:
            yield phrase


def text_of(phrases: Iterable[Phrase]) -> str:
    """The texts in reading order, with spaces between them."""
    phrases = list(phrases)
    ordered = [phrase for line in lines_of(phrases) for phrase in line] if phrases[1:] else phrases
    return " ".join([phrase.text for phrase in ordered]).replace(f"{CONTINUED} ", "")


def left_edge(headings: Sequence[Phrase]) -> float:
    """Where the first column of a table begins. Its headings are given from the left."""
    first = headings[0]
    if first.cell:
        return first.left - first.size
    return first.middle - 0.6 * (headings[1].middle - first.middle if headings[1:] else 8 * first.size)


def in_columns(phrases: Iterable[Phrase], headings: Sequence[Phrase]) -> list[list[Phrase]]:
    """The phrases under each heading. The headings are given from the left. Text beside the table is left out."""
    if headings[0].cell:
        return _cells_in_columns(phrases, headings)
    middles = [heading.middle for heading in headings]
    inner = [(left + right) / 2 for left, right in pairwise(middles)]
    first, last = (inner[0], inner[-1]) if inner else (middles[0] + 3 * headings[0].size,) * 2
    start, end = middles[0] - 1.2 * abs(first - middles[0]), middles[-1] + 1.2 * abs(last - middles[-1])
    columns: list[list[Phrase]] = [[] for _ in headings]
    for phrase in phrases:
        if start < phrase.middle < end:
            columns[bisect_left(inner, phrase.middle)].append(phrase)
    return columns


def _cells_in_columns(phrases: Iterable[Phrase], headings: Sequence[Phrase]) -> list[list[Phrase]]:
    columns: list[list[Phrase]] = [[] for _ in headings]
    between_headings = []
    for phrase in phrases:
        overlaps = [phrase.overlap(heading) for heading in headings]
        if max(overlaps) > 0:
            columns[overlaps.index(max(overlaps))].append(phrase)
        elif headings[0].left < phrase.left < headings[-1].left:
            between_headings.append(phrase)
    # A heading may be centred across cells that are not merged, and its value may stand in any of them.
    for phrase in between_headings:
        column = columns[bisect_right(headings, phrase.left, key=lambda heading: heading.left) - 1]
        if all(other.y != phrase.y for other in column):
            column.append(phrase)
    return columns
