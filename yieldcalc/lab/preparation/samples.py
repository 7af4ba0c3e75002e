"""The rows of all files of a test, as the quantities of the collector equation."""

import datetime
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...errors import InputError, listed, refusal
from ...formats.dates import DAY
from ...model.year import Floats, Indices
from ...notices import Notice, warning
from ..reading.log import Log
from ..reading.logger import read_logger
from ..setup import RigSetup
from .angles import read_angles
from .irradiance import read_light, read_longwave
from .useful_heat import read_heat

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

SLOW_STEP = 300.0
"""Rows that are at least this many seconds apart can each be a steady-state point. Closer rows must be averaged."""
_MOST_LISTED_POINTS = 40
_OPTIONAL = {
    "flow": "flow", "wind_speed": "wind", "net_longwave": "long-wave irradiance", "uncertainty": "uncertainty",
    "theta_ew": "pair of projected angles",
}  # fmt: skip


@dataclass
class Samples:
    files: list[str]
    file: Indices
    """For each sample, the position of its file in `files`."""
    row: Indices
    """For each sample, its row number in that file."""
    values: dict[str, Floats]
    """Always `beam`, `diffuse` and `power` in W/m², `temp_mean` and `temp_air` in °C, and `is_flagged` as 0 or 1.

    A time series also has `seconds`, which rise through all files, `clock` as its file shows it, and `is_repeat`.
    """
    has_dates: bool = False
    has_time_stamps: bool = False
    """True for a time series, and also for a list of steady-state points that says when each was measured."""
    notices: list[Notice] = field(default_factory=list)

    def __getitem__(self, key: str) -> Floats:
        return self.values[key]

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __len__(self) -> int:
        return len(self.row)

    @property
    def where(self) -> str:
        return self.files[0] + (f" and {len(self.files) - 1} more" if self.files[1:] else "")

    def file_name(self, index: int) -> str:
        return Path(self.files[self.file[index]]).name

    def stamp(self, index: int) -> str:
        """A sample's time as its file has it."""
        if "clock" not in self:
            return ""
        if not self.has_dates:
            return f"{self['clock'][index]:.10g} s"
        return str(datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=round(self["clock"][index])))


def open_logs(paths: Paths, setup: RigSetup) -> list[Log]:
    files = [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths))
    if not files:
        raise refusal("path", "no file is given")
    for index, file in enumerate(files):
        if any(file.resolve() == earlier.resolve() for earlier in files[:index]):
            raise refusal(file, "this file is given twice; give it once")
    return [Log(read_logger(file, setup.table("columns")), setup) for file in files]


def is_quasi_dynamic(log: Log) -> bool:
    if method := log.setup.get("method"):
        return bool(method == "quasi-dynamic")
    has_time = "time" in log or "date" in log
    return "efficiency" not in log and ("beam" in log or (has_time and "diffuse" in log))


def _time_steps(log: Log) -> Floats | None:
    """The seconds from each row to the next, or None for a file without time stamps."""
    try:
        return np.diff(log.times.seconds)
    except InputError:
        # Steady-state points need no times. But a file this long is a logger's, whose rows are no steady points.
        if "time" in log and len(log) >= _MOST_LISTED_POINTS and "efficiency" not in log:
            raise
        return None


def _is_a_continuous_record(log: Log) -> bool:
    """Whether a logger wrote the rows one after the other. Otherwise someone has picked them as steady-state points."""
    steps = _time_steps(log)
    if steps is None or not len(steps) or not 0 < (usual := float(np.median(steps))) <= 3600:
        return False
    if usual < SLOW_STEP and "efficiency" not in log:
        return True
    # A list of points can have regular times too. But it is short, and its temperature jumps from level to level.
    runs = np.bincount(np.cumsum(np.abs(steps - usual) > 0.1 * usual))
    if (steps < 0).any() or len(log) * usual < 3600 or runs[runs >= 12].sum() < len(steps) / 2:
        return False
    key = "temp_in" if "temp_in" in log else "temp_mean"
    if len(log) >= _MOST_LISTED_POINTS or key not in log:
        return True
    return bool((np.abs(np.diff(log.table.numbers(key, "°C"))) > 8).mean() < 0.05)


