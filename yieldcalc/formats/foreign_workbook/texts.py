"""The texts of a workbook that can be replaced: in cells, in headers and footers, and in shapes and charts."""

import re
from dataclasses import dataclass
from typing import ClassVar

from .markup import Edit, as_xml, edited, element, rewritten, with_prefix

_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
"""Excel reads `_x0041_` as the letter A, unless its first character is itself written in that way."""


@dataclass(frozen=True, eq=False)
class Text:
    """One text, and the element of a part that holds it."""

    where: str
    """How a message names its place."""
    sheet: str
    part: str
    found: re.Match[str]
    runs: list[str]
    """The pieces of the text, each of which may have another font."""
    most_characters: ClassVar[int] = 32_767
    """Excel's limit."""

    def escaped(self, inserted: str, before: str) -> str:
        """What to put after the text `before`, so that `inserted` is shown as it is."""
        return _LOOKS_ESCAPED.sub("_x005F_", inserted)

    def length(self, runs: list[str]) -> int:
        """The length as Excel counts it, for which an emoji is two characters."""
        return len("".join(runs).encode("utf-16-le", "replace")) // 2

    def edit(self, runs: list[str]) -> Edit:
        """The edit that gives each run a new text."""
        return *self.found.span(), self._xml(runs)

    def _xml(self, runs: list[str]) -> str:
        raise NotImplementedError


class MarginText(Text):
    """A header or a footer, with all three of its sections and their codes, such as `&L` and `&8`."""

    most_characters = 255

    def escaped(self, inserted: str, before: str) -> str:
        # A digit right after a font size, as in `&8`, would become a part of that size.
        gap = " " if inserted[:1].isdigit() and re.search(r"&\d+$", before.replace("&&", "")) else ""
        return gap + super().escaped(inserted, before).replace("&", "&&")

    def _xml(self, runs: list[str]) -> str:
        tag = self.found["prefix"] + self.found["name"]
        return f"<{tag}{self.found['attributes']}>{as_xml(runs[0])}</{tag}>"


class ShapeText(Text):
    """A paragraph of a text box, of another shape, or of a chart's title."""

    def _xml(self, runs: list[str]) -> str:
        olds = (old for old in element("t").finditer(self.found[0]) if old["body"])
        return edited(self.found[0], ((*old.span("body"), as_xml(run)) for old, run in zip(olds, runs, strict=True)))


@dataclass(frozen=True, eq=False)
class CellText(Text):
    fonts: list[str]
    """The XML of each run's font. It is empty for the font of the cell."""
    number_format: str

    def edit_to_value(self, value: float | str | None) -> Edit:
        """The edit that makes the cell a number, a text in the cell's own font, or empty."""
        if isinstance(value, str):
            return *self.found.span(), self._cell(inline_string([""], [value]))
        body = None if value is None else with_prefix(f"<v>{float(value)!r}</v>", self.found["prefix"])
        return *self.found.span(), rewritten(self.found, body, t=None)

    def _xml(self, runs: list[str]) -> str:
        return self._cell(inline_string(self.fonts, runs))

    def _cell(self, string: str) -> str:
        return rewritten(self.found, with_prefix(string, self.found["prefix"]), t="inlineStr" if string else None)


def inline_string(fonts: list[str], runs: list[str]) -> str:
    """The XML of a cell's text. Excel repairs a run that is empty, or that is a space and lacks `xml:space`."""
    texts = [(font, f'<t xml:space="preserve">{as_xml(run)}</t>') for font, run in zip(fonts, runs, strict=True) if run]
    if len(texts) == 1 and not texts[0][0]:
        return f"<is>{texts[0][1]}</is>"
    return f"<is>{''.join(f'<r>{font}{text}</r>' for font, text in texts)}</is>" if texts else ""
