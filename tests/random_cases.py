"""Seeded cases with every test method, every form of the IAM, and awkward texts."""

import random

from yieldcalc.case.datasheet_keys import DATASHEET
from yieldcalc.formats.fields import Kind

WORDS = [
    "Ηλιακός",
    "συλλέκτης",
    "Żółć",
    "Łódź",
    "Güneş",
    "Işığı",
    "İzmir",
    "Süd & Söhne",
    "#[b]$x$",
    "<r>",
    '"q"',
    "a\\b",
]
WORDS += ["FK-240/H", "=1+1", "2000", "_{x}", "{x}", "https://example.org/a_b?c=1"]


def random_keys(seed):
    rng = random.Random(seed)

    def number(low, high, places):
        return round(rng.uniform(low, high), places)

    def text(most=3):
        return " ".join(rng.choices(WORDS, k=rng.randint(1, most)))

    keys = {"name": text(9), "area": number(0.5, 15, 2), "area_basis": rng.choice(["gross", "aperture"])}
    losses = {"a1": number(0.5, 12, 2), "a2": number(0, 0.03, rng.choice([3, 4]))}
    dynamic = {"eta0_b": number(0.3, 0.85, 3), "kd": number(0.7, 1.2, 2), "a5": number(3000, 50000, 0), **losses}
    keys |= rng.choice(
        [
            dynamic,
            dynamic
            | {"a3": number(0, 2, 3), "a4": number(0, 0.5, 2), "a6": 0.016, "a7": 0.02, "a8": 1.5e-8, "edition": 2017},
            dynamic | {"a3": number(0, 2, 3), "edition": 2025},
            dynamic | {"c3": number(0, 2, 3), "c4": number(0, 0.5, 2), "c6": number(0, 0.03, 3)},
            {"eta0_hem": number(0.3, 0.85, 3), **losses, "edition": rng.choice([2006, 2013, 2017])},
            {"eta0_hem": number(0.5, 0.9, 3), "b1": number(8, 14, 2), "b2": number(1, 4, 3), "bu": number(0, 0.07, 3)},
        ]
    )
    angles = list(range(10, 91, 10))

    def row():
        return sorted((number(0.4, 1, 2) for _ in range(7)), reverse=True)

    keys["iam"] = rng.choice(
        [
            {"angles": angles, "transversal": [1, *row(), 0], "longitudinal": [1, *row(), 0]},
            {"angles": angles, "transversal": [1, *row(), 0], "longitudinal": [1, *row(), 0], "tubes": "horizontal"},
            {"angles": angles, "ew": [1, *row(), 0], "ns": [1, *row(), 0]},
            {"angles": [-60, -25, 0, 35], "ew": [0.7, 0.9, 1, 1.2], "ns": [0.8, 0.95, 1, 0.9]},
            {"angles": angles, "k": [1, *row(), 0]},
            {"b0": number(0.05, 0.3, 3)},
            {"k50": number(0.85, 0.98, 2)},
        ]
    )
    keys |= rng.choice(
        [{}, {}, {"tilt": 45, "azimuth": -30}, {"tracking": "ns-axis"}, {"climates": ["davos", "athens"]}]
    )
    without = (
        "logo",
        "address",
        "contact",
        "stagnation_absorber",
        "stagnation_air",
        "stagnation_irradiance",
        "label_area",
    )
    for spec in (spec for spec in DATASHEET if spec.key not in without and rng.random() < 0.7):
        if spec.kind is Kind.NUMBER:
            keys[spec.key] = number(max(spec.low, spec.high / 20), spec.high / 5, spec.decimals)
        else:
            keys[spec.key] = rng.choice(list(spec.choices)) if spec.choices else text(rng.choice([2, 2, 12]))
    keys["modules"] = [
        {"name": f"{text(5)} {n}", "area": number(0.5, 15, 2), "width": number(500, 6000, 0), "hydraulic_code": text()}
        for n in range(rng.choice([0, 1, 4, 19]))
    ]
    return keys
