"""A certification body's own form: a copy of its workbook, with each {{placeholder}} filled in."""

import difflib
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..errors import Fault, InputError, listed, refusal
from ..formats import limits
from ..formats.foreign_workbook.markup import Edit
from ..formats.foreign_workbook.package import FILE_BYTES, SheetPart
from ..formats.foreign_workbook.texts import CellText, MarginText, Text
from ..formats.foreign_workbook.workbook import ForeignWorkbook
from ..formats.number_formats import display_of
from ..formats.text import shown
from ..notices import Notice, warning
from .figures import Datasheet
from .form import Content, Figure
from .placeholders import NOTES, Placeholders

ENDINGS = (".xlsx", ".xlsm")
_START = "{{"
_PLACEHOLDER = re.compile(r"\{\{([^{}]*)\}\}")


class OwnForm:
    """The form is read once, and then filled in for one datasheet after another.

    `notices` concern the form itself. More may be added while it is filled in.
    """

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() not in ENDINGS:
            raise refusal(path, f"a form must be a workbook that ends in {listed(ENDINGS, 'or')}; save it as one")
        self.path, self._book = path, ForeignWorkbook(limits.read_bytes(path, FILE_BYTES), path, _START)
        self.notices = list(self._notices_on_the_form())

    def _notices_on_the_form(self) -> Iterator[Notice]:
        if self._book.is_signed:
            message = "The form has a digital signature, which is not valid for a filled-in copy."
            yield warning("own-form-signed", message, "Sign each copy again.", where=str(self.path))
        if sheets := self._book.sheets_with_mark_in("comments"):
            message = f"The placeholders in the comments on {listed(sheets)} are not filled in."
            yield warning("own-form-comments", message, "Type them into cells.", where=str(self.path))

    def _misplaced(self) -> Iterator[Fault]:
        """The placeholders that stand where none can be filled in."""
        for where, formula in self._book.formulas.items():
            if _PLACEHOLDER.search(formula):
                yield Fault(where, "a formula cannot hold a placeholder; refer to a cell that has it")
        for sheet in self._book.sheets_with_mark_in("table"):
            message = "Excel would have to repair a table whose heading or total row has a placeholder"
            yield Fault(f"{self.path}, sheet {sheet}", f"{message}; move it, or convert the table to a range")

    def __call__(self, sheet: Datasheet) -> bytes:
        """The file of the filled-in copy."""
        book, faults = self._book, list(self._misplaced())
        if not book.texts:
            message = "this form has no placeholders; type names such as {{eta0_b}} into its cells"
            raise InputError(*faults) if faults else refusal(self.path, message)
        filling, page = _Filling(Placeholders(sheet), faults), self._sheet_for_notes()
        free_cell = book.free_cell(page.name)
        short_notes = ("INDICATIVE annual figures. " if sheet.reservations else "") + f"Notes: see {free_cell}."
        edits = [(text.part, filling.edit(text, short_notes)) for text in book.texts]
        if faults:
            raise InputError(*faults)
        notes = filling.placeholders.values[NOTES]
        if notes and not any(one.is_visible and one.name in filling.sheets_with_notes for one in book.sheets):
            edits += book.edits_for_small_print(page, str(notes)[: CellText.most_characters // 2])
            cause = f"The form has no {{{{{NOTES}}}}} on a visible sheet"
            if filling.has_shortened_notes:
                cause = f"The notes are longer than the {MarginText.most_characters} characters of a header or footer"
            message = f"{cause}, so what the figures rest on is written into {free_cell}."
            hint = f"Type {{{{{NOTES}}}}} into the cell where it is to be printed."
            notice = warning("own-form-notes-added", message, hint, where=str(self.path))
            self.notices += [] if notice in self.notices else [notice]
        return book.copy(edits)

    def _sheet_for_notes(self) -> SheetPart:
        """The first visible sheet with a placeholder. If hidden sheets have them all, it is the first visible one."""
        used = {text.sheet for text in self._book.texts}
        return max(self._book.sheets, key=lambda sheet: (sheet.is_visible, sheet.name in used))


class _Filling:
    """Fills in the texts of one copy, and adds what is wrong with them to `faults`."""

    def __init__(self, placeholders: Placeholders, faults: list[Fault]) -> None:
        self.placeholders, self._faults = placeholders, faults
        self.sheets_with_notes: set[str] = set()
        self.has_shortened_notes = False

    def edit(self, text: Text, short_notes: str) -> Edit:
        """`short_notes` takes the place of the notes in a header or footer that has no room for them."""
        whole = "".join(text.runs)
        if _START in _PLACEHOLDER.sub("", whole):
            self._faults.append(Fault(text.where, "a placeholder is not closed; write it like {{eta0_b}}"))
        values = {_name(written): self._look_up(written, text.where) for written in _PLACEHOLDER.findall(whole)}
        runs = list(_filled_runs(text, values))
        if NOTES in values and isinstance(text, MarginText) and text.length(runs) > text.most_characters:
            runs, self.has_shortened_notes = list(_filled_runs(text, values | {NOTES: short_notes})), True
        elif NOTES in values:
            self.sheets_with_notes.add(text.sheet)
        if (length := text.length(runs)) > text.most_characters:
            message = f"this text has {length} characters when it is filled in, and Excel allows {text.most_characters}"
            self._faults.append(Fault(text.where, f"{message}; move a placeholder to a cell of its own"))
        if isinstance(text, CellText) and (alone := _PLACEHOLDER.fullmatch(whole.strip())):
            return text.edit_to_value(_cell_value(values[_name(alone[1])], text))
        return text.edit(runs)

    def _look_up(self, written: str, where: str) -> Content:
        name = _name(written)
        if name in self.placeholders:
            return self.placeholders.values[name]
        near = difflib.get_close_matches(name[:100], self.placeholders.values, 1)
        advice = f"did you mean {{{{{near[0]}}}}}?" if near else "see the manual's page on your own form"
        self._faults.append(Fault(where, f"unknown placeholder {shown(written)} for this case; {advice}"))
        return None


def _name(written: str) -> str:
    return written.strip().lower()


def _cell_value(value: Content, cell: CellText) -> float | str | None:
    """A figure that is alone in its cell is not rounded. A percent format expects 0.24 for 24 %."""
    if not isinstance(value, Figure):
        return cell.escaped(value, "") if value else None
    is_share = value.suffix == "%" and display_of(cell.number_format, 1).factor == 100
    return None if not math.isfinite(value.value) else value.value / 100 if is_share else value.value


def _filled_runs(text: Text, values: Mapping[str, Content]) -> Iterator[str]:
    """The new text of each run. A placeholder that is partly in another font takes the font of its start.

    Within a text, a figure is rounded as on our own sheet, and has no unit.
    """

    def printed(match: re.Match[str]) -> str:
        value = values[_name(match[1])]
        inserted = str(value._replace(suffix="") if isinstance(value, Figure) else value or "")
        return text.escaped(inserted, match.string[: match.start()])

    whole, start, end = "".join(text.runs), 0, 0
    spans = [match.span() for match in _PLACEHOLDER.finditer(whole)]
    for run in text.runs:
        end += len(run)
        cut = max([end, start, *(last for first, last in spans if first < end < last)])
        yield _PLACEHOLDER.sub(printed, whole[start:cut])
        start = cut
