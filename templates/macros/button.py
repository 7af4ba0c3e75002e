"""Starts yieldcalc for a workbook's button on Windows, and keeps any error in a file that the macro shows.

`yieldcalc setup` copies this script into the user's home folder. It is not a module of the package, because it must
also report that the package, or a library such as NumPy, cannot be imported.
"""

import runpy
import sys
from contextlib import suppress
from pathlib import Path

with suppress(OSError):  # The button must still work if the file cannot be written.
    sys.stdout = sys.stderr = Path(__file__).with_name("button-error.txt").open("w", buffering=1, encoding="utf-16")

runpy.run_module("yieldcalc.excel", run_name="__main__")
