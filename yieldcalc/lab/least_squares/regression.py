"""Linear least squares, ordinary or weighted: the one regression behind every fit."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...errors import Fault, InputError, listed, refusal
from ...model.year import Floats

LARGEST_CONDITION = 2000.0
"""The largest condition number of the regressors, each scaled to length 1. Beyond it, noise decides the result."""


class Collinear(InputError):
    """The data cannot tell the coefficients in `names` apart."""

    names: list[str]


@dataclass(frozen=True)
class Regression:
    names: tuple[str, ...]
    values: Floats
    covariance: Floats
    """s²(XᵀWX)⁻¹ with s² = Σw·r²/(n − p)."""
    residuals: Floats
    """Measured minus fitted."""
    degrees_of_freedom: float
    """n − p, or fewer where the residuals are correlated."""

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def t_95(self) -> float:
        """Student's t for a two-sided 95 % interval."""
        return float(special.stdtrit(self.degrees_of_freedom, 0.975))

    def named(self, values: Floats) -> dict[str, float]:
        return dict(zip(self.names, values.tolist(), strict=True))

    def summary(self) -> dict[str, dict[str, float]]:
        """The estimates, their standard errors, and the half-widths of their 95 % intervals."""
        return {
            "parameters": self.named(self.values),
            "standard_errors": self.named(self.standard_errors),
            "confidence": self.named(self.t_95 * self.standard_errors),
        }

    def predict(self, regressors: Mapping[str, Floats]) -> tuple[Floats, Floats]:
        """The fitted curve at these points, and the half-width of its 95 % confidence band."""
        design = np.column_stack([regressors[name] for name in self.names])
        variance = np.einsum("ij,jk,ik->i", design, self.covariance, design)
        return design @ self.values, self.t_95 * np.sqrt(np.maximum(variance, 0))


def regress(
    regressors: Mapping[str, Floats], measured: Floats, where: object, advice: str, uncertainty: Floats | None = None
) -> Regression:
    """Fit measured = Σ coefficient·regressor, with weights 1/uncertainty² if given.

    `advice` says what to measure if the data cannot tell the coefficients apart.
    """
    names, design = tuple(regressors), np.column_stack(list(regressors.values()))
    count, unknowns = design.shape
    if count <= unknowns:
        raise refusal(
            where, f"too few points: {count} for {unknowns} parameters; at least {unknowns + 1} are needed. {advice}"
        )
    weights = np.ones(count) if uncertainty is None else 1 / uncertainty
    weighted = design * weights[:, None]
    lengths = np.linalg.norm(weighted, axis=0)
    lengths[lengths == 0] = 1
    left, singular, right = np.linalg.svd(weighted / lengths, full_matrices=False)
    if singular[-1] * LARGEST_CONDITION < singular[0]:
        tangled = [name for name, share in zip(names, right[-1], strict=True) if abs(share) > 0.1]
        error = Collinear(
            Fault(str(where), f"the data are collinear: they cannot determine {listed(tangled)}. {advice}")
        )
        error.names = tangled
        raise error
    inverse = right.T / singular / lengths[:, None]
    values = inverse @ (left.T @ (measured * weights))
    residuals = measured - design @ values
    variance = np.sum(np.square(residuals * weights)) / (count - unknowns)
    return Regression(names, values, variance * inverse @ inverse.T, residuals, count - unknowns)
