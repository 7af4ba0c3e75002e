"""Other people's tables of collectors."""

import io
from pathlib import Path

import pandas as pd
import pytest
from helpers import HEADER, ROW, SAMPLES, annual, flat_file, write

import yieldcalc
from yieldcalc.case.table import EXPECTED, CaseTable, vocabulary
from yieldcalc.formats.table import read_table

INPUTS = SAMPLES / "inputs"
ANGLES = list(range(0, 91, 10))
ACROSS, ALONG = [1, 1, 1.05, 1.15, 1.3, 1.47, 1.42, 1.1, 0.6, 0], [1, 1, 1, 0.99, 0.98, 0.96, 0.91, 0.8, 0.55, 0]


def given(text):
    return dict(yieldcalc.load_case(write("t.csv", text)).given)


def joined(*rows):
    return ",".join(str(cell) for row in rows for cell in row)


@pytest.mark.parametrize(("file", "rows", "with_iam"), [("tubes.csv", 27, 21), ("flat-plates.csv", 30, 1)])
def test_a_researchers_list_runs_with_one_option(cli, data, file, rows, with_iam):
    path = data / "tables" / file
    assert '--columns "eta0_hem=c0 (gross)"' in cli.refusal("batch", path)
    said = cli("batch", path, "--columns", "eta0_hem=c0 (gross)", "-o", "out.csv", status=2).stderr
    assert said.count("'Cost Year'") == 1 and "'MEAN'" in said and "another table" in said
    found, theirs = pd.read_csv("out.csv"), pd.read_csv(path)[:rows]
    assert found.name.tolist() == [name.strip() for name in theirs.Collector]
    assert found.error.isna().sum() == with_iam and found.error.dropna().str.contains("IAM is missing").all()
    first = found.error.isna().idxmax()
    cells = theirs.iloc[first].tolist()
    area, eta0, a1, a2 = (float(cells[index]) for index in (1, 6, 7, 8))
    iam = {"angles": ANGLES, "transversal": cells[20:30], "longitudinal": cells[32:42]}
    typed = yieldcalc.calculate(yieldcalc.build_case(eta0_hem=eta0, a1=a1, a2=a2, iam=iam), climates="athens")
    assert found.athens_50_per_module[first] == pytest.approx(area * typed.annual().yield_50.iloc[0], abs=0.006)


def test_an_ambiguous_efficiency_is_all_that_is_asked_about(cli):
    file = INPUTS / "other-columns.csv"
    message = cli.refusal("run", file)
    assert '--columns "eta0_hem=n0"' in message and "Cp_fluid" not in message
    found = cli.json("run", file, "--columns", "eta0_hem=n0")
    typed = flat_file(eta0_b=None, kd=None, eta0_hem=0.775, a1=3.91, a2=0.0081)
    assert annual(found) == annual(cli.json("run", typed)) and "'Cp_fluid'" in " ".join(found["warnings"])


@pytest.mark.parametrize("command", ["run", "batch", "datasheet", "audit"])
def test_every_heading_can_be_mapped_in_every_command(cli, command):
    ours = write("ours.csv", f"{HEADER},a5,power_0\n{ROW},10620,1473\n")
    theirs = write("theirs.csv", f'Typ,F,Wirkung (optisch),D,"U, linear",U2,W50,C [kJ/m²K],P\n{ROW},10.62,1473\n')
    columns = "name=Typ,area=F,eta0_b=Wirkung (optisch),kd=D,a1=U, linear,a2=U2,k50=W50,a5=C,power_0=P"
    assert cli.json(command, theirs, "--columns", columns) == cli.json(command, ours)


def test_columns_in_python_take_the_place_of_a_column_of_that_name():
    frame = pd.read_csv(io.StringIO(f"{HEADER},retest\n{ROW},4\n"))
    found = yieldcalc.compare(frame, columns={"a1": "retest"})
    assert found.athens_50_per_m2[0] == yieldcalc.compare(frame.assign(a1=4)).athens_50_per_m2[0]
    assert "not read: 'a1'" in found.warnings[0]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [("a1=U", "names 'U', but the headings are 'name'"), ("U=a1", "our name first"), ("a1=kd,a2=kd", "repeats")],
)
def test_columns_that_cannot_be_followed(cli, columns, cause):
    assert cause in cli.refusal("batch", write("t.csv", f"{HEADER}\n{ROW}\n"), "--columns", columns)


def test_columns_without_a_table_is_not_passed_over(cli):
    assert "columns has no effect" in cli("run", "flat-plate", "--columns", "a1=U").stderr


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((heading, 5) for heading in ("RH", "Cp_fluid", "Size", "Title", "Altitude", "c7", "Price", "a22", "eta0")),
        ("Year", 2016),
        ("Label", "A+"),
        ("Tubes", 20),
        ("Method", "QDT"),
        ("Flow rate [l/h]", 120),
        ("Model", "X"),
    ],
)
def test_a_column_that_is_not_ours_is_named_and_changes_nothing(heading, cell):
    case = yieldcalc.load_case(write("t.csv", f"{heading},{HEADER}\n{cell},{ROW}\n"))
    assert [(notice.code, notice.message) for notice in case.notices] == [
        ("unknown-columns", f"These columns are not known and were not read: '{heading}'.")
    ]
    assert dict(case.given) == given(f"{HEADER}\n{ROW}\n")


