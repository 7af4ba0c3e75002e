"""A LibreOffice without a window, in a profile of its own, that types and presses as a user would."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..formats.canvas import Rows
from ..formats.cells import PREFIX, Cell
from .calc_book import cell_of
from .calc_profile import write_profile

_FILTERS = {
    ".xlsx": "Calc MS Excel 2007 XML",
    ".xlsm": "Calc MS Excel 2007 VBA XML",
    ".xls": "MS Excel 97",
    ".ods": "calc8",
    ".pdf": "calc_pdf_Export",
}


class CalcSession:
    open_advice = "Close the workbook in LibreOffice."
    macro_advice = (
        "Under Tools > Options > LibreOffice > Security > Macro Security choose Medium; or add the workbook's "
        "folder to the Trusted Sources there, and name the workbook in this command."
    )

    def __init__(self, patience: float) -> None:
        """`patience` is the time limit for each order, in seconds."""
        program, self._patience = _program(), patience
        self._profile = tempfile.TemporaryDirectory(prefix="yieldcalc-", ignore_cleanup_errors=True)
        self._folder = Path(self._profile.name) / "user"
        self._orders = 0
        write_profile(self._folder)
        options = [f"-env:UserInstallation={self._folder.parent.as_uri()}", "--headless", "--norestore"]
        self._process = subprocess.Popen(
            [program, *options, "macro:///Standard.Module1.Serve"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )

    def _send(self, *words: object) -> None:
        draft = self._folder / "next"
        draft.write_bytes("\x1f".join(map(str, words)).encode("utf-8"))
        draft.replace(self._folder / "order")

    def order(self, *words: object) -> str:
        """Send one of the orders that templates/macros/driver.bas knows, and return its answer."""
        self._send(*words)
        self._orders += 1
        # Each answer is a new file, and we leave it there. LibreOffice looks at a file once more after it has
        # renamed it, and the driver would end with an error if we had deleted the file by then.
        answer, deadline = self._folder / f"answer-{self._orders}", time.monotonic() + self._patience
        while not answer.exists():
            if self._process.poll() is not None or time.monotonic() > deadline:
                raise OSError("LibreOffice does not answer")
            time.sleep(0.005)
        text = answer.read_text(encoding="utf-8")
        if not text.startswith("ok"):
            raise OSError(" ".join(text.split()))
        return text

    def open(self, path: Path) -> None:
        self.order("close")
        self._allows_macros = self.order("open", path.absolute().as_uri()) == "ok"

    def type(self, name: str, rows: Rows) -> None:
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                is_text = cell is None or isinstance(cell, str)
                self.order("text" if is_text else "number", PREFIX + name, row, column, "" if cell is None else cell)

    def press(self, caption: str = "Calculate") -> None:
        if not self._allows_macros:
            raise OSError("Your LibreOffice does not let this workbook run macros")
        self.order("press", caption)

    def save_copy(self, path: Path) -> Path:
        self.order("save", path.absolute().as_uri(), _FILTERS[path.suffix])
        return path

    def read(self, names: Iterable[str]) -> dict[str, list[Cell]]:
        """The cells of each named area, row by row. A cell that is empty or holds an error gives None."""
        return {name: list(map(cell_of, self.order("read", PREFIX + name).split("\x1f")[1:])) for name in names}

    def close(self) -> None:
        self._send("quit")
        try:
            self._process.wait(20)
        except subprocess.TimeoutExpired:
            with suppress(OSError):  # the program that we started, with its children
                self._process.kill() if sys.platform == "win32" else os.killpg(self._process.pid, signal.SIGKILL)
        self._profile.cleanup()


def _program() -> str:
    usual = [
        Path(os.environ.get("PROGRAMFILES", ""), "LibreOffice/program"),
        "/Applications/LibreOffice.app/Contents/MacOS",
    ]
    if not (program := shutil.which("soffice") or shutil.which("soffice", path=os.pathsep.join(map(str, usual)))):
        raise OSError("Its program, soffice, was not found")
    return program
