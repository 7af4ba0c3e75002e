"""Which column of a table holds which quantity, and in which unit: by `--columns`, or else by its heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..errors import InputError, listed, refusal
from ..notices import Notice, note, warning
from . import units
from .cells import column_letters
from .columns import Choice, Found, choices_of
from .headings import Vocabulary, peel_brackets, split_bracket
from .text import fold, shown

TEXT_KEYS = ("name", "time", "date")
_BARE_NUMBER = re.compile(r"([-−]?\d+)(?:[.,]0+)?\s*°?")
_UNIT_WITHOUT_BRACKETS = re.compile(r"[\s_](\S*[/°]\S+)$")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    unit: str = ""
    scale: units.Scale = units.SAME
    """The factor and offset from `--columns`. They turn the numbers of the file into `unit`."""
    chosen_as: str = ""
    """The name by which `--columns` chose this column, as it was typed. It is empty for any other column."""
    is_by_place: bool = False
    """`--columns` gave its letter or position."""


@dataclass
class Assignment:
    """The columns of a table, sorted into those that are read and the others."""

    where: str
    """The file and the row of the headings, for messages."""
    headings: Sequence[str]
    unit_row: Sequence[str]
    """Like `headings`, it has one text for each column, which may be empty."""
    vocabulary: Vocabulary
    columns: dict[str, Column] = field(default_factory=dict)
    unknown: list[Column] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        labelled = _with_labels(self.headings, self.vocabulary)
        choices = choices_of(self.vocabulary)
        for choice in choices:
            self._choose(choice, labelled)
        self._report_places()
        chosen_keys, taken = {choice.key for choice in choices}, {column.index for column in self.columns.values()}
        switched_off = chosen_keys - self.columns.keys()
        for index, text in enumerate(labelled):
            match = None if index in taken else self.vocabulary.match(text)
            if match and match.key not in chosen_keys:
                below = self.unit_row[index] if _can_be_unit_of(match.key, self.unit_row[index]) else ""
                self._add(match.key, Column(index, text, _without_tags(match.unit) or below))
            elif index not in taken and not (match and match.key in switched_off):
                self.unknown.append(Column(index, text))
        self.columns = dict(sorted(self.columns.items(), key=lambda item: item[1].index))

    def _add(self, key: str, column: Column) -> None:
        first = self.columns.setdefault(key, column)
        if first is column:
            return
        if key not in self.vocabulary.may_repeat:
            raise refusal(
                self.where,
                f"columns {shown(first.heading)} and {shown(column.heading)} both mean {key}; "
                "keep one, or choose with --columns",
            )
        # The column that has our own name is read, or else the first one.
        self.columns[key], other = (column, first) if fold(column.heading) == fold(key) else (first, column)
        self.unknown.append(other)

    def _choose(self, choice: Choice, labelled: Sequence[str]) -> None:
        found = choice.among(labelled) or choice.find(self.headings)
        if not found:
            if choice.is_none:
                return
            raise self._not_found(choice)
        index, *more = found.indices
        if more and choice.key not in self.vocabulary.may_repeat:
            letters = listed(map(column_letters, found.indices))
            raise refusal(
                self.where,
                f"{len(found.indices)} columns are headed {shown(found.reference.column)} ({letters}); "
                f"give the letter or the position of {choice.key} in --columns",
            )
        if other := next((key for key, column in self.columns.items() if column.index == index), None):
            raise refusal(
                self.where,
                f"--columns repeats column {column_letters(index)}, for both {other} and {choice.key}; "
                "give each column once",
            )
        heading = labelled[index] or self.headings[index] or f"{found.reference.column} ({choice.key})"
        unit = self._unit(choice, found)
        scale = found.reference.scale
        self.columns[choice.key] = Column(index, heading, unit, scale, choice.name, found.by == "place")
        if scale != units.SAME:
            self.notices.append(scale_note(choice.key, heading, scale, unit))

    def _not_found(self, choice: Choice) -> InputError:
        headings, count = [shown(text) for text in self.headings if text], len(self.headings)
        more = [f"{len(headings) - 30} more"] if len(headings) > 30 else []
        has = f"the headings are {listed(headings[:30] + more)}" if headings else "the table has no headings"
        return refusal(
            self.where,
            f"--columns names {shown(choice.text)}, but {has}. The table has {count} columns "
            f"(A to {column_letters(count - 1)}), and no column {shown(choice.references[-1].column)}. "
            f"Give the heading, the letter or the position of {choice.key}",
        )

    def _unit(self, choice: Choice, found: Found) -> str:
        """The first unit that is stated: after the name, after the column, in the heading, or in the row of units."""
        index = found.indices[0]
        of_file = unit_in_heading(self.headings[index], choice.key, self.vocabulary) or self.unit_row[index]
        stated = [unit for unit in (choice.unit, found.reference.unit, of_file) if _can_be_unit_of(choice.key, unit)]
        if found.reference.scale != units.SAME:  # the factor turns a signal into the quantity
            stated = [unit for unit in stated if not units.is_signal(unit)]
        if others := [unit for unit in stated[1:] if units.differ(unit, stated[0])]:
            message = f"{choice.key} is read in {stated[0]}, as --columns says, and not in {others[0]}."
            self.notices.append(note("column-unit-replaced", message))
        return stated[0] if stated else ""

    def _report_places(self) -> None:
        """Say what a letter or a position has found, since a mistyped heading such as `G` is a letter too."""
        by_place = {key: column for key, column in self.columns.items() if column.is_by_place}
        if headed := [f"{key} is {shown(c.heading)}" for key, c in by_place.items() if self.headings[c.index]]:
            message = f"By the letters or positions in --columns, {listed(headed)}."
            self.notices.append(note("columns-by-place", message))
        for choice in choices_of(self.vocabulary) if by_place else ():
            column = self.columns.get(choice.key)
            if column and choice.place and column.index != choice.place[0] < len(self.headings):
                self.notices.append(
                    warning(
                        "heading-or-place",
                        f"{shown(choice.place[1].column)} is both a heading and the letter or position of another "
                        f"column. The heading wins, so {choice.key} is read from column number {column.index + 1}.",
                        "If you meant the other column, give its heading in --columns.",
                    )
                )


def scale_note(key: str, heading: str, scale: units.Scale, unit: str) -> Notice:
    offset = f" {'+' if scale[1] > 0 else '−'} {abs(scale[1]):g}" if scale[1] else ""
    message = f"{key} is read as column {shown(heading)} × {scale[0]:g}{offset}"
    return note("column-scaled", f"{message}, in {unit}." if unit else f"{message}.")


def unit_in_heading(heading: str, key: str, vocabulary: Vocabulary) -> str:
    """The unit in the heading of a column that was chosen for `key`. A sensor's tag or a remark is no unit."""
    name, brackets = peel_brackets(heading)
    match = vocabulary.match(heading)
    if match and match.key == key and not (brackets and match.unit):
        return match.unit  # as in `T_in_K`; in `G(h)` the brackets are a part of the name
    # A table of collectors may name the area too, as in `[W/m²K, aperture]`, and its vocabulary takes that out.
    stated = [found.unit if (found := vocabulary.match(f"{key} [{text}]")) else text for text in brackets]
    parts = [part for text in stated for part in ([text] if units.is_unit(text) else re.split(r"[,;]\s+", text))]
    candidates = [part for part in parts if part and not units.is_label(part)]
    if ending := _UNIT_WITHOUT_BRACKETS.search(name):
        candidates += [ending[1]] if units.is_unit(ending[1]) else []
    return next(filter(units.is_unit, reversed(candidates)), candidates[-1] if candidates else "")


