"""Print the tables of docs/stand-ins.md.

    python scripts/stand_in_accuracy.py DATA MORE

The two folders are described in `real_years.py`.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
from real_years import FLAT_PLATE, SAMPLES, TROUGH, TUBES, annual_figures, certified, further_years, monthly_of, sample

from yieldcalc.climate.accuracy import stand_in_error
from yieldcalc.climate.sites import SITES, stand_in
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


def _bound_holds(
    site: str, made: Climate, real: Climate, collectors: list[Collector], mountings: list[Mounting]
) -> list[bool]:
    holds = []
    for mounting in mountings:
        ours, theirs = (annual_figures(year, collectors, mounting) for year in (made, real))
        for collector, (irradiation, *yields), (_, *true) in zip(collectors, ours, theirs, strict=True):
            bounds = [stand_in_error(site, mounting, collector, irradiation, energy) for energy in yields]
            holds += list(np.abs(np.subtract(yields, true)) <= bounds)
    return holds


def main(data: Path, more: Path) -> None:
    collectors, real, athens = certified(data), sample(data, "Athens, Meteonorm"), stand_in(SITES["athens"])
    print("The stand-ins: largest error in % of irradiation and yields")
    for method in ("scenocalc", "corrected"):
        _row(f"Athens, south at 25° to 45°, {method}", _errors(athens, real, collectors, USUAL, method))
    for tracking in ("ns-axis", "ew-axis", "two-axis"):
        _row(f"Athens, trough, {tracking}", _errors(athens, real, [TROUGH], [Mounting(tracking=tracking)], "corrected"))
    for label, mountings in (("east and west at 45°", OTHER[:2]), ("south wall", OTHER[2:3])):
        for method in ("scenocalc", "corrected"):
            _row(f"Athens, {label}, {method}", _errors(athens, real, collectors, mountings, method))
    _row("Stockholm, tubes", annual_figures(stand_in(SITES["stockholm"]), [TUBES]) / [1166, 876, 728, 580] - 1)
    for key, name in (("davos", "Davos, Meteonorm"), ("wuerzburg", "Berlin, Meteonorm")):
        site, proxy = SITES[key], sample(data, name)
        mounting = default_mounting(site.latitude)
        scale = site.irradiation / annual_figures(proxy, [FLAT_PLATE], mounting)[0, 0]
        air = proxy.temp_air - proxy.temp_air.mean() + site.temp_air
        scaled = replace(proxy, ghi=scale * proxy.ghi, dni=scale * proxy.dni, temp_air=air)
        _row(f"{site.name}, against {name}", _errors(stand_in(site), scaled, [FLAT_PLATE], [mounting], "scenocalc"))

    fitted, held_out = further_years(more)
    samples = {name: sample(data, name) for name in SAMPLES}
    for title, years in (("Samples", samples), ("Also fitted to", fitted), ("Not fitted to", held_out)):
        print(f"\n{title}: a flat plate on a year made from each file's monthly means and anchor")
        for name, year in years.items():
            _row(name, _errors(synthesize(monthly_of(year)), year, [FLAT_PLATE], [None], "scenocalc"))

    print("\nShare of yields within the audit's bound")
    northern = [(synthesize(monthly_of(year)), year) for year in held_out.values() if year.latitude > 0]
    for label, site, pairs, mountings in (
        ("Athens, usual", "athens", [(athens, real)], USUAL),
        ("Athens, other", "athens", [(athens, real)], OTHER),
        ("Not fitted to, usual", "", northern, USUAL),
        ("Not fitted to, other", "", northern, OTHER),
    ):
        holds = [held for pair in pairs for held in _bound_holds(site, *pair, collectors, mountings)]
        print(f"{label}: {100 * np.mean(holds):.1f} % of {len(holds)}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
