"""yieldcalc and its peers side by side; prints the table of docs/performance.md. Needs Linux or macOS.

pip install ".[benchmark]" && python benchmarks/run.py
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import peers

import yieldcalc
from yieldcalc.climate.sites import SITES, stand_in
from yieldcalc.model import annual
from yieldcalc.model.exposure import expose
from yieldcalc.model.mounting import Mounting

# Started from a small process, since a child's peak memory counts that of its parent at the fork.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, n, os.devnull, os.O_WRONLY, 0) for n in (1, 2)]
child = os.posix_spawn(sys.executable, [sys.executable, *sys.argv[1:]], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)
sys.exit(bool(status))
"""


def median_seconds(function: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def process(*arguments: str) -> tuple[float, float]:
    """Seconds and peak MB of a whole Python process."""
    seconds, megabytes = subprocess.check_output([sys.executable, "-c", _MEASURE, *arguments]).split()
    return float(seconds), float(megabytes)


def write_table(name: str, count: int) -> str:
    """Collectors that all differ, in their IAM tables too."""
    rng = np.random.default_rng(0)
    parameters = rng.uniform([1.5, 0.6, 0.85, 1.2, 0.004], [3, 0.82, 0.98, 4.2, 0.02], (count, 5))
    iam = np.tile(peers.IAM[1:], 2) ** rng.uniform(0.7, 1.3, (count, 18))
    header = "name,area,eta0_b,kd,a1,a2," + ",".join(f"{row}_{a}" for row in ("kt", "kl") for a in peers.ANGLES[1:])
    rows = np.column_stack([np.arange(count), parameters, iam])
    np.savetxt(name, rows, ["C%d", *["%.4f"] * 23], ",", header=header, comments="")
    return name


def row(what: str, seconds: float, ratio: str, megabytes: float | None = None) -> None:
    duration = f"{1000 * seconds:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
    print(f"| {what} | {duration} | {ratio} | {f'{megabytes:.0f} MB' if megabytes else ''} |", flush=True)


def one_collector() -> Callable[[], float]:
    """Returns what times the pvlib pipeline."""
    climate, collector = stand_in(SITES["wuerzburg"]), yieldcalc.load_case("flat-plate").collector
    weather = peers.weather_of(climate)
    geometry = peers.pvlib_geometry(weather, climate, 35)

    def ours(methods: tuple[str, ...]) -> list[float]:
        year, groups = replace(climate), annual.group([collector])  # a new year has no sun kept
        exposures = [expose(year, Mounting(35, 0), method) for method in methods]
        return [annual.monthly_output(groups, e, peers.TEMPERATURES).sum(axis=2)[0].tolist() for e in exposures][-1]

    if not np.allclose(ours(("corrected",)), peers.pvlib_yields(weather, *geometry), rtol=0.02):
        raise SystemExit("The peer does not calculate the same thing.")

    def time_peer() -> float:
        return median_seconds(lambda: peers.pvlib_yields(weather, *peers.pvlib_geometry(weather, climate, 35)), 21)

    peer = time_peer()
    row("pvlib pipeline, one collector and site", peer, "1")
    for what, function, repeats in (
        ("pvlib with its geometry reused", lambda: peers.pvlib_yields(weather, *geometry), 101),
        ("oemof.thermal `flat_plate_precalc`", lambda: peers.oemof_yields(weather, climate, 35), 1),
        ("yieldcalc, nothing cached, one method", lambda: ours(("scenocalc",)), 201),
        ("yieldcalc, nothing cached, both methods", lambda: ours(("scenocalc", "corrected")), 201),
    ):
        seconds = median_seconds(function, repeats)
        row(what, seconds, f"{peer / seconds:.3g}× pvlib's speed")
    return time_peer


def whole_processes(time_peer: Callable[[], float]) -> None:
    for count, repeats in ((10_000, 5), (100_000, 3)):
        command = ("-m", "yieldcalc", "batch", write_table("table.csv", count), "-o", "out.csv")
        # A shared machine's speed drifts, so the peer is timed next to each run.
        peer, seconds, megabytes = np.median([(time_peer(), *process(*command)) for _ in range(repeats)], axis=0)
        row(f"`batch`, {count:,} × 4 sites", seconds, f"{4 * count * peer / seconds:.0f}× pvlib's speed", megabytes)
    process("-m", "yieldcalc", "template", "in.xlsx", "--from", "tubes")
    commands = (("-c", "import numpy, openpyxl"), ("-m", "yieldcalc", "run", "in.xlsx", "-o", "out.xlsx"))
    (floor, _), (seconds, megabytes) = np.median([[process(*c) for c in commands] for _ in range(15)], axis=0)
    row('`python -c "import numpy, openpyxl"`', floor, "1")
    row("`run`, workbook to workbook", seconds, f"{seconds / floor:.2f}× that time", megabytes)
    seconds, megabytes = process("-m", "yieldcalc", "datasheet", write_table("table.csv", 100), "-o", "sheets")
    row("`datasheet`, 100 PDFs", seconds, f"{seconds / (400 * peer):.2f}× pvlib's time for their yields", megabytes)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| What | Time | Ratio | Peak memory |\n|---|--:|---|--:|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["YIELDCALC_HOME"] = str(Path(folder) / "store")
        whole_processes(one_collector())
