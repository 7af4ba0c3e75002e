"""`lab fit` and `lab stagnation`, against statsmodels and simulations with known parameters."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import simulate_lab
import statsmodels.api as sm
from helpers import LAB, flat_file, saved, write
from statsmodels.stats._delta_method import NonlinearDeltaCov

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
    report = lab.fit(saved(days))
    for key in ("eta0_b", "a1", "a2", "a5"):
        assert report["parameters"][key] == pytest.approx(peer.params[key], rel=1e-8)
        assert report["t_ratios"][key] == pytest.approx(peer.tvalues[key], rel=1e-8)
    ratios = NonlinearDeltaCov(lambda p: p[1:3] / p[0], peer.params.to_numpy(), peer.cov_params().to_numpy())
    assert [report["parameters"][key] for key in ("b0", "kd")] == pytest.approx(ratios.predicted(), rel=1e-8)
    assert [report["standard_errors"][key] for key in ("b0", "kd")] == pytest.approx(ratios.se_vectorized(), rel=1e-5)


@pytest.mark.parametrize(
    ("simulate", "function", "truth"),
    [
        (simulate_lab.steady_points, lab.fit, simulate_lab.STEADY),
        (simulate_lab.dynamic_days, lab.fit, simulate_lab.DYNAMIC),
        (lambda rng: simulate_lab.system_days(rng).iloc[:, :4], lambda f: lab.system(f, climates=["davos"]),
         simulate_lab.SYSTEM),
    ],
)  # fmt: skip
def test_the_intervals_cover_the_truth_95_times_in_100(simulate, function, truth):
    rng = np.random.default_rng(0)
    reports = [function(saved(simulate(rng))) for _ in range(300)]
    for key, value in truth.items():
        share = np.mean([abs(r["parameters"][key] - value) <= r["confidence"][key] for r in reports])
        assert share == pytest.approx(0.95, abs=0.038), key  # three standard deviations of 300 draws


def test_means_over_minutes_keep_the_parameters_and_span_no_gap():
    days = simulate_lab.dynamic_days(np.random.default_rng(1), noise=0, step=60)
    report = lab.fit(saved(days), average=25)
    assert report["points"] == 4 * 17  # seven hours are 16 whole intervals and one of 20 minutes
    assert report["parameters"] == pytest.approx(simulate_lab.DYNAMIC, rel=0.002)
    with pytest.raises(InputError, match="too few points"):
        lab.fit(saved(days[:100]), average=240)


def test_wind_and_long_wave_terms_are_recovered():
    rng = np.random.default_rng(1)
    days = simulate_lab.dynamic_days(rng, noise=0.2)
    wind, sky = rng.uniform(0.5, 5, len(days)), rng.uniform(280, 400, len(days))
    net, difference = sky - 5.670374e-8 * (days.temp_air + 273.15) ** 4, (days.temp_in + days.temp_out) / 2
    days["power"] += 0.3 * net - (wind - 3) * (0.4 * (difference - days.temp_air) + 0.02 * (days.beam + days.diffuse))
    found = lab.fit(saved(days.assign(wind_speed=wind, longwave=sky)))["parameters"]
    assert [found[key] for key in ("a1", "a3", "a4", "a6")] == pytest.approx([3.2, 0.4, 0.3, 0.02], rel=0.01)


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


@pytest.mark.parametrize("case", ["fit.toml", "fit.json", "fit.xlsx"])
@pytest.mark.parametrize("file", ["simulated-steady.csv", "simulated-days.csv"])
def test_a_fit_becomes_a_case(cli, file, case):
    fitted = cli.json("lab", "fit", LAB / file, "--case", case, "--area", 2, "-o", "report.xlsx")["parameters"]
    assert cli.json("datasheet", case)["collector"]["a1"] == pytest.approx(fitted["a1"], rel=1e-5)
    assert any(sheet._charts for sheet in openpyxl.load_workbook("report.xlsx"))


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
