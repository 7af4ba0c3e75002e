"""With no options, a fit is right or says that it is not: the averaging time, the sides of the IAM, and the clock."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import saved
from lab_coverage import errors_and_widths
from lab_days import ANGLES, WEATHER, errors, logged, notice, warned
from simulate_rig import COLLECTORS, SETUP, SITE

import yieldcalc
from yieldcalc import lab
from yieldcalc.calculation.intervals import half_widths
from yieldcalc.lab.fitting.trial_yields import trial_year

CPC = COLLECTORS["asymmetric CPC"].iam


def by_the_clock(kind, **rig):
    return logged(kind, ANGLES + WEATHER, **rig)


def is_covered(report, kind):
    found, widths = errors_and_widths(yieldcalc.build_case(**report.case_keys), COLLECTORS[kind])
    return (np.abs(found) <= widths).all()


def test_the_simulated_collector_keeps_its_heat_balance_by_hand():
    # Without radiation inside or a path to the cover, the fluid gets F'·(S − h_back·ΔT) − h_header·ΔT.
    collector, one = replace(COLLECTORS["flat plate"], h_gap=0, emittance=0, h_back=1, h_fluid=49), np.ones(1)
    power = collector.steady_power(60, 800 * one, 20 * one, 3 * one, 350 * one)
    assert power.item() == pytest.approx(0.98 * (0.97 * 800 - 40) - 0.1 * 40, rel=0.001)
    steps = np.ones((400, 1))
    sunlight = 800 * steps * (np.arange(400)[:, None] > 0)
    outlet = collector.outlet(10, (60 - power / 167.2) * steps, steps > 0, sunlight, 20 * steps, 3 * steps, 350 * steps)
    assert outlet[0, 0] < 56 and outlet[-1, 0] == pytest.approx(60 + power.item() / 167.2, abs=0.001)


@pytest.mark.parametrize(
    "rig",
    [{"logging_step": 10}, {}, {"logging_step": 300}, {"logging_step": 600, "stores": "means at the end"}],
    ids=["10 s", "1 min", "5 min", "10 min"],
)
def test_slow_tubes_are_right_with_no_options_whatever_the_step(rig):
    days = by_the_clock("heavy tubes", **rig)
    report = lab.fit(saved(days[days.time.dt.hour.between(8, 16)]), **SETUP, **SITE)
    found, widths = errors_and_widths(yieldcalc.build_case(**report.case_keys), COLLECTORS["heavy tubes"])
    assert (np.abs(found) < np.minimum(widths, 0.03)).all() and widths.max() < 0.07
    assert warned(report) <= {"iam-form-changed", "iam-nodes-filled", "rows-left-out"}
    assert "chosen from the data" in notice(report, "averaging-checked")


def test_a_given_time_is_kept_and_what_it_moves_widens_the_interval():
    file = saved(logged("heavy tubes"))
    chosen, rows = lab.fit(file, **SETUP), lab.fit(file, **SETUP, average=0)
    assert rows["average"] is None and rows["points"] == rows["selection"]["used"]
    assert lab.fit(file, **SETUP, average=chosen["average"])["parameters"] == pytest.approx(chosen["parameters"])
    assert np.abs(errors(rows, "heavy tubes")).max() < 0.03 or "yields-depend-on-averaging" in warned(rows)
    assert is_covered(rows, "heavy tubes")
    case = yieldcalc.build_case(**rows.case_keys)
    single, *longer = (np.array(trial["yields"]) for trial in rows["averaging"]["trials"][:4])
    assert (half_widths(case, trial_year(), (25, 50, 75)) >= 1.5 * np.abs(np.array(longer) - single).max(axis=0)).all()


def test_a_drifting_inlet_is_named_and_widens_the_interval():
    report = lab.fit(saved(logged("heavy tubes", inlet_rise=1)), **SETUP)
    assert "+1.0 K/h" in notice(report, "inlet-drifts") and is_covered(report, "heavy tubes")


def test_too_few_or_too_noisy_data_say_so():
    days = logged("flat plate", logging_step=120)
    short = days[days.time.dt.hour.eq(12) & days.time.dt.minute.lt(20)]
    assert "averaging-not-checked" in warned(lab.fit(saved(short), **SETUP, b0=0.13))
    drifting = days.assign(mass_flow=days.mass_flow * (1 + 0.12 * np.sin(days.index / 45)))
    assert "yields-uncertain" in warned(lab.fit(saved(drifting), **SETUP))


def test_an_asymmetric_collector_gets_both_sides_and_their_errors_in_every_kind_of_case():
    report = lab.fit(saved(by_the_clock("asymmetric CPC", logging_step=120)), **SETUP, **SITE)
    iam, measured = report["iam"], [-60, -40, -20, 20, 40, 60]
    assert np.interp(measured, iam["angles"], iam["transversal"]["values"]) == pytest.approx(
        np.interp(measured, CPC["angles"], CPC["transversal"]), abs=0.025
    )
    assert "iam-asymmetric" in warned(report) and is_covered(report, "asymmetric CPC")
    plot = next(plot for plot in report.plots if plot.title == "Residuals against the signed angle")
    assert min(plot.traces[0].x) < -60 and max(plot.traces[0].x) > 60
    expected = half_widths(yieldcalc.build_case(**report.case_keys), trial_year(), [50])
    for name in ("case.toml", "case.json", "case.xlsx"):
        assert report.write_case(name) == []
        case = yieldcalc.load_case(name)
        assert case.collector.iam.ew == pytest.approx(iam["transversal"]["values"])
        assert half_widths(case, trial_year(), [50]) == pytest.approx(expected)
    held = lab.fit("data.csv", **SETUP, **SITE, iam_from="case.toml")
    assert "iam-does-not-suit" not in warned(held) and held["iam"]["angles"][0] == -90


def test_the_transversal_row_of_horizontal_tubes_is_compared_too():
    days = logged("asymmetric CPC", logging_step=120).drop(columns="theta")
    report = lab.fit(saved(days), **SETUP, tubes="horizontal")
    assert "side of the high sun" in notice(report, "iam-asymmetric")
    iam = yieldcalc.build_case(**report.case_keys).collector.iam
    assert iam.ew == iam.ew[::-1]
    assert np.interp([-40, 40], iam.angles, iam.ns) == pytest.approx(
        np.interp([-40, 40], CPC["angles"], CPC["transversal"]), abs=0.025
    )


@pytest.mark.parametrize(
    ("change", "options", "code"),
    [
        (lambda days: days, {"symmetric": True}, "iam-symmetric-on-request"),
        (lambda days: days, {"iam": "b0"}, "iam-sides-fitted-alike"),
        (lambda days: days.drop(columns=["theta_t", "theta_l"]), {}, "iam-sides-fitted-alike"),
        (lambda days: days.assign(theta_t=days.theta_t.abs()), {}, "iam-sides-fitted-alike"),
    ],
)
def test_sides_that_cannot_be_fitted_apart_are_still_compared(change, options, code):
    report = lab.fit(saved(change(logged("asymmetric CPC", logging_step=120))), **SETUP, average=10, **options)
    assert "differs between the two sides" in notice(report, code) and report["iam"]["angles"][0] == 0
    assert "iam-side-not-measured" not in warned(report)


@pytest.mark.parametrize(("hours", "side"), [((6, 12), "west side only up to"), ((13, 19), "east side not at all")])
def test_a_side_that_was_not_measured_is_named(hours, side):
    days = by_the_clock("asymmetric CPC", logging_step=120)
    report = lab.fit(saved(days[days.time.dt.hour.between(*hours)]), **SETUP, **SITE, average=10)
    assert side in notice(report, "iam-side-not-measured") and report["iam"]["angles"][0] == 0


@pytest.mark.parametrize(
    ("minutes", "months", "options", "code", "words"),
    [
        (60, range(13), {}, "clock-off", ["1 hour ahead of", "--utc-offset 2"]),
        (-25, range(13), {}, "clock-off", ["25 minutes behind"]),
        (60, range(4, 11), {}, "clock-off", ["2024-04-20", "summer time"]),
        (0, (), {"azimuth": 15}, "azimuth-off", ["about 0°, not 15°"]),
    ],
)
def test_a_wrong_clock_or_azimuth_is_named_and_not_fitted_as_an_asymmetry(minutes, months, options, code, words):
    days = by_the_clock("heavy tubes", logging_step=300)
    days["time"] += pd.Timedelta(minutes=minutes) * days.time.dt.month.isin(months).astype(int)
    report = lab.fit(saved(days), **SETUP, **SITE | options, average=10)
    assert all(word in notice(report, code) for word in words) and "2024-03-20" not in notice(report, code)
    assert "iam-asymmetric" not in warned(report) and "suggests" in report.case_keys["comments"]


def test_the_case_remembers_the_tested_range():
    days = logged("flat plate", logging_step=120)
    report = lab.fit(saved(days), **SETUP, average=10)
    running = days[(days.mass_flow > 0.039) & (days["global"] > 300)]
    difference = (running.temp_in + running.temp_out) / 2 - running.temp_air
    assert report.case_keys["max_delta_t"] == pytest.approx(difference.quantile(0.99), abs=3)
