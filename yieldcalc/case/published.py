"""The figures that a datasheet prints, read beside the parameters that they were calculated from."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

from ..errors import InputError, refusal, wrong_type
from ..formats.frames import is_frame
from .case import Case
from .figures import figures_of
from .given import table_of_frame
from .loading import Options, case_files, open_sheets, resolve
from .published_keys import NAMES, figure_key
from .table import CaseTable, named_error


@dataclass(frozen=True)
class Published:
    """One datasheet."""

    case: Case
    row: int
    """Of its table; of a PDF, its first page."""
    figures: dict[str, float]
    """By the keys of `PUBLISHED_ANNUAL` in kWh, and of `PUBLISHED_POWER` in W; per module of the case's area."""
    further: dict[str, float] = field(default_factory=dict)
    """Its other figures, by the keys that `figure_key` explains."""
    origin: str = ""
    """Such as `row 7`, or a file's name."""
    is_indicative: bool = False
    """A PDF that yieldcalc wrote on a stand-in climate, so its yields are not ScenoCalc's."""

    @property
    def printed(self) -> dict[str, float]:
        return self.figures | self.further


def _published(case: Case, row: int, printed: dict[str, float], origin: str, is_indicative: bool = False) -> Published:
    own = {key: value for key, value in printed.items() if key in NAMES}
    further = {key: value for key, value in printed.items() if key not in NAMES}
    return Published(case, row, own, further, origin, is_indicative)


@dataclass
class PublishedSource:
    sheets: Iterator[Published | InputError]
    count: int
    files: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def open_published(source: Any, options: Options, *, needs_figures: bool = True) -> PublishedSource:
    """From a PDF, a case file, a table, a folder of them or a DataFrame. A file at fault stops no other."""
    if is_frame(source):
        return _of_table(table_of_frame(source, options), "DataFrame", needs_figures)
    if not isinstance(source, str | os.PathLike):
        raise wrong_type("source", source, "the path of a PDF, table or folder, or a DataFrame")
    path = resolve(source)
    if not path.is_dir():
        return _of_file(path, options, needs_figures)

    def opened(file: Path) -> PublishedSource:
        try:
            return _of_file(file, options, needs_figures, f"{file.name}, ")
        except InputError as error:
            return PublishedSource(iter([error]), 1)

    def later(file: Path) -> Iterator[Published | InputError]:
        yield from opened(file).sheets

    # PDFs take a while, so they are read one at a time, under the progress bar.
    files = list(filter(Path.is_file, case_files(path)))
    parts = [PublishedSource(later(file), 1) if file.suffix.lower() == ".pdf" else opened(file) for file in files]
    notes = [f"{file.name}: {note}" for file, part in zip(files, parts, strict=True) for note in part.notes]
    return PublishedSource(chain(*(part.sheets for part in parts)), sum(part.count for part in parts), files, notes)


def _without_figures(where: Path | str) -> InputError:
    return refusal(
        where, "there are no published figures; give a datasheet PDF, or a table with columns such as athens_25"
    )


def _of_file(path: Path, options: Options, needs_figures: bool, prefix: str = "") -> PublishedSource:
    opened = open_sheets(path, options)
    if isinstance(opened, CaseTable):
        return _of_table(opened, path, needs_figures, prefix)
    if needs_figures and not any(sheet.figures for sheet in opened):
        raise _without_figures(path)
    sheets = [
        _published(
            s.case, s.page, s.figures, f"{path.name}, page {s.page}" if opened[1:] else path.name, s.is_indicative
        )
        for s in opened
    ]
    return PublishedSource(iter(sheets), len(sheets), [path])


def _of_table(cases: CaseTable, where: Path | str, needs_figures: bool, prefix: str = "") -> PublishedSource:
    table = cases.table
    columns = {key: column.index for key, column in table.columns.items() if figure_key(key)}
    if needs_figures and not columns:
        raise _without_figures(where)

    def published(row: int, number: int, case: Case) -> Published | InputError:
        cells = {key: table.sheet.at(row, column) for key, column in columns.items()}
        try:
            figures = figures_of(cells, case, table.style, case.findings.refuse, table.scale)
            case.findings.raise_faults()
        except InputError as error:
            return named_error(error, case.name)
        return _published(case, number, figures, f"{prefix}row {number}")

    sheets = (
        case if isinstance(case, InputError) else published(row, number, case)
        for row, (number, case) in zip(table.rows, cases, strict=True)
    )
    return PublishedSource(
        sheets, len(cases), [where] if isinstance(where, Path) else [], list(map(str, table.notices))
    )
