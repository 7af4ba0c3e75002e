"""One grammar for `--columns`, one search for the separator and one list of missing marks, in each kind of table."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import weather
from helpers import save_rows, write

from yieldcalc import InputError
from yieldcalc.case.table import EXPECTED, CaseTable, vocabulary
from yieldcalc.climate.intake.reading import read_climate, read_records
from yieldcalc.climate.options import checked_options
from yieldcalc.formats import units
from yieldcalc.formats.cells import MISSING_MARKS
from yieldcalc.formats.table import read_table
from yieldcalc.lab.reading.log import Log
from yieldcalc.lab.reading.logger import read_logger
from yieldcalc.lab.setup import read_setup


def read_collectors(path, columns):
    options = {"columns": columns} if columns else {}
    cases = CaseTable(read_table(path, vocabulary(options), EXPECTED), options)
    checked = [cases.values(row) for row in cases.table.rows]
    for _, findings in checked:
        findings.raise_faults()
    return [values.get("exposure_air", np.nan) for values, _ in checked], cases.table.notices


def read_weather(path, columns):
    (record,), _ = read_records(path, checked_options(columns=columns))
    return record.series.get("temp_air", np.full(4, np.nan)).tolist(), record.notices


def read_log(path, columns):
    setup = read_setup(columns=columns)
    log = Log(read_logger(path, setup.table("columns")), setup, is_series=True)
    values = log.get("temp_air")
    return [np.nan] * 4 if values is None else values.tolist(), log.table.notices


@dataclass(frozen=True)
class Kind:
    """A table of five columns. The third one, C, holds an air temperature, whose name is `key`."""

    key: str
    headings: tuple[str, ...]
    first_column: tuple[str, ...]
    reader: object

    def rows(self, temperatures):
        return [[first, 0.5, value, 3.5, 2.5] for first, value in zip(self.first_column, temperatures, strict=True)]

    def read(self, columns, heading="Luft", temperatures=None, above=(), below=(), separator=",", workbook=False):
        head = [[*self.headings[:2], heading, *self.headings[2:]]] if heading is not None else []
        rows = [*above, *head, *below, *self.rows(temperatures or AIR)]
        if workbook:
            path = save_rows("t.xlsx", Notes=[["Hello"]], Data=rows)
        else:
            path = Path("t.csv")
            with path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, delimiter=separator).writerows(rows)
        if isinstance(columns, dict):
            return self.reader(path, {name.format(self.key): column for name, column in columns.items()})
        return self.reader(path, columns and columns.format(self.key))


AIR = [20.0, 21.5, 23.0, 24.5]
KELVIN = [293.15, 294.65, 296.15, 297.65]
SIGNAL = [5.25, 5.625, 6.0, 6.375]  # × 4 − 1 gives AIR
TIMES = tuple(f"2021-06-01T1{hour}:00" for hour in range(4))
KINDS = {
    "collectors": Kind("exposure_air", ("name", "eta0_hem", "a1", "area"), tuple("WXYZ"), read_collectors),
    "weather": Kind("temp_air", ("time", "ghi", "dni", "wind_speed"), TIMES, read_weather),
    "laboratory": Kind("temp_air", ("time", "global", "temp_in", "temp_out"), TIMES, read_log),
}


@pytest.fixture(params=KINDS)
def kind(request):
    return KINDS[request.param]


def codes(notices):
    return {notice.code for notice in notices}


@pytest.mark.parametrize(
    ("columns", "heading", "temperatures"),
    [
        ("{}=Luft", "Luft", AIR),
        ("{} = LUFT", "Luft (°C)", AIR),
        ("{}=Luft, außen", "Luft, außen", AIR),
        ("{}=Luft, at dT=0", "Luft, at dT=0", AIR),
        ("{}=C", "Luft", AIR),
        ("{}=c", "Luft", AIR),
        ("{}=3", "Luft", AIR),
        ({"{}": "Luft, x=1"}, "Luft, x=1", AIR),
        ({"{}": "C"}, "Luft", AIR),
        ({"{}": 3}, "Luft", AIR),
        ({"{} [K]": 3.0}, "Luft", KELVIN),
        *((columns, "Luft", KELVIN) for columns in ("{} [K]=Luft", "{} (K)=C", "{} [K]=3")),
        *((columns, "Luft", KELVIN) for columns in ("{}=Luft [K]", "{}=Luft (K)", "{}=C [K]", "{}=3 (K)")),
        *((columns, "Luft [K]", KELVIN) for columns in ("{}=Luft", "{}=Luft [K]", "{}=C", "{}=3")),
        ("{} [K]=Luft", "Luft [°C]", KELVIN),
        ("{}=Luft", "Luft (TT140.5)", AIR),
        ("{}=C", "Luft [Pt100]", AIR),
        ("{}=Luft (TT140.5)", "Luft (TT140.5)", AIR),
        ("{}=Luft (TT140.5) [K]", "Luft (TT140.5)", KELVIN),
        *(("{}=Luft", heading, KELVIN) for heading in ("Luft (TT1) [K]", "Luft [K] (TT1)", "Luft (TT1, K)")),
        ("{}=Luft * 4 - 1", "Luft [mV]", SIGNAL),
        ("{}=Luft [mV]*4-1", "Luft", SIGNAL),
        ("{}=C × 4,0 − 1", "Luft", SIGNAL),
        ({"{}": "3 / 0.25 - 1"}, "Luft", SIGNAL),
        ("{} [K]=Luft * 4 + 272.15", "Luft [V]", SIGNAL),
        ("{}=Luft - 273.15", "Luft", KELVIN),
        ("{}=Luft - 1", "Luft - 1", AIR),
        ("{}=Luft*2", "Luft*2", AIR),
    ],
)
def test_each_form_of_the_grammar(kind, columns, heading, temperatures):
    assert kind.read(columns, heading, temperatures)[0] == pytest.approx(AIR)


@pytest.mark.parametrize("column", ["Luft", "C", "3"])
def test_a_workbook_with_a_title_and_a_row_of_units(kind, column):
    found, _ = kind.read(
        f"{{}}={column}", "Luft", KELVIN, [["Test 7"], []], [[None, "-", "K", "-", "-"]], workbook=True
    )
    assert found == pytest.approx(AIR)


@pytest.mark.parametrize("heading", ["B", "E", "2", "5", "101", "none"])
def test_a_real_heading_wins_over_a_letter_or_a_position(kind, heading):
    assert kind.read(f"{{}}={heading}", heading)[0] == AIR


def test_a_heading_that_is_a_letter_too_is_named_where_other_letters_are_given(kind):
    found, notices = kind.read(f"{{}}=E,{kind.headings[1]}=B", "E")
    assert found == AIR and {"heading-or-place", "columns-by-place"} <= codes(notices)


def test_a_factor_is_not_taken_for_a_part_of_another_heading(kind):
    other = replace(kind, headings=(*kind.headings[:3], "CH14"))
    found, notices = other.read("{}=CH1 * 4", "CH1", [value / 4 for value in AIR])
    assert found == AIR and "column-scaled" in codes(notices)


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", None])
@pytest.mark.parametrize("places", ["ABCDE", "12345"])
@pytest.mark.parametrize("head", [(), (["Rig 7"],), (["Wann", "Eins", "Zwei", "Drei", "Vier"],)])
def test_a_table_with_no_known_heading_or_with_none(kind, separator, places, head):
    names = [*kind.headings[:2], kind.key, *kind.headings[2:]]
    columns = ",".join(f"{name}={place}" for name, place in zip(names, places, strict=True))
    found, _ = kind.read(columns, None, above=head, separator=separator or ",", workbook=not separator)
    assert found == AIR


def test_numbers_as_the_only_headings(kind):
    names = [*kind.headings[:2], kind.key, *kind.headings[2:]]
    columns = f"{names[0]}=A," + ",".join(f"{name}={101 + number}" for number, name in enumerate(names[1:]))
    assert kind.read(columns, None, above=[["Scan", 101, 102, 103, 104]])[0] == AIR


def test_none_leaves_a_column_unread(kind):
    assert kind.read(None, kind.key)[0] == AIR and np.isnan(kind.read("{}=none", kind.key)[0]).all()


def test_a_sensors_tag_after_one_of_our_headings_is_no_unit(kind):
    assert kind.read(None, f"{kind.key} (TT140.5)")[0] == AIR
    assert kind.read(None, f"{kind.key} (TT140.5) [K]", KELVIN)[0] == pytest.approx(AIR)


@pytest.mark.parametrize(
    ("columns", "heading", "cause"),
    [
        ("{}=Lufft", "Luft", "no column 'Lufft'"),
        ("{}=F", "Luft", "has 5 columns"),
        ("{}=0", "Luft", "has 5 columns"),
        ("{}=Luft (TT2)", "Luft (TT1)", "no column"),
        ("Luft={}", "Luft", "our name first"),
        ("{}", "Luft", "name=value"),
        ("{0}=C,{0} [K]=D", "Luft", "once"),
        ("{}=Luft", "Luft [mV]", "give the sensor's factor"),
        ("{}=Luft", "Luft [°Ré]", "not a unit"),
        ("{}=Luft [kg/h]", "Luft", "not a unit"),
        ("{} [°X]=Luft * 2", "Luft", "not a unit"),
        ("{}=Luft * 0", "Luft", "factor"),
        ("{}=Luft * 1,000", "Luft", "not clear"),
        ("{}=A * 2", "Luft", "not a column of numbers"),
    ],
)
def test_what_cannot_be_followed_is_refused(kind, columns, heading, cause):
    with pytest.raises(InputError, match=cause):
        kind.read(columns, heading)


def test_a_repeated_heading_needs_a_letter_or_a_position(kind):
    twice = replace(kind, headings=(*kind.headings[:3], "Luft"))
    assert twice.read("{}=C")[0] == AIR
    with pytest.raises(InputError, match=r"2 columns are headed 'Luft' \(C and E\)"):
        twice.read(f"{kind.headings[2]}=Luft")


def test_every_mark_for_a_missing_value(kind):
    # A collector's NaN is refused: it may come from a failed calculation, and a default would take its place.
    for mark in MISSING_MARKS - ({"nan"} if kind is KINDS["collectors"] else set()):
        found, _ = kind.read(None, kind.key, [AIR[0], mark.upper(), *AIR[2:]])
        assert found == pytest.approx([AIR[0], np.nan, *AIR[2:]], nan_ok=True)


@pytest.mark.parametrize("text", ["TT140.6", "SS175.2", "EM210", "CMP11", "CH 3", "T1", "10TT001", "Sensor 2", "east"])
def test_a_tag_or_a_remark_is_no_unit(text):
    assert units.is_label(text)


@pytest.mark.parametrize(
    "text", ["m3", "ft2", "lb/h", "Btu ft-2", "0.1 °C", "x10", "mV", "Fahrenheit", "gallons per minute", "tenths"]
)
def test_an_unknown_unit_is_not_passed_over_as_a_tag(text):
    assert not units.is_label(text)


@pytest.fixture(scope="module")
def hours():
    return weather.year()[["temp_air", "ghi", "dni"]]


@pytest.mark.parametrize("columns", ["temp_air=A [K],ghi=B * 100,dni=C", {"temp_air [K]": 1, "ghi": "2*100", "dni": 3}])
def test_units_and_factors_in_a_block_of_hours(hours, columns):
    rows = hours.assign(temp_air=hours.temp_air + 273.15, ghi=hours.ghi / 100)
    path = write("t.csv", rows.to_csv(index=False, header=False))
    (record,), _ = read_records(path, checked_options(columns=columns))
    assert np.allclose(pd.DataFrame(record.series), hours) and record.label == "end"


def test_three_letters_of_a_block_stay_letters_if_one_of_them_is_a_heading_too(hours):
    path = write("t.csv", hours.set_axis(["T", "G", "B"], axis=1).to_csv(index=False))
    (record,), _ = read_records(path, checked_options(columns="temp_air=A,ghi=B,dni=C"))
    assert np.allclose(pd.DataFrame(record.series), hours)


def test_letters_keep_the_dates_of_a_year_that_starts_in_july(hours):
    rows = pd.concat([hours[4344:], weather.year(2022)[:4344][hours.columns]])
    path = write("t.csv", rows.set_axis(["Luft", "Sonne", "Strahl"], axis=1).to_csv())
    climate = read_climate(path, checked_options(columns={"temp_air": "B", "ghi": "C", "dni": "D"}, **weather.PLACE))
    assert climate.temp_air == pytest.approx(hours.temp_air.to_numpy())
