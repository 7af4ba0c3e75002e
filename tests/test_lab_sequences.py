"""`lab validate` and `lab system`, and both lab commands on the field data of Graz."""

import numpy as np
import pandas as pd
import pvlib
import pytest
import simulate_lab
import statsmodels.api as sm
from helpers import LAB, flat_file, saved, write
from lab_days import logged, notice
from scipy.stats import ks_2samp
from simulate_rig import SETUP
from weather import FLAGS, year

import yieldcalc
from yieldcalc import InputError, lab

CPC = LAB / "simulated-cpc-sequence.csv"


def test_the_cpc_example_is_accepted_and_its_criteria_are_as_pandas_finds_them(cli):
    report = cli.json("lab", "validate", CPC, "--collector", "cpc")
    day = pd.read_csv(CPC, comment="#")
    irradiance = day.beam + day.diffuse
    expected = [
        irradiance.sum() * 30 / 1e6,
        (irradiance.diff() / 30).std(),
        np.polyfit(day.index / 120, day.temp_in, 1)[0],
        ((day.temp_in + day.temp_out) / 2 - day.temp_air).max(),
        day.theta_ew[day.beam > 0].abs().max(),
        30,
    ]
    assert [criterion["value"] for criterion in report["criteria"]] == pytest.approx(expected)
    assert report["accepted"] and report["sequence_suitable"] and report["verdict"] == "accepted"


def test_a_weak_sequence_is_inconclusive_first_and_keeps_its_exit_status(cli):
    morning = saved(pd.read_csv(CPC, comment="#")[:200])
    for collector, status in (("cpc", 0), ("tubes", 1)):
        output = cli("lab", "validate", morning, "--collector", collector, status=status).stdout
        assert output.startswith("Validation: inconclusive") and "accepted" not in output.lower()
    assert lab.validate(morning, "cpc")["accepted"] and lab.validate(CPC, "tubes")["verdict"] == "not accepted"


def test_validate_takes_the_logger_files_and_the_set_up_of_a_fit(cli):
    files = sorted(LAB.glob("simulated-logger-*.csv"))
    lab.fit(files, setup=LAB / "rig.toml").write_case("tubes.toml")
    options = "--setup", LAB / "rig.toml", "--average", 10, "--collector", "tubes.toml"
    report = cli.json("lab", "validate", *files, *options)
    assert report["accepted"] and report["epsilon_q"] < 0.003 and report["selection"]["left_out"]["pump_off"] > 200
    assert any("sensors.flow" in note for note in report["notes"])
    # Means smooth the deviations that ε_p is to show.
    assert report["verdict"] == "inconclusive" and report["criteria"][-1]["value"] == 600


def test_the_noise_of_the_sensors_does_not_decide():
    keys = lab.fit(saved(logged("heavy tubes")), **SETUP).case_keys
    day = logged("heavy tubes", dates=("2024-04-10",), logging_step=10, noise=0, inlet_ripple=0, pump_stops=False)
    day, rng = day[day.time.dt.hour.between(8, 15)], np.random.default_rng(1)
    noisy = day.assign(**{key: day[key] + rng.normal(0, 0.02, len(day)) for key in ("temp_in", "temp_out")})
    quiet, report = (lab.validate(saved(rows), yieldcalc.build_case(**keys), **SETUP) for rows in (day, noisy))
    assert report["epsilon_p"] == pytest.approx(quiet["epsilon_p"], abs=0.005) and report["epsilon_p"] < 0.05
    assert "noise of 0.014 K" in notice(report, "rate-smoothed") and report["criteria"][-1]["value"] == 10
    # The smoothing must not hide a wrong heat capacity.
    wrong = {key: value for key, value in keys.items() if "error" not in key and "factor" not in key} | {"a5": 10000}
    assert not lab.validate("data.csv", yieldcalc.build_case(**wrong), **SETUP)["accepted"]


def test_the_fit_of_another_simulators_noisy_rows_is_accepted(data):
    folder = data / "faults" / "lab" / "mornings"
    files, setup = sorted(folder.glob("day*.csv")), folder / "rig.toml"
    fit = lab.fit(files, setup=setup)
    assert "west side only up to" in notice(fit, "iam-side-not-measured")
    assert lab.validate(files, yieldcalc.build_case(**fit.case_keys), setup=setup)["accepted"]


