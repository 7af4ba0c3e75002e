"""The Keymark form as a workbook to fill in, without its buttons."""

import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import flat_file, flat_keys, named, open_workbook, pdf_pages, type_into, values
from PIL import Image
from random_cases import random_keys

import yieldcalc
from yieldcalc import shipped
from yieldcalc.case.form_layout import FORM
from yieldcalc.case.layout import LAYOUT_VERSION
from yieldcalc.case.modules import modules_of
from yieldcalc.case.schema import FIELDS
from yieldcalc.case.sources import open_source
from yieldcalc.case.workbook import case_from_cells
from yieldcalc.datasheet.fillable.further_page import further_sections
from yieldcalc.datasheet.fillable.inputs import form_cells
from yieldcalc.formats.canvas import INPUT_FILL
from yieldcalc.formats.cells import Area
from yieldcalc.model.iam import along_axes

BLANK = shipped.TEMPLATES / "keymark-form.xlsx"
ROW = [1, 0.99, 0.98, 0.97, 0.94, 0.9, 0.8, 0.5, 0]
DS_3663 = {
    **{"module_name": "Flat plate", "module_area": 2.02, "eta0_b": 0.739, "kd": 0.91, "a1": 3.51, "a2": 0.017},
    **{"max_delta_t": 53, "form_transversal": ROW, "form_longitudinal": ROW},
}
"""What a user types for the datasheet DS_3663 of AENOR, which is the example flat-plate."""


def typed_case(**typed):
    """The case of a blank form into which this is typed. Each input is on a sheet with its own name."""
    cells = form_cells(None) | {"layout": [LAYOUT_VERSION]}
    for name, value in typed.items():
        items = value if isinstance(value, list) else [value]
        cells[name] = [*items, *cells[name][len(items) :]]
    areas = {name: Area(name, 0, 0, len(column) or 1) for name, column in cells.items()}
    return case_from_cells(cells, areas, "", None, {})


def faults(**typed):
    with pytest.raises(yieldcalc.InputError) as error:
        typed_case(**DS_3663 | typed)
    return {fault.where.removeprefix("cell "): fault.message for fault in error.value.faults}


def assert_same_case(again, case):
    assert (again.name, again.area, again.area_basis) == (case.name, case.area, case.area_basis)
    assert (modules_of(again), again.cells, again.edition) == (modules_of(case), case.cells, case.edition)
    assert again.settings._replace(climates=()) == case.settings._replace(climates=())
    assert [name.lower().replace("ü", "ue") for name in again.settings.climates] == list(case.settings.climates)
    assert again.collector.parameters() == pytest.approx(case.collector.parameters(), rel=1e-12)
    degrees = np.arange(-90.0, 91)
    np.testing.assert_allclose(*(along_axes(one.collector.iam, degrees) for one in (again, case)), atol=1e-12)
    # These are compared above, since the form may hold them under another key or at further angles.
    apart = ("module_", "length", "width", "height", "hydraulic_code", "angles", "ew", "ns", "climates")
    kept = {key: value for key, value in case.given.items() if not key.startswith(apart) and key != "k"}
    kept = {key: value for key, value in kept.items() if key not in ("transversal", "longitudinal")}
    assert {key: again.given.get(key) for key in kept} == kept
    assert [notice.code for notice in again.notices] == [notice.code for notice in case.notices]


def test_many_seeded_cases_survive_the_cells_of_the_form():
    for seed in range(150):
        case = yieldcalc.build_case(**random_keys(seed))
        assert_same_case(typed_case(**form_cells(case)), case)


@pytest.mark.parametrize("seed", range(4))
def test_a_seeded_case_survives_the_form_and_the_filled_in_form(seed):
    case = yieldcalc.build_case(**random_keys(seed))
    yieldcalc.write_template("form.xlsx", case, keymark=True)
    from_form = yieldcalc.load_case("form.xlsx")
    assert_same_case(from_form, case)
    yieldcalc.write_workbook(yieldcalc.calculate(from_form), "filled.xlsx")
    assert yieldcalc.load_case("filled.xlsx").given == from_form.given


@pytest.mark.parametrize("example", shipped.EXAMPLES)
def test_each_example_survives_the_form(example):
    case = yieldcalc.load_case(example)
    assert_same_case(typed_case(**form_cells(case)), case)


