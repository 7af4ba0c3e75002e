"""The order of the steps that turn a file's record into checked climate years in local standard time."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import InputError, listed, refusal
from ...formats.fields import impossible
from ...model.climate import COLUMNS, Climate
from ...notices import note, warning
from ..keys import FIELDS
from ..options import ReadOptions
from ..record import COMPONENTS, Record
from ..sites import SITES, resembles_a_stand_in
from ..timing.clock import ShiftRules, check_clock, years_by_clock
from ..timing.evidence import Clock, Series
from ..timing.stamps import HOUR, TO_CENTRE, likely_label, time_step
from ..timing.years import sort_into_years
from . import beam, humidity, repair
from .checks import OPTIONAL, check_columns, check_units
from .running_sums import undo_running_sums
from .screening import screen
from .year import Year


def assemble(record: Record, options: ReadOptions) -> Climate:
    """The latest of the record's years."""
    years = assemble_years(record, options)
    return years[max(years)]


def assemble_years(record: Record, options: ReadOptions) -> dict[int, Climate]:
    """The years by their numbers, in rising order, all with the same notices. A typical year is number 0."""
    step = time_step(record)
    record = _in_our_units(record, step)
    label = options.label or record.label or likely_label(record.stamps, step)
    found = sort_into_years(record, step, label, options.year)
    place, shift_rules = _place(record, options), _shift_rules(record, options, label, step)
    file_offset = place["longitude"] / 15 if record.in_solar_time else 0.0 if record.in_utc else place["utc_offset"]
    stated_shift = place.get("sun_shift", 0.0) + found.sun_shift
    file_clock = Clock(place["latitude"], place["longitude"], file_offset, stated_shift)
    # Rows on another clock are moved by whole hours; the rest of the difference goes into the sun's time.
    moved = place["utc_offset"] - file_offset
    clock = replace(file_clock, utc_offset=place["utc_offset"], sun_shift=stated_shift + moved - round(moved))

    years: dict[int, Year] = {}
    errors: dict[int, InputError] = {}
    for number, rows in found.rows.items():
        try:
            year = repair.hourly_year(record, number, rows, file_clock.sun().up)
            year.move(round(moved))
            screen(year, record, clock, shift_rules, step)
            years[number] = year
        except InputError as error:
            errors[number] = error

    sun_shifts: dict[int, float] = {}
    groups = years_by_clock(record, {number: year.series for number, year in years.items()}, clock) if years else []
    for group in groups:
        told = len(record.notices)
        try:
            sun_shifts |= dict.fromkeys(
                group, _complete([years[number] for number in group], record, clock, shift_rules)
            )
        except InputError as error:
            errors |= dict.fromkeys(group, error)
        if group is not groups[0]:
            record.notices[told:] = [
                n.inside(years[group[0]].name) if n.is_warning else n for n in record.notices[told:]
            ]
    if not sun_shifts:
        raise errors[max(errors)]
    kept = [years[number] for number in sorted(sun_shifts)]
    _gather(kept, errors, record, is_one_of_several=len(found.rows) > 1)
    return {year.number: _climate(record, year, place, sun_shifts[year.number]) for year in kept}


def _in_our_units(record: Record, step: float) -> Record:
    """A copy of the record with only its usable columns, and the irradiance in W/m²."""
    record = replace(
        record, series=dict(record.series), notices=list(record.notices), humidity_remarks=list(record.humidity_remarks)
    )
    humidity.prepare(record)
    check_columns(record)
    undo_running_sums(record, step)
    for key in record.per_step & record.series.keys():
        record.series[key] = record.series[key] * (HOUR / step)
    check_units(record)
    return record


def _complete(years: list[Year], record: Record, clock: Clock, shift_rules: ShiftRules) -> float:
    """Put years that share a clock on the time of their sunshine, and complete their beam. Returns their sun_shift."""
    shift, beam_is_wrong = check_clock(record, [_without_failed_beam(year) for year in years], clock, shift_rules)
    whole = round(shift) if abs(shift) > 0.75 else 0
    sun_shift = round(clock.sun_shift + shift - whole, 4) + 0.0
    if beam_is_wrong:
        message = (
            "The beam normal irradiance in the file was calculated for another time than the global irradiance. "
            "It was therefore derived again from the global and the diffuse irradiance."
        )
        record.tell(warning("beam-of-another-time", message, "Check the program that wrote the file."))
    for year in years:
        year.move(whole)
        beam.complete(year, replace(clock, sun_shift=sun_shift), record, derive_again=beam_is_wrong)
    return sun_shift


