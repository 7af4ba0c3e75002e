"""yieldcalc climate"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..climate import lookup, store, stored_years
from ..climate.options import checked_options
from ..climate.sites import SITES, site_named
from ..climate.summary import describe
from ..errors import Fault, InputError, listed, refusal
from ..formats.files import check_output
from ..formats.text import one_line
from ..notices import note
from . import climate_calibrate, climate_synthesize, options, terminal
from .climate_summary import show_climate
from .terminal import figure, say

file_options = options.combined(
    *map(options.key_option, options.READING),
    click.option("--sheet", metavar="NAME", help="The sheet that holds the year."),
    click.option(
        "--columns",
        metavar="temp_air=B,ghi=C,dni=D",
        help="Which column is which: by heading, or by letter for a block of 8760 rows.",
    ),
    click.option("--first-row", type=click.IntRange(1), metavar="N", help="The row of the block's first hour."),
    options.encoding_option,
)


@click.group("climate")
def command() -> None:
    """List, inspect, add and make climate years."""


@command.command("list")
@options.json_option
def list_climates(as_json: bool) -> None:
    """The four sites, and the climates that you have added."""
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
@options.json_option
def show(name: str, as_json: bool, **keys: Any) -> None:
    """Place, kind and monthly figures of a climate or a weather file."""
    how = checked_options(**keys)
    climate = lookup.load(name, None, how)
    if unused := lookup.unused(how, [name]):
        terminal.warn([f"{listed(unused)} can have no effect, since {climate.name} is no weather file."])
    show_climate(climate, as_json)


@command.command("add")
@click.argument("file", type=options.PATH)
@click.option(
    "--site", metavar="NAME", help="The Keymark site that the year is ScenoCalc's for. Any other NAME is like --name."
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

    keymark = site_named(site or "")
    if name and (named := site_named(name)):
        raise refusal("--name", f"{named.name} is a Keymark site; give --site {named.key}, or another name")
    name = one_line(name or ("" if keymark else site or ""))[:100]
    climates, faults = climates_to_add(
        file, checked_options(**keys)._replace(site=keymark.key if keymark else None), name
    )
    stored_years.make_room(climates, overwrite=overwrite)
    added, told = [], set[str]()
    for climate in climates:
        try:
            check_output(store.path_of(climate.name), [file])
            origin = note("stored-remark", f"Added from {file.name}.")
            store.save(replace(climate, notices=(*climate.notices, origin)), overwrite=overwrite)
        except InputError as error:
            faults += error.faults
            continue
        added.append(describe(climate))
        if climate.kind == "reference":
            added[-1]["published"] = import_check.recomputed(store.key_of(climate.name))
        name = stored_years.common_name(climate) if len(climates) > 1 else climate.name
        if name not in told:  # the years of one file share their remarks
            told.add(name)
            terminal.warn(notice.for_climate(name) for notice in climate.notices)
            for text in () if as_json else climate.notes:
                say(f"{name}: {text}")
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
