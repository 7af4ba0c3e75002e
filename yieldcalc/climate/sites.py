"""The four Solar Keymark sites, and the test that a year must pass to count as ScenoCalc's own."""

from dataclasses import dataclass, replace

import numpy as np

from .. import shipped
from ..formats.text import fold
from ..model.climate import Climate
from ..model.exposure import expose
from ..model.mounting import default_mounting
from . import cache, native

IRRADIATION_TOLERANCE = 0.003
TEMPERATURE_TOLERANCE = 0.1


@dataclass(frozen=True)
class Site:
    """A Keymark site.

    `irradiation` (kWh/m² at the Keymark tilt) and `temp_air` (°C) are the figures that datasheets print.
    """

    key: str
    name: str
    latitude: float
    longitude: float
    utc_offset: float
    irradiation: float
    temp_air: float
    spellings: tuple[str, ...]
    scenocalc_utc_offset: float | None = None


SITES = {
    site.key: site
    for site in (
        Site("athens", "Athens", 38.0, 23.73, 2, 1765, 18.5, ("athens", "athenes", "athen"), scenocalc_utc_offset=1),
        Site("davos", "Davos", 46.82, 9.85, 1, 1630, 3.2, ("davos",)),
        Site("stockholm", "Stockholm", 59.35, 18.07, 1, 1166, 7.5, ("stockholm",)),
        Site("wuerzburg", "Würzburg", 49.77, 9.96, 1, 1244, 9.0, ("wuerzburg", "wurzburg")),
    )
}


def site_named(name: str) -> Site | None:
    return next((site for site in SITES.values() if fold(name) in site.spellings), None)


def site_mentioned(text: str) -> Site | None:
    """The site that a title or a file name mentions, if it mentions exactly one."""
    found = [site for site in SITES.values() if any(spelling in fold(text) for spelling in site.spellings)]
    return found[0] if len(found) == 1 else None


def stand_in(site: Site) -> Climate:
    path = shipped.CLIMATES / f"{site.key}.csv"
    return cache.remembered(path, "shipped", lambda: replace(native.read_own(path), site=site.key))


def resembles_a_stand_in(climate: Climate, site: Site) -> bool:
    """Whether these hours come from our generator, even if rounded, scaled or stripped of their header.

    The generator's order of bright and dull days is fixed, and no real year follows it.
    """
    ours, theirs = (np.diff(year.ghi.reshape(365, 24).sum(axis=1)) for year in (stand_in(site), climate))
    return bool(theirs.any() and np.corrcoef(ours, theirs)[0, 1] > 0.8)


def at_site(climate: Climate, site: Site) -> Climate:
    """The year as ScenoCalc would use it there."""
    offset = site.scenocalc_utc_offset if climate.scenocalc_utc_offset is None else climate.scenocalc_utc_offset
    return replace(climate, name=site.name, site=site.key, scenocalc_utc_offset=offset)


def objection(climate: Climate, site: Site) -> str | None:
    """Why a year is not ScenoCalc's for this site; None if it passes."""
    if climate.kind == "stand-in" or resembles_a_stand_in(climate, site):
        return "it is a synthetic stand-in made by yieldcalc"
    if abs(climate.latitude - site.latitude) > 1 or abs(climate.longitude - site.longitude) > 1:
        return f"it is for latitude {climate.latitude:g}, longitude {climate.longitude:g}, which is not {site.name}"
    mounting = default_mounting(site.latitude)
    irradiation = float(expose(at_site(climate, site), mounting, "scenocalc").irradiation.sum())
    temp_air = float(climate.temp_air.mean())
    if (
        abs(irradiation / site.irradiation - 1) <= IRRADIATION_TOLERANCE
        and abs(temp_air - site.temp_air) <= TEMPERATURE_TOLERANCE
    ):
        return None
    return (
        f"it gives {irradiation:.0f} kWh/m² at {mounting.tilt:g}° and a mean of {temp_air:.2f} °C, where ScenoCalc's "
        f"{site.name} has {site.irradiation:g} kWh/m² (±{100 * IRRADIATION_TOLERANCE:g} %) and {site.temp_air:g} °C "
        f"(±{TEMPERATURE_TOLERANCE:g} K)"
    )
