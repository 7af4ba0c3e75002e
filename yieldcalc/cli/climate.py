"""yieldcalc climate"""

from pathlib import Path
from typing import Any

import click

from ..climate import lookup, store, stored_years
from ..climate.options import checked_options
from ..climate.sites import SITES, site_named
from ..climate.summary import describe
from ..errors import Fault, InputError, refusal
from ..formats.files import check_output, write_file
from ..formats.text import one_line
from . import climate_calibrate, climate_synthesize, options, terminal
from .climate_summary import show_climate
from .terminal import figure, say

file_options = options.combined(
    *map(options.key_option, options.READING),
    click.option("--sheet", metavar="NAME", help="The sheet that holds the year."),
    click.option(
        "--columns",
        metavar="temp_air=B,ghi=C,dni=D",
        help='Which column holds what, by heading, letter or position, with a unit if needed: "ghi [J/cm²]=Q".',
    ),
    click.option("--first-row", type=click.IntRange(1), metavar="N", help="The row in which the first hour stands."),
    options.encoding_option,
)


@click.group("climate")
def command() -> None:
    """List, inspect, add and make climate years."""


@command.command("list")
@options.json_option
def list_climates(as_json: bool) -> None:
    """List the four Keymark sites and the climates that you have added."""
    found: list[dict[str, Any]] = []
    faults: list[Fault] = []
    for key in dict.fromkeys([*SITES, *store.keys()]):
        try:
            found.append({"key": key, **describe(store.load(key) if store.holds(key) else lookup.find_climate(key))})
        except InputError as error:
            faults += error.faults
    if as_json:
        terminal.print_json(found)
    else:
        rows = [
            [
                c["name"],
                c["kind"],
                c["checksum"],
                figure(c["latitude"], 2),
                figure(c["longitude"], 2),
                figure(c["ghi"]["annual"]),
                figure(c["temp_air"]["annual"], 1),
            ]
            for c in found
        ]
        terminal.print_table(
            "", ["Name", "Kind", "Checksum", "Latitude", "Longitude", "GHI, kWh/m²", "Air, °C"], rows, 3
        )
        say(f"Your climates are kept in {store.folder()}")
    if faults:
        raise InputError(*faults)


@command.command("show")
@click.argument("name", metavar="NAME|FILE")
@file_options
@options.output_option("Also write a picture of the year (.pdf), with the doubtful stretches marked.")
@options.json_option
def show(name: str, output: Path | None, as_json: bool, **keys: Any) -> None:
    """Show the place, the kind and the monthly figures of a climate or a weather file.

    With -o, the picture is also written for a year that is refused for faulty hours, so that you can see them.
    """
    if output:
        check_output(output, filter(None, [lookup.weather_file(name)]), (".pdf",))
    (climate,), notices = lookup.load_all([name], None, checked_options(**keys))
    if not isinstance(climate, InputError):
        show_climate(climate, as_json, notices)
    if output and _write_picture(name, climate, output):
        say(f"Written: {output}", error_stream=as_json)
    if isinstance(climate, InputError):
        raise climate


def _write_picture(name: str, climate: lookup.LoadedClimate | InputError, output: Path) -> bool:
    """Returns False if the file has no hours to draw."""
    from ..climate.intake.year import FaultyYear
    from ..climate.picture import picture_of, picture_of_refused

    if isinstance(climate, FaultyYear):
        write_file(output, picture_of_refused(Path(name).name, climate))
    elif isinstance(climate, InputError):
        return False
    else:
        write_file(output, picture_of(climate))
    return True


@command.command("add")
@click.argument("file", type=options.PATH)
@click.option(
    "--site", metavar="NAME", help="The Keymark site whose ScenoCalc year this is. Any other NAME works like --name."
)
@click.option("--name", metavar="NAME", help="Store the year as a climate of your own, under this name.")
@click.option("--replace", "overwrite", is_flag=True, help="Replace a stored year of the same name.")
@file_options
@options.json_option
def add(file: Path, site: str | None, name: str | None, overwrite: bool, as_json: bool, **keys: Any) -> None:
    """Store the years of your ScenoCalc workbook, or any weather file.

    A year that meets a site's published irradiation and mean temperature becomes its reference
    climate, and replaces the stand-in everywhere. Nothing in a workbook is executed.
    """
    from ..catalogue import import_check
    from ..climate.intake.importing import climates_to_add
    from ..climate.intake.storing import store_years

    keymark = site_named(site or "")
    if name and (named := site_named(name)):
        raise refusal("--name", f"{named.name} is a Keymark site; give --site {named.key}, or another name")
    name = one_line(name or ("" if keymark else site or ""))[:100]
    climates, faults = climates_to_add(
        file, checked_options(**keys)._replace(site=keymark.key if keymark else None), name
    )
    stored, refused = store_years(climates, file, overwrite=overwrite)
    faults += refused
    added, told = [], set[str]()
    for climate in stored:
        added.append(describe(climate))
        if climate.kind == "reference":
            added[-1]["published"] = import_check.recomputed(store.key_of(climate.name))
        name = stored_years.common_name(climate) if len(climates) > 1 else climate.name
        if name not in told:  # the years of one file share their notices
            told.add(name)
            terminal.tell((notice.for_climate(name) for notice in climate.notices), as_json=as_json)
        if not as_json:
            use = (
                "it replaces the stand-in"
                if climate.kind == "reference"
                else f"use it with --climate {store.key_of(name)}"
            )
            say(f"Added {climate.name} as {climate.kind}, checksum {climate.checksum}; {use}.")
            if "published" in added[-1]:
                terminal.print_parts(import_check.as_parts(added[-1]["published"]))
    if as_json:
        terminal.print_json(added)
    if faults:
        raise InputError(*faults)


@command.command("remove")
@click.argument("name")
def remove(name: str) -> None:
    """Remove a climate that you have added, or undo a calibration."""
    for key in [name] if store.holds(name) else stored_years.keys(name) or [name]:
        say(store.remove(key))


command.add_command(climate_synthesize.command)
command.add_command(climate_calibrate.command)
