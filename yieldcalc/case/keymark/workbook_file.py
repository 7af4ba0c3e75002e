"""The datasheets in a workbook, such as ScenoCalc's: which pages belong together, and which forms are read."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from ...climate import store
from ...climate.options import ReadOptions
from ...climate.readers.blocks import find_blocks
from ...errors import InputError, listed
from ...formats.cells import Cell, is_missing
from ...formats.positioned_text import Phrase, TextRegion, in_columns, joined, text_of
from ...formats.spreadsheet import Spreadsheet
from ...formats.table import Table, table_in_sheets
from ...formats.text import shown
from ...notices import Notice, note, warning
from ..case import SITES
from ..loaded import LoadedCase
from ..table import EXPECTED, CaseTable, vocabulary
from .first_page import HOLDER, PARAMETERS_TITLE, RESULTS, is_parameter
from .reader import read_form
from .second_page import INFORMATION, UNDER_THE_MODULES
from .titles import readable_sheets
from .transcript import beside, holds_nothing, is_numeric
from .workbook_pages import SheetPage, pages_in

_MOST_NAMED = 5


def read_datasheets(book: Spreadsheet, path: Path, options: Mapping[str, Cell]) -> list[LoadedCase] | CaseTable:
    """The case of each filled-in form on a visible sheet. The list is empty if the workbook has no form at all.

    Without such a form, a table of collectors on another sheet is read, or else the forms on hidden sheets. A blank
    form comes last, and gives the message on what is missing.
    """
    pages = pages_in(book)
    firsts = [page for page in pages if page.is_first]
    if not firsts:
        return []
    filled = list(filter(_is_filled_in, firsts))
    visible = [page for page in filled if not page.is_on_hidden_sheet]
    table = _further_table(book, pages, path, options)
    if table and not visible:
        table.notices.extend(_hidden_forms(filled))
        return CaseTable(table, options)
    chosen = visible or filled or [min(firsts, key=lambda page: page.is_on_hidden_sheet)]
    notices = [*_hidden_forms([page for page in filled if page not in chosen]), *_climate_years(book, path)]
    if table:
        message = f"The Keymark form was read, but not the table of collectors on sheet {shown(table.sheet.name)}."
        notices.append(warning("form-beside-table", message, "To use that table, save it as a file of its own."))
    cases = []
    for first, second in _with_second_pages(chosen, pages):
        own = [first, second] if second else [first]
        sheets = joined([page.sheet for page in own])
        one = read_form(first.text, second.text if second else TextRegion([], []), sheets, path, options)
        one.case.notices.extend([*_hidden_cells(own), *notices])
        if chosen[1:]:
            is_alone = sum(other.title.page == first.title.page for other in chosen) == 1
            one.origin = _sheet_name(first) if is_alone else _address(first.text.phrases[0])
        cases.append(one)
    return cases


def _sheet_name(page: SheetPage) -> str:
    assert page.title.cell
    return page.title.cell.area.sheet


def _address(phrase: Phrase) -> str:
    return phrase.place.removeprefix("cell ")


def _is_filled_in(first: SheetPage) -> bool:
    """Whether a number other than zero stands in the row of the parameters."""
    label = first.text.between(first.title.bottom).find(RESULTS)
    return bool(label and any(is_numeric(p) and not holds_nothing([p]) for p in first.text.right_of(label)))


def _further_table(book: Spreadsheet, pages: list[SheetPage], path: Path, options: Mapping[str, Cell]) -> Table | None:
    """The table of collectors on a visible sheet that has no page of a form."""
    left_out = {*map(_sheet_name, pages), *book.hidden_sheets}
    with suppress(InputError):
        sheets = [sheet for sheet in readable_sheets(book) if sheet.name not in left_out]
        table = table_in_sheets(sheets, str(path), vocabulary(options), EXPECTED)
        if table.columns.keys() >= {"name", "a1"} and table.columns.keys() & {"eta0", "eta0_b", "eta0_hem"}:
            return table_in_sheets([book.sheet(table.sheet.name or "")], str(path), vocabulary(options), EXPECTED)
    return None


def _licence(page: SheetPage) -> str:
    label = page.text.find(HOLDER["licence"])
    phrases = beside(page.text, label) if label else []
    return "" if holds_nothing(phrases) else text_of(phrases)


def _module_names(page: SheetPage) -> set[str]:
    """The texts under the heading `Collector name`, down to the end of its table."""
    if not (heading := page.text.find("collectorname")):
        return set()
    below = page.text.between(heading.bottom)
    end = below.find(f"{UNDER_THE_MODULES}|poweroutputperm2.*|performance.*")
    column = (below.between(bottom=end.top) if end else below).within(heading.left, heading.right)
    return {phrase.text for phrase in column.phrases if not holds_nothing([phrase])}


def _with_second_pages(chosen: list[SheetPage], pages: list[SheetPage]) -> Iterator[tuple[SheetPage, SheetPage | None]]:
    """Each page 1 with its page 2. Other tables of yields in the workbook may look much like that page."""
    free = [page for page in pages if not page.is_first and page.text.find(UNDER_THE_MODULES)]
    firsts = [page for page in pages if page.is_first]

    def agreement(first: SheetPage, second: SheetPage) -> int:
        """Positive if the pages name the same licence or modules, and negative if they name different ones."""
        pairs = (({_licence(first)} - {""}, {_licence(second)} - {""}), (_module_names(first), _module_names(second)))
        return sum(1 if ours & theirs else -1 for ours, theirs in pairs if ours and theirs)

    def likelihood(first: SheetPage, second: SheetPage) -> tuple[int, ...]:
        has_information = any(map(second.text.find, INFORMATION.values()))
        distance = pages.index(second) - pages.index(first)
        is_as_visible = second.is_on_hidden_sheet == first.is_on_hidden_sheet
        return has_information, agreement(first, second), is_as_visible, distance > 0, -abs(distance)

    for first in chosen:
        ranked = sorted(free, key=lambda page: likelihood(first, page), reverse=True)
        own = (page for page in ranked if all(agreement(first, page) >= agreement(other, page) for other in firsts))
        if second := next(own, None):
            free.remove(second)
        yield first, second


def _hidden_forms(pages: list[SheetPage]) -> Iterator[Notice]:
    if names := dict.fromkeys(shown(_sheet_name(page)) for page in pages):
        message = f"The filled-in forms on hidden sheets were not read: {listed(names)}."
        yield note("form-hidden-sheets", message, "To use one, show its sheet and save the workbook.")


def _hidden_cells(pages: list[SheetPage]) -> Iterator[Notice]:
    """What is not printed is not read, but the user is told of it."""
    hidden = [p for page in pages for p in page.hidden if not holds_nothing([p]) and not is_missing(p.text)]
    if not hidden:
        return
    text, hint = pages[0].text, "To use them, show these rows or columns and save the workbook."
    title, results = (text.between(pages[0].title.bottom).find(pattern) for pattern in (PARAMETERS_TITLE, RESULTS))
    if title and results:
        read = {phrase.folded for phrase in text.right_of(title)}
        headings = [p for p in hidden if p.y == title.y and is_parameter(p) and p.folded not in read]
        values = in_columns((p for p in hidden if p.y == results.y), headings) if headings else []
        if names := [f"{h.text} in {v[0].place}" for h, v in zip(headings, values, strict=True) if v]:
            message = f"These parameters stand in hidden columns, and were not read: {listed(names)}."
            yield warning("form-hidden-parameters", message, hint)
            return
    more = [f"{len(hidden) - _MOST_NAMED} more"] if hidden[_MOST_NAMED:] else []
    cells = listed([*map(_address, hidden[:_MOST_NAMED]), *more])
    yield note("form-hidden-cells", f"Cells in hidden rows or columns of the form were not read: {cells}.", hint)


def _climate_years(book: Spreadsheet, path: Path) -> Iterator[Notice]:
    """The note on how to store the years that ScenoCalc's workbook holds, unless all four are stored already."""
    if all(store.path_of(site).exists() for site in SITES):
        return
    for sheet in readable_sheets(book):
        if any(block.is_complete for block in find_blocks([sheet], ReadOptions(), str(path))):
            message = f"This workbook also holds hourly weather, on sheet {shown(sheet.name)}. It was not used."
            hint = f'If these are ScenoCalc\'s years, store them once with: yieldcalc climate add "{path}"'
            yield note("form-holds-climate-years", message, hint)
            return
