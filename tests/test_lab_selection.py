"""Which rows a fit uses, that no input is passed over in silence, and the fits of real test days."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import simulate_lab
from helpers import saved, write
from lab_coverage import errors_and_widths
from lab_days import ANGLES, WEATHER, logged, notice, warned
from simulate_rig import COLLECTORS, SITE
from simulate_rig import SETUP as RIG

import yieldcalc
from yieldcalc import InputError, lab

COLUMNS = ["time", "global", "diffuse", "temp_in", "temp_out", "temp_air", "mass_flow", "theta"]


@pytest.fixture(scope="module")
def days():
    days = logged("flat plate", logging_step=120)
    return days[days.time.dt.hour.between(8, 16)][COLUMNS].reset_index(drop=True).round(dict.fromkeys(COLUMNS[1:], 5))


def parameters(file, **options):
    return lab.fit(file, **RIG | options)["parameters"]


def says(report, words, kind="warnings"):
    return any(words in text for text in report[kind])


def watts(days):
    return days.mass_flow * 4180 * (days.temp_out - days.temp_in)


def test_rows_without_flow_are_left_out_and_counted(days):
    report = lab.fit(saved(days), **RIG)
    assert report["selection"]["left_out"]["pump_off"] == (days.mass_flow < 0.001).sum() > 0.08 * len(days)
    assert report["parameters"]["b0"] == pytest.approx(0.13, abs=0.005) and says(report, "no flow")
    assert report["selection"]["used"] + sum(report["selection"]["left_out"].values()) == len(days)
    only_power = days.assign(power=watts(days).where(days.mass_flow > 0.001, 0) / 2).drop(columns="mass_flow")
    assert lab.fit(saved(only_power))["parameters"]["b0"] == pytest.approx(0.13, abs=0.005)


def test_each_spoilt_row_is_left_out_for_its_reason(days):
    spoilt = days.assign(valid=1)
    spoilt.loc[300:309, ["valid", "temp_air"]] = 0, 999
    spoilt.loc[280, "temp_out"] = -9999
    spoilt.loc[10, "mass_flow"] *= 1.3
    spoilt.loc[20, ["temp_in", "temp_out"]] += 6
    spoilt.loc[560:565, COLUMNS[1:]] = spoilt.loc[560, COLUMNS[1:]].to_numpy()
    spoilt.loc[590, "diffuse"] = 1.5 * spoilt.loc[590, "global"]
    spoilt["theta"] = spoilt.theta.astype(object).mask(spoilt.index.isin([285, 305]), "ERR")
    report = lab.fit(saved(pd.concat([spoilt, spoilt[-1:]])), **RIG)
    expected = {"flagged": 10, "empty": 2, "unsteady_flow": 3, "unsteady_inlet": 3, "repeated": 6, "diffuse": 1}
    assert {key: report["selection"]["left_out"][key] for key in expected} == expected
    assert says(report, "row 282, column temp_out: -9999") and says(report, "row 287, column theta: 'ERR'")
    lifted = lab.fit("data.csv", **RIG, limits={"flow": 50})
    assert lifted["selection"]["left_out"]["unsteady_flow"] == 0 and "flow = 50 % (changed)" in repr(lifted)


def test_too_narrow_data_are_named(days):
    assert all(span.get("covered", True) for span in lab.fit(saved(days), **RIG)["coverage"].values())
    report = lab.fit(
        saved(days[(days.temp_in < 45) & (days.theta < 45) & (days.diffuse < 0.45 * days["global"])]), **RIG
    )
    assert all(says(report, f"{what} only varies") for what in ("ϑm − ϑa", "incidence angle", "diffuse fraction"))


def test_power_in_watts_is_divided_or_noticed(days):
    expected = parameters(saved(days))
    assert parameters(saved(days.assign(**{"power [kW]": watts(days) / 1000}))) == pytest.approx(expected)
    with pytest.raises(InputError, match="--area"):
        lab.fit("data.csv")
    with pytest.raises(InputError, match=r"power \[W\]"):
        lab.fit(saved(days.assign(power=watts(days))), area=2)
    assert says(lab.fit("data.csv"), "power [W]")
    assert says(lab.fit(saved(days.assign(power=watts(days) / 1.8)), **RIG), "give 0.9 times")
    running = days.assign(power=watts(days) / 2)[days.mass_flow > 0.01]
    assert says(lab.fit(saved(running.drop(columns="mass_flow")), area=2), "not divided by the area")


def test_a_measured_angle_is_used_and_compared_with_the_sites(days):
    file = saved(days)
    right, wrong = (lab.fit(file, **RIG, **SITE | {"utc_offset": zone}) for zone in (1, 2))
    assert says(right, "It differs by 0.", "notes") and says(wrong, "--utc-offset")
    assert wrong["parameters"] == pytest.approx(parameters(file))


def test_what_has_no_effect_is_named(days):
    report = lab.fit(saved(days.assign(temp_mean=1)), **RIG, fluid="water", sensors="wind_speed=0.5", eps_alpha=0.9)
    assert says(report, "--eps-alpha") and says(report, "--sensors wind_speed") and says(report, "--fluid")
    assert "temp_mean" in notice(report, "unused-columns")


def test_the_long_wave_from_the_humidity_by_hand(days):
    # 20 °C and 50 % have a dew point of 9.26 °C: ε = 0.7691, σT⁴ = 418.8 W/m², and a wall sees half the sky.
    report = lab.fit(saved(days.assign(temp_air=20, humidity=50)), **RIG, tilt=90)
    assert report["coverage"]["longwave"]["minimum"] == pytest.approx(-0.2309 * 418.8 / 2, abs=0.05)


def test_four_real_days_give_the_certificates_yield(cli, data):
    write(
        "rig.toml",
        "area = 1.66\ntilt = 45\nedition = 2013\naverage = 6\n[columns]\ntime = 1\nglobal = 2\ndiffuse = 3\ntheta = 5\n"
        "humidity = 8\nwind_speed = 10\ntemp_air = 12\ntemp_in = 13\ntemp_out = 15\nmass_flow = 17\n"
        'heat_capacity = "18 [kJ/(kg K)]"\npower = "19 [W]"\n',
    )
    files = sorted((data / "lab").glob("PVT_UI_Typ*.txt"))
    report = cli.json("lab", "fit", *files, "--setup", "rig.toml", "--case", "pvt.toml")
    assert says(report, "estimated from the humidity", "notes")
    # Jonas et al. (2019), as the IDEAS library has them.
    iam = {"angles": list(range(10, 71, 10)), "k": [1, 1, 0.99, 0.99, 0.98, 0.96, 0.92]}
    certified = yieldcalc.build_case(eta0_b=0.475, kd=1, a1=7.411, a2=0, c3=1.7, c4=0.437, c6=0.003, iam=iam)
    ours, theirs = (
        yieldcalc.calculate(case, climates=["athens"]).annual().yield_25 for case in ("pvt.toml", certified)
    )
    assert ours.item() == pytest.approx(theirs.item(), rel=0.05)
    # With no averaging time given, the certificate's yield is within 5 % too, and within the interval.
    write("default.toml", Path("rig.toml").read_text(encoding="utf-8").replace("average = 6\n", ""))
    cli("lab", "fit", *files, "--setup", "default.toml", "--case", "pvt.toml", "--json")
    found = cli.json("run", "pvt.toml", "--climate", "athens")["results"][0]["yields"][0]
    assert abs(found["annual"] - theirs.item()) < min(found["confidence"], 0.05 * theirs.item())
    # The rows that the files flag as valid all have the fans on.
    assert says(lab.fit(files, setup="rig.toml", columns={"valid": 25}), "The wind speed only varies")


def steady_efficiency(delta_t):
    """The simulated flat plate's efficiency at normal incidence under a clear sky, by its own heat balance."""
    collector, one = COLLECTORS["flat plate"], np.ones(1)
    sunlight = collector.sunlight(850 * one, 120 * one, 0 * one, 0 * one, 0 * one)
    return collector.steady_power(20 + delta_t, sunlight, 20 * one, 3 * one, 339 * one).item() / 970


