"""Dangers and failures of the buttons on Windows. The platform is simulated where the tests run on another one."""

import os
import subprocess
import sys
from pathlib import PureWindowsPath

import fake_excel
import pytest
from helpers import ROOT

from yieldcalc import excel
from yieldcalc.button.synced_path import is_copy_of

_WITH_AN_OPEN_EXCEL = """
import atexit, platform, subprocess, sys, types
import fake_excel
from contextlib import ExitStack
from yieldcalc.button import connection

def run(command, **_):
    print(*command)
    return types.SimpleNamespace(stdout="\\n" * 3 + "EXCEL.EXE 4242 Console 1 9 K")

platform.uname()  # On Windows this runs a command, and keeps the answer.
subprocess.run, subprocess.CREATE_NO_WINDOW = run, 0
with fake_excel.computer("win32"):  # This loads the standard library while the platform is the true one.
    pass
sys.platform = "win32"

with fake_excel.computer("win32"):
    pass

sys.modules.update(fake_excel.windows.libraries(fake_excel.Computer("win32"), ExitStack()))
connection.import_xlwings()

for name in fake_excel._xlwings_modules():
    del sys.modules[name]
sys.modules["xlwings.com_server"] = None
try:
    connection.import_xlwings()
except ImportError:
    print("The import has failed late.")

for name in fake_excel._xlwings_modules():
    del sys.modules[name]
atexit.register(print, "The hooks of all other copies follow.")
import xlwings
"""


def test_neither_the_tests_nor_yieldcalc_end_the_users_excel():
    """A whole Python process, with its exit hooks, in which commands are printed instead of run.

    Its last import of xlwings is unguarded, to show that the command would be seen. Exit hooks run in reverse order.
    """
    paths = os.pathsep.join(map(str, (ROOT, ROOT / "tests")))
    printed = subprocess.check_output(
        [sys.executable, "-c", _WITH_AN_OPEN_EXCEL], env=os.environ | {"PYTHONPATH": paths}
    )
    assert printed.decode().splitlines() == [
        "The import has failed late.",
        "tasklist /FI IMAGENAME eq EXCEL.exe",
        "taskkill /PID 4242 /F",
        "The hooks of all other copies follow.",
    ]


def failure_of_a_click(computer):
    with pytest.raises(SystemExit) as stop:
        excel.main(["calculate", "--wb=a.xlsm", f"--hwnd={computer.start_excel().pid}"])
    return str(stop.value)


def test_a_pywin32_that_cannot_be_imported_is_named(monkeypatch):
    with fake_excel.computer("win32") as computer, monkeypatch.context() as patch:
        del sys.modules["xlwings._xlwindows"]
        patch.setitem(sys.modules, "pywintypes", None)
        patch.setattr(sys, "platform", "win32")
        message = failure_of_a_click(computer)
    assert "--force-reinstall pywin32" in message and "pywintypes" in message


def test_a_damaged_cache_of_pywin32_is_named_with_its_folder():
    def dispatch(_):
        raise AttributeError("module 'win32com.gen_py.00020813x0x1x9' has no attribute 'CLSIDToClassMap'")

    with fake_excel.computer("win32") as computer:
        sys.modules["xlwings._xlwindows"].Dispatch = dispatch
        sys.modules["win32com"].__gen_path__ = r"C:\Temp\gen_py\3.11"
        assert r"delete the folder C:\Temp\gen_py\3.11" in failure_of_a_click(computer)


LAB = "https://firm.sharepoint.com/sites/SolarLab/Shared Documents"


@pytest.mark.parametrize(
    ("address", "local", "is_copy"),
    [
        (f"{LAB}/2026/a.xlsm", "Solar Lab - Documents/2026/A.xlsm", True),
        (f"{LAB}/a.xlsm", "SolarLab - Dokumente/a.xlsm", True),
        (f"{LAB}/General/Test%201/a.xlsm", "SolarLab - General/Test 1/a.xlsm", True),
        (f"{LAB}/General/a.xlsm", "New title - Documents/General/a.xlsm", True),
        (f"{LAB}/2026/a.xlsm", "SolarLab - Documents/2025/a.xlsm", False),
        (f"{LAB}/2026/a.xlsm", "SolarLab - Documents/old/2026/a.xlsm", False),
        (f"{LAB}/2026/a.xlsm", "SolarLab - Documents/a.xlsm", False),
        (f"{LAB}/a.xlsm", "SolarLab - Documents/2026/a.xlsm", False),
        (f"{LAB}/a.xlsm", "SolarLab - General/a.xlsm", False),
        (f"{LAB}/General/a.xlsm", "Sales - Documents/General/a.xlsm", False),
        ("https://d.docs.live.net/1a2b/Tests/a.xlsm", "OneDrive/Tests/a.xlsm", True),
        ("https://firm-my.sharepoint.com/personal/me/Documents/Tests/a.xlsm", "OneDrive - Firm/Tests/a.xlsm", True),
        ("https://firm-my.sharepoint.com/personal/me/Documents/Tests/a.xlsm", "OneDrive - Firm/a.xlsm", False),
    ],
)
def test_a_local_file_counts_only_if_its_folders_match_the_address(address, local, is_copy):
    mounts = {f"{LAB}/": r"C:\Firm\New title - Documents"}
    assert is_copy_of(address, PureWindowsPath("C:/Firm", local), mounts) == is_copy
