"""Every key of a case: its name, label, unit and range, declared once for files, tables and workbooks."""

from ..climate.keys import READING
from ..formats.fields import Kind, choice, number, numbers, since, text
from ..formats.headings import Vocabulary
from .datasheet_keys import DATASHEET, MODULE_KEYS, MODULES
from .uncertainty import UNCERTAINTY

FORMAT_VERSION = 1


# fmt: off
IDENTITY = (
    text("name", "Name", "The name that is printed on the results", "collector collector_name model product"),
    number("area", "Module area", "m²", 0.001, 10000, "The area that the parameters refer to; blank: per m² only",
            "module_area reference_area", 2),
    choice("area_basis", "Area basis", "Whether that is the gross or the aperture area; blank: gross",
           {"gross": "brutto gross_area", "aperture": "apertur aperture_area"}, "basis"),
    number("gross_area", "Gross area", "m²", 0.001, 10000, "Optional, to convert between the two bases",
            "area_gross AG", 2),
    number("aperture_area", "Aperture area", "m²", 0.001, 10000, "Optional, to convert between the two bases",
            "area_aperture Aa", 2),
)
EDITION = since(2, choice(
    "edition", "Edition", "2006 is EN 12975, the rest ISO 9806. Only 2017 counts the wind from 3 m/s",
    {"2006": "EN12975 EN12975:2006 EN12975-2 EN12975-2:2006",
     **{year: f"ISO9806:{year} ENISO9806:{year}" for year in ("2013", "2017", "2025")}},
))
PARAMETERS = (
    number("eta0_b", "η0,b", "", 0.02, 1, "Peak efficiency for beam irradiance, like 0.739", "eta0_beam n0b", 3),
    number("eta0_hem", "η0,hem", "", 0.02, 1, "Peak efficiency of a steady-state test", "n0hem", 3),
    number("kd", "Kd", "", 0, 3, "Diffuse IAM. For a steady-state test it can be left blank", "k_theta_d k_diffuse", 2),
    number("a1", "a1", "W/(m² K)", 0, 200, "Heat loss coefficient (c1 in EN 12975)", "", 2),
    number("a2", "a2", "W/(m² K²)", -0.1, 1, "Temperature dependence of the heat loss (c2)", "", 3),
    number("a3", "a3", "J/(m³ K)", -5, 50, "Wind dependence of the heat loss", "", 3),
    number("a4", "a4", "", -0.5, 2, "Sky temperature dependence of the heat loss", "", 2),
    number("a5", "a5", "J/(m² K)", 0, 2e6, "Heat capacity (c5); not used in the annual sum", "c_eff"),
    number("a6", "a6", "s/m", -0.1, 0.3, "Wind dependence of the peak efficiency", "", 3),
    number("a7", "a7", "s/m", -0.5, 0.5, "Wind dependence of the long-wave exchange", "", 2),
    number("a8", "a8", "W/(m² K⁴)", -1e-5, 1e-4, "Radiation loss"),
    number("c3", "c3", "J/(m³ K)", -5, 50, "Wind dependence of the heat loss", "", 3),
    number("c4", "c4", "", -0.5, 2, "Sky temperature dependence of the heat loss", "", 2),
    number("c6", "c6", "s/m", -0.1, 0.3, "Wind dependence of the peak efficiency", "", 3),
    number("b1", "b1", "W/(m² K)", 0, 200, "Heat loss coefficient in still air", "", 2),
    number("b2", "b2", "J/(m³ K)", 0, 50, "Wind dependence of the heat loss", "", 3),
    number("bu", "bu", "s/m", 0, 0.3, "Wind dependence of the peak efficiency", "", 3),
    number("eps_alpha", "ε/α", "", 0, 2, "Emittance over absorptance; blank: 0.85", "epsilon_alpha", 2),
)
IAM = (
    number("b0", "b0", "", 0, 0.6, "Kb = 1 − b0 (1/cos θ − 1); typically 0.1 to 0.2", "iam_b0", 2),
    number("k50", "K50", "", 0.5, 1, "Kb at 50°, like 0.94; gives b0", "iam_50 kb_50 k_theta_50", 2),
    since(2, number("kappa", "κ", "", 1, 30, "Kb = 1 − tan(θ/2)^κ; typically 3 to 4", "κ iam_kappa", 2)),
    numbers("angles", "Angle", "°", -90, 90),
    numbers("ew", "EW", "", 0, 5),
    numbers("ns", "NS", "", 0, 5),
    numbers("transversal", "Transversal", "", 0, 5, aliases="transverse"),
    numbers("longitudinal", "Longitudinal", "", 0, 5),
    numbers("k", "Whole angle", "", 0, 5),
    choice("tubes", "Tubes run", "Blank: up the slope, or along the axis of a horizontal-axis tracker",
           {"up-slope": "vertical slope", "horizontal": ""}),
)
PVT = tuple(since(2, spec) for spec in (
    number("pv_power", "PV power", "W", 1, 1e6, "The electric power of one module at 1000 W/m² and 25 °C"),
    number("pv_gamma", "PV temperature coefficient", "1/K", -0.01, 0,
           "The change of that power per kelvin, like −0.0041"),
    number("pv_loss", "PV losses", "", 0, 0.6, "The share lost in cables, inverter and soiling; blank: 0.09"),
    number("pv_coupling", "Cell-to-fluid coupling", "W/(m² K)", 1, 10000, "Blank: derived from η0,b and a1"),
    choice("pv_cover", "Cover", "It is used to derive the coupling; blank: judged by the heat loss",
           {"uncovered": "unglazed no", "covered": "glazed yes"}),
))
CONDENSATION = since(3, number(
    "condensation", "Condensation", "", 0, 1, "Unglazed only: the share of the ideal latent heat, like 0.5; blank: none"
))

