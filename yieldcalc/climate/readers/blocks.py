"""Finding years of 8760 rows anywhere in a workbook, such as ScenoCalc's own.

No cell address is assumed. Blocks may stand side by side or one to a sheet; columns are recognised
by heading and by their values.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...errors import listed, refusal
from ...formats import units
from ...formats.cells import Cell, CellGrid, column_letters
from ...formats.columns import Choice, ChosenColumns
from ...formats.numbers import NotANumber, Style, style_of, to_number
from ...formats.table_columns import scale_note, unit_in_heading
from ...formats.table_layout import is_units_row
from ...formats.text import fold, one_line, shown
from ...model.year import HOURS, Floats
from ...notices import Notice, warning
from ..options import ReadOptions
from ..record import SOLAR, UNITS, Record, hour_stamps
from ..sites import SITES, Site, site_mentioned, site_named
from . import roles
from .headers import read_header
from .names import VOCABULARY

HOW_TO_SAY = (
    "say which column holds what, like: --site athens --sheet NAME --columns temp_air=B,ghi=C,dni=D [--first-row 2]"
)
_TITLE_ROWS = 40


@dataclass
class Series:
    """One column of 8760 numbers."""

    column: int
    values: Floats
    heading: str
    role: str | None
    """Our key for the column, from its heading or from --columns."""
    kind: str | None
    """What its values look like, such as `solar` or `temperature`."""
    site: Site | None
    notices: Sequence[Notice] = ()

    def __str__(self) -> str:
        seen = self.role or self.kind or "not recognised"
        span = f"{np.nanmin(self.values):.4g} to {np.nanmax(self.values):.4g}"
        return f"{column_letters(self.column)} {shown(self.heading) + ' ' if self.heading else ''}({span}: {seen})"


@dataclass
class Block:
    """The columns that make up one year of one place. `top` is the index of their first row."""

    sheet: CellGrid
    top: int
    series: list[Series]
    span: range = range(0)
    """The columns whose titles and coordinates belong to this block."""
    by_role: dict[str, Floats] = field(default_factory=dict)

    @property
    def is_complete(self) -> bool:
        return "temp_air" in self.by_role and len(self.by_role.keys() & SOLAR) >= 2

    @property
    def place(self) -> str:
        columns = f"columns {column_letters(self.series[0].column)} to {column_letters(self.series[-1].column)}"
        return f"sheet {shown(self.sheet.name)}, {columns}" if self.sheet.name else columns

    def __str__(self) -> str:
        return f"{self.place}, from row {self.sheet.row_number(self.top)}: {listed(self.series[:24])}"


def chosen_sheets(sheets: Sequence[CellGrid], options: ReadOptions, file: str) -> Sequence[CellGrid]:
    """The sheet that `--sheet` names, or all sheets without that option."""
    if not options.sheet:
        return sheets
    if named := [sheet for sheet in sheets if fold(sheet.name or "") == fold(options.sheet)]:
        return named
    raise refusal(file, f"there is no sheet {shown(options.sheet)}; it has {listed(shown(s.name) for s in sheets)}")


def find_blocks(
    sheets: Sequence[CellGrid], options: ReadOptions, file: str, chosen: ChosenColumns | None = None
) -> list[Block]:
    """All blocks of 8760 rows. With `chosen`, a block is the columns that it names by letter or position."""
    choices = {choice.place[0]: choice for choice in chosen.choices if choice.place} if chosen else {}
    blocks = []
    for sheet in chosen_sheets(sheets, options, file):
        if not HOURS <= len(sheet.rows) <= 10 * HOURS:
            continue
        numbers = _numbers(sheet)
        for top, columns in _starts(numbers, options.first_row).items():
            series = [
                _series(sheet, top, column, numbers[top : top + HOURS, column], choices.get(column), file)
                for column in columns
            ]
            if not chosen:
                blocks += _split(sheet, top, series)
            elif choices.keys() <= set(columns) and len(choices) == len(chosen.choices):
                blocks += _with_roles([Block(sheet, top, [s for s in series if s.column in choices])])
    return blocks


def _numbers(sheet: CellGrid) -> Floats:
    """The sheet as an array, with NaN wherever a cell is no number."""
    width = min(max(map(len, sheet.rows)), 400)
    texts = {cell for row in sheet.rows for cell in row[:width] if isinstance(cell, str)}
    style, parsed = style_of(texts, Style.POINT), {}
    for text in texts:
        with suppress(NotANumber):
            parsed[text] = to_number(text, style)
    numbers = np.full((len(sheet.rows), width), np.nan)
    for index, row in enumerate(sheet.rows):
        numbers[index, : len(row)] = [c if type(c) in (float, int) else parsed.get(c, np.nan) for c in row[:width]]
    return numbers


def _starts(numbers: Floats, first_row: int | None) -> dict[int, list[int]]:
    """The first row of each run of 8760 numbers, and the columns that have numbers in at least 90 % of those rows."""
    runs = [(c, start, length) for c in range(numbers.shape[1]) for start, length in _runs(~np.isnan(numbers[:, c]))]
    # A coordinate just above the hours, or a total just below, makes a run a little longer. So the starts that a
    # counter of hours shows are tried first, then those of runs with exactly 8760 rows, and then the others.
    counted = {
        top
        for column, start, length in runs
        for top in range(start, start + length - HOURS + 1)
        if numbers[top, column] in (0, 1) and numbers[top + HOURS - 1, column] - numbers[top, column] == HOURS - 1
    }
    exact = sorted({start for _, start, length in runs if length == HOURS})
    tops: list[int] = []
    for top in [first_row - 1] if first_row else [*sorted(counted)[-8:], *exact, *(start for _, start, _ in runs)]:
        if top + HOURS <= len(numbers) and all(abs(top - other) > 3 for other in tops):
            tops.append(top)
    own = {top: [c for c, start, length in runs if start <= top <= start + length - HOURS] for top in tops}
    taken = {column for columns in own.values() for column in columns}
    return {
        top: [
            int(column)
            for column in np.flatnonzero(np.isnan(numbers[top : top + HOURS]).mean(axis=0) < 0.1)
            if column in own[top] or column not in taken or first_row
        ]
        for top in tops
    }


def _runs(is_number: NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(is_number, prepend=False, append=False))
    for start, end in edges.reshape(-1, 2).tolist():
        if HOURS <= end - start <= HOURS + 12:
            yield start, end - start


def _series(sheet: CellGrid, top: int, column: int, values: Floats, choice: Choice | None, file: str) -> Series:
    """One column of a block, in our unit. Its heading and its unit are in the four cells above it."""
    above = [
        cell for row in range(top - 1, top - 5, -1) if isinstance(cell := sheet.at(row, column), str) and cell.strip()
    ]
    site = site_mentioned(" ".join(above))
    bare = [" ".join(word for word in re.split(r"[\s_]+", text) if not site_named(word)) for text in above]
    heading, match = next(
        ((text, m) for text, name in zip(above, bare, strict=True) if (m := VOCABULARY.match(name))),
        (above[0] if above else "", None),
    )
    role = choice.key if choice else match.key if match and match.key != "beam" else None
    unit = match.unit if match else unit_in_heading(heading, choice.key, VOCABULARY) if choice else ""
    # A single letter such as F is more often a heading than a unit, unless a known heading stands above it.
    if not unit and above and is_units_row(above[:1]) and (above[0] != heading if match else len(above[0]) > 1):
        unit = above[0]
    notices = []
    if choice and choice.place:
        reference = choice.place[1]
        values = values * reference.scale[0] + reference.scale[1]
        stated = [text for text in (choice.unit, reference.unit) if text]
        if reference.scale != units.SAME:
            stated = [text for text in stated if not units.is_signal(text)]
            notices.append(scale_note(choice.key, column_letters(column), reference.scale, "".join(stated[:1])))
        unit = stated[0] if stated else "" if notices and units.is_signal(unit) else unit
        if (stated or units.is_signal(unit)) and not units.scale(unit, UNITS[choice.key]):
            raise refusal(
                f"{file}, column {column_letters(column)}",
                f"{shown(unit)} is not a unit that {choice.key} can have; correct it, or give a sensor's factor, "
                f'like --columns "{choice.key}={column_letters(column)} * 92.6"',
            )
    if role in UNITS and (match or choice):
        factor, offset = units.scale(unit, UNITS[role]) or units.SAME
        values = values * factor + offset
    return Series(column, values, one_line(heading), role, roles.kind_of(values), site, notices)


def _split(sheet: CellGrid, top: int, series: list[Series]) -> list[Block]:
    """Make one block for each site that the headings name, or else start a new block where a quantity is repeated."""
    useful = [s for s in series if s.role in UNITS or (not s.role and s.kind not in (None, "hour"))]
    groups: list[list[Series]] = []
    if useful and all(s.site for s in useful):
        groups = [found for site in SITES.values() if (found := [s for s in useful if s.site is site])]
    else:
        for this in series:
            if not groups or _starts_block(groups[-1], this):
                groups.append([])
            groups[-1].append(this)
    return _with_roles([Block(sheet, top, group) for group in groups])


def _starts_block(group: list[Series], this: Series) -> bool:
    if this.role and any(other.role == this.role for other in group):
        return True
    kinds = [other.kind for other in group]
    if "temperature" not in kinds or kinds.count("solar") < 2:
        return False
    if this.column > group[-1].column + 1 or this.kind == "hour":
        return True
    leading = next(other for other in group if other.kind not in (None, "hour"))
    if this.role or this.kind != leading.kind:
        return False
    is_dew_point = this.kind == "temperature" and roles.temperature_roles([this.values], {"temp_air": leading.values})
    return not is_dew_point and (this.kind == "temperature" or kinds[-1] != "solar")


def _with_roles(blocks: list[Block]) -> list[Block]:
    for index, block in enumerate(blocks):
        first = block.series[0].column
        is_alone = len(blocks) == 1
        left = max(first - 1, blocks[index - 1].series[-1].column + 1) if index else max(0, first - 3)
        right = blocks[index + 1].series[0].column if block is not blocks[-1] else block.series[-1].column + 5
        block.span = range(min(left, first), max(right, block.series[-1].column + 1) + is_alone)
        known = {s.role: s.values for s in block.series if s.role in UNITS and s.role}
        block.by_role = dict(known)
        if block.is_complete:  # the headings are enough, so other columns are not guessed from their values
            continue
        for kind, guess in (("solar", roles.solar_roles), ("temperature", roles.temperature_roles)):
            columns = [s.values for s in block.series if not s.role and s.kind == kind]
            if columns and (found := guess(columns, known)):
                block.by_role |= dict(zip(found, columns, strict=True))
        for kind in ("wind_speed", "longwave"):
            if len(columns := [s.values for s in block.series if not s.role and s.kind == kind]) == 1:
                block.by_role.setdefault(kind, columns[0])
    return blocks


def _titles(block: Block) -> list[Cell]:
    rows = range(max(0, block.top - _TITLE_ROWS), block.top)
    inside = range(block.series[0].column, block.series[-1].column + 1)
    return [
        " ".join(str(s.site.name) for s in block.series if s.site),
        *(" ".join(str(block.sheet.at(r, c) or "") for r in rows for c in columns) for columns in (inside, block.span)),
        block.sheet.name or "",
    ]


def record_of_block(block: Block, file: str) -> Record:
    site = next(filter(None, map(site_mentioned, _titles(block))), None)
    record = Record(
        file,
        block.by_role,
        hour_stamps(np.arange(1.0, HOURS + 1)),
        [block.sheet.row_number(block.top + hour) for hour in range(HOURS)],
        label="end",
        site=site.key if site else None,
        name=site.name if site else None,
    )
    read_header(record, block.sheet, range(max(0, block.top - _TITLE_ROWS), block.top + 20), block.span)
    record.notices += [notice for series in block.series for notice in series.notices]
    if guessed := [s for s in block.series if not s.role and any(s.values is v for v in block.by_role.values())]:
        said = (
            f"{column_letters(s.column)} as {r}" for s in guessed for r, v in block.by_role.items() if v is s.values
        )
        message = f"Some columns were recognised by their values: {listed(said)}."
        record.tell(warning("columns-guessed", message, "If that is wrong, give --columns."))
    return record
