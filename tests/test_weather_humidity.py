"""The dew point: the equations, each reader, and faulty columns of humidity."""

import numpy as np
import pandas as pd
import psychrolib
import pvlib
import pytest
from helpers import save_rows, write
from weather import FLAGS, PLACE, TMY3, loaded, year

import yieldcalc
from yieldcalc.climate import store
from yieldcalc.model.humidity import dew_point, saturation_pressure

psychrolib.SetUnitSystem(psychrolib.SI)
MEASURED = pvlib.iotools.read_tmy3(TMY3)[0]
RH, DEW = MEASURED.relative_humidity.to_numpy(float), MEASURED.temp_dew.to_numpy(float)


def dry():
    return year()[["temp_air", "ghi", "dni"]]


@pytest.fixture(scope="module")
def plain():
    return yieldcalc.build_climate(dry(), **PLACE)


def test_the_saturation_pressure_is_that_of_psychrolib():
    temperatures = np.arange(0.5, 100)
    assert saturation_pressure(temperatures) == pytest.approx(
        list(map(psychrolib.GetSatVapPres, temperatures)), rel=0.002
    )


@pytest.mark.parametrize(("air", "relative"), [(5, 90), (10, 60), (20, 50), (30, 20), (45, 80), (25, 100)])
def test_the_dew_point_is_that_of_psychrolib(air, relative):
    assert dew_point(air, relative) == pytest.approx(psychrolib.GetTDewPointFromRelHum(air, relative / 100), abs=0.02)


def test_below_freezing_the_pressure_is_that_over_water():
    # Goff and Gratch's values for supercooled water. Over ice they would be 260 and 103 Pa.
    assert saturation_pressure(np.array([-10.0, -20.0])) == pytest.approx([286.3, 125.4], rel=0.003)
    assert dew_point(-10.0, 100 * 125.4 / 286.3) == pytest.approx(-20, abs=0.02)


def is_greensboros(climate):
    """The file's dew point and relative humidity were rounded separately."""
    return np.median(np.abs(climate.year.temp_dew - DEW)) < 0.1


@pytest.mark.parametrize(("heading", "factor"), [("RH", 1), ("Relative humidity [%]", 1), ("rel. Feuchte", 0.01)])
def test_a_table_with_relative_humidity(plain, heading, factor):
    climate = loaded(dry().assign(**{heading: RH * factor}))
    assert is_greensboros(climate) and climate.notices == plain.notices
    assert climate.checksum != plain.checksum and climate.has_checksum(plain.checksum)
    assert not plain.has_checksum(climate.checksum)


def test_a_frame_takes_its_own_dew_point_first():
    assert is_greensboros(yieldcalc.build_climate(dry().assign(relative_humidity=RH), **PLACE))
    both = yieldcalc.build_climate(dry().assign(relative_humidity=np.nan, temp_dew=DEW), **PLACE)
    assert np.array_equal(both.year.temp_dew, DEW) and "relative_humidity" not in " ".join(both.notes)


@pytest.mark.parametrize("dew", [99.9, DEW + 12, DEW * 1.8 + 32], ids=["missing", "too-high", "fahrenheit"])
def test_the_relative_humidity_stands_in_for_a_faulty_dew_point(dew):
    climate = yieldcalc.build_climate(dry().assign(relative_humidity=RH, temp_dew=dew), **PLACE)
    assert is_greensboros(climate) and "temp_dew is not used" in " ".join(climate.notes) and not climate.warnings


@pytest.mark.parametrize(
    "columns",
    [
        {"RH": np.where(np.arange(8760) < 500, np.nan, RH)},
        {"RH": 10 * RH},
        {"RH": 0},
        {"RH": "wet"},
        {"Humidity [g/kg]": RH / 10},
        {"Humidity": RH / 5},
        {"Dew": "yes"},
    ],
    ids=["gap", "per-mille", "zero", "text", "unit", "absolute", "dew-as-text"],
)
def test_faulty_humidity_changes_nothing_else(plain, columns):
    climate = loaded(dry().assign(**columns))
    assert climate.checksum == plain.checksum and not climate.warnings
    assert "humidity-faulty" in [notice.code for notice in climate.notices]


def test_a_block_of_hours_in_a_workbook_keeps_its_humidity():
    rows = [["Ta", "GHI", "DNI", "RH"], *dry().assign(RH=RH).to_numpy().tolist()]
    assert is_greensboros(yieldcalc.load_climate(save_rows("year.xlsx", Data=rows), **PLACE))


def test_a_short_gap_and_a_second_column_do_no_harm():
    climate = loaded(dry().assign(RH=np.where(np.arange(8760) == 500, -999, RH), Humidity=RH))
    assert is_greensboros(climate) and not climate.warnings and "row 502" in " ".join(climate.notes)


@pytest.mark.parametrize(
    "name",
    [
        *("weather/TRY2015_507931060546_Jahr.dat", "weather/tmy_45.000_8.000_2005_2023.csv"),
        *("weather/tmy_45.000_8.000_2005_2023.json", "downloads/solargis-almeria.csv"),
    ],
)
def test_real_files_with_relative_humidity_alone(data, name):
    climate = yieldcalc.load_climate(data / name).year
    assert 2 < np.mean(climate.temp_air - climate.temp_dew) < 12 and (climate.temp_dew <= climate.temp_air + 0.01).all()


def test_several_years_are_known_by_their_checksum_without_humidity():
    rows = pd.concat([dry(), year(2022)[dry().columns]])
    wet = yieldcalc.build_climate(rows.assign(relative_humidity=np.tile(RH, 2)), **PLACE)
    assert wet.has_checksum(yieldcalc.build_climate(rows, **PLACE).checksum) and not wet.has_checksum(wet.year.checksum)


def test_a_stored_year_gains_its_humidity_when_it_is_added_again(cli):
    add = ("climate", "add", "year.csv", "--name", "mine", *FLAGS)
    for rows in (dry(), dry().assign(RH=RH)):
        write("year.csv", rows.to_csv())
        cli(*add)
    assert store.load("mine").temp_dew is not None
    write("year.csv", dry().assign(RH=0.9 * RH).to_csv())
    assert "--replace" in cli.refusal(*add)
