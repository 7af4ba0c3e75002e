"""`yieldcalc datasheet --into`: a body's own workbook."""

import re
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter
from form_workbooks import changed_copy, parts
from helpers import HEADER, ROW, SAMPLES, all_cells, annual, flat_file, write
from PIL import Image

FAULTS = SAMPLES / "forms"


def form(cells, change=lambda book, sheet: None, path="form.xlsx"):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Ours")
        for address, text in cells.items():
            sheet.write(address, text)
        change(book, sheet)
    return path


def filled(cli, case, own, *options):
    result = cli("datasheet", case, "--into", own, "-o", "out.xlsx", *options)
    return openpyxl.load_workbook("out.xlsx", rich_text=True)["Ours"], result.stderr


def test_numbers_are_numbers_and_the_form_is_kept(cli):
    def dress(book, sheet):
        Image.new("RGB", (40, 20), "teal").save("mark.png")
        sheet.insert_image("F1", "mark.png")
        sheet.merge_range("A5:C5", "{{athens_50}}", book.add_format({"bold": True, "num_format": "#,##0", "border": 1}))
        sheet.write("A6", "{{athens_50_efficiency}}", book.add_format({"num_format": "0%"}))
        sheet.write_rich_string("A7", "η {{eta", book.add_format({"italic": True}), "0_b}} of {{name}}")
        sheet.set_column("A:A", 33)
        sheet.set_header("&C{{licence_holder}}")

    cells = {"A1": "{{eta0_b}}", "A2": "{{ power_30 }}", "A3": "=A1*2", "A4": "a1 = {{a1}}", "A8": "{{notes}}"}
    cells |= {"B1": "{{licence_holder}}", "B2": "{{brand}}", "B3": "{{power_90}}", "B4": "{{power_0_module_2}}"}
    cells |= {"C1": "{{power_0_module_3}}", "C2": "{{kt_50}}", "C3": "{{c1}}", "C4": "{{label_a1}}"}
    case = flat_file(licence_holder="=A & B {{a1}}", max_delta_t=53, modules=[{"area": 10}])
    before = Path(form(cells, dress)).read_bytes()
    sheet, warnings = filled(cli, case, "form.xlsx")
    irradiation, _, energy, _ = annual(cli.json("run", case))
    numbers = [sheet[address].value for address in ("A1", "A2", "A5", "A6", "B4", "C2", "C3", "C4")]
    assert numbers == pytest.approx(
        [0.739, 1229.0, 2.02 * energy, energy / irradiation, 7290.2, 0.94, 3.51, 3.51], rel=1e-4
    )
    texts = [sheet[address].value for address in ("A3", "A4", "B1", "B2", "B3", "C1")]
    assert texts == ["=A1*2", "a1 = 3.51", "=A & B {{a1}}", None, "--", None] and sheet["B1"].data_type == "s"
    assert (sheet["A5"].font.b, sheet["A5"].number_format, str(sheet.merged_cells)) == (True, "#,##0", "A5:C5")
    assert [str(run) for run in sheet["A7"].value] == ["η 0.739", " of Flat"] and sheet["A7"].value[1].font.i
    assert len(sheet._images) == 1 and round(sheet.column_dimensions["A"].width) == 34
    assert sheet.oddHeader.center.text == "=A && B {{a1}}" and "Stand-in" in sheet["A8"].value
    assert warnings == "" and Path("form.xlsx").read_bytes() == before


def test_a_form_without_notes_still_says_what_the_figures_rest_on(cli):
    sheet, warnings = filled(cli, "flat-plate", form({"B2": "{{athens_50}}"}))
    assert "INDICATIVE" in str(sheet["B4"].value) and "Ours!B4" in warnings


