"""Finding our key for the name that a user has given to a column or a key."""

import re
from collections.abc import Container, Iterable, Mapping
from typing import NamedTuple

from . import units
from .cells import Cell
from .spelling import is_misspelling
from .text import fold

_BRACKETED = re.compile(r"(.+?)\s*[\[({](.*)[\])}]\s*[*:]?", re.DOTALL)
_ABBREVIATION = re.compile(r" \((\w+)\)")
_SEPARATORS = re.compile(r"\s+in\s+|\s*[/,]\s*|[\s_]+")


class Heading(NamedTuple):
    key: str
    unit: str = ""


def split_bracket(heading: str) -> tuple[str, str]:
    """`a1 [W/(m² K)]` is `a1` and `W/(m² K)`."""
    bracketed = _BRACKETED.fullmatch(heading[:120].strip())
    return (bracketed[1], bracketed[2]) if bracketed else (heading[:120], "")


def peel_brackets(heading: str) -> tuple[str, list[str]]:
    """A heading's name, and the text in each pair of brackets at its end: `T (in) [K]` is `T`, `in` and `K`."""
    name, brackets = heading.strip(), list[str]()
    while (text := name.rstrip("*: "))[-1:] in (")", "]", "}"):
        depth = 0
        for start in range(len(text) - 1, 0, -1):
            depth += (text[start] in ")]}") - (text[start] in "([{")
            if not depth:
                break
        if depth or len(text) < 3:
            break
        name, brackets = text[:start].rstrip(), [text[start + 1 : -1].strip(), *brackets]
    return name, brackets


class Vocabulary:
    """Our keys and their other names. Letter case, spaces and punctuation do not matter, and `η` equals `eta`.

    A table may have several columns for a key in `may_repeat`, of which one is read. For any other key that is an
    error.
    """

    def __init__(self, names: Mapping[str, Iterable[str]], may_repeat: Container[str] = ()) -> None:
        self.may_repeat = may_repeat
        self._keys = {self._fold(name): key for key, others in names.items() for name in (*others, key)}

    @staticmethod
    def _fold(name: str) -> str:
        # A minus before an angle is part of the name: ew_-30 is not ew_30.
        return fold(re.sub(r"(?<=[_ (])[-−](?=\d)", "minus", name))

    def match(self, heading: Cell) -> Heading | None:
        """The key that a heading names, and the unit after it."""
        if not isinstance(heading, str) or len(heading) > 120:
            return None
        text = heading.strip()
        if "%" not in text and (key := self._keys.get(self._fold(text))):
            return Heading(key)
        if (short := _ABBREVIATION.search(text)) and (key := self._keys.get(self._fold(short[1]))):
            rest = self.match(text.replace(short[0], ""))  # `Direct normal (DNI) [W/m²]`
            if rest and rest.key == key:
                return rest
        bracketed = _BRACKETED.fullmatch(text)
        for gap in reversed(list(re.finditer(r"\s*[\[({]", text))) if bracketed else ():
            if key := self._keys.get(self._fold(text[: gap.start()])):
                return Heading(key, text[gap.end() :].rstrip("*: ")[:-1])
        for gap in _SEPARATORS.finditer(text.replace("%", " %")):
            name, unit = text[: gap.start()], text[gap.start() :].removeprefix(" in ").strip(" ,/_")
            if (key := self._keys.get(self._fold(name))) and not unit.isdigit() and units.is_unit(unit):
                return Heading(key, unit)
        return None

    def misspelt(self, heading: str) -> list[str]:
        """The keys of which an unknown heading is a misspelling. The test is strict enough to refuse a file on it."""
        written = self._fold(split_bracket(heading)[0])
        return [key for name, key in self._keys.items() if is_misspelling(written, name)]

    def nearest(self, heading: str, cutoff: float = 0.75) -> str | None:
        """The key that is most like an unknown name, to suggest it in the message that refuses this name."""
        import difflib

        name = self._fold(split_bracket(heading)[0])
        # In a name as short as `b0` or `a1`, difflib misses the letter O typed for a zero, or l for a one.
        lookalike = name.translate(str.maketrans("oli", "011")) if len(name) <= 3 else name
        if lookalike in self._keys:
            return self._keys[lookalike]
        close = difflib.get_close_matches(name, self._keys, n=1, cutoff=cutoff)
        return self._keys[close[0]] if close else None