@pytest.mark.parametrize(
    ("heading", "key"), [("tlit", "tilt"), ("azimut", "azimuth"), ("a33", "a3"), ("albeda", "albedo"), ("bO", "b0")]
)
def test_a_misspelt_key_that_would_change_a_figure_is_refused(cli, heading, key):
    assert f"did you mean {key}?" in cli.refusal("run", write("t.csv", f"{HEADER},{heading}\n{ROW},0.1\n"))


@pytest.mark.parametrize(
    "headings",
    [
        joined(["IAM transversal"], ANGLES, ["IAM longitudinal"], ANGLES),
        joined(["KθT [-]"], (f"{a}°" for a in ANGLES), ["KθL [-]"], (f"{a}°" for a in ANGLES)),
        joined([""], (f"K_T({a}°)" for a in ANGLES), [""], (f"Longitudinal {a}" for a in ANGLES)),
    ],
)
def test_iam_angles_after_a_label(headings):
    found = given(f"eta0_hem,a1,{headings}\n0.5,1.2,{joined([''], ACROSS, [''], ALONG)}\n")
    assert [list(found[key]) for key in ("angles", "transversal", "longitudinal")] == [ANGLES, ACROSS, ALONG]


def test_an_angle_that_is_cut_off_from_its_label_is_refused(cli):
    text = "eta0_hem,a1,IAM,10.0,20.0,,30.0\n0.5,1.2,,1,0.99,,0.98\n"
    assert "column G: the heading '30.0' looks like an angle" in cli.refusal("run", write("t.csv", text))


def test_one_row_of_iam_angles_is_not_cut_down_to_k50():
    found = given(f"eta0_hem,a1,{joined(['IAM'], ANGLES)}\n0.5,1.2,{joined([''], ALONG)}\n")
    assert list(found["k"]) == ALONG and "k50" not in found


@pytest.mark.parametrize("heading", ["a1 (aperture)", "a1 [W/m²K] (aperture)", "a1 (aperture, W/m²K)", "a1_aperture"])
def test_the_area_in_a_heading_is_the_basis(cli, heading):
    header = HEADER.replace("a1", f'"{heading}"')
    assert given(f"{header}\n{ROW}\n") == given(f"{HEADER},area_basis\n{ROW},aperture\n")
    assert "aperture area" in cli.refusal("run", write("t.csv", f"{header},area_basis\n{ROW},gross\n"))
    assert "different areas" in cli.refusal("run", write("t.csv", f"{header.replace('a2', 'a2 (gross)')}\n{ROW}\n"))


@pytest.mark.parametrize("command", ["batch", "audit"])
def test_a_totals_row_is_left_out(cli, command):
    file = INPUTS / "total-row.csv"
    assert [entry["name"] for entry in cli.json(command, file)] == ["Flat plate", "Large plate"]
    assert "Row 4 ('Total') is a sum" in cli(command, file, "--json").stderr


def test_collectors_below_a_subtotal_stay_and_a_failed_one_keeps_its_name():
    rows = [HEADER, ROW, "Summe:,2.02", ROW.replace("Flat", "Total Sun 2"), ROW.replace("Flat,2.02", "Bad,x")]
    found = yieldcalc.compare(write("t.csv", "\n".join(rows)))
    assert found.name.tolist() == ["Flat", "Total Sun 2", "Bad"] and found.error.notna().tolist() == [0, 0, 1]


FAMILY = ["A,2,0.70,0.90,3.0,0.010,0.90", "B,2.5,0.80,0.94,4.0,0.020,0.92", "C,3.6,0.78,0.89,4.1,0.012,0.97"]


def names_read(*rows):
    return yieldcalc.compare(write("t.csv", "\n".join([HEADER, *rows])), climates="davos").name.tolist()


@pytest.mark.parametrize("name", ["MAX", "Min", "Total", "Sum", "Mean", "Media", "Maximum (2020)"])
def test_a_collector_with_the_name_of_a_summary_is_calculated(name):
    own = ROW.replace("Flat", name)
    assert names_read(*FAMILY, own) == ["A", "B", "C", name] and names_read(own, *FAMILY) == [name, "A", "B", "C"]
    assert names_read(ROW, own) == ["Flat", name]  # it has the numbers of the only other row
    assert names_read(ROW, own.replace("2.02", "2.5")) == ["Flat", name]  # it is a larger module of that collector
    assert names_read(*FAMILY, f"{name},9,0.9,0.99,4.5,0.03,0.99")[-1] == name  # it is above all others


