"""Reading what was typed for a key, and collecting every fault with its place in the file."""

import datetime
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .. import shipped
from ..errors import Fault, InputError, listed
from ..notices import Notice
from . import limits, units
from .cells import BrokenCell, Cell
from .dates import serial_numbers_as_dates
from .fields import Field, Kind
from .headings import Vocabulary
from .numbers import NotANumber, Style, to_number
from .text import fold, one_line, shown

Locator = Callable[[str, int | None], str]


def by_key(key: str, index: int | None) -> str:
    return f"key {key}" if index is None else f"key {key}, value {index + 1}"


@dataclass(slots=True)
class KeyFindings:
    """The faults and notices of one set of keys, each with its place in the file."""

    file: str = ""
    locate: Locator = by_key
    faults: list[Fault] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    options: Mapping[str, object] = field(default_factory=dict)
    """Values that came from the command line or a call, not from the file."""

    def place(self, key: str, index: int | None = None) -> str:
        return f"option {key.replace('_', '-')}" if key in self.options else self.locate(key, index)

    def fault(self, key: str, message: str, index: int | None = None) -> Fault:
        place = self.place(key, index)
        is_example = Path(self.file).is_relative_to(shipped.TEMPLATES / "examples")
        file = f"example {Path(self.file).stem}" if is_example else self.file
        return Fault(f"{file}, {place}" if self.file and key not in self.options else place, message, key, index)

    def refuse(self, key: str, message: str, index: int | None = None) -> None:
        self.faults.append(self.fault(key, message, index))

    def warn(self, code: str, key: str, message: str, hint: str, index: int | None = None) -> None:
        """Add a warning whose place is that of a key."""
        self.notices.append(Notice(code, "warning", message, hint, self.place(key, index), key=key))

    def has_refused(self, *keys: str) -> bool:
        return any(fault.key in keys for fault in self.faults)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(*self.faults)


def single(
    key: str, cell: Cell, spec: Field, findings: KeyFindings, style: Style = Style.UNKNOWN, index: int | None = None
) -> float | str | None:
    """Read one number or text. If it is refused, `findings` gets the fault and the result is None."""
    try:
        if spec.kind in (Kind.NUMBER, Kind.NUMBERS):
            return to_number(cell, style, spec.unit, units.SAME, (spec.low, spec.high))
        return _text(cell, spec)
    except NotANumber as error:
        findings.refuse(key, f"{key} {error}", index)
        return None


def _text(cell: Cell, spec: Field) -> str:
    if isinstance(cell, BrokenCell):
        raise NotANumber(cell.reason)
    if isinstance(cell, list | tuple | dict):
        raise NotANumber("is a list or a table; expected one text")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    text = one_line(f"{cell:.15g}" if isinstance(cell, float) else str(cell))
    if len(text) > limits.TEXT_CHARACTERS:
        raise NotANumber(f"has {len(text)} characters, more than the limit of {limits.TEXT_CHARACTERS}")
    if spec.holds_dates:
        return serial_numbers_as_dates(text)
    if not spec.choices:
        return text
    for value, spellings in spec.choices.items():
        if fold(re.sub(r"(?<=\d)[.,]0+$", "", text)) in map(fold, (value, *spellings)):  # pandas saves 2017 as 2017.0
            return value
    raise NotANumber(f"is {shown(cell)}; expected {listed(spec.choices, 'or')}")


def known_key(name: str, vocabulary: Vocabulary, findings: KeyFindings) -> tuple[str, str] | None:
    """Our name for a key that the user wrote, and the unit after it.

    An unknown key is added to `findings` as a fault.
    """
    if match := vocabulary.match(name):
        return match
    near = vocabulary.nearest(name, cutoff=0.6)
    advice = f"did you mean {near}?" if near else "see the list of keys in the manual"
    findings.refuse(shown(name).strip("'"), f"unknown key {shown(name)}; {advice}")
    return None
