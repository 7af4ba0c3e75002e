"""yieldcalc convert"""

from pathlib import Path
from typing import Any

import click

from ..case.loaded import FailedCase, LoadedCase
from ..case.sources import open_paths
from ..catalogue.conversion import ENDINGS, converted
from ..catalogue.folded_warnings import FoldedWarnings
from ..errors import InputError
from ..formats.files import check_output, write_file
from . import options, terminal


@click.command("convert")
@options.sources_argument("SOURCE...")
@click.option(
    "-o", "--output", type=options.PATH, metavar="OUT", required=True, help="A case (.toml, .json) or a table (.csv)."
)
@options.columns_option
@options.encoding_option
@options.separator_option
def command(paths: list[Path], output: Path, separator: str | None, **keys: Any) -> None:
    """Write datasheets, cases or tables as a case file or a table.

    The output also has the published figures, so that you can check and correct what was read. A bad
    file or row is reported and does not stop the others; the exit status is then 2.
    """
    source = open_paths(paths, options.given(keys), "optional", terminal.progress)
    check_output(output, source.files, ENDINGS)
    with terminal.progress(source.cases, source.count, "Checking") as reading:
        outcomes = list(reading)
    sheets = [outcome for outcome in outcomes if isinstance(outcome, LoadedCase)]
    warnings = FoldedWarnings()
    for sheet in sheets:
        warnings.add(f"{sheet.case.name} ({sheet.origin})" if outcomes[1:] else "", sheet.case.notices)
    terminal.tell(source.notices)
    terminal.warn(warnings.lines())
    if sheets:
        write_file(output, converted(sheets, output, options.separator_for(output, separator)))
        terminal.say(f"Written: {output}" + (f" ({len(sheets)} collectors)" if outcomes[1:] else ""))
    if faults := [fault for outcome in outcomes if isinstance(outcome, FailedCase) for fault in outcome.faults]:
        raise InputError(*faults)
