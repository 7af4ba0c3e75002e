"""From a fit's errors to the interval of a yield. The simulations stay in memory, to be cheap."""

import numpy as np
import pytest
import simulate_lab
import simulate_rig
from helpers import LAB, flat_keys, saved
from lab_coverage import ERRORS, RIG, TEMPERATURES, annual, athens, coverage, logged, refits

import yieldcalc
from yieldcalc import InputError, lab
from yieldcalc.calculation.intervals import half_widths
from yieldcalc.lab.least_squares.regression import regress


@pytest.fixture
def year():
    return athens()


def about_95(count):
    return pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / count))


@pytest.mark.parametrize("errors", ["independent", "lasting an hour"])
def test_a_time_series_covers_the_truth(year, errors):
    rng, truth = np.random.default_rng(0), simulate_rig.COLLECTORS["flat plate"]
    reports = refits(logged(truth), lambda samples: ERRORS[errors](rng, len(samples)), 200, dynamic=True, **RIG)
    for key, share in coverage(reports, truth, year).items():
        assert share == about_95(200), key


def test_steady_points_cover_the_truth(year):
    rng = np.random.default_rng(0)
    points = simulate_lab.steady_points(rng, noise=0)
    reports = refits(points, lambda samples: 0.004 * samples["beam"] * rng.normal(size=16), 300, dynamic=False, b0=0.1)
    for key, share in coverage(reports, simulate_lab.STEADY | {"b0": 0.1}, year).items():
        assert share == about_95(300), key


def test_the_days_of_a_system_cover_the_truth():
    rng, hits = np.random.default_rng(0), []
    for _ in range(300):
        days = simulate_lab.system_days(rng)
        terms = {"a1": days.irradiation, "a2": days.temp_air - days.temp_mains, "a3": np.ones(14)}
        fit = regress(terms, days.output.to_numpy(), "", "")
        hits.append(np.abs(fit.values - list(simulate_lab.SYSTEM.values())) <= fit.t_95 * fit.standard_errors)
    assert list(np.mean(hits, axis=0)) == [about_95(300)] * 3


def test_the_interval_is_that_of_drawing_parameters(year):
    keys = flat_keys(standard_errors="eta0_b 0.739 ± 0.005; a1 3.51 ± 0.1", correlation_factor="1000; 800 600")
    covariance = np.array([[1, 0.8], [0.8, 1]]) * np.outer([0.005, 0.1], [0.005, 0.1])
    draws = np.random.default_rng(0).multivariate_normal([0.739, 3.51], covariance, 600)
    drawn = [annual(yieldcalc.build_case(**flat_keys(eta0_b=eta0, a1=a1)), year) for eta0, a1 in draws.tolist()]
    assert half_widths(yieldcalc.build_case(**keys), year, TEMPERATURES) == pytest.approx(
        1.96 * np.std(drawn, 0), rel=0.09
    )


@pytest.mark.parametrize(
    ("sensor", "bias"),
    [
        ({"flow": 1}, lambda d: d.assign(mass_flow=1.01 * d.mass_flow)),
        ({"irradiance": 2}, lambda d: d.assign(**{"global": 1.02 * d["global"], "diffuse": 1.02 * d.diffuse})),
        ({"temperature": 0.5}, lambda d: d.assign(temp_air=d.temp_air - 0.5)),
        ({"temperature_rise": 0.05}, lambda d: d.assign(temp_in=d.temp_in - 0.025, temp_out=d.temp_out + 0.025)),
    ],
)
def test_a_sensors_uncertainty_counts_as_its_bias_would(year, sensor, bias):
    days = logged(simulate_rig.COLLECTORS["flat plate"])
    stated = yieldcalc.build_case(**lab.fit(saved(days), **RIG, sensors=sensor).case_keys)
    biased = yieldcalc.build_case(**lab.fit(saved(bias(days)), **RIG).case_keys)
    moved = np.abs(annual(biased, year) - annual(stated, year))
    assert half_widths(stated, year, TEMPERATURES) == pytest.approx(1.96 * moved, rel=0.05)


@pytest.mark.parametrize("nodes", [None, (15, 30, 45, 55, 70)])
def test_the_errors_travel_through_every_kind_of_case_to_run(cli, year, nodes):
    report = lab.fit(sorted(LAB.glob("simulated-logger-*.csv")), setup=LAB / "rig.toml", nodes=nodes)
    widths = []
    for name in ("case.toml", "case.json", "case.xlsx"):
        assert report.write_case(name) == []
        widths.append(half_widths(yieldcalc.load_case(name), year, TEMPERATURES))
    assert widths[0] == pytest.approx(widths[1]) == widths[2]
    assert [
        one["confidence"] for one in cli.json("run", "case.toml", "--temperatures", "25,35,50")["results"][0]["yields"]
    ] == pytest.approx(widths[0])


def test_a_rounded_parameter_keeps_its_interval_and_an_edited_one_loses_it(year):
    errors = "eta0_b 0.73862 ± 0.005; a1 3.5133 ± 0.1"
    assert half_widths(yieldcalc.build_case(**flat_keys(standard_errors=errors)), year, TEMPERATURES)
    edited = yieldcalc.build_case(**flat_keys(standard_errors=errors, a1=3.3))
    assert half_widths(edited, year, TEMPERATURES) is None and "a1 = 3.5133" in edited.warnings[0]


@pytest.mark.parametrize(
    "keys",
    [
        {"standard_errors": "0.005"},
        {"standard_errors": "a9 1 ± 1"},
        {"standard_errors": "a1 3.51 ± nan"},
        {"standard_errors": "a1 3.51 ± 0.1", "correlation_factor": "1000; 0 1000"},
        {"standard_errors": "a1 3.51 ± 0.1", "correlation_factor": "1"},
        {"standard_errors": "a1 3.51 ± 0.1", "systematic_errors": "flow: 1 2"},
    ],
)
def test_malformed_errors_are_refused(keys):
    with pytest.raises(InputError, match=list(keys)[-1]):
        yieldcalc.build_case(**flat_keys(**keys))
