"""Notes on how far the figures on a stand-in climate may be off, and on what that estimate rests."""

from collections.abc import Iterator, Sequence

from ..case.case import TEMPERATURES
from ..climate.accuracy import is_checked
from ..errors import listed
from ..model.calibration import feels_wind_or_sky, kind_of
from ..model.collector import Collector
from ..notices import Notice, note
from .series import STAND_IN_ERROR
from .site_result import SiteResult
from .siting import Siting

SMALL_YIELD = 100.0
"""kWh/m². The error of a smaller yield can be a very large share of it, so it is left out of the percentages."""


def error_notes(sites: Sequence[SiteResult]) -> Iterator[Notice]:
    """How far the yields may be off at each site with a stand-in, and where even that is not known."""
    stand_ins = [site for site in sites if site.siting.climate.kind == "stand-in"]
    if not stand_ins:
        return
    message = f"Stand-in climate for {listed(map(_with_error, stand_ins))}: the yields may be this far off"
    has_small = any(min(site.annual) < SMALL_YIELD <= max(site.annual) for site in stand_ins)
    message += f", and those below {SMALL_YIELD:g} kWh/m² by a larger share." if has_small else "."
    if min(sites[0].case.settings.temperatures) < TEMPERATURES[0]:
        message += f" Below {TEMPERATURES[0]:g} °C, this estimate has not been checked."
    is_keymark = any(site.siting.climate.site for site in stand_ins)
    hint = "If you own ScenoCalc, 'yieldcalc climate add' stores its hours." if is_keymark else ""
    yield note("stand-in-error", message, hint)
    collector = sites[0].case.collector
    if unchecked := [site.siting.label for site in stand_ins if not is_checked(site.siting.source, collector)]:
        yield note(
            "kind-not-checked",
            f"This kind of collector ({kind_of(collector)}) has not been checked at {listed(unchecked)}, so the "
            "error may be larger there.",
        )


def _with_error(site: SiteResult) -> str:
    """The site's name with its range of errors, such as `Davos (±3 to 8 %)`."""
    errors = STAND_IN_ERROR.values(site) or []
    shares = [error / energy for error, energy in zip(errors, site.annual, strict=True) if energy >= SMALL_YIELD]
    if not shares:
        return f"{site.siting.label} (±{max(errors):.0f} kWh/m²)"
    low, high = (max(round(100 * share), 1) for share in (min(shares), max(shares)))
    return f"{site.siting.label} (±{low} %)" if low == high else f"{site.siting.label} (±{low} to {high} %)"


def calibration_notes(collector: Collector, sitings: Sequence[Siting]) -> Iterator[Notice]:
    """What the stand-ins were fitted to."""
    counts = [
        f"{calibration.published_yields} for {siting.label} "
        f"({_counted(sum(fitted.yields > 0 for fitted in calibration.own), 'collector')})"
        for siting in sitings
        if (calibration := siting.source.calibration)
    ]
    if counts:
        yield note("calibrated-to", f"The stand-ins are calibrated to published yields: {listed(counts)}.")
    if fitted := [siting.label for siting in sitings if (own := siting.fit_of(collector)) and own.yields]:
        yield note(
            "collector-in-calibration",
            f"This collector was in the fit for {listed(fitted)}, so agreement with its datasheet is no independent "
            "confirmation.",
        )
    if feels_wind_or_sky(collector):
        yield note("wind-and-sky", _wind_and_sky(sitings))


def _counted(count: int, thing: str) -> str:
    return f"one {thing}" if count == 1 else f"{count} {thing}s"


def _wind_and_sky(sitings: Sequence[Siting]) -> str:
    """ScenoCalc's wind factor and long-wave rule are not known. Only datasheets of unglazed collectors show them."""
    calibrations = [siting.source.calibration for siting in sitings if siting.source.calibration]
    names = list({c.marks: c.name for one in calibrations for c in one.collectors if c.feels_weather}.values())
    if not names:
        return "Our wind and long-wave rules are not verified against ScenoCalc; see the manual's page on the method."
    sheets = _counted(len(names), "datasheet")
    return f"The wind and long-wave terms rest on {sheets} ({listed(names[:3])}), to which wind and sky are fitted."
