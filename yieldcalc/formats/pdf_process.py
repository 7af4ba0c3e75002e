"""Parsing a PDF within limits of time and memory.

A few kilobytes of PDF can unpack to gigabytes or draw for ever, and the parser cannot be stopped from inside. So it
runs in a process of its own, which is watched in the same way on every platform and serves one file after another.
"""

import atexit
import importlib.util
import json
import math
import os
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from ..errors import refusal
from .limits import MEGABYTE

FILE_BYTES = 50 * MEGABYTE
PAGES = 50
CHARACTERS, CELLS = 300_000, 30_000
SECONDS = 15.0
MEMORY_BYTES = 300 * MEGABYTE

_START_SECONDS, _WATCH_SECONDS = 120.0, 0.01
_INHERITED_FLAGS = {"isolated": "-I", "ignore_environment": "-E", "no_user_site": "-s", "no_site": "-S"}
_START_UP = "import runpy, sys; sys.path.append(sys.argv.pop(1)); runpy.run_path(sys.argv.pop(1), run_name='__main__')"
"""The worker is told where its library is, since this process may have found it on a path that it added itself."""
_ONLY_THE_SHEET = "print the two pages of the datasheet to a PDF of their own"


def _message(reason: str) -> str:
    return {
        "encrypted": "this PDF is encrypted and needs a password; open it with that, and print it to a new PDF",
        "damaged": "this PDF is damaged or cut off; download it again",
        "pages": f"this PDF has more pages than the limit of {PAGES}; {_ONLY_THE_SHEET}",
        "characters": f"this PDF has more text than the limit of {CHARACTERS:,} characters or {CELLS:,} cells; "
        + _ONLY_THE_SHEET,
        "time": f"reading this PDF takes longer than the limit of {SECONDS:g} s; {_ONLY_THE_SHEET}",
        "memory": f"reading this PDF takes more memory than the limit of {MEMORY_BYTES // MEGABYTE} MB, or than is "
        f"free; {_ONLY_THE_SHEET}",
        "ended": f"the PDF reader stopped, because this PDF is damaged or takes more memory than the limit of "
        f"{MEMORY_BYTES // MEGABYTE} MB or than is free; {_ONLY_THE_SHEET}",
        "start": "the PDF reader could not be started; install yieldcalc again, with its package pypdfium2",
    }[reason]


class _Failed(Exception):
    """A file was not read. The argument is one of the reasons in `_message`."""


def _interpreter() -> str:
    """The Python to start. In a program that embeds Python, `sys.executable` is that program, or is empty."""
    if Path(sys.executable or "").name.lower().startswith("python"):
        return sys.executable
    names = ("python.exe", "Scripts/python.exe", f"bin/python{sys.version_info.major}.{sys.version_info.minor}")
    for path in (Path(folder, name) for folder in (sys.prefix, sys.base_prefix) for name in names):
        if path.is_file():
            return str(path)
    raise _Failed("start")


def _command() -> list[str]:
    """The worker ignores the same settings as this process does, such as another Python's PYTHONHOME."""
    library = importlib.util.find_spec("pypdfium2")
    if not library or not library.origin:
        raise _Failed("start")
    flags = [option for name, option in _INHERITED_FLAGS.items() if getattr(sys.flags, name)]
    folder, script = Path(library.origin).resolve().parent.parent, Path(__file__).resolve().with_name("pdf_worker.py")
    return [_interpreter(), *flags, "-P", "-c", _START_UP, str(folder), str(script)]


class _Worker:
    """One running `pdf_worker`."""

    def __init__(self) -> None:
        limits = (2 * math.ceil(SECONDS), PAGES, CHARACTERS, CELLS)
        self._child = subprocess.Popen(
            [*_command(), *map(str, limits)],
            cwd=sys.prefix,  # in the user's folder, it would keep Windows from deleting that folder
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._owner = os.getpid()
        self._parser: psutil.Process | None = None
        self._answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_ready(self) -> bool:
        """Whether it can read another file. It cannot if earlier files have left it with much of the memory limit."""
        with suppress(psutil.Error):
            if self._owner == os.getpid() and self._child.poll() is None and self._parser:
                return self._parser.memory_info().rss < MEMORY_BYTES / 3
        return False

    def _listen(self) -> None:
        assert self._child.stdout
        with self._child.stdout as lines:
            for line in lines:
                self._answers.put(line)
        self._answers.put(b"")

    def parse(self, content: bytes) -> list[dict[str, Any]]:
        assert self._child.stdin
        try:
            # In a virtual environment on Windows, our child only starts the parser, so the parser tells its own id.
            self._parser = self._parser or psutil.Process(int(self._answers.get(timeout=_START_SECONDS)))
        except (queue.Empty, ValueError, psutil.Error):
            raise _Failed("start") from None
        deadline = time.monotonic() + SECONDS
        try:
            self._child.stdin.writelines([b"%d\n" % len(content), content])
            self._child.stdin.flush()
            while self._parser.memory_info().rss <= MEMORY_BYTES:
                with suppress(queue.Empty):
                    answer = json.loads(self._answers.get(timeout=_WATCH_SECONDS))
                    if isinstance(answer, str):
                        raise _Failed(answer)
                    return list(answer)
                if time.monotonic() > deadline:
                    raise _Failed("time")
        except (OSError, ValueError, psutil.Error):
            raise _Failed("ended") from None
        raise _Failed("memory")

    def end(self) -> None:
        if self._owner != os.getpid():  # a forked process leaves its parent's worker alone
            return
        assert self._child.stdin
        with suppress(psutil.Error):
            if self._parser:
                self._parser.kill()
        self._child.kill()
        with suppress(OSError):
            self._child.stdin.close()
        self._child.wait()


_lock = threading.Lock()
_idle: list[_Worker] = []


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()


def parse(content: bytes, where: object) -> list[dict[str, Any]]:
    """The pages of a PDF, as `pdf_worker` gives them. A file that passes a limit is refused."""
    if len(content) > FILE_BYTES:
        raise refusal(where, f"this PDF is larger than the limit of {FILE_BYTES // MEGABYTE} MB; {_ONLY_THE_SHEET}")
    with _lock:
        if _idle and not _idle[0].is_ready:
            _end_idle()
        try:
            worker = _idle.pop() if _idle else _Worker()
        except (_Failed, OSError):
            raise refusal(where, _message("start")) from None
        try:
            pages = worker.parse(content)
        except BaseException as error:  # also after Ctrl+C, so that its answer is not taken for the next file's
            worker.end()
            if isinstance(error, _Failed):
                raise refusal(where, _message(error.args[0])) from None
            raise
        _idle.append(worker)
        return pages
