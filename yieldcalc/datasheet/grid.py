"""A page of the form on a worksheet. Its columns and rows are the gaps between all edges of the page's cells."""

import io
from collections import defaultdict
from functools import cached_property
from itertools import pairwise

from ..formats import canvas
from ..formats.canvas import Book, Rows, Style, WorkbookPage
from ..formats.cells import Cell
from .form import Content, Figure, runs_of
from .logo import Logo
from .pages import HEAD, LOGO_WIDTH, PAGE_WIDTH, Box, FormPage

_PIXELS_PER_POINT = 4 / 3
_SIDES = {"l": "left", "t": "top", "r": "right", "b": "bottom"}


def pixels(points: float) -> int:
    return round(points * _PIXELS_PER_POINT)


def value_of(content: Content) -> Cell:
    """What a worksheet's cell holds: a number with all its digits, a text without the marks of subscripts, or None."""
    return content.value if isinstance(content, Figure) else "".join(runs_of(content)) or None


def number_format(figure: Figure) -> str:
    digits = canvas.decimals(figure.places)["num_format"] + ("E+00" if figure.is_scientific else "")
    return str(digits + (f'"{figure.suffix}"' if figure.suffix else ""))


def style_of(box: Box) -> Style:
    cell = box.cell
    return {
        **({"num_format": number_format(cell.content)} if isinstance(cell.content, Figure) else {}),
        "font_name": "Calibri",
        "font_size": round(2 * box.lettering.size) / 2,
        "bold": cell.is_bold,
        "font_color": cell.colour,
        "align": cell.align,
        "valign": "top" if cell.is_paragraph else "bottom" if cell.is_turned else "vcenter",
        "rotation": 90 * cell.is_turned,
        "text_wrap" if box.lettering.lines[1:] else "shrink": True,
        **{_SIDES[side]: 1 for side in cell.borders},
    }


class Grid:
    """Where the cells of a page lie on its worksheet. The page begins at the row `top` and the column `left`."""

    def __init__(self, page: FormPage, top: int = 0, left: int = 0) -> None:
        self.form, self.boxes, self.top, self.left = page.form, page.boxes, top, left
        self._xs = sorted({pixels(x) for box in self.boxes for x in (box.cell.left, box.cell.right)})
        self._ys = sorted({HEAD[0], *(round(y, 2) for box in self.boxes for y in (box.top, box.bottom))})
        self.last_row, self.last_column = top + len(self._ys) - 2, left + len(self._xs) - 2

    def rows(self, box: Box) -> range:
        return range(*(self.top + self._ys.index(round(y, 2)) for y in (box.top, box.bottom)))

    def columns(self, box: Box) -> range:
        return range(*(self.left + self._xs.index(pixels(x)) for x in (box.cell.left, box.cell.right)))

    def corner(self, box: Box) -> tuple[int, int]:
        """The row and the column of the cell that holds the value, if the box is merged from several."""
        return self.rows(box).start, self.columns(box).start

    @cached_property
    def slots(self) -> dict[str, list[Box]]:
        """The cells of each slot, row by row."""
        slots = defaultdict(list)
        for box in self.boxes:
            slots[box.cell.slot].append(box)
        return {slot: boxes for slot, boxes in slots.items() if slot}

    def extent(self, slot: str) -> tuple[int, int, int, int]:
        """The first row, the first column, the height and the width of the area that holds a slot's values."""
        first, last = self.slots[slot][0], self.slots[slot][-1]
        (top, left), (bottom, right) = self.corner(first), self.corner(last)
        return top, left, bottom - top + 1, 1 if right == left else self.columns(last).stop - left

    def values(self, slot: str) -> Rows:
        """The values in that area."""
        top, left, height, width = self.extent(slot)
        found = {self.corner(box): value_of(box.cell.content) for box in self.slots[slot]}
        return [[found.get((top + row, left + column)) for column in range(width)] for row in range(height)]

    def add_page(self, book: Book, name: str) -> WorkbookPage:
        """An empty worksheet with these columns and rows, which prints on one A4 page."""
        page = book.page(name, [1] * (self.last_column + 1))
        page.raw.set_margins(self.form.left / 72 - 0.1, (PAGE_WIDTH - self.form.right) / 72 - 0.1, HEAD[0] / 72, 0.25)
        page.raw.set_footer("", {"margin": 0.1})
        for column, (left, right) in enumerate(pairwise(self._xs), self.left):
            page.raw.set_column_pixels(column, column, right - left)
        for row, (top, bottom) in enumerate(pairwise(self._ys), self.top):
            page.raw.set_row(row, bottom - top)
        page.raw.print_area(self.top, self.left, self.last_row, self.last_column)
        return page

    def put(self, page: WorkbookPage, box: Box, value: Cell, style: Style) -> None:
        rows, columns = self.rows(box), self.columns(box)
        page.merged(rows.start, columns.start, columns.stop - 1, value, style, len(rows))

    def put_content(self, page: WorkbookPage, box: Box, style: Style) -> None:
        """Write what the box prints, with its subscripts."""
        self.put(page, box, value_of(box.cell.content), style)
        if (runs := runs_of(box.cell.content))[1:]:
            font = {key: style[key] for key in ("font_name", "font_size", "bold", "font_color")}
            formats = (page.book.format(font), page.book.format({**font, "font_script": 2}))
            parts = [part for n, run in enumerate(runs) if run for part in (formats[n % 2], run)]
            page.raw.write_rich_string(*self.corner(box), *parts, page.book.format(style))

    def add_logo(self, page: WorkbookPage, logo: Logo, width: float = LOGO_WIDTH) -> None:
        """`width` is the room for it in pt."""
        scale = _PIXELS_PER_POINT * logo.points_per_pixel(width, HEAD[1] - HEAD[0])
        options = {"image_data": io.BytesIO(logo.png), "x_scale": scale, "y_scale": scale, "description": "Logo"}
        page.raw.insert_image(self.top, self.left, "logo.png", options)
