"""What has been read off one datasheet so far, still as text, and where."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...formats import units
from ...formats.cells import Cell
from ...formats.pdf import Phrase, TextRegion, text_of
from ...notices import Notice
from ..schema import FIELDS
from .origin import PrintedClimate

_NOTHING = re.compile(r"[-–—‐−\s]*|n\.? ?/?a\.?", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[.,]\d{3})+")
_WHOLE_UNITS = ("mm", "W", "W/m²", "kWh", "kWh/m²", "Pa", "kPa", "MJ/m²", "J/(m² K)")
"""The form prints these without decimals, so that 10.620 is ten thousand whatever its decimal mark."""
_NUMERIC = re.compile(r"[-+−<>≥≤ ]*\d")


class Printed(NamedTuple):
    """The text of a cell, and how a message names that cell."""

    text: str
    place: str


Row = dict[str, Printed]
"""By the keys of a module, and of its published figures."""


@dataclass
class Transcript:
    file: str
    cells: dict[str, Printed] = field(default_factory=dict)
    """By case key."""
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
        if cell := printed(phrases, name, FIELDS[key].unit, unit):
            self.cells[key] = cell

    def labels(self, region: TextRegion, patterns: dict[str, str]) -> dict[str, Phrase]:
        """The label of each key that has one."""
        found = {key: label for key, pattern in patterns.items() if (label := region.find(pattern))}
        self.missing += [key for key in patterns if key not in found]
        return found

    def read_fields(self, region: TextRegion, patterns: dict[str, str]) -> None:
        """Each value stands right of its label, and before the next one."""
        labels = self.labels(region, patterns)
        for key, label in labels.items():
            phrases = beside(region, label, labels.values())
            if FIELDS[key].unit:
                self.take_number(key, phrases, label)
            else:
                self.take(key, phrases, label.text)

    def take_number(self, key: str, phrases: list[Phrase], label: Phrase) -> None:
        """Of a symbol, a value and a unit, any of which may be absent."""
        index = next((i for i, phrase in enumerate(phrases) if is_numeric(phrase)), 1 if phrases[2:] else len(phrases))
        self.take(key, phrases[index : index + 1], label.text, text_of(phrases[index + 1 : index + 2]))


def beside(region: TextRegion, label: Phrase, others: Iterable[Phrase] = ()) -> list[Phrase]:
    row = region.row(label).phrases
    end = min((other.left for other in others if other.left > label.left and other in row), default=float("inf"))
    return sorted((phrase for phrase in row if label.right <= phrase.left < end), key=lambda phrase: phrase.left)


def is_numeric(phrase: Phrase) -> bool:
    return _NUMERIC.match(phrase.text) is not None


def printed(phrases: list[Phrase], name: str, our_unit: str = "", their_unit: str = "") -> Printed | None:
    """None for a cell that is blank or has a dash. A unit that is not ours is put after the number."""
    text = text_of(phrases)
    if _NOTHING.fullmatch(text):
        return None
    if units.scale(their_unit, our_unit) != units.SAME:
        text = f"{text} {their_unit}"
    elif our_unit in _WHOLE_UNITS and _THOUSANDS.fullmatch(bare := text.removesuffix(our_unit).strip()):
        text = re.sub(r"\D", "", bare)
    return Printed(text, f"page {phrases[0].page}, {name}")
