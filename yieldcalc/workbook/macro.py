"""The VBA project of the buttons: the same on every machine, and for Excel and LibreOffice alike."""

import io
import tempfile
import zipfile
from functools import cache
from pathlib import Path

from .. import shipped
from ..formats.canvas import Book

SOURCES = shipped.TEMPLATES / "macros"
MODULES = ("ThisWorkbook", "Module1", "Starter", "Calc")


@cache
def vba_project(sheets: int) -> bytes:
    """The content of vbaProject.bin for a workbook with this number of sheets. Excel keeps a module for each sheet."""
    import pyopenvba

    with tempfile.TemporaryDirectory() as folder:
        path, empty = Path(folder) / "project.xlsm", Book("")
        for _ in range(sheets):
            empty.raw.add_worksheet()
        path.write_bytes(empty.content())
        with pyopenvba.ExcelFile(path) as workbook:
            workbook.add_vba_project()
            for name in MODULES:
                source = (SOURCES / f"{name}.bas").read_text(encoding="ascii").replace("\n", "\r\n")
                if name in workbook.module_names():
                    workbook.set_module(name, source)
                else:
                    workbook.vba_project().add_module(name, source)
            workbook.save()
        with zipfile.ZipFile(path) as package:
            return package.read("xl/vbaProject.bin")


def add_to(book: Book) -> None:
    """Add the macros to a workbook whose sheets have all been made."""
    book.raw.set_vba_name("ThisWorkbook")
    for number, sheet in enumerate(book.raw.worksheets(), 1):
        sheet.set_vba_name(f"Sheet{number}")
    book.raw.add_vba_project(io.BytesIO(vba_project(len(book.raw.worksheets()))), is_stream=True)
