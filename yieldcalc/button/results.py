"""The result pages of the open workbook, which may be of an older layout."""

import re
from contextlib import suppress
from itertools import count, takewhile

from ..calculation.result import Result
from ..case.case import Case
from ..case.layout import LAYOUT_VERSION, Layout
from ..case.workbook import REMAKE, Cells
from ..errors import InputError, listed, refusal
from ..formats.canvas import Rows, wrapped
from ..formats.cells import Area, is_blank
from ..workbook import staleness
from ..workbook.result_values import SUMMARY_NOTE_WIDTH, page_names, result_blocks
from .book import OpenBook

_RESULT = re.compile(r"(summary|site\d+|printed)_")


def _renew(layout: Layout) -> str:
    return f"save, and make a new workbook with 'yieldcalc template NEW.xlsm{layout.option} --from THIS.xlsm'"


def clear(book: OpenBook) -> None:
    for name in ("calculated", *filter(_RESULT.match, book.areas)):
        with suppress(Exception):  # If one page is protected, the others must still be cleared.
            book.write(name, [])


def check_room(book: OpenBook, case: Case, layout: Layout) -> None:
    temperatures = book.areas.get("site1_temperatures")
    room = {"climates": len(_site_pages(book)), "temperatures": temperatures.width if temperatures else 0}
    faults = [
        case.findings.fault(key, f"the result pages have room for {most} {key}; {_renew(layout)}")
        for key, most in room.items()
        if len(getattr(case.settings, key)) > most
    ]
    if faults:
        raise InputError(*faults)


def write(book: OpenBook, result: Result, cells: Cells, layout: Layout) -> list[str]:
    """Fill the result pages, and return remarks on the results for which they have no room."""
    blocks = result_blocks(result)
    if layout.is_form:
        from . import form

        printed, cells = form.fill(book, result, cells, layout)
        blocks |= printed
    seen = staleness.snapshot(cells, layout)
    essential = blocks if layout.version == LAYOUT_VERSION else ["summary_m2", "summary_notes"]
    if any(name not in book.areas for name in (*essential, *seen)):
        raise refusal("", f"A result page or a part of one was deleted; {REMAKE}")
    remarks = []
    if left := sorted(
        {_RESULT.sub("", name) for name, rows in blocks.items() if not _fits(rows, book.areas.get(name))}
    ):
        remarks.append(f"This workbook has no room for some results ({listed(left)}). To see them, {_renew(layout)}.")
    if book.is_manual:
        remarks.append("Calculation is set to manual: after changing an input, press F9 to see if results are STALE.")
    blocks["summary_notes"] = [*wrapped(remarks, SUMMARY_NOTE_WIDTH), *blocks["summary_notes"]]
    unused: dict[str, Rows] = {name: [] for name in book.areas if _RESULT.match(name)}
    # "calculated" comes last, so that results written only in part are never shown as current.
    for name, rows in sorted((unused | blocks | seen).items(), key=lambda block: block[0] == "calculated"):
        book.write(name, rows)
    try:
        _show_pages(book, result)
    except Exception:
        remarks.append("The site pages could not be named and shown; unprotect the workbook, and calculate again.")
    return remarks


def _fits(rows: Rows, area: Area | None) -> bool:
    """Whether a block is wide enough for these rows.

    Its height does not matter, because its last row says if rows are cut off.
    """
    return all(is_blank(cell) for row in rows for cell in row[area.width if area else 0 :])


def _site_pages(book: OpenBook) -> list[str]:
    heads = takewhile(book.areas.__contains__, (f"site{number}_head" for number in count(1)))
    return [book.areas[head].sheet for head in heads]


def _show_pages(book: OpenBook, result: Result) -> None:
    """Name each site's page after it, and hide those that are not needed."""
    ours, labels = _site_pages(book), [site.siting.label for site in result.sites]
    spare = [f"Site {number}" for number in range(len(labels) + 1, len(ours) + 1)]
    names = page_names([*labels, *spare], set(book.sheet_names()) - set(ours))
    for position, page in enumerate(ours):
        book.show(page, visible=position < len(labels))
    changing = [(old, new) for old, new in zip(ours, names, strict=True) if old != new]
    # Two passes, since pages may swap names.
    for number, (old, _) in enumerate(changing):
        book.rename(old, f"~{number}")
    for number, (_, new) in enumerate(changing):
        book.rename(f"~{number}", new)
