"""The Keymark form in a workbook: the rebuilt real one, our own, and how ScenoCalc's may differ from both."""

import copy
import datetime
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from form_workbooks import WHITE, Entry, Sheet, load, save, sheet_of_rows
from helpers import HEADER, ROOT, ROW, flat_file, flat_keys

import yieldcalc
from yieldcalc.case.sources import open_source
from yieldcalc.formats.number_formats import display_of

TABLE = [HEADER.split(","), *([name, *map(float, ROW.split(",")[1:])] for name in ("One", "Two"))]


def read(path):
    (one,) = open_source(path, {}, "optional").cases
    return one


def content(path):
    one = read(path)
    return dict(one.case.given), dict(one.figures), one.case.warnings


def codes(path):
    return [notice.code for notice in read(path).case.notices]


@pytest.fixture(scope="module")
def our_form(tmp_path_factory):
    """Our datasheet of a family, changed to look like somebody else's, so that it is read by its labels alone."""
    path = tmp_path_factory.mktemp("form") / "form.xlsx"
    keys = flat_keys(name="FK 2", k50=None, a5=10620, max_delta_t=53, licence="X-1", issue_date="2024-03-01")
    iam = [1, 0.99, 0.98, 0.96, 0.92, 0.83, 0.7, 0.4, 0]
    keys |= {"iam": {"angles": list(range(10, 91, 10)), "transversal": [1, 1, *iam[2:]], "longitudinal": iam}}
    keys |= {"modules": [{"name": "FK 2", "area": 2.02, "length": 2020}, {"name": "FK 3", "area": 2.51}]}
    keys |= {"comments": "Tested outdoors.", "issuer_address": "Body, Street 1", "issuer_contact": "Tel: 1 2"}
    keys |= {"test_reports": "R 1; R 2", "facade": "no", "positive_load": 2400, "phone": "+49 30 1"}
    yieldcalc.write_datasheet(yieldcalc.build_case(**keys), path)
    first, second = load(path)
    first.change(first.find("yieldcalc"), "Ver. 6.2 (13.01.2022)")
    for sheet, starts in ((first, ["INDICATIVE"]), (second, ["INDICATIVE", "The fluid keeps"])):
        end = sheet.find("Tel: 1 2")[0]
        sheet.cells = {at: e for at, e in sheet.cells.items() if at[0] <= end and at not in map(sheet.find, starts)}
    return [first, second], content(save(path, [first, second]))


@pytest.fixture(scope="module")
def real_form(data):
    return load(data / "published" / "011-7S3168P-as-workbook.xlsx"), content(data / "published" / "011-7S3168P.pdf")


@pytest.fixture(params=["real_form", "our_form"])
def form(request):
    """The two sheets of a form, and what reading them must give."""
    sheets, expected = request.getfixturevalue(request.param)
    return copy.deepcopy(sheets), copy.deepcopy(expected)


@pytest.fixture
def pages(our_form):
    return copy.deepcopy(our_form[0])


def test_the_rebuilt_workbook_is_audited_like_its_pdf(cli, data):
    workbook, pdf = (data / "published" / f"011-7S3168P{end}" for end in ("-as-workbook.xlsx", ".pdf"))
    (ours,), (theirs,) = cli.json("audit", workbook), cli.json("audit", pdf)
    assert ours["figures"] == theirs["figures"] and [figure["passed"] for figure in ours["figures"]] == [True] * 91
    assert content(workbook) == content(pdf) and read(workbook).is_evidence and not read(workbook).is_our_output


def test_a_form_gives_what_was_typed(our_form):
    given, figures, warnings = our_form[1]
    typed = flat_keys(name="FK 2", k50=None)
    typed |= {"a5": 10620, "module_area": (2.02, 2.51), "comments": "Tested outdoors.", "test_reports": "R 1; R 2"}
    typed |= {"issuer_address": "Body, Street 1", "issuer_contact": "Tel: 1 2", "facade": "no", "edition": "2017"}
    assert given.items() >= typed.items() and given["longitudinal"][5] == 0.83 and warnings == []
    # By hand: 0.739·(850 + 0.91·150) W/m².
    assert figures["power_0_module_2"] == pytest.approx(2.51 * 729.0235) and len(figures) == 75


def rows_and_columns_inserted(first, second):
    for sheet in (first, second):
        height, width = sheet.size
        sheet.insert([0, 0, *range(1, height, 2)], [0, *range(1, width, 3), 4, 4])
    return [first, second]


def one_below_the_other(first, second):
    return [first.paste(second, top=first.size[0])]


def second_page_on_top(first, second):
    return [second.paste(first, top=second.size[0] + 2)]


