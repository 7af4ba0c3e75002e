"""Print the tables of docs/evidence/stand-ins.md.

    python scripts/stand_in_accuracy.py DATA MORE

The two folders are described in `real_years.py`.
"""

import sys
from pathlib import Path

import numpy as np
from calibration_trials import scaled_to
from real_years import FLAT_PLATE, TROUGH, annual_figures, certified, further_years, monthly_of, sample
from remake_outputs import ROOT, stand_in

import yieldcalc
from yieldcalc.climate.accuracy import stand_in_error
from yieldcalc.climate.sites import SITES
from yieldcalc.climate.synthesis.generator import synthesize
from yieldcalc.model.climate import Climate
from yieldcalc.model.collector import Collector
from yieldcalc.model.mounting import Mounting, default_mounting
from yieldcalc.model.year import Floats

USUAL = [Mounting(tilt, 0) for tilt in (25, 30, 35, 40, 45)]


OTHER = [Mounting(45, 90), Mounting(45, -90), Mounting(90, 0), Mounting(tracking="ns-axis")]


def _row(label: str, errors: Floats) -> None:
    """Of several rows of relative errors, the one furthest from 0 in each column."""
    errors = errors.reshape(-1, 4)
    worst = errors[np.abs(errors).argmax(axis=0), range(4)]
    print(f"| {label} |", *(f"{round(100 * error, 1) + 0.0:+.1f} |".replace("-", "−") for error in worst))


def _errors(
    made: Climate, real: Climate, collectors: list[Collector], mountings: list[Mounting | None], method: str
) -> Floats:
    ours, theirs = (np.array([annual_figures(y, collectors, m, method) for m in mountings]) for y in (made, real))
    return ours / theirs - 1


def _bound_holds(made: Climate, real: Climate, collectors: list[Collector], mountings: list[Mounting]) -> list[bool]:
    holds = []
    for mounting in mountings:
        ours, theirs = (annual_figures(year, collectors, mounting) for year in (made, real))
        for collector, (irradiation, *yields), (_, *true) in zip(collectors, ours, theirs, strict=True):
            bounds = [stand_in_error(made, mounting, collector, irradiation, energy) for energy in yields]
            holds += list(np.abs(np.subtract(yields, true)) <= bounds)
    return holds


def main(data: Path, more: Path) -> None:
    years = {}
    print("Fitted to, kWh/m²: published, on the stand-in, and with that collector left out")
    for key in SITES:
        calibrated = stand_in(key)
        years[key] = calibrated.year
        for one in calibrated.outcomes:
            figures = (" / ".join(f"{y:.0f}" for y in yields) for yields in (one.sheet.yields, one.after, one.left_out))
            print("", SITES[key].name, one.sheet.name, *figures, "", sep=" | ")
    print("\nChecked against")
    print(yieldcalc.audit(ROOT / "reference_outputs" / "yields-for-checking.csv").iloc[:, :10].to_string())
    collectors, real, athens = certified(data), sample(data, "Athens, Meteonorm"), years["athens"]
    for method in ("scenocalc", "corrected"):
        for label, mountings in (
            ("south at 25° to 45°", USUAL),
            ("east and west at 45°", OTHER[:2]),
            ("south wall", OTHER[2:3]),
        ):
            _row(f"Athens, {label}, {method}", _errors(athens, real, collectors, mountings, method))
    trackers = [Mounting(tracking=tracking) for tracking in ("ns-axis", "ew-axis", "two-axis")]
    _row("Athens, trough on trackers, corrected", _errors(athens, real, [TROUGH], trackers, "corrected"))
    for key, name in (
        ("davos", "Davos, Meteonorm"),
        ("stockholm", "Stockholm, TMYx"),
        ("stockholm", "Stockholm, IWEC"),
    ):
        proxy, mounting = scaled_to(sample(data, name), key), default_mounting(SITES[key].latitude)
        _row(f"Against {name}", _errors(years[key], proxy, [FLAT_PLATE], [mounting], "scenocalc"))

    print("\nShare of yields within the audit's bound")
    unseen = [year for year in further_years(more)[1].values() if year.latitude > 0]
    northern = [(synthesize(monthly_of(year)), year) for year in unseen]
    for label, pairs, mountings in (
        ("Athens, usual", [(athens, real)], USUAL),
        ("Athens, other", [(athens, real)], OTHER),
        (f"{len(unseen)} years not fitted to, usual", northern, USUAL),
        (f"{len(unseen)} years not fitted to, other", northern, OTHER),
    ):
        holds = [held for pair in pairs for held in _bound_holds(*pair, collectors, mountings)]
        print(f"{label}: {100 * np.mean(holds):.1f} % of {len(holds)}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
