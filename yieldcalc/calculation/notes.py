"""The notes on what the figures of a case rest on. They are only made when somebody asks for them."""

from collections.abc import Iterable, Iterator, Sequence

from ..case.case import Case
from ..case.pvt import cover_of
from ..case.rounding import BEYOND_TEST
from ..errors import listed
from ..model.calibration import is_unglazed
from ..notices import Notice, note
from . import stand_ins
from .intervals import interval_notes
from .site_result import SiteResult
from .siting import Siting

_DETAILS = frozenset({"calibrated-to", "collector-in-calibration", "wind-and-sky", "wind-reference", "electricity"})
"""The codes of the notes that the terminal leaves to the workbook and the JSON."""
_ON_STAND_INS = frozenset({"stand-in-error", "kind-not-checked"})

MANY_HOURS = 500
"""From so many hours below the dew point in a year, condensation is worth a note."""
_PRINTED_YIELD = 0.5
"""kWh/m². A smaller yield is printed as 0, and needs no note."""


def notes_of(case: Case, sites: Sequence[SiteResult]) -> list[Notice]:
    sitings = [site.siting for site in sites]
    return [
        *caveats(case, sites),
        *stand_ins.error_notes(sites),
        *stand_ins.calibration_notes(case.collector, sitings),
        *_several_years(sitings),
        *_wind_reference(case),
        *interval_notes(case),
    ]


def closing_lines(notices: Iterable[Notice]) -> list[str]:
    """The notes under the tables in the terminal: at most two lines, after any notes on single weather files."""
    notes = [notice for notice in notices if not notice.is_warning and notice.code not in _DETAILS]
    of_files = [str(notice) for notice in notes if notice.climate]
    of_case = [str(notice) for notice in notes if not notice.climate and notice.code not in _ON_STAND_INS]
    of_stand_ins = [str(notice) for notice in notes if notice.code in _ON_STAND_INS]
    if not of_case:
        return [*of_files, *of_stand_ins]
    return [*of_files, *filter(None, [" ".join(of_case), " ".join(of_stand_ins)])]


def caveats(case: Case, sites: Sequence[SiteResult]) -> Iterator[Notice]:
    """Where the case goes beyond Solar Keymark's method, or beyond what its parameters describe."""
    settings = case.settings
    if settings.ground_cover or settings.max_rotation is not None:
        yield _rows_and_limits(case)
    if case.cells:
        yield _electricity(case)
    if case.collector.condensation:
        yield _condensation(case, [site.siting for site in sites])
    elif "condensation" not in case.given and is_unglazed(case.collector):
        yield from _below_dew_point(min(settings.temperatures), [site.siting for site in sites])
    if "max_delta_t" in case.given:
        yield from _beyond_tested_range(case, sites)


def _rows_and_limits(case: Case) -> Notice:
    settings = case.settings
    parts = [] if settings.max_rotation is None else [f"the tracker stops at ±{settings.max_rotation:g}°"]
    if settings.ground_cover:
        count = "endless rows" if not settings.rows else "one row" if settings.rows == 1 else f"{settings.rows:g} rows"
        parts.append(f"the field has {count} with a ground cover of {settings.ground_cover:g}")
    return note("beyond-keymark", f"This is not a Keymark figure: {listed(parts)}.")


def _electricity(case: Case) -> Notice:
    cells = case.cells
    assert cells
    cover = cover_of(case.given, case.collector, case.gross_per_own_area)
    origin = "as given" if "pv_coupling" in case.given else f"derived for {cover} cells"
    return note(
        "electricity",
        f"The electricity is not a Keymark figure, and its model is not ScenoCalc's. It takes "
        f"{case.given['pv_power']:g} W per module, {100 * cells.gamma:g} %/K, {100 * cells.loss:g} % losses and a "
        f"coupling of {cells.coupling:.1f} W/(m² K), {origin}.",
    )


def _condensation(case: Case, sitings: Sequence[Siting]) -> Notice:
    message = (
        f"This is not a Keymark figure: the heat includes condensation, with a factor of "
        f"{case.given['condensation']:g}. Frost is not modelled."
    )
    if any(siting.climate.kind == "stand-in" for siting in sitings):
        message += " A stand-in's humidity has not been checked, and its error is not in the stand-in's stated error."
    return note("condensation", message)


def _below_dew_point(temperature: float, sitings: Sequence[Siting]) -> Iterator[Notice]:
    hours = {siting: siting.hours_below_dew_point(temperature) for siting in sitings}
    places = [
        f"{'perhaps ' if siting.climate.temp_dew is None else ''}{count} hours at {siting.label}"
        for siting, count in hours.items()
        if count >= MANY_HOURS
    ]
    if places:
        yield note(
            "below-dew-point",
            f"At {temperature:g} °C the collector is below the dew point for {listed(places)}. The yields leave out "
            "the heat from condensation, as Keymark's do.",
            "To include it, give the key condensation.",
        )


def _beyond_tested_range(case: Case, sites: Sequence[SiteResult]) -> Iterator[Notice]:
    """The Keymark form prints the power up to 30 K beyond the test, so only a larger difference counts as far."""
    tested = case.given["max_delta_t"]
    far = [
        (temperature - site.siting.temp_air, temperature, site.siting.label)
        for site in sites
        for temperature, energy in zip(case.settings.temperatures, site.annual, strict=True)
        if energy >= _PRINTED_YIELD and temperature - site.siting.temp_air > tested + BEYOND_TEST
    ]
    if far:
        difference, temperature, _ = max(far)
        yield note(
            "beyond-tested-range",
            f"At {temperature:g} °C the fluid is up to {difference:.0f} K warmer than the mean air "
            f"({listed(dict.fromkeys(label for *_, label in far))}), but the collector was only tested up to "
            f"{tested:g} K. These yields are extrapolated.",
        )


def _several_years(sitings: Sequence[Siting]) -> Iterator[Notice]:
    for siting in sitings:
        if years := siting.years:
            message = (
                f"The figures are means of the {len(years)} years {min(years)} to {max(years)}. Single hours are those "
                f"of {max(years)}."
            )
            yield note("mean-of-years", message, climate=siting.label)


def _wind_reference(case: Case) -> Iterator[Notice]:
    if (wind := case.collector.wind_counted_from) is not None:
        yield note("wind-reference", f"The wind terms count the wind from {wind:g} m/s.")
