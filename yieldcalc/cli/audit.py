"""yieldcalc audit"""

from pathlib import Path
from typing import Any

import click

from ..calculation.calculator import Calculator
from ..case.sources import open_paths
from ..catalogue import audit, audit_report
from ..catalogue.folded_warnings import FoldedWarnings
from ..catalogue.judged import Audit
from ..errors import InputError
from ..formats.files import check_output, write_file
from . import CHECK_FAILED, options, terminal
from .terminal import say


@click.command("audit")
@options.sources_argument("DATASHEET|TABLE|FOLDER...")
@options.output_option("Also write the findings (.csv or .xlsx).")
@options.case_options
@options.separator_option
@options.json_option
def command(paths: list[Path], output: Path | None, separator: str | None, as_json: bool, **keys: Any) -> None:
    """Recompute published figures, and say which of them are wrong.

    For a datasheet, these are the power and the yields of every module, the rows per m², the annual
    efficiency and the data for the energy label. A TABLE has columns such as athens_25 (kWh per module) and
    power_0 (W per module) beside the parameters. The exit status is 1 if a figure is outside its tolerance.
    It is 2 if a file or row cannot be read; that does not stop the others.
    """
    source, calculator = open_paths(paths, options.given(keys), "needed", terminal.progress), Calculator()
    if output:
        check_output(output, source.files, (".csv", ".xlsx"))
    separator = options.separator_for(output, separator)
    with terminal.progress(source.cases, source.count, "Auditing") as sheets:
        outcomes = list(audit.audit_all(sheets, calculator))
    audits = [outcome for outcome in outcomes if isinstance(outcome, Audit)]
    if output and audits:
        check_output(output, calculator.weather_files)
        is_csv = output.suffix.lower() == ".csv"
        write_file(output, audit_report.as_csv(outcomes, separator) if is_csv else audit_report.as_workbook(outcomes))
    warnings = FoldedWarnings()
    for one in audits:
        warnings.add(f"{one.name} ({one.source})", one.notices)
    terminal.tell(source.notices, as_json=as_json)
    terminal.warn(warnings.lines())
    if as_json:
        terminal.print_json([one.to_dict() for one in audits])
    elif audits:
        terminal.print_parts(audit_report.as_parts(outcomes, only_findings=len(paths) > 1 or paths[0].is_dir()))
        for line in audit_report.totals(outcomes):
            say(line, bold=True)
        if output:
            say(f"Written: {output}")
    if faults := [fault for outcome in outcomes if isinstance(outcome, InputError) for fault in outcome.faults]:
        raise InputError(*faults)
    if not all(one.passed for one in audits):
        raise SystemExit(CHECK_FAILED)
