"""The columns that hold a datasheet's own figures."""

import re
from typing import NamedTuple

from ..formats.cells import Cell
from ..formats.headings import Heading, Vocabulary
from .case import SITES, TEMPERATURES

PUBLISHED_POWER = {f"power_{delta_t}": float(delta_t) for delta_t in range(301)}
PUBLISHED_ANNUAL = {f"{site}_{t:g}": (site, t) for site in SITES for t in TEMPERATURES}
CALCULATED_ON = "calculated_on"
"""The key that marks figures as yieldcalc's own. Its value is one of `CLIMATE_KINDS`."""
CLIMATE_KINDS = ("reference", "stand-in", "user")
"""The kinds of climate, from the one nearest to ScenoCalc's hours to the furthest."""
NAMES: dict[str, tuple[str, ...]] = {
    CALCULATED_ON: (),
    **dict.fromkeys(PUBLISHED_POWER, ()),
    **{key: (key.replace("wuerz", "wurz"),) for key in PUBLISHED_ANNUAL},
}
"""The keys of the usual figures, each with its other spellings."""

POWER_WIND = "power_wind"
"""The key for the wind in m/s of a power table that is not at the usual 1.3 m/s."""
LABEL_UNITS = {"eta_col": "%", "eta0": "", "a1": "W/(m² K)", "a2": "W/(m² K²)", "iam_50": ""}

_OF = r"(?:_(?P<per_m2>per_m2)|_module_(?P<module>[1-9]\d{0,2}))?"
_SITE = rf"(?P<site>{'|'.join(SITES)})"
_SITE_AT = rf"{_SITE}_(?P<level>{'|'.join(f'{t:g}' for t in TEMPERATURES)})"
_QUANTITIES = {
    "power": (re.compile(rf"power_(?P<level>(?:0|[1-9]\d{{0,2}})(?:\.\d+)?){_OF}"), "W"),
    "yield": (re.compile(_SITE_AT + _OF), "kWh"),
    "efficiency": (re.compile(f"{_SITE_AT}_efficiency"), "%"),
    "irradiation": (re.compile(f"{_SITE}_irradiation"), "kWh/m²"),
    "wind": (re.compile(POWER_WIND), "m/s"),
    **{name: (re.compile(f"label_{name}"), unit) for name, unit in LABEL_UNITS.items()},
}


class FigureKey(NamedTuple):
    """What a key such as `athens_50_module_2` or `power_10_per_m2` stands for."""

    quantity: str
    """`power`, `yield`, `efficiency`, `irradiation`, `wind`, or one of `LABEL_UNITS`."""
    unit: str
    site: str
    level: float
    """ΔT in K of a power, or the mean temperature in °C of a yield."""
    module: int | None
    """The index in the case's list of modules; None for its own module."""
    is_per_module: bool


def figure_key(key: str) -> FigureKey | None:
    for quantity, (pattern, unit) in _QUANTITIES.items():
        if match := pattern.fullmatch(key):
            parts = match.groupdict()
            per_m2, module = parts.get("per_m2"), parts.get("module")
            return FigureKey(
                quantity,
                f"{unit}/m²" if per_m2 else unit,
                parts.get("site", ""),
                float(parts.get("level", 0)),
                int(module) - 1 if module else None,
                "per_m2" in parts and not per_m2,
            )
    return None


class VocabularyWithFigures(Vocabulary):
    """A vocabulary that also knows every key of `figure_key`. There are too many of these to list."""

    def match(self, heading: Cell) -> Heading | None:
        key = "_".join(heading[:120].lower().split()) if isinstance(heading, str) else ""
        return Heading(key) if figure_key(key) else super().match(heading)
