"""The look of all our workbooks, and writing cells so that text always stays text."""

import datetime
import io
import math
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import xlsxwriter

from ..version import __version__
from .cells import PREFIX, Cell, column_letters
from .files import unique

Style = Mapping[str, Any]
Rows = Sequence[Sequence[Cell]]

INK, PALE, RULE, GREY = "#1F3A5F", "#E8EEF5", "#B8C4D2", "#666666"
INPUT_FILL, FAULT_FILL = "#FFF8DC", "#FFB3B3"
SERIES_COLOURS = ("#2B7BBA", "#E69F00", "#C0392B", "#2E8B57", "#7B5EA7", "#555555")

PLAIN: Style = {}
TITLE: Style = {"bold": True, "font_size": 16, "font_color": INK}
SUBTITLE: Style = {"bold": True, "font_size": 12}
BOLD: Style = {"bold": True}
SECTION: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": INK}
HEADING: Style = {"bold": True, "bg_color": PALE, "bottom": 1, "bottom_color": RULE}
COLUMN_HEADING: Style = {**HEADING, "align": "right"}
HELP: Style = {"font_color": GREY, "font_size": 9}
NOTICE: Style = {"bold": True, "font_color": "#9A5B00"}
ALARM: Style = {"bold": True, "font_color": "#C00000"}
LINK: Style = {"font_color": "#0B5CAD", "underline": 1}
INPUT: Style = {"bg_color": INPUT_FILL, "border": 1, "border_color": RULE, "align": "left"}
LEFT: Style = {"align": "left"}
RIGHT: Style = {"align": "right"}
WHOLE: Style = {"num_format": "0"}


def decimals(count: int) -> Style:
    return {"num_format": "0." + "0" * count if count else "0"}


def wrapped(paragraphs: Iterable[str], width: int) -> list[list[Cell]]:
    """The paragraphs with one line in each row. A row would not grow for a text that a button writes."""
    return [[line] for text in paragraphs for line in textwrap.wrap(text, width, subsequent_indent="   ")]


def fitted(rows: Rows, height: int, width: int) -> list[list[Cell]]:
    """The rows as exactly `height` by `width` cells. If rows are cut off, the last row says so."""
    kept = list(rows) if len(rows) <= height else [*rows[: height - 1], ["… and more"]]
    return [[*row, *[None] * width][:width] for row in (*kept, *[[]] * (height - len(kept)))]


def sheet_name(text: str, taken: set[str]) -> str:
    """A valid and unused sheet name. It has no dot, since xlwings runs a sheet whose name ends in `.py`."""
    name = " ".join(re.sub(r"[^\w ()-]|[^\x00-\uffff]", " ", text).split())[:20].strip() or "Site"
    return unique(f"{name} site" if name.lower() == "history" else name, taken, "{} {}")


class Book:
    """A workbook in memory. The same content gives the same bytes."""

    def __init__(self, title: str, blocks: Mapping[str, Rows] | None = None, *, large: bool = False) -> None:
        self._stream = io.BytesIO()
        options = {"default_format_properties": {"font_name": "Arial", "font_size": 10}}
        self.raw = xlsxwriter.Workbook(self._stream, options | {"constant_memory" if large else "in_memory": True})
        created = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)
        self.raw.set_properties({"title": title[:200], "comments": f"yieldcalc {__version__}", "created": created})
        self.blocks = dict(blocks or {})
        """The contents of the named blocks."""
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def format(self, style: Style) -> Any:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self.raw.add_format({"valign": "vcenter", **style})
        return self._formats[key]

    def page(
        self, name: str, widths: Sequence[float], *, landscape: bool = False, one_page: bool = True
    ) -> "WorkbookPage":
        sheet = self.raw.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(9)  # A4
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.fit_to_pages(1, 1 if one_page else 0)
        sheet.set_footer("&L&8yieldcalc&R&8Page &P")
        if landscape:
            sheet.set_landscape()
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        return WorkbookPage(self, sheet, widths)

    def chart(self, kind: str, x_title: str | None, y_title: Any, **subtype: str) -> Any:
        chart = self.raw.add_chart({"type": kind, **subtype})
        font = {"name": "Arial", "size": 9, "bold": False}
        chart.set_title({"none": True})
        chart.set_legend({"position": "bottom", "font": font})
        chart.set_chartarea({"border": {"color": RULE}})
        chart.axes = {
            "x": {"name": x_title, "name_font": font, "num_font": font, "label_position": "low"},
            "y": {"name": y_title, "name_font": font, "num_font": font, "label_position": "low"},
        }
        chart.axes["y"]["major_gridlines"] = {"visible": True, "line": {"color": "#E0E0E0"}}
        return chart

    def content(self) -> bytes:
        try:
            self.raw.close()
        except xlsxwriter.exceptions.FileCreateError as error:  # a large workbook uses temporary files
            raise error.args[0] from error
        return self._stream.getvalue()


