"""The best tilt and azimuth of a fixed collector, and a map of its yield over both."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..case.case import Case
from ..errors import InputError
from ..formats.display import Displayed, Part, TextTable
from ..model import annual
from ..model.exposure import expose
from ..model.mounting import default_mounting
from ..model.orientations import YieldMap
from ..model.year import Floats
from ..notices import Notice, json_fields, note, note_texts, warning
from . import documents
from .calculator import Calculator
from .notes import closing_lines
from .result import Result
from .site_result import SiteResult
from .siting import Plane, plane_of

if TYPE_CHECKING:
    import pandas as pd

STEP = 5
TILTS = np.arange(0.0, 91, STEP)
TURNS = np.arange(-180.0, 180, STEP)
"""The azimuths of the maps, in degrees from the direction to the equator."""
MARGINS = (0.01, 0.05)


def wrapped(azimuth: Any) -> Any:
    """The same direction as an angle above −180° and up to 180°."""
    return 180 - (180 - azimuth) % 360


@dataclass(frozen=True)
class NearBestRange:
    """The range of tilts and azimuths, in degrees, in which the yield is within `margin` of the best one.

    `azimuth` runs from its first value through west to its second, and may pass through ±180°.
    """

    margin: float
    tilt: tuple[float, float]
    azimuth: tuple[float, float]

    def __str__(self) -> str:
        turn = "any azimuth" if self.azimuth == (-180, 180) else f"azimuth {self.azimuth[0]:g} to {self.azimuth[1]:g}°"
        return f"tilt {self.tilt[0]:g} to {self.tilt[1]:g}°, {turn}"


@dataclass(frozen=True, eq=False)
class Best:
    """The best orientation at one temperature. If no orientation gives heat, there are no angles and no regions."""

    temperature: float
    tilt: float | None
    azimuth: float | None
    annual: float
    """The best annual yield, kWh/m²."""
    own: float
    """The yield at the case's own mounting."""
    regions: list[NearBestRange]
    map: Floats
    """kWh/m² by `TILTS` and `TURNS`."""


@dataclass(frozen=True, eq=False)
class SiteOrientation:
    site: SiteResult
    azimuths: Floats
    """The azimuth of each column of the maps."""
    best: list[Best]


@dataclass(frozen=True, eq=False, repr=False)
class Orientation(Displayed):
    """What `orient` returns. Energies are in kWh/m², angles in degrees: azimuth 0 is south and 90 west."""

    result: Result
    """The result at the case's own mounting."""
    sites: list[SiteOrientation]

    @property
    def warnings(self) -> list[str]:
        return self.result.warnings

    @property
    def notices(self) -> list[Notice]:
        rows = ", at the same ground cover" if self.result.case.settings.ground_cover else ""
        message = f"The best orientation gives the most heat per m² of collector{rows}."
        return [note("best-orientation", f"{message} Its yield is not a Keymark figure."), *self.result.notices]

    @property
    def notes(self) -> list[str]:
        return note_texts(self.notices)

    def best(self) -> "pd.DataFrame":
        """By climate and temperature: `tilt`, `azimuth`, `annual` and `climate_kind`."""
        import pandas as pd

        rows = [
            (one.site.siting.label, b.temperature, b.tilt, b.azimuth, b.annual, one.site.siting.climate.kind)
            for one in self.sites
            for b in one.best
        ]
        names = ["climate", "temperature", "tilt", "azimuth", "annual", "climate_kind"]
        return pd.DataFrame(rows, columns=names).set_index(names[:2])

    def map(self) -> "pd.DataFrame":
        """The yield by climate, temperature and tilt, with a column for each azimuth."""
        import pandas as pd

        maps = {
            (one.site.siting.label, best.temperature): pd.DataFrame(best.map, TILTS, one.azimuths).sort_index(axis=1)
            for one in self.sites
            for best in one.best
        }
        return pd.concat(maps, names=["climate", "temperature", "tilt"]).rename_axis(columns="azimuth")

    def to_dict(self) -> dict[str, Any]:
        """What `yieldcalc orient --json` prints."""
        area = self.result.case.area

        def of_best(best: Best) -> dict[str, Any]:
            plain = {key: getattr(best, key) for key in ("temperature", "tilt", "azimuth", "annual", "own")}
            regions = [{"margin": r.margin, "tilt": list(r.tilt), "azimuth": list(r.azimuth)} for r in best.regions]
            return plain | {
                "annual_per_module": area and area * best.annual,
                "within": regions,
                "map": best.map.round(2).tolist(),
            }

        return documents.of_case(self.result.case, self.result.method) | {
            "results": [
                documents.of_siting(one.site.siting)
                | {"tilts": TILTS.tolist(), "azimuths": one.azimuths.tolist(), "best": list(map(of_best, one.best))}
                for one in self.sites
            ],
            **json_fields(self.notices),
        }

    def table(self) -> TextTable:
        headings = ["Site", "Climate", "At", "Tilt", "Azimuth", "kWh/m²", "Within 1 %", "Within 5 %", "As mounted"]
        rows = [
            [
                one.site.siting.label,
                one.site.siting.climate.kind,
                f"{best.temperature:g} °C",
                *("–" if angle is None else f"{angle:g}°" for angle in (best.tilt, best.azimuth)),
                f"{best.annual:.0f}",
                *(map(str, best.regions) if best.regions else ("no heat", "")),
                f"{100 * best.own / best.annual:.1f} % at {one.site.siting.mounting_text}" if best.annual else "",
            ]
            for one in self.sites
            for best in one.best
        ]
        return TextTable("The best orientation; azimuth 0° is south, −90° east, 90° west", headings, rows, 2)

    def summary(self) -> list[Part]:
        return [f"{self.result.case.name} (method {self.result.method})", self.table(), *closing_lines(self.notices)]

    def _parts(self) -> list[Part]:
        return [*self.summary(), *(f"Warning: {warning}" for warning in self.warnings)]


