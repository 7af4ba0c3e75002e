"""Sorting the rows of a file into years."""

from dataclasses import dataclass

import numpy as np

from ...errors import listed, refusal
from ...formats.dates import DAY
from ...model.year import FIRST_DAY_OF_MONTH, HOURS, Indices
from ...notices import note
from ..record import FIRST_REAL_YEAR, Record
from .stamps import HOUR, TO_CENTRE, dates_of, standard_time

NO_ROW = -1


@dataclass(frozen=True)
class Years:
    rows: dict[int, Indices]
    """For each step of each year, on the file's clock without daylight saving and 29 February: its row, or `NO_ROW`.

    A year that is no calendar year, such as a typical one, is number 0.
    """
    sun_shift: float
    """By how many hours the centre of an hour's rows is later than the middle of that hour."""


def sort_into_years(record: Record, step: float, label: str, wanted: float | None) -> Years:
    stamps, to_centre = standard_time(record, step), TO_CENTRE[label] * step
    year, month, day = dates_of(stamps + to_centre)
    is_leap_day = (month == 1) & (day == 28)
    # A typical year whose February is from a leap year has no such day, only its midnight.
    has_leap_day = is_leap_day.sum() * step > 12 * HOUR
    kept = np.flatnonzero(~(is_leap_day & has_leap_day))
    stamp_year, month, day = dates_of(stamps)
    if stamp_year[0] != year[0]:  # a download from New Year's midnight ends an hour early; that row fills the hour
        year = stamp_year
    centres = ((FIRST_DAY_OF_MONTH[month] + day) * DAY + stamps % DAY + to_centre) / step
    steps = np.rint(centres - centres[0] % 1).astype(np.intp)
    sun_shift = (float(np.mean(centres - steps)) - 0.5) * step / HOUR
    length = HOURS * round(HOUR / step)
    steps %= length

    chosen = _choose(record, kept, year, steps, length, wanted)
    if has_leap_day and (0 in chosen or np.isin(year[is_leap_day], list(chosen)).any()):
        record.tell(note("leap-day", "29 February is left out."))
    if step < HOUR:
        record.tell(note("rows-averaged", f"Rows of {step / 60:g} minutes are averaged to hours."))
    rows = {number: np.full(length, NO_ROW) for number in chosen}
    for number, members in chosen.items():
        np.maximum.at(rows[number], steps[members], members)  # of two rows for one step, the later
    return Years(rows, sun_shift)


def calendar_years(record: Record) -> list[int]:
    """The real years of which the record has rows from about 1 January to about 31 December."""
    year = dates_of(record.stamps)[0]
    numbers = np.unique(year[(year >= FIRST_REAL_YEAR) | record.counts_years]).tolist()
    return [number for number in numbers if np.ptp(record.stamps[year == number]) >= 363 * DAY]


def _choose(
    record: Record, kept: Indices, year: Indices, steps: Indices, length: int, wanted: float | None
) -> dict[int, Indices]:
    by_year = {number: kept[year[kept] == number] for number in np.unique(year[kept]).tolist()}
    for members in by_year.values():
        repeated = members[np.bincount(steps[members])[steps[members]] > 1]
        if len(repeated):
            cause = "give each row its year" if len(repeated) > length / 25 else "delete the extra rows"
            raise refusal(record.file, f"{record.rows_at(repeated)} cover the same hours; {cause}")
    a_day = length // 365
    whole = [n for n, members in by_year.items() if np.ptp(steps[members]) >= length - 1 - a_day]
    whole = [n for n in whole if len(by_year[n]) > length / 2]
    real = [number for number in whole if number >= FIRST_REAL_YEAR or record.counts_years]
    if wanted is not None and wanted not in real:
        holds = f"it has {_spelt(real)}" if real else "it has no whole calendar year; leave --year out"
        raise refusal(record.file, f"the year {wanted:g} is not in the file, or not whole; {holds}")
    if np.bincount(steps[kept]).max() == 1:
        if not real and len(by_year) == 2 and min(by_year) >= FIRST_REAL_YEAR:
            record.tell(note("years-taken", f"The months of {listed(by_year)} are taken as one year."))
        return {real[0] if real else 0: kept}
    if not whole:
        record.tell(
            note("years-taken", "The file has no whole calendar year, so its last twelve months are taken as one.")
        )
        return {0: kept}
    taken = whole if wanted is None else [int(wanted)]
    spare = len(kept) - sum(len(by_year[number]) for number in taken)
    what = (
        f"The {'' if record.counts_years else 'calendar '}year{'s' if taken[1:] else ''} {_spelt(taken)}"
        if real
        else "January to December"
    )
    others = f" The other {spare} rows are left out." if spare else ""
    record.tell(note("years-taken", f"{what} {'are' if taken[1:] else 'is'} taken.{others}"))
    return {number: by_year[number] for number in taken}


def _spelt(years: list[int]) -> str:
    return f"{years[0]} to {years[-1]}" if len(years) == years[-1] - years[0] + 1 > 2 else listed(years)
