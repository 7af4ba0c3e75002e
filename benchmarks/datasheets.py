"""The time to write datasheets, and to read them. Reading is compared with pdfplumber finding their words alone."""

import os
import shutil
from pathlib import Path

import peers
from engine import write_table
from measuring import is_installed, median_seconds, process, row

_WORDS = """
import pathlib, sys, pdfplumber
for path in sorted(pathlib.Path(sys.argv[1]).glob("*.pdf")):
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_words()
"""
_DATA = os.environ.get("YIELDCALC_TEST_DATA")
_REAL = _DATA and Path(_DATA).resolve() / "published" / "011-7S3168P.pdf"


def _read(what: str, folder: str) -> None:
    if is_installed("pdfplumber", what):
        seconds, megabytes = process("-m", "yieldcalc", "convert", folder, "-o", f"{folder}.csv")
        peer, _ = process("-c", _WORDS, folder)
        row(what, seconds, f"{seconds / peer:.2f}× pdfplumber's time for their words", megabytes)


def main() -> None:
    seconds, megabytes = process("-m", "yieldcalc", "datasheet", write_table("table.csv", 100), "-o", "sheets")
    peer = 400 * median_seconds(peers.pipeline, 21)
    row("`datasheet`, 100 PDFs", seconds, f"{seconds / peer:.2f}× pvlib's time for their yields", megabytes)
    _read("`convert`, those 100 PDFs", "sheets")
    if _REAL and _REAL.is_file():
        Path("real").mkdir()
        for number in range(100):
            shutil.copyfile(_REAL, f"real/{number}.pdf")
        _read("`convert`, 100 copies of a published PDF", "real")
