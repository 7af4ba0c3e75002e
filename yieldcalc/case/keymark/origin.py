"""Whether yieldcalc calculated a datasheet's yields itself, and on which climates. Our sheets print that on page 2."""

import re
from typing import NamedTuple

from ...formats.positioned_text import TextRegion, lines_of, text_of
from ..published_keys import CLIMATE_KINDS

_LIST = re.compile(r"Climates and their checksums: (.*)")
_STAND_IN = re.compile(r"stand\W?in climate", re.IGNORECASE)
_CLIMATE = re.compile(rf"(?:, )?(.+?) \(({'|'.join(CLIMATE_KINDS)}), ([0-9a-f]{{16}})\)")


class PrintedClimate(NamedTuple):
    label: str
    kind: str
    checksum: str


def printed_climates(page: TextRegion) -> list[PrintedClimate]:
    """The climates that are listed on a datasheet that yieldcalc wrote. The list is empty for any other sheet."""
    if not any("checksums" in phrase.text for phrase in page.phrases):
        return []
    found = _LIST.search(" ".join(map(text_of, lines_of(page.phrases))))
    climates, position = [], 0
    while found and (climate := _CLIMATE.match(found[1], position)):
        climates.append(PrintedClimate(*climate.groups()))
        position = climate.end()
    return climates


def calculated_on(climates: list[PrintedClimate], text: TextRegion, *, is_ours: bool) -> str | None:
    """The value of `LoadedCase.calculated_on`. A body's own form may carry our notice without our list of climates."""
    if climates:
        return max((climate.kind for climate in climates), key=CLIMATE_KINDS.index)
    if any(_STAND_IN.search(phrase.text) for phrase in text.phrases):
        return "stand-in"
    return "user" if is_ours or text.find("indicativeannualfigures.*") else None
