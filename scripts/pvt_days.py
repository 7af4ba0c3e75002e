"""The PVT model beside the measured electricity of four test days; prints the table of docs/evidence/pvt.md.

    python scripts/pvt_days.py DATA

DATA/lab holds the days of the example "pvt" (htw saar; Jonas et al. 2019), as the IDEAS library ships them.
"""

import sys
from pathlib import Path

import numpy as np

import yieldcalc
from yieldcalc.model.iam import along_axes
from yieldcalc.model.pvt import electricity

COLUMNS = {"global": 2, "diffuse": 3, "theta": 5, "temp_mean": 14, "heat": 19, "electricity": 21, "valid": 25}


def day(data: Path, number: int, *, only_valid: bool = True) -> dict[str, float]:
    """Mean powers in W over the rows: measured, and modelled from the measured heat with and without the IAM."""
    rows = np.loadtxt(data / "lab" / f"PVT_UI_Typ{number}_measurements.txt", skiprows=2)
    rows = rows[rows[:, COLUMNS["valid"] - 1] == 1] if only_valid else rows
    seen = {name: rows[:, column - 1] for name, column in COLUMNS.items()}
    case = yieldcalc.load_case("pvt")
    diffuse = np.minimum(seen["diffuse"], seen["global"])
    beam, temp_cell = seen["global"] - diffuse, case.cells.temperature(seen["temp_mean"], seen["heat"] / case.area)
    with_iam, without = (
        case.area * electricity(case.collector, case.cells, beam, diffuse, modifier, temp_cell)
        for modifier in (along_axes(case.collector.iam, seen["theta"])[0], np.ones(len(beam)))
    )
    error = float(np.sqrt(np.mean((with_iam - seen["electricity"]) ** 2)))
    return {
        "measured": seen["electricity"].mean(),
        "with_iam": with_iam.mean(),
        "without": without.mean(),
        "rms": error,
    }


if __name__ == "__main__":
    print("| Day | Measured, W | Model | Without the IAM | RMS error, W | All rows, without the IAM |")
    for number in range(1, 5):
        found = day(Path(sys.argv[1]), number)
        errors = (f"{100 * (found[key] / found['measured'] - 1):+.1f} %" for key in ("with_iam", "without"))
        whole = day(Path(sys.argv[1]), number, only_valid=False)
        of_all = f"{100 * (whole['without'] / whole['measured'] - 1):+.1f} %"
        print("", number, f"{found['measured']:.1f}", *errors, f"{found['rms']:.1f}", of_all, "", sep=" | ")
