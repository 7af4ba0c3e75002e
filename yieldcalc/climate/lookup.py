"""Finding a climate by its name. It may be a stored climate, the stand-in of a site, or a weather file."""

import hashlib
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .. import shipped
from ..errors import InputError, listed, refusal
from ..formats.text import CODE_PAGE, shown
from ..model.climate import Climate
from ..notices import Notice, note_texts, warning_texts
from . import cache, shared_options, store, stored_years
from .options import ReadOptions
from .sites import SITES, site_named, stand_in


@dataclass(frozen=True, eq=False, repr=False)
class LoadedClimate:
    """A climate year in memory. Get one from `load_climate` or `build_climate`, and give it as `climates=`."""

    year: Climate
    source: str | None
    """The name or the full path by which it can be loaded again; None if it was made in Python."""
    file: Path | None
    """The weather file, if it was read from one."""
    years: dict[int, Climate] = field(default_factory=dict)
    """The calendar years in rising order, if there are several; `year` is then the latest."""

    @property
    def name(self) -> str:
        return self.year.name

    @property
    def kind(self) -> str:
        return self.year.kind

    @property
    def checksum(self) -> str:
        if not self.years:
            return self.year.checksum
        return hashlib.sha256(" ".join(year.checksum for year in self.years.values()).encode()).hexdigest()[:16]

    def has_checksum(self, checksum: str) -> bool:
        """Whether a checksum that was noted earlier is that of these hours.

        Release 1.1.0 did not read relative humidity, so its checksum of the same file lacks the dew point.
        """
        if checksum == self.checksum:
            return True
        return (
            checksum
            == of_years({n: year.without_humidity() for n, year in (self.years or {0: self.year}).items()}).checksum
        )

    @property
    def latitude(self) -> float:
        return self.year.latitude

    @property
    def longitude(self) -> float:
        return self.year.longitude

    @property
    def notices(self) -> list[Notice]:
        """The notes and warnings of reading, without the climate's name. Only a user's own year has notes here."""
        return [notice for notice in self.year.notices if notice.is_warning or self.kind == "user"]

    @property
    def warnings(self) -> list[str]:
        """What the user has to check or decide.

        A stored year has these among its notes, since they were shown when it was added.
        """
        return warning_texts(self.notices)

    @property
    def notes(self) -> list[str]:
        """What the figures rest on; nothing here asks the user to act."""
        return note_texts(self.notices)

    def __repr__(self) -> str:
        place = f"latitude {self.latitude:g}, longitude {self.longitude:g}"
        return f"<{self.kind} climate {self.name}: {place}, checksum {self.checksum}>"


Named = str | LoadedClimate
"""One of a case's `climates`."""


def of_years(years: dict[int, Climate], source: str | None = None, file: Path | None = None) -> LoadedClimate:
    return LoadedClimate(years[max(years)], source, file, years if len(years) > 1 else {})


def _is_bare(name: str) -> bool:
    return "/" not in name and "\\" not in name


def weather_file(name: Named, folder: Path | None = None) -> Path | None:
    """The file that a climate's name stands for. It is None for a site, a stored climate or an unknown name."""
    if isinstance(name, LoadedClimate):
        return name.file
    if _is_bare(name) and site_named(name):
        return None
    path = (folder or Path()) / os.path.expanduser(name)  # noqa: PTH111 (Path.expanduser can raise)
    return path if os.path.isfile(path) else None  # noqa: PTH113 (Path.is_file raises on a long name)


