"""Our datasheet beside the real form, and back from the PDF into a case."""

from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from helpers import all_cells, flat_file, flat_keys, open_workbook, pdf_pages, type_into, write
from PIL import Image
from random_cases import random_keys

import yieldcalc
from yieldcalc.case.datasheet_keys import DATASHEET, GROUPS
from yieldcalc.case.modules import modules_of
from yieldcalc.case.sources import open_source
from yieldcalc.formats.fields import Kind
from yieldcalc.formats.pdf import read_pages


def read(path):
    (sheet,) = open_source(path, {}, "optional").cases
    return sheet


def test_every_field_of_the_real_sheet_is_in_its_place(cli, data):
    real = data / "published" / "011-7S3168P.pdf"
    cli("datasheet", real, "-o", "ours.pdf")
    theirs, ours = read(real), read("ours.pdf")
    assert ours.case.given == theirs.case.given and ours.case.warnings == []
    exact = {
        key: value for key, value in theirs.figures.items() if key.startswith(("power", "label")) or "irrad" in key
    }
    assert ours.figures.items() >= exact.items() and len(exact) == 39

    # What differs on purpose: the title, the version, the paragraphs, and how cells are split or worded.
    reworded = ("annexto", "supplementary", "ver62", "gb850", "33", "423415371", "tel4930", "dincertcoalboin")
    for page, our_page in zip(
        *(read_pages(Path(path).read_bytes(), path)[0] for path in (real, "ours.pdf")), strict=True
    ):
        compared = 0
        for phrase in page.phrases:
            is_prose = len(phrase.text) > 45 and not our_page.find_all(phrase.folded)
            is_yield = phrase.page == 2 and phrase.text.strip("%-").isdigit() and phrase.y - 842 < 350
            if not phrase.folded or is_prose or is_yield or phrase.folded.startswith(reworded):
                continue
            near = [
                other
                for other in our_page.find_all(phrase.folded)
                if abs(other.y - phrase.y) < 6
                and min(abs(other.left - phrase.left), abs(other.middle - phrase.middle)) < 8
            ]
            compared += 1
            assert near or phrase.folded in ("wm2k4", "programs") or phrase.text.endswith("."), phrase
        assert compared > 120


@pytest.mark.parametrize("seed", range(24))
def test_a_random_case_survives_its_pdf(seed):
    case = yieldcalc.build_case(**random_keys(seed))
    yieldcalc.write_datasheet(case, "sheet.pdf")
    sheet = read("sheet.pdf")
    again = sheet.case
    assert len(again.warnings) == len(case.warnings)
    assert (again.name, again.area, modules_of(again)) == (case.name, case.area, modules_of(case))
    apart = ("module_", "length", "width", "height", "hydraulic_code", "ew", "ns")
    kept = {key: value for key, value in case.given.items() if not key.startswith(apart)}
    assert {key: again.given.get(key) for key in kept} == kept
    before, after = (yieldcalc.calculate(one).annual().iloc[:, :-1].to_numpy() for one in (case, again))
    np.testing.assert_allclose(after, before, rtol=1e-9)
    assert sheet.calculated_on == "stand-in" and yieldcalc.audit("sheet.pdf")["passed"].all()


def family(count, name="Size"):
    return [{"name": f"{name} {n}", "area": (10 + n) / 10, "aperture_area": (9 + n) / 10} for n in range(count)]


def test_twenty_modules_and_long_names_fit_two_pages(cli):
    name = "Ηλιακός συλλέκτης Żółć Güneş ışığı"
    url = "https://example.org/" + "x" * 150
    cli("datasheet", flat_file(area=1, modules=family(20, name), web=url, comments="Remark " * 200), "-o", "sheet.pdf")
    with pdfplumber.open("sheet.pdf") as document:
        assert len(document.pages) == 2
        for page in document.pages:
            assert all(char["x0"] > 44 and char["x1"] < 550 and char["bottom"] < 830 for char in page.chars)
            walls = [edge for edge in page.edges if edge["orientation"] == "v"]
            for char in (char for char in page.chars if char["upright"] and char["text"].strip()):
                middle = (char["top"] + char["bottom"]) / 2
                assert not any(char["x0"] < w["x0"] < char["x1"] and w["top"] < middle < w["bottom"] for w in walls), (
                    char
                )
    given = read("sheet.pdf").case.given
    assert (given["module_name"][-1], given["web"]) == (f"{name} 19", url)


