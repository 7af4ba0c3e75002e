"""Writing files safely. A file is written completely or not at all, and never over an input."""

import errno
import os
import re
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import listed, refusal

RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)
RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5)
"""The pauses between the attempts to replace a locked file. OneDrive and virus scanners lock a file for a moment."""


def check_output(path: Path, inputs: Iterable[Path] = (), endings: Iterable[str] = ()) -> None:
    """Refuse an output that is an input (by any link or spelling), a folder, or of the wrong type."""
    if os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise refusal(path, "this is an input file, and inputs are never overwritten; choose another name")
        if not path.is_file():
            raise refusal(path, "this is a folder or a device; give the name of a file")
    if endings and path.suffix.lower() not in endings:
        raise refusal(path, f"the name of this output must end in {listed(endings, 'or')}")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` once it is complete. After any failure, an earlier file is unchanged."""
    target = Path(os.path.realpath(path))  # If `path` is a link, we replace the file that it points to.
    partial = target.with_name(f".yieldcalc-{os.urandom(6).hex()}.part")
    try:
        _check_not_open(target)
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            partial.chmod(target.stat().st_mode)
        _retried(lambda: partial.replace(target))
    except OSError as error:
        raise refusal(path, f"not written, and any earlier file is unchanged: {_cause(error)}") from error
    finally:
        with suppress(OSError):
            _retried(partial.unlink)


def write_file(path: Path, content: bytes) -> None:
    """Write a whole file, with the guarantees of `replacing`."""
    with replacing(path) as stream:
        stream.write(content)


def lock_file(path: Path) -> Path | None:
    """The file by which Excel or LibreOffice marks `path` as open, if there is one."""
    locks = (path.parent / f"~${path.name}", path.parent / f".~lock.{path.name}#")
    return next(filter(os.path.exists, locks), None)


def _retried(operation: Callable[[], object]) -> None:
    """Run an operation on a file, and try again for a few seconds while another program has locked the file."""
    for pause in RETRY_SECONDS:
        with suppress(PermissionError):
            operation()
            return
        time.sleep(pause)
    operation()


def _check_not_open(target: Path) -> None:
    """Refuse a file that is open in Excel or LibreOffice, or write-protected.

    Linux and macOS would let us replace an open file, and the next save in that program would undo our change.
    """
    if not target.exists():
        return
    if lock := lock_file(target):
        raise OSError(f"it is open in Excel or LibreOffice; close it (if it is closed, delete {lock.name})")
    if not os.access(target, os.W_OK):
        raise PermissionError


def _cause(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        return "the disk is full; free some space or choose another drive"
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or write-protected; close it or choose another name"
    return error.strerror or str(error)


def free_name(path: Path) -> Path:
    """Return `path` if no file has this name, and otherwise the first free one of `name-2`, `name-3` and so on."""
    candidate, number = path, 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}-{number}")
    return candidate


def safe_stem(text: str, fallback: str = "collector") -> str:
    """Turn any text into a file name without an ending. It is valid on Windows, macOS and Linux, and has no folder."""
    stem = re.sub(r"[^\w+]+", "-", unicodedata.normalize("NFC", text))[:50].strip("-+_") or fallback
    return f"{stem}-" if RESERVED_ON_WINDOWS.fullmatch(stem) else stem


def unique(name: str, taken: set[str], pattern: str = "{}-{}") -> str:
    """Return `name`, with a number if `taken` already holds it in any letter case. The result is added to `taken`."""
    candidate, number = name, 1
    while candidate.casefold() in taken:
        number += 1
        candidate = pattern.format(name, number)
    taken.add(candidate.casefold())
    return candidate
