"""yieldcalc excel-check"""

from dataclasses import asdict
from pathlib import Path

import click

from ..button import installation
from ..button.self_check import APPS, check_button
from . import CHECK_FAILED, options, setup, terminal


@click.command("excel-check")
@click.argument("workbook", required=False, type=options.PATH)
@click.option("--app", type=click.Choice(APPS, case_sensitive=False), default="excel", help="Default: excel.")
@options.json_option
def command(workbook: Path | None, app: str, as_json: bool) -> None:
    """Try the Calculate button in your Excel or LibreOffice, and say what is wrong.

    The check follows your macro settings. WORKBOOK is tried where it is, and is not changed. If the buttons are not
    set up for this yieldcalc, it offers to do that first.
    """
    if not as_json and not installation.is_set_up():
        _offer_set_up()
    steps = check_button(workbook, app)
    passed = all(step.passed for step in steps)
    if as_json:
        terminal.print_json({"passed": passed, "steps": [asdict(step) for step in steps]})
    else:
        for step in steps:
            terminal.say(
                f"{'ok    ' if step.passed else 'FAILED'} {step.name}{': ' if step.advice else ''}{step.advice}"
            )
        terminal.say(
            "The Calculate button works." if passed else "The button does not work yet; 'yieldcalc run' needs no Excel."
        )
    if not passed:
        raise SystemExit(CHECK_FAILED)


def _offer_set_up() -> None:
    if installation.launcher().exists():
        state = "The buttons are set up for another installation or another version of yieldcalc."
    else:
        state = "The buttons have not been set up on this computer."
    try:
        is_wanted = click.confirm(f"{state} Run 'yieldcalc setup' now?", default=True)
    except click.Abort as stop:
        if isinstance(stop.__context__, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        terminal.say()  # There is no input, as in a script. The check goes on, and nothing is changed.
        return
    if is_wanted:
        setup.set_up_buttons()
