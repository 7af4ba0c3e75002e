"""A calibrated year, the record of what it was fitted to, and warnings about those datasheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import listed, refusal
from ...model.calibration import Calibration, Fitted, feels_wind_or_sky, kind_of, marks_of
from ...model.climate import Climate
from ...model.mounting import default_mounting
from ...notices import Notice, warning, warning_texts
from ..accuracy import usual_error
from ..sites import IRRADIATION_TOLERANCE, SITES
from .evidence import CollectorYields, Irradiation, PlaneConditions
from .fit import Outcome, fit

ENOUGH = 5
"""The number of collectors below which the error with one left out says little."""


@dataclass(frozen=True)
class Calibrated:
    year: Climate
    outcomes: list[Outcome]
    notices: list[Notice]

    @property
    def warnings(self) -> list[str]:
        return warning_texts(self.notices)


def calibrate(
    start: Climate, sheets: Sequence[CollectorYields], irradiations: Sequence[Irradiation] = ()
) -> Calibrated:
    """Adjust a year until it gives the yields of the datasheets.

    It keeps the totals of its Keymark site, or its own totals if it stands for no site.
    """
    setup = PlaneConditions(default_mounting(start.latitude))
    total = float(setup.exposure(start).irradiation.sum())
    if site := SITES.get(start.site or ""):
        total, start = site.irradiation, replace(start, temp_air=start.temp_air + site.temp_air - start.temp_air.mean())
    found = fit(start, sheets, [Irradiation(setup, np.array([total]), 0.0002 * total), *irradiations])
    kept = [outcome for outcome in found.outcomes if not outcome.is_set_aside]
    if not kept or abs(setup.exposure(found.year).irradiation.sum() / total - 1) > IRRADIATION_TOLERANCE / 2:
        raise refusal(
            start.name,
            f"the year is not calibrated, because no possible year with {total:.0f} kWh/m² on the plane "
            "gives the yields of "
            f"{listed(sheet.name for sheet in sheets[:5])}; check that they are per module, the area and its basis, "
            "and the edition",
        )
    own = _fitted(kept, found.year)
    earlier = start.calibration.collectors if start.calibration else ()
    inherited = [
        replace(old, is_inherited=True) for old in earlier if not any(old.matches(o.sheet.collector) for o in kept)
    ]
    year = replace(found.year, calibration=Calibration((*own, *inherited)), notices=())
    notices = [_contradiction(outcome) for outcome in found.outcomes if outcome.is_set_aside]
    if found.is_undecided:
        names = listed(outcome.sheet.name for outcome in kept)
        notices.append(
            warning(
                "datasheets-contradict",
                f"{names} contradict each other.",
                "Check both, or add a third collector to tell which is wrong.",
            )
        )
    return Calibrated(year, found.outcomes, notices + _thin_evidence(own))


def _fitted(outcomes: list[Outcome], year: Climate) -> list[Fitted]:
    """One entry for all sizes of a collector, with the largest errors of any size."""
    fitted: dict[tuple[float, float, float], Fitted] = {}
    for outcome in outcomes:
        sheet, collector = outcome.sheet, outcome.sheet.collector
        irradiation = float(sheet.setup.exposure(year).irradiation.sum())
        usual = [usual_error(collector, irradiation, energy) for energy in sheet.yields]
        residual, left_out = (np.abs([outcome.after, outcome.left_out] - sheet.yields) / usual).max(axis=1).round(3)
        marks = marks_of(collector)
        first = fitted.get(marks) or Fitted(
            sheet.name, kind_of(collector), marks, feels_wind_or_sky(collector), 0, 0, 0
        )
        fitted[marks] = replace(
            first,
            yields=first.yields + len(sheet.yields) * sheet.is_published,
            residual=max(first.residual, float(residual)),
            left_out=max(first.left_out, float(left_out)),
        )
    return list(fitted.values())


def _contradiction(outcome: Outcome) -> Notice:
    ratios = outcome.sheet.yields / np.maximum(outcome.after, 1)
    worst = int(np.abs(outcome.sheet.yields - outcome.after).argmax())
    is_scaled = np.ptp(ratios) < 0.4 * abs(ratios.mean() - 1)
    cause = "its area and the area's basis" if is_scaled else "its parameters"
    cause += " and its edition" if feels_wind_or_sky(outcome.sheet.collector) else ""
    return warning(
        "datasheet-set-aside",
        f"{outcome.sheet.name} contradicts the others and is set aside. At {outcome.sheet.temperatures[worst]:g} °C it "
        f"has {outcome.sheet.yields[worst]:.0f} kWh/m², where the others suggest {outcome.after[worst]:.0f} kWh/m².",
        f"Check {cause}.",
    )


def _thin_evidence(collectors: list[Fitted]) -> list[Notice]:
    notices = []
    if len(collectors) < ENOUGH:
        count = "One collector is" if len(collectors) == 1 else f"{len(collectors)} collectors are"
        notices.append(
            warning(
                "few-datasheets",
                f"{count} too few to determine the year or to tell its error.",
                f"Give the datasheets of {ENOUGH} or more collectors.",
            )
        )
    if len(kinds := {fitted.kind for fitted in collectors}) == 1:
        (kind,) = kinds
        others = listed((other for other in ("flat plate", "evacuated") if other != kind), "and")
        notices.append(
            warning(
                "one-kind-of-collector",
                f"There is only one kind of collector ({kind}), so the yields of other kinds may be off.",
                f"Add datasheets of {others} collectors.",
            )
        )
    return notices
