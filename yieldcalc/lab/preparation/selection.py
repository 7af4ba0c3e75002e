"""Which rows are used, and why the others are not. The limits are ours: the standards' texts were not at hand."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, listed, refusal, row_ranges
from ...model.year import Floats
from ..output.content import ReportTable
from ..reading.measurements import Mask
from ..setup import LIMITS, RigSetup
from .angles import degrees_of
from .samples import Samples

DYNAMIC = {"pump_off": 20, "settling": 10, "flow": 5, "inlet": 2, "irradiance": 100, "angle": 80, "diffuse": 20}
STEADY = DYNAMIC | {"inlet": 0.2, "outlet": 0.5, "irradiance": 700, "irradiance_change": 50, "angle": 20}
"""For a steady-state test that is cut from a logger's rows."""
WINDOW = 300.0
"""Seconds around a row in which flow and temperatures must be steady."""


class Reason(NamedTuple):
    name: str
    text: str
    rows: Mask
    limit: str | None


@dataclass
class Selection:
    """A row counts under the first reason that applies to it."""

    samples: Samples
    setup: RigSetup
    limits: dict[str, float]
    kept: Mask
    reasons: list[Reason] = field(default_factory=list)

    def limit(self, name: str) -> float:
        self.limits[name] = self.setup.get(f"limits.{name}", self.limits[name])
        return self.limits[name]

    def leave_out(self, name: str, text: str, rows: Mask, limit: str | None = None) -> None:
        self.reasons.append(Reason(name, text, rows & self.kept, limit))
        self.kept = self.kept & ~rows

    def rows_of(self, mask: Mask) -> str:
        samples, files = self.samples, np.unique(self.samples.file[mask]).tolist()
        if len(samples.files) == 1 or not files:
            return row_ranges(samples.row[mask].tolist(), 3) if files else ""
        first = mask & (samples.file == files[0])
        others = f"; and in {len(files) - 1} more file{'s' * (len(files) > 2)}" if files[1:] else ""
        return f"{samples.file_name(int(first.argmax()))}, {row_ranges(samples.row[first].tolist(), 2)}{others}"

    def _limit_text(self, name: str | None) -> str:
        if name is None:
            return ""
        source = "yours" if f"limits.{name}" in self.setup else "ours"
        return f"{name} = {self.limits[name]:g} {LIMITS[name].unit} ({source})"

    def listing(self) -> ReportTable:
        rows: list[list[Any]] = [["Read", len(self.kept), ""]]
        for _, text, mask, limit in self.reasons:
            if limit or mask.any():
                remarks = "; ".join(filter(None, [self._limit_text(limit), self.rows_of(mask)]))
                rows.append([f"− {text}", int(mask.sum()), remarks])
        rows.append(["Used", int(self.kept.sum()), ""])
        return ReportTable("Selection", ["Rows", "Count", "Limit (--limits), and where"], rows, ends_in_words=True)

    def figures(self) -> dict[str, Any]:
        return {
            "rows": len(self.kept),
            "used": int(self.kept.sum()),
            "left_out": {reason.name: int(reason.rows.sum()) for reason in self.reasons},
            "limits": {reason.limit: self.limits[reason.limit] for reason in self.reasons if reason.limit},
        }

    def account(self) -> str:
        counts = [f"{mask.sum()} for {text}" for _, text, mask, _ in self.reasons if mask.any()]
        return f"Of {len(self.kept)} rows, {listed(counts)} are left out" if counts else ""

    def warnings(self) -> list[str]:
        """Of what the user may not expect. Nights, and rows that they have flagged themselves, are no news."""
        return [
            f"Left out {mask.sum()} row{'s' * int(mask.sum() > 1)} for {text}: {self.rows_of(mask)}."
            for name, text, mask, _ in self.reasons
            if (name in ("empty", "pump_off", "repeated", "diffuse") and mask.any())
            or (name.startswith("unsteady") and mask.mean() > 0.2)
        ]

    def explained(self, error: InputError) -> InputError:
        """The error of a fit, with what the selection took from its data."""
        account = self.account()
        return refusal(error.faults[0].where, f"{error.faults[0].message}. {account} (--limits)") if account else error


