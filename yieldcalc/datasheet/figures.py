"""The numbers of a datasheet, and whether they can be compared with those of a certificate."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..calculation.result import Result
from ..case.case import TEMPERATURES, Case, Settings, stated_stagnation
from ..case.modules import Module, modules_of, own_module
from ..case.rounding import BEYOND_TEST
from ..case.rounding import printed_power as printed_power
from ..climate.sites import SITES
from ..errors import listed, refusal
from ..model.collector import LONGWAVE_TERMS, WIND_TERMS
from ..model.mounting import default_mounting
from ..model.rating import BLUE_SKY, SKIES, Sky
from .form import Figure
from .label import LABEL_PLACES, EnergyLabel, energy_label

DELTA_T = (0.0, 10.0, 30.0, 50.0, 70.0)


@dataclass(frozen=True)
class Datasheet:
    result: Result
    modules: list[Module]
    delta_t: list[float]
    reservations: list[str]
    """The reasons why the annual figures are only indicative. The list is empty if they are not."""

    @property
    def case(self) -> Case:
        return self.result.case

    @property
    def own_module(self) -> Module | None:
        """The module whose area is the case's `area`."""
        return own_module(self.case, self.modules)

    @property
    def last_delta_t(self) -> float:
        """The largest ΔT in K for which a power is printed. It is infinite if the tested range is not given."""
        return float(self.case.given.get("max_delta_t", np.inf) + BEYOND_TEST)

    def power(self, sky: Sky = BLUE_SKY) -> list[float]:
        return list(printed_power(self.case.collector, self.delta_t, sky).tolist())

    def power_columns(self, sky: Sky = BLUE_SKY) -> list[tuple[float, float | None]]:
        """ΔT and the power in W/m² for each column. The power is None if ΔT is more than 30 K beyond the test."""
        last, power = self.last_delta_t, dict(zip(self.delta_t, self.power(sky), strict=True))
        return [(t, power[t] if t <= last else None) for t in (*DELTA_T, last) if t in power]

    @cached_property
    def label(self) -> EnergyLabel:
        return energy_label(self.case)

    @property
    def eta_col(self) -> float:
        return self.label.eta_col

    def label_figures(self) -> dict[str, Figure]:
        percent = 100 * self.eta_col
        figures = {key: Figure(getattr(self.label, key), places) for key, places in LABEL_PLACES.items()}
        return figures | {"eta_col": Figure(percent, int(0 < percent < 0.95), "%")}

    def efficiencies(self) -> list[list[float]]:
        """Annual yield over irradiation, by site and temperature."""
        return [
            [energy / (site.siting.annual_irradiation or np.inf) for energy in site.annual]
            for site in self.result.sites
        ]

    def to_dict(self) -> dict[str, Any]:
        """What `yieldcalc datasheet --json` prints."""
        power, area = self.power(), self.case.area
        return self.result.to_dict() | {
            "power": {
                "delta_t": self.delta_t,
                "per_m2": power,
                "per_module": [area * watts for watts in power] if area else None,
                "tested_up_to": self.case.given.get("max_delta_t"),
                "skies": [{**sky._asdict(), "per_m2": self.power(sky)} for sky in SKIES],
            },
            "modules": [vars(module) | {"power": [module.area * watts for watts in power]} for module in self.modules],
            "annual_efficiency": self.efficiencies(),
            "eta_col": self.eta_col,
            "energy_label": self.label._asdict(),
            "stagnation_temperature": stated_stagnation(self.case.given),
            "indicative": bool(self.reservations),
            "reservations": self.reservations,
        }


def datasheet_of(result: Result, *, require_reference: bool = False) -> Datasheet:
    case, reservations = result.case, _reservations(result)
    if require_reference and reservations:
        raise refusal(
            f"{case.findings.file}, {case.name}",
            f"--require-reference refuses an indicative datasheet. {' '.join(reservations)} "
            "'yieldcalc climate add' stores ScenoCalc's own climates",
        )
    tested = [case.given["max_delta_t"] + BEYOND_TEST] if "max_delta_t" in case.given else []
    return Datasheet(result, modules_of(case), [*DELTA_T, *(t for t in tested if t not in DELTA_T)], reservations)


def _reservations(result: Result) -> list[str]:
    settings, usual = result.case.settings, Settings()
    sitings = [site.siting for site in result.sites]
    reservations = []
    if stand_ins := [siting.label for siting in sitings if siting.climate.kind == "stand-in"]:
        reservations.append(f"Stand-in climate, not ScenoCalc's own hours, for {listed(stand_ins)}.")
    terms = set(result.case.collector.terms)
    differences = {
        "sites": any(s.climate.site not in SITES or s.climate.kind == "user" for s in sitings),
        "temperatures": not set(settings.temperatures) <= set(TEMPERATURES),
        "mounting": any(siting.mounting != default_mounting(siting.climate.latitude) for siting in sitings),
        "method": result.method != "scenocalc",
        "condensation": result.case.collector.condensation > 0,
        "albedo": settings.albedo != usual.albedo,
        "wind": bool(terms & WIND_TERMS)
        and (settings.wind_factor != usual.wind_factor or any("wind_speed" in s.constants for s in sitings)),
        "long-wave irradiance": bool(terms & LONGWAVE_TERMS) and any("longwave" in s.constants for s in sitings),
    }
    if other := [name for name, differs in differences.items() if differs]:
        reservations.append(f"Conditions other than Solar Keymark's: {listed(other)}.")
    return reservations
