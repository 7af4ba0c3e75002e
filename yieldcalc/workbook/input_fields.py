"""Input cells: their defined names, their checks while typing, and their grey look where they do not apply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..case.layout import GREYED, Layout
from ..climate.sites import SITES
from ..formats.canvas import INPUT, Style, WorkbookPage
from ..formats.cells import PREFIX, Cell
from ..formats.fields import Field, Kind

TEXT: Style = {"num_format": "@"}
"""This format keeps Excel from turning a licence number into a date, or a name into a formula."""


def is_text(spec: Field, layout: Layout) -> bool:
    """Whether an input is typed as text. A list of numbers in a single cell is text too."""
    return spec.kind in (Kind.TEXT, Kind.TEXTS) or (spec.kind is Kind.NUMBERS and spec.key in layout.single)


def suggestions(texts: Sequence[str]) -> dict[str, Any]:
    """XlsxWriter's options for a drop-down list that also takes any other text."""
    return {"validate": "list", "source": list(texts), "show_error": False}


def validation(spec: Field, layout: Layout) -> dict[str, Any]:
    """XlsxWriter's options for the check of an input while it is typed. They are empty for a free text."""
    if spec.key == "climates":
        return suggestions([site.name for site in SITES.values()])
    if spec.choices:
        return {"validate": "list", "source": list(spec.choices)}
    if is_text(spec, layout):
        return {}
    message = f"{spec.label} must be a number from {spec.low:g} to {spec.high:g} {spec.unit}".strip() + "."
    bounds = {"criteria": "between", "minimum": spec.low, "maximum": spec.high}
    return {"validate": "decimal", **bounds, "error_message": message}


@dataclass(frozen=True)
class InputFields:
    """The inputs of a layout, with the values that their cells are to hold."""

    layout: Layout
    cells: Mapping[str, list[Cell]]

    def add(self, page: WorkbookPage, key: str, row: int, column: int, style: Style = INPUT) -> None:
        """Write and name the cells of one input."""
        spec, values = self.layout.inputs[key], self.cells[key]
        height, width = (1, len(values)) if key in self.layout.across else (len(values), 1)
        style = {"shrink": True, **style, **TEXT} if is_text(spec, self.layout) else style
        for index, value in enumerate(values):
            page.put(row + index // width, column + index % width, value, style)
        page.define(key, row, column, height, width)
        last = (row + height - 1, column + width - 1)
        if options := validation(spec, self.layout):
            page.raw.data_validation(row, column, *last, options)
        tests = [
            "AND(" + ",".join(f'{PREFIX}{selector}&""<>"{choice}"' for choice in ("", *allowed)) + ")"
            for selector, allowed in GREYED.get(key, {}).items()
            if selector in self.layout.inputs
        ]
        if tests:
            page.style_where(
                (row, 1, *last), f"OR({','.join(tests)})", {"font_color": "#A6A6A6", "bg_color": "#EFEFEF"}
            )
