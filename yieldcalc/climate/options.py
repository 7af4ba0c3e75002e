"""What a user can say about a weather file that the file does not say itself."""

from typing import NamedTuple

LABELS = ("start", "middle", "end")


class ReadOptions(NamedTuple):
    latitude: float | None = None
    longitude: float | None = None
    utc_offset: float | None = None
    label: str | None = None
    """Which point of its interval a time stamp names."""
    site: str | None = None
    """A Keymark site, whose coordinates fill in for missing ones."""
    sheet: str | None = None
    columns: str | None = None
    """Such as `temp_air=B,ghi=C,dni=D`."""
    first_row: int | None = None
