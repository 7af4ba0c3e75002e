"""The one way in for cases: a file, a table, a folder, several of these, a DataFrame, or a list from a program."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..errors import InputError, refusal, wrong_type
from ..formats.frames import is_frame, sheet_of
from .case import Case
from .figures import figures_of, holds_figures
from .folders import OpenedFile, case_files, collectors_in, no_cases
from .loaded import FailedCase, LoadedCase, Source, failed
from .loading import Options, load_one, read_file, resolve, with_options

if TYPE_CHECKING:
    import pandas as pd

    from .table import CaseTable

Figures = Literal["ignored", "optional", "needed"]
"""What a command does with published figures. Those of a table are only read, and checked, if it uses them."""

Progress = Callable[[Iterable[Path], int, str], AbstractContextManager[Iterable[Path]]]
"""Shows the progress through some files, given their number and a label."""


def _silently(files: Iterable[Path], count: int, label: str) -> AbstractContextManager[Iterable[Path]]:
    return nullcontext(files)


def one_case(case: object, options: Options, argument: str = "case") -> Case:
    """The case that a program gives as a `Case` or as a path."""
    if isinstance(case, Case):
        return with_options(case, options) if options else case
    if isinstance(case, str | os.PathLike):
        return load_one(resolve(case), options)
    hint = "; make one with build_case(**keys)" if isinstance(case, dict) else ""
    raise wrong_type(argument, case, "a Case, or the path of a case file" + hint)


def open_source(source: Any, options: Options, figures: Figures = "ignored", argument: str = "cases") -> Source:
    """Open what a program gives. `argument` is the name under which it did, for the message about a wrong type."""
    if isinstance(source, str | os.PathLike):
        return open_paths([resolve(source)], options, figures)
    if is_frame(source):
        return _of_table(table_of_frame(source, options), figures, [])
    if not isinstance(source, Case | Iterable) or isinstance(source, dict | bytes):
        raise wrong_type(argument, source, "the path of a file or folder, a DataFrame, or a list of cases")
    items: list[Any] = [source] if isinstance(source, Case) else list(source)
    if figures == "ignored":
        return _of_list(items, options, argument, is_single=isinstance(source, Case))
    if not items or not all(isinstance(item, str | os.PathLike) for item in items):  # a `Case` has no figures
        raise wrong_type(argument, source, "the path of a PDF, table or folder, a list of paths, or a DataFrame")
    return open_paths(list(map(resolve, items)), options, figures)


def open_paths(
    paths: Sequence[Path], options: Options, figures: Figures = "ignored", progress: Progress = _silently
) -> Source:
    """Open files and folders. Several files are treated like a folder that holds them."""
    if len(paths) == 1 and not paths[0].is_dir():
        return _of_file(paths[0], options, figures)
    found = [file for path in paths for file in (case_files(path) if path.is_dir() else [path])]
    files = list({os.path.realpath(file): file for file in found}.values())
    uses_of_name = Counter(file.name for file in files)
    opened = []
    with progress(files, len(files), "Reading") as reading:
        for file in reading:
            label = file.name if uses_of_name[file.name] == 1 else str(file)
            opened.append(_among_others(file, label, options, figures))
    cases, notices = collectors_in(opened, prefer_figures=figures == "needed")
    if not cases:
        raise no_cases(paths[0]) if len(paths) == 1 else refusal(paths[0], "none of these files holds a case")
    if figures == "needed" and all(isinstance(one, LoadedCase) and not one.figures for one in cases):
        raise _without_figures(paths[0])
    return Source(iter(cases), len(cases), False, files, notices)


def table_of_frame(frame: "pd.DataFrame", options: Options) -> "CaseTable":
    from ..formats.table import table_in_sheets
    from .table import EXPECTED, CaseTable, vocabulary

    return CaseTable(table_in_sheets([sheet_of(frame)], "DataFrame", vocabulary(options), EXPECTED), options)


def _among_others(path: Path, label: str, options: Options, figures: Figures) -> OpenedFile:
    """Read one of several files. A fault in it stops no other file."""
    try:
        source = _of_file(path, options, "optional" if figures == "needed" else figures)
    except InputError as error:
        return OpenedFile(path, label, [failed(error, origin=label)], error)
    cases = list(source.cases)
    for one in cases:
        one.origin = label if source.is_single else f"{label}, {one.origin.removeprefix(f'{path.name}, ')}"
    return OpenedFile(path, label, cases, notices=source.notices)


def _of_file(path: Path, options: Options, figures: Figures) -> Source:
    cases = read_file(path, options)
    if not isinstance(cases, list):
        return _of_table(cases, figures, [path])
    if figures == "needed" and not any(one.figures for one in cases):
        if all(one.is_our_output for one in cases):
            message = "there are no published figures, because yieldcalc calculated the results in this workbook"
            raise refusal(path, f"{message}; give the datasheet that was published, as a PDF or as its workbook")
        raise _without_figures(path)
    for one in cases:
        one.origin = f"{path.name}, {one.origin or f'page {one.position}'}" if len(cases) > 1 else path.name
    return Source(iter(cases), len(cases), len(cases) == 1, [path])


def _of_table(cases: "CaseTable", figures: Figures, files: list[Path]) -> Source:
    table = cases.table
    columns = {key: column.index for key, column in table.columns.items() if holds_figures(key)}
    if figures == "needed" and not columns:
        raise _without_figures(table.file)

    def rows() -> Iterator[LoadedCase | FailedCase]:
        for row, (number, case) in zip(table.rows, cases, strict=True):
            origin = f"row {number}"
            if isinstance(case, InputError):
                yield failed(case, origin=origin)
            elif figures == "ignored":
                yield LoadedCase(case, origin, number)
            else:
                cells = {key: table.sheet.at(row, column) for key, column in columns.items()}
                try:
                    published = figures_of(cells, case, table.style, case.findings.refuse, table.scale)
                    case.findings.raise_faults()
                except InputError as error:
                    yield failed(error, case.name, origin)
                else:
                    yield LoadedCase(case, origin, number, *published)

    return Source(rows(), len(cases), False, files, table.notices)


def _of_list(items: list[object], options: Options, argument: str, *, is_single: bool) -> Source:
    cases: list[LoadedCase | FailedCase] = []
    files = []
    for number, item in enumerate(items, 1):
        origin = f"case {number}"
        try:
            cases.append(LoadedCase(one_case(item, options, f"item {number} of {argument}"), origin, number))
        except InputError as error:
            cases.append(failed(error, origin=origin))
        if file := item.findings.file if isinstance(item, Case) else str(item):
            files.append(resolve(file))
    return Source(iter(cases), len(cases), is_single, files)


def _without_figures(where: Path | str) -> InputError:
    return refusal(where, "there are no published figures; give a datasheet, or a table with columns such as athens_25")