def load(name: Named, folder: Path | None = None, options: ReadOptions | None = None) -> LoadedClimate:
    if isinstance(name, LoadedClimate):
        return name
    if path := weather_file(name, folder):
        from .intake.reading import read_years

        how = options or ReadOptions()
        years = cache.remembered_years(path, (how, CODE_PAGE.get()), lambda: read_years(path, how))
        return of_years(years, str(path.absolute()), path.absolute())
    site = site_named(name) if _is_bare(name) else None
    if _is_bare(name) and store.holds(name):
        return LoadedClimate(store.load(name), site.name if site else name, None)
    if site:
        return LoadedClimate(stand_in(site), site.name, None)
    if _is_bare(name) and (years := stored_years.load(name)):
        if not options or options.year is None:
            return of_years(years, name)
        if options.year not in years:
            raise refusal("", f"the year {options.year:g} of {shown(name)} is not stored; it has {listed(years)}")
        return LoadedClimate(years[int(options.year)], f"{name} ({options.year:04g})", None)
    known = listed(dict.fromkeys([*SITES, *store.keys()]), "or")
    is_users = folder and folder != Path() and not folder.absolute().is_relative_to(shipped.TEMPLATES)
    looked = f" in {folder}" if is_users and not Path(name).is_absolute() else ""
    raise refusal("", f"{shown(name)} is neither a known climate ({known}) nor a file{looked}")


class Climates(NamedTuple):
    """What `load_all` gives."""

    outcomes: list[LoadedClimate | InputError]
    """For each name, in the same order, its climate or the reason why there is none."""
    notices: list[Notice]
    """About options that apply to only some of the files, or to none."""


def load_all(
    names: Sequence[Named],
    folder: Path | None,
    options: ReadOptions,
    load_one: Callable[[Named, Path | None, ReadOptions], LoadedClimate] = load,
) -> Climates:
    """Load the climates of one case, which has one set of options for all of them.

    For a single weather file, the options replace what the file says. With several files, an option applies only to
    those that do not say it themselves. `load_one` lets a caller put a cache in front of `load`.
    """
    files = {name: path.resolve() for name in names if isinstance(name, str) and (path := weather_file(name, folder))}
    given = {key for key, value in options._asdict().items() if value is not None}
    own = dict.fromkeys(files, options)
    is_for_stored_years = "year" in given and any(
        stored_years.keys(name) for name in names if isinstance(name, str) and name not in files
    )
    if given and len(set(files.values())) > 1:
        own = {name: shared_options.options_for(path, options) for name, path in files.items()}
    elif is_for_stored_years:
        own = {name: shared_options.year_for(path, options) for name, path in files.items()}
    outcomes: list[LoadedClimate | InputError] = []
    for name in names:
        try:
            outcomes.append(load_one(name, folder, own.get(name, options) if isinstance(name, str) else options))
        except InputError as error:
            outcomes.append(error)
    if not files:
        return Climates(outcomes, shared_options.no_file_notices(unused(options, names, folder)))
    return Climates(outcomes, shared_options.left_out_notices(options, own, is_for_stored_years))


def unused(options: ReadOptions, names: Sequence[Named], folder: Path | None = None) -> list[str]:
    """The options that are given, and have no effect on any of these climates."""
    given = [key for key, value in options._asdict().items() if value is not None]
    texts = [name for name in names if isinstance(name, str)]
    if not given or any(weather_file(name, folder) for name in texts):
        return []
    return [key for key in given if key != "year" or not any(map(stored_years.keys, texts))]


def find_climate(name: Named, folder: Path | None = None, options: ReadOptions | None = None) -> Climate:
    return load(name, folder, options).year


def from_working_folder(name: Named) -> Named:
    """A climate's name from the command line, with a file's path made absolute.

    It then means the same file when it is used from the folder of a case.
    """
    path = weather_file(name) if isinstance(name, str) else None
    return str(path.absolute()) if path else name


def spelt_out(name: Named, folder: Path | None) -> str:
    """A name or path that finds the climate from any folder.

    A climate that was made in Python gets a text that finds nothing.
    """
    if isinstance(name, LoadedClimate):
        return name.source or f"{name.name} (made in Python / not saved)"
    if path := weather_file(name, folder):
        return str(path.absolute())
    return site.name if (site := site_named(name)) else name