@pytest.mark.parametrize("step", [60, 300, 600])
@pytest.mark.parametrize("form", ["flow", "efficiency"])
def test_a_steady_state_test_is_cut_from_a_loggers_rows_whatever_their_step(step, form):
    rows = logged("flat plate", ["diffuse", *WEATHER, *ANGLES], tracking=True, logging_step=step)
    if form == "efficiency":
        rows = rows[(rows["global"] > 300) & (rows.mass_flow > 0.039)]
        rows = rows.assign(temp_mean=(rows.temp_in + rows.temp_out) / 2, efficiency=watts(rows) / 2 / rows["global"])
        rows = rows[rows.efficiency.between(-1, 1.2)].drop(columns=["temp_in", "temp_out", "mass_flow"])
    report = lab.fit(saved(rows), **RIG, keep="a2")
    assert report["method"] == "steady state" and report["selection"]["left_out"]["changing_light"] > 0
    eta0, a1, a2 = report["parameters"].values()
    assert eta0 == pytest.approx(steady_efficiency(0), rel=0.005)
    assert a1 + 50 * a2 == pytest.approx((steady_efficiency(0) - steady_efficiency(50)) * 970 / 50, rel=0.02)


def test_a_heavy_collector_must_have_settled_after_a_cloud():
    rows = logged("heavy tubes", ["diffuse", *WEATHER, *ANGLES], tracking=True, logging_step=120)
    collector = COLLECTORS["heavy tubes"]
    report = lab.fit(saved(rows), **RIG, iam=collector.iam)
    errors, widths = errors_and_widths(yieldcalc.build_case(**report.case_keys, kd=collector.kd), collector)
    assert report["selection"]["left_out"]["stored_heat"] > 0 and (np.abs(errors) < np.minimum(widths, 0.03)).all()


