"""The peak power, the power table and the power curve of a fit, under the conditions of a datasheet."""

import numpy as np

from ...case.case import Case
from ...case.loading import case_from_keys
from ...case.rounding import BEYOND_TEST, printed_power
from ...case.values import Findings
from ...errors import InputError
from ...formats.cells import Cell
from ...model.collector import LONGWAVE_TERMS, WIND_TERMS
from ...model.rating import BLUE_SKY, RATING_LONGWAVE, RATING_WIND, SKIES
from ...notices import note
from ..output.content import Plot, ReportTable, Trace
from ..output.report import Report

_DELTA_T = (0.0, 10.0, 30.0, 50.0, 70.0)


def fitted_case(keys: dict[str, object]) -> Case | None:
    """The case with these keys, or None if no collector can have them. The fit has then warned of that."""
    try:
        return case_from_keys(dict(keys), Findings(), "")
    except InputError:
        return None


def add_power(report: Report) -> None:
    assert report.case_keys is not None
    if (case := fitted_case(report.case_keys)) is None:
        return
    collector, area, last = case.collector, case.area, case.given["max_delta_t"] + BEYOND_TEST
    # The columns are those of a datasheet, whose last one lies beyond the tested range.
    delta_t = [*(value for value in _DELTA_T if value < last), last]
    powers = {sky: printed_power(collector, delta_t, sky) for sky in SKIES}
    peak = float(powers[BLUE_SKY][0])
    report.figures["power"] = {
        "peak": peak,
        "delta_t": delta_t,
        "skies": [{**sky._asdict(), "per_m2": power.tolist()} for sky, power in powers.items()],
    }
    whole = f", or {peak * area:.0f} W for the collector" if area else ""
    report.findings.append(f"The peak power is {peak:.0f} W/m²{whole}, at 1000 W/m² and ϑm = ϑa.")
    rows: list[list[Cell]] = [
        [
            f"{sky.name.capitalize()} sky ({sky.beam:g} + {sky.diffuse:g} W/m²), {unit}",
            *(round(watts * factor) for watts in power.tolist()),
        ]
        for unit, factor in (("W/m²", 1), ("W", area))
        for sky, power in powers.items()
        if factor
    ]
    headings = ["ϑm − ϑa", *(f"{value:g} K" for value in delta_t)]
    title = "Power output at normal incidence, for three skies (beam + diffuse irradiance)"
    report.tables.insert(1, ReportTable(title, headings, rows, only_in_files=True))
    grid = np.linspace(0, last, 41)
    x = grid.tolist()
    traces = [
        Trace(f"{sky.name.capitalize()} sky", x, printed_power(collector, grid, sky).tolist(), "line", colour)
        for colour, sky in enumerate(SKIES)
    ]
    report.plots.insert(0, Plot("Power curve", "ϑm − ϑa, K", "Power, W/m²", traces, y_from_zero=True))
    message = f"The power table is extrapolated to {BEYOND_TEST:g} K beyond the tested range, as on a datasheet."
    if not (WIND_TERMS | LONGWAVE_TERMS).isdisjoint(collector.terms):
        message += (
            f" It holds for a wind of {RATING_WIND:g} m/s and a net long-wave irradiance of {RATING_LONGWAVE:g} W/m²."
        )
    if report.assumed:
        message += f" For the hazy and the grey sky, it rests on an assumed IAM with b0 = {case.given['b0']:g}."
    report.notices.append(note("power-conditions", message))
