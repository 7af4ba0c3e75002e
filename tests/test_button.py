"""The buttons in Excel: the real xlwings, on fakes of Windows and macOS."""

import datetime
import re
import shutil
import sys
from pathlib import Path

import fake_excel
import openpyxl
import pytest
from helpers import SAMPLES, all_cells, flat_file, open_workbook, pdf_pages, values, write

from yieldcalc import excel, shipped
from yieldcalc.button import results
from yieldcalc.formats.canvas import FAULT_FILL

NAME = "R&D book (a=1).xlsm"
LAYOUT_1 = SAMPLES / "workbooks" / "layout-1-buttons.xlsx"
"""The pages that yieldcalc 1.0 wrote for flat-plate, without the VBA."""


@pytest.fixture(params=fake_excel.PLATFORMS)
def computer(request):
    with fake_excel.computer(request.param) as machine:
        yield machine


@pytest.fixture(scope="module")
def example_workbooks():
    """The bytes of each example's workbook, so that it is written only once."""
    return {}


@pytest.fixture
def opened(cli, computer, example_workbooks):
    def open_book(case="flat-plate"):
        if case is LAYOUT_1:
            shutil.copy(case, NAME)
        elif case in example_workbooks:
            write(NAME, example_workbooks[case])
        else:
            cli("template", NAME, "--from", case)
            if case in shipped.EXAMPLES:
                example_workbooks[case] = Path(NAME).read_bytes()
        return computer.start_excel().open(NAME)

    return open_book


def red(book):
    cells = (cell for sheet in book.file for row in sheet.iter_rows() for cell in row)
    return [cell.value for cell in cells if str(cell.fill.fgColor.rgb).endswith(FAULT_FILL[1:])]


def per_m2(cli, *case):
    return pytest.approx(cli.json("run", *case)["results"][-1]["yields"][-1]["annual"])


@pytest.mark.parametrize("example", ["tubes", "unglazed", "no area"])
def test_the_button_and_run_give_the_same_cells_within_1500_calls(cli, computer, opened, example):
    book = opened(flat_file(area=None) if example == "no area" else example)
    book.press("calculate")
    cli("run", NAME, "-o", "result.xlsx")
    result = open_workbook("result.xlsx")
    names = [name[3:] for name in result.defined_names if re.match(r"yc_(site\d|summary|seen)_", name)]
    assert len(names) > 50 and book.said == ""
    for name in names:
        expected = [value for row in values(result, name) for value in row]
        # A file holds 16 digits of a number.
        found = [float(f"{c.value:.16g}") if isinstance(c.value, float) else c.value for c in book.cells(name)]
        assert found == expected, name
    assert book.active == "Summary" and book.excel.screen_updating and len(names) < computer.calls <= 1500


def test_unsaved_cells_count_and_pages_follow_the_sites(cli, opened):
    book = opened()
    book.press("calculate")
    book.type(a1=3, climates=["Davos", None, "athens", None], issue_date=datetime.datetime(2026, 3, 1))
    book.press("calculate")
    parameters = book.filled("site1_parameters")
    assert parameters[parameters.index("a1") + 1] == 3 and book.filled("site3_table") == []
    assert datetime.datetime(2026, 3, 1) in book.filled("seen_single")
    assert [s.title for s in book.file if s.sheet_state == "visible"][-3:] == ["Summary", "Davos", "Athens"]


def test_all_faults_are_listed_and_marked_at_once_and_the_results_go(computer, opened):
    book = opened()
    book.press("calculate")
    error = "#SPILL!" if computer.platform == "win32" else "#WERT!"
    book.type(eta0_b=73.9, a2=error, climates=["Athens", "Atlantis"])
    book.cells("ew")[12].value = 98
    computer.calls = 0
    book.press("calculate")
    for part in ("give 0.739", f"error {error}", "Atlantis", f"IAM!{book.cells('ew')[12].coordinate}"):
        assert part in book.said
    assert red(book) == ["Atlantis", 73.9, error, 98]
    assert book.filled("site1_table") == book.filled("summary_m2") == book.filled("calculated") == []
    assert book.active == "Start" and not computer.alerts and computer.calls <= 1500