def test_the_real_sheet_gives_the_same_case_from_the_form(data):
    case = yieldcalc.load_case(data / "published" / "011-7S3168P.pdf")
    assert typed_case(**form_cells(case)).given == case.given


def test_typing_a_published_sheet_into_the_shipped_form_gives_its_power_table(cli):
    Path("form.xlsx").write_bytes(BLANK.read_bytes())
    before = Path(type_into("form.xlsx", **DS_3663)).read_bytes()
    assert "form-result.xlsx" in cli("run", "form.xlsx").stdout and Path("form.xlsx").read_bytes() == before
    book = open_workbook("form-result.xlsx", data_only=True, with_drawings=True)
    assert book.sheetnames[:6] == ["Start", "Page 1", "Page 2", "Further input", "Summary", "Athens"]
    assert values(book, "heading_power") == [["0 K", "10 K", "30 K", "50 K", "70 K", "83 K"]]
    assert values(book, "printed_power_per_m2") == [pytest.approx([729, 692, 608, 511, 400, 321], abs=0.6)]
    sheet = cli.json("datasheet", "flat-plate")
    yields = [one["annual_per_module"] for site in sheet["results"] for one in site["yields"]]
    assert values(book, "printed_yields")[:2] == [pytest.approx(yields), [None] * 12]
    assert values(book, "printed_label_a1") == [[pytest.approx(3.51)]]
    assert values(book, "printed_label_eta_col") == [[56]]  # 729 − 3.51 · 40 − 0.017 · 40² = 561 W/m²
    assert all(values(book, f"printed_banner_{page}")[0][0].startswith("INDICATIVE") for page in (1, 2))
    assert book.active.title == "Page 1" and len(book["Davos"]._charts) == 1


def test_the_blank_form_in_templates_is_what_template_writes(cli):
    """If not, run scripts/remake_template.py."""
    cli("template", "blank.xlsx", "--keymark")

    def parts(path):
        with zipfile.ZipFile(path) as package:
            return {part: package.read(part) for part in package.namelist() if not part.startswith("docProps/")}

    shipped_parts, written = parts(BLANK), parts("blank.xlsx")
    assert [part for part in shipped_parts | written if shipped_parts.get(part) != written.get(part)] == []
    assert "--force" in cli.refusal("template", "blank.xlsx", "--keymark")


def test_the_blank_form_marks_each_input_and_says_what_is_missing(cli):
    book = open_workbook(BLANK)
    for name in FORM.inputs:
        assert all(cell.fill.fgColor.rgb.endswith(INPUT_FILL[1:]) for row in named(book, name) for cell in row), name
    assert len(named(book, "module_name")) == len(named(book, "module_hydraulic_code")) == 16
    lists = {
        (page.title, str(check.sqref)): check.formula1
        for page in book
        for check in page.data_validations.dataValidation
        if check.type == "list"
    }
    for name, choice in (("facade", "Yes"), ("climate_class", "A+"), ("collector_type", "WISC"), ("edition", "2025")):
        ((cell,),) = named(book, name)
        assert choice in lists[cell.parent.title, cell.coordinate]
    message = cli.refusal("run", BLANK, "-o", "result.xlsx")
    for name, text in (("eta0_b", "eta0_b is missing"), ("a1", "a1 is missing"), ("form_transversal", "fill in both")):
        assert re.search(rf"cell Page 1!{named(book, name)[0][0].coordinate}\b.*{text}", message)


def test_every_case_key_has_a_cell_and_a_new_one_needs_no_place(monkeypatch):
    in_a_modules_row = {"length", "width", "height", "gross_area", "aperture_area", "label_area", "hydraulic_code"}
    in_another_column = {"c3", "c4", "c6", "module_gross_area", "module_aperture_area"}
    assert {spec.key for spec in FIELDS.values()} - FORM.inputs.keys() == in_a_modules_row | in_another_column
    monkeypatch.setitem(FORM.inputs, "new_key", FIELDS["albedo"])
    assert further_sections(FORM.inputs.keys() - {"new_key"}) == {"Further inputs": ["new_key"]}


