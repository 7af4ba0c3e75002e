"""Choose the terms of the collector equation: fit, leave out the weakest optional term, and fit again."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...case.schema import FIELDS, SYNONYMS
from ...errors import listed, refusal
from ...notices import Notice, warning
from ..least_squares.equation import CollectorFit, Equation, Values, solve
from ..least_squares.regression import Collinear
from ..output.content import ReportTable, t_ratio
from ..setup import RigSetup, is_iam_key

LEAST_T_RATIO = {"2006": 2.0}
"""Kovacs, "A guide to the standard EN 12975", section 6.3.4. For the later editions we take `OUR_T_RATIO`."""
OUR_T_RATIO = 3.0
_AT_LEAST_0 = ("b0", "kd")
"""These parameters always stay. Their true value may be 0, so noise alone can make them negative."""


class TermDecision(NamedTuple):
    """Why a term was left out."""

    term: str
    value: float | None
    error: float | None
    reason: str
    residual_rms: float | None
    """The RMS of the residuals of the fit that still had the term."""


@dataclass
class TermChoice:
    """Which parameters are held, and the steps by which terms were left out."""

    held: dict[str, float]
    optional: list[str]
    """The terms that may be left out. The one that is least needed comes last."""
    kept: Collection[str]
    least_t: float
    allows_negative: bool
    keeps_all: bool
    steps: list[TermDecision] = field(default_factory=list)

    def fullest(self, equation: Equation) -> CollectorFit:
        """Fit with all terms that the data can tell apart."""
        while True:
            try:
                return solve(equation, self.held)
            except Collinear as error:
                if not (tangled := [name for name in self.optional if name in error.names]):
                    raise
                others = [name for name in error.names if name != tangled[-1]]
                reason = f"the data cannot tell it from {listed(others)}" if others else "the data do not vary enough"
                self._leave_out(TermDecision(tangled[-1], None, None, reason, None))

    def final(self, equation: Equation) -> CollectorFit:
        """Fit with only the terms that are significant and physically possible."""
        first = fit = self.fullest(equation).with_autocorrelation()
        while not self.keeps_all and (step := self._weakest(fit)):
            self._leave_out(step)
            fit = solve(equation, self.held, fit.values).with_autocorrelation(first)
        return fit if fit is first else solve(equation, self.held, fit.values).with_autocorrelation()

    def _leave_out(self, step: TermDecision) -> None:
        self.held[step.term] = 0.0
        self.steps.append(step)

    def _weakest(self, fit: CollectorFit) -> TermDecision | None:
        candidates = []
        for name in (name for name in (*self.optional, *_AT_LEAST_0) if name in fit.regression.names):
            value, error = fit.values[name], fit.errors[name]
            # In data without noise, a term that is not there has a value of rounding errors, and so has its error.
            size = abs(value) * float(abs(fit.design[:, fit.regression.names.index(name)]).max())
            ratio = value / error if size > 1e-7 and error else float(size > 1e-7) * 1e9 * (1 if value > 0 else -1)
            if name in _AT_LEAST_0:
                reason = "negative; held at 0" * (value < 0)
            elif name in self.kept:
                continue
            elif abs(ratio) < self.least_t:
                reason = f"not significant: t-ratio below {self.least_t:g}"
            elif value < 0 and not self.allows_negative:
                reason = "negative, which no heat loss explains"
            else:
                reason = "more than a collector can have" * (value > FIELDS[name].high)
            if reason:
                candidates.append((name in _AT_LEAST_0, ratio, TermDecision(name, value, error, reason, fit.rms)))
        return min(candidates)[2] if candidates else None

    def notices(self, fit: CollectorFit) -> list[Notice]:
        """Warn of the parameters that stay in the fit although they are weak or impossible."""
        notices = []
        for name in (name for name in fit.regression.names if name in FIELDS):
            value, spec = fit.values[name], FIELDS[name]
            if abs(value) < self.least_t * fit.errors[name] and name not in _AT_LEAST_0:
                message = f"{name} is not significant: its t-ratio is below {self.least_t:g}."
                hint = f"Add data that show its effect, or hold it with --fix {name}=VALUE."
                notices.append(warning("parameter-not-significant", message, hint))
            elif not max(spec.low, 0) - 1e-9 <= value <= spec.high:
                message = f"{name} = {value:.4g} is outside the range that a collector can have."
                notices.append(warning("parameter-impossible", message, "Check the data, their units and the area."))
        if self.keeps_all:
            notices += [
                warning(
                    "term-not-fitted", f"{step.term} was not fitted, because {step.reason}.", "Add more varied data."
                )
                for step in self.steps
            ]
        return notices

    def tables(self) -> list[ReportTable]:
        rows = [
            [f"{number}. {term}", value, t_ratio(value or 0, error or 0), rms, reason]
            for number, (term, value, error, reason, rms) in enumerate(self.steps, 1)
        ]
        headings = ["Term", "Value", "t-ratio", "Residuals", "Reason"]
        table = ReportTable("Terms left out, with a new fit after each", headings, rows, ends_in_words=True)
        return [table] if rows else []

    def figures(self) -> list[dict[str, Any]]:
        return [step._asdict() for step in self.steps]


def choice_of(
    setup: RigSetup, parameters: Iterable[str], optional: Iterable[str], kept: Iterable[str] = ()
) -> TermChoice:
    """The rules that the set-up asks for, for an equation with these parameters."""
    parameters, edition = list(parameters), setup.get("edition")
    held = fixed_values(setup)
    for key, names in (("fix.{}", held), ("keep", setup.get("keep", ()))):
        if foreign := [name for name in names if name not in parameters]:
            raise refusal(
                setup.place(key.format(foreign[0])),
                f"this fit has no {listed(foreign, 'or')}. It has {listed(parameters)}. Check the edition, and that "
                "the files have the wind or long-wave irradiance that the term needs",
            )
    return TermChoice(
        dict(held),
        [name for name in optional if name not in held],
        {*kept, *setup.get("keep", ())},
        setup.get("limits.t_ratio", LEAST_T_RATIO.get(edition, OUR_T_RATIO)),
        allows_negative=edition == "2006",
        keeps_all=setup.get("keep_all", False),
    )


def fixed_values(setup: RigSetup) -> Values:
    """The values of `--fix`, except those of the IAM."""
    return {SYNONYMS.get(name, name): value for name, value in setup.table("fix").items() if not is_iam_key(name)}
