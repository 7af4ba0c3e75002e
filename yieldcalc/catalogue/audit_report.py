"""The findings of an audit for the terminal, as a file or as a DataFrame."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..case.loaded import FailedCase
from ..case.own_reports import AUDIT_HEADINGS
from ..formats import csv_output
from ..formats.cells import Cell
from ..formats.display import Part, TextTable
from .judged import Audit, Judged

if TYPE_CHECKING:
    import pandas as pd

Outcome = Audit | FailedCase

_FIGURES = ("published", "recomputed", "difference", "tolerance", "of_it_stand_in")
HEADINGS = (*AUDIT_HEADINGS, *_FIGURES[1:], "verdict")
_FURTHER = ("unit", "module", "source")
_SHEET_HEADINGS = ("Source", "Collector", "Figures", "Outside", "In the fit", "Verdict")


def _records(outcomes: Iterable[Outcome], notes: Sequence[str] = ()) -> Iterator[dict[str, Cell]]:
    """One record for each figure, and one for each sheet that has no figures or could not be read.

    `notes` concern the whole source.
    """
    for one in outcomes:
        if isinstance(one, FailedCase):
            yield {"name": one.name, "verdict": "error", "passed": False, "in_fit": False, "error": str(one)}
            continue
        remarks = " ".join([*one.notes, *one.warnings, *notes])
        sheet: dict[str, Cell] = {"name": one.name, "row": one.row, "source": one.source, "notes": remarks}
        if not one.figures:
            yield sheet | {"passed": True, "in_fit": False}
        for f in one.figures:
            numbers = zip(_FIGURES, (f.published, f.computed, f.difference, f.tolerance, f.stand_in), strict=True)
            what: dict[str, Cell] = {"figure": f.figure, "climate": f.climate_kind, "unit": f.unit, "module": f.module}
            verdict: dict[str, Cell] = {"verdict": f.verdict, "passed": f.passed, "in_fit": f.in_fit}
            yield sheet | what | dict(numbers) | verdict | {"places": f.places}


def as_csv(outcomes: Sequence[Outcome], separator: str = ",") -> bytes:
    headings = [*HEADINGS, "notes", *_FURTHER, "error"]
    lines = (
        csv_output.line(map(record.get, headings), f".{max(2, record.get('places', 0))}f", separator)
        for record in _records(outcomes)
    )
    return csv_output.START + csv_output.line(headings, separator=separator) + b"".join(lines)


def as_frame(outcomes: Iterable[Outcome], notes: list[str]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(_records(outcomes, notes), columns=[*HEADINGS, "passed", "notes", "error", "in_fit", *_FURTHER])


def as_workbook(outcomes: Sequence[Outcome]) -> bytes:
    from ..formats import canvas

    book, headings = canvas.Book("Audit"), (*HEADINGS, *_FURTHER)
    page = book.page("Figures", (30, 7, 26, 11, *[14] * 5, 13, 11, 26, 26), landscape=True, one_page=False)
    page.title("Published figures, recomputed")
    styles = [*[canvas.HEADING] * 4, *[canvas.COLUMN_HEADING] * 6, *[{**canvas.HEADING, "indent": 1}] * 3]
    page.row(1, 0, [heading.replace("_", " ") for heading in headings], styles)
    records = [record for record in _records(outcomes) if "figure" in record]
    for index, record in enumerate(records, 2):
        verdict = {**(canvas.PLAIN if record["passed"] else canvas.ALARM), **canvas.RIGHT}
        numbers, texts = [canvas.decimals(record["places"])] * 5, [{"indent": 1, "shrink": True}] * 3
        page.row(index, 0, map(record.get, headings), [{"shrink": True}, *[canvas.LEFT] * 3, *numbers, verdict, *texts])
    page.raw.autofilter(1, 0, len(records) + 1, len(headings) - 1)
    page.raw.freeze_panes(2, 1)
    sheets = book.page("Sheets", (40, 34, 10, 10, 10, 12), landscape=True, one_page=False)
    sheets.title("Each sheet")
    sheets.lines(1, 0, [" ".join(totals(outcomes))], 125)
    sheets.row(3, 0, _SHEET_HEADINGS, [*[canvas.HEADING] * 2, *[canvas.COLUMN_HEADING] * 4])
    for index, row in enumerate(map(_sheet_row, outcomes), 4):
        verdict = {**(canvas.PLAIN if row[-1] == "ok" else canvas.ALARM), **canvas.RIGHT}
        sheets.row(index, 0, row, [*[{"shrink": True}] * 2, *[canvas.WHOLE] * 3, verdict])
    notes = book.page("Notes", (130,), landscape=True, one_page=False)
    notes.title("Notes and warnings")
    audits = [one for one in outcomes if isinstance(one, Audit)]
    warnings = [f"{one.name} ({one.source}): {warning}" for one in audits for warning in one.warnings]
    errors = [f"Not read: {one}" for one in outcomes if isinstance(one, FailedCase)]
    notes.lines(1, 0, [*errors, *warnings, *_notes(audits)] or ["None."], 130)
    return book.content()


def _sheet_row(one: Outcome) -> list[Cell]:
    if isinstance(one, FailedCase):
        return [one.faults[0].where, one.name or "", None, None, None, "NOT READ"]
    outside, in_fit = sum(not f.passed for f in one.figures), sum(f.passed and f.in_fit for f in one.figures)
    return [one.source, one.name, len(one.figures), outside, in_fit, "FINDINGS" if outside else "ok"]


def _notes(audits: Sequence[Audit]) -> list[str]:
    """The notes of all sheets. A note that several sheets share is given once."""
    sharing: dict[str, list[Audit]] = {}
    for one in audits:
        for note in one.notes:
            sharing.setdefault(note, []).append(one)
    return [f"{f'{len(some)} sheets' if some[1:] else some[0].name}: {note}" for note, some in sharing.items()]


def totals(outcomes: Sequence[Outcome]) -> list[str]:
    audits = [one for one in outcomes if isinstance(one, Audit)]
    figures = [figure for one in audits for figure in one.figures]
    lines = [f"{sum(figure.passed for figure in figures)} of {len(figures)} figures are within tolerance."]
    if in_fit := sum(figure.passed and figure.in_fit for figure in figures):
        lines[0] += f" {in_fit} of them are of collectors that the stand-ins were fitted to, and so confirm nothing."
    if outcomes[1:]:
        passed = sum(one.passed for one in audits)
        lines.append(
            f"Of {len(outcomes)} sheets: {passed} passed, {len(audits) - passed} with findings, "
            f"{len(outcomes) - len(audits)} not read."
        )
    return lines


def _figure_row(f: Judged) -> list[str]:
    numbers = [f"{f.computed:.{f.places}f}", f"{f.difference:+z.{f.places}f}", f"±{f.tolerance:.{f.places}f}"]
    stand_in = f"{f.stand_in:.{f.places}f}" if f.stand_in else ""
    return [f.figure, f.unit, f.climate_kind or "", f"{f.published:g}", *numbers, stand_in, f.verdict]


def as_parts(outcomes: Sequence[Outcome], *, only_findings: bool) -> list[Part]:
    """The findings for the terminal.

    With `only_findings`, figures within their tolerance are left out, and each sheet gets one line.
    """
    audits = [one for one in outcomes if isinstance(one, Audit)]
    headings = ["Figure", "Unit", "Climate", "Published", "Recomputed", "Difference", "Tolerance", "of it stand-in"]
    parts: list[Part] = [
        TextTable(f"{one.name} ({one.source})", [*headings, "Verdict"], rows, 3)
        for one in audits
        if (rows := [_figure_row(f) for f in one.figures if not (only_findings and f.passed)])
    ]
    if only_findings:
        sheets = [["" if cell is None else str(cell) for cell in _sheet_row(one)] for one in outcomes]
        parts.append(TextTable("Each sheet", _SHEET_HEADINGS, sheets, 2))
    return [*parts, *_notes(audits)]
