"""yieldcalc template"""

import os
from pathlib import Path

import click

from .. import shipped
from ..api import load_case, write_template
from ..button import installation
from ..errors import listed
from . import options, terminal


@click.command("template")
@click.argument("output", metavar="OUT.xlsx|OUT.xlsm", type=options.PATH)
@click.option(
    "--from",
    "source",
    metavar="CASE",
    help=f"Fill it in from a case, or from {listed(shipped.EXAMPLES, 'or')}.",
)
@click.option("--keymark", is_flag=True, help="Write the two-page Keymark form instead of the step-by-step workbook.")
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
@options.encoding_option
def command(output: Path, source: str | None, keymark: bool, force: bool) -> None:
    """Write a workbook to fill in. As .xlsm it has buttons for Excel and LibreOffice."""
    case = load_case(source) if source else None
    write_template(output, case, force=force, keymark=keymark)
    has_button = output.suffix.lower() == ".xlsm"
    terminal.warn(case.warnings if case else ())
    terminal.say(f"Written: {output}")
    if has_button and not installation.launcher().exists():
        if os.environ.get("YIELDCALC_HOME"):  # the user keeps yieldcalc's files out of the home folder
            terminal.say("For the buttons, run once on this computer: yieldcalc setup")
        else:
            terminal.say(f"Written, so that the buttons find this yieldcalc: {listed(installation.set_up())}")
    terminal.say(
        "Fill in the yellow cells, then " + ("press Calculate." if has_button else f'run: yieldcalc run "{output}"')
    )