@pytest.mark.parametrize("times", [None, "10min", "1D"])
def test_a_list_of_points_stays_a_list_and_loses_only_its_dark_rows(times):
    points = simulate_lab.steady_points(np.random.default_rng(3))
    expected = lab.fit(saved(points))["parameters"]
    rows = pd.concat([points, points[:1].assign(irradiance=0)], ignore_index=True)
    if times:
        rows = pd.concat([rows, points[:1].assign(irradiance=400, efficiency=0.1)], ignore_index=True)
        rows["time"] = pd.date_range("2024-06-01 09:00", periods=len(rows), freq=times)
    report = lab.fit(saved(rows))
    assert report["parameters"] == pytest.approx(expected) and "row 18" in notice(report, "rows-left-out")
    assert ("too low: row 19" in notice(report, "rows-left-out")) == bool(times)


def test_irradiance_in_kilowatts_is_refused_with_its_unit():
    points = simulate_lab.steady_points(np.random.default_rng(3))
    with pytest.raises(InputError, match="kW/m²"):
        lab.fit(saved(points.assign(irradiance=points.irradiance / 1000)))


def test_an_unreadable_time_in_a_loggers_file_is_named(days):
    rows = days.drop(columns="diffuse").assign(time=days.time.astype(str).mask(days.index == 50, "noon"))
    with pytest.raises(InputError, match="row 52, column time"):
        lab.fit(saved(rows), **RIG)


def test_rows_beyond_the_fluids_range_are_not_called_missing(days):
    hot = days.time.dt.month == 9
    rows = days.assign(temp_in=days.temp_in + 40 * hot, temp_out=days.temp_out + 40 * hot)
    report = lab.fit(saved(rows), area=2, fluid="water")
    assert report["selection"]["left_out"]["empty"] == 0 and report["selection"]["left_out"]["fluid"] > 200
    assert "water are known from 0 to 120 °C" in notice(report, "rows-left-out")


@pytest.mark.parametrize(("folder", "options"), [("one-minute", {}), ("summer-time", {"utc_offset": 2})])
def test_the_yields_of_another_simulators_tubes(data, folder, options):
    folder = data / "faults" / "lab" / folder
    report = lab.fit(sorted(folder.glob("day*.csv")), setup=folder / "rig.toml", **options)
    result = yieldcalc.calculate(yieldcalc.build_case(**report.case_keys), climates=["athens"]).to_dict()
    for found, true in zip(result["results"][0]["yields"], [1174, 1065, 955], strict=True):
        assert abs(found["annual"] - true) < min(0.03 * true, found["confidence"])
    assert not warned(report) & {"clock-off", "azimuth-off", "iam-asymmetric"}


def test_another_simulators_five_minute_rows(data):
    folder = data / "faults" / "lab" / "five-minute"
    report = lab.fit(sorted(folder.glob("day*.csv")), setup=folder / "rig.toml")
    assert report["parameters"]["eta0_hem"] == pytest.approx(0.792, abs=0.003)


def test_one_real_clear_day_on_a_tracker(data):
    columns = "beam=I_dir,diffuse=I_dif,mass_flow [g/s]=m_dot"
    with pytest.raises(InputError, match=r"cannot tell η0,b from Kd.*water are known from 0 to 120 °C"):
        lab.fit(data / "faults/lab/tracked-day.csv", columns=columns, area=2.0585, fluid="water", tracking="two-axis")
