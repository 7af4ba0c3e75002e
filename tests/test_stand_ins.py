"""The four stand-in years."""

import tomllib

import numpy as np
import pytest
import real_years
import remake_outputs
from helpers import PUBLISHED, ROOT, SAMPLES, annual
from real_years import annual_figures

import yieldcalc
from yieldcalc.climate.sites import SITES, stand_in
from yieldcalc.model.exposure import expose
from yieldcalc.model.mounting import Mounting


@pytest.mark.parametrize("key", SITES)
def test_a_stand_in_is_remade_from_its_monthly_file_and_the_published_figures(key):
    made, shipped = remake_outputs.stand_in(key).year, stand_in(SITES[key])
    for name, values in shipped.columns().items():
        # Another processor may round a value to the other side of its last digit.
        assert np.mean(made.columns()[name] != values) < 0.001, name
        assert np.abs(made.columns()[name] - values).max() <= (1 if name == "longwave" else 0.1001)


@pytest.mark.parametrize("key", SITES)
def test_a_stand_in_meets_its_sites_totals(cli, key):
    tilt, irradiation, temp_air = PUBLISHED["sites"][key]
    facts = cli.json("climate", "show", key)
    assert (facts["kind"], facts["plane_tilt"]) == ("stand-in", tilt)
    assert facts["plane"]["annual"] == pytest.approx(irradiation, rel=0.002)
    assert facts["temp_air"]["annual"] == pytest.approx(temp_air, abs=0.05)


@pytest.mark.parametrize("key", SITES)
def test_the_weather_is_realistic(key):
    year = stand_in(SITES[key])
    sun = year.sun()
    top = sun.extraterrestrial * np.maximum(sun.up, 0)
    daily = year.ghi.reshape(365, 24).sum(axis=1) / top.reshape(365, 24).sum(axis=1)
    assert 0.08 < daily.std() < 0.22 and daily.max() < 0.88
    high = sun.up > 0.3
    assert np.corrcoef(year.ghi[high] / top[high], (year.dni * sun.up)[high] / year.ghi[high])[0, 1] > 0.8
    assert 12 <= year.temp_air.reshape(365, 24).mean(axis=0).argmax() <= 15
    assert (year.temp_dew <= year.temp_air).all() and 130 < year.longwave.min() < year.longwave.max() < 480
    tracker = expose(year, Mounting(tracking="two-axis"), "corrected")
    assert (tracker.beam + tracker.diffuse).max() < 1367
    # ScenoCalc's formulas have no bound at the horizon, so the weather itself must have no spike there.
    tracker = expose(year, Mounting(tracking="two-axis"), "scenocalc")
    assert (tracker.beam + tracker.diffuse)[year.sun("scenocalc").up < 0.17].max() < 1367


@pytest.mark.parametrize("tilt", [25, 30, 35, 40, 45])
def test_athens_is_within_1_percent_for_every_certified_collector(data, tilt):
    years = stand_in(SITES["athens"]), real_years.sample(data, "Athens, Meteonorm")
    ours, real = (annual_figures(year, real_years.certified(data), Mounting(tilt, 0)) for year in years)
    assert ours.shape == (22, 4) and ours == pytest.approx(real, rel=0.01)


@pytest.mark.parametrize("tracking", ["ns-axis", "ew-axis", "two-axis"])
def test_athens_is_within_3_percent_for_a_tracking_trough(data, tracking):
    troughs = [yieldcalc.load_case("trough").collector, real_years.certified(data)[16]]
    years = stand_in(SITES["athens"]), real_years.sample(data, "Athens, Meteonorm")
    ours, real = (annual_figures(year, troughs, Mounting(tracking=tracking), "corrected") for year in years)
    assert ours == pytest.approx(real, rel=0.03)


def test_stockholm_is_within_1_percent_of_the_paper(cli):
    found = annual(cli.json("run", "tubes", "--climate", "stockholm", "--tilt", 45))
    assert found == pytest.approx(PUBLISHED["tubes"]["stockholm"], rel=0.01)


def test_the_unglazed_datasheet_is_met_and_is_not_called_confirmed():
    found = yieldcalc.audit(ROOT / "reference_outputs" / "yields.csv")
    unglazed = found[found.name.str.startswith("DualSun")]
    assert len(unglazed) == 8 and (unglazed.difference.abs() <= np.maximum(0.015 * unglazed.published, 3)).all()
    assert found.passed.all() and set(found.verdict) == {"in the fit"}


def test_stockholms_months():
    chart = PUBLISHED["stockholm_months"]
    months = chart["area"] * yieldcalc.calculate("flat-plate").monthly().irradiation["Stockholm"]
    assert months.tolist() == pytest.approx(chart["irradiation"], abs=3)


def test_flat_plates_that_were_not_in_the_fit():
    found = yieldcalc.audit(ROOT / "reference_outputs" / "yields-for-checking.csv")
    flat = found[~found.name.str.startswith("Ritter")]
    assert ((flat.difference / flat.published).abs() <= [0.015, 0.03] * 2).all() and set(flat.verdict) == {"ok"}


def test_our_figures_of_the_athens_year_are_that_years(athens):
    for entry in tomllib.loads((ROOT / "reference_outputs" / "athens-year.toml").read_text("utf-8"))["figures"]:
        found = yieldcalc.calculate(entry["example"], climates=athens, **entry["conditions"])
        assert annual(found.to_dict())[1:] == pytest.approx(entry["yields"], abs=0.05)


def test_outputs_say_what_a_stand_in_and_the_wind_terms_rest_on(cli):
    document = cli.json("run", "unglazed")
    text = " ".join(document["notes"])
    assert [site["calibrated_to"] for site in document["results"]] == [8, 2, 5, 4]
    assert "2 for Davos (one collector)" in text and "rest on one datasheet" in text
    assert "one datasheet" not in " ".join(cli.json("run", "flat-plate")["notes"])


def test_an_older_result_says_that_its_climates_have_changed(cli):
    warnings = cli.json("run", SAMPLES / "format-1" / "result.xlsx", "-o", "new.xlsx")["warnings"]
    assert [w.split(":")[0] for w in warnings if "has changed" in w] == ["Davos", "Würzburg"]
    assert not any("has changed" in warning for warning in cli.json("run", "new.xlsx")["warnings"])
