"""Every command, and every round trip through a file, gives the same figures for the same collector.

The cases are drawn across all features, since wrong figures sit where two features meet.
"""

import json
import pickle
import random

import pandas as pd
import pytest
from helpers import write

import yieldcalc

GROSS, APERTURE = 2.5, 2.0
PER_AREA = ("eta0_b", "eta0_hem", "a1", "a2", "a3", "a4", "a6", "a7", "c3", "c4", "c6", "b1", "b2")
"""The parameters that are per m² of the area that the test refers to."""
ANGLES = [10, 30, 50, 70, 90]
IAMS = [
    {"b0": 0.12},
    {"k50": 0.93},
    {"kappa": 3.6},
    {"angles": ANGLES, "k": [1, 0.98, 0.93, 0.75, 0]},
    {"angles": ANGLES, "transversal": [1.02, 1.1, 1.25, 1.1, 0], "longitudinal": [1, 0.97, 0.9, 0.7, 0]},
    {"angles": [-60, -30, 0, 30, 60], "ew": [0.7, 0.9, 1, 1.1, 1.05], "ns": [0.8, 0.95, 1, 0.96, 0.85]},
]
MOUNTINGS = [{}, {"tilt": 55, "azimuth": -35}, {"tracking": "ns-axis"}, {"tracking": "ew-axis", "max_rotation": 50}]
WIND_AND_SKY = {
    "2006": {"c3": 1.2, "c4": 0.32, "c6": 0.016},
    "2013": {"c3": 1.2, "c4": 0.32, "c6": 0.016},
    "2017": {"a3": 1.2, "a4": 0.32, "a6": 0.016, "a7": 0.04},
    "2025": {"a3": 1.2, "a4": 0.32, "a6": 0.016},
}
SEEDS = range(12)


