"""Weather files: formats, clocks and faults."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from helpers import ROOT, annual, write

MONTH = pd.date_range("2023-01-01", periods=8760, freq="h").month
PLACE = ("--latitude", 49.77, "--longitude", 9.96, "--utc-offset", 1)
BERLIN = ("--latitude", 52.47, "--longitude", 13.4, "--utc-offset", 1)


def epw(path):
    rows = pd.read_csv(path, skiprows=8, header=None, encoding="latin-1")
    return rows[13], rows[6]


def spaced(skip, ghi, temp_air):
    def read(path):
        rows = np.loadtxt(path, skiprows=skip, encoding="latin-1")
        return rows[:, ghi].sum(axis=1), rows[:, temp_air]

    return read


def tmy2(path):
    lines = path.read_text(encoding="latin-1").splitlines()[1:8761]
    return [int(line[17:21]) for line in lines], [int(line[67:71]) / 10 for line in lines]


def pvgis(path):
    rows = pvlib.iotools.read_pvgis_tmy(path.with_suffix(".json"))[0]
    return rows.ghi, rows.temp_air


FILES = {
    "DEU_BW_Niederstetten.AP.107430_TMYx.2007-2021.epw": epw,
    "NLD_Amsterdam062400_IWEC.epw": epw,
    "SWE_ST_Stockholm.Arlanda.AP.024600_TMYx.2007-2021.epw": epw,
    "SWE_Stockholm.Arlanda.024600_IWEC.epw": epw,
    "Finnland_Helsinki.dat": spaced(4, [4, 5], 2),
    "Germany_Berlin_Tempelhof.dat": spaced(2, [5], 4),
    "TRY2015_507931060546_Jahr.dat": spaced(34, [12, 13], 5),
    "T44-Davos-110120.tm2": tmy2,
    **{f"tmy_45.000_8.000_2005_2023.{ending}": pvgis for ending in ("csv", "json", "epw")},
}


@pytest.mark.parametrize("name", FILES)
def test_each_sample_is_read_to_its_monthly_totals(cli, data, name):
    ghi, temp_air = (pd.Series(np.asarray(values)).groupby(MONTH) for values in FILES[name](data / "weather" / name))
    facts = cli.json("climate", "show", data / "weather" / name, *(BERLIN if "Berlin" in name else ()))
    assert facts["ghi"]["monthly"] == pytest.approx((ghi.sum() / 1000).tolist(), abs=0.002)
    # Rows in UTC move by an hour, and so does each month's edge.
    assert facts["temp_air"]["monthly"] == pytest.approx(temp_air.mean().tolist(), abs=0.03 if "tmy_" in name else 1e-6)


def test_the_three_pvgis_files_agree_facing_west(cli, data):
    files = sorted((data / "weather").glob("tmy_45*"))
    first, *others = (
        annual(cli.json("run", "flat-plate", "--climate", f, "--tilt", 60, "--azimuth", 90)) for f in files
    )
    assert others == [pytest.approx(first, rel=0.002)] * 2


def test_the_place_of_a_dwd_file_and_the_clock_of_a_tmyx_file(cli, data):
    facts = cli.json("climate", "show", data / "weather" / "TRY2015_507931060546_Jahr.dat")
    assert (facts["latitude"], facts["longitude"]) == pytest.approx((50.7931, 6.0546), abs=0.01)
    facts = cli.json("climate", "show", data / "weather" / next(iter(FILES)))
    assert facts["sun_shift"] == pytest.approx(0.5, abs=0.1) and "offset is used" in " ".join(facts["warnings"])


@pytest.mark.parametrize(
    ("name", "read", "column"),
    [("723170TYA.CSV", pvlib.iotools.read_tmy3, "ghi"), ("12839.tm2", pvlib.iotools.read_tmy2, "GHI")],
)
def test_tmy3_and_tmy2(cli, name, read, column):
    path = f"{pvlib.__path__[0]}/data/{name}"
    rows, place = read(path)
    facts = cli.json("climate", "show", path)
    assert facts["ghi"]["annual"] == pytest.approx(rows[column].sum() / 1000)
    assert facts["longitude"] == pytest.approx(place["longitude"], abs=0.001)


@pytest.fixture(scope="module")
def year():
    """Würzburg's stand-in, each hour labelled by its start in standard time."""
    rows = pd.read_csv(ROOT / "climates" / "wuerzburg.csv", comment="#")[["temp_air", "ghi", "dni"]]
    return rows.set_index(pd.date_range("2023-01-01", periods=8760, freq="h", tz="Etc/GMT-1", name="time"))


def naive(rows, hours=0):
    return rows.set_axis(rows.index.tz_localize(None) + pd.Timedelta(hours=hours))


