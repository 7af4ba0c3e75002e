"""Workbooks for the tests of the form's reader: sheets that are easy to rearrange, saved as .xlsx or .xlsb."""

import datetime
import struct
import zipfile
from dataclasses import dataclass, field, replace
from pathlib import Path

import xlsxwriter
from helpers import open_workbook
from openpyxl.utils.datetime import to_excel

WHITE, BLACK = "FFFFFF", "000000"
_ERROR_CODES = {"#DIV/0!": 0x07, "#VALUE!": 0x0F, "#REF!": 0x17, "#N/A": 0x2A}


@dataclass(frozen=True)
class Entry:
    """One cell, or merged cells. A text such as `#N/A` is an error value."""

    value: object = None
    number_format: str = "General"
    height: int = 1
    width: int = 1
    colour: str = BLACK
    fill: str | None = None
    formula: str | None = None


@dataclass
class Sheet:
    name: str
    cells: dict = field(default_factory=dict)
    """The entries by row and column, counted from 0."""
    hidden_rows: set = field(default_factory=set)
    hidden_columns: set = field(default_factory=set)
    is_hidden: bool = False

    @property
    def size(self):
        return tuple(max(at[n] + (e.height, e.width)[n] for at, e in self.cells.items()) for n in (0, 1))

    def find(self, text):
        """The row and column of the first cell that begins with the text."""
        return min(at for at, entry in self.cells.items() if str(entry.value).startswith(text))

    def in_row(self, row):
        return sorted(at for at in self.cells if at[0] == row)

    def at(self, row_label, column_label):
        return self.find(row_label)[0], self.find(column_label)[1]

    def change(self, at, value, **changes):
        self.cells[at] = replace(self.cells.get(at, Entry()), value=value, **changes)

    def insert(self, rows=(), columns=()):
        """Insert an empty row or column before each of these. Merged cells around it grow, as in Excel."""

        def moved(start, length, inserted):
            return start + sum(n <= start for n in inserted), length + sum(start < n < start + length for n in inserted)

        cells = {}
        for (row, column), entry in self.cells.items():
            (row, height), (column, width) = moved(row, entry.height, rows), moved(column, entry.width, columns)
            cells[row, column] = replace(entry, height=height, width=width)
        self.cells = cells

    def paste(self, other, top=0, left=0):
        self.cells |= {(row + top, column + left): entry for (row, column), entry in other.cells.items()}
        return self


def sheet_of_rows(name, rows, **options):
    cells = {(r, c): Entry(value) for r, row in enumerate(rows) for c, value in enumerate(row) if value is not None}
    return Sheet(name, cells, **options)


def load(path):
    sheets = []
    for page in open_workbook(path):
        spans = {(a.min_row, a.min_col): (a.size["rows"], a.size["columns"]) for a in page.merged_cells.ranges}
        cells = {
            (cell.row - 1, cell.column - 1): Entry(cell.value, cell.number_format, *spans.get(place, (1, 1)))
            for place, cell in page._cells.items()
            if cell.value is not None or place in spans
        }
        sheets.append(Sheet(page.title, cells))
    return sheets


def save(path, sheets):
    (_save_xlsb if str(path).endswith(".xlsb") else _save_xlsx)(path, sheets)
    return Path(path)


def _save_xlsx(path, sheets):
    with xlsxwriter.Workbook(path, {"strings_to_urls": False, "in_memory": True}) as book:
        book.calc_on_load, formats = False, {}  # as in a file that Excel has calculated
        pages = [book.add_worksheet(sheet.name) for sheet in sheets]
        next(page for page, sheet in zip(pages, sheets, strict=True) if not sheet.is_hidden).activate()
        for page, sheet in zip(pages, sheets, strict=True):
            for (row, column), entry in sorted(sheet.cells.items()):
                key = entry.number_format, entry.colour, entry.fill
                if key not in formats:
                    fill = {"bg_color": f"#{entry.fill}"} if entry.fill else {}
                    formats[key] = book.add_format({"num_format": key[0], "font_color": f"#{entry.colour}", **fill})
                if entry.height * entry.width > 1:
                    page.merge_range(row, column, row + entry.height - 1, column + entry.width - 1, None, formats[key])
                if entry.formula or entry.value in _ERROR_CODES:
                    page.write_formula(row, column, entry.formula or f"={entry.value}", formats[key], entry.value)
                else:
                    page.write(row, column, entry.value, formats[key])
            for row in sheet.hidden_rows:
                page.set_row(row, None, None, {"hidden": True})
            for column in sheet.hidden_columns:
                page.set_column(column, column, None, None, {"hidden": True})
            if sheet.is_hidden:
                page.hide()


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def changed_copy(source, *replacements, path="changed.xlsx"):
    """A copy of a zipped workbook in which each pair's first bytes are replaced by its second."""
    contents = parts(source)
    for old, new in replacements:
        assert any(old in content for content in contents.values()), old
        contents = {name: content.replace(old, new) for name, content in contents.items()}
    with zipfile.ZipFile(path, "w") as package:
        for name, content in contents.items():
            package.writestr(name, content)
    return path


