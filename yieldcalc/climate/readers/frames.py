"""What the readers of fixed formats and DataFrames share."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...model.year import Floats, Indices

SAME_NAMES = {key: key for key in ("temp_air", "ghi", "dni", "dhi", "wind_speed", "temp_dew", "relative_humidity")}


def with_commas(text: str) -> str:
    """Undo what a spreadsheet does to a comma-separated file: other delimiters, decimal commas, padding."""
    first = text[: text.find("\n")]
    for delimiter in ";\t":
        if first.count(delimiter) > first.count(","):
            text = text.replace(",", ".").replace(delimiter, ",")
    if text.startswith('"'):  # every cell is quoted, or every line
        text = text.replace('"', "")
    return re.sub(r"\n,+(?=\n|$)", "", text)


def numbers_in(text: str, delimiter: str | None, fields: Sequence[int]) -> tuple[dict[int, Floats], Indices]:
    """Read these fields from rows without headings.

    Returns their numbers, with NaN for a text or an absent field, and the line of each row, counted from 1.
    """
    import pandas as pd

    lines = [number for number, line in enumerate(io.StringIO(text), 1) if line.strip()]
    frame = pd.read_csv(
        io.StringIO(text),
        sep=delimiter or r"\s+",
        header=None,
        usecols=list(fields),
        low_memory=False,
    )
    return {field: _numbers(frame[field]) for field in fields}, np.array(lines)


def _numbers(column: Any) -> Floats:
    import pandas as pd

    return np.array(pd.to_numeric(column, errors="coerce"), dtype=np.float64)


def series_of(frame: Any, names: Mapping[str, str]) -> dict[str, Floats]:
    """The named columns of a frame as numbers. A text becomes NaN, which is later reported with its rows."""
    return {key: _numbers(frame[name]) for key, name in names.items() if name in frame}
