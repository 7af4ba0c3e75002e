"""A rate of change of the mean fluid temperature that is not dominated by noise.

The capacity term a5·dϑm/dt multiplies the noise of the sensors, and the ripple of the rig's thermostat. With rows 10 s
apart and a heavy collector, 0.01 K gives 50 W/m². So the rates of inlet and outlet are smoothed, but only where the
smoothed rate agrees with the less smoothed ones within their noise. A real change, as at a cloud's edge, is kept.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...model.year import Floats
from .points import Stretches

INLET_WINDOW, OUTLET_WINDOW = 1800.0, 300.0
"""The longest times in seconds over which the rates are smoothed. The outlet must be able to follow the clouds."""
_LARGEST_RIPPLE = 0.2
"""A change of the inlet temperature by more than this many kelvins within a window is not taken for ripple."""
_AGREEMENT = 3.0
"""Two rates agree if their intervals of this many standard deviations overlap."""


class SmoothedRate(NamedTuple):
    values: Floats
    """dϑm/dt in K/s for each row of the stretches."""
    noise: float
    """The standard deviation of the noise of the mean temperature in K."""


def temperature_noise(stretches: Stretches, values: Floats) -> float:
    """Estimate the noise in K from how far each value is from the line through its two neighbours."""
    is_inner = stretches.joined[:-1] & stretches.joined[1:]
    if is_inner.sum() < 30:
        return 0.0
    steps = np.diff(stretches.seconds)
    weight = steps[1:] / (steps[:-1] + steps[1:])
    misses = weight * values[:-2] + (1 - weight) * values[2:] - values[1:-1]
    sizes = np.sort(np.abs(misses / np.sqrt(1 + weight**2 + (1 - weight) ** 2))[is_inner])
    # The largest tenth holds the real changes. For normal noise the others have an RMS of 0.789 standard deviations.
    return float(np.sqrt(np.mean(np.square(sizes[: 9 * len(sizes) // 10])))) / 0.789


def smoothed_rate(stretches: Stretches, inlet: Floats, outlet: Floats, tolerable: float) -> SmoothedRate | None:
    """Smooth the rate until its noise is below `tolerable` K/s. Return None if it is below that without smoothing."""
    step, noise = stretches.usual_step, temperature_noise(stretches, (inlet + outlet) / 2)
    if noise / step / np.sqrt(2) <= tolerable or 4 * step > OUTLET_WINDOW:
        return None
    outlet_noise, raw_inlet, raw_outlet = temperature_noise(stretches, outlet), *map(stretches.rate, (inlet, outlet))
    inlets, outlets, reach = [], [], 0
    while (window := (2 * reach + 2) * step) <= INLET_WINDOW:
        kernel = np.bartlett(2 * reach + 3)[1:-1] / (reach + 1)
        rate = _smoothed(stretches, raw_inlet, kernel)
        ripple = min(1.483 * float(np.median(np.abs(rate - np.median(rate)))), _LARGEST_RIPPLE / window)
        inlets.append((rate, ripple))
        # The ripple passes through the collector, so the outlet has it too.
        error = float(np.hypot(ripple, outlet_noise / step * np.linalg.norm(np.convolve(kernel, [0.5, 0, -0.5]))))
        if window <= OUTLET_WINDOW:
            outlets.append((_smoothed(stretches, raw_outlet, kernel), error))
        if error <= tolerable:
            break
        reach += max(reach // 2, 1)
    mean = (_smoothest_that_agrees(inlets) + _smoothest_that_agrees(outlets)) / 2
    lost = (raw_inlet + raw_outlet) / 2 - mean
    for rows in stretches.segments:  # the heat that the collector stores over a period must stay the same
        mean[rows] += np.average(lost[rows], weights=stretches.durations[rows])
    return SmoothedRate(mean, noise)


def _smoothest_that_agrees(rates: Iterable[tuple[Floats, float]]) -> Floats:
    """Of ever smoother rates with their noise, take for each row the last one that agrees with all before it."""
    (chosen, error), *smoother = rates
    low, high = chosen - _AGREEMENT * error, chosen + _AGREEMENT * error
    for rate, error in smoother:
        low, high = np.maximum(low, rate - _AGREEMENT * error), np.minimum(high, rate + _AGREEMENT * error)
        chosen = np.where(low <= high, rate, chosen)
    return chosen


def _smoothed(stretches: Stretches, values: Floats, kernel: Floats) -> Floats:
    return np.concatenate([_weighted_means(values[rows], kernel) for rows in stretches.segments])


def _weighted_means(values: Floats, kernel: Floats) -> Floats:
    middle = slice(len(kernel) // 2, len(kernel) // 2 + len(values))
    return np.convolve(values, kernel)[middle] / np.convolve(np.ones(len(values)), kernel)[middle]
