"""Check the logger's clock and the collector's azimuth, by comparing the measured beam with the calculated sun.

Under a clear sky the beam on the collector is Gb = I·exp(−b·m)·cos θ, where m is the air mass and θ the incidence
angle. I and b are found for each day. Clouds only lower the beam, so the curve is laid along the highest values. A
clock or an azimuth is wrong if clearly more of the values lie on that curve after it has been changed.
"""

from typing import NamedTuple

import numpy as np

from ...errors import listed
from ...formats.dates import DAY
from ...model.mounting import Mounting, incidence, incidence_on
from ...model.year import Floats
from ...notices import Notice, warning
from ..setup import RigSetup
from .angles import mounting_of, sun_of
from .samples import Samples

_SHIFTS = np.array(sorted({*range(-120, 121, 5), *range(-720, 721, 30)}), dtype=np.float64)
"""The minutes by which the clock may be ahead."""
_TURNS = np.array(sorted({*np.arange(-45, 46, 2.5), *range(-165, 181, 15)}), dtype=np.float64)
"""The degrees that may have to be added to the azimuth."""
_EXTINCTIONS = np.arange(0.04, 0.46, 0.02)
_INTERVAL = 600.0
"""The beam is averaged over this many seconds."""
_ON_THE_CURVE = 0.02
"""A value counts as lying on the clear-sky curve if it is within about this share of it."""
_LEAST_COUNT, _LEAST_GAIN = 15.0, 1.3
"""A change must put at least this many values on the curve, and this many times as many as without the change."""
_LEAST_SHIFT, _LEAST_TURN = 10.0, 5.0
_ALMOST = 0.8
"""A clock and an azimuth can explain the beam alike. Above this share of the best count, both are named."""
_MOST_DAYS = 20


class _Day(NamedTuple):
    date: str
    by_shift: Floats
    """For each of `_SHIFTS`, how many values lie on the clear-sky curve."""
    by_turn: Floats


def check_clock_and_azimuth(samples: Samples, setup: RigSetup) -> Notice | None:
    """Return a warning if the beam shows that the clock or the azimuth is wrong. Days without sun show nothing."""
    if "solar_seconds" not in samples or (mounting := mounting_of(setup)).tracking == "two-axis":
        return None
    days = [_counts(*day, setup, mounting) for day in _sunniest_days(samples)]
    if not days:
        return None
    by_shift, by_turn = np.sum([day.by_shift for day in days], 0), np.sum([day.by_turn for day in days], 0)
    as_given, best = _at(by_shift, 0), max(by_shift.max(), by_turn.max())
    shift, turn = float(_SHIFTS[by_shift.argmax()]), float(_TURNS[by_turn.argmax()])
    # A logger may store the end of an interval as its time, which is no fault of the clock.
    half_step = round(float(np.median(np.diff(samples["solar_seconds"]))) / 120)
    is_clock = abs(shift) >= _LEAST_SHIFT + half_step and by_shift.max() > as_given
    is_azimuth = abs(turn) >= _LEAST_TURN and by_turn.max() > as_given
    if _is_clearly_more(best, as_given):
        hour = 60.0 * round(shift / 60)
        if is_clock and hour and _at(by_shift, hour) >= _ALMOST * best:  # a time zone is the most likely mistake
            shift = hour
        elif is_azimuth and by_turn.max() == best:
            return _azimuth_warning(mounting.azimuth, turn, shift if is_clock else None)
        if is_clock:
            is_right = [_is_clearly_more(_at(day.by_shift, 0), _at(day.by_shift, shift)) for day in days]
            dates = [day.date for day in _days_with(days, shift)] if any(is_right) else []
            azimuth = mounting.azimuth + turn if is_azimuth and by_turn.max() >= _ALMOST * best else None
            return _clock_warning(shift, dates, azimuth, setup)
    for shift in (60.0, -60.0):  # a clock that follows summer time is wrong on some days only
        wrong = _days_with(days, shift)
        if sum(_at(day.by_shift, shift) for day in wrong) >= _LEAST_GAIN * _LEAST_COUNT:
            return _clock_warning(shift, [day.date for day in wrong], None, setup)
    return None


def _at(by_shift: Floats, shift: float) -> float:
    """The best count within five minutes of a shift."""
    return float(by_shift[np.abs(_SHIFTS - shift) <= 5].max())


def _is_clearly_more(count: float, other: float) -> bool:
    return count >= max(_LEAST_COUNT, _LEAST_GAIN * other)


def _days_with(days: list[_Day], shift: float) -> list[_Day]:
    """The days whose beam fits a clock that is ahead by `shift` minutes much better than the given clock."""
    return [
        day
        for day in days
        if _at(day.by_shift, shift) >= max(0.9 * day.by_shift.max(), _LEAST_GAIN**2 * _at(day.by_shift, 0), 6)
    ]


