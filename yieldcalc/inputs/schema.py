"""Every key of a case: its name, label, unit and range, declared once for files, tables and workbooks."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from .headings import Vocabulary

FORMAT_VERSION = 1


class Kind(Enum):
    NUMBER = "number"
    TEXT = "text"
    NUMBERS = "list of numbers"
    TEXTS = "list of texts"


@dataclass(frozen=True)
class Field:
    """`low` and `high` bound what is possible; `plausibility` knows what is merely unlikely."""

    key: str
    label: str
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    help: str = ""
    aliases: tuple[str, ...] = ()
    kind: Kind = Kind.NUMBER
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each allowed value of a text, with its other spellings."""
    decimals: int = 0
    """As a datasheet prints it."""


def _number(
    key: str, label: str, unit: str, low: float, high: float, help: str = "", aliases: str = "", decimals: int = 0
) -> Field:
    return Field(key, label, unit, low, high, help, tuple(aliases.split()), decimals=decimals)


def _list(key: str, label: str, unit: str, low: float, high: float, help: str = "", aliases: str = "") -> Field:
    return Field(key, label, unit, low, high, help, tuple(aliases.split()), Kind.NUMBERS, decimals=2)


def _text(key: str, label: str, help: str = "", aliases: str = "", kind: Kind = Kind.TEXT) -> Field:
    return Field(key, label, help=help, aliases=tuple(aliases.split()), kind=kind)


def choice(key: str, label: str, help: str, choices: Mapping[str, str], aliases: str = "") -> Field:
    spellings = {value: tuple(others.split()) for value, others in choices.items()}
    return Field(key, label, help=help, aliases=tuple(aliases.split()), kind=Kind.TEXT, choices=spellings)