def orient(case: Case) -> Orientation:
    """Find the best orientations. The default method is `corrected`, since ScenoCalc's oddities favour the west."""
    if (tracking := case.settings.tracking) != "fixed":
        message = f"orient is for fixed collectors, and is not modelled with {tracking} tracking; give tracking fixed"
        raise InputError(case.findings.fault("tracking", message))
    case = replace(case, settings=case.settings._replace(method=case.settings.method or "corrected"), cells=None)
    result = Calculator().result(case)
    if result.method == "scenocalc":
        message = (
            "The method scenocalc does not bound the light of a low sun, and its Athens sun is an hour late, so its "
            "best azimuth may be wrong."
        )
        hint = "Leave the method out, unless you compare with ScenoCalc."
        result.found.append(warning("orientation-by-scenocalc", message, hint))
    return Orientation(result, [_at_site(case, site) for site in result.sites])


def _at_site(case: Case, site: SiteResult) -> SiteOrientation:
    settings, siting = case.settings, site.siting
    plane = plane_of(siting.loaded, settings, siting.label)
    surroundings = (siting.method, siting.mounting, settings.albedo, settings.wind_factor)
    years = [YieldMap(case.collector, year.exposure.climate, *surroundings) for year in plane.years]
    azimuths = wrapped(default_mounting(siting.climate.latitude).azimuth + TURNS)
    maps = np.mean([year(TILTS, azimuths, settings.temperatures) for year in years], axis=0)
    found = []
    for temperature, own, coarse in zip(settings.temperatures, site.annual, maps, strict=True):
        if not coarse.any():
            found.append(Best(temperature, None, None, 0.0, own, [], coarse))
            continue
        # Where the azimuth makes no difference, as for a flat collector, the one nearest the equator wins.
        row, column = np.unravel_index((coarse * (1 - 1e-7 * np.abs(TURNS))).argmax(), coarse.shape)
        around = np.array([0.0, -1, 1, -2, 2, -3, 3])
        tilts, turned = np.clip(TILTS[row] + around, 0, 90), wrapped(azimuths[column] + around)
        fine = np.mean([year(tilts, turned, [temperature])[0] for year in years], axis=0)
        row, column = np.unravel_index(fine.argmax(), fine.shape)
        tilt, azimuth = float(tilts[row]), float(turned[column])
        energy = _exact(case, plane, tilt, azimuth, temperature)
        regions = [_region(margin, coarse >= min((1 - margin) * energy, coarse.max()), azimuths) for margin in MARGINS]
        found.append(Best(temperature, tilt, azimuth, energy, own, regions, coarse))
    return SiteOrientation(site, azimuths, found)


def _exact(case: Case, plane: Plane, tilt: float, azimuth: float, temperature: float) -> float:
    """The yield in kWh/m² that `run` gives at this orientation. The maps are calculated with less precision."""
    settings, mounting = case.settings, replace(plane.siting.mounting, tilt=tilt, azimuth=azimuth)
    climates, groups = [year.exposure.climate for year in plane.years], annual.group([case.collector])
    exposures = (expose(c, mounting, plane.siting.method, settings.albedo, settings.wind_factor) for c in climates)
    return float(np.mean([annual.monthly_output(groups, exposure, [temperature]).sum() for exposure in exposures]))


def _region(margin: float, is_within: Any, azimuths: Floats) -> NearBestRange:
    tilts, columns = TILTS[is_within.any(axis=1)], np.flatnonzero(is_within.any(axis=0))
    gaps = np.diff(columns, append=columns[0] + len(azimuths))
    widest = int(gaps.argmax())  # the region is the rest of the circle
    ends = float(azimuths[columns[(widest + 1) % len(columns)]]), float(azimuths[columns[widest]])
    return NearBestRange(margin, (float(tilts[0]), float(tilts[-1])), ends if gaps[widest] > 1 else (-180.0, 180.0))
