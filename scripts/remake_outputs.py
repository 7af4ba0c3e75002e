"""Remake the stand-in years from their monthly files, and then the regression outputs of the examples."""

import json
from pathlib import Path

import yieldcalc
from yieldcalc import shipped
from yieldcalc.climate import native, store
from yieldcalc.climate.sites import SITES
from yieldcalc.climate.synthesis.generator import synthesize
from yieldcalc.climate.synthesis.monthly import read_monthly

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    if any(map(store.holds, SITES)):
        raise SystemExit("Your store holds reference years; set YIELDCALC_HOME to an empty folder.")
    for key in SITES:
        year = synthesize(read_monthly(ROOT / "climates" / f"{key}.toml"))
        (ROOT / "climates" / f"{key}.csv").write_bytes(native.to_text(year).encode("utf-8"))
    for name in shipped.EXAMPLES:
        text = json.dumps(yieldcalc.calculate(name).to_dict())
        rounded = json.loads(text, parse_float=lambda number: float(f"{float(number):.8g}"))
        # One line a list of months keeps a diff readable.
        lines = json.dumps(rounded, ensure_ascii=False).replace('{"', '\n{"').strip() + "\n"
        (ROOT / "reference_outputs" / "regression" / f"{name}.json").write_bytes(lines.encode("utf-8"))


if __name__ == "__main__":
    main()
