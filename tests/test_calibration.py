"""`yieldcalc climate calibrate`."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import real_years
from calibration_trials import TRIALS, datasheets, random_collectors, scaled_to, trial, yields_on
from helpers import HEADER, ROOT, ROW, annual, saved, write

import yieldcalc
from yieldcalc.climate.lookup import find_climate
from yieldcalc.climate.sites import SITES, stand_in
from yieldcalc.model.irradiance import black_body


@pytest.fixture(scope="module")
def truth():
    """Davos with clearer days and cooler noons than the stand-in's."""
    year = stand_in(SITES["davos"])
    diffuse = year.ghi - year.dni * np.maximum(year.sun().up, 0)
    return scaled_to(replace(year, ghi=year.ghi - 0.2 * diffuse, temp_air=year.temp_air - year.ghi / 400), "davos")


@pytest.fixture
def sheets(truth):
    return datasheets(truth, "davos", random_collectors(np.random.default_rng(0), 8))


@pytest.mark.parametrize(("name", "key"), TRIALS.items())
def test_ten_rounded_datasheets_pin_down_thirty_other_collectors(data, name, key):
    _, after, covered = trial(scaled_to(real_years.sample(data, name), key), key, seed=0)
    assert (after < [0.01, 0.015, 0.025]).all() and covered > 0.9


def test_the_year_is_possible_meets_its_totals_and_can_be_removed(cli, sheets, truth):
    shipped = find_climate("davos")
    (report,) = cli.json("climate", "calibrate", saved(sheets))
    year, sun = find_climate("davos"), shipped.sun()
    assert (report["calibrated_to"], report["warnings"], report["checksum"]) == (24, [], year.checksum)
    assert max(abs(source["residual"] / source["published"]) for source in report["sources"]) < 0.015
    assert 0 < report["left_out_error"][2]["error"] < 0.025
    assert (year.ghi + 0.2 >= year.dni * sun.up).all() and 0 <= year.dni.min() <= year.dni.max() <= 1050
    assert (year.ghi <= 0.9 * sun.extraterrestrial * np.maximum(sun.up, 0.1)).all() and not year.dni[sun.up < 0].any()
    assert (year.wind_speed == shipped.wind_speed).all() and (year.longwave == shipped.longwave).all()
    site = cli.json("run", "flat-plate")["results"][1]
    assert (site["climate_kind"], site["calibrated_to"]) == ("stand-in", 24)
    assert site["irradiation"]["annual"] == pytest.approx(1630, abs=1) and year.temp_air.mean() == pytest.approx(
        3.2, abs=0.01
    )
    assert cli.json("climate", "calibrate", "data.csv") == [report]
    assert "Removed the calibration" in cli("climate", "remove", "davos").stdout
    assert find_climate("davos").checksum == shipped.checksum


def test_the_error_left_out_is_that_of_a_fit_without_the_collector_in_any_size(sheets, truth):
    twin = sheets[:1].assign(name="C0 large", area=2 * sheets.area[0])
    twin[["davos_25", "davos_50", "davos_75"]] *= 2
    reported = yieldcalc.calibrate(pd.concat([sheets, twin]))[:3]
    yieldcalc.calibrate(sheets[1:])
    refitted = yieldcalc.compare(sheets[:1], climates="davos").filter(like="per_module").iloc[0]
    left_out, in_fit = (np.abs(reported[key] - refitted.to_numpy()).max() for key in ("left_out", "calibrated"))
    assert left_out < 0.2 * in_fit


def test_a_sheet_that_contradicts_the_others_is_named_and_set_aside(cli, sheets):
    (clean,) = cli.json("climate", "calibrate", saved(sheets.drop(3)))
    for column, factor in (("area", 1.07), ("area", 0.1), ("a1", 1.2), ("davos_50", 10)):
        wrong = sheets.copy()
        wrong.loc[3, column] = round(factor * wrong.loc[3, column], 2)
        (report,) = cli.json("climate", "calibrate", saved(wrong))
        assert report["set_aside"] == ["C3"] and "C3 contradicts" in report["warnings"][0], (column, factor)
        assert (report["checksum"], report["calibrated_to"]) == (clean["checksum"], 21), (column, factor)


def test_thin_evidence_is_said_to_be_thin(cli, sheets):
    text = cli("climate", "calibrate", saved(sheets[:2])).stderr
    assert "2 collectors are too few" in text and "only one kind of collector (flat plate)" in text


def test_yields_that_no_year_can_give_store_nothing(cli):
    assert "not calibrated" in cli.refusal("climate", "calibrate", write("t.csv", f"{HEADER},davos_50\n{ROW},3900\n"))
    assert "no annual yields for Athens" in cli.refusal("climate", "calibrate", "t.csv", "--site", "athens")
    assert not Path("store").exists()


