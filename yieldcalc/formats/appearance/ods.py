"""The appearance of a sheet in an .ods file.

Such a file stores the text that each number is shown as. That text tells the unit, so its number styles are not read.
"""

import re
import zipfile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..cells import Area
from ..number_formats import GENERAL
from ..sheet_scan import attributes_of
from .model import MOST_COLUMNS, USUAL_WIDTH, CellStyle, SheetAppearance

_SHOWN_NUMBER = re.compile(r"(\D*?)[-−]?(\d+(?:[.,'’\s]\d+)*(?:[eE][-+]?\d+)?)(.*)", re.DOTALL)
_MOST_PARENT_STYLES = 20
_CHARACTERS_PER_UNIT = {"in": 13.0, "cm": 5.1, "mm": 0.51, "pt": 0.18}


class _Styles:
    """The styles of cells and columns. Each inherits from its parent the colours that it does not set."""

    def __init__(self) -> None:
        self._styles: dict[str, dict[str, str]] = {}

    def add(self, style: Element) -> None:
        given = {key: value for part in (style, *style) for key, value in attributes_of(part).items()}
        if given.get("family") in ("table-cell", "table-column"):
            if given.get("use-window-font-color") == "true":
                given["color"] = "automatic"
            self._styles[given["name"]] = given

    def width(self, name: str) -> float:
        """The width of a column in characters."""
        length = re.fullmatch(r"([\d.]+)(in|cm|mm|pt)", self._styles.get(name, {}).get("column-width", ""))
        return float(length[1]) * _CHARACTERS_PER_UNIT[length[2]] if length else USUAL_WIDTH

    def colour(self, name: str, attribute: str) -> str | None:
        for _ in range(_MOST_PARENT_STYLES):
            style = self._styles.get(name, {})
            if colour := style.get(attribute):
                return colour[1:].upper() if colour.startswith("#") else None
            if not (name := style.get("parent-style-name", "")):
                break
        return None


def read_appearance(package: zipfile.ZipFile, sheet: str, rows: range) -> SheetAppearance:
    """Styles and merged cells are read in `rows`."""
    styles, appearance = _Styles(), SheetAppearance()
    if "styles.xml" in package.namelist():
        for style in ElementTree.fromstring(package.read("styles.xml")).iterfind(".//{*}style"):
            styles.add(style)
    column_styles: list[str] = []
    is_inside, row = False, 0
    with package.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            tag = element.tag.rpartition("}")[2]
            if tag == "table":
                if is_inside:
                    break
                is_inside = event == "start" and attributes_of(element).get("name") == sheet
            elif event == "end" and tag == "style":
                styles.add(element)
            elif event == "end" and tag == "table-column" and is_inside:
                given = attributes_of(element)
                count = min(int(given.get("number-columns-repeated", 1)), MOST_COLUMNS - len(column_styles))
                first, width = len(column_styles), styles.width(given.get("style-name", ""))
                appearance.set_columns(first, first + count - 1, width, are_hidden=_is_hidden(given))
                column_styles += [given.get("default-cell-style-name", "")] * count
            elif event == "end" and tag == "table-row":
                if is_inside:
                    end = row + int(attributes_of(element).get("number-rows-repeated", 1))
                    for repeated in range(max(row, rows.start), min(end, rows.stop)):
                        _read_row(element, Area(sheet, repeated, 0), column_styles, styles, appearance)
                    row = end
                element.clear()
    return appearance


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("visibility", "visible") != "visible"


def _read_row(
    element: Element, start: Area, column_styles: list[str], styles: _Styles, appearance: SheetAppearance
) -> None:
    of_row, column = attributes_of(element), 0
    if _is_hidden(of_row):
        appearance.hidden_rows.add(start.row)
    for cell in element:
        given = attributes_of(cell)
        columns = range(column, min(column + int(given.get("number-columns-repeated", 1)), MOST_COLUMNS))
        column = columns.stop
        height, width = (int(given.get(f"number-{what}-spanned", 1)) for what in ("rows", "columns"))
        if height * width > 1:
            appearance.merged.append(start._replace(column=columns.start, height=height, width=width))
        for index in columns if "value-type" in given else ():
            inherited = of_row.get("default-cell-style-name") or "".join(column_styles[index : index + 1])
            name = given.get("style-name", inherited)
            colours = (styles.colour(name, attribute) for attribute in ("color", "background-color"))
            appearance.styles[start.row, index] = CellStyle(_number_format(cell), *colours)


def _number_format(cell: Element) -> str:
    """A format in Excel's notation that shows the same text beside the cell's value as the file has."""
    given, paragraphs = attributes_of(cell), cell.findall("{*}p")
    text = "".join(piece for paragraph in paragraphs for piece in paragraph.itertext())
    if paragraphs and (stored := given.get("string-value")):
        prefix, found, suffix = text.partition(stored)
        return f"{_quoted(prefix)}@{_quoted(suffix)}" if found else GENERAL if text else ";;;"
    if "value" not in given or not paragraphs:
        return "0%" if given["value-type"] == "percentage" else GENERAL
    if text.startswith("##"):  # the column is too narrow for the number
        return GENERAL
    if not (match := _SHOWN_NUMBER.fullmatch(text)):
        return _quoted(text)
    prefix, digits, suffix = match.groups()
    if suffix.strip() == "%" and given["value-type"] == "percentage":
        return "0%"
    return _quoted(prefix) + ("0" * len(digits) if re.fullmatch(r"0\d+", digits) else GENERAL) + _quoted(suffix)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', "") + '"'
