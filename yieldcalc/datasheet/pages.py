"""From forms to printed pages: the height of each row, and what goes on which page."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from .contents import contents_of
from .curves import curves_form
from .figures import Datasheet
from .first_page import first_page
from .form import AMBER, Cell, Form, Row, paragraph
from .lettering import Lettering, lettering, wrapped_lines
from .second_page import second_page

PAGE_WIDTH = 595.28
HEAD = (36.0, 90.0)
"""The top and the bottom of the strip with the logo and the banner, in pt from the top of the page."""
LOGO_WIDTH = 190.0
_BOTTOM = 828.0
_SCALES = tuple(percent / 100 for percent in range(100, 69, -3))
"""A page that is too full is made smaller by these factors. If the last is not enough, it continues on another page."""
_CONTINUED_SCALE, _NUMBER_LINE, _NOTE_SIZE, _NOTE_GAP = 0.9, 11.0, 0.78, 1.0
STALE_MARK, UNLISTED_INPUT = "stale_mark", "unlisted_input"
"""The slots of a page to fill in whose formulas say that its results are out of date."""


class Box(NamedTuple):
    """A cell with its place on the page. `top` and `bottom` are in pt from the top of the page."""

    cell: Cell
    top: float
    bottom: float
    lettering: Lettering


class FormPage(NamedTuple):
    form: Form
    boxes: list[Box]


def pages_of(sheet: Datasheet, *, curves: bool = False) -> list[FormPage]:
    """The two pages, and a third with `curves`. There are more pages if there are very many modules or sites."""
    contents = contents_of(sheet)
    forms = [first_page(contents), second_page(contents), *([curves_form(sheet)] if curves else [])]
    parts = [(form, index, boxes) for form in forms for index, boxes in enumerate(_paginated(form))]
    pages = []
    for number, (form, index, boxes) in enumerate(parts, 1):
        head = [_page_number(form, f"Page {number}/{len(parts)}")]
        if not index and contents.banner:
            head.insert(0, _banner(form, contents.banner, form.left + LOGO_WIDTH + 10))
        pages.append(FormPage(form, head + boxes))
    return pages


def fillable_page(form: Form, number: int, banner: str, banner_left: float, note_lines: int) -> FormPage:
    """A page of the workbook to fill in. It keeps all its rows, and has a fixed number of lines for its notes."""
    line = Cell(form.left, form.right, scale=_NOTE_SIZE, borders="")
    notes = [
        replace(line, content=text, slot=f"printed_notes_{number}") for text in _in_lines(form, line, note_lines)
    ] + [replace(line, slot=UNLISTED_INPUT)] * (number == 1)
    rows = [
        *_rows(form._replace(notes=()), 1),
        Row(3),
        *(Row(form.font_size * _NOTE_SIZE + 2 * _NOTE_GAP, [cell]) for cell in notes),
    ]
    notice, counter = _banner(form, banner, banner_left), _page_number(form, f"Page {number}/2")
    edge = max(cell.left for row in rows for cell in row.cells if cell.left < form.right - 45)
    head = [
        notice._replace(cell=replace(notice.cell, slot=f"printed_banner_{number}")),
        _box(Cell(form.left, edge, borders="", slot=STALE_MARK), counter.top, counter.bottom, form.font_size),
        counter._replace(cell=replace(counter.cell, left=edge)),
    ]
    return FormPage(form, head + _boxes(rows, form.top, form.font_size))


def _in_lines(form: Form, cell: Cell, count: int) -> list[str]:
    """The notes in exactly that many lines. If they need more, each line takes more text, and its cell shrinks it."""
    size, notes = form.font_size * _NOTE_SIZE, [replace(cell, content=note, is_paragraph=True) for note in form.notes]
    if len(notes) > count:  # the last note must begin a line, since a reader looks for it there
        notes = [replace(notes[0], content=" ".join(form.notes[:-1])), notes[-1]]
    while len(lines := [line.runs[0] for note in notes for line in wrapped_lines(note, size)]) > count:
        size *= 0.9
    return [*lines, *[""] * (count - len(lines))]


def _page_number(form: Form, text: str) -> Box:
    cell = Cell(form.left, form.right, text, "right", is_bold=True, borders="")
    return _box(cell, form.top - _NUMBER_LINE, form.top, form.font_size)


def _banner(form: Form, text: str, left: float) -> Box:
    cell = replace(paragraph(left, form.right, text, colour=AMBER), is_bold=True, borders="")
    return _box(cell, *HEAD, form.font_size)


def _box(cell: Cell, top: float, bottom: float, font_size: float) -> Box:
    return Box(cell, top, bottom, lettering(cell, font_size * cell.scale, bottom - top))


def _rows(form: Form, scale: float) -> list[Row]:
    """The rows of a form with the heights that their texts need, followed by one row for each line of its notes."""
    size = form.font_size * scale
    rows = [row._replace(cells=row.cells or [Cell(form.left, form.right)]) for row in form.rows]
    heights = [row.height * scale for row in rows]
    for index, row in enumerate(rows):
        for cell in (cell for cell in row.cells if cell.content and not cell.is_turned):
            room = sum(heights[index : index + cell.rows])
            heights[index + cell.rows - 1] += max(0, lettering(cell, size * cell.scale, room).height - room)
    rows = [row._replace(height=height) for row, height in zip(rows, heights, strict=True)]
    rows += [Row(3)] if form.notes else []
    for note in form.notes:
        cell = Cell(form.left, form.right, note, scale=_NOTE_SIZE, borders="", is_paragraph=True)
        lines = lettering(cell, size * _NOTE_SIZE, float("inf")).lines
        rows += [Row(size * _NOTE_SIZE + _NOTE_GAP, [replace(cell, content=line.runs[0])]) for line in lines]
    return rows


def _without_spare_rows(rows: list[Row], room: float) -> list[Row]:
    """Take out empty module rows from the bottom, until the rows fit into `room` or no empty one is left."""
    excess, kept = sum(row.height for row in rows) - room, []
    for row in reversed(rows):
        if row.is_spare and excess > 0:
            excess -= row.height
        else:
            kept.append(row)
    return kept[::-1]


def _paginated(form: Form) -> list[list[Box]]:
    room = _BOTTOM - form.top
    for scale in (*_SCALES, _CONTINUED_SCALE):
        rows = _without_spare_rows(_rows(form, scale), room)
        if sum(row.height for row in rows) <= room:
            break
    pages: list[list[Row]] = [[]]
    used = 0.0
    for index, row in enumerate(rows):
        together = sum(later.height for later in rows[index : index + max((c.rows for c in row.cells), default=1)])
        if pages[-1] and used + together > room + 0.01:
            pages.append([])
            used = 0.0
        pages[-1].append(row)
        used += row.height
    return [_boxes(page, form.top, form.font_size * scale) for page in pages]


def _boxes(rows: Sequence[Row], top: float, font_size: float) -> list[Box]:
    edges = list(accumulate((row.height for row in rows), initial=top))
    return [
        _box(cell, edges[index], edges[index + cell.rows], font_size)
        for index, row in enumerate(rows)
        for cell in row.cells
    ]