def test_the_longest_texts_in_the_narrowest_cells_are_not_cut_off(cli):
    texts = dict.fromkeys(("licence", "climate_class", "report_dates"), " ".join(["Wide words"] * 180))
    cli("datasheet", flat_file(**texts), "-o", "sheet.pdf")
    with pdfplumber.open("sheet.pdf") as document:
        assert all(char["bottom"] < 830 for page in document.pages for char in page.chars)
    assert sum(page.count("Wide") for page in pdf_pages("sheet.pdf")) == 4 * 180  # the licence is on both pages


def test_any_number_of_modules_and_columns(cli):
    case = flat_file(area=1, modules=family(150), temperatures=[25, 40, 50, 60, 75], comments="Last")
    cli("datasheet", case, "-o", "sheet.pdf")
    sheet = read("sheet.pdf")
    assert len(pdf_pages("sheet.pdf")) > 4 and sheet.case.given["comments"] == "Last"
    assert modules_of(sheet.case) == modules_of(yieldcalc.load_case(case))
    assert sheet.figures["wuerzburg_75_module_150"] == pytest.approx(15.9 * sheet.figures["wuerzburg_75"], abs=9)


def test_one_collector_has_one_power_table(cli):
    # a1 = c1 + 3·c3 and η0,b = 0.475 − 3·c6. By hand at 1.3 m/s: 475 − 3.9 − 43.7 − (7.411 + 2.21)·ΔT.
    common = {"kd": 1, "a2": 0, "max_delta_t": 15}
    for terms in (
        {"eta0_b": 0.475, "a1": 7.411, "c3": 1.7, "c4": 0.437, "c6": 0.003},
        {"eta0_b": 0.466, "a1": 12.511, "a3": 1.7, "a4": 0.437, "a6": 0.003, "edition": 2017},
    ):
        label = cli.json("datasheet", flat_file(**common, **terms), "-o", "sheet.pdf")["energy_label"]
        assert "gross area 427 331 139 -- -- 0" in pdf_pages("sheet.pdf")[0]
        assert label == pytest.approx({"eta_col": 0.04256, "eta0": 0.4274, "a1": 9.621, "a2": 0, "iam_50": 0.94})


def test_the_label_of_tubes_and_on_another_area(cli):
    assert cli.json("datasheet", "tubes")["energy_label"]["iam_50"] == pytest.approx(1.73 * 0.92)
    label = cli.json("datasheet", flat_file(label_area=1.01, aperture_area=1.01))["energy_label"]
    assert (label["a1"], label["a2"]) == pytest.approx((7.02, 0.034))


def test_every_key_has_its_group_and_is_printed(cli):
    assert sorted(key for keys in GROUPS.values() for key in keys) == sorted(spec.key for spec in DATASHEET)
    texts = {spec.key: f"<{spec.key}>" for spec in DATASHEET if spec.kind is Kind.TEXT and not spec.choices}
    del texts["logo"]
    cli("datasheet", flat_file(**texts), "-o", "sheet.xlsx")
    printed = " ".join(str(cell.value) for cell in all_cells("sheet.xlsx"))
    assert [text for text in texts.values() if text not in printed] == []


def test_the_notes_and_the_stand_in_notice_are_printed(cli):
    result = yieldcalc.calculate("unglazed")
    cli("datasheet", "unglazed", "-o", "sheet.pdf")
    notes = [notice.message for notice in result.notices if not notice.is_warning and notice.code != "calibrated-to"]
    assert notes and all(note in pdf_pages("sheet.pdf")[1] for note in (*notes, result.stand_in_notice))


