"""The parts of a printed form: figures, cells and rows. The PDF and the workbooks are all drawn from these."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import pairwise
from typing import NamedTuple

BLUE, BLACK, AMBER = "#0000E0", "#000000", "#8A4B00"
NOT_GIVEN = "--"
_EXTRA_PLACES = 2


class Figure(NamedTuple):
    """A number as it is printed."""

    value: float
    places: int = 0
    suffix: str = ""
    is_scientific: bool = False

    def __str__(self) -> str:
        if self.is_scientific:
            return f"{self.value:.{self.places}E}"
        # A half is rounded up, as a spreadsheet does it.
        rounded = Decimal(f"{self.value:.15g}").quantize(Decimal(1).scaleb(-self.places), ROUND_HALF_UP, Context(60))
        return f"{rounded or abs(rounded)}{self.suffix}"


def as_given(value: float, places: int, *, is_scientific: bool = False) -> Figure:
    """A typed value with the form's decimals. It gets up to two more if it has them, or if it would be printed as 0."""
    figures = [Figure(value, places + more, "", is_scientific) for more in range(_EXTRA_PLACES + 1)]
    exact = (figure for figure in figures if float(str(figure)) == value)
    return next(exact, figures[0] if float(str(figures[0])) else figures[-1])


def if_given(value: float | None, places: int) -> Figure | None:
    return None if value is None else as_given(value, places)


class Label(str):
    """A text of our own, in which `_{G}` is a subscript. Any other text is printed as it is."""

    __slots__ = ()


Content = str | Figure | None


def runs_of(content: Content) -> list[str]:
    """The parts of a text. Those at even positions are normal text, and those at odd positions are subscripts."""
    return re.split(r"_\{(.*?)\}", content) if isinstance(content, Label) else ["" if content is None else str(content)]


@dataclass(frozen=True)
class Cell:
    """One cell of the form. `left` and `right` are in pt from the left edge of an A4 page."""

    left: float
    right: float
    content: Content = None
    align: str = "left"
    is_bold: bool = False
    colour: str = BLACK
    scale: float = 1.0
    """Its font size as a multiple of the page's."""
    rows: int = 1
    borders: str = "ltrb"
    is_turned: bool = False
    is_paragraph: bool = False
    """Whether the text starts at the top of the cell, and is wrapped before it is made smaller."""
    hangs: bool = False
    """Whether the wrapped part of a line is indented."""
    slot: str = ""
    """The name of what the cell holds, if that differs between datasheets. The cells of a table share one name."""


class Row(NamedTuple):
    """One row of the form. Its `height` is in pt, and grows if a text needs more room."""

    height: float
    cells: Sequence[Cell] = ()
    is_spare: bool = False
    """Whether it is an empty module row, which is left out when the page is full."""


class Form(NamedTuple):
    """One page of the datasheet, in pt. `notes` stand under the frame of `rows`."""

    left: float
    right: float
    top: float
    font_size: float
    rows: list[Row]
    notes: Sequence[str] = ()


def label(left: float, right: float, text: str, align: str = "left", *, is_bold: bool = True, scale: float = 1) -> Cell:
    return Cell(left, right, Label(text), align, is_bold, scale=scale)


def plain(left: float, right: float, text: str, align: str = "left") -> Cell:
    return label(left, right, text, align, is_bold=False)


def entry(left: float, right: float, content: Content, slot: str, align: str = "center") -> Cell:
    """A cell whose content differs between datasheets. It is blue."""
    return Cell(left, right, content, align, colour=BLUE, slot=slot)


def paragraph(left: float, right: float, text: Content, scale: float = 1.0, colour: str = BLACK) -> Cell:
    return Cell(left, right, text, colour=colour, scale=scale, is_paragraph=True)


def entries(edges: Sequence[float], contents: Iterable[Content], colour: str = BLUE, slot: str = "") -> list[Cell]:
    """A centred cell between each two edges. The cells are blank where the contents have run out."""
    rest = iter(contents)
    return [Cell(left, right, next(rest, None), "center", colour=colour, slot=slot) for left, right in pairwise(edges)]


def in_slot(slot: str, cell: Cell) -> Cell:
    return replace(cell, slot=slot)


def with_spare_rows(rows: list[Row], slots: int, empty: Row) -> list[Row]:
    """Add copies of `empty` without their contents, until there are `slots` rows."""
    blank = Row(empty.height, [replace(cell, content=None) for cell in empty.cells], is_spare=True)
    return rows + [blank] * (slots - len(rows))
