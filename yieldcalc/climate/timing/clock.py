"""Deciding from the sunshine which time the rows of a file belong to.

Shifts have the sign that `evidence` gives them.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import listed, refusal
from ...model.year import MONTH_OF_HOUR
from ...notices import note, warning
from ..record import Record
from .evidence import Clock, Closure, Daylight, Series, closure_of, daylight_of, daylight_shift, light_of

NEAR = 0.1
"""A shift in hours that counts as none.

The daylight of sound years is centred to within 0.06 h, and 0.1 h changes the yield of an east or west wall by 4 %.
"""
_LARGEST_SHIFT = 1.6
"""If the daylight alone suggests more hours than this, the place or the zone is taken to be wrong."""
_AROUND_JUNE, _AROUND_DECEMBER = np.isin(MONTH_OF_HOUR, (4, 5, 6, 7)), np.isin(MONTH_OF_HOUR, (10, 11, 0, 1))


class ShiftRules(NamedTuple):
    """The rules for moving the hours, if the sunshine does not fit the time that the file declares."""

    labels: Mapping[float, str]
    """The time label that each shift corresponds to. It is empty if the label is stated."""
    needs_closure: bool
    """Whether a shift also needs global, beam and diffuse to add up.

    That is so against the user's label, and for ScenoCalc's own hours.
    """
    is_off: bool


class Verdict(NamedTuple):
    shift: float
    beam_is_wrong: bool = False
    """Whether the beam normal irradiance was derived for another time than the global irradiance."""


def check_clock(record: Record, all_series: Sequence[Series], clock: Clock, shift_rules: ShiftRules) -> Verdict:
    """Judge years that share one clock, and tell `record`. Raises where the place or the zone must be wrong."""
    daylight = daylight_of(all_series, clock)
    if daylight is None and clock.is_polar:
        record.tell(note("clock-not-checked", "So near the pole, the daylight cannot show whether the clock is right."))
        return Verdict(0.0)
    if daylight is None:
        record.tell(
            warning(
                "no-day-and-night",
                "The irradiance shows no clear day and night.",
                "Check that the right columns were read.",
            )
        )
        return Verdict(0.0)
    _check_seasons(record, all_series, clock)
    closure = closure_of(all_series[-1], clock, daylight.best)
    shift, closes, beam_is_wrong = _weigh(record, daylight, closure, shift_rules.labels)

    exact = closure.best if closure and closes else daylight.best
    is_label = shift in shift_rules.labels
    mirrored = abs(shift) > 0.3 and abs((exact + 2 * clock.longitude / 15 + 12) % 24 - 12) < (0.06 if closes else 0.3)
    # Near Greenwich a wrong sign looks like a clock that is off by a half or a whole hour.
    is_no_clock_fault = abs(shift) > _LARGEST_SHIFT or (closes and abs(2 * exact - round(2 * exact)) > 0.2)
    if mirrored and is_no_clock_fault and not shift_rules.is_off:
        raise refusal(
            record.file,
            f"the sunshine is {abs(shift):.1f} h from where longitude {clock.longitude:g} puts it, and fits "
            f"{-clock.longitude:g}: the sign of the longitude is wrong (east is positive); "
            "correct it or give --longitude",
        )
    doubt = _doubt(shift or daylight.best, clock)
    is_too_far = abs(shift) > _LARGEST_SHIFT and not closes
    check = f"Check {_suspects(mirrored)}."
    kept = warning("clock-doubtful", f"The declared time is used, but {doubt}.", check)
    if is_too_far and not (record.has_own_header or shift_rules.is_off):
        raise refusal(record.file, f"{doubt}; check {_suspects(mirrored)}")
    if shift and (shift_rules.is_off or is_too_far or (shift_rules.needs_closure and not closes and not is_label)):
        record.tell(kept)
        return Verdict(0.0)

    offset = f"a time offset of {60 * shift:+.0f} minutes"
    if shift and is_label and not mirrored:
        label = shift_rules.labels[shift]
        record.tell(
            warning(
                "label-assumed",
                f"The sunshine fits {offset}, as if each time stamp named the {label} of its row. That offset is used.",
                f"Confirm it with --label {label}.",
            )
        )
    elif shift:
        fits = "The global, beam and diffuse irradiance agree with each other at" if closes else "The sunshine fits"
        record.tell(
            warning("clock-shifted", f"{fits} {offset}. That offset is used, unless you give --shift off.", check)
        )
    elif not closes and daylight.distance(0) > NEAR:
        record.tell(kept)
    elif is_label:
        record.tell(
            note(
                "label-found",
                f"Each time stamp is taken as the {shift_rules.labels[0]} of its row, which fits the sunshine.",
            )
        )
    if not closes and shift_rules.labels and daylight.high - daylight.low > 2 * NEAR:
        record.tell(
            warning(
                "clock-unclear",
                f"The sunshine does not show the time clearly: offsets from {60 * daylight.low:+.0f} to "
                f"{60 * daylight.high:+.0f} minutes fit it.",
                "If you know whether a time stamp names the start, middle or end of its row, give --label.",
            )
        )
    return Verdict(shift, beam_is_wrong)


def _weigh(
    record: Record, daylight: Daylight, closure: Closure | None, labels: Mapping[float, str]
) -> tuple[float, bool, bool]:
    """The shift that the evidence supports, whether the components add up there, and whether they add up at another.

    The daylight decides, since a converter can derive a beam that adds up at any time. The sum only refines it.
    """
    usual = min([*labels, round(2 * daylight.best) / 2], key=daylight.distance)
    if daylight.distance(0) <= (NEAR if labels else 2 * NEAR):
        usual = 0.0
    is_usual = usual == 0 or daylight.distance(usual) <= NEAR
    shift = usual if is_usual else round(daylight.best, 2)
    if closure is None:
        return shift, False, False
    if (error := closure.error(closure.best)) > 30:
        record.tell(
            warning(
                "components-disagree",
                f"Beam and diffuse do not add up to the global irradiance at any time offset. "
                f"They differ from it by {error:.0f} W/m² on average. The global and the beam irradiance are used.",
                "Check the latitude, and that dni is measured normal to the sun.",
            )
        )
        return shift, False, False
    agrees, rejects = daylight.distance(closure.best) <= 2 * NEAR, closure.rejects(shift)
    if agrees and (rejects or not is_usual):
        return closure.best if closure.rejects(0) else 0.0, True, False
    return shift, not rejects, rejects


def _suspects(mirrored: bool) -> str:
    sign = "the sign of the longitude (east is positive), " if mirrored else ""
    return f"{sign}the zone of the rows (--utc-offset) and what a time stamp names (--label)"


def _doubt(shift: float, clock: Clock) -> str:
    return (
        f"the sunshine comes {abs(shift):.1f} h {'earlier' if shift > 0 else 'later'} than longitude "
        f"{clock.longitude:g} and UTC offset {clock.utc_offset:g} allow"
    )


def years_by_clock(record: Record, years: Mapping[int, Series], clock: Clock) -> list[list[int]]:
    """The years that share one clock, and then each year that has a clock of its own."""
    shifts = (
        {number: daylight_shift([series], clock) or 0.0 for number, series in years.items()} if len(years) > 1 else {}
    )
    if not shifts or max(shifts.values()) - min(shifts.values()) <= 3 * NEAR:
        return [list(years)]
    each = listed(f"{60 * shift:+.0f} in year {number}" for number, shift in shifts.items())
    message = (
        f"The years seem to have different clocks, so these are judged separately. Their offsets in minutes are {each}."
    )
    record.tell(
        warning("years-clocks-differ", message, "Check the clock of the years that differ, or choose one with --year.")
    )
    usual = min(shifts.values(), key=lambda one: sum(abs(one - other) for other in shifts.values()))
    most = [number for number, shift in shifts.items() if abs(shift - usual) <= 1.5 * NEAR]
    return [most, *([number] for number in years if number not in most)]


def _check_seasons(record: Record, years: Sequence[Series], clock: Clock) -> None:
    is_day = light_of(years[-1]) > 0
    if (
        abs(clock.latitude) > 15
        and (is_day[_AROUND_JUNE].mean() - is_day[_AROUND_DECEMBER].mean()) * np.sign(clock.latitude) < -0.02
    ):
        record.tell(
            warning(
                "latitude-sign",
                f"The days are longest in the months that are winter at latitude {clock.latitude:g}.",
                "Check the sign of the latitude: north is positive.",
            )
        )
