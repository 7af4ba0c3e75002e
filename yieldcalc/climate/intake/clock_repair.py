"""What is done about a clock that is off for a part of a year."""

import numpy as np

from ...errors import listed
from ...model.year import Floats, Indices
from ...notices import note, warning
from ..quality.stretches import Mask, daily_sum, months_in
from ..timing import jumps as evidence
from ..timing.clock import ShiftRules
from ..timing.evidence import Clock, light_of
from .year import Year


def align_clock(year: Year, clock: Clock, faulty: Mask, shift_rules: ShiftRules) -> None:
    """Bring days that are off by whole hours to the clock of the others, and name those that are off by less.

    Whether the clock of the whole year is right is judged afterwards.
    """
    light = light_of(year.series)
    days = evidence.daily_shifts(light, clock, faulty)
    jumps, usual_shift = evidence.whole_hour_jumps(days)
    jumps += evidence.short_jumps(days, jumps.astype(np.float64) + usual_shift, light, clock)
    _name_partial_shifts(year, evidence.partial_shifts(days, jumps))
    if not jumps.any():
        return
    if reason := _why_harmless(jumps, usual_shift, daily_sum(light)):
        is_other = np.repeat(jumps != 0, 24)
        message = (
            f"The sunshine comes {_off_by(int(jumps[jumps != 0][0]))} {months_in(is_other)}, compared with the other "
            f"months. The rows are left as they are, because {reason}."
        )
        year.notices.append(note("clock-varies", message))
        year.add("time", "differs by an hour from the other months", is_other)
        return
    right = _right_clock(jumps, usual_shift, shift_rules)
    jumps = jumps - right
    parts = {hours: np.repeat(jumps == hours, 24) for hours in np.unique(jumps[jumps != 0]).tolist()}
    found = listed(f"{_off_by(hours)} {months_in(mask)}" for hours, mask in parts.items())
    if shift_rules.is_off:
        done, hint = "These rows are left as they are, because of --shift off.", "Correct their times in the file."
    elif shift_rules.needs_closure and abs(right + usual_shift) > 0.35:
        # The declared time will be kept, so moving the rows would put the whole year on a wrong clock.
        done = "These rows are left as they are, because the other rows do not fit the declared time either."
        hint = "Correct the times in the file, or leave --label out."
    else:
        done, hint = "These rows were moved to fit the others.", "Check the clock, or give --shift off to keep them."
        year.move(np.repeat(jumps, 24))
    year.notices.append(warning("clock-jumps", f"The clock jumps: the sunshine comes {found}. {done}", hint))
    for hours, mask in parts.items():
        year.add("time", f"shows the sunshine {_off_by(hours)}", mask)


def _off_by(hours: int) -> str:
    return f"{'an hour' if abs(hours) == 1 else f'{abs(hours)} hours'} {'early' if hours > 0 else 'late'}"


def _why_harmless(jumps: Indices, usual_shift: float, irradiation: Floats) -> str | None:
    """Why the jumps may stay, if they are the kind that published typical years have and hardly change a yield.

    Such a year joins months that lie half an hour before the stated time with months that lie half an hour after it.
    """
    if np.ptp(jumps) != 1 or abs(usual_shift % 1 - 0.5) > 0.2:
        return None
    share = float(np.average(jumps != 0, weights=irradiation))
    if np.count_nonzero(np.diff(jumps)) >= 4 and 0.3 < share < 0.7:
        return "each half is only half an hour from the stated time, and the two errors nearly cancel"
    if np.count_nonzero(jumps) >= 25 and share < 0.025:
        return f"these days have only {100 * share:.0f} % of the year's irradiation"
    return None


def _right_clock(jumps: Indices, usual_shift: float, shift_rules: ShiftRules) -> int:
    """Which of the jumps stands for the right clock: that of most days, unless another fits the declared time."""
    if shift_rules.labels and (jumps == 0).mean() > 0.75:  # the declared time is only a guess
        return 0
    return int(min(np.unique(jumps).tolist(), key=lambda jump: abs(jump + usual_shift) + 0.3 * (jump != 0)))


def _name_partial_shifts(year: Year, shifts: Floats) -> None:
    found = []
    for days, side in ((shifts > 0, "early"), (shifts < 0, "late")):
        if days.any():
            off_by = f"about {10 * round(6 * abs(shifts[days].mean()))} minutes {side}"
            found.append(f"{off_by} {months_in(np.repeat(days, 24))}")
            year.add("time", f"shows the sunshine {off_by}", np.repeat(days, 24))
    if found:
        message = (
            f"Compared with the rest of the year, the sunshine comes {listed(found)}. These rows are left as they are."
        )
        hint = "Check the clock for these dates. It matters most for a collector that faces east or west."
        year.notices.append(warning("clock-drifts", message, hint))