def _can_be_unit_of(key: str, text: str) -> bool:
    """A column of times often has its format, such as `hh:mm` or `TS`, in the place of a unit."""
    if text and key in ("time", "date"):
        return bool(units.scale(text, "s") or re.search("utc|gmt", text, re.IGNORECASE))
    return bool(text)


def _without_tags(unit: str) -> str:
    """`TT140.6) [°C` is what stands between the outer brackets of `temp_in (TT140.6) [°C]`, and gives `°C`."""
    parts = re.split(r"[\])}]\s*[\[({]|[,;]\s+", unit)
    rest = [part for part in parts if not units.is_tag(part)]
    return unit if len(rest) == len(parts) else " ".join(rest)


def _with_labels(headings: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """Bare numbers take the label before them, where that makes a known heading: `IAM, 10, 20` is `IAM 10, IAM 20`."""
    texts = list(headings)
    label, label_index = "", 0
    for index, text in enumerate(texts):
        if not (number := _BARE_NUMBER.fullmatch(text)):
            label, label_index = split_bracket(text)[0] if text.endswith("]") else text, index
        elif label and vocabulary.match(f"{label} {number[1]}"):
            texts[index] = f"{label} {number[1]}"
            if not vocabulary.match(label):
                texts[label_index] = ""
    return texts
