"""Finding the stretches in which the beam or the diffuse irradiance has failed, and deriving the beam there."""

from collections.abc import Callable

import numpy as np

from ...model.sun import Sun
from ...model.year import Floats
from ...notices import note, warning
from ..quality import components, sums
from ..quality.stretches import Mask, months_in, spans_of
from ..record import COMPONENTS
from ..timing.evidence import Series
from .year import Finding, Year

_INCONSISTENT = "does not fit the global and the diffuse irradiance"
_WHOLE_YEAR = 330 * 24
"""Hours. If the components disagree for longer, a column or the place is wrong, and no sensor has failed."""


def beam_on_horizontal(series: Series, sun: Sun) -> Floats | None:
    """From the column that the calculation takes the beam from; None if there is only the global irradiance."""
    if "dni" in series:
        return np.asarray(series["dni"] * np.maximum(sun.up, 0))
    if "bhi" in series:
        return series["bhi"]
    return series["ghi"] - series["dhi"] if "dhi" in series else None


def _beam_column(series: Series) -> str:
    return next(key for key in ("dni", "bhi", "dhi") if key in series)


def find_failures(year: Year, sun: Sun, latitude: float, filled: Mask) -> None:
    """Add the failures of beam and diffuse to `year.failed`."""
    series = year.series
    if (beam := beam_on_horizontal(series, sun)) is None:
        return
    ghi, column = series["ghi"] if "ghi" in series else series["dhi"] + beam, _beam_column(series)

    def add(key: str, cause: str, hours: Mask) -> None:
        if hours.any() and (hours := hours & ~year.failed_hours(key) & (sun.up > 0)).sum() > 4:
            year.add(key, cause, hours, is_failed=True)

    def unless_all_year(hours: Mask) -> Mask:
        return hours if hours.sum() < _WHOLE_YEAR else np.zeros_like(hours)

    if series.keys() >= {"ghi", "dhi"}:
        add("dhi", "is zero", components.no_diffuse_by_day(ghi, series["dhi"], sun))
    if column == "dhi":
        add(
            "dhi",
            "is above the global irradiance",
            unless_all_year(components.diffuse_above_global(ghi, series["dhi"])),
        )
        add("dhi", "is too low under clouds", components.weak_diffuse_under_clouds(ghi, series["dhi"], sun))
    # Over polar snow, even a closed cloud cover is bright.
    is_judged = ~filled & ((series["temp_air"] > 2) | (abs(latitude) < 60))
    no_beam, weak = ("equals the global irradiance", "is too high") if column == "dhi" else ("is zero", "is too low")
    add(column, f"{no_beam} under a bright sky", components.no_beam_under_bright_sky(ghi, beam, sun, is_judged))
    is_judged &= ~year.failed_hours(column)
    add(column, f"{weak} for so bright a sky", components.weak_beam_under_bright_sky(ghi, beam, sun, is_judged))
    if column == "dhi" or not series.keys() >= {"ghi", "dhi"}:
        return
    is_judged = ~filled & ~year.failed_hours(*COMPONENTS)
    hours = components.inconsistent_components(ghi, beam, series["dhi"], sun, is_judged)
    if not hours.any():
        return
    error = components.latitude_error(ghi, series["dni"], series["dhi"], sun, is_judged) if column == "dni" else None
    if error is not None:
        message = (
            f"Beam and diffuse add up to the global irradiance at latitude {latitude + error:.0f}, "
            f"but not at {latitude:g}."
        )
        year.notices.append(warning("latitude-doubtful", message, "Check the latitude: north is positive."))
    elif sums.day_length_fits(ghi, sun, filled):
        add(column, _INCONSISTENT, unless_all_year(hours))


def repaired_beam(
    year: Year, dni: Floats, sun: Sun, from_diffuse: Floats | None, estimate: Callable[[], Floats]
) -> Floats:
    """The beam normal irradiance in W/m², with the failed stretches replaced.

    `from_diffuse` is the beam that follows from the global less the diffuse irradiance. `estimate` gives the one
    that a model derives from the global irradiance alone.
    """
    column = _beam_column(year.series) if year.failed else ""
    for finding in year.failed:
        if finding.column != column:
            message = (
                f"The column {finding.column} {finding.cause} {months_in(finding.hours)}. "
                "The calculation does not need it."
            )
            year.notices.append(note("weather-column-unused", message))
    if not (failures := [finding for finding in year.failed if finding.column == column]):
        return dni
    modelled, up = estimate(), np.maximum(sun.up, 0)
    is_sound = ~year.failed_hours(column)
    usable = None if column == "dhi" else from_diffuse
    # The model's bias at this place is taken from the sound hours, where there are enough of them.
    bias = (dni * up)[is_sound].sum() / max((modelled * up)[is_sound].sum(), 1) if is_sound.mean() > 0.7 else 1.0
    repaired = dni.copy()
    for finding in failures:
        treated: dict[str, Mask] = {}
        for start, end in spans_of(finding.hours):
            hours = np.zeros_like(finding.hours)
            hours[start:end] = finding.hours[start:end]
            own, expected = (dni * up)[hours].sum(), bias * (modelled * up)[hours].sum()
            is_usable = usable is not None and not year.failed_hours("dhi")[hours].any()
            other = (usable * up)[hours].sum() if usable is not None and is_usable else 0.0
            is_too_strong = dni[hours].max() > 1.1 * dni[is_sound].max(initial=0)
            is_beam_right = abs(own - expected) < abs(other - expected) or (own > other and not is_too_strong)
            if finding.cause == _INCONSISTENT and is_beam_right:
                way = ""
            elif usable is not None and other > 0.7 * expected:
                way, repaired[hours] = "from the global and the diffuse irradiance", usable[hours]
            else:
                way, repaired[hours] = (
                    "from the global irradiance by the DIRINT model, so it is an estimate",
                    modelled[hours],
                )
            treated[way] = treated.get(way, hours) | hours
        for way, hours in treated.items():
            _tell(year, Finding(column, finding.cause, hours), way)
    return repaired


def _tell(year: Year, finding: Finding, way: str) -> None:
    if way:
        message = (
            f"The beam has failed {months_in(finding.hours)}: the column {finding.column} {finding.cause}. "
            f"There the beam is derived {way}."
        )
        year.notices.append(warning("beam-failed", message, "Check the tracker and the sensors for these dates."))
    else:
        message = (
            f"Beam and diffuse do not add up to the global irradiance {months_in(finding.hours)}. The beam looks "
            "right, so the global and the beam irradiance are used as they are."
        )
        year.notices.append(warning("components-disagree", message, "Check both pyranometers for these dates."))
