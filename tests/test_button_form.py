"""The buttons of the Keymark form, and the import of ScenoCalc's hours: in the fakes of Excel and in LibreOffice."""

import re
import shutil
from pathlib import Path

import fake_excel
import pandas as pd
import pytest
from helpers import flat_file, open_workbook, pdf_pages, save_rows, values
from test_button import red
from test_button_libreoffice import said, seen

import yieldcalc
from yieldcalc import shipped
from yieldcalc.formats.canvas import FAULT_FILL

NAME = "form.xlsm"
MOST_CALLS = 1500
HARD = {
    **{"eta0_b": None, "eta0_hem": 0.7, "kd": None, "c3": 0.4, "area_basis": "aperture", "max_delta_t": 60},
    "modules": [{"name": f"Size {n}", "area": 3 + n, "label_area": 9.5 if n % 2 else ""} for n in range(15)],
}
"""A case for which Calculate fills many input cells and changes all headings."""


@pytest.fixture(scope="module")
def blank_form(tmp_path_factory):
    path = tmp_path_factory.mktemp("form") / NAME
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("YIELDCALC_HOME", str(path.parent / "store"))
        yieldcalc.write_template(path, keymark=True)
    return path


@pytest.fixture(params=fake_excel.PLATFORMS)
def computer(request):
    with fake_excel.computer(request.param) as machine:
        yield machine


@pytest.fixture
def book(computer, blank_form):
    return computer.start_excel().open(shutil.copy(blank_form, NAME))


def press(book, action, file=""):
    computer = book.excel.computer
    computer.calls = 0
    book.press(action, file)
    assert 0 < computer.calls <= MOST_CALLS


def assert_same_cells(found, filled_form):
    """`found` gives the cells of a defined name, row by row."""
    expected = open_workbook(filled_form, data_only=True)
    names = [name[3:] for name in expected.defined_names if name not in ("yc_changes", "yc_has_further_input")]
    assert len(names) > 200
    for name in names:
        cells, theirs = found(name), [cell for row in values(expected, name) for cell in row]
        if name.startswith("summary"):  # The button's Summary has room for a further site.
            cells, theirs = ([cell for cell in one if cell is not None] for one in (cells, theirs))
        assert cells == [pytest.approx(c, rel=1e-11) if isinstance(c, int | float) else c for c in theirs], name


def test_load_and_calculate_give_the_form_that_run_writes(cli, book):
    press(book, "load", flat_file(**HARD))
    assert book.said.startswith("Done. Loaded Flat") and book.filled("heading_terms")[3] == "c3"
    press(book, "calculate")
    assert (book.said, book.active, book.filled("calculated")) == ("", "Page 2", [1])
    cli("template", "form.xlsx", "--keymark", "--from", "case.json")
    cli("run", "form.xlsx")
    assert_same_cells(lambda name: [cell.value for cell in book.cells(name)], "form-result.xlsx")
    # What Calculate has put into the input cells is no input the next time, and follows what it was made from.
    book.type(eta0_hem=0.6, kd=1)
    press(book, "datasheet")
    assert book.filled("eta0_b") == [pytest.approx(0.6)] and "0.600" in pdf_pages("form-datasheet.pdf")[0]
    press(book, "load-example")
    assert book.filled("eta0_b") == [0.739] and book.filled("module_name") == ["Flat plate"]
    assert book.filled("eta0_hem") == book.filled("printed_yields") == book.filled("module_label_area") == []
    assert (book.filled("heading_terms")[3], book.active) == ("a3", "Page 1")


