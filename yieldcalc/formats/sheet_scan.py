"""What calamine does not tell about a sheet of a zipped workbook: its broken cells, and its size.

calamine reads an error value, and a formula without a stored value, as an empty cell. A parameter would then be dropped
in silence. It also takes memory for a sheet's whole rectangle, so the size is checked first. openpyxl has neither
fault, but it needs many seconds for a large table. It cannot read .ods files, so their defined names are found here.
"""

import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from ..errors import refusal
from . import limits
from .cells import NO_STORED_VALUE, Area, BrokenCell, address, area_of, column_index, error_cell
from .uncalculated import is_placeholder, ods_is_calculated, xlsx_is_calculated

Broken = dict[tuple[int, int], BrokenCell]

_CHUNK = 1 << 22


def scan_of(package: zipfile.ZipFile, where: object) -> "XlsxScan | XlsbScan | OdsScan":
    """The scan for this kind of file.

    Its `check_size` refuses a sheet that is too large to read. After that, its `broken_cells` gives the sheet's broken
    cells by row and column.
    """
    parts = package.namelist()
    if "content.xml" in parts:
        return OdsScan(package, where)
    return XlsbScan(package, where) if "xl/workbook.bin" in parts else XlsxScan(package, where)


def _check_extent(where: object, sheet: str, rows: int, columns: int) -> None:
    if rows and columns:
        corner = address(rows - 1, min(columns, 1 << 20) - 1)
        limits.check_extent(f"{where}, sheet {sheet} (A1 to {corner})", rows, rows * columns)


def attributes_of(element: ElementTree.Element) -> dict[str, str]:
    """An element's attributes by their names without the namespace."""
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _targets(package: zipfile.ZipFile, relationships: str) -> dict[str, str]:
    targets = {r.attrib["Id"]: r.attrib["Target"] for r in ElementTree.fromstring(package.read(relationships))}
    return {key: target[1:] if target.startswith("/") else f"xl/{target}" for key, target in targets.items()}


class XlsxScan:
    """The scan of an .xlsx or .xlsm file. It searches the XML with patterns, which is much faster than parsing it."""

    _FILLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>""")
    _CELL = re.compile(rb"<(?:\w+:)?c(\s[^<>]*(?<!/)|)>((?:[^<]+|<(?!/?(?:\w+:)?c[\s>]))*+)</")
    _SUSPECT = re.compile(rb"""t=["']e["']|[<:]f[\s>/]""")
    _FORMULA = re.compile(rb"<(?:\w+:)?f(?:[\s/][^<>]*)?>([^<]*)")
    _VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)")

    def __init__(self, package: zipfile.ZipFile, where: object) -> None:
        self._package, self._where = package, where
        book = ElementTree.fromstring(package.read("xl/workbook.xml"))
        targets = _targets(package, "xl/_rels/workbook.xml.rels")
        self.parts = {s.attrib["name"]: targets.get(attributes_of(s)["id"], "") for s in book.iterfind(".//{*}sheet")}
        self._is_calculated = xlsx_is_calculated(package)
        self._with_formulas_or_errors: set[str] = set()

    def _chunks(self, sheet: str) -> Iterator[bytes]:
        """The sheet's XML in pieces that end between rows."""
        rest = b""
        with self._package.open(self.parts[sheet]) as stream:
            while piece := stream.read(_CHUNK):
                rest += piece
                end = max(rest.rfind(b"<row"), rest.rfind(b":row "), 0)
                yield rest[:end]
                rest = rest[end:]
                if len(rest) > 4 * _CHUNK:
                    raise refusal(f"{self._where}, sheet {sheet}", "one row holds more than the limit of 16 MB")
        yield rest

    def check_size(self, sheet: str) -> None:
        rows = columns = 0
        for chunk in self._chunks(sheet):
            if b"/c>" not in chunk and b":c>" not in chunk:  # these rows have formats, but no values
                continue
            if filled := self._FILLED.findall(chunk):
                rows = max(rows, *map(int, {row for _, row in filled}))
                columns = max(columns, *(column_index(c.decode()) + 1 for c in {column for column, _ in filled}))
                _check_extent(self._where, sheet, rows, columns)
            if self._SUSPECT.search(chunk):
                self._with_formulas_or_errors.add(sheet)

    def broken_cells(self, sheet: str) -> Broken:
        broken = {}
        for chunk in self._chunks(sheet) if sheet in self._with_formulas_or_errors else ():
            for attributes, body in self._CELL.findall(chunk) if self._SUSPECT.search(chunk) else ():
                if cell := self._fault(attributes, body):
                    place = re.search(rb"""\br=["']([A-Z]+)(\d+)""", attributes)
                    if not place:
                        raise refusal(f"{self._where}, sheet {sheet}", f"a cell {cell.reason}")
                    broken[int(place[2]) - 1, column_index(place[1].decode())] = cell
        return broken

    def _fault(self, attributes: bytes, body: bytes) -> BrokenCell | None:
        kind = re.search(rb"""\bt=["'](\w+)""", attributes)
        stored = self._VALUE.search(body)
        if kind and kind[1] == b"e":
            return error_cell(stored[1][:20].decode("utf-8", "replace") if stored else "#N/A")
        if not (formula := self._FORMULA.search(body)) or (kind and kind[1] == b"inlineStr"):
            return None
        text = stored[1].decode("utf-8", "replace") if stored else ""
        value = text if kind and kind[1] == b"str" else float(text) if re.fullmatch(r"0\.?0*", text) else text or None
        if is_placeholder(value, formula[1].decode("utf-8", "replace"), is_calculated=self._is_calculated):
            return NO_STORED_VALUE
        return None


