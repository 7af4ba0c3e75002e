"""Years made from monthly values."""

import json
from pathlib import Path

import numpy as np
import pytest
import real_years
from helpers import PVLIB_DATA, annual, write
from real_years import FLAT_PLATE, annual_figures, monthly_of

from yieldcalc.climate import native
from yieldcalc.climate.intake.reading import read_climate
from yieldcalc.climate.options import ReadOptions
from yieldcalc.climate.synthesis.generator import synthesize
from yieldcalc.climate.synthesis.held_out import held_out_error
from yieldcalc.climate.synthesis.monthly import Monthly
from yieldcalc.model.sun import sun_year
from yieldcalc.model.year import MONTH_OF_DAY, MONTH_OF_HOUR, monthly_energy, monthly_mean

VALLEY = {
    "latitude": 46.8,
    "longitude": 9.8,
    "utc_offset": 1,
    "ghi": [50, 70, 118, 144, 166, 166, 170, 149, 112, 82, 50, 40],
    "dhi": [17, 22, 39, 50, 65, 81, 71, 69, 49, 36, 24, 18],
    "temp_air": [-5, -4.5, -1.5, 1.5, 7, 9.5, 12, 12, 8, 4.5, -1, -4],
    "wind_speed": [2.5] * 12,
}
ANCHOR = {"plane_tilt": 30, "plane_irradiation": 1630}
EXTREMES = {
    "temp_min": [-9.5, -9.5, -6, -2.5, 2, 5, 7, 7, 3.5, 0.5, -4.5, -8],
    "temp_max": [-0.5, 1, 4, 6.5, 12.5, 15, 18, 18, 14, 10.5, 3.5, 0],
}


def valley_file(**changes):
    """None takes a key out."""
    keys = {key: value for key, value in (VALLEY | changes).items() if value is not None}
    return write("m.toml", "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))


def valley(**changes):
    keys = {key: np.array(v, float) if isinstance(v, list) else v for key, v in (VALLEY | changes).items()}
    return synthesize(Monthly("Valley", **keys))


def of_days(hourly, pick):
    days = pick(hourly.reshape(365, 24), axis=1)
    return [days[month == MONTH_OF_DAY].mean() for month in range(12)]


def top_of_atmosphere(latitude):
    sun = sun_year(latitude, 15, 1)
    return sun.extraterrestrial * np.maximum(sun.up, 0)


@pytest.mark.parametrize("latitude", [-90, -34, 0, 69.6])
def test_any_place(latitude):
    ghi, temp_air = 0.45 * monthly_energy(top_of_atmosphere(latitude)), np.linspace(0, 11, 12)
    year = synthesize(Monthly("Anywhere", latitude, 15, 1, ghi, temp_air, temp_min=temp_air - 3, temp_max=temp_air + 3))
    assert monthly_energy(year.ghi) == pytest.approx(ghi, abs=0.05)
    assert monthly_mean(year.temp_air) == pytest.approx(temp_air, abs=0.01)
    assert of_days(year.temp_air, np.ptp) == pytest.approx([6] * 12, abs=0.05)
    assert year.dni.min() >= 0 and (ghi[MONTH_OF_HOUR][year.dni > 0] > 0).all()


@pytest.mark.parametrize("latitude", [-23, 47, 60])
@pytest.mark.parametrize(("clearness", "diffuse_share"), [(0.75, 0.12), (0.6, 0.7), (0.2, 0.5), (0.2, 1)])
def test_every_hour_is_possible_in_the_clearest_and_the_darkest_months(latitude, clearness, diffuse_share):
    top = top_of_atmosphere(latitude)
    ghi = clearness * monthly_energy(top)
    year = synthesize(Monthly("Extreme", latitude, 15, 1, ghi, np.full(12, -5.0), dhi=diffuse_share * ghi))
    up = np.maximum(year.sun().up, 0)
    assert year.dni.max() <= 1050 and (year.dni * up <= year.ghi + 0.1).all()
    assert (year.ghi < top)[up > 0.1].all()
    is_met = monthly_energy(year.ghi - year.dni * up) == pytest.approx(diffuse_share * ghi, rel=0.03, abs=0.5)
    assert is_met or "Check dhi" in year.warnings[0]
    assert is_met or clearness == 0.75


def test_the_sums_and_the_daily_extremes_are_met():
    year = valley(**EXTREMES)
    assert monthly_energy(year.ghi - year.dni * np.maximum(year.sun().up, 0)) == pytest.approx(VALLEY["dhi"], abs=0.1)
    assert monthly_mean(year.temp_air) == pytest.approx(VALLEY["temp_air"], abs=0.01)
    assert of_days(year.temp_air, np.min) == pytest.approx(EXTREMES["temp_min"], abs=0.05)
    assert of_days(year.temp_air, np.max) == pytest.approx(EXTREMES["temp_max"], abs=0.05)
    assert 13 <= year.temp_air.reshape(365, 24).mean(axis=0).argmax() <= 15 and not year.warnings


def test_daily_range_and_spread():
    assert np.ptp(valley(daily_range=11.6).temp_air.reshape(365, 24), axis=1).mean() == pytest.approx(11.6, abs=0.02)
    steady, usual, wild = (annual_figures(valley(spread=s), [FLAT_PLATE])[0, 3] for s in (0.5, 1, 1.5))
    assert steady < usual < wild


def test_the_air_of_a_cool_coast_hardly_follows_the_sun():
    real = read_climate(PVLIB_DATA / "703165TY.csv", ReadOptions())

    def warmth_of_sunny_hours(year):
        return (year.temp_air - monthly_mean(year.temp_air)[MONTH_OF_HOUR])[year.ghi > 200].mean()

    for with_extremes, kelvin in ((False, 1), (True, 0.5)):
        made = synthesize(monthly_of(real, with_extremes=with_extremes))
        assert warmth_of_sunny_hours(made) == pytest.approx(warmth_of_sunny_hours(real), abs=kelvin)


def test_the_command_writes_a_stand_in_that_run_takes(cli):
    cli("climate", "synthesize", valley_file(**ANCHOR, **EXTREMES), "-o", "year.csv")
    from_file = cli.json("run", "unglazed", "--climate", "year.csv", "--tilt", 30)
    assert annual(from_file)[0] == pytest.approx(1630, rel=0.002)
    assert from_file["results"][0]["climate_kind"] == "stand-in"


@pytest.mark.parametrize(
    ("below", "above", "doubt"), [(12, 12, "more than so little sun can cause"), (0.5, 9, "are missed by up to")]
)
def test_doubtful_extremes_are_named(cli, below, above, doubt):
    means = np.array(VALLEY["temp_air"])
    file = valley_file(temp_min=(means - below).tolist(), temp_max=(means + above).tolist())
    (warning,) = cli.json("climate", "synthesize", file)["warnings"]
    assert doubt in warning and "January" in warning and "not the month's records" in warning


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"latitude": -46.8}, "latitude's sign"),
        ({"ghi": VALLEY["ghi"][1:]}, "twelve values"),
        (ANCHOR | {"plane_irradiation": 2500}, "plane_irradiation"),
        ({"wind_speed": None, "wind_sped": [2] * 12}, "did you mean wind_speed"),
        ({"temp_max": EXTREMES["temp_max"]}, "give both or neither"),
        (EXTREMES | {"daily_range": 8}, "leave daily_range out"),
        ({"temp_min": EXTREMES["temp_max"], "temp_max": EXTREMES["temp_min"]}, "not below January's temp_air of -5"),
    ],
)
def test_wrong_monthly_figures(cli, changes, cause):
    assert cause in cli.refusal("climate", "synthesize", valley_file(**changes))
    assert not Path("m.csv").exists()


