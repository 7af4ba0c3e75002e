"""Least squares for an equation that is nearly linear in its parameters, some of which may be held."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...case.schema import FIELDS
from ...errors import refusal
from ...model.year import Floats
from .autocorrelation import Autocorrelation, autocorrelation_of
from .regression import Regression, regress

Values = Mapping[str, float]


@dataclass(frozen=True)
class Equation:
    measured: Floats
    start: Values
    """Every parameter, with a first guess."""
    evaluate: Callable[[Values], tuple[Floats, Mapping[str, Floats]]]
    """What the equation gives at each point, and its derivative by each parameter."""
    where: str
    advice: str
    """What to measure if the data cannot tell the parameters apart."""
    seconds: Floats | None = None
    uncertainty: Floats | None = None


@dataclass(frozen=True)
class CollectorFit:
    """The values of all parameters, fitted or held, with the regression that gave them."""

    equation: Equation
    values: Values
    held: Values
    regression: Regression
    """The regression of the parameters that are not held."""
    design: Floats
    autocorrelation: Autocorrelation | None = None

    @property
    def errors(self) -> dict[str, float]:
        """The standard errors. A parameter that is held has 0."""
        return dict.fromkeys(self.values, 0.0) | self.regression.named(self.regression.standard_errors)

    @property
    def residuals(self) -> Floats:
        return self.regression.residuals

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(np.square(self.residuals))))

    def with_autocorrelation(self, like: "CollectorFit | None" = None) -> "CollectorFit":
        """The fit with errors that allow for correlated residuals. Taking the correlation from `like` saves time."""
        found = like.autocorrelation if like else autocorrelation_of(self.design, self.residuals, self.equation.seconds)
        return (
            replace(self, regression=found.applied(self.regression, self.design), autocorrelation=found)
            if found
            else self
        )


def solve(equation: Equation, held: Values, start: Values | None = None) -> CollectorFit:
    """Fit by Gauss-Newton steps. For products like η0,b·Kd this equals a linear regression with propagated errors."""
    values = {name: (start or {}).get(name, guess) for name, guess in equation.start.items()}
    held = {name: value for name, value in held.items() if name in values}
    values |= held
    free = [name for name in values if name not in held]
    if not free:
        raise refusal(equation.where, "every parameter is held, so there is nothing to fit; use lab validate")
    for _ in range(100):
        fitted, derivatives = equation.evaluate(values)
        regressors = {name: derivatives[name] for name in free}
        step = regress(regressors, equation.measured - fitted, equation.where, equation.advice, equation.uncertainty)
        before = np.array([values[name] for name in free])
        values |= step.named(before + step.values)
        if "kappa" in free:  # κ is an exponent: a full step may overshoot, and some data fit no κ at all
            earlier, spec = before[free.index("kappa")], FIELDS["kappa"]
            values["kappa"] = float(np.clip(values["kappa"], earlier / 1.3, earlier * 1.3))
            if not spec.low < values["kappa"] < spec.high:
                return solve(equation, {**held, "kappa": float(np.clip(values["kappa"], spec.low, spec.high))})
        if (np.abs(step.values) <= 1e-10 * np.abs(before) + 1e-5 * step.standard_errors + 1e-18).all():
            break
    regression = replace(step, values=np.array([values[name] for name in free]))
    return CollectorFit(equation, values, held, regression, np.column_stack(list(regressors.values())))