def with_24(rows):
    return rows.set_axis(pd.Index([f"{t:%d.%m.%Y} {t.hour + 1:02}:00" for t in rows.index], name="time"))


def leap(rows):
    longer = pd.concat([rows[: 59 * 24], rows[58 * 24 :]])
    return longer.set_axis(pd.date_range("2024-01-01", periods=8784, freq="h", name="time"))


def quarters(rows):
    return rows.loc[rows.index.repeat(4)].set_axis(pd.date_range("2023", periods=35040, freq="15min", name="time"))


def west(cli, climate, *options):
    return annual(cli.json("run", "flat-plate", "--climate", climate, "--tilt", 60, "--azimuth", 90, *options))


@pytest.mark.parametrize(
    "written",
    [
        naive,
        lambda rows: naive(rows, 1),
        lambda rows: naive(rows, 0.5),
        with_24,
        leap,
        quarters,
        lambda rows: rows.tz_convert("UTC"),
        lambda rows: rows.tz_convert("Europe/Berlin"),
        lambda rows: naive(rows.tz_convert("Europe/Berlin")),
        lambda rows: naive(rows).assign(temp_air=rows.temp_air.values + 273.15).rename(columns={"temp_air": "Ta [K]"}),
    ],
    ids=["start", "end", "middle", "24:00", "leap", "quarters", "utc", "zone", "summer-time", "kelvin"],
)
def test_any_clock_gives_the_same_west_facing_yield(cli, year, written):
    written(year).to_csv("year.csv")
    assert west(cli, "year.csv", *PLACE) == pytest.approx(west(cli, "wuerzburg"), rel=1e-9)


def test_components_that_close_an_hour_off_are_moved_and_it_is_said(cli, year):
    sun = pvlib.solarposition.get_solarposition(year.index + pd.Timedelta(minutes=30), 49.77, 9.96)
    rows = naive(year).assign(dhi=(year.ghi - year.dni * np.cos(np.radians(sun.zenith.values)).clip(0)).clip(0).values)
    rows.assign(**{key: np.roll(values, 1) for key, values in rows.items()}).to_csv("year.csv")
    assert "offset of -60 minutes" in " ".join(cli.json("climate", "show", "year.csv", *PLACE)["warnings"])
    assert west(cli, "year.csv", *PLACE) == pytest.approx(west(cli, "wuerzburg"), rel=1e-9)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda r: r.assign(ghi=r.ghi.mask(r.index.isin(r.index[100:125]), -999)), "rows 102 to 126 is a code"),
        (lambda r: r.assign(ghi=r.ghi.mask(r.index.isin(r.index[10:40]))), "no value in rows 12 to 41"),
        (lambda r: r.drop(r.index[48:73]), "3 January 00:00, after row 49"),
        (lambda r: quarters(r).iloc[np.arange(35040) % 300 != 5], "117 of the year's 35040 rows of 15 minutes"),
        (lambda r: pd.concat([r[:10], r[9:]]), "rows 11 to 12 cover the same hours"),
        (lambda r: r[::24], "24 hours apart"),
        (lambda r: r.drop(columns="temp_air"), "no column for temp_air"),
        (lambda r: r.drop(columns="dni").rename(columns={"ghi": "GTI"}), "on a tilted plane (GTI)"),
        (lambda r: r.assign(temp_air=r.temp_air + 273.15), "kelvin"),
        (lambda r: r.assign(ghi=r.ghi * 3.6), "kJ/m²"),
        (lambda r: r.assign(dni=r.dni / 1000), "kW/m²"),
        (lambda r: r.drop(columns="ghi"), "no column for ghi"),
        (lambda r: r.rename(columns={"temp_air": "temp_aire"}), "did you mean temp_air"),
    ],
)
def test_a_fault_names_its_rows_or_cause(cli, year, spoil, cause):
    spoil(naive(year)).to_csv("year.csv")
    assert cause in cli.refusal("climate", "show", "year.csv", *PLACE)


def test_a_wrong_sign_of_the_longitude(cli, year):
    naive(year).to_csv("year.csv")
    # So near Greenwich a wrong zone would look the same, so this is a warning.
    assert "sign of the longitude" in cli("climate", "show", "year.csv", *PLACE, "--longitude", -9.96).stderr
    text = (ROOT / "climates" / "athens.csv").read_text(encoding="utf-8").replace("longitude: ", "longitude: -")
    assert "sign of the longitude is wrong" in cli.refusal("climate", "show", write("own.csv", text))


def test_an_unknown_site_does_not_send_the_user_to_the_package(cli):
    assert cli.refusal("run", "flat-plate", "--climate", "Graz").rstrip().endswith("nor a file")
