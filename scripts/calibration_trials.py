"""How well `climate calibrate` finds a real year from rounded datasheets. It prints the table in the manual.

    python scripts/calibration_trials.py DATA MORE

A real year, scaled to a site's totals, stands in for ScenoCalc's. The two folders are described in `real_years.py`.
"""

import os
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from real_years import TEMPERATURES, annual_figures, sample

import yieldcalc
from yieldcalc.climate.accuracy import stand_in_error
from yieldcalc.climate.lookup import find_climate
from yieldcalc.climate.sites import SITES, stand_in
from yieldcalc.model.climate import Climate
from yieldcalc.model.mounting import default_mounting

ANGLES = np.arange(10, 91, 10)
DIGITS = {"area": 2, "eta0_b": 3, "kd": 2, "a1": 2, "a2": 3}
TRIALS = {"Davos, Meteonorm": "davos", "Stockholm, TMYx": "stockholm", "Stockholm, IWEC": "stockholm",
          "Niederstetten, TMYx": "wuerzburg"}  # fmt: skip
"""The calibration's constants were chosen on these, and on Meteonorm's Berlin and Helsinki; not on `FURTHER`."""
FURTHER = {
    "DWD 2010, region 7": ("TRY2010_07_Jahr.dat", "wuerzburg"),
    "DWD 2010, region 12": ("TRY2010_12_Jahr.dat", "wuerzburg"),
    "DWD 2010, region 15": ("TRY2010_15_Jahr.dat", "davos"),
    "Helsinki, IWEC": ("FIN_Helsinki.029740_IWEC.epw", "stockholm"),
}


def random_collectors(rng: np.random.Generator, count: int) -> list[dict[str, float]]:
    """Two flat plates to each evacuated collector, with unrounded parameters, as columns of a table."""
    rows = []
    for number in range(count):
        is_flat = number % 3 != 2
        bounds = (
            ([0.68, 0.85, 2.3, 0.006], [0.82, 0.98, 4.3, 0.022])
            if is_flat
            else ([0.4, 0.9, 0.5, 0.001], [0.7, 1.3, 1.8, 0.01])
        )
        along = 1 - np.tan(np.radians(ANGLES) / 2) ** rng.uniform(2.8, 4.5)
        across = along if is_flat else along * (1 + rng.uniform(0, 0.9) * np.sin(np.radians(ANGLES)) ** 2)
        rows.append(
            dict(zip(DIGITS, [rng.uniform(1.8, 3), *rng.uniform(*bounds)], strict=True))
            | {f"{row}_{a}": k for row, ks in (("kt", across), ("kl", along)) for a, k in zip(ANGLES, ks, strict=True)}
        )
    return rows


def collector_of(row: dict[str, float]):
    rows = {
        key: [row[f"{short}_{a}"] for a in ANGLES] for key, short in (("transversal", "kt"), ("longitudinal", "kl"))
    }
    return yieldcalc.build_case(**{key: row[key] for key in DIGITS}, angles=ANGLES.tolist(), **rows).collector


def scaled_to(real: Climate, key: str) -> Climate:
    site, probe = SITES[key], [yieldcalc.load_case("flat-plate").collector]
    real = replace(real, temp_air=real.temp_air - real.temp_air.mean() + site.temp_air)
    for _ in range(3):
        scale = site.irradiation / annual_figures(real, probe, default_mounting(site.latitude))[0, 0]
        real = replace(real, ghi=scale * real.ghi, dni=scale * real.dni)
    return real


def yields_on(year: Climate, key: str, rows: list[dict[str, float]]) -> np.ndarray:
    return annual_figures(year, list(map(collector_of, rows)), default_mounting(SITES[key].latitude))[:, 1:]


def datasheets(truth: Climate, key: str, rows: list[dict[str, float]]) -> pd.DataFrame:
    """Calculated from the unrounded parameters, and then printed."""
    table = pd.DataFrame(rows)
    per_module = yields_on(truth, key, rows) * table.area.to_numpy()[:, None]
    table = table.round(dict.fromkeys(table, 2) | DIGITS).assign(name=[f"C{number}" for number in table.index])
    return table.assign(**{f"{key}_{t}": column.round() for t, column in zip(TEMPERATURES, per_module.T, strict=True)})


def trial(truth: Climate, key: str, seed: int, count: int = 10) -> tuple[np.ndarray, np.ndarray, float]:
    """For 30 other collectors: the largest errors before and after, and the share within the audit's allowance."""
    rng = np.random.default_rng(seed)
    given, others = random_collectors(rng, count), random_collectors(rng, 30)
    yieldcalc.calibrate(datasheets(truth, key, given))
    year, site = find_climate(key), SITES[key]
    true, before, after = (yields_on(one, key, others) for one in (truth, stand_in(site), year))
    allowed = [
        [stand_in_error(year, default_mounting(site.latitude), collector_of(row), site.irradiation, y) for y in yields]
        for row, yields in zip(others, after, strict=True)
    ]
    return *(np.abs(found / true - 1).max(axis=0) for found in (before, after)), np.mean(
        np.abs(after - true) <= allowed
    )


def main(data: Path, more: Path) -> None:
    years = {name: (sample(data, name), key) for name, key in TRIALS.items()}
    years |= {name: (find_climate(str(more / file)), key) for name, (file, key) in FURTHER.items()}
    print("| Year | Sheets | Before, % | After, % | Within 1 / 1.5 / 2.5 % | Within the allowance | Seconds |")
    print("|---" + "|--:" * 6 + "|")
    for count in (10, 3):
        for name, (real, key) in years.items():
            start, truth = time.process_time(), scaled_to(real, key)
            before, after, covered = map(
                np.array, zip(*(trial(truth, key, seed, count) for seed in range(100, 110)), strict=True)
            )
            worst = (" / ".join(f"{100 * error:.1f}" for error in errors.max(axis=0)) for errors in (before, after))
            met = f"{(after < [0.01, 0.015, 0.025]).all(axis=1).sum()} of 10"
            seconds = f"{(time.process_time() - start) / 10:.1f}"
            print(
                f"| {name}", count, *worst, met, f"{100 * covered.mean():.0f} %", f"{seconds} |", sep=" | ", flush=True
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as store:
        os.environ["YIELDCALC_HOME"] = store
        main(*map(Path, sys.argv[1:]))
