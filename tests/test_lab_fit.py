"""`lab fit` and `lab stagnation`, against statsmodels and simulations with known parameters."""

import numpy as np
import pandas as pd
import pytest
import simulate_lab
import statsmodels.api as sm
from helpers import LAB, flat_file, open_workbook, saved, write
from scipy.optimize import curve_fit
from statsmodels.stats._delta_method import NonlinearDeltaCov

import yieldcalc
from yieldcalc import InputError, lab


def steady_design(points):
    difference = points.temp_mean - points.temp_air
    columns = {"eta0_hem": 1.0, "a1": -difference / points.irradiance, "a2": -(difference**2) / points.irradiance}
    return pd.DataFrame(columns)


@pytest.fixture
def points():
    return simulate_lab.steady_points(np.random.default_rng(3))


@pytest.mark.parametrize("weighted", [False, True])
def test_steady_estimates_intervals_and_band_are_statsmodels(cli, points, weighted):
    uncertainty = np.linspace(0.003, 0.012, 16) if weighted else np.ones(16)
    report = cli.json("lab", "fit", saved(points.assign(uncertainty=uncertainty) if weighted else points))
    peer = sm.WLS(points.efficiency, steady_design(points), weights=uncertainty**-2).fit()
    assert report["parameters"] == pytest.approx(peer.params.to_dict(), rel=1e-9)
    assert report["confidence"] == pytest.approx((peer.conf_int()[1] - peer.params).to_dict(), rel=1e-9)
    grid = pd.DataFrame({"temp_mean": report["band"]["delta_t"], "temp_air": 0, "irradiance": 1000})
    band = peer.get_prediction(steady_design(grid)).conf_int()
    assert report["band"]["half_width"] == pytest.approx((band[:, 1] - band[:, 0]) / 2, rel=1e-8)


def test_the_stagnation_point_is_one_more_point_and_may_reverse_the_curve(cli, points):
    report = cli.json("lab", "fit", saved(points), "--stagnation-temperature", 175)
    extended = pd.concat([points, pd.DataFrame([[1000, 175, 30, 0]], columns=points.columns)])
    peer = sm.OLS(extended.efficiency, steady_design(extended)).fit()
    assert report["with_stagnation"]["parameters"] == pytest.approx(peer.params.to_dict(), rel=1e-9)
    assert not report["reversed_curvature"]
    assert cli.json("lab", "fit", "data.csv", "--stagnation-temperature", 260)["reversed_curvature"]


def test_dynamic_estimates_and_errors_are_statsmodels():
    days = simulate_lab.dynamic_days(np.random.default_rng(3))
    mean = (days.temp_in + days.temp_out) / 2
    rate = mean.groupby(days.time.dt.day).transform(lambda day: np.gradient(day, 120))
    difference, slant = mean - days.temp_air, 1 / np.cos(np.radians(days.theta)) - 1
    design = {"eta0_b": days.beam, "b0": -slant * days.beam, "kd": days.diffuse}
    peer = sm.OLS(days.power, pd.DataFrame(design | {"a1": -difference, "a2": -(difference**2), "a5": -rate})).fit()
    report = lab.fit(saved(days), average=0)
    for key in ("eta0_b", "a1", "a2", "a5"):
        assert report["parameters"][key] == pytest.approx(peer.params[key], rel=1e-8)
        assert report["t_ratios"][key] == pytest.approx(peer.tvalues[key], rel=1e-8)
    ratios = NonlinearDeltaCov(lambda p: p[1:3] / p[0], peer.params.to_numpy(), peer.cov_params().to_numpy())
    assert [report["parameters"][key] for key in ("b0", "kd")] == pytest.approx(ratios.predicted(), rel=1e-8)
    assert [report["standard_errors"][key] for key in ("b0", "kd")] == pytest.approx(ratios.se_vectorized(), rel=1e-5)


def test_means_over_minutes_keep_the_parameters_and_span_no_gap():
    days = simulate_lab.dynamic_days(np.random.default_rng(1), noise=0, step=60)
    report = lab.fit(saved(days), average=25)
    assert report["points"] == 4 * 17  # seven hours are 16 whole intervals and one of 20 minutes
    assert report["parameters"] == pytest.approx(simulate_lab.DYNAMIC, rel=0.002)
    with pytest.raises(InputError, match="too few points"):
        lab.fit(saved(days[:100]), average=240)


def test_a_fast_loggers_rows_are_averaged_unasked():
    days = simulate_lab.dynamic_days(np.random.default_rng(1), step=10)
    noise = np.random.default_rng(2).normal(0, 0.02, len(days))
    report = lab.fit(saved(days.assign(temp_out=days.temp_out + noise)))
    assert report["average"] == 5 and report["parameters"] == pytest.approx(simulate_lab.DYNAMIC, rel=0.03)


