"""Columns in other people's tables that could be mistaken for our keys, such as SRCC's ratings or a test's year."""

import re

from ..errors import refusal
from ..formats import units
from ..formats.cells import column_letters, is_missing
from ..formats.spelling import is_misspelling
from ..formats.table import Table
from ..formats.text import fold, shown
from ..notices import warning
from .schema import FIELDS
from .table_headings import DESCRIPTIVE, NOT_KEYS, ON_AN_AREA, basis_in, vocabulary

_SRCC_DIFFERS = (
    "SRCC's FRτα and FRUL are not η0 and a1: they are a straight line over the inlet temperature at the test's flow "
    "rate, while ISO 9806 takes the mean fluid temperature and has a second-order term"
)
_SRCC_FIX = "Give eta0_hem, a1 and a2 from a test report that uses the mean temperature"
_SRCC = f"{_SRCC_DIFFERS}. {_SRCC_FIX}"
_ABOUT_WEATHER = ("year", "label", "shift")


def srcc_advice(name: str) -> str | None:
    """If a heading or key is one of SRCC's ratings, the message that explains why it cannot be used."""
    match = vocabulary().match(name)
    return _SRCC if match and match.key.startswith("srcc") else None


def set_columns_aside(table: Table) -> None:
    """Move to `table.unknown` the columns that only share a name with a key. A column that `--columns` chose stays."""
    _check_efficiency(table)
    aside = [
        key
        for key, column in table.columns.items()
        if key in NOT_KEYS or (key in FIELDS and not column.chosen_as and _means_something_else(table, key))
    ]
    table.unknown += map(table.columns.pop, aside)
    table.unknown.sort(key=lambda column: column.index)


def _check_efficiency(table: Table) -> None:
    columns, where = table.columns, f"{table.file}, {table.place(table.header)}"
    has_eta0 = bool(columns.keys() & {"eta0_b", "eta0_hem"})
    if any(key in ON_AN_AREA and srcc_advice(column.heading) for key, column in columns.items()):
        table.notices.append(warning("srcc-rating", f"--columns is followed, but {_SRCC_DIFFERS}.", f"{_SRCC_FIX}."))
    if ("srcc_intercept" in columns and not has_eta0 and "some_eta0" not in columns) or (
        "srcc_slope" in columns and not columns.keys() & {"a1", "c1", "b1"}
    ):
        raise refusal(where, _SRCC)
    if "some_eta0" in columns and not has_eta0:
        heading = columns["some_eta0"].heading
        raise refusal(
            where,
            f'column {shown(heading)} can mean two things; say which: --columns "eta0_hem={heading}" for a '
            f'steady-state test, or --columns "eta0_b={heading}" for a quasi-dynamic one',
        )


def _means_something_else(table: Table, key: str) -> bool:
    spec, column = FIELDS[key], table.columns[key]
    if key in _ABOUT_WEATHER and fold(column.heading) == key and "climates" not in table.columns:
        return True  # the year of a test, or an energy label
    if key == "tilt" and fold(column.heading) != key and "srcc_intercept" in table.columns:
        return True  # the slope of SRCC's line
    if key in DESCRIPTIVE:
        return bool(spec.unit) and units.scale(column.unit, spec.unit) is None
    if key in ("tubes", "method", "label", "shift"):  # such as the number of tubes, or the method of the test
        spellings = [fold(name) for value, others in spec.choices.items() for name in (value, *others)]
        written = {fold(str(cell)) for cell in set(table.cells(key)) if not is_missing(cell)}
        return bool(written) and not any(w == s or is_misspelling(w, s) for w in written for s in spellings)
    return False


def check_no_stray_angle(table: Table) -> None:
    """Refuse an unread column whose heading is only a number. It is likely an angle that the IAM would then lack."""
    for column in table.unknown:
        if re.fullmatch(r"[-−]?\d\d?([.,]\d+)?([eE][-+]?\d+)?\s*°?", column.heading):
            raise refusal(
                f"{table.file}, {table.place(table.header)}, column {column_letters(column.index)}",
                f"the heading {shown(column.heading)} looks like an angle, but is no whole number that follows a label "
                "such as 'IAM transversal'; call it like kt_50 or kl_50, or delete the column",
            )


def stated_basis(table: Table) -> str | None:
    """The area that the parameters refer to, if their headings name one, as in `a1 (gross)`."""
    columns = [column for key, column in table.columns.items() if key in ON_AN_AREA]
    bases = {basis_in(text) for column in columns for text in (column.heading, column.chosen_as)} - {None}
    where = f"{table.file}, {table.place(table.header)}"
    if "absorber" in bases:
        raise refusal(where, "the parameters refer to the absorber area; give them for the gross or the aperture area")
    if len(bases) > 1:
        raise refusal(where, "the parameters refer to different areas; choose those of one area with --columns")
    return bases.pop() if bases else None
