"""From measurements to validated parameters. Each function reads a CSV file or a workbook."""

from .commands.fit import fit
from .commands.stagnation import stagnation
from .commands.system import system
from .commands.validate import validate
from .output.report import Report

__all__ = ["Report", "fit", "stagnation", "system", "validate"]
