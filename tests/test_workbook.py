"""Input and result workbooks, also after other programs have saved them."""

import re
import shutil
import zipfile
from pathlib import Path

import pytest
from helpers import all_cells, flat_file, named, open_workbook, pdf_pages, type_into, values
from python_calamine import CalamineWorkbook

from yieldcalc import __version__, shipped
from yieldcalc.case import layout
from yieldcalc.case.layout import LAYOUT_VERSION


@pytest.fixture
def flat(cli):
    cli("template", "flat.xlsx", "--from", "flat-plate")
    return Path("flat.xlsx")


@pytest.mark.parametrize("example", shipped.EXAMPLES)
def test_template_macro_and_result_workbooks_repeat_the_run(cli, example):
    expected = cli.json("run", example, "-o", "result.xlsx")
    for name in ("in.xlsx", "in.xlsm"):
        cli("template", name, "--from", example)
    for name in ("in.xlsx", "in.xlsm", "result.xlsx"):
        assert cli.json("run", name)["results"] == expected["results"]


def test_a_result_keeps_the_options_of_its_run(cli):
    options = ("--tilt", 60, "--azimuth", 20, "--temperatures", "10,20,30,40,50", "--climate", "davos")
    expected = cli.json("run", "cpc", *options, "--method", "corrected", "-o", "result.xlsx")
    assert cli.json("run", "result.xlsx")["results"] == expected["results"]


def test_a_result_notices_that_its_climate_has_changed(cli):
    cli("run", "flat-plate", "-o", "result.xlsx")
    assert not any("checksum" in warning for warning in cli.json("run", "result.xlsx")["warnings"])
    type_into("result.xlsx", summary_climates=["Athens", "reference", "0123456789abcdef"])
    assert any("0123456789abcdef" in warning for warning in cli.json("run", "result.xlsx")["warnings"])


def test_the_blank_workbook_in_templates_is_what_template_writes(cli):
    """If not, run scripts/remake_template.py."""
    cli("template", "blank.xlsx")

    def parts(path):
        with zipfile.ZipFile(path) as package:
            return {part: package.read(part) for part in package.namelist() if not part.startswith("docProps/")}

    shipped_parts, written = parts(shipped.TEMPLATES / "input.xlsx"), parts("blank.xlsx")
    assert [part for part in shipped_parts | written if shipped_parts.get(part) != written.get(part)] == []


def test_the_iam_chart_draws_a_formula_form(cli, libreoffice):
    """As stored, and as LibreOffice calculates it after typing. 1/cos 60° = 2, and tan² 30° = 1/3."""
    forms = {"b0": (0.2, 0.8), "k50": (0.9, 1 - 0.1 / 0.5557238), "kappa": (4, 1 - 1 / 9)}
    for key, (value, _) in forms.items():
        cli("template", f"filled-{key}.xlsx", "--from", flat_file(**{"k50": None, key: value}))
        cli("template", f"{key}.xlsx")
        type_into(f"{key}.xlsx", **{key: value}, iam_form=key.replace("k50", "K50"))
    saved = libreoffice("b0.xlsx", "xlsx", "k50.xlsx", "kappa.xlsx")
    drawn = open_workbook("filled-b0.xlsx", with_drawings=True)["IAM"]._charts[0].series[-1]
    assert drawn.yVal.numRef.f == "Curve!$B$3:$B$75"
    for key, (_, at_60) in forms.items():
        for path in (f"filled-{key}.xlsx", saved.with_stem(key)):
            curve = dict(list(open_workbook(path, data_only=True)["Curve"].values)[2:])
            assert [curve[angle] for angle in (-60, 0, 60, 90)] == pytest.approx([at_60, 1, at_60, 0], abs=1e-6)


def test_the_result_pages(cli):
    site = cli.json("run", "flat-plate", "-o", "result.xlsx")["results"][1]
    book = open_workbook("result.xlsx", with_drawings=True)
    assert book.sheetnames[:11] == [
        *("Start", "Run", "Collector", "IAM", "Orientation", "Datasheet"),
        *("Summary", "Athens", "Davos", "Stockholm", "Würzburg"),
    ]
    table = values(book, "site2_table")
    assert [row[3] for row in table[:12]] == pytest.approx([2.02 * month for month in site["yields"][2]["monthly"]])
    assert table[12][1:] == pytest.approx([entry["annual_per_module"] for entry in site["yields"]])
    text = " ".join(str(cell) for row in book["Davos"].values for cell in row)
    for part in ("Thermal yield per collector module (kWh/module)", "Stand-in climate", __version__, "scenocalc"):
        assert part in text
    assert cli.json("climate", "show", "davos")["checksum"] in text
    assert len(book["Davos"]._charts[0].series) == 3


def test_the_hourly_sheet(cli):
    (site,) = cli.json("run", "flat-plate", "--climate", "davos", "-o", "result.xlsx", "--hourly")["results"]
    headings, *hours = CalamineWorkbook.from_path("result.xlsx").get_sheet_by_name("Davos hourly").to_python()[1:]
    column = headings.index("Output at 50°C, W/m²")
    assert len(hours) == 8760
    assert sum(hour[column] for hour in hours) / 1000 == pytest.approx(site["yields"][1]["annual"])


def test_a_blank_template_lists_what_is_missing_and_is_not_overwritten(cli):
    cli("template", "blank.xlsx")
    assert re.search(r"blank.xlsx, cell Collector!C\d+: a1", cli.refusal("run", "blank.xlsx"))
    assert "--force" in cli.refusal("template", "blank.xlsx")


