"""The commands of `yieldcalc lab`: fit, validate, stagnation and system."""

from pathlib import Path
from typing import Any

import click

from ..case.case import STAGNATION_TEST
from ..errors import Fault, InputError, refusal
from ..formats.files import check_output
from ..model.stagnation import EDITIONS
from . import CHECK_FAILED, options, terminal

_output_options = options.combined(
    options.output_option("The report, as .xlsx or .pdf. Default: FILE-report.xlsx, numbered if that exists."),
    click.option(
        "--setup", type=options.PATH, metavar="FILE", help="A TOML file with the facts of the rig and the report."
    ),
    options.encoding_option,
    options.json_option,
)
_report_options = options.combined(click.argument("file", type=options.PATH), _output_options)


def _pairs_option(name: str, metavar: str, text: str) -> Any:
    return click.option(name, multiple=True, metavar=f"{metavar},...", help=text)


_logger_options = options.combined(
    click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.PATH),
    _output_options,
    _pairs_option(
        "--columns",
        "NAME=COLUMN",
        'Name your columns by heading, letter or position, with a unit or a factor: "global=G * 92.6,power [W]=19".',
    ),
    click.option("--area", metavar="NUMBER", help="The area of the measured collector in m²."),
    click.option("--fluid", metavar="NAME", help="water, or propylene-glycol:40 or ethylene-glycol:40 (% by mass)."),
    click.option("--heat-capacity", "--cp", metavar="NUMBER", help="For another fluid, in J/(kg K)."),
    click.option("--density", metavar="NUMBER", help="For another fluid, in kg/m³."),
    click.option("--flow-meter", metavar="inlet|outlet", help="Where a volume flow is measured. Default: inlet."),
    *map(options.key_option, (*options.PLACE, "tilt", "azimuth", "tracking")),
    click.option(
        "--average",
        metavar="MINUTES",
        help="Use means over this time, or single rows if it is 0. By default, fit chooses it from the data.",
    ),
    _pairs_option("--limits", "NAME=NUMBER", "Change limits for selecting rows. The report shows their names."),
)
_model_options = options.combined(
    click.option("--method", metavar="steady|quasi-dynamic", help="By default, the columns decide."),
    click.option(
        "--edition", metavar="2006|2013|2017|2025", help="The edition whose equation is fitted. Default: 2017."
    ),
    click.option("--unglazed/--glazed", default=None, help="By default, the data decide."),
    click.option("--eps-alpha", metavar="NUMBER", help="ε/α for unglazed steady-state points. Default: 0.85."),
    click.option(
        "--iam", metavar="b0|ambrosetti|table|biaxial", help="The form to fit. Default: b0, if it suits the data."
    ),
    click.option("--symmetric", is_flag=True, default=None, help="The IAM is the same on both sides of the normal."),
    click.option("--nodes", metavar="10,20,...", help="The angles of a table or of biaxial rows."),
    options.key_option("tubes"),
    *(
        click.option(f"--{key}", metavar="NUMBER", help=f"Hold the IAM at this {key}.")
        for key in ("b0", "k50", "kappa")
    ),
    click.option("--iam-from", metavar="CASE", help="Hold the IAM of this case."),
    _pairs_option("--fix", "NAME=NUMBER", "Hold parameters, like a2=0."),
    click.option("--keep", metavar="TERM,...", help="Fit these terms even if they are not significant."),
    click.option(
        "--keep-all", is_flag=True, default=None, help="Fit all terms, also insignificant and impossible ones."
    ),
    _pairs_option(
        "--sensors",
        "NAME=NUMBER",
        "Standard uncertainties: irradiance and flow (%), temperature_rise and temperature (K), wind_speed, longwave.",
    ),
    *map(options.key_option, ("stagnation_temperature", *STAGNATION_TEST)),
)


def _check_report_name(output: Path | None, inputs: list[Path]) -> None:
    """Refuse a wrong name before the work is done."""
    from ..lab.output.report import REPORT_ENDINGS

    if output:
        check_output(output, inputs, REPORT_ENDINGS)


def _deliver(report: Any, output: Path | None, as_json: bool) -> None:
    if output := output or (None if as_json else options.default_output(report.inputs[0], "-report.xlsx")):
        (report.write_pdf if output.suffix.lower() == ".pdf" else report.write_workbook)(output)
    if as_json:
        terminal.print_json(report.to_dict())
    else:
        terminal.print_parts(report.summary())
        terminal.say(f"Written: {output}")
    terminal.warn(report.notices)


