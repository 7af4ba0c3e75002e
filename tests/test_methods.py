"""Which method is used, and the warnings that ask the user to choose."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import HEADER, PVLIB_DATA, ROW, SAMPLES, annual, flat_file, open_workbook, values, write

import yieldcalc
from yieldcalc.climate.sites import SITES, stand_in
from yieldcalc.model.annual import annual_output_like, group, monthly_output
from yieldcalc.model.exposure import expose
from yieldcalc.model.mounting import Mounting

TMY3 = PVLIB_DATA / "723170TYA.CSV"


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({}, "scenocalc"),
        ({"tilt": 70, "azimuth": 0}, "scenocalc"),
        ({"tracking": "ns-axis"}, "scenocalc"),
        ({"azimuth": 10}, "corrected"),
        ({"climates": TMY3}, "corrected"),
        ({"climates": TMY3, "tracking": "two-axis"}, "corrected"),
    ],
)
def test_the_default_is_scenocalc_only_where_it_has_a_figure(options, method):
    default, named = (yieldcalc.calculate("flat-plate", **options, method=m).to_dict() for m in (None, method))
    assert default == named and {default["method"], *(site["method"] for site in default["results"])} == {method}


def test_each_climate_gets_its_own_method(cli):
    arguments = ("run", "flat-plate", "--climate", "davos", "--climate", TMY3)
    document = cli.json(*arguments, "-o", "result.xlsx")
    assert [document["method"], *(site["method"] for site in document["results"])] == [
        "mixed",
        "scenocalc",
        "corrected",
    ]
    assert "scenocalc for Davos; corrected for GREENSBORO" in cli(*arguments).stdout
    book = open_workbook("result.xlsx")
    assert "method corrected" in values(book, "site2_head")[2][0] and values(book, "method") == [[None]]


def test_a_saved_workbook_keeps_its_method(cli):
    assert cli.json("run", SAMPLES / "format-1" / "input.xlsx")["method"] == "scenocalc"  # it faces −10°


def test_athens_facing_west(cli, athens):
    arguments = ("run", "flat-plate", "--climate", athens, "--tilt", 45, "--azimuth", 90, "--temperatures", 50)
    default, named = cli.json(*arguments), cli.json(*arguments, "--method", "scenocalc")
    assert default["warnings"] == [] and annual(named)[1] > 1.3 * annual(default)[1]
    assert f"gives {annual(named)[1]:.1f} and corrected {annual(default)[1]:.1f}" in named["warnings"][0]
    assert cli.json("run", "tubes", "--climate", athens)["warnings"] == []


def test_an_impossible_hour_is_bounded_by_default_and_named_under_scenocalc():
    default, named = (
        yieldcalc.calculate("flat-plate", climates=TMY3, tracking="two-axis", method=m) for m in (None, "scenocalc")
    )
    default_peak, named_peak = (result.hourly().eval("beam + diffuse").max() for result in (default, named))
    assert default_peak < 1400 and default.warnings == []
    (warning,) = named.warnings
    assert "impossible hour" in warning and f"{named_peak:.0f} W/m²" in warning and "Use --method corrected" in warning


@pytest.mark.parametrize("command", ["run", "datasheet", "batch"])
def test_nothing_is_said_at_the_keymark_mounting(cli, command):
    assert cli(command, "flat-plate").stderr == cli(command, flat_file(method="scenocalc")).stderr == ""


def test_a_catalogues_repeated_warnings_are_one_line(cli):
    rows = [f"C{n}{ROW[4:].replace('0.017', '')},{'' if n else 95}" for n in range(9)]
    found = cli("batch", write("t.csv", "\n".join([HEADER + ",tilt", *rows])), "--climate", "davos", "-o", "out.csv")
    (folded,) = (line for line in found.stderr.splitlines() if "a2 is not given" in line)
    assert "C0 (row 2)" in folded and "5 more: 9 collectors in all" in folded and "tilt = 95" in found.stderr
    assert yieldcalc.compare("t.csv").warnings.str.contains("a2 is not given").all()


@pytest.mark.parametrize("example", ["tubes", "unglazed"])
@pytest.mark.parametrize("mounting", [Mounting(90, 90), Mounting(tracking="two-axis")])
def test_the_other_methods_yield_from_the_hours_that_differ(example, mounting):
    year = stand_in(SITES["davos"])
    year = replace(year, dni=np.where(year.ghi > 0, np.maximum(year.dni, 30), 0))
    groups = group([yieldcalc.load_case(example).collector])
    known, other = (expose(year, mounting, method) for method in ("scenocalc", "corrected"))
    given, expected = (monthly_output(groups, exposure, [5, 50]).sum(axis=2) for exposure in (known, other))
    assert given != pytest.approx(expected, rel=1e-4)
    assert annual_output_like(groups, other, [5, 50], known, given) == pytest.approx(expected, rel=1e-12)
