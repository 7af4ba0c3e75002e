"""Pages 1 and 2 of the form workbook: the grid of the PDF, with input cells in it and a bar of buttons above it."""

from dataclasses import dataclass
from typing import Any

from ...case.form_keys import convertible_cells
from ...case.form_layout import ANGLE_HEADINGS, CONVERTED, CONVERTED_FROM, FORM, PRINTED_IAM
from ...case.keymark.further_input import further_line
from ...case.layout import FURTHER, PAGE_1, START
from ...formats import canvas
from ...formats.canvas import INPUT_FILL, Book, Style, WorkbookPage
from ...formats.cells import PREFIX, Cell, address
from ...workbook import staleness
from ...workbook.input_fields import TEXT, is_text, suggestions, validation
from ...workbook.start_page import DONE, add_button
from ..grid import Grid, style_of
from ..logo import Logo
from ..pages import STALE_MARK, UNLISTED_INPUT, Box
from .filling import HEADING, PRINTED, STATUS, Filling
from .inputs import YES_OR_NO

HAS_FURTHER_INPUT = "has_further_input"
"""The name of the hidden formula that tells whether the further page has an input on which a figure depends."""

_ZOOM = 125
_BUTTONS = ("Calculate", "Datasheet", "Load…")
_TEST_METHODS = ("Quasi dynamic", "Steady state - outdoor", "Steady state - indoor")
_FLUIDS = ("Water", "Water-glycol", "Oil", "Air")
_SUGGESTED = {
    "collector_type": (
        "Flat plate collector",
        "Evacuated tubular collector",
        "WISC (Wind and/or infrared sensitive collector)",
        "Concentrating collector",
    ),
    "performance_test_method": _TEST_METHODS,
    "iam_test_method": ("Quasi dynamic - outdoor", *_TEST_METHODS[1:]),
    "test_fluid": _FLUIDS,
    "heat_transfer_medium": _FLUIDS,
    "climate_class": ("A+", "A", "B", "C"),
}
_ONE_A_LINE = "Give one on each line. Alt+Enter begins a new line in Excel, and Ctrl+Enter in LibreOffice."
_EDITION = f"The edition on the page '{FURTHER}' says from which speed the wind is counted."
_HINTS = {
    "module_name": "Give one row for each size of the collector.",
    "module_area": f"The area that the parameters refer to. Choose gross or aperture on the page '{FURTHER}'.",
    "eta0_b": f"The peak efficiency for beam irradiance, such as 0.739. Give η0,hem of a steady-state test on the page "
    f"'{FURTHER}' instead; Calculate then converts it.",
    "kd": "The IAM for diffuse irradiance. For a steady-state test you may leave it to Calculate.",
    **{key: f"{FORM.inputs[key].help}. {_EDITION}" for key in ("a3", "a6", "a7")},
    **dict.fromkeys(
        PRINTED_IAM,
        f"A blank is filled in with a straight line. Give b0, K50, other angles or an asymmetric IAM on the page "
        f"'{FURTHER}' instead; Calculate then fills these rows.",
    ),
    "module_label_area": "If you leave it blank, it is the module's area on page 1.",
    "test_reports": _ONE_A_LINE,
    "report_dates": _ONE_A_LINE,
    "issuer_address": "The address of the certification body, for the foot of both pages.",
    "issuer_contact": "Its telephone, e-mail and web address, for the foot of both pages.",
}
"""What a selected cell shows, where the help text of its key is not enough."""
_RESULT_FORMATS = {
    **dict.fromkeys(("power", "power_per_m2", "yields", "yield_per_m2"), "0"),
    "efficiency": '0"%"',
    "irradiation": '0" kWh/m²"',
    "air_temperature": '0.0"°C"',
    "label_eta_col": 'General"%"',
    **dict.fromkeys(("label_eta0", "label_a1", "label_iam_50"), "0.00"),
    "label_a2": "0.000",
}
_FAILED = f"No results. The page '{START}' says what went wrong, and the cells that you must correct are red."
_IS_CURRENT = f"AND({PREFIX}calculated=1,{PREFIX}changes=0)"
_WHITE: Style = {"bg_color": "#FFFFFF"}
_GREY: Style = {"bg_color": "#E4E4E4"}


def _places(name: str) -> int:
    """The decimals with which the form prints an input."""
    spec = FORM.inputs[name]
    return 0 if spec.unit == "mm" else spec.decimals


def _input_format(name: str) -> Style:
    """A number shows the form's decimals, and up to two more if they were typed."""
    if is_text(FORM.inputs[name], FORM):
        return TEXT
    if name == "a8":
        return {"num_format": "0.0##E+00"}
    if name == "stagnation_temperature" or not _places(name):
        return {}
    return {"num_format": canvas.decimals(_places(name))["num_format"] + "##"}


