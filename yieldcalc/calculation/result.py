"""The figures of one case, and what they rest on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..case.case import Case
from ..case.schema import FIELDS
from ..errors import listed
from ..formats.display import Displayed, Part
from ..model.annual import hourly_output
from ..model.climate import METHODS
from ..model.exposure import Exposure
from ..model.year import Floats
from ..notices import Notice, json_fields, note_texts, warning_texts
from . import documents
from .notes import closing_lines, notes_of
from .series import HOURLY, SERIES
from .site_result import SiteResult
from .tables import text_tables

if TYPE_CHECKING:
    import pandas as pd

KIND_MEANINGS = {
    "reference": "ScenoCalc's own hours",
    "stand-in": "synthetic hours, so the figures are indicative",
    "user": "your own weather data",
}

Columns = dict[str, Any]


@dataclass(slots=True, eq=False, repr=False)
class Result(Displayed):
    """What `calculate` returns. Energies are in kWh/m², or in kWh with `per_module`."""

    case: Case
    sites: list[SiteResult]
    found: list[Notice]
    """The notices that reading and calculating gave. All warnings are among them; further notes are made on demand."""

    @property
    def method(self) -> str:
        """`scenocalc`, `corrected`, or `mixed` if it is not the same for all climates."""
        first, *others = {site.siting.method for site in self.sites}
        return "mixed" if others else first

    @property
    def method_text(self) -> str:
        """The method for a person. If two were used, each is given with its sites."""
        if self.method != "mixed":
            return self.method
        sites = {method: [s.siting.label for s in self.sites if s.siting.method == method] for method in METHODS}
        return "; ".join(f"{method} for {listed(labels)}" for method, labels in sites.items())

    @property
    def stand_in_notice(self) -> str | None:
        """A sentence that names the stand-in climates, if any was used."""
        labels = [site.siting.label for site in self.sites if site.siting.climate.kind == "stand-in"]
        return f"Stand-in climate for {listed(labels)}: {KIND_MEANINGS['stand-in']}." if labels else None

    @property
    def notices(self) -> list[Notice]:
        """All notes and warnings, each with its `code`, `level`, `message`, `hint`, `where` and `climate`."""
        return [*notes_of(self.case, self.sites), *self.found]

    @property
    def warnings(self) -> list[str]:
        """The texts of the notices that ask the user to do or decide something."""
        return warning_texts(self.found)

    @property
    def notes(self) -> list[str]:
        """The texts of the notices that only say what the figures rest on."""
        return note_texts(self.notices)

    def summary(self) -> list[Part]:
        """What `yieldcalc run` prints, without the warnings."""
        case = self.case
        parameters = ", ".join(f"{FIELDS[key].label} {value:.5g}" for key, value in case.collector.parameters().items())
        parts: list[Part] = [
            f"{case.name} (method {self.method_text})",
            parameters + ("" if case.test_method == "quasi-dynamic" else f" (converted from {case.test_method})"),
        ]
        return [*parts, *text_tables(case, self.sites), *closing_lines(self.notices)]

    def _parts(self) -> list[Part]:
        return [*self.summary(), *(f"Warning: {warning}" for warning in self.warnings)]

    def _frame(self, inner: str, columns: Callable[[SiteResult], Columns]) -> "pd.DataFrame":
        """The sites' columns one below the other. A column that only some climates have is NaN for the others."""
        import pandas as pd

        frames = {}
        for site in self.sites:
            frames[site.siting.label] = frame = pd.DataFrame(columns(site))
            frame.index += 1
        whole = pd.concat(frames, names=["climate", inner])
        return whole.assign(climate_kind=np.repeat([site.siting.climate.kind for site in self.sites], len(frame)))

    def _area(self, per_module: bool) -> float:
        if per_module and self.case.area is None:
            raise ValueError("figures per module need the case's area")
        return (self.case.area if per_module else None) or 1.0

    def _by_temperature(self, name: str | None, rows: Sequence[Any] | Floats | None, factor: float) -> Columns:
        """The columns `NAME_25`, `NAME_50` and so on; none if there is no name or there are no figures."""
        if name is None or rows is None:
            return {}
        pairs = zip(self.case.settings.temperatures, rows, strict=True)
        return {f"{name}_{temperature:g}": factor * np.atleast_1d(values) for temperature, values in pairs}

    def annual(self, *, per_module: bool = False) -> "pd.DataFrame":
        """One row per climate: `irradiation`, `yield_25`, ... and `climate_kind`.

        Where the case has them, there are also `electricity_25`, `condensation_25`, `per_ground_25`, `loss_25`,
        `spread_25` and `confidence_25`.
        """
        area = self._area(per_module)

        def columns(site: SiteResult) -> Columns:
            found = {"irradiation": [area * site.siting.annual_irradiation]}
            for series in (series for series in SERIES if series.in_frames):
                found |= self._by_temperature(series.in_frames, series.values(site), area if series.is_per_m2 else 1)
            return found

        return self._frame("year", columns).droplevel("year")

    def monthly(self, *, per_module: bool = False) -> "pd.DataFrame":
        """By climate and month (1 to 12): `irradiation`, `yield_25`, ... and any `electricity_25` or the like."""
        area = self._area(per_module)

        def columns(site: SiteResult) -> Columns:
            found = {"irradiation": area * site.siting.irradiation}
            for series in SERIES:
                found |= self._by_temperature(series.in_frames, series.monthly(site), area)
            return found

        return self._frame("month", columns)

    def hourly(self, *, per_module: bool = False) -> "pd.DataFrame":
        """By climate and hour (1 to 8760): `beam` and `diffuse` on the plane and `output_25`, ... in W/m² or W."""
        area = self._area(per_module)

        def columns(site: SiteResult) -> Columns:
            exposure, watts = self.hours_at(site)
            found = {"temp_air": exposure.climate.temp_air, "beam": area * exposure.beam}
            found["diffuse"] = area * exposure.diffuse
            for name, rows in watts.items():
                found |= self._by_temperature(name, rows, area)
            return found

        return self._frame("hour", columns)

    def hours_at(self, site: SiteResult) -> tuple[Exposure, dict[str, Floats]]:
        """The plane's year; and `output` and each further hourly series in W/m², by temperature and hour."""
        case, temperatures = self.case, self.case.settings.temperatures
        exposure = site.siting.exposure(case.settings)
        watts = {"output": hourly_output(case.collector, exposure, temperatures)}
        further = {key: HOURLY[key].watts(case, exposure, temperatures) for key in site.months_of or ()}
        return exposure, watts | further

    def to_dict(self) -> dict[str, Any]:
        """What `yieldcalc run --json` prints."""
        return self.to_dict_on(self.case.area_basis)

    def to_dict_on(self, basis: str) -> dict[str, Any]:
        """The same with the yields per m² of `basis` area, if that area is known. `per_m2_basis` says which it is."""
        basis, to_basis = self.case.conversion_to(basis)
        return {
            **documents.of_case(self.case, self.method),
            "per_m2_basis": basis,
            "results": [documents.of_site(site, to_basis) for site in self.sites],
            **json_fields(self.notices),
        }