def test_wind_and_sky_follow_an_unglazed_collector_and_its_wrong_edition_is_set_aside(cli, truth):
    windy = replace(truth, wind_speed=1.3 * truth.wind_speed)
    same = {"area": 2.0, "kd": 0.95, "a2": 0, "a4": 0.4, "a6": 0.02, "b0": 0.05, "edition": 2017}
    rows = [same | {"name": f"U{n}", "eta0_b": 0.5 + n / 10, "a1": 11.0 + 2 * n, "a3": 1.5 + n / 2} for n in range(4)]
    for row in rows:
        yields = real_years.annual_figures(windy, [yieldcalc.build_case(**row).collector])[0]
        row |= {"davos_25": round(2 * yields[1]), "davos_50": round(2 * yields[2])}
    rows[2]["edition"] = 2025
    (report,) = cli.json("climate", "calibrate", saved(pd.DataFrame(rows)))
    year = find_climate("davos")
    assert report["set_aside"] == ["U2"] and "its edition" in report["warnings"][0]
    assert year.wind_speed.mean() > 1.1 * truth.wind_speed.mean()
    assert (year.longwave <= black_body(year.temp_air) + 1).all()


def test_the_audit_narrows_and_never_confirms_a_sheet_of_the_fit(sheets, truth):
    others = datasheets(truth, "davos", random_collectors(np.random.default_rng(1), 6))
    before = yieldcalc.audit(others)
    yieldcalc.calibrate(sheets)
    after = yieldcalc.audit(others)
    assert set(after.verdict) == {"ok"} and (after.of_it_stand_in < before.of_it_stand_in)[:6].all()
    assert set(yieldcalc.audit(sheets.assign(name="Another name")).verdict) == {"in the fit"}
    assert set(yieldcalc.audit(ROOT / "reference_outputs" / "yields.csv").verdict) <= {
        "in the fit",
        "TOO HIGH",
        "TOO LOW",
    }


def test_a_reference_year_wins_and_its_import_is_proved(cli, athens):
    table = write("t.csv", f"{HEADER},athens_50\n{ROW},1640\n")
    cli("climate", "calibrate", table)
    (added,) = cli.json("climate", "add", athens, "--site", "athens")
    assert [figure["passed"] for figure in added["published"]] == [None] * 2 + [True] * 6
    assert added["published"][2]["computed"] == pytest.approx(1377, abs=0.5)
    assert "reference year is still used" in cli("climate", "calibrate", table).stderr
    assert find_climate("athens").kind == "reference"
    cli("climate", "remove", "athens")
    assert find_climate("athens").calibration.published_yields == 1


@pytest.mark.parametrize("heading", ["yield", "graz"])
def test_a_synthesized_year_of_ones_own(cli, truth, heading):
    monthly = (ROOT / "climates" / "davos.toml").read_text(encoding="utf-8").replace('"Davos"', '"Graz"')
    cli("climate", "synthesize", write("graz.toml", monthly), "-o", "graz.csv")
    cli("climate", "add", "graz.csv")
    plain, rows = find_climate("graz").checksum, random_collectors(np.random.default_rng(0), 9)
    table = datasheets(truth, "davos", rows[:8]).rename(columns=lambda name: name.replace("davos", heading))
    found = cli("climate", "calibrate", saved(table.assign(name='A, "B" | ' + table.name)), "--site", "Graz")
    assert found.stderr == "" and find_climate("graz").calibration.collectors[0].name == 'A, "B" | C0'
    assert yields_on(find_climate("graz"), "davos", rows[8:]) == pytest.approx(
        yields_on(truth, "davos", rows[8:]), rel=0.01
    )
    assert annual(cli.json("run", "cpc", "--climate", "store/calibrated/graz.csv"))[0] == pytest.approx(1630, rel=0.01)
    cli("climate", "remove", "graz")
    assert find_climate("graz").checksum == plain


def test_real_hours_are_never_adjusted(cli, athens):
    assert "real hours" in cli.refusal("climate", "calibrate", write("t.csv", HEADER), "--site", athens)


@pytest.mark.parametrize("name", ["AUX", "com1"])
def test_a_name_that_windows_reserves_is_stored_under_another(cli, name):
    cli("climate", "add", ROOT / "climates" / "davos.csv", "--name", name)
    assert [path.name for path in Path("store").iterdir()] == [f"{name.lower()}-.csv"]
    assert cli.json("climate", "list")[4]["name"] == name
    cli("climate", "remove", name)
    assert not list(Path("store").iterdir())
