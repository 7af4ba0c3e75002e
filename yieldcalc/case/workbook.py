"""From the input cells of our own workbooks to a case. `yieldcalc run` and the Calculate button both use this."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from ..errors import Fault, InputError, listed, refusal
from ..formats import limits
from ..formats.cells import PREFIX, Area, Cell, bounds, is_blank
from ..formats.fields import Kind
from ..formats.findings import single
from ..formats.numbers import style_of
from ..formats.spreadsheet import Spreadsheet, is_spreadsheet
from .case import Case, case_of, checked_values
from .form_keys import FormKeys, form_keys
from .form_layout import ANGLE_HEADINGS, CONVERTED, FIRST_VERSION, FORM_ONLY, form_layout_of
from .layout import ANY_INPUT, APPLIES, IAM_FORMS, INPUTS, LAYOUT_VERSION, START, Layout, layout_of
from .schema import IAM_ROWS
from .values import Findings

Cells = Mapping[str, list[Cell]]
"""The contents of each input's area, by key."""

_SINGLE_KINDS = (Kind.NUMBER, Kind.TEXT)
_CLIMATES_USED = "summary_climates"
"""The block of earlier results that has a row of label, kind and checksum for each site."""
_OF_THE_FORM = (*FORM_ONLY, ANGLE_HEADINGS, CONVERTED)
NAMES_READ = ("layout", *ANY_INPUT, *_OF_THE_FORM, _CLIMATES_USED)
REMAKE = "make a new workbook with 'yieldcalc template' and copy the values over"


def is_input_workbook(book: Spreadsheet, path: Path) -> bool:
    if any(name.startswith(PREFIX) for name in book.names):
        return True
    if START in book.sheet_names and "IAM" in book.sheet_names:
        raise refusal(
            path, f"the defined names of the input cells are lost, or it is an .xlsb; save it as .xlsx, or {REMAKE}"
        )
    return False


def is_form_file(path: Path) -> bool:
    """Whether a file is a Keymark form that yieldcalc wrote to be filled in. A file that cannot be read is none."""
    try:
        content = limits.read_bytes(path) if path.suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods") else b""
        return is_spreadsheet(content) and PREFIX + CONVERTED in Spreadsheet(content, path).names
    except InputError:
        return False


def read_workbook(book: Spreadsheet, path: Path, options: Mapping[str, Cell]) -> Case:
    areas = {key: area for key in NAMES_READ if (area := book.names.get(PREFIX + key))}
    check_areas(areas, str(path))
    return case_from_cells(book.cells(areas), areas, str(path), path.parent, options)


def check_areas(areas: Mapping[str, Area], file: str) -> None:
    faults = [
        Fault(f"{file}, {area}", f"the name {PREFIX}{key} covers too many cells; {REMAKE}")
        for key, area in areas.items()
        if area.height * area.width > _most_cells(key)
    ]
    if faults:
        raise InputError(*faults)
    for box in bounds(areas.values()):
        if box.height * box.width > limits.CELLS:
            raise refusal(f"{file}, {box}" if file else box, f"the input cells lie too far apart; {REMAKE}")


def _most_cells(key: str) -> int:
    if key in (_CLIMATES_USED, CONVERTED):
        return 10 * limits.LIST_ITEMS
    return 1 if key in ANY_INPUT and ANY_INPUT[key].kind in _SINGLE_KINDS else limits.LIST_ITEMS


def layout_in(cells: Cells, file: str) -> Layout:
    """The layout that a workbook states. If that cell was emptied, the layout follows from the names that exist."""
    version = cells.get("layout", [None])[0]
    if isinstance(version, int | float) and version > LAYOUT_VERSION:
        raise refusal(file, f"this workbook has layout {version:g}, made by a newer yieldcalc; update yieldcalc")
    if version not in range(1, LAYOUT_VERSION + 1):
        version = 1 if "equation" in cells else max([2, *(INPUTS[key].since for key in cells if key in INPUTS)])
    if any(name in cells for name in _OF_THE_FORM):
        return form_layout_of(max(int(version), FIRST_VERSION))
    return layout_of(int(version))


def complete_layout(cells: Cells, file: str) -> Layout:
    """The workbook's layout. Raises `InputError` if one of its named cells was deleted."""
    layout = layout_in(cells, file)
    needed = dict.fromkeys(("layout", *layout.inputs, *(_OF_THE_FORM if layout.is_form else ())))
    if missing := [key for key in needed if key not in cells]:
        names = listed(PREFIX + key for key in missing[:8])
        raise refusal(file, f"the cell with the defined name {names} was deleted; undo that, or {REMAKE}")
    return layout