def side_by_side(first, second):
    return [first.paste(second, left=first.size[1])]


def second_page_on_the_left(first, second):
    return [second.paste(first, top=3, left=second.size[1] + 1)]


def help_texts_and_lists_around(first, second):
    for sheet in (first, second):
        height, width = sheet.size
        sheet.insert([0, 0, 0], [0])
        sheet.paste(sheet_of_rows("", [["Country", "Choose it from the list"], ["Test results", 1]]), left=1)
        for row in range(3, height + 3):
            sheet.cells |= {(row, 0): Entry(row), (row, width + 1): Entry("Yes"), (row, width + 2): Entry(7.5)}
        lists = [["Collector orientation", "South"], ["Climate class", "C"], ["Maximum operating pressure", 9]]
        sheet.paste(sheet_of_rows("", lists), top=height + 5, left=1)
    return [first, second]


def sheets_that_look_alike(first, second):
    inputs = [["Collector name", "Other"], ["Power output per collector"], ["0 K", "10 K"], [1, 2], ["η0,b", 0.5]]
    results = [["Standard Locations", "Athens"], ["Collector name", "25°C", "50°C"], ["Other", 1, 2]]
    results.append(["Collector orientation", "South, 10°"])
    others = [sheet_of_rows("Input", inputs), sheet_of_rows("Results", results)]
    blank = [replace(copy.deepcopy(sheet), name=f"Blank {n}") for n, sheet in enumerate((first, second))]
    for sheet in blank:
        numbers = {at for at, e in sheet.cells.items() if not isinstance(e.value, str) and '"' not in e.number_format}
        sheet.cells = {at: entry for at, entry in sheet.cells.items() if at not in numbers}
        sheet.change(sheet.in_row(sheet.find("Licence Number")[0])[-1], None)
    return [others[0], replace(second, name="x"), *blank, replace(first, name="y"), others[1]]


def unused_rows(sheet, heading, end):
    """The cells of the first module, and the three rows above the end of its table."""
    first = min(row for row, column in sheet.cells if row > sheet.find(heading)[0] and column == 0)
    return sheet.in_row(first), range(sheet.find(end)[0] - 3, sheet.find(end)[0])


def zeros_errors_and_scraps_in_unused_rows(first, second):
    for sheet, *labels in (
        (first, "Collector name", "Power output per m²"),
        (second, "Collector name", "Gross Thermal Yield per m²"),
        (second, "Reference Area", "Data required"),
    ):
        cells, rows = unused_rows(sheet, *labels)
        for row, value in zip(rows, (0, "#DIV/0!", "--"), strict=True):
            sheet.cells |= {(row, at[1]): replace(sheet.cells[at], value=value) for at in cells}
    cells, rows = unused_rows(first, "Collector name", "Power output per m²")
    first.change((rows[0], cells[-2][1]), ".2 (13.01")
    first.change((rows[0], 0), 0, formula="=Z99")
    return [first, second]


def invisible_text(first, second):
    cells, rows = unused_rows(first, "Collector name", "Power output per m²")
    looks = ({"colour": WHITE}, {"colour": "FF0000", "fill": "FF0000"}, {"number_format": ";;;"})
    for row, look in zip(rows, looks, strict=True):
        first.cells |= {(row, at[1]): replace(first.cells[at], **look) for at in cells}
    heading = first.find("Test results")
    first.change(heading, "Test results", colour=WHITE, fill="000080")
    return [first, second]


def hidden_rows_columns_and_sheets(first, second):
    cells, rows = unused_rows(first, "Collector name", "Power output per m²")
    first.cells |= {(rows[0], at[1]): first.cells[at] for at in cells}
    older = replace(copy.deepcopy(first), name="Older", is_hidden=True)
    older.change(older.at("Test results", "a1"), 9.9)
    column = first.find("a2")[1]
    first.insert(columns=[column])
    first.cells |= {(first.find(label)[0], column): Entry(99) for label in ("Test results", "Transversal")}
    first.hidden_rows, first.hidden_columns = {rows[0]}, {column}
    return [older, first, second]


def units_in_the_text(first, second):
    for sheet in (first, second):
        for at, entry in sheet.cells.items():
            if isinstance(entry.value, int | float) and entry.number_format.endswith('"'):
                sheet.change(at, f"{entry.value!r}{entry.number_format.split(chr(34))[1]}", number_format="General")
    return [first, second]


