"""The datasheet as a workbook: the pages of the PDF, with numbers as numbers."""

from ..formats import canvas
from ..formats.canvas import Book, WorkbookPage
from .curves import CHART, curves_of
from .figures import Datasheet
from .grid import Grid, pixels, style_of
from .logo import logo_of
from .pages import Box, pages_of


def datasheet_workbook(sheet: Datasheet, *, curves: bool = False) -> bytes:
    book, logo = Book(sheet.case.name), logo_of(sheet.case)
    for number, grid in enumerate(map(Grid, pages_of(sheet, curves=curves)), 1):
        page = grid.add_page(book, f"Page {number}")
        for box in grid.boxes:
            grid.put_content(page, box, style_of(box))
            if box.cell is CHART:
                _add_chart(page, sheet, box, grid.rows(box).start)
        if logo:
            grid.add_logo(page, logo)
    return book.content()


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
    chart.set_size({"width": pixels(CHART.right - CHART.left) - 12, "height": pixels(box.bottom - box.top) - 12})
    page.raw.insert_chart(row, 0, chart, {"x_offset": 6, "y_offset": 6})
