"""Declaring a key that users give a value to: its name, label, unit and range."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from ..model.irradiance import ZERO_CELSIUS


class Kind(Enum):
    NUMBER = "number"
    TEXT = "text"
    NUMBERS = "list of numbers"
    TEXTS = "list of texts"


@dataclass(frozen=True)
class Field:
    """The declaration of one key. `low` and `high` bound what is possible, not what is likely."""

    key: str
    label: str
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    help: str = ""
    aliases: tuple[str, ...] = ()
    kind: Kind = Kind.NUMBER
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each allowed value of a text, with its other spellings."""
    decimals: int = 0
    """The number of decimals that a datasheet prints."""
    since: int = 1
    """The first workbook layout that has a cell for it."""
    holds_dates: bool = False
    """The text is one or more dates, so a spreadsheet's serial number in it stands for a date."""


def number(
    key: str, label: str, unit: str, low: float, high: float, help: str = "", aliases: str = "", decimals: int = 0
) -> Field:
    return Field(key, label, unit, low, high, help, tuple(aliases.split()), decimals=decimals)


def numbers(key: str, label: str, unit: str, low: float, high: float, help: str = "", aliases: str = "") -> Field:
    return Field(key, label, unit, low, high, help, tuple(aliases.split()), Kind.NUMBERS, decimals=2)


def text(key: str, label: str, help: str = "", aliases: str = "", kind: Kind = Kind.TEXT) -> Field:
    return Field(key, label, help=help, aliases=tuple(aliases.split()), kind=kind)


def dates(key: str, label: str, aliases: str = "") -> Field:
    return replace(text(key, label, aliases=aliases), holds_dates=True)


def choice(key: str, label: str, help: str, choices: Mapping[str, str], aliases: str = "") -> Field:
    spellings = {value: tuple(others.split()) for value, others in choices.items()}
    return Field(key, label, help=help, aliases=tuple(aliases.split()), kind=Kind.TEXT, choices=spellings)


def since(layout: int, spec: Field) -> Field:
    return replace(spec, since=layout)


def impossible(spec: Field, value: float, fix: str | None = None) -> str:
    """The message for a value outside its range.

    If no `fix` is given, it suggests a wrong unit or decimal mark where one fits.
    """
    unit = f" {spec.unit}" if spec.unit else ""
    found = f"{spec.key} = {value:g} is not possible: expected {spec.low:g} to {spec.high:g}{unit}"
    fix = fix or _wrong_scale(spec, value)
    return f"{found}. {fix}" if fix else found


def _wrong_scale(spec: Field, value: float) -> str | None:
    if spec.unit == "°C" and spec.low <= value - ZERO_CELSIUS <= spec.high:
        return f"If it is in kelvin, give {value - ZERO_CELSIUS:.4g}"
    if spec.unit == "mm" and 0 < value < spec.low:
        return f"If it is in metres, give {value * 1000:g}"
    if not spec.unit and value > max(spec.high, 2) and spec.low <= value / 100 <= spec.high:
        return f"If it is a percentage, give {value / 100:g}"
    if value > spec.high and value / 1000 <= spec.high and value == round(value) and spec.decimals:
        return f"If a decimal mark was taken for a thousands mark, give {value / 1000:.4f}"
    return None
