"""yieldcalc convert"""

from pathlib import Path
from typing import Any

import click

from ..case.loaded import LoadedCase
from ..case.sources import open_source
from ..catalogue.conversion import ENDINGS, converted
from ..catalogue.warnings import FoldedWarnings
from ..errors import InputError
from ..formats.files import check_output, write_file
from ..notices import warning_texts
from . import options, terminal


@click.command("convert")
@click.argument("name", metavar="SOURCE")
@click.option(
    "-o", "--output", type=options.PATH, metavar="OUT", required=True, help="A case (.toml, .json) or a table (.csv)."
)
@options.columns_option
@options.encoding_option
def command(name: str, output: Path, **keys: Any) -> None:
    """Write what is read of a PDF, case, table or folder.

    The output has the published figures too, for checking and editing. A bad file or row is reported
    and does not stop the others; the exit status is then 2.
    """
    source = open_source(name, options.given(keys), "optional")
    check_output(output, source.files, ENDINGS)
    with terminal.progress(source.cases, source.count, "Reading") as reading:
        outcomes = list(reading)
    sheets = [outcome for outcome in outcomes if isinstance(outcome, LoadedCase)]
    warnings = FoldedWarnings()
    for sheet in sheets:
        warnings.add(f"{sheet.case.name} ({sheet.origin})" if outcomes[1:] else "", sheet.case.warnings)
    terminal.warn([*warning_texts(source.notices), *warnings.lines()])
    if sheets:
        write_file(output, converted(sheets, output))
        terminal.say(f"Written: {output}" + (f" ({len(sheets)} collectors)" if outcomes[1:] else ""))
    if faults := [fault for outcome in outcomes if isinstance(outcome, InputError) for fault in outcome.faults]:
        raise InputError(*faults)
