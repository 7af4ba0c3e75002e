"""Opening whatever holds cases: a case file, a workbook, a datasheet PDF, a table, a folder, or an example."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import shipped
from ..climate import store
from ..climate.lookup import spelt_out, weather_file
from ..errors import InputError, listed, refusal
from ..formats import csv_output, limits
from ..formats.cells import Cell
from ..formats.documents import read_document
from ..formats.numbers import style_of
from ..formats.spreadsheet import Spreadsheet, is_spreadsheet
from .case import Case, case_of, checked_values
from .document import flatten, split_published
from .figures import NotADatasheet, Sheet, figures_of
from .values import Findings
from .workbook import is_input_workbook, read_workbook

if TYPE_CHECKING:
    from .table import CaseTable

Options = Mapping[str, Cell]
DOCUMENT_ENDINGS = (".toml", ".json")
CASE_ENDINGS = (*DOCUMENT_ENDINGS, ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".pdf")
INDEX, INDEX_HEADINGS = "index.csv", ("name", "source", "file", "status", "remarks")
"""The list that is written into a folder of datasheets, and is no case."""


@dataclass(frozen=True, slots=True)
class Entry:
    """One case of a source, or the error that it gives instead."""

    origin: str
    """Such as `row 7` or a file's name."""
    outcome: Case | InputError
    is_our_pdf: bool = False


@dataclass
class Source:
    entries: Iterator[Entry]
    count: int
    is_single: bool
    """A case file, as against a table or a folder."""
    files: list[Path]
    notes: list[str] = field(default_factory=list)


def resolve(name: str | os.PathLike[str]) -> Path:
    """A path, or the shipped example of that name if there is no such file."""
    path = Path(name)
    return shipped.example(str(name)) if str(name) in shipped.EXAMPLES and not path.is_file() else path


def case_from_keys(keys: Mapping[str, Any], findings: Findings, name: str, folder: Path | None = None) -> Case:
    raw, style = flatten(keys, findings)
    return case_of(checked_values(raw, findings, style), findings, name, folder)


def with_options(case: Case, options: Options) -> Case:
    """The case with some of its keys given anew."""
    findings = Findings(case.findings.file, case.findings.locate, options={**case.findings.options, **options})
    changed = case_of(checked_values(case.given, findings), findings, case.name, case.folder)
    # What was said about the file itself, such as an unread column, still holds.
    earlier = Findings(case.findings.file, case.findings.locate, options=case.findings.options)
    case_of(checked_values(case.given, earlier), earlier, case.name)
    findings.notices += [notice for notice in case.notices if notice not in earlier.notices]
    return replace(changed, checksums=case.checksums)


def _open_document(path: Path, options: Options) -> Sheet:
    document, notes = read_document(path)
    findings = Findings(str(path), options=options)
    keys, published = split_published(document, findings)
    case = case_from_keys(keys, findings, path.stem, path.parent)
    figures = figures_of(published, case, style_of(published.values()), findings.refuse)
    findings.raise_faults()
    findings.notices += notes
    return Sheet(case, figures)


def open_sheets(path: Path, options: Options) -> "list[Sheet] | CaseTable":
    """The cases of a file with their published figures. Only a table or a PDF can have more than one."""
    if path.suffix.lower() in DOCUMENT_ENDINGS:
        return [_open_document(path, options)]
    content = limits.read_bytes(path)
    if path.suffix.lower() == ".pdf" or content.startswith(b"%PDF-"):
        from .keymark.reader import read_datasheets

        return read_datasheets(content, path, options)
    book = Spreadsheet(content, path) if is_spreadsheet(content) else None
    if book and is_input_workbook(book, path):
        return [Sheet(read_workbook(book, path, options), {})]
    from ..formats import table
    from .table import EXPECTED, CaseTable, vocabulary

    if book:
        found = table.table_in_workbook(book, str(path), vocabulary(options), EXPECTED)
    else:
        found = table.read_table(path, vocabulary(options), EXPECTED, content)
    return CaseTable(found, options)


