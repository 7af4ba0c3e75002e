"""What a time stamp names, by the evidence in the sunshine."""

import numpy as np
import pandas as pd
import pytest
from helpers import PVLIB_DATA, annual
from weather import FLAGS, PLACE, TMY3, loaded, moved, year, yields, yields_of_the_file

import yieldcalc
from yieldcalc.climate.intake.reading import read_records
from yieldcalc.climate.options import ReadOptions
from yieldcalc.climate.timing.stamps import likely_label
from yieldcalc.climate.timing.years import sort_into_years

SAMPLES = [
    *("12839.tm2", "703165TY.csv", "723170TYA.CSV", "athens-reference-year.csv"),
    "weather/DEU_BW_Niederstetten.AP.107430_TMYx.2007-2021.epw",
    "weather/SWE_ST_Stockholm.Arlanda.AP.024600_TMYx.2007-2021.epw",
    *("weather/NLD_Amsterdam062400_IWEC.epw", "weather/SWE_Stockholm.Arlanda.024600_IWEC.epw"),
    *("weather/Finnland_Helsinki.dat", "weather/Germany_Berlin_Tempelhof.dat", "weather/T44-Davos-110120.tm2"),
    *("weather/TRY2015_507931060546_Jahr.dat", "weather/tmy_45.000_8.000_2005_2023.csv"),
    *("downloads/nsrdb-phoenix.csv", "downloads/nsrdb-rome-utc.csv", "downloads/sam-koeln.csv"),
    *("downloads/open-meteo-denmark.csv", "downloads/solargis-almeria.csv", "downloads/meteonorm-athens.tm2"),
    *("downloads/uccle.mos", "downloads/aachen-converted.epw", "downloads/essen.epw"),
    "downloads/renewables-ninja-copenhagen.csv",
]
CUTS = (["ghi", "dni"], ["ghi", "dhi"], ["dni", "dhi"], ["bhi", "dhi"], ["ghi"], ["ghi", "dni", "dhi"])


def lag(climate, whole):
    """Hours by which a climate takes its sun later than `whole` does for the same air temperatures."""
    rolled = min(range(-14, 15), key=lambda n: np.abs(np.roll(whole.temp_air, n) - climate.temp_air).sum())
    return rolled + climate.sun_shift - climate.utc_offset - (whole.sun_shift - whole.utc_offset)


def sample(request, name):
    return PVLIB_DATA / name if name[0].isdigit() else request.getfixturevalue("data") / name


def taken_apart(path):
    """The whole file's year; its 8760 rows as they stand in it; and their place."""
    whole = yieldcalc.load_climate(
        path, **({"latitude": 52.47, "longitude": 13.4} if "Berlin" in path.name else {})
    ).year
    ((record,), _) = read_records(path, ReadOptions())
    (rows,) = sort_into_years(record, 3600, record.label or likely_label(record.stamps, 3600), None).rows.values()
    hours = pd.DataFrame({key: values[rows] for key, values in record.series.items()})
    place = {"latitude": whole.latitude, "longitude": whole.longitude}
    place["utc_offset"] = 0 if record.in_utc else whole.utc_offset
    return whole, hours, place


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_cut_to_each_pair_of_columns_with_each_label(request, name):
    whole, hours, place = taken_apart(sample(request, name))
    cuts = [cut for cut in CUTS if set(cut) <= set(hours)]
    assert cuts
    for cut in cuts:
        # The last is the trap of many downloads: times that end the hour, from midnight on.
        for first, roll in (("00:00", 0), ("00:30", 0), ("01:00", 0), ("00:00", 1)):
            times = pd.date_range(f"2021-01-01 {first}", periods=8760, freq="h")
            frame = pd.DataFrame({key: np.roll(hours[key], roll) for key in ("temp_air", *cut)}, times)
            # Three minutes are 2 % on a wall.
            assert abs(lag(yieldcalc.build_climate(frame, **place).year, whole)) <= 0.05, (cut, first, roll)


