"""The page 'Further input': a cell for every case key that the two printed pages have none for."""

from collections.abc import Collection, Sequence

from ...case import layout
from ...case.case import TEMPERATURES
from ...case.form_keys import Cells
from ...case.form_layout import FORM
from ...case.schema import IAM_ROWS
from ...climate.sites import SITES
from ...formats import canvas
from ...formats.canvas import HELP, INPUT, Book, WorkbookPage
from ...formats.cells import PREFIX, is_blank
from ...workbook import staleness
from ...workbook.input_fields import InputFields
from ...workbook.start_page import add_button

_IAM = "An IAM that the two rows of page 1 cannot hold: give one of these forms, and leave those rows to Calculate"
_FIRST = {
    "The test": ("edition", "area_basis", "standard"),
    "Steady-state test: Calculate converts it, and fills in η0,b on page 1": ("eta0_hem",),
    "Steady-state test of an unglazed collector: with η0,hem, in place of a1 to a8": ("b1", "b2", "bu", "eps_alpha"),
    _IAM: ("b0", "k50", "kappa", "tubes", "angles", *IAM_ROWS[1:], IAM_ROWS[0]),
    "Sites and temperatures: page 2 has room for four and three, and the Summary shows all": (
        "climates",
        "temperatures",
        "method",
    ),
    "Mounting: leave it as it is for Keymark's": ("tracking", "tilt", "azimuth"),
    "The module of the monthly pages and the energy label": ("name", "area"),
}
"""The sections that most users need. The other keys follow under the headings of the step-by-step workbook."""
_HELP = {
    "edition": "Of EN 12975 (2006) or ISO 9806. With 2006 or 2013, a1 to a6 on page 1 stand for c1 to c6",
    "area_basis": "The area that the parameters refer to. Calculate changes the headings of the form to match",
    "name": "Blank: the name in that module's row",
    "area": "The area of one of the modules on page 1; blank: the first",
}
_IAM_EXPLAINED = (
    "Give EW and NS, or transversal and longitudinal, or the whole angle. EW is negative in the morning, and NS is "
    "positive for a sun above the normal.",
    "A blank is filled in with a straight line, and a row with one side only is mirrored. You may change the angles.",
)
_VALUE, _UNIT, _HINT = 2, 6, 8
"""Columns."""
_USUAL: dict[str, Sequence[float | str]] = {
    "climates": [site.name for site in SITES.values()],
    "temperatures": TEMPERATURES,
    "tracking": ["fixed"],
}
"""What the blank form holds on this page, besides the area basis."""
_NO_FIGURE_DEPENDS_ON = ("angles", "logo", "name", "standard", "address", "contact")


def further_sections(printed: Collection[str]) -> dict[str, list[str]]:
    """By heading, the inputs that are not among those of the printed pages."""
    usual = [pair for headings in layout.sections().values() for pair in headings.items()]
    left = {key: None for key in FORM.inputs if key not in printed}
    sections: dict[str, list[str]] = {}
    for heading, keys in (*_FIRST.items(), *usual, ("Further inputs", tuple(left))):
        for key in keys:
            if key in left:
                del left[key]
                sections.setdefault(heading, []).append(key)
    return sections


def further_input_test(keys: Collection[str], cells: Cells) -> tuple[str, bool]:
    """A formula that tells whether any of these inputs is unknown to a reader of the printed pages, and its value."""
    keys = [key for key in keys if key not in (*_USUAL, *_NO_FIGURE_DEPENDS_ON, "area_basis")]
    tests = [
        f"COUNTA({','.join(PREFIX + key for key in keys)})>0",
        f'({PREFIX}area_basis="aperture")<>(LEFT({PREFIX}heading_area,1)="A")',
    ]
    is_filled = any(not is_blank(cell) for key in keys for cell in cells[key])
    for key, usual in _USUAL.items():
        text = "".join(value if isinstance(value, str) else f"{value:g}" for value in usual)
        joined = "&".join(f"INDEX({PREFIX}{key},{row},1)" for row in range(1, len(cells[key]) + 1))
        tests.append(f'AND(COUNTA({PREFIX}{key})>0,{joined}<>"{text}")')
        is_filled |= [cell for cell in cells[key] if cell is not None] != list(usual)
    return f"=OR({','.join(tests)})", is_filled


def add_further_page(
    book: Book, sections: dict[str, list[str]], cells: Cells, *, has_results: bool, has_macro: bool
) -> None:
    last = 1 + len(cells["angles"])
    page, fields = book.page(layout.FURTHER, (2, 30, *[6.3] * (last - 1))), InputFields(FORM, cells)
    page.title("Further input", 1)
    page.put(1, 1, "This page has what the form has no cell for. For most collectors you can leave it as it is.")
    if has_results:
        staleness.add_status(page, 2, 1)
    page.raw.freeze_panes(3, 0)
    if has_macro:
        add_button(page, 0, _HINT, "Calculate")
    row = 3
    for heading, keys in sections.items():
        page.band(row, 1, last, heading)
        row += 1
        for key in keys:
            row = (_add_row if key in FORM.across else _add_field)(page, fields, key, row)
        row = (page.lines(row, _VALUE, _IAM_EXPLAINED, 150, HELP) if heading == _IAM else row) + 1
    page.print_down_to(row - 2)


def _add_field(page: WorkbookPage, fields: InputFields, key: str, row: int) -> int:
    """Returns the row below the field."""
    spec, height = FORM.inputs[key], len(fields.cells[key])
    page.put(row, 1, spec.label, {"shrink": True})
    for offset in range(height):
        page.merged(row + offset, _VALUE, _UNIT - 1, None, INPUT)
        page.put(row + offset, _UNIT, spec.unit, {"indent": 1})
    fields.add(page, key, row, _VALUE, {**INPUT, "shrink": False})  # A long path would become too small to read.
    page.put(row, _HINT, _HELP.get(key, spec.help), HELP)
    if key == "climates":
        page.put(row + height - 1, _HINT, "A further site", HELP)
    return row + height


def _add_row(page: WorkbookPage, fields: InputFields, key: str, row: int) -> int:
    """One row of the IAM table. Returns the row below it."""
    is_heading = key == "angles"
    page.put(row, 1, "Angle, °" if is_heading else FORM.inputs[key].label, canvas.BOLD if is_heading else canvas.PLAIN)
    fields.add(page, key, row, _VALUE, {**INPUT, "align": "center", "shrink": True, "bold": is_heading})
    return row + 1
