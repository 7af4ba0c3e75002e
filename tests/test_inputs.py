"""Files as people save them, and values that cannot be right."""

import contextlib
import datetime

import pytest
from helpers import HEADER, ROW, SAMPLES, all_cells, flat_file, flat_keys, pdf_pages, save_rows, type_into, write
from hypothesis import given
from hypothesis import strategies as st

import yieldcalc
from yieldcalc.formats.dates import NotATime, read_times
from yieldcalc.formats.numbers import NotANumber, Style, to_number

INPUTS = SAMPLES / "inputs"
CLEAN = f"{HEADER},a5\nSüd 20{ROW.removeprefix('Flat')},10620\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def given_in(path):
    return dict(yieldcalc.load_case(path).given)


@pytest.mark.parametrize("name", ["same-german-excel.csv", "same-unicode-text.txt"])
def test_the_same_collector(cli, name):
    found, clean = cli.json("run", INPUTS / name), cli.json("run", INPUTS / "clean.csv")
    assert (found["name"], found["results"]) == (clean["name"], clean["results"])


@pytest.mark.parametrize(
    ("name", "cause"),
    [("b0-is-iam", "k50 = 0.94"), ("percent", "0.739"), ("typo", "unknown key 'a_22'"), ("mixed-forms", "c3")],
)
def test_the_refused_samples(cli, name, cause):
    assert cause in cli.refusal("run", INPUTS / f"refuse-{name}.toml")


def test_a_name_like_a_formula_stays_text_in_every_output(cli):
    file = INPUTS / "formula-name.csv"
    name = cli.json("run", file, "-o", "run.xlsx")["name"]
    for command, output in (("batch", "b.xlsx"), ("batch", "b.csv"), ("datasheet", "d.xlsx"), ("datasheet", "d.pdf")):
        cli(command, file, "-o", output)
    for book in ("run.xlsx", "b.xlsx", "d.xlsx"):
        assert {cell.data_type for cell in all_cells(book) if cell.value == name} == {"s"}
    assert name[0] == "=" and name in pdf_pages("d.pdf")[0]
    with open("b.csv", encoding="utf-8-sig") as table:  # noqa: PTH123
        assert table.readlines()[1].lstrip('"').startswith("'=")
    assert "[red]x[/]" in cli("run", flat_file(name="[red]x[/]\x1b[2J")).stdout


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Collectors 2026\n\n" + CLEAN.replace("\n", "\n,,\n"),
        "".join(f",{line},,\n" for line in CLEAN.splitlines()),
        GERMAN.replace("10620", "10.620"),
        GERMAN.replace("10620", "10\xa0620"),
        GERMAN.replace("0,739", "73,9 %"),
        GERMAN.replace("eta0_b", "η0,b [-]").replace("a1", "A1 [W/(m²K)]").replace("name", " NAME "),
        GERMAN.replace("a5", "a5 (kJ/m²K)").replace("10620", "10,62"),
    ],
)
def test_a_table_as_people_save_it(content):
    assert given_in(write("messy.csv", content)) == given_in(write("clean.csv", CLEAN))


def test_a_stray_byte_in_utf_8_spoils_one_character_and_is_named():
    case = yieldcalc.load_case(write("t.csv", CLEAN.replace("Süd", "Größe Süd").encode().replace(b" 20", b" \xe9")))
    assert case.name == "Größe Süd \ufffd" and "line 2" in case.warnings[0]


def test_a_case_file_copied_from_a_web_page():
    case = SAMPLES / "format-1" / "case.toml"
    text = case.read_text(encoding="utf-8").replace("version = 1", 'version = "1"').replace(" =", "\xa0=")
    assert given_in(write("case.toml", text)) == given_in(case)


def test_numbers_stored_as_text_in_a_workbook():
    rows = [[], *([None, *line.split(";")] for line in GERMAN.splitlines())]
    assert given_in(save_rows("t.xlsx", Notes=[["Hello"]], Data=rows)) == given_in(write("clean.csv", CLEAN))
    assert yieldcalc.build_case(**flat_keys(azimuth="−30°")).settings.azimuth == -30


@pytest.mark.parametrize("name", ["Würzburg", "Wurzburg", "WUERZBURG", "Wu\u0308rzburg"])
def test_spellings_of_wuerzburg(name):
    assert list(yieldcalc.calculate("cpc", climates=name).annual().index) == ["Würzburg"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GERMAN.replace("10620", "10.620").replace("3,51", "3.51"), "can mean 10.62 or 10620"),
        (CLEAN.replace("3.51", "3,51"), "cells under 8 headings"),
        (CLEAN.replace("a2", "a22"), "did you mean a2"),
        (CLEAN.replace("eta0_b", "eta0"), "can mean two things"),
        (CLEAN.replace("a5", "A1"), "both mean a1"),
        (CLEAN.replace("a1", "a1 [kg]"), "not a unit"),
        (CLEAN.replace("Süd", '"Süd'), "quotation mark"),
        (CLEAN.replace("3.51", "#WERT!"), "spreadsheet error"),
        (CLEAN.replace("0.017", "NaN"), "row 2, column a2"),
    ],
)
def test_what_is_ambiguous_is_refused(cli, content, cause):
    assert cause in cli.refusal("run", write("table.csv", content))


