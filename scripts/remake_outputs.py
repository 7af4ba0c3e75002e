"""Remake the stand-in years from their monthly files and the published figures, and then the regression outputs."""

import json
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np

import yieldcalc
from yieldcalc import shipped
from yieldcalc.case.case import TEMPERATURES
from yieldcalc.case.sources import one_case, open_source
from yieldcalc.catalogue.calibration import sheet_of, yields_at
from yieldcalc.climate import native, store
from yieldcalc.climate.calibration.calibrated import Calibrated, calibrate
from yieldcalc.climate.calibration.evidence import Irradiation, PlaneConditions
from yieldcalc.climate.sites import SITES, at_site
from yieldcalc.climate.synthesis.generator import synthesize
from yieldcalc.climate.synthesis.monthly import read_monthly
from yieldcalc.model.mounting import Mounting

ROOT = Path(__file__).resolve().parent.parent


def _figures(name: str) -> dict:
    return tomllib.loads((ROOT / "reference_outputs" / name).read_text(encoding="utf-8"))


def stand_in(key: str) -> Calibrated:
    """By the code of `yieldcalc climate calibrate`, with irradiations that no datasheet prints."""
    start = at_site(synthesize(read_monthly(ROOT / "climates" / f"{key}.toml")), SITES[key])
    published = open_source(shipped.PUBLISHED_YIELDS, {}, "needed").cases
    sheets = [sheet_of(one.case, yields, start) for one in published if (yields := yields_at(key, one.figures))]
    irradiations, at_45 = [], PlaneConditions(Mounting(45, 0))
    if key == "stockholm":
        chart = _figures("published.toml")["stockholm_months"]
        irradiations.append(Irradiation(at_45, np.array(chart["irradiation"]) / chart["area"], 1 / chart["area"]))
    if key == "athens":
        irradiations.append(Irradiation(at_45, np.array(_figures("published.toml")["tubes"]["athens"][:1]), 3))
        for entry in _figures("athens-year.toml")["figures"]:
            case = one_case(entry["example"], entry["conditions"])
            sheet = sheet_of(replace(case, area=1.0), dict(zip(TEMPERATURES, entry["yields"], strict=True)), start)
            sheets.append(replace(sheet, nudged=(), half_digit=entry["slack"], is_published=False))
    calibrated = calibrate(start, sheets, irradiations)
    if any(outcome.is_set_aside for outcome in calibrated.outcomes):
        raise SystemExit("\n".join(calibrated.warnings))
    return calibrated


def main() -> None:
    if any(map(store.holds, SITES)):
        raise SystemExit("Your store holds reference years; set YIELDCALC_HOME to an empty folder.")
    for key in SITES:
        year = stand_in(key).year
        (ROOT / "climates" / f"{key}.csv").write_bytes(native.to_text(year).encode("utf-8"))
    for name in shipped.EXAMPLES:
        text = json.dumps(yieldcalc.calculate(name).to_dict())
        rounded = json.loads(text, parse_float=lambda number: float(f"{float(number):.8g}"))
        # One line a list of months keeps a diff readable.
        lines = json.dumps(rounded, ensure_ascii=False).replace('{"', '\n{"').strip() + "\n"
        (ROOT / "reference_outputs" / "regression" / f"{name}.json").write_bytes(lines.encode("utf-8"))


if __name__ == "__main__":
    main()
