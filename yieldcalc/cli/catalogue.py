"""What `batch` and `datasheet` share: reporting on many collectors."""

from ..calculation.result import Result
from ..case.loaded import FailedCase, Source
from ..catalogue.folded_warnings import FoldedWarnings
from . import BAD_INPUT, terminal


class Tally:
    """Counts the collectors. It reports each bad row at once, and the warnings at the end."""

    def __init__(self, source: Source, *, as_json: bool) -> None:
        self._source, self._warnings, self._reported = source, FoldedWarnings(), set(source.notices)
        self.done = self.failed = 0
        self.stand_in_notice: str | None = None
        terminal.tell(source.notices, as_json=as_json)

    def count(self, origin: str, outcome: Result | FailedCase) -> None:
        if isinstance(outcome, FailedCase):
            self.failed += 1
            name = f"{outcome.name}: " if outcome.name and not self._source.is_single else ""
            terminal.report_faults(
                f"{name}{fault}" if origin.split(",")[0] in fault.where else f"{name}{origin}: {fault}"
                for fault in outcome.faults
            )
            return
        self.done += 1
        self.stand_in_notice = self.stand_in_notice or outcome.stand_in_notice
        if own := [notice for notice in outcome.found if notice not in self._reported]:
            self._warnings.add("" if self._source.is_single else f"{outcome.case.name} ({origin})", own)

    def finish(self) -> None:
        terminal.warn(self._warnings.lines())
        if self.failed:
            if not self._source.is_single:
                terminal.say(f"{self.failed} of {self.done + self.failed} collectors failed.", error_stream=True)
            raise SystemExit(BAD_INPUT)
