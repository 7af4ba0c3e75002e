"""The macro that starts yieldcalc on Windows, run as VBScript under cscript, with the real pywin32 but no Excel."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import write

from yieldcalc.button import installation
from yieldcalc.workbook.macro import SOURCES

pytestmark = [
    pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows or Wine"),
    pytest.mark.usefixtures("home"),
]
CLICK = 'TroubleOnWindows("calculate ""--wb=R&D (a=1).xlsm"" ""--file="" --hwnd=0")'


def vbscript_for(expression):
    """A script that holds the module Starter, and writes the value of an expression into answer.txt."""
    source = (SOURCES / "Starter.bas").read_text(encoding="ascii")
    source = re.sub(r"^Attribute .*| As (String|Long|Object|Variant)\b", "", source, flags=re.MULTILINE)
    answer = 'Set out = CreateObject("Scripting.FileSystemObject").CreateTextFile("answer.txt", True, True)'
    lines = [source, "Dim out", answer, f"out.Write CStr({expression})", "out.Close", ""]
    return "\n".join(lines).replace("\n", "\r\n")


def macro(expression):
    write("starter.vbs", vbscript_for(expression))
    subprocess.run(["cscript", "//nologo", "starter.vbs"], check=True, stdin=subprocess.DEVNULL, timeout=120)
    return Path("answer.txt").read_text(encoding="utf-16").rstrip("\0")  # Wine ends an expanded path with a NUL.


def test_a_start_that_works_gives_status_0_and_no_message():
    installation.set_up()
    assert (macro('RunOnWindows("--version")'), macro('TroubleOnWindows("--version")')) == ("0", "")


def test_the_real_pywin32_gets_as_far_as_looking_for_excel():
    installation.set_up()
    message = macro(CLICK)
    assert message.startswith("yieldcalc could not reach the workbook. Close any dialog in Excel")
    report = Path(message.rpartition(" is in ")[2]).read_text(encoding="utf-16")
    assert "get_xl_app_from_hwnd" in report


def test_a_missing_set_up_and_a_moved_python_are_named(monkeypatch):
    assert re.search(r"(?s)was not found.*Set up.*reports error -?\d+", macro(CLICK))
    monkeypatch.setattr(sys, "executable", r"C:\moved away\python.exe")
    installation.set_up()
    assert re.search(r"(?s)Set up.*reports error -?\d+", macro(CLICK))  # Wine gives another number than Windows.


def test_an_old_error_is_not_shown_for_a_new_failure():
    installation.set_up()
    assert "invalid choice: 'unknown'" in macro('TroubleOnWindows("unknown")')
    write(installation.launcher(), f'"{sys.executable}" -c "import os; os._exit(7)"', "utf-16")
    assert "It gave no reason. Its exit status is 7." in macro(CLICK)


@pytest.mark.parametrize(
    ("prepare", "advice"),
    [
        ("sys.modules['pywintypes'] = None", "--force-reinstall pywin32"),
        ("import win32com; sys.modules['win32com'].__gen_path__ = os.path.abspath('gen_py')", "delete the folder"),
    ],
    ids=["pywin32", "gen_py"],
)
def test_a_broken_pywin32_gets_its_own_advice(prepare, advice):
    _, starter = installation.set_up()
    starter.write_text(f"import os, sys; {prepare}\n{starter.read_text(encoding='utf-8')}", encoding="utf-8")
    Path("gen_py").mkdir()
    write("gen_py/dicts.dat", b"This is no pickle.")
    assert advice in macro(CLICK)


def test_error_70_names_the_defender_rule_and_the_drop_targets():
    message = macro('NotStarted(70, "Permission denied")')
    assert '"Block all Office applications from creating child processes"' in message
    assert "Drop here to calculate" in message and message.endswith("error 70: Permission denied")