@pytest.mark.parametrize(
    "summary",
    [
        "MAX,3.6,0.80,0.94,4.1,0.020,0.97",
        "Min,2,0.7,0.89,3,0.01,0.9",
        "Mean,2.7,0.76,0.91,3.7,0.014,0.93",
        "Median,2.5,0.78,0.9,4,0.012,0.92",
        "Total,8.1,2.28,2.73,11.1,0.042,2.79",
        "Total,8.1,0.76,0.91,3.7,0.014,0.93",
        "Total,99,,,,,",
    ],
)
def test_a_row_is_a_summary_by_its_numbers(summary):
    assert names_read(*FAMILY, summary) == names_read(summary, *FAMILY) == ["A", "B", "C"]


def test_several_summaries_of_each_group_and_a_collector_named_max_among_them():
    first = [*FAMILY[:2], "Mean,2.25,0.75,0.92,3.5,0.015,0.91"]
    second = [FAMILY[2], ROW.replace("Flat", "MAX"), "Mean,2.81,0.76,0.9,3.8,0.0145,0.955"]
    assert names_read(*first, *second, "Min,2,0.7,0.89,3,0.01,0.9") == ["A", "B", "C", "MAX"]
    notices = CaseTable(read_table(Path("t.csv"), vocabulary(), EXPECTED), {}).table.notices
    assert [notice.message[:13] for notice in notices if notice.code == "summary-name-kept"] == ["Row 6 ('MAX')"]


def test_a_faulty_collector_named_max_gets_its_error():
    found = yieldcalc.compare(write("t.csv", "\n".join([HEADER, *FAMILY, "MAX,2.2,x,0.9,3.3,0.01,0.9"])))
    assert found.name[3] == "MAX" and "eta0_b" in found.error[3]


def test_a_percentage_does_not_turn_k50_into_a_table_of_angles():
    assert given(f"{HEADER} [%]\n{ROW.replace('0.94', '94')}\n") == given(f"{HEADER}\n{ROW}\n")


@pytest.mark.parametrize(
    ("cell", "temperatures"),
    [('"25; 50; 75"', (25, 50, 75)), ('"-5; 37,5"', (-5, 37.5)), ('"\'-5; 0"', (-5, 0)), ("37,5", (37.5,))],
)
@pytest.mark.parametrize("start", ["", "\ufeff", "sep=;\r\n"])
def test_semicolons_and_decimal_commas_with_lists_in_quotation_marks(start, cell, temperatures):
    headings = f"{HEADER},temperatures,climates,test_reports,module_1_name,module_1_area,comments".replace(",", ";")
    comment = "tilt, azimuth, area, name, brand; 1.5"
    row = f'Flat 2.0;2,020;0,739;0,91;2,067;0,017;0,94;{cell};"athens; davos";12.5;2.5;2,515;"{comment}"'
    found = given(f"{start}{headings}\r\n{row}\r\n")
    assert (found["temperatures"], found["climates"]) == (temperatures, ("athens", "davos"))
    assert (found["area"], found["a1"], found["module_area"][0]) == (2.02, 2.067, 2.515)
    assert (found["test_reports"], found["module_name"][0], found["comments"]) == ("12.5", "2.5", comment)


@pytest.mark.parametrize("headings", ["FRτα,FRUL", "FR(ta),FR UL [W/m²K]", "Y Intercept,Slope"])
def test_srcc_ratings_are_recognised(cli, headings):
    assert "inlet temperature" in cli.refusal("batch", write("t.csv", f"Model,{headings}\nA,0.7,4.9\n"))
    assert given(f"{HEADER},{headings}\n{ROW},0.7,4.9\n") == given(f"{HEADER}\n{ROW}\n")


def test_figures_that_only_some_rows_have_get_columns_of_their_own(cli):
    text = f"{HEADER},ground_cover,pv_power,pv_gamma [%/K],pv_coupling\n{ROW},,,,\n{ROW},0.5,,,\n{ROW},,300,-0.4,30\n"
    plain, field, pvt = (row for _, row in yieldcalc.compare(write("t.csv", text), climates="davos").iterrows())
    assert plain[["davos_50_per_ground", "davos_50_electricity_per_m2", "notes"]].isna().all()
    assert field.davos_50_per_ground == field.davos_50_per_m2 / 2 and "not a Keymark figure" in field.notes
    assert field.davos_50_loss_percent == pytest.approx(100 * (1 - field.davos_50_per_m2 / plain.davos_50_per_m2))
    single = cli.json("run", flat_file(pv_power=300, pv_gamma=-0.004, pv_coupling=30), "--climate", "davos")
    electricity = single["results"][0]["yields"][1]["electricity"]
    assert pvt.davos_50_electricity_per_module == pytest.approx(electricity["annual_per_module"], abs=0.01)


def test_a_text_that_was_guarded_against_formulas_comes_back_as_it_was():
    assert given(f"{HEADER},contact\n{ROW},'+33 42\n")["contact"] == "+33 42"
