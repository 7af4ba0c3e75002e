"""The real buttons, with the workbook's own macros, in a real LibreOffice."""

import datetime
import os
import re
import shutil
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import xlsxwriter
from helpers import SAMPLES, annual, flat_file, named, open_workbook, pdf_pages, set_security, values

from yieldcalc.button import installation
from yieldcalc.button.calc_profile import users_settings
from yieldcalc.button.calc_session import CalcSession
from yieldcalc.formats.canvas import FAULT_FILL

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice (soffice) is not installed")
NAME = "R&D 100% Süd (a=1).xlsm"


def opened(cli, calc, *source):
    cli("template", NAME, *source)
    calc.open(Path(NAME))


@contextmanager
def edited():
    """The workbook in openpyxl, which then saves it with its macros."""
    book = open_workbook(NAME, keep_vba=True)
    with book.vba_archive:
        yield book
        book.save(NAME)


def seen(calc):
    return open_workbook(calc.save_copy(Path("seen.xlsx")), data_only=True)


def lines_said(calc):
    return [line for line in calc.read(["faults"])["faults"] if line]


def said(calc):
    return " ".join(" ".join(lines_said(calc)).split())


def test_good_input_fills_the_cells_that_run_does_also_after_saving(cli, calc):
    name = "=1+1 %0A Süd"
    opened(cli, calc, "--from", flat_file(name=name, a1=10 / 3, a8=1.5e-7, edition=2025, comments="007"))
    calc.press()
    cli("run", NAME, "-o", "result.xlsx")
    book, result = seen(calc), open_workbook("result.xlsx")
    blocks = [name[3:] for name in result.defined_names if re.match(r"yc_(site\d|summary|seen)_", name)]
    for block in blocks:
        found, expected = ([cell for row in values(source, block) for cell in row] for source in (book, result))
        assert found == [pytest.approx(c, rel=1e-12) if isinstance(c, float) else c for c in expected], block
    assert len(blocks) > 50 and (said(calc), book.active.title, values(book, "changes")) == ("", "Summary", [[0]])
    cli("template", "again.xlsm", "--from", calc.save_copy(Path("saved.xlsm")))
    assert annual(cli.json("run", "again.xlsm")) == pytest.approx(annual(cli.json("run", NAME)))
    calc.open(calc.save_copy(Path("saved.ods")))
    calc.type("climates", [["Davos"], ["Athens"], [None], [None]])
    assert "STALE" in calc.order("look", "Summary", "A5")
    calc.press()
    book = seen(calc)
    assert [s.title for s in book if s.sheet_state == "visible"][-3:] == ["Summary", "Davos", "Athens"]
    assert book["Davos"]["A1"].value == "Davos" and not book["Summary"]["A5"].value.strip()


def test_bad_input_and_then_good(cli, calc):
    cli("template", NAME, "--from", "flat-plate")
    with edited() as book:
        for key, value in {"eta0_b": 73.9, "a1": "=1/0", "kd": True, "issue_date": datetime.date(2026, 3, 1)}.items():
            named(book, key)[0][0].value = value
        named(book, "climates")[1][0].value = "Atlantis"
    calc.open(Path(NAME))
    calc.press()
    book, message = seen(calc), said(calc)
    for part in ("Nothing was calculated", "give 0.739", "#DIV/0!", "Atlantis", ": kd "):
        assert part in message
    is_red = [named(book, key)[0][0].fill.fgColor.rgb.endswith(FAULT_FILL[1:]) for key in ("eta0_b", "a1", "a2")]
    assert is_red == [True, True, False] and book.active.title == "Start"
    assert book["Summary"]["A5"].value.startswith("No results yet")
    calc.order("choose", "load", flat_file("it's 5% a=b.json").absolute())
    calc.press("Datasheet")
    book = seen(calc)
    assert not named(book, "a1")[0][0].fill.fgColor.rgb.endswith(FAULT_FILL[1:])
    assert said(calc).startswith("Done.") and "Flat" in pdf_pages(NAME.replace(".xlsm", "-datasheet.pdf"))[0]


