"""Rows of collectors and tracker limits, against pvlib over whole years."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import CASES, HEADER, ROW, annual, flat_file, flat_keys, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pvlib import shading, tracking
from pvlib.bifacial import infinite_sheds, utils

import yieldcalc
from yieldcalc.climate.lookup import find_climate
from yieldcalc.model import rows
from yieldcalc.model.exposure import expose
from yieldcalc.model.mounting import Mounting, incidence, orientation
from yieldcalc.model.sun import sun_year

LATITUDES = [59.35, 10, -33.9]


def test_the_worked_example():
    assert rows.shaded_share(np.cos(np.radians(75)), np.cos(np.radians(40)), 0.5) == pytest.approx(0.324271, abs=1e-6)
    assert rows.sky_view(np.cos(np.radians(35)), 0.5) == pytest.approx(0.843610, abs=1e-6)


@pytest.mark.parametrize("latitude", LATITUDES)
@pytest.mark.parametrize("limit", [None, 45])
@pytest.mark.parametrize(("mode", "axis"), [("ns-axis", 180), ("ew-axis", 90)])
def test_a_trackers_angles_and_shade_are_pvlibs(latitude, mode, axis, limit):
    sun, mounting = sun_year(latitude, 15, 1), Mounting(tracking=mode, max_rotation=limit)
    day, plane = sun.up > 0, incidence(sun, mounting)
    zenith, azimuth = sun.zenith[day], sun.azimuth[day] + 180
    theirs = tracking.singleaxis(zenith, azimuth, axis_azimuth=axis, max_angle=limit or 90, backtrack=False)
    assert orientation(sun, mounting)[0][day] == pytest.approx(theirs["surface_tilt"], abs=1e-6)
    assert plane.normal[day] == pytest.approx(np.cos(np.radians(theirs["aoi"])), abs=1e-9)
    behind = shading.projected_solar_zenith_angle(zenith, azimuth, 0, axis) - theirs["tracker_theta"]
    assert np.abs(plane.theta_ns[day]) == pytest.approx(np.abs(behind), abs=1e-6)
    shade = shading.shaded_fraction1d(zenith, azimuth, axis, theirs["tracker_theta"], collector_width=1, pitch=2.5)
    assert rows.shaded_share(sun.up, plane.normal, 0.4)[day] == pytest.approx(shade, abs=1e-9)


@pytest.mark.parametrize("latitude", LATITUDES)
@pytest.mark.parametrize(("tilt", "azimuth"), [(35, 0), (60, 180), (20, -70)])
def test_fixed_rows_get_the_light_of_pvlibs_infinite_sheds(latitude, tilt, azimuth):
    year, sun = replace(find_climate("davos"), latitude=latitude), sun_year(latitude, 9.85, 1)
    day = sun.up > 0.1
    dni, dhi = np.full(8760, 600.0), 40 + 200 * np.maximum(sun.up, 0)
    year = replace(year, dni=dni, ghi=dhi + dni * np.maximum(sun.up, 0))
    ours = expose(year, Mounting(tilt, azimuth, ground_cover=0.55), "corrected", albedo=0)
    zenith, compass = sun.zenith[day], sun.azimuth[day] + 180

    def pvlib(albedo):
        light = (year.ghi[day], dhi[day], dni[day], albedo, "haydavies", sun.extraterrestrial[day])
        return infinite_sheds.get_irradiance_poa(tilt, azimuth + 180, zenith, compass, 0.55, 3, 2, *light)

    assert (ours.beam + ours.diffuse)[day] == pytest.approx(pvlib(0)["poa_global"], abs=1e-6)
    reflected = expose(year, Mounting(tilt, azimuth, ground_cover=0.55), "corrected", albedo=1).diffuse - ours.diffuse
    # pvlib follows the ground and its sky over a limited number of rows.
    assert reflected[day].sum() == pytest.approx(pvlib(1)["poa_ground_diffuse"].sum(), rel=0.02)


@pytest.mark.parametrize("cover", [0.1, 0.5, 1])
def test_the_view_factors_are_pvlibs(cover):
    tilts = np.arange(1.0, 91)
    cosines = np.cos(np.radians(tilts))
    assert rows.sky_view(cosines, cover) == pytest.approx(utils.vf_row_sky_2d_integ(tilts, cover), abs=1e-6)
    assert rows.ground_view(cosines, cover) == pytest.approx(
        utils.vf_row_ground_2d_integ(tilts, cover, max_rows=2000), abs=1e-4
    )


@settings(max_examples=25)
@given(
    st.sampled_from([{"tracking": "ns-axis"}, {"tracking": "ew-axis", "max_rotation": 40}])
    | st.fixed_dictionaries({"tilt": st.floats(10, 90), "azimuth": st.floats(-90, 90)}),
    st.floats(0.05, 0.7),
)
def test_the_loss_starts_at_0_and_grows_with_the_cover_and_the_rows(mounting, cover):
    def yields(**field):
        return np.array(annual(yieldcalc.calculate("tubes", climates="stockholm", **mounting, **field).to_dict()))

    free, few, many = yields(), yields(ground_cover=cover, rows=3), yields(ground_cover=cover)
    assert (
        yields(ground_cover=1e-9) == pytest.approx(free, rel=1e-6)
        and (yields(ground_cover=cover, rows=1) == free).all()
    )
    assert (free > few).all() and (few > many).all() and (many > yields(ground_cover=cover + 0.3)).all()
    assert free[0] - few[0] == pytest.approx(2 / 3 * (free[0] - many[0]))


def test_rows_reach_every_input_and_output(cli):
    free = cli.json("run", flat_file())
    found = cli.json("run", flat_file(ground_cover=0.5, rows=8), "-o", "result.xlsx")
    entry, alone = found["results"][2]["yields"][1], annual(free, 2)[2]
    assert (
        entry["loss"] == pytest.approx(1 - entry["annual"] / alone)
        and entry["annual_per_ground"] == entry["annual"] / 2
    )
    assert "not a Keymark figure" in found["notes"][0] and "Keymark" not in str(free)
    table = write("t.csv", f"{HEADER},ground_cover,rows\n{ROW},50 %,8\n")
    assert cli.json("run", "result.xlsx")["results"] == cli.json("batch", table)[0]["results"] == found["results"]
    assert yieldcalc.calculate("case.json").annual().loss_50["Stockholm"] == entry["loss"]
    assert "per m² of ground" in cli("run", "case.json").stdout and cli.json("datasheet", "case.json")["indicative"]


def test_rows_hide_the_cold_sky_as_much_as_they_hide_its_light():
    """In the dark, q = a4·L − a1·ΔT. The view factors are pvlib's, for a row and for a free plane."""
    keys = {"eta0_b": 0.5, "kd": 0.9, "a1": 10, "a2": 0, "a4": 0.4, "b0": 0, "climates": "davos", "temperatures": -40}
    case = yieldcalc.build_case(**keys, tilt=40)
    free, in_rows = (yieldcalc.calculate(case, ground_cover=cover).hourly() for cover in (None, 0.7))
    dark = free.beam + free.diffuse == 0
    of_free, of_rows = ((hours["output_-40"] - 10 * (hours.temp_air + 40))[dark] for hours in (free, in_rows))
    share = utils.vf_row_sky_2d_integ(40, 0.7) / ((1 + np.cos(np.radians(40))) / 2)
    assert of_free.mean() < -10 and of_rows.to_numpy() == pytest.approx(share * of_free.to_numpy(), abs=1e-3)


