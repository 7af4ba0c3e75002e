"""`yieldcalc orient`."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import annual, open_workbook

import yieldcalc
from yieldcalc.climate.lookup import find_climate, of_years

CASES = [("flat-plate", {}), ("tubes", {"method": "scenocalc"}), ("pvt", {"ground_cover": 0.6, "rows": 5})]


def run_at(example, tilt, azimuth, **options):
    options = {"method": "corrected", **options}
    return annual(yieldcalc.calculate(example, tilt=float(tilt), azimuth=float(azimuth), **options).to_dict())[1]


@pytest.mark.parametrize(("example", "options"), CASES)
def test_the_map_and_the_best_are_what_run_gives(example, options):
    options = {"climates": "athens", "temperatures": [40], **options}
    found = yieldcalc.orient(example, **options)
    grid, (tilt, azimuth, energy, _) = found.map().loc["Athens", 40], found.best().iloc[0]
    for at in ((0, 0), (35, -45), (60, 100), (90, 180)):
        assert grid.loc[at] == pytest.approx(run_at(example, *at, **options), rel=2e-5, abs=1e-3)
    assert energy == pytest.approx(run_at(example, tilt, azimuth, **options), rel=1e-12)
    fine = [run_at(example, tilt + a, azimuth + b, **options) for a in np.arange(-3, 3.1, 1.5) for b in range(-6, 7, 2)]
    assert energy > 0.999 * max(*fine, grid.max().max())


def test_the_regions_hold_the_points_within_1_and_5_percent(cli):
    (site,) = cli.json("orient", "flat-plate", "--climate", "davos", "--temperatures", 50)["results"]
    (best,) = site["best"]
    assert site["method"] == "corrected" and best["own"] == pytest.approx(
        run_at("flat-plate", 30, 0, climates="davos", temperatures=[50])
    )
    for region in best["within"]:
        rows, columns = np.nonzero(np.array(best["map"]) >= (1 - region["margin"]) * best["annual"])
        assert region["tilt"] == [site["tilts"][rows.min()], site["tilts"][rows.max()]]
        assert region["azimuth"] == [site["azimuths"][columns.min()], site["azimuths"][columns.max()]]


def test_south_of_the_equator_it_faces_north():
    year = find_climate("davos")
    moved = {name: np.roll(hours, 24 * 182) for name, hours in year.columns().items()}
    southern = of_years({0: replace(year, latitude=-year.latitude, site=None, **moved)})
    best = yieldcalc.orient("flat-plate", climates=southern).to_dict()["results"][0]["best"][1]
    first, last = best["within"][1]["azimuth"]
    assert abs(best["azimuth"]) > 160 and first > 120 and last < -120


def test_the_workbook_and_the_terminal(cli):
    text = cli("orient", "flat-plate", "--climate", "davos", "--temperatures", "50,400").stdout
    assert "#100" in text and "no heat" in text and "Stand-in climate" in text and "not a Keymark figure" in text
    book = open_workbook("flat-plate-orientation.xlsx", with_drawings=True)
    best = yieldcalc.orient("flat-plate", climates="davos").best().loc["Davos", 50]
    assert [cell.value for cell in book["Summary"][6][3:6]] == pytest.approx(best.tolist()[:3])
    assert len(book["Davos"]._charts) == 1 and book["Davos map"].max_column == 73


def test_a_tracker_has_no_orientation_to_choose(cli):
    assert "ns-axis tracking" in cli.refusal("orient", "trough")
