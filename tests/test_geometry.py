"""Sun, planes and transposition against pvlib, which counts the azimuth from north."""

import numpy as np
import pvlib
import pytest

from yieldcalc.climate.lookup import find_climate
from yieldcalc.model.irradiance import hay_davies
from yieldcalc.model.mounting import Mounting, default_mounting, incidence
from yieldcalc.model.sun import sun_at, sun_year

LATITUDES = (59.35, 38.0, 5.0, -33.9)


def degrees(cosine):
    return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


@pytest.mark.parametrize("latitude", LATITUDES)
def test_the_sun(latitude):
    sun, day, clock = sun_year(latitude, 23.7, 2), np.arange(8760) // 24 + 1, np.arange(8760) % 24 + 0.5
    position = pvlib.solarposition
    hour_angle = np.radians(15 * (clock - 2 - 12) + 23.7 + position.equation_of_time_spencer71(day) / 4)
    zenith = position.solar_zenith_analytical(np.radians(latitude), hour_angle, position.declination_cooper69(day))
    # pvlib's equation of time has Spencer's corrected constants, which differ by up to 2 s.
    assert sun.zenith == pytest.approx(np.degrees(zenith), abs=0.01)
    is_off_noon = np.abs(np.sin(hour_angle)) > 0.001
    assert (np.sign(sun.azimuth) == np.sign(np.sin(hour_angle)))[is_off_noon].all()


@pytest.mark.parametrize("latitude", LATITUDES)
@pytest.mark.parametrize(("tilt", "azimuth"), [(0, 0), (45, 0), (30, -90), (90, 60), (35, 180), (120, -140)])
def test_fixed_planes(latitude, tilt, azimuth):
    sun = sun_year(latitude, 10, 1)
    expected = pvlib.irradiance.aoi(tilt, azimuth + 180, sun.zenith, sun.azimuth + 180)
    assert degrees(incidence(sun, Mounting(tilt, azimuth)).normal) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("latitude", LATITUDES)
@pytest.mark.parametrize(("tracking", "axis"), [("ns-axis", 180), ("ew-axis", 90)])
def test_horizontal_axis_trackers_have_the_whole_angle_on_the_ew_row(latitude, tracking, axis):
    sun = sun_year(latitude, 10, 1)
    up = sun.up > 0.001
    expected = pvlib.tracking.singleaxis(sun.zenith[up], sun.azimuth[up] + 180, axis_azimuth=axis, backtrack=False)
    plane = incidence(sun, Mounting(tracking=tracking))
    assert degrees(plane.normal[up]) == pytest.approx(expected["aoi"], abs=1e-5)
    assert degrees(plane.cos_tilt[up]) == pytest.approx(expected["surface_tilt"], abs=1e-5)
    assert np.abs(plane.theta_ew[up]) == pytest.approx(expected["aoi"], abs=1e-5)
    assert plane.theta_ns[up] == pytest.approx(0, abs=1e-6)


def test_vertical_axis_and_two_axis_trackers():
    sun = sun_year(47, 10, 1)
    expected = pvlib.irradiance.aoi(40, sun.azimuth + 180, sun.zenith, sun.azimuth + 180)
    assert degrees(incidence(sun, Mounting(40, tracking="vertical-axis")).normal) == pytest.approx(expected, abs=1e-5)
    assert degrees(incidence(sun, Mounting(tracking="two-axis")).normal).max() < 0.002


@pytest.mark.parametrize("clamp", [False, True])
@pytest.mark.parametrize(("tilt", "azimuth"), [(25, 0), (90, -90), (60, 150)])
def test_hay_davies(tilt, azimuth, clamp):
    year = find_climate("davos")
    sun = year.sun()
    beam, diffuse = hay_davies(year.ghi, year.dni, sun, incidence(sun, Mounting(tilt, azimuth)), 0.2, clamp=clamp)
    expected = pvlib.irradiance.get_total_irradiance(
        *(tilt, azimuth + 180, sun.zenith, sun.azimuth + 180, year.dni, year.ghi, year.ghi - year.dni * sun.up),
        dni_extra=sun.extraterrestrial,
        albedo=0.2,
        model="haydavies",
    )
    high = sun.up > 0.02
    assert beam[high] == pytest.approx(expected["poa_direct"][high], abs=1e-6)
    assert diffuse[high] == pytest.approx(expected["poa_diffuse"][high], abs=1e-6)


def test_the_biaxial_angles_are_those_of_eq_12_and_13():
    sun = sun_year(47, 10, 1)
    plane = incidence(sun, Mounting(40, 25))
    lit = (sun.up > 0.01) & (plane.normal > 0.01)
    zenith, relative = np.radians(sun.zenith[lit]), np.radians(sun.azimuth[lit] - 25)
    theta_ew = np.degrees(np.arctan(np.sin(zenith) * np.sin(relative) / plane.normal[lit]))
    theta_ns = 40 - np.degrees(np.arctan(np.tan(zenith) * np.cos(relative)))
    assert plane.theta_ew[lit] == pytest.approx(theta_ew, abs=1e-8)
    assert plane.theta_ns[lit] == pytest.approx(theta_ns, abs=1e-8)


def test_morning_is_negative_ew_and_a_high_sun_positive_ns():
    plane = incidence(sun_at(np.array([172.0, 355.0]), np.array([9.0, 14.0]), 45, 0, 0), Mounting(45, 0))
    assert np.sign(plane.theta_ew).tolist() == [-1, 1]
    assert np.sign(plane.theta_ns).tolist() == [1, -1]


@pytest.mark.parametrize(
    ("latitude", "tilt", "azimuth"), [(38, 25, 0), (46.82, 30, 0), (59.35, 45, 0), (5, 0, 0), (-33.9, 20, 180)]
)
def test_the_keymark_mounting(latitude, tilt, azimuth):
    assert default_mounting(latitude) == Mounting(tilt, azimuth)