@click.group("lab")
def command() -> None:
    """Fit and validate parameters from a laboratory's measurements."""


@command.command("fit")
@_logger_options
@click.option(
    "--case",
    "case_file",
    type=options.PATH,
    metavar="OUT",
    help="Also write the fit as a case: .toml, .json, .xlsx or .xlsm.",
)
@click.option("--name", metavar="TEXT", help="The collector's name, for the report and the case.")
@options.key_option("area_basis")
@_model_options
def fit(files: tuple[Path, ...], output: Path | None, as_json: bool, case_file: Path | None, **keys: Any) -> None:
    """Fit steady-state points or a time series.

    \b
    Points:       irradiance, temp_air, and temp_mean and efficiency or temp_in, temp_out and a flow
    Time series:  time; two of global, beam and diffuse; temp_in, temp_out, temp_air;
                  power, mass_flow or volume_flow; theta, theta_t and theta_l, or the site
    Optional:     valid, wind_speed, longwave or humidity; for points, uncertainty
    """
    from .. import lab

    if output and output.suffix.lower() in (".toml", ".json") and not case_file:
        output, case_file = None, output
    if output and case_file and output.resolve() == case_file.resolve():
        raise refusal(output, "the report and the case need different names")
    _check_report_name(output, options.expanded(files))
    report = lab.fit(options.expanded(files), **options.given(keys))
    try:
        if case_file:
            report.notices += report.save_case(case_file, {})
    except InputError as error:
        if any(fault.key for fault in error.faults):  # the report shows why its parameters make no case
            _deliver(report, output, as_json)
        raise
    _deliver(report, output, as_json)
    if case_file and not as_json:
        terminal.say(f"Written: {case_file}")


@command.command("stagnation")
@_report_options
@click.option(
    "--edition",
    type=click.Choice(EDITIONS),
    default="bare",
    help="The edition of ISO 9806 for the extrapolation: 2013 adds 20 K, 2017 multiplies by 1.2. Default: bare.",
)
def stagnation(file: Path, output: Path | None, setup: Path | None, as_json: bool, edition: str) -> None:
    """Compare measured and extrapolated stagnation temperatures.

    FILE is a case or a table of collectors, with stagnation_temperature, or with the measurement
    stagnation_absorber, stagnation_air and stagnation_irradiance; collector_type groups them.
    """
    from .. import lab

    _check_report_name(output, [file])
    report = lab.stagnation(file, edition=edition, setup=setup)
    _deliver(report, output, as_json)
    if report["errors"]:
        raise InputError(*(Fault("", error) for error in report["errors"]))


@command.command("validate")
@click.option("--collector", required=True, metavar="CASE", help="The parameters to validate.")
@_logger_options
def validate(files: tuple[Path, ...], output: Path | None, as_json: bool, collector: str, **keys: Any) -> None:
    """Check parameters against a measured sequence.

    The exit status is 1 if the heat deviates by 2 % or more, or the power by 5 % or more.
    """
    from .. import lab

    _check_report_name(output, options.expanded(files))
    report = lab.validate(options.expanded(files), collector, **options.given(keys))
    _deliver(report, output, as_json)
    if not report["accepted"]:
        raise SystemExit(CHECK_FAILED)


@command.command("system")
@_report_options
@click.option(
    "--climate",
    "climates",
    multiple=True,
    metavar="NAME|FILE",
    help="A climate for the annual output. Default: the four sites.",
)
@click.option(
    "--temp-mains",
    type=float,
    metavar="NUMBER",
    help="The mains temperature in °C for the annual output. Default: the site's mean air temperature.",
)
@options.combined(*map(options.key_option, ("tilt", "azimuth", *options.READING)))
def system(file: Path, output: Path | None, as_json: bool, climates: tuple[str, ...], **keys: Any) -> None:
    """Fit the test days of a factory-made system (ISO 9459-2).

    Columns: irradiation (MJ/m²), temp_air, temp_mains, output (MJ), and optionally shielded.
    """
    from .. import lab

    _check_report_name(output, [file])
    _deliver(lab.system(file, climates=list(climates), **keys), output, as_json)
