"""Choose the time over which the rows of a quasi-dynamic test are averaged, and check that the yields have settled.

The collector equation has one temperature. A real collector has several, and its fluid takes time to pass through it.
So the equation holds only for means over a time that is long against these delays. With shorter means, a5 and the
heat loss come out too small, and the yields are wrong by more than the residuals show.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from ...errors import InputError
from ...model.year import Floats
from ...notices import Notice, note, warning
from ..least_squares.equation import Values
from ..preparation.points import Points, Stretches, averaged
from ..preparation.selection import Selection
from ..setup import RigSetup
from .quasi_dynamic import DynamicFit, fit_dynamic
from .trial_yields import largest_share, trial_temperatures, trial_yields

MINUTES = (5.0, 10.0, 20.0, 40.0, 80.0)
"""The averaging times that are tried, besides the single rows."""
FAST_STEP = 20.0
"""Rows that are fewer seconds apart are always averaged, because their dϑm/dt is mostly the noise of the sensors."""
SETTLED = 0.005
"""An averaging time is long enough if longer ones move the yields by less than this share."""
UNSETTLED = 0.02
"""There is a warning if the yields still move by more than this share."""
CAUSE = "averaging time"
_FIRST_TRIAL = 10.0
_LEAST_POINTS = 30


class Trial(NamedTuple):
    """The fit with the same IAM and terms on other means."""

    points: int
    values: Values
    yields: Floats


@dataclass
class Averaging:
    """A fit on means over `minutes`, or on single rows if that is 0, and the same fit with other averaging times."""

    minutes: float
    dynamic: DynamicFit
    candidates: dict[float, Points]
    is_given: bool

    @cached_property
    def temperatures(self) -> list[float]:
        return trial_temperatures(self.dynamic.estimate.points)

    @cached_property
    def trials(self) -> dict[float, Trial]:
        estimate, trials = self.dynamic.estimate, {}
        for minutes, points in self.candidates.items():
            try:
                values = (
                    estimate.fit.values if minutes == self.minutes else estimate.refitted(estimate.equation(points))
                )
            except InputError:  # these means are too few, or too much alike
                continue
            trials[minutes] = Trial(
                len(points), values, trial_yields(self.dynamic.collector(values), self.temperatures)
            )
        return trials

    def _longer_than(self, minutes: float) -> list[float]:
        return [other for other in self.trials if other > 1.4 * minutes and other <= max(4.2 * minutes, 21)]

    def _move(self, minutes: float, other: float) -> float:
        return largest_share(self.trials[other].yields - self.trials[minutes].yields, self.trials[minutes].yields)

    def best_minutes(self) -> float:
        """The shortest time at which the yields have settled, or else the one after which they move least."""
        moves = {
            minutes: max(self._move(minutes, other) for other in longer)
            for minutes in self.trials
            if (longer := self._longer_than(minutes))
        }
        if settled := [minutes for minutes, move in moves.items() if move < SETTLED]:
            return settled[0]
        long_enough = [minutes for minutes in moves if minutes >= _FIRST_TRIAL]
        return min(long_enough, key=moves.__getitem__) if long_enough else max(self.trials)

    @cached_property
    def remainder(self) -> tuple[float, float] | None:
        """The other time that moves the yields most, and that move as a share. A longer time is preferred."""
        others = self._longer_than(self.minutes) or [other for other in self.trials if other < self.minutes / 1.4][-1:]
        return max(((other, self._move(self.minutes, other)) for other in others), key=lambda x: x[1], default=None)

    def widen_the_interval(self) -> None:
        """Count the move that remains as one standard uncertainty."""
        if self.remainder:
            estimate = self.dynamic.estimate
            estimate.causes[CAUSE] = estimate.in_case(self.trials[self.remainder[0]].values)

    def figures(self) -> dict[str, Any]:
        return {
            "is_given": self.is_given,
            "remaining_change": self.remainder and self.remainder[1],
            "temperatures": self.temperatures,
            "trials": [
                {"minutes": minutes, "points": trial.points, "yields": trial.yields.tolist()}
                for minutes, trial in self.trials.items()
            ],
        }

    def notices(self) -> list[Notice]:
        if self.remainder is None:
            message = "The data are too few to check whether the yields depend on the averaging time."
            return [warning("averaging-not-checked", message, "Add longer periods without a gap.")]
        other, move = self.remainder
        found = (
            f"The yields move by {100 * move:.1f} % if {kind_of_points(other)} are fitted in place of "
            f"{kind_of_points(self.minutes)}."
        )
        if move <= UNSETTLED:
            chosen = "" if self.is_given else "The averaging time was chosen from the data. "
            return [note("averaging-checked", f"{chosen}{found} The interval of a yield includes that.")]
        hint = "Leave out --average, so that it is chosen from the data." if self.is_given else "Add more test days."
        message = f"{found} So the parameters are uncertain, and the interval of a yield was widened."
        return [warning("yields-depend-on-averaging", message, hint)]


def kind_of_points(minutes: float | None) -> str:
    return f"means of {minutes:g} minutes" if minutes else "single rows"


def _candidates(selection: Selection, stretches: Stretches) -> dict[float, Points]:
    """The points for each averaging time that leaves enough of them. The shortest time is always among them."""
    step = stretches.usual_step / 60
    times = [0.0] if 60 * step >= FAST_STEP else []
    for minutes in MINUTES:
        if minutes >= 1.9 * step:  # the means of a slow logger get a whole number of rows
            times.append(round(step * math.ceil(minutes / step - 0.05), 1) if step > 1.1 else minutes)
    found = {minutes: averaged(selection, stretches, minutes) for minutes in times}
    return {
        minutes: points
        for minutes, points in found.items()
        if minutes == times[0] or (len(points) >= _LEAST_POINTS and len(points.rows) >= selection.kept.sum() / 2)
    }


def points_to_start_with(
    selection: Selection, stretches: Stretches, setup: RigSetup
) -> tuple[float, dict[float, Points]]:
    """The averaging time of the first fit, and the points of each time that will be compared."""
    candidates = _candidates(selection, stretches)
    if (given := setup.get("average")) is not None:
        return given, dict(sorted((candidates | {given: averaged(selection, stretches, given)}).items()))
    return next((minutes for minutes in candidates if minutes >= _FIRST_TRIAL), max(candidates)), candidates


def fit_with_averaging(
    minutes: float, candidates: dict[float, Points], setup: RigSetup, *, trusts_the_sun: bool
) -> Averaging:
    """Fit with the first averaging time. Unless the user gave it, choose the best time by that fit, and fit again."""

    def fitted(minutes: float) -> Averaging:
        dynamic = fit_dynamic(candidates[minutes], setup, trusts_the_sun=trusts_the_sun)
        return Averaging(minutes, dynamic, candidates, "average" in setup)

    first = fitted(minutes)
    return first if first.is_given or (best := first.best_minutes()) == minutes else fitted(best)