def test_theta_t_and_theta_l_meet_the_rows_of_horizontal_tubes():
    day = pd.read_csv(CPC, comment="#").rename(columns={"theta_ew": "theta_t", "theta_ns": "theta_l"})
    for tubes in ("up-slope", "horizontal"):
        case = yieldcalc.build_case(**yieldcalc.load_case("cpc").given | {"tubes": tubes})
        assert lab.validate(saved(day), case)["epsilon_p"] == pytest.approx(lab.validate(CPC, "cpc")["epsilon_p"])


def test_wrong_parameters_exit_with_1_and_still_get_a_report(cli):
    output = cli("lab", "validate", CPC, "--collector", "tubes", "-o", "report.xlsx", status=1).stdout
    assert "NOT ACCEPTED" in output and "Written: report.xlsx" in output


def test_the_deviations_by_hand_with_capacity_a_gap_and_negative_power():
    # q = 0.8·Gb − 4·ΔT − 6000·dϑm/dt. Before the gap 640 − 80 − 60, 640 − 80.8 − 60, 640 − 81.6 − 60: 1497.6.
    # After it −200, −200, with no jump of 30 K across the gap. Measured: 1500 − 380.
    rows = [(0, 800, 40, 500), (20, 800, 40.2, 500), (40, 800, 40.4, 500), (9000, 0, 70, -190), (9020, 0, 70, -190)]
    lines = [f"{time},{beam},0,{mean},{mean},20,{power},0" for time, beam, mean, power in rows]
    file = write("data.csv", "\n".join(["time,beam,diffuse,temp_in,temp_out,temp_air,power,theta", *lines]))
    report = lab.validate(file, flat_file(eta0_b=0.8, a1=4, a2=0, a5=6000))
    assert report["epsilon_q"] == pytest.approx(22.4 / 1120)
    assert report["epsilon_p"] == pytest.approx((0.8 + 1.6 + 20) / 1120)


def test_uneven_steps_and_mass_flow():
    day = simulate_lab.cpc_sequence(np.random.default_rng(2), noise=0)
    assert lab.validate(saved(day[day.index % 3 != 1]), "cpc")["epsilon_p"] < 0.001
    day = day[day.temp_out - day.temp_in > 1]
    flow = day.assign(mass_flow=day.power * 2 / 4180 / (day.temp_out - day.temp_in)).drop(columns="power")
    expected = lab.validate(saved(day), "cpc")["measured_heat"]
    assert lab.validate(saved(flow), "cpc", area=2, heat_capacity=4180)["measured_heat"] == pytest.approx(expected)
    with pytest.raises(InputError, match="heat capacity"):
        lab.validate("data.csv", "cpc")


def test_angles_from_time_site_and_mounting_are_pvlibs():
    day = simulate_lab.cpc_sequence(np.random.default_rng(2)).drop(columns=["theta_ew", "theta_ns"])
    sun = pvlib.solarposition.get_solarposition(pd.DatetimeIndex(day.time).tz_localize("Etc/GMT-1"), 48.7, 9.1)
    theta = pvlib.irradiance.aoi(40, 200, sun.zenith, sun.azimuth).to_numpy()
    expected = lab.validate(saved(day.assign(theta=theta)), flat_file())
    found = lab.validate(saved(day), "case.json", latitude=48.7, longitude=9.1, utc_offset=1, tilt=40, azimuth=20)
    assert found["calculated_heat"] == pytest.approx(expected["calculated_heat"], rel=0.001)


def test_a_biaxial_collector_needs_both_angles():
    day = pd.read_csv(CPC, comment="#").drop(columns="theta_ns").rename(columns={"theta_ew": "theta"})
    with pytest.raises(InputError, match="biaxial"):
        lab.validate(saved(day), "cpc")


def system_fit(days):
    design = pd.DataFrame({"a1": days.irradiation, "a2": days.temp_air - days.temp_mains, "a3": 1.0})
    return sm.OLS(days.output, design).fit()


