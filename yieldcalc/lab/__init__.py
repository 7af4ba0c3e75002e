"""The test laboratory: from measurements to validated parameters. Each function reads text files or workbooks.

The data pass through these folders: `reading`, `preparation`, `fitting` (with `least_squares`), `reporting` and
`output`. The four functions themselves are in `commands`, and `setup` holds the options and the set-up file.
"""

from .commands.fit import fit
from .commands.stagnation import stagnation
from .commands.system import system
from .commands.validate import validate
from .output.report import Report

__all__ = ["Report", "fit", "stagnation", "system", "validate"]
