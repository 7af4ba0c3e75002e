"""Which rows are used, and why the others are not. The limits are ours: the standards' texts were not at hand."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError, refusal, row_ranges
from ...model.year import Floats
from ...notices import Notice, note, warning
from ..output.content import ReportTable
from ..reading.measurements import Mask
from ..setup import LIMITS, RigSetup
from .angles import degrees_of
from .fluids import known_range
from .samples import Samples

DYNAMIC = {"pump_off": 20, "settling": 10, "flow": 5, "inlet": 2, "irradiance": 100, "angle": 80, "diffuse": 20}
STEADY = DYNAMIC | {
    "inlet": 0.2,
    "outlet": 0.5,
    "irradiance": 700,
    "irradiance_change": 50,
    "angle": 20,
    "stored_heat": 1,
}
"""The limits for a steady-state test whose rows have time stamps."""
DARK = 50.0
"""Below this irradiance in W/m², a row has no meaningful efficiency."""
WINDOW = 300.0
"""Flow and temperatures must be steady for this many seconds around a row."""

_HINTS = {
    "empty": "Fill in the values if you have them.",
    "fluid": "To use these rows, give the heat capacity and the density as columns or options.",
    "pump_off": "Check that the pump was really off in these rows.",
    "repeated": "Check whether the logger had stopped.",
    "dark": "Check the irradiance of these rows.",
}


class Reason(NamedTuple):
    """One reason for leaving rows out."""

    name: str
    text: str
    """A clause that can follow "because"."""
    rows: Mask
    limit: str | None
    """The name of the limit that the user can change, if there is one."""


@dataclass
class Selection:
    """The rows that are kept, and the reasons for the others. A row counts under the first reason that applies."""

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
        source = "changed" if f"limits.{name}" in self.setup else "default"
        return f"{name} = {self.limits[name]:g} {LIMITS[name].unit} ({source})"

    def table(self) -> ReportTable:
        rows: list[list[Any]] = [["Read", len(self.kept), ""]]
        for _, text, mask, limit in self.reasons:
            if limit or mask.any():
                remarks = "; ".join(filter(None, [self._limit_text(limit), self.rows_of(mask)]))
                rows.append([f"− {text[0].upper()}{text[1:]}", int(mask.sum()), remarks])
        rows.append(["Used", int(self.kept.sum()), ""])
        return ReportTable(
            "Selection of rows", ["Rows", "Count", "Limit, and the rows left out"], rows, ends_in_words=True
        )

    def figures(self) -> dict[str, Any]:
        return {
            "rows": len(self.kept),
            "used": int(self.kept.sum()),
            "left_out": {reason.name: int(reason.rows.sum()) for reason in self.reasons},
            "limits": {reason.limit: self.limits[reason.limit] for reason in self.reasons if reason.limit},
        }

    def notices(self) -> list[Notice]:
        """Warnings of the rows that the user may not expect to lose. Nights and flagged rows need no warning."""
        is_list = "seconds" not in self.samples
        return [
            warning(
                "rows-left-out",
                f"{_rows_were(mask)} left out because {text}{self._detail(name)}: {self.rows_of(mask)}.",
                _HINTS.get(name) or f"Check these rows. To keep them, change the limit with --limits {limit}=NUMBER.",
            )
            for name, text, mask, limit in self.reasons
            if (mask.any() and (name in _HINTS or name == "diffuse" or (is_list and limit)))
            or (name.startswith("unsteady") and mask.mean() > 0.2)
        ]

    def _detail(self, name: str) -> str:
        if name != "fluid":
            return ""
        fluid = self.setup.get("fluid")
        return f" (the properties of {fluid} are known from {known_range(fluid)})"

    def explained(self, error: InputError) -> InputError:
        """Add to the error of a fit how many rows the selection left out, and why."""
        counts = [
            f"{mask.sum()} because {text}{self._detail(name)}" for name, text, mask, _ in self.reasons if mask.any()
        ]
        if not counts:
            return error
        fault = error.faults[0]
        account = f"Of {len(self.kept)} rows, these were left out: {'; '.join(counts)}"
        return refusal(fault.where, f"{fault.message}. {account}. The limits can be changed with --limits")


def _rows_were(mask: Mask) -> str:
    return "1 row was" if mask.sum() == 1 else f"{mask.sum()} rows were"


def running_rows(samples: Samples, setup: RigSetup, limits: dict[str, Any]) -> Selection:
    """Select the rows that are complete measurements of a collector with fluid passing through it."""
    selection = Selection(samples, setup, dict(limits), np.ones(len(samples), dtype=np.bool_))
    selection.leave_out("flagged", "the column valid says no", samples["is_flagged"] > 0)
    is_off = _pump_is_off(selection)
    without_flow = "there is no flow (pump off)" if "flow" in samples else "there is sun but no power (pump off)"
    selection.leave_out("pump_off", without_flow, is_off, "pump_off" if "flow" in samples else None)
    if "seconds" in samples:
        seconds, is_repeat = samples["seconds"], samples["is_repeat"] > 0
        # If most rows repeat, the logger only rounds coarsely. Otherwise it has stuck, or the file was padded.
        is_stuck = _runs_of(is_repeat, 2) & (_irradiance(samples) > 100) & (is_repeat.mean() < 0.5)
        is_doubled = np.diff(seconds, prepend=np.nan) == 0
        selection.leave_out("repeated", "the row repeats the one before", is_stuck | is_doubled)
        last_off = np.maximum.accumulate(np.where(is_off, seconds, -np.inf))
        is_settling = seconds - last_off <= 60 * selection.limit("settling")
        selection.leave_out("settling", "the pump has just started", is_settling, "settling")
    if "is_beyond_fluid" in samples and samples["is_beyond_fluid"].any():
        selection.leave_out("fluid", "the fluid is outside its known range", samples["is_beyond_fluid"] > 0)
    selection.leave_out("empty", "a value is missing", np.isnan(np.sum(list(samples.values.values()), axis=0)))
    return selection


def keep_lit_points(selection: Selection) -> None:
    """Leave out the steady-state points that are dark, since an efficiency is the power divided by the irradiance."""
    if (is_dark := _irradiance(selection.samples) < DARK).any():
        selection.leave_out("dark", f"the irradiance is below {DARK:g} W/m²", is_dark)


def keep_test_conditions(selection: Selection) -> None:
    """Leave out the rows with time stamps in which the collector equation does not hold, or which say little."""
    samples, limit = selection.samples, selection.limit
    running = selection.kept
    selection.leave_out(
        "irradiance", "the irradiance is too low", _irradiance(samples) < limit("irradiance"), "irradiance"
    )
    if "seconds" in samples:
        _keep_steady_rows(selection, running)
    else:
        message = "The rows are taken as a list of steady-state points, so their steadiness could not be checked."
        samples.notices.append(note("steadiness-not-checked", message))
    if "cos_incidence" in samples:
        is_steep = (degrees_of(samples["cos_incidence"]) > limit("angle")) & (np.abs(samples["beam"]) >= 1)
        selection.leave_out("angle", "the incidence angle is too large", is_steep, "angle")


def _keep_steady_rows(selection: Selection, running: Mask) -> None:
    samples, limit, irradiance = selection.samples, selection.limit, _irradiance(selection.samples)

    def swing(values: Floats) -> Floats:
        return _swing(samples["seconds"], values, running)

    if "flow" in samples:
        is_unsteady = swing(samples["flow"]) > limit("flow") / 100 * samples["flow"]
        selection.leave_out("unsteady_flow", "the flow is not steady", is_unsteady, "flow")
    if "temp_in" in samples:
        is_unsteady = swing(samples["temp_in"]) > limit("inlet")
        selection.leave_out("unsteady_inlet", "the inlet temperature is not steady", is_unsteady, "inlet")
    if "outlet" in selection.limits:
        is_unsteady = swing(irradiance) > limit("irradiance_change")
        selection.leave_out("changing_light", "the irradiance is not steady", is_unsteady, "irradiance_change")
        key, name = ("temp_out", "outlet") if "temp_out" in samples else ("temp_mean", "mean")
        is_unsteady = swing(samples[key]) > limit("outlet")
        selection.leave_out("changing_outlet", f"the {name} temperature is not steady", is_unsteady, "outlet")
    else:
        is_excess = -samples["beam"] > limit("diffuse") / 100 * irradiance
        selection.leave_out("diffuse", "diffuse is above global irradiance", is_excess, "diffuse")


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
    message = (
        "There is no column of flow. A stopped pump can only be recognised by a power of 0, and an unsteady flow "
        "cannot be recognised."
    )
    samples.notices.append(note("flow-not-logged", message))
    power = np.abs(samples["power"])
    return np.asarray(((power == 0) | _runs_of(power < 2, 5)) & (_irradiance(samples) > 100))


def _runs_of(mask: Mask, least: int) -> Mask:
    """The part of a mask that is in runs of at least this length."""
    run = np.cumsum(~mask)
    return np.asarray(mask & (np.bincount(run, mask)[run] >= least))


def _swing(seconds: Floats, values: Floats, among: Mask) -> Floats:
    """Half the range of the values within `WINDOW` around each row. The window always includes both neighbours."""
    swing, times, kept = np.zeros(len(values)), seconds[among], np.append(values[among], np.nan)
    if len(times) > 1:
        reach = max(WINDOW / 2, 1.01 * float(np.median(np.diff(times))))
        bounds = np.column_stack(
            [np.searchsorted(times, times - reach), np.searchsorted(times, times + reach, "right")]
        )
        swing[among] = (np.maximum.reduceat(kept, bounds.ravel()) - np.minimum.reduceat(kept, bounds.ravel()))[::2] / 2
    return swing
