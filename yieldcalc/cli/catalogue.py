"""What `batch` and `datasheet` share: reporting on a catalogue."""

from ..calculation.notes import calibration_note
from ..calculation.result import Result
from ..case.loaded import FailedCase, Source
from ..catalogue.warnings import FoldedWarnings
from ..notices import warning_texts
from . import BAD_INPUT, terminal


class Tally:
    """Reports bad rows as they come, and warnings at the end."""

    def __init__(self, source: Source) -> None:
        self._source, self._warnings = source, FoldedWarnings()
        self.done = self.failed = 0
        self.stand_in_notice: str | None = None
        """With what the stand-ins are calibrated to."""
        terminal.warn(warning_texts(source.notices))

    def count(self, origin: str, outcome: Result | FailedCase) -> None:
        if isinstance(outcome, FailedCase):
            self.failed += 1
            name = f"{name}: " if (name := outcome.name) and not self._source.is_single else ""
            terminal.report_faults(
                f"{name}{fault}" if origin.split(",")[0] in fault.where else f"{name}{origin}: {fault}"
                for fault in outcome.faults
            )
            return
        self.done += 1
        if not self.stand_in_notice and (notice := outcome.stand_in_notice):
            calibrated = calibration_note([site.siting for site in outcome.sites])
            self.stand_in_notice = f"{notice} {calibrated}" if calibrated else notice
        if own := outcome.warnings[: len(outcome.warnings) - len(warning_texts(self._source.notices))]:
            self._warnings.add("" if self._source.is_single else f"{outcome.case.name} ({origin})", own)

    def finish(self) -> None:
        terminal.warn(self._warnings.lines())
        if self.failed:
            if not self._source.is_single:
                terminal.say(f"{self.failed} of {self.done + self.failed} collectors failed.", error_stream=True)
            raise SystemExit(BAD_INPUT)
