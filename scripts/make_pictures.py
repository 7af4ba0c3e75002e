"""Remake the README's pictures. Needs LibreOffice and pdftoppm."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PICTURES = Path(__file__).resolve().parent.parent / "docs" / "pictures"
STOCKHOLM_PAGE = 10


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:

        def run(*command: object) -> None:
            # An empty store, so that the pictures show the stand-ins that everyone has.
            subprocess.run(list(map(str, command)), cwd=folder, env=os.environ | {"YIELDCALC_HOME": folder}, check=True)

        run(sys.executable, "-m", "yieldcalc", "run", "flat-plate", "-o", "result.xlsx")
        run(sys.executable, "-m", "yieldcalc", "datasheet", "flat-plate", "-o", "datasheet.pdf")
        run("soffice", "--headless", "--convert-to", "pdf", "result.xlsx")
        for name, page in (("result", STOCKHOLM_PAGE), ("datasheet", 2)):
            run("pdftoppm", "-png", "-singlefile", "-r", 90, "-f", page, f"{name}.pdf", PICTURES / name)


if __name__ == "__main__":
    main()
