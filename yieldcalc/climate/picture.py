"""A page that shows every hour of a year, with the doubtful stretches marked. A person sees most faults at once."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..formats.text import one_line
from ..formats.typesetting import FONT, Typesetter
from ..model.climate import Stretch
from ..model.year import FIRST_DAY_OF_MONTH, HOURS, MONTH_NAMES, Floats
from ..version import __version__
from .intake.year import FaultyYear
from .lookup import LoadedClimate
from .quality.stretches import dates_in

_LIGHT = ((16, 20, 50), (52, 84, 150), (60, 160, 150), (200, 205, 80), (255, 250, 205))
_WARMTH = ((35, 60, 130), (110, 170, 215), (245, 243, 225), (240, 180, 90), (130, 70, 20))
"""Colour scales from low to high, as red, green and blue. They have no red, which marks the doubtful stretches."""
_MISSING = (170, 170, 170)
_TITLES = {
    "ghi": "Global horizontal irradiance, W/m²",
    "dni": "Beam normal irradiance, W/m²",
    "bhi": "Beam irradiance on the horizontal, W/m²",
    "dhi": "Diffuse horizontal irradiance, W/m²",
    "temp_air": "Air temperature, °C",
}
_AXES = "Each column is a day and each row an hour."


class YearPage(NamedTuple):
    title: str
    subtitle: str
    series: Mapping[str, Floats]
    doubtful: Sequence[Stretch]
    remarks: Sequence[str]
    horizon: Sequence[tuple[float, float]] = ()
    """Day and hour of some sunrises and sunsets."""


def picture_of(climate: LoadedClimate) -> bytes:
    """A PDF with one page for each year."""
    remarks = [f"Warning: {text}" for text in climate.warnings] + list(climate.year.notes)
    pages = [
        YearPage(
            f"{year.name}, year {number}" if number else year.name,
            f"Latitude {year.latitude:g}, longitude {year.longitude:g}; {year.kind} climate, "
            f"checksum {climate.checksum}. "
            f"These are the hours as they are used, after any repair, in UTC{year.utc_offset:+g}. {_AXES} "
            "The white dots are sunrise and sunset.",
            year.columns(),
            year.doubtful,
            remarks,
            _horizon(year.sun().up),
        )
        for number, year in (climate.years or {0: climate.year}).items()
    ]
    return _typeset(pages)


def picture_of_refused(name: str, error: FaultyYear) -> bytes:
    """A PDF of a year that cannot be used, so that the user can see why."""
    year = error.year
    subtitle = f"This year is refused. {_AXES} Grey hours have no value."
    remarks = [f"Error: {fault.message}." for fault in error.faults]
    title = f"{name}, {year.name}" if year.name else name
    return _typeset([YearPage(title, subtitle, year.series, year.stretches(), remarks)])


def _typeset(pages: Sequence[YearPage]) -> bytes:
    months = [(name[:3], int(day)) for name, day in zip(MONTH_NAMES, FIRST_DAY_OF_MONTH, strict=True)]
    data = {"font": FONT, "footer": f"yieldcalc {__version__}", "months": months, "pages": list(map(_page, pages))}
    return Typesetter("climate_year.typ")(data)


def _page(page: YearPage) -> dict[str, Any]:
    doubts: dict[tuple[str, str], list[Stretch]] = {}
    for stretch in page.doubtful:
        doubts.setdefault((stretch.column, stretch.cause), []).append(stretch)
    keys = [*[key for key in ("ghi", "dni", "bhi", "dhi") if key in page.series][:2], "temp_air"]
    panels = []
    for key in keys:
        # A fault of the diffuse irradiance shows in the beam, and one of the clock or the wind in the first panel.
        numbers: dict[tuple[int, int], list[str]] = {}
        for number, ((column, _), stretches) in enumerate(doubts.items(), 1):
            if key == (column if column in keys else keys[-2] if column in _TITLES else keys[0]):
                for stretch in stretches:
                    numbers.setdefault((stretch.start // 24, (stretch.end + 23) // 24), []).append(str(number))
        marks = [(", ".join(labels), *days) for days, labels in numbers.items()]
        panels.append(_panel(key, page.series[key]) | {"marks": marks})
    return {
        "title": one_line(page.title),
        "subtitle": page.subtitle,
        "panels": panels,
        "horizon": page.horizon,
        "doubts": [_doubt_text(column, cause, stretches) for (column, cause), stretches in doubts.items()],
        "remarks": page.remarks,
    }


def _doubt_text(column: str, cause: str, stretches: Sequence[Stretch]) -> str:
    hours = np.zeros(HOURS, dtype=np.bool_)
    for stretch in stretches:
        hours[stretch.start : stretch.end] = True
    return f"{'The clock' if column == 'time' else f'The column {column}'} {cause} {dates_in(hours)}."


def _panel(key: str, values: Floats) -> dict[str, Any]:
    known = np.append(values[~np.isnan(values)], [] if np.isfinite(values).any() else [0])
    if key == "temp_air":
        colours, low, high = _WARMTH, 10 * np.floor(known.min() / 10), 10 * np.floor(known.max() / 10) + 10
        ticks = np.arange(low, high + 1, 10 if high - low <= 70 else 20)
    else:
        colours, low, high = _LIGHT, 0, 1200
        ticks = np.arange(0, 1201, 300)

    def painted(shares: Floats) -> list[int]:
        stops = np.linspace(0, 1, len(colours))
        pixels = np.stack([np.interp(shares, stops, channel) for channel in zip(*colours, strict=True)], axis=-1)
        channels: list[int] = np.where(np.isnan(pixels), _MISSING, pixels).round().astype(int).ravel().tolist()
        return channels

    return {
        "title": _TITLES[key],
        "pixels": painted(((values - low) / (high - low)).reshape(365, 24).T[::-1]),
        "scale": painted(np.linspace(1, 0, 64)),
        "ticks": [((tick - low) / (high - low), f"{tick + 0:g}".replace("-", "−")) for tick in ticks.tolist()],
        "shows_horizon": key != "temp_air",
    }


def _horizon(sun_up: Floats) -> list[tuple[float, float]]:
    """Where cos θz changes its sign between two rows, on every third day."""
    before = np.flatnonzero(np.diff(sun_up > 0))
    days, hours = np.divmod(before + 0.5 + sun_up[before] / (sun_up[before] - sun_up[before + 1]), 24)
    return [
        (day + 0.5, round(hour, 2)) for day, hour in zip(days.tolist(), hours.tolist(), strict=True) if day % 3 == 0
    ]
