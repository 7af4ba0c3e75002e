"""Faults in measured weather: each is named with its dates, and unusual but sound weather is left alone."""

import numpy as np
import pandas as pd
import pvlib
import pytest
import weather_faults
from helpers import write
from pypdf import PdfReader
from weather import FLAGS, TMY3, built, loaded, year, yields, yields_of_the_file

import yieldcalc
from yieldcalc import InputError

SOLAR = ["ghi", "dni", "dhi"]
JUNE_AND_JULY = slice("2021-06-01", "2021-07-31")


def spoilt(dates, columns, change):
    """`change` is a value, or a function of the old values."""
    rows = year()
    rows.loc[dates, columns] = change(rows.loc[dates, columns]) if callable(change) else change
    return rows


def late(hours):
    return lambda rows: np.roll(rows, hours, axis=0)


def codes(climate):
    return [notice.code for notice in climate.notices if notice.is_warning]


def refusal(rows, **options):
    with pytest.raises(InputError) as caught:
        built(rows, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    ("columns", "change", "said"),
    [
        ([*SOLAR, "temp_air"], 0, "ghi is zero by day"),
        (["ghi"], 0, "ghi is zero by day"),
        (["ghi"], 412, "ghi is stuck at 412"),
        (["temp_air"], 21.5, "temp_air is stuck at 21.5"),
        (SOLAR, lambda rows: 0.36 * rows, "ghi is lower than any sky gives at this latitude"),
        (["ghi"], np.nan, "no value in rows 3625 to 5088 ("),
    ],
)
def test_a_long_fault_is_refused_with_its_dates(columns, change, said):
    message = refusal(spoilt(JUNE_AND_JULY, columns, change))
    # 1 August is so dull that it cannot be told from a day in a wrong unit.
    dates = "from 1 June to 1 August" if "lower" in said else "from 1 June to 31 July"
    assert said in message and dates in message and "the latitude" not in message


@pytest.mark.parametrize(
    ("columns", "said"),
    [(["dni"], "dni is zero from 31 May to 1 August"), (["dni", "dhi"], "dhi is zero by day from 1 June to 31 July")],
)
def test_without_the_global_irradiance_a_failed_beam_is_refused(columns, said):
    assert said in refusal(spoilt(JUNE_AND_JULY, columns, 0).drop(columns="ghi"))


def test_days_that_are_too_bright_are_refused():
    assert "higher than any sky" in refusal(spoilt(slice("2021-11-01", "2021-11-20"), ["ghi"], lambda rows: 2 * rows))


def test_a_short_outage_is_filled_in_from_the_days_around_it():
    climate = built(spoilt(slice("2021-06-10 09:00", "2021-06-10 14:00"), [*SOLAR, "temp_air"], 0))
    assert codes(climate) == ["outage-filled"] and "on 10 June from 9:00 to 15:00" in climate.warnings[0]
    noon = 160 * 24 + 12
    for key in ("ghi", "dni", "temp_air"):
        assert getattr(climate.year, key)[noon] == pytest.approx(year()[key].iloc[[noon - 24, noon + 24]].mean())


def test_a_stuck_optional_column_is_left_out_and_a_constant_one_is_kept():
    stuck = built(spoilt(JUNE_AND_JULY, ["wind_speed"], 0))
    assert stuck.year.wind_speed is None and "stuck at 0 from 1 June to 31 July" in stuck.warnings[0]
    constant = built(year().assign(wind_speed=3.0))
    assert codes(constant) == ["constant-column"] and (constant.year.wind_speed == 3).all()


def test_one_year_of_several_is_left_out_for_its_outage():
    climate = built(
        pd.concat(
            [year(2019), spoilt(JUNE_AND_JULY, SOLAR, 0).pipe(lambda r: r.set_axis(year(2018).index))]
        ).sort_index()
    )
    assert not climate.years and "2018 is left out: ghi is zero by day from 1 June" in climate.warnings[0]