def cell_finder(cells: Cells, areas: Mapping[str, Area]) -> Callable[[str, int | None], Area | None]:
    """A function that gives the cell of a case key, or of the value with an index in that key's list."""
    layout = complete_layout(cells, "")
    keys = form_keys(cells, layout) if layout.is_form else None

    def find(key: str, index: int | None) -> Area | None:
        name, position = keys.cell_of(key, index) if keys else (key, _position(cells, key, index))
        if name not in cells:
            return None
        return areas[name].cell(position if position is not None and position < len(cells[name]) else None)

    return find


def _position(cells: Cells, key: str, index: int | None) -> int | None:
    """Where in its area the value with this index is. Blank cells between sites or temperatures are skipped."""
    if index is None or key not in ("climates", "temperatures"):
        return index
    filled = [position for position, cell in enumerate(cells[key]) if not is_blank(cell)]
    return filled[index] if index < len(filled) else None


def case_from_cells(
    cells: Cells, areas: Mapping[str, Area], file: str, folder: Path | None, options: Mapping[str, Cell]
) -> Case:
    layout, find = complete_layout(cells, file), cell_finder(cells, areas)

    def locate(key: str, index: int | None) -> str:
        if area := find(key, index):
            return f"cell {area}"
        return f"key {key}" + (" (for its cell: yieldcalc template NEW.xlsx --from this)" if key in ANY_INPUT else "")

    findings = Findings(file, locate, options=options)
    if layout.is_form:
        case = _case_of_form(form_keys(cells, layout), findings, folder)
    else:
        raw = _applicable(cells, layout, findings)
        numbers = (c for key in raw if layout.inputs[key].kind in (Kind.NUMBER, Kind.NUMBERS) for c in cells[key])
        case = case_of(checked_values(raw, findings, style_of(numbers)), findings, "Collector", folder)
    if _CLIMATES_USED not in cells:
        return case
    used, width = cells[_CLIMATES_USED], areas[_CLIMATES_USED].width
    pairs = zip(used[::width], used[2::width], strict=False)
    return replace(case, checksums={label: checksum for label, checksum in pairs if checksum})


def _case_of_form(keys: FormKeys, findings: Findings, folder: Path | None) -> Case:
    for key, message in keys.faults:
        findings.refuse(key, message)
    try:
        return case_of(checked_values(keys.raw, findings, keys.style), findings, "Collector", folder)
    except InputError as error:
        # One cell can stand for two keys, such as `area` and the first `module_area`, and is then named only once.
        first_at = {fault.where: fault for fault in reversed(error.faults)}
        raise InputError(*(f for f in error.faults if first_at[f.where].key == f.key)) from None


def _applicable(cells: Cells, layout: Layout, findings: Findings) -> dict[str, Cell]:
    """The filled inputs that are not greyed out."""
    chosen = {
        spec.key: single(spec.key, cells[spec.key][0], spec, findings)
        for spec in layout.selectors
        if not is_blank(cells[spec.key][0])
    }
    raw: dict[str, Cell] = {}
    for key in layout.inputs:
        if key in chosen or all(map(is_blank, cells[key])):
            continue
        against = [s for s, allowed in APPLIES.get(key, {}).items() if chosen.get(s) not in (None, *allowed)]
        if against:
            reason = f"{layout.inputs[against[0]].label} is '{chosen[against[0]]}'"
            message = f"{key} is filled in but not used, because {reason}."
            findings.warn("no-effect", key, message, "Empty the cell, or change that choice.")
        elif key in ("climates", "temperatures"):
            raw[key] = [cell for cell in cells[key] if not is_blank(cell)]
        else:
            raw[key] = cells[key][0] if key in layout.single else cells[key]
    if raw.keys().isdisjoint(IAM_ROWS):
        raw.pop("angles", None)
    for key in IAM_FORMS.get(str(chosen.get("iam_form")), ()):
        if key not in raw:
            findings.refuse(key, f"{key} is missing; fill it in, or choose another form under 'IAM given as'")
    if chosen.get("test_method") not in (None, "quasi-dynamic") and "eta0_hem" not in raw:
        findings.refuse("eta0_hem", "eta0_hem is missing; give the peak efficiency of the steady-state test")
    return raw
