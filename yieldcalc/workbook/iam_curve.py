"""The curve of b0, K50 or κ in the IAM chart. Formulas on a hidden sheet calculate it while the user types."""

import math
from collections.abc import Mapping
from typing import Any

from ..case.layout import CURVE, IAM_FORMS
from ..formats.canvas import INK, Book
from ..formats.cells import PREFIX, Cell
from ..model.iam import b0_from_k50

_ANGLES = [2.5 * step for step in range(-36, 37)]
_FORMS = {"b0": "b0", "K50": "K50", "kappa": "κ"}
"""The choices of `iam_form` that have a curve, each with its name in the legend."""

SERIES: dict[str, Any] = {
    "name": [CURVE, 0, 1],
    "categories": [CURVE, 2, 0, 1 + len(_ANGLES), 0],
    "values": [CURVE, 2, 1, 1 + len(_ANGLES), 1],
    "line": {"color": INK, "width": 2.25},
    "marker": {"type": "none"},
}


def add_curve_sheet(book: Book, cells: Mapping[str, list[Cell]]) -> None:
    """Without b0, K50 or κ, all points lie at (0°, 1), since a chart skips a formula's cell only if it is an error."""
    page = book.page(CURVE, (14, 14))
    page.raw.hide()
    form = cells["iam_form"][0]
    value = cells[IAM_FORMS[form][0]][0] if form in _FORMS else None
    b0, kappa = (0, value) if form == "kappa" else (b0_from_k50(value) if value and form == "K50" else value, 0)

    chosen = '""'
    for name, label in reversed(_FORMS.items()):
        is_chosen = f'OR({PREFIX}iam_form="{name}",{PREFIX}iam_form="")'
        chosen = f'IF(AND({is_chosen},ISNUMBER({PREFIX}{IAM_FORMS[name][0]})),"{label}",{chosen})'
    page.formula(0, 0, f'=IFERROR({chosen},"")', "" if value is None else _FORMS[form])
    page.formula(
        0, 1, '=IF(A1="","b0, K50 or κ","From "&A1)', "b0, K50 or κ" if value is None else f"From {_FORMS[form]}"
    )
    page.put(1, 0, "b0")
    page.formula(1, 1, f'=IF(A1="K50",(1-{PREFIX}k50)/(1/COS(RADIANS(50))-1),IF(A1="b0",{PREFIX}b0,0))', b0 or 0)
    for row, angle in enumerate(_ANGLES, 2):
        drawn = 0 if value is None else angle
        theta, radians = f"RADIANS(ABS(A{row + 1}))", math.radians(abs(drawn))
        kb = 1 - math.tan(radians / 2) ** kappa if kappa else 1 - (b0 or 0) * (1 / math.cos(radians) - 1)
        formula = f'IF(A1="κ",1-TAN({theta}/2)^{PREFIX}kappa,1-B2*(1/COS({theta})-1))'
        page.formula(row, 0, f'=IF(A1="",0,{angle:g})', drawn)
        page.formula(row, 1, f"=IFERROR(MAX(0,{formula}),0)", round(max(0, kb), 12))
