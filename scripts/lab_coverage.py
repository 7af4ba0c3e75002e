"""How often the 95 % interval of a yield covers the truth: the same simulated days, fitted with ever new errors."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from simulate_rig import AREA, COLLECTORS, DAYS, HEAT_CAPACITY, logged_days, persistent

import yieldcalc
from yieldcalc.calculation.intervals import half_widths
from yieldcalc.lab import Report
from yieldcalc.lab.commands.fit import fit_samples
from yieldcalc.lab.preparation.samples import open_logs, read_samples
from yieldcalc.lab.setup import read_setup
from yieldcalc.model.annual import hourly_output
from yieldcalc.model.exposure import Exposure

RIG = {"area": AREA, "heat_capacity": HEAT_CAPACITY, "average": 10}
TEMPERATURES = (25, 35, 50)
FITS = 200
ERRORS = {
    "independent": lambda rng, n: 15 * rng.normal(size=n),
    "lasting 10 minutes": lambda rng, n: 6 * persistent(rng, n, 10),
    "lasting an hour": lambda rng, n: 4 * rng.normal(size=n) + 4 * persistent(rng, n, 60),
    "one for each day": lambda rng, n: (
        15 * rng.normal(size=n) + np.repeat(3 * rng.normal(size=len(DAYS)), n // len(DAYS))
    ),
}
"""In the power of each minute, W/m²."""


def athens() -> Exposure:
    result = yieldcalc.calculate("flat-plate", climates=["athens"])
    return result.hours_at(result.sites[0])[0]


def annual(case: yieldcalc.Case, year: Exposure) -> np.ndarray:
    return hourly_output(case.collector, year, TEMPERATURES).sum(axis=1) / 1000


def logged(truth: dict) -> pd.DataFrame:
    """Without noise, and without the columns that this collector does not need."""
    days = pd.concat(logged_days(np.random.default_rng(0), truth, noise=0))
    return days.drop(
        columns=["wind_speed", "longwave"] * ("a3" not in truth) + ["theta_t", "theta_l"] * ("b0" in truth)
    )


def refits(data: pd.DataFrame, noise: Callable, count: int, *, dynamic: bool, **options: object) -> Iterator[Report]:
    """The file is read once; the errors are added in memory."""
    with tempfile.TemporaryDirectory() as folder:
        data.to_csv(file := Path(folder) / "data.csv", index=False)
        samples = read_samples(open_logs(file, read_setup(**options)), dynamic=dynamic)
    for _ in range(count):
        values = samples.values | {"power": samples["power"] + noise(samples)}
        yield fit_samples(replace(samples, values=values), read_setup(**options), dynamic=dynamic)


def coverage(reports: Iterable[Report], truth: dict, year: Exposure) -> dict[str, float]:
    """The share of yields, and of each parameter but a5, that have the truth within their interval."""
    true, hits = annual(yieldcalc.build_case(**truth), year), []
    for report in reports:
        case = yieldcalc.build_case(**report.case_keys)
        inside = np.abs(annual(case, year) - true) <= half_widths(case, year, TEMPERATURES)
        found, widths = report["parameters"], report["confidence"]
        own = {key: abs(found[key] - truth[key]) <= widths[key] for key in found.keys() & truth.keys() - {"a5"}}
        hits.append({"yield": inside.mean(), **own})
    return pd.DataFrame(hits).mean().to_dict()


def main() -> None:
    rng, year = np.random.default_rng(2), athens()
    for name, truth in COLLECTORS.items():
        days, iam = logged(truth), "b0" if "b0" in truth else "biaxial"
        for kind, errors in ERRORS.items():
            reports = refits(days, lambda rows, f=errors: f(rng, len(rows)), FITS, dynamic=True, iam=iam, **RIG)
            print(f"{name}, errors {kind}: {100 * coverage(reports, truth, year)['yield']:.0f} %", flush=True)


if __name__ == "__main__":
    main()
