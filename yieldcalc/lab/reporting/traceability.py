"""What makes a result traceable: the set-up, the files and dates, the selection of rows, and the periods used."""

from pathlib import Path
from typing import Any

import numpy as np

from ...case.schema import FIELDS
from ...notices import note
from ..output.content import ReportTable
from ..output.report import Report
from ..preparation.points import Points
from ..preparation.selection import Selection
from ..setup import LIMITS, OWN, PRINTED_TABLES, RigSetup
from .head import add_head, collector_facts


def add_record(report: Report, selection: Selection, points: Points) -> None:
    """Add all that is traceable to a report. Call it last, since it names the set-up's unused values."""
    samples, setup = selection.samples, selection.setup
    files = _files(points)
    report.inputs = [*map(Path, samples.files), *report.inputs]
    report.figures |= {"files": files, "selection": selection.figures(), "setup": _plain(setup.values)}
    report.tables.append(selection.table())
    rows = [[one["name"], one["rows"], one["used"], f"{one['from']} to {one['to']}" * bool(one["to"])] for one in files]
    report.tables.append(ReportTable("Data files", ["File", "Rows", "Used", "Time"], rows, True, True))
    if facts := _facts(setup):
        report.tables.append(ReportTable("Set-up", ["Fact", "As given"], facts, True, True))
    report.notices[:0] = samples.notices + selection.notices()
    report.notices.append(
        note(
            "limits-are-ours",
            "The default limits for selecting rows, for the range of the data and for choosing terms are yieldcalc's "
            "own. They were not checked against the text of the test standard.",
        )
    )
    add_head(report, setup, collector_facts(points, setup, report.figures.get("edition")))
    if "seconds" in samples:
        report.tables.append(_periods(points))


def _plain(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value if isinstance(value, float | bool) else _text(value) for key, value in values.items()}


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    return f"{value:.10g}" if isinstance(value, float) else "yes" if value is True else str(value)


def _facts(setup: RigSetup) -> list[list[str]]:
    titles = {"columns": "Columns", "fix": "Held", "limits": "Limits", "iam": "IAM, held", "case": "For the case"}
    facts: dict[str, list[str]] = {}
    for key, value in setup.values.items():
        table, _, name = key.partition(".")
        if table in (*PRINTED_TABLES, "sensors"):  # they have their own places in the report
            continue
        spec = LIMITS[name] if table == "limits" else (FIELDS | OWN).get(key)
        value = Path(value).name if key == "iam_from" else value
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
        for period in periods
    ]
    return ReportTable("Periods used", ["File", "First row", "Last row", "Time"], rows, True, True)


def point_table(points: Points, columns: dict[str, list[float]]) -> ReportTable:
    """A table of all points, each with the row and the time at which it starts."""
    samples = points.samples
    places = [
        [f"{samples.file_name(index)}, row {samples.row[index]}", *[samples.stamp(index)] * ("clock" in samples)]
        for index in points.rows[points.starts].tolist()
    ]
    rows = [[*place, *values] for place, *values in zip(places, *columns.values(), strict=True)]
    return ReportTable("Points", ["From", *["Time"] * ("clock" in samples), *columns], rows, only_in_files=True)
