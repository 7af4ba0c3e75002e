"""Which input stands on which page, under which defined name, and when it applies."""

from functools import cache
from typing import NamedTuple

from ..climate.keys import READING
from ..formats.fields import Field, choice
from . import datasheet_keys, schema
from .datasheet_keys import MODULE_KEYS
from .schema import IAM_ROWS
from .uncertainty import UNCERTAINTY_KEYS

LAYOUT_VERSION = 3

STANDARD_ANGLES = tuple(float(angle) for angle in range(-90, 91, 10))
SITE_SLOTS, TEMPERATURE_SLOTS, MODULE_SLOTS = 4, 3, 20

QUASI_DYNAMIC, STEADY, UNGLAZED = "quasi-dynamic", "steady state", "unglazed steady state"
IAM_FORMS = {
    "EW and NS": ("ew", "ns"),
    "transversal and longitudinal": ("transversal", "longitudinal"),
    "whole angle": ("k",),
    "b0": ("b0",),
    "K50": ("k50",),
    "kappa": ("kappa",),
}

_SELECTORS = (
    choice(
        "test_method",
        "Test method",
        "Steady-state parameters are converted to quasi-dynamic ones",
        {QUASI_DYNAMIC: "QDT", STEADY: "SS", UNGLAZED: "unglazed"},
    ),
    choice("equation", "Equation", "", {"ISO 9806:2017": "2017", "EN 12975 or ISO 9806:2013": "2013"}),
    choice("iam_form", "IAM given as", "The other forms are greyed out", dict.fromkeys(IAM_FORMS, "")),
)
"""The choices that only the step-by-step workbook has. In a case file they follow from the keys that are given."""

_DROPPED = {"equation": 2}
"""For each input that was removed, the first layout without it. `edition` has replaced `equation`."""


class Layout(NamedTuple):
    """The inputs of one layout. The formulas of stored workbooks rely on their order, so it must never change."""

    inputs: dict[str, Field]
    selectors: tuple[Field, ...]
    across: tuple[str, ...]
    down: tuple[str, ...]
    single: tuple[str, ...]
    version: int
    is_form: bool = False
    """Whether it is a layout of the Keymark form, and not of the step-by-step workbook."""

    @property
    def option(self) -> str:
        """What `yieldcalc template NEW.xlsm` needs after the file's name to write this kind of workbook."""
        return " --keymark" if self.is_form else ""


@cache
def layout_of(version: int) -> Layout:
    specs = (*schema.FIELDS.values(), *_SELECTORS)
    inputs = {spec.key: spec for spec in specs if spec.since <= version < _DROPPED.get(spec.key, version + 1)}
    across = ("angles", *IAM_ROWS)
    down = tuple(key for key in ("climates", "temperatures", *MODULE_KEYS.values()) if key in inputs)
    single = tuple(key for key in inputs if key not in across + down)
    return Layout(inputs, tuple(spec for spec in _SELECTORS if spec.key in inputs), across, down, single, version)


STEP_BY_STEP = layout_of(LAYOUT_VERSION)
INPUTS, ACROSS, SINGLE = STEP_BY_STEP.inputs, STEP_BY_STEP.across, STEP_BY_STEP.single
ANY_INPUT = layout_of(1).inputs | INPUTS
"""The inputs of all layouts of the step-by-step workbook."""

Rule = dict[str, tuple[str, ...]]
"""For each drop-down cell, the choices under which an input applies."""

