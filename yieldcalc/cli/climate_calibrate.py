"""yieldcalc climate calibrate"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..climate import store
from ..errors import InputError
from . import options, terminal
from .terminal import say

if TYPE_CHECKING:
    from ..catalogue.calibration import SiteCalibration


@click.command("calibrate")
@options.sources_argument("TABLE|DATASHEET|FOLDER...")
@click.option("--site", metavar="NAME|FILE", help="Only this site, or a year made by 'climate synthesize'.")
@options.columns_option
@options.encoding_option
@options.json_option
def command(paths: list[Path], site: str | None, as_json: bool, **keys: Any) -> None:
    """Adjust the stand-ins until they give published yields, and store them.

    Beside the parameters, TABLE has any of athens_25 ... wuerzburg_75 in kWh per module; for a year of
    your own, yield_25 and so on. 'yieldcalc climate remove NAME' undoes it.
    """
    from ..catalogue.calibration import calibrate_and_store

    done = calibrate_and_store(paths[0] if len(paths) == 1 else paths, site, options.given(keys))
    terminal.tell(done.notices, as_json=as_json)
    for one in done.sites:
        if not as_json:
            _print(one)
        terminal.tell(one.notices, as_json=as_json)
    if as_json:
        terminal.print_json([one.to_dict() for one in done.sites])
    if done.faults:
        raise InputError(*done.faults)


def _print(one: "SiteCalibration") -> None:
    def miss(source: dict[str, Any], key: str) -> str:
        difference = source[key] - source["published"]
        return f"{difference:+.1f}" + (
            f" ({100 * difference / source['published']:+.1f} %)" if source["published"] else ""
        )

    facts = one.to_dict()
    rows = [
        [
            source["name"],
            f"{source['temperature']:g} °C",
            f"{source['published']:g}",
            *(miss(source, key) for key in ("before", "calibrated")),
            "set aside" if source["set_aside"] else miss(source, "left_out"),
        ]
        for source in facts["sources"]
    ]
    headings = ["Collector", "At", "Published", "Off before", "Residual", "Off if left out"]
    terminal.print_table(f"{facts['name']}, kWh per module", headings, rows)
    if errors := one.left_out_errors():
        each = ", ".join(f"{100 * error:.1f} % at {temperature:g} °C" for temperature, error in errors.items())
        say(f"With each collector left out in turn, the largest error is {each}.")
    say(
        f"Stored {facts['name']} as a stand-in calibrated to {facts['calibrated_to']} published yields, checksum "
        f"{facts['checksum']}; 'yieldcalc climate remove {store.key_of(facts['name'])}' undoes it."
    )
    say()