def test_an_unknown_column_is_named(cli):
    assert "'price'" in " ".join(cli.json("run", write("t.csv", f"{HEADER},price\n{ROW},5\n"))["warnings"])


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        # Day 45000 is 15 March 2023: day 44927 is 1 January 2023, and 73 days follow.
        *((serial, "2023-03-15") for serial in (45000, 45000.0, 45000.75, "45000", " 45000,0", "'45000")),
        ("45000; 45001", "2023-03-15; 2023-03-16"),
        ("45000,45001", "2023-03-15,2023-03-16"),
        ("01.02.2020 and 45000", "01.02.2020 and 2023-03-15"),
        *((text, text) for text in ("2023", "20230315", "15.03.2023", "03/2023", "see report 45000", "2023-45000")),
    ],
)
def test_a_serial_number_of_a_spreadsheet_becomes_its_date(typed, printed):
    given = yieldcalc.build_case(**flat_keys(issue_date=typed, report_dates=typed, test_reports="45000")).given
    assert (given["issue_date"], given["report_dates"], given["test_reports"]) == (printed, printed, "45000")


def test_a_serial_number_becomes_a_date_in_every_kind_of_file(cli):
    cli("template", "input.xlsx", "--from", "flat-plate")
    files = [
        type_into("input.xlsx", issue_date=45000),
        flat_file(issue_date=45000),
        write("t.csv", f"{HEADER},issue_date\n{ROW},45000\n"),
        save_rows("t.xlsx", Data=[[*HEADER.split(","), "issue_date"], [*ROW.split(","), 45000]]),
    ]
    assert [given_in(file)["issue_date"] for file in files] == ["2023-03-15"] * 4
    cli("datasheet", "t.xlsx", "-o", "d.pdf")
    assert "2023-03-15" in pdf_pages("d.pdf")[0]


def table(*values):
    return {"k50": None, "iam": {"angles": [0, 30, 60], "k": list(values)}}


@pytest.mark.parametrize(
    ("changes", "fix"),
    [
        ({"a1": 0.017, "a2": 3.51}, "swapped"),
        ({"a5": 10.62}, "give 10620"),
        ({"aperture_area": 2.3}, "larger than the gross"),
        ({"azimuth": 270}, "did you mean 90"),
        (table(100, 98, 90), "percentage"),
        ({"kd": float("nan")}, "finite"),
        ({"kd": True}, "expected a number"),
        ({"stagnation_air": 300}, "kelvin"),
    ],
)
def test_the_impossible_is_refused(changes, fix):
    with pytest.raises(yieldcalc.InputError, match=fix):
        yieldcalc.build_case(**flat_keys(**changes))


@pytest.mark.parametrize(
    ("changes", "fix"),
    [
        ({"azimuth": 180}, "south"),
        ({"temperatures": [298, 323]}, "give 25 and 50"),
        (table(0.74, 0.7, 0.6), "should be close to 1"),
    ],
)
def test_the_unlikely_gets_a_warning(cli, changes, fix):
    assert fix in " ".join(cli.json("run", flat_file(**changes))["warnings"])


@given(st.decimals(-(10**8), 10**8, places=4), st.integers(0, 4), st.sampled_from(["", " ", "\xa0", "'", "other"]))
def test_a_number_in_any_european_style(value, places, grouping):
    for style, other in ((Style.POINT, ","), (Style.COMMA, ".")):
        marks = {ord("."): style.value, ord(","): other if grouping == "other" else grouping, ord("-"): "−"}
        assert to_number(f"{value:,.{places}f}".translate(marks), style) == float(f"{value:.{places}f}")


@given(st.text("0123456789.,' -+e%−k") | st.text())
def test_any_text_is_a_finite_number_or_is_refused(text):
    with contextlib.suppress(NotANumber):
        assert abs(to_number(text)) < float("inf")


@given(
    st.datetimes(datetime.datetime(1975, 1, 1), datetime.datetime(2060, 1, 1)),
    st.sampled_from(["%Y-%m-%dT%H:%M", "%d.%m.%Y %H:%M:00", "%d/%m/%Y %H:%M", "%d-%b-%y %I:%M %p", "%Y%m%d:%H%M"]),
)
def test_a_date_in_any_european_spelling(start, spelling):
    moments = [start.replace(second=0, microsecond=0) + datetime.timedelta(hours=7 * n) for n in range(9)]
    expected = [(moment - datetime.datetime(1970, 1, 1)).total_seconds() for moment in moments]
    assert read_times([moment.strftime(spelling) for moment in moments]).seconds.tolist() == expected


@given(st.text("0123456789.:/- TZ+mai") | st.text())
def test_any_text_is_a_time_or_is_refused(text):
    with contextlib.suppress(NotATime):
        assert abs(read_times([text]).seconds[0]) < 1e12


@pytest.mark.parametrize("name", ["inputs/same-german-excel.csv", "format-1/case.toml", "format-1/input.xlsx"])
@given(where=st.floats(0, 1), length=st.integers(0, 5), junk=st.binary(max_size=4))
def test_a_damaged_file_is_a_case_or_is_refused(name, where, length, junk):
    content = (SAMPLES / name).read_bytes()
    at = int(where * len(content))
    path = write(name.partition("/")[2], content[:at] + junk + content[at + length :])
    try:
        assert 0 < yieldcalc.load_case(path).collector.eta0_b <= 1.2
    except yieldcalc.InputError as error:
        assert path.name in str(error)
