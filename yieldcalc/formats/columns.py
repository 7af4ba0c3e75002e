"""The grammar of `--columns`, with which a user says which column of a table holds which quantity.

It is the same for collectors, weather and the laboratory. Each entry is `NAME=COLUMN`:

- NAME is one of our names. COLUMN is a heading, a column letter, a position counted from 1, or `none`.
- A unit in brackets may follow NAME or COLUMN, as in `power [W]=19` or `power=19 [W]`.
- A factor and an offset may follow COLUMN, as in `global=CH3 * 92.6 - 0.4`.

What COLUMN means depends on the table, because a real heading wins over every other reading of the text.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..errors import refusal
from . import units
from .cells import Cell, column_index
from .headings import Heading, Vocabulary, peel_brackets
from .numbers import NotANumber, Style, to_number
from .text import fold, one_line, shown

OPTION = "--columns"
_NEXT_ENTRY = re.compile(r"([,;])(?=[^,;=]+=)")
_NUMBER = r"(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:[eE][-+]?\d+)?"
_FACTOR = re.compile(rf"(.+?)(?:\s*[*×]|\s+(/))\s*([-+−]?{_NUMBER})(?:\s*([-+−])\s*({_NUMBER}))?")
_OFFSET = re.compile(rf"(.+?)\s+([-+−])\s*({_NUMBER})")
_NOT_READ = ("none", "-", "")


class Reference(NamedTuple):
    """One way to read the text after the equals sign."""

    column: str
    unit: str = ""
    scale: units.Scale = units.SAME


class Found(NamedTuple):
    """The columns that an entry names. More than one means that the heading is repeated."""

    indices: list[int]
    reference: Reference
    by: Literal["heading", "place"]
    """A place is a letter or a position."""


@dataclass(frozen=True)
class Choice:
    """One entry of `--columns`."""

    key: str
    name: str
    """The text before the equals sign, as it was typed."""
    unit: str
    """The unit after the name, if there is one."""
    text: str
    """The text after the equals sign, as it was typed."""
    references: tuple[Reference, ...]
    """The ways to read `text` as a heading, with the most literal one first."""
    place: tuple[int, Reference] | None
    """The index of the column, if `text` can also be read as a letter or a position."""

    @property
    def is_none(self) -> bool:
        """Whether the entry says that this quantity is not to be read."""
        return self.text.lower() in _NOT_READ

    def among(self, headings: Sequence[str]) -> Found | None:
        """The columns whose heading this entry names."""
        whole, *others = self.references
        # Folding drops signs, so it would take `CH1 * 2` for the heading `CH12`.
        attempts = [(whole, False), *((other, True) for other in others)]
        if not re.search("[*×]", self.text) or not others:
            attempts.insert(1 if others and others[0].scale == units.SAME else len(attempts), (whole, True))
        for reference, is_lenient in attempts:
            if indices := _headed(reference.column, headings, is_lenient):
                return Found(indices, reference, "heading")
        return None

    def find(self, headings: Sequence[str]) -> Found | None:
        """The column by its heading, or else by its letter or position. `headings` has one text for each column."""
        if found := self.among(headings):
            return found
        if self.place and 0 <= self.place[0] < len(headings):
            return Found([self.place[0]], self.place[1], "place")
        return None


def _headed(text: str, headings: Sequence[str], is_lenient: bool) -> list[int]:
    """The columns with this heading. Leniently, letter case, punctuation and the heading's brackets may differ."""
    exact = [index for index, heading in enumerate(headings) if heading and heading == text]
    if exact or not is_lenient or not fold(text):
        return exact
    # Folding would also make 1.0 equal to 10, so a number is compared as it is written.
    simplified = str.strip if text.isdecimal() else fold
    wanted, forms = simplified(text), [list(_shorter_forms(heading)) for heading in headings]
    for depth in range(max(map(len, forms), default=0)):
        if found := [i for i, form in enumerate(forms) if depth < len(form) and simplified(form[depth]) == wanted]:
            return found
    return []


def _shorter_forms(heading: str) -> Iterator[str]:
    """`T (in) [K]` gives itself, `T (in)` and `T`."""
    name, brackets = peel_brackets(heading)
    for count in range(len(brackets), -1, -1):
        yield name + "".join(f" ({bracket})" for bracket in brackets[:count])


class ChosenColumns(Vocabulary):
    """A vocabulary together with the entries of `--columns`, which take the place of the usual headings."""

    def __init__(self, usual: Vocabulary, choices: Sequence[Choice], *, for_logger: bool = False) -> None:
        vars(self).update(vars(usual))
        self.usual, self.choices = usual, choices
        self.for_logger = for_logger
        """A logger's data are on the longest sheet of its workbook, and may have more columns than headings."""

    def match(self, heading: Cell) -> Heading | None:
        return self.usual.match(heading)


def choices_of(vocabulary: Vocabulary) -> Sequence[Choice]:
    return vocabulary.choices if isinstance(vocabulary, ChosenColumns) else ()


def is_logger(vocabulary: Vocabulary) -> bool:
    return isinstance(vocabulary, ChosenColumns) and vocabulary.for_logger


