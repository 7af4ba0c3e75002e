"""Find how much a drifting inlet temperature makes the yields of a quasi-dynamic fit uncertain.

The fit finds a5 mostly from passing clouds. If the absorber follows the sun slowly, as in many tubes, that a5 is
several times the heat that the collector really stores. For a rising inlet the term a5·dϑm/dt is then too large, and
the fit makes up for it with parameters that are too good. No averaging helps, and the residuals hardly show it.
"""

from dataclasses import replace

import numpy as np

from ...case.uncertainty import NORMAL_95
from ...errors import InputError
from ...notices import Notice, warning
from ..least_squares.regression import regress
from .estimate import Estimate
from .quasi_dynamic import DynamicFit
from .trial_yields import largest_share, trial_temperatures, trial_yields

CAUSE = "inlet drift"
_LARGEST_DOUBT = 0.5
"""The capacity that a change of the inlet meets is between 0 and a5. Its standard uncertainty is at most half of a5."""
_NEGLIGIBLE, _SERIOUS = 0.001, 0.015
"""The shares of a yield above which the effect is added to the interval, and above which there is a warning."""


def _doubt(estimate: Estimate) -> float:
    """The standard uncertainty of the inlet's capacity as a share of a5. It is small if the data confirm a5 for it."""
    fit, points = estimate.fit, estimate.points
    regressors = dict(zip(fit.regression.names, fit.design.T, strict=True))
    regressors[CAUSE] = fit.values["a5"] * points.mean(points.inlet_rate)
    try:
        found = regress(regressors, fit.residuals, "", "")
    except InputError:  # the data cannot tell the inlet's capacity from the other parameters
        return _LARGEST_DOUBT
    if fit.autocorrelation:
        found = fit.autocorrelation.applied(found, np.column_stack(list(regressors.values())))
    return min(float(np.hypot(found.values[-1], found.standard_errors[-1])), _LARGEST_DOUBT)


def allow_for_inlet_drift(dynamic: DynamicFit) -> list[Notice]:
    """Fit again with less capacity for changes of the inlet, and add what that moves to the systematic errors."""
    estimate, points = dynamic.estimate, dynamic.estimate.points
    doubted = replace(points, rate=points.rate - _doubt(estimate) * points.inlet_rate)
    values, temperatures = estimate.refitted(estimate.equation(doubted)), trial_temperatures(points)
    own, moved = (trial_yields(dynamic.collector(one), temperatures) for one in (estimate.fit.values, values))
    move = largest_share(moved - own, own)
    if move > _NEGLIGIBLE:
        estimate.causes[CAUSE] = estimate.in_case(values)
    if move <= _SERIOUS:
        return []
    drift = 3600 * float(points.inlet_rate @ points.durations / points.durations.sum())
    average = f", on average by {drift:+.1f} K/h" if abs(drift) >= 0.2 else ""
    message = (
        f"The inlet temperature changes during the test{average}. The collector equation has one heat capacity for "
        "changes of both the sun and the inlet, which may not hold. So the yields may be wrong by up to "
        f"{100 * NORMAL_95 * move:.0f} %, and their interval was widened."
    )
    return [warning("inlet-drifts", message, "Keep the inlet temperature constant during each test period.")]