@pytest.mark.filterwarnings("ignore:Sparkline")  # openpyxl, which reads the copy here, does not know them
def test_all_else_is_kept_byte_for_byte(cli):
    def dress(book, sheet):
        sheet.insert_textbox("C3", "Signed for {{name}}")
        sheet.add_sparkline("A9", {"range": "A1:B1"})
        sheet.add_table("F1:G3")
        sheet.write_comment("A1", "Or {{basis}}")
        sheet.write_url("A2", "https://example.org", string="{{a1}}")
        sheet.write_formula("A3", "=A2", None, "{{a1}}")
        Image.new("RGB", (40, 20), "teal").save("mark.png")
        sheet.set_header("&L&G", {"image_left": "mark.png"})

    sheet, warnings = filled(cli, flat_file(), form({"A1": "{{notes}}"}, dress))
    before, after = parts("form.xlsx"), parts("out.xlsx")
    changed = {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/drawings/drawing1.xml"}
    assert list(after) == list(before) and {name for name in after if after[name] != before[name]} == changed
    assert after["xl/drawings/drawing1.xml"] == before["xl/drawings/drawing1.xml"].replace(b"{{name}}", b"Flat")
    page, old_page = (one["xl/worksheets/sheet1.xml"].partition(b"</sheetData>") for one in (after, before))
    assert page[2] == old_page[2] and b"sparkline" in page[2] and b"{{" not in page[0]
    assert (sheet["A2"].value, sheet["A3"].value) == (3.51, "=A2") and "in the comments on Ours" in warnings


def test_a_link_to_another_workbook_is_kept_whole(cli):
    cli("datasheet", "flat-plate", "--into", FAULTS / "external-link.xlsx", "-o", "out.xlsx")
    before, after = parts(FAULTS / "external-link.xlsx"), parts("out.xlsx")
    links = [name for name in before if "externalLink" in name]
    assert len(links) == 2 and all(after[name] == before[name] for name in links)


def test_runs_of_text_need_no_repair(cli):
    own = changed_copy(FAULTS / "rich-text.xlsx", (b' xml:space="preserve"', b""))  # as openpyxl would save it
    cli("datasheet", flat_file(name="_x0041_ <&>"), "--into", own, "-o", "out.xlsx")
    after = parts("out.xlsx")
    roots = (ElementTree.fromstring(after[name]) for name in ("xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"))
    runs = [text for root in roots for text in root.iterfind(".//{*}r/{*}t")]
    assert [run.text for run in runs] == ["a", "1", " ", "W/(m²K)", "_x005F_x0041_ <&>", " ", "0.91"]
    assert all(list(run.attrib.values()) == ["preserve"] for run in runs if run.text == " ")
    assert openpyxl.load_workbook("out.xlsx").active["A4"].value is None


def test_a_footer_stays_within_excels_limit(cli):
    warnings = cli("datasheet", "flat-plate", "--into", FAULTS / "long-footer.xlsx", "-o", "out.xlsx").stderr
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert sheet.oddFooter.left.text == "INDICATIVE annual figures. Notes: see Sheet1!A3."
    assert "Stand-in climate" in sheet["A3"].value and "255 characters" in warnings
    own = form({"A1": "{{notes}}"}, lambda book, sheet: sheet.set_footer("&L&8{{a1}} {{comments}}"))
    sheet, _ = filled(cli, flat_file(comments="x" * 245), own)
    assert (sheet.oddFooter.left.size, sheet.oddFooter.left.text) == (8, "3.51 " + "x" * 245)
    refused = cli.refusal("datasheet", flat_file(comments="x" * 246), "--into", own, "-o", "long.xlsx")
    assert "footer of Ours: this text has 256 characters" in refused and not Path("long.xlsx").exists()


def test_a_form_that_excel_would_repair_is_refused_with_the_cause(cli):
    link, case = FAULTS / "external-link.xlsx", flat_file(comments="x" * 2000)

    def table(book, sheet):
        sheet.add_table("C1:C3", {"columns": [{"header": "{{name}}"}]})

    def refusal(own):
        return cli.refusal("datasheet", case, "--into", own, "-o", f"out{Path(own).suffix}")

    assert "relationship rId2, which is missing" in refusal(changed_copy(link, (b'Id="rId2"', b'Id="rId9"')))
    assert "xl/theme/gone.xml, which is missing" in refusal(changed_copy(link, (b'"theme/theme1', b'"theme/gone')))
    assert "more than 255" in refusal(changed_copy(FAULTS / "long-footer.xlsx", (b"&amp;8{{notes}}", b"x" * 300)))
    assert "only renamed to .xlsm" in refusal(shutil.copy(link, "renamed.xlsm"))
    assert "sheet Ours: Excel would have to repair a table" in refusal(form({"A1": "{{a1}}"}, table))
    assert "Ours!A1: this text has 34000 characters" in refusal(form({"A1": "{{comments}}" * 17}))


def test_a_form_as_other_programs_write_it(cli):
    """Its elements have a prefix, its cells have no addresses, and a formatted row follows the last cell."""
    own = form({"A1": "{{a1}}", "B1": "Of {{name}}"}, lambda book, sheet: sheet.set_row(8, 30))
    page = parts(own)["xl/worksheets/sheet1.xml"]
    other = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", re.sub(rb' r="[AB]1"', b"", page)).replace(b"xmlns=", b"xmlns:x=")
    sheet, _ = filled(
        cli, flat_file(), changed_copy(own, (page, other), (b'<calcPr calcId="124519" fullCalcOnLoad="1"/>', b""))
    )
    assert (sheet["A1"].value, sheet["B1"].value) == (3.51, "Of Flat") and "INDICATIVE" in str(sheet["A3"].value)
    after = parts("out.xlsx")
    assert re.findall(rb'row r="(\d)"', after["xl/worksheets/sheet1.xml"]) == [b"1", b"3", b"9"]
    assert b'</sheets><calcPr fullCalcOnLoad="1"/>' in after["xl/workbook.xml"]


def test_every_wrong_placeholder_is_named_and_nothing_is_written(cli):
    own = form({"A1": "{{eta0b}}", "B7": "At {{athens_60}}", "C1": '="{{a1}}"', "D1": "{{a1}"})
    message = cli.refusal("datasheet", "flat-plate", "--into", own, "-o", "out.xlsx")
    for part in (
        "Ours!A1",
        "did you mean {{eta0_b}}",
        "Ours!B7",
        "Ours!C1: a formula",
        "Ours!D1: a placeholder is not",
    ):
        assert part in message
    assert not Path("out.xlsx").exists()


def test_a_form_that_is_none_or_too_large(cli):
    huge = b'</sheetData><mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'
    merged = changed_copy(form({"A1": "{{a1}}"}), (b"</sheetData>", huge))
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as bomb:
        bomb.writestr("xl/media/a.png", bytes(70_000_000))
    for own, said in {
        form({"A1": "text"}, path="plain.xlsx"): "no placeholders",
        write("text.xlsx", "a,b"): "not a workbook",
        merged: "no free row",
        "bomb.xlsx": "unpacked",
        "gone.xlsx": "no such file",
        write("old.xls", "x"): ".xlsx or .xlsm",
    }.items():
        assert said in cli.refusal("datasheet", "flat-plate", "--into", own, "-o", "out.xlsx")
    assert "input file" in cli.refusal("datasheet", "flat-plate", "--into", "form.xlsx", "-o", "form.xlsx")
    assert "end in .xlsx" in cli.refusal("datasheet", "flat-plate", "--into", "form.xlsx", "-o", "out.pdf")


def test_macros_are_kept(cli):
    cli("template", "form.xlsm")
    with zipfile.ZipFile("form.xlsm") as source, zipfile.ZipFile("own.xlsm", "w") as own:
        for name in source.namelist():
            own.writestr(name, source.read(name).replace(b"Layout version", b"{{notes}}"))
        macros = source.read("xl/vbaProject.bin")
    cli("datasheet", "flat-plate", "--into", "own.xlsm")
    with zipfile.ZipFile("flat-plate-datasheet.xlsm") as copy:
        assert copy.read("xl/vbaProject.bin") == macros


def test_the_example_for_each_row_of_a_table(cli):
    table = write("table.csv", f"{HEADER}\n{ROW}\n{ROW.replace('Flat', 'Other').replace('0.739', '0.7')}\n")
    assert cli("datasheet", table, "--into", "own-form", "-o", "out").stderr == ""
    for name, eta0_b in (("Flat", 0.739), ("Other", 0.7)):
        cells = [cell.value for cell in all_cells(f"out/{name}.xlsx")]
        assert name in cells and eta0_b in cells and "{{" not in str(cells)
