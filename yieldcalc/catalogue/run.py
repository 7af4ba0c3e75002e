"""Many cases through one calculator, a block at a time, so that memory does not grow with the results."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ..calculation.calculator import Calculator
from ..calculation.result import Result
from ..case.loaded import FailedCase, LoadedCase, Source, failed
from ..climate import store

CASES_AT_A_TIME = 1000

Outcome = tuple[str, Result | FailedCase]
"""A collector's origin, and its result or the reason why there is none."""


class Run:
    """The results of all collectors of a source."""

    def __init__(self, source: Source) -> None:
        self.source, self._calculator = source, Calculator()

    def __iter__(self) -> Iterator[Outcome]:
        """Give the outcomes in the source's order. Each result also gets the notices about the whole source."""
        while block := list(islice(self.source.cases, CASES_AT_A_TIME)):
            results = iter(self._calculator.results([one.case for one in block if isinstance(one, LoadedCase)]))
            for one in block:
                if isinstance(one, FailedCase):
                    yield one.origin, one
                elif isinstance(outcome := next(results), Result):
                    outcome.found += self.source.notices
                    yield one.origin, outcome
                else:
                    yield one.origin, failed(outcome, one.case.name, one.origin)
            del results, block  # otherwise two blocks are in memory at once

    def inputs(self) -> list[Path]:
        """The files that have been read so far."""
        return [*self.source.files, *self._calculator.weather_files, *map(store.path_of, store.keys())]
