"""Which of the options for reading weather apply to which file, when one set is given for several files.

An option then only fills in what a file does not say itself. Otherwise a latitude that is meant for one file
would move all the others too.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, listed
from ..formats.text import CODE_PAGE
from ..notices import Notice, note, warning
from . import cache
from .options import ReadOptions

_SAME_PLACE = 1.0
"""Degrees of latitude and of longitude."""


class Stated(NamedTuple):
    """What a weather file says about itself."""

    place: tuple[float, float] | None = None
    """Latitude and longitude, also where they follow from the file being a Keymark site's year."""
    has_zone: bool = False
    has_label: bool = False
    years: tuple[int, ...] = ()
    """Its whole calendar years."""


def options_for(path: Path, options: ReadOptions) -> ReadOptions:
    """The options without those that this file has no need of."""
    stated = stated_in(path)
    if stated.place:
        given = (options.latitude, options.longitude)
        # A UTC offset that comes with coordinates is the offset of that place.
        is_elsewhere = any(
            theirs is not None and abs(theirs - own) > _SAME_PLACE
            for theirs, own in zip(given, stated.place, strict=True)
        )
        options = options._replace(
            latitude=None, longitude=None, utc_offset=None if is_elsewhere else options.utc_offset
        )
    if stated.has_zone:
        options = options._replace(utc_offset=None)
    if stated.has_label:
        options = options._replace(label=None)
    return year_for(path, options)


def year_for(path: Path, options: ReadOptions) -> ReadOptions:
    """The options without `year`, if the file has only one year and that is another one or a typical one."""
    if options.year is None or len(years := stated_in(path).years) > 1 or options.year in years:
        return options
    return options._replace(year=None)


def stated_in(path: Path) -> Stated:
    return _stated(path, cache.digest(path), CODE_PAGE.get())


@lru_cache(maxsize=64)
def _stated(path: Path, digest: bytes | None, code_page: object) -> Stated:
    """The last two arguments are only there so that a changed file or encoding is read again."""
    from .intake.reading import identify, read_records
    from .sites import SITES
    from .timing.years import calendar_years

    with suppress(InputError):  # reading the file for its years will say what is wrong with it
        record, *_ = read_records(path, ReadOptions())[0]
        has_label, years = record.label is not None, tuple(calendar_years(record))
        if record.place.keys() >= {"latitude", "longitude"}:
            place = record.place["latitude"], record.place["longitude"]
            return Stated(
                place, record.in_utc or record.in_solar_time or "utc_offset" in record.place, has_label, years
            )
        if site := SITES.get(record.site or "") or identify(record, ReadOptions()):
            return Stated((site.latitude, site.longitude), True, has_label, years)
        return Stated(None, "utc_offset" in record.place, has_label, years)
    return Stated()


def no_file_notices(keys: Sequence[str]) -> list[Notice]:
    """The warning about options for reading weather, if there are some although no weather file is read."""
    if not keys:
        return []
    message = f"{listed(keys)} {'have' if keys[1:] else 'has'} no effect, because no climate is named by its file."
    return [warning("no-effect", message, f"Leave {'them' if keys[1:] else 'it'} out, or name a weather file.")]


def left_out_notices(options: ReadOptions, own: dict[str, ReadOptions], is_for_stored_years: bool) -> list[Notice]:
    """One notice for each group of options that were left out for the same files."""
    groups: dict[tuple[tuple[str, ...], bool], list[str]] = {}
    for key, value in options._asdict().items():
        if skipped := tuple(name for name in own if getattr(own[name], key) != value):
            groups.setdefault((skipped, key == "year"), []).append(key)
    notices = []
    for (skipped, is_year), keys in groups.items():
        file_names = listed(Path(name).name for name in skipped)
        subject = "each of these files" if skipped[1:] else "that file"
        states = "its own time label" if keys == ["label"] else "its own place or clock"
        reason = f"{subject} holds only one year" if is_year else f"{subject} states {states}"
        if len(skipped) < len(own) or (is_year and is_for_stored_years):
            verb = "are" if keys[1:] else "is"
            notices.append(
                note("option-for-some-files", f"{listed(keys)} {verb} not used for {file_names}, because {reason}.")
            )
        else:
            message = f"{listed(keys)} {'have' if keys[1:] else 'has'} no effect on {file_names}, because {reason}."
            hint = f"Leave {'them' if keys[1:] else 'it'} out."
            if not is_year:
                hint += " To replace what a file states, use that file alone, or store it with 'climate add'."
            notices.append(warning("no-effect", message, hint))
    return notices
