"""Decide whether an IAM with more parameters describes the data clearly better than a simpler one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ...model.year import Floats
from ..least_squares.equation import CollectorFit
from ..preparation.points import Points
from .iam_models import IamModel

LEAST_MISFIT = 0.01
"""Two IAMs suit the data equally well if they differ by less than this share of the absorbed beam (RMS)."""
_CHANCE = 0.001


@dataclass(frozen=True)
class IamFit:
    """A form of the IAM, and the fit of the collector equation with it."""

    model: IamModel
    fit: CollectorFit

    def absorbed_beam(self, points: Points) -> Floats:
        """η0,b·Kb·Gb in W/m², for each row."""
        return self.fit.values["eta0_b"] * self.model.modifier(self.fit.values)[0] * points["beam"]

    @cached_property
    def variance_factor(self) -> float:
        """How many times larger the variances of the IAM's parameters are because the residuals are correlated."""
        correlated, plain = self.fit.with_autocorrelation().errors, self.fit.errors
        return float(np.mean([np.square(correlated[name] / max(plain[name], 1e-300)) for name in self.model.start]))


def relative_size(difference: Floats, absorbed: Floats) -> float:
    return float(np.linalg.norm(difference) / max(float(np.linalg.norm(absorbed)), 1e-9))


def is_beyond_chance(simple: IamFit, rich: IamFit, added: int) -> bool:
    """A χ² test of whether `added` more parameters lower the residuals by more than chance would."""
    gain = rich.fit.regression.degrees_of_freedom * (simple.fit.rms**2 - rich.fit.rms**2)
    return bool(gain > rich.variance_factor * rich.fit.rms**2 * special.chdtri(added, _CHANCE))


def misfit(simple: IamFit, rich: IamFit, points: Points) -> float:
    """The share of the absorbed beam (RMS) by which two IAMs differ. It is 0 unless it is large and beyond chance."""
    absorbed = rich.absorbed_beam(points)
    size = relative_size(simple.absorbed_beam(points) - absorbed, absorbed)
    added = len(rich.model.start)
    return size if size >= LEAST_MISFIT and added and is_beyond_chance(simple, rich, added) else 0.0
