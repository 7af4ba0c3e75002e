"""The latent heat of an unglazed collector below the dew point."""

import numpy as np
import psychrolib
import pytest
from helpers import annual, codes, flat_file, open_workbook, pdf_pages, values, write
from python_calamine import CalamineWorkbook
from weather import loaded, year

import yieldcalc
from yieldcalc.model.condensation import KELVIN_PER_PASCAL, latent_gain

psychrolib.SetUnitSystem(psychrolib.SI)
ABSORBER = {"area": 2, "eta0_b": 0.6, "kd": 0.9, "a1": 14, "a2": 0, "b0": 0, "climates": "athens", "temperatures": 5}


def test_the_gain_by_hand():
    """h = 2.8 + 3·1.5 = 7.3 W/(m² K), and the vapour pressures at 8 and 0 °C differ by 461 Pa."""
    assert pytest.approx(0.622 * 2.48e6 / (101325 * 1006) * 1.11757, rel=1e-5) == KELVIN_PER_PASCAL
    gains = latent_gain(0.0, np.array([8.0, 0.0, -5.0]), np.full(3, 1.5))
    assert gains == pytest.approx([7.3 * 0.016913 * 461, 0, 0], abs=0.2)


def test_each_hour_agrees_with_the_humidity_ratios_of_psychrolib():
    """There, the water that condenses is h/cp·Le^−0.66 times the difference in humidity ratio between air and surface.

    The humidity ratio is 0.622·pv/(p − pv), where our rule has 0.622·pv/p, so it is larger by up to 4 %.
    """
    hours = yieldcalc.calculate(yieldcalc.build_case(**ABSORBER, condensation=0.5)).hourly()
    climate = yieldcalc.load_climate("athens").year
    dew, h = np.maximum(climate.temp_dew, 5), 2.8 + 3 * 0.5 * climate.wind_speed
    dry = (0.6 * (hours.beam + 0.9 * hours.diffuse) - 14 * (5 - hours.temp_air)).to_numpy()

    def over_the_surface(quantity):
        return np.array([quantity(temperature) for temperature in dew]) - quantity(5)

    by_pressure = 0.5 * h * 0.016913 * over_the_surface(psychrolib.GetSatVapPres)
    assert hours.output_5.to_numpy() == pytest.approx(np.maximum(dry + by_pressure, 0), rel=0.002, abs=0.05)
    water = h / 1006 * 0.845**-0.66 * over_the_surface(lambda t: psychrolib.GetHumRatioFromTDewPoint(t, 101325))
    assert hours.condensation_5.sum() == pytest.approx(0.5 * 2.48e6 * water.sum(), rel=0.04)


def test_its_share_is_what_the_yield_gains_in_each_month(cli):
    without = cli.json("run", "unglazed", "--temperatures=-5,0,5")
    wet = cli.json("run", "unglazed", "--temperatures=-5,0,5", "--condensation", 0.5)
    for site, dry_site in zip(wet["results"], without["results"], strict=True):
        for entry, dry in zip(site["yields"], dry_site["yields"], strict=True):
            share = entry["condensation"]
            assert share["monthly"] == pytest.approx(np.subtract(entry["monthly"], dry["monthly"]), abs=1e-8)
            assert share["annual"] > 1 and share["annual_per_module"] == pytest.approx(2 * sum(share["monthly"]))
            assert "condensation" not in dry
    assert "below-dew-point" in codes(without) and "below-dew-point" not in codes(wet)
    (message,) = (notice["message"] for notice in wet["notices"] if notice["code"] == "condensation")
    assert all(part in message for part in ("not a Keymark figure", "Frost is not", "humidity has not been checked"))


def test_it_changes_nothing_above_the_dew_point_or_at_zero(cli):
    plain = cli.json("run", "unglazed", "--temperatures", "30,40")
    assert annual(cli.json("run", "unglazed", "--temperatures", "30,40", "--condensation", 1)) == annual(plain)
    off, absent = (cli.json("run", "unglazed", "--temperatures", 0, *flag) for flag in (["--condensation", 0], []))
    assert off["results"] == absent["results"] and "below-dew-point" not in codes(off) + codes(plain)
    assert "below-dew-point" not in codes(cli.json("run", "flat-plate", "--temperatures", 0))


