"""What users have stored must open in every later release. Never remake a sample; add a folder for a new version."""

import pytest
from helpers import SAMPLES, open_workbook

import yieldcalc
from yieldcalc.case.form_layout import form_layout_of
from yieldcalc.case.layout import layout_of
from yieldcalc.case.modules import modules_of

FORMAT_1, FORMAT_2, FORMAT_3 = (SAMPLES / f"format-{version}" for version in (1, 2, 3))


@pytest.mark.parametrize("name", ["case.toml", "input.xlsx", "result.xlsx"])
def test_a_case_of_format_1(name):
    case = yieldcalc.load_case(FORMAT_1 / name)
    assert case.collector.parameters() == {"eta0_b": 0.72, "kd": 0.93, "a1": 3.2, "a2": 0.012, "a3": 0.1, "a5": 9000}
    assert (case.name, case.area, case.area_basis) == ("Süd 20", 2.3, "aperture")
    assert (case.settings.tilt, case.settings.azimuth, case.settings.temperatures) == (40, -10, (30, 60))
    assert case.collector.iam.ew[case.collector.iam.angles.index(-60)] == 0.85
    assert (case.given["licence_holder"], case.given["module_area"][0]) == ("Example works", 4.6)
    assert list(yieldcalc.calculate(case).annual().index) == ["Davos", "Würzburg"]


def test_a_climate_store_of_format_1(cli, monkeypatch):
    monkeypatch.setenv("YIELDCALC_HOME", str(FORMAT_1 / "store"))
    facts = cli.json("climate", "show", "Sample")
    assert (facts["checksum"], facts["latitude"], facts["kind"]) == ("3be0d134b7f78e1a", 46.82, "stand-in")
    assert facts["ghi"]["annual"] == pytest.approx(1317.2, abs=0.1)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_the_button_copies_the_inputs_in_the_order_that_a_layouts_formulas_expect(version):
    book, layout = open_workbook(SAMPLES / f"format-{version}" / "result.xlsx"), layout_of(version)
    keys = [cell.value for cell in book["Check"]["A"][2:] if cell.value]
    assert keys == [*layout.single, *layout.across, *layout.down]


@pytest.mark.parametrize("name", ["case.toml", "input.xlsx", "input.xlsm", "result.xlsx"])
def test_a_case_with_the_keys_of_layout_2(name):
    case = yieldcalc.load_case(FORMAT_2 / name)
    assert case.collector.parameters() == {"eta0_b": 0.45, "kd": 0.95, "a1": 9.5, "a2": 0.01, "a3": 1.2}
    assert (case.edition, case.collector.iam.kappa, case.cells.power, case.cells.gamma) == (2025, 3.6, 200, -0.0035)
    assert (case.settings.max_rotation, case.settings.ground_cover, case.settings.rows) == (55, 0.4, 6)
    assert (case.given["issuer"], case.given["module_aperture_area"][0]) == ("Example body", 3.8)
    assert yieldcalc.calculate(case).annual().confidence_15["Davos"] > 0


@pytest.mark.parametrize("name", ["case.toml", "input.xlsm", "result.xlsx", "form.xlsm", "form-result.xlsx"])
def test_a_case_of_layout_3(name):
    """The filled-in form prints converted values in its input cells, which must not be read as inputs."""
    case = yieldcalc.load_case(FORMAT_3 / name)
    assert {key: case.given.get(key) for key in ("eta0_hem", "b1", "b0", "condensation", "facade")} == {
        "eta0_hem": 0.85,
        "b1": 11,
        "b0": 0.05,
        "condensation": 0.6,
        "facade": "no",
    }
    assert case.given.keys().isdisjoint(("eta0_b", "kd", "a1", "transversal", "performance_test_method", "label_area"))
    assert (case.name, case.area, case.given["test_reports"]) == ("Süd 30", 3, "R 1; R 2")
    assert [(one.name, one.aperture_area) for one in modules_of(case)] == [("Süd 30", None), ("Süd 60", 5.8)]


def test_the_button_copies_the_inputs_in_the_order_that_the_forms_formulas_expect():
    book, layout = open_workbook(FORMAT_3 / "form-result.xlsx"), form_layout_of(3)
    assert [cell.value for cell in book["Check"]["A"][2:] if cell.value] == [
        *layout.single,
        *layout.across,
        *layout.down,
    ]


def test_a_calibrated_climate_of_format_2(cli, monkeypatch):
    monkeypatch.setenv("YIELDCALC_HOME", str(FORMAT_2 / "store"))
    facts = cli.json("climate", "show", "davos")
    assert (facts["checksum"], facts["calibrated_to"], facts["calibration_sources"]) == (
        "1aea2085f92d5605",
        3,
        ["Sample, flat"],
    )
