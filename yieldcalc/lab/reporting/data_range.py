"""Whether the data span enough temperatures, angles and skies for the terms of a fit. The limits are ours."""

from typing import Any, NamedTuple

import numpy as np

from ...model.year import Floats
from ..fitting.iam_models import lit_rows
from ..output.content import Plot, ReportTable, Trace, yes
from ..preparation.angles import degrees_of
from ..preparation.points import Points


class Span(NamedTuple):
    name: str
    label: str
    values: Floats
    low: float | None = None
    high: float | None = None
    """The data should reach down to `low` and up to `high`."""
    consequence: str = ""

    @property
    def is_judged(self) -> bool:
        return self.low is not None or self.high is not None

    @property
    def covered(self) -> bool:
        """One point does not cover an end: it takes the third, or in a long series a hundredth of them."""
        ordered, inner = np.sort(self.values), min(max(len(self.values) // 100, 2), len(self.values) // 8)
        reaches_down = self.low is None or ordered[inner] <= self.low
        return bool(reaches_down and (self.high is None or ordered[-1 - inner] >= self.high))

    @property
    def wanted(self) -> str:
        ends = [f"{sign} {end:g}" for sign, end in (("≤", self.low), ("≥", self.high)) if end is not None]
        return " to ".join(ends)


def diffuse_share(points: Points) -> Floats:
    return points.mean(points["diffuse"]) / np.maximum(points.irradiance, 1)


def spans(points: Points, *, dynamic: bool, unglazed: bool, fits_iam: bool = False) -> list[Span]:
    hot, losses = (10 if unglazed else 40), "the heat loss and the yields at other temperatures are extrapolated"
    found = [
        Span("irradiance", "Irradiance, W/m²", points.irradiance),
        Span("temp_air", "Air temperature, °C", points.mean(points["temp_air"])),
        Span("temp_mean", "Mean fluid temperature, °C", points.mean(points["temp_mean"])),
        Span("temperatures", "ϑm − ϑa, K", points.delta_t, 10, hot, losses),
    ]
    if dynamic:
        theta = degrees_of(points["cos_incidence"][lit_rows(points)])
        limits = (20.0, 50.0, "η0,b or the IAM is extrapolated") if fits_iam else ()
        found += [Span("angles", "Incidence angle of the beam, °", theta, *limits)] * bool(len(theta))
        found += [
            Span("skies", "Diffuse share of the irradiance", diffuse_share(points), 0.3, 0.5, "Kd is uncertain"),
            Span("rate", "dϑm/dt, K/min", 60 * points.mean(points.rate)),
        ]
    if "wind_speed" in points:
        consequence = "the wind terms are not found, and the yields hold only for the wind of the test"
        limits = (1.5, 2.5, consequence) if unglazed else ()
        found.append(Span("winds", "Wind speed, m/s", points.mean(points["wind_speed"]), *limits))
    if "net_longwave" in points:
        found.append(Span("longwave", "Net long-wave irradiance, W/m²", points.mean(points["net_longwave"])))
    return found


def listing(found: list[Span]) -> ReportTable:
    rows = [
        [s.label, float(s.values.min()), float(s.values.max()), s.wanted, yes(s.covered) if s.is_judged else ""]
        for s in found
    ]
    return ReportTable("Range of the data", ["Quantity", "Least", "Most", "Wanted (ours)", "Enough"], rows)


def figures(found: list[Span]) -> dict[str, Any]:
    return {
        span.name: {"minimum": float(span.values.min()), "maximum": float(span.values.max())}
        | ({"covered": span.covered} if span.is_judged else {})
        for span in found
    }


def warnings(found: list[Span]) -> list[str]:
    return [
        f"The data span too few {span.name} ({span.label}: {span.values.min():.3g} to {span.values.max():.3g}; "
        f"wanted several points at {span.wanted.replace(' to ', ' and at ')}), so {span.consequence}."
        for span in found
        if not span.covered
    ]


def scatter(title: str, x_title: str, x: list[float], y_title: str, y: list[float]) -> Plot:
    return Plot(title, x_title, y_title, [Trace(y_title, x, y, "points")])
