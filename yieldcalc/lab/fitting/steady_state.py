"""Steady-state parameters, by least squares over efficiencies:

glazed     η = η0,hem − a1·ΔT/G − a2·ΔT²/G
unglazed   η = η0,hem·(1 − bu·u) − (b1 + b2·u)·ΔT/G″, with η and G″ = G + (ε/α)·L for the net irradiance

The first is after Hertel et al., "Comparison between the Experimental and the Extrapolated Stagnation Temperature".
Their eq. 11 lacks the division by n − p; the usual estimator is used.
"""

from collections.abc import Callable

import numpy as np

from ...errors import InputError, refusal
from ...model.conversion import DEFAULT_EPS_ALPHA
from ...model.year import Floats
from ..least_squares.equation import Equation, Values, solve
from ..least_squares.regression import regress
from ..preparation.points import Points
from ..preparation.selection import Selection
from ..setup import RigSetup
from .estimate import Estimate
from .glazing import LEAST_UNGLAZED_LOSS, is_too_hot_for_unglazed
from .term_choice import OUR_T_RATIO, choice_of, fixed_values

ADVICE = "Measure at four or more fluid temperatures, spread over the operating range"
_UNGLAZED_ADVICE = "Measure at three or more fluid temperatures, each in light and in strong wind"
_UNGLAZED = ("b1", "b2", "bu")
EPS_ALPHA_ERROR = 0.15
"""The standard uncertainty that we assume for the default ε/α. A black absorber has about 1."""
_LEVEL_GAP = 3.0
"""Points that are closer than this many kelvins belong to one temperature level."""


def regressors(delta_t: Floats, irradiance: Floats | float) -> dict[str, Floats]:
    return {"eta0_hem": np.ones_like(delta_t), "a1": -delta_t / irradiance, "a2": -np.square(delta_t) / irradiance}


def levels(delta_t: Floats) -> int:
    """Count the temperature levels."""
    count, start = 0, -np.inf
    for value in np.sort(delta_t):
        if value - start > _LEVEL_GAP:
            count, start = count + 1, value
    return count


def net_irradiance(points: Points, eps_alpha: float) -> Floats:
    """G″ in W/m². If the long-wave irradiance is not known, it is G."""
    return points.irradiance + (eps_alpha * points.mean(points["net_longwave"]) if "net_longwave" in points else 0)


def leave_out_stored_heat(selection: Selection, points: Points) -> None:
    """Leave out the points of a time series in which the collector still stores or releases heat.

    A heavy collector needs half an hour to settle after a cloud, although its outlet then changes only slowly. So its
    heat capacity is estimated by adding the term a5·dϑm/dt to the efficiency curve.
    """
    if not len(points):
        return
    stored = -points.mean(points.rate) / points.irradiance
    terms = regressors(points.delta_t, points.irradiance) | {"a5": stored}
    try:
        found = regress(terms, points.mean(points["power"]) / points.irradiance, "", "")
    except InputError:  # the fit itself will say what these points lack
        return
    capacity = found.values[-1] if found.values[-1] > OUR_T_RATIO * found.standard_errors[-1] else 0
    is_storing = np.abs(capacity * stored) > selection.limit("stored_heat") / 100
    rows = np.zeros(len(selection.kept), dtype=np.bool_)
    rows[points.rows] = np.repeat(is_storing, np.diff(points.starts, append=len(points.rows)))
    selection.leave_out("stored_heat", "the collector has not settled", rows, "stored_heat")


def _uncertainty(points: Points) -> Floats | None:
    return points.mean(points["uncertainty"]) if "uncertainty" in points else None


def _glazed(points: Points) -> Equation:
    terms = regressors(points.delta_t, points.irradiance)

    def evaluate(values: Values) -> tuple[Floats, dict[str, Floats]]:
        return np.sum([values[name] * term for name, term in terms.items()], axis=0), terms

    efficiency, start = points.mean(points["power"]) / points.irradiance, dict.fromkeys(terms, 0.0)
    return Equation(efficiency, start, evaluate, points.samples.where, ADVICE, points.seconds, _uncertainty(points))


def _unglazed(points: Points, eps_alpha: float) -> Equation:
    net, wind = net_irradiance(points, eps_alpha), points.mean(points["wind_speed"])
    reduced = points.delta_t / net

    def evaluate(values: Values) -> tuple[Floats, dict[str, Floats]]:
        eta0, shelter = values["eta0_hem"], 1 - values["bu"] * wind
        efficiency = eta0 * shelter - (values["b1"] + values["b2"] * wind) * reduced
        return efficiency, {"eta0_hem": shelter, "b1": -reduced, "b2": -wind * reduced, "bu": -eta0 * wind}

    efficiency, start = points.mean(points["power"]) / net, {"eta0_hem": 0.6, **dict.fromkeys(_UNGLAZED, 0.0)}
    where, uncertainty = points.samples.where, _uncertainty(points)
    return Equation(efficiency, start, evaluate, where, _UNGLAZED_ADVICE, points.seconds, uncertainty)


def _is_unglazed(points: Points, setup: RigSetup) -> bool:
    """Follow the user. Otherwise, wind must have a significant effect, and the unglazed equation must fit better."""
    stated = setup.get("unglazed", True if fixed_values(setup).keys() & _UNGLAZED else None)
    if stated and "wind_speed" not in points:
        raise refusal(points.samples.where, "no column wind_speed, which an unglazed collector's fit needs; add it")
    if stated is not None or "wind_speed" not in points:
        return bool(stated)
    if is_too_hot_for_unglazed(points):
        return False
    try:
        unglazed = solve(_unglazed(points, setup.values.get("eps_alpha", DEFAULT_EPS_ALPHA)), {})
    except InputError:
        return False
    if unglazed.values["b1"] + unglazed.values["b2"] * points["wind_speed"].mean() < LEAST_UNGLAZED_LOSS:
        return False  # the receiver of a concentrator feels the wind too
    feels_wind = any(unglazed.values[name] > OUR_T_RATIO * unglazed.errors[name] + 1e-9 for name in ("b2", "bu"))
    return feels_wind and (levels(points.delta_t) < 3 or unglazed.rms < solve(_glazed(points), {}).rms)


def _doubt_eps_alpha(estimate: Estimate) -> None:
    """Add the error of an ε/α that was assumed. It acts in the fit, and again when the yields are calculated."""
    other = DEFAULT_EPS_ALPHA + EPS_ALPHA_ERROR
    estimate.in_case = lambda values: {"eps_alpha": DEFAULT_EPS_ALPHA, **values}
    estimate.causes["assumed eps_alpha"] = {"eps_alpha": other, **estimate.refitted(_unglazed(estimate.points, other))}


def fit_steady(points: Points, setup: RigSetup) -> Estimate:
    equation: Callable[[Points], Equation]
    if _is_unglazed(points, setup):
        eps_alpha = setup.get("eps_alpha", DEFAULT_EPS_ALPHA)
        equation, optional = (lambda data: _unglazed(data, eps_alpha)), ["b2", "bu"]
    else:
        equation, optional = _glazed, ["a2"]
        if len(points) > 3 and (count := levels(points.delta_t)) < 3 - len(fixed_values(setup)):
            message = f"the data are collinear: a curve needs three temperature levels, not {count}. {ADVICE}"
            raise refusal(points.samples.where, message)
    choice = choice_of(setup, equation(points).start, optional)
    estimate = Estimate(points, choice.final(equation(points)), choice, equation)
    estimate.add_causes(setup)
    if "b1" in estimate.fit.values and "eps_alpha" not in setup:
        _doubt_eps_alpha(estimate)
    return estimate