def _record(kind, body=b""):
    def seven_bits_at_a_time(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bits_at_a_time(number >> 7)

    return seven_bits_at_a_time(kind) + seven_bits_at_a_time(len(body)) + body


def _text(value):
    encoded = value.encode("utf-16-le")
    return struct.pack("<I", len(encoded) // 2) + encoded


def _list(start, records):
    return _record(start, struct.pack("<I", len(records))) + b"".join(records) + _record(start + 1)


def _xlsb_sheet(sheet, styles):
    rows = {}
    for (row, column), entry in sorted(sheet.cells.items()):
        style = styles.setdefault((entry.number_format, entry.colour, entry.fill), len(styles))
        value = to_excel(entry.value) if isinstance(entry.value, datetime.datetime) else entry.value
        if value is None or value in _ERROR_CODES:
            kind, body = (1, b"") if value is None else (3, bytes([_ERROR_CODES[value]]))
        else:
            kind, body = (6, _text(value)) if isinstance(value, str) else (5, struct.pack("<d", value))
        rows.setdefault(row, []).append(_record(kind, struct.pack("<II", column, style) + body))
    cells = b"".join(
        _record(0, struct.pack("<IIHHBI", row, 0, 300, 0x1000 * (row in sheet.hidden_rows), 0, 0)) + b"".join(records)
        for row, records in rows.items()
    )
    columns = b"".join(_record(60, struct.pack("<4IH", n, n, 2000, 0, 1)) for n in sorted(sheet.hidden_columns))
    merged = [
        _record(176, struct.pack("<4I", row, row + entry.height - 1, column, column + entry.width - 1))
        for (row, column), entry in sheet.cells.items()
        if entry.height * entry.width > 1
    ]
    extent = _record(148, struct.pack("<4I", 0, sheet.size[0] - 1, 0, sheet.size[1] - 1))
    head = _record(129) + extent + (_record(390) + columns + _record(391) if columns else b"")
    return head + _record(145) + cells + _record(146) + _list(177, merged) + _record(130)


def _xlsb_styles(styles):
    def colour(rgb):
        return b"\x05\xff\x00\x00" + bytes.fromhex(rgb) + b"\xff"

    def style(parent, number):
        return _record(47, struct.pack("<5H2xHH", parent, 164 + number, number, number, 0, 0x1010, 0x3F))

    formats = [_record(44, struct.pack("<H", 164 + n) + _text(code)) for n, (code, _, _) in enumerate(styles)]
    font = struct.pack("<4H4x", 200, 0, 400, 0)
    fonts = [_record(43, font + colour(rgb) + b"\0" + _text("Calibri")) for _, rgb, _ in styles]
    fills = [_record(45, struct.pack("<I", bool(rgb)) + colour(rgb or WHITE) * 2 + bytes(48)) for _, _, rgb in styles]
    lists = {615: formats, 611: fonts, 603: fills, 613: [_record(46, bytes(51))], 626: [style(0xFFFF, 0)]}
    lists[617] = [style(0, number) for number in range(len(styles))]
    return _record(278) + b"".join(_list(*pair) for pair in lists.items()) + _record(279)


def _save_xlsb(path, sheets):
    """Written by Microsoft's [MS-XLSB], since only Excel saves such files. A test lets LibreOffice confirm it."""
    schemas, styles = "http://schemas.openxmlformats.org", {("General", BLACK, None): 0}

    def links(targets):
        kind = f"{schemas}/officeDocument/2006/relationships"
        each = (f'<Relationship Id="rId{n}" Type="{kind}/{k}" Target="{t}"/>' for n, (t, k) in enumerate(targets))
        return f'<Relationships xmlns="{schemas}/package/2006/relationships">{"".join(each)}</Relationships>'

    names = b"".join(
        _record(156, struct.pack("<II", sheet.is_hidden, n + 1) + _text(f"rId{n}") + _text(sheet.name))
        for n, sheet in enumerate(sheets)
    )
    parts = [f"worksheets/sheet{n}.bin" for n in range(len(sheets))]
    main = '<Default Extension="bin" ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/>'
    with zipfile.ZipFile(path, "w") as package:
        for part, sheet in zip(parts, sheets, strict=True):
            package.writestr(f"xl/{part}", _xlsb_sheet(sheet, styles))
        package.writestr("xl/styles.bin", _xlsb_styles(styles))
        book = _record(131) + _record(143) + names + _record(144) + _record(157, bytes(26)) + _record(132)
        package.writestr("xl/workbook.bin", book)
        targets = [*((part, "worksheet") for part in parts), ("styles.bin", "styles")]
        package.writestr("xl/_rels/workbook.bin.rels", links(targets))
        package.writestr("_rels/.rels", links([("xl/workbook.bin", "officeDocument")]))
        package.writestr("[Content_Types].xml", f'<Types xmlns="{schemas}/package/2006/content-types">{main}</Types>')
