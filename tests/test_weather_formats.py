"""Extra fields, daylight saving at any hour, TRNSYS, ERA5 and true solar time."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import write
from test_weather_sources import epw, is_greensboro, table
from weather import built, moved, year, yields

import yieldcalc
from yieldcalc.climate.readers.epw import read_head
from yieldcalc.climate.record import Record


@pytest.mark.parametrize(
    "cells",
    [
        "G,NC,USA,TMY3,723170,36.1,-79.95,-5.0,273,Cfa",
        "G,NC,USA,TMY3,723170,36.1,-79.95,-5.0,273,4,1,2",
        "G, Piedmont,NC,USA,TMY3,723170,36.1,-79.95,-5.0,273,Cfa",
        "G,NC,USA,TMY3,723170,36.1,-79.95,-5.0",
    ],
)
def test_the_place_of_an_epw_among_other_cells(cells):
    read_head(record := Record("", {}, np.zeros(0), []), f"LOCATION,{cells}\n")
    assert record.place == {"latitude": 36.1, "longitude": -79.95, "utc_offset": -5}


def test_an_epw_with_more_fields_in_each_row():
    assert is_greensboro(yieldcalc.load_climate(write("year.epw", epw(year(), fields=38))))


@pytest.mark.parametrize("is_southern", [False, True])
@pytest.mark.parametrize("hour", [0, 2, 12, 23])
def test_daylight_saving_at_any_hour(hour, is_southern):
    rows = year()
    between = (rows.index >= f"2021-04-03 {hour}:00") & (rows.index < f"2021-09-04 {hour}:00")
    climate = built(
        rows.set_axis(rows.index + pd.to_timedelta((between != is_southern).astype(int), "h")), label="start"
    )
    assert np.array_equal(climate.year.ghi, rows.ghi) and not climate.warnings


def test_a_missing_hour_is_not_taken_for_a_change_of_the_clock():
    rows = year().drop(pd.Timestamp("2021-02-10 03:00"))
    climate = built(rows.tz_localize("Etc/GMT+5").tz_convert("America/New_York").tz_localize(None))
    assert np.array_equal(climate.year.ghi, year().ghi) and "10 February 03:00" in climate.warnings[0]


def trnsys(rows, *, gmt=-5, first=1, sampling=-1):
    head = f"<userdefined>\n<longitude> 79.95 ! west\n<latitude> 36.1\n<gmt> {gmt}\n<interval> 1\n<firsttime> {first}\n"
    variables = {"IBEAM_H": (0, 0, 1), "IBEAM_N": (3, 0, 1), "IGLOB_H": (2, 0, 1000), "TAMB": (1, -273.15, 1)}
    for name, (column, add, factor) in variables.items():
        head += f"<var> {name} <col> {column} <interp> 0 <add> {add} <mult> {factor} <samp> {sampling} !...to get\n"
    values = pd.concat([rows.temp_air + 273.15, rows.ghi / 1000, rows.dni], axis=1)
    return write("year.99", f"{head}<data>\n{values.to_csv(sep=' ', header=False, index=False, float_format='%.6g')}")


@pytest.mark.parametrize("times", [{}, {"first": 0.5, "sampling": 0}, {"first": 0, "sampling": 1}])
def test_trnsys_with_each_kind_of_time(times):
    climate = yieldcalc.load_climate(trnsys(year(), **times))
    assert is_greensboro(climate) and climate.longitude == -79.95 and not climate.warnings


def test_the_years_of_a_trnsys_file_are_numbered_and_can_be_stored(cli):
    gains = [1, 0.95, 0.9, 1.02, 1.04]
    path = trnsys(pd.concat(year()[["temp_air", "ghi", "dni"]] * [1, gain, gain] for gain in gains))
    cli("climate", "add", path, "--name", "mine")
    climate = yieldcalc.load_climate("mine")
    assert list(climate.years) == [1, 2, 3, 4, 5]
    assert all(np.allclose(one.ghi, gain * year().ghi) for one, gain in zip(climate.years.values(), gains, strict=True))
    assert yieldcalc.load_climate(yieldcalc.load_climate("mine", year=4).source).checksum == climate.years[4].checksum


def test_a_trnsys_file_without_its_place(cli):
    text = trnsys(year()[:48]).read_text(encoding="utf-8").replace("<latitude>", "!")
    assert "<latitude> is missing" in cli.refusal("climate", "show", write("year.99", text))


@pytest.mark.parametrize("is_summed", [False, True], ids=["era5", "era5-land"])
def test_era5(is_summed):
    """As the Climate Data Store writes it: from midnight UTC on, which is before sunset at this place in summer."""
    rows = year().apply(np.roll, shift=6)
    energy = pd.DataFrame({"ssrd": rows.ghi, "fdir": (rows.ghi - rows.dhi).clip(0), "strd": 300 + rows.temp_air}) * 3600
    columns = {"valid_time": rows.index, "t2m": rows.temp_air + 273.15, "d2m": rows.temp_air + 268.15}
    columns |= dict(energy.groupby(moved(rows, -1).index.date).cumsum() if is_summed else energy)
    columns |= {"u10": 0.6 * rows.wind_speed, "v10": -0.8 * rows.wind_speed}
    text = table(columns | {"latitude": 0 * rows.ghi + 36.1, "longitude": 0 * rows.ghi + 280.05})
    climate = yieldcalc.load_climate(write("era5.csv", text))
    found, true = climate.year, year()
    assert not climate.warnings and is_greensboro(climate, 0.03) and found.ghi == pytest.approx(true.ghi, abs=1e-3)
    assert np.allclose([found.wind_speed, found.temp_dew], [true.wind_speed, true.temp_air - 5], atol=1e-3)
    assert np.median(np.abs(found.longwave - 300 - true.temp_air)) < 1e-3


def test_cams_in_true_solar_time_is_converted_day_by_day():
    """The same clear sky in steps of 15 minutes, once by the clock and once by pvlib's true solar time."""
    starts = pd.date_range("2021", periods=4 * 8760, freq="15min")
    middles = (starts + pd.Timedelta(minutes=7.5)).tz_localize("UTC")

    def clear_sky(minutes_behind_utc):
        times = middles + pd.to_timedelta(minutes_behind_utc, "min")
        return pvlib.clearsky.simplified_solis(pvlib.solarposition.ephemeris(times, 36.1, -79.95).elevation).fillna(0)

    air = np.repeat(year().temp_air.to_numpy(), 4)
    by_the_clock = built(clear_sky(300).set_axis(starts).assign(temp_air=air))
    solar = clear_sky(4 * 79.95 - pvlib.solarposition.equation_of_time_spencer71(starts.day_of_year.to_numpy())) / 4
    head = "# Latitude: 36.1\n# Longitude: -79.95\n# Time reference: True solar time (TST)\n# "
    periods = starts.strftime("%Y-%m-%dT%H:%M:%S.0/2022-")
    columns = {"Observation period": periods, "GHI [Wh/m2]": solar.ghi.round(2), "BNI [Wh/m2]": solar.dni.round(2)}
    climate = yieldcalc.load_climate(write("cams.csv", head + table(columns | {"Ta": air}, ";")))
    assert not climate.warnings and climate.year.utc_offset == -5
    for month in (1, 10):  # the sundial is 14 minutes behind in February, and 15 ahead in November
        found, right = (
            yieldcalc.calculate("flat-plate", climates=one, tilt=90, azimuth=90).monthly().irradiation.iloc[month]
            for one in (climate, by_the_clock)
        )
        assert found == pytest.approx(right, rel=0.015)
    assert yields(climate) == pytest.approx(yields(by_the_clock), rel=0.015)
