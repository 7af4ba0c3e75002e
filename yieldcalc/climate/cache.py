"""A cache that keeps climate years between calls, for as long as their files hold the same bytes.

The bytes are compared at each use, which takes a hundredth of the time of reading a year. A file's time stamp
would not do: it can stay the same through a change.
"""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from pathlib import Path

from ..formats.limits import FILE_BYTES, MEGABYTE
from ..model.climate import Climate

MOST_YEARS = 16
KEPT_WHOLE = 2 * MEGABYTE
"""The largest file whose bytes are kept for comparing; a larger one is compared by its digest.

With half a megabyte of hours for each year, the cache takes 40 MB at most.
"""

_lock = threading.Lock()
_files: OrderedDict[Hashable, tuple[bytes, dict[int, Climate]]] = OrderedDict()


def _fingerprint(path: Path) -> bytes | None:
    """The file's bytes or their digest. It is None for a file that cannot be read, whose reader will say why."""
    try:
        size = path.stat().st_size
        if size > FILE_BYTES:
            return None
        with path.open("rb") as stream:
            return stream.read(size + 1) if size <= KEPT_WHOLE else hashlib.file_digest(stream, "sha256").digest()
    except OSError:
        return None


def digest(path: Path) -> bytes | None:
    """A short value that changes whenever the file's bytes do; None for a file that cannot be read."""
    fingerprint = _fingerprint(path)
    return fingerprint and hashlib.sha256(fingerprint).digest()


def remembered(path: Path, how: Hashable, read: Callable[[], Climate]) -> Climate:
    """The year that `read` gives for this file. `how` holds everything else that the year depends on."""
    return remembered_years(path, how, lambda: {0: read()})[0]


def remembered_years(path: Path, how: Hashable, read: Callable[[], dict[int, Climate]]) -> dict[int, Climate]:
    """Like `remembered`, for a file with several years. The latest file is kept however many years it has."""
    key, fingerprint = (str(path), how), _fingerprint(path)
    with _lock:
        if key in _files and _files[key][0] == fingerprint:
            _files.move_to_end(key)
            return dict(_files[key][1])
    years = read()
    for climate in years.values():
        for hours in climate.columns().values():
            hours.flags.writeable = False
    if fingerprint is not None and fingerprint == _fingerprint(path):  # else it changed while it was read
        with _lock:
            _files[key] = fingerprint, years
            _files.move_to_end(key)
            while len(_files) > 1 and sum(len(kept) for _, kept in _files.values()) > MOST_YEARS:
                _files.popitem(last=False)
    return dict(years)
