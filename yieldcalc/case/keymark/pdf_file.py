"""The datasheets in a PDF: which pages belong together, and what to tell the user if there is none."""

import re
from collections.abc import Mapping
from pathlib import Path

from ...errors import Fault, InputError, listed, refusal
from ...formats.cells import Cell
from ...formats.pdf import read_pages
from ...formats.positioned_text import TextRegion, joined
from ..loaded import LoadedCase, NotADatasheet
from .reader import read_form
from .titles import POWER_TITLE, YIELD_TITLE, without_page_numbers

# These patterns are for folded text, in the languages of the certification bodies.
_SCHEME = "keymark|iso9806|en1297[56]"
_CERTIFICATE_TITLE = "(solar)?(keymark)?(certific(at[eo]?|ado)|[zc]ert[iy]fikat|licen[cs]e)(?!s|es|ion).{0,30}"
_HOLDER = "holder|licensee|certifiesthat|certificaque|sicertifica|issuedto|grantedto|inhaber|titulaire|titular|titolare"
_VALIDITY = "valid(?:until|to|ity|ite|ade|ez|ohasta|ofino)|expir|gultigbis|scadenza|valablejusqu|giltig"


def read_datasheets(content: bytes, path: Path, options: Mapping[str, Cell]) -> list[LoadedCase]:
    """The case of each datasheet in the file."""
    pages, pictures = read_pages(content, path)
    pages = list(map(without_page_numbers, pages))
    starts = [index for index, page in enumerate(pages) if page.find(POWER_TITLE) and page.find("0k")]
    if not starts:
        raise _why_not(pages, pictures, path)
    cases = []
    for start, end in zip(starts, [*starts[1:], len(pages)], strict=True):
        own = pages[start:end]
        second = next((index for index, page in enumerate(own) if index and page.find(YIELD_TITLE)), len(own))
        # A single datasheet may have been printed last page first.
        before = [page for page in pages[:start] if page.find(YIELD_TITLE)] if len(starts) == 1 else []
        first_page, second_page = joined(own[:second]), joined(own[second:] or before)
        cases.append(read_form(first_page, second_page, joined([first_page, second_page]), path, options))
    return cases


def _why_not(pages: list[TextRegion], pictures: list[int], path: Path) -> InputError:
    """The error for a PDF without page 1 of a datasheet. `pictures` are the numbers of the pages that have no text."""
    fix = "get the issuer's original PDF, or type the parameters into a workbook from 'yieldcalc template'"
    text = "".join(phrase.text for page in pages for phrase in page.phrases if phrase.page not in pictures)
    has_second_page, is_certificate = any(page.find(YIELD_TITLE) for page in pages), any(map(_is_certificate, pages))
    which = f"pages {listed(pictures)} of this PDF are" if pictures[1:] else f"page {sum(pictures)} of this PDF is"
    if pictures and (not text or has_second_page or is_certificate):
        return refusal(path, f"{which} a scan or picture, without text to read; {fix}")
    if has_second_page:
        return refusal(path, "this PDF has page 2 of a datasheet, but not page 1 with the parameters")
    if 2 * text.count("\ufffd") >= len(text):
        return refusal(path, f"this PDF has no text that can be read, as in a scan; {fix}")
    message = "this PDF is not a Solar Keymark collector datasheet: no page has the table 'Power output per collector'"
    if is_certificate:
        message = (
            "this PDF is a certificate without its datasheet; get the annex to the certificate, which has the test "
            "results, from the certification body or the Solar Keymark database"
        )
    elif pictures:
        message += f", but {which} mainly a picture, which cannot be searched"
    return NotADatasheet(Fault(str(path), message))


def _is_certificate(page: TextRegion) -> bool:
    """A brochure names the Keymark too. A certificate also has two of these: that title, a holder, and a validity."""
    text = "".join(phrase.folded for phrase in page.phrases)
    largest = max((phrase.size for phrase in page.phrases), default=0.0)
    has_title = any(title.size > 0.7 * largest for title in page.find_all(_CERTIFICATE_TITLE))
    signs = (has_title, re.search(_HOLDER, text), re.search(_VALIDITY, text))
    return bool(re.search(_SCHEME, text)) and sum(map(bool, signs)) >= 2
