"""From a file's record to checked climate years in local standard time."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import InputError, listed, refusal
from ...formats.fields import impossible
from ...model.climate import COLUMNS, Climate
from ...notices import note, warning
from ..keys import FIELDS
from ..options import ReadOptions
from ..record import Record
from ..sites import SITES, resembles_a_stand_in
from ..timing.clock import Freedom, check_clock
from ..timing.evidence import ALL_HOURS, Clock, Series
from ..timing.stamps import HOUR, TO_CENTRE, likely_label, time_step
from ..timing.years import Years, sort_into_years
from . import beam, humidity, repair
from .checks import OPTIONAL, check_columns, check_units


def assemble(record: Record, options: ReadOptions) -> Climate:
    """The latest of the record's years."""
    years = assemble_years(record, options)
    return years[max(years)]


def assemble_years(record: Record, options: ReadOptions) -> dict[int, Climate]:
    """By calendar year, in rising order; any other year is number 0. All have one clock, and the same remarks."""
    step = time_step(record)
    record = replace(
        record, series=dict(record.series), notices=list(record.notices), humidity_remarks=list(record.humidity_remarks)
    )
    humidity.prepare(record)
    check_columns(record)
    for key in record.per_step & record.series.keys():
        record.series[key] = record.series[key] * (HOUR / step)
    check_units(record)
    label = options.label or record.label or likely_label(record.stamps, step)
    found = sort_into_years(record, step, label, options.year)
    place = _place(record, options)
    stated_shift = place.get("sun_shift", 0.0) + found.sun_shift
    file_offset = 0.0 if record.in_utc else place["utc_offset"]
    clock = Clock(place["latitude"], place["longitude"], file_offset, stated_shift)
    years = _hourly(record, found, clock)

    # Rows in UTC are moved by whole hours; the rest of the zone's offset goes into the sun's time.
    moved = place["utc_offset"] - file_offset
    _roll(years, round(moved))
    clock = replace(clock, utc_offset=place["utc_offset"], sun_shift=stated_shift + moved - round(moved))
    shift, beam_is_wrong = check_clock(record, years, clock, _freedom(record, options, label, step))
    whole = round(shift) if abs(shift) > 0.75 else 0
    _roll(years, whole)
    sun_shift = round(clock.sun_shift + shift - whole, 4) + 0.0

    if beam_is_wrong:
        record.tell(
            warning(
                "beam-of-another-time",
                "The beam normal irradiance in the file was calculated for another time than the global irradiance. "
                "It was therefore derived again from the global and the diffuse irradiance.",
                "Check the program that wrote the file.",
            )
        )
    for series in years.values():
        if beam_is_wrong:
            del series["dni"]
        beam.complete(series, replace(clock, sun_shift=sun_shift), record)
    humidity.complete(years, record)
    return {number: _climate(record, series, place, sun_shift) for number, series in years.items()}


def _hourly(record: Record, found: Years, clock: Clock) -> dict[int, Series]:
    """Of several years, one that cannot be repaired is left out."""
    years, errors, sun_up = {}, {}, clock.sun(0, ALL_HOURS).up
    for number, rows in found.rows.items():
        try:
            years[number] = repair.hourly_series(record, rows, sun_up)
        except InputError as error:
            errors[number] = error
    if not years:
        raise errors[max(errors)]
    for number, failure in errors.items():
        record.tell(
            warning(
                "year-left-out",
                f"The year {number} is left out: {failure.faults[0].message}.",
                "Correct that year in the file if you need it.",
            )
        )
    lacking = {key for series in years.values() for key in OPTIONAL if key not in series}
    return {n: {key: values for key, values in series.items() if key not in lacking} for n, series in years.items()}


def _roll(years: dict[int, Series], hours: int) -> None:
    for series in years.values():
        series.update({key: np.roll(values, hours) for key, values in series.items()})


def _freedom(record: Record, options: ReadOptions, label: str, step: float) -> Freedom:
    is_scenocalcs = bool(options.site or record.site) or "scenocalc_utc_offset" in record.place
    labels = {
        (to_centre - TO_CENTRE[label]) * step / HOUR: other
        for other, to_centre in TO_CENTRE.items()
        if not (options.label or record.label) and (other in (label, "start", "end") or not is_scenocalcs)
    }
    return Freedom(labels, needs_closure=bool(options.label) or is_scenocalcs, is_off=options.shift == "off")


def _climate(record: Record, series: Series, place: dict[str, float], sun_shift: float) -> Climate:
    climate = Climate(
        name=record.name or Path(record.file).stem,
        latitude=round(place["latitude"], 4),
        longitude=round(place["longitude"], 4),
        utc_offset=place["utc_offset"],
        scenocalc_utc_offset=place.get("scenocalc_utc_offset"),
        sun_shift=sun_shift,
        notices=tuple(dict.fromkeys(record.notices)),
        **{key: np.round(series[key], 4) for key in COLUMNS if key in series},  # type: ignore[arg-type]
    )
    is_ours = record.is_stand_in or any(resembles_a_stand_in(climate, site) for site in SITES.values())
    return replace(climate, kind="stand-in") if is_ours else climate


def _place(record: Record, options: ReadOptions) -> dict[str, float]:
    """Flags first, then the file, then the named site."""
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
        if not record.in_utc:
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
