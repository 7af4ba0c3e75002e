"""The line under page 1 of our own datasheets, which states the input that the form has no cell for."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...errors import InputError, refusal
from ...formats.documents import parse_toml, toml_value
from ...formats.positioned_text import TextRegion, lines_of, text_of
from ..schema import FIELDS

_START = "Further input: "
FILE_KEYS = ("logo", "climates")
"""These keys name files. A datasheet must not disclose their paths, and must not make us open a file."""
_MOST_TRIES = 10


def further_line(keys: Mapping[str, Any]) -> str:
    """The text of the line. It is always printed, and last, so that no text of a user is mistaken for it."""
    pairs = (f"{key} = {toml_value(value)}" for key, value in keys.items())
    return f"{_START}{{ {', '.join(pairs)} }}" if keys else f"{_START}none"


def read_further_input(region: TextRegion, file: str) -> dict[str, Any]:
    """The keys that the line states, with their values."""
    starts = [phrase for phrase in region.phrases if phrase.text.startswith(_START)]
    if not starts or starts[-1].text == further_line({}):
        return {}
    lines, where = lines_of(region.between(starts[-1].top).phrases), f"{file}, {starts[-1].place}"
    if not starts[-1].text.startswith(_START + "{"):
        message = "this form has further input, which its two pages only list once it has been calculated"
        raise refusal(where, f"{message}; give the workbook itself as .xlsx or .xlsm, or calculate and save it first")
    # One of the user's texts may end a line with a brace too.
    for end in [count for count, line in enumerate(lines, 1) if line[-1].text.endswith("}")][:_MOST_TRIES]:
        with suppress(InputError):
            text = text_of(phrase for line in lines[:end] for phrase in line).removeprefix(_START)
            keys: dict[str, Any] = parse_toml(f"keys = {text}", where)["keys"]
            if all(key in FIELDS and key not in FILE_KEYS for key in keys):
                return keys
    raise refusal(where, f"the line '{_START.strip()}' cannot be read; if a newer yieldcalc wrote it, update yieldcalc")