def test_wind_and_long_wave_terms_are_recovered():
    rng = np.random.default_rng(1)
    days = simulate_lab.dynamic_days(rng, noise=0.2)
    wind, sky = rng.uniform(0.5, 5, len(days)), rng.uniform(280, 400, len(days))
    net, difference = sky - 5.670374e-8 * (days.temp_air + 273.15) ** 4, (days.temp_in + days.temp_out) / 2
    days["power"] += 0.3 * net - (wind - 3) * (0.4 * (difference - days.temp_air) + 0.02 * (days.beam + days.diffuse))
    found = lab.fit(saved(days.assign(wind_speed=wind, longwave=sky)))["parameters"]
    assert [found[key] for key in ("a1", "a3", "a4", "a6")] == pytest.approx([3.2, 0.4, 0.3, 0.02], rel=0.01)


def with_wind(days, rng, effect=0.0):
    wind = rng.uniform(2, 4, len(days))
    difference = (days.temp_in + days.temp_out) / 2 - days.temp_air
    return days.assign(wind_speed=wind, power=days.power - effect * (wind - 3) * difference)


def test_merely_logging_wind_changes_nothing(cli):
    rng = np.random.default_rng(3)
    days = simulate_lab.dynamic_days(rng)
    plain, windy = lab.fit(saved(days)), lab.fit(saved(with_wind(days, rng)))
    assert windy["parameters"] == pytest.approx(plain["parameters"] | {"a3": 0, "a6": 0})
    assert {step["term"] for step in windy["steps"]} == {"a3", "a6"} and "a3" not in windy.case_keys
    everything = cli.json("lab", "fit", "data.csv", "--keep-all")
    assert everything["parameters"]["a3"] != 0 and any("a3 is not significant" in w for w in everything["warnings"])
    assert lab.fit("data.csv", keep="a6")["parameters"]["a6"] != 0


def test_a_negative_loss_is_left_out_but_by_en_12975():
    rng = np.random.default_rng(3)
    file = saved(with_wind(simulate_lab.dynamic_days(rng), rng, effect=-0.3))
    report = lab.fit(file)
    assert report["parameters"]["a3"] == 0 and "negative" in report["steps"][0]["reason"]
    assert lab.fit(file, edition=2006)["parameters"]["c3"] == pytest.approx(-0.3, rel=0.1)


@pytest.mark.parametrize(("edition", "term", "a1"), [(2017, "a3", 3.2), (2025, "a3", 2.0), (2013, "c3", 2.0)])
def test_each_edition_counts_the_wind_its_own_way(edition, term, a1):
    rng = np.random.default_rng(3)
    report = lab.fit(saved(with_wind(simulate_lab.dynamic_days(rng, noise=0.5), rng, effect=0.4)), edition=edition)
    assert [report["parameters"][key] for key in (term, "a1")] == pytest.approx([0.4, a1], rel=0.01)
    assert report.write_case("case.toml") == [] and yieldcalc.load_case("case.toml").edition == edition


def test_a_held_parameter_is_statsmodels_with_its_term_taken_off(cli, points):
    report = cli.json("lab", "fit", saved(points), "--fix", "a2=0.01")
    design = steady_design(points)
    peer = sm.OLS(points.efficiency - 0.01 * design.pop("a2"), design).fit()
    assert report["parameters"] == pytest.approx(peer.params.to_dict() | {"a2": 0.01})
    assert report["standard_errors"] == pytest.approx(peer.bse.to_dict() | {"a2": 0})
    assert "this fit has no a3" in cli.refusal("lab", "fit", "data.csv", "--fix", "a3=1")