class WorkbookPage:
    def __init__(self, book: Book, sheet: Any, widths: Sequence[float]) -> None:
        self.book, self.raw, self.widths = book, sheet, widths
        self.name: str = sheet.name

    def put(self, row: int, column: int, value: Cell, style: Style = PLAIN) -> None:
        cell_format = self.book.format(style)
        if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
            self.raw.write_blank(row, column, None, cell_format)
        elif not isinstance(value, str):
            self.raw.write_number(row, column, value, cell_format)
        elif value.startswith("<r>") and value.endswith("</r>"):  # XlsxWriter would copy this into the file as XML
            self.raw.write_rich_string(row, column, value[:1], value[1:2], value[2:], cell_format)
        else:
            self.raw.write_string(row, column, value, cell_format)

    def row(self, row: int, column: int, values: Iterable[Cell], styles: Style | Sequence[Style] = PLAIN) -> None:
        for offset, value in enumerate(values):
            self.put(row, column + offset, value, styles if isinstance(styles, Mapping) else styles[offset])

    def band(self, row: int, first: int, last: int, text: str, style: Style = SECTION) -> None:
        self.row(row, first, [text, *[None] * (last - first)], style)

    def merged(self, row: int, first: int, last: int, value: Cell, style: Style = PLAIN, rows: int = 1) -> None:
        if last > first or rows > 1:
            self.raw.merge_range(row, first, row + rows - 1, last, None, self.book.format(style))
        self.put(row, first, value, style)

    def title(self, text: str, column: int = 0) -> None:
        self.raw.set_row(0, 27)
        self.put(0, column, text, TITLE)

    def lines(self, row: int, column: int, paragraphs: Iterable[str], width: int, style: Style = PLAIN) -> int:
        """Write wrapped text, and return the number of the row below it."""
        for (line,) in wrapped(paragraphs, width):
            self.put(row, column, line, style)
            row += 1
        return row

    def link(self, row: int, column: int, sheet: str, text: str, style: Style = LINK) -> None:
        self.raw.write_url(row, column, f"internal:'{sheet}'!A1", self.book.format(style), text)

    def formula(self, row: int, column: int, formula: str, stored: Cell, style: Style = PLAIN) -> None:
        self.raw.write_formula(row, column, formula, self.book.format(style), stored)

    def reference(self, row: int, column: int, height: int = 1, width: int = 1) -> str:
        first = f"'{self.name}'!${column_letters(column)}${row + 1}"
        return first if height == width == 1 else f"{first}:${column_letters(column + width - 1)}${row + height}"

    def define(self, name: str, row: int, column: int, height: int = 1, width: int = 1) -> None:
        self.book.raw.define_name(PREFIX + name, "=" + self.reference(row, column, height, width))

    def block(
        self, name: str, row: int, column: int, height: int, width: int, style: Style | Callable[[int, int], Style]
    ) -> None:
        """A named area, filled from the book's `blocks`. The button fills the same area by the same name."""
        self.define(name, row, column, height, width)
        for r, values in enumerate(fitted(self.book.blocks.get(name, ()), height, width)):
            for c, value in enumerate(values):
                cell_style = style(r, c) if callable(style) else style
                if value is not None or cell_style:
                    self.put(row + r, column + c, value, cell_style)

    def style_where(self, corners: tuple[int, ...], test: str, style: Style) -> None:
        """Give the cells from the first row and column to the last ones a style while the formula `test` is true."""
        look = self.book.raw.add_format(dict(style))
        self.raw.conditional_format(*corners, {"type": "formula", "criteria": f"={test}", "format": look})

    def place_chart(self, chart: Any, row: int, columns: range, rows: int, **axes: Mapping[str, Any]) -> None:
        """Place a chart so that it covers these columns and rows. `x` and `y` are further options of its axes."""
        chart.set_x_axis(chart.axes["x"] | dict(axes.get("x", {})))
        chart.set_y_axis(chart.axes["y"] | dict(axes.get("y", {})))
        chart.set_size({"width": sum(int(7 * self.widths[c] + 0.5) + 5 for c in columns) - 2, "height": 19 * rows - 2})
        # An automatic height differs between programs, and XlsxWriter leaves its default of 20 pixels automatic.
        for covered in range(row, row + rows):
            self.raw.set_row_pixels(covered, 19)
        self.raw.insert_chart(row, columns.start, chart, {"object_position": 1})

    def print_down_to(self, row: int) -> None:
        self.raw.print_area(0, 0, row, len(self.widths) - 1)


def column_chart(page: WorkbookPage, unit: Any, names_row: int, rows: range, columns: range) -> Any:
    """A chart with one series for each column. The first column of the page has the names of the categories."""
    chart = page.book.chart("column", None, unit)
    for index, column in enumerate(columns):
        chart.add_series(
            {
                "name": [page.name, names_row, column],
                "categories": [page.name, rows.start, 0, rows.stop - 1, 0],
                "values": [page.name, rows.start, column, rows.stop - 1, column],
                "fill": {"color": SERIES_COLOURS[index % len(SERIES_COLOURS)]},
                "gap": 70,
            }
        )
    return chart
