"""Bounds on what is read, far above real use, so that a wrong or hostile file is refused at once."""

from pathlib import Path

from ..errors import refusal

MEGABYTE = 1_000_000
FILE_BYTES = 150 * MEGABYTE
DOCUMENT_BYTES = 1 * MEGABYTE
"""The limit for a case or a file of monthly values in TOML or JSON."""
WEATHER_BYTES = 120 * MEGABYTE
"""The limit for a weather file in a fixed format. Ten years of EPW in 10-minute rows are 100 MB."""
UNPACKED_BYTES = 600 * MEGABYTE
UNPACKED_PART_BYTES = 100 * MEGABYTE
"""The limit for any one part of a workbook that is not a sheet."""
ROWS = 1_100_000
CELLS = 12_000_000
NESTING = 20
LIST_ITEMS = 1000
TEXT_CHARACTERS = 2000


def read_bytes(path: Path, most: int = FILE_BYTES) -> bytes:
    """The whole of a file of at most `most` bytes."""
    try:
        if path.is_dir():
            raise refusal(path, "this is a folder; give a file")
        size = path.stat().st_size
        with path.open("rb") as stream:
            # A pipe or a device has no size, so the read is bounded too.
            content = b"" if size > most else stream.read((size or most) + 1)
    except FileNotFoundError:
        raise refusal(path, "no such file; check the name and the folder") from None
    except OSError as error:
        raise refusal(path, f"cannot be read: {error.strerror}") from error
    if max(size, len(content)) > most:
        raise refusal(path, f"the file is larger than the limit of {most // MEGABYTE} MB for this kind of input")
    if not content:
        raise refusal(path, "the file is empty")
    return content


def check_extent(where: object, rows: int, cells: int) -> None:
    if rows > ROWS:
        raise refusal(where, f"{rows:,} rows are more than the limit of {ROWS:,}; split the file")
    if cells > CELLS:
        raise refusal(
            where, f"{cells:,} cells are more than the limit of {CELLS:,}; delete stray cells or split the file"
        )
