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
from ..reading.log import Log
from ..reading.logger import read_logger
from ..setup import RigSetup
from .angles import read_angles
from .irradiance import read_light, read_longwave
from .useful_heat import read_heat

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

LONGEST_LOGGER_STEP = 300.0
"""Seconds. Rows that follow each other more slowly, with only the global irradiance, are steady-state points."""
_OPTIONAL = {
    "flow": "flow", "wind_speed": "wind", "net_longwave": "long-wave irradiance", "uncertainty": "uncertainty",
    "theta_ew": "pair of projected angles",
}  # fmt: skip


@dataclass
class Samples:
    files: list[str]
    file: Indices
    row: Indices
    """For each sample, its position in `files` and its row there."""
    values: dict[str, Floats]
    """Always `beam`, `diffuse`, `power` (W/m²), `temp_mean`, `temp_air` (°C), and `is_flagged` as 0 or 1.

    A time series has `seconds`, which rise through all files, `clock` as its file shows it, and `is_repeat`.
    """
    has_dates: bool = False
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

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


def _is_a_logged_steady_test(log: Log) -> bool:
    if "efficiency" in log or len(log) < 2:
        return False
    try:
        return bool(0 < np.median(np.diff(log.times.seconds)) < LONGEST_LOGGER_STEP)
    except InputError:  # points need no times
        return False


def read_samples(logs: Sequence[Log], *, dynamic: bool) -> Samples:
    """Files with dates are put in the order of time. A quantity that one file lacks is taken from none."""
    is_series = dynamic or all(map(_is_a_logged_steady_test, logs))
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
        list(dict.fromkeys(text for log in logs for text in (*map(str, log.table.notices), *log.warnings))),
        list(dict.fromkeys(text for log in logs for text in (*log.notes, *log.unused()))),
    )
    for key, meaning in _OPTIONAL.items():
        lacking = [log.name for log, part in zip(logs, parts, strict=True) if key not in part]
        if 0 < len(lacking) < len(logs):
            samples.warnings.append(f"There is no {meaning} in {listed(lacking)}, so that of no file is used.")
    return samples


def _values(log: Log, dynamic: bool) -> dict[str, Floats]:
    values = read_light(log, split=dynamic) | {"is_flagged": log.flagged.astype(np.float64)}
    if "temp_mean" in log and not log.is_series:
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
    for key in ("wind_speed", *(() if log.is_series else ("uncertainty",))):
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
    """Files whose clocks start anew follow each other at a day's distance."""
    for (earlier_log, earlier), (log, part) in pairwise(zip(logs, parts, strict=True)):
        overlap = earlier["seconds"][-1] - part["seconds"][0]
        if overlap > 0 and has_dates:
            raise refusal(log.table.file, f"its times overlap those of {earlier_log.name}; give each period once")
        if overlap >= 0:
            part["seconds"] = part["seconds"] + overlap + (1 if has_dates else DAY)