def drawn(seed, two_years):
    """The keys of one collector on its gross and on its aperture area. The seeds go through the main choices."""
    rng = random.Random(seed)
    edition, method = list(WIND_AND_SKY)[seed % 4], ("eta0_b", "eta0_hem", "unglazed")[seed % 3]
    eta0, is_open = rng.choice([0.4, 0.44, 0.48]), method == "unglazed" or seed <= 6
    if method == "unglazed":
        keys = {"eta0_hem": eta0, "b1": 9.6, "b2": 1.2, "bu": 0.04}
    else:
        keys = {method: eta0, "kd": 0.92, "a1": 8.4 if is_open else 2.8, "a2": 0.008}
        keys |= WIND_AND_SKY[edition] if is_open else {}
    keys |= {"name": f"Drawn {seed}", "edition": edition, "gross_area": GROSS, "aperture_area": APERTURE}
    keys |= {"iam": IAMS[seed // 2 % 6], "temperatures": [10, 35], **MOUNTINGS[seed // 3 % 4]}
    keys |= rng.choice([{}, {"ground_cover": 0.45}, {"ground_cover": 0.6, "rows": 5}])
    keys |= rng.choice([{}, {"pv_power": 380, "pv_gamma": -0.004}])
    keys["climates"] = [two_years["both"]] if seed % 5 == 1 else rng.choice([["davos"], ["stockholm", "athens"]])
    if is_open and two_years["both"] not in keys["climates"] and seed % 2 == 0:
        keys["condensation"] = 0.5
    has_errors, twins = rng.random() < 0.5, []
    for basis, area in (("gross", GROSS), ("aperture", APERTURE)):
        own = {key: round(keys[key] * GROSS / area, 8) for key in PER_AREA if key in keys}
        entries = (f"{key} {value:g} ± {0.02 * value:g}" for key, value in list(own.items())[:2])
        errors = {"standard_errors": "; ".join(entries)} if has_errors else {}
        twins.append(keys | own | errors | {"area": area, "area_basis": basis})
    return twins


def figures(document, leave_out=()):
    """Every number under `results`, by its path."""

    def leaves(value, path):
        if isinstance(value, dict | list):
            items = value.items() if isinstance(value, dict) else enumerate(value)
            for key, item in ((key, item) for key, item in items if not str(key).startswith(leave_out)):
                yield from leaves(item, (*path, key))
        elif isinstance(value, float):
            yield path, value

    return dict(leaves(document["results"], ()))


def same(expected):
    return pytest.approx(expected, rel=1e-7, abs=1e-7)


def test_the_draws_cover_every_feature(two_years):
    cases = [drawn(seed, two_years)[0] for seed in SEEDS]
    for key in ("pv_power", "ground_cover", "rows", "standard_errors", "condensation", "tracking", "tilt", "b1", "c3"):
        assert 2 <= sum(key in keys for keys in cases) <= len(cases) - 2, key
    assert sum(two_years["both"] in keys["climates"] for keys in cases) >= 2


@pytest.mark.parametrize("seed", SEEDS)
def test_every_command_and_every_file_gives_the_same_figures(cli, two_years, seed):
    keys = drawn(seed, two_years)[seed // 6]
    source = write("case.json", json.dumps(keys))
    expected = figures(cli.json("run", source, "-o", "result.xlsx"))
    assert figures(cli.json("batch", source)[0]) == same(expected)
    assert figures(cli.json("datasheet", source, "-o", "sheet.pdf")) == same(expected)
    cli("template", "input.xlsx", "--from", source)
    cli("convert", source, "-o", "case.toml")
    cli("convert", source, "-o", "commas.csv")
    cli("convert", source, "-o", "semicolons.csv", "--separator", ";")
    for file in ("result.xlsx", "input.xlsx", "case.toml", "commas.csv", "semicolons.csv"):
        case = pickle.loads(pickle.dumps(yieldcalc.load_case(file)))
        assert figures(yieldcalc.calculate(case).to_dict()) == same(expected), file
    # A PDF holds neither a weather file nor the errors of a fit.
    from_pdf = yieldcalc.calculate(
        pickle.loads(pickle.dumps(yieldcalc.load_case("sheet.pdf"))), climates=keys["climates"]
    )
    assert figures(from_pdf.to_dict()) == same({p: v for p, v in expected.items() if "confidence" not in str(p[-1])})


@pytest.mark.parametrize("seed", SEEDS)
def test_the_other_area_basis_changes_no_figure_per_module_or_per_ground(cli, two_years, seed):
    twins = drawn(seed, two_years)
    files = [write(f"{keys['area_basis']}.json", json.dumps(keys)) for keys in twins]
    basis = ("gross", "aperture")[seed % 2]
    on_gross, on_aperture = cli.json("batch", *files, "--area-basis", basis, "-o", "both.csv", "--separator", ";")
    assert on_gross["per_m2_basis"] == on_aperture["per_m2_basis"] == basis
    # The light on a module is counted on the case's own area, and a stand-in's allowance is an estimate of ours.
    apart = ("irradiation", "stand_in_error")
    assert figures(on_aperture, apart) == pytest.approx(figures(on_gross, apart), rel=1e-5, abs=1e-5)

    table = yieldcalc.compare(files, area_basis=basis).select_dtypes(float).drop(columns="area")
    written = pd.read_csv("both.csv", sep=";", decimal=",")[table.columns]
    assert table.iloc[1].tolist() == pytest.approx(table.iloc[0].tolist(), rel=1e-5)
    assert written.to_numpy() == pytest.approx(table.to_numpy(), abs=0.00501)
    site, entry = table.columns[0].split("_")[0], on_gross["results"][0]["yields"][1]
    in_json = {
        "per_m2": entry["annual"],
        "per_module": entry["annual_per_module"],
        "per_ground": entry.get("annual_per_ground"),
        "electricity_per_m2": entry.get("electricity", {}).get("annual"),
        "condensation_per_module": entry.get("condensation", {}).get("annual_per_module"),
        "spread_per_m2": entry.get("spread"),
        "confidence_per_m2": entry.get("confidence"),
    }
    in_table = {ending: table.iloc[0][name] for ending in in_json if (name := f"{site}_35_{ending}") in table}
    assert in_table == same({ending: value for ending, value in in_json.items() if value is not None})
    assert entry["annual"] * twins[seed % 2]["area"] == same(entry["annual_per_module"])
