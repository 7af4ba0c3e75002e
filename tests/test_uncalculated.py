"""A formula that no program has calculated is refused, in every kind of workbook; one that gives 0 is taken."""

import subprocess
import sys
import zipfile

import pytest
import xlsxwriter
from helpers import FLAT, SAMPLES, flat_file, type_into

from yieldcalc.formats.canvas import WorkbookPage


@pytest.fixture(params=["input workbook", "table"])
def with_a2(request, cli, monkeypatch):
    """Has XlsxWriter save a collector whose a2 is a formula."""

    def save(formula, stored=0, mode="auto"):
        if request.param == "table":
            with xlsxwriter.Workbook("in.xlsx") as book:
                book.set_calc_mode(mode)
                sheet = book.add_worksheet()
                sheet.write_row(0, 0, FLAT)
                sheet.write_row(1, 0, FLAT.values())
                sheet.write_formula(1, list(FLAT).index("a2"), formula, None, stored)
            return "in.xlsx"
        put = WorkbookPage.put

        def put_formula(page, row, column, value, *style):
            page.book.raw.set_calc_mode(mode)
            return (
                page.formula(row, column, formula, stored) if value == 0.017 else put(page, row, column, value, *style)
            )

        with monkeypatch.context() as patch:
            patch.setattr(WorkbookPage, "put", put_formula)
            cli("template", "in.xlsx", "--from", flat_file())
        return "in.xlsx"

    return save


@pytest.mark.parametrize(
    ("formula", "stored", "mode"), [("=0.017*1", 0, "auto"), ("=ABS(0.017)", 0, "manual"), ("=1-0.983", "", "auto")]
)
def test_a_placeholder_is_refused(cli, with_a2, formula, stored, mode):
    assert "never calculated" in cli.refusal("run", with_a2(formula, stored, mode))


def test_a_value_that_the_writer_gave_is_taken(cli, with_a2):
    assert cli.json("run", with_a2("=0.017*1", 0.017))["collector"]["a2"] == 0.017


def test_a_placeholder_that_libreoffice_has_kept(cli, with_a2, libreoffice):
    saved = libreoffice(with_a2("=0.017*1"), "xlsx", also_as=["ods"])
    for path in (saved, saved.with_suffix(".ods")):
        assert "never calculated" in cli.refusal("run", path), path


def test_a_calculated_zero_or_blank_is_taken(cli, libreoffice):
    cli("template", "in.xlsx", "--from", flat_file())
    saved = libreoffice(type_into("in.xlsx", a2="=0.017*0", tilt='=IF(1,"",30)'), "xlsx", also_as=["ods"])
    expected = cli.json("run", flat_file(a2=0))["results"]
    for path in (saved, saved.with_suffix(".ods")):
        assert cli.json("run", path)["results"] == expected, path


def test_an_xls_file_by_xlwt(cli):
    assert "a2 holds a formula" in cli.refusal("run", SAMPLES / "workbooks" / "formula-by-xlwt.xls")


def test_an_ods_file_by_a_library(cli, libreoffice):
    cli("template", "in.xlsx", "--from", flat_file())
    saved = libreoffice(type_into("in.xlsx", a2="=1-1"), "ods")
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile("made.ods", "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b"LibreOffice", b"ODFPY"))
    assert "never calculated" in cli.refusal("run", "made.ods")


def test_openpyxl_reads_the_input_workbook_and_calamine_the_table(with_a2, request):
    program = f"import sys, yieldcalc; yieldcalc.load_case({with_a2('=0.017', 0.017)!r}); print(*sys.modules)"
    readers = {"openpyxl", "python_calamine"} & set(subprocess.getoutput(f'"{sys.executable}" -c "{program}"').split())
    assert readers == {"python_calamine" if "table" in request.node.name.partition("[")[2] else "openpyxl"}