def test_the_system_regression_and_its_three_checks_are_statsmodels(cli):
    file = LAB / "simulated-system.csv"
    days, report = pd.read_csv(file, comment="#"), cli.json("lab", "system", file)
    whole, checks = system_fit(days), report["shielded"]
    assert report["parameters"] == pytest.approx(whole.params.to_dict())
    assert report["standard_errors"] == pytest.approx(whole.bse.to_dict())
    assert all(entry["covered"] for entry in report["coverage"].values())
    residuals = days.output - system_fit(days[:12]).predict(whole.model.exog)
    assert checks["largest_residual"]["shielded"] == pytest.approx(residuals[12:].abs().max())
    assert checks["replaced"]["parameters"] == pytest.approx(system_fit(days[2:]).params.to_dict())
    without = system_fit(days.drop(4))
    assert checks["leave_one_out"]["parameters"][4] == pytest.approx(without.params.to_dict())
    p_value = ks_2samp(whole.fittedvalues, without.predict(whole.model.exog), method="asymp").pvalue
    assert checks["leave_one_out"]["p_values"][4] == pytest.approx(p_value, abs=0.01)


def test_the_kolmogorov_smirnov_check_passes_biased_days_and_says_so():
    days = simulate_lab.system_days(np.random.default_rng(1))
    report = lab.system(saved(days.assign(output=days.output + 6 * (days.shielded == "yes"))), climates=["davos"])
    assert report["shielded"]["leave_one_out"]["p_minimum"] > 0.5 and "weak" in report["notes"][0]
    assert report["shielded"]["largest_residual"]["shielded"] > 5


def test_days_that_miss_the_range_are_named():
    days = simulate_lab.system_days(np.random.default_rng(1))
    report = lab.system(saved(days[days.irradiation > 14]))
    assert not report["coverage"]["irradiation"]["covered"] and "8 to 25" in report["warnings"][0]


def test_the_annual_output_of_a_system_without_losses_is_its_irradiation(cli):
    days = simulate_lab.system_days(np.random.default_rng(1))
    annual = lab.system(saved(days.assign(output=2 * days.irradiation)), climates=["athens"])["annual"]
    plane = cli.json("run", "flat-plate", "--climate", "athens", "--method", "corrected")["results"][0]["irradiation"]
    # The light of the summer's first and last hour lies outside the twelve hours of a test day.
    assert 0.99 < annual["results"][0]["output_kwh"] / (2 * plane["annual"]) < 1
    assert "not the long-term prediction" in annual["label"]


def test_the_year_of_a_stored_climate_is_used_and_not_said_to_have_no_effect(cli):
    hours = pd.concat(
        year(number)[["temp_air", "ghi", "dni"]] * [1, gain, gain] for number, gain in ((2019, 0.9), (2020, 1))
    )
    hours.to_csv("years.csv")
    cli("climate", "add", "years.csv", "--name", "Mine", *FLAGS)
    latest, first = (lab.system(LAB / "simulated-system.csv", climates=["mine"], year=one) for one in (None, 2019))
    assert first["annual"]["results"][0]["output_mj"] < 0.95 * latest["annual"]["results"][0]["output_mj"]
    assert first.warnings == [] and "2020" in notice(latest, "latest-year-used")
    assert "year" in notice(lab.system(LAB / "simulated-system.csv", climates=["athens"], year=2019), "no-effect")


def test_the_graz_array():
    field_data = pytest.importorskip("field_data", reason="sunpeek-exampledata is not installed")
    file = saved(field_data.sequence())
    fit, validation = field_data.fit(file, 10), field_data.validate(file)
    certified = field_data.CERTIFIED
    # Soiling and pipes take something from the certificate's figures; a misread column or clock would take far more.
    for key in ("eta0_b", "kd", "a5"):
        assert fit["parameters"][key] == pytest.approx(certified[key], rel=0.05)
    assert abs(fit["parameters"]["a1"] - certified["a1"]) < fit["confidence"]["a1"]
    assert validation["measured_heat"] == pytest.approx(validation["calculated_heat"], rel=0.15)
    assert not {"clock-off", "azimuth-off", "iam-asymmetric"} & {one.code for one in fit.notices}
    # With no averaging time given, the fit must be as near, although single minutes give an η0,b of only 0.57.
    default = field_data.fit(file, None)
    assert [default["parameters"][key] for key in ("eta0_b", "kd")] == pytest.approx([0.745, 0.93], rel=0.05)
    assert abs(default["parameters"]["a1"] - certified["a1"]) < default["confidence"]["a1"]