@pytest.mark.parametrize(
    ("kept", "columns", "change", "way"),
    [
        (SOLAR, ["dni"], 0, "the global and the diffuse"),
        (SOLAR, ["dni"], np.nan, "the global and the diffuse"),
        (SOLAR, ["dni"], 650, "the global and the diffuse"),
        (SOLAR, ["dni"], lambda rows: 0.7 * rows, "the global and the diffuse"),
        (SOLAR, ["dni", "dhi"], lambda rows: np.c_[0 * rows.dni, year().ghi[rows.index]], "DIRINT"),
        (["dni", "dhi"], ["dni", "dhi"], lambda rows: np.c_[0 * rows.dni, year().ghi[rows.index]], "DIRINT"),
        (["ghi", "dni"], ["dni"], 0, "DIRINT"),
        (["ghi", "dhi"], ["dhi"], 0, "DIRINT"),
        (["ghi", "dhi"], ["dhi"], lambda rows: year().loc[rows.index, ["ghi"]].to_numpy(), "DIRINT"),
    ],
    ids=["zero", "blank", "stuck", "dirty", "tracker", "no-global", "no-diffuse", "diffuse-zero", "shade-off"],
)
def test_a_failed_beam_is_derived_for_that_stretch_only(kept, columns, change, way):
    climate, sound = (built(rows[["temp_air", *kept]]) for rows in (spoilt(JUNE_AND_JULY, columns, change), year()))
    assert (
        codes(climate) == ["beam-failed"] and "in June and July" in climate.warnings[0] and way in climate.warnings[0]
    )
    assert yields(climate) == pytest.approx(yields(sound), rel=0.03)
    at_noon_in_spring = slice(12, 140 * 24, 24)
    assert climate.year.dni[at_noon_in_spring] == pytest.approx(sound.year.dni[at_noon_in_spring])


@pytest.mark.parametrize(("factor", "warned"), [(0, []), (0.5, ["components-disagree"])])
def test_a_sound_beam_is_kept_when_the_diffuse_fails(factor, warned):
    climate = built(spoilt(JUNE_AND_JULY, ["dhi"], lambda rows: factor * rows))
    assert yields(climate) == yields_of_the_file() and codes(climate) == warned
    assert "June and July" in " ".join(map(str, climate.notices))


