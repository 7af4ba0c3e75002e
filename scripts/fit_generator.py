"""Fit the generator's constants to real years, and print them for `yieldcalc/climate/synthesis/shape.py`.

    python scripts/fit_generator.py DATA MORE

The two folders are described in `real_years.py`. The fit starts from the present constants,
prints better ones after each step and takes minutes.
"""

import sys
from dataclasses import astuple, fields
from multiprocessing.pool import Pool
from pathlib import Path

import numpy as np
from real_years import FLAT_PLATE, SAMPLES, TROUGH, TUBES, annual_figures, further_years, monthly_of, sample
from scipy.optimize import least_squares

from yieldcalc.climate.synthesis.generator import synthesize
from yieldcalc.climate.synthesis.shape import SHAPE, Shape
from yieldcalc.model.climate import Climate
from yieldcalc.model.mounting import Mounting, default_mounting
from yieldcalc.model.year import Floats

AIM = np.array([0.02, 0.02, 0.03, 0.05])
"""Relative error of the irradiation, and of the yields at 25, 50 and 75 °C."""
SCALE = Shape(
    transmittance=(0.05, 0.02, 0.02, 0.02, 0.02), mass_power=0.1, spread=(0.5, 0.2, 0.2, 0.2, 0.2),
    clear_diffuse=(0.3, 0.15, 0.15, 0.15, 0.15), cloudy_diffuse=0.05, onset=0.4, steepness=0.4, clearing=0.6,
    darkening=0.4, low_sun=0.6, stretch=0.4, usual_contrast=0.5, lean_spread=0.3, lean_low_sun=0.4,
    warming=0.004, continentality=0.4,
)  # fmt: skip
"""A move of this size from the start costs half as much as missing the aim once."""

_years: list[tuple[Climate, float]] = []


def _keep(years: list[tuple[Climate, float]]) -> None:
    _years[:] = years


def _shape(values: Floats) -> Shape:
    rest = iter(values.tolist())
    return Shape(*(tuple(next(rest) for _ in v) if isinstance(v, tuple) else next(rest) for v in astuple(SHAPE)))


def _brightest(year: Climate) -> Floats:
    """Upper percentiles of the clearness and of the beam, as shares of the light above the atmosphere."""
    sun = year.sun()
    high = sun.up > 0.2
    clearness, beam = year.ghi[high] / (sun.extraterrestrial * sun.up)[high], (year.dni / sun.extraterrestrial)[high]
    return np.append(np.percentile(clearness, [90, 99.5]), np.percentile(beam, 99.5))


def _misses(values: Floats) -> Floats:
    """Each miss, and its weight. Other planes, the brightest hours and the air's daily range keep it realistic."""
    misses = []
    for real, weight in _years:
        made, from_global = (synthesize(monthly_of(real, with_diffuse=d), shape=_shape(values)) for d in (True, False))
        steep = Mounting(70, default_mounting(real.latitude).azimuth)
        for year, collector, mounting, share in (
            (made, FLAT_PLATE, None, 1.0),
            (from_global, FLAT_PLATE, None, 0.5),
            (made, TUBES, steep, 0.15),
            (made, TROUGH, Mounting(tracking="ns-axis"), 0.1),
        ):
            ours, theirs = (annual_figures(y, [collector], mounting, "corrected")[0] for y in (year, real))
            misses += [(miss, weight * share) for miss in (ours / theirs - 1) / AIM]
        ranges = [np.ptp(year.temp_air.reshape(365, 24), axis=1).mean() for year in (made, real)]
        misses.append((ranges[0] - ranges[1], 0.1))
        misses += [(miss, 0.3) for miss in (_brightest(made) - _brightest(real)) / 0.03]
    return np.array(misses).T


def _cost(misses: Floats, weights: Floats, moves: Floats, strictness: float) -> Floats:
    """Residuals. For the samples' flat plate the aim is a bound, so a miss that nears it weighs more."""
    beyond = strictness * np.maximum(np.abs(misses[weights == 1]) - 0.7, 0)
    return np.concatenate([weights * misses, beyond, 0.5 * moves])


def _step(pool: Pool, start: Floats, scale: Floats, moves: Floats, strictness: float) -> Floats:
    """Better moves: a linear model of the misses proposes steps of several lengths, and the best is kept."""
    trials = np.vstack([np.zeros(len(moves)), 0.1 * np.eye(len(moves))])
    (misses, weights), *moved = pool.map(_misses, start + scale * (moves + trials))
    slopes = (np.array(moved)[:, 0] - misses).T / 0.1

    def damped(step: Floats, damping: float) -> Floats:
        return np.concatenate([_cost(misses + slopes @ step, weights, moves + step, strictness), damping * step])

    proposed = [moves + least_squares(damped, np.zeros(len(moves)), args=(d,)).x for d in (1, 2.5, 6, 15)]
    tried = [(misses, weights), *pool.map(_misses, start + scale * np.array(proposed))]
    costs = [np.sum(_cost(*t, m, strictness) ** 2) for t, m in zip(tried, [moves, *proposed], strict=True)]
    best = int(np.argmin(costs))
    worst = np.abs(tried[best][0][weights == 1]).max()
    print(f"cost {costs[0]:.1f} to {costs[best]:.1f}; worst sample at {worst:.2f} of its aim", file=sys.stderr)
    return [moves, *proposed][best]


def main(data: Path, more: Path) -> None:
    years = [(sample(data, name), 1.0) for name in SAMPLES] + [(y, 0.5) for y in further_years(more)[0].values()]
    start, scale = np.hstack(astuple(SHAPE)), np.hstack(astuple(SCALE))
    moves = np.zeros(len(start))
    with Pool(initializer=_keep, initargs=(years,)) as pool:
        for strictness in (0, 0, 0, 2, 4, 4, 8, 8, 12, 12, 12):
            moves = _step(pool, start, scale, moves, strictness)
            shape = _shape(np.round(start + scale * moves, 4))
            lines = [f"    {field.name}={getattr(shape, field.name)}," for field in fields(shape)]
            print("SHAPE = Shape(", *lines, ")", sep="\n", flush=True)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
