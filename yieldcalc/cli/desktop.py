"""The set-up and the drop targets of the folder for Windows: `python -m yieldcalc.cli.desktop ACTION PATH...`.

Each drop target runs one of the ordinary commands on what was dropped, and opens the result. The window closes by
itself only if there is no error and no warning to read.
"""

import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stderr, suppress
from pathlib import Path
from typing import Any, TextIO

import click

from ..case.sources import open_paths
from ..errors import InputError
from ..formats.files import lock_file
from ..notices import warning
from . import BAD_INPUT, commands, options, prepare_process, terminal

Job = tuple[str, str]
"""The command to run, and the ending that its output adds to the name of the input."""

_JOBS: dict[str, tuple[Job, Job]] = {
    "calculate": (("run", "-result.xlsx"), ("batch", "-result.xlsx")),
    "datasheet": (("datasheet", "-datasheet.pdf"), ("datasheet", "-datasheets")),
    "audit": (("audit", "-audit.xlsx"), ("audit", "-audit.xlsx")),
}
"""For each drop target: the job for one collector, and the job for several."""


def main(arguments: Sequence[str]) -> int:
    """Run an action, and return the exit status. The .cmd file keeps the window open if that is not 0."""
    action, *names = arguments
    errors = _ErrorStream(sys.stderr)
    with redirect_stderr(errors):
        status = _set_up() if action == "set-up" else _drop(action, dropped_paths(names, os.environ))
    if status == 0 and (errors.has_warning or action == "set-up"):
        click.pause("Press any key to close this window.")
    return status


def dropped_paths(names: Sequence[str], variables: Mapping[str, str]) -> list[Path]:
    """The paths that were dropped.

    Explorer puts a path in quotes only if it has a space. So cmd.exe cuts C:\\R&D\\a.pdf off at the ampersand, and
    drops a ^. The .cmd file therefore also passes on the untouched command line, which is preferred if it fits.
    """
    target, line = variables.get("YIELDCALC_TARGET"), variables.get("YIELDCALC_COMMAND_LINE", "")
    rest = line.partition(f'{target}" ')[2].rstrip().removesuffix('"') if target else ""
    whole = [quoted or plain for quoted, plain in re.findall(r'"([^"]+)"|([^ "]+)', rest)]
    return [Path(name).absolute() for name in (whole if whole and all(map(os.path.exists, whole)) else names)]


def _set_up() -> int:
    if status := _run("setup"):
        return status
    with suppress(click.Abort):  # There is no keyboard, as in a script.
        if click.confirm("Try the buttons in Excel now? This opens Excel for a moment.", default=True):
            return _run("excel-check")
    return 0


def _drop(action: str, paths: list[Path]) -> int:
    if not paths:
        terminal.say("In Explorer, drag a workbook, a datasheet PDF or a folder onto this file, and drop it there.")
        return BAD_INPUT
    terminal.warn(
        warning(
            "unsaved-changes",
            "This file is still open in Excel or LibreOffice. Only what has been saved is used.",
            "If you have changed it, save it and drop it again.",
            where=path.name,
        )
        for path in filter(lock_file, paths)
    )
    for_one, for_several = _JOBS[action]
    command, ending = for_one if for_one == for_several or _is_one_collector(paths) else for_several
    named_after = paths[0] if len(paths) == 1 else paths[0].with_name(f"{len(paths)}-files")
    output = options.default_output(named_after, ending)
    status = _run(command, *map(str, paths), "-o", str(output))
    if output.exists():  # It can exist after a failure too, such as an audit that has found a wrong figure.
        _show(output)
    return status


def _is_one_collector(paths: list[Path]) -> bool:
    if len(paths) > 1 or paths[0].is_dir():
        return False
    try:
        return open_paths(paths, {}).is_single
    except InputError:
        return True  # The command for one collector reports the faults.


def _run(*arguments: str) -> int:
    """Run a command of yieldcalc, and return its exit status."""
    try:
        commands(arguments, prog_name="yieldcalc", windows_expand_args=False)
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def _show(path: Path) -> None:
    """Open a file or a folder as a double-click would. Only Windows has `os.startfile`."""
    start: Callable[[Path], None] | None = getattr(os, "startfile", None)
    try:
        if start:
            start(path)
    except OSError as error:
        message = f"Windows could not open the result ({error.strerror})."
        terminal.warn([warning("result-not-opened", message, f"Please open it yourself: {path}")])


class _ErrorStream:
    """Passes everything on to standard error, and notes whether the user was shown a warning."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self.has_warning = stream, False

    def write(self, text: str) -> int:
        self.has_warning |= "Warning:" in text
        return self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


if __name__ == "__main__":
    prepare_process()
    sys.exit(main(sys.argv[1:]))