FIELD = tuple(since(2, spec) for spec in (
    number("ground_cover", "Ground cover", "", 0, 1,
           "A row's width along its slope divided by the row spacing; blank: no rows",
           "gcr ground_cover_ratio ground_coverage_ratio"),
    number("rows", "Rows", "", 1, 1e6, "The number of rows. The first is not shaded; blank: endless", "number_of_rows"),
    number("max_rotation", "Rotation limit", "°", 0, 90,
           "How far a horizontal-axis tracker turns to each side; blank: no limit"),
))
SETTINGS = (
    text("climates", "Sites", "A site, a climate you have added, or a weather file", "climate sites site", Kind.TEXTS),
    numbers("temperatures", "Mean temperatures", "°C", -60, 1000,
            "The fluid keeps each of these mean temperatures all year", "temperature"),
    choice("method", "Method", "scenocalc copies ScenoCalc, and corrected removes its errors; blank: automatic",
           {"scenocalc": "", "corrected": ""}),
    choice("tracking", "Tracking", "How the collector follows the sun",
           {"fixed": "none no", "vertical-axis": "", "two-axis": "2-axis dual-axis", "ns-axis": "horizontal-ns-axis",
            "ew-axis": "horizontal-ew-axis"}),
    number("tilt", "Tilt", "°", 0, 180, "The angle from the horizontal; blank: each site's Keymark tilt", "slope"),
    number("azimuth", "Azimuth", "°", -180, 180, "0 is south, −90 east and 90 west; blank: facing the equator"),
    number("albedo", "Albedo", "", 0, 1, "Ground reflectance; blank: 0.2"),
    number("wind_factor", "Wind factor", "", 0, 2, "The wind at the collector divided by the wind at 10 m; blank: 0.5"),
    number("wind_speed", "Constant wind", "m/s", 0, 40, "The wind at 10 m, for a climate that has no wind data"),
    number("longwave", "Constant long-wave", "W/m²", 50, 600,
           "The irradiance from the sky, for a climate that has no long-wave data"),
    *READING,
    *FIELD,
)
# fmt: on

SYNONYMS = {"c1": "a1", "c2": "a2", "c5": "a5"}
FIELDS = {
    f.key: f
    for f in (*IDENTITY, EDITION, *PARAMETERS, *IAM, *PVT, CONDENSATION, *SETTINGS, *UNCERTAINTY, *DATASHEET, *MODULES)
}
FIELDS |= {synonym: FIELDS[key] for synonym, key in SYNONYMS.items()}

IAM_ROWS = ("k", "ew", "ns", "transversal", "longitudinal")
POSITIONAL = frozenset({"angles", *IAM_ROWS, *MODULE_KEYS.values()})
"""The lists in which a blank item keeps its position, because they run parallel to another list."""

NAMES = {key: f.aliases if key == f.key else () for key, f in FIELDS.items() if f not in MODULES}
VOCABULARY = Vocabulary(NAMES)
