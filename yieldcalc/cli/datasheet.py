"""yieldcalc datasheet"""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from ..case.sources import open_paths
from ..catalogue.datasheets import FORMATS, INDEX, DatasheetWriter, form_path
from ..catalogue.run import Run
from ..errors import InputError
from . import options, terminal
from .catalogue import Tally


@click.command("datasheet")
@options.sources_argument("CASE|DATASHEET|TABLE|FOLDER...")
@options.output_option("A .pdf or .xlsx file for one collector, or a folder. Default: beside the input.")
@click.option(
    "--format",
    "file_format",
    type=click.Choice(FORMATS),
    default="pdf",
    help="The type of the files in a folder. Default: pdf.",
)
@click.option("--curves", is_flag=True, help="Add a third page, with the power under three skies.")
@click.option(
    "--into", metavar="OWN.xlsx", help="Fill the {{placeholders}} of a copy of your own form; own-form is an example."
)
@click.option("--require-reference", is_flag=True, help="Refuse to write a datasheet that would be only indicative.")
@options.case_options
@options.separator_option
@options.json_option
def command(
    paths: list[Path],
    output: Path | None,
    file_format: str,
    curves: bool,
    into: str | None,
    require_reference: bool,
    separator: str | None,
    as_json: bool,
    **keys: Any,
) -> None:
    """Write datasheets in the layout of Solar Keymark's.

    A table or a folder gives one datasheet per collector, and an index. A bad row is reported and does
    not stop the others; the exit status is then 2.
    """
    source = open_paths(paths, options.given(keys), progress=terminal.progress)
    tally, form = Tally(source, as_json=as_json), form_path(into) if into else None
    if not output and not as_json:
        ending = form.suffix if form else f".{file_format}"
        output = options.default_output_of(paths, f"-datasheet{ending}" if source.is_single else "-datasheets")
    writer = DatasheetWriter(
        Run(source), output, file_format, require_reference=require_reference, curves=curves, into=form
    )
    writer.separator = options.separator_for(writer.folder and writer.folder / INDEX, separator)
    with ExitStack() as stack:
        as_list = as_json and not source.is_single
        print_item = stack.enter_context(terminal.json_list()) if as_list else terminal.print_json
        for origin, sheet in stack.enter_context(terminal.progress(writer, source.count, "Datasheets")):
            tally.count(origin, sheet if isinstance(sheet, InputError) else sheet.result)
            if isinstance(sheet, InputError):
                continue
            if as_json:
                print_item(sheet.to_dict())
            elif not writer.folder:
                reference = "Reference climates and Keymark conditions."
                terminal.say(" ".join(["Indicative:", *sheet.reservations]) if sheet.reservations else reference)
    if tally.done and not as_json:
        if writer.folder and tally.stand_in_notice:
            terminal.say(tally.stand_in_notice)
        terminal.say(f"Written: {output}" + (f" ({tally.done} datasheets and {INDEX})" if writer.folder else ""))
    terminal.tell(writer.notices, as_json=as_json)
    tally.finish()
