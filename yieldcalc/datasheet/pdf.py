"""The datasheet as PDF, set by Typst without the machine's own fonts, so that every machine gives the same bytes."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..formats.typesetting import FONT, Typesetter
from .curves import CHART, curves_of
from .figures import Datasheet
from .lettering import LEADING, PADDING, SUBSCRIPT
from .logo import logo_of
from .pages import HEAD, LOGO_WIDTH, Box, FormPage, pages_of

_CAPITALS = 0.66
"""The height of capital letters, in font sizes."""


def _texts(box: Box) -> Iterator[list[Any]]:
    """Each line with the point that it is aligned to: on its baseline, at its left, centre or right."""
    cell, (size, lines) = box.cell, box.lettering
    block = (len(lines) - 1) * LEADING * size + _CAPITALS * size
    for number, line in enumerate(lines):
        down = number * LEADING * size + _CAPITALS * size
        if cell.is_turned:
            x, y, align = (cell.left + cell.right - block) / 2 + down, box.bottom - 2 * PADDING, "turned"
        else:
            starts = {"left": cell.left + PADDING + line.indent, "right": cell.right - PADDING}
            x, align = starts.get(cell.align, (cell.left + cell.right) / 2), cell.align
            y = down + (
                box.top + 0.28 * size if cell.is_paragraph else (box.top + box.bottom - block) / 2 - 0.03 * size
            )
        if any(line.runs):
            yield [round(x, 2), round(y, 2), align, round(size, 2), cell.is_bold, cell.colour, line.runs]


def _rules(boxes: list[Box]) -> Iterator[list[float]]:
    """The lines of the grid, each as the x and y of its start and of its end. Borders that touch become one line."""
    spans = defaultdict(list)
    for cell, top, bottom, _ in boxes:
        sides = {"l": cell.left, "r": cell.right, "t": top, "b": bottom}
        for side in cell.borders:
            is_level = side in "tb"
            spans[is_level, round(sides[side], 2)].append((cell.left, cell.right) if is_level else (top, bottom))
    for (is_level, at), pieces in spans.items():
        joined: list[list[float]] = []
        for start, end in sorted(pieces):
            if joined and start <= joined[-1][1] + 0.01:
                joined[-1][1] = max(end, joined[-1][1])
            else:
                joined.append([start, end])
        yield from ([start, at, end, at] if is_level else [at, start, at, end] for start, end in joined)


def _ticks(top: float) -> list[float]:
    """Round numbers from 0 to at least `top`."""
    size = 10 ** math.floor(math.log10(max(top, 10) / 10))
    step = next(size * factor for factor in (1, 2, 5, 10) if top / (size * factor) <= 10)
    return [step * count for count in range(math.ceil(max(top, 1) / step) + 1)]


def _chart(page: FormPage, sheet: Datasheet) -> dict[str, Any] | None:
    box = next((box for box in page.boxes if box.cell is CHART), None)
    if not box:
        return None
    curves = curves_of(sheet)
    return curves._asdict() | {
        "box": [CHART.left, box.top, CHART.right - CHART.left, box.bottom - box.top],
        "x_ticks": _ticks(curves.delta_t[-1]),
        "y_ticks": _ticks(max(map(max, curves.powers.values()))),
    }


class PdfRenderer:
    """Makes PDFs. Use one renderer for many datasheets, since it loads the fonts once. `curves` adds the third page."""

    def __init__(self, *, curves: bool = False) -> None:
        self._curves = curves
        self._typeset = Typesetter("datasheet.typ")

    def __call__(self, sheet: Datasheet) -> bytes:
        logo = logo_of(sheet.case)
        # Users' text reaches the template as data, never as markup.
        data = {
            "name": sheet.case.name,
            "font": FONT,
            "subscript": SUBSCRIPT,
            "logo": logo
            and {
                "png": list(logo.png),
                "top": HEAD[0],
                "width": logo.width * logo.points_per_pixel(LOGO_WIDTH, HEAD[1] - HEAD[0]),
            },
            "pages": [
                {
                    "left": page.form.left,
                    "texts": [text for box in page.boxes for text in _texts(box)],
                    "rules": list(_rules(page.boxes)),
                    "chart": _chart(page, sheet),
                }
                for page in pages_of(sheet, curves=self._curves)
            ],
        }
        return self._typeset(data)
