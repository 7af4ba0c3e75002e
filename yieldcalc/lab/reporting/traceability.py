"""What a report says for the test file: the set-up, the files and dates, the selection, and the periods used."""

from pathlib import Path
from typing import Any

import numpy as np

from ...case.schema import FIELDS
from ..output.content import ReportTable
from ..output.report import Report
from ..preparation.points import Points
from ..preparation.selection import Selection
from ..setup import LIMITS, OWN, SENSORS, RigSetup

MOST_PERIODS = 60
"""Of those printed. The sheet of points has the time of each point."""


def add_record(report: Report, selection: Selection, points: Points) -> None:
    """Call it last: it also reports the parts of the set-up that nothing has asked for."""
    samples, setup = selection.samples, selection.setup
    files = _files(points)
    report.inputs = [*map(Path, samples.files), *report.inputs, *setup.files]
    report.figures |= {"files": files, "selection": selection.figures(), "setup": _plain(setup.values)}
    report.listings.append(selection.listing())
    rows = [[one["name"], one["rows"], one["used"], f"{one['from']} to {one['to']}" * bool(one["to"])] for one in files]
    report.listings.append(ReportTable("Files", ["File", "Rows", "Used", "Time"], rows, True, True))
    if setup.values:
        report.listings.append(ReportTable("Set-up", ["Fact", "As given"], _facts(setup), True, True))
    if "seconds" in samples:
        report.listings.append(_periods(points))
    idle_options, idle_keys = setup.without_effect()
    report.warnings[:0] = (
        list(map(str, setup.findings.notices)) + samples.warnings + selection.warnings() + idle_options
    )
    report.notes += samples.notes + idle_keys


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value if isinstance(value, float | bool) else _text(value) for key, value in values.items()}


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    return f"{value:.10g}" if isinstance(value, float) else "yes" if value is True else str(value)


def _facts(setup: RigSetup) -> list[list[str]]:
    titles = {"columns": "Columns", "fix": "Held", "limits": "Limits", "sensors": "Sensors' standard uncertainties"}
    titles |= {"iam": "IAM, held", "case": "For the case"}
    facts: dict[str, list[str]] = {}
    for key, value in setup.values.items():
        table, _, name = key.partition(".")
        spec = {"limits": LIMITS, "sensors": SENSORS}.get(table, {}).get(name) if name else (FIELDS | OWN).get(key)
        text = f"{_text(value)} {spec.unit if spec else ''}".strip()
        label = titles[table] if name else spec.label if spec else key.capitalize()
        facts.setdefault(label, []).append(f"{name} = {text}" if name else text)
    return [[label, "; ".join(texts)] for label, texts in facts.items()]


def _files(points: Points) -> list[dict[str, Any]]:
    samples, files = points.samples, []
    for number in range(len(samples.files)):
        rows = np.flatnonzero(samples.file == number).tolist()
        used = int((samples.file[points.rows] == number).sum())
        times = {"from": samples.stamp(rows[0]) or None, "to": samples.stamp(rows[-1]) or None}
        files.append({"name": samples.file_name(rows[0]), "rows": len(rows), "used": used, **times})
    return files


def _periods(points: Points) -> ReportTable:
    samples, steps = points.samples, np.diff(points["seconds"])
    is_break = (np.diff(points.rows) > 1) | (np.diff(samples.file[points.rows]) != 0) | (steps > 3600)
    periods = np.split(points.rows, np.flatnonzero(is_break) + 1)
    rows = [
        [
            samples.file_name(period[0]),
            int(samples.row[period[0]]),
            int(samples.row[period[-1]]),
            f"{samples.stamp(period[0])} to {samples.stamp(period[-1])}",
        ]
        for period in periods[:MOST_PERIODS]
    ]
    title = "Periods used" + f": the first {MOST_PERIODS} of {len(periods)}" * (len(periods) > MOST_PERIODS)
    return ReportTable(title, ["File", "First row", "Last row", "Time"], rows, True, True)


def point_listing(points: Points, columns: dict[str, list[float]]) -> ReportTable:
    """Each point with where it starts."""
    samples = points.samples
    places = [
        [f"{samples.file_name(index)}, row {samples.row[index]}", *[samples.stamp(index)] * ("clock" in samples)]
        for index in points.rows[points.starts].tolist()
    ]
    rows = [[*place, *values] for place, *values in zip(places, *columns.values(), strict=True)]
    return ReportTable("Points", ["From", *["Time"] * ("clock" in samples), *columns], rows, for_the_file=True)
