"""Measure how near `lab fit` comes to the true yields of simulated collectors, and how often its interval covers them.

Each run draws a new collector, rig and weather, and fits the logger's file with no option but the rig's facts.
The limits of the fit were chosen on the runs of `--tuning`. Without that option, other runs are drawn.
"""

import argparse
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from simulate_collector import KINDS, Collector, draw_collector
from simulate_rig import LOGGING_STEPS, SETUP, SITE, Rig, draw_rig, logged_days, true_yields

import yieldcalc
from yieldcalc import lab
from yieldcalc.calculation.intervals import half_widths
from yieldcalc.lab.fitting.trial_yields import trial_year, trial_yields

TUNING_SEED = 1
EVIDENCE_SEEDS = dict.fromkeys(KINDS, 2) | {"unglazed": 4}
"""The unglazed absorbers of the seeds 2 and 3 were used for tuning too, so they are no evidence."""
DOUBTS = {"yields-uncertain", "yields-depend-on-averaging", "averaging-not-checked", "inlet-drifts"}
"""The warnings by which a fit says that it may be wrong."""


def temperatures_of(collector: Collector) -> tuple[float, ...]:
    return (15, 25, 35) if collector.is_unglazed else (25, 50, 75)


def as_logged(days: list[pd.DataFrame], collector: Collector) -> pd.DataFrame:
    """The days without angles. Wind and long-wave irradiance are only logged for an unglazed absorber."""
    unlogged = ["theta", "theta_t", "theta_l", *["wind_speed", "longwave"] * (not collector.is_unglazed)]
    return pd.concat(days, ignore_index=True).drop(columns=unlogged)


def errors_and_widths(case: yieldcalc.Case, collector: Collector) -> tuple[np.ndarray, np.ndarray]:
    """The errors of the fitted yields and the half-widths of their intervals, as shares of the true yields."""
    temperatures = temperatures_of(collector)
    true = true_yields(collector, trial_year(), temperatures)
    errors = trial_yields(case.collector, temperatures) / true - 1
    return errors, np.array(half_widths(case, trial_year(), temperatures)) / true


def fitted(
    rng: np.random.Generator, collector: Collector, rig: Rig, *, steady: bool
) -> tuple[lab.Report, yieldcalc.Case]:
    """Simulate a test and fit it. A steady-state test is on a tracker, has no diffuse, and gets the IAM and Kd."""
    rig = replace(rig, tracking=True, inlet_ripple=0.03) if steady else rig
    days = as_logged(logged_days(rng, collector, rig), collector).drop(columns=["diffuse"] * steady)
    with tempfile.TemporaryDirectory() as folder:
        days.to_csv(file := Path(folder) / "days.csv", index=False, float_format="%.5f")
        report = lab.fit(file, **SETUP, **({"iam": collector.iam} if steady else SITE))
    return report, yieldcalc.build_case(**report.case_keys | ({"kd": collector.kd} if steady else {}))


def runs(kind: str, options: argparse.Namespace) -> Iterator[dict]:
    seed = TUNING_SEED if options.tuning else EVIDENCE_SEEDS[kind]
    for number in range(options.runs):
        rng = np.random.default_rng([seed, KINDS.index(kind), number])
        collector = draw_collector(kind, rng)
        rig = replace(draw_rig(rng, LOGGING_STEPS[number % len(LOGGING_STEPS)]), inlet_rise=options.inlet_rise)
        try:
            report, case = fitted(rng, collector, rig, steady=options.steady)
        except yieldcalc.InputError as error:
            print(f"{kind}, run {number}, was refused: {error}")
            continue
        errors, widths = errors_and_widths(case, collector)
        codes = {notice.code for notice in report.notices}
        yield {
            "kind": kind,
            "step": rig.logging_step,
            "minutes": report.figures.get("average") or 0,
            "error": 100 * np.abs(errors).max(),
            "width": 100 * widths.max(),
            "covered": bool((np.abs(errors) <= widths).all()),
            "doubted": bool(codes & DOUBTS),
            "asymmetric": "iam-asymmetric" in codes,
            "sun_blamed": bool(codes & {"clock-off", "azimuth-off"}),
        }


def summary(results: pd.DataFrame, by: str) -> pd.DataFrame:
    """Each run counts with the worst of its three yields."""
    results = results.assign(
        within_3=results.error <= 3,
        narrower_than_7=results.width < 7,
        silently_wrong=(results.error > 3) & ~results.covered & ~results.doubted,
    )
    counts = ("within_3", "narrower_than_7", "covered", "doubted", "silently_wrong", "asymmetric", "sun_blamed")
    return results.groupby(by, sort=False).agg(
        runs=("error", "size"),
        median_error=("error", "median"),
        largest_error=("error", "max"),
        median_width=("width", "median"),
        **{name: (name, "sum") for name in counts},
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=48, help="the number of runs for each kind of collector")
    parser.add_argument("--tuning", action="store_true", help="use the collectors on which the limits were chosen")
    parser.add_argument("--inlet-rise", type=float, default=0.0, help="let the inlet drift by this many K/h")
    parser.add_argument("--steady", action="store_true", help="simulate steady-state tests")
    parser.add_argument("--csv", type=Path, help="also write each run to this file")
    options = parser.parse_args()
    results = pd.DataFrame([run for kind in KINDS for run in runs(kind, options)])
    if options.csv:
        results.to_csv(options.csv, index=False)
    for by in ("kind", "step"):
        print(summary(results, by).round(1).to_string(), end="\n\n")


if __name__ == "__main__":
    main()
