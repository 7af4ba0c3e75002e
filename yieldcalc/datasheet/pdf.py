"""The datasheet as PDF, set by Typst with its built-in fonts, so that every machine gives the same bytes."""

import json
import math
from typing import Any

import typst

from .. import shipped
from .content import TITLE, Grid, content_of, spans
from .figures import Datasheet


def _grid(grid: Grid) -> dict[str, Any]:
    return vars(grid) | {
        "head": [spans(row) for row in grid.head],
        "rows": [["" if item is None else str(item) for item in row] for row in grid.rows],
    }


def _ticks(top: float) -> list[float]:
    """Round numbers from 0 to at least `top`."""
    size = 10 ** math.floor(math.log10(max(top, 10) / 10))
    step = next(size * factor for factor in (1, 2, 5, 10) if top / (size * factor) <= 10)
    return [step * count for count in range(math.ceil(max(top, 1) / step) + 1)]


class PdfRenderer:
    """Keep one for many datasheets: fonts and template are then loaded once."""

    def __init__(self) -> None:
        self._compiler = typst.Compiler(
            shipped.TEMPLATES / "datasheet.typ", root=shipped.TEMPLATES, ignore_system_fonts=True
        )

    def __call__(self, sheet: Datasheet) -> bytes:
        content = content_of(sheet)
        # Users' text reaches the template as data, never as markup.
        data = vars(content) | {
            "title": TITLE,
            "pages": [[_grid(grid) for grid in page] for page in content.pages],
            "x_ticks": _ticks(content.curve_delta_t[-1]),
            "y_ticks": _ticks(max(max(curve) for curve in content.curves.values())),
        }
        pdf = self._compiler.compile(format="pdf", sys_inputs={"data": json.dumps(data)}, pdf_tags=False)
        assert isinstance(pdf, bytes)
        return pdf
