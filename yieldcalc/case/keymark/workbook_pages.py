"""Finding the pages of the form on the sheets of a workbook.

A PDF has edges to its pages, and a sheet has none. Both pages may stand on one sheet, one below the other or side by
side, among help texts and lists that are not printed. So each page is cut out along its own labels and headings.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise, takewhile
from math import inf
from typing import NamedTuple

from ...formats import limits
from ...formats.positioned_text import Phrase, TextRegion, joined
from ...formats.sheet_text import SheetText, sheet_text
from ...formats.spreadsheet import Spreadsheet
from .first_page import HOLDER, PARAMETERS_TITLE, RESULTS, is_angle, is_delta_t, is_parameter
from .second_page import INFORMATION, UNDER_THE_MODULES, is_temperature
from .titles import (
    POWER_TITLE,
    TITLES_AS_TYPED,
    YIELD_TITLE,
    has_title,
    readable_sheets,
    rows_with,
    without_page_numbers,
)

_ROWS_ABOVE_A_TITLE, _ROWS_BELOW_A_TITLE = 200, 2 * limits.LIST_ITEMS + 200
_MOST_TITLES = 400
_HEAD = (HOLDER["licence"], "annexto.*|summaryof.*|solarcollectordatasheet.*")
"""The labels in the first lines of each page."""
_WIDE_HEADINGS = ("additionalinformation", "additionalcollectorattributes?")
"""The headings of page 2 that are merged across its whole width."""


@dataclass(frozen=True)
class SheetPage:
    """Page 1 or page 2 of a form."""

    title: Phrase
    """`Power output per collector` on page 1, and `Standard Locations` on page 2."""
    text: TextRegion
    hidden: list[Phrase]
    """What stands in the hidden rows and columns of the page."""
    sheet: TextRegion
    """The visible text of its whole sheet."""
    is_on_hidden_sheet: bool

    @property
    def is_first(self) -> bool:
        return bool(re.fullmatch(POWER_TITLE, self.title.folded))


class _Frame(NamedTuple):
    title: Phrase
    left: float
    right: float
    top: float = -inf


def pages_in(book: Spreadsheet) -> list[SheetPage]:
    """All pages, by sheet, and on each sheet from the top."""
    sheets: dict[str, SheetText] = {}
    last_number = 0
    for grid in (grid for grid in readable_sheets(book) if has_title(TITLES_AS_TYPED, grid)):
        name, titles = grid.name or "", rows_with(TITLES_AS_TYPED, grid, range(len(grid.rows)))
        rows = range(max(0, titles[0] - _ROWS_ABOVE_A_TITLE), min(len(grid.rows), titles[-1] + _ROWS_BELOW_A_TITLE))
        number = book.sheet_names.index(name) + 1
        visible, hidden = sheet_text(book.sheet(name), book.appearance(name, rows), rows, number)
        text = SheetText(without_page_numbers(visible), hidden)
        # Our own datasheet goes on to a further sheet when a page is full. That sheet has a page number but no head.
        if sheets and number == last_number + 1 and text.visible != visible and not visible.find("|".join(_HEAD)):
            name = next(reversed(sheets))
            text = SheetText(*map(joined, zip(sheets[name], text, strict=True)))
        sheets[name], last_number = text, number
    return [page for name, text in sheets.items() for page in _pages_on(text, is_hidden=name in book.hidden_sheets)]


def _pages_on(sheet: SheetText, *, is_hidden: bool) -> Iterator[SheetPage]:
    text = sheet.visible
    found = [_first_frame(text, title) for title in text.find_all(POWER_TITLE)[:_MOST_TITLES]]
    found += [_second_frame(text, title) for title in text.find_all(YIELD_TITLE)[:_MOST_TITLES]]
    frames: list[_Frame] = []
    for frame in sorted(filter(None, found), key=lambda frame: frame.title.y):
        above = [other for other in frames if _share_columns(frame, other)]
        start = above[-1].title.bottom if above else -inf
        before = text.between(start, frame.title.bottom).within(frame.left, frame.right)
        if not (above and _is_further_table(frame.title, above[-1].title, before)):
            frames.append(frame._replace(top=_top(frame.title, before)))
    for frame in frames:
        below = (other.top for other in frames if other.top > frame.top and _share_columns(frame, other))
        bottom = min(below, default=inf)
        visible, hidden = (part.between(frame.top, bottom).within(frame.left, frame.right) for part in sheet)
        yield SheetPage(frame.title, visible, hidden.phrases, text, is_hidden)


def _share_columns(one: _Frame, other: _Frame) -> bool:
    return one.left < other.right and other.left < one.right


def _is_further_table(title: Phrase, earlier_title: Phrase, between: TextRegion) -> bool:
    """Whether a table of yields follows another on the same page, as on our own sheet when it has many sites."""
    ends_of_page = "|".join((*_HEAD, *INFORMATION.values()))
    return all(re.fullmatch(YIELD_TITLE, p.folded) for p in (title, earlier_title)) and not between.find(ends_of_page)


def _top(title: Phrase, before: TextRegion) -> float:
    """A page begins with the highest of the labels that belong above its title."""
    patterns = (*_HEAD, *HOLDER.values()) if re.fullmatch(POWER_TITLE, title.folded) else _HEAD
    return min(label.top for pattern in patterns for label in before.find_all(pattern)[-1:] or [title])


def _first_frame(text: TextRegion, title: Phrase) -> _Frame | None:
    """The columns of the page 1 that has this title. None if it is only the title of some other table."""
    first_power = _nearest(text.between(title.top).find_all("0k"), title)
    if not first_power:
        return None
    below = text.between(first_power.bottom)
    parameters, results = (_label_on_the_left(below, pattern, title) for pattern in (PARAMETERS_TITLE, RESULTS))
    if not parameters and not results:
        return None
    names = (_label_on_the_left(text, pattern, title) for pattern in ("collectorname", HOLDER["licence_holder"]))
    left = min(label.left for label in (parameters, results, *names) if label)
    right = _end_of_headings(text, first_power, _is_further_delta_t, max(title.right, first_power.right))
    if parameters:
        right = _end_of_headings(text, parameters, is_parameter, right)
    if angle := below.within(left, right).find("angle"):
        right = _end_of_headings(text, angle, is_angle, right)
    return _Frame(title, left, right)


def _is_further_delta_t(heading: Phrase) -> bool:
    """Another `0 K` begins the power table of the form beside this one."""
    return is_delta_t(heading) and heading.folded != "0k"


def _second_frame(text: TextRegion, title: Phrase) -> _Frame | None:
    """The columns of the page 2 that has this title. None if it is only the title of some other table."""
    below = text.between(title.top)
    labels = (_label_on_the_left(below, pattern, title) for pattern in ("collectorname", UNDER_THE_MODULES))
    left = min(label.left for label in (title, *labels) if label)
    # The columns of some sites may be blank, so the lower half of the page can be wider than the temperatures.
    own_columns = below.within(left, title.right)
    edges = [heading.right for pattern in _WIDE_HEADINGS if (heading := own_columns.find(pattern))]
    # Where nothing is merged, the answer to `Façade collector(s)` is the cell that is furthest to the right.
    if attribute := own_columns.find(INFORMATION["cogeneration"]):
        for label, value in pairwise(text.right_of(attribute)[:3]):
            is_answer = re.fullmatch(INFORMATION["facade"], label.folded) and value.folded in ("yes", "no")
            if is_answer and label.right > max(edges, default=0):
                edges.append(value.right)
    if first := _nearest([p for p in below.phrases if p.left > title.left and is_temperature(p)], title):
        edges.append(_end_of_headings(text, first, is_temperature, first.right))
    return _Frame(title, left, max(edges)) if edges else None


def _nearest(phrases: list[Phrase], anchor: Phrase) -> Phrase | None:
    """The phrase that is the fewest rows and columns away."""

    def distance(phrase: Phrase) -> tuple[int, int]:
        assert phrase.cell and anchor.cell
        one, other = phrase.cell.area, anchor.cell.area
        return abs(phrase.page - anchor.page), abs(one.row - other.row) + abs(one.column - other.column)

    return min(phrases, key=distance, default=None)


def _label_on_the_left(text: TextRegion, pattern: str, title: Phrase) -> Phrase | None:
    """The label at the left edge of the title's own page. A page further left may have the same label."""
    labels = [label for label in text.find_all(pattern) if label.left <= title.left]
    edge = max((label.left for label in labels), default=0.0)
    return _nearest([label for label in labels if label.right > edge], title)


def _end_of_headings(text: TextRegion, start: Phrase, is_heading: Callable[[Phrase], bool], right: float) -> float:
    """The right edge of a page, moved on as far as headings follow each other in the line of `start`."""
    further = (phrase for phrase in text.right_of(start) if phrase.right > right)
    return max((phrase.right for phrase in takewhile(is_heading, further)), default=right)
