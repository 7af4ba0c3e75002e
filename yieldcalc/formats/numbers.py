"""Numbers as people type them, in any European style. A number that has two readings is refused."""

import datetime
import math
import re
from collections.abc import Iterable
from enum import Enum

from . import units
from .cells import BrokenCell, Cell
from .text import one_line, shown


class Style(Enum):
    """The decimal mark of a file."""

    POINT = "."
    COMMA = ","
    UNKNOWN = "unknown"


class NotANumber(ValueError):
    """A cell has no usable number. The message has no subject, so that a caller can put the cell's name in front."""


_SIGNS = str.maketrans({"−": "-", "–": "-", "‑": "-", "‐": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]*?|[0-9])((?:[eE][+-]?[0-9]{1,3})?) *([^0-9.,' ].*)?", re.ASCII)
_TWO_READINGS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]*)?")
_ERROR_TEXT = re.compile(r"#[A-ZÄÖÜ/0¡¿]+[!?]?|Err:\d+")


def _decimal_pattern(mark: str) -> re.Pattern[str]:
    """The pattern of a cell in which `mark` can only be the decimal mark, and no thousands mark."""
    return re.compile(
        rf"^[^\S\n]*[+\-−–]?(?![1-9]\d{{0,2}}[{mark}]\d{{3}}[^\S\n]*%?$)(?:\d+|\d{{1,3}}(?:[^\d\n{mark}]\d{{3}})+)?"
        rf"[{mark}]\d+(?:[eE][+-]?\d+)?[^\S\n]*%?$",
        re.MULTILINE,
    )


_DECIMAL_PATTERNS = {mark: _decimal_pattern(mark) for mark in ".,"}


def style_of(cells: Iterable[Cell], otherwise: Style = Style.UNKNOWN) -> Style:
    """The decimal mark that the text cells show. It is `otherwise` if they show none, and unknown if they show both."""
    text = "\n".join([cell for cell in cells if isinstance(cell, str)])
    marks = [mark for mark, pattern in _DECIMAL_PATTERNS.items() if mark in text and pattern.search(text)]
    if not marks:
        return otherwise
    return Style(marks[0]) if len(marks) == 1 else Style.UNKNOWN


def to_number(
    cell: Cell,
    style: Style = Style.UNKNOWN,
    unit: str = "",
    scale: units.Scale = units.SAME,
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> float:
    """A cell's finite value in `unit`.

    `scale` converts from the unit of the column. A unit in the cell itself takes its place. If the decimal mark of
    the file is unknown, a text such as `2.067` has two readings, and the one within `limits` is taken.
    """
    if isinstance(cell, str):
        value, scale = _from_text(cell, style, unit, scale, limits)
    elif isinstance(cell, BrokenCell):
        raise NotANumber(cell.reason)
    elif isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise NotANumber(f"is the date or time {cell}; a spreadsheet may have made it of a number, so type it again")
    elif isinstance(cell, bool) or not hasattr(cell, "__float__"):
        raise NotANumber(f"is {shown(cell)}; expected a number")
    else:
        try:
            value = float(cell)
        except (OverflowError, TypeError):
            raise NotANumber("is not a single number of ordinary size") from None
    if not math.isfinite(value):
        raise NotANumber(f"is {shown(cell)}; expected a finite number")
    # Rounding to twelve digits makes 73.9 % exactly the same number as 0.739.
    return value if scale == units.SAME else float(f"{value * scale[0] + scale[1]:.12g}")


def _from_text(
    cell: str, style: Style, unit: str, scale: units.Scale, limits: tuple[float, float]
) -> tuple[float, units.Scale]:
    text = one_line(cell[:200]).translate(_SIGNS).removeprefix("'")
    if _ERROR_TEXT.fullmatch(text):
        raise NotANumber(f"holds the spreadsheet error {text}; correct the formula or type the value")
    match = _NUMBER.fullmatch(text) if len(cell) <= 200 else None
    if not match:
        raise NotANumber(f"is {shown(cell)}; expected a number")
    sign, digits, exponent, suffix = match.groups()
    if suffix:
        own_scale = units.scale(suffix, unit) if any(c.isalpha() or c in "%°" for c in suffix) else None
        if own_scale is None:
            raise NotANumber(f"is {shown(cell)}; expected a number" + (f" in {unit}" if unit else ""))
        scale = own_scale
    digits = digits.strip()
    if _TWO_READINGS.fullmatch(digits) and not exponent:
        return _decimal_or_thousands(sign + digits, style, scale, limits), scale
    if _PLAIN.fullmatch(digits):
        return float(sign + digits.replace(",", ".") + exponent), scale
    if grouped := _GROUPED.fullmatch(digits):
        return float(sign + digits.replace(grouped[1], "").replace(",", ".") + exponent), scale
    raise NotANumber(f"is {shown(cell)}; expected a number")


def _decimal_or_thousands(text: str, style: Style, scale: units.Scale, limits: tuple[float, float]) -> float:
    """The value of a text such as `2.067`, whose mark can be a decimal mark or a thousands mark."""
    decimal, thousands = float(text.replace(",", ".")), float(text[:-4] + text[-3:])
    if style is not Style.UNKNOWN:
        return decimal if text[-4] == style.value else thousands
    possible = [value for value in (decimal, thousands) if limits[0] <= value * scale[0] + scale[1] <= limits[1]]
    if len(possible) == 2:
        raise NotANumber(
            f"is '{text}', which can mean {decimal:g} or {thousands:g}, and the other numbers do not show one "
            f"decimal mark; write {thousands:g} or {text}0"
        )
    return possible[0] if possible else decimal