def units_in_the_formats(first, second):
    for sheet in (first, second):
        for at, entry in sheet.cells.items():
            for unit, code in ((" K", r"0\ \K"), ("°C", 'General"°C"'), ("°", r"0\°")):
                if str(entry.value).endswith(unit) and entry.value.removesuffix(unit).isdigit():
                    sheet.change(at, int(entry.value.removesuffix(unit)), number_format=code)
            if str(entry.value).startswith("South, "):
                sheet.change(at, int(entry.value[7:-1]), number_format='"South, "0"°"')
            if entry.number_format.endswith('"%"'):
                sheet.change(at, entry.value / 100, number_format="0%")
    peak, capacity = first.at("Test results", "η0"), first.at("Test results", "a5")
    first.change(peak, first.cells[peak].value, number_format="0.0%")
    first.change(capacity, first.cells[capacity].value / 1000, number_format='0.000" kJ/(m²K)"')
    date = first.in_row(first.find("Date issued")[0])[-1]
    first.change(date, datetime.datetime.fromisoformat(str(first.cells[date].value)), number_format="dd.mm.yyyy")
    return [first, second]


def empty_columns_for_a_further_site(first, second):
    (row, _), right = second.find("Standard Locations"), second.size[1]
    second.cells |= {(row, right): Entry(0, width=3)}
    for column, temperature in enumerate((25, 50, 75), right):
        second.cells[second.find("Collector name")[0], column] = Entry(temperature, '0"°C"')
        second.cells[second.find("Gross Thermal Yield per m²")[0] - 1, column] = Entry("#N/A")
    return [first, second]


def nothing_merged(first, second):
    for sheet in (first, second):
        sheet.cells = {at: replace(entry, height=1, width=1) for at, entry in sheet.cells.items()}
    return [first, second]


VARIATIONS = [
    rows_and_columns_inserted,
    one_below_the_other,
    second_page_on_top,
    side_by_side,
    second_page_on_the_left,
    help_texts_and_lists_around,
    sheets_that_look_alike,
    zeros_errors_and_scraps_in_unused_rows,
    invisible_text,
    hidden_rows_columns_and_sheets,
    units_in_the_text,
    units_in_the_formats,
    nothing_merged,
    empty_columns_for_a_further_site,
]


def assert_same(path, expected):
    given, figures, warnings = content(path)
    assert (given, warnings) == (expected[0], [])
    assert figures == pytest.approx(expected[1], rel=1e-11)


@pytest.mark.parametrize("vary", VARIATIONS)
def test_a_variation_gives_the_same_case_and_figures(form, vary):
    sheets, expected = form
    assert_same(save("form.xlsb" if VARIATIONS.index(vary) % 2 else "form.xlsx", vary(*sheets)), expected)


def test_all_kinds_of_file(request, libreoffice):
    """LibreOffice makes the .xls and the .ods from the .xlsb, which also shows that our .xlsb is a true one."""
    name = "real_form" if os.environ.get("YIELDCALC_TEST_DATA") else "our_form"  # LibreOffice is too slow for both
    sheets, expected = copy.deepcopy(request.getfixturevalue(name))
    for vary in (units_in_the_formats, invisible_text, rows_and_columns_inserted):
        sheets = vary(*sheets)
    first, second = sheets
    row, column = first.at("Transversal", "a2")
    first.insert([row], [column])
    first.hidden_rows, first.hidden_columns = {row}, {column}
    first.cells |= {(row, 1): Entry("Transversal"), (first.find("Longitudinal")[0], column): Entry(9)}
    older = replace(copy.deepcopy(first), name="Older", is_hidden=True)
    binary = save("form.xlsb", [first, second, older])
    xls = libreoffice(binary, "xls", also_as=["ods"])
    for path in (save("form.xlsx", [first, second, older]), binary, xls, xls.with_suffix(".ods")):
        assert_same(path, expected)
        assert codes(path) == ["form-hidden-cells", "form-hidden-sheets"]


@pytest.mark.parametrize("name", ["flat-plate", "tubes", "cpc", "trough", "unglazed", "pvt"])
def test_our_own_datasheet_is_read_back(name):
    yieldcalc.write_datasheet(name, "sheet.xlsx")
    one, original = read("sheet.xlsx"), yieldcalc.load_case(name)
    assert (one.is_our_output, one.calculated_on, one.case.warnings) == (True, "stand-in", original.warnings)
    back, result = yieldcalc.calculate(one.case), yieldcalc.calculate(original)
    assert [site.annual for site in back.sites] == [pytest.approx(site.annual, rel=1e-9) for site in result.sites]


