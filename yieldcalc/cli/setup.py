"""yieldcalc setup"""

import click

from ..button.installation import set_up
from . import terminal


@click.command("setup")
def command() -> None:
    """Let the buttons of any workbook find this yieldcalc.

    Each user runs this once on each computer, and again after yieldcalc has been moved.
    """
    set_up_buttons()
    terminal.say("The buttons now start this yieldcalc. To try them, run: yieldcalc excel-check")


def set_up_buttons() -> None:
    for path in set_up():
        terminal.say(f"Written: {path}")
