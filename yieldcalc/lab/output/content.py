"""What a laboratory report shows a person: findings, tables and charts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...case.schema import FIELDS
from ...formats.cells import Cell
from ...formats.display import Displayed, Part, TextTable

_PRINTED_ROWS = 15


@dataclass(frozen=True)
class ReportTable:
    """A small table. Its first column holds labels."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    ends_in_words: bool = False
    """Whether the last column holds remarks."""
    for_the_file: bool = False
    """Whether it is in the workbook alone, and not on the screen."""

    def as_text(self, most: int | None = None) -> TextTable:
        rows = [list(map(shown_cell, row)) for row in self.rows[:most]]
        more = [[f"… and {len(self.rows) - len(rows)} more"]] if len(self.rows) > len(rows) else []
        return TextTable(self.title, self.headings, rows + more, len(self.headings) if self.ends_in_words else 1)


@dataclass(frozen=True)
class Trace:
    """One series of a chart: `line`, `dashed`, `points` or `columns`. NaN breaks a line."""

    name: str
    x: Sequence[Cell]
    y: Sequence[float]
    look: str = "line"
    colour: int = 0
    errors: Sequence[float] | None = None
    """The half-widths of error bars."""


@dataclass(frozen=True)
class Plot:
    title: str
    x_title: str
    y_title: str
    traces: Sequence[Trace]


@dataclass(repr=False)
class ReportContent(Displayed):
    title: str
    inputs: list[Path]
    figures: dict[str, Any]
    findings: list[str] = field(default_factory=list)
    listings: list[ReportTable] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What else the figures rest on. Unlike a warning, a note asks nothing of the user."""
    points: ReportTable | None = None
    """Every point of a fit, for a sheet that is not printed."""

    def summary(self, most_rows: int | None = None) -> list[Part]:
        """What the command prints, but for the warnings."""
        tables = [listing.as_text(most_rows) for listing in self.listings if not listing.for_the_file]
        return [self.title, *self.findings, *tables, *self.notes]

    def _parts(self) -> list[Part]:
        return [*self.summary(_PRINTED_ROWS), *(f"Warning: {warning}" for warning in self.warnings)]


def parameter_listing(title: str, summary: dict[str, Any], units: dict[str, str] | None = None) -> ReportTable:
    """Estimates with their standard errors, 95 % intervals and t-ratios."""
    rows = []
    for key, value in summary["parameters"].items():
        error = summary["standard_errors"][key]
        label, unit = (key, units[key]) if units else (FIELDS[key].label, FIELDS[key].unit)
        rows.append(
            [f"{label}, {unit}" if unit else label, value, error, summary["confidence"][key], t_ratio(value, error)]
        )
    return ReportTable(title, ["Parameter", "Value", "Standard error", "± (95 %)", "t-ratio"], rows)


def t_ratio(value: float, standard_error: float) -> float | None:
    """None for data that the model meets exactly."""
    return value / standard_error if standard_error > 0 else None


def shown_cell(cell: Cell) -> str:
    """A cell of a listing as text: four significant digits, and no exponent for large numbers."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1000 <= abs(cell) < 1e9 else f"{cell:.4g}"
    return "" if cell is None else str(cell)


def yes(passed: bool) -> str:
    return "yes" if passed else "NO"
