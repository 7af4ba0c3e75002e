"""From measurements to validated parameters. Each function reads a CSV file or a workbook."""

from .fitting import fit
from .report import Report
from .stagnation import stagnation
from .system import system
from .validation import validate

__all__ = ["Report", "fit", "stagnation", "system", "validate"]
