"""A logger's file as a table, by our headings or by the columns that the user names."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...formats.columns import with_columns
from ...formats.table import Table, read_table
from .measurements import QUANTITIES, VOCABULARY, read_measurements
from .times import leave_out_rows_without_time

_EXPECTED = "time, global, diffuse, temp_in, temp_out, temp_air, mass_flow and theta, or name yours with --columns"
# Columns such as `global_h` or `theta_z` are common beside the ones that we read, so they are no misspellings.
_MISSPELT = QUANTITIES.keys() - {"global", "volume_flow", "density", "theta_t", "theta_l", "humidity"}


def read_logger(path: Path, columns: Mapping[str, Any]) -> Table:
    """`columns` has the entries of `--columns`. With them, a file needs no headings."""
    if columns:
        chosen = with_columns(VOCABULARY, columns, "global=G_tot,temp_in=13,power [W]=S", for_logger=True)
        table = read_table(path, chosen, _EXPECTED)
        table.check_row_lengths()
    else:
        table = read_measurements(path, VOCABULARY, _EXPECTED, _MISSPELT)
    leave_out_rows_without_time(table)
    return table
