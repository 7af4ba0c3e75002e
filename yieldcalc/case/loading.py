"""Reading one file that holds cases: a case file, a workbook, a datasheet, a table, or an example.

`sources` builds on this module for everything that may hold many collectors.
"""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import shipped
from ..climate import store
from ..climate.lookup import spelt_out, weather_file
from ..errors import InputError, listed, refusal
from ..formats import limits
from ..formats.cells import Cell
from ..formats.documents import read_document
from ..formats.numbers import style_of
from ..formats.spreadsheet import Spreadsheet, is_spreadsheet
from .case import Case, case_of, checked_values
from .document import flatten, split_published
from .figures import figures_of
from .keymark.titles import may_hold_a_form
from .loaded import LoadedCase
from .own_reports import refuse_own_json, refuse_own_report
from .values import Findings
from .workbook import is_input_workbook, read_workbook

if TYPE_CHECKING:
    from .table import CaseTable

Options = Mapping[str, Cell]
DOCUMENT_ENDINGS = (".toml", ".json")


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


def _read_document(path: Path, options: Options) -> LoadedCase:
    if path.suffix.lower() == ".json":
        refuse_own_json(path)
    document, notices = read_document(path)
    findings = Findings(str(path), options=options)
    keys, cells = split_published(document, findings)
    case = case_from_keys(keys, findings, path.stem, path.parent)
    figures, calculated_on = figures_of(cells, case, style_of(cells.values()), findings.refuse)
    findings.raise_faults()
    findings.notices += notices
    return LoadedCase(case, figures=figures, calculated_on=calculated_on)


def read_file(path: Path, options: Options) -> "list[LoadedCase] | CaseTable":
    """The cases of a file with their published figures, or the table whose rows they are."""
    if path.suffix.lower() in DOCUMENT_ENDINGS:
        return [_read_document(path, options)]
    content = limits.read_bytes(path)
    if path.suffix.lower() == ".pdf" or content.startswith(b"%PDF-"):
        from .keymark import pdf_file

        return pdf_file.read_datasheets(content, path, options)
    refuse_own_report(content, path)
    book = Spreadsheet(content, path) if is_spreadsheet(content) else None
    if book and is_input_workbook(book, path):
        case = read_workbook(book, path, options)
        return [LoadedCase(case, is_our_output=bool(case.checksums))]
    if book and may_hold_a_form(book):
        from .keymark import workbook_file

        if (forms := workbook_file.read_datasheets(book, path, options)) != []:
            return forms
    from ..formats import table
    from .table import EXPECTED, CaseTable, vocabulary

    if book:
        found = table.table_in_workbook(book, str(path), vocabulary(options), EXPECTED)
    else:
        found = table.read_table(path, vocabulary(options), EXPECTED, content)
    return CaseTable(found, options)


def open_file(path: Path, options: Options) -> "Case | CaseTable":
    opened = read_file(path, options)
    if not isinstance(opened, list):
        return opened
    if len(opened) > 1:
        sheets = f" ({listed(one.origin for one in opened)})" if opened[0].origin else ""
        advice = "use 'yieldcalc batch', 'datasheet' or 'convert'"
        raise refusal(path, f"this file has {len(opened)} datasheets{sheets}; {advice}")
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


def input_files(case: Case) -> list[Path]:
    """The case's own file, and the files of its climates."""
    files = [weather_file(name, case.folder) or store.path_of(spelt_out(name, None)) for name in case.settings.climates]
    return [Path(case.findings.file), *files] if case.findings.file else files
