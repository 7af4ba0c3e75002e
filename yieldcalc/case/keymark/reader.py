"""From the two pages of one datasheet, as positioned text, to its case and its published figures."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...errors import listed, refusal
from ...formats.cells import BrokenCell, Cell
from ...formats.fields import Kind
from ...formats.numbers import style_of
from ...formats.positioned_text import TextRegion
from ...notices import warning
from ..case import case_of, checked_values
from ..datasheet_keys import DATASHEET, MODULE_KEYS
from ..figures import figures_of
from ..loaded import LoadedCase
from ..parameters import IAM_FORMS, UNGLAZED_KEYS
from ..schema import FIELDS, IAM_ROWS, PARAMETERS, SYNONYMS
from ..values import Findings
from .check import doubts
from .first_page import read_first_page
from .further_input import read_further_input
from .origin import calculated_on, printed_climates
from .second_page import read_second_page
from .transcript import Printed, Transcript

_OPTIONAL = {spec.key for spec in DATASHEET} | {*MODULE_KEYS.values(), "gross_area", "aperture_area", "a5", "c5"}
_OPTIONAL.remove("module_area")
"""No figure depends on these keys, so one that cannot be read is left out with a warning."""
_RESULT_GROUPS = ("power", "label", "")
"""How the keys of the power table, of the energy label, and of all other results begin."""


def read_form(
    first: TextRegion, second: TextRegion, all_text: TextRegion, path: Path, options: Mapping[str, Cell]
) -> LoadedCase:
    """`second` is empty if page 2 is missing. `all_text` also has what stands around the pages in a workbook."""
    sheet = _transcribe(first, second, all_text, str(path))
    return _case_of(sheet, first, path, options)


def _transcribe(first: TextRegion, second: TextRegion, all_text: TextRegion, file: str) -> Transcript:
    sheet = Transcript(file)
    read_first_page(first, sheet)
    sheet.climates = printed_climates(second) or printed_climates(all_text)
    sheet.calculated_on = calculated_on(sheet.climates, all_text, is_ours=sheet.is_ours)
    if second.phrases:
        read_second_page(second, sheet)
    else:
        sheet.missing.append("page 2 with the annual yields")
    if sheet.is_ours:
        further = read_further_input(first, file)
        # The form prints a steady-state test converted, and any IAM as a table. The further input has the originals.
        if "eta0_hem" in further:
            converted = (*(spec.key for spec in PARAMETERS), *SYNONYMS) if further.keys() & UNGLAZED_KEYS else ()
            for key in {"eta0_b", "kd", *converted} - {"a5"}:
                sheet.cells.pop(key, None)
        if any(form[0] in further for form in IAM_FORMS):
            sheet.lists.clear()
            sheet.implied.pop("angles", None)
        sheet.implied |= further
    return sheet


def _own_module(sheet: Transcript) -> int:
    """The index of the case's own module: the first, unless the further input of our own sheet states its area."""
    distances = {}
    for index, module in enumerate(sheet.modules):
        with suppress(KeyError, ValueError, TypeError):
            distances[index] = abs(float(module["area"].stored) - sheet.implied["area"])
    # The stated area is rounded as it is printed, but a cell of a workbook has all its digits.
    own = min(distances, key=distances.__getitem__, default=None)
    if own is None or distances[own] > 0.0051:
        return 0
    del sheet.implied["area"]
    return own


def _file_modules(sheet: Transcript) -> None:
    """Turn the module rows into keys. A family is listed whole, and one of its modules is also the case's own."""
    bases = {key for module in sheet.modules for key in ("gross_area", "aperture_area") if key in module}
    if "area_basis" not in sheet.implied and len(bases) != 1:
        raise refusal(sheet.file, "'Performance parameters' does not say to which area they are related")
    basis = f"{sheet.implied.setdefault('area_basis', min(bases, default='').removesuffix('_area'))}_area"
    for module in sheet.modules:
        if basis in module:
            module["area"] = module.pop(basis)
            if module.get("label_area", module["area"]).stored == module["area"].stored:
                module.pop("label_area", None)
    own = _own_module(sheet)
    is_family = len(sheet.modules) > 1 or (bool(sheet.modules) and "name" in sheet.implied)
    for index, module in enumerate(sheet.modules):
        figures = {key: cell for key, cell in module.items() if key not in MODULE_KEYS}
        if index == own:
            sheet.figures = figures | sheet.figures
        else:
            sheet.figures |= {f"{key}_module_{index + 1}": cell for key, cell in figures.items()}
        for key, cell in ((key, cell) for key, cell in module.items() if key in MODULE_KEYS):
            if index == own and (not is_family or key == "name" or key.endswith("area")):
                sheet.cells[key] = cell
            if is_family:
                sheet.lists.setdefault(MODULE_KEYS[key], [None] * len(sheet.modules))[index] = cell


