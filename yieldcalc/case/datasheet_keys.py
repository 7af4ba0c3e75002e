"""The keys that only a datasheet prints. They change no yield."""

from ..formats.fields import Field, Kind, choice, dates, number, numbers, since, text


def _yes_or_no(key: str, label: str, help: str = "") -> Field:
    return choice(key, label, help, {"yes": "y true", "no": "n false"})


# fmt: off
_LAYOUT_1 = (
    text("licence", "Licence number", aliases="license licence_number license_number"),
    dates("issue_date", "Date of issue", aliases="date"),
    text("licence_holder", "Licence holder", aliases="license_holder manufacturer"),
    text("brand", "Brand"),
    text("address", "Address", "In one line, in place of street, city and country"),
    text("contact", "Contact", "In one line, in place of web, e-mail and telephone", "website"),
    text("collector_type", "Collector type", "Such as flat plate or evacuated tubes", "type"),
    number("length", "Length", "mm", 10, 200000),
    number("width", "Width", "mm", 10, 200000),
    number("height", "Height", "mm", 1, 20000),
    text("standard", "Test standard", aliases="test_standard"),
    text("test_fluid", "Test fluid", aliases="fluid"),
    number("flow_rate", "Flow rate in the test", "kg/(s m²)", 0.0001, 1, decimals=3),
    number("max_delta_t", "Maximum tested ΔT", "K", 1, 600, "The power table goes on to this + 30 K", "max_dt"),
    number("stagnation_temperature", "Standard stagnation temperature", "°C", 30, 1500,
            "At 1000 W/m² and 30 °C; or give the measurement", "stagnation theta_stg", 1),
    number("stagnation_absorber", "Stagnation test: absorber", "°C", 20, 1500, "",
            "temp_absorber temp_stagnation theta_sm"),
    number("stagnation_air", "Stagnation test: air", "°C", -40, 60, "", "temp_air theta_am"),
    number("stagnation_irradiance", "Stagnation test: irradiance", "W/m²", 300, 1600, "", "irradiance Gm"),
    number("max_operating_temperature", "Maximum operating temperature", "°C", 20, 1000),
    number("max_operating_pressure", "Maximum operating pressure", "kPa", 0, 30000),
    text("laboratory", "Test laboratory", aliases="lab test_laboratory"),
    text("test_reports", "Test reports", aliases="test_report reports report"),
    dates("report_dates", "Dates of the reports", aliases="report_date dates"),
    text("comments", "Comments", aliases="comment notes note remarks"),
)
_LAYOUT_2 = (
    text("issuer", "Issued by", "The certification body", "issued_by"),
    text("issuer_address", "Issuer's address", "First line at the foot of each page"),
    text("issuer_contact", "Issuer's contact", "Second line at the foot of each page"),
    text("logo", "Logo", "A PNG or JPEG file, for the head of each page"),
    text("street", "Street, number"),
    text("city", "Postcode, city"),
    text("country", "Country"),
    text("web", "Web"),
    text("email", "E-mail"),
    text("phone", "Telephone", aliases="tel telephone"),
    text("hydraulic_code", "Hydraulic designation code", aliases="hydraulic_designation hydraulic_designation_code"),
    number("label_area", "Reference area of the label", "m²", 0.001, 10000, "Asol; blank: the module area", "Asol", 2),
    text("performance_test_method", "Performance test method", "Such as Steady state - outdoor; blank: by the keys"),
    text("iam_test_method", "IAM test method", "Such as Quasi dynamic - outdoor"),
    text("laboratory_web", "Laboratory's web address"),
    text("heat_transfer_medium", "Heat transfer medium", "In operation"),
    _yes_or_no("roof_integration", "Suitable for roof integration"),
    text("climate_class", "Climate class", "A+, A, B or C"),
    number("exposure_irradiance", "Exposure: irradiance", "W/m²", 100, 2000, "G of the climate class"),
    number("exposure_air", "Exposure: air", "°C", -40, 60, "ϑa of the climate class"),
    number("exposure_irradiation", "Exposure: irradiation", "MJ/m²", 1, 10000, "Hx of the climate class"),
    number("positive_load", "Maximum tested positive load", "Pa", 0, 100000),
    number("negative_load", "Maximum tested negative load", "Pa", -100000, 100000),
    number("hail_diameter", "Hail: diameter of ice balls", "mm", 0, 200),
    number("hail_drop_height", "Hail: drop of a steel ball", "m", 0, 10, decimals=1),
    _yes_or_no("external_power", "Uses external power", "For normal operation"),
    _yes_or_no("self_protection", "Has self-protection", "Active or passive"),
    _yes_or_no("cogeneration", "Co-generates electricity"),
    _yes_or_no("facade", "Façade collector"),
)
MODULES = (
    text("module_name", "Name", kind=Kind.TEXTS),
    numbers("module_area", "Area", "m²", 0.001, 10000),
    numbers("module_length", "Length", "mm", 10, 200000),
    numbers("module_width", "Width", "mm", 10, 200000),
    numbers("module_height", "Height", "mm", 1, 20000),
    since(2, numbers("module_gross_area", "Gross area", "m²", 0.001, 10000)),
    since(2, numbers("module_aperture_area", "Aperture area", "m²", 0.001, 10000)),
    since(2, numbers("module_label_area", "Label's area", "m²", 0.001, 10000)),
    since(2, text("module_hydraulic_code", "Hydraulic code", kind=Kind.TEXTS)),
)
# fmt: on

DATASHEET = (*_LAYOUT_1, *(since(2, spec) for spec in _LAYOUT_2))

_GROUPS = {
    "Issuer": "licence issue_date issuer issuer_address issuer_contact logo",
    "Licence holder": "licence_holder brand street city country web email phone address contact",
    "Collector": "collector_type length width height hydraulic_code label_area",
    "Performance test": "standard performance_test_method iam_test_method test_fluid flow_rate max_delta_t",
    "Limits": "stagnation_temperature stagnation_absorber stagnation_air stagnation_irradiance "
    "max_operating_temperature max_operating_pressure",
    "Laboratory": "laboratory laboratory_web test_reports report_dates comments",
    "Additional information": "heat_transfer_medium roof_integration climate_class exposure_irradiance exposure_air "
    "exposure_irradiation positive_load negative_load hail_diameter hail_drop_height",
    "Attributes": "external_power self_protection cogeneration facade",
}
GROUPS = {heading: tuple(keys.split()) for heading, keys in _GROUPS.items()}
"""The keys of `DATASHEET` in the order of the printed form."""

MODULE_KEYS = {spec.key.removeprefix("module_"): spec.key for spec in MODULES}
"""For each key of a `[[modules]]` entry, the list that holds it for all modules.

The case's own module uses the same keys.
"""