def test_an_error_in_a_list_is_no_blank(opened):
    book = opened()
    book.type(temperatures=[25, "#DIV/0!", 75])
    book.press("calculate")
    assert red(book) == ["#DIV/0!"]


def test_another_excel_on_top(computer, opened):
    import xlwings

    book = opened()
    computer.start_excel()
    with pytest.raises(Exception, match="Could not activate"):
        xlwings.apps[book.excel.pid].books[NAME].sheets["Run"].activate()
    book.press("calculate")
    assert (book.said, book.active, book.filled("calculated")) == ("", "Summary", [1])


@pytest.mark.parametrize("case", ["flat-plate", LAYOUT_1], ids=["current", "layout 1"])
def test_a_click_ends_no_other_program_and_runs_no_foreign_macro(computer, opened, case):
    book, hidden = opened(case), computer.start_excel(has_window=False)
    computer.end_python()
    assert computer.killed == [hidden.pid] or hidden.macros_run.pop() == "CleanUp"  # xlwings, left to itself
    computer.killed.clear()
    book.press("calculate")
    computer.end_python()
    assert computer.killed == []
    assert hidden.macros_run == (["CleanUp"] if case is LAYOUT_1 and computer.platform == "darwin" else [])


@pytest.mark.parametrize("a1", [3, "x"])
def test_manual_calculation(opened, a1):
    book = opened()
    book.excel.is_manual = True
    book.type(a1=a1)
    book.press("calculate")
    assert book.excel.marks_calculated == [[], [1] if a1 == 3 else []] and book.excel.is_manual


def test_references_in_r1c1_style(opened):
    book = opened()
    book.excel.is_r1c1 = True
    book.press("calculate")
    assert book.filled("calculated") == [1]


def test_load_example_replaces_all_inputs_and_the_marks_go(cli, opened):
    book = opened("unglazed")
    book.type(b1="x")
    book.press("calculate")
    book.type(example="tubes")
    book.press("load-example")
    assert red(book) == book.filled("b1") == [] and book.said.startswith("Done. Loaded")
    book.press("calculate")
    assert book.filled("summary_m2")[-1] == per_m2(cli, "tubes")


def test_load_takes_a_case_or_leaves_the_inputs_alone(cli, computer, opened):
    book = opened("tubes")
    book.press("load", flat_file("a=b.json", a1=3, name="007"))
    assert book.filled("name") == ["007"] and computer.calls <= 1500
    for bad, why in (
        (write("bad.toml", "a1 = 1"), "missing"),
        (flat_file(a1=2, temperatures=[10, 20, 30, 40]), "too few cells for temperatures"),
    ):
        book.press("load", bad)
        assert book.said.startswith("The file was not loaded") and why in book.said
    book.press("calculate")
    assert book.filled("summary_m2")[-1] == per_m2(cli, "a=b.json")


def test_load_takes_a_datasheet_pdf(cli, opened):
    cli("datasheet", "flat-plate", "-o", "sheet.pdf")
    book = opened("unglazed")
    book.press("load", "sheet.pdf")
    assert [book.filled(key) for key in ("eta0_b", "a1", "a2", "b1")] == [[0.739], [3.51], [0.017], []]
    book.press("calculate")
    assert book.filled("summary_m2")[-1] == per_m2(cli, "sheet.pdf")


def test_the_datasheet_goes_beside_the_workbook_and_over_no_other(opened):
    book = opened()
    book.type(licence_holder="Unsaved works")
    for name in ("R&D book (a=1)-datasheet.pdf", "R&D book (a=1)-datasheet-2.pdf"):
        book.press("datasheet")
        assert name in book.said and "indicative" in book.said and "Unsaved works" in pdf_pages(name)[0]
    book.full_name = "Book1"
    book.press("datasheet")
    assert "save the workbook" in book.said and len(list(Path().glob("*.pdf"))) == 2


def test_a_sharepoint_workbook_gets_no_folder_of_a_namesake(opened, monkeypatch):
    book, library = opened(), Path("Firm", "Lab - Documents").absolute()
    monkeypatch.setenv("OneDriveCommercial", str(library.parent.with_name("OneDrive - Firm")))
    book.full_name = f"https://firm.sharepoint.com/sites/Lab/Shared Documents/2026/{NAME}"
    for year, said in (("2025", "its local folder was not found"), ("2026", f"in the folder {library / '2026'}")):
        (library / year).mkdir(parents=True)
        shutil.copy(NAME, library / year)
        sys.modules["xlwings.utils"].fullname_url_to_local_path.cache_clear()
        book.press("datasheet")
        assert said.replace(" ", "") in book.said.replace(" ", "")
    assert [pdf.parent.name for pdf in Path().rglob("*.pdf")] == ["2026"]


