"""Writing the datasheets of a source: one file, or a folder of them with an index."""

import os
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from .. import shipped
from ..case.loaded import FailedCase, failed
from ..case.own_reports import INDEX_HEADINGS
from ..datasheet.figures import Datasheet, datasheet_of
from ..errors import InputError, refusal
from ..formats import csv_output
from ..formats.cells import Cell
from ..formats.files import check_output, safe_stem, unique, write_file
from ..notices import Notice
from .run import Run

if TYPE_CHECKING:
    from ..datasheet.own_form import OwnForm

FORMATS = ("pdf", "xlsx")
EXAMPLE_FORM = "own-form"
INDEX = "index.csv"
"""The list that is written into a folder of datasheets."""


def form_path(name: str | os.PathLike[str]) -> Path:
    """A path, or the shipped example of that name if there is no such file."""
    is_example = str(name) == EXAMPLE_FORM and not Path(name).is_file()
    return shipped.TEMPLATES / "examples" / f"{EXAMPLE_FORM}.xlsx" if is_example else Path(name)


class DatasheetWriter:
    """Writes the datasheets of a run. Without an `output`, they are only calculated.

    `file_format` is that of the files in a folder.

    `curves` adds the third page. `into` is a body's own form, which takes the place of ours.
    """

    def __init__(
        self,
        run: Run,
        output: Path | None,
        file_format: str,
        *,
        require_reference: bool,
        curves: bool = False,
        into: Path | None = None,
    ) -> None:
        self._run, self._output, self._require_reference, self._curves = run, output, require_reference, curves
        self.separator = ","
        """The separator between the cells of the index."""
        self._form = _own_form(into, curves) if into else None
        formats = (into.suffix.lower()[1:],) if into else FORMATS
        self.folder = output if output and (output.is_dir() or not _names_a_file(output)) else None
        self._format = output.suffix.lower()[1:] if output and not self.folder else formats[0] if into else file_format
        if self.folder:
            if self.folder.is_file():
                raise refusal(output, "this is a file; give a folder, or a name that ends in .pdf or .xlsx")
            check_output(self.folder / INDEX, self._inputs())
        elif output:
            check_output(output, self._inputs(), [f".{ending}" for ending in formats])
            if (count := run.source.count) > 1:
                raise refusal(output, f"there are {count} collectors, each with its own file; give a folder")

    @property
    def notices(self) -> list[Notice]:
        """The notices about the user's own form."""
        return self._form.notices if self._form else []

    def _inputs(self) -> list[Path]:
        return [*self._run.inputs(), *([self._form.path] if self._form else [])]

    @cached_property
    def _render(self) -> Callable[[Datasheet], bytes]:
        if self._form:
            return self._form
        if self._format == "pdf":
            from ..datasheet.pdf import PdfRenderer

            return PdfRenderer(curves=self._curves)
        from ..datasheet.workbook import datasheet_workbook

        return partial(datasheet_workbook, curves=self._curves)

    def __iter__(self) -> Iterator[tuple[str, Datasheet | FailedCase]]:
        """Write each sheet, and give it with its origin. The index is written after the last."""
        folder, files = self.folder, self._run.source.files
        # In the folder that is being read, no datasheet may take the name of an input.
        taken = {file.stem.casefold() for file in files if folder and folder.is_dir() and folder.samefile(file.parent)}
        index: list[list[Cell]] = []
        for origin, outcome in self._run:
            try:
                if isinstance(outcome, InputError):
                    raise outcome
                sheet, name = datasheet_of(outcome, require_reference=self._require_reference), outcome.case.name
                target = folder / f"{unique(safe_stem(name), taken)}.{self._format}" if folder else self._output
                if target:
                    check_output(target, self._inputs())
                    write_file(target, self._render(sheet))
            except InputError as error:
                failure = failed(error, None if isinstance(outcome, FailedCase) else outcome.case.name, origin)
                index.append([failure.name, origin, None, "failed", str(error)])
                yield origin, failure
                continue
            status = "indicative" if sheet.reservations else "reference"
            index.append(
                [name, origin, target and target.name, status, " ".join(sheet.reservations + outcome.warnings)]
            )
            yield origin, sheet
        if folder and any(row[3] != "failed" for row in index):
            rows = [INDEX_HEADINGS, *index]
            write_file(
                folder / INDEX,
                csv_output.START + b"".join(csv_output.line(row, separator=self.separator) for row in rows),
            )


def _own_form(path: Path, curves: bool) -> "OwnForm":
    from ..datasheet.own_form import OwnForm

    if curves:
        raise refusal("option curves", "the third page belongs to our own form; leave out curves or into")
    return OwnForm(path)


def _names_a_file(path: Path) -> bool:
    """Whether a path is meant as a file. `out.docx` is a file of the wrong type, but `sheets.2026` is a folder."""
    return path.suffix[1:].isalpha() and len(path.suffix) <= 5
