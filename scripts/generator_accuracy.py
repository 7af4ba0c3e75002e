"""Measure the generator on years that it was not fitted to.

    python scripts/generator_accuracy.py DATA MORE

The two folders are described in `real_years.py`. It prints the tables of docs/evidence/synthesis.md, and the figures of
`yieldcalc/climate/synthesis/held_out.py`. Run it after every change to the generator.
"""

import sys
from itertools import product
from pathlib import Path

import numpy as np
from fit_generator import held_out_shapes
from real_years import FLAT_PLATE, TROUGH, TUBES, annual_figures, final_years, fitted_years, monthly_of

from yieldcalc.climate.synthesis.generator import synthesize
from yieldcalc.climate.synthesis.shape import SHAPE, Shape
from yieldcalc.model.climate import Climate
from yieldcalc.model.mounting import Mounting, default_mounting
from yieldcalc.model.year import Floats

AIM = (2, 3, 5)
INPUTS = list(product((True, False), repeat=3))
"""Whether the diffuse sums, the anchor and the daily extremes are given."""
USUAL = INPUTS.index((True, True, False))
USES = ("Flat plate", "Tubes", "Flat plate on a wall facing the equator", "The same facing west", "Tracking trough")


def _errors(real: Climate, shape: Shape) -> Floats:
    """% of the yield, by input, use (see `USES`) and temperature."""
    made = [
        synthesize(monthly_of(real, with_diffuse=diffuse, with_anchor=anchor, with_extremes=extremes), shape=shape)
        for diffuse, anchor, extremes in INPUTS
    ]
    return 100 * (np.array([_yields(year) for year in made]) / _yields(real) - 1)


def _yields(year: Climate) -> Floats:
    others = (
        (FLAT_PLATE, Mounting(90, default_mounting(year.latitude).azimuth)),
        (FLAT_PLATE, Mounting(90, 90)),
        (TROUGH, Mounting(tracking="ns-axis")),
    )
    rows = [annual_figures(year, [collector], mounting, "corrected") for collector, mounting in others]
    return np.vstack([annual_figures(year, [FLAT_PLATE, TUBES]), *rows])[:, 1:]


def _summary(errors: Floats) -> tuple[Floats, Floats]:
    """Root mean square and largest, over the years."""
    return np.sqrt(np.mean(errors**2, axis=0)).round(1), np.abs(errors).max(axis=0).round(1)


def _row(label: str, errors: Floats) -> None:
    cells = [" / ".join(f"{value:.1f}" for value in values) for values in _summary(errors)]
    print("", label, *cells, f"{(np.abs(errors) <= AIM).all(axis=1).sum()} of {len(errors)}", "", sep=" | ")


def main(data: Path, more: Path) -> None:
    fitted, final = fitted_years(data, more), final_years(data, more)
    shapes = held_out_shapes(list(fitted.values())) + [SHAPE] * len(final)
    errors = np.array([_errors(year, shape) for year, shape in zip((fitted | final).values(), shapes, strict=True)])
    for name, row in zip(fitted | final, errors[:, USUAL, 0], strict=True):
        print(f"{name}: {row.round(1)}")
    _row("Each site left out in turn", errors[: len(fitted), USUAL, 0])
    _row("The final set", errors[len(fitted) :, USUAL, 0])
    for index, use in enumerate(USES):
        _row(use, errors[:, USUAL, index])
    for index, given in enumerate(INPUTS):
        _row(" | ".join("yes" if is_given else "no" for is_given in given), errors[:, index, 0])
    print(f"YEARS = {len(errors)}\n_MEASURED = {{")
    for index, given in enumerate(INPUTS):
        print(f"    {given}: {tuple(tuple(values.tolist()) for values in _summary(errors[:, index, 0]))},")
    print("}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
