"""yieldcalc and its peers side by side; prints the table of docs/evidence/performance.md. Needs Linux or macOS.

pip install ".[benchmark]" && python benchmarks/run.py [SECTION ...]

Each section is a module of this folder, and uses only yieldcalc's public functions and commands.
"""

import importlib
import os
import sys
import tempfile
import warnings
from pathlib import Path

SECTIONS = ("engine", "orientation", "weather", "workbooks", "datasheets")

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| What | Time | Ratio | Peak memory |\n|---|--:|---|--:|")
    if data := os.environ.get("YIELDCALC_TEST_DATA"):
        os.environ["YIELDCALC_TEST_DATA"] = str(Path(data).resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["YIELDCALC_HOME"] = str(Path(folder) / "store")
        # An installed package has its bytecode, and so must a checkout.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        for section in sys.argv[1:] or SECTIONS:
            importlib.import_module(section).main()