def test_manual_calculation(cli, calc):
    opened(cli, calc, "--from", "tubes")
    calc.order("manual")
    assert "No results yet" in calc.order("look", "Summary", "A5")
    calc.press()
    assert calc.order("look", "Summary", "A5").strip() == "ok" and "press F9" in said(calc)


def test_a_protected_page(cli, calc):
    cli("template", NAME, "--from", "flat-plate")
    with edited() as book:
        book["Davos"].protection.sheet = True
    calc.open(Path(NAME))
    calc.press()
    assert "on the sheet Davos" in said(calc) and calc.order("look", "Summary", "A5").startswith("ok No results yet")


def test_a_button_that_fails_says_why(cli, calc, monkeypatch):
    def after_a_press():
        calc.press()
        assert all(len(line) <= 125 for line in lines_said(calc))
        return said(calc)

    opened(cli, calc, "--from", "flat-plate")
    calc.order("choose", "an-action-of-a-later-release", "")
    assert re.search("invalid choice: 'an-action-of-a-later-release'.*button-error.txt", said(calc))
    monkeypatch.setattr("sys.executable", "/moved/python")
    cli("setup")
    assert re.search("/moved/python.*yieldcalc setup", after_a_press())
    installation.launcher().write_bytes(b"exit 1")
    assert "It gave no reason" in after_a_press()
    installation.launcher().unlink()
    assert re.search("was not found.*yieldcalc setup.*error 53", after_a_press())


def test_a_saved_workbook_of_layout_2_still_calculates(calc):
    calc.open(Path(shutil.copy(SAMPLES / "format-2" / "input.xlsm", NAME)))
    calc.press()
    assert calc.read(["calculated"]) == {"calculated": [1]}


def test_the_self_check_reads_numbers_texts_and_empty_cells(calc):
    with xlsxwriter.Workbook("cells.xlsx") as book:
        sheet = book.add_worksheet("Cells")
        sheet.write_row(0, 0, [1234.56789012345, -1.5e-7, 0, "007"])
        sheet.write_row(1, 0, ["n1 Süd", None, "two\nlines"])
        sheet.write_formula(1, 3, "=1/0", None, "#DIV/0!")
        book.define_name("yc_cells", "=Cells!$A$1:$D$2")
        sheet.write(2, 0, "100%25 %0A")
        book.define_name("yc_percent", "=Cells!$A$3")
    calc.open(Path("cells.xlsx"))
    assert calc.read(["cells"]) == {"cells": [1234.56789012345, -1.5e-7, 0, "007", "n1 Süd", None, "two\nlines", None]}
    assert calc.read(["percent"]) == {"percent": ["100%25 %0A"]}


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system cannot hold a process to one core")
def test_libreoffice_keeps_answering_when_we_interrupt_it_after_each_answer(home, monkeypatch):
    """On one core, our process takes its turn in the middle of LibreOffice's work, as it can on any busy machine."""
    cores, sleep = os.sched_getaffinity(0), time.sleep
    monkeypatch.setattr(time, "sleep", lambda _: sleep(0.00001))
    os.sched_setaffinity(0, {min(cores)})
    try:
        with closing(CalcSession(60)) as session:
            assert [session.order("close") for _ in range(60)] == ["ok"] * 60
    finally:
        os.sched_setaffinity(0, cores)


def test_excel_check_follows_the_users_macro_security(cli, home):
    cli("setup")
    cli("template", NAME, "--from", "cpc")
    before = Path(NAME).read_bytes()
    assert "FAILED Run the macro" in cli("excel-check", "--app", "libreoffice", status=1).stdout
    set_security(SecureURL=f"<it>{Path.cwd().as_uri()}</it>")
    settings = users_settings().read_bytes()
    assert cli.json("excel-check", NAME, "--app", "libreoffice")["passed"]
    assert (Path(NAME).read_bytes(), users_settings().read_bytes()) == (before, settings)
