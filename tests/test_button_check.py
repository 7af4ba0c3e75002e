"""`yieldcalc excel-check` for Excel. Only the last test needs the real one."""

import shutil
import sys
from pathlib import Path

import fake_excel
import pytest
from click.testing import CliRunner
from fake_excel.model import Book

from yieldcalc.button import installation
from yieldcalc.button.self_check import check_button
from yieldcalc.cli import commands


@pytest.fixture(params=fake_excel.PLATFORMS)
def computer(request, home, cli):
    cli("setup")
    with fake_excel.computer(request.param) as machine:
        yield machine


@pytest.fixture
def with_stale_formula(monkeypatch):
    """The fakes calculate nothing, so this stands in for the one formula that the check looks at."""
    write = Book.write

    def write_and_calculate(book, *arguments):
        write(book, *arguments)
        book.cells("changes")[0].value = int(book.cells("name")[0].value != book.cells("seen_single")[0].value)

    monkeypatch.setattr(Book, "write", write_and_calculate)


@pytest.mark.parametrize("own", [(), ("--from", "tubes"), None], ids=["blank", "filled in", "none"])
def test_it_passes_and_leaves_nothing_behind(cli, computer, with_stale_formula, own):
    cli("template", "it's mine.xlsm", *own or ())
    before, hidden = Path("it's mine.xlsm").read_bytes(), computer.start_excel(has_window=False)
    found = cli.json("excel-check", *([] if own is None else ["it's mine.xlsm"]))
    assert found["passed"] and found["steps"][-1]["name"] == "Flag changed inputs"
    computer.end_python()
    assert (computer.excels, computer.killed, Path("it's mine.xlsm").read_bytes()) == ([hidden], [], before)


def test_it_follows_the_trust_center(cli, computer):
    computer.allows_macros = False
    *passed, failed = cli.json("excel-check", status=1)["steps"]
    assert all(step["passed"] for step in passed) and "Trust Center" in failed["advice"] and computer.excels == []


def test_it_offers_the_set_up_and_changes_nothing_without_a_yes(cli, computer, home, with_stale_formula):
    shutil.rmtree(home / ".yieldcalc")
    assert not cli.json("excel-check", status=1)["passed"]
    for answer in ("", "n\n"):
        declined = CliRunner().invoke(commands, ["excel-check"], input=answer)
        assert declined.exit_code == 1 and "Run once: yieldcalc setup" in declined.stdout
    assert not installation.launcher().exists()
    accepted = CliRunner().invoke(commands, ["excel-check"], input="y\n")
    assert accepted.exit_code == 0 and "have not been set up" in accepted.stdout and installation.is_set_up()
    installation.launcher().write_bytes(b"a Python that was moved")
    assert "another installation" in CliRunner().invoke(commands, ["excel-check"], input="y\n").stdout
    assert installation.is_set_up()


def test_a_workbook_without_buttons_is_bad_input(cli):
    cli("template", "in.xlsx")
    assert "no buttons" in cli.refusal("excel-check", "in.xlsx")


@pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="this would start Excel")
def test_without_excel(cli, home):
    assert "Windows and macOS only" in cli("excel-check", status=1).stdout


def has_excel():
    if sys.platform == "win32":
        import winreg

        try:
            return bool(winreg.OpenKey(winreg.HKEY_CLASSES_ROOT, "Excel.Application"))
        except OSError:
            return False
    return bool(shutil.which("/Applications/Microsoft Excel.app/Contents/MacOS/Microsoft Excel"))


@pytest.mark.skipif(not has_excel(), reason="Microsoft Excel is not installed")
def test_real_excel():
    assert [step for step in check_button() if not step.passed] == []
