"""Timing, and the rows of the table."""

import importlib.util
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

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


def row(what: str, seconds: float, ratio: str, megabytes: float | None = None) -> None:
    duration = f"{1000 * seconds:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
    print(f"| {what} | {duration} | {ratio} | {f'{megabytes:.0f} MB' if megabytes else ''} |", flush=True)


def is_installed(package: str, what: str) -> bool:
    """Whether a peer is installed. If it is not, a row of the table says that `what` is skipped."""
    try:
        found = importlib.util.find_spec(package) is not None
    except ModuleNotFoundError:
        found = False
    if not found:
        print(f"| {what} | skipped | {package} is not installed | |", flush=True)
    return found
