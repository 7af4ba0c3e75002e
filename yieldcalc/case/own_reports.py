"""Recognising the files that yieldcalc writes and that hold no case."""

import io
import re
import zipfile
from contextlib import suppress
from pathlib import Path

from ..errors import Fault
from ..formats.cells import PREFIX
from .loaded import OwnReport

INDEX_HEADINGS = ("name", "source", "file", "status", "remarks")
COMPARISON_HEADINGS = ("name", "source", "area", "area_basis", "per_m2_basis")
AUDIT_HEADINGS = ("name", "row", "figure", "climate", "published")
"""The first headings of the three CSV files. Their writers take them from here."""

_CSV_REPORTS: dict[tuple[str, ...], str] = {
    INDEX_HEADINGS: "a list of datasheets",
    COMPARISON_HEADINGS: "a comparison",
    AUDIT_HEADINGS: "an audit",
}
_REPORT_PAGES = {
    "Comparison": "a comparison",
    "Figures": "an audit",
    "Summary": "a map of orientations",
    "Report": "a laboratory report",
}
"""The name of the first sheet in each of our workbooks that hold no case."""


def refuse_own_report(content: bytes, path: Path) -> None:
    """Raise `OwnReport` if the file is a table or a workbook of that kind."""
    if what := _workbook_report(content) if content.startswith(b"PK") else _text_report(content):
        raise _error(path, what)


def refuse_own_json(path: Path) -> None:
    """Raise `OwnReport` if the file is what a command printed with --json. Such a file can be very large."""
    with suppress(OSError), path.open("rb") as stream:
        # PowerShell saves what a command prints as UTF-16, which has a zero byte beside each letter.
        if re.search(rb'[,{] ?"warnings": \[', stream.read(1_000_000).replace(b"\0", b"")):
            raise _error(path, "a result in JSON")


def _error(path: Path, what: str) -> OwnReport:
    return OwnReport(Fault(str(path), f"this is {what} that yieldcalc wrote; give the file that it was made from"))


def _text_report(content: bytes) -> str | None:
    start = content[:2000].decode("utf-8-sig", "replace")
    if start.startswith("# name: ") and "\n# checksum: " in start:
        return "a climate"
    headings = tuple(re.split(r"[,;\t\r\n]", start)[:5])
    return _CSV_REPORTS.get(headings)


def _workbook_report(content: bytes) -> str | None:
    # A damaged workbook is passed on to the reader of workbooks, which says what is wrong with it.
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(content)) as package:
        with package.open("docProps/core.xml") as properties, package.open("xl/workbook.xml") as workbook:
            is_ours, contents = b">yieldcalc " in properties.read(10_000), workbook.read(1_000_000)
        first = re.search(rb'<sheet [^>]*?name="([^"]*)"', contents)
        if is_ours and first and PREFIX.encode() not in contents:
            return _REPORT_PAGES.get(first[1].decode())
    return None
