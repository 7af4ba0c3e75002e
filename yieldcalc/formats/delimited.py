"""Splitting a text into rows and cells, which are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from ..errors import refusal
from . import limits
from .cells import CellGrid
from .columns import choices_of, count_headings
from .headings import Vocabulary

SPACES = " "
HEADER_ROWS = 200
"""How many rows at the top of a file are searched for the headings."""
MOST_COLUMNS = 400
"""How many cells of a row are searched for the headings."""

_DELIMITERS = (",", ";", "\t", "|", SPACES)
_QUOTED = re.compile(r'"[^"]*"')
_DECLARED = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_QUOTING_COMMENT = re.compile(r'^#.*".*', re.MULTILINE)


def _harmless(comment: str, delimiter: str) -> str:
    """A comment line in which a quotation mark that is not closed cannot swallow the lines after it."""
    try:
        list(_rows(comment, delimiter, strict=True))
    except csv.Error:
        return comment.replace('"', "'")
    return comment


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line that it starts on."""
    if delimiter == SPACES:
        yield from ((number, line.split()) for number, line in enumerate(text.split("\n"), 1))
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(line) from error


def find_delimiter(text: str, vocabulary: Vocabulary) -> str:
    """The separator that a `sep=` line declares, or that reveals most known headings, or that the last rows have."""
    if declared := _DECLARED.match(text):
        return declared[1]
    # The headings have letters, so lines of numbers alone need no look.
    head = [line[:20_000] for line in text[:1_000_000].split("\n", HEADER_ROWS)[:HEADER_ROWS]]
    head = [line for line in head if re.search(r"[^\W\d]", line)]
    tail = [line for line in text[-200_000:].split("\n") if line.strip()][-21:]
    tail = [_QUOTED.sub("x", line).strip(" ") for line in tail]
    by_rows = _delimiter_of_rows(tail)
    best, most, named, fits = by_rows, 1, dict.fromkeys(_DELIMITERS, 0), False
    for delimiter in _DELIMITERS:
        widths = [len(_cells(line, delimiter)) for line in tail]
        for line in head:
            if len(cells := _cells(line, delimiter)) > most:
                known, chosen = count_headings(cells[:MOST_COLUMNS], vocabulary)
                named[delimiter] = max(named[delimiter], chosen)
                if known > most:
                    best, most, fits = delimiter, known, 2 * widths.count(len(cells)) > len(widths)
        if most >= 4 and (fits or delimiter == by_rows):
            break
    # Where --columns needs no headings, a title such as "time and global irradiance" must not decide.
    has_places = any(choice.place for choice in choices_of(vocabulary))
    return by_rows if has_places and not fits and named[by_rows] >= named[best] else best


def _cells(line: str, delimiter: str) -> list[str]:
    """The cells of one line, for the search. A quotation mark need not be closed here."""
    if delimiter == SPACES:
        return [cell.strip('"') for cell in line.split()]
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else None
    return [cell.strip('" ') for cell in cells or line.split(delimiter)]


def _delimiter_of_rows(lines: Sequence[str]) -> str:
    """The separator that splits most of these lines into three cells or more."""
    for delimiter in ("\t", ";", "|", ","):
        if 2 * sum(line.count(delimiter) >= 2 for line in lines) > len(lines):
            # Numbers with decimal commas and spaces between them look like `1,5 12,3`.
            has_decimal_commas = delimiter == "," and all(re.search(r",\d+ +-?\d+(,| |$)", line) for line in lines[-3:])
            return SPACES if has_decimal_commas else delimiter
    return SPACES


def split(text: str, delimiter: str, where: object) -> CellGrid:
    """The cells of a text. `where` names the file in a message."""
    lines = text.count("\n")
    limits.check_extent(where, lines, lines + (len(text) // 8 if delimiter == SPACES else text.count(delimiter)))
    if _DECLARED.match(text):
        text = text[text.index("\n") :]
    if '"' in text and "#" in text:
        text = _QUOTING_COMMENT.sub(lambda line: _harmless(line[0], delimiter), text)
    if "'" in text:  # an apostrophe guards a text that starts like a formula, and is no part of that text
        text = re.sub(rf"""(?:^|(?<=[{re.escape(delimiter)}\n]))("?)'(?=[-=+@])""", r"\1", text)
    # We need the strict reader to find a quotation mark that is not closed, but it rejects spaces after a closed one.
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\n])', '"', text) if '" ' in text and delimiter != SPACES else text
    rows, first_lines = [], []
    try:
        # Most texts in a large table are repeated. Keeping one copy of each saves most of the memory.
        once = dict[str, str]().setdefault
        for line, row in _rows(text, delimiter, strict=True):
            first_lines.append(line)
            rows.append(list(map(once, row, row)))
    except csv.Error as error:
        raise refusal(
            f"{where}, row {error}",
            'a quotation mark (") is not closed, or a cell is too long; close it, and write "" for one inside a text',
        ) from None
    return CellGrid(None, rows, first_lines)
