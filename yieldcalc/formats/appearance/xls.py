"""The appearance of a sheet in an .xls file, through xlrd."""

import io
from typing import Any

import xlrd

from ..cells import Area
from .model import CellStyle, SheetAppearance, palette_colour


def read_appearance(content: bytes, sheet: str, rows: range) -> SheetAppearance:
    """Styles are read for the cells in `rows`."""
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    with xlrd.open_workbook(file_contents=content, **options) as book:
        page = book.sheet_by_name(sheet)
        styles = [_style(book, style) for style in book.xf_list]
    return SheetAppearance(
        {
            (row, column): styles[cell.xf_index]
            for row in range(rows.start, min(rows.stop, page.nrows))
            for column, cell in enumerate(page.row(row))
        },
        [Area(sheet, top, left, bottom - top, right - left) for top, bottom, left, right in page.merged_cells],
        {row for row, info in page.rowinfo_map.items() if info.hidden},
        {column for column, info in page.colinfo_map.items() if info.hidden or not info.width},
        {column: info.width / 256 for column, info in page.colinfo_map.items()},
    )


def _style(book: Any, style: Any) -> CellStyle:
    def colour(index: int) -> str | None:
        rgb = book.colour_map.get(index)
        return bytes(rgb).hex().upper() if rgb else palette_colour(index)

    number_format, fill = book.format_map.get(style.format_key), style.background
    return CellStyle(
        (number_format and number_format.format_str) or "",
        colour(book.font_list[style.font_index].colour_index),
        (colour(fill.pattern_colour_index) or "pattern") if fill.fill_pattern else None,
    )
