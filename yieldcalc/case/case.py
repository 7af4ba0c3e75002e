"""A case: one collector, and the conditions to calculate it under."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, NamedTuple

from ..climate.keys import READING
from ..climate.lookup import Named, load, weather_file
from ..climate.options import ReadOptions
from ..climate.sites import site_named
from ..errors import InputError, listed
from ..formats.cells import Cell
from ..formats.display import Displayed, Part, TextTable
from ..formats.numbers import Style
from ..model.collector import Collector
from ..model.exposure import ALBEDO, WIND_FACTOR
from ..model.pvt import Cells
from ..model.stagnation import standard_stagnation
from ..notices import Notice, warning_texts
from . import plausibility
from .collector_checks import check_condensation, check_conversion, check_stated_errors
from .datasheet_keys import MODULE_KEYS
from .mounting_checks import check_focus, check_mounting
from .parameters import build_collector, gross_per_own_area, test_method
from .pvt import PVT_KEYS, build_cells, check_pvt_keys
from .schema import FIELDS
from .uncertainty import UNCERTAINTY_KEYS, uncertainty_of
from .values import LEAVE_IT_OUT, Findings, Values, cannot_calculate, convert

SITES = ("athens", "davos", "stockholm", "wuerzburg")
TEMPERATURES = (25.0, 50.0, 75.0)
_AS_THE_FILE_SAYS = ReadOptions()
STAGNATION_TEST = ("stagnation_absorber", "stagnation_air", "stagnation_irradiance")


class Settings(NamedTuple):
    """The conditions of a case: everything but the collector. Cases with equal settings share sun and plane."""

    climates: tuple[Named, ...] = SITES
    temperatures: tuple[float, ...] = TEMPERATURES
    method: str | None = None
    """`scenocalc` or `corrected`. With None, the method is chosen for each climate."""
    tracking: str = "fixed"
    tilt: float | None = None
    azimuth: float | None = None
    albedo: float = ALBEDO
    wind_factor: float = WIND_FACTOR
    wind_speed: float | None = None
    longwave: float | None = None
    max_rotation: float | None = None
    ground_cover: float | None = None
    rows: float | None = None
    reading: ReadOptions = _AS_THE_FILE_SAYS


@dataclass(frozen=True, slots=True, repr=False)
class Case(Displayed):
    """A collector and its conditions, after all checks. Get one from `load_case` or `build_case`."""

    name: str
    collector: Collector
    settings: Settings
    area: float | None
    """The area of one module in m². `area_basis` says whether it is the gross or the aperture area."""
    area_basis: str
    given: Mapping[str, Any]
    """The keys as the user gave them, before any conversion."""
    folder: Path | None
    """The folder in which weather files with a relative path are looked for."""
    findings: Findings = field(repr=False, compare=False)
    cells: Cells | None = None
    """The photovoltaic cells of a PVT collector."""
    checksums: Mapping[str, str] = field(default_factory=dict, compare=False)
    """If the case's file holds earlier results, the checksum that each climate had then, by the climate's label."""

    @property
    def notices(self) -> list[Notice]:
        return self.findings.notices

    @property
    def warnings(self) -> list[str]:
        return warning_texts(self.notices)

    @property
    def test_method(self) -> str:
        return test_method(dict(self.given))

    @property
    def edition(self) -> int:
        """The edition that is given, or else the one that the names of the terms suggest."""
        return int(self.given.get("edition", 2013 if self.collector.has_2013_form else 2017))

    def __reduce__(self) -> tuple[type["Case"], tuple[Any, ...]]:
        """Pickle the places of the keys as texts, since the function that finds them holds the open file."""
        values = {spec.name: getattr(self, spec.name) for spec in fields(self)}
        return Case, tuple((values | {"findings": self.findings.detached(self.given)}).values())

    def area_on(self, basis: str) -> float | None:
        """The module's gross or aperture area, if it is known."""
        return self.area if basis == self.area_basis else self.given.get(f"{basis}_area")

    @property
    def gross_per_own_area(self) -> float:
        """The gross area over the area that the parameters refer to; 1 if one of them is not known."""
        return gross_per_own_area(self.given)

    def conversion_to(self, basis: str) -> tuple[str, float]:
        """`basis`, and the factor that brings a figure per m² to it. Without that area, the case's own basis and 1."""
        other = None if basis == self.area_basis else self.area_on(basis)
        return (basis, self.area / other) if self.area and other else (self.area_basis, 1.0)

    def _parts(self) -> list[Part]:
        def shown(value: Any) -> str:
            if isinstance(value, tuple):
                return ", ".join(map(shown, value[:20])) + (", …" if value[20:] else "")
            return f"{value:g}" if isinstance(value, float) else str(getattr(value, "name", value or "–"))[:70]

        rows = [[key, f"{shown(value)} {FIELDS[key].unit}"] for key, value in self.given.items() if key != "name"]
        table = TextTable("", ["Key", "Value"], rows, 2)
        return [f"{self.name} ({self.test_method})", table, *(f"Warning: {warning}" for warning in self.warnings)]


