"""The optional third page: the power under three skies."""

import math
from typing import NamedTuple

import numpy as np

from ..model.rating import SKIES
from . import wording
from .contents import stated_entries
from .figures import Datasheet, printed_power
from .form import BLACK, NOT_GIVEN, Cell, Figure, Form, Row, entries, label, plain
from .second_page import LEFT, RIGHT, head_rows

CHART = Cell(LEFT, RIGHT)
"""The empty cell that the chart is drawn into."""


class Curves(NamedTuple):
    delta_t: list[float]
    powers: dict[str, list[float]]
    """W/m², by the name of the sky."""


def curves_of(sheet: Datasheet) -> Curves:
    top = 10 * math.ceil(max(*sheet.delta_t, 100 if "max_delta_t" not in sheet.case.given else 0) / 10)
    delta_t = np.linspace(0, top, 41)
    powers = {
        f"{sky.name.capitalize()} sky: beam {sky.beam:g}, diffuse {sky.diffuse:g} W/m²": printed_power(
            sheet.case.collector, delta_t, sky
        ).tolist()
        for sky in SKIES
    }
    return Curves(delta_t.tolist(), powers)


def curves_form(sheet: Datasheet) -> Form:
    edges, stated = np.linspace(259, RIGHT, 7).tolist(), stated_entries(sheet.case)
    headings = entries(edges, (f"{delta_t:g} K" for delta_t, _ in sheet.power_columns()), BLACK)
    rows = [
        *head_rows(stated, "Power Curves"),
        Row(
            14.1,
            [label(LEFT, RIGHT, f"Power in W per m² of {sheet.case.area_basis} area under three skies", scale=1.12)],
        ),
        Row(320, [CHART]),
        Row(11.4, [plain(LEFT, edges[0], "ϑ_{m} - ϑ_{a}"), *headings]),
    ]
    for name, sky in zip(curves_of(sheet).powers, SKIES, strict=True):
        powers = (NOT_GIVEN if watts is None else Figure(watts) for _, watts in sheet.power_columns(sky))
        rows.append(Row(11.4, [plain(LEFT, edges[0], name), *entries(edges, powers)]))
    return Form(LEFT, RIGHT, 101.6, 8.2, [*rows, *wording.issuer_rows(stated, LEFT, RIGHT)])
