"""What is in the workbook and in the user's home, by which a button finds and starts yieldcalc."""

import os
import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from helpers import ROOT, named, open_workbook
from oletools.mraptor import MacroRaptor
from oletools.olevba import VBA_Parser
from pyvbaanalysis import analyze_module, analyze_office_file

from yieldcalc.button import actions, installation
from yieldcalc.workbook.macro import MODULES, SOURCES

pytestmark = pytest.mark.usefixtures("home")


def modules(path):
    parser = VBA_Parser(path)
    found = {name.rpartition(".")[0]: code for _, _, name, code in parser.extract_macros()}
    parser.close()
    return found


def test_the_file_holds_our_macros_and_each_button_has_one(cli):
    cli("template", "in.xlsm")
    found, book = modules("in.xlsm"), open_workbook("in.xlsm")
    for name in MODULES:
        assert found[name].replace("\r", "").endswith((SOURCES / f"{name}.bas").read_text(encoding="ascii"))
    with zipfile.ZipFile("in.xlsm") as package:
        drawings = "".join(package.read(part).decode() for part in package.namelist() if part.endswith(".vml"))
    buttons = set(re.findall(r"FmlaMacro>\[0\]!(\w+)<", drawings))
    assert buttons == set(re.findall(r"Sub (\w+)\(\)", found["Module1"]))
    assert set(re.findall(r'YieldcalcPress "([\w-]+)"', found["Module1"])) == set(actions.ACTIONS)
    assert {book.code_name, *(sheet.sheet_properties.codeName for sheet in book)} <= found.keys()


def test_a_static_check_finds_nothing_that_excels_compiler_would_refuse(cli):
    cli("template", "in.xlsm")
    assert [problem for problems in analyze_office_file("in.xlsm").values() for problem in problems] == []
    unguarded = (SOURCES / "Calc.bas").read_text(encoding="ascii").replace("LibreOffice = False", "LibreOffice = True")
    assert "argument-count" in {problem.code for problem in analyze_module(unguarded)}


def test_a_scanner_finds_no_macro_that_runs_by_itself(cli):
    cli("template", "in.xlsm")
    scan = MacroRaptor("\n".join(modules("in.xlsm").values()))
    scan.scan()
    assert scan.execute and not scan.autoexec and not scan.suspicious


def test_the_sheet_that_is_recalculated_holds_the_stale_flag(cli):
    cli("template", "in.xlsm")
    (name,) = re.findall(r'Names\("yc_(\w+)"\)', modules("in.xlsm")["ThisWorkbook"])
    book = open_workbook("in.xlsm")
    assert named(book, name)[0][0].parent is named(book, "changes")[0][0].parent


def test_a_workbook_holds_no_path_of_its_maker(cli, home):
    cli("template", "in.xlsm", "--from", "tubes")
    with zipfile.ZipFile("in.xlsm") as package:
        texts = [*modules("in.xlsm").values(), *(package.read(part).decode("latin-1") for part in package.namelist())]
    assert not any(str(path) in text for text in texts for path in (sys.prefix, ROOT, home, Path.cwd()))


def test_the_first_workbook_with_buttons_sets_them_up(cli, monkeypatch):
    assert "yieldcalc setup" in cli("template", "1.xlsm").stdout and not installation.launcher().exists()
    monkeypatch.delenv("YIELDCALC_HOME")
    assert str(installation.launcher()) in cli("template", "2.xlsm").stdout
    installation.launcher().write_bytes(b"another")
    assert "setup" not in cli("template", "3.xlsm").stdout and installation.launcher().read_bytes() == b"another"


def test_windows_gets_a_quoted_command_where_the_macro_looks(home, monkeypatch):
    monkeypatch.setattr(sys, "executable", r"C:\Jörg Ω\python.exe")
    note, starter = installation.set_up("win32")
    assert note.read_text(encoding="utf-16").startswith('"C:\\Jörg Ω\\python.exe" -P ')
    assert f'"{starter}"' in note.read_text(encoding="utf-16")
    macro = (SOURCES / "Starter.bas").read_text(encoding="ascii")
    assert f'"%USERPROFILE%\\{note.parent.relative_to(home)}\\"' in macro and f'InHomeFolder("{note.name}")' in macro


def test_the_starter_for_windows_keeps_even_an_import_error_in_a_file(monkeypatch):
    _, starter = installation.set_up("win32")
    Path("numpy.py").write_text("raise ImportError('DLL load failed: Ω')", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, (Path.cwd(), ROOT))))
    ended = subprocess.run([sys.executable, "-P", starter, "calculate"], capture_output=True)
    report = starter.with_name("button-error.txt").read_text(encoding="utf-16")
    assert (ended.returncode, ended.stderr, report.splitlines()[-1]) == (1, b"", "ImportError: DLL load failed: Ω")


@pytest.mark.skipif(os.name != "posix", reason="it needs a POSIX shell")
def test_macos_starts_a_python_whose_path_has_a_space(home, monkeypatch):
    python = home / "My Python's $HOME" / "python"
    python.parent.mkdir()
    python.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n', encoding="ascii")
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    _, script = installation.set_up("darwin")
    assert f'AppleScriptTask("{script.name}", "Press"' in (SOURCES / "Module1.bas").read_text(encoding="ascii")
    launcher = re.search(r'set launcher to "(.*)"', script.read_text(encoding="ascii"))[1]
    arguments = ["calculate", "--wb=it's $1 (a=b).xlsm"]
    given = subprocess.check_output(f"{launcher} {shlex.join(arguments)}", shell=True, text=True).splitlines()
    assert given[-5:] == ["-m", "yieldcalc.excel", f"--home={os.environ['YIELDCALC_HOME']}", *arguments]
