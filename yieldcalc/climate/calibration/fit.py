"""Fitting a year to published figures with the least change, and finding its error on collectors that were left out.

The knobs x minimise |x|² + Σ rᵀC⁻¹r over the sheets' residuals r and covariances C, by Gauss-Newton steps.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.calibration import kind_of, marks_of
from ...model.climate import Climate
from ...model.collector import LONGWAVE_TERMS, WIND_TERMS
from ...model.year import Floats
from .evidence import CollectorYields, Irradiation, Yields, covariance
from .knobs import NUDGE, Knobs, rounded

CONTRADICTION = 5.0
"""A datasheet is set aside if it misses what the others predict for it by more than so many standard deviations."""
_MANY = 12
_ROUGH = 3.0
"""Before the first fit the slopes are inexact, so the sheets are trusted this many times less."""
_LIGHT_WITHOUT_GLAZED = 0.03
"""How much unglazed collectors alone may change the irradiance, as a share of the usual freedom.

They depend far more on wind and sky than on the light.
"""


@dataclass(frozen=True)
class Outcome:
    """A sheet's yields in kWh/m²: before, on the fitted year, and on a year fitted without its collector."""

    sheet: CollectorYields
    before: Floats
    after: Floats
    left_out: Floats
    is_set_aside: bool


@dataclass(frozen=True)
class YearFit:
    year: Climate
    outcomes: list[Outcome]
    is_undecided: bool
    """Whether two sheets contradict each other, with no third to say which is wrong."""


class _Problem:
    """The least-squares problem.

    Its residuals are whitened, so that they are independent and in standard deviations.
    """

    def __init__(self, start: Climate, sheets: Sequence[CollectorYields], totals: Sequence[Irradiation]) -> None:
        terms = {term for sheet in sheets for term in sheet.collector.terms}
        self.knobs = Knobs(
            start,
            light=1.0 if any(kind_of(sheet.collector) != "unglazed" for sheet in sheets) else _LIGHT_WITHOUT_GLAZED,
            months=any(len(total.values) == 12 for total in totals),
            wind=bool(terms & WIND_TERMS),
            sky=bool(terms & LONGWAVE_TERMS),
        )
        self.sheets, self._totals, self._yields = sheets, totals, Yields(sheets)
        marks = [marks_of(sheet.collector) for sheet in sheets]
        self.collector_of = np.array([marks.index(mark) for mark in marks])
        twins = [
            sum(m == mark and s.setup == sheet.setup for m, s in zip(marks, sheets, strict=True))
            for mark, sheet in zip(marks, sheets, strict=True)
        ]
        self._whiten = [
            np.linalg.inv(np.linalg.cholesky(covariance(s, start, n))) for s, n in zip(sheets, twins, strict=True)
        ]
        # The sheet that each residual belongs to; −1 for a total.
        counts = [*(len(sheet.yields) for sheet in sheets), sum(len(total.values) for total in totals)]
        self.sheet_of = np.repeat([*range(len(sheets)), -1], counts)

    def residuals(self, knobs: Floats) -> Floats:
        year = self.knobs.year(knobs)
        found = zip(self._whiten, self._yields.on(year), self.sheets, strict=True)
        of_totals = [(total.of(year) - total.values) / total.deviation for total in self._totals]
        return np.concatenate([*(whiten @ (yields - sheet.yields) for whiten, yields, sheet in found), *of_totals])

    def _hourly(self, year: Climate) -> Floats:
        of_sheets = (whiten @ hours for whiten, hours in zip(self._whiten, self._yields.hourly(year), strict=True))
        return np.vstack([*of_sheets, *(total.hourly(year) / total.deviation for total in self._totals)])

    def slopes(self, knobs: Floats) -> Floats:
        """The derivatives of the residuals by the knobs.

        Hours do not affect each other, so one small change of a quantity in all hours gives the derivatives for all of
        its knobs.
        """
        plain = self._hourly(self.knobs.year(knobs))
        return np.hstack(
            [
                (self._hourly(self.knobs.year(knobs, name)) - plain) @ shapes.T / NUDGE
                for name, shapes in self.knobs.shapes.items()
                if len(shapes)
            ]
        )

    @cached_property
    def at_start(self) -> tuple[Floats, Floats, Floats]:
        """The knobs, residuals and derivatives of the unchanged year. Every fit begins with these."""
        knobs = np.zeros(self.knobs.count)
        return knobs, self.residuals(knobs), self.slopes(knobs)

    def solve(self, weights: Floats) -> tuple[Floats, Floats]:
        """The best values of the knobs, and the derivatives near them."""
        knobs, residuals, slopes = self.at_start

        def cost(knobs: Floats, residuals: Floats) -> float:
            return float(knobs @ knobs + np.sum((weights * residuals) ** 2))

        for steps_taken in range(12):
            if steps_taken:
                slopes = self.slopes(knobs)
            step = _step(knobs, slopes, residuals, weights)
            before = cost(knobs, residuals)
            for length in (1, 0.5, 0.25, 0.1, 0.03):
                # The total irradiation is held so tightly that a straight step misses it, so the step is corrected.
                tried, aim = knobs + length * step, residuals + length * slopes @ step
                for _ in range(2):
                    tried = tried + _step(np.zeros(len(knobs)), slopes, self.residuals(tried) - aim, weights)
                if cost(tried, found := self.residuals(tried)) < before:
                    knobs, residuals = tried, found
                    break
            if cost(knobs, residuals) > before - 0.1:
                break
        return knobs, slopes

    def surprises(self, knobs: Floats, slopes: Floats, weights: Floats) -> Floats:
        """For each sheet with a weight: by how many standard deviations it misses what the others predict."""
        weighted, residuals = weights[:, None] * slopes, weights * self.residuals(knobs)
        spread = np.linalg.inv(_precision(weighted))
        residuals = residuals - weighted @ spread @ (weighted.T @ residuals + knobs)
        found = []
        for position in range(len(self.sheets)):
            own = self.sheet_of == position
            unexplained = np.eye(own.sum()) - weighted[own] @ spread @ weighted[own].T
            found.append(np.sqrt(residuals[own] @ np.linalg.solve(unexplained, residuals[own])))
        return np.array(found)


