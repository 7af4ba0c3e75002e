"""The button that stores the hours of the user's own ScenoCalc workbook, and checks them against published yields."""

from itertools import groupby
from pathlib import Path
from typing import Any

from ..catalogue import import_check
from ..climate import store
from ..climate.intake.importing import climates_to_add
from ..climate.intake.storing import store_years
from ..climate.options import ReadOptions
from ..climate.sites import SITES
from ..errors import Fault, InputError, listed

_IN_A_TERMINAL = "The options that are named above are those of the command 'yieldcalc climate add FILE'."


def import_hours(path: Path) -> list[str]:
    """Store the years that are ScenoCalc's, and return the report. Raises `InputError` if none could be stored."""
    climates, faults = climates_to_add(path, ReadOptions(), None)
    stored, refused = store_years([one for one in climates if one.kind == "reference"], path, overwrite=False)
    faults += refused
    if others := [one.name for one in climates if one.kind != "reference"]:
        message = (
            f"The weather of {listed(others[:5])} is not ScenoCalc's year of a Keymark site, so it was not stored. To "
            "calculate with a weather file, type its path into a cell of the sites."
        )
        faults.append(Fault(path.name, message))
    if any("--" in fault.message for fault in faults):
        faults.append(Fault("", _IN_A_TERMINAL))
    if not stored:
        raise InputError(*faults)
    checks = {climate.name: import_check.recomputed(store.key_of(climate.name)) for climate in stored}
    figures = [figure for figures in checks.values() for figure in figures]
    lines = [f"ScenoCalc's hours are stored for {listed(checks)}. {_verdict(figures)}"]
    if lacking := [site.name for site in SITES.values() if site.name not in checks]:
        lines.append(f"Nothing was stored from this file for {listed(lacking)}.")
    lines += map(str, faults)
    lines += [str(notice.for_climate(one.name)) for one in stored for notice in one.notices if notice.is_warning]
    lines.append("Published yields in kWh per module, each with the yield that is recomputed on these hours:")
    lines += [line for site, of_site in checks.items() for line in _comparison(site, of_site)]
    # The parts after the title and the table explain a difference, and name what could not be recomputed.
    lines += [part for part in import_check.as_parts(figures)[1:] if isinstance(part, str)]
    return [*lines, "Press Calculate to get results on these hours."]


def _verdict(figures: list[dict[str, Any]]) -> str:
    passed = [figure["passed"] for figure in figures if figure["computed"] is not None]
    if not passed:
        return "No published yield could be recomputed on them."
    if all(passed):
        return f"All {len(passed)} published yields that were recomputed agree."
    return f"BUT {passed.count(False)} OF {len(passed)} PUBLISHED YIELDS DIFFER; see below."


def _comparison(site: str, figures: list[dict[str, Any]]) -> list[str]:
    """One line for each collector."""

    def text(figure: dict[str, Any]) -> str:
        verdict = "agrees" if figure["passed"] else "DIFFERS"
        return f"at {figure['temperature']:g} °C {figure['published']:g} ({figure['computed']:.1f}, {verdict})"

    recomputed = (figure for figure in figures if figure["computed"] is not None)
    by_collector = groupby(recomputed, lambda figure: figure["name"])
    return [f"{site}, {name}: {'; '.join(map(text, group))}" for name, group in by_collector]
