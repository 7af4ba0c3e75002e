"""Weather whose columns the user names with `--columns`: a table, or blocks of 8760 hours among other things."""

from collections.abc import Callable, Sequence

from ...errors import InputError, refusal
from ...formats import delimited
from ...formats.cells import CellGrid
from ...formats.columns import ChosenColumns, with_columns
from ...formats.spreadsheet import Spreadsheet
from ...formats.table import Table, table_in_sheets
from ..options import ReadOptions
from ..record import UNITS
from . import blocks
from .names import EXPECTED, VOCABULARY, WRITTEN_TIMES


def find_chosen(source: str | Spreadsheet, file: str, options: ReadOptions) -> Table | list[blocks.Block]:
    """The table or the blocks that have the columns of `options.columns`. `source` is a text or a workbook."""
    chosen = with_columns(VOCABULARY, options.columns, "ghi=Radiation or ghi=C")
    delimiter = None
    if isinstance(source, str):
        delimiter = delimited.find_delimiter(source, chosen)
        sheets: Sequence[CellGrid] = [delimited.split(source, delimiter, file)]
    else:
        sheets = blocks.chosen_sheets([source.sheet(name) for name in source.sheet_names], options, file)

    def read_table() -> Table:
        table = table_in_sheets(sheets, file, chosen, EXPECTED, delimiter)
        table.rows = [row for row in table.rows if table.sheet.row_number(row) >= (options.first_row or 0)]
        if not table.rows:
            raise refusal(file, f"the table ends before row {options.first_row}; correct --first-row")
        return table

    if all(choice.place and choice.key in UNITS for choice in chosen.choices):
        return _table_or_blocks(read_table, blocks.find_blocks(sheets, options, file, chosen), chosen)
    return read_table()


def _table_or_blocks(
    read_table: Callable[[], Table], found: list[blocks.Block], chosen: ChosenColumns
) -> Table | list[blocks.Block]:
    """Letters and positions can mean either. Headings mean the table, and so do dates beside a single block."""
    complete = sum(block.is_complete for block in found)
    try:
        table = read_table()
    except InputError:
        if found:
            return found
        raise
    by_place = [table.columns[choice.key].is_by_place for choice in chosen.choices if choice.key in table.columns]
    is_dated = bool(table.columns.keys() & {*WRITTEN_TIMES, "year"})
    # `temp_air=B,ghi=C,dni=D` are three letters of a block, even if B happens to be a heading too.
    return table if not complete or not any(by_place) or (complete == 1 and is_dated and all(by_place)) else found
