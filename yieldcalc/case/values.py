"""Converting what was typed for each key to numbers and texts, and collecting the faults."""

import math
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..climate.lookup import LoadedClimate
from ..errors import Fault, InputError
from ..formats import limits
from ..formats.cells import Cell, is_blank
from ..formats.fields import Field, Kind
from ..formats.findings import KeyFindings, Locator, by_key, single
from ..formats.numbers import Style
from .datasheet_keys import MODULE_KEYS
from .schema import FIELDS, POSITIONAL, SYNONYMS

Values = dict[str, Any]
"""By key: a float, a text, or a tuple of them. A key that was left blank is absent."""

LEAVE_IT_OUT = "Leave it out."
"""The hint of a warning about a key that has no effect."""


def _by_key(key: str, index: int | None) -> str:
    if key in MODULE_KEYS.values():
        return f"key {key.removeprefix('module_')} of module {(index or 0) + 1}"
    return by_key(key, index)


@dataclass(slots=True)
class Findings(KeyFindings):
    """The faults and notices of one case."""

    locate: Locator = _by_key

    def has_refused(self, *keys: str) -> bool:
        return any(SYNONYMS.get(fault.key or "", fault.key) in keys for fault in self.faults)

    def detached(self, given: Mapping[str, Any]) -> "Findings":
        """A copy that has the place of each key, and of each item of the lists in `given`, written out."""
        cells: list[tuple[str, int | None]] = [(key, None) for key in FIELDS]
        cells += [
            (key, index) for key, value in given.items() if isinstance(value, tuple) for index in range(len(value))
        ]
        return replace(self, locate=partial(_written_place, {cell: self.locate(*cell) for cell in cells}))


def _written_place(places: Mapping[tuple[str, int | None], str], key: str, index: int | None) -> str:
    return places.get((key, index)) or places.get((key, None)) or _by_key(key, index)


def cannot_calculate(findings: Findings, error: Exception) -> Fault:
    """The fault of a case whose values pass every check one by one, but cannot be calculated together."""
    cause = "; ".join(fault.message for fault in error.faults) if isinstance(error, InputError) else str(error)
    return findings.fault("name", f"this collector cannot be calculated ({cause}); check its parameters and its IAM")


def convert(raw: Mapping[str, Cell], findings: Findings, style: Style = Style.UNKNOWN) -> Values:
    """Convert each cell to a value, under its key's main name.

    A cell at fault is left out. `plausibility` checks the ranges.
    """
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
    values = [
        item
        if key == "climates" and isinstance(item, LoadedClimate)
        else None
        if is_blank(item)
        else single(key, item, spec, findings, style, index)
        for index, item in enumerate(items)
    ]
    if len(findings.faults) > before or all(value is None for value in values):
        return None
    return tuple(values if key in POSITIONAL else (value for value in values if value is not None))
