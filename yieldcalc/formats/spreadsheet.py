"""Reading the stored values and the defined names of a workbook (.xlsx, .xlsm, .xlsb, .xls or .ods).

No formula is calculated, and no macro is run.
"""

import io
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..errors import InputError, refusal
from . import limits, sheet_scan
from .cells import NO_STORED_VALUE, PREFIX, Area, Cell, CellGrid, error_cell
from .strict_xml import as_transitional
from .uncalculated import xls_is_calculated, xlsx_is_calculated

if TYPE_CHECKING:
    from .appearance.model import SheetAppearance
    from .named_cells import NamedCells

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


class Spreadsheet:
    """A workbook whose sheets, hidden ones too, are read when they are asked for.

    In an .xlsx or .xlsm file, openpyxl reads our named cells, and calamine whole sheets.
    """

    def __init__(self, content: bytes, where: object) -> None:
        self._content, self._where = content, where
        self._sheets: dict[str, CellGrid] = {}
        self._without_broken_cells: dict[str, list[list[Cell]]] = {}
        """The rows of the sheets whose broken cells have not yet been put in."""
        self._named: NamedCells | None = None
        self._package: zipfile.ZipFile | None = None
        self.names: dict[str, Area] = {}
        """The defined names, in lower case. Those of an .xlsx file are only read if one of them is ours."""
        with self._reading():
            if content.startswith(_ZIP):
                self._open_package(content)
            else:
                self._open_xls(content)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError, KeyboardInterrupt):
            raise
        except BaseException as error:  # a Rust panic in the reader is not an Exception
            raise refusal(
                self._where,
                "this workbook is damaged, cut off or protected by a password; open it and save it again as .xlsx",
            ) from error

    def _open_package(self, content: bytes) -> None:
        self._package = package = zipfile.ZipFile(io.BytesIO(content))
        self._check_unpacked_size(package)
        self._scan = sheet_scan.scan_of(package, self._where)
        if isinstance(self._scan, sheet_scan.OdsScan):
            self.names = self._scan.names
        elif isinstance(self._scan, sheet_scan.XlsxScan) and PREFIX.encode() in package.read("xl/workbook.xml").lower():
            from .named_cells import NamedCells

            self._named = NamedCells(as_transitional(content, package), is_calculated=xlsx_is_calculated(package))
            self.names = self._named.names

    @cached_property
    def _values(self) -> Any:
        from python_calamine import CalamineWorkbook

        return CalamineWorkbook.from_filelike(io.BytesIO(self._content))

    @cached_property
    def sheet_names(self) -> list[str]:
        from python_calamine import SheetTypeEnum

        with self._reading():
            return [sheet.name for sheet in self._values.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]

    @cached_property
    def hidden_sheets(self) -> set[str]:
        from python_calamine import SheetVisibleEnum

        with self._reading():
            return {sheet.name for sheet in self._values.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}

    def _check_unpacked_size(self, package: zipfile.ZipFile) -> None:
        parts = package.infolist()
        others = [p.file_size for p in parts if "worksheets/" not in p.filename and p.filename != "content.xml"]
        for size, most in (
            (sum(part.file_size for part in parts), limits.UNPACKED_BYTES),
            (max(others, default=0), limits.UNPACKED_PART_BYTES),
        ):
            if size > most:
                raise refusal(
                    self._where,
                    f"this workbook unpacks to {size // limits.MEGABYTE} MB, over the limit of "
                    f"{most // limits.MEGABYTE} MB; copy the data into a new workbook",
                )

    def _open_xls(self, content: bytes) -> None:
        # xlrd is used here, since calamine gives neither the defined names nor the error cells of an .xls file.
        import xlrd

        book = xlrd.open_workbook(file_contents=content, ragged_rows=True, logfile=io.StringIO())
        is_calculated = xls_is_calculated(content)

        def value(cell: Any) -> Cell:
            if not is_calculated and cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                return NO_STORED_VALUE
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
            if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 1e6:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                return moment.time() if cell.value < 1 else moment
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

        for sheet in book.sheets():
            self._sheets[sheet.name] = CellGrid(sheet.name, [[value(cell) for cell in row] for row in sheet.get_rows()])
        self.sheet_names = list(self._sheets)
        self.hidden_sheets = {sheet.name for sheet in book.sheets() if sheet.visibility}
        for name in book.name_obj_list:
            try:
                sheet, top, bottom, left, right = name.area2d(clipped=False)
            except (xlrd.XLRDError, AttributeError, IndexError, TypeError):  # not a range, or a deleted one
                continue
            self.names[name.name.lower()] = Area(sheet.name, top, left, bottom - top, right - left)

    def values(self, name: str) -> CellGrid:
        """A sheet for searching only: its broken cells may look empty. Finding those is slow among many formulas."""
        if name not in self._sheets:
            with self._reading():
                self._scan.check_size(name)
                rows = self._values.get_sheet_by_name(name).to_python(skip_empty_area=False)
            self._sheets[name], self._without_broken_cells[name] = CellGrid(name, rows), rows
        return self._sheets[name]

    def sheet(self, name: str) -> CellGrid:
        """All cells of a sheet."""
        grid = self.values(name)
        if name in self._without_broken_cells:
            with self._reading():
                broken = self._scan.broken_cells(name)
            rows = self._without_broken_cells.pop(name)
            for (row, column), cell in broken.items():
                rows.extend([] for _ in range(row + 1 - len(rows)))
                rows[row].extend([""] * (column + 1 - len(rows[row])))
                rows[row][column] = cell
        return grid

    def appearance(self, name: str, rows: range) -> "SheetAppearance":
        """How some rows of a sheet look."""
        from .appearance import ods, xlsb, xlsx

        with self._reading():
            if not self._package:
                from .appearance import xls

                return xls.read_appearance(self._content, name, rows)
            if isinstance(self._scan, sheet_scan.OdsScan):
                return ods.read_appearance(self._package, name, rows)
            read = xlsx.read_appearance if isinstance(self._scan, sheet_scan.XlsxScan) else xlsb.read_appearance
            return read(self._package, self._scan.parts[name], name, rows)

    def cells(self, areas: Mapping[str, Area]) -> dict[str, list[Cell]]:
        """The contents of named areas, row by row."""
        if self._named:
            with self._reading():
                return self._named.read(areas)
        return {
            key: [self.sheet(area.sheet).at(cell.row, cell.column) for cell in area.cells()]
            for key, area in areas.items()
        }
