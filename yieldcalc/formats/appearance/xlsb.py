"""The appearance of a sheet in an .xlsb file. Record numbers and layouts are those of Microsoft's [MS-XLSB]."""

import struct
import zipfile

from ..cells import Area
from ..sheet_scan import xlsb_records
from .model import CellStyle, SheetAppearance, excel_number_format, palette_colour, theme_colour

_STYLES = "xl/styles.bin"
_ROW, _COLUMNS, _MERGED_CELLS = 0, 60, 176
_FILLED_CELLS = (*range(2, 12), 62)
_FONT, _NUMBER_FORMAT, _FILL, _STYLE, _START_OF_CELL_STYLES = 43, 44, 45, 47, 617
_ROW_IS_HIDDEN, _COLUMN_IS_HIDDEN = 0x1000, 0x0001


def read_appearance(package: zipfile.ZipFile, part: str, sheet: str, rows: range) -> SheetAppearance:
    """`part` is the sheet's file in the package. Styles are read for the cells in `rows`."""
    styles, appearance, row = _styles(package), SheetAppearance(), 0
    for kind, body in xlsb_records(package, part):
        if kind == _ROW:
            row, flags = struct.unpack_from("<I6xH", body)
            if flags & _ROW_IS_HIDDEN:
                appearance.hidden_rows.add(row)
        elif kind in _FILLED_CELLS and row in rows:
            column, style = struct.unpack_from("<II", body)
            appearance.styles[row, column] = styles.get(style & 0xFFFFFF, CellStyle())
        elif kind == _COLUMNS:
            first, last, width, flags = struct.unpack_from("<III4xH", body)
            appearance.set_columns(first, last, width / 256, are_hidden=bool(flags & _COLUMN_IS_HIDDEN))
        elif kind == _MERGED_CELLS:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            appearance.merged.append(Area(sheet, top, left, bottom - top + 1, right - left + 1))
    return appearance


def _styles(package: zipfile.ZipFile) -> dict[int, CellStyle]:
    formats: dict[int, str] = {}
    fonts: dict[int, str | None] = {}
    fills: dict[int, str | None] = {}
    styles: dict[int, CellStyle] = {}
    for kind, body in xlsb_records(package, _STYLES) if _STYLES in package.namelist() else ():
        if kind == _NUMBER_FORMAT:
            number, length = struct.unpack_from("<HI", body)
            formats[number] = body[6 : 6 + 2 * length].decode("utf-16-le")
        elif kind == _FONT:
            fonts[len(fonts)] = _colour(body[12:20])
        elif kind == _FILL:
            fills[len(fills)] = (_colour(body[4:12]) or "pattern") if any(body[:4]) else None
        elif kind == _START_OF_CELL_STYLES:
            styles.clear()  # the records so far were the named styles
        elif kind == _STYLE:
            number, font, fill = struct.unpack_from("<2x3H", body)
            styles[len(styles)] = CellStyle(excel_number_format(number, formats), fonts.get(font), fills.get(fill))
    return styles


def _colour(record: bytes) -> str | None:
    kind, index, tint, rgb = struct.unpack("<BBh3sx", record)
    by_kind = {1: palette_colour(index), 2: rgb.hex().upper(), 3: theme_colour(index, tint / 32767)}
    return by_kind.get(kind >> 1)