@pytest.mark.parametrize(("minutes", "factor", "unit"), [(60, 0.36, "J/cm²"), (30, 0.5, "Wh/m²"), (10, 0.6, "kJ/m²")])
def test_a_unit_that_is_too_small_is_named(minutes, factor, unit):
    rows = year()[["temp_air", *SOLAR]] * [1, factor, factor, factor]
    rows = rows.loc[rows.index.repeat(60 // minutes)]
    message = refusal(rows.set_axis(pd.date_range("2021", periods=len(rows), freq=f"{minutes}min")))
    assert "columns ghi, dni and dhi" in message and f"Is the unit {unit} in each row?" in message


@pytest.mark.parametrize("options", [{}, {"label": "start"}])
@pytest.mark.parametrize(
    ("dates", "hours", "said"),
    [
        (JUNE_AND_JULY, 1, "an hour late in June and July"),
        (slice("2021-03-14", "2021-11-06"), 1, "an hour late in March, April"),
        (slice("2021-04-17", "2021-04-17"), 2, "2 hours late on 17 April"),
        (slice("2021-08-10", "2021-08-16"), -2, "2 hours early from 10 August to 16 August"),
    ],
)
def test_a_clock_that_jumps_is_corrected(dates, hours, said, options):
    climate = built(spoilt(dates, ["temp_air", *SOLAR], late(hours)), **options)
    assert codes(climate) == ["clock-jumps"] and said in climate.warnings[0]
    assert yields(climate) == pytest.approx(yields_of_the_file(), rel=0.005)


def test_with_shift_off_a_jump_is_only_named():
    rows = spoilt(JUNE_AND_JULY, SOLAR, late(1))
    climate = built(rows, shift="off")
    assert np.array_equal(climate.year.ghi, rows.ghi) and "June and July" in climate.warnings[0]


def test_half_an_hour_is_named_but_not_corrected():
    rows = spoilt(JUNE_AND_JULY, SOLAR, lambda rows: (rows + late(1)(rows)) / 2)
    climate = built(rows)
    assert "30 minutes late in June and July" in " ".join(climate.warnings) and np.array_equal(
        climate.year.ghi, rows.ghi
    )


def test_a_year_on_another_clock_gets_its_own():
    climate = built(pd.concat([year(2021), year(2022).apply(np.roll, shift=1), year(2023)]))
    assert all(np.array_equal(one.ghi, year().ghi) for one in climate.years.values()) and len(climate.years) == 3


@pytest.mark.parametrize("latitude", [-36.1, 10, 42, 55])
def test_a_wrong_latitude_is_not_taken_for_a_failed_sensor(latitude):
    climate = built(year(), latitude=latitude)
    assert np.array_equal(climate.year.dni, year().dni) and "latitude" in " ".join(climate.warnings)


def sky(latitude, longitude=0.0):
    """A year by pvlib's clear sky, with a third of the days overcast. Over snow, such a day is still bright."""
    times = pd.date_range("2021-01-01 00:30", periods=8760, freq="h", tz="UTC")
    zenith = pvlib.solarposition.ephemeris(times, latitude, longitude).zenith
    clear = pvlib.clearsky.simplified_solis(90 - zenith, aod700=0.02, precipitable_water=0.3).fillna(0)
    is_overcast = np.repeat(np.random.default_rng(1).random(365) < 0.33, 24)
    ghi = clear.ghi.mask(is_overcast, 0.8 * clear.ghi)
    rows = pd.DataFrame({"ghi": ghi, "dni": clear.dni.mask(is_overcast, 0), "dhi": clear.dhi.mask(is_overcast, ghi)})
    return rows.round().assign(temp_air=year().temp_air.to_numpy() - 40)


@pytest.mark.parametrize("latitude", [69.7, 78.9, -89.98])
def test_the_polar_night_is_no_outage_but_a_dark_polar_day_is(latitude):
    rows = sky(latitude)
    climate = yieldcalc.build_climate(rows, latitude=latitude, longitude=0)
    assert not climate.year.doubtful and np.array_equal(climate.year.dni, rows.dni)
    assert not climate.warnings
    rows.loc["2021-07" if latitude > 0 else "2021-01", SOLAR] = 0
    with pytest.raises(InputError, match="zero by day"):
        yieldcalc.build_climate(rows, latitude=latitude, longitude=0)


def test_show_has_the_total_of_run_at_the_south_pole(cli):
    path = write("pole.csv", "Latitude,-90\nLongitude,0\n" + sky(-90).to_csv())
    (result,) = cli.json("run", "flat-plate", "--climate", path)["results"]
    facts = cli.json("climate", "show", path)
    assert (
        facts["plane"]["annual"] == pytest.approx(result["irradiation"]["annual"]) and facts["plane"]["annual"] < 3000
    )


def monsoon():
    """July under a closed cloud cover: no beam, and a third of the light."""
    return spoilt("2021-07", SOLAR, lambda rows: np.c_[0.35 * rows.ghi, 0 * rows.dni, 0.35 * rows.ghi])


def valley(east, west):
    """Mountains of these heights in degrees hide the sun and a part of the sky. At 35°, December has no beam at all."""
    rows, sun = year(), yieldcalc.load_climate(TMY3).year.sun()
    is_hidden = 90 - sun.zenith < np.where(sun.west < 0, east, west)
    dhi = 0.8 * rows.dhi
    return rows.assign(ghi=(rows.ghi - rows.dhi).mask(is_hidden, 0) + dhi, dni=rows.dni.mask(is_hidden, 0), dhi=dhi)


@pytest.mark.parametrize("kept", [SOLAR, ["ghi", "dhi"], ["dni", "dhi"], ["ghi"]])
@pytest.mark.parametrize(
    "made", [monsoon, lambda: valley(35, 35), lambda: valley(25, 5)], ids=["monsoon", "valley", "slope"]
)
def test_a_monsoon_and_mountains_are_no_faults(made, kept):
    climate = built(made()[["temp_air", *kept]], label="start")
    # That the beam is one-sided behind a slope is true, and is said for any such year.
    assert not climate.year.doubtful and set(codes(climate)) <= {"beam-one-sided"}


@pytest.fixture(scope="module")
def miami():
    return weather_faults.sound_year(TMY3.with_name("12839.tm2"))


@pytest.mark.parametrize("kind", weather_faults.KINDS)
def test_seeded_faults_that_move_a_yield_are_named(miami, kind):
    trials = weather_faults.trials(miami, weather_faults.KINDS[kind], 60, np.random.default_rng(7))
    large = (trial for trial in trials if trial.effect > weather_faults.MATTERS)
    for trial in (next(large), next(large)):
        assert trial.is_named, trial


KNMI = {"latitude": 52.1, "longitude": 5.18, "utc_offset": 0}


@pytest.mark.parametrize(
    ("name", "options", "said"),
    [
        ("outage-as-zeros.csv", {}, "zero by day from 7 September to 31 December"),
        ("half-hour-sums.csv", {}, "Is the unit Wh/m²"),
        ("knmi-joules.csv", KNMI, "Is the unit J/cm²"),
        ("trnsys-zurich.99", {"year": 8}, "higher than any sky gives at this latitude from 27 October"),
    ],
)
def test_real_faulty_files_are_refused(data, name, options, said):
    with pytest.raises(InputError, match=said):
        yieldcalc.load_climate(data / "faults" / "weather" / name, **options)


@pytest.mark.parametrize(
    ("name", "options", "plane", "right", "said"),
    [
        ("tracker-stopped.csv", {}, {"tilt": 45}, 617, "in May, June, July and August"),
        ("clock-off-in-summer.csv", {"label": "start"}, {"tilt": 90, "azimuth": 90}, 191, "in June and July"),
        ("knmi-joules.csv", KNMI | {"columns": "ghi [J/cm²]=ghi"}, {"tilt": 45}, 354, "DIRINT"),
        ("extra-field.epw", {}, {"tilt": 45}, 1111, "29 February"),
        ("daylight-saving-at-midnight.csv", {}, {"tilt": 45}, 762, "daylight saving"),
        ("era5-point.csv", {}, {"tilt": 45}, 617, "derived from the beam on the horizontal"),
        ("era5-land-running-sums.csv", {}, {"tilt": 45}, 565, "running sums"),
    ],
)
def test_the_other_files_give_pvlibs_yield(data, name, options, plane, right, said):
    climate = yieldcalc.load_climate(data / "faults" / "weather" / name, **options)
    result = yieldcalc.calculate("flat-plate", climates=climate, method="corrected", **plane)
    assert result.annual().yield_50.iloc[0] == pytest.approx(right, rel=0.02)
    assert said in " ".join(map(str, climate.notices))


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("weather/tmy_45.000_8.000_2005_2023.csv", "zeros-in-source"),
        ("weather/SWE_ST_Stockholm.Arlanda.AP.024600_TMYx.2007-2021.epw", "clock-varies"),
    ],
)
def test_the_small_flaws_of_published_years_are_notes(data, name, code):
    climate = yieldcalc.load_climate(data / name)
    assert not climate.warnings and code in [notice.code for notice in climate.notices]


