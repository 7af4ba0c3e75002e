"""How a workbook finds this user's yieldcalc: the macros read a launcher file in the user's home folder."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from .. import shipped
from ..formats.files import write_file

_PACKAGES = Path(__file__).resolve().parents[2]
_MACROS = shipped.TEMPLATES / "macros"


def launcher(platform: str = sys.platform) -> Path:
    """The file that holds the command which the buttons start.

    It is not in AppData or the registry, because other programs do not see what the Microsoft Store's Python writes
    there.
    """
    return Path.home() / ".yieldcalc" / ("button.txt" if platform == "win32" else "button.sh")


def set_up(platform: str = sys.platform) -> list[Path]:
    """Make the buttons of every workbook start this installation, and return the files that were written."""
    files = _files(platform)
    for path, content in files.items():
        write_file(path, content)
    return list(files)


def is_set_up(platform: str = sys.platform) -> bool:
    """Whether the buttons start this installation, and not an older one or one that was moved."""
    return all(path.is_file() and path.read_bytes() == content for path, content in _files(platform).items())


def _files(platform: str) -> dict[Path, bytes]:
    """The files of the set-up. On every system, Python's errors go to button-error.txt, which the macros show."""
    note = launcher(platform)
    if platform == "win32":
        # Only cmd.exe could redirect the errors there, and many companies block it. So a small script does it.
        starter = note.with_name("button.py")
        line = subprocess.list2cmdline(_command(str(starter))) + "\r\n"
        return {note: line.encode("utf-16"), starter: (_MACROS / starter.name).read_bytes()}
    command, errors = (
        shlex.join(_command("-m", "yieldcalc.excel")),
        shlex.quote(str(note.with_name("button-error.txt"))),
    )
    files = {note: os.fsencode(f'exec {command} "$@" 2>{errors}\n')}
    if platform == "darwin":
        script = _MACROS / "yieldcalc.applescript"
        files[Path.home() / "Library/Application Scripts/com.microsoft.Excel" / script.name] = script.read_bytes()
    return files


def _command(*program: str) -> list[str]:
    # With -P, nothing is imported from the folder that Excel happens to be in. With -E, Python ignores the PYTHONPATH
    # that LibreOffice sets for its own Python. So -E is left out only where yieldcalc is found through that variable.
    paths = [Path(path).resolve() for path in os.environ.get("PYTHONPATH", "").split(os.pathsep) if path]
    flags = ["-P"] if _PACKAGES in paths else ["-P", "-E"]
    # A program that is started from the desktop does not see the variables that a terminal's profile sets.
    store = [f"--home={Path(home).expanduser().absolute()}"] if (home := os.environ.get("YIELDCALC_HOME")) else []
    return [sys.executable, *flags, *program, *store]