def _sunniest_days(samples: Samples) -> list[tuple[Floats, Floats]]:
    """The mean solar time and the mean beam of each interval with sun, day by day."""
    known = ~np.isnan(samples["beam"])
    seconds, beam = samples["solar_seconds"][known], samples["beam"][known]
    _, interval, counts = np.unique(seconds // _INTERVAL, return_inverse=True, return_counts=True)
    seconds, beam = np.bincount(interval, seconds) / counts, np.bincount(interval, beam) / counts
    seconds, beam = seconds[beam > 100], beam[beam > 100]
    # Days are separated at the nights, since midnight is elsewhere if the clock is wrong.
    days = np.split(np.arange(len(beam)), np.flatnonzero(np.diff(seconds) > DAY / 4) + 1)
    days = sorted((day for day in days if len(day) >= 12), key=lambda day: -beam[day].sum())[:_MOST_DAYS]
    return [(seconds[day], beam[day]) for day in sorted(days, key=lambda day: day[0])]


def _counts(seconds: Floats, beam: Floats, setup: RigSetup, mounting: Mounting) -> _Day:
    shifted = sun_of(seconds - 60 * _SHIFTS[:, None], setup)
    cos_incidence = incidence(shifted, mounting, stow=True).normal
    by_shift = _on_the_curve(beam, cos_incidence.reshape(len(_SHIFTS), -1), shifted.up.reshape(len(_SHIFTS), -1))
    by_turn = np.zeros(len(_TURNS))
    if mounting.uses_azimuth:
        sun = sun_of(seconds, setup)
        turned = incidence_on(sun, mounting.tilt, mounting.azimuth + _TURNS[:, None])
        by_turn = _on_the_curve(beam, turned.normal, sun.up[None, :])
    return _Day(str(np.datetime64(int(np.median(seconds) // DAY), "D")), by_shift, by_turn)


def _on_the_curve(beam: Floats, cos_incidence: Floats, cos_zenith: Floats) -> Floats:
    """For each row of angles, how many values of the beam lie on the best clear-sky curve."""
    is_usable = (cos_incidence > 0.2) & (cos_zenith > 0.15)
    normal = np.where(is_usable, np.log(beam / np.maximum(cos_incidence, 0.2)), -99).astype(np.float32)
    air_mass = (1 / np.maximum(cos_zenith, 0.15)).astype(np.float32)
    levels = normal + _EXTINCTIONS.astype(np.float32)[:, None, None] * air_mass  # log I, by b, row and value
    top = np.sort(levels, axis=2)[:, :, -3:-2]  # two values may be raised by the edge of a cloud
    distance = np.minimum(np.square((levels - top) / _ON_THE_CURVE + 0.5), 50)
    counts = (np.exp(-distance) * is_usable).sum(axis=2).max(axis=0)
    # With the right clock there is no beam while the sun is down or behind the collector.
    return np.asarray(np.maximum(counts - ((cos_incidence < 0) | (cos_zenith < 0)).sum(axis=1), 0), dtype=np.float64)


_CONSEQUENCE = "The incidence angles are then wrong, and so are the IAM and the yields."


def _clock_is(shift: float) -> str:
    hours = abs(shift) / 60
    amount = f"{hours:g} hour{'s' * (hours > 1)}" if hours.is_integer() else f"{abs(shift):g} minutes"
    return f"is about {amount} {'ahead of' if shift > 0 else 'behind'} the calculated sun"


def _degrees(azimuth: float) -> str:
    return f"{(azimuth + 180) % 360 - 180:.0f}°"


def _clock_warning(shift: float, dates: list[str], or_azimuth: float | None, setup: RigSetup) -> Notice:
    if dates:
        hint = "The clock may have changed to or from summer time. Write all time stamps in one time zone."
    elif shift % 60 == 0 and "utc_offset" in setup:
        offset = setup.get("utc_offset") + shift / 60
        hint = f"If the logger uses summer time or another time zone, give --utc-offset {offset:g}."
    else:
        hint = "Check the logger's clock, --utc-offset, --longitude (east is positive) and --azimuth."
    when = f" on {listed(dates)}" if dates else ""
    other = "" if or_azimuth is None else f" An azimuth of about {_degrees(or_azimuth)} would look similar."
    message = f"The measured beam irradiance suggests that the clock {_clock_is(shift)}{when}.{other} {_CONSEQUENCE}"
    return warning("clock-off", message, hint)


def _azimuth_warning(azimuth: float, turn: float, or_shift: float | None) -> Notice:
    other = "" if or_shift is None else f" A clock that {_clock_is(or_shift)} would look similar."
    return warning(
        "azimuth-off",
        f"The measured beam irradiance suggests an azimuth of about {_degrees(azimuth + turn)}, not {azimuth:g}°."
        f"{other} {_CONSEQUENCE}",
        "Check --azimuth (0 is south, and west is positive), the alignment of the pyranometer, and the clock.",
    )
