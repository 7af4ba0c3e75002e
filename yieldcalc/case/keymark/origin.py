"""Whether yieldcalc calculated a datasheet's yields itself, and on which climates. Our sheets print that on page 2."""

import re
from typing import NamedTuple

from ...formats.pdf import TextRegion, lines_of, text_of
from ..published_keys import CLIMATE_KINDS

_LIST = re.compile(r"Climates and their checksums: (.*)")
_CLIMATE = re.compile(rf"(?:, )?(.+?) \(({'|'.join(CLIMATE_KINDS)}), ([0-9a-f]{{16}})\)")


class PrintedClimate(NamedTuple):
    label: str
    kind: str
    checksum: str


def printed_climates(page: TextRegion) -> list[PrintedClimate]:
    """The climates that a sheet of ours names. The list is empty for somebody else's sheet."""
    found = _LIST.search(" ".join(map(text_of, lines_of(page.phrases))))
    climates, position = [], 0
    while found and (climate := _CLIMATE.match(found[1], position)):
        climates.append(PrintedClimate(*climate.groups()))
        position = climate.end()
    return climates


def calculated_on(climates: list[PrintedClimate], page: TextRegion, *, is_ours: bool) -> str | None:
    """The value of `LoadedCase.calculated_on`. A body's own form may carry our notice without our list."""
    if climates:
        return max((climate.kind for climate in climates), key=CLIMATE_KINDS.index)
    if page.find(".*standinclimate.*"):
        return "stand-in"
    return "user" if is_ours else None
