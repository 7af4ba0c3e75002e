"""`calculate` in a loop, and `batch`, beside pvlib and oemof.thermal."""

import itertools
from functools import partial

import numpy as np
import peers
from measuring import is_installed, median_seconds, process, row

import yieldcalc


def write_table(name: str, count: int) -> str:
    """Collectors that all differ, in their IAM tables too."""
    rng = np.random.default_rng(0)
    parameters = rng.uniform([1.5, 0.6, 0.85, 1.2, 0.004], [3, 0.82, 0.98, 4.2, 0.02], (count, 5))
    iam = np.tile(peers.IAM[1:], 2) ** rng.uniform(0.7, 1.3, (count, 18))
    header = "name,area,eta0_b,kd,a1,a2," + ",".join(f"{row}_{a}" for row in ("kt", "kl") for a in peers.ANGLES[1:])
    rows = np.column_stack([np.arange(count), parameters, iam])
    np.savetxt(name, rows, ["C%d", *["%.4f"] * 23], ",", header=header, comments="")
    return name


def side_by_side(ours, rounds: int = 9) -> tuple[float, float]:
    """The seconds that one of our calls takes, and pvlib's time divided by it.

    The two take turns, because a shared machine's speed drifts.
    """
    times = np.array([(median_seconds(ours, 25), median_seconds(peers.pipeline, 3)) for _ in range(rounds)])
    return float(np.median(times[:, 0])), float(np.median(times[:, 1] / times[:, 0]))


def calculate() -> None:
    case = yieldcalc.load_case("flat-plate")
    ours = yieldcalc.calculate(case, climates=peers.FILE, tilt=peers.TILT).annual().filter(like="yield")
    if not np.allclose(ours, peers.pipeline(), rtol=0.02):
        raise SystemExit("The peer does not calculate the same thing.")
    peer = median_seconds(peers.pipeline, 21)
    row("pvlib pipeline, one collector and site", peer, "1")
    reused = median_seconds(partial(peers.pvlib_yields, *peers.pvlib_geometry()), 101)
    row("pvlib with its geometry reused", reused, f"{peer / reused:.3g}× pvlib's speed")
    if is_installed("oemof.thermal", "oemof.thermal"):
        seconds = median_seconds(peers.oemof_yields, 1)
        row("oemof.thermal `flat_plate_precalc`", seconds, f"{peer / seconds:.2g}× pvlib's speed")
    tilts = (10 + 70 * (0.618034 * n % 1) for n in itertools.count())
    for what, climates, sites in (("per site of the four", None, 4), ("on a TMY3 file", peers.FILE, 1)):
        seconds, ratio = side_by_side(lambda on=climates: yieldcalc.calculate(case, climates=on, tilt=next(tilts)))
        row(f"`calculate` with a new tilt, {what}", seconds / sites, f"{ratio * sites:.0f}× pvlib's speed")


def batch() -> None:
    for count, repeats in ((10_000, 7), (100_000, 3)):
        command = ("-m", "yieldcalc", "batch", write_table("table.csv", count), "-o", "out.csv")
        runs = np.array([(median_seconds(peers.pipeline, 21), *process(*command)) for _ in range(repeats)])
        _, seconds, megabytes = np.median(runs, axis=0)
        ratio = 4 * count * np.median(runs[:, 0] / runs[:, 1])
        row(f"`batch`, {count:,} × 4 sites", seconds, f"{ratio:.0f}× pvlib's speed", megabytes)


def main() -> None:
    calculate()
    batch()
