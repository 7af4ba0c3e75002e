"""What has been read from one datasheet so far, and where each value stands."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...formats import units
from ...formats.cells import BrokenCell, Cell, is_missing
from ...formats.fields import Kind
from ...formats.numbers import to_number
from ...formats.positioned_text import Phrase, TextRegion, text_of
from ...notices import Notice
from ..schema import FIELDS
from .origin import PrintedClimate

_DASHES = "-–—‐− "
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+")
_WHOLE_UNITS = ("mm", "W", "W/m²", "kWh", "kWh/m²", "Pa", "kPa", "MJ/m²", "J/(m² K)")
"""The form prints these without decimals, so 10.620 is ten thousand, whatever the sheet's decimal mark is."""
_NUMERIC = re.compile(r"[-+−<>≥≤ ]*\d")
_ZERO = re.compile(r"0(?:[.,]0*)?\s?%?")


class Printed(NamedTuple):
    """The content of one field of the form."""

    text: str
    place: str
    """How a message names the field."""
    value: float | BrokenCell | None = None
    """In a workbook, the stored number in our unit, or the reason why the cell has no value."""

    @property
    def stored(self) -> Cell:
        """The number if there is one, and otherwise the text, which has still to be read as a number."""
        return self.text if self.value is None else self.value


Row = dict[str, Printed]
"""One module, by its keys and by the keys of its published figures."""


@dataclass
class Transcript:
    file: str
    cells: dict[str, Printed] = field(default_factory=dict)
    """The fields with one value, by the key of a case."""
    blank_places: dict[str, str] = field(default_factory=dict)
    """By key, the cell in which a blank parameter of a workbook has to be typed."""
    lists: dict[str, list[Printed | None]] = field(default_factory=dict)
    modules: list[Row] = field(default_factory=list)
    figures: dict[str, Printed] = field(default_factory=dict)
    """The published figures that belong to no module."""
    implied: dict[str, Cell] = field(default_factory=dict)
    """Keys that follow from headings and notes."""
    missing: list[str] = field(default_factory=list)
    """Keys whose label was not found."""
    notices: list[Notice] = field(default_factory=list)
    is_ours: bool = False
    climates: list[PrintedClimate] = field(default_factory=list)
    """The climates that yieldcalc calculated the sheet on, if it did."""
    calculated_on: str | None = None

    def take(self, key: str, phrases: list[Phrase], name: str, unit: str = "") -> None:
        """Keep the content of a field, unless it is blank. `unit` is the unit that stands in another cell."""
        is_text = FIELDS[key].kind is Kind.TEXT
        if cell := printed_text(phrases, name) if is_text else printed(phrases, name, FIELDS[key].unit, unit):
            self.cells[key] = cell

    def labels(self, region: TextRegion, patterns: dict[str, str]) -> dict[str, Phrase]:
        """Find the label of each key. The keys without one are added to `missing`."""
        found = {key: label for key, pattern in patterns.items() if (label := region.find(pattern))}
        self.missing += [key for key in patterns if key not in found]
        return found

    def read_fields(self, region: TextRegion, patterns: dict[str, str]) -> None:
        """Read the value of each key, which stands to the right of its label and before the next label."""
        labels = self.labels(region, patterns)
        for key, label in labels.items():
            phrases = beside(region, label, labels.values())
            if FIELDS[key].unit:
                self.take_number(key, phrases, label)
            else:
                self.take(key, phrases, label.text)

    def take_number(self, key: str, phrases: list[Phrase], label: Phrase) -> None:
        """Keep the number among a symbol, a value and a unit, any of which may be absent."""
        index = next((i for i, phrase in enumerate(phrases) if is_numeric(phrase)), 1 if phrases[2:] else len(phrases))
        self.take(key, phrases[index : index + 1], label.text, text_of(phrases[index + 1 : index + 2]))


def beside(region: TextRegion, label: Phrase, others: Iterable[Phrase] = ()) -> list[Phrase]:
    """What stands to the right of a label in its row, up to the next of the `others`."""
    row = region.row(label).phrases
    end = min((other.left for other in others if other.left > label.left and other in row), default=float("inf"))
    return sorted((phrase for phrase in row if label.right <= phrase.left < end), key=lambda phrase: phrase.left)


def is_numeric(phrase: Phrase) -> bool:
    """Whether the phrase begins like a number, or is a cell whose formula gives no value."""
    return _NUMERIC.match(phrase.text) is not None or _broken(phrase) is not None


def _broken(phrase: Phrase) -> BrokenCell | None:
    return phrase.cell.value if phrase.cell and isinstance(phrase.cell.value, BrokenCell) else None


def _is_zero_cell(phrase: Phrase) -> bool:
    return phrase.cell is not None and phrase.cell.value == 0


def _is_dash(text: str) -> bool:
    return is_missing(text.strip(_DASHES))


def holds_nothing(phrases: Iterable[Phrase]) -> bool:
    """Whether there are only zeros, dashes and errors. That is what formulas leave in a row that is not used."""
    return all(_is_zero_cell(p) or _ZERO.fullmatch(p.text) or _is_dash(p.text) or _broken(p) for p in phrases)


def printed_text(phrases: list[Phrase], name: str) -> Printed | None:
    """The content of a field for text. A formula that refers to an empty cell gives 0, which is no text."""
    return printed([phrase for phrase in phrases if not _is_zero_cell(phrase)], name)


def printed(phrases: list[Phrase], name: str, our_unit: str = "", their_unit: str = "") -> Printed | None:
    """The content of a field, or None if it is blank or has a dash. `name` is what a message calls the field.

    `their_unit` is the unit that stands in another cell. If it is not ours, it is put after the text.
    """
    text = text_of(phrases)
    if _is_dash(text):
        return None
    first, place = phrases[0], f"{phrases[0].place}, {name}"
    if broken := next(filter(None, map(_broken, phrases)), None):
        return Printed(text, place, broken)
    if first.cell and isinstance(number := first.cell.value, float) and not any(map(is_numeric, phrases[1:])):
        scale = units.scale(first.cell.unit or text_of(phrases[1:]) or their_unit, our_unit)
        if scale:
            return Printed(text, place, to_number(number, scale=scale))
    if units.scale(their_unit, our_unit) != units.SAME:
        text = f"{text} {their_unit}"
    elif our_unit in _WHOLE_UNITS and _THOUSANDS.fullmatch(bare := text.removesuffix(our_unit).strip()):
        text = re.sub(r"\D", "", bare)
    return Printed(text, place)
