"""From cases to results. Climates, sun and plane are shared by all cases with the same settings."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from ..case.case import Case, Settings
from ..case.values import cannot_calculate
from ..climate.lookup import LoadedClimate, load, load_all, weather_file
from ..errors import Fault, InputError, listed
from ..formats.files import unique
from ..model import annual
from ..model.collector import CONDENSATION
from ..notices import Notice, warning
from .figures import add_further_figures, figures_on
from .result import Result
from .siting import NEEDS, Plane, plane_of

_NEEDING = frozenset[str]().union(*(need.terms for need in NEEDS))
"""The terms that need more of a climate than sun and air temperature."""


class _Planes(NamedTuple):
    """What all cases with the same settings share."""

    planes: list[Plane]
    faults: list[tuple[int, Fault]]
    """The faults of the climates that could not be loaded, each with the climate's position in the settings."""
    notices: list[Notice]


class Calculator:
    """Calculates cases, and keeps the climates and planes of the latest ones.

    It does not notice if a file changes meanwhile.
    """

    def __init__(self) -> None:
        self.weather_files: set[Path] = set()
        # The cache holds no reference to this object, so its climates are freed as soon as the calculator is.
        self._planes = lru_cache(maxsize=8)(partial(_make_planes, lru_cache(maxsize=64)(load), self.weather_files))

    def result(self, case: Case) -> Result:
        (outcome,) = self.results([case])
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    def results(self, cases: Sequence[Case]) -> list[Result | InputError]:
        """For each case its result, or the reason why there is none."""
        positions = defaultdict(list)
        for position, case in enumerate(cases):
            positions[case.settings, case.folder].append(position)
        outcomes: dict[int, Result | InputError] = {}
        for (settings, folder), members in positions.items():
            planes, faults, notices = self._planes(settings, folder)
            for position in members:
                if error := _error_of(cases[position], planes, faults):
                    outcomes[position] = error
            if sound := [position for position in members if position not in outcomes]:
                outcomes.update(zip(sound, _evaluate_each([cases[p] for p in sound], planes, notices), strict=True))
        return [outcomes[position] for position in range(len(cases))]


def _make_planes(
    load_one: Callable[..., LoadedClimate], files: set[Path], settings: Settings, folder: Path | None
) -> _Planes:
    """Load the climates and calculate their planes. The weather files among them are added to `files`."""
    files.update(filter(None, (weather_file(name, folder) for name in settings.climates)))
    climates, of_options = load_all(settings.climates, folder, settings.reading, load_one)
    planes, faults = [], []
    labels: set[str] = set()
    for index, climate in enumerate(climates):
        if isinstance(climate, InputError):
            faults += [(index, fault) for fault in climate.faults]
        else:
            planes.append(plane_of(climate, settings, unique(climate.name, labels, "{} ({})")))
    return _Planes(planes, faults, [*(notice for plane in planes for notice in plane.siting.notices), *of_options])


def _error_of(case: Case, planes: list[Plane], climate_faults: list[tuple[int, Fault]]) -> InputError | None:
    """Why the case cannot be calculated on these planes, if it cannot."""
    faults = [
        replace(fault, key="climates", index=index)
        if fault.where
        else case.findings.fault("climates", fault.message, index)
        for index, fault in climate_faults
    ]
    for need in NEEDS if not _NEEDING.isdisjoint(case.collector.annual_terms) else ():
        terms, column = need.terms_of(case.collector), need.column
        if terms and (lacking := [siting.label for siting, *_ in planes if getattr(siting.climate, column) is None]):
            message = f"this collector depends on {need.meaning} ({listed(sorted(terms))}), but the climate "
            if need.constant_unit is None:
                message += f"{listed(lacking)} has neither a dew point nor a relative humidity; use one that has"
                faults.append(case.findings.fault(CONDENSATION, f"{message}, or leave {CONDENSATION} out"))
                continue
            message += (
                f"{listed(lacking)} has no column {column}; use one that has, or give a constant in "
                f"{need.constant_unit} as {column} (--{column.replace('_', '-')})"
            )
            faults.append(case.findings.fault(column, message))
    return InputError(*faults) if faults else None


def _evaluate_each(cases: list[Case], planes: list[Plane], shared: list[Notice]) -> Sequence[Result | InputError]:
    """Calculate the cases together. If that fails, calculate them one by one, so that no case stops another."""
    try:
        return _evaluate(cases, planes, shared)
    except (ArithmeticError, InputError) as error:
        if len(cases) > 1:
            return [outcome for case in cases for outcome in _evaluate_each([case], planes, shared)]
        return [InputError(cannot_calculate(cases[0].findings, error))]


def _evaluate(cases: list[Case], planes: list[Plane], shared: list[Notice]) -> list[Result]:
    """The results of cases that have the same settings. `shared` are the notices that all of them get."""
    settings, groups = cases[0].settings, annual.group([case.collector for case in cases])
    results = [Result(case, [], [*case.notices, *shared]) for case in cases]
    for plane in planes:
        sites, warnings = figures_on(plane, cases, groups, settings.temperatures)
        for result, site in zip(results, sites, strict=True):
            result.sites.append(site)
        for position, notice in warnings:
            results[position].found.append(notice)
    has_constants = settings.wind_speed is not None or settings.longwave is not None
    for result in results:
        add_further_figures(result.case, result.sites, planes)
        if result.case.checksums:
            result.found += _changed_climates(result)
        if has_constants:
            result.found += _constant_warnings(result)
    return results


def _changed_climates(result: Result) -> Iterator[Notice]:
    for siting in (site.siting for site in result.sites):
        if (earlier := result.case.checksums.get(siting.label)) and not siting.loaded.has_checksum(earlier):
            message = (
                f"The climate has changed since the results in this file were calculated (checksum {earlier}, now "
                f"{siting.checksum}), so the figures may differ."
            )
            hint = "Replace the old figures wherever you have used them."
            yield warning("climate-changed", message, hint, climate=siting.label)


def _constant_warnings(result: Result) -> Iterator[Notice]:
    for need in NEEDS:
        column, value = need.column, getattr(result.case.settings, need.column, None)
        if value is None or not need.terms_of(result.case.collector):
            continue
        if used := [site.siting.label for site in result.sites if column in site.siting.constants]:
            message = f"For {listed(used)}, a constant {column} of {value:g} {need.constant_unit} is used."
            yield warning("constant-used", message, f"For a better figure, use a climate that has {need.meaning}.")
        if others := [site.siting.label for site in result.sites if column not in site.siting.constants]:
            message = f"For {listed(others)}, the climate's own {need.meaning} is used, not the constant {column}."
            yield warning("constant-not-used", message, "Leave the constant out if no other climate needs it.")
