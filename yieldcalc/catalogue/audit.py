"""Recomputing published figures, and judging each against what rounding and a stand-in climate can explain."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..calculation.calculator import Calculator
from ..calculation.result import Result
from ..case.case import Case
from ..case.figures import area_of
from ..case.loaded import FailedCase, LoadedCase, failed
from ..case.modules import modules_of
from ..case.published_keys import POWER_WIND, FigureKey, figure_key
from ..case.rounding import half_unit, nudged_collectors, nudged_powers, rounding_error
from ..climate.accuracy import irradiation_error, stand_in_error
from ..datasheet.label import LABEL_PLACES, energy_label
from ..errors import InputError
from ..model.collector import Collector
from ..model.rating import RATING_WIND
from ..model.year import Floats
from ..notices import note, warning
from .consistency import check_columns
from .judged import Audit, Judged

_OTHER_CLIMATE = 0.01
"""A printed irradiation that differs from ours by more than this share belongs to another year or mounting."""

Figures = dict[str, tuple[FigureKey, float]]
"""For each key of a published figure, what the key stands for and the published value."""


def audit_all(sheets: Iterable[LoadedCase | FailedCase], calculator: Calculator) -> Iterator[Audit | FailedCase]:
    """The audit of each sheet, or the reason why there is none."""
    for sheet in sheets:
        if isinstance(sheet, FailedCase):
            yield sheet
            continue
        try:
            yield audit_sheet(sheet, calculator)
        except InputError as error:
            yield failed(error, sheet.case.name, sheet.origin)


def audit_sheet(sheet: LoadedCase, calculator: Calculator) -> Audit:
    """Recompute and judge all published figures of one collector."""
    case, printed = sheet.case, sheet.figures
    audit = Audit(case.name, sheet.position, notices=list(case.notices), source=sheet.origin)
    if not printed:
        audit.notices.append(note("no-published-figures", "No figures are published for this collector."))
        return audit
    specs = {key: (spec, value) for key, value in printed.items() if (spec := figure_key(key))}

    def of(*quantities: str) -> Figures:
        return {key: figure for key, figure in specs.items() if figure[0].quantity in quantities}

    collectors, wind = [case.collector, *nudged_collectors(case)], printed.get(POWER_WIND, RATING_WIND)
    if powers := of("power"):
        _judge_powers(audit, powers, case, collectors, wind)
    annual, irradiations = of("yield", "efficiency"), of("irradiation")
    if annual or irradiations:
        results = _results(annual | irradiations, case, collectors, calculator, audit)
        audit.figures += [_judge_annual(key, *figure, results) for key, figure in annual.items()]
        check_columns(audit, case, printed)
        _check_irradiation(audit, irradiations, results[0])
    if label := of(*LABEL_PLACES):
        _judge_label(audit, label, case, collectors, wind)
    if not sheet.is_evidence:
        hours = "stand-in climates" if sheet.calculated_on == "stand-in" else "a user's own weather data"
        message = f"yieldcalc wrote this sheet on {hours}, so its yields are not ScenoCalc's."
        audit.notices.append(note("own-figures", message))
    return audit


def _judge(key: str, spec: FigureKey, published: float, nudged: Floats, case: Case) -> Judged:
    """Judge one figure.

    `nudged` holds its value per m² with the printed parameters, and then its value with each parameter moved by half
    its last digit.
    """
    area, names = area_of(case, spec), case.given.get("module_name", ())
    rounding = rounding_error(published, nudged, area, LABEL_PLACES.get(spec.quantity, 0))
    name = next(iter(names[spec.module :]), None) if spec.module is not None else None
    return Judged(key, published, float(nudged[0]) * (area or 1), rounding, unit=spec.unit, module=name)


def _judge_powers(audit: Audit, powers: Figures, case: Case, collectors: list[Collector], wind: float) -> None:
    per_m2 = nudged_powers(case, collectors, [spec.level for spec, _ in powers.values()], wind)
    judged = [_judge(key, *figure, per_m2[:, n], case) for n, (key, figure) in enumerate(powers.items())]
    audit.figures += judged
    rows: dict[FigureKey, list[int]] = {}
    for n, (spec, _) in enumerate(powers.values()):
        rows.setdefault(spec._replace(level=0), []).append(n)
    for spec, row in rows.items():
        if area := area_of(case, spec):
            _check_area(audit, area, [judged[n] for n in row], per_m2[:, row], is_own=spec.module is None)
    if wind != RATING_WIND and case.collector.wind_counted_from is not None:
        audit.notices.append(
            note("power-table-wind", f"The power table is recomputed at its own wind of {wind:g} m/s.")
        )


def _results(
    figures: Figures, case: Case, collectors: list[Collector], calculator: Calculator, audit: Audit
) -> list[Result]:
    """The result of each collector, at the sites and temperatures that the published figures are for."""
    sites = tuple(dict.fromkeys(spec.site for spec, _ in figures.values()))
    levels = (spec.level for spec, _ in figures.values() if spec.quantity != "irradiation")
    temperatures = tuple(dict.fromkeys(levels)) or case.settings.temperatures
    own = {"climates": sites, "temperatures": temperatures}
    if any(key in case.given and set(case.given[key]) != set(values) for key, values in own.items()):
        message = "climates and temperatures have no effect, because the published figures name their own."
        audit.notices.append(warning("no-effect", message, "Leave them out."))
    settings = case.settings._replace(climates=sites, temperatures=temperatures)
    results = []
    for outcome in calculator.results([replace(case, collector=one, settings=settings) for one in collectors]):
        if isinstance(outcome, InputError):
            raise outcome
        results.append(outcome)
    if notice := results[0].stand_in_notice:
        audit.notices.append(note("stand-in-tolerance", f"{notice} Their tolerance includes the stand-in's error."))
    # The audit shows the stand-in's error beside each figure, and has the case's own notices already.
    audit.notices += [n for n in results[0].notices if n.code != "stand-in-error" and n not in case.notices]
    return results


def _judge_annual(key: str, spec: FigureKey, published: float, results: list[Result]) -> Judged:
    case = results[0].case
    site, level = case.settings.climates.index(spec.site), case.settings.temperatures.index(spec.level)
    siting = results[0].sites[site].siting
    per_m2 = np.array([result.sites[site].annual[level] for result in results])
    scale = 100 / (siting.annual_irradiation or np.inf) if spec.quantity == "efficiency" else 1.0
    judged = replace(_judge(key, spec, published, scale * per_m2, case), climate_kind=siting.climate.kind)
    if siting.climate.kind != "stand-in":
        return judged
    error = stand_in_error(siting.source, siting.mounting, case.collector, siting.annual_irradiation, float(per_m2[0]))
    return replace(
        judged, stand_in=error * scale * (area_of(case, spec) or 1), in_fit=siting.was_fitted_to(case.collector)
    )


def _check_irradiation(audit: Audit, published: Figures, result: Result) -> None:
    """A printed irradiation describes the climate and not the collector, so it is only listed if it is wrong."""
    ours = dict(zip(result.case.settings.climates, (site.siting for site in result.sites), strict=True))
    for key, (spec, value) in published.items():
        siting = ours[spec.site]
        computed, kind = siting.annual_irradiation, siting.climate.kind
        if abs(value - computed) <= _OTHER_CLIMATE * computed:
            continue
        message = f"The sheet has {value:g} kWh/m² on the plane, and our year has {computed:.0f}."
        hint = "Check the mounting and the climate before you judge these yields."
        audit.notices.append(warning("irradiation-differs", message, hint, climate=siting.label))
        allowance = irradiation_error(siting.source, siting.mounting, computed) if kind == "stand-in" else 0.0
        judged = Judged(key, value, computed, _OTHER_CLIMATE * computed, allowance, kind, unit=spec.unit)
        if not judged.passed:
            audit.figures.append(judged)


def _judge_label(audit: Audit, label: Figures, case: Case, collectors: list[Collector], wind: float) -> None:
    nudged = [energy_label(case, collector, wind) for collector in collectors]
    for key, (spec, value) in label.items():
        values = np.array([getattr(one, spec.quantity) for one in nudged]) * (100 if spec.unit == "%" else 1)
        audit.figures.append(_judge(key, spec, value, values, case))
    for module in modules_of(case):
        if printed := module.label_area:  # it has to be the gross or the aperture area
            nearest = min(filter(None, (module.gross_area, module.aperture_area)), key=lambda a: abs(a - printed))
            audit.figures.append(
                Judged("label_area", printed, nearest, half_unit(printed, 2), unit="m²", module=module.name)
            )


def _check_area(audit: Audit, area: float, row: list[Judged], per_m2: Floats, *, is_own: bool) -> None:
    """Add a note if a row of the power table belongs to a module of another size."""
    exact, published = per_m2[0], np.array([figure.published for figure in row])
    if np.count_nonzero(exact) < 2:
        return
    fitted = float(published @ exact / (exact @ exact))
    nearest = round(fitted, 2)
    slack = np.abs(per_m2[1:] - exact).sum(axis=0)
    fits_nearest = (np.abs(published - nearest * exact) <= 0.5 + nearest * slack + 0.005 * exact).all()
    if abs(fitted - area) <= max(half_unit(area, 2), 0.5 / exact.max()) or nearest == area or not fits_nearest:
        return
    failed = [figure for figure in row if not figure.passed]
    if is_own:
        audit.fitted_area, audit.rounding_explains_area = fitted, not failed
    verdict = "Rounding of the printed area and parameters can explain that."
    if failed:
        worst = max(failed, key=lambda figure: abs(figure.difference) - figure.tolerance)
        verdict = (
            f"Rounding cannot explain that: {worst.figure} is {abs(worst.difference):.1f} W off, and the rounding "
            f"of area and parameters allows {worst.tolerance:.1f} W at most."
        )
    which = "" if is_own else f" of {row[0].module or 'a further module'}"
    message = f"The power row{which} fits an area of {nearest:.2f} m² rather than the printed {area:g} m². {verdict}"
    audit.notices.append(note("power-fits-other-area", message))
