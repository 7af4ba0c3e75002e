"""Whether the data span enough temperatures, angles and skies for the terms of a fit. The limits are ours."""

from typing import Any, NamedTuple

import numpy as np

from ...model.year import Floats
from ...notices import Notice, warning
from ..fitting.iam_models import lit_rows
from ..output.content import Plot, ReportTable, Trace, yes
from ..preparation.angles import degrees_of
from ..preparation.points import Points

_IN_A_SENTENCE = {
    "temperatures": ("The temperature difference ϑm − ϑa", " K"),
    "angles": ("The incidence angle", "°"),
    "skies": ("The diffuse fraction", ""),
    "winds": ("The wind speed", " m/s"),
}


class Span(NamedTuple):
    """The values of one quantity in a test, and the range that they should cover."""

    name: str
    label: str
    values: Floats
    low: float | None = None
    high: float | None = None
    """The data should reach down to `low` and up to `high`."""
    consequence: str = ""
    """A sentence on what is uncertain if they do not."""
    advice: str = ""

    @property
    def is_judged(self) -> bool:
        return self.low is not None or self.high is not None

    @property
    def covered(self) -> bool:
        """Whether several points reach each end: three of them, or in a long series a hundredth of them."""
        ordered, inner = np.sort(self.values), min(max(len(self.values) // 100, 2), len(self.values) // 8)
        reaches_down = self.low is None or ordered[inner] <= self.low
        return bool(reaches_down and (self.high is None or ordered[-1 - inner] >= self.high))

    @property
    def wanted(self) -> str:
        ends = [f"{sign} {end:g}" for sign, end in (("≤", self.low), ("≥", self.high)) if end is not None]
        return " to ".join(ends)


def spans(points: Points, *, dynamic: bool, unglazed: bool, fits_iam: bool = False) -> list[Span]:
    hot = 10 if unglazed else 40
    losses = "So the heat loss at other temperatures is extrapolated.", "Measure at more fluid temperatures."
    found = [
        Span("irradiance", "Irradiance, W/m²", points.irradiance),
        Span("temp_air", "Air temperature, °C", points.mean(points["temp_air"])),
        Span("temp_mean", "Mean fluid temperature, °C", points.mean(points["temp_mean"])),
        Span("temperatures", "ϑm − ϑa, K", points.delta_t, 10, hot, *losses),
    ]
    if dynamic:
        theta = degrees_of(points["cos_incidence"][lit_rows(points)])
        angles = "So η0,b or the IAM is extrapolated.", "Measure from the morning to the evening."
        limits: tuple[Any, ...] = (20.0, 50.0, *angles) if fits_iam else ()
        skies = "So Kd is uncertain.", "Measure on both a clear and a partly cloudy day."
        found += [Span("angles", "Incidence angle of the beam, °", theta, *limits)] * bool(len(theta))
        found += [
            Span("skies", "Diffuse fraction", points.diffuse_share, 0.3, 0.5, *skies),
            Span("rate", "dϑm/dt, K/min", 60 * points.mean(points.rate)),
        ]
    if "wind_speed" in points:
        winds = "So the yields hold only for the wind of the test.", "Measure in both light and strong wind."
        limits = (1.5, 2.5, *winds) if unglazed else ()
        found.append(Span("winds", "Wind speed, m/s", points.mean(points["wind_speed"]), *limits))
    if "net_longwave" in points:
        found.append(Span("longwave", "Net long-wave irradiance, W/m²", points.mean(points["net_longwave"])))
    return found


def table(found: list[Span]) -> ReportTable:
    rows = [
        [s.label, float(s.values.min()), float(s.values.max()), s.wanted, yes(s.covered) if s.is_judged else ""]
        for s in found
    ]
    return ReportTable("Range of the data", ["Quantity", "Lowest", "Highest", "Wanted", "Enough"], rows)


def figures(found: list[Span]) -> dict[str, Any]:
    return {
        span.name: {"minimum": float(span.values.min()), "maximum": float(span.values.max())}
        | ({"covered": span.covered} if span.is_judged else {})
        for span in found
    }


def notices(found: list[Span]) -> list[Notice]:
    notices = []
    for span in (span for span in found if not span.covered):
        quantity, unit = _IN_A_SENTENCE[span.name]
        places = 1 if unit else 2
        message = (
            f"{quantity} only varies from {span.values.min():.{places}f} to {span.values.max():.{places}f}{unit}, but "
            f"several points should be below {span.low:g}{unit} and above {span.high:g}{unit}. {span.consequence}"
        )
        notices.append(warning("range-too-narrow", message, span.advice))
    return notices


def scatter(title: str, x_title: str, x: list[float], y_title: str, y: list[float]) -> Plot:
    return Plot(title, x_title, y_title, [Trace(y_title, x, y, "points")])
