"""From a fit's errors to the interval of a yield. The simulations stay in memory, to be cheap."""

from dataclasses import replace

import numpy as np
import pytest
import simulate_lab
from helpers import LAB, flat_keys, saved
from lab_days import logged
from simulate_rig import SETUP, persistent

import yieldcalc
from yieldcalc import InputError, lab
from yieldcalc.calculation.intervals import half_widths
from yieldcalc.lab.fitting.quasi_dynamic import fit_dynamic
from yieldcalc.lab.fitting.steady_state import fit_steady
from yieldcalc.lab.fitting.trial_yields import trial_year, trial_yields
from yieldcalc.lab.least_squares.equation import solve
from yieldcalc.lab.least_squares.regression import regress
from yieldcalc.lab.preparation.points import averaged, single_points, stretches_of
from yieldcalc.lab.preparation.samples import open_logs, read_samples
from yieldcalc.lab.preparation.selection import DYNAMIC, running_rows
from yieldcalc.lab.setup import read_setup

RIG = SETUP | {"average": 10}
TEMPERATURES = (25, 35, 50)
ERRORS = {
    "independent": lambda rng, n: 15 * rng.normal(size=n),
    "lasting an hour": lambda rng, n: 4 * rng.normal(size=n) + 4 * persistent(rng, n, 60),
}
"""Errors in the power of each minute, W/m²."""


@pytest.fixture
def year():
    return trial_year()


def annual(case):
    return trial_yields(case.collector, TEMPERATURES)


def about_95(count):
    return pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / count))


def selected(data, *, dynamic):
    setup = read_setup()
    return running_rows(read_samples(open_logs(saved(data), setup), dynamic=dynamic), setup, DYNAMIC)


def coverage(estimate, errors, truth, year):
    """Fit again with each of the errors, and find how often each parameter but a5 and the yields are covered.

    The data follow the equation, so this checks the statistics alone, without any systematic error.
    """
    true, hits, equation = annual(yieldcalc.build_case(**truth)), [], estimate.fit.equation
    for error in errors:
        fit = solve(replace(equation, measured=equation.measured + error), {}, truth).with_autocorrelation()
        keys = replace(estimate, fit=fit, causes={}).uncertainty().to_keys()
        case = yieldcalc.build_case(**truth | replace(estimate, fit=fit).values | keys)
        own = {key: abs(fit.values[key] - truth[key]) <= fit.regression.t_95 * fit.errors[key] for key in fit.values}
        own.pop("a5", None)
        hits.append(own | {"yield": np.mean(np.abs(annual(case) - true) <= half_widths(case, year, TEMPERATURES))})
    return {key: np.mean([hit[key] for hit in hits]) for key in hits[0]}


@pytest.mark.parametrize("kind", ERRORS)
def test_a_time_series_covers_the_truth(year, kind):
    rng = np.random.default_rng(0)
    selection = selected(simulate_lab.dynamic_days(rng, noise=0, step=60), dynamic=True)
    points = averaged(selection, stretches_of(selection), 10)
    errors = (points.mean(ERRORS[kind](rng, len(points.rows))) for _ in range(200))
    estimate = fit_dynamic(points, selection.setup).estimate
    for key, share in coverage(estimate, errors, simulate_lab.DYNAMIC, year).items():
        assert share == about_95(200), key


def test_steady_points_cover_the_truth(year):
    rng = np.random.default_rng(0)
    selection = selected(simulate_lab.steady_points(rng, noise=0), dynamic=False)
    estimate, errors = fit_steady(single_points(selection), selection.setup), 0.004 * rng.normal(size=(300, 16))
    for key, share in coverage(estimate, errors, simulate_lab.STEADY | {"b0": 0.1}, year).items():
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
    drawn = [annual(yieldcalc.build_case(**flat_keys(eta0_b=eta0, a1=a1))) for eta0, a1 in draws.tolist()]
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
    days = logged("flat plate", logging_step=300)
    stated, plain = (yieldcalc.build_case(**lab.fit(saved(days), **RIG, sensors=s).case_keys) for s in (sensor, None))
    biased = yieldcalc.build_case(**lab.fit(saved(bias(days)), **RIG).case_keys)
    with_sensor, without = (np.square(half_widths(case, year, TEMPERATURES)) for case in (stated, plain))
    assert np.sqrt(with_sensor - without) == pytest.approx(1.96 * np.abs(annual(biased) - annual(stated)), rel=0.05)


@pytest.mark.parametrize("nodes", [None, (15, 30, 45, 55, 70)])
def test_the_errors_travel_through_every_kind_of_case_to_run(cli, nodes):
    report = lab.fit(sorted(LAB.glob("simulated-logger-*.csv")), setup=LAB / "rig.toml", nodes=nodes)
    widths, result = [], yieldcalc.calculate("flat-plate", climates=["athens"])
    year = result.hours_at(result.sites[0])[0]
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