def checked_values(raw: Mapping[str, Cell], findings: Findings, style: Style = Style.UNKNOWN) -> Values:
    """Convert the cells to values and check their ranges. `findings.options` take the place of the file's cells."""
    if "columns" in findings.options:  # a table takes it out
        findings.warn("no-effect", "columns", "columns has no effect, because this input is not a table.", LEAVE_IT_OUT)
        findings.options = {key: value for key, value in findings.options.items() if key != "columns"}
    if findings.options:
        values = convert({key: cell for key, cell in raw.items() if key not in findings.options}, findings, style)
        values |= convert(findings.options, findings)
    else:
        values = convert(raw, findings, style)
    plausibility.check(values, findings)
    check_stagnation_test(values, findings)
    return values


def case_of(values: Values, findings: Findings, default_name: str, folder: Path | None = None) -> Case:
    """Build the case from checked values. It raises `InputError` with all faults in `findings`, if there are any."""
    settings = Settings(**{key: values[key] for key in Settings._fields if key in values})
    if reading := {spec.key: values[spec.key] for spec in READING if spec.key in values}:
        settings = settings._replace(reading=ReadOptions(**reading))
    _check_settings(settings, findings)
    check_mounting(values, findings)
    _check_modules(values, findings)
    basis = values.get("area_basis", "gross")
    area = values.get("area", values.get(f"{basis}_area"))
    if is_pvt := not values.keys().isdisjoint(PVT_KEYS):
        check_pvt_keys(values, area, findings)
    if not values.keys().isdisjoint(UNCERTAINTY_KEYS) and (uncertainty := uncertainty_of(values, findings)):
        check_stated_errors(values, uncertainty, findings)
    try:
        collector = build_collector(values, findings)
    except InputError:
        _check_climates(settings, folder, findings)  # so that all faults are listed at once
        raise InputError(*findings.faults) from None
    except ArithmeticError as error:
        raise InputError(cannot_calculate(findings, error)) from None
    if "eta0_hem" in values:
        check_conversion(values, collector, findings)
        findings.raise_faults()
    check_condensation(collector, findings)
    cells = build_cells(values, collector, area, findings) if is_pvt and area else None
    if "max_rotation" in values:
        check_focus(collector, findings)
    if area is None and "aperture_area" in values and "area_basis" not in values:
        findings.warn(
            "area-basis-assumed",
            "aperture_area",
            "Only the aperture area is given, but area_basis is gross by default.",
            'If the parameters refer to the aperture area, set area_basis to "aperture".',
        )
    return Case(values.get("name", default_name), collector, settings, area, basis, values, folder, findings, cells)


def check_stagnation_test(values: Values, findings: Findings) -> None:
    missing = [key for key in STAGNATION_TEST if key not in values]
    if 0 < len(missing) < 3 and not findings.has_refused(*missing):
        findings.refuse(
            missing[0],
            f"a stagnation measurement has {listed(STAGNATION_TEST)}; give {listed(missing)} too, "
            "or only the standard value as stagnation_temperature",
        )
    elif not missing and values["stagnation_absorber"] <= values["stagnation_air"]:
        findings.refuse("stagnation_absorber", "the absorber must be warmer than the air; are the two swapped?")


def _check_settings(settings: Settings, findings: Findings) -> None:
    if len(set(settings.temperatures)) < len(settings.temperatures):
        findings.refuse("temperatures", "a temperature is given twice; give each once")


def _check_climates(settings: Settings, folder: Path | None, findings: Findings) -> None:
    for index, name in enumerate(settings.climates):
        if isinstance(name, str) and not weather_file(name, folder) and not site_named(name):
            try:
                load(name, folder)
            except InputError as error:
                findings.refuse("climates", str(error), index)


def _check_modules(values: Values, findings: Findings) -> None:
    if values.keys().isdisjoint(MODULE_KEYS.values()) or findings.has_refused("module_area"):
        return
    areas = values.get("module_area", ())
    used = {i for key in MODULE_KEYS.values() for i, value in enumerate(values.get(key, ())) if value is not None}
    for index in sorted(used):
        if index >= len(areas) or areas[index] is None:
            findings.refuse("module_area", "this module size has no area; give it in m²", index)


def stated_stagnation(given: Any) -> float | None:
    """The standard stagnation temperature in °C: as it is given, or calculated from its measurement."""
    if "stagnation_temperature" in given:
        return float(given["stagnation_temperature"])
    return standard_stagnation(*(given[key] for key in STAGNATION_TEST)) if STAGNATION_TEST[0] in given else None
