"""The appearance of a sheet in an .xlsx or .xlsm file.

openpyxl gives merged cells and hidden rows only if it loads every cell of every sheet, which is slow beside ScenoCalc's
climate tables.
"""

import zipfile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..cells import area_of, column_index
from .model import USUAL_WIDTH, CellStyle, SheetAppearance, excel_number_format, palette_colour, theme_colour

_STYLES = "xl/styles.xml"


def read_appearance(package: zipfile.ZipFile, part: str, sheet: str, rows: range) -> SheetAppearance:
    """`part` is the sheet's file in the package. Styles are read for the cells in `rows`."""
    styles, appearance, row = cell_styles(package), SheetAppearance(), -1
    with package.open(part) as stream:
        for _, element in ElementTree.iterparse(stream):
            tag = element.tag.rpartition("}")[2]
            if tag == "row":
                row = int(element.get("r", row + 2)) - 1
                if row in rows:
                    _read_row(element, row, styles, appearance)
                element.clear()
            elif tag == "col":
                first, last = (int(element.attrib[end]) - 1 for end in ("min", "max"))
                width = float(element.get("width", USUAL_WIDTH))
                appearance.set_columns(first, last, width, are_hidden=_is_hidden(element))
            elif tag == "mergeCell" and (area := area_of(f"sheet!{element.attrib['ref']}")):
                appearance.merged.append(area._replace(sheet=sheet))
    return appearance


def _is_hidden(element: Element) -> bool:
    return element.get("hidden") in ("1", "true")


def _read_row(element: Element, row: int, styles: dict[int, CellStyle], appearance: SheetAppearance) -> None:
    if _is_hidden(element) or float(element.get("ht", 1)) == 0:
        appearance.hidden_rows.add(row)
    column = -1
    for cell in element.iterfind("{*}c"):
        column = column_index(cell.get("r", "").rstrip("0123456789")) if cell.get("r") else column + 1
        if len(cell) and (style := styles.get(int(cell.get("s", 0)))):
            appearance.styles[row, column] = style


def cell_styles(package: zipfile.ZipFile) -> dict[int, CellStyle]:
    """The styles of a workbook, by the number that a cell gives as its attribute `s`."""
    if _STYLES not in package.namelist():
        return {}
    root = ElementTree.fromstring(package.read(_STYLES))
    formats = {int(one.attrib["numFmtId"]): one.get("formatCode", "") for one in root.iterfind("{*}numFmts/{*}numFmt")}
    fonts = dict(enumerate(_colour(font.find(".//{*}color")) for font in root.iterfind("{*}fonts/*")))
    fills = dict(enumerate(map(_fill_colour, root.iterfind("{*}fills/*"))))
    return {
        index: CellStyle(
            excel_number_format(int(style.get("numFmtId", 0)), formats),
            fonts.get(int(style.get("fontId", 0))),
            fills.get(int(style.get("fillId", 0))),
        )
        for index, style in enumerate(root.iterfind("{*}cellXfs/*"))
    }


def _fill_colour(fill: Element) -> str | None:
    pattern = fill.find(".//{*}patternFill")
    if pattern is None:
        return "gradient" if len(fill) else None
    return None if pattern.get("patternType", "none") == "none" else _colour(pattern.find("{*}fgColor")) or "pattern"


def _colour(element: Element | None) -> str | None:
    given = {} if element is None else element.attrib
    if "theme" in given:
        return theme_colour(int(given["theme"]), float(given.get("tint", 0)))
    if "indexed" in given:
        return palette_colour(int(given["indexed"]))
    return given["rgb"][-6:].upper() if "rgb" in given else None
