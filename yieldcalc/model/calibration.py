"""What a stand-in year was calibrated to, and how well it did on each collector."""

from dataclasses import dataclass

from .collector import LONGWAVE_TERMS, WIND_TERMS, Collector, at_reference_wind

CONCENTRATING = 0.5
"""A collector with a Kd below this is taken to be a concentrating one."""
UNGLAZED = 12.0
"""A collector is taken to be unglazed if its heat loss divided by η0,b is above this, in W/(m² K)."""


def kind_of(collector: Collector) -> str:
    """The kind of a collector: `unglazed`, `concentrating`, `evacuated` or `flat plate`.

    Collectors of one kind deliver heat in the same hours, so the yield of one says much about the others.
    """
    loss = (collector.coefficients.get("a1", 0) + 50 * collector.coefficients.get("a2", 0)) / collector.eta0_b
    if loss > UNGLAZED:
        return "unglazed"
    return "concentrating" if collector.kd < CONCENTRATING else "evacuated" if loss < 3.3 else "flat plate"


def is_unglazed(collector: Collector) -> bool:
    """Whether the heat loss in a wind of 3 m/s is that of a collector without a cover, on whichever area basis."""
    eta0, a1 = at_reference_wind(collector)
    return a1 > UNGLAZED * eta0


def feels_wind_or_sky(collector: Collector) -> bool:
    return not (WIND_TERMS | LONGWAVE_TERMS).isdisjoint(collector.terms)


def marks_of(collector: Collector) -> tuple[float, float, float]:
    """η0,b, a1 and a2. They identify a collector even under another name or in another size."""
    return collector.eta0_b, collector.coefficients.get("a1", 0.0), collector.coefficients.get("a2", 0.0)


@dataclass(frozen=True)
class Fitted:
    """One collector of the fit. Its two errors are multiples of `climate.accuracy.usual_error`."""

    name: str
    kind: str
    marks: tuple[float, float, float]
    feels_weather: bool
    """Whether it has wind or long-wave terms."""
    yields: int
    """How many published yields it gave."""
    residual: float
    left_out: float
    """Its error on a year that was fitted to the other collectors only."""
    is_inherited: bool = False
    """Whether it was only in an earlier calibration, from which this one started."""

    def matches(self, collector: Collector) -> bool:
        """Whether the collector has these parameters, to the last digit that a datasheet prints."""
        pairs = zip(self.marks, marks_of(collector), (0.0051, 0.0051, 0.00051), strict=True)
        return all(abs(ours - theirs) <= digit for ours, theirs, digit in pairs)


@dataclass(frozen=True)
class Calibration:
    collectors: tuple[Fitted, ...]

    @property
    def own(self) -> list[Fitted]:
        return [fitted for fitted in self.collectors if not fitted.is_inherited]

    @property
    def published_yields(self) -> int:
        return sum(fitted.yields for fitted in self.own)

    def find(self, collector: Collector) -> Fitted | None:
        return next((fitted for fitted in self.collectors if fitted.matches(collector)), None)