def test_our_own_datasheet_on_further_sheets(cli):
    modules = [{"name": f"M{number}", "area": 1 + number / 7} for number in range(70)]
    case = flat_file(area=modules[40]["area"], modules=modules, temperatures=[25, 50, 75, 90], comments="Last")
    cli("datasheet", case, "-o", "sheet.xlsx", "--curves")
    one = read("sheet.xlsx")
    assert len(load("sheet.xlsx")) > 4 and one.case.given["module_area"] == pytest.approx([m["area"] for m in modules])
    assert (one.case.area, one.case.given["comments"]) == (pytest.approx(1 + 40 / 7), "Last")
    assert {"athens_25_module_70", "wuerzburg_75_module_70", "label_a1"} <= one.figures.keys()


def test_a_number_counts_with_all_its_digits(pages):
    first, _ = pages
    first.change(first.at("Test results", "η0"), 0.7391234567891, formula="=Z1")
    first.change(first.at("Test results", "a1"), "3,510")  # typed as text, with a decimal comma
    first.change(first.at("Test results", "a5"), 1.126, number_format='0" kJ/(m²K)"')
    first.change(first.in_row(first.find("Tel")[0])[-1], 4930, number_format='"+"000000')
    given = read(save("form.xlsx", pages)).case.given
    assert [given[key] for key in ("eta0_b", "a1", "a5", "phone")] == [0.7391234567891, 3.51, 1126, "+004930"]


@pytest.mark.parametrize(("result", "code"), [(None, []), (0, []), ("#VALUE!", ["form-results-without-value"])])
def test_a_form_whose_results_are_blank_is_a_case(our_form, pages, result, code):
    first, second = pages
    rows = range(first.find("FK 2")[0], first.find("Power output per m²")[0] + 1)
    for at in (at for at in first.cells if at[0] in rows and at[1] >= first.find("0 K")[1]):
        first.change(at, result)
    inputs = range(second.find("Additional Information")[0], second.find("Energy Labelling")[0])
    for at, entry in second.cells.items():
        if at[0] not in inputs and (isinstance(entry.value, int | float) or str(entry.value).startswith("South")):
            second.change(at, result)
    one = read(save("form.xlsx", pages))
    assert (dict(one.case.given), one.figures) == (our_form[1][0], {})
    assert codes("form.xlsx") == [*code, "form-without-results"]


@pytest.mark.parametrize(
    ("value", "said"), [("#REF!", "holds the spreadsheet error #REF!"), ("high", "'high'"), (None, "a1 is missing")]
)
def test_an_error_names_the_sheet_and_the_cell(cli, pages, value, said):
    first, _ = pages
    row, column = first.at("Test results", "a1")
    first.change((row, column), value)
    message = cli.refusal("run", save("form.xlsx", pages))
    assert f"form.xlsx, cell Page 1!{chr(65 + column)}{row + 1}, a1: " in message and said in message


@pytest.mark.parametrize(("blank_from", "is_merged"), [("Stockholm", True), ("Davos", False), ("Athens", True)])
def test_blank_sites_do_not_cut_off_the_rest_of_page_2(form, blank_from, is_merged):
    (first, second), (given, figures, _) = form
    rows = range(second.find("Standard Locations")[0], second.find("Collector orientation")[0] + 1)
    column = second.find(blank_from)[1]
    second.cells = {at: entry for at, entry in second.cells.items() if at[0] not in rows or at[1] < column}
    one = read(save("form.xlsx", [first, second] if is_merged else nothing_merged(first, second)))
    assert {key: value for key, value in one.case.given.items() if key != "climates"} == given
    assert one.figures["label_a1"] == figures["label_a1"] and "stockholm_25" not in one.figures


def test_tracking_is_not_lost_while_the_results_are_blank(pages):
    _, second = pages
    for at in second.in_row(second.find("Collector orientation")[0])[1:]:
        second.change(at, None)
    second.change(second.find("Fixed (slope"), "2-axis tracking")
    assert read(save("form.xlsx", pages)).case.settings.tracking == "two-axis"
    second.change(second.find("2-axis tracking"), "Tracking")
    assert "form-mounting-not-read" in codes(save("form.xlsx", pages))


def test_a_hidden_parameter_is_named(pages):
    first, _ = pages
    first.hidden_columns = set(range(first.find("a5")[1], first.find("a6")[1]))
    (warning,) = [n for n in read(save("form.xlsx", pages)).case.notices if n.code == "form-hidden-parameters"]
    assert "a5 in cell Page 1!" in warning.message