def test_a8_of_a_hot_collector():
    days = simulate_lab.dynamic_days(np.random.default_rng(3), noise=1)
    before = (days.temp_in + days.temp_out) / 2 - days.temp_air
    shift = np.repeat([0, 40, 90, 150], len(days) // 4)
    loss = 0.3 * (before + shift) + 4e-8 * (before + shift) ** 4
    days = days.assign(temp_in=days.temp_in + shift, temp_out=days.temp_out + shift)
    found = lab.fit(saved(days.assign(power=days.power + 3.2 * before + 0.012 * before**2 - loss)))["parameters"]
    assert [found[key] for key in ("a1", "a2", "a8")] == pytest.approx([0.3, 0, 4e-8], rel=0.01)


def test_unglazed_points_from_flow_are_scipys_and_become_a_case(cli):
    data = simulate_lab.unglazed_points(np.random.default_rng(1))
    report = cli.json("lab", "fit", saved(data), "--area", 2, "--cp", 4180, "--b0", 0.05, "--case", "case.toml")
    net = data.irradiance + 0.85 * (data.longwave - 5.670374419e-8 * (data.temp_air + 273.15) ** 4)
    reduced = ((data.temp_in + data.temp_out) / 2 - data.temp_air) / net
    values, covariance = curve_fit(
        lambda u, eta0, b1, b2, bu: eta0 * (1 - bu * u) - (b1 + b2 * u) * reduced,
        data.wind_speed,
        0.08 * 4180 * (data.temp_out - data.temp_in) / 2 / net,
    )
    assert list(report["parameters"].values()) == pytest.approx(values, rel=1e-5)
    assert list(report["standard_errors"].values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)
    assert report["parameters"] == pytest.approx(simulate_lab.UNGLAZED, rel=0.1)
    case = yieldcalc.load_case("case.toml")
    assert case.test_method == "unglazed steady state" and case.warnings == []
    assert report["systematic_errors"]["assumed eps_alpha"]["eps_alpha"] == pytest.approx(0.15)
    assert "assumed eps_alpha" not in lab.fit("data.csv", area=2, heat_capacity=4180, eps_alpha=1)["systematic_errors"]


@pytest.mark.parametrize(("hottest", "b1", "b2"), [(200, 0.4, 0.15), (60, 0.8, 0.4)])
def test_a_concentrator_that_feels_the_wind_is_not_taken_for_unglazed(hottest, b1, b2):
    rng = np.random.default_rng(3)
    difference, wind = np.repeat(np.linspace(5, hottest, 4), 4), np.tile([0.5, 1.5, 3, 4.5], 4)
    efficiency = 0.7 - (b1 + b2 * wind) * difference / 900 + rng.normal(0, 0.002, 16)
    columns = {"irradiance": 900, "temp_mean": 20 + difference, "temp_air": 20, "efficiency": efficiency}
    assert lab.fit(saved(pd.DataFrame(columns).assign(wind_speed=wind)))["method"] == "steady state"


def test_a_hot_time_series_is_not_taken_for_unglazed():
    days = simulate_lab.dynamic_days(np.random.default_rng(3), noise=1)
    before = (days.temp_in + days.temp_out) / 2 - days.temp_air
    days = days.assign(temp_in=days.temp_in + 100, temp_out=days.temp_out + 100)
    file = saved(days.assign(power=days.power + 3.2 * before + 0.012 * before**2 - 9 * (before + 100)))
    assert not any("unglazed" in text for text in lab.fit(file).warnings)
    assert any("unglazed" in text for text in lab.fit(file, unglazed=True).warnings)


def test_glazed_points_stay_glazed_with_a_wind_column(points):
    report = lab.fit(saved(points.assign(wind_speed=np.tile([2.0, 3, 4, 2.5], 4))))
    assert report["method"] == "steady state" and any("--unglazed" in note for note in report["notes"])
    with pytest.raises(InputError, match="no column wind_speed"):
        lab.fit(saved(points), unglazed=True)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda p: p[:3], "too few points"),
        (lambda p: p[4:8], "collinear"),
        (lambda p: p.assign(temp_mean=p.temp_mean + 273.15), "kelvin"),
        (lambda p: p.assign(temp_air=p.temp_air + 273.15), "kelvin"),
        (lambda p: p.assign(efficiency=100 * p.efficiency), "percentage"),
        (lambda p: p.assign(efficiency=p.efficiency.where(p.index != 5)), "row 7"),
        (lambda p: p.rename(columns={"irradiance": "iradiance"}), "did you mean irradiance"),
        (lambda p: p.assign(uncertainity=0.01), "uncertainty"),
    ],
)
def test_no_meaningless_fit(points, spoil, cause):
    with pytest.raises(InputError, match=cause):
        lab.fit(saved(spoil(points)))


@pytest.mark.parametrize("file", ["simulated-steady.csv", "simulated-days.csv"])
def test_a_fit_becomes_a_case(cli, file):
    for case, report in (("fit.toml", ["-o", "report.xlsx"]), ("fit.json", []), ("fit.xlsx", [])):
        fitted = cli.json("lab", "fit", LAB / file, "--case", case, "--area", 2, *report)["parameters"]
        assert cli.json("datasheet", case)["collector"]["a1"] == pytest.approx(fitted["a1"], rel=1e-5)
    assert any(sheet._charts for sheet in open_workbook("report.xlsx", with_drawings=True))


def test_stagnation_by_hand_and_on_the_datasheet(cli):
    # 30 + 1000/950·(180 − 28) = 190; 0.017·x² + 3.51·x = 729.02 at x = 128.15.
    case = flat_file(stagnation_absorber=180, stagnation_air=28, stagnation_irradiance=950)
    (found,) = cli.json("lab", "stagnation", case)["collectors"]
    assert [found[key] for key in ("measured", "extrapolated", "gap")] == pytest.approx([190, 158.15, 31.85], abs=0.01)
    assert cli.json("datasheet", case)["stagnation_temperature"] == pytest.approx(190)


def test_the_gap_by_type_and_a_bad_row(cli):
    table = pd.read_csv(LAB / "simulated-stagnation.csv", comment="#")
    zero = [30 + np.roots([row.a2, row.a1, -1000 * row.eta0_hem]).max() for row in table.itertuples()]
    gaps = (table.stagnation_temperature - zero).groupby(table.collector_type)
    file = write("table.csv", table.to_csv(index=False) + "Bad,Flat plate,77,3,0.01,190\n")
    report = cli.json("lab", "stagnation", file, status=2)
    assert "row 26" in report["errors"][0]
    for kind, gap in gaps:
        found = report["by_type"][kind]
        assert [found["mean"], found["standard_deviation"]] == pytest.approx([gap.mean(), gap.std()])
