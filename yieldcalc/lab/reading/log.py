"""One file of a test while it is read: its columns in our units, and what there is to say about them."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from ...errors import listed, refusal
from ...formats.dates import DAY, NotATime, Times, read_times
from ...formats.numbers import NotANumber, to_number
from ...formats.table import Table
from ...model.year import Floats
from ..setup import RigSetup
from .measurements import QUANTITIES, Mask, Quantity, columns, yes_or_no


@dataclass
class Log:
    table: Table
    setup: RigSetup
    is_series: bool = False
    """A time series may have empty cells and nights; a list of points may not."""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _read: dict[str, Floats] = field(default_factory=dict)

    def __contains__(self, key: str) -> bool:
        return key in self.table.columns

    def __len__(self) -> int:
        return len(self.table.rows)

    @property
    def name(self) -> str:
        return Path(self.table.file).name

    @cached_property
    def flagged(self) -> Mask:
        """The rows whose cell under `valid` says no. Their values are not looked at."""
        return ~yes_or_no(self.table, "valid") if "valid" in self else np.zeros(len(self), dtype=np.bool_)

    def need(self, *keys: str) -> list[Floats]:
        self._add(keys, (), {})
        return [self._read[key] for key in keys]

    def get(self, key: str, quantity: Quantity | None = None) -> Floats | None:
        """None if there is no such column, or an empty one."""
        self._add((), (key,), {key: quantity} if quantity else {})
        return self._read.get(key)

    def _add(self, required: tuple[str, ...], optional: tuple[str, ...], own: dict[str, Quantity]) -> None:
        quantities = QUANTITIES | ({"irradiance": QUANTITIES["global"]} if self.is_series else {}) | own
        new = ([key for key in keys if key not in self._read] for keys in (required, optional))
        self._read |= columns(self.table, quantities, *new, gaps=self.is_series, flagged=self.flagged)

    def repeats(self) -> Mask:
        """The rows in which every value that was read is that of the row before."""
        values = np.array(list(self._read.values()))
        return np.insert((values[:, 1:] == values[:, :-1]).all(axis=0), 0, False)

    def unused(self) -> list[str]:
        """A note of the columns that had no part in the result."""
        idle = [c.heading for key, c in self.table.columns.items() if key not in (*self._read, "time", "date", "valid")]
        idle += [column.heading for column in self.table.unknown if self.setup.table("columns")]
        return [f"Columns that were not used: {listed(idle[:30])}."] if idle else []

    @cached_property
    def times(self) -> Times:
        table = self.table
        keys = [key for key in ("date", "time") if key in self]
        if not keys:
            raise refusal(table.file, "no column time; give time stamps, or seconds from the start")
        if keys == ["time"] and self._counts_seconds():
            seconds = table.numbers("time", "s")
            if len(empty := np.flatnonzero(np.isnan(seconds))):
                raise refusal(table.where("time", empty.tolist()), "no value; fill it in or delete the row")
            return Times(seconds, None, has_dates=False)
        try:
            times = read_times(*map(table.cells, keys))
        except NotATime as error:
            raise refusal(table.where(keys[-1], [error.position]), f"the cell {error}") from None
        if not times.has_dates:  # a clock that falls back by most of a day has passed midnight
            days = np.cumsum(np.diff(times.seconds, prepend=times.seconds[0]) < -DAY / 2)
            return Times(times.seconds + DAY * days, times.utc_offsets, has_dates=False)
        column = table.columns[keys[-1]]
        if times.utc_offsets is None and f"{column.heading}{column.unit}".lower().rstrip(")] ").endswith("utc"):
            return Times(times.seconds, np.zeros(len(times.seconds)), True, times.doubt)
        return times

    def _counts_seconds(self) -> bool:
        """Plain numbers are seconds, unless they are Excel's serial days or dates like 20240201133000."""
        try:
            first = [to_number(cell, self.table.style) for cell in self.table.cells("time")[:20]]
        except NotANumber:
            return False
        is_serial = 20_000 < first[0] < 80_000 and np.ptp(first) < 0.05 * len(first)
        return not (is_serial and not self.table.columns["time"].unit) and first[0] < 1e11