def test_a_fault_names_the_cell_in_which_it_was_typed():
    found = faults(
        module_name=["A", None, "C", "D"],
        module_area=[2, None, "big", 3],
        module_length=[2.1],
        edition=2013,
        a3=-70,
        form_longitudinal=[None, 0.99, 98],
        form_transversal=[None, 0.99],
        climates=[None, "Atlantis"],
    )
    assert found.keys() == {"module_area!A3", "module_length!A1", "a3!A1", "form_longitudinal!A3", "climates!A2"}
    assert "give 2100" in found["module_length!A1"] and found["a3!A1"].startswith("c3 = -70")
    assert faults(module_area=["x", 2]).keys() == {"module_area!A1"}
    further = {"form_transversal": [None] * 9, "form_longitudinal": [None] * 9, "k": [*[None] * 12, 0.9, None, 80]}
    assert faults(**further).keys() == {"k!A15"}
    assert "must stay 10° to 90°" in faults(form_angles=["15°"])["form_angles!A1:A9"]
    assert "has no area" in faults(module_name=["A", "B"])["module_area!A2"]


def test_what_is_given_twice_or_matches_nothing_is_refused():
    assert "also as b0" in faults(b0=0.1)["form_transversal!A1:A9"]
    assert "keep one" in faults(eta0_hem=0.72)["eta0_hem!A1"]
    assert "no module on Page 1 has this area" in faults(area=3)["area!A1"]
    assert "has no a7" in faults(edition="2013", a7=0.02)["a7!A1"]
    shifted = faults(module_name=["A", *[None] * 16], module_other_area=1.9)
    assert "different numbers of rows" in shifted["module_other_area!A1:A16"]


def test_dashes_commas_lines_and_the_other_area():
    typed = {"a1": "3,51", "a3": "--", "facade": "–", "test_reports": "R 1\nR 2\n", "module_other_area": 2.2}
    case = typed_case(**DS_3663 | typed, area_basis="aperture")
    assert (case.given["a1"], case.given["test_reports"], case.given["gross_area"]) == (3.51, "R 1; R 2", 2.2)
    assert case.given.keys().isdisjoint(("a3", "facade", "temperatures", "climates", "tracking"))


def test_a_column_that_is_inserted_into_the_iam_moves_no_value():
    row, angles = [*ROW[:3], None, *ROW[3:]], ["10°", "20°", "30°", None, *(f"{a}°" for a in range(40, 91, 10))]
    case = typed_case(**DS_3663 | {"form_transversal": row, "form_longitudinal": row, "form_angles": angles})
    assert case.collector == typed_case(**DS_3663).collector


def test_converted_values_are_printed_but_follow_their_source(cli):
    """η0,b = η0,hem / (0.85 + 0.15 Kd), and Kb(60°) = 1 − b0."""
    steady = flat_file(eta0_b=None, eta0_hem=0.7, kd=0.8, k50=None, b0=0.2)
    cli("run", steady, "--keymark", "-o", "form.xlsx")
    book = open_workbook("form.xlsx")
    assert values(book, "eta0_b") == [[pytest.approx(0.7 / 0.97)]] and values(book, "kd") == [[0.8]]
    assert values(book, "form_transversal")[0][5] == pytest.approx(0.8)
    assert values(book, "performance_test_method") == [["Steady state"]]
    changed = yieldcalc.load_case(type_into("form.xlsx", eta0_hem=0.6, b0=0.1, module_area=3))
    assert (changed.collector.eta0_b, changed.collector.iam.b0) == (pytest.approx(0.6 / 0.97), 0.1)
    assert modules_of(changed)[0].reference_area == 3
    # Without their source, the values that the user sees are the input.
    seen = yieldcalc.load_case(type_into("form.xlsx", eta0_hem=None, b0=None))
    assert (seen.given["eta0_b"], seen.given["transversal"][5]) == pytest.approx((0.7 / 0.97, 0.8))


def test_an_old_edition_an_aperture_area_an_asymmetric_iam_and_a_further_site(cli):
    iam = {"k50": None, "angles": [-60, 0, 60], "ew": [0.8, 1, 1.2], "ns": [0.9, 1, 0.9]}
    sites = ["athens", "davos", "stockholm", "wuerzburg", str(shipped.CLIMATES / "davos.csv")]
    cli("run", flat_file(c3=0.5, area_basis="aperture", climates=sites, **iam), "--keymark", "-o", "form.xlsx")
    book = open_workbook("form.xlsx")
    assert values(book, "heading_terms") == [["η0, b", "c1", "c2", "c3", "c4", "c5", "c6", None, None, "Kd"]]
    assert values(book, "a3") == [[0.5]] and values(book, "heading_area") == [["Aperture\narea (Aa)"]]
    assert [values(book, name)[0][5] for name in ("form_transversal", "form_longitudinal")] == ["1.20/0.80", 0.9]
    assert "further sites" in values(book, "printed_notes_2")[0][0] and values(book, "site5_table")[12][1] > 0
    assert yieldcalc.load_case("form.xlsx").given["c3"] == 0.5