def test_one_collector_gives_the_same_heat_per_ground_on_either_area_basis():
    table = yieldcalc.compare(CASES / "both-areas.csv", climates="davos", temperatures=[50])
    assert table["davos_50_per_ground"].tolist() == pytest.approx([251.89, 251.89], abs=0.005)
    unknown = yieldcalc.build_case(**flat_keys(area_basis="aperture", ground_cover=0.5))
    assert [notice.code for notice in unknown.notices] == ["gross-area-missing"]


def test_at_the_stop_a_trough_is_out_of_focus():
    keys = flat_keys(k50=None, kd=0, a1=0.7, a2=0, tracking="ns-axis", climates="davos", method="corrected")
    trough = yieldcalc.build_case(**keys, angles=[2, 90], transversal=[0, 0], longitudinal=[1, 1])
    free, limited = (yieldcalc.calculate(trough, max_rotation=limit) for limit in (None, 50))
    rotation = orientation(find_climate("davos").sun(), Mounting(tracking="ns-axis"))[0]
    before, after = (result.hourly().output_50.to_numpy() for result in (free, limited))
    assert (after == before)[rotation <= 50].all() and before[rotation > 52].any() and not after[rotation > 52].any()
    assert limited.warnings == [] and "leaves the focus" in yieldcalc.calculate("trough", max_rotation=50).warnings[0]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"ground_cover": 0.4, "tracking": "two-axis"}, "not modelled with two-axis"),
        ({"ground_cover": 0.4, "tracking": "vertical-axis"}, "not modelled with vertical-axis"),
        ({"ground_cover": 0.4, "tilt": 120}, "tilt above 90"),
        ({"max_rotation": 60}, "not modelled with tracking fixed"),
        ({"rows": 4}, "rows needs ground_cover"),
        ({"rows": 2.5, "ground_cover": 0.4}, "whole number"),
        ({"ground_cover": 0}, "above 0"),
        ({"ground_cover": 2.5}, "give 0.4"),
        ({"ground_cover": 40}, "percentage"),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(cli, keys, cause):
    assert cause in cli.refusal("run", flat_file(**keys))
