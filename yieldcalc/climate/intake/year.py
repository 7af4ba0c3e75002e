"""One year of hours on its way through the checks."""

from dataclasses import dataclass, field

import numpy as np

from ...errors import Fault, InputError
from ...model.climate import Stretch
from ...model.year import HOURS
from ...notices import Notice
from ..quality.stretches import Mask, spans_of
from ..timing.evidence import Series


@dataclass
class Finding:
    """Hours in which a column is doubtful."""

    column: str
    cause: str
    """The words that follow the column's name, such as `is zero by day`."""
    hours: Mask


@dataclass
class Year:
    number: int
    """The calendar year, or 0 for any other."""
    series: Series
    findings: list[Finding] = field(default_factory=list)
    """All that was found, for the picture of the year."""
    failed: list[Finding] = field(default_factory=list)
    """Those findings in the beam or the diffuse irradiance that are still to be repaired."""
    filled_hours: float = 0.0
    """How many hours have been filled in so far."""
    notices: list[Notice] = field(default_factory=list)

    @property
    def name(self) -> str:
        """`year 2021`, as the place of a notice."""
        return f"year {self.number}" if self.number else ""

    def add(self, column: str, cause: str, hours: Mask, *, is_failed: bool = False) -> None:
        if hours.any():
            self.findings.append(finding := Finding(column, cause, hours))
            if is_failed:
                self.failed.append(finding)

    def failed_hours(self, *columns: str) -> Mask:
        """The hours in which one of these columns has failed."""
        masks = [finding.hours for finding in self.failed if finding.column in columns]
        return np.asarray(np.any([np.zeros(HOURS, dtype=np.bool_), *masks], axis=0))

    def move(self, hours: int | np.ndarray) -> None:
        """Move the values to so many hours later: by one number for the whole year, or by one for each hour."""
        if np.any(hours):
            source = (np.arange(HOURS) - hours) % HOURS
            self.series = {key: values[source] for key, values in self.series.items()}
            for finding in self.findings:
                finding.hours = finding.hours[source]

    def stretches(self) -> tuple[Stretch, ...]:
        return tuple(Stretch(start, end, f.column, f.cause) for f in self.findings for start, end in spans_of(f.hours))


class FaultyYear(InputError):
    """The refusal of a year. It keeps the hours, so that they can still be drawn."""

    year: Year


def faulty_year(year: Year, *faults: Fault) -> FaultyYear:
    error = FaultyYear(*faults)
    error.year = year
    return error