def test_several_forms_in_one_workbook(cli, pages):
    others = [replace(copy.deepcopy(sheet), name=f"Other {number}") for number, sheet in enumerate(pages, 1)]
    for sheet in others:
        for at in [at for at, entry in sheet.cells.items() if entry.value in ("FK 2", "FK 3")]:
            sheet.change(at, sheet.cells[at].value.replace("FK", "Other"))
    others[1].change(others[1].at("Other 2", "25°C"), 1234)
    path = save("forms.xlsx", [pages[0], others[0], others[1], pages[1]])
    one, other = open_source(path, {}, "needed").cases
    assert (one.origin, other.origin, other.case.name) == ("forms.xlsx, Page 1", "forms.xlsx, Other 1", "Other 2")
    assert other.figures["athens_25"] == 1234 and one.figures["athens_25"] > 2000
    assert "2 datasheets (Page 1 and Other 1)" in cli.refusal("run", path)
    both = Sheet("All").paste(pages[0]).paste(others[0], left=pages[0].size[1]).paste(others[1], top=200)
    one, other = open_source(save("forms.xlsx", [both]), {}, "needed").cases
    assert "athens_25" not in one.figures and other.figures["athens_25"] == 1234 and one.origin != other.origin


def test_a_table_is_not_taken_for_a_form(cli, pages):
    headings = ["Power output per collector", "0 K", "Test results", "Standard Locations"]
    table = sheet_of_rows("List", [TABLE[0] + headings, *TABLE[1:]])
    for sheet in pages:
        sheet.is_hidden = True
    for sheets in ([table], [*pages, table]):
        assert [one["name"] for one in cli.json("batch", save("table.xlsx", sheets))] == ["One", "Two"]
    assert read(save("hidden.xlsx", [*pages, sheet_of_rows("Start", [["Welcome"]])])).case.name == "FK 2"
    for sheet in pages:
        sheet.is_hidden = False
    assert "not the table of collectors on sheet 'List'" in read(save("both.xlsx", [*pages, table])).case.warnings[0]


def test_a_note_says_how_to_store_the_years_of_the_workbook(our_form, pages):
    lines = (ROOT / "climates" / "athens.csv").read_text(encoding="utf-8").splitlines()
    heading, *hours = (line.split(",") for line in lines if not line.startswith("#"))
    columns = [heading.index(name) for name in ("temp_air", "ghi", "dni")]
    rows = [[heading[n] for n in columns], *([float(hour[n]) for n in columns] for hour in hours)]
    one = read(save("tool.xlsb", [sheet_of_rows("Athens", rows, is_hidden=True), *pages]))
    (notice,) = one.case.notices
    assert not notice.is_warning and 'yieldcalc climate add "tool.xlsb"' in notice.hint
    assert dict(one.case.given) == our_form[1][0]


def test_a_form_stands_wherever_a_case_does(cli, pages):
    Path("forms").mkdir()
    shutil.copy(save("form.xlsx", pages), "forms")
    cli("datasheet", flat_file("forms/flat.json"), "-o", "forms/flat-datasheet.xlsx")
    assert [one["name"] for one in cli.json("batch", "forms")] == ["Flat", "FK 2"]
    cli("convert", "form.xlsx", "-o", "form.toml")
    assert read("form.toml").figures == pytest.approx(read("form.xlsx").figures)
    assert all(one["passed"] for one in cli.json("audit", "forms/flat-datasheet.xlsx")[0]["figures"])


def test_our_figures_in_a_bodys_own_form_are_no_evidence(cli, pages):
    pages[0].change(pages[0].at("Test results", "a1"), "{{a1}}")
    cli("datasheet", "flat-plate", "--into", save("own.xlsx", pages), "-o", "filled.xlsx")
    assert read("filled.xlsx").calculated_on == "stand-in"


@pytest.mark.parametrize(
    ("code", "value", "shown"),
    [
        (r"0.0\ \k\W\h;-0.0;\-\-", 0, "--"),
        ('[=0]"";[<10]0.0" K";0" °C"', 5, "5 K"),
        ('[=0]"";[<10]0.0" K";0" °C"', 50, "50 °C"),
        ('_-* #,##0.00\\ "m²"_-;\\-* #,##0.00\\ "m²"_-', -2, "-2 m²"),
        ('#,##0.0," kJ"', 1500, "1.5 kJ"),
        ("[Blue]0.0E+00", 3, "3"),
        ("0%", 0.5, "50%"),
        ('0"%"', 0.5, "0.5%"),
        ("0\\ [$kWh-407]", 4, "4 kWh"),
        ('0;0;0;@" K"', "10", "10 K"),
        ('0" K"', "text", "text"),
        ("@", 7, "7"),
    ],
)
def test_what_a_number_format_shows(code, value, shown):
    display = display_of(code, value)
    middle = "" if not display.has_value else value if isinstance(value, str) else f"{value * display.factor:g}"
    assert display.prefix + middle + display.suffix == shown
