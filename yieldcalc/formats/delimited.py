"""Text with one row a line: commas, semicolons, tabs, bars or spaces between the cells."""

import csv
import io
import re
from collections.abc import Iterator

from ..errors import refusal
from . import limits
from .cells import CellGrid
from .headings import Vocabulary

SPACES = " "
HEADER_ROWS = 200
"""How far down a file its header is looked for."""

_DECLARED = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_QUOTING_COMMENT = re.compile(r'^#.*".*', re.MULTILINE)


def _harmless(comment: str, delimiter: str) -> str:
    """Quotation marks in a comment need not follow the rules of a cell."""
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
    """The delimiter that a `sep=` line declares, or else the one that reveals most known headings."""
    if declared := _DECLARED.match(text):
        return declared[1]
    lines = [line[:20_000] for line in text[:1_000_000].split("\n")[:HEADER_ROWS]]
    # A header has words, so lines of mere numbers need no look.
    lines = [line for line in lines if re.search(r"[^\W\d]", line)]
    best, most = ",", 1
    for delimiter in (",", ";", "\t", "|", SPACES):
        for line in lines:
            cells = line.split(delimiter)
            if len(cells) > most:
                found = len({h.key for cell in cells[:400] if (h := vocabulary.match(cell.strip('" ')))})
                if found > most:
                    best, most = delimiter, found
        if most >= 4:
            break
    return best


def split(text: str, delimiter: str, where: object) -> CellGrid:
    lines = text.count("\n")
    limits.check_extent(where, lines, lines + (len(text) // 8 if delimiter == SPACES else text.count(delimiter)))
    if _DECLARED.match(text):
        text = text[text.index("\n") :]
    if '"' in text and "#" in text:
        text = _QUOTING_COMMENT.sub(lambda line: _harmless(line[0], delimiter), text)
    if "'" in text:  # the guard that we and others write before a text that looks like a formula
        text = re.sub(rf"""(?:^|(?<=[{re.escape(delimiter)}\n]))("?)'(?=[-=+@])""", r"\1", text)
    # Spaces after a closing quote are harmless, and the strict reader that finds an open quote rejects them.
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\n])', '"', text) if '" ' in text and delimiter != SPACES else text
    try:
        # Most cells of a large table come again and again; kept once, they take a fraction of the memory.
        once = dict[str, str]().setdefault
        numbered = [(line, list(map(once, row, row))) for line, row in _rows(text, delimiter, strict=True)]
    except csv.Error as error:
        raise refusal(
            f"{where}, row {error}",
            'a quotation mark (") is not closed, or a cell is too long; close it, and write "" for one inside a text',
        ) from None
    return CellGrid(None, [row for _, row in numbered], [line for line, _ in numbered])
