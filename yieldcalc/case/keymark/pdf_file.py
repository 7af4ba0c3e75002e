"""The datasheets in a PDF: which pages belong together, and what to tell the user if there is none."""

from collections.abc import Mapping
from pathlib import Path

from ...errors import Fault, InputError, listed, refusal
from ...formats.cells import Cell
from ...formats.pdf import read_pages
from ...formats.positioned_text import TextRegion, joined
from ..loaded import LoadedCase, NotADatasheet
from .reader import read_form
from .titles import POWER_TITLE, YIELD_TITLE, without_page_numbers


def read_datasheets(content: bytes, path: Path, options: Mapping[str, Cell]) -> list[LoadedCase]:
    """The case of each datasheet in the file."""
    pages, scans = read_pages(content, path)
    pages = list(map(without_page_numbers, pages))
    starts = [index for index, page in enumerate(pages) if page.find(POWER_TITLE) and page.find("0k")]
    if not starts:
        raise _why_not(pages, scans, path)
    cases = []
    for start, end in zip(starts, [*starts[1:], len(pages)], strict=True):
        own = pages[start:end]
        second = next((index for index, page in enumerate(own) if index and page.find(YIELD_TITLE)), len(own))
        # A single datasheet may have been printed last page first.
        before = [page for page in pages[:start] if page.find(YIELD_TITLE)] if len(starts) == 1 else []
        first_page, second_page = joined(own[:second]), joined(own[second:] or before)
        cases.append(read_form(first_page, second_page, joined([first_page, second_page]), path, options))
    return cases


def _why_not(pages: list[TextRegion], scans: list[int], path: Path) -> InputError:
    fix = "get the issuer's original PDF, or type the parameters into a workbook from 'yieldcalc template'"
    text = "".join(phrase.text for page in pages for phrase in page.phrases)
    if scans:
        which = f"page {scans[0]} of this PDF is" if len(scans) == 1 else f"pages {listed(scans)} of this PDF are"
        return refusal(path, f"{which} a scan or picture, without text to read; {fix}")
    if any(page.find(YIELD_TITLE) for page in pages):
        return refusal(path, "this PDF has page 2 of a datasheet, but not page 1 with the parameters")
    if 2 * text.count("\ufffd") >= len(text):
        return refusal(path, f"this PDF has no text that can be read, as in a scan; {fix}")
    message = "this PDF is not a Solar Keymark collector datasheet: no page has the table 'Power output per collector'"
    return NotADatasheet(Fault(str(path), message))
