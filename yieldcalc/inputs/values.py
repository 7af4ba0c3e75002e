"""From what was typed for each key to typed values, with every fault found on the way."""

import datetime
import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import Fault, InputError, listed
from . import limits, units
from .cells import BrokenCell, Cell, is_blank
from .numbers import NotANumber, Style, to_number
from .schema import FIELDS, MODULE_KEYS, POSITIONAL, SYNONYMS, Field, Kind
from .text import fold, one_line, shown

Values = dict[str, Any]
"""By key: a float, a text, or a tuple of them. A key that was left blank is absent."""

Locator = Callable[[str, int | None], str]


def _by_key(key: str, index: int | None) -> str:
    if key in MODULE_KEYS.values():
        return f"key {key.removeprefix('module_')} of module {(index or 0) + 1}"
    return f"key {key}" if index is None else f"key {key}, value {index + 1}"


@dataclass(slots=True)
class Findings:
    """The faults and warnings of one case, each with its place in the file."""

    file: str = ""
    locate: Locator = _by_key
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    options: Mapping[str, object] = field(default_factory=dict)
    """Values that came from the command line or a call, not from the file."""

    def place(self, key: str, index: int | None = None) -> str:
        return f"option {key.replace('_', '-')}" if key in self.options else self.locate(key, index)

    def fault(self, key: str, message: str, index: int | None = None) -> Fault:
        place = self.place(key, index)
        return Fault(f"{self.file}, {place}" if self.file and key not in self.options else place, message, key, index)

    def refuse(self, key: str, message: str, index: int | None = None) -> None:
        self.faults.append(self.fault(key, message, index))

    def warn(self, key: str, message: str, index: int | None = None) -> None:
        self.warnings.append(f"{self.place(key, index)}: {message}.")

    def has_refused(self, *keys: str) -> bool:
        return any(SYNONYMS.get(fault.key or "", fault.key) in keys for fault in self.faults)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(*self.faults)


def convert(raw: Mapping[str, Cell], findings: Findings, style: Style = Style.UNKNOWN) -> Values:
    """Typed values under their own keys. A value at fault is left out; ranges are checked by `plausibility`."""
    values: Values = {}
    for key, cell in raw.items():
        spec = FIELDS[key]
        if type(cell) is float and spec.kind is Kind.NUMBER and spec.low <= cell <= spec.high:
            value: Any = cell
        elif is_blank(cell):
            continue
        elif spec.kind in (Kind.NUMBERS, Kind.TEXTS):
            value = _list(key, cell, spec, findings, style)
        else:
            value = single(key, cell, spec, findings, style)
        if value is None:
            continue
        if values.setdefault(spec.key, value) != value:
            findings.refuse(key, f"{spec.key} and c{spec.key[1]} are the same parameter, but differ; keep one")
    return values


def single(
    key: str, cell: Cell, spec: Field, findings: Findings, style: Style = Style.UNKNOWN, index: int | None = None
) -> float | str | None:
    """One number or text; None if it is refused."""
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
    if not spec.choices:
        return text
    for value, spellings in spec.choices.items():
        if fold(text) in map(fold, (value, *spellings)):
            return value
    raise NotANumber(f"is {shown(cell)}; expected {listed(spec.choices, 'or')}")


def _items(cell: Cell, spec: Field, style: Style) -> list[Cell]:
    if not isinstance(cell, str):
        return list(cell) if hasattr(cell, "__len__") and not isinstance(cell, dict) else [cell]
    if ";" in cell:
        return list(cell.split(";"))
    if spec.kind is Kind.TEXTS:
        return [cell] if "/" in cell or os.sep in cell or "." in cell else list(cell.split(","))
    decimal_commas = style is Style.COMMA and not re.search(r",\d+,", cell)
    return list(re.split(r",?\s+(?=[-+−\d])" if decimal_commas else r",|\s+(?=[-+−\d])", cell.strip()))


def _list(key: str, cell: Cell, spec: Field, findings: Findings, style: Style) -> tuple[Any, ...] | None:
    is_ready = type(cell) is tuple and len(cell) <= limits.LIST_ITEMS and set(map(type, cell)) == {float}
    if is_ready and spec.kind is Kind.NUMBERS and math.isfinite(sum(cell)):  # most rows of a large table
        return tuple(cell)
    items = _items(cell, spec, style)
    if len(items) > limits.LIST_ITEMS:
        findings.refuse(key, f"{key} has {len(items)} values, more than the limit of {limits.LIST_ITEMS}")
        return None
    if not items:
        findings.refuse(key, f"{key} is an empty list; give values or leave the key out")
    before = len(findings.faults)
    values = [None if is_blank(item) else single(key, item, spec, findings, style, i) for i, item in enumerate(items)]
    if len(findings.faults) > before or all(value is None for value in values):
        return None
    return tuple(values if key in POSITIONAL else (value for value in values if value is not None))
