"""What the input cells hold for a case: the reverse of `case.workbook`."""

from typing import Any

from ..case import layout
from ..case.case import Case, Settings
from ..case.datasheet_keys import MODULE_KEYS
from ..case.layout import IAM_FORMS, STANDARD_ANGLES
from ..case.schema import IAM_ROWS
from ..climate.lookup import spelt_out
from ..formats.cells import Cell


def input_cells(case: Case | None) -> dict[str, list[Cell]]:
    """The cells of every input. Without a case they hold no example, since a user could forget to replace a value."""
    given: dict[str, Any] = {**case.given, "name": case.name} if case else {}
    settings = case.settings if case else Settings()
    given |= {
        "area_basis": case.area_basis if case else "gross",
        "tracking": settings.tracking,
        "temperatures": settings.temperatures,
        "climates": [spelt_out(name, case.folder if case else None) for name in settings.climates],
        "test_method": case.test_method if case else layout.QUASI_DYNAMIC,
        "iam_form": next((form for form, keys in IAM_FORMS.items() if keys[0] in given), next(iter(IAM_FORMS))),
    }
    if case and case.folder and "logo" in given:
        given["logo"] = str((case.folder / given["logo"]).absolute())
    if "transversal" not in given:
        given.pop("tubes", None)
    given |= _iam_rows(given)
    used_modules = [i for key in MODULE_KEYS.values() for i, v in enumerate(given.get(key, ())) if v is not None]
    lengths = {
        "climates": max(layout.SITE_SLOTS, len(settings.climates)),
        "temperatures": max(layout.TEMPERATURE_SLOTS, len(settings.temperatures)),
        **dict.fromkeys(MODULE_KEYS.values(), max([layout.MODULE_SLOTS, *(index + 1 for index in used_modules)])),
        **dict.fromkeys(layout.ACROSS, max(len(STANDARD_ANGLES), len(given["angles"]))),
    }
    return {key: [_one_cell(given.get(key))] for key in layout.SINGLE} | {
        key: [*given.get(key, ()), *[None] * length][:length] for key, length in lengths.items()
    }


def _one_cell(value: Any) -> Cell:
    """The value for a single cell. The items of a list are separated by semicolons, as in a table of collectors."""
    return "; ".join("" if item is None else str(item) for item in value) if isinstance(value, tuple) else value


def _iam_rows(given: dict[str, Any]) -> dict[str, list[float | None]]:
    """The IAM rows at the angles from −90° to 90° in steps of 10°, or at the case's angles if it has others."""
    rows = {}
    for key in IAM_ROWS:
        if key in given:
            row = {a: v for a, v in zip(given["angles"], given[key], strict=True) if a is not None and v is not None}
            is_one_sided = key != "k" and (min(row) >= 0 or max(row) <= 0)
            rows[key] = row | {-angle: value for angle, value in row.items()} if is_one_sided else row
    own = {0.0, *(angle for row in rows.values() for angle in row)}
    angles = list(STANDARD_ANGLES) if own <= set(STANDARD_ANGLES) else sorted(own)
    cells = {key: [({0.0: 1.0} | row).get(angle) for angle in angles] for key, row in rows.items()}
    return {"angles": [*angles], **cells}
