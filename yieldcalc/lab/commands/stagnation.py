"""Compare the measured stagnation temperature with the one that is extrapolated from the efficiency curve."""

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...case.case import Case, checked_values, stated_stagnation
from ...case.document import flatten
from ...case.loading import DOCUMENT_ENDINGS, open_file, resolve
from ...case.parameters import build_collector
from ...case.schema import IAM, PARAMETERS
from ...case.values import Findings, Values
from ...errors import Fault, InputError, listed, refusal
from ...formats.documents import read_document
from ...model.stagnation import EDITIONS, extrapolated_stagnation
from ...notices import Notice
from ..output.content import Plot, ReportTable, Trace
from ..output.report import Report
from ..reporting.head import add_head
from ..setup import read_setup

_EXTRAPOLATIONS = {
    "bare": "",
    "2013": ", plus 20 K as in ISO 9806:2013",
    "2017": ", times 1.2 as in ISO 9806:2017",
}


def _entries(path: Path, notices: list[Notice], faults: list[Fault]) -> Iterator[tuple[Values, Findings, str]]:
    """The checked values, findings and default name of each collector. The values need not make a whole case."""
    if path.suffix.lower() in DOCUMENT_ENDINGS:
        findings = Findings(str(path))
        document, of_reading = read_document(path)
        notices += of_reading
        raw, style = flatten(document, findings)
        yield checked_values(raw, findings, style), findings, path.stem
        return
    opened = open_file(path, {})
    if isinstance(opened, Case):
        yield dict(opened.given), opened.findings, opened.name
        return
    notices += opened.table.notices
    for row in opened.table.rows:
        try:
            yield *opened.values(row), f"Row {opened.table.sheet.row_number(row)}"
        except InputError as error:
            faults += error.faults


def _compare(values: Values, findings: Findings, edition: str) -> dict[str, Any]:
    measured, extrapolated = stated_stagnation(values), None
    if any(spec.key in values for spec in PARAMETERS):
        # At normal incidence the IAM has no effect, so none need be given.
        plain = {key: value for key, value in values.items() if all(key != spec.key for spec in IAM)}
        extrapolated = extrapolated_stagnation(build_collector(plain | {"b0": 0.0}, findings), edition)
        if extrapolated is None:
            message = "The efficiency curve never reaches zero, so nothing can be extrapolated."
            findings.warn("curve-never-reaches-zero", "a2", message, "Check a1 and a2.")
    elif measured is None and not findings.faults:
        findings.refuse(
            "stagnation_temperature", "give a stagnation temperature or measurement, an efficiency curve, or both"
        )
    findings.raise_faults()
    gap = None if measured is None or extrapolated is None else measured - extrapolated
    return {"type": values.get("collector_type", ""), "measured": measured, "extrapolated": extrapolated, "gap": gap}


def stagnation(
    path: str | os.PathLike[str], *, edition: str = "bare", setup: str | os.PathLike[str] | None = None
) -> Report:
    """Give both temperatures in °C for a case or a table of collectors, and their gap: measured minus extrapolated.

    `edition` is `bare`, `2013` (20 K more) or `2017` (times 1.2). Rows at fault are listed under `errors`.
    The `setup` file gives the facts for the head of the report.
    """
    if edition not in EDITIONS:
        raise refusal("edition", f"expected {listed(EDITIONS, 'or')}")
    source = resolve(path)
    rig = read_setup(setup)
    notices: list[Notice] = []
    faults: list[Fault] = []
    collectors = []
    for values, findings, default_name in _entries(source, notices, faults):
        try:
            collectors.append({"name": values.get("name", default_name), **_compare(values, findings, edition)})
        except InputError as error:
            faults += error.faults
        notices += findings.notices
    if not collectors:
        raise InputError(*faults)
    gaps: dict[str, list[float]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for one in collectors:
        if one["gap"] is not None:
            gaps[spellings.setdefault(one["type"].casefold(), one["type"] or "no type given")].append(one["gap"])
    by_type = {kind: _distribution(values) for kind, values in gaps.items()}
    report = Report(
        "Stagnation temperatures",
        [source],
        {"edition": edition, "collectors": collectors, "by_type": by_type, "errors": list(map(str, faults))},
        [
            "The temperatures hold for 1000 W/m² and 30 °C. The extrapolated temperature is that at which the "
            f"efficiency curve reaches zero{_EXTRAPOLATIONS[edition]}.",
            "The gap is the measured minus the extrapolated temperature.",
        ],
        [
            ReportTable(
                "Collectors",
                ["Name", "Type", "Measured, °C", "Curve, °C", "Gap, K"],
                [list(one.values()) for one in collectors],
            )
        ],
        notices=notices,
    )
    if sum(map(len, gaps.values())) > 1:
        headings = ["Type", "Count", "Mean", "Std. dev.", "Lowest", "Median", "Highest"]
        report.tables.insert(
            0, ReportTable("The gap by type, K", headings, [[kind, *d.values()] for kind, d in by_type.items()])
        )
        report.plots.append(_histogram(gaps))
    add_head(report, rig)
    return report


def _distribution(gaps: list[float]) -> dict[str, float | None]:
    return {
        "count": len(gaps),
        "mean": float(np.mean(gaps)),
        "standard_deviation": float(np.std(gaps, ddof=1)) if len(gaps) > 1 else None,
        "minimum": min(gaps),
        "median": float(np.median(gaps)),
        "maximum": max(gaps),
    }


def _histogram(gaps: dict[str, list[float]]) -> Plot:
    every = np.concatenate(list(gaps.values()))
    width = 10 * max(1, int(np.ceil(np.ptp(every) / 250)))
    edges = width * np.arange(every.min() // width, every.max() // width + 2)
    labels = [f"{low:g} to {low + width:g}" for low in edges[:-1] + 0.0]
    traces = [
        Trace(kind, labels, np.histogram(values, edges)[0].tolist(), "columns", colour)
        for colour, (kind, values) in enumerate(list(gaps.items())[:12])
    ]
    return Plot("Distribution of the gap", "Measured minus extrapolated, K", "Collectors", traces)
