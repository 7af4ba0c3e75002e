"""The input pages of the step-by-step workbook, in the order in which ScenoCalc asks for the inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..case import layout
from ..case.datasheet_keys import MODULES
from ..case.layout import INPUTS
from ..case.schema import IAM_ROWS
from ..case.uncertainty import UNCERTAINTY_KEYS
from ..formats import canvas
from ..formats.canvas import HELP, INPUT, LINK, Book, Style, WorkbookPage
from ..formats.cells import Cell
from ..formats.fields import Kind
from . import iam_curve, staleness
from .input_fields import InputFields
from .start_page import BUTTONS, WIDTHS, StartPage, add_button

_STYLES: dict[str, Style] = {
    "comments": {**INPUT, "shrink": False, "text_wrap": True},
    **{key: {**INPUT, "shrink": False} for key in UNCERTAINTY_KEYS},
}
_STEPS = {
    layout.RUN: ("1  Run", "Name, module area, sites and temperatures"),
    layout.COLLECTOR: ("2  Collector parameters", "From a quasi-dynamic, steady-state or unglazed test"),
    layout.IAM: ("3  Incidence angle modifier", "b0, K50, κ, or rows of values from −90° to 90°"),
    layout.ORIENTATION: ("4  Orientation and tracking", "Leave as it is for the Keymark mounting"),
    layout.DATASHEET: (
        "5  Datasheet (optional)",
        "Licence holder, module sizes and test data; they change no yield",
    ),
}
_IAM_EXPLAINED = (
    "EW is how the collector responds as the sun moves sideways across it; for one that faces south, negative angles "
    "are the morning (east) and positive the afternoon (west).",
    "NS is how it responds as the sun moves up and down; positive angles are above the normal (a high summer sun, "
    "'north'), negative below it.",
    "With tubes that run up the slope, EW is transversal and NS longitudinal. With horizontal tubes, and on "
    "horizontal-axis trackers, it is the other way round; the transversal and longitudinal rows allow for that.",
    "Blanks are filled linearly; 0° is 1 and ±90° is 0 unless given. A row with only one side filled is mirrored. "
    "The angles may be changed.",
)
_TRACKING_EXPLAINED = (
    "fixed: tilt and azimuth as given. Keymark: south, Athens 25°, Davos 30°, Stockholm 45°, Würzburg 35°.",
    "vertical-axis: turns with the sun at a fixed tilt.   two-axis: always faces the sun.",
    "ns-axis: a horizontal north-south axis; follows the sun from east to west.",
    "ew-axis: a horizontal east-west axis; follows the sun's height.",
)


@dataclass(frozen=True)
class InputPages:
    book: Book
    cells: Mapping[str, list[Cell]]
    has_results: bool
    has_macro: bool

    def add(self) -> None:
        start = StartPage("yieldcalc: annual output of a solar collector", _STEPS, tuple(BUTTONS))
        start.add(self.book, has_results=self.has_results, has_macro=self.has_macro)
        sections = layout.sections()
        for name in _STEPS:
            if name == layout.IAM:
                self._iam()
                continue
            page = self._step(name, WIDTHS, 4)
            row = 3
            for heading, keys in sections[name].items():
                page.band(row + 1, 1, 4, heading)
                row += 2
                for key in keys:
                    row = self._field(page, key, row)
            if name == layout.ORIENTATION:
                page.band(row + 1, 1, 4, "Tracking modes")
                row = page.lines(row + 2, 1, _TRACKING_EXPLAINED, 130)
            if name == layout.DATASHEET:
                page.put(3, 1, "What is left blank stays blank on the datasheet.", HELP)
                row = self._modules(page, row + 1)
            page.print_down_to(row)

    def _step(self, name: str, widths: tuple[float, ...], button_column: int) -> WorkbookPage:
        page = self.book.page(name, widths, landscape=name != layout.COLLECTOR)
        page.title(_STEPS[name][0], 1)
        order = [layout.START, *_STEPS, layout.SUMMARY if self.has_results else layout.START]
        position = order.index(name)
        page.link(1, 1, order[position - 1], f"← {order[position - 1]}")
        page.link(1, 2, order[position + 1], f"{order[position + 1]} →", LINK)
        if self.has_results:
            staleness.add_status(page, 2, 1)
        if self.has_macro:
            caption = "Datasheet" if name == layout.DATASHEET else "Calculate"
            add_button(page, 0, button_column, caption, 0 if name == layout.IAM else 260)
        return page

    def _input(self, page: WorkbookPage, key: str, row: int, column: int, style: Style = INPUT) -> None:
        InputFields(layout.STEP_BY_STEP, self.cells).add(page, key, row, column, style)

    def _field(self, page: WorkbookPage, key: str, row: int) -> int:
        spec = INPUTS[key]
        page.put(row, 1, spec.label, {"shrink": True})
        is_long = key in ("name", "address", "contact", "logo") or (
            spec.kind is Kind.TEXT and not spec.choices and not spec.help
        )
        if is_long:
            page.raw.merge_range(row, 2, row, 4, None, self.book.format(INPUT))
        if key == "comments":
            page.raw.set_row(row, 54)
        self._input(page, key, row, 2, _STYLES.get(key, INPUT))
        if not is_long:
            page.put(row, 4, spec.help, {**HELP, "shrink": True})
            for offset in range(len(self.cells[key])):
                page.put(row + offset, 3, spec.unit or " ", {"indent": 1})  # a long text stops at a filled cell
        return row + len(self.cells[key])

    def _modules(self, page: WorkbookPage, row: int) -> int:
        """The table of module sizes. It stands on the right of the page, since it needs its own column widths."""
        page.widths = (*WIDTHS, 2, *(22 if spec.kind is Kind.TEXTS else 14 for spec in MODULES))
        for column, width in enumerate(page.widths):
            page.raw.set_column(column, column, width)
        page.band(4, 6, 5 + len(MODULES), "Further module sizes with the same parameters")
        for column, spec in enumerate(MODULES, 6):
            page.put(
                5, column, f"{spec.label}, {spec.unit}" if spec.unit else spec.label, {**canvas.HEADING, "shrink": True}
            )
            self._input(page, spec.key, 6, column)
        return max(row, 6 + len(self.cells["module_area"]))

    def _iam(self) -> None:
        count = len(self.cells["angles"])
        page = self._step(layout.IAM, (2, 16, *[6.3] * count), count - 1)
        page.band(4, 1, count + 1, "Form")
        for row, key in enumerate(layout.IAM_SINGLES, 5):
            page.put(row, 1, INPUTS[key].label)
            page.raw.merge_range(row, 2, row, 5, None, self.book.format(INPUT))
            self._input(page, key, row, 2)
            page.put(row, 6, INPUTS[key].help, {**HELP, "indent": 1})
        page.band(11, 1, count + 1, "Rows")
        page.put(12, 1, "Angle, °", canvas.BOLD)
        self._input(page, "angles", 12, 2, {**INPUT, "align": "center", "bold": True})
        chart = self.book.chart("scatter", "Angle of incidence, °", "Kb", subtype="straight_with_markers")
        chart.show_blanks_as("span")
        for index, key in enumerate((*IAM_ROWS[1:], IAM_ROWS[0])):
            row, colour = 13 + index, canvas.SERIES_COLOURS[index]
            page.put(row, 1, INPUTS[key].label)
            self._input(page, key, row, 2, {**INPUT, "align": "center", "shrink": True})
            chart.add_series(
                {
                    "name": [page.name, row, 1],
                    "categories": [page.name, 12, 2, 12, count + 1],
                    "values": [page.name, row, 2, row, count + 1],
                    "line": {"color": colour, "width": 1.75, "dash_type": "dash" if index % 2 else "solid"},
                    "marker": {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}},
                }
            )
        chart.add_series(iam_curve.SERIES)
        page.place_chart(
            chart, 19, range(1, 11), 17, x={"min": -90, "max": 90, "major_unit": 30}, y={"min": 0, "crossing": "min"}
        )
        page.put(19, 11, "What EW and NS mean", {"bold": True, "indent": 1})
        text = {"text_wrap": True, "valign": "top", "indent": 1, "font_size": 9}
        page.merged(20, 11, count + 1, "\n\n".join(_IAM_EXPLAINED), text, rows=16)
        page.print_down_to(36)
