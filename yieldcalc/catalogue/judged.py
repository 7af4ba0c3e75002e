"""What an audit finds: of one figure, and of one sheet."""

from dataclasses import asdict, dataclass, field
from typing import Any

from ..notices import Notice, json_fields, note_texts, warning_texts


@dataclass(frozen=True)
class Judged:
    """One published figure beside its recomputed value, in `unit`. The tolerance is `rounding` plus `stand_in`."""

    figure: str
    published: float
    computed: float
    rounding: float
    stand_in: float = 0.0
    climate_kind: str | None = None
    in_fit: bool = False
    """Whether the stand-in was calibrated to this collector, so that agreement confirms nothing."""
    unit: str = "W"
    module: str | None = None
    """The name of the module, if the figure is not for the case's own module."""

    @property
    def difference(self) -> float:
        return self.published - self.computed

    @property
    def tolerance(self) -> float:
        return self.rounding + self.stand_in

    @property
    def passed(self) -> bool:
        return abs(self.difference) <= self.tolerance

    @property
    def places(self) -> int:
        """How many decimals are needed to show a difference as small as the tolerance."""
        return 1 if self.rounding >= 0.5 else 2 if self.rounding >= 0.05 else 4

    @property
    def verdict(self) -> str:
        if self.passed:
            return "in the fit" if self.in_fit else "ok"
        return "TOO HIGH" if self.difference > 0 else "TOO LOW"


@dataclass
class Audit:
    """The findings for one collector."""

    name: str
    row: int
    figures: list[Judged] = field(default_factory=list)
    fitted_area: float | None = None
    """The area in m² that the published powers fit, if that is not the printed one."""
    rounding_explains_area: bool | None = None
    notices: list[Notice] = field(default_factory=list)
    source: str = ""
    """Where the collector was found, such as `row 7`, or a file's name."""

    @property
    def notes(self) -> list[str]:
        return note_texts(self.notices)

    @property
    def warnings(self) -> list[str]:
        return warning_texts(self.notices)

    @property
    def passed(self) -> bool:
        return all(figure.passed for figure in self.figures)

    def to_dict(self) -> dict[str, Any]:
        figures = [
            asdict(f) | {"difference": f.difference, "tolerance": f.tolerance, "passed": f.passed} for f in self.figures
        ]
        return asdict(self) | {"figures": figures, "passed": self.passed} | json_fields(self.notices)
