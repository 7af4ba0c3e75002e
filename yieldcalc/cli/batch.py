"""yieldcalc batch"""

from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import click

from ..calculation.result import Result
from ..case.loading import resolve
from ..case.sources import open_source
from ..catalogue.comparison import Comparison
from ..catalogue.run import Run
from ..formats.files import check_output, replacing
from . import options, terminal
from .catalogue import Tally


@click.command("batch")
@click.argument("table")
@options.output_option("The comparison (.csv or .xlsx). Default: TABLE-result.xlsx.")
@options.case_options
@click.option(
    "--area-basis",
    "basis",
    type=click.Choice(["gross", "aperture"]),
    default="gross",
    help="The common basis of the figures per m². Default: gross.",
)
@options.json_option
def command(table: str, output: Path | None, basis: str, as_json: bool, **keys: Any) -> None:
    """Compare the collectors of a table (one a row) or a folder.

    A bad row is reported and does not stop the others; the exit status is then 2.
    """
    path = resolve(table)
    run = Run(open_source(path, options.given(keys)))
    tally = Tally(run.source)
    if output := output or (None if as_json else options.default_output(path, "-result.xlsx")):
        check_output(output, run.inputs(), (".csv", ".xlsx"))
    with closing(Comparison(basis)) as comparison:
        with ExitStack() as stack:
            print_item = stack.enter_context(terminal.json_list()) if as_json else None
            for origin, outcome in stack.enter_context(terminal.progress(run, run.source.count, "Calculating")):
                tally.count(origin, outcome)
                if output:
                    comparison.add(origin, outcome)
                if print_item and isinstance(outcome, Result):
                    print_item(outcome.to_dict())
        notices = [tally.stand_in_notice] if tally.stand_in_notice else []
        notices += comparison.warnings()
        terminal.warn(comparison.warnings())
        if output and tally.done:
            check_output(output, run.inputs())
            with replacing(output) as stream:
                if output.suffix.lower() == ".csv":
                    comparison.write_csv(stream)
                else:
                    stream.write(comparison.workbook(notices))
    if tally.done and not as_json:
        for note in filter(None, [tally.stand_in_notice, *comparison.climate_notes]):
            terminal.say(note)
        terminal.say(f"Written: {output} ({tally.done} collectors)")
    tally.finish()
