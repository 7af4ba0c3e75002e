"""What the errors of a collector's parameters mean for its annual yields."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..case.case import Case
from ..case.parameters import build_collector
from ..case.uncertainty import NORMAL_95, Uncertainty, moved, taken_as_exact, uncertainty_of
from ..case.values import Findings
from ..errors import listed
from ..model import annual
from ..model.collector import LONGWAVE_TERMS, WIND_TERMS
from ..model.exposure import Exposure
from ..model.year import Floats
from ..notices import Notice, note

_STEP = 0.01
"""The step for a gradient, as a share of the parameter's error. Hardly an hour starts or stops delivering within it."""


def half_widths(case: Case, exposure: Exposure, temperatures: Sequence[float]) -> list[float] | None:
    """The half-width of each annual yield's 95 % interval, in kWh/m²; None for a case that states no errors.

    With g the yield's gradient, C the fit's covariance, k its coverage factor and s each systematic
    error's shift of the parameters, the half-width is √(k²·gᵀCg + 1.96²·Σ(g·s)²).
    """
    uncertainty = uncertainty_of(case.given, Findings())
    if uncertainty is None:
        return None
    shifts = np.column_stack(
        [uncertainty.coverage_factor * uncertainty.root, *(NORMAL_95 * s for s in uncertainty.systematic.values())]
    )
    steps = _STEP * np.linalg.norm(shifts, axis=1)
    gradient = _gradient(case.given, uncertainty, steps, exposure, temperatures)
    return [float(width) for width in np.linalg.norm(gradient.T @ shifts, axis=1)]


def _gradient(
    given: Mapping[str, Any], uncertainty: Uncertainty, steps: Floats, exposure: Exposure, temperatures: Sequence[float]
) -> Floats:
    """The yield's gradient, by parameter and temperature. Steady-state parameters are converted again at each step."""
    # A term that is 0 needs no wind or long-wave in the climate, and then its error cannot count.
    lacking = {
        *(WIND_TERMS if exposure.wind is None else ()),
        *(LONGWAVE_TERMS if exposure.net_longwave is None else ()),
    }
    varied = [moved(given, name, step) for name, step in zip(uncertainty.values, steps.tolist(), strict=True)]
    own, *others = (build_collector(dict(keys), Findings()) for keys in (given, *varied))
    collectors = [own, *(other if lacking.isdisjoint(other.terms) else own for other in others)]
    yields = annual.monthly_output(annual.group(collectors), exposure, temperatures).sum(axis=2)
    return np.asarray((yields[1:] - yields[0]) / np.where(steps > 0, steps, 1)[:, None])


def interval_notes(case: Case) -> Iterator[Notice]:
    """A note on what the intervals rest on, if the case has any."""
    uncertainty = uncertainty_of(case.given, Findings())
    if uncertainty is None:
        return
    fit = "the fit's errors" if "correlation_factor" in case.given else "the standard errors, taken as uncorrelated"
    causes = f", and from {listed(uncertainty.systematic)}" if uncertainty.systematic else " alone"
    equation = [] if "collector equation" in uncertainty.systematic else ["the collector equation"]
    exact = listed(["the climate", *taken_as_exact(uncertainty, case.given), *equation])
    yield note("interval", f"± is the 95 % interval from {fit}{causes}. It takes {exact} as exact.")
