"""The datasheet as a workbook: the pages of the PDF, with numbers as numbers."""

import io
from itertools import pairwise

from ..formats import canvas
from ..formats.canvas import Book, Style, WorkbookPage
from .curves import CHART, curves_of
from .figures import Datasheet
from .form import Figure, runs_of
from .logo import Logo, logo_of
from .pages import HEAD, LOGO_WIDTH, PAGE_WIDTH, Box, pages_of

_PIXELS = 4 / 3
"""To a pt."""
_SIDES = {"l": "left", "t": "top", "r": "right", "b": "bottom"}


def datasheet_workbook(sheet: Datasheet, *, curves: bool = False) -> bytes:
    book, logo = Book(sheet.case.name), logo_of(sheet.case)
    for number, (form, boxes) in enumerate(pages_of(sheet, curves=curves), 1):
        # The sheet's columns and rows are the gaps between all edges of cells.
        xs = sorted({_pixel(x) for box in boxes for x in (box.cell.left, box.cell.right)})
        ys = sorted({HEAD[0], *(round(y, 2) for box in boxes for y in (box.top, box.bottom))})
        page = book.page(f"Page {number}", [1] * (len(xs) - 1))
        page.raw.set_margins(form.left / 72 - 0.1, (PAGE_WIDTH - form.right) / 72 - 0.1, HEAD[0] / 72, 0.25)
        page.raw.set_footer("", {"margin": 0.1})
        for column, (left, right) in enumerate(pairwise(xs)):
            page.raw.set_column_pixels(column, column, right - left)
        for row, (top, bottom) in enumerate(pairwise(ys)):
            page.raw.set_row(row, bottom - top)
        for box in boxes:
            columns = range(*(xs.index(_pixel(x)) for x in (box.cell.left, box.cell.right)))
            rows = range(*(ys.index(round(y, 2)) for y in (box.top, box.bottom)))
            _put(page, box, rows, columns)
            if box.cell is CHART:
                _add_chart(page, sheet, box, rows.start)
        if logo:
            _add_logo(page, logo)
        page.print_down_to(len(ys) - 2)
    return book.content()


def _pixel(points: float) -> int:
    return round(points * _PIXELS)


def _style(box: Box) -> Style:
    cell, style = box.cell, {}
    if isinstance(figure := cell.content, Figure):
        digits = canvas.decimals(figure.places)["num_format"] + ("E+00" if figure.is_scientific else "")
        style["num_format"] = digits + (f'"{figure.suffix}"' if figure.suffix else "")
    return {
        **style,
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


def _put(page: WorkbookPage, box: Box, rows: range, columns: range) -> None:
    content, style = box.cell.content, _style(box)
    runs = runs_of(content)
    value = content.value if isinstance(content, Figure) else "".join(runs)
    page.merged(rows.start, columns.start, columns.stop - 1, value, style, len(rows))
    if runs[1:]:
        font = {key: style[key] for key in ("font_name", "font_size", "bold", "font_color")}
        formats = (page.book.format(font), page.book.format({**font, "font_script": 2}))
        parts = [part for n, run in enumerate(runs) if run for part in (formats[n % 2], run)]
        page.raw.write_rich_string(rows.start, columns.start, *parts, page.book.format(style))


def _add_logo(page: WorkbookPage, logo: Logo) -> None:
    scale = _PIXELS * logo.points_per_pixel(LOGO_WIDTH, HEAD[1] - HEAD[0])
    options = {"image_data": io.BytesIO(logo.png), "x_scale": scale, "y_scale": scale, "description": "Logo"}
    page.raw.insert_image(0, 0, "logo.png", options)


def _add_chart(page: WorkbookPage, sheet: Datasheet, box: Box, row: int) -> None:
    delta_t, powers = curves_of(sheet)
    data = page.book.page("Power curves", [12, *[42] * len(powers)], landscape=True)
    data.raw.hide()  # so that it is not printed
    data.row(0, 0, ["ϑm − ϑa, K", *powers], canvas.COLUMN_HEADING)
    for index, values in enumerate(zip(delta_t, *powers.values(), strict=True), 1):
        data.row(index, 0, values, canvas.decimals(1))
    chart = page.book.chart("scatter", "ϑm − ϑa, K", "W/m²", subtype="straight")
    for column, colour in enumerate(canvas.SERIES_COLOURS[: len(powers)], 1):
        chart.add_series(
            {
                "name": [data.name, 0, column],
                "categories": [data.name, 1, 0, len(delta_t), 0],
                "values": [data.name, 1, column, len(delta_t), column],
                "line": {"color": colour, "width": 1.75},
            }
        )
    chart.set_x_axis(chart.axes["x"] | {"min": 0, "max": delta_t[-1]})
    chart.set_y_axis(chart.axes["y"] | {"min": 0})
    chart.set_size({"width": _pixel(CHART.right - CHART.left) - 12, "height": _pixel(box.bottom - box.top) - 12})
    page.raw.insert_chart(row, 0, chart, {"x_offset": 6, "y_offset": 6})