def open_file(path: Path, options: Options) -> "Case | CaseTable":
    opened = open_sheets(path, options)
    if not isinstance(opened, list):
        return opened
    if len(opened) > 1:
        raise refusal(path, f"this PDF has {len(opened)} datasheets; use 'yieldcalc batch', 'datasheet' or 'convert'")
    return opened[0].case


def load_one(path: Path, options: Options) -> Case:
    """The case of a file that holds exactly one."""
    opened = open_file(path, options)
    if isinstance(opened, Case):
        return opened
    if len(opened) > 1:
        raise refusal(path, f"this is a table of {len(opened)} collectors; use 'yieldcalc batch' or 'datasheet'")
    ((_, outcome),) = opened
    if isinstance(outcome, InputError):
        raise outcome
    outcome.notices.extend(opened.table.notices)
    return outcome


def open_source(path: Path, options: Options) -> Source:
    if path.is_dir():
        return _open_folder(path, options)
    opened = open_sheets(path, options)
    if not isinstance(opened, list):
        return source_of_table(opened, [path])
    entries = [Entry(f"page {s.page}" if opened[1:] else path.name, s.case, s.is_ours) for s in opened]
    return Source(iter(entries), len(entries), len(entries) == 1, [path])


def source_of_table(cases: "CaseTable", files: list[Path]) -> Source:
    entries = (Entry(f"row {number}", outcome) for number, outcome in cases)
    return Source(entries, len(cases), False, files, list(map(str, cases.table.notices)))


def _is_our_index(path: Path) -> bool:
    if path.name != INDEX or not path.is_file():
        return False
    start = csv_output.START + csv_output.line(INDEX_HEADINGS)
    with path.open("rb") as stream:
        return stream.read(len(start)) == start


def case_files(folder: Path) -> list[Path]:
    files = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in CASE_ENDINGS and not path.name.startswith(("~$", ".")) and not _is_our_index(path)
    )
    if not files:
        raise refusal(folder, "this folder has no case files (.toml, .json, workbooks, tables or datasheet PDFs)")
    return files


def _open_folder(folder: Path, options: Options) -> Source:
    files = case_files(folder)
    entries, notes, failed = [], [], {}
    for path in files:
        try:
            source = open_source(path, options) if path.is_file() else None
        except InputError as error:
            failed[path] = Entry(path.name, error)
            entries.append(failed[path])
            continue
        if source:
            notes += [f"{path.name}: {note}" for note in source.notes]
            entries += [
                e if source.is_single else replace(e, origin=f"{path.name}, {e.origin}") for e in source.entries
            ]
    # A weather file that lies beside the cases that name it is no failed case.
    cases = [entry.outcome for entry in entries if isinstance(entry.outcome, Case)]
    weather = {os.path.realpath(folder / str(name)) for case in cases for name in case.settings.climates}
    skipped = {id(entry) for path, entry in failed.items() if os.path.realpath(path) in weather}
    if any(path.suffix.lower() != ".pdf" for path in files) and (papers := _papers(entries)):
        notes.append(f"Not read, as no datasheets or as those of the cases here: {listed(e.origin for e in papers)}.")
        skipped |= set(map(id, papers))
    entries = [entry for entry in entries if id(entry) not in skipped]
    return Source(iter(entries), len(entries), False, files, notes)


def _papers(entries: list[Entry]) -> list[Entry]:
    """The PDFs that only lie beside a folder's cases: other documents, and our own datasheets of those cases."""
    names = {entry.outcome.name for entry in entries if isinstance(entry.outcome, Case) and not entry.is_our_pdf}
    return [
        entry
        for entry in entries
        if isinstance(entry.outcome, NotADatasheet)
        or (entry.is_our_pdf and isinstance(entry.outcome, Case) and entry.outcome.name in names)
    ]


def input_files(case: Case) -> list[Path]:
    """The case's own file, and the files of its climates."""
    files = [weather_file(name, case.folder) or store.path_of(spelt_out(name, None)) for name in case.settings.climates]
    return [Path(case.findings.file), *files] if case.findings.file else files
