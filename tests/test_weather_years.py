"""Several years, days to spare, and hours that are missing."""

import numpy as np
import pandas as pd
import pytest
from helpers import annual
from weather import FLAGS, PLACE, TMY3, loaded, moved, year, yields, yields_of_the_file

import yieldcalc

GAINS = {2019: 0.9, 2020: 1.0, 2021: 1.1}


def three_years():
    return pd.concat(year(number)[["temp_air", "ghi", "dni"]] * [1, gain, gain] for number, gain in GAINS.items())


def sums(climate):
    return {number: pytest.approx(one.ghi.sum() / year().ghi.sum()) for number, one in climate.years.items()}


@pytest.mark.parametrize(
    "written",
    [
        lambda rows: rows,
        lambda rows: moved(rows, 1),
        lambda rows: pd.concat([year(2018)[-900:], rows, year(2022)[:900]])[rows.columns],
        lambda rows: rows.tz_localize("Etc/GMT+5").tz_convert("America/New_York").tz_localize(None),
        lambda rows: rows.assign(year=rows.index.year, month=rows.index.month, day=rows.index.day).set_index(
            rows.index.hour.rename("hour")
        ),
    ],
    ids=["start", "end", "spare-days", "summer-time", "calendar"],
)
def test_each_calendar_year_is_taken(written):
    climate = loaded(written(three_years()))
    assert sums(climate) == GAINS and "years 2019 to 2021" in " ".join(climate.notes) and not climate.warnings
    assert np.array_equal(climate.years[2020].dni, year().dni)


def test_years_of_hours_that_end_from_midnight_on_lack_nothing():
    climate = loaded(three_years().apply(np.roll, shift=1), label="end")
    assert sums(climate) == GAINS and not climate.warnings


def test_one_year_of_several(cli):
    three_years().to_csv("years.csv")
    run = ("run", "flat-plate", "--climate", "years.csv", *FLAGS)
    assert annual(cli.json(*run, "--year", 2020)) == annual(cli.json("run", "flat-plate", "--climate", TMY3))
    assert "it has 2019 to 2021" in cli.refusal(*run, "--year", 2018)
    assert "no whole calendar year" in cli.refusal("climate", "show", TMY3, "--year", 1990)
    assert yields(yieldcalc.build_climate(three_years(), year=2020, **PLACE)) == yields_of_the_file()


def test_show_gives_the_mean_and_the_spread(cli):
    three_years().to_csv("years.csv")
    facts, total = cli.json("climate", "show", "years.csv", *FLAGS), year().ghi.sum() / 1000
    assert (facts["ghi"]["annual"], facts["ghi"]["spread"]) == pytest.approx((total, 0.1 * total))
    assert [entry["year"] for entry in facts["years"]] == list(GAINS)
    assert "From year to year" in cli("climate", "show", "years.csv", *FLAGS).stdout


def test_several_years_are_stored_under_one_name(cli):
    three_years().to_csv("years.csv")
    cli("climate", "add", "years.csv", "--name", "Mine", *FLAGS)
    assert sums(yieldcalc.load_climate("mine")) == GAINS
    assert cli.json("climate", "show", "mine", "--year", 2020)["ghi"]["annual"] == pytest.approx(
        year().ghi.sum() / 1000
    )
    assert "--replace" in cli.refusal("climate", "add", TMY3, "--name", "Mine")
    cli("climate", "add", TMY3, "--name", "Mine", "--replace")
    assert len(cli.json("climate", "list")) == 5
    cli("climate", "add", "years.csv", "--name", "Mine", "--replace", *FLAGS)
    cli("climate", "remove", "mine")
    assert len(cli.json("climate", "list")) == 4


def test_a_year_with_a_long_gap_is_left_out_of_several():
    rows = three_years()
    climate = loaded(rows.drop(rows.index[10_000:10_100]))
    assert list(climate.years) == [2019, 2021] and "2020 is left out: there is a gap" in climate.warnings[0]


def test_years_on_different_clocks_are_not_passed_over():
    rows = pd.concat([year(2021), year(2022).apply(np.roll, shift=1)])
    assert "different clocks" in " ".join(loaded(rows).warnings)


@pytest.mark.parametrize(("hours", "note"), [(8760, "months of 2021 and 2022"), (10_000, "last twelve months")])
def test_twelve_months_that_are_no_calendar_year(hours, note):
    climate = loaded(pd.concat([year(2021), year(2022)])[3000 : 3000 + hours])
    assert yields(climate) == yields_of_the_file() and note in " ".join(climate.notes)


def test_a_few_hours_are_filled_in_and_listed():
    rows = year()
    rows.loc["2021-06-10 08:00":"2021-06-10 15:00", "ghi"] = -999
    rows.loc["2021-03-01 12:00", "temp_air"] = np.nan
    climate = loaded(rows.drop(pd.Timestamp("2021-09-01 03:00")))
    (warning,) = climate.warnings
    assert all(part in warning for part in ("-999 in rows 3850 to 3857", "no value in row 1430", "1 September 03:00"))
    true = year()
    assert climate.year.temp_air[1428] == pytest.approx(true.temp_air.iloc[[1427, 1429]].mean())
    assert climate.year.ghi[3852] == true.ghi.iloc[[3852 - 24, 3852 + 24]].mean()


def test_irradiance_left_blank_at_night_is_no_gap():
    rows = year()
    climate = loaded(rows.assign(ghi=rows.ghi.mask(rows.ghi == 0)))
    assert yields(climate) == yields_of_the_file() and not climate.warnings


def test_an_optional_column_with_long_gaps_is_left_out():
    rows = year()
    climate = loaded(rows.assign(wind_speed=rows.wind_speed.mask(rows.index.month == 3)))
    assert climate.year.wind_speed is None and "wind_speed is not used" in climate.warnings[0]


def test_global_alone_is_split_and_a_stored_year_still_says_so(cli):
    climate = loaded(year()[["temp_air", "ghi"]])
    assert yields(climate) == pytest.approx(yields_of_the_file(), rel=0.08)
    cli("climate", "add", "year.csv", "--name", "split", *FLAGS)
    assert "DIRINT" in " ".join(cli.json("run", "flat-plate", "--climate", "split")["notes"])


def test_a_comparison_has_the_spread_and_says_which_years_it_rests_on():
    climate = loaded(three_years())
    (row,) = yieldcalc.compare(["flat-plate"], climates=climate).itertuples()
    each = [yieldcalc.calculate("flat-plate", climates=loaded(three_years(), year=n)).annual().yield_50 for n in GAINS]
    assert (row.year_50_per_m2, row.year_50_spread_per_m2) == pytest.approx((np.mean(each), np.std(each, ddof=1)))
    assert "2019 to 2021" in row.notes and climate.checksum in row.climates
    assert climate.year.checksum not in row.climates
