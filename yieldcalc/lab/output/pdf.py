"""A laboratory report as a PDF. This module turns it into plain data, and templates/lab/report.typ lays them out."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...formats.canvas import SERIES_COLOURS
from ...formats.typesetting import FONT, Typesetter
from ...notices import Notice, warning
from .content import Plot, ReportContent, ReportTable, Trace, shown_cell, source_line

_MOST_MARKERS, _MOST_CORNERS = 1500, 4000
"""Of a longer series only every second or third point is drawn, since more would only make the file larger."""
_OTHER_SCRIPTS = re.compile(r"[\u0600-\u1cff\u2c00-\ufaff]")


def report_pdf(report: ReportContent) -> bytes:
    warnings, notes = report.for_the_customer()
    data = {
        "font": FONT,
        "title": report.title,
        "source": source_line(),
        "laboratory": report.head.get("Laboratory", ""),
        "number": report.head.get("Report number", ""),
        "head": list(report.head.items()),
        "findings": report.findings,
        "warnings": warnings,
        "notes": notes,
        "tables": list(map(_table, report.tables)),
        "plots": [_plot(plot, is_wide=len(report.plots) < 3 or plot.has_many_lines) for plot in report.plots],
        "signatures": list(report.signatures.items()),
    }
    return Typesetter("lab/report.typ")(data)


def missing_letters(report: ReportContent) -> list[Notice]:
    """Warn of letters that the PDF shows as empty boxes. Its fonts have the Latin, Greek and Cyrillic alphabets."""
    cells = [cell for table in report.tables for row in table.rows for cell in row if isinstance(cell, str)]
    text = "".join([*report.head.values(), *report.signatures.values(), *report.findings, *cells])
    if not (letters := list(dict.fromkeys(filter(str.isalpha, _OTHER_SCRIPTS.findall(text))))):
        return []
    message = f"The PDF has no font for some letters, and shows empty boxes in their place: {''.join(letters[:20])}."
    return [warning("pdf-lacks-letters", message, "Write these texts in Latin letters, or write the report as .xlsx.")]


def _table(table: ReportTable) -> dict[str, Any]:
    rows = [
        [shown_cell(cell).replace("-", "−") if isinstance(cell, float) else shown_cell(cell) for cell in row]
        for row in table.rows
    ]
    return {"title": table.title, "headings": table.headings, "rows": rows, "ends_in_words": table.ends_in_words}


class _Axis(NamedTuple):
    """An axis from `low` to `high`. A place on it is a share of its length."""

    low: float
    high: float
    ticks: list[tuple[float, str]]

    def places(self, values: Sequence[Any]) -> list[float]:
        return list(np.round((np.array(values, dtype=np.float64) - self.low) / (self.high - self.low), 4).tolist())


def _axis(values: Sequence[Any], least_step: float = 0) -> _Axis:
    """An axis that holds all values, with at most eight steps between round numbers."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    span = max(high - low, 0.01 * abs(high), 1e-6)
    size = 10.0 ** math.floor(math.log10(span / 7))
    step = max(next(size * factor for factor in (1, 2, 5, 10) if span / (size * factor) <= 7), least_step)
    first = math.floor(low / step + 1e-9)
    count = max(math.ceil(high / step - 1e-9) - first, 1)
    ticks = [(number / count, f"{(first + number) * step:.6g}".replace("-", "−")) for number in range(count + 1)]
    return _Axis(first * step, (first + count) * step, ticks)


def _plot(plot: Plot, *, is_wide: bool) -> dict[str, Any]:
    has_columns = plot.traces[0].look == "columns"
    heights = [value for trace in plot.traces for value in (*trace.y, *_bar_ends(trace, -1), *_bar_ends(trace, 1))]
    if has_columns:
        labels, y = plot.traces[0].x, _axis([0, *heights], least_step=1)
        every = math.ceil(len(labels) / 10)
        x = _Axis(0, len(labels), [((n + 0.5) / len(labels), str(label)) for n, label in enumerate(labels)][::every])
    else:
        x, y = _axis([value for trace in plot.traces for value in trace.x]), _axis(heights + [0] * plot.y_from_zero)
    traces = [
        {"name": trace.name, "look": trace.look, "colour": SERIES_COLOURS[trace.colour % len(SERIES_COLOURS)]}
        | (_columns(trace, number, len(plot.traces), x, y) if has_columns else _marks(trace, x, y))
        for number, trace in enumerate(plot.traces)
    ]
    titles = {"title": plot.title, "x_title": plot.x_title, "y_title": plot.y_title}
    return titles | {"is_wide": is_wide, "x_ticks": x.ticks, "y_ticks": y.ticks, "traces": traces}


def _bar_ends(trace: Trace, side: int) -> list[float]:
    return [value + side * error for value, error in zip(trace.y, trace.errors or (), strict=False)]


def _marks(trace: Trace, x: _Axis, y: _Axis) -> dict[str, Any]:
    """The `paths` of a line or the markers of points, and the error `bars`. A NaN ends a path."""
    every = math.ceil(len(trace.x) / (_MOST_MARKERS if trace.look == "points" else _MOST_CORNERS))
    paths: list[list[tuple[float, float]]] = [[]]
    for number, (across, up) in enumerate(zip(x.places(trace.x), y.places(trace.y), strict=True)):
        if math.isnan(up):
            paths.append([])
        elif number % every == 0:
            paths[-1].append((across, up))
    bars = zip(x.places(trace.x), y.places(_bar_ends(trace, -1)), y.places(_bar_ends(trace, 1)), strict=False)
    return {"paths": list(filter(None, paths)), "bars": list(bars)}


def _columns(trace: Trace, number: int, count: int, x: _Axis, y: _Axis) -> dict[str, Any]:
    """Each column as its left edge, its width and its height. The `count` traces stand side by side."""
    lefts = x.places([position + 0.1 + 0.8 * number / count for position in range(len(trace.y))])
    return {"columns": [(left, 0.8 / count / x.high, top) for left, top in zip(lefts, y.places(trace.y), strict=True)]}
