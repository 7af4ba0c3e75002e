"""Units as people write them in headings and after numbers, and how to convert them to ours."""

import re
import unicodedata
from functools import lru_cache

Scale = tuple[float, float]
"""A factor and an offset: the value in our unit is factor · (the user's value) + offset."""

SAME: Scale = (1.0, 0.0)


def _same(*spellings: str) -> dict[str, Scale]:
    return dict.fromkeys(spellings, SAME)


_HEAT_CAPACITY = {"jkgk": SAME, "kjkgk": (1000.0, 0.0)}
_OTHER_UNITS: dict[str, dict[str, Scale]] = {
    "": {**_same("1", "dimensionless", "fraction"), "%": (0.01, 0.0)},
    "%": _same("percent", "prozent", "%rh", "rh"),
    "°": {**_same("deg", "degree", "degrees", "grad", "decimaldegrees"), "rad": (57.29577951308232, 0.0)},
    "°C": {
        **_same("c", "oc", "degc", "gradc", "celsius", "degreesc", "degreecelsius", "degreescelsius"),
        **dict.fromkeys(("k", "kelvin", "°k", "degk"), (1.0, -273.15)),
        **dict.fromkeys(("°f", "degf", "f", "fahrenheit"), (5 / 9, -160 / 9)),
    },
    "K": _same("°c", "c"),
    "1/K": {**_same("k", "1°c", "°c"), **dict.fromkeys(("%k", "%°c", "%c"), (0.01, 0.0))},
    "m²": {**_same("sqm", "qm"), "ft2": (0.09290304, 0.0), "cm2": (1e-4, 0.0), "mm2": (1e-6, 0.0)},
    "mm": {"cm": (10.0, 0.0), "m": (1000.0, 0.0)},
    "m/s": {"kmh": (1 / 3.6, 0.0), "kn": (0.514444, 0.0), "knots": (0.514444, 0.0), "mph": (0.44704, 0.0)},
    "W": {**_same("watt", "watts"), **dict.fromkeys(("kw", "kilowatt"), (1000.0, 0.0))},
    "W/m²": {"kwm2": (1000.0, 0.0)},
    "W/m² or Wh/m²": {
        **_same("wm2", "whm2"),
        **dict.fromkeys(("kwm2", "kwhm2"), (1000.0, 0.0)),
        "kjm2": (1 / 3.6, 0.0),
        "kjhm2": (1 / 3.6, 0.0),
        **dict.fromkeys(("mjm2", "mjhr", "mjm2hr"), (1000 / 3.6, 0.0)),  # NASA POWER leaves the m² out
        "jm2": (1 / 3600, 0.0),
        "jcm2": (10 / 3.6, 0.0),
    },
    "J/(m² K)": {**_same("wsm2k", "jkm2"), **dict.fromkeys(("kjm2k", "kjkm2"), (1000.0, 0.0)), "whm2k": (3600.0, 0.0)},
    "J/(m³ K)": _same("wsm3k"),
    "J/(kg K)": _HEAT_CAPACITY,
    "kg/s": {"kgh": (1 / 3600, 0.0), "kgmin": (1 / 60, 0.0), "gs": (0.001, 0.0)},
    "kg/(s m²)": {"kgm2s": SAME, "kghm2": (1 / 3600, 0.0), "kgm2h": (1 / 3600, 0.0)},
    "l/h": {
        **_same("lph", "dm3h"),
        **dict.fromkeys(("lmin", "lpm", "dm3min"), (60.0, 0.0)),
        **dict.fromkeys(("ls", "dm3s"), (3600.0, 0.0)),
        **dict.fromkeys(("mls", "cm3s"), (3.6, 0.0)),
        **dict.fromkeys(("mlmin", "cm3min"), (0.06, 0.0)),
        "m3h": (1000.0, 0.0),
        "m3s": (3.6e6, 0.0),
        "gpm": (227.1247, 0.0),
    },
    "kg/m³": dict.fromkeys(("kgl", "kgdm3", "gcm3"), (1000.0, 0.0)),
    "Pa": {"kpa": (1000.0, 0.0)},
    "kPa": {"bar": (100.0, 0.0), "mpa": (1000.0, 0.0), "pa": (0.001, 0.0)},
    "kWh": {**_same("kwha", "kwhmodule", "kwhyear"), "mj": (1 / 3.6, 0.0), "mwh": (1000.0, 0.0)},
    "MJ": {"kwh": (3.6, 0.0), "kj": (0.001, 0.0)},
    "MJ/m²": {"kwhm2": (3.6, 0.0), "whm2": (0.0036, 0.0), "kjm2": (0.001, 0.0)},
    "s": {
        **_same("sec", "seconds"),
        "ms": (0.001, 0.0),
        **dict.fromkeys(("min", "minutes"), (60.0, 0.0)),
        **dict.fromkeys(("h", "hours"), (3600.0, 0.0)),
    },
}
_SIGNALS = {"v", "mv", "μv", "uv", "vdc", "mvdc", "a", "ma", "ω", "kω", "ohm", "hz"}
_SIGNALS |= {"volt", "volts", "millivolt", "millivolts", "count", "counts", "pulses", "digits"}
_TAG = re.compile(r"(?:[^\W\d]+[-_ .#]?|\d+[A-Z]{2,})\d[\w.\-]*")
_POWER_OF_A_UNIT = re.compile(r".*(?:(?:m|ft|in)-?[23]|[a-z]-[123]|x ?10+)")
_REMARK = re.compile(r"(?:[^\W\d]{4,}|avg|raw|out)(?: \w+)*", re.IGNORECASE)
_WORD_OF_A_UNIT = re.compile(r"\b(?:per|pro|lux|langleys?|tenths?|gallons?|lit(?:er|re)s?|degrees?)\b", re.IGNORECASE)


