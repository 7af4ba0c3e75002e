"""A laboratory report as a workbook: findings and tables, then the charts. Their data are on hidden sheets."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from ...formats import canvas
from ...formats.canvas import Book, WorkbookPage
from ...formats.cells import Cell
from .content import Plot, ReportContent, ReportTable, Trace, shown_cell, source_line

_LABEL_WIDTH, _WIDTH = 40, 13
_PAGE_ROWS = 66
"""The rows on a printed page of the sheet of tables. A table that fits on a page is not broken."""
_CHART_ROWS, _CHARTS_DOWN = 17, 3
_MOST_MARKERS = 3000
"""Of a longer series only every second or third point is drawn, since more would only slow the workbook down."""


def report_workbook(report: ReportContent) -> bytes:
    book = Book(report.title)
    _tables(book, report)
    if report.plots:
        _charts(book, report.plots)
    if report.points:
        page = _hidden_page(book, "Points", [36, *[19] * (len(report.points.headings) - 1)])
        page.row(0, 0, report.points.headings, canvas.COLUMN_HEADING)
        style = canvas.decimals(3)
        for row, cells in enumerate(report.points.rows, 1):
            page.row(row, 0, cells, style)
    return book.content()


def _hidden_page(book: Book, name: str, widths: Sequence[float]) -> WorkbookPage:
    """A hidden sheet is not printed with the workbook."""
    page = book.page(name, widths, landscape=True, one_page=False)
    page.raw.freeze_panes(1, 0)
    page.raw.hide()
    return page


def _tables(book: Book, report: ReportContent) -> None:
    columns = max([6, *(len(table.headings) - 1 for table in report.tables)])
    page = book.page("Report", (_LABEL_WIDTH, *[_WIDTH] * columns), one_page=False)
    page.title(report.title)
    line = _LABEL_WIDTH + _WIDTH * columns
    row = page.lines(1, 0, [source_line()], line, canvas.HELP) + 1
    for label, value in report.head.items():
        page.put(row, 0, label, canvas.BOLD)
        row = max(page.lines(row, 1, [value] if value else [], line - _LABEL_WIDTH - 4), row + 1)
    warnings, notes = report.for_the_customer()
    row = page.lines(row + 1, 0, report.findings, line - 8, canvas.BOLD)
    row = page.lines(row, 0, warnings, line - 8, canvas.NOTICE)
    hidden = ["Every point and the charts' data are on hidden sheets."] * bool(report.points)
    row = page.lines(row, 0, [*notes, *hidden], line) + 1
    signers = [[role, name] for role, name in report.signatures.items()]
    breaks = [0]
    for table in (*report.tables, ReportTable("Signatures", ["Role", "Name, date and signature"], signers, True)):
        end = _table(page, row, table, columns)
        if end - breaks[-1] > _PAGE_ROWS:
            breaks.append(row)
        row = end + 1
    page.raw.set_h_pagebreaks(breaks[1:])
    page.print_down_to(row - 2)


def _table(page: WorkbookPage, row: int, table: ReportTable, columns: int) -> int:
    """Write one table, and return the row below it."""
    last = len(table.headings) - 1
    words = last if table.ends_in_words else None
    indented = {"align": "left", "indent": 1}
    page.band(row, 0, columns, table.title)
    styles = [canvas.HEADING, *[{**canvas.COLUMN_HEADING, "shrink": True}] * columns]
    if words:
        styles[words] = {**canvas.HEADING, **indented}
    page.row(row + 1, 0, [*table.headings, *[None] * (columns - last)], styles)
    row += 2
    for cells in table.rows:
        for column, cell in enumerate(cells[:words]):
            page.put(row, column, cell, {**_digits(cell), "shrink": True, "align": "right" if column else "left"})
        lines = textwrap.wrap(cells[words], _WIDTH * (columns + 1 - words)) if words else []
        for offset, text in enumerate(lines):
            page.put(row + offset, last, text, indented)
        row += max(len(lines), 1)
    return row


def _digits(cell: Cell) -> canvas.Style:
    """The number format that shows what the terminal shows."""
    text = shown_cell(cell) if isinstance(cell, float) else ""
    return {"num_format": "0.00E+00"} if "e" in text else canvas.decimals(len(text.partition(".")[2]))


def _charts(book: Book, plots: Sequence[Plot]) -> None:
    """Place two charts side by side. A chart with many lines gets the whole width."""
    page = book.page("Charts", [15] * 4 + [1] + [15] * 4, one_page=False)
    data = _ChartData(_hidden_page(book, "Chart data", [22] * sum(3 * len(plot.traces) for plot in plots)))
    slot = 0
    for plot in plots:
        is_wide = len(plots) < 3 or plot.has_many_lines
        slot += slot % 2 if is_wide else 0
        top, columns = slot // 2 * (_CHART_ROWS + 2), range(9) if is_wide else range(5 * (slot % 2), 4 + 5 * (slot % 2))
        page.band(top, columns[0], columns[-1], plot.title)
        # The axes stay at the edges of the chart, and all their numbers get one format.
        axes: dict[str, Any] = {"crossing": "min", "num_format": "General"} if plot.traces[0].look != "columns" else {}
        page.place_chart(
            _chart(plot, data), top + 1, columns, _CHART_ROWS, x=axes, y=axes | ({"min": 0} if plot.y_from_zero else {})
        )
        slot += 1 + is_wide
    height = math.ceil(slot / 2) * (_CHART_ROWS + 2)
    page.raw.set_h_pagebreaks(list(range(0, height, _CHARTS_DOWN * (_CHART_ROWS + 2)))[1:])
    page.print_down_to(height - 2)


class _ChartData:
    """The hidden sheet with the charts' data. Traces with the same values share a column."""

    def __init__(self, page: WorkbookPage) -> None:
        self.page = page
        self._written: list[Sequence[Cell]] = []

    def cells(self, heading: str, values: Sequence[Cell], look: str) -> list[Any]:
        shown = values[:: math.ceil(len(values) / _MOST_MARKERS)] if look == "points" else values
        column = next((index for index, earlier in enumerate(self._written) if earlier is values), len(self._written))
        if column == len(self._written):
            self._written.append(values)
            self.page.put(0, column, heading, {**canvas.COLUMN_HEADING, "shrink": True})
            for row, value in enumerate(shown, 1):
                self.page.put(row, column, value)
        return [self.page.name, 1, column, len(shown), column]