def test_the_third_page_is_optional(cli):
    cli("datasheet", "flat-plate", "--curves", "-o", "sheet.pdf")
    # By hand: 0.739·(440 + 0.91·260) = 500.
    assert "diffuse 260 W/m² 500 463" in pdf_pages("sheet.pdf")[2] and read("sheet.pdf").case.warnings == []
    cli("datasheet", "flat-plate", "--curves", "-o", "sheet.xlsx")
    assert open_workbook("sheet.xlsx", with_drawings=True)["Page 3"]._charts


def test_the_workbook_printed_by_libreoffice_reads_back(cli, libreoffice):
    case = flat_file(licence_holder="=Süd", max_delta_t=53, modules=family(3))
    for ending in ("pdf", "xlsx"):
        cli("datasheet", case, "-o", f"sheet.{ending}")
    printed = libreoffice("sheet.xlsx", "pdf")
    assert len(pdf_pages(printed)) == 2
    assert (read(printed).case.given, read(printed).figures) == (
        read("sheet.pdf").case.given,
        read("sheet.pdf").figures,
    )


def test_a_logo(cli):
    Path("cases").mkdir()
    Image.new("RGB", (1200, 300), "teal").save("cases/our #logo.jpg")
    case = flat_file("cases/a.json", logo="our #logo.jpg")
    cli("datasheet", case, "-o", "sheet.pdf")
    with pdfplumber.open("sheet.pdf") as document:
        assert [[round(image["width"]) for image in page.images] for page in document.pages] == [[190], [190]]
    cli("convert", case, "-o", "moved.toml")
    cli("datasheet", "moved.toml", "-o", "sheet.xlsx")
    assert len(open_workbook("sheet.xlsx", with_drawings=True)["Page 1"]._images) == 1


def test_a_logo_that_is_none(cli):
    Image.new("1", (6000, 6000)).save("huge.png")
    Image.effect_noise((300, 300), 50).save("whole.png")
    write("cut.png", Path("whole.png").read_bytes()[:5000])
    write("drawing.png", '<svg xmlns="http://www.w3.org/2000/svg"/>')
    for name, said in {
        "gone.png": "no such file",
        "huge.png": "pixels",
        "cut.png": "PNG",
        "drawing.png": "PNG",
    }.items():
        message = cli.refusal("datasheet", flat_file(logo=name), "-o", "sheet.pdf")
        assert "key logo" in message and said in message
    assert not Path("sheet.pdf").exists()


def test_no_text_is_taken_for_input(cli):
    case = flat_file(k50=None, angles=[30, 60], ew=[0.97, 0.9], ns=[0.97, 0.9], comments="Further input: { tilt = 90 }")
    cli("datasheet", case, "-o", "sheet.pdf")
    assert read("sheet.pdf").case.settings.tilt is None


def test_a_pdf_cannot_name_a_file_to_open(monkeypatch):
    from yieldcalc.datasheet import wording

    monkeypatch.setattr(wording, "further_input", lambda sheet: {"logo": "elsewhere.png"})
    yieldcalc.write_datasheet(yieldcalc.build_case(**flat_keys()), "sheet.pdf")
    with pytest.raises(yieldcalc.InputError, match="Further input"):
        yieldcalc.load_case("sheet.pdf")


def test_a_datasheet_prints_only_the_notices_that_concern_its_figures(cli):
    cli("run", flat_file(a2=None), "-o", "result.xlsx")
    type_into("result.xlsx", summary_climates=["Athens", "reference", "0123456789abcdef"])
    assert "0123456789abcdef" in cli("datasheet", "result.xlsx", "-o", "sheet.pdf").stderr
    first, second = pdf_pages("sheet.pdf")
    assert "a2 is not given" in first and "the yields may be this far off" in second
    assert not any(text in first + second for text in ("0123456789abcdef", "If you own", "are calibrated to"))
