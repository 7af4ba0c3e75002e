"""The collector equation (eq. 1), in the forms of EN 12975 and of each edition of ISO 9806."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from .iam import Iam
from .year import Floats

REFERENCE_WIND = 3.0
"""The wind in m/s from which the 2017 form counts: u′ = u − 3 m/s.

The 2025 form uses the same names for its terms, but counts from 0.
"""

WIND_TERMS = frozenset({"a3", "a6", "a7", "c3", "c6"})
LONGWAVE_TERMS = frozenset({"a4", "a7", "c4"})
TERMS_2013 = ("c3", "c4", "c6")
TERMS_2017 = ("a3", "a4", "a6", "a7", "a8")
CONDENSATION = "condensation"
"""The name of the one term that is in the annual sum but not in the test standards."""


@dataclass(frozen=True)
class Conditions:
    """What the collector is exposed to. Wind and long-wave are needed only by the terms that use them."""

    beam: Floats
    """Gb on the plane, W/m²."""
    diffuse: Floats
    """Gd on the plane, W/m²."""
    delta_t: Floats
    """Tm − Ta, K."""
    wind: Floats | None = None
    """u at the collector, m/s."""
    net_longwave: Floats | None = None
    """L = EL − σTa⁴ on the plane, W/m²; negative under a cold sky."""
    reference_wind: float = REFERENCE_WIND
    """The wind in m/s from which a3, a6 and a7 count."""


def _known(values: Floats | None) -> Floats:
    if values is None:
        raise ValueError("this collector needs wind or long-wave irradiance, and none was given")
    return values


TERMS: dict[str, Callable[[Conditions], Floats]] = {
    "a1": lambda c: -c.delta_t,
    "a2": lambda c: -np.square(c.delta_t),
    "a3": lambda c: -(_known(c.wind) - c.reference_wind) * c.delta_t,
    "a4": lambda c: _known(c.net_longwave),
    "a6": lambda c: -(_known(c.wind) - c.reference_wind) * (c.beam + c.diffuse),
    "a7": lambda c: -(_known(c.wind) - c.reference_wind) * _known(c.net_longwave),
    "a8": lambda c: -np.square(np.square(c.delta_t)),
    "c3": lambda c: -_known(c.wind) * c.delta_t,
    "c4": lambda c: _known(c.net_longwave),
    "c6": lambda c: -_known(c.wind) * (c.beam + c.diffuse),
}
"""What each coefficient multiplies, sign included: q = η0,b(Kb·Gb + Kd·Gd) + Σ coefficient·term."""


@dataclass(frozen=True, slots=True)
class Collector:
    """Quasi-dynamic parameters, per m² of the area that the test refers to."""

    eta0_b: float
    kd: float
    iam: Iam
    coefficients: Mapping[str, float]
    """The coefficients by their names in `TERMS`. One that is absent is 0."""
    a5: float | None = None
    """Effective heat capacity, J/(m² K). The annual sum does not use it."""
    reference_wind: float = REFERENCE_WIND
    """The wind in m/s from which a3, a6 and a7 count. c3 and c6 always count from 0."""
    condensation: float = 0.0
    """The factor on `condensation.latent_gain`. It counts in the annual sum, but not in `power`."""
    terms: tuple[str, ...] = field(init=False, repr=False, compare=False)
    """The names of the coefficients that are not 0."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "terms", tuple([name for name, value in self.coefficients.items() if value]))

    @property
    def annual_terms(self) -> tuple[str, ...]:
        """The terms of the annual sum: those of the test, and condensation if the collector has it."""
        return (*self.terms, CONDENSATION) if self.condensation else self.terms

    @property
    def has_2013_form(self) -> bool:
        return any(name in self.coefficients for name in TERMS_2013)

    @property
    def wind_counted_from(self) -> float | None:
        """The wind in m/s from which the wind terms count; None for a collector that has no wind terms."""
        if WIND_TERMS.isdisjoint(self.terms):
            return None
        return 0.0 if self.has_2013_form else self.reference_wind

    def parameters(self) -> dict[str, float]:
        """The scalar parameters by name, in the order of a datasheet."""
        numbered = {**self.coefficients, **({} if self.a5 is None else {"a5": self.a5})}
        return {"eta0_b": self.eta0_b, "kd": self.kd, **dict(sorted(numbered.items(), key=lambda p: p[0][1]))}

    def power(self, conditions: Conditions, beam_modifier: Floats | float = 1.0) -> Floats:
        """Steady output in W/m², not clipped at 0."""
        conditions = replace(conditions, reference_wind=self.reference_wind)
        power = self.eta0_b * (beam_modifier * conditions.beam + self.kd * conditions.diffuse)
        for name in self.terms:
            power = power + self.coefficients[name] * TERMS[name](conditions)
        return power


def at_reference_wind(collector: Collector) -> tuple[float, float]:
    """η0 and a1 at 3 m/s, whichever wind the collector's edition counts from."""
    own, more = collector.coefficients, REFERENCE_WIND - (collector.wind_counted_from or 0)
    of_gain, of_loss = (own.get(f"a{n}", 0) + own.get(f"c{n}", 0) for n in (6, 3))
    return collector.eta0_b - more * of_gain, own.get("a1", 0) + more * of_loss