@pytest.mark.parametrize("cut", CUTS[:3])
def test_a_pvgis_year_without_its_header(data, cut):
    path = data / "weather" / "tmy_45.000_8.000_2005_2023.csv"
    rows = pd.read_csv(path, skiprows=17, nrows=8760, index_col=0)
    rows = rows.rename(columns={"G(h)": "ghi", "Gb(n)": "dni", "Gd(h)": "dhi"})[["T2m", *cut]]
    climate = loaded(rows, latitude=45, longitude=8, utc_offset=1)
    assert yields(climate)[1:] == pytest.approx([225, 280], rel=0.06) and "offset is used" in climate.warnings[0]


@pytest.mark.parametrize("name", ["downloads/uccle.mos", "downloads/solargis-almeria.csv", "723170TYA.CSV"])
def test_a_beam_derived_from_global_and_diffuse_does_not_flatter_the_walls(request, name):
    path = sample(request, name)
    _, hours, place = taken_apart(path)
    cut = hours[["temp_air", "ghi", "dhi"]].set_axis(year().index)
    assert yields(yieldcalc.build_climate(cut, **place)) == pytest.approx(yields(path), rel=0.06)


@pytest.mark.parametrize("other", ["ghi", "dhi"])
def test_a_beam_of_a_wrong_time_is_noticed_without_the_third_column(data, other):
    _, hours, place = taken_apart(data / "downloads" / "aachen-converted.epw")
    climate = yieldcalc.build_climate(hours[["temp_air", other, "dni"]].set_axis(year().index), **place)
    assert climate.year.sun_shift == 0 and "derived for a wrong time" in climate.warnings[0]


def ending_from_midnight():
    rows = year()[["temp_air", "ghi", "dni"]]
    return rows.apply(np.roll, shift=1)


def test_a_label_that_the_sunshine_shows_is_used_until_it_is_confirmed():
    found, confirmed = loaded(ending_from_midnight()), loaded(ending_from_midnight(), label="end")
    assert yields(found) == yields(confirmed) == yields_of_the_file()
    assert "--label end" in found.warnings[0] and not confirmed.warnings


@pytest.mark.parametrize("flags", [("--label", "start"), ("--shift", "off")])
def test_the_user_has_the_last_word(cli, flags):
    ending_from_midnight().to_csv("year.csv")
    run = ("run", "flat-plate", "--climate", "year.csv", "--tilt", 90, "--azimuth", 90, *FLAGS)
    kept = cli.json(*run, *flags)
    assert annual(kept)[2] > 1.2 * annual(cli.json(*run))[2] and "declared time is used" in " ".join(kept["warnings"])


def test_the_shift_can_be_switched_off_where_the_components_close(data):
    path = data / "downloads" / "uccle.mos"
    assert [yieldcalc.load_climate(path, shift=shift).year.sun_shift for shift in ("auto", False)] == [0.5, 0]


def behind_a_mountain():
    """No beam in the east below 25°."""
    rows, sun = year(), yieldcalc.load_climate(TMY3).year.sun()
    return rows[["temp_air"]].assign(ghi=rows.ghi.mask((sun.west < 0) & (sun.zenith > 65), 0.7 * rows.dhi))


def test_a_mountain_is_not_taken_for_a_wrong_clock():
    assert loaded(behind_a_mountain()).year.sun_shift == 0


def test_unclear_evidence_gets_a_warning():
    rows, sun = year(), yieldcalc.load_climate(TMY3).year.sun()
    foggy = rows[["temp_air"]].assign(ghi=rows.ghi.mask((sun.west < 0) & (sun.zenith > 60), rows.ghi.clip(0, 30)))
    assert "does not show the time clearly" in " ".join(loaded(foggy).warnings)


def test_a_wrong_latitude_is_noticed():
    assert "comes at night" in " ".join(loaded(year()[["temp_air", "ghi"]], latitude=76.1).warnings)


def test_rows_in_utc_that_do_not_say_so_are_refused():
    with pytest.raises(yieldcalc.InputError, match=r"5\.0 h later .*--utc-offset"):
        yieldcalc.build_climate(moved(year(), 5)[["temp_air", "ghi"]], **PLACE)
