"""What a user can say about a weather file that the file does not say itself."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..formats.columns import split_entries
from ..formats.fields import impossible
from ..formats.findings import KeyFindings, single
from .keys import FIELDS


class ReadOptions(NamedTuple):
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    label: str | None = None
    """Which point of its interval a time stamp names."""
    site: str | None = None
    """A Keymark site. Its coordinates are used if the file has none."""
    sheet: str | None = None
    columns: str | tuple[tuple[str, str], ...] | None = None
    """The entries of `--columns`: a text such as `temp_air=B,ghi=Radiation`, or the pairs of a mapping."""
    first_row: int | None = None
    shift: str | None = None
    """`off` keeps the declared time, whatever the sunshine says."""
    year: float | None = None


def checked_options(**given: Any) -> ReadOptions:
    """Check options from the command line or from Python by the same rules as the keys of a case.

    None means that an option is not given.
    """
    given = {key: value for key, value in given.items() if value is not None}
    findings = KeyFindings(options=dict(given))
    for key, spec in FIELDS.items():
        if key in given:
            given[key] = value = single(key, given[key], spec, findings)
            if isinstance(value, float) and not spec.low <= value <= spec.high:
                findings.refuse(key, impossible(spec, value))
    findings.raise_faults()
    if isinstance(columns := given.get("columns"), Mapping):
        given["columns"] = tuple(split_entries(columns))  # unlike a mapping, this can be hashed
    return ReadOptions(**given)