def test_the_order_of_bright_and_dull_days_is_that_of_the_first_release():
    """By it, `resembles_a_stand_in` knows any year that we ever made. These are its Davos from 1 June, in kWh/m²."""
    released = [2.2, 3.3, 4.0, 4.5, 6.3, 5.9, 7.6, 4.5, 8.0, 7.6, 6.0, 4.1, 5.2, 6.1, 6.1, 4.5, 6.0, 2.4, 3.2, 7.9]
    assert np.corrcoef(valley().ghi.reshape(365, 24).sum(axis=1)[151:171] / 1000, released)[0, 1] > 0.95


@pytest.fixture(scope="module", params=real_years.DOWNLOADS.values())
def unseen_year(request, data):
    return read_climate(data / "downloads" / request.param, ReadOptions())


@pytest.mark.parametrize("given", [{}, {"with_diffuse": False, "with_anchor": False}, {"with_extremes": True}])
def test_years_that_the_fit_never_saw_are_within_the_printed_error(unseen_year, given):
    monthly = monthly_of(unseen_year, **given)
    ours, theirs = (annual_figures(year, [FLAT_PLATE])[0, 1:] for year in (synthesize(monthly), unseen_year))
    assert (np.round(100 * np.abs(ours / theirs - 1), 1) <= held_out_error(monthly).largest).all()


def test_the_error_is_in_the_terminal_the_json_and_the_file(cli):
    file = valley_file(**ANCHOR, daily_range=11)
    error = cli.json("climate", "synthesize", file)["held_out_error"]
    assert (error["given"], error["unmeasured"]) == (["dhi", "plane_irradiation"], ["daily_range"])
    typical = "typically {:.1f} / {:.1f} / {:.1f} %".format(*error["typical"])
    for text in (
        cli("climate", "synthesize", file).stdout,
        Path("m.csv").read_text(encoding="utf-8").split("hour,")[0],
    ):
        assert typical in text and f"{error['years']} real years" in text and "daily_range is not measured" in text
    assert native.read_own(Path("m.csv")).checksum == cli.json("climate", "show", "m.csv")["checksum"]
    from_less = cli.json("climate", "synthesize", valley_file(dhi=None))["held_out_error"]
    assert from_less["given"] == [] and np.greater(from_less["typical"], error["typical"]).all()


def test_a_name_that_may_be_misread_is_not_passed_over(cli):
    text = valley_file().read_text(encoding="utf-8")
    stray = write("m.toml", 'name = "Zürich Höngg Süd'.encode() + b'\xe9"\n' + text.encode())
    assert "line 1" in cli.json("climate", "synthesize", stray)["warnings"][0]
