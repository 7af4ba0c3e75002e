"""The module sizes of a collector: the rows of its datasheet."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from .case import Case
from .datasheet_keys import MODULE_KEYS


@dataclass(frozen=True)
class Module:
    """One size of a collector, with areas in m² and lengths in mm. `area` is on the case's area basis."""

    name: str
    area: float
    length: float | None = None
    width: float | None = None
    height: float | None = None
    gross_area: float | None = None
    aperture_area: float | None = None
    label_area: float | None = None
    """Asol of the energy label, where it is not `area`."""
    hydraulic_code: str | None = None

    @property
    def reference_area(self) -> float:
        return self.label_area or self.area


def listed_modules(given: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The keys of each entry of a case's modules. An entry that was left blank keeps its place."""
    rows = zip_longest(*(given.get(name, ()) for name in MODULE_KEYS.values()))
    entries = [{key: value for key, value in zip(MODULE_KEYS, row, strict=True) if value is not None} for row in rows]
    while entries and not entries[-1]:
        entries.pop()
    return entries


def modules_of(case: Case) -> list[Module]:
    """The modules in the order of the datasheet.

    The case's own module comes first. If a listed module has the same area, it is taken to be that module, and keeps
    its place in the list.
    """
    family = [entry for entry in listed_modules(case.given) if entry]
    own = {key: case.given[key] for key in MODULE_KEYS if key in case.given and key != "name"} | {"area": case.area}
    if twin := next((entry for entry in family if entry["area"] == case.area), None):
        twin |= own | twin
    elif case.area:
        family.insert(0, own | {"name": case.name})
    basis = f"{case.area_basis}_area"
    return [Module(**{"name": f"{entry['area']:g} m²", **entry, basis: entry["area"]}) for entry in family]


def own_module(case: Case, modules: list[Module]) -> Module | None:
    return next((module for module in modules if module.area == case.area), None)
