"""Weather as its sources hand it out."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import save_rows, write
from weather import FLAGS, PLACE, TMY3, loaded, moved, year, yields, yields_of_the_file

import yieldcalc

DOWNLOADS = {
    "nsrdb-phoenix.csv": (2115.1, 1292, 499, 538),
    "nsrdb-rome-utc.csv": (1557.7, 850, 327, 308),
    "sam-koeln.csv": (967.8, 324, 78, 83),
    "open-meteo-denmark.csv": (1084.1, 480, 167, 175),
    "solargis-almeria.csv": (1874.0, 1065, 374, 380),
    "meteonorm-athens.tm2": (1566.0, 756, 278, 294),
    "uccle.mos": (1113.5, 485, 150, 145),
    "aachen-converted.epw": (None, None, 135, 158),
    "essen.epw": (1056.6, 384, None, None),
    "renewables-ninja-copenhagen.csv": (1170.6, 543, 205, 185),
}
"""By a calculation with pvlib: global irradiation, then `yields`."""


@pytest.mark.parametrize("name", DOWNLOADS)
def test_a_download_gives_its_values_with_no_option(data, name):
    climate = yieldcalc.load_climate(data / "downloads" / name)
    found = [climate.year.ghi.sum() / 1000, *yields(climate)]
    for value, expected, tolerance in zip(found, DOWNLOADS[name], (0.0001, 0.02, 0.06, 0.06), strict=True):
        assert expected is None or value == pytest.approx(expected, rel=tolerance)
    assert bool(climate.warnings) == name.endswith((".epw", ".mos"))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("solargis-almeria.csv", "calendar year 2020"),
        ("open-meteo-denmark.csv", "calendar year 2023"),
        ("renewables-ninja-copenhagen.csv", "DIRINT"),
        ("essen.epw", "1903 in row 2678"),
        ("aachen-converted.epw", "derived again"),
    ],
)
def test_the_output_says_what_was_done(cli, data, name, said):
    assert said in cli("run", "flat-plate", "--climate", data / "downloads" / name).output


def test_a_tilted_series_is_refused_with_the_way_to_a_flat_one(cli, data):
    message = cli.refusal("climate", "show", data / "downloads" / "pvgis-series-tilted.csv")
    assert "tilted plane (G(i))" in message and "slope 0" in message


def table(columns, separator=","):
    return pd.DataFrame({name: np.asarray(values) for name, values in columns.items()}).to_csv(
        index=False, sep=separator
    )


def calendar(rows, *names):
    parts = (rows.index.year, rows.index.month, rows.index.day, rows.index.hour, rows.index.minute)
    return dict(zip(names, parts, strict=False))


def sam(rows):
    head = "Source,City,Latitude,Longitude,Time Zone,Elevation\nTMY3,G,36.1,-79.95,-5,273\n"
    columns = {"Tdry": rows.temp_air, "GH": rows.ghi, "Beam": rows.dni, "DF": rows.dhi, "RH": rows.ghi * 0 + 50}
    return head + table(calendar(rows, "Year", "Month", "Day", "Hour") | columns)


def nsrdb(rows):
    head = "Source,Latitude,Longitude,Time Zone,Elevation,Local Time Zone\nNSRDB,36.1,-79.95,0,273,-5\n"
    columns = {"Temperature": rows.temp_air, "Clearsky GHI": 2 * rows.ghi, "GHI": rows.ghi, "DNI": rows.dni}
    return head + table(calendar(moved(rows, 5.5), "Year", "Month", "Day", "Hour", "Minute") | columns)


def open_meteo_columns(rows, ending=""):
    return {
        "temperature_2m (°F)": rows.temp_air * 1.8 + 32,
        f"shortwave_radiation{ending} (W/m²)": rows.ghi,
        f"direct_radiation{ending} (W/m²)": rows.ghi - rows.dhi,
        f"direct_normal_irradiance{ending} (W/m²)": rows.dni,
        "wind_speed_10m (km/h)": rows.wind_speed * 3.6,
    }


OPEN_METEO = "latitude,longitude,elevation,utc_offset_seconds,timezone\n36.1,-79.95,273,-14400,America/New_York\n\n"


def open_meteo(rows):
    """Fetched in summer, so all of it is in summer time."""
    hours = table({"time": moved(rows, 2).index.strftime("%Y-%m-%dT%H:%M")} | open_meteo_columns(rows))
    days = "".join(f"{day:%Y-%m-%d},5\n" for day in rows.index[::24])
    return f"{OPEN_METEO}{hours}\ntime,rain_sum (mm)\n{days}"


def open_meteo_instants(rows):
    seconds = (moved(rows, 5.5).index - pd.Timestamp(0)) // pd.Timedelta(seconds=1)
    return OPEN_METEO + table({"time": seconds} | open_meteo_columns(rows, "_instant"))


def open_meteo_json(rows):
    columns = {tuple(name[:-1].split(" (")): values.tolist() for name, values in open_meteo_columns(rows).items()}
    columns["time", "iso8601"] = moved(rows, 6).index.strftime("%Y-%m-%dT%H:%M").tolist()
    hourly = {"hourly_units": dict(columns.keys()), "hourly": {name: cells for (name, _), cells in columns.items()}}
    return json.dumps({"latitude": 36.1, "longitude": -79.95, "utc_offset_seconds": 0} | hourly)


def solargis(rows):
    head = (
        "#File type: Solargis_TMY60_P50\n#Latitude: 36.1\n#Longitude: -79.95\n#Day - Day of year\n"
        "#Time - Time of measurement, time reference UTC-5, time step 60 min, center of the averaging interval\n"
        "#GHI - Global horizontal irradiation [kWh/m2], no data value -9\n#Data:\n"
    )
    times = {"Day": rows.index.day_of_year, "Time": rows.index.strftime("%H:30")}
    ghi = (rows.ghi / 1000).mask(rows.index == rows.index[1], -9)
    return head + table(times | {"GHI": ghi, "DNI": rows.dni, "TEMP": rows.temp_air}, ";")


def nasa_columns(rows):
    return {"ALLSKY_SFC_SW_DWN": rows.ghi * 0.0036, "ALLSKY_SFC_SW_DNI": rows.dni * 0.0036, "T2M": rows.temp_air}


def nasa(rows, standard="LST"):
    head = (
        "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data\n"
        f"Dates (month/day/year): 01/01/2021 through 12/31/2021 in {standard}\n"
        "Location: Latitude  36.1   Longitude -79.95\nParameter(s):\n"
        "ALLSKY_SFC_SW_DWN     Shortwave (MJ/hr)\nALLSKY_SFC_SW_DNI     Direct Normal (MJ/hr)\n"
        "T2M                   Temperature at 2 Meters (C)\n-END HEADER-\n"
    )
    return head + table(calendar(rows, "YEAR", "MO", "DY", "HR") | nasa_columns(rows))


def nasa_in_utc(rows):
    return nasa(moved(rows, 5), "UTC")


def nasa_json(rows):
    times = rows.index.strftime("%Y%m%d%H")
    series = {name: dict(zip(times, values, strict=True)) for name, values in nasa_columns(rows).items()}
    return json.dumps(
        {
            "geometry": {"coordinates": [-79.95, 36.1, 273]},
            "properties": {"parameter": series},
            "header": {"fill_value": -999, "time_standard": "LST"},
            "parameters": {name: {"units": "C" if name == "T2M" else "MJ/hr"} for name in series},
        }
    )


def anyones(rows):
    times = {"local_time": moved(rows, 3).index, "period_end": moved(rows, 1).index.tz_localize("Etc/GMT+5")}
    columns = {"lat": rows.ghi * 0 + 36.1, "lon": rows.ghi * 0 - 79.95, "Tdry": rows.temp_air, "RH": rows.ghi * 0}
    return '# Exported as "weather", {"v": "1"}\n' + table(times | columns | {"GHI": rows.ghi, "BNI": rows.dni})


def cams(rows):
    head = (
        "# Latitude (positive North): 36.1\n# Longitude (positive East): -79.95\n# Time reference: Universal time\n# "
    )
    starts, ends = (moved(rows, hours).index.strftime("%Y-%m-%dT%H:%M:%S.0") for hours in (5, 6))
    return head + table(
        {"Observation period": starts + "/" + ends, "GHI": rows.ghi, "BNI": rows.dni, "Ta": rows.temp_air}, ";"
    )


def from_pandas(rows):
    """From July on, with the index as pandas writes it."""
    rows = pd.concat([rows[4344:], year(2022)[:4344]]).rename(columns={"ghi": "Global irradiance (GHI) [W/m2]"})
    return "# Latitude: 36.1 N\n# Longitude: 79.95 W\n# Time zone: America/New_York\n" + rows.rename_axis(None).to_csv()


def epw(rows, *, years=2021, minutes=(60,), fields=35, city="Greensboro"):
    # The fields count from 0. The air is in field 6, a missing long-wave in 12, the sun in 13 to 15, the wind in 21.
    line = "{0},{1},{2},{3},{minute},?,{4},0,0,0,0,0,9999,{5},{6},{7},0,0,0,0,0,{8}" + ",0" * (fields - 22) + "\n"
    times = (np.broadcast_to(years, len(rows)), rows.index.month, rows.index.day, rows.index.hour + 1)
    columns = (*times, *(rows[key] for key in ("temp_air", "ghi", "dni", "dhi", "wind_speed")))
    hours = zip(*(column.tolist() for column in columns), strict=True)
    lines = "".join(line.format(*hour, minute=minute) for hour in hours for minute in minutes)
    head = f"LOCATION,{city},NC,USA,TMY3,723170,36.1,-79.95,-5.0,273\n" + "COMMENTS,\n" * 6
    return f"{head}DATA PERIODS,1,{len(minutes)},Data,Sunday,1/1,12/31\n{lines}"


def modelica(rows):
    location, *lines = epw(rows).splitlines()
    hours = ["\t".join([str(3600 * n), *line.split(",")[6:]]) for n, line in enumerate([lines[7], *lines[7:-1]])]
    return "\n".join(["#1", "double tab1(8760,30)", f"#{location}", *hours])


def is_greensboro(climate, rel=1e-4):
    return yields(climate) == pytest.approx(yields_of_the_file(), rel=rel)


@pytest.mark.parametrize(
    "written",
    [
        sam,
        nsrdb,
        open_meteo,
        open_meteo_instants,
        open_meteo_json,
        nasa,
        nasa_in_utc,
        nasa_json,
        modelica,
        cams,
        anyones,
        from_pandas,
    ],
)
def test_a_sources_layout_is_read_without_a_doubt(written):
    climate = yieldcalc.load_climate(write("download.txt", written(year())))
    assert is_greensboro(climate) and not climate.warnings


def test_a_legend_gives_the_unit_and_the_code_for_no_value():
    climate = yieldcalc.load_climate(write("download.csv", solargis(year())))
    assert is_greensboro(climate) and "ghi: no value in row 10" in climate.warnings[0]


def test_a_download_that_was_saved_as_a_workbook():
    rows = [line.split(",") for line in nsrdb(year()).splitlines()]
    assert is_greensboro(yieldcalc.load_climate(save_rows("download.xlsx", Data=rows)))


@pytest.mark.parametrize("as_json", [False, True])
def test_a_flat_pvgis_series(as_json):
    rows = year()
    columns = {"time": moved(rows, 5.5).index.strftime("%Y%m%d:%H%M"), "Gb(i)": (rows.ghi - rows.dhi).clip(0)}
    columns |= {"Gd(i)": rows.dhi, "Gr(i)": 0 * rows.ghi, "T2m": rows.temp_air, "Int": 0 * rows.ghi}
    head = "Latitude (decimal degrees):\t36.1\nLongitude (decimal degrees):\t-79.95\nRadiation database:\tERA5\n\n"
    text = f"{head}Slope: 0 deg.\n{table(columns)}\nInt: 1 means that values are reconstructed\n"
    if as_json:
        inputs = {"location": PLACE, "mounting_system": {"fixed": {"slope": {"value": 0}}}}
        hourly = pd.DataFrame({name: np.asarray(cells) for name, cells in columns.items()}).to_dict("records")
        text = json.dumps({"inputs": inputs, "outputs": {"hourly": hourly}, "meta": {"inputs": {}}})
    climate = yieldcalc.load_climate(write("series.txt", text))
    assert is_greensboro(climate, 0.03) and not climate.warnings


@pytest.mark.parametrize(
    "form",
    [
        *({"minutes": minutes} for minutes in ((30, 60), (0, 30), (30, 0), (0, 0), (15, 30, 45, 60))),
        *({"years": years} for years in (0, 1, 99, 2020, 9999, np.arange(8760) % 7 + 1990)),
        {"fields": 32},
        {"city": "Greensboro, Piedmont"},
    ],
)
def test_epw_by_its_specification(form):
    assert is_greensboro(yieldcalc.load_climate(write("year.epw", epw(year(), **form))))


def test_an_epw_with_the_energy_of_each_half_hour():
    rows = year()
    rows[["ghi", "dni", "dhi"]] /= 2
    assert is_greensboro(yieldcalc.load_climate(write("year.epw", epw(rows, minutes=(30, 60)))))


@pytest.mark.parametrize("key", ["ghi", "dni", "dhi"])
def test_an_epw_with_one_component_missing(key):
    climate = yieldcalc.load_climate(write("year.epw", epw(year().assign(**{key: 9999}))))
    assert is_greensboro(climate, 0.03) and f"{key} is not used" in " ".join(climate.notes)


@pytest.mark.parametrize("months", [range(1, 13), [6, 7]])
def test_a_beam_of_zero_under_a_global_above_the_diffuse(months):
    rows = year()
    climate = yieldcalc.load_climate(
        write("year.epw", epw(rows.assign(dni=rows.dni.mask(rows.index.month.isin(months), 0))))
    )
    assert is_greensboro(climate, 0.03) and "zero" in climate.warnings[0]


@pytest.mark.parametrize("station", [" 167160", " 999   ", "167160 "])
def test_a_tmy2_station_number_of_any_length(station):
    path = TMY3.with_name("12839.tm2")
    climate = yieldcalc.load_climate(write("year.tm2", station + path.read_text(encoding="ascii")[7:]))
    assert (climate.name, climate.checksum) == ("MIAMI", yieldcalc.load_climate(path).checksum)


@pytest.mark.parametrize("other", ["ghi", "dhi"])
@pytest.mark.parametrize("key", ["dni", "bhi"])
def test_a_column_called_direct_is_told_by_its_values(other, key):
    rows = year().assign(bhi=lambda rows: rows.ghi - rows.dhi)[["temp_air", other, key]]
    climate = loaded(rows.rename(columns={key: "Direct"}))
    assert climate.checksum == loaded(rows).checksum and f"calling it {key}" in climate.warnings[0]


def test_columns_names_the_headings_of_a_weather_table(cli):
    year().rename_axis("Wann").set_axis(["Luft", "Sonne", "Strahl", "Himmel", "Druck"], axis=1).to_csv("t.csv")
    facts = cli.json("climate", "show", "t.csv", *FLAGS, "--columns", "time=Wann,temp_air=Luft,ghi=Sonne,dni=Strahl")
    assert facts["checksum"] == loaded(year()[["temp_air", "ghi", "dni"]]).checksum
    assert "'Himmel' and 'Druck'" in " ".join(facts["notes"])