# fmt: off
IDENTITY = (
    _text("name", "Name", "Collector or run, as printed on the results", "collector collector_name model product"),
    _number("area", "Module area", "m²", 0.001, 10000, "The area that the parameters refer to; blank: per m² only",
            "module_area reference_area", 2),
    choice("area_basis", "Area basis", "Which area that is; blank: gross",
           {"gross": "brutto gross_area", "aperture": "apertur aperture_area"}, "basis"),
    _number("gross_area", "Gross area", "m²", 0.001, 10000, "Optional, to convert between the two bases",
            "area_gross AG", 2),
    _number("aperture_area", "Aperture area", "m²", 0.001, 10000, "Optional, to convert between the two bases",
            "area_aperture Aa", 2),
)
PARAMETERS = (
    _number("eta0_b", "η0,b", "", 0.02, 1, "Peak efficiency for beam irradiance, like 0.739", "eta0_beam n0b", 3),
    _number("eta0_hem", "η0,hem", "", 0.02, 1, "Peak efficiency of a steady-state test", "n0hem", 3),
    _number("kd", "Kd", "", 0, 3, "Diffuse IAM; steady state: blank integrates the IAM", "k_theta_d k_diffuse", 2),
    _number("a1", "a1", "W/(m² K)", 0, 200, "Heat loss coefficient (c1 in EN 12975)", "", 2),
    _number("a2", "a2", "W/(m² K²)", -0.1, 1, "Its temperature dependence (c2)", "", 3),
    _number("a3", "a3", "J/(m³ K)", -5, 50, "Wind dependence of the heat loss", "", 3),
    _number("a4", "a4", "", -0.5, 2, "Sky temperature dependence of the heat loss", "", 2),
    _number("a5", "a5", "J/(m² K)", 0, 2e6, "Heat capacity (c5); not used in the annual sum", "c_eff"),
    _number("a6", "a6", "s/m", -0.1, 0.3, "Wind dependence of the peak efficiency", "", 3),
    _number("a7", "a7", "s/m", -0.5, 0.5, "Wind dependence of the long-wave exchange", "", 2),
    _number("a8", "a8", "W/(m² K⁴)", -1e-5, 1e-4, "Radiation loss"),
    _number("c3", "c3", "J/(m³ K)", -5, 50, "Wind dependence of the heat loss", "", 3),
    _number("c4", "c4", "", -0.5, 2, "Sky temperature dependence of the heat loss", "", 2),
    _number("c6", "c6", "s/m", -0.1, 0.3, "Wind dependence of the peak efficiency", "", 3),
    _number("b1", "b1", "W/(m² K)", 0, 200, "Heat loss coefficient in still air", "", 2),
    _number("b2", "b2", "J/(m³ K)", 0, 50, "Its wind dependence", "", 3),
    _number("bu", "bu", "s/m", 0, 0.3, "Wind dependence of the peak efficiency", "", 3),
    _number("eps_alpha", "ε/α", "", 0, 2, "Emittance over absorptance; blank: 0.85", "epsilon_alpha", 2),
)
IAM = (
    _number("b0", "b0", "", 0, 0.6, "Kb = 1 − b0 (1/cos θ − 1); typically 0.1 to 0.2", "iam_b0", 2),
    _number("k50", "K50", "", 0.5, 1, "Kb at 50°, like 0.94; gives b0", "iam_50 kb_50 k_theta_50", 2),
    _list("angles", "Angle", "°", -90, 90),
    _list("ew", "EW", "", 0, 5),
    _list("ns", "NS", "", 0, 5),
    _list("transversal", "Transversal", "", 0, 5, aliases="transverse"),
    _list("longitudinal", "Longitudinal", "", 0, 5),
    _list("k", "Whole angle", "", 0, 5),
    choice("tubes", "Tubes run", "Blank: up the slope, or along the axis of a horizontal-axis tracker",
           {"up-slope": "vertical slope", "horizontal": ""}),
)
SETTINGS = (
    _text("climates", "Sites", "A site, a climate you have added, or a weather file", "climate sites site", Kind.TEXTS),
    _list("temperatures", "Mean temperatures", "°C", -60, 1000, "Constant mean fluid temperature", "temperature"),
    choice("method", "Method", "scenocalc gives ScenoCalc's figures; corrected mends its oddities",
           {"scenocalc": "", "corrected": ""}),
    choice("tracking", "Tracking", "How the collector follows the sun",
           {"fixed": "none no", "vertical-axis": "", "two-axis": "2-axis dual-axis", "ns-axis": "horizontal-ns-axis",
            "ew-axis": "horizontal-ew-axis"}),
    _number("tilt", "Tilt", "°", 0, 180, "From the horizontal; blank: each site's Keymark tilt", "slope"),
    _number("azimuth", "Azimuth", "°", -180, 180, "0 south, −90 east, 90 west; blank: facing the equator"),
    _number("albedo", "Albedo", "", 0, 1, "Ground reflectance; blank: 0.2"),
    _number("wind_factor", "Wind factor", "", 0, 2, "Wind at the collector over wind at 10 m; blank: 0.5"),
    _number("wind_speed", "Constant wind", "m/s", 0, 40, "At 10 m, for a climate that has no wind"),
    _number("longwave", "Constant long-wave", "W/m²", 50, 600, "Downward, for a climate that has none"),
    _number("latitude", "Latitude", "°", -90, 90, "North-positive"),
    _number("longitude", "Longitude", "°", -180, 180, "East-positive"),
    _number("utc_offset", "UTC offset", "h", -12, 14, "Of the file's clock, in standard time"),
)
DATASHEET = (
    _text("licence", "Licence number", aliases="license licence_number license_number"),
    _text("issue_date", "Date of issue", aliases="date"),
    _text("licence_holder", "Licence holder", aliases="license_holder manufacturer"),
    _text("brand", "Brand"),
    _text("address", "Address"),
    _text("contact", "Contact", "Web, e-mail or telephone", "website"),
    _text("collector_type", "Collector type", "Such as flat plate or evacuated tubes", "type"),
    _number("length", "Length", "mm", 10, 200000),
    _number("width", "Width", "mm", 10, 200000),
    _number("height", "Height", "mm", 1, 20000),
    _text("standard", "Test standard", aliases="test_standard"),
    _text("test_fluid", "Test fluid", aliases="fluid"),
    _number("flow_rate", "Flow rate in the test", "kg/(s m²)", 0.0001, 1, decimals=3),
    _number("max_delta_t", "Maximum tested ΔT", "K", 1, 600, "The power table goes on to this + 30 K", "max_dt"),
    _number("stagnation_temperature", "Standard stagnation temperature", "°C", 30, 1500,
            "At 1000 W/m² and 30 °C; or give the measurement", "stagnation theta_stg", 1),
    _number("stagnation_absorber", "Stagnation test: absorber", "°C", 20, 1500, "",
            "temp_absorber temp_stagnation theta_sm"),
    _number("stagnation_air", "Stagnation test: air", "°C", -40, 60, "", "temp_air theta_am"),
    _number("stagnation_irradiance", "Stagnation test: irradiance", "W/m²", 300, 1600, "", "irradiance Gm"),
    _number("max_operating_temperature", "Maximum operating temperature", "°C", 20, 1000),
    _number("max_operating_pressure", "Maximum operating pressure", "kPa", 0, 30000),
    _text("laboratory", "Test laboratory", aliases="lab test_laboratory"),
    _text("test_reports", "Test reports", aliases="test_report reports report"),
    _text("report_dates", "Dates of the reports", aliases="report_date dates"),
    _text("comments", "Comments", aliases="comment notes note remarks"),
)
MODULES = (
    _text("module_name", "Name", kind=Kind.TEXTS),
    _list("module_area", "Area", "m²", 0.001, 10000),
    _list("module_length", "Length", "mm", 10, 200000),
    _list("module_width", "Width", "mm", 10, 200000),
    _list("module_height", "Height", "mm", 1, 20000),
)
# fmt: on

SYNONYMS = {"c1": "a1", "c2": "a2", "c5": "a5"}
FIELDS = {f.key: f for f in (*IDENTITY, *PARAMETERS, *IAM, *SETTINGS, *DATASHEET, *MODULES)}
FIELDS |= {synonym: FIELDS[key] for synonym, key in SYNONYMS.items()}

IAM_ROWS = ("k", "ew", "ns", "transversal", "longitudinal")
MODULE_KEYS = dict(zip(("name", "area", "length", "width", "height"), (f.key for f in MODULES), strict=True))
"""The keys of one `[[modules]]` entry, and the parallel lists that hold them."""
POSITIONAL = frozenset({"angles", *IAM_ROWS, *MODULE_KEYS.values()})
"""Lists in which a blank keeps its place."""

NAMES = {key: f.aliases if key == f.key else () for key, f in FIELDS.items() if f not in MODULES}
VOCABULARY = Vocabulary(NAMES)
