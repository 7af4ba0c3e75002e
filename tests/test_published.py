"""The calculation against real ScenoCalc output."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import PUBLISHED, ROOT, annual, type_into

import yieldcalc
from yieldcalc import shipped
from yieldcalc.model.iam import diffuse_modifier
from yieldcalc.model.rating import SKIES, rated_power

EW = [1, 1.07, 1.14, 1.275, 1.41, 1.73, 1.76, 1.76, 0.88, 0]
NS = [1, 1, 1, 0.985, 0.97, 0.92, 0.84, 0.7, 0.35, 0]


def test_the_papers_tubes_typed_into_the_workbook(cli, athens):
    cli("template", "in.xlsx")
    rows = {"ew": EW[:0:-1] + EW, "ns": NS[:0:-1] + NS}
    type_into("in.xlsx", eta0_b=0.65, kd=1.22, a1=1.5, a2=0.01, tilt=45, **rows)
    figures = annual(cli.json("run", "in.xlsx", "--climate", athens))
    assert np.round(figures).tolist() == PUBLISHED["tubes"]["athens"]


def test_corrected_meets_the_papers_trnsys_row(cli, athens):
    figures = annual(cli.json("run", "tubes", "--climate", athens, "--method", "corrected"))
    assert figures == pytest.approx(PUBLISHED["tubes"]["athens_trnsys"], rel=0.003)


def test_the_tubes_iam_integrates_to_the_printed_kd():
    assert diffuse_modifier(yieldcalc.load_case("tubes").collector.iam) == pytest.approx(1.22, abs=0.001)


def test_the_36_monthly_yields_of_a_scenocalc_run(cli, data, athens):
    run = pd.read_csv(data / "scenocalc-run-athens.csv")
    cases = cli.json("batch", data / "certified-collectors.csv", "--climate", athens)
    (ours,) = next(case for case in cases if case["name"] == "TVP MT-Power v4")["results"]
    for entry in ours["yields"]:
        expected = run[f"yield_{entry['temperature']:g}"].to_numpy()
        assert 1.96 * np.array(entry["monthly"]) == pytest.approx(expected, rel=0.001)
    # That run leaves one January hour out of its irradiation, though not out of its yields.
    assert 1.96 * np.array(ours["irradiation"]["monthly"][1:]) == pytest.approx(run.irradiation[1:].tolist(), abs=1e-3)


@pytest.mark.parametrize("sky", SKIES, ids=lambda sky: sky.name)
def test_that_runs_power_table_to_the_watt(sky):
    table = PUBLISHED["vacuum_flat_plate"]
    case = yieldcalc.build_case(**table["collector"], b0=0)
    watts = case.area * np.maximum(rated_power(case.collector, table["delta_t"], sky), 0)
    assert np.round(watts).tolist() == table[sky.name]


def test_a_datasheets_power_table_to_the_watt(cli):
    power = cli.json("datasheet", "flat-plate")["power"]
    assert power["delta_t"] == PUBLISHED["flat_plate"]["delta_t"]
    assert np.round(power["per_m2"]).tolist() == PUBLISHED["flat_plate"]["per_m2"]


@pytest.mark.parametrize("name", shipped.EXAMPLES)
def test_the_examples_give_the_regression_outputs(cli, name):
    kept = json.loads((ROOT / "reference_outputs" / "regression" / f"{name}.json").read_text(encoding="utf-8"))
    now = cli.json("run", name)
    for site in range(4):
        assert annual(now, site) == pytest.approx(annual(kept, site), rel=1e-7)
