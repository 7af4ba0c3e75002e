"""The electricity of a PVT collector."""

import numpy as np
import pvt_days
import pytest
from helpers import annual, flat_file, open_workbook, values
from hypothesis import given, settings
from hypothesis import strategies as st

import yieldcalc

CELLS = {"pv_power": 400, "pv_gamma": -0.004}
PLAIN = {"area": 2, "eta0_b": 0.5, "kd": 0.9, "a1": 10, "a2": 0, "b0": 0, "climates": "davos"}


def test_the_coupling_is_that_of_the_ideas_library_in_any_edition():
    same = {
        "area": 1.66,
        "eta0_b": 0.466,
        "kd": 1,
        "a1": 12.511,
        "a2": 0,
        "b0": 0,
        "pv_power": 280,
        "pv_gamma": -0.0041,
    }
    for case in (
        yieldcalc.load_case("pvt"),
        yieldcalc.build_case(**same),
        yieldcalc.build_case(**same, a3=1.7, a6=0.003),
    ):
        assert case.cells.coupling == pytest.approx(34.404, abs=0.005)
    covered = yieldcalc.build_case(**PLAIN | {"a1": 5}, **CELLS)
    assert covered.cells.coupling == pytest.approx(0.64 * 5 / 0.14)


def test_each_hour_by_hand():
    hours = yieldcalc.calculate(yieldcalc.build_case(**PLAIN, **CELLS, pv_coupling=40, pv_loss=0.1)).hourly()
    light = hours.beam + 0.9 * hours.diffuse
    heat = 0.5 * light - 10 * (25 - hours.temp_air)
    temp_cell = np.where(heat > 0, 25 + heat / 40, hours.temp_air + 0.5 * light / 10)
    expected = 200 * light / 1000 * (1 - 0.004 * (temp_cell - 25)) * 0.9
    assert hours.electricity_25.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-5)


def test_the_cells_get_the_beam_through_the_iam():
    """With b0, Kb = 1 − b0·(1/cos θ − 1), and cos θ is the beam on the plane over the beam normal to the sun."""
    keys = PLAIN | {"b0": 0.3, "method": "corrected"}
    hours = yieldcalc.calculate(yieldcalc.build_case(**keys, pv_power=400, pv_gamma=0, pv_loss=0)).hourly()
    dni = yieldcalc.load_climate("davos").year.dni
    lit = (hours.beam > 50).to_numpy() & (dni > 0)
    modifier = np.maximum(1 - 0.3 * (dni[lit] / hours.beam[lit] - 1), 0)
    expected = 0.2 * (modifier * hours.beam[lit] + 0.9 * hours.diffuse[lit])
    assert hours.electricity_25[lit].sum() == pytest.approx(expected.sum(), rel=0.002)


def test_the_comparison_brings_the_electricity_to_its_area_basis():
    case = yieldcalc.build_case(**PLAIN, **CELLS, aperture_area=1.6)
    per_module = yieldcalc.calculate(case).annual(per_module=True).electricity_25["Davos"]
    for basis, area in (("gross", 2), ("aperture", 1.6)):
        (row,) = yieldcalc.compare([case], area_basis=basis).to_dict("records")
        assert row["davos_25_electricity_per_m2"] == pytest.approx(per_module / area)
        assert row["davos_25_electricity_per_module"] == pytest.approx(per_module)


@settings(max_examples=15)
@given(st.floats(0.3, 0.55), st.floats(4, 15), st.floats(0, 0.03), st.floats(0, 2), st.floats(-0.005, -0.002))
def test_electricity_falls_with_temperature_and_leaves_the_heat_alone(eta0_b, a1, a2, c3, gamma):
    keys = PLAIN | {"eta0_b": eta0_b, "a1": a1, "a2": a2, "c3": c3, "c4": 0.4, "b0": 0.1, "temperatures": [5, 15, 25]}
    pvt, thermal = (
        yieldcalc.calculate(yieldcalc.build_case(**keys, **cells)) for cells in (CELLS | {"pv_gamma": gamma}, {})
    )
    assert annual(pvt.to_dict()) == annual(thermal.to_dict())
    assert (np.diff(pvt.annual().filter(like="electricity").iloc[0]) < 0).all()


def test_hours_months_and_the_year_agree_in_every_output(cli):
    document = cli.json("run", "pvt", "--climate", "davos", "-o", "result.xlsx")
    entry, result = document["results"][0]["yields"][1]["electricity"], yieldcalc.calculate("result.xlsx")
    assert result.hourly().electricity_25.sum() / 1000 == pytest.approx(entry["annual"])
    assert result.monthly().electricity_25.tolist() == entry["monthly"]
    assert result.annual(per_module=True).electricity_25["Davos"] == pytest.approx(entry["annual_per_module"])
    book = open_workbook("result.xlsx")
    assert values(book, "site1_electricity")[15][2] == pytest.approx(1.66 * entry["annual"])
    assert "not ScenoCalc's" in document["notes"][0] and "Electricity, kWh per module" in cli("run", "pvt").stdout


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_the_measured_days(data, number):
    found, whole = pvt_days.day(data, number), pvt_days.day(data, number, only_valid=False)
    assert abs(whole["without"] / whole["measured"] - 1) < 0.045
    assert abs(found["with_iam"] / found["measured"] - 1) < 0.04


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"pv_power": 300}, "pv_gamma is missing"),
        ({"pv_loss": 0.1}, "pv_power is missing"),
        (CELLS | {"pv_gamma": -0.41}, "did you mean -0.0041"),
        (CELLS | {"pv_gamma": 0.004}, "did you mean -0.004"),
        (CELLS | {"area": None}, "area is missing"),
        (CELLS | {"pv_power": 4000}, "which no cell gives"),
        (CELLS, "pv_coupling cannot be derived"),
        (CELLS | {"pv_coupling": 2}, "above the heat loss"),
    ],
)
def test_wrong_keys(cli, keys, cause):
    assert cause in cli.refusal("run", flat_file(**keys))