def page_of(path):
    (page,) = PdfReader(path).pages
    return " ".join(page.extract_text().split()), [np.array(image.image) for image in page.images]


def test_the_picture_shows_the_hours_and_the_stretches_also_of_a_stored_year(cli):
    loaded(spoilt(JUNE_AND_JULY, ["dni"], 0))
    cli("climate", "add", "year.csv", "--name", "#panic() *Süd*", *FLAGS)
    assert "Written: year.pdf" in cli("climate", "show", "panic süd", "-o", "year.pdf").stdout
    text, images = page_of("year.pdf")
    assert "#panic() *Süd*" in text and "The column dni is zero under a bright sky from 1 June to" in text
    light, _, air = (image.sum(axis=2, dtype=int)[::-1].T.ravel() for image in images if image.shape[:2] == (24, 365))
    assert np.corrcoef(light, year().ghi)[0, 1] > 0.97 and np.ptp(air) > 100
    assert "must end in .pdf" in cli.refusal("climate", "show", "davos", "-o", "year.png")


def test_a_refused_year_is_drawn_too(cli):
    write("year.csv", spoilt(JUNE_AND_JULY, ["ghi"], np.nan).to_csv())
    assert "no value in rows" in cli.refusal("climate", "show", "year.csv", *FLAGS, "-o", "year.pdf")
    text, _ = page_of("year.pdf")
    assert "This year is refused" in text and "ghi has no valid values from 1 June to 31 July" in text
