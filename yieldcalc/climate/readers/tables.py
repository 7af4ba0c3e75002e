"""Weather in a table with headings: our own format, that of a well-known source, or any other."""

import re
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...formats import units
from ...formats.cells import Cell, is_blank
from ...formats.headings import Vocabulary
from ...formats.table import Table, table_in_text
from ...formats.text import shown
from ...model.year import Floats
from ...notices import note, warning
from ..record import HUMIDITY, IRRADIANCE, SOLAR, UNITS, Record
from . import dwd, headers, roles, sources
from .names import CALENDAR, CLOCKS, EXPECTED, TILTED, VOCABULARY
from .table_times import read_stamps

_DWD = Vocabulary(
    {
        "month": ("MM",), "day": ("DD",), "hour": ("HH",), "temp_air": ("t",),
        "wind_speed": ("WG",), "bhi": ("B",), "dhi": ("D",), "longwave": ("A",), "relative_humidity": ("RF",),
    }
)  # fmt: skip
_ENERGY = re.compile(r"\W*(k?wh|[km]?j/?c?m)", re.IGNORECASE)


def read_text_table(text: str, file: str) -> Record:
    if "Art des TRY" not in text[:2000] and "Rechtswert" not in text[:2000]:
        return record_of(table_in_text(text, file, VOCABULARY, EXPECTED))
    # The legend names the columns one a line; the header is the line that has them all.
    table = table_in_text(text, file, _DWD, "MM, DD, HH, t, B and D")
    record = Record(file, {}, np.zeros(0), [], label="end", place=dwd.dwd_place(text[:2000]))
    _drop_footer(table)
    _read_rows(table, record, "")
    return record


def record_of(table: Table) -> Record:
    record, above = Record(table.file, {}, np.zeros(0), [], notices=list(table.notices)), range(table.header)
    head = "\n".join(" ".join(str(cell) for cell in table.sheet.rows[row] if not is_blank(cell)) for row in above)
    headers.read_header(record, table.sheet, above, range(50), table.delimiter)
    headers.read_meteonorm_header(record, table.sheet, above, table.delimiter)
    headers.read_place_in_text(record, head)
    headers.read_place_in_columns(record, table)
    for key in table.columns.keys() & CALENDAR:  # a row of units has `yr` or `h` there
        table.columns[key] = replace(table.columns[key], unit="")
    _drop_footer(table)
    is_known = sources.recognise(table, record, head)
    _read_rows(table, record, head)
    tilted = [table.columns[key].heading for key in TILTED if key in table.columns]
    record.tilted = record.tilted or next(iter(tilted), None)
    record.unread = [shown(column.heading) for column in table.unknown if column.heading]
    if not is_known and not any(re.match(r"G_|G\(h\)", column.heading) for column in table.columns.values()):
        table.notices.clear()
        table.check_unknown_columns(VOCABULARY, only_missing=UNITS.keys() - {"relative_humidity"})
        record.notices += [notice.as_note() for notice in table.notices]
    if tilted:
        record.tell(
            note("weather-column-unused", f"The column {shown(tilted[0])} is on a tilted plane, and is not used.")
        )
    return record


def _read_rows(table: Table, record: Record, head: str) -> None:
    table.check_row_lengths()
    record.row_numbers = table.row_numbers()
    for key, unit in (UNITS | {"beam": IRRADIANCE}).items():
        if key not in table.columns:
            continue
        try:
            record.series[key] = _values(table, key, unit, head)
        except InputError as error:
            if key not in HUMIDITY:
                raise
            fault = error.faults[0]
            record.leave_out(key, f"it cannot be read ({fault.where.removeprefix(f'{table.file}, ')}: {fault.message})")
        if unit == IRRADIANCE and _ENERGY.match(table.columns[key].unit):
            record.per_step |= {key}
    if "beam" in record.series:
        _settle_beam(record, table.columns["beam"].heading)
    read_stamps(table, record)


def _values(table: Table, key: str, unit: str, head: str) -> Floats:
    """The numbers of a column in `unit`.

    A legend above the table may give its unit and its code for a missing value.
    """
    column = table.columns[key]
    name = re.escape(column.heading)
    legend = " ".join(
        re.findall(rf"^\W*(?:\d+\. )?{name}[ :.].*|\b{name} in [^\s,]+", head, re.MULTILINE | re.IGNORECASE)
    )
    stated = re.findall(r"[\[(]([^\[\]()]+)[\])]", legend) + re.findall(rf"{name} in (\S+)", legend)
    if not column.unit and (known := [text for text in stated if units.scale(text, unit)]):
        table.columns[key] = replace(column, unit=known[0])
    values = table.numbers(key, unit, (-100, 1600))
    code = re.search(r"no data value (-\d+)", legend) or re.search(r"value for missing .*: (-\d+)", head)
    if code:
        factor, offset = table.scale(key, unit)
        values[np.isclose(values, float(code[1]) * factor + offset)] = np.nan
    return values


def _settle_beam(record: Record, heading: str) -> None:
    """Decide by its values what a column called `direct` holds.

    People use that word both for the beam on the horizontal and for the beam normal to the sun.
    """
    values = record.series.pop("beam")
    if record.series.keys() & {"dni", "bhi"} or not record.series.keys() & SOLAR:
        record.tell(note("weather-column-unused", f"The column {shown(heading)} is not used."))
        return
    key = "dni" if roles.is_normal_beam(values, record.series) else "bhi"
    record.series[key] = values
    if "beam" in record.per_step:
        record.per_step |= {key}
    where = "normal to the sun" if key == "dni" else "on the horizontal"
    record.tell(
        warning(
            "columns-guessed",
            f"Judged by its values, the column {shown(heading)} is the beam {where}.",
            f"Confirm this by calling it {key}.",
        )
    )


def _drop_footer(table: Table) -> None:
    """Remove legends and totals below the hours. They have no digit where the time should be."""
    clock = next((column.index for key, column in table.columns.items() if key in (*CLOCKS, "year")), None)

    def is_time(cell: Cell) -> bool:
        return not is_blank(cell) and (
            not isinstance(cell, str) or bool(re.match(r"\W*([^\W\d]{3,9}[^\w:]+)?\d+(\W|T|$)", cell))
        )

    last = len(table.rows) - 1
    while (
        clock is not None
        and last > max(0, len(table.rows) - 40)
        and not is_time(table.sheet.at(table.rows[last], clock))
    ):
        last -= 1
    del table.rows[last + 1 :]