def xlsb_records(package: zipfile.ZipFile, part: str) -> Iterator[tuple[int, bytes]]:
    """The number and the content of each record in a part of an .xlsb file."""
    content, position = package.read(part), 0
    while position < len(content):
        kind_and_size = []
        for _ in range(2):
            value = shift = 0
            while content[position] & 0x80:
                value, shift, position = (value | (content[position] & 0x7F) << shift, shift + 7, position + 1)
            kind_and_size.append(value | content[position] << shift)
            position += 1
        yield kind_and_size[0], content[position : position + kind_and_size[1]]
        position += kind_and_size[1]


class XlsbScan:
    """The scan of an .xlsb file. The numbers of the records are those of Microsoft's [MS-XLSB]."""

    _ROW, _SHEET, _ERRORS, _VALUES = 0, 156, (3, 11), range(2, 12)

    def __init__(self, package: zipfile.ZipFile, where: object) -> None:
        self._package, self._where = package, where
        targets = _targets(package, "xl/_rels/workbook.bin.rels")
        self.parts = {}
        self._broken: dict[str, Broken] = {}
        for kind, body in xlsb_records(package, "xl/workbook.bin"):
            if kind == self._SHEET:
                end = 12 + 2 * struct.unpack_from("<I", body, 8)[0]
                self.parts[body[end + 4 :].decode("utf-16-le")] = targets.get(body[12:end].decode("utf-16-le"), "")

    def check_size(self, sheet: str) -> None:
        broken, row, rows, columns = self._broken.setdefault(sheet, {}), 0, 0, 0
        for kind, body in xlsb_records(self._package, self.parts[sheet]):
            if kind == self._ROW:
                row = int.from_bytes(body[:4], "little")
            elif kind in self._VALUES:
                column = int.from_bytes(body[:4], "little")
                rows, columns = max(rows, row + 1), max(columns, column + 1)
                if kind in self._ERRORS:
                    broken[row, column] = error_cell("value")
        _check_extent(self._where, sheet, rows, columns)

    def broken_cells(self, sheet: str) -> Broken:
        return self._broken[sheet]


class OdsScan:
    """The scan of an .ods file. It has all sheets in one part, so they are all checked at once."""

    def __init__(self, package: zipfile.ZipFile, where: object) -> None:
        self.names: dict[str, Area] = {}
        self._broken: dict[str, Broken] = {}
        self._where, self._is_calculated = where, ods_is_calculated(package)
        with package.open("content.xml") as stream:
            sheet, row = "", 0
            self._rows = self._columns = 0
            for event, element in ElementTree.iterparse(stream, ("start", "end")):
                tag = element.tag.rpartition("}")[2]
                if event == "start" and tag == "table":
                    sheet, row = attributes_of(element)["name"], 0
                    self._rows = self._columns = 0
                    self._broken[sheet] = {}
                elif event == "end" and tag == "table-row":
                    height = int(attributes_of(element).get("number-rows-repeated", 1))
                    self._scan_row(element, sheet, range(row, row + height))
                    row += height
                    element.clear()
                elif event == "end" and tag == "named-range":
                    attributes = attributes_of(element)
                    if area := area_of(attributes["cell-range-address"]):
                        self.names[attributes["name"].lower()] = area

    def _scan_row(self, element: ElementTree.Element, sheet: str, rows: range) -> None:
        column = 0
        for cell in element:
            attributes = attributes_of(cell)
            columns = range(column, column + int(attributes.get("number-columns-repeated", 1)))
            column = columns.stop
            kinds = [value for name, value in cell.attrib.items() if name.endswith("}value-type")]
            if not kinds and "formula" not in attributes:
                continue
            self._rows, self._columns = rows.stop, max(self._columns, column)
            _check_extent(self._where, sheet, self._rows, self._columns)
            stored = 0 if attributes.get("value") in ("0", "0.0") else kinds or len(cell) or None
            formula = attributes.get("formula", "").removeprefix("of:")
            if "error" in kinds or (formula and is_placeholder(stored, formula, is_calculated=self._is_calculated)):
                fault = error_cell("".join(cell.itertext())[:20]) if "error" in kinds else NO_STORED_VALUE
                self._broken[sheet].update(dict.fromkeys(((r, c) for r in rows for c in columns), fault))

    def check_size(self, sheet: str) -> None:
        """All sheets were checked when the file was opened."""

    def broken_cells(self, sheet: str) -> Broken:
        return self._broken.get(sheet, {})
