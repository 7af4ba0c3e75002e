"""The summary, and one printed page per site. All that depends on the result is in named blocks."""

import numpy as np

from ..calculation.result import KIND_MEANINGS, Result
from ..calculation.series import HOURLY, SERIES
from ..calculation.site_result import SiteResult
from ..case import layout
from ..formats import canvas
from ..formats.canvas import (
    BOLD,
    COLUMN_HEADING,
    HEADING,
    HELP,
    LEFT,
    NOTICE,
    PLAIN,
    SECTION,
    WHOLE,
    Book,
    Style,
    WorkbookPage,
)
from ..formats.cells import column_letters
from ..model.year import FIRST_DAY_OF_MONTH, HOURS, MONTH_NAMES, MONTH_OF_HOUR
from . import staleness
from .result_values import SITE_NOTE_LINES

_SUMMARY_NOTE_LINES = 24
_MOST_FURTHER_TABLES = sum(len(series.tables) for series in SERIES)
_ROWS_TO_KEEP_ON_A_PAGE = 45


def _titled_band(page: WorkbookPage, name: str, row: int, first: int, last: int) -> None:
    page.band(row, first, last, "")
    page.block(name, row, first, 1, 1, SECTION)


def add_summary(book: Book, sites: int, temperatures: int) -> WorkbookPage:
    columns = max(temperatures, 3)
    last = 3 + columns
    page = book.page(layout.SUMMARY, (24, 11, 21, 15, *[12] * columns), one_page=False)
    page.title("Annual collector output")
    page.link(0, last, layout.START, "← Start", {**canvas.LINK, "align": "right"})
    page.block("summary_head", 1, 0, 2, 1, lambda row, _: HELP if row else canvas.SUBTITLE)
    page.block("summary_notice", 3, 0, 1, 1, NOTICE)
    staleness.add_status(page, 4, 0)

    def table_style(row: int, column: int) -> Style:
        if row == 0:
            return HEADING if column < 3 else COLUMN_HEADING
        return {"shrink": True} if column < 3 else WHOLE

    row = 5
    for name in ("summary_module", "summary_m2"):
        _titled_band(page, f"{name}_title", row, 0, last)
        page.block(name, row + 1, 0, sites + 1, last + 1, table_style)
        row += sites + 3
    chart = canvas.column_chart(
        page, "kWh/m²", row - sites - 2, range(row - sites - 1, row - 1), range(4, 4 + temperatures)
    )
    page.place_chart(chart, row, range(last + 1), 13, y={"min": 0})
    row += 14
    if further := book.blocks.get("summary_more"):
        row = _add_further(page, row, len(further), last) + 1
        if row > _ROWS_TO_KEEP_ON_A_PAGE:
            page.raw.set_h_pagebreaks([row])
    page.band(row, 0, last, "What the figures rest on")
    page.row(row + 1, 0, ["Site", "Climate", "Checksum", "Place", *[None] * columns], HEADING)
    page.block("summary_climates", row + 2, 0, sites, 4, lambda _, column: {"shrink": True} if column < 3 else PLAIN)
    row += sites + 2
    page.put(row, 0, "; ".join(f"{kind}: {meaning}" for kind, meaning in KIND_MEANINGS.items()) + ".", HELP)
    page.band(row + 2, 0, last, "Warnings and notes")
    lines = max(_SUMMARY_NOTE_LINES, len(book.blocks.get("summary_notes", ())))
    page.block("summary_notes", row + 3, 0, lines, 1, {"font_size": 9})
    if not book.blocks:  # for the button. With no print area, only what it fills is printed.
        _add_further(page, row + 4 + lines, _MOST_FURTHER_TABLES * (sites + 3), last)
        return page
    if not further and lines == _SUMMARY_NOTE_LINES and sites <= 8:
        page.raw.fit_to_pages(1, 1)
    page.print_down_to(row + 2 + len(book.blocks["summary_notes"]))
    return page