def test_many_collectors_at_once_give_what_each_gives_alone():
    cases = [yieldcalc.build_case(**ABSORBER | {"a1": 10 + n / 10}, condensation=n / 60) for n in range(60)]
    together = yieldcalc.compare(cases)["athens_5_per_m2"]
    alone = [yieldcalc.calculate(cases[n]).annual().yield_5.item() for n in (0, 1, 30, 59)]
    assert together[[0, 1, 30, 59]].tolist() == pytest.approx(alone)


def test_it_reaches_the_workbook_the_datasheet_and_the_map(cli):
    document = cli.json("run", "heat-pump-source", "--climate", "wuerzburg", "-o", "result.xlsx")
    share, book = document["results"][0]["yields"][0]["condensation"], open_workbook("result.xlsx")
    assert [row[1] for row in values(book, "site1_condensation")[3:15]] == pytest.approx(2 * np.array(share["monthly"]))
    assert "Not a Keymark figure" in values(book, "site1_notice")[0][0]
    assert "condensation" in cli.json("datasheet", "result.xlsx", "-o", "sheet.pdf")["reservations"][-1]
    assert "Frost is not modelled" in pdf_pages("sheet.pdf")[1]
    found = yieldcalc.orient("result.xlsx", temperatures=[0])
    assert found.map().max().max() == pytest.approx(found.best().annual.item(), rel=0.002)


def test_the_hourly_sheet_has_a_column_for_it(cli):
    cli("run", "heat-pump-source", "--climate", "davos", "--temperatures", 0, "--hourly", "-o", "hours.xlsx")
    headings, *hours = CalamineWorkbook.from_path("hours.xlsx").get_sheet_by_name("Davos hourly").to_python()[1:]
    column = headings.index("Heat from condensation at 0°C, W/m²")
    expected = yieldcalc.calculate("hours.xlsx").annual().condensation_0.item()
    assert sum(hour[column] for hour in hours) / 1000 == pytest.approx(expected)


def test_the_cells_of_a_pvt_collector_are_warmed_by_it():
    keys = ABSORBER | {"eta0_b": 0.5, "pv_power": 400, "pv_gamma": -0.004, "pv_coupling": 40, "pv_loss": 0}
    hours = yieldcalc.calculate(yieldcalc.build_case(**keys, condensation=1)).hourly().query("output_5 > 0")
    expected = 0.2 * (hours.beam + 0.9 * hours.diffuse).clip(0) * (1 - 0.004 * (5 + hours.output_5 / 40 - 25))
    assert hours.electricity_5.to_numpy() == pytest.approx(expected.to_numpy())


def test_a_climate_needs_humidity_and_wind():
    case = yieldcalc.build_case(**ABSORBER, condensation=0.5)
    with pytest.raises(yieldcalc.InputError, match="climate year has neither a dew point nor a relative humidity"):
        yieldcalc.calculate(case, climates=loaded(year()))
    calm = loaded(year().drop(columns="wind_speed").assign(relative_humidity=60 + 20 * np.sin(np.arange(8760) / 9)))
    with pytest.raises(yieldcalc.InputError, match="has no column wind_speed"):
        yieldcalc.calculate(case, climates=calm)
    result = yieldcalc.calculate(case, climates=calm, wind_speed=3)
    assert result.annual().condensation_5.item() > 10 and "stand-in's humidity" not in str(result.notes)


def test_wrong_values_are_named(cli):
    assert "give 0.5" in cli.refusal("run", flat_file(condensation=50))
    assert "condensation-on-glazed" in codes(cli.json("run", flat_file(condensation=0.5)))
    table = write("t.csv", "name,eta0_b,kd,a1,a2,b0,Condensation [%]\nA,0.6,0.9,14,0,0,50\n")
    assert cli.json("batch", table)[0]["collector"]["condensation"] == 0.5
