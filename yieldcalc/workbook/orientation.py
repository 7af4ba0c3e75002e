"""The workbook of `yieldcalc orient`: the best orientations, and a page of maps for each site."""

import numpy as np

from ..calculation.orientation import STEP, TILTS, TURNS, Best, Orientation, SiteOrientation
from ..formats import canvas
from ..formats.canvas import Book, WorkbookPage
from ..version import __version__
from .result_values import page_names

BANDS = (
    (0.99, "within 1 %", "#B2182B"),
    (0.95, "within 5 %", "#EF8A62"),
    (0.90, "within 10 %", "#FDDBC7"),
    (0.75, "within 25 %", "#D1E5F0"),
    (0.50, "within 50 %", "#9CC3DE"),
)
"""The colour bands of a map: the lowest share of the best yield in each, its name and its colour."""
_CHART_ROWS = 17


def orientation_workbook(orientation: Orientation) -> bytes:
    book = Book(orientation.result.case.name)
    _add_summary(book, orientation)
    labels = [one.site.siting.label for one in orientation.sites]
    names = page_names([*labels, *(f"{label[:15]} map" for label in labels), "Chart points"])
    pages = [book.page(name, [11] * 10, one_page=len(orientation.sites[0].best) <= 3) for name in names[: len(labels)]]
    for name, one in zip(names[len(labels) :], orientation.sites, strict=False):
        _add_figures(book, name, one)
    points = book.page(names[-1], [])
    points.raw.hide()
    column = 0
    for page, one in zip(pages, orientation.sites, strict=True):
        siting = one.site.siting
        page.title(f"{siting.label}: yield by tilt and azimuth")
        page.put(1, 0, orientation.result.case.name, canvas.SUBTITLE)
        page.put(
            2,
            0,
            f"{siting.climate.kind.capitalize()} climate, checksum {siting.checksum}; method {siting.method}",
            canvas.NOTICE,
        )
        for number, best in enumerate(one.best):
            column = _add_chart(page, 4 + number * (_CHART_ROWS + 2), best, one, points, column)
        page.print_down_to(2 + len(one.best) * (_CHART_ROWS + 2))
    return book.content()


def _add_summary(book: Book, orientation: Orientation) -> None:
    page, table = (
        book.page("Summary", (20, 10, 8, 7, 9, 9, 33, 33, 28), landscape=True, one_page=False),
        orientation.table(),
    )
    page.title(table.title)
    page.put(1, 0, orientation.result.case.name, canvas.SUBTITLE)
    page.put(2, 0, f"yieldcalc {__version__}, method {orientation.result.method}", canvas.HELP)
    sides = [canvas.LEFT] * 2 + [canvas.RIGHT] * 4 + [{"align": "left", "indent": 1}] * 3
    page.row(4, 0, table.headings, [{**canvas.HEADING, **side} for side in sides])
    degrees = {"num_format": '0"°"'}
    styles = [
        {**side, **own, "shrink": True}
        for side, own in zip(sides, [{}, {}, {}, degrees, degrees, canvas.WHOLE, {}, {}, {}], strict=True)
    ]
    for row, (texts, best) in enumerate(
        zip(table.rows, (b for one in orientation.sites for b in one.best), strict=True), 5
    ):
        page.row(row, 0, [*texts[:3], best.tilt, best.azimuth, best.annual, *texts[6:]], styles)
    row = page.lines(6 + len(table.rows), 0, orientation.warnings, 170, canvas.NOTICE)
    reach = "A region is given by how far it reaches; its corners lie outside it, as the maps show."
    page.print_down_to(page.lines(row, 0, [reach, *orientation.notes], 185, {"font_size": 9}))


def _add_chart(
    page: WorkbookPage, row: int, best: Best, one: SiteOrientation, points: WorkbookPage, column: int
) -> int:
    """Each point of the map is a square in the colour of its band. Returns the next free column of `points`."""
    if best.tilt is None or best.azimuth is None:
        page.band(row, 0, 9, f"At {best.temperature:g} °C no orientation gives any heat")
        return column
    page.band(
        row,
        0,
        9,
        f"At {best.temperature:g} °C: {best.annual:.0f} kWh/m² at tilt {best.tilt:g}°, azimuth {best.azimuth:g}°",
    )
    centre = float(one.azimuths[TURNS == 0][0])
    axis = "Azimuth, ° (0 south, −90 east, 90 west)" if centre == 0 else "Azimuth, ° (90 west, 180 north, 270 east)"
    chart = page.book.chart("scatter", axis, "Tilt, °")
    shares, series = best.map / best.annual, []
    for (least, name, colour), most in zip(BANDS, (np.inf, *(band[0] for band in BANDS)), strict=False):
        tilts, turns = np.nonzero((shares >= least) & (shares < most))
        marker = {"type": "square", "size": 8, "fill": {"color": colour}, "border": {"color": colour}}
        series.append((name, centre + TURNS[turns], TILTS[tilts], marker))
    marker = {"type": "diamond", "size": 10, "fill": {"color": "#000000"}, "border": {"color": "#000000"}}
    best_x = best.azimuth % 360 if centre else best.azimuth
    top = ("best", np.array([best_x]), np.array([best.tilt]), marker)
    # LibreOffice draws the first series on top, and Excel the last.
    chart.set_legend({"position": "bottom", "font": {"name": "Arial", "size": 9}, "delete_series": [0]})
    for name, x, y, look in (top, *series[::-1], top):
        if len(x):
            points.raw.write_column(0, column, x.tolist())
            points.raw.write_column(0, column + 1, y.tolist())
            across, up = ([points.name, 0, own, len(x) - 1, own] for own in (column, column + 1))
            chart.add_series({"name": name, "categories": across, "values": up, "line": {"none": True}, "marker": look})
            column += 2
    x_axis = {"min": centre - 180, "max": centre + 180, "major_unit": 30}
    y_axis = {"min": 0, "max": 90, "major_unit": 15, "crossing": "min", "major_gridlines": {"visible": False}}
    page.place_chart(chart, row + 1, range(10), _CHART_ROWS, x=x_axis, y=y_axis)
    return column


def _add_figures(book: Book, name: str, one: SiteOrientation) -> None:
    page = book.page(name, [7, *[5.5] * len(TURNS)], landscape=True)
    siting, row = one.site.siting, 2
    page.title(
        f"{siting.label} ({siting.climate.kind} climate): kWh/m² in steps of {STEP}°, tilt down and azimuth across"
    )
    for best in one.best:
        page.row(row, 0, [f"{best.temperature:g} °C", *one.azimuths.tolist()], canvas.COLUMN_HEADING)
        for offset, (tilt, yields) in enumerate(zip(TILTS.tolist(), best.map.tolist(), strict=True), 1):
            page.put(row + offset, 0, tilt, canvas.COLUMN_HEADING)
            page.row(row + offset, 1, yields, [_style(energy / (best.annual or 1)) for energy in yields])
        row += len(TILTS) + 2
    page.raw.freeze_panes(0, 1)


def _style(share: float) -> canvas.Style:
    colour = next((colour for least, _, colour in BANDS if share >= least), None)
    text = {"font_color": "#FFFFFF"} if colour == BANDS[0][2] else {}
    return {**canvas.WHOLE, "font_size": 9, **text, **({"bg_color": colour} if colour else {})}