def _plain(unit: str) -> str:
    """The form in which units are compared. `W/(m²·K)` and `W m-2 K-1` both become `wm2k`."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).casefold()
    return re.sub(r"[-−–]1(?!\d)|[\s/()\[\]·⋅*^._\-−–]", "", text)


@lru_cache(maxsize=256)
def scale(theirs: str, ours: str) -> Scale | None:
    """The factor and offset from a user's unit to ours. None if it is no unit of that quantity."""
    written = _plain(theirs)
    if written in ("", _plain(ours)):
        return SAME
    return _OTHER_UNITS.get(ours, {}).get(written)


def is_unit(text: str) -> bool:
    """Whether a text is a unit of anything that we read."""
    return any(scale(text, ours) for ours in (*_OTHER_UNITS, "W/(m² K)", "W/(m² K²)", "W/(m² K⁴)", "s/m", "hPa"))


def differ(one: str, other: str) -> bool:
    """Whether two texts are different units of one quantity."""
    scales = ((scale(one, ours), scale(other, ours)) for ours in _OTHER_UNITS if _plain(one) and _plain(other))
    known = [first != second for first, second in scales if first and second]
    return bool(known) and all(known)


def is_signal(text: str) -> bool:
    """Whether a text is the unit of a sensor's raw signal, such as mV. Only the sensor's factor can convert it."""
    return _plain(text) in _SIGNALS


def is_tag(text: str) -> bool:
    """Whether a text in a heading's brackets is the tag of a sensor, such as `TT140.6`, `CH 3` or `Pt100`."""
    return bool(_TAG.fullmatch(text)) and not _POWER_OF_A_UNIT.fullmatch(text) and not is_unit(text)


def is_label(text: str) -> bool:
    """Whether a text in a heading's brackets is a sensor's tag or a remark in words, and so is no unit."""
    is_remark = _REMARK.fullmatch(text) and not _WORD_OF_A_UNIT.search(text)
    return is_tag(text) or bool(is_remark and not is_unit(text) and not is_signal(text))
