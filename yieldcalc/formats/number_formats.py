"""What a spreadsheet's number format shows beside a value, such as the unit in `0" K"`.

The number itself is never rounded here. The grammar is that of ECMA-376, part 1, section 18.8.31.
"""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

GENERAL = "General"
_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d*)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_PLACEHOLDERS = ("0", "#", "?", "@", "general")
_WHITE = ("[white]", "[color2]", "[color 2]")


class Display(NamedTuple):
    """How a format shows one value: as `prefix`, the value times `factor`, and `suffix`."""

    prefix: str = ""
    suffix: str = ""
    factor: float = 1.0
    has_value: bool = True
    """False if the format shows only `prefix` in place of the value, such as `--` for a zero."""
    least_digits: int = 0
    """A whole number is filled up to so many digits with leading zeros, as in a postcode."""
    is_white: bool = False


def display_of(code: str, value: float | str) -> Display:
    """How the format `code` shows a number or a text."""
    sections = _sections(code)
    if isinstance(value, str):
        return _display(sections[-1]) if len(sections) == 4 or "@" in sections[-1] else Display()
    sections = [section for section in sections[:3] if "@" not in section] or [("general",)]
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if any(conditions):
        fitting = (
            section
            for section, condition in zip(sections, conditions, strict=True)
            if not condition or _COMPARISONS[condition[1]](value, float(condition[2]))
        )
        display = _display(next(fitting, ("general",)))
    else:
        index = 1 if value < 0 else 2 if value == 0 else 0
        display = _display(sections[index if index < len(sections) else 0])
    if value < 0 and display.has_value:  # the value has its own sign, which the format need not add
        return display._replace(prefix=display.prefix.strip("-−( "), suffix=display.suffix.removesuffix(")"))
    return display


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[tuple[str, ...]]:
    """The tokens of the sections for positive numbers, negative numbers, zero and text, as far as there are any."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or GENERAL):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token.lower() if token.lower() == "general" else token)
    return [tuple(section) for section in sections]


@lru_cache(maxsize=1024)
def _display(section: tuple[str, ...]) -> Display:
    is_white = any(token.lower() in _WHITE for token in section)
    places = [index for index, token in enumerate(section) if token in _PLACEHOLDERS]
    if not places:
        return Display(_literal(section), has_value=False, is_white=is_white)
    digits, after = section[places[0] : places[-1] + 1], section[places[-1] + 1 :]
    # Each comma right after the digits shows the number in thousands.
    thousands = next((index for index, token in enumerate(after) if token != ","), len(after))
    suffix = _literal(after[thousands:]).removeprefix(".")
    factor = 100.0 ** section.count("%") / 1000.0**thousands
    least_digits = len(digits) if set(digits) == {"0"} else 0
    return Display(_literal(section[: places[0]]).removesuffix("."), suffix, factor, True, least_digits, is_white)


def _literal(tokens: tuple[str, ...]) -> str:
    """The text that these tokens show. Padding, colours and conditions show none."""

    def text(token: str) -> str:
        if token.startswith("[$"):  # a currency symbol with its locale, which some use for a unit
            return token[2:-1].partition("-")[0]
        if len(token) > 1 and token[0] in "[_*":
            return ""
        return token.strip('"') if token[0] == '"' else token[-1]

    return "".join(map(text, tokens))
