"""What loading gives: cases with their published figures and their origin, and errors for those that failed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from ..notices import Notice
from .case import Case


@dataclass(slots=True)
class LoadedCase:
    """One collector of a file, a table or a folder."""

    case: Case
    origin: str = ""
    """Where it was found, such as `row 7` or a file's name."""
    position: int = 1
    """Its row in a table, or its first page in a PDF."""
    figures: Mapping[str, float] = field(default_factory=dict)
    """The figures that are published beside the parameters, by the keys that `figure_key` explains."""
    calculated_on: str | None = None
    """If yieldcalc calculated those figures, the least trusted kind of climate that it used: `reference`, `stand-in`
    or `user`. It is None for figures that somebody else published."""
    is_our_output: bool = False
    """Whether the file is a datasheet or a workbook with results that yieldcalc wrote."""

    @property
    def is_evidence(self) -> bool:
        """Whether the figures tell anything about ScenoCalc's climates."""
        return self.calculated_on in (None, "reference")


class FailedCase(InputError):
    """The faults of one collector among many."""

    name: str | None = None
    """The collector's name, where it is known."""
    origin: str = ""
    """As for a `LoadedCase`."""


def failed(error: InputError, name: str | None = None, origin: str = "") -> FailedCase:
    """The faults of `error`, with the name and origin of the collector that they belong to."""
    failure = FailedCase(*error.faults)
    earlier = error if isinstance(error, FailedCase) else failure
    failure.name, failure.origin = name or earlier.name, origin or earlier.origin
    return failure


class NotADatasheet(InputError):
    """The file is a sound PDF, but it is not a collector datasheet."""


class OwnReport(InputError):
    """The file is an output of yieldcalc that holds no case, such as a comparison."""


@dataclass
class Source:
    """The collectors of a file, a table, a folder or a list. The rows of a table are checked while they are read."""

    cases: Iterator[LoadedCase | FailedCase]
    count: int
    is_single: bool
    """Whether the source is one case, and not a table, a folder or a list."""
    files: list[Path]
    notices: list[Notice] = field(default_factory=list)
    """The notices that concern the whole source."""
