"""The covariance of a least-squares fit whose errors persist in time.

A dirty dome, a gust or a term that the equation lacks spoils many rows alike, so n rows are fewer than n
independent ones. The errors are taken as white noise plus a part whose correlation falls as exp(−Δt/τ):

    V = σ²·((1 − s)·I + s·R),   R_ij = exp(−|t_i − t_j|/τ)

The residuals alone understate s and τ, since the fit absorbs slow errors. The restricted likelihood allows for
that. It weighs a grid of s and τ, so that the doubt about both reaches the result too. The estimates stay those of
ordinary least squares, with the covariance X⁺·V·X⁺ᵀ. R⁻¹ is tridiagonal, so all takes time in proportion to n.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import linalg

from ...model.year import Floats
from .regression import Regression

_SHARES = (0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.995)
_LONGEST = 8 * 3600.0
"""The longest τ in seconds: a test day. An error that lasts through all days is a sensor's, and no fit can see it."""
_SLOW = 900.0
"""A time in seconds that is well above the time that the fluid takes to pass a collector."""
_EVIDENCE = 3.0
"""The log-likelihood by which correlated errors must beat white noise. White noise passes it in 1 fit of 50."""


class _Candidate(NamedTuple):
    weight: float
    variance: float
    share: float
    time: float


@dataclass(frozen=True)
class Autocorrelation:
    seconds: Floats
    candidates: list[_Candidate]
    """The values of s and τ that suit the residuals, with the most likely first."""

    @property
    def minutes(self) -> float:
        return self.candidates[0].time / 60

    def applied(self, regression: Regression, design: Floats) -> Regression:
        """The regression with the covariance under these errors, and the degrees of freedom that it has."""
        lengths = np.linalg.norm(design, axis=0)
        inverse = (np.linalg.pinv(design / lengths) / lengths[:, None]).T
        white = inverse.T @ inverse
        slow = {
            time: inverse.T @ linalg.solveh_banded(_inverse_correlation(self.seconds, time), inverse, lower=True)
            for time in {candidate.time for candidate in self.candidates}
        }
        each = np.array([c.variance * ((1 - c.share) * white + c.share * slow[c.time]) for c in self.candidates])
        weights = np.array([candidate.weight for candidate in self.candidates])
        # A variance with ν degrees of freedom has a logarithm that scatters with the variance 2/ν.
        logs = np.log(np.diagonal(each, axis1=1, axis2=2))
        scatter = float(np.mean(np.average(np.square(logs - np.average(logs, 0, weights)), 0, weights)))
        freedom = max(2 / (scatter + 2 / regression.degrees_of_freedom), 2)
        return replace(regression, covariance=np.average(each, 0, weights), degrees_of_freedom=freedom)


def _inverse_correlation(seconds: Floats, time: float) -> Floats:
    """R⁻¹ as two rows: its diagonal, and the band under the diagonal."""
    near = np.exp(-np.diff(seconds) / time)
    scale = 1 / (1 - np.square(near))
    return np.array([np.insert(scale, 0, 1) + np.append(scale - 1, 0), np.append(-near * scale, 0)])


def autocorrelation_of(design: Floats, residuals: Floats, seconds: Floats | None) -> Autocorrelation | None:
    """Estimate how the errors are correlated in time. Return None if the residuals look like white noise."""
    count, unknowns = design.shape
    if seconds is None or count < unknowns + 10 or residuals.std() < 1e-9:
        return None
    # Only the regressors' slow parts are allowed for. Their fast parts would let the likelihood explain the lag of a
    # real collector behind a cloud by quite other parameters, and then blame the difference on slow errors.
    slow = linalg.solveh_banded(
        _inverse_correlation(seconds, _SLOW), np.column_stack([design, np.ones(count)]), lower=True
    )
    columns = np.column_stack([np.linalg.qr(slow[:, :-1] / slow[:, -1:])[0], residuals])

    def likelihood(grams: Floats, log_determinants: Floats | float) -> tuple[Floats, Floats]:
        """The log-likelihood and σ², from each [X r]ᵀV⁻¹[X r]. Its last Cholesky pivot is the generalised residual."""
        pivots = np.square(np.diagonal(np.linalg.cholesky(grams), axis1=1, axis2=2))
        total = log_determinants + np.log(pivots[:, :-1]).sum(axis=1) + (count - unknowns) * np.log(pivots[:, -1])
        return -total / 2, pivots[:, -1] / (count - unknowns)

    grid, grams, log_determinants = [], [], []
    step = float(np.median(np.diff(seconds)))
    for time in np.geomspace(step / 2, max(_LONGEST, 4 * step), 14).tolist():
        diagonal, below = _inverse_correlation(seconds, time)
        product = diagonal[:, None] * columns
        product[1:] += below[:-1, None] * columns[:-1]
        product[:-1] += below[:-1, None] * columns[1:]
        of_correlation = float(np.log(1 - np.exp(-2 * np.diff(seconds) / time)).sum())
        for share in _SHARES:  # V⁻¹ = (s·I + (1 − s)·R⁻¹)⁻¹·R⁻¹
            pivots, _, solved, _ = linalg.lapack.dptsv(
                (1 - share) * diagonal + share, (1 - share) * below[:-1], product
            )
            grid.append((share, time))
            grams.append(columns.T @ solved)
            log_determinants.append(np.log(pivots).sum() + of_correlation)
    fits, variances = likelihood(np.array(grams), np.array(log_determinants))
    found = sorted(zip(fits.tolist(), variances.tolist(), *zip(*grid, strict=True), strict=True), reverse=True)
    best = found[0][0]
    if best - likelihood((columns.T @ columns)[None], 0.0)[0][0] < _EVIDENCE:
        return None
    return Autocorrelation(seconds, [_Candidate(np.exp(fit - best), *rest) for fit, *rest in found if fit > best - 6])
