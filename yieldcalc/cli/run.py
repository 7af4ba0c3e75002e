"""yieldcalc run"""

from pathlib import Path
from typing import Any

import click

from ..api import write_workbook
from ..calculation.calculator import Calculator
from ..case.loading import input_files, load_one, resolve
from ..formats.files import check_output
from . import options, terminal
from .terminal import say


@click.command("run")
@click.argument("case_file", metavar="CASE")
@options.output_option("The result workbook (.xlsx). Default: CASE-result.xlsx, numbered if that exists.")
@options.case_options
@click.option("--hourly", is_flag=True, help="Add a sheet with the 8760 hours of each site.")
@click.option(
    "--keymark/--step-by-step",
    default=None,
    help="Write the filled-in Keymark form, or the step-by-step workbook. Default: the form if CASE is one of ours.",
)
@options.json_option
def command(
    case_file: str, output: Path | None, hourly: bool, keymark: bool | None, as_json: bool, **keys: Any
) -> None:
    """Calculate one collector and write its result workbook.

    CASE is a workbook, a TOML or JSON file, a datasheet PDF, a table with one row, or an example:
    flat-plate, tubes, cpc, unglazed, trough, pvt or heat-pump-source.
    """
    path = resolve(case_file)
    case = load_one(path, options.given(keys))
    if output:
        check_output(output, input_files(case), (".xlsx",))
    result = Calculator().result(case)
    if output := output or (None if as_json else options.default_output(path, "-result.xlsx")):
        write_workbook(result, output, hourly=hourly, keymark=keymark)
    if as_json:
        terminal.print_json(result.to_dict())
    else:
        terminal.print_parts(result.summary())
        say(f"Written: {output}")
    terminal.warn(result.warnings)
