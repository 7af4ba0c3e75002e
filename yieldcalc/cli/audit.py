"""yieldcalc audit"""

from pathlib import Path
from typing import Any

import click

from ..calculation.calculator import Calculator
from ..case.sources import open_source
from ..catalogue import audit, audit_report
from ..catalogue.judged import Audit
from ..catalogue.warnings import FoldedWarnings
from ..errors import InputError
from ..formats.files import check_output, write_file
from ..notices import warning_texts
from . import CHECK_FAILED, options, terminal
from .terminal import say


@click.command("audit")
@click.argument("table", metavar="PDF|TABLE|FOLDER", type=options.PATH)
@options.output_option("Also write the findings (.csv or .xlsx).")
@options.case_options
@options.json_option
def command(table: Path, output: Path | None, as_json: bool, **keys: Any) -> None:
    """Recompute published figures and judge each.

    Of a datasheet PDF, that is every module's power and yields, the rows per m², the annual efficiency and
    the data for the energy label. A TABLE has columns such as athens_25 (kWh per module) and power_0
    (W per module) beside the parameters. The exit status is 1 if a figure is outside its tolerance, and 2
    if a file or row cannot be read, which does not stop the others.
    """
    source, calculator = open_source(table, options.given(keys), "needed"), Calculator()
    if output:
        check_output(output, source.files, (".csv", ".xlsx"))
    with terminal.progress(source.cases, source.count, "Auditing") as sheets:
        outcomes = list(audit.audit_all(sheets, calculator))
    audits = [outcome for outcome in outcomes if isinstance(outcome, Audit)]
    if output and audits:
        check_output(output, calculator.weather_files)
        write_file(
            output, (audit_report.as_csv if output.suffix.lower() == ".csv" else audit_report.as_workbook)(outcomes)
        )
    warnings = FoldedWarnings()
    for one in audits:
        warnings.add(f"{one.name} ({one.source})", one.warnings)
    terminal.warn([*warning_texts(source.notices), *warnings.lines()])
    if as_json:
        terminal.print_json([one.to_dict() for one in audits])
    elif audits:
        terminal.print_parts(audit_report.as_parts(outcomes, only_findings=table.is_dir()))
        for line in audit_report.totals(outcomes):
            say(line, bold=True)
        if output:
            say(f"Written: {output}")
    if faults := [fault for outcome in outcomes if isinstance(outcome, InputError) for fault in outcome.faults]:
        raise InputError(*faults)
    if not all(one.passed for one in audits):
        raise SystemExit(CHECK_FAILED)
