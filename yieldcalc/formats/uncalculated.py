"""Telling a formula that was never calculated from one that gives 0.

Libraries that write workbooks cannot calculate, so they store a placeholder: XlsxWriter 0, openpyxl nothing, xlwt "".
"""

import re
import zipfile

from .cells import Cell

_NUMBER = r"[(\s]*(?=[\d.]*[1-9])[\d.]+[)\s]*"
_NEVER_ZERO = re.compile(rf"=?-?{_NUMBER}(?:[*/]{_NUMBER})*|=?{_NUMBER}(?:[*/+]{_NUMBER})*")


def is_placeholder(stored: Cell, formula: str, *, is_calculated: bool) -> bool:
    """Whether the stored value of a formula is only a placeholder.

    `stored` is None if the cell has no value. `is_calculated` says whether a spreadsheet program saved the workbook.
    """
    if stored is None or (not is_calculated and stored in (0, "")):
        return True
    # LibreOffice keeps a placeholder 0 when it opens and saves a file, so only the formula itself can tell.
    return stored == 0 and len(formula) < 200 and bool(_NEVER_ZERO.fullmatch(formula))


def xlsx_is_calculated(package: zipfile.ZipFile) -> bool:
    """Whether a spreadsheet program has calculated the formulas of an .xlsx file.

    A library's file either asks to be calculated when it is opened, or lacks Excel's list of calculated cells.
    """
    settings = re.search(rb"<(?:\w+:)?calcPr\s[^>]*", package.read("xl/workbook.xml"))
    flags = dict(re.findall(rb"""(\w+)=["'](\w+)""", settings[0] if settings else b""))
    if flags.get(b"fullCalcOnLoad") in (b"1", b"true"):
        return False
    is_never_asked_for = not settings or flags.get(b"calcOnSave") in (b"0", b"false")
    return not is_never_asked_for or "xl/calcChain.xml" in package.namelist()


def ods_is_calculated(package: zipfile.ZipFile) -> bool:
    """Whether the file names a spreadsheet program as its maker."""
    meta = package.read("meta.xml") if "meta.xml" in package.namelist() else b""
    return bool(re.search(rb"generator>[^<]*(?:Office|Gnumeric|Calligra)", meta))


def xls_is_calculated(content: bytes) -> bool:
    """Whether the file was not written by xlwt, which gives `None` as the name of the author."""
    return b"\x5c\x00\x70\x00None " not in content
