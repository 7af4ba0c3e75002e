"""A printed form: the phrases of a PDF, and finding them by their labels and positions."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

from ..errors import refusal
from .text import fold, one_line

CONTINUED = "↩"
"""Ends a line of our own PDFs in the middle of a word."""
_NEAR_RULES = 500


class Phrase(NamedTuple):
    """One line of one cell. In pt; `y` is the baseline, counted downwards through all pages."""

    text: str
    left: float
    right: float
    y: float
    size: float
    page: int
    folded: str

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def top(self) -> float:
        """Of the baselines that count as this line."""
        return self.y - 0.5 * self.size

    @property
    def bottom(self) -> float:
        return self.y + 0.5 * self.size


class Rule(NamedTuple):
    """A horizontal line."""

    y: float
    left: float
    right: float


@dataclass(frozen=True)
class TextRegion:
    """A strip of a document. Both lists are sorted from the top."""

    phrases: list[Phrase]
    rules: list[Rule]

    def between(self, top: float = -inf, bottom: float = inf) -> "TextRegion":
        first, end = (bisect_left(self.phrases, y, key=lambda phrase: phrase.y) for y in (top, bottom))
        return TextRegion(self.phrases[first:end], self.rules)

    def find_all(self, pattern: str) -> list[Phrase]:
        """The phrases whose folded text (see `fold`) is matched as a whole."""
        matches = re.compile(pattern).fullmatch
        return [phrase for phrase in self.phrases if matches(phrase.folded)]

    def find(self, pattern: str) -> Phrase | None:
        """The first in reading order."""
        found = self.find_all(pattern)
        return min((p for p in found if p.y < found[0].bottom), key=lambda p: p.left, default=None)

    def line(self, phrase: Phrase) -> list[Phrase]:
        return sorted(self.between(phrase.top, phrase.bottom).phrases, key=lambda other: other.left)

    def right_of(self, label: Phrase) -> list[Phrase]:
        return [phrase for phrase in self.line(label) if phrase.left > label.left]

    def rule_from(self, y: float, x: float, direction: int) -> float | None:
        """Where the next rule that crosses `x` is: below `y` for a direction of 1, above it for −1."""
        start = bisect_left(self.rules, (y,))
        indices = range(start, len(self.rules)) if direction > 0 else range(start - 1, -1, -1)
        return next(
            (self.rules[i].y for i in indices[:_NEAR_RULES] if self.rules[i].left <= x <= self.rules[i].right), None
        )

    def row(self, anchor: Phrase) -> "TextRegion":
        """All of the ruled row that has `anchor` alone in its cell; where there is no such row, its line."""
        top, bottom = (self.rule_from(anchor.y - anchor.size / 3, anchor.middle, way) for way in (-1, 1))
        if top is not None and bottom is not None:
            ruled = self.between(min(top, anchor.top), max(bottom, anchor.bottom))
            others = (p for p in ruled.phrases if p is not anchor)
            if not any(p.page != anchor.page or (p.left < anchor.right and p.right > anchor.left) for p in others):
                return ruled
        return self.between(anchor.top, anchor.bottom)


def lines_of(phrases: Iterable[Phrase]) -> list[list[Phrase]]:
    """From the top, each from the left."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        if not lines or phrase.y > lines[-1][0].bottom:
            lines.append([])
        lines[-1].append(phrase)
    return [sorted(line, key=lambda phrase: phrase.left) for line in lines]


def text_of(phrases: Iterable[Phrase]) -> str:
    return " ".join(phrase.text for line in lines_of(phrases) for phrase in line).replace(f"{CONTINUED} ", "")


def in_columns(phrases: Iterable[Phrase], headings: Sequence[Phrase]) -> list[list[Phrase]]:
    """The phrases under each heading, which are sorted from the left. What is beside the table is left out."""
    middles = [heading.middle for heading in headings]
    inner = [(left + right) / 2 for left, right in pairwise(middles)]
    first, last = (inner[0], inner[-1]) if inner else (middles[0] + 3 * headings[0].size,) * 2
    start, end = middles[0] - 1.2 * abs(first - middles[0]), middles[-1] + 1.2 * abs(last - middles[-1])
    columns: list[list[Phrase]] = [[] for _ in headings]
    for phrase in phrases:
        if start < phrase.middle < end:
            columns[bisect_left(inner, phrase.middle)].append(phrase)
    return columns


def is_pdf(content: bytes) -> bool:
    return re.search(rb"%PDF-\d\.\d", content[:1024]) is not None and not content.startswith(b"PK")


def read_pages(content: bytes, where: object) -> tuple[list[TextRegion], list[int]]:
    """The visible text of each page, and the numbers of the pages that are only pictures."""
    from .pdf_process import parse

    if not is_pdf(content):
        raise refusal(where, "this is not a PDF, in spite of its name; if it was downloaded, download it again")
    regions, scans, offset = [], [], 0.0
    for number, page in enumerate(parse(content, where), 1):
        if page["has_picture"] and len(page["phrases"]) < 10:
            scans.append(number)
        _, top, _, bottom = page["box"]
        for left, right in _leaves(page):
            shift = offset - top
            phrases = [
                Phrase(one_line(text), x0, x1, y + shift, size, number, fold(text[:300]))
                for text, x0, x1, y, size in page["phrases"]
                if left <= x0 < right
            ]
            rules = [
                Rule(y + shift, x0, x1) for y, x0, x1 in page["rules"] if left <= x0 < right and top <= y <= bottom
            ]
            regions.append(TextRegion(sorted(phrases, key=lambda phrase: phrase.y), rules))
            offset += bottom - top
    return regions, scans


def _leaves(page: dict[str, Any]) -> list[tuple[float, float]]:
    """From where to where each page reaches on a sheet of paper, which may have two side by side."""
    left, top, right, bottom = page["box"]
    middle = (left + right) / 2
    spans = [phrase[1:3] for phrase in page["phrases"]] + [rule[1:] for rule in page["rules"]]
    is_double = right - left > bottom - top and not any(x0 < middle < x1 for x0, x1 in spans)
    return [(-inf, middle), (middle, inf)] if is_double else [(-inf, inf)]


def joined(pages: Sequence[TextRegion]) -> TextRegion:
    """Pages of one document, in their order, as one long page."""
    return TextRegion([p for page in pages for p in page.phrases], [rule for page in pages for rule in page.rules])