def _chart(plot: Plot, data: _ChartData) -> Any:
    chart = data.page.book.chart(
        "column" if plot.traces[0].look == "columns" else "scatter", plot.x_title, plot.y_title
    )
    chart.show_hidden_data()
    if len(plot.traces) == 1 and plot.traces[0].look != "columns":
        chart.set_legend({"none": True})
    for trace in plot.traces:
        x, y = data.cells(plot.x_title, trace.x, trace.look), data.cells(trace.name, trace.y, trace.look)
        series: dict[str, Any] = {
            "name": [y[0], 0, y[2]] if trace.look != "points" else trace.name,
            "categories": x,
            "values": y,
        }
        if trace.errors:
            _, first, column, last, _ = data.cells("±", trace.errors, trace.look)
            bars = "=" + data.page.reference(first, column, last)
            series["y_error_bars"] = {"type": "custom", "plus_values": bars, "minus_values": bars}
        chart.add_series(series | _look(trace))
    return chart


def _look(trace: Trace) -> dict[str, Any]:
    colour = {"color": canvas.SERIES_COLOURS[trace.colour % len(canvas.SERIES_COLOURS)]}
    if trace.look == "columns":
        return {"fill": colour, "gap": 30}
    if trace.look == "points":
        size = 5 if len(trace.x) < 100 else 3 if len(trace.x) < 500 else 2
        return {"line": {"none": True}, "marker": {"type": "circle", "size": size, "fill": colour, "border": colour}}
    line = {"width": 0.75, "dash_type": "dash"} if trace.look == "dashed" else {"width": 1.25}
    return {"line": colour | line, "marker": {"type": "none"}}
