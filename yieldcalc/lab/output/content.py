"""What a laboratory report shows a person: findings, tables and charts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...case.schema import FIELDS
from ...formats.cells import Cell
from ...formats.display import Displayed, Part, TextTable
from ...notices import Notice, note_texts, warning_texts
from ...version import __version__

_PRINTED_ROWS = 15
_FOR_THE_OPERATOR = ("no-effect", "columns-by-place", "pdf-lacks-letters")
"""The codes of the notices that only concern the person who runs the program."""


class ThreeDecimals(float):
    """A number that a table shows with three decimals, so that those of a column line up."""


@dataclass(frozen=True)
class ReportTable:
    """A small table. Its first column holds labels."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    ends_in_words: bool = False
    """Whether the last column holds remarks."""
    only_in_files: bool = False
    """Whether the table is only in the workbook and the PDF, and not on the screen."""

    def as_text(self, most: int | None = None) -> TextTable:
        rows = [list(map(shown_cell, row)) for row in self.rows[:most]]
        more = [[f"… and {len(self.rows) - len(rows)} more"]] if len(self.rows) > len(rows) else []
        return TextTable(self.title, self.headings, rows + more, len(self.headings) if self.ends_in_words else 1)


@dataclass(frozen=True)
class Trace:
    """One series of a chart. Its `look` is `line`, `dashed`, `points` or `columns`. A NaN breaks a line."""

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
    y_from_zero: bool = False

    @property
    def has_many_lines(self) -> bool:
        return sum(trace.look != "points" for trace in self.traces) > 2


@dataclass(repr=False)
class ReportContent(Displayed):
    """Everything that the screen, the workbook and the PDF of a report show."""

    title: str
    inputs: list[Path]
    figures: dict[str, Any]
    """The fields of the JSON."""
    findings: list[str] = field(default_factory=list)
    """The main results, as sentences."""
    tables: list[ReportTable] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    points: ReportTable | None = None
    """Every point of a fit, for a sheet that is not printed."""
    head: dict[str, str] = field(default_factory=dict)
    """The facts at the top of a report file, such as the laboratory and the sample, by their labels."""
    signatures: dict[str, str] = field(default_factory=dict)
    """The names of those who sign, by their roles. A name may be blank."""

    @property
    def warnings(self) -> list[str]:
        """What the user has to do or decide."""
        return warning_texts(self.notices)

    @property
    def notes(self) -> list[str]:
        """What else the figures rest on. Unlike a warning, a note asks nothing of the user."""
        return note_texts(self.notices)

    def for_the_customer(self) -> tuple[list[str], list[str]]:
        """The warnings and the notes as a report file has them: without advice on how to run the program."""
        notices = [replace(notice, hint="") for notice in self.notices if notice.code not in _FOR_THE_OPERATOR]
        return warning_texts(notices), note_texts(notices)

    def summary(self, most_rows: int | None = None) -> list[Part]:
        """What the command prints, except for the warnings."""
        tables = [table.as_text(most_rows) for table in self.tables if not table.only_in_files]
        return [self.title, *self.findings, *tables, *self.notes]

    def _parts(self) -> list[Part]:
        return [*self.summary(_PRINTED_ROWS), *(f"Warning: {warning}" for warning in self.warnings)]


def source_line() -> str:
    return f"Evaluated with yieldcalc {__version__}"


def labelled(key: str) -> str:
    """The label of a case's key with its unit, such as `a1, W/(m² K)`."""
    return ", ".join(filter(None, [FIELDS[key].label, FIELDS[key].unit]))


def parameter_table(title: str, summary: dict[str, Any], units: dict[str, str] | None = None) -> ReportTable:
    """A table of estimates with their standard errors, 95 % intervals and t-ratios."""
    rows = []
    for key, value in summary["parameters"].items():
        error = summary["standard_errors"][key]
        label = f"{key}, {units[key]}" if units else labelled(key)
        rows.append([label, value, error, summary["confidence"][key], t_ratio(value, error)])
    return ReportTable(title, ["Parameter", "Value", "Standard error", "± (95 %)", "t-ratio"], rows)


def t_ratio(value: float, standard_error: float) -> float | None:
    """The value divided by its standard error, or None for data that the model meets exactly."""
    return value / standard_error if standard_error > 0 else None


def shown_cell(cell: Cell) -> str:
    """A cell of a table as text, with four significant digits and no exponent for large numbers."""
    if isinstance(cell, ThreeDecimals):
        return f"{cell:.3f}"
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1000 <= abs(cell) < 1e9 else f"{cell:.4g}"
    return "" if cell is None else str(cell)


def yes(passed: bool) -> str:
    return "yes" if passed else "NO"