def _precision(slopes: Floats) -> Floats:
    return np.asarray(slopes.T @ slopes + np.eye(slopes.shape[1]))


def _step(knobs: Floats, slopes: Floats, residuals: Floats, weights: Floats) -> Floats:
    weighted = weights[:, None] * slopes
    return np.asarray(-np.linalg.solve(_precision(weighted), weighted.T @ (weights * residuals) + knobs))


def fit(start: Climate, sheets: Sequence[CollectorYields], totals: Sequence[Irradiation]) -> YearFit:
    """Fit the year to the datasheets and totals. If every datasheet is set aside, the year is `start` itself."""
    kept, is_undecided = _without_gross_errors(_Problem(start, sheets, totals)), False
    year, left_out = start, {}
    while kept:
        problem = _Problem(start, kept, totals)
        weights = np.ones(len(problem.sheet_of))
        knobs, slopes = problem.solve(weights)
        surprises = problem.surprises(knobs, slopes, weights)
        is_undecided = len(kept) == 2 and surprises.min() > CONTRADICTION
        if surprises.max() <= CONTRADICTION or is_undecided:
            year, left_out = rounded(problem.knobs.year(knobs)), _left_out(problem, knobs, slopes)
            break
        del kept[surprises.argmax()]
    yields = Yields(sheets)
    outcomes = [
        Outcome(sheet, before, after, left_out.get(sheet, after), sheet not in kept)
        for sheet, before, after in zip(sheets, yields.on(start), yields.on(year), strict=True)
    ]
    return YearFit(year, outcomes, bool(is_undecided))


def _without_gross_errors(problem: _Problem) -> list[CollectorYields]:
    """The datasheets without those that are far off.

    A yield that is many times too large would distort the first fit so much that it could no longer be recognised.
    """
    knobs, _, slopes = problem.at_start
    weights, kept = np.full(len(problem.sheet_of), 1 / _ROUGH), dict(enumerate(problem.sheets))
    while kept and (surprises := problem.surprises(knobs, slopes, weights)).max() > CONTRADICTION:
        weights[problem.sheet_of == surprises.argmax()] = 0
        del kept[int(surprises.argmax())]
    return list(kept.values())


def _left_out(problem: _Problem, knobs: Floats, slopes: Floats) -> dict[CollectorYields, Floats]:
    """Each sheet's yields on the year that all other collectors give. Sizes of one collector are left out together."""
    found: dict[CollectorYields, Floats] = {}
    collectors, residuals = set(problem.collector_of.tolist()), problem.residuals(knobs)
    for collector in collectors:
        own = np.flatnonzero(problem.collector_of == collector)
        weights = (~np.isin(problem.sheet_of, own)).astype(float)
        if len(collectors) <= _MANY:
            without, _ = problem.solve(weights)
        else:  # one of many moves the year so little that a single step is enough
            without = knobs + _step(knobs, slopes, residuals, weights)
        sheets = [problem.sheets[position] for position in own.tolist()]
        found.update(zip(sheets, Yields(sheets).on(problem.knobs.year(without)), strict=True))
    return found
