"""A pandas DataFrame as a sheet of cells, so that it gets the checks of a file."""

import sys
from typing import TYPE_CHECKING

from .cells import CellGrid

if TYPE_CHECKING:
    import pandas as pd


def is_frame(value: object) -> bool:
    """Whether a value is a DataFrame. This does not import pandas, because a caller who has one has done so."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def sheet_of(frame: "pd.DataFrame") -> CellGrid:
    """The headings and cells of a DataFrame. A named index counts as a column, and rows are numbered from 1."""
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return CellGrid(None, [list(map(str, frame.columns)), *cells], range(len(cells) + 1))
