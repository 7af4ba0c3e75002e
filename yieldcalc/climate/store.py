"""The store of the user's climates. Each is one file in a folder, which `YIELDCALC_HOME` can move.

A calibrated year lies in a folder of its own, so that the year it was made from stays. It hides that year, but not
a reference year.
"""

import os
from dataclasses import replace
from pathlib import Path

from ..errors import refusal
from ..formats.files import RESERVED_ON_WINDOWS, write_file
from ..formats.text import fold
from ..model.climate import Climate
from . import cache, native
from .sites import SITES, site_named

CALIBRATED = "calibrated"


def folder() -> Path:
    if home := os.environ.get("YIELDCALC_HOME"):
        return Path(home).expanduser()
    import platformdirs

    return platformdirs.user_data_path("yieldcalc", appauthor=False)


def key_of(name: str) -> str:
    """The name under which a climate is stored.

    Names that differ only in letter case, accents or punctuation are the same climate.
    """
    site = site_named(name)
    return site.key if site else fold(name)[:60]


def path_of(name: str, subfolder: str = "") -> Path:
    key = key_of(name)
    path = folder() / subfolder / f"{key}.csv"
    # On Windows aux.csv is a device. Elsewhere a store may hold a file of that name.
    return path.with_stem(f"{key}-") if RESERVED_ON_WINDOWS.fullmatch(key) and not path.is_file() else path


def _holds(name: str, subfolder: str) -> bool:
    # A link to a file that is gone is a damaged entry, not an absent one.
    return bool(key_of(name)) and os.path.lexists(path_of(name, subfolder))


def holds(name: str) -> bool:
    return _holds(name, "") or _holds(name, CALIBRATED)


def keys() -> list[str]:
    files = [(path, subfolder) for subfolder in ("", CALIBRATED) for path in (folder() / subfolder).glob("*.csv")]
    return sorted({key_of(path.stem) for path, subfolder in files if path.name == path_of(path.stem, subfolder).name})


def _read(name: str, subfolder: str) -> Climate:
    key = key_of(name)
    again = "calibrate it again" if subfolder else "add it again with 'yieldcalc climate add FILE --replace'"
    advice = f"{again}, or 'yieldcalc climate remove {key}'"
    path, site = path_of(name, subfolder), key if key in SITES else None
    return cache.remembered(path, "stored", lambda: replace(native.read_own(path, advice), site=site))


def added(name: str) -> Climate | None:
    """The year as it was added, without any later calibration."""
    return _read(name, "") if _holds(name, "") else None


def _subfolder_in_use(name: str) -> str:
    """The subfolder of the year that is in use.

    A calibration is used first, except where a site has its reference year.
    """
    is_reference = key_of(name) in SITES and _holds(name, "")
    return CALIBRATED if _holds(name, CALIBRATED) and not is_reference else ""


def load(name: str) -> Climate:
    return _read(name, _subfolder_in_use(name))


def save(climate: Climate, *, overwrite: bool) -> Path:
    path = path_of(climate.name)
    if not key_of(climate.name):
        raise refusal(f"name '{climate.name}'", "a climate's name needs a letter or a digit; give --name")
    is_own = key_of(climate.name) not in SITES
    if not overwrite and (_holds(climate.name, "") or (is_own and holds(climate.name))):
        earlier = added(climate.name) or load(climate.name)
        # A year that was stored without its humidity may be added again, and gains the dew point.
        if earlier.checksum not in (climate.checksum, climate.without_humidity().checksum):
            raise refusal(path, f"another year is stored as {climate.name}; give --replace, or another --name")
    write_file(path, native.to_text(climate).encode("utf-8"))
    if overwrite and is_own and _holds(climate.name, CALIBRATED):  # it was made from the year that is now gone
        remove(climate.name)
    return path


def save_calibrated(climate: Climate) -> None:
    write_file(path_of(climate.name, CALIBRATED), native.to_text(climate).encode("utf-8"))


def remove(name: str) -> str:
    """Remove the year that is in use under this name.

    Returns a sentence that says what was done and what is used now.
    """
    if not holds(name):
        shipped = (
            "only its stand-in is here, which ships with yieldcalc" if site_named(name) else "there is no such climate"
        )
        raise refusal(f"climate '{name}'", f"{shipped}; 'yieldcalc climate list' shows those that you have added")
    subfolder = _subfolder_in_use(name)
    try:
        path_of(name, subfolder).unlink()
    except OSError as error:
        raise refusal(path_of(name, subfolder), f"the file cannot be removed: {error.strerror}") from error
    removed = f"Removed the calibration of {name}." if subfolder else f"Removed {name}."
    if holds(name):
        return f"{removed} {'The year as it was added' if subfolder else 'Your calibrated stand-in'} is used again."
    return removed + (" Its stand-in is used again." if site_named(name) else "")
