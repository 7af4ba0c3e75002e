"""Workbooks that were saved as Strict Open XML. They are made here by ECMA-376, since no Excel is at hand."""

import datetime
import re
from pathlib import Path

import xlsxwriter
from form_workbooks import changed_copy, parts
from helpers import HEADER, flat_file, type_into

import yieldcalc
from yieldcalc.formats.spreadsheet import Spreadsheet

_NAME = re.compile(rb"http://schemas\.openxmlformats\.org/(spreadsheetml|officeDocument|drawingml)/2006/")


def strict(source, *replacements):
    """With Strict's namespaces, and with the attributes that only Strict has."""
    names = {match[0]: match[1] for content in parts(source).values() for match in _NAME.finditer(content)}
    return changed_copy(
        source,
        *((old, b"http://purl.oclc.org/ooxml/%s/" % family) for old, family in names.items()),
        (b"<workbook ", b'<workbook conformance="strict" '),
        (b"<workbookPr", b'<workbookPr dateCompatibility="0"'),
        (b"extended-properties", b"extendedProperties"),
        *replacements,
        path="strict.xlsx",
    )


def given(path):
    return dict(yieldcalc.load_case(path).given)


def test_an_input_workbook(cli):
    cli("template", "input.xlsx", "--from", "flat-plate")
    assert given(strict("input.xlsx")) == given("input.xlsx")
    type_into("input.xlsx", issue_date=datetime.datetime(2024, 3, 1))
    as_iso = (b't="n"><v>45352</v>', b't="d"><v>2024-03-01</v>')  # Strict stores a date as such
    assert given(strict("input.xlsx", as_iso))["issue_date"] == "2024-03-01"


def test_the_workbook_that_release_1_1_refused(data):
    case, example = map(yieldcalc.load_case, (data / "faults" / "cases" / "strict-ooxml.xlsx", "flat-plate"))
    assert (case.collector, case.area) == (example.collector, example.area)


def test_a_table():
    with xlsxwriter.Workbook("table.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*HEADER.split(","), "issue_date"])
        sheet.write_row(1, 0, ["Flat", 2.02, 0.739, 0.91, 3.51, 0.017, 0.94])
        sheet.write(1, 7, 45352, book.add_format({"num_format": "yyyy-mm-dd"}))
    as_iso = (b"><v>45352</v>", b' t="d"><v>2024-03-01T00:00:00</v>')
    assert given(strict("table.xlsx", as_iso)) == given(flat_file(issue_date="2024-03-01"))


def test_a_keymark_form():
    yieldcalc.write_datasheet("tubes", "sheet.xlsx")
    assert given(strict("sheet.xlsx")) == given("sheet.xlsx")


def test_an_own_form_stays_strict(cli):
    with xlsxwriter.Workbook("form.xlsx") as book:
        book.add_worksheet("Ours").write_row(0, 0, ["{{a1}}", "Of {{name}}"])
    cli("datasheet", flat_file(), "--into", strict("form.xlsx"), "-o", "out.xlsx")
    rows = Spreadsheet(Path("out.xlsx").read_bytes(), "out.xlsx").sheet("Ours").rows
    assert rows[0] == [3.51, "Of Flat"] and rows[2][0].startswith("INDICATIVE")
    assert not any(_NAME.search(content) for content in parts("out.xlsx").values())
