"""Recognising the weather formats that have a fixed layout."""

import re
from collections.abc import Callable

from ...errors import InputError, refusal
from ...formats import limits
from ..record import Record
from . import epw, json_files, modelica, tmy2, tmy3, trnsys


def read_fixed_format(text: str, file: str) -> Record | None:
    """Read the text with the reader of its format. Returns None if it has none of these formats."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    first, second = [*body[:20_000].split("\n", 2), ""][:2]
    reader: Callable[[str, str, int], Record]
    if re.match(r'"?LOCATION"?\s*[,;\t]', first, re.IGNORECASE) and "DATA PERIODS" in body[:20_000].upper():
        name, reader = "EPW", epw.read
    elif second.lstrip('"').lower().startswith("date (mm/dd/yyyy)"):
        name, reader = "TMY3", tmy3.read
    elif tmy2.HEADER.match(first) and re.match(r"\s*\d{8}", second):
        name, reader = "TMY2", tmy2.read
    elif first.startswith("{"):
        name, reader = "JSON", json_files.read
    elif modelica.HEADER.match(body):
        name, reader = "Modelica", modelica.read
    elif first.lower().startswith("<userdefined>"):
        name, reader = "TRNSYS type 99", trnsys.read
    else:
        return None
    if len(text) > limits.WEATHER_BYTES:
        raise refusal(
            file, f"the file is larger than the limit of {limits.WEATHER_BYTES // limits.MEGABYTE} MB for {name}"
        )
    try:
        return reader(body, file, skipped)
    except InputError:
        raise
    except (ValueError, KeyError, IndexError, TypeError, AttributeError, OverflowError, StopIteration) as error:
        cause = str(error).split("\n")[0][:120]
        raise refusal(
            file, f"this is not a valid {name} file ({cause}). It may be cut off or edited; get it again"
        ) from error
