"""The report files of the laboratory commands, as PDF and as workbook."""

import hashlib

import pypdf
import pytest
from helpers import LAB, all_cells, open_workbook, pdf_pages, write

from yieldcalc import InputError, lab

LOGGER_FILES = sorted(LAB.glob("simulated-logger-*.csv"))
STEADY = LAB / "simulated-steady.csv"
HOSTILE = '#panic("x") $a$ *b* <c> @d =1+1 // e'
SETUP = f"""
[report]
laboratory = "Institut Süd"
customer = '{HOSTILE}'
number = "R-17"
date = 2025-03-01
serial_number = ""
tested_by = "A. B."

[sensors.irradiance]
uncertainty = "1.5 %"
instrument = "Pyranometer 4711"
calibration = "K-2024-9"
"""


def words(text):
    return "".join(str(text).split()).replace("\u200b", "").replace("−", "-")


@pytest.fixture(scope="module")
def tubes():
    return lab.fit(LOGGER_FILES, setup=LAB / "rig.toml")


@pytest.mark.parametrize(
    "arguments",
    [
        ("fit", STEADY, "--area", 2, "--eps-alpha", 0.9),
        ("validate", LAB / "simulated-cpc-sequence.csv", "--collector", "cpc"),
        ("system", LAB / "simulated-system.csv", "--climate", "athens"),
        ("stagnation", LAB / "simulated-stagnation.csv"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_every_command_writes_a_pdf_with_the_facts_of_the_set_up(cli, arguments):
    cli("lab", *arguments, "--setup", write("rig.toml", SETUP), "-o", "report.pdf")
    pages = pdf_pages("report.pdf")
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page and "Report R-17" in page
    assert f"Customer {HOSTILE} Report number R-17 Date of the report 2025-03-01" in pages[0]
    assert "Test sample Serial number Test standard" in pages[0]
    text = " ".join(pages)
    assert "Irradiance 1.5 % Pyranometer 4711; calibration: K-2024-9" in text and "Tested by A. B." in text
    assert hashlib.sha256(arguments[1].read_bytes()).hexdigest() in text and "--" not in text


def test_the_pdf_has_all_that_the_workbook_has_and_no_advice_on_options(tubes):
    tubes.write_pdf("report.pdf")
    tubes.write_workbook("report.xlsx")
    pdf, book = words(" ".join(pdf_pages("report.pdf"))), open_workbook("report.xlsx", with_drawings=True)
    texts = [cell for row in book["Report"].iter_rows(values_only=True) for cell in row if isinstance(cell, str)]
    missing = {text for text in texts if words(text) not in pdf}
    assert missing == {"Every point and the charts' data are on hidden sheets.", "Role", "Name, date and signature"}
    assert all(words(plot.title) in pdf for plot in tubes.plots) and len(book["Charts"]._charts) == len(tubes.plots)
    for fact in (f"{tubes['parameters']['eta0_b']:.4g}", "Area basis gross", "yieldcalc's own", "Periods used"):
        assert words(fact) in pdf
    assert "--iam" in " ".join(tubes.warnings) and "--" not in pdf + "".join(texts)


def test_the_power_table_is_that_of_the_datasheet(cli, tubes):
    tubes.write_case("case.toml")
    sheet, power = cli.json("datasheet", "case.toml")["power"], tubes["power"]
    assert (power["delta_t"], power["skies"]) == (sheet["delta_t"], sheet["skies"])
    found = tubes["parameters"]
    assert power["peak"] == pytest.approx(found["eta0_b"] * (850 + 150 * found["kd"]), rel=1e-5)


def test_the_printed_workbook_has_the_record_and_no_chart_data(tubes, libreoffice):
    tubes.write_workbook("report.xlsx")
    pages, book = (
        pypdf.PdfReader(libreoffice("report.xlsx", "pdf")).pages,
        open_workbook("report.xlsx", with_drawings=True),
    )
    assert len(pages) == 7 and len(book["Charts"]._charts) == 14 and book["Points"].max_row == tubes["points"] + 1
    text = " ".join(word for page in pages[:3] for word in page.extract_text().split())
    for part in ("Set-up", "2024-06-15", "Range of the data", "pump off", "Periods used"):
        assert part in text


def test_a_users_text_is_no_formula_and_the_same_input_gives_the_same_pdf(tmp_path):
    report = lab.fit(STEADY, setup=write("rig.toml", f"[report]\nsample = '=1+1'\nremarks = '{'x' * 1500}'"))
    report.write_workbook("report.xlsx")
    assert [cell.data_type for cell in all_cells("report.xlsx") if cell.value == "=1+1"] == ["s"]
    report.write_pdf("a.pdf")
    report.write_pdf("b.pdf")
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    assert "x" * 1500 in words(pdf_pages("a.pdf")[0]) and report.warnings == []


def test_letters_that_the_pdf_cannot_show_are_named(cli):
    setup = write("rig.toml", "[report]\ncustomer = 'Łódź Ήλιος Солнце 太阳'")
    assert "in their place: 太阳." in cli("lab", "fit", STEADY, "--setup", setup, "-o", "report.pdf").stderr
    assert "Łódź Ήλιος Солнце" in pdf_pages("report.pdf")[0]


def test_the_json_has_each_notice_with_its_code(cli):
    report = cli.json("lab", "fit", STEADY, "--eps-alpha", 0.9, "--case", "case.toml")
    warnings = [notice for notice in report["notices"] if notice["level"] == "warning"]
    assert [notice["code"] for notice in warnings] == ["no-effect", "iam-assumed"]
    assert report["warnings"] == [f"{notice['message']} {notice['hint']}" for notice in warnings]


@pytest.mark.parametrize(
    ("setup", "cause"),
    [
        ("[report]\ncostumer = 'X'", "expected laboratory, customer"),
        ("[sensors.irradience]\nuncertainty = 1", "expected irradiance"),
        ("[sensors.flow]\ncertificate = 'X'", "expected uncertainty, instrument or calibration"),
        ("[report]\ncustomer = ['a', 'b']", "expected one text"),
    ],
)
def test_a_wrong_key_for_the_report_is_refused(setup, cause):
    with pytest.raises(InputError, match=cause):
        lab.fit(STEADY, setup=write("rig.toml", setup))


def test_a_report_needs_a_known_ending(cli):
    assert ".xlsx or .pdf" in cli.refusal("lab", "system", LAB / "simulated-system.csv", "-o", "report.docx")
