"""The IAM in a fit, and every kind of collector from a logger's files to a datasheet."""

import json

import numpy as np
import pytest
import simulate_lab
import statsmodels.api as sm
from helpers import LAB, pdf_pages, saved, write
from lab_coverage import errors_and_widths
from lab_days import ANGLES, errors, logged
from simulate_rig import COLLECTORS, SETUP

import yieldcalc
from yieldcalc import InputError, lab

RIG = SETUP | {"average": 10}
TUBES = COLLECTORS["light tubes"].iam


@pytest.fixture
def tubes():
    return logged("heavy tubes")


@pytest.mark.parametrize("kind", COLLECTORS)
def test_from_logger_files_to_a_datasheet(cli, tmp_path, kind):
    days = logged(kind, without=[])
    simulate_lab.write_logger_files(tmp_path, [day for _, day in days.groupby(days.time.dt.date)])
    report = cli.json("lab", "fit", "simulated-logger-*.csv", "--setup", LAB / "rig.toml", "--case", "case.toml")
    assert report["iam"]["form"] == ("b0" if "b0" in COLLECTORS[kind].iam else "biaxial")
    assert report["iam"]["sides_differ"] == (kind == "asymmetric CPC")
    assert report["selection"]["left_out"]["pump_off"] == 300
    found, widths = errors_and_widths(yieldcalc.load_case("case.toml"), COLLECTORS[kind])
    assert (np.abs(found) < np.minimum(widths, 0.03)).all()
    cli("datasheet", "case.toml", "-o", "sheet.pdf")
    assert f"{report['parameters']['eta0_b']:.3f}" in " ".join(pdf_pages("sheet.pdf"))


def test_a_table_and_its_errors_are_statsmodels():
    days = simulate_lab.dynamic_days(np.random.default_rng(3))
    mean, nodes = (days.temp_in + days.temp_out) / 2, [0, 20, 40, 60]
    rate = mean.groupby(days.time.dt.day).transform(lambda day: np.gradient(day, 120))
    hats = [np.interp(days.theta.abs(), nodes, unit) * days.beam for unit in np.eye(4)]
    design = np.column_stack([*hats, days.diffuse, mean - days.temp_air, (mean - days.temp_air) ** 2, rate])
    peer = sm.OLS(days.power.to_numpy(), design).fit()
    row = lab.fit(saved(days), iam="table", nodes=nodes[1:], average=0)["iam"]["k"]
    assert row["values"][:4] == pytest.approx(peer.params[:4] / peer.params[0], rel=1e-5)
    slopes = (np.eye(8)[1:4] - np.outer(peer.params[1:4] / peer.params[0], np.eye(8)[0])) / peer.params[0]
    assert row["standard_errors"][1:4] == pytest.approx(np.sqrt(np.diag(slopes @ peer.cov_params() @ slopes.T)))


def test_ambrosettis_form(tubes):
    days = simulate_lab.dynamic_days(np.random.default_rng(0), noise=1)
    theta = np.radians(days.theta.abs())
    change = 0.15 * (1 / np.cos(theta) - 1) - np.tan(theta / 2) ** 3.1
    report = lab.fit(saved(days.assign(power=days.power + 0.75 * change * days.beam)), iam="ambrosetti")
    assert report["parameters"]["kappa"] == pytest.approx(3.1, rel=0.01) and "kappa" in report.case_keys
    assert any("The kappa formula differs" in text for text in lab.fit(saved(tubes), **RIG, iam="ambrosetti").warnings)


def test_b0_is_said_not_to_suit_tubes_and_kept_only_on_request(tubes):
    insisted = lab.fit(saved(tubes), **RIG, iam="b0")
    assert insisted["iam"]["form"] == "b0" and insisted["iam"]["b0_suits"] is False
    assert any("Use --iam biaxial" in text for text in insisted.warnings)
    whole = lab.fit(saved(tubes.drop(columns=["theta_t", "theta_l"])), **RIG)
    assert whole["iam"]["form"] == "table" and any("rises above 1" in text for text in whole.warnings)


