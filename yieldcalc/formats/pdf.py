"""The pages of a PDF as positioned text."""

import re
from functools import lru_cache
from math import inf
from typing import Any

from ..errors import refusal
from .positioned_text import Phrase, Rule, TextRegion
from .text import fold, one_line

_LEAST_SHARE, _MOST_LETTERS = 0.25, 120
"""A page counts as a picture if pictures cover this share of it, and its text is no longer than a stamp."""
_folded = lru_cache(maxsize=4096)(fold)
"""All datasheets have the same labels, so those of a folder are folded only once."""


def is_pdf(content: bytes) -> bool:
    return re.search(rb"%PDF-\d\.\d", content[:1024]) is not None and not content.startswith(b"PK")


def read_pages(content: bytes, where: object) -> tuple[list[TextRegion], list[int]]:
    """The visible text of each page, and the numbers of the pages that are only pictures."""
    from .pdf_process import parse

    if not is_pdf(content):
        raise refusal(where, "this is not a PDF, in spite of its name; if it was downloaded, download it again")
    regions, scans, offset = [], [], 0.0
    for number, page in enumerate(parse(content, where), 1):
        if page["picture_share"] > _LEAST_SHARE and sum(len(phrase[0]) for phrase in page["phrases"]) < _MOST_LETTERS:
            scans.append(number)
        _, top, _, bottom = page["box"]
        for left, right in _leaves(page):
            shift = offset - top
            phrases = [
                Phrase(one_line(text), x0, x1, y + shift, size, number, _folded(text[:300]))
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
    """The left and right edge of each page on a sheet of paper, which may have two pages side by side."""
    left, top, right, bottom = page["box"]
    middle = (left + right) / 2
    spans = [phrase[1:3] for phrase in page["phrases"]] + [rule[1:] for rule in page["rules"]]
    is_double = right - left > bottom - top and not any(x0 < middle < x1 for x0, x1 in spans)
    return [(-inf, middle), (middle, inf)] if is_double else [(-inf, inf)]
