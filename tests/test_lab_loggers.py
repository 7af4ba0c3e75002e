"""Logger files as they are, the selection of their rows, and that no input is passed over in silence."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import simulate_rig
from helpers import save_rows, saved, write

from yieldcalc import InputError, lab
from yieldcalc.lab.reading.log import Log
from yieldcalc.lab.reading.logger import read_logger
from yieldcalc.lab.setup import read_setup

RIG = {"area": 2, "heat_capacity": 4180}
COLUMNS = ["time", "global", "diffuse", "temp_in", "temp_out", "temp_air", "mass_flow", "theta"]


@pytest.fixture(scope="module")
def days():
    logged = simulate_rig.logged_days(np.random.default_rng(0), simulate_rig.COLLECTORS["flat plate"])
    return pd.concat([day[120:660:2] for day in logged], ignore_index=True)[COLUMNS].round(
        dict.fromkeys(COLUMNS[1:], 5)
    )


def parameters(file, **options):
    return lab.fit(file, **RIG | options)["parameters"]


@pytest.mark.parametrize(
    ("style", "above"),
    [
        ({"sep": ","}, ""),
        ({"sep": ";", "decimal": ","}, "Rig 2;Channel list 7\nArea;2,0\n"),
        ({"sep": "\t"}, "U G G T T T m w\n- W/m2 W/m2 °C °C °C kg/s deg\n".replace(" ", "\t") + "Avg\t" * 7 + "Avg\n"),
        ({"sep": " ", "decimal": ","}, "#1\ndouble data(1350,8)\n"),
        (None, None),
    ],
)  # fmt: skip
def test_columns_by_position_with_or_without_headings(days, style, above):
    timed = days.assign(time=(days.time - days.time[0]).dt.total_seconds())
    if style:
        file = write("raw.txt", above + timed.to_csv(index=False, header=False, **style))
    else:
        file = save_rows("raw.xlsx", Log=timed.to_numpy().tolist())
    positions = ",".join(f"{name}={number}" for number, name in enumerate(COLUMNS, 1))
    assert parameters(file, columns=positions) == pytest.approx(parameters(saved(days)))


def test_several_files_in_any_order_with_their_own_headings_and_a_set_up(cli, days):
    theirs = days.assign(mass_flow=3600 * days.mass_flow).rename(
        columns={"mass_flow": "Flow, 1 (kg/h)", "global": "P1"}
    )
    for number, (_, day) in enumerate(theirs.groupby(days.time.dt.date)):
        write(f"day{9 - number}.csv", day.to_csv(index=False))
    write("rig.toml", 'area = 9\ncp = 4180\n[columns]\nglobal = "p1"\n')
    report = cli.json("lab", "fit", "day*.csv", "--setup", "rig.toml", "--area", 2, "--columns", "mass_flow=Flow, 1")
    assert report["parameters"] == pytest.approx(parameters(saved(days)))
    assert (report["files"][0]["name"], report["files"][0]["from"][:10]) == ("day9.csv", "2024-03-20")
    write("copy.csv", theirs[:100].to_csv(index=False))
    assert "overlap" in cli.refusal(
        "lab", "fit", "day9.csv", "copy.csv", "--setup", "rig.toml", "--columns", "mass_flow=7"
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": "globl=2"}, "did you mean global"),
        ({"columns": "global=12"}, "has 8 columns"),
        ({"columns": "global=G9"}, "no column 'G9'"),
        ({"columns": "global=2,diffuse=2"}, "both global and diffuse"),
        ({"columns": "global"}, "name=value"),
        ({"columns": "temp_air=2"}, "no irradiance"),
        ({"columns": "volume_flow=7,mass_flow=none"}, "has no unit"),
        ({"heat_capacity": None, "fluid": "oil"}, "not known"),
        ({"limits": "flw=1"}, "expected pump_off"),
        ({"limits": "irradiance=1400"}, "too few points"),
        ({"iam": "table", "b0": 0.1}, "keep one"),
        ({"iam": "biaxial"}, "needs theta_t"),
        ({"setup": "rig.toml"}, "rig.toml, key aera"),
    ],
)
def test_a_wrong_set_up_is_refused_with_its_cause(days, options, cause):
    write("rig.toml", "aera = 2")
    with pytest.raises(InputError, match=cause):
        parameters(saved(days), **options)


@pytest.mark.parametrize(("meter", "density"), [("inlet", 992.2), ("outlet", 983.2)])
def test_a_volume_flow_by_hand(meter, density):
    # Water has these densities at 40 and 60 °C, and 4181 J/(kg K) at 50 °C.
    lines = [f"{60 * row},{800 + row},100,40,60,20,1,0" for row in range(3)]
    file = write(
        "data.csv", "\n".join(["time,global,diffuse,temp_in,temp_out,temp_air,volume_flow [l/min],theta", *lines])
    )
    report = lab.validate(file, "flat-plate", area=2, fluid="water", flow_meter=meter)
    assert report["measured_heat"] == pytest.approx(3e-3 * density * 4181 * 20 / 2 / 1e6, rel=3e-4)
    glycol = lab.validate(file, "flat-plate", area=2, fluid="propylene-glycol:40")["measured_heat"]
    assert 0.9 < glycol / report["measured_heat"] < 0.95


def opened(file, **options):
    setup = read_setup(**options)
    return Log(read_logger(Path(file), setup.table("columns")), setup, is_series=True)


def logged(*changes, step=10):
    """Twelve rows of a steady-state test. Each change is the index of a row and the line that takes its place."""
    lines = [
        f"{pd.Timestamp('2024-05-06 11:00') + pd.Timedelta(seconds=step * n)},900,20,28,18,0.04" for n in range(12)
    ]
    lines = [dict(changes).get(index, line) for index, line in enumerate(lines)]
    return write("log.csv", "\n".join(["time,global,temp_in,temp_out,temp_air,mass_flow", *lines]))


@pytest.mark.parametrize("step", [10, 600])
@pytest.mark.parametrize(
    ("index", "line"),
    [
        (11, ",,,,,0.04"),
        (11, "2024-05-06 11:0"),
        (11, "2024-05-06"),
        (11, "End of log"),
        (11, "Mean,900,20,28,18,0.04"),
        (5, ",900,20,28,18,0.04"),
        (0, "n/a,900,20,28,18,0.04"),
    ],
)
def test_a_row_without_time_is_left_out_and_named(index, line, step):
    log = opened(logged((index, line), step=step))
    assert log.table.row_numbers() == [row for row in range(2, 14) if row != index + 2]
    assert np.median(np.diff(log.times.seconds)) == step
    assert [(n.code, n.where) for n in log.table.notices] == [("rows-without-time", f"log.csv, row {index + 2}")]


def test_a_point_needs_no_time_and_a_wrong_time_is_refused():
    lines = [
        f"{date},900,{20 + 10 * n},20,0.7" for n, date in enumerate(["2024-05-06", "", "2024-05-07", "2024-05-08"])
    ]
    assert len(opened(write("p.csv", "\n".join(["date,irradiance,temp_mean,temp_air,efficiency", *lines])))) == 4
    with pytest.raises(InputError, match="row 7, column time"):
        _ = opened(logged((5, "noon,900,20,28,18,0.04"))).times


@pytest.mark.parametrize(
    "head",
    [
        "date,2024-05-06,time,10:00\nZeit,G1,T1,F1 [kg/h]",
        "s,W/m2,°C,kg/h\nAvg,Avg,Avg,Avg\nZeit,G1,T1,F1",
        "TOA5,Rig,CR1000,Table\nZeit,G1,T1,F1\nTS,W/m2,°C,kg/h\n,Avg,Avg,Avg",
        "Zeit [s] G1 [W/m2] T1 [°C] F1 [kg/h]",
    ],
)
def test_the_head_of_a_loggers_file(head):
    rows = [("," if "," in head else " ").join([f"{10 * n}", "900", "20", "144"]) for n in range(5)]
    log = opened(write("log.txt", "\n".join([head, *rows])), columns="global=G1,mass_flow=4")
    assert log.times.seconds.tolist() == [0, 10, 20, 30, 40] and list(log.table.columns) == [
        "time",
        "global",
        "mass_flow",
    ]
    assert [column[0] for column in log.need("global", "mass_flow")] == pytest.approx([900, 0.04])


def test_an_option_replaces_the_set_ups_entry_for_the_same_quantity_and_other_columns_are_named():
    write("rig.toml", '[columns]\ntime = 1\n"volume_flow [m3/h]" = 2')
    log = opened(write("log.csv", "0,1.5,40\n10,1.5,40\n"), setup="rig.toml", columns="volume_flow=C [ml/s]")
    assert log.need("volume_flow")[0] == pytest.approx([144, 144])
    assert [str(notice) for notice in log.unused()] == ["These columns were not used: number 2."]


def test_a_second_row_of_headings_is_skipped_also_after_a_restart():
    head = ["Time;Flow (FT110.1);T_in (TT140.6);T_out (TT140.2", "time;Pri_Flow_PV;Pri_In_PV;Pri_Out_PV"]
    rows = [f"2020-05-01 11:3{n}:00+00:00;15.0;39.{n};43.5" for n in range(4)]
    columns = {"volume_flow": "Flow (FT110.1) [m3/h]", "temp_out": "T_out (TT140.2"}
    log = opened(write("log.csv", "\n".join([*head, *rows[:2], *head, *rows[2:]])), columns=columns)
    assert [column.tolist() for column in log.need("volume_flow", "temp_in", "temp_out")] == [
        [15000] * 4,
        [39, 39.1, 39.2, 39.3],
        [43.5] * 4,
    ]
    assert [notice.code for notice in log.table.notices] == ["rows-above-data-skipped"]


@pytest.mark.parametrize("setup", ["condat-tags.toml", "condat-unit.toml"])
def test_a_real_plants_file_with_either_set_up(data, setup):
    folder = data / "faults" / "lab"
    log = opened(folder / "condat.csv", setup=folder / setup)
    first = [column[0] for column in log.need("global", "temp_in", "temp_out", "temp_air", "volume_flow", "wind_speed")]
    assert len(log) == 20 and first == pytest.approx([273.26, 39.05, 50, 17.65, 15000, 8.03 / 3.6])


def test_an_irradiance_in_millivolts_gives_the_same_fit(days):
    # The pyranometer gives 10.8 µV per W/m², and its amplifier adds 0.054 mV, which is 5 W/m².
    raw = days.assign(**{"global": 0.0108 * days["global"] + 0.054}).rename(columns={"global": "Pyr [mV]"})
    assert parameters(saved(raw), columns="global=Pyr / 0.0108 - 5") == pytest.approx(parameters(saved(days)))


@pytest.mark.parametrize(("unit", "litres_per_hour"), [("ml/s", 144), ("mL/min", 2.4), ("cm³/s", 144), ("dm3/h", 40)])
def test_small_units_of_a_volume_flow(unit, litres_per_hour):
    log = opened(write("log.csv", f"time,volume_flow [{unit}]\n0,40\n"))
    assert log.need("volume_flow")[0] == pytest.approx([litres_per_hour])


@pytest.mark.parametrize("heading", ["temp_in [K]", "temp_in (°K)", "T_in_K"])
@pytest.mark.parametrize("columns", [None, "temp_in=2"])
def test_the_limit_of_a_temperature_in_kelvin(heading, columns):
    log = opened(write("log.csv", f"time,{heading},theta\n0,673.15,0\n"), columns=columns)
    assert log.need("temp_in")[0] == pytest.approx([400])
    with pytest.raises(InputError, match=r"773.15 °?K is 500 °C, which is outside the range") as refused:
        opened(write("log.csv", f"time,{heading},theta\n0,773.15,0\n"), columns=columns).need("temp_in")
    assert "looks like kelvin" not in str(refused.value)
