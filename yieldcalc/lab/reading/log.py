"""One file of a test. Its columns are read, converted to our units and checked when they are first asked for."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from ...errors import listed
from ...formats.dates import Times
from ...formats.table import Table
from ...model.year import Floats
from ...notices import Notice, note
from ..setup import RigSetup
from .measurements import QUANTITIES, Mask, Quantity, columns, yes_or_no
from .times import times_of


@dataclass
class Log:
    table: Table
    setup: RigSetup
    is_series: bool = False
    """Whether the file is a time series, which may have empty cells and nights. A list of points may not."""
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
        """The values of these columns. It is an error if the file lacks one of them."""
        self._add(keys, (), {})
        return [self._read[key] for key in keys]

    def get(self, key: str, quantity: Quantity | None = None) -> Floats | None:
        """The values of a column, or None if it is absent or empty. `quantity` replaces its usual unit and range."""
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

    def unused(self) -> list[Notice]:
        """A note that names the columns which had no part in the result."""
        idle = [c.heading for key, c in self.table.columns.items() if key not in (*self._read, "time", "date", "valid")]
        idle += [c.heading or f"number {c.index + 1}" for c in self.table.unknown if self.setup.table("columns")]
        return [note("unused-columns", f"These columns were not used: {listed(idle[:30])}.")] if idle else []

    @cached_property
    def times(self) -> Times:
        return times_of(self.table)