def _typed_numbers(sheet: Transcript) -> Iterator[Cell]:
    """The parameters and the IAM, whose texts show whether the sheet has decimal commas."""
    yield from (cell.stored for key, cell in sheet.cells.items() if FIELDS[key] in PARAMETERS)
    yield from (cell.stored for key in IAM_ROWS for cell in sheet.lists.get(key, ()) if cell)


def _drop_uncalculated_results(sheet: Transcript) -> None:
    """Until a workbook has been calculated, its results are blank, zero or errors. None of these is a figure."""
    if broken := [cell for cell in sheet.figures.values() if isinstance(cell.value, BrokenCell)]:
        sheet.figures = {key: cell for key, cell in sheet.figures.items() if not isinstance(cell.value, BrokenCell)}
        others = f", and {len(broken) - 1} more results have no value either" if broken[1:] else ""
        message = f"This result {broken[0].stored.reason.partition(';')[0]}{others}. Such results were not read."
        hint = "The calculation does not need them. To audit them, calculate the workbook and save it."
        sheet.notices.append(warning("form-results-without-value", message, hint, where=broken[0].place))
    keys = [key for key in sheet.figures if not key.endswith(("_wind", "_irradiation"))]
    for start in _RESULT_GROUPS:
        group, keys = [key for key in keys if key.startswith(start)], [key for key in keys if not key.startswith(start)]
        if all(sheet.figures[key].value == 0 for key in group):
            sheet.figures = {key: cell for key, cell in sheet.figures.items() if key not in group}
    sheet.figures = {key: cell for key, cell in sheet.figures.items() if "irradiation" not in key or cell.value != 0}


def _input(key: str, cell: Printed | None) -> Cell:
    """What a key gets from its cell. A number in a field for text, such as a postcode, counts as it is shown."""
    if cell is None:
        return None
    is_number = FIELDS[key].kind in (Kind.NUMBER, Kind.NUMBERS)
    return cell.stored if is_number or isinstance(cell.value, BrokenCell) else cell.text


def _case_of(sheet: Transcript, first_page: TextRegion, path: Path, options: Mapping[str, Cell]) -> LoadedCase:
    start, style = first_page.phrases[0], style_of(_typed_numbers(sheet))
    _file_modules(sheet)
    _drop_uncalculated_results(sheet)

    def locate(key: str, index: int | None) -> str:
        names = [name for name, own in {key: key, **SYNONYMS}.items() if own == key]
        cells = [*sheet.lists.get(key, ())[index or 0 :][:1], *map(sheet.cells.get, names), sheet.figures.get(key)]
        places = [*(cell.place for cell in cells if cell), *filter(None, map(sheet.blank_places.get, names))]
        return places[0] if places else f"{start.page_name}, {key}"

    raw: dict[str, Cell] = {key: _input(key, cell) for key, cell in sheet.cells.items()}
    raw |= {key: [_input(key, cell) for cell in cells] for key, cells in sheet.lists.items()}
    findings = Findings(sheet.file, locate, options=options)
    values = checked_values(raw | sheet.implied, findings, style)

    def leave_out(key: str, reason: str, index: int | None = None) -> None:
        message = f"This value was not read: {reason.rstrip('.')}."
        findings.warn("form-value-not-read", key, message, "Compare it with the sheet.", index)

    for fault in [fault for fault in findings.faults if fault.key in _OPTIONAL and fault.key not in options]:
        findings.faults.remove(fault)
        values.pop(fault.key or "", None)
        leave_out(fault.key or "", fault.message, fault.index)
    case = case_of(values, findings, path.stem, path.parent)
    figures, _ = figures_of({key: cell.stored for key, cell in sheet.figures.items()}, case, style, leave_out)
    findings.notices += sheet.notices
    if sheet.missing:
        message = f"These fields were not found on this sheet, and are left blank: {listed(sheet.missing)}."
        findings.notices.append(warning("form-fields-not-found", message, "If the sheet has them, add them by hand."))
    findings.notices += doubts(case, figures, is_workbook=start.cell is not None)
    if (own := [climate.label for climate in sheet.climates if climate.kind == "user"]) and "climates" not in options:
        message = (
            f"This datasheet was calculated on your own weather data ({listed(own)}), which it does not hold. "
            "Keymark's climates are used instead, so the yields differ from the printed ones."
        )
        findings.notices.append(warning("form-own-climate", message, "Give the weather file again with --climate."))
    checksums = {c.label: c.checksum for c in sheet.climates if c.kind != "user" or "climates" in options}
    return LoadedCase(replace(case, checksums=checksums), "", start.page, figures, sheet.calculated_on, sheet.is_ours)