def _styled_where(page: WorkbookPage, corners: tuple[int, int, int, int], test: str, style: Style) -> None:
    """Apply a style only while `test` is true, so that a block which stays empty cannot be seen."""
    look = page.book.raw.add_format(dict(style))
    page.raw.conditional_format(*corners, {"type": "formula", "criteria": f"={test}", "format": look})


def _add_further(page: WorkbookPage, row: int, height: int, last: int) -> int:
    """Add the block for the further tables, and return the row below it."""
    page.block(
        "summary_more",
        row,
        0,
        height,
        last + 1,
        lambda _, c: {**canvas.decimals(1), **canvas.RIGHT} if c > 2 else {"shrink": True} if c else PLAIN,
    )
    corners = (row, 0, row + height - 1, last)
    _styled_where(page, corners, f'AND($A{row + 1}<>"",$B{row + 1}="")', SECTION)
    _styled_where(page, corners, f'$B{row + 1}="Climate"', HEADING)
    return row + height


def _add_further_months(page: WorkbookPage, name: str, column: int, temperatures: int) -> None:
    """The block for the monthly table of a further series, on the same rows as the heat's table."""
    styles = [*[{**WHOLE, **canvas.RIGHT}] * 16, {**WHOLE, "font_color": canvas.GREY}]
    page.block(
        name,
        5,
        column,
        len(styles),
        1 + temperatures,
        lambda row, c: styles[row] if c else {"font_color": canvas.GREY} if row == 16 else PLAIN,
    )
    is_filled, pale = f'${column_letters(column)}$6<>""', {"bold": True, "bg_color": canvas.PALE}
    for first, last, style in ((5, 5, SECTION), (6, 7, pale), (20, 20, {**pale, "top": 1})):
        _styled_where(page, (first, column, last, column + temperatures), is_filled, style)


def add_site_page(book: Book, name: str, number: int, temperatures: int) -> None:
    columns = max(temperatures, 3)
    last = 1 + columns
    site = f"site{number}_"
    of_inputs, of_series = (2, 22, 10, 10, 11, 2, 10, 8, 8), (2, 14, *[10] * columns)
    # The button's pages are laid out before it is known which further series there are, so there they come last.
    is_for_button = not book.blocks
    before, after = [key for key in HOURLY if book.blocks.get(site + key)], list(HOURLY) if is_for_button else []
    others = (*of_series * len(before), *of_inputs, *of_series * len(after))
    page = book.page(name, (14, 15, *[15] * columns, *others), landscape=True)
    inputs = last + 2 + len(of_series) * len(before)
    iam = inputs + 5
    for keys, first in ((before, last + 2), (after, iam + 4)):
        for position, key in enumerate(keys):
            _add_further_months(page, site + key, first + position * len(of_series), columns)
    page.raw.set_row(0, 27)
    page.block(site + "head", 0, 0, 3, 1, lambda row, _: (canvas.TITLE, canvas.SUBTITLE, HELP)[row])
    page.link(0, iam, layout.SUMMARY, "← Summary")
    page.block(site + "notice", 3, 0, 1, 1, NOTICE)
    staleness.add_status(page, 4, 0)

    _titled_band(page, site + "title", 5, 0, last)
    across = {"bold": True, "bg_color": canvas.PALE, "align": "center"}
    page.row(6, 0, [None, "Total radiation"], {**across, "align": "right"})
    page.merged(6, 2, last, None, across)
    page.block(site + "heading", 6, 2, 1, 1, across)
    page.put(7, 0, None, HEADING)
    page.block(site + "unit", 7, 1, 1, 1, {**COLUMN_HEADING, "bold": False})
    page.block(site + "temperatures", 7, 2, 1, columns, COLUMN_HEADING)
    year: Style = {"bold": True, "top": 1, "bg_color": canvas.PALE}
    row_styles = [*[PLAIN] * 12, year, {"font_color": canvas.GREY}]
    for row, (label, style) in enumerate(zip((*MONTH_NAMES, "Year"), row_styles, strict=False), 8):
        page.put(row, 0, label, style)
    # Without a module area the table is per m² already, and its last row stays empty.
    per_m2 = "Year, kWh/m²" if book.blocks.get(site + "table", [[]])[-1] else " "
    page.formula(21, 0, '=IF(B22=""," ","Year, kWh/m²")', per_m2, row_styles[-1])
    page.block(site + "table", 8, 1, 14, columns + 1, lambda row, _: {**row_styles[row], **WHOLE})
    chart = canvas.column_chart(
        page, book.blocks.get(site + "unit", [["kWh"]])[0][0], 7, range(8, 20), range(2, 2 + temperatures)
    )
    page.place_chart(chart, 23, range(last + 1), 15, y={"min": 0})

    page.band(5, inputs, inputs + 3, "Conditions")
    page.block(site + "conditions", 6, inputs, 12, 2, LEFT)
    page.band(19, inputs, inputs + 3, "Parameters")
    page.row(20, inputs, [None, "Given", "Used", None], COLUMN_HEADING)
    page.block(
        site + "parameters",
        21,
        inputs,
        17,
        4,
        lambda _, column: (PLAIN, {"shrink": True}, {**BOLD, "shrink": True}, {**HELP, "indent": 1})[column],
    )
    page.band(5, iam, iam + 2, "IAM as used")
    page.block(
        site + "iam",
        6,
        iam,
        32,
        3,
        lambda row, column: canvas.decimals(3) if row and column else canvas.RIGHT if row else COLUMN_HEADING,
    )
    page.block(site + "notes", 39, 0, SITE_NOTE_LINES, 1, {"font_size": 9})
    if not is_for_button:
        page.print_down_to(38 + SITE_NOTE_LINES)


