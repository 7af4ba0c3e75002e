"""Arguments and options that several commands share."""

import glob
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from ..case.loading import resolve
from ..case.schema import FIELDS
from ..climate import keys
from ..climate.lookup import from_working_folder
from ..errors import refusal
from ..formats.csv_output import SEPARATORS
from ..formats.text import CODE_PAGE
from ..notices import warning
from . import terminal

F = TypeVar("F", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)
_SETTINGS = ("temperatures", "tilt", "azimuth", "tracking", "method", "wind_speed", "longwave")
_BEYOND_KEYMARK = ("ground_cover", "rows", "max_rotation", "condensation")
PLACE = ("latitude", "longitude", "utc_offset")
READING = tuple(keys.FIELDS)
"""The options for reading a weather file. Every command that takes such a file has them."""


def combined(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def key_option(key: str) -> Callable[[F], F]:
    """An option that takes the place of a case's key. It is text here, and checked like a cell."""
    spec = FIELDS[key]
    metavar = "|".join(spec.choices) or ("25,50,75" if key == "temperatures" else "NUMBER")
    meaning = spec.help.partition("; blank")[0]
    text = f"{spec.label}{', ' + spec.unit if spec.unit else ''}. {meaning}."
    return click.option(f"--{key.replace('_', '-')}", metavar=metavar, help=text)


def output_option(text: str) -> Callable[[F], F]:
    return click.option("-o", "--output", type=PATH, metavar="OUT", help=text)


def expanded(names: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The paths that the names stand for. The Windows command prompt leaves a pattern like *.pdf to the program."""
    paths = []
    for name in map(str, names):
        if os.path.lexists(name) or not {"*", "?"} & set(name):
            paths.append(resolve(name))
        elif found := glob.glob(name.replace("[", "[[]")):  # noqa: PTH207 (Path.glob takes no absolute pattern)
            paths += (Path(one) for one in sorted(found) if not Path(one).name.startswith("~$"))
        else:
            raise refusal(name, "no file matches this pattern; check the pattern and the folder")
    return paths


def sources_argument(metavar: str) -> Callable[[F], F]:
    """The argument `paths`: one or more files, folders, examples or patterns."""
    return click.argument(
        "paths", metavar=metavar, nargs=-1, required=True, callback=lambda context, parameter, names: expanded(names)
    )


separator_option = click.option(
    "--separator",
    type=click.Choice(SEPARATORS),
    help='Between the cells of a CSV output. ";" also writes decimal commas, for a European Excel. Default: ",".',
)


def separator_for(output: Path | None, separator: str | None) -> str:
    """The separator to write `output` with. One that is given for another kind of output gets a warning."""
    if separator and not (output and output.suffix.lower() == ".csv"):
        message = "--separator has no effect, because no CSV file is written."
        terminal.warn([warning("no-effect", message, "Leave it out, or give -o with a name that ends in .csv.")])
    return separator or ","


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    expose_value=False,
    callback=lambda context, parameter, value: CODE_PAGE.set(value),
    help="Code page of text files that are not Unicode, such as cp1250. Default: cp1252.",
)
columns_option = click.option(
    "--columns",
    metavar="NAME=COLUMN,...",
    help='Which column holds what, by its heading, letter or position: "eta0_hem=n0,area=C,a5 [kJ/m²K]=7".',
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print only JSON. No file is written unless -o is given."
)
case_options = combined(
    click.option(
        "--climate",
        "climates",
        multiple=True,
        metavar="NAME|FILE",
        help="A site or a weather file. Repeat it for several.",
    ),
    *map(key_option, (*_SETTINGS, *_BEYOND_KEYMARK, *READING)),
    columns_option,
    encoding_option,
)


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The case keys that were given on the command line."""
    found = {key: value for key, value in options.items() if value not in (None, ())}
    if "climates" in found:
        found["climates"] = [from_working_folder(name) for name in found["climates"]]
    return found


def default_output_of(paths: list[Path], suffix: str) -> Path:
    """As `default_output`. For several inputs, the name starts with `collectors`."""
    return default_output(paths[0] if len(paths) == 1 else paths[0].parent / "collectors", suffix)


def default_output(source: Path, suffix: str) -> Path:
    """A free name beside the input. For a shipped example, it is in the working folder."""
    from .. import shipped
    from ..formats.files import free_name

    is_shipped = source.absolute().is_relative_to(shipped.TEMPLATES)
    named = source if source.name not in ("", "..") else source.resolve()
    return free_name((Path() if is_shipped else named.parent) / f"{named.stem}{suffix}")