def count_headings(cells: Sequence[str], vocabulary: Vocabulary) -> tuple[int, int]:
    """How many quantities a row names, and how many of those are headings that `--columns` gives.

    Numbers are not counted, because a row of data has them too.
    """
    words = [cell for cell in cells if cell and not _is_number(cell)]
    if not words:
        return 0, 0
    named = {choice.key: found for choice in choices_of(vocabulary) if (found := choice.among(words))}
    taken = {found.indices[0] for found in named.values()}
    known = {
        match.key
        for index, word in enumerate(words)
        if index not in taken and word[0] not in "-0123456789" and (match := vocabulary.match(word))
    }
    return len(known | named.keys()), len(named)


def _is_number(text: str) -> bool:
    return not text.strip("0123456789+-−.,:/ ")


def split_entries(given: object, vocabulary: Vocabulary | None = None) -> list[tuple[str, str | None]]:
    """The names and values in a mapping, in a text such as `a=1,b=2`, or in a list of such texts or of pairs.

    The value is None where the equals sign is missing. A comma inside a value does not split it.
    """
    if isinstance(given, Mapping):
        given = list(given.items())
    entries: list[tuple[str, str | None]] = []
    for item in given if isinstance(given, list | tuple) else [given]:
        if isinstance(item, tuple | list) and len(item) == 2:
            entries.append((str(item[0]).strip(), f"{item[1]:g}" if isinstance(item[1], float) else str(item[1])))
            continue
        first, *rest = _NEXT_ENTRY.split(str(item))
        texts = [first]
        for separator, text in zip(rest[::2], rest[1::2], strict=True):
            name = peel_brackets(text.partition("=")[0])[0]
            if vocabulary and " " in name and not vocabulary.match(name):  # a heading such as `P, at dT=0`
                texts[-1] += separator + text
            else:
                texts.append(text)
        for name, equals, value in (text.partition("=") for text in texts):
            entries.append((name.strip(), value.strip() if equals else None))
    return entries


def with_columns(vocabulary: Vocabulary, given: object, example: str, *, for_logger: bool = False) -> ChosenColumns:
    """The vocabulary with the entries of `--columns`, given as text or as a mapping. `example` is for messages."""
    choices: dict[str, Choice] = {}
    for name, text in split_entries(given, vocabulary):
        entry = shown(name if text is None else f"{name}={text}")
        match = quantity_named(name, vocabulary)
        if not match or text is None:
            near = None if match else vocabulary.nearest(name, cutoff=0.6)
            advice = f"Write name=value, with our name first and then your column, like {example}"
            raise refusal(OPTION, f"{entry} is not understood{f'; did you mean {near}?' if near else '.'} {advice}")
        if match.key in choices:
            raise refusal(OPTION, f"{entry} repeats the quantity {match.key}; give each quantity once")
        text = one_line(text)
        choices[match.key] = Choice(match.key, name, match.unit, text, *_references(text))
    return ChosenColumns(vocabulary, list(choices.values()), for_logger=for_logger)


def quantity_named(name: str, vocabulary: Vocabulary) -> Heading | None:
    """Our key and the unit in the text before the equals sign."""
    if match := vocabulary.match(name):
        return match
    bare, brackets = peel_brackets(name)
    match = vocabulary.match(bare) if len(brackets) == 1 else None
    return match and Heading(match.key, brackets[0])


def _references(text: str) -> tuple[tuple[Reference, ...], tuple[int, Reference] | None]:
    references = [Reference(text)]
    column, scale = _split_scale(text)
    if column != text:
        references.append(Reference(column, "", scale))
    name, brackets = peel_brackets(column)
    unit = brackets[-1] if brackets else ""
    bare = name + "".join(f" ({bracket})" for bracket in brackets[:-1])
    # Other round brackets belong to the heading: `c0 (aperture)` must not find the column `c0 (gross)`.
    if unit and (units.is_unit(unit) or units.is_signal(unit) or (column.endswith("]") and not units.is_label(unit))):
        references.append(Reference(bare, unit, scale))
    if re.fullmatch("[A-Za-z]{1,3}", bare):
        return tuple(references), (column_index(bare.upper()), Reference(bare, unit, scale))
    if re.fullmatch("[0-9]{1,5}", bare):
        return tuple(references), (int(bare) - 1, Reference(bare, unit, scale))
    return tuple(references), None


def _split_scale(text: str) -> tuple[str, units.Scale]:
    """`CH3 * 2 + 1` gives `CH3` and (2, 1). A lone `/`, `+` or `-` needs a space before it, as headings have them."""
    if match := _FACTOR.fullmatch(text):
        column, divides, number, sign, offset = match.groups()
        if (factor := _number(number, text)) == 0:
            raise refusal(OPTION, f"the factor in {shown(text)} is 0; give the sensor's factor")
        return column, (1 / factor if divides else factor, _number(sign + offset, text) if sign else 0.0)
    if match := _OFFSET.fullmatch(text):
        return match[1], (1.0, _number(match[2] + match[3], text))
    return text, units.SAME


def _number(text: str, entry: str) -> float:
    """A point is always the decimal mark. So is a comma, but `1,000` is refused because it has two meanings."""
    try:
        return to_number(text, Style.UNKNOWN if "," in text else Style.POINT)
    except NotANumber:
        raise refusal(
            OPTION, f"the number {shown(text)} in {shown(entry)} is not clear; write it like 1000 or 1.002"
        ) from None