def add_hourly_sheet(book: Book, name: str, result: Result, site: SiteResult) -> None:
    exposure, watts = result.hours_at(site)
    climate, hours = site.siting.climate, np.arange(HOURS)
    columns = {
        "Hour of the year": (hours + 1, 0),
        "Month": (MONTH_OF_HOUR + 1, 0),
        "Day": (hours // 24 - FIRST_DAY_OF_MONTH[MONTH_OF_HOUR] + 1, 0),
        "Hour ending": (hours % 24 + 1, 0),
        "Air, °C": (climate.temp_air, 1),
        "Global horizontal, W/m²": (climate.ghi, 0),
        "Beam normal, W/m²": (climate.dni, 0),
        "Incidence angle, °": (exposure.incidence_angle(), 1),
        "Beam on the plane, W/m²": (exposure.beam, 1),
        "Diffuse on the plane, W/m²": (exposure.diffuse, 1),
    }
    area = result.case.area
    for unit, scale in ({"W/m²": 1.0} | ({"W/module": area} if area else {})).items():
        for key, rows in watts.items():
            title = HOURLY[key].title if key in HOURLY else "Output"
            for temperature, values in zip(result.case.settings.temperatures, rows, strict=True):
                columns[f"{title} at {temperature:g}°C, {unit}"] = (values * scale, 1)
    page = book.page(name, [11] * len(columns), landscape=True, one_page=False)
    year = f" {max(site.siting.years)}" if site.siting.years else ""
    page.put(0, 0, f"{site.siting.label}{year}, {climate.kind} climate: {KIND_MEANINGS[climate.kind]}.", NOTICE)
    page.raw.set_row(1, 42)
    page.row(1, 0, columns, {**COLUMN_HEADING, "text_wrap": True})
    page.raw.freeze_panes(2, 1)
    page.raw.repeat_rows(0, 1)
    for column, (values, places) in enumerate(columns.values()):
        number_format = book.format(canvas.decimals(places))
        for row, value in enumerate(values.tolist(), 2):
            page.raw.write_number(row, column, value, number_format)