def _without_failed_beam(year: Year) -> Series:
    """The clock is judged by the hours with a beam, so a failed stretch must not be among them."""
    if not year.failed or "dni" not in year.series:
        return year.series
    return year.series | {"dni": year.series["dni"] * ~year.failed_hours(*COMPONENTS)}


def _gather(years: list[Year], errors: dict[int, InputError], record: Record, *, is_one_of_several: bool) -> None:
    """Give all years the same columns, and tell `record` what was found in each."""
    for number, error in sorted(errors.items()):
        message = f"The year {number} is left out: {error.faults[0].message}."
        record.tell(warning("year-left-out", message, "Correct that year in the file if you need it."))
    lacking = {key for year in years for key in OPTIONAL if key not in year.series}
    for year in years:
        year.series = {key: values for key, values in year.series.items() if key not in lacking}
        record.notices += [notice.inside(year.name) if is_one_of_several else notice for notice in year.notices]
    humidity.complete([year.series for year in years], record)


def _shift_rules(record: Record, options: ReadOptions, label: str, step: float) -> ShiftRules:
    is_scenocalcs = bool(options.site or record.site) or "scenocalc_utc_offset" in record.place
    labels = {
        (to_centre - TO_CENTRE[label]) * step / HOUR: other
        for other, to_centre in TO_CENTRE.items()
        if not (options.label or record.label) and (other in (label, "start", "end") or not is_scenocalcs)
    }
    return ShiftRules(labels, needs_closure=bool(options.label) or is_scenocalcs, is_off=options.shift == "off")


def _climate(record: Record, year: Year, place: dict[str, float], sun_shift: float) -> Climate:
    series = year.series
    climate = Climate(
        name=record.name or Path(record.file).stem,
        latitude=round(place["latitude"], 4),
        longitude=round(place["longitude"], 4),
        utc_offset=place["utc_offset"],
        scenocalc_utc_offset=place.get("scenocalc_utc_offset"),
        sun_shift=sun_shift,
        notices=tuple(dict.fromkeys(record.notices)),
        doubtful=year.stretches(),
        **{key: np.round(series[key], 4) for key in COLUMNS if key in series},  # type: ignore[arg-type]
    )
    is_ours = record.is_stand_in or any(resembles_a_stand_in(climate, site) for site in SITES.values())
    return replace(climate, kind="stand-in") if is_ours else climate


def _place(record: Record, options: ReadOptions) -> dict[str, float]:
    """The place and the clock. The options come first, then what the file says, and then the named site."""
    keys = ("latitude", "longitude", "utc_offset")
    place = record.place | {key: value for key in keys if (value := getattr(options, key)) is not None}
    if replaced := [key for key in keys if abs(place.get(key, 0) - record.place.get(key, place.get(key, 0))) > 0.05]:
        changes = listed(f"{key} {place[key]:g} replaces {record.place[key]:g}" for key in replaced)
        record.tell(note("place-replaced", f"The given values are used in place of the file's own: {changes}."))
    if site := SITES.get(options.site or record.site or ""):
        if not place.keys() >= {"latitude", "longitude"}:
            record.tell(note("place-of-site", f"The file gives no coordinates, so those of {site.name} are used."))
        place = {key: float(getattr(site, key)) for key in keys} | place
    if not place.keys() >= {"latitude", "longitude"}:
        raise refusal(
            record.file,
            "the file gives no latitude and longitude; give --latitude, --longitude and --utc-offset "
            "(or these keys in the case), or --site with 'yieldcalc climate add'",
        )
    if "utc_offset" not in place:
        place["utc_offset"] = float(round(place["longitude"] / 15))
        if not (record.in_utc or record.in_solar_time):
            record.tell(
                warning(
                    "utc-offset-assumed",
                    f"The file gives no UTC offset, so {place['utc_offset']:+g} h is taken from the longitude.",
                    "Confirm it with --utc-offset.",
                )
            )
    for key, value in place.items():
        spec = replace(FIELDS.get(key, FIELDS["utc_offset"]), key=key)
        if not spec.low <= value <= spec.high:
            raise refusal(record.file, impossible(spec, value))
    return place
