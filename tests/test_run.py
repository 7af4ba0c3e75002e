"""`yieldcalc run` and the Python API."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import annual, flat_file, flat_keys, open_workbook, values

import yieldcalc
from yieldcalc.climate.lookup import find_climate, of_years


def test_json_has_the_promised_fields_and_writes_no_file(cli):
    document = cli.json("run", "flat-plate")
    assert document["collector"].items() >= {"eta0_b": 0.739, "kd": 0.91, "a1": 3.51, "a2": 0.017}.items()
    assert [(r["climate"], r["climate_kind"], r["tilt"]) for r in document["results"]] == [
        ("Athens", "stand-in", 25),
        ("Davos", "stand-in", 30),
        ("Stockholm", "stand-in", 45),
        ("Würzburg", "stand-in", 35),
    ]
    entry = document["results"][0]["yields"][1]
    assert (entry["temperature"], len(entry["monthly"])) == (50, 12)
    assert entry["annual_per_module"] == pytest.approx(2.02 * entry["annual"])
    assert not list(Path().iterdir())


def test_the_terminal_names_the_stand_in_and_an_earlier_result_is_kept(cli):
    assert "Stand-in climate for Athens" in cli("run", flat_file()).stdout
    cli("run", "case.json")
    assert {path.name for path in Path().glob("*.xlsx")} == {"case-result.xlsx", "case-result-2.xlsx"}


def test_options_take_the_place_of_keys(cli):
    options = ("--climate", "Wurzburg", "--tilt", 60, "--azimuth", -30, "--temperatures", "10,20,30,40")
    from_keys = flat_file("keys.json", climates=["wuerzburg"], tilt=60, azimuth=-30, temperatures=[10, 20, 30, 40])
    assert cli.json("run", flat_file(tilt=5), *options) == cli.json("run", from_keys)


def test_missing_wind_and_long_wave_are_never_a_silent_zero(cli, athens):
    message = cli.refusal("run", "unglazed", "--climate", athens)
    assert "no column wind_speed" in message and "--longwave" in message
    calm, windy = (
        cli.json("run", "unglazed", "--climate", athens, "--wind-speed", wind, "--longwave", 330) for wind in (1, 6)
    )
    assert annual(calm)[3] > annual(windy)[3]
    assert any("constant wind_speed of 1" in warning for warning in calm["warnings"])


def test_all_faults_come_at_once(cli):
    message = cli.refusal("run", flat_file(eta0_b=73.9, a1="x", tilt=200, a_22=1))
    assert [key for key in ("eta0_b", "a1", "tilt", "a_22") if f"case.json, key {key}" not in message] == []


def test_the_api_gives_the_commands_figures(cli):
    frame = yieldcalc.calculate(yieldcalc.build_case(**flat_keys()), climates="davos", tilt=50).annual()
    expected = annual(cli.json("run", flat_file(), "--climate", "davos", "--tilt", 50))
    assert frame.loc["Davos"].tolist() == [*expected, "stand-in"]
    with pytest.raises(yieldcalc.InputError, match="did you mean kd"):
        yieldcalc.build_case(**flat_keys(kd=None, k_dd=0.9))


def test_a_run_imports_no_heavy_library():
    code = (
        "import sys, yieldcalc.cli as c; c.prepare_process(); "
        "c.commands(['run', 'flat-plate'], standalone_mode=False); "
        "print(sorted({'pandas', 'scipy', 'pvlib', 'typst', 'xlwings'} & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split()[-1] == b"[]"


def test_several_years_give_their_mean_and_spread():
    year = find_climate("davos")
    years = {
        2019 + n: replace(year, ghi=f * year.ghi, dni=f * year.dni, site=None) for n, f in enumerate((0.9, 1.05, 1))
    }
    singles = np.array(
        [annual(yieldcalc.calculate("pvt", climates=of_years({0: one})).to_dict()) for one in years.values()]
    )
    result = yieldcalc.calculate("pvt", climates=of_years(years))
    (site,) = result.to_dict()["results"]
    assert annual(result.to_dict()) == pytest.approx(singles.mean(axis=0)) and site["years"] == [2019, 2020, 2021]
    assert site["yields"][1]["by_year"] == pytest.approx(singles[:, 2])
    assert result.annual().spread_25["Davos"] == pytest.approx(singles[:, 2].std(ddof=1))
    assert "from year to year" in repr(result) and "means of the 3 years 2019 to 2021" in repr(result)


def test_an_unknown_site_is_listed_with_the_other_faults(cli):
    message = cli.refusal("run", flat_file(eta0_b=73.9, climates=["davos", "Atlantis"]))
    assert "key eta0_b" in message and "value 2: 'Atlantis' is neither" in message


def test_without_an_area_no_block_is_empty_and_no_row_is_doubled(cli):
    site = annual(cli.json("run", "cpc", "-o", "result.xlsx"))
    book = open_workbook("result.xlsx", data_only=True)
    assert values(book, "summary_module")[1][4] == pytest.approx(100 * site[1] / site[0])
    assert [row[0] for row in book["Athens"].values if str(row[0]).startswith("Year")] == ["Year"]
