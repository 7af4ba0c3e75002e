"""Which inputs the Keymark form workbook has, and under which defined names.

The form shares its version number and most of its names with the step-by-step workbook, which `layout` describes.
"""

from dataclasses import replace
from functools import cache

from ..formats.fields import Field
from .datasheet_keys import MODULE_KEYS
from .layout import LAYOUT_VERSION, Layout
from .schema import FIELDS, IAM_ROWS

FIRST_VERSION = 3
"""The first layout in which the form exists."""
MODULE_ROWS, SITE_SLOTS = 16, 5

PARAMETER_CELLS = ("eta0_b", *(f"a{number}" for number in range(1, 9)), "kd")
"""The row 'Test results' of page 1."""
OLD_EDITIONS = ("2006", "2013")
OLD_TERMS = {"a3": "c3", "a4": "c4", "a6": "c6"}
"""In the old editions, these cells of page 1 hold the terms with the other name."""

ANGLE_HEADINGS = "form_angles"
IAM_ANGLES = tuple(float(angle) for angle in range(10, 91, 10))
PRINTED_IAM = {"form_transversal": "transversal", "form_longitudinal": "longitudinal"}
"""The two IAM rows of page 1, and their case keys. The page 'Further input' has rows for any other table."""
OTHER_IAM = ("b0", "k50", "kappa", *IAM_ROWS)

OTHER_AREA = "module_other_area"
"""The last column of page 2: the aperture area if the parameters refer to the gross area, and the other way round."""
SECOND_PAGE_COLUMNS = ("module_label_area", "module_hydraulic_code", OTHER_AREA)
MODULE_COLUMNS = ("module_name", "module_area", "module_length", "module_width", "module_height", *SECOND_PAGE_COLUMNS)

FORM_ONLY: dict[str, Field] = {
    **{name: replace(FIELDS[key], key=name) for name, key in PRINTED_IAM.items()},
    OTHER_AREA: replace(FIELDS["module_aperture_area"], key=OTHER_AREA, label="Area"),
}
"""The inputs whose names are no case keys."""
_IN_ANOTHER_CELL = {
    *OLD_TERMS.values(),
    *(MODULE_KEYS.keys() - {"name", "area"}),
    "module_gross_area",
    "module_aperture_area",
}
"""The case keys that are typed into a cell with another name, such as the `length` in a module's row."""

CONVERTED = "converted"
"""The name of the hidden record of what Calculate has written into input cells."""
CONVERTED_FROM: dict[str, tuple[str, ...]] = {
    "eta0_b": ("eta0_hem",),
    **dict.fromkeys(("a1", "a2", "a3", "a4", "a6", "a7"), ("b1",)),
    "kd": ("eta0_hem",),
    "stagnation_temperature": ("stagnation_absorber",),
    "performance_test_method": (),
    "cogeneration": ("pv_power",),
    "street": ("address",),
    **dict.fromkeys(("web", "email", "phone"), ("contact",)),
    **dict.fromkeys(PRINTED_IAM, OTHER_IAM),
    "module_label_area": (),
}
"""The input cells that Calculate fills if the user leaves them blank, each with the inputs that it is filled from.

The form prints a steady-state test as η0,b, for example, and b0 as a table. Such a value is no input as long as it
equals its record and one of those inputs is given. The order is that of the record, and so it never changes.
"""


@cache
def form_layout_of(version: int) -> Layout:
    """Every case key of that version has a cell, so a new key needs no change here."""
    specs = (spec for spec in FIELDS.values() if spec.since <= version and spec.key not in _IN_ANOTHER_CELL)
    inputs = {spec.key: spec for spec in specs} | FORM_ONLY
    across, down = ("angles", *IAM_ROWS, *PRINTED_IAM), ("climates", "temperatures", *MODULE_COLUMNS)
    single = tuple(key for key in inputs if key not in across + down)
    return Layout(inputs, (), across, down, single, version, is_form=True)


FORM = form_layout_of(LAYOUT_VERSION)
