"""Checking an import of ScenoCalc's hours: a site's published yields are recomputed on the year that was stored."""

from dataclasses import replace
from typing import Any

from .. import shipped
from ..calculation.calculator import Calculator
from ..case.loaded import LoadedCase
from ..case.published_keys import PUBLISHED_ANNUAL
from ..case.sources import open_source
from ..errors import InputError
from ..formats.display import Part, TextTable
from .audit import audit_sheet


def recomputed(site: str) -> list[dict[str, Any]]:
    """One entry for each published yield, in kWh per module.

    `computed` is None if the year lacks wind or long-wave irradiance.
    """
    found: list[dict[str, Any]] = []
    calculator = Calculator()
    for sheet in open_source(shipped.PUBLISHED_YIELDS, {}, "needed").cases:
        assert isinstance(sheet, LoadedCase)
        figures = {key: value for key, value in sheet.figures.items() if PUBLISHED_ANNUAL[key][0] == site}
        try:
            judged = {one.figure: one for one in audit_sheet(replace(sheet, figures=figures), calculator).figures}
        except InputError:
            judged = {}
        for key, published in figures.items():
            one = judged.get(key)
            outcome = {
                "computed": one and one.computed,
                "tolerance": one and one.tolerance,
                "passed": one and one.passed,
            }
            found.append(
                {"name": sheet.case.name, "temperature": PUBLISHED_ANNUAL[key][1], "published": published, **outcome}
            )
    return found


def as_parts(figures: list[dict[str, Any]]) -> list[Part]:
    done = [figure for figure in figures if figure["computed"] is not None]
    rows = [
        [
            figure["name"],
            f"{figure['temperature']:g} °C",
            f"{figure['published']:g}",
            f"{figure['computed']:.1f}",
            f"{100 * (figure['computed'] / figure['published'] - 1):+.1f} %",
            "agrees" if figure["passed"] else "DIFFERS",
        ]
        for figure in done
    ]
    parts: list[Part] = ["Published yields, recomputed on these hours"]
    if done:
        headings = ["Collector", "At", "Published", "Recomputed", "Difference", "Within rounding"]
        parts.append(TextTable("kWh per module", headings, rows))
    if not all(figure["passed"] for figure in done):
        parts.append(
            "If a glazed collector differs, check the columns and the clock with 'yieldcalc climate show'. If only the "
            "unglazed one does, our wind or long-wave rule is not ScenoCalc's, and such yields cannot be relied on."
        )
    if names := dict.fromkeys(figure["name"] for figure in figures if figure["computed"] is None):
        parts.append(f"Not recomputed, since these hours have no wind or no long-wave irradiance: {', '.join(names)}.")
    return parts
