"""What every laboratory function returns: figures for programs, and tables and charts for people."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import refusal
from ..files import check_output, write_file
from ..inputs.case_document import nest, to_toml
from ..inputs.cells import Cell
from ..inputs.schema import FIELDS
from ..inputs.values import Findings
from ..loading import case_from_keys
from ..version import __version__

CASE_ENDINGS = (".toml", ".json", ".xlsx", ".xlsm")
TYPICAL_B0 = 0.1


@dataclass(frozen=True)
class Listing:
    """A small table. Its first column holds labels."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Trace:
    """One series of a chart: `line`, `dashed`, `points` or `columns`. NaN breaks a line."""

    name: str
    x: Sequence[Cell]
    y: Sequence[float]
    look: str = "line"
    colour: int = 0


@dataclass(frozen=True)
class Plot:
    title: str
    x_title: str
    y_title: str
    traces: Sequence[Trace]


@dataclass
class Report:
    """`to_dict()` and `report["key"]` give the fields of the command's JSON."""

    title: str
    inputs: list[Path]
    figures: dict[str, Any]
    findings: list[str] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    case_keys: dict[str, Any] | None = None

    def __getitem__(self, key: str) -> Any:
        return self.to_dict()[key]

    def to_dict(self) -> dict[str, Any]:
        return self.figures | {"version": __version__, "warnings": self.warnings}

    def write_workbook(self, path: str | os.PathLike[str]) -> None:
        """The report with its charts (.xlsx)."""
        from .report_workbook import report_workbook

        check_output(Path(path), self.inputs, (".xlsx",))
        write_file(Path(path), report_workbook(self))

    def write_case(self, path: str | os.PathLike[str], **keys: Any) -> list[str]:
        """A fit as a case file or input workbook, with further keys such as `name`, `area` or `k50`.

        Returns the warnings that the case gives.
        """
        target = Path(path)
        if self.case_keys is None:
            raise refusal(target, "only the report of a fit can be written as a case")
        check_output(target, self.inputs, CASE_ENDINGS)
        given = {"name": self.inputs[0].stem, **self.case_keys}
        if keys.keys() & {"b0", "k50", "iam"}:
            given.pop("b0", None)
        given |= keys
        assumed = []
        if not given.keys() & {"b0", "k50", "iam", "angles"}:
            assumed = [
                f"These points say nothing of the IAM, so b0 = {TYPICAL_B0:g} is assumed; give the measured one."
            ]
            given |= {"b0": TYPICAL_B0, "comments": assumed[0]}
        case = case_from_keys(given, Findings(f"{target} (not written)"), given["name"])
        ending = target.suffix.lower()
        if ending == ".toml":
            content = ("".join(f"# {line}\n" for line in assumed) + to_toml(case.given)).encode("utf-8")
        elif ending == ".json":
            import json

            content = json.dumps(nest(case.given), indent=2).encode("ascii")
        else:
            from ..workbook.writer import input_workbook, macro_workbook

            content = (macro_workbook if ending == ".xlsm" else input_workbook)(case)
        write_file(target, content)
        return assumed + case.warnings


def parameter_listing(title: str, summary: dict[str, Any], units: dict[str, str] | None = None) -> Listing:
    """Estimates with their standard errors, 95 % intervals and t-ratios."""
    rows = []
    for key, value in summary["parameters"].items():
        error = summary["standard_errors"][key]
        label, unit = (key, units[key]) if units else (FIELDS[key].label, FIELDS[key].unit)
        rows.append(
            [f"{label}, {unit}" if unit else label, value, error, summary["confidence"][key], t_ratio(value, error)]
        )
    return Listing(title, ["Parameter", "Value", "Standard error", "± (95 %)", "t-ratio"], rows)


def t_ratio(value: float, standard_error: float) -> float | None:
    """None for data that the model meets exactly."""
    return value / standard_error if standard_error > 0 else None


def shown_cell(cell: Cell) -> str:
    """A cell of a listing as text: four significant digits, and no exponent for large numbers."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1000 <= abs(cell) < 1e9 else f"{cell:.4g}"
    return "" if cell is None else str(cell)