def _validation(name: str) -> dict[str, Any]:
    spec = FORM.inputs[name]
    options = suggestions(_SUGGESTED[name]) if name in _SUGGESTED else validation(spec, FORM)
    if list(spec.choices) == ["yes", "no"]:
        options["source"] = list(YES_OR_NO)
    if hint := _HINTS.get(name, "" if name in _SUGGESTED else spec.help):
        options = {"validate": "any", **options, "input_message": hint}
    return options


@dataclass(frozen=True)
class PrintedPages:
    book: Book
    filling: Filling
    logo: Logo | None
    has_macro: bool
    has_further_input: bool
    """What the formula `HAS_FURTHER_INPUT` gives for these inputs."""

    def add(self) -> None:
        for name, grid in self.filling.grids.items():
            page = grid.add_page(self.book, name)
            page.raw.set_zoom(_ZOOM)
            page.raw.center_horizontally()
            # Otherwise Excel puts a green corner on a licence number or a postcode.
            page.raw.ignore_errors({"number_stored_as_text": f"A1:{address(grid.last_row, grid.last_column)}"})
            self._toolbar(page, grid)
            for box in grid.boxes:
                if not box.cell.slot:
                    grid.put_content(page, box, style_of(box))
            for slot in grid.slots:
                self._slot(page, grid, slot)
            if self.logo:
                banner = next(boxes[0] for slot, boxes in grid.slots.items() if "banner" in slot)
                grid.add_logo(page, self.logo, banner.cell.left - grid.form.left - 4)
            if name == PAGE_1:
                page.raw.activate()
                page.raw.set_selection(*grid.corner(grid.slots["licence"][0]) * 2)

    @property
    def _is_calculated(self) -> bool:
        return STATUS in self.filling.blocks

    def _toolbar(self, page: WorkbookPage, grid: Grid) -> None:
        """Two rows that stay in view and are not printed."""
        bar: Style = {"bg_color": canvas.PALE, "font_size": 8}
        page.raw.set_column(0, 0, 1.5)
        page.raw.set_row(0, 24 if self.has_macro else 15, self.book.format(bar))
        page.raw.set_row(1, 15, self.book.format(bar))
        page.raw.freeze_panes(grid.top, 0)
        if self.has_macro:
            for number, caption in enumerate(_BUTTONS):
                add_button(page, 0, grid.left, caption, number * 136)
            to_do = "Fill in the yellow cells, then press Calculate."
        else:
            how = "This workbook has no buttons. To calculate, save it and run:   yieldcalc run THIS-FILE.xlsx"
            page.put(0, grid.left, how, bar)
            to_do = "Fill in the yellow cells."
        empty = f"No results yet. {to_do} What has no cell here is on the page '{FURTHER}'."
        without_results = f'"{empty}"'
        if self.has_macro:
            message = f"INDEX({PREFIX}faults,1,1)"
            has_failed = f'AND({message}<>"",LEFT({message},{len(DONE)})<>"{DONE}")'
            without_results = f'IF({has_failed},"{_FAILED}",{without_results})'
        formula = (
            f'=IF({PREFIX}calculated<>1,{without_results},IF({PREFIX}changes>0,"{staleness.STALE}",{PREFIX}{STATUS}))'
        )
        stored = self.filling.blocks[STATUS][0][0] if self._is_calculated else empty
        page.formula(1, grid.left, formula, stored, {**bar, "bold": True, "font_color": canvas.INK})
        corners = (1, grid.left, 1, grid.left)
        text = address(1, grid.left)
        page.style_where(corners, f'OR(LEFT({text},5)="STALE",{text}="{_FAILED}")', canvas.ALARM)

    def _slot(self, page: WorkbookPage, grid: Grid, slot: str) -> None:
        first_page = self.filling.grids[PAGE_1]
        if slot in (STALE_MARK, UNLISTED_INPUT):
            self._mark(page, grid, slot)
        elif grid is not first_page and slot in first_page.slots:
            self._repeat(page, grid, slot)
        else:
            page.define(slot, *grid.extent(slot))
            if slot in FORM.inputs:
                self._input(page, grid, slot)
            else:
                self._block(page, grid, slot)

    def _block(self, page: WorkbookPage, grid: Grid, slot: str) -> None:
        """Its look must suit whatever Calculate writes there later."""
        assert slot.startswith((PRINTED, HEADING)) or slot == ANGLE_HEADINGS
        for box in grid.slots[slot]:
            style = self._style(grid, box, keeps_size=box.cell.is_turned)
            style["num_format"] = _RESULT_FORMATS.get(slot.removeprefix(PRINTED), "General")
            grid.put_content(page, box, style)

    def _style(self, grid: Grid, box: Box, *, keeps_size: bool) -> dict[str, Any]:
        """With `keeps_size`, the font is as small as the present text needs. Else a text shrinks as it is entered."""
        style = {key: value for key, value in style_of(box).items() if key not in ("num_format", "shrink", "text_wrap")}
        if not keeps_size:
            style["font_size"] = round(2 * grid.form.font_size * box.cell.scale) / 2
        wraps = box.cell.is_paragraph or (keeps_size and len(box.lettering.lines) > 1)
        return style | {"text_wrap" if wraps else "shrink": True}

    def _input(self, page: WorkbookPage, grid: Grid, name: str) -> None:
        boxes, (top, left, height, width) = grid.slots[name], grid.extent(name)
        for box, value in zip(boxes, self.filling.cells[name], strict=True):
            style = self._style(grid, box, keeps_size=len(box.lettering.lines) > 1)
            grid.put(page, box, value, {**style, **_input_format(name), "bg_color": INPUT_FILL})
        corners = (top, left, top + height - 1, left + width - 1)
        if options := _validation(name):
            page.raw.data_validation(*corners, options)
        if name not in CONVERTED_FROM:
            # With results that are up to date, the form looks like the PDF and is ready to be printed.
            page.style_where(corners, _IS_CURRENT, _WHITE)
            return
        record = convertible_cells(self.filling.cells)
        for position, box in enumerate(boxes):
            self._mark_if_converted(page, name, grid.corner(box), record.index((name, position)) + 1)

    def _mark_if_converted(self, page: WorkbookPage, name: str, corner: tuple[int, int], number: int) -> None:
        """A cell that Calculate fills is grey, and shows the form's decimals. `number` is its row in the record."""
        cell, sources = address(*corner), CONVERTED_FROM[name]
        tests = [f'{cell}&""=INDEX({PREFIX}{CONVERTED},{number},1)&""']
        if sources:
            tests.append(f"COUNTA({','.join(PREFIX + source for source in sources)})>0")
        if (
            not sources or name == "kd"
        ):  # the user is welcome to fill in these, so they stay yellow while they are blank
            tests.append(f'{cell}<>""')
        is_converted = f"AND({','.join(tests)})"
        # As in the PDF, a4 and a7 of an unglazed test have one more decimal.
        digits = {} if is_text(FORM.inputs[name], FORM) else canvas.decimals(_places(name) + (name in ("a4", "a7")))
        page.style_where(corner * 2, f"AND({is_converted},{_IS_CURRENT})", {**_WHITE, **digits})
        page.style_where(corner * 2, is_converted, {**_GREY, **digits})
        page.style_where(corner * 2, _IS_CURRENT, _WHITE)

    def _repeat(self, page: WorkbookPage, grid: Grid, name: str) -> None:
        """Page 2 shows by formula what is typed on page 1, so that each value is typed once."""
        source = self.filling.grids[PAGE_1]
        for box, typed, value in zip(grid.slots[name], source.slots[name], self.filling.cells[name], strict=True):
            style = self._style(grid, box, keeps_size=len(box.lettering.lines) > 1)
            style |= {"num_format": "yyyy-mm-dd"} if FORM.inputs[name].holds_dates else {}
            cell = f"'{PAGE_1}'!{address(*source.corner(typed))}"
            self._formula(page, grid, box, f'=IF({cell}="","",{cell})', value or "", style)

    def _mark(self, page: WorkbookPage, grid: Grid, slot: str) -> None:
        """What a printed page says while it has no results, or results that are out of date."""
        (box,) = grid.slots[slot]
        style = self._style(grid, box, keeps_size=False)
        if slot == STALE_MARK:
            formula = f'=IF(AND({PREFIX}calculated=1,{PREFIX}changes>0),"{staleness.STALE}","")'
            self._formula(page, grid, box, formula, "", {**style, **canvas.ALARM})
            return
        # Without this line, a page that is read by its labels would give a case that lacks the further input.
        unlisted = further_line({}).replace("none", "not up to date until the form is calculated")
        formula = f'=IF(AND({PREFIX}{HAS_FURTHER_INPUT},NOT({_IS_CURRENT})),"{unlisted}","")'
        self._formula(
            page, grid, box, formula, unlisted if self.has_further_input and not self._is_calculated else "", style
        )

    def _formula(self, page: WorkbookPage, grid: Grid, box: Box, formula: str, stored: Cell, style: Style) -> None:
        grid.put(page, box, None, style)
        page.formula(*grid.corner(box), formula, stored, style)