def running_rows(samples: Samples, setup: RigSetup, limits: dict[str, Any]) -> Selection:
    """The rows that are measurements of a collector with fluid passing through it."""
    selection = Selection(samples, setup, dict(limits), np.ones(len(samples), dtype=np.bool_))
    selection.leave_out("flagged", "a flag under valid", samples["is_flagged"] > 0)
    is_off = _pump_is_off(selection)
    without_flow = "no flow (pump off)" if "flow" in samples else "no power in the sun (pump off)"
    selection.leave_out("pump_off", without_flow, is_off, "pump_off" if "flow" in samples else None)
    if "seconds" in samples:
        seconds, is_repeat = samples["seconds"], samples["is_repeat"] > 0
        # Where most rows repeat, the logger rounds coarsely; else it has stuck, or the file was padded.
        is_stuck = _runs_of(is_repeat, 2) & (_irradiance(samples) > 100) & (is_repeat.mean() < 0.5)
        selection.leave_out("repeated", "repeating the row before", is_stuck | (np.diff(seconds, prepend=np.nan) == 0))
        last_off = np.maximum.accumulate(np.where(is_off, seconds, -np.inf))
        is_settling = seconds - last_off <= 60 * selection.limit("settling")
        selection.leave_out("settling", "settling after the pump's start", is_settling, "settling")
    selection.leave_out("empty", "a missing value", np.isnan(np.sum(list(samples.values.values()), axis=0)))
    return selection


def keep_test_conditions(selection: Selection) -> None:
    """Leave out the rows of a time series in which the collector equation does not hold, or says little."""
    samples, limit = selection.samples, selection.limit
    running, irradiance = selection.kept, _irradiance(samples)

    def swing(values: Floats) -> Floats:
        return _swing(samples["seconds"], values, running)

    is_dim = irradiance < limit("irradiance")
    selection.leave_out("irradiance", "too little light", is_dim, "irradiance")
    if "flow" in samples:
        is_unsteady = swing(samples["flow"]) > limit("flow") / 100 * samples["flow"]
        selection.leave_out("unsteady_flow", "unsteady flow", is_unsteady, "flow")
    selection.leave_out("unsteady_inlet", "unsteady inlet", swing(samples["temp_in"]) > limit("inlet"), "inlet")
    if "outlet" in selection.limits:
        is_unsteady = swing(irradiance) > limit("irradiance_change")
        selection.leave_out("changing_light", "changing light", is_unsteady, "irradiance_change")
        selection.leave_out(
            "changing_outlet", "changing outlet", swing(samples["temp_out"]) > limit("outlet"), "outlet"
        )
    else:
        is_excess = -samples["beam"] > limit("diffuse") / 100 * irradiance
        selection.leave_out("diffuse", "diffuse above global", is_excess, "diffuse")
    if "cos_incidence" in samples:
        is_steep = (degrees_of(samples["cos_incidence"]) > limit("angle")) & (np.abs(samples["beam"]) >= 1)
        selection.leave_out("angle", "beam at a large angle", is_steep, "angle")


def _irradiance(samples: Samples) -> Floats:
    return samples["beam"] + samples["diffuse"]


def _pump_is_off(selection: Selection) -> Mask:
    samples = selection.samples
    if "flow" in samples:
        flow = samples["flow"]
        # The pump may stand for most of a file, but it runs in the rows that deliver most.
        known = np.flatnonzero(~np.isnan(flow + samples["power"]))
        best = known[np.argsort(np.abs(samples["power"][known]))[-max(len(known) // 20, 1) :]]
        return flow <= selection.limit("pump_off") / 100 * max(np.median(flow[best]) if len(best) else 0, 0)
    if "efficiency" in samples:
        return np.zeros(len(samples), dtype=np.bool_)
    samples.notes.append("There is no column of flow, so a stopped pump shows only as no power, and unsteady flow not.")
    power = np.abs(samples["power"])
    return np.asarray(((power == 0) | _runs_of(power < 2, 5)) & (_irradiance(samples) > 100))


def _runs_of(mask: Mask, least: int) -> Mask:
    """The part of a mask that is in runs of at least this length."""
    run = np.cumsum(~mask)
    return np.asarray(mask & (np.bincount(run, mask)[run] >= least))


def _swing(seconds: Floats, values: Floats, among: Mask) -> Floats:
    """Half the range within `WINDOW` around each row; of a slow logger, over the row and its neighbours."""
    swing, times, kept = np.zeros(len(values)), seconds[among], np.append(values[among], np.nan)
    if len(times) > 1:
        reach = max(WINDOW / 2, 1.01 * float(np.median(np.diff(times))))
        bounds = np.column_stack(
            [np.searchsorted(times, times - reach), np.searchsorted(times, times + reach, "right")]
        )
        swing[among] = (np.maximum.reduceat(kept, bounds.ravel()) - np.minimum.reduceat(kept, bounds.ravel()))[::2] / 2
    return swing
