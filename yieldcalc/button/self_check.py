"""`yieldcalc excel-check`: the Calculate button in the user's real Excel or LibreOffice, step by step."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .. import shipped
from ..calculation.calculator import Calculator
from ..calculation.result import Result
from ..case.form_layout import CONVERTED, FORM
from ..case.layout import STEP_BY_STEP
from ..case.loading import load_one
from ..case.workbook import is_input_workbook
from ..errors import InputError, refusal
from ..formats import limits
from ..formats.canvas import Rows
from ..formats.cells import PREFIX
from ..formats.spreadsheet import Spreadsheet
from ..workbook.result_values import result_blocks
from ..workbook.start_page import DONE
from ..workbook.writer import macro_workbook
from . import installation
from .calc_session import CalcSession
from .connection import pywin32_advice
from .excel_session import ExcelSession
from .inputs import cells_for

FILE_NAME = "R&D check (a=1).xlsm"
APPS = {"excel": "Excel", "libreoffice": "LibreOffice"}
_NAME = "=1+1 Süd"
_RENEW = "Make a new one with 'yieldcalc template NEW.xlsm --from THIS.xlsm'."

Session = CalcSession | ExcelSession


@dataclass(frozen=True)
class Step:
    name: str
    passed: bool
    advice: str = ""


def check_button(workbook: Path | None = None, app: str = "excel", patience: float = 90) -> list[Step]:
    """Run the check, and return its steps up to the first that fails. `patience` is the time limit in seconds.

    A user's `workbook` is opened where it is, since that decides whether it is trusted, and is never saved.
    """
    steps: list[Step] = []

    @contextmanager
    def step(name: str, advice: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            steps.append(Step(name, False, f"{str(error).rstrip('.')}. {pywin32_advice(error) or advice}".strip()))
            raise
        steps.append(Step(name, True))

    own = _with_buttons(workbook) if workbook else None
    is_layout_1 = own is not None and "xlwings.conf" in own.sheet_names
    with suppress(Exception), ExitStack() as stack:
        with step("Read the workbook" if own else "Build the workbook", _RENEW if own else "Install yieldcalc again."):
            if is_layout_1 and app != "excel":
                raise ValueError("Its buttons are those of yieldcalc 1.0, for Excel alone")
            path = workbook.absolute() if workbook else _build(stack)
            typed, expected = _trial(path, own)
        with step(f"Start {APPS[app]}", f"Is the desktop version of {APPS[app]} installed?"):
            session: Session = (ExcelSession if app == "excel" else CalcSession)(patience)
            stack.enter_context(closing(session))
        if not is_layout_1:  # A workbook of layout 1 holds the path of its Python itself.
            with step("Find yieldcalc as the workbook does", "Run once: yieldcalc setup"):
                if not installation.launcher().is_file():
                    raise OSError(f"{installation.launcher()} is missing")
        with step("Open the workbook and type into it", session.open_advice):
            session.open(path)
            for name, rows in typed.items():
                session.type(name, rows)
        with step("Run the macro", session.macro_advice):
            session.press()
        with step("Get an answer from Python", _RENEW if is_layout_1 else ""):
            _wait_for_answer(session, patience)
        with step("Compare with 'yieldcalc run'", "The button may start another installation; run: yieldcalc setup"):
            _compare(session, expected)
        with step("Flag changed inputs", "Set calculation to automatic."):
            before = session.read(["changes"])
            session.type("name", [["Changed"]])
            if (before, session.read(["changes"])) != ({"changes": [0]}, {"changes": [1]}):
                raise ValueError("The stale flag does not follow the inputs")
    return steps


def _with_buttons(path: Path) -> Spreadsheet:
    book = Spreadsheet(limits.read_bytes(path), path)
    if not is_input_workbook(book, path) or PREFIX + "faults" not in book.names or path.suffix.lower() == ".xlsx":
        raise refusal(path, "this workbook has no buttons; make one with 'yieldcalc template NEW.xlsm --from THIS'")
    return book


def _build(stack: ExitStack) -> Path:
    # Excel on macOS opens a file in its own container without asking for access.
    container = Path.home() / "Library/Containers/com.microsoft.Excel/Data"
    folder = tempfile.TemporaryDirectory(dir=container if container.is_dir() else None, ignore_cleanup_errors=True)
    path = Path(stack.enter_context(folder)) / FILE_NAME
    path.write_bytes(macro_workbook(load_one(shipped.example("flat-plate"), {})))
    return path


def _trial(path: Path, own: Spreadsheet | None) -> tuple[dict[str, Rows], Result]:
    """What to type, and the result to expect. A workbook that is not filled in yet is tried with an example."""
    typed: dict[str, Rows] = {"name": [[_NAME]], "calculated": [[None]], "faults": [[None]]}
    try:
        return typed, Calculator().result(load_one(path, {"name": _NAME}))
    except InputError:
        if not own:
            raise
    case = load_one(shipped.example("flat-plate"), {"name": _NAME})
    layout = FORM if PREFIX + CONVERTED in own.names else STEP_BY_STEP
    for key, values in cells_for(case, layout).items():
        if key in layout.inputs and (area := own.names.get(PREFIX + key)):
            cells = [*values, *[None] * area.height * area.width]
            typed[key] = [cells[: area.width]] if area.width > 1 else [[cell] for cell in cells[: area.height]]
    return typed, Calculator().result(case)


def _wait_for_answer(session: Session, patience: float) -> None:
    """Wait until the results or an error appear, since on macOS the macro returns before Python has run."""
    deadline = time.monotonic() + patience
    while (cells := session.read(["calculated", "faults"]))["calculated"] != [1]:
        if cells["faults"][0] and not cells["faults"][0].startswith(DONE):
            raise ValueError(" ".join(filter(None, cells["faults"])))
        if time.monotonic() > deadline:
            raise TimeoutError("No results arrived")
        time.sleep(0.5)


def _compare(session: Session, expected: Result) -> None:
    cells = session.read(["summary_head", "summary_m2"])
    wanted = [cell for row in result_blocks(expected)["summary_m2"] for cell in row if isinstance(cell, float)]
    found = [cell for cell in cells["summary_m2"] if isinstance(cell, float)]
    if len(found) != len(wanted) or not np.allclose(found, wanted, rtol=1e-9):
        raise ValueError("The yields differ")
    if cells["summary_head"][0] != _NAME:
        raise ValueError("The collector's name did not stay text")