def test_a_logo_and_very_many_notes_leave_the_grid_as_it_is(cli):
    Image.new("RGB", (600, 150), "teal").save("logo.png")
    unlikely = {"a2": 0.25, "kd": 1.9, "k50": 0.6, "a5": 200, "length": 20, "width": 20, "max_delta_t": 300}
    case = flat_file(logo="logo.png", tilt=100, max_operating_pressure=10, area=0.05, eta0_b=0.98, **unlikely)
    warnings = cli.json("run", case, "--keymark", "-o", "form.xlsx")["warnings"]
    book = open_workbook("form.xlsx", with_drawings=True)
    lines = [line for (line,) in values(book, "printed_notes_1") if line]
    assert len(warnings) > len(lines) and all(warning in " ".join(lines) for warning in warnings)
    assert lines[-1].startswith("Further input: {") and len(book["Page 1"]._images) == len(book["Page 2"]._images) == 1


def test_a_filled_in_form_holds_no_published_figures(cli):
    cli("run", "flat-plate", "--keymark", "-o", "form.xlsx")
    (loaded,) = open_source("form.xlsx", {}, "optional").cases
    assert loaded.is_our_output and not loaded.figures
    for command in (["audit"], ["climate", "calibrate"]):
        assert "no published figures" in cli.refusal(*command, "form.xlsx")
    cli("run", "form.xlsx", "--step-by-step", "-o", "steps.xlsx")
    assert "Collector" in open_workbook("steps.xlsx", read_only=True).sheetnames


def test_each_page_prints_on_one_a4_sheet_that_reads_as_the_same_case(libreoffice):
    keys = flat_keys(eta0_b=None, eta0_hem=0.72, tilt=40, licence="011-X", max_delta_t=60, aperture_area=1.9)
    case = yieldcalc.build_case(**keys, modules=[{"name": f"Size {n}", "area": 3 + n / 10} for n in range(15)])
    yieldcalc.write_workbook(yieldcalc.calculate(case), "form.xlsx", keymark=True)
    printed = libreoffice("form.xlsx", "pdf")
    pages = pdf_pages(printed)
    assert all(part in pages[1] for part in ("Page 1/2", "Licence Number", "Size 14", "Further input: {"))
    assert all(part in pages[2] for part in ("Page 2/2", "011-X", "Size 14", "Collector efficiency"))
    assert "what the form has no cell for" in pages[3] and not any("###" in page or "STALE" in page for page in pages)
    (loaded,) = open_source(printed, {}, "needed").cases
    assert_same_case(loaded.case, case)
    assert loaded.calculated_on == "stand-in" and yieldcalc.audit(printed)["passed"].all()


def without_names(path):
    """A copy with the stored values only, as other programs may leave it."""
    book = open_workbook(path, data_only=True)
    book.defined_names.clear()
    book.save("nameless.xlsx")
    return "nameless.xlsx"


def test_a_form_that_has_lost_its_names_is_read_by_its_labels(cli):
    keys = flat_keys(eta0_b=None, eta0_hem=0.72, azimuth=20, licence="011-X", test_reports="R 1; R 2", facade="no")
    case = yieldcalc.build_case(**keys, modules=[{"name": "Large", "area": 3, "aperture_area": 2.8}])
    yieldcalc.write_workbook(yieldcalc.calculate(case), "filled.xlsx", keymark=True)
    (loaded,) = open_source(without_names("filled.xlsx"), {}, "needed").cases
    assert_same_case(loaded.case, case)
    assert (loaded.calculated_on, loaded.is_our_output) == ("stand-in", True)
    assert yieldcalc.audit("nameless.xlsx")["passed"].all()
    # Before it is calculated, the two pages do not show the azimuth, so they must not be read without it.
    cli("template", "turned.xlsx", "--keymark", "--from", flat_file(azimuth=20))
    assert "urther input" in cli.refusal("run", without_names("turned.xlsx"))
    cli("template", "plain.xlsx", "--keymark", "--from", "flat-plate")
    assert yieldcalc.load_case(without_names("plain.xlsx")).collector == yieldcalc.load_case("flat-plate").collector