def test_an_inserted_row_breaks_nothing(cli, flat):
    expected = cli.json("run", flat)
    book = open_workbook(flat)
    book["Collector"].insert_rows(1, 2)
    for name in book.defined_names.values():  # Excel moves the names itself; openpyxl does not
        if name.attr_text.startswith(("Collector!", "'Collector'!")):
            name.attr_text = re.sub(r"\$(\d+)", lambda row: f"${int(row[1]) + 2}", name.attr_text)
    book.save(flat)
    assert cli.json("run", flat) == expected


def test_a_newer_layout_and_a_deleted_cell_are_refused(cli, flat):
    book = open_workbook(flat)
    book.defined_names["yc_a2"].attr_text = "Collector!#REF!"
    book.save("deleted.xlsx")
    assert "yc_a2 was deleted" in cli.refusal("run", "deleted.xlsx")
    assert "update yieldcalc" in cli.refusal("run", type_into(flat, layout=LAYOUT_VERSION + 1))


def test_a_greyed_out_value_is_not_dropped_in_silence(cli, flat):
    expected = cli.json("run", flat)["results"]
    found = cli.json("run", type_into(flat, b1=10))
    assert found["results"] == expected and "b1 is filled in but not used" in found["warnings"][0]


def test_a_fault_names_its_cell(cli, flat):
    message = cli.refusal("run", type_into(flat, a1="#N/A", a2="=0.01+0.007", kd="9l"))
    book = open_workbook(flat)
    for key, cause in (("a1", "#N/A"), ("a2", "no stored value"), ("kd", "'9l'")):
        assert re.search(f"Collector!{named(book, key)[0][0].coordinate}: .*{cause}", message)


def test_saved_by_libreoffice(cli, flat, libreoffice):
    expected = cli.json("run", "tubes")["results"]
    cli("template", "tubes.xlsm", "--from", "tubes")
    cli("run", "tubes", "--keymark", "-o", "form.xlsx")
    formula = type_into(shutil.copy(flat, "formula.xlsx"), a1="=7/2")
    first = libreoffice("tubes.xlsm", "xlsx", "form.xlsx", formula, type_into(flat, a2="=1/0"), also_as=("xls", "ods"))
    for saved in map(first.with_suffix, (".xlsx", ".xls", ".ods")):
        for path in (saved, saved.with_stem("form")):
            assert cli.json("run", path)["results"] == expected, path
        assert cli.json("run", saved.with_stem("formula"))["collector"]["a1"] == 3.5, saved.suffix
        assert "#DIV/0!" in cli.refusal("run", saved.with_stem("flat")), saved.suffix


def test_the_stale_flag_as_libreoffice_calculates_it(cli, libreoffice):
    cli("run", "flat-plate", "--climate", "athens", "-o", "result.xlsx")
    typed = {0: {}, 1: {"a1": 3.6}, 3: {"tilt": 0, "temperatures": [25, 51], "ns": [0, 0.4]}}
    first, *more = (type_into(shutil.copy("result.xlsx", f"{count}.xlsx"), **keys) for count, keys in typed.items())
    saved = libreoffice(first, "xlsx", *more)
    for changes in typed:
        book = open_workbook(saved.with_stem(str(changes)), data_only=True)
        assert values(book, "changes") == [[changes]]
        assert book["Athens"]["A5"].value.startswith("STALE") == bool(changes)


def test_each_sheet_prints_on_one_page(cli, libreoffice):
    cli("run", "unglazed", "-o", "result.xlsx")
    pages = pdf_pages(libreoffice("result.xlsx", "pdf"))
    assert len(pages) == 11 and not any("###" in page for page in pages)


def test_a_name_is_never_a_formula_or_a_link(cli):
    name = '=HYPERLINK("mailto:x","<b>")'
    cli("run", flat_file(name=name, comments="mailto:x"), "-o", "result.xlsx")
    cells = [cell for cell in all_cells("result.xlsx") if "mailto" in str(cell.value)]
    assert len(cells) > 5 and all(cell.data_type == "s" and not cell.hyperlink for cell in cells)
    assert cli.json("run", "result.xlsx")["name"] == name


def test_a_sheet_formatted_to_the_last_row_is_an_ordinary_file(cli, flat):
    rows = "".join(f'<row r="{n}"><c r="A{n}" s="1"/></row>' for n in range(100, 1_048_577))
    with zipfile.ZipFile(flat) as old, zipfile.ZipFile("long.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for part in old.namelist():
            end = (rows if part.endswith("/sheet3.xml") else "") + "</sheetData>"
            new.writestr(part, old.read(part).replace(b"</sheetData>", end.encode()))
    assert cli.json("run", "long.xlsx") == cli.json("run", flat)


def test_only_the_named_cells_are_read(cli, flat):
    book = open_workbook(flat)
    book["Collector"]["XFD1048576"] = "stray"
    book.save("stray.xlsx")
    assert cli.json("run", "stray.xlsx")["results"] == cli.json("run", flat)["results"]


def test_a_key_that_nobody_has_placed_gets_a_cell(cli, monkeypatch):
    placed = {title: keys for title, keys in layout._PLACED[layout.ORIENTATION].items() if title != "Surroundings"}
    monkeypatch.setitem(layout._PLACED, layout.ORIENTATION, placed)
    cli("template", "in.xlsx", "--from", flat_file(albedo=0.35))
    book = open_workbook("in.xlsx")
    assert {f"yc_{key}" for key in layout.INPUTS} <= set(book.defined_names)
    assert (named(book, "albedo")[0][0].parent.title, values(book, "albedo")) == ("Orientation", [[0.35]])