def test_unmeasured_angles_are_named_and_filled():
    tubes = logged("light tubes")
    report = lab.fit(saved(tubes[(tubes.theta_t.abs() < 61) & (tubes.theta_l.abs() < 31)]), **RIG, iam="biaxial")
    across, along = report["iam"]["transversal"], report["iam"]["longitudinal"]
    assert across["values"][:7] == pytest.approx(TUBES["transversal"][18:31:2], abs=0.02)
    assert across["measured"][1:9] == [True] * 6 + [False] * 2 and not any(along["measured"][4:])
    assert along["values"][7] == pytest.approx(along["values"][3] * 0.7127 / 0.9900, rel=1e-3)
    assert across["values"][7:] == pytest.approx(np.array([1, 0.5, 0]) * across["values"][6], rel=1e-3)
    assert any("longitudinal IAM" in text and "40°, 50°, 60°, 70° and 80° was not" in text for text in report.warnings)
    report.write_case("case.xlsx")
    found, _ = errors_and_widths(yieldcalc.load_case("case.xlsx"), COLLECTORS["light tubes"])
    assert np.abs(found).max() < 0.015


def test_tubes_measured_in_one_week_of_june():
    # Large longitudinal angles then come only with large transversal ones.
    days = logged("heavy tubes", dates=tuple(f"2024-06-{day}" for day in range(10, 15)), noise=3)
    assert np.abs(errors(lab.fit(saved(days), **SETUP), "heavy tubes")).max() < 0.015


def test_the_cpc_example_becomes_a_case(cli):
    report = cli.json("lab", "fit", LAB / "simulated-cpc-sequence.csv", "--case", "cpc.toml")
    assert report["iam"]["transversal"]["values"][1:5] == pytest.approx([0.97, 0.99, 1.01, 1.01], abs=0.01)
    assert cli.json("lab", "validate", LAB / "simulated-cpc-sequence.csv", "--collector", "cpc.toml")["accepted"]


def test_a_test_on_a_tracker(cli):
    file = saved(logged("light tubes", tracking=True).drop(columns=ANGLES))
    keys = {"eta0_b": 0.5, "kd": 1, "a1": 1, "a2": 0, "iam": COLLECTORS["light tubes"].iam}
    report = lab.fit(file, **RIG, tracking="two-axis", iam_from=write("iam.json", json.dumps(keys)))
    assert np.abs(errors(report, "light tubes")).max() < 0.005
    assert any("b0 = 0.1 is assumed" in text for text in lab.fit(file, **RIG, tracking="two-axis").warnings)
    with pytest.raises(InputError, match="no IAM can be fitted"):
        lab.fit(file, **RIG, tracking="two-axis", iam="table")


def test_a_given_b0_is_held_during_the_fit(cli):
    days = simulate_lab.dynamic_days(np.random.default_rng(3), noise=0)
    report = cli.json("lab", "fit", saved(days), "--b0", 0.05, "--keep-all", "--average", 0, "--case", "held.toml")
    mean = (days.temp_in + days.temp_out) / 2
    rate = mean.groupby(days.time.dt.day).transform(lambda day: np.gradient(day, 120))
    beam, difference = days.beam * (1 - 0.05 * (1 / np.cos(np.radians(days.theta)) - 1)), mean - days.temp_air
    peer = sm.OLS(days.power.to_numpy(), np.column_stack([beam, days.diffuse, difference, difference**2, rate])).fit()
    assert report["parameters"]["eta0_b"] == pytest.approx(peer.params[0]) and report["held"] == {"b0": 0.05}
    assert any("The given IAM differs" in text for text in report["warnings"])
    lab.fit("data.csv", keep_all=True, average=0).write_case("later.toml", b0=0.05)
    assert yieldcalc.load_case("later.toml").collector == yieldcalc.load_case("held.toml").collector


def test_parameters_that_make_no_case_still_get_their_report(cli):
    days = simulate_lab.dynamic_days(np.random.default_rng(3))
    file = saved(days.assign(power=days.power + 4 * (days.temp_in - days.temp_air)))
    error = cli.refusal("lab", "fit", file, "--case", "case.toml", "-o", "report.xlsx")
    assert "the fit gives a1 = -0." in error and "did you mean" not in error and (file.parent / "report.xlsx").exists()
