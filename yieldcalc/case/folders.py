"""Which files of a folder hold its collectors, so that each collector counts once.

People keep their results beside their inputs. A folder may therefore hold a case, its result workbook, its datasheet,
reports, the weather file that it names, and PDFs about other things.
"""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError, listed, refusal
from ..model.calibration import marks_of
from ..notices import Notice, note, warning
from .loaded import FailedCase, LoadedCase, NotADatasheet, OwnReport
from .loading import DOCUMENT_ENDINGS

CASE_ENDINGS = (*DOCUMENT_ENDINGS, ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".pdf")
_DEFAULT_OUTPUT = re.compile(r"(.+)-(?:result|datasheet|orientation|report)(?:-\d+)?")
_MOST_NAMED = 10


@dataclass
class OpenedFile:
    """What one file gave: its collectors, or the reason why it could not be read."""

    path: Path
    label: str
    """The file's name, or its path if another file has the same name."""
    cases: list[LoadedCase | FailedCase]
    error: InputError | None = None
    notices: list[Notice] = field(default_factory=list)


def case_files(folder: Path) -> list[Path]:
    """The files that could hold cases. They are sorted by their names, since Windows sorts paths in another order."""
    files = [
        path
        for path in folder.iterdir()
        if path.suffix.lower() in CASE_ENDINGS and not path.name.startswith(("~$", ".")) and path.is_file()
    ]
    if not files:
        raise no_cases(folder)
    return sorted(files, key=lambda path: path.name)


def no_cases(where: object) -> InputError:
    return refusal(where, "this folder has no case files (.toml, .json, workbooks, tables or datasheet PDFs)")


def collectors_in(
    files: list[OpenedFile], *, prefer_figures: bool
) -> tuple[list[LoadedCase | FailedCase], list[Notice]]:
    """Each collector once; and the notices of the files, with some that name what was skipped.

    With `prefer_figures`, a datasheet takes the place of the case that it was made from if only it has figures.
    """
    skipped: set[int] = set()
    reasons, notices = [], []
    weather = _weather_files(files)
    has_only_pdfs = all(file.path.suffix.lower() == ".pdf" for file in files)
    for file in (file for file in files if not any(isinstance(one, LoadedCase) for one in file.cases)):
        if os.path.realpath(file.path) in weather:
            reasons.append(f"{file.label} is the weather file of a case")
        elif isinstance(file.error, OwnReport) or (file.path.suffix != ".pdf" and _made_from(file, files)):
            reasons.append(f"{file.label} is an output of yieldcalc")
        elif isinstance(file.error, NotADatasheet) and not has_only_pdfs:
            message = f"{file.label} was skipped: {file.error.faults[0].message}."
            notices.append(warning("other-pdf-skipped", message, "Check that no collector is missing because of this."))
        else:
            continue
        skipped.update(map(id, file.cases))
        file.notices = []
    for copy, original in _copies(files):
        if prefer_figures and copy.figures and not original.figures and id(original) not in skipped:
            copy, original = original, copy
        skipped.add(id(copy))
        reasons.append(f"{copy.origin} holds the same collector as {original.origin}")
    if reasons:
        more = [f"{len(reasons) - _MOST_NAMED} more are like these"] if reasons[_MOST_NAMED:] else []
        message = f"Some files were skipped: {listed(reasons[:_MOST_NAMED] + more)}."
        notices.append(note("files-skipped", message))
    of_files = [notice.inside(file.label) for file in files for notice in file.notices]
    return [one for file in files for one in file.cases if id(one) not in skipped], of_files + notices


def _loaded(files: list[OpenedFile]) -> Iterator[tuple[OpenedFile, LoadedCase]]:
    return ((file, one) for file in files for one in file.cases if isinstance(one, LoadedCase))


def _weather_files(files: list[OpenedFile]) -> set[str]:
    names = {(file.path.parent, str(name)) for file, one in _loaded(files) for name in one.case.settings.climates}
    return {os.path.realpath(folder / name) for folder, name in names}


def _made_from(output: OpenedFile, files: list[OpenedFile]) -> bool:
    """Whether a file has the name that yieldcalc gives by default to an output of one of `files`."""
    match = _DEFAULT_OUTPUT.fullmatch(output.path.stem)
    return match is not None and any(file.path.stem == match[1] for file in files)


def _copies(files: list[OpenedFile]) -> Iterator[tuple[LoadedCase, LoadedCase]]:
    """Each case that repeats another one, with that other one."""
    originals: dict[str, list[tuple[OpenedFile, LoadedCase]]] = defaultdict(list)
    # Inputs come before our outputs, and workbooks before PDFs, since each holds more digits and keys than the next.
    ranked = sorted(_loaded(files), key=lambda pair: (pair[1].is_our_output, pair[0].path.suffix.lower() == ".pdf"))
    for file, one in ranked:
        namesakes = originals[one.case.name]
        others = (
            other for its_file, other in namesakes if its_file is not file and _repeats(file, one, its_file, other)
        )
        if original := next(others, None):
            yield one, original
        else:
            namesakes.append((file, one))


def _repeats(file: OpenedFile, one: LoadedCase, other_file: OpenedFile, other: LoadedCase) -> bool:
    """Whether `one` was made from `other`, which has the same name."""
    is_same_type = file.path.suffix.lower() == other_file.path.suffix.lower()
    if not one.is_our_output:  # `convert` and `template` write the same keys into a file of another type
        are_both_published = _is_published_form(file, one) and _is_published_form(other_file, other)
        return not is_same_type and not are_both_published and _keys(one) == _keys(other)
    if _made_from(file, [other_file]) or (file.path.suffix.lower() == ".pdf" and not is_same_type):
        return True  # the case may have been edited since
    if other.is_our_output and is_same_type:
        return file.path.suffix.lower() != ".pdf" and _keys(one) == _keys(other)
    pairs = zip(marks_of(one.case.collector), marks_of(other.case.collector), (0.001, 0.01, 0.001), strict=True)
    return all(abs(ours - theirs) <= last_digit for ours, theirs, last_digit in pairs)


def _is_published_form(file: OpenedFile, one: LoadedCase) -> bool:
    """Whether the case is somebody's datasheet. A PDF and a workbook of one collector may differ in their figures."""
    return bool(one.figures) and file.path.suffix.lower() not in (*DOCUMENT_ENDINGS, ".csv", ".tsv")


def _keys(one: LoadedCase) -> tuple[object, ...]:
    """All that decides a case's figures. A climate's file counts by its name, since a copy has its whole path."""
    case = one.case
    climates = [Path(str(name)).name.casefold().replace("ü", "ue") for name in case.settings.climates]
    return case.collector, case.cells, case.area, case.area_basis, case.settings._replace(climates=()), climates