def test_best_orientation(opened):
    book = opened(flat_file(climates=["davos"]))
    book.press("orient")
    (written,) = Path().glob("*-orientation.xlsx")
    assert written.name in book.said and any(cell.value == "Davos" for cell in all_cells(written))
    book.type(tracking="two-axis")
    book.press("orient")
    assert book.said.startswith("No orientations were written") and "could not finish" not in book.said


def test_a_name_stays_text(opened):
    book = opened()
    for name in ("=1+1", "007", "'quoted", "-x"):
        book.press("load", flat_file(name=name))
        book.press("calculate")
        assert (book.cells("summary_head")[0].value, book.cells("summary_head")[0].data_type) == (name, "s")


def test_protection_or_a_deleted_name_gives_no_traceback(computer, opened):
    book = opened()
    book.file.security = openpyxl.workbook.protection.WorkbookProtection(lockStructure=True)
    book.type(climates=["Davos", "Athens"])
    book.press("calculate")
    assert "unprotect the workbook" in book.said and book.filled("calculated") == [1]
    book.file["Davos"].protection.sheet = True
    book.press("calculate")
    assert "protected" in book.said and book.filled("calculated") == book.filled("summary_m2") == []
    book.file.defined_names["yc_a1"].attr_text = "Collector!#REF!"
    book.press("calculate")
    assert "yc_a1 was deleted" in book.said
    book.file["Start"].protection.sheet = True
    book.press("calculate")
    assert len(computer.alerts) == 1 and "yc_a1 was deleted" in computer.alerts[0]


def test_a_workbook_that_cannot_be_reached(computer, monkeypatch):
    shown = []
    monkeypatch.setattr("subprocess.run", lambda command, **_: shown.append(command[-1]))
    with pytest.raises(SystemExit, match="could not reach the workbook"):
        excel.main(["calculate", "--wb=gone.xlsm", f"--hwnd={computer.start_excel().pid}"])
    assert len(shown) == (computer.platform == "darwin")


def test_layout_1_calculates_each_of_its_examples(cli, opened):
    book = opened(LAYOUT_1)
    for example in ("flat-plate", "tubes", "cpc", "unglazed", "trough"):
        book.type(example=example)
        book.press("load-example")
        book.press("calculate")
        assert book.filled("summary_m2")[-1] == per_m2(cli, example)


def test_layout_1_drops_no_result_and_no_input_in_silence(opened, monkeypatch):
    book, blocks = opened(LAYOUT_1), results.result_blocks
    monkeypatch.setattr(results, "result_blocks", lambda result: blocks(result) | {"site2_new": [[1]], "site2_nil": []})
    book.press("calculate")
    for said in (book.said, " ".join(book.filled("summary_notes"))):
        assert re.search(r"no room for some results \(.*new", said) and "nil" not in said
    book.press("load", flat_file(a1=2, k50=None, kappa=4))
    assert "too few cells for kappa" in book.said and book.filled("a1") != [2]
    book.press("load", flat_file(a1=2, a3=0.1, edition=2025))
    assert "too few cells for edition" in book.said and book.filled("a1") != [2]
    book.press("load", flat_file(a1=2, a3=0.1, edition=2017, city="Ulm"))
    assert "no room for edition and city" in book.said and book.filled("a1") == [2]


def test_layout_2_calculates_and_loads_what_it_has_cells_for(cli, computer):
    book = computer.start_excel().open(shutil.copy(SAMPLES / "format-2" / "input.xlsm", NAME))
    book.press("calculate")
    assert book.filled("summary_m2")[-1] == per_m2(cli, NAME)
    book.press("load", flat_file(condensation=0.5))
    assert "too few cells for condensation" in book.said and book.filled("a1") == [9.5]
    book.press("load", flat_file(climates=["davos"]))
    book.press("calculate")
    assert book.filled("summary_m2")[-1] == per_m2(cli, "case.json")
