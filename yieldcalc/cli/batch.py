"""yieldcalc batch"""

from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import click

from ..calculation.result import Result
from ..case.sources import open_paths
from ..catalogue.comparison import Comparison
from ..catalogue.run import Run
from ..formats.files import check_output, replacing
from ..notices import warning_texts
from . import options, terminal
from .catalogue import Tally


@click.command("batch")
@options.sources_argument("TABLE|FOLDER|FILE...")
@options.output_option("The comparison (.csv or .xlsx). Default: TABLE-result.xlsx.")
@options.case_options
@click.option(
    "--area-basis",
    "basis",
    type=click.Choice(["gross", "aperture"]),
    help="The area that all figures per m² refer to. Default: gross; with --json, each collector's own.",
)
@options.separator_option
@options.json_option
def command(
    paths: list[Path], output: Path | None, basis: str | None, separator: str | None, as_json: bool, **keys: Any
) -> None:
    """Compare the collectors of a table, a folder or several files.

    A table has one collector in each row. A bad row is reported and does not stop the others; the exit
    status is then 2.
    """
    run = Run(open_paths(paths, options.given(keys), progress=terminal.progress))
    tally = Tally(run.source, as_json=as_json)
    if output := output or (None if as_json else options.default_output_of(paths, "-result.xlsx")):
        check_output(output, run.inputs(), (".csv", ".xlsx"))
    separator = options.separator_for(output, separator)
    with closing(Comparison(basis or "gross")) as comparison:
        with ExitStack() as stack:
            print_item = stack.enter_context(terminal.json_list()) if as_json else None
            for origin, outcome in stack.enter_context(terminal.progress(run, run.source.count, "Calculating")):
                tally.count(origin, outcome)
                if output or basis:
                    comparison.add(origin, outcome)
                if print_item and isinstance(outcome, Result):
                    print_item(outcome.to_dict_on(basis or outcome.case.area_basis))
        terminal.warn(comparison.notices())
        if output and tally.done:
            check_output(output, run.inputs())
            with replacing(output) as stream:
                if output.suffix.lower() == ".csv":
                    comparison.write_csv(stream, separator)
                else:
                    heading = [*filter(None, [tally.stand_in_notice]), *warning_texts(comparison.notices())]
                    stream.write(comparison.workbook(heading))
    if tally.done and not as_json:
        for note in filter(None, [tally.stand_in_notice, *comparison.climate_notes]):
            terminal.say(note)
        terminal.say(f"Written: {output} ({tally.done} collectors)")
    tally.finish()