_GLAZED: Rule = {"test_method": (QUASI_DYNAMIC, STEADY)}
APPLIES: dict[str, Rule] = {
    "eta0_b": {"test_method": (QUASI_DYNAMIC,)},
    "eta0_hem": {"test_method": (STEADY, UNGLAZED)},
    **dict.fromkeys(("a1", "a2"), _GLAZED),
    **dict.fromkeys(("a3", "a4", "a6", "a7", "a8"), _GLAZED | {"equation": ("ISO 9806:2017",)}),
    **dict.fromkeys(("c3", "c4", "c6"), _GLAZED | {"equation": ("EN 12975 or ISO 9806:2013",)}),
    **{key: {"test_method": (UNGLAZED,)} for key in ("b1", "b2", "bu", "eps_alpha")},
    **{key: {"iam_form": (form,)} for form, keys in IAM_FORMS.items() for key in keys},
    "tubes": {"iam_form": ("transversal and longitudinal",)},
}
GREYED: dict[str, Rule] = APPLIES | {
    # These are only greyed, and not left out. For a term of another edition, the edition may be what is wrong.
    **dict.fromkeys(("a3", "a4", "a6", "a8"), _GLAZED | {"edition": ("2017", "2025")}),
    "a7": _GLAZED | {"edition": ("2017",)},
    **dict.fromkeys(("c3", "c4", "c6"), _GLAZED | {"edition": ("2006", "2013")}),
    "tilt": {"tracking": ("fixed", "vertical-axis")},
    "azimuth": {"tracking": ("fixed",)},
    "max_rotation": {"tracking": ("ns-axis", "ew-axis")},
}

START, RUN, COLLECTOR, IAM, ORIENTATION, DATASHEET = ("Start", "Run", "Collector", "IAM", "Orientation", "Datasheet")
SUMMARY, CHECK, CURVE = "Summary", "Check", "Curve"
PAGE_1, PAGE_2, FURTHER = "Page 1", "Page 2", "Further input"
"""The pages of the Keymark form."""
FIXED_SHEETS = (START, RUN, COLLECTOR, IAM, ORIENTATION, DATASHEET, PAGE_1, PAGE_2, FURTHER, SUMMARY, CHECK, CURVE)

Sections = dict[str, dict[str, tuple[str, ...]]]
"""By page and heading, the keys in their order."""

IAM_SINGLES = ("iam_form", "b0", "k50", "kappa", "tubes")
_PLACED: Sections = {
    RUN: {
        "Collector": ("name", "area", "area_basis", "gross_area", "aperture_area"),
        "Sites and temperatures": ("climates", "temperatures", "method"),
    },
    COLLECTOR: {
        "Test": ("test_method", "edition"),
        "Peak efficiency and heat loss": ("eta0_b", "eta0_hem", "kd", "a1", "a2", "a5"),
        "ISO 9806:2017, wind counted from 3 m/s; or 2025, from 0 m/s and without a7 (blank: 0)": (
            "a3",
            "a4",
            "a6",
            "a7",
            "a8",
        ),
        "EN 12975 and ISO 9806:2013, wind counted from 0 m/s (blank: 0)": ("c3", "c4", "c6"),
        "Unglazed, steady state": ("b1", "b2", "bu", "eps_alpha"),
        "Condensation below the dew point (optional; not a Keymark figure)": ("condensation",),
        "PVT: electricity (optional; not a Keymark figure)": tuple(spec.key for spec in schema.PVT),
        "Errors of the fit, for an interval with each yield (written by lab fit)": UNCERTAINTY_KEYS,
    },
    ORIENTATION: {
        "Mounting": ("tracking", "tilt", "azimuth"),
        "Rows and tracker limits (optional; not Keymark figures)": tuple(spec.key for spec in schema.FIELD),
        "Surroundings": ("albedo", "wind_factor", "wind_speed", "longwave"),
        "Only for a weather file": tuple(spec.key for spec in READING),
    },
    DATASHEET: datasheet_keys.GROUPS,
}


def sections() -> Sections:
    """The place of every input but the IAM and the module sizes. A key that is not in `_PLACED` gets one too."""
    placed = {key for headings in _PLACED.values() for keys in headings.values() for key in keys}
    further: dict[str, list[str]] = {page: [] for page in _PLACED}
    for key in SINGLE:
        if key not in placed and key not in IAM_SINGLES:
            spec = INPUTS[key]
            further[RUN if spec in schema.IDENTITY else ORIENTATION if spec in schema.SETTINGS else COLLECTOR].append(
                key
            )
    return {
        page: {
            heading: present
            for heading, keys in (headings | {"Further inputs": tuple(further[page])}).items()
            if (present := tuple(key for key in keys if key in INPUTS))
        }
        for page, headings in _PLACED.items()
    }
