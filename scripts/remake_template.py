"""Remake the two blank workbooks in templates/, after a change to the keys or to the input pages."""

import os
import tempfile
from pathlib import Path

import yieldcalc

TEMPLATES = Path(__file__).resolve().parent.parent / "templates"

if __name__ == "__main__":
    # The start page tells which climates are stored, and a new user has none.
    with tempfile.TemporaryDirectory() as empty_store:
        os.environ["YIELDCALC_HOME"] = empty_store
        yieldcalc.write_template(TEMPLATES / "input.xlsx", force=True)
        yieldcalc.write_template(TEMPLATES / "keymark-form.xlsx", force=True, keymark=True)
