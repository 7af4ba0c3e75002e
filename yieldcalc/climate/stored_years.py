"""Several years that are stored under one name.

The store has one year in each file, so they are stored as `Graz (2019)`, `Graz (2020)` and so on.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..errors import refusal
from ..model.climate import Climate
from . import store

_NAME_AND_YEAR = re.compile(r"(.*) \((\d{4})\)")


def named(years: dict[int, Climate], name: str) -> list[Climate]:
    """The years, each with the name under which it is stored."""
    if len(years) == 1:
        return [replace(climate, name=name) for climate in years.values()]
    return [replace(climate, name=f"{name[:50]} ({number:04})") for number, climate in years.items()]


def common_name(climate: Climate) -> str:
    match = _NAME_AND_YEAR.fullmatch(climate.name)
    return match[1] if match else climate.name


def keys(name: str) -> list[str]:
    """The store's keys of the years that belong to this name, in rising order."""
    pattern = re.compile(re.escape(store.key_of(name)) + r"\d{4}")
    return [key for key in store.keys() if pattern.fullmatch(key) and _NAME_AND_YEAR.fullmatch(store.load(key).name)]  # noqa: SIM118


def load(name: str) -> dict[int, Climate]:
    """The years that belong to this name, by their numbers. It is empty if there are none."""
    years = {int(key[-4:]): store.load(key) for key in keys(name)}
    return {number: replace(climate, name=common_name(climate)) for number, climate in years.items()}


def make_room(climates: Sequence[Climate], *, overwrite: bool) -> None:
    """Remove the stored years that would be mixed with these new ones, or would hide them."""
    new = {store.key_of(climate.name) for climate in climates}
    for name in dict.fromkeys(common_name(climate) if len(climates) > 1 else climate.name for climate in climates):
        old = [key for key in (store.key_of(name), *keys(name)) if key not in new and store.holds(key)]
        if old and not overwrite:
            raise refusal(store.path_of(old[0]), f"other years are stored as {name}; give --replace, or another --name")
        for key in old:
            while store.holds(key):  # a calibration goes first
                store.remove(key)
