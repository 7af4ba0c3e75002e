"""From the bytes of a PDF to its cases and their published figures."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ...errors import Fault, InputError, listed, refusal
from ...formats.cells import Cell
from ...formats.numbers import style_of
from ...formats.pdf import TextRegion, joined, read_pages
from ...notices import warning
from ..case import case_of, checked_values
from ..datasheet_keys import DATASHEET, MODULE_KEYS
from ..figures import figures_of
from ..loaded import LoadedCase, NotADatasheet
from ..parameters import IAM_FORMS, UNGLAZED_KEYS
from ..schema import FIELDS, IAM_ROWS, PARAMETERS, SYNONYMS
from ..values import Findings
from .check import doubts
from .first_page import POWER_TITLE, read_first_page
from .further_input import read_further_input
from .origin import calculated_on, printed_climates
from .second_page import YIELD_TITLE, read_second_page
from .transcript import Printed, Transcript

_OPTIONAL = {spec.key for spec in DATASHEET} | {*MODULE_KEYS.values(), "gross_area", "aperture_area", "a5", "c5"}
_OPTIONAL.remove("module_area")
"""No figure hangs on them, so one that cannot be read is left out with a warning."""
_PAGE_NUMBER = re.compile(r"Page \d+ ?/ ?\d+")


def read_datasheets(content: bytes, path: Path, options: Mapping[str, Cell]) -> list[LoadedCase]:
    pages, scans = read_pages(content, path)
    pages = [TextRegion([p for p in page.phrases if not _PAGE_NUMBER.fullmatch(p.text)], page.rules) for page in pages]
    starts = [index for index, page in enumerate(pages) if page.find(POWER_TITLE) and page.find("0k")]
    if not starts:
        raise _why_not(pages, scans, path)
    sheets = []
    for start, end in zip(starts, [*starts[1:], len(pages)], strict=True):
        own = pages[start:end]
        second = next((index for index, page in enumerate(own) if index and page.find(YIELD_TITLE)), len(own))
        # A single sheet may have been printed last page first.
        before = [page for page in pages[:start] if page.find(YIELD_TITLE)] if len(starts) == 1 else []
        transcript = _transcribe(joined(own[:second]), joined(own[second:] or before), str(path))
        sheets.append(_sheet_of(transcript, own[0].phrases[0].page, path, options))
    return sheets


def _why_not(pages: list[TextRegion], scans: list[int], path: Path) -> InputError:
    fix = "get the issuer's original PDF, or type the parameters into a workbook from 'yieldcalc template'"
    text = "".join(phrase.text for page in pages for phrase in page.phrases)
    if scans:
        which = f"page {scans[0]} of this PDF is" if len(scans) == 1 else f"pages {listed(scans)} of this PDF are"
        return refusal(path, f"{which} a scan or picture, without text to read; {fix}")
    if any(page.find(YIELD_TITLE) for page in pages):
        return refusal(path, "this PDF has page 2 of a datasheet, but not page 1 with the parameters")
    if 2 * text.count("\ufffd") >= len(text):
        return refusal(path, f"this PDF has no text that can be read, as in a scan; {fix}")
    message = "this PDF is not a Solar Keymark collector datasheet: no page has the table 'Power output per collector'"
    return NotADatasheet(Fault(str(path), message))


def _transcribe(first: TextRegion, second: TextRegion, file: str) -> Transcript:
    sheet = Transcript(file)
    read_first_page(first, sheet)
    sheet.climates = printed_climates(second)
    sheet.calculated_on = calculated_on(sheet.climates, second, is_ours=sheet.is_ours)
    if second.phrases:
        read_second_page(second, sheet)
    else:
        sheet.missing.append("page 2 with the annual yields")
    if sheet.is_ours:
        further = read_further_input(first, file)
        # The form prints a steady-state test converted, and any IAM as a table; these are the originals.
        if "eta0_hem" in further:
            converted = (*(spec.key for spec in PARAMETERS), *SYNONYMS) if further.keys() & UNGLAZED_KEYS else ()
            for key in {"eta0_b", "kd", *converted} - {"a5"}:
                sheet.cells.pop(key, None)
        if any(form[0] in further for form in IAM_FORMS):
            sheet.lists.clear()
            sheet.implied.pop("angles", None)
        sheet.implied |= further
    return sheet


def _file_modules(sheet: Transcript) -> None:
    """Turn the rows into keys. A family is listed whole; its first is the case's own, unless an area is stated."""
    bases = {key for module in sheet.modules for key in ("gross_area", "aperture_area") if key in module}
    if "area_basis" not in sheet.implied and len(bases) != 1:
        raise refusal(sheet.file, "'Performance parameters' does not say to which area they are related")
    basis = f"{sheet.implied.setdefault('area_basis', min(bases, default='').removesuffix('_area'))}_area"
    for module in sheet.modules:
        if basis in module:
            module["area"] = module.pop(basis)
            if module.get("label_area", module["area"]).text == module["area"].text:
                module.pop("label_area", None)
    own_area = re.escape(str(sheet.implied.get("area"))) + r"\.?0*"
    own = next(
        (n for n, row in enumerate(sheet.modules) if "area" in row and re.fullmatch(own_area, row["area"].text)), 0
    )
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


def _numbers(sheet: Transcript) -> Iterator[str]:
    yield from (cell.text for key, cell in sheet.cells.items() if FIELDS[key] in PARAMETERS)
    yield from (cell.text for key in IAM_ROWS for cell in sheet.lists.get(key, ()) if cell)


def _sheet_of(sheet: Transcript, page: int, path: Path, options: Mapping[str, Cell]) -> LoadedCase:
    style = style_of(_numbers(sheet))
    _file_modules(sheet)

    def locate(key: str, index: int | None) -> str:
        cells: list[Printed | None] = [
            *sheet.lists.get(key, ())[index or 0 :][:1],
            *(sheet.cells.get(name) for name, own in {key: key, **SYNONYMS}.items() if own == key),
            sheet.figures.get(key),
        ]
        return next((cell.place for cell in cells if cell), f"page {page}, {key}")

    raw: dict[str, Cell] = {key: cell.text for key, cell in sheet.cells.items()}
    raw |= {key: [cell and cell.text for cell in cells] for key, cells in sheet.lists.items()}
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
    figures, _ = figures_of({key: cell.text for key, cell in sheet.figures.items()}, case, style, leave_out)
    findings.notices += sheet.notices
    if sheet.missing:
        message = f"These fields were not found on this sheet, and are left blank: {listed(sheet.missing)}."
        findings.notices.append(warning("form-fields-not-found", message, "If the sheet has them, add them by hand."))
    findings.notices += doubts(case, figures)
    if (own := [climate.label for climate in sheet.climates if climate.kind == "user"]) and "climates" not in options:
        message = (
            f"This datasheet was calculated on your own weather data ({listed(own)}), which it does not hold. "
            "Keymark's climates are used instead, so the yields differ from the printed ones."
        )
        findings.notices.append(warning("form-own-climate", message, "Give the weather file again with --climate."))
    checksums = {c.label: c.checksum for c in sheet.climates if c.kind != "user" or "climates" in options}
    return LoadedCase(replace(case, checksums=checksums), "", page, figures, sheet.calculated_on, sheet.is_ours)
