"""Output over a year at constant mean temperatures: eq. 1 without the capacity term, clipped at 0.

One collector and ten thousand take the same path. All but the beam term is linear in the
coefficients, so a block of collectors is a matrix product with the hourly terms.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .collector import LONGWAVE_TERMS, TERMS, WIND_TERMS, Collector, Conditions
from .exposure import Exposure
from .iam import BeamModifier, Iam, family, stack
from .mounting import Incidence
from .year import FIRST_HOUR_OF_MONTH, HOURS, Floats

BLOCK = 56_000
"""Collector-hours at a time: their arrays then stay in the processor's cache."""

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Group:
    """Collectors with the same terms and the same family of IAM, as arrays with one row each."""

    positions: Indices
    terms: tuple[str, ...]
    like: Iam
    iams: Floats
    eta0_b: Floats
    coefficients: Floats
    """η0,b·Kd, then the coefficients of `terms`."""

    @property
    def needs_sun_or_warm_air(self) -> bool:
        """Whether the output is sure to be 0 in a dark hour with air colder than the fluid."""
        return {"a1", "a2", "a8"}.issuperset(self.terms) and bool((self.coefficients >= 0).all())


def group(collectors: Sequence[Collector]) -> list[Group]:
    """Pack collectors once, to evaluate them on any number of exposures."""
    members = defaultdict(list)
    for position, collector in enumerate(collectors):
        members[collector.terms, family(collector.iam)].append(position)
    groups = []
    for (terms, _), positions in members.items():
        these = [collectors[position] for position in positions]
        groups.append(
            Group(
                positions=np.array(positions),
                terms=terms,
                like=these[0].iam,
                iams=stack([c.iam for c in these]),
                eta0_b=np.array([[c.eta0_b] for c in these]),
                coefficients=np.array([[c.eta0_b * c.kd, *[c.coefficients[t] for t in terms]] for c in these]),
            )
        )
    return groups


def monthly_output(groups: Sequence[Group], exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    """kWh/m², indexed by collector, temperature and month."""
    output = np.empty((sum(len(g.positions) for g in groups), len(temperatures), 12))
    for members in groups:
        hours = _hours_with_output(members, exposure, min(temperatures))
        month_starts = np.searchsorted(hours, FIRST_HOUR_OF_MONTH)
        sums = np.empty((len(members.positions), len(temperatures), 12))
        for rows, index, power in _blocks(members, exposure, temperatures, hours):
            np.add.reduceat(power, month_starts, axis=1, out=sums[rows, index])
        output[members.positions] = sums / 1000
    return output


def annual_output_like(
    groups: Sequence[Group], exposure: Exposure, temperatures: Sequence[float], known: Exposure, its_output: Floats
) -> Floats:
    """kWh/m² by collector and temperature, given those of another exposure to the same climate.

    The two methods mostly differ in a few hours of low sun, and then only those are calculated.
    """
    hours = exposure.hours_unlike(known)
    if len(hours) > HOURS // 8:
        return np.asarray(monthly_output(groups, exposure, temperatures).sum(axis=2))
    output = its_output.copy()
    for members in groups:
        for sign, year in ((1, exposure), (-1, known)):
            for rows, index, power in _blocks(members, year, temperatures, hours):
                output[members.positions[rows], index] += sign * power.sum(axis=1) / 1000
    return np.maximum(output, 0)


def hourly_output(collector: Collector, exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    """W/m², indexed by temperature and hour."""
    blocks = _blocks(group([collector])[0], exposure, temperatures, np.arange(HOURS))
    return np.array([power[0] for _, _, power in blocks])


def _hours_with_output(members: Group, exposure: Exposure, lowest_temperature: float) -> Indices:
    if not members.needs_sun_or_warm_air:
        return np.arange(HOURS)
    keep = (exposure.beam > 0) | (exposure.diffuse > 0) | (exposure.climate.temp_air > lowest_temperature)
    keep[FIRST_HOUR_OF_MONTH] = True  # reduceat cannot sum an empty month
    return np.flatnonzero(keep)


def _blocks(
    members: Group, exposure: Exposure, temperatures: Sequence[float], hours: Indices
) -> Iterator[tuple[slice, int, Floats]]:
    """For each block and temperature: the block's rows, the temperature's index, and W/m² by row and hour."""
    beam, diffuse, air = exposure.beam[hours], exposure.diffuse[hours], exposure.climate.temp_air[hours]
    wind = exposure.wind if WIND_TERMS.intersection(members.terms) else None
    longwave = exposure.net_longwave if LONGWAVE_TERMS.intersection(members.terms) else None
    wind, longwave = (None if series is None else series[hours] for series in (wind, longwave))
    hourly_terms = []
    for temperature in temperatures:
        conditions = Conditions(beam, diffuse, temperature - air, wind, longwave)
        hourly_terms.append(np.array([diffuse, *(TERMS[name](conditions) for name in members.terms)]))
    whole = exposure.plane
    plane = Incidence(whole.normal[hours], whole.across[hours], whole.upslope[hours], 0.0)
    modifier = BeamModifier(members.like, plane.normal, plane.theta_ew, plane.theta_ns)
    zeros = np.zeros(len(hours))  # NumPy compares with an array faster than with a number
    size = BLOCK // max(len(hours), 100)
    for start in range(0, len(members.positions), size):
        rows = slice(start, start + size)
        absorbed = modifier(members.iams[rows])
        absorbed *= beam
        absorbed *= members.eta0_b[rows]
        for index, terms in enumerate(hourly_terms):
            power = members.coefficients[rows] @ terms
            power += absorbed
            yield rows, index, np.maximum(power, zeros, out=power)