def test_bad_input_is_red_and_each_module_keeps_its_row(book):
    row = [1, 0.99, 0.98, 0.97, 0.94, 0.9, 0.8, 0.5, 0]
    book.type(module_name=[None, "A", None, "B"], module_area=[None, 1, None, 2], eta0_b=0.739, kd=0.91, a1=3.51, a2=0)
    book.type(form_transversal=row, form_longitudinal=row, climates=["Davos", None, None, None, "Athens"])
    press(book, "calculate")
    power = [cell.value for cell in book.cells("printed_power")][:24:6]
    assert power == [None, pytest.approx(729, abs=0.5), None, pytest.approx(1458, abs=0.5)]
    assert book.filled("heading_sites") == ["Davos", "Athens"] and book.filled("printed_names") == ["A", "B"]
    book.type(eta0_b=73.9, module_area=[None, 1, None, "two"], form_longitudinal=[1, 99], tilt=400, facade="maybe")
    press(book, "calculate")
    assert red(book) == ["two", 73.9, 99, "maybe", 400] and book.active == "Start"
    assert f"cell Page 1!{book.cells('eta0_b')[0].coordinate}: " in book.said and "give 0.739" in book.said
    assert book.filled("printed_power") == book.filled("printed_yields") == book.filled("printed_label_a1") == []
    press(book, "load", flat_file(modules=[{"area": 3 + n} for n in range(16)]))
    assert "too few cells for module_name" in book.said and book.filled("eta0_b") == [73.9]
    press(book, "load", flat_file())
    assert red(book) == []
    book.file.defined_names["yc_printed_power"].attr_text = "'Page 1'!$H$21:$N$36"
    press(book, "calculate")
    assert "Rows or columns were inserted" in book.said and book.filled("calculated") == []


@pytest.fixture
def scenocalc(athens):
    """ScenoCalc's Athens year on a hidden sheet. We have no real file of ScenoCalc."""
    hours = pd.read_csv(athens, comment="#")[["temp_air", "ghi", "dni"]].to_numpy().tolist()
    return save_rows("ScenoCalc.xlsx", Start=[["Welcome"]], hidden=[["Athens"], ["Ambient T", "Gh", "Ibn"], *hours])


@pytest.mark.parametrize(("platform", "option"), [("win32", ["--keymark"]), ("darwin", [])], ids=["form", "steps"])
def test_the_import_button_stores_and_checks_the_hours(cli, scenocalc, platform, option):
    cli("template", NAME, "--from", "flat-plate", *option)
    with fake_excel.computer(platform) as computer:
        book = computer.start_excel().open(NAME)
        assert "Athens: stand-in; Davos: stand-in" in book.filled("hours")[0]
        press(book, "calculate")
        press(book, "import-climates", shipped.CLIMATES / "davos.csv")
        assert book.said.startswith("No hours of ScenoCalc were stored") and book.filled("calculated") == [1]
        press(book, "import-climates", scenocalc)
        assert re.match(r"Done. ScenoCalc's hours are stored for Athens. All \d+ published yields .* agree", book.said)
        assert "Nothing was stored from this file for Davos, Stockholm and Würzburg" in book.said
        assert "at 50 °C 1198 (1198.4, agrees)" in book.said and book.filled("summary_m2") == []
        assert "Athens: ScenoCalc's hours; Davos: stand-in" in book.filled("hours")[0]
    assert [entry["kind"] for entry in cli.json("climate", "list")] == ["reference", *["stand-in"] * 3]


def test_the_buttons_in_libreoffice(cli, calc, blank_form):
    cli("template", "form.xlsx", "--keymark", "--from", flat_file(**HARD))
    cli("run", "form.xlsx")

    def bar():
        return calc.order("look", "Page 2", "B2")

    calc.open(Path(shutil.copy(blank_form, NAME)))
    calc.order("choose", "load", Path("form-result.xlsx").absolute())
    assert "No results yet" in bar()
    calc.press("Datasheet")
    book = seen(calc)
    assert_same_cells(lambda name: [cell for row in values(book, name) for cell in row], "form-result.xlsx")
    assert "up to date" in bar() and "Size 14" in pdf_pages("form-datasheet.pdf")[1]
    calc.type("a1", [["3,5x"]])
    assert "STALE" in bar()
    assert ["STALE" in page for page in pdf_pages(calc.save_copy(Path("stale.pdf")))[1:3]] == [True, True]
    calc.press()
    book = seen(calc)
    cell = book["Page 1"][re.search(r"cell Page 1!(\w+): a1", said(calc))[1]]
    assert cell.value == "3,5x" and cell.fill.fgColor.rgb.endswith(FAULT_FILL[1:]) and "are red" in bar()
    calc.order("choose", "import-climates", shipped.CLIMATES / "davos.csv")
    assert calc.read(["faults"])["faults"][0] == "No hours of ScenoCalc were stored."
