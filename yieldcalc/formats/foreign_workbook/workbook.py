"""Somebody's workbook with the texts in it that hold a mark, and copies of it in which these are replaced."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ...errors import refusal
from ..cells import Area, area_of, column_index
from ..number_formats import GENERAL
from .markup import Edit, attribute, edited, element, rewritten, text_in, with_prefix
from .package import WORKBOOK, Package, SheetPart
from .texts import CellText, MarginText, ShapeText, Text, inline_string

_LAST_ROW = 1_048_576
_MARGINS = "(?:odd|even|first)(?:Header|Footer)"
_BARE_SPACE = re.compile(r"<((?:\w+:)?t)>(?=\s[^<]*<|[^<]*\s<)")
_BEFORE_CALCULATION = "sheets|functionGroups|externalReferences|definedNames"
_SMALL_FONT = '<rPr><sz val="8"/></rPr>'


class _String(NamedTuple):
    fonts: list[str]
    runs: list[str]


class ForeignWorkbook:
    """The workbook is read once, and any number of copies are then made of it."""

    def __init__(self, content: bytes, path: Path, mark: str) -> None:
        self._package, self._path, self._mark = Package(content, path), path, mark
        self._texts_of_parts: dict[str, str] = {}
        self._edits: dict[str, list[Edit]] = defaultdict(list)
        """By part, the edits that every copy gets."""
        self._free_cells: dict[str, Area] = {}
        self.sheets = self._package.sheets
        self.texts: list[Text] = []
        """The texts that hold the mark, and can be replaced."""
        self.formulas: dict[str, str] = {}
        """The formulas that hold the mark, by their places."""
        self._shared = self._read_shared_strings()
        for sheet in self.sheets:
            self._read_cells(sheet)
            self.texts += [*self._margins(sheet), *self._shapes(sheet)]
        self._ask_for_calculation()

    @property
    def is_signed(self) -> bool:
        return any(part.startswith("_xmlsignatures/") for part in self._package.parts)

    def sheets_with_mark_in(self, kind: str) -> list[str]:
        """The sheets that have the mark in a linked part of this kind, such as `table` or `comments`."""
        parts = ((sheet, part) for sheet in self.sheets for part in self._package.linked_parts(sheet.part, kind))
        return list(dict.fromkeys(sheet.name for sheet, part in parts if self._mark in self._package.text(part)))

    def _text(self, part: str) -> str:
        if part not in self._texts_of_parts:
            self._texts_of_parts[part] = self._package.text(part)
        return self._texts_of_parts[part]

    def _text_with_strings(self, part: str) -> str:
        """A form that another library wrote may have spaces without `xml:space`, which Excel would drop or repair."""
        self._texts_of_parts[part] = _BARE_SPACE.sub(r'<\1 xml:space="preserve">', self._package.text(part))
        return self._texts_of_parts[part]

    def _read_shared_strings(self) -> dict[int, _String]:
        """The shared strings with the mark, by number. Their cells get texts of their own, so they are emptied."""
        strings = {}
        for part in self._package.linked_parts(WORKBOOK, "sharedStrings")[:1]:
            for number, found in enumerate(element("si").finditer(self._text_with_strings(part))):
                if string := self._string_with_mark(found["body"] or ""):
                    strings[number] = string
                    self._edits[part].append((*found.span(), with_prefix("<si><t/></si>", found["prefix"])))
            # These totals are optional, and no longer right.
            totals = re.finditer(r"""\s(?:count|uniqueCount)=["']\d+["'](?=[^<>]*>)""", self._text(part)[:2000])
            self._edits[part] += [(*total.span(), "") for total in totals]
        return strings

    def _string_with_mark(self, xml: str) -> _String | None:
        if self._mark[0] not in xml:
            return None
        xml = element("rPh").sub("", xml)  # a phonetic reading is tied to positions in the old text
        bodies = [run["body"] or "" for run in element("r").finditer(xml)] or [xml]
        fonts = [font[0] if (font := element("rPr").search(body)) else "" for body in bodies]
        runs = [text_in(element("t").search(body)) for body in bodies]
        return _String(fonts, runs) if self._mark in "".join(runs) else None

    def _read_cells(self, sheet: SheetPart) -> None:
        xml, places = self._text_with_strings(sheet.part), []
        for place, cell in _cells(xml, sheet.name):
            places.append(place)
            if not (body := cell["body"]):
                continue
            where, kind = f"{self._path}, {place}", attribute(cell, "t")
            if formula := element("f").search(body):
                if self._mark in formula[0]:
                    self.formulas[where] = text_in(formula)
                # Its stored value comes from the placeholders, and must not be shown as a result.
                self._edits[sheet.part].append((*cell.span(), rewritten(cell, formula[0], t=None, vm=None)))
            elif kind in ("s", "inlineStr", "str") and (string := self._string_of(body, kind)):
                style = self._package.styles.get(int(attribute(cell, "s") or 0))
                code = style.number_format if style else GENERAL
                self.texts.append(CellText(where, sheet.name, sheet.part, cell, string.runs, string.fonts, code))
        merged = (area_of(f"sheet!{attribute(found, 'ref')}") for found in element("mergeCell").finditer(xml))
        end = max((area.row + area.height for area in (*places, *filter(None, merged))), default=0)
        self._free_cells[sheet.name] = Area(sheet.name, end + 1, min((place.column for place in places), default=0))

    def _string_of(self, body: str, kind: str | None) -> _String | None:
        if kind == "inlineStr":
            return self._string_with_mark(body)
        value = text_in(element("v").search(body))
        if kind == "str":
            return _String([""], [value]) if self._mark in value else None
        return self._shared.get(int(value)) if value.strip().isdecimal() else None

    def _margins(self, sheet: SheetPart) -> Iterator[Text]:
        for found in element(_MARGINS).finditer(self._text(sheet.part)):
            what = f"{found['name'][-6:].lower()} of {sheet.name}"
            margin = MarginText(f"{self._path}, {what}", sheet.name, sheet.part, found, [text_in(found)])
            if self._mark in margin.runs[0]:
                yield margin
            elif margin.length(margin.runs) > margin.most_characters:
                raise self._package.damaged(f"the {what} has more than {margin.most_characters} characters")

    def _shapes(self, sheet: SheetPart) -> Iterator[Text]:
        for drawing in self._package.linked_parts(sheet.part, "drawing"):
            for part in (drawing, *self._package.linked_parts(drawing, "chart")):
                for found in element("p").finditer(self._text(part)):
                    runs = [text_in(run) for run in element("t").finditer(found[0]) if run["body"]]
                    if self._mark in "".join(runs):
                        where = f"{self._path}, a shape or chart on {sheet.name}"
                        yield ShapeText(where, sheet.name, part, found, runs)

    def _ask_for_calculation(self) -> None:
        xml = self._text(WORKBOOK)
        if settings := element("calcPr").search(xml):
            self._edits[WORKBOOK].append((*settings.span(), rewritten(settings, None, fullCalcOnLoad=1)))
        else:  # Excel insists on the order of the elements
            *_, last = element(_BEFORE_CALCULATION).finditer(xml)
            self._edits[WORKBOOK].append((last.end(), last.end(), f'<{last["prefix"]}calcPr fullCalcOnLoad="1"/>'))

    def free_cell(self, sheet: str) -> Area:
        """The cell two rows under all that a sheet has."""
        return self._free_cells[sheet]

    def edits_for_small_print(self, sheet: SheetPart, text: str) -> list[tuple[str, Edit]]:
        """The edits that write a text in a small font into the `free_cell` of a sheet, each with its part."""
        xml, place = self._text(sheet.part), self.free_cell(sheet.name)
        data = element("sheetData").search(xml)
        if place.row >= _LAST_ROW or not data:
            raise refusal(self._path, f"sheet {sheet.name} has no free row for the notes; give them a placeholder")
        cell = f'<c r="{place.address}" t="inlineStr">{inline_string([_SMALL_FONT], [text])}</c>'
        row = with_prefix(f'<row r="{place.row + 1}">{cell}</row>', data["prefix"])
        # Rows must be in order, and those further down may exist with a format but without cells.
        number, later = next(((n, found) for n, found in _rows(xml) if n >= place.row), (None, None))
        if later:
            edits = [(later.start(), later.end() if number == place.row else later.start(), row)]
        elif data["body"] is None:
            edits = [(*data.span(), with_prefix(f"<sheetData>{row}</sheetData>", data["prefix"]))]
        else:
            edits = [(data.end("body"), data.end("body"), row)]
        edits += [(*extent.span(), "") for extent in element("dimension").finditer(xml)]  # it is optional
        return [(sheet.part, edit) for edit in edits]

    def copy(self, edits: Iterable[tuple[str, Edit]]) -> bytes:
        """The workbook's file after these edits, each of which is given with its part."""
        by_part = {part: list(self._edits[part]) for part in self._texts_of_parts}
        for part, edit in edits:
            by_part[part].append(edit)
        return self._package.saved({part: edited(self._text(part), own) for part, own in by_part.items()})


def _rows(xml: str) -> Iterator[tuple[int, re.Match[str]]]:
    """The rows of a sheet with their numbers from 0. A row without a number follows the one before it."""
    number = -1
    for row in element("row").finditer(xml):
        number = int(attribute(row, "r") or number + 2) - 1
        yield number, row


def _cells(xml: str, sheet: str) -> Iterator[tuple[Area, re.Match[str]]]:
    for number, row in _rows(xml):
        column = -1
        for cell in element("c").finditer(xml, *row.span()):
            address = attribute(cell, "r")
            column = column_index(address.rstrip("0123456789")) if address else column + 1
            yield Area(sheet, number, column), cell