def read_samples(logs: Sequence[Log], *, dynamic: bool) -> Samples:
    """Join the files, in the order of time if they have dates. A quantity is only used if every file has it."""
    is_series = dynamic or (
        any(map(_is_a_continuous_record, logs)) and all(_time_steps(log) is not None for log in logs)
    )
    for log in logs:
        log.is_series = is_series
    has_dates = is_series and all(log.times.has_dates for log in logs)
    if has_dates:
        logs = sorted(logs, key=lambda log: log.times.seconds[0])
    parts = [_values(log, dynamic) for log in logs]
    if is_series:
        _line_up(logs, parts, has_dates)
    shared = [key for key in parts[0] if all(key in part for part in parts)]
    samples = Samples(
        [log.table.file for log in logs],
        np.repeat(np.arange(len(logs)), list(map(len, logs))),
        np.concatenate([log.table.row_numbers() for log in logs]),
        {key: np.concatenate([part[key] for part in parts]) for key in shared},
        has_dates,
        is_series or all(_time_steps(log) is not None for log in logs),
        list(dict.fromkeys(notice for log in logs for notice in (*log.table.notices, *log.unused()))),
    )
    for key, meaning in _OPTIONAL.items():
        lacking = [log.name for log, part in zip(logs, parts, strict=True) if key not in part]
        if 0 < len(lacking) < len(logs):
            message = f"There is no {meaning} in {listed(lacking)}, so it is not used from the other files either."
            hint = "Add the column to every file, or fit the files separately."
            samples.notices.append(warning("column-missing-in-some-files", message, hint))
    return samples


def _values(log: Log, dynamic: bool) -> dict[str, Floats]:
    values = read_light(log, split=dynamic) | {"is_flagged": log.flagged.astype(np.float64)}
    if "temp_mean" in log and not (dynamic or (log.is_series and "temp_in" in log and "temp_out" in log)):
        values["temp_mean"], values["temp_air"] = log.need("temp_mean", "temp_air")
    else:
        inlet, outlet, values["temp_air"] = log.need("temp_in", "temp_out", "temp_air")
        values["temp_mean"] = (inlet + outlet) / 2
    irradiance = values["beam"] + values["diffuse"]
    if not dynamic and ("efficiency" in log or not any(key in log for key in ("power", "mass_flow", "volume_flow"))):
        (values["efficiency"],) = log.need("efficiency")
        values["power"] = values["efficiency"] * irradiance
    else:
        values |= read_heat(log, irradiance)
    if "efficiency" not in values or "temp_mean" not in log:
        values |= {key: column for key in ("temp_in", "temp_out") if (column := log.get(key)) is not None}
    for key in ("wind_speed", *(() if dynamic else ("uncertainty",))):
        if (column := log.get(key)) is not None:
            values[key] = column
    values |= read_angles(log, required=dynamic)
    values |= read_longwave(log, values["temp_air"], values.pop("cos_tilt", None))
    return values | (_clock(log) if log.is_series else {})


def _clock(log: Log) -> dict[str, Floats]:
    times, repeats = log.times, log.repeats()
    seconds = times.seconds - (0 if times.utc_offsets is None else 3600 * times.utc_offsets)
    steps = np.diff(seconds, prepend=-np.inf)
    is_doubled = (steps == 0) & (repeats | log.flagged)
    if len(backwards := np.flatnonzero((steps <= 0) & ~is_doubled)):
        raise refusal(
            log.table.where("time" if "time" in log else "date", backwards.tolist()),
            "the time does not rise here; sort the rows, delete doubled ones, and avoid a change of summer time",
        )
    return {"seconds": seconds, "clock": times.seconds, "is_repeat": repeats.astype(np.float64)}


def _line_up(logs: Sequence[Log], parts: Sequence[dict[str, Floats]], has_dates: bool) -> None:
    """Make `seconds` rise through all files. A file whose clock starts again is placed a day after the one before."""
    for (earlier_log, earlier), (log, part) in pairwise(zip(logs, parts, strict=True)):
        overlap = earlier["seconds"][-1] - part["seconds"][0]
        if overlap > 0 and has_dates:
            raise refusal(log.table.file, f"its times overlap those of {earlier_log.name}; give each period once")
        if overlap >= 0:
            part["seconds"] = part["seconds"] + overlap + (1 if has_dates else DAY)
