"""A file that OneDrive or a virus scanner locks for a moment."""

import os
import sys
import threading
import time
from pathlib import Path

import pytest
from helpers import write

from yieldcalc.errors import InputError
from yieldcalc.formats.files import write_file


@pytest.fixture
def locked_for(monkeypatch):
    """Locks every file for some seconds of a clock that only `time.sleep` moves."""

    def lock(seconds):
        slept, replace = [], os.replace

        def replace_unless_locked(source, target):
            if sum(slept) < seconds:
                raise PermissionError(13, "The file is being used by another process")
            replace(source, target)

        monkeypatch.setattr(time, "sleep", slept.append)
        monkeypatch.setattr(os, "replace", replace_unless_locked)

    return lock


def test_a_brief_lock_is_waited_for(locked_for):
    old = write("old.xlsx", "earlier")
    locked_for(2)
    write_file(old, b"new")
    assert list(Path().iterdir()) == [old] and old.read_bytes() == b"new"


def test_a_lasting_lock_is_reported_and_nothing_is_lost(locked_for):
    old = write("old.xlsx", "earlier")
    locked_for(10)
    with pytest.raises(InputError, match="open in Excel or another program"):
        write_file(old, b"new")
    assert list(Path().iterdir()) == [old] and old.read_bytes() == b"earlier"


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks a file that is open")
def test_a_real_lock_on_windows():
    old = write("old.xlsx", "earlier")
    with old.open("rb") as scanner:
        with pytest.raises(PermissionError):
            write("other", "text").replace(old)
        threading.Timer(0.5, scanner.close).start()
        write_file(old, b"new")
    assert old.read_bytes() == b"new"
