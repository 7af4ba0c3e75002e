"""Output over a year at constant mean temperatures: eq. 1 without the capacity term, clipped at 0.

All but the beam term is linear in the coefficients, so a block of collectors is a matrix product with the hourly
terms.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .collector import CONDENSATION, LONGWAVE_TERMS, TERMS, WIND_TERMS, Collector, Conditions
from .exposure import Exposure
from .iam import BeamModifier, Iam, family, halved, stack
from .mounting import Incidence
from .year import FIRST_HOUR_OF_MONTH, HOURS, Floats, Indices

BLOCK = 24_000
"""How many collector-hours are calculated at a time.

At this size the arrays stay in the processor's cache, and BLAS starts no threads.
"""
MANY, BAND = 48, 200
"""From `MANY` collectors on, `_banded_sums` is faster than `_sums`. It takes up to `BAND` collectors at a time."""


@dataclass(frozen=True)
class Group:
    """Collectors with the same terms and the same family of IAM, as arrays with one row each."""

    positions: Indices
    terms: tuple[str, ...]
    reference_wind: float
    like: Iam
    iams: Floats
    eta0_b: Floats
    coefficients: Floats
    """η0,b·Kd, then the coefficients of `terms`."""

    def part(self, rows: Indices) -> "Group":
        arrays = ("positions", "iams", "eta0_b", "coefficients")
        return replace(self, **{name: getattr(self, name)[rows] for name in arrays})

    @property
    def needs_sun_or_warm_air(self) -> bool:
        """Whether the output is sure to be 0 in a dark hour with air colder than the fluid."""
        return {"a1", "a2", "a8"}.issuperset(self.terms) and bool((self.coefficients >= 0).all())


def group(collectors: Sequence[Collector]) -> list[Group]:
    """Pack collectors once, to evaluate them on any number of exposures."""
    members = defaultdict(list)
    for position, collector in enumerate(collectors):
        members[collector.annual_terms, collector.reference_wind, family(collector.iam)].append(position)
    groups = []
    for (terms, reference_wind, _), positions in members.items():
        these = [collectors[position] for position in positions]
        like, iams = halved(these[0].iam, stack([c.iam for c in these]))
        factors = [
            c.coefficients if not c.condensation else {**c.coefficients, CONDENSATION: c.condensation} for c in these
        ]
        rows = [[c.eta0_b * c.kd, *[own[term] for term in terms]] for c, own in zip(these, factors, strict=True)]
        groups.append(
            Group(
                positions=np.array(positions),
                terms=terms,
                reference_wind=reference_wind,
                like=like,
                iams=iams,
                eta0_b=np.array([[c.eta0_b] for c in these]),
                coefficients=np.array(rows),
            )
        )
    return groups


class _Hours(NamedTuple):
    """Some hours of a year, as the collectors of one group see them."""

    beam: Floats
    modifier: BeamModifier
    terms: list[Floats]
    """For each temperature, the values that `Group.coefficients` multiply, by coefficient and hour."""


def monthly_output(groups: Sequence[Group], exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    """The monthly output in kWh/m², indexed by collector, temperature and month."""
    output = np.empty((sum(len(g.positions) for g in groups), len(temperatures), 12))
    for members in groups:
        hours = _hours_with_output(members, exposure, min(temperatures))
        starts = np.searchsorted(hours, FIRST_HOUR_OF_MONTH)
        year = _hours_of(members, exposure, temperatures, hours)
        is_large = len(members.positions) >= MANY and members.iams.shape[1] <= 80  # a fine table has many pairs
        output[members.positions] = (_banded_sums if is_large else _sums)(members, year, starts) / 1000
    return output


def annual_output_like(
    groups: Sequence[Group], exposure: Exposure, temperatures: Sequence[float], known: Exposure, its_output: Floats
) -> Floats:
    """The annual output in kWh/m² by collector and temperature, starting from that on another exposure.

    `known` must be an exposure to the same climate, and `its_output` the output on it. The two methods mostly differ in
    only a few hours of low sun, and then only those hours are calculated.
    """
    hours = exposure.hours_unlike(known)
    if len(hours) > HOURS // 8:
        return np.asarray(monthly_output(groups, exposure, temperatures).sum(axis=2))
    output = its_output.copy()
    for members in groups if len(hours) else ():
        for sign, year in ((1, exposure), (-1, known)):
            for rows, index, power in _blocks(members, _hours_of(members, year, temperatures, hours)):
                output[members.positions[rows], index] += sign * power.sum(axis=1) / 1000
    return np.maximum(output, 0)


def hourly_output(collector: Collector, exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    """The output in W/m², indexed by temperature and hour."""
    return np.asarray(hourly_outputs(group([collector]), exposure, temperatures)[0])


def hourly_outputs(groups: Sequence[Group], exposure: Exposure, temperatures: Sequence[float]) -> Floats:
    """The output of many collectors in W/m², indexed by collector, temperature and hour."""
    output = np.empty((sum(len(g.positions) for g in groups), len(temperatures), HOURS))
    for members in groups:
        for rows, index, power in _blocks(members, _hours_of(members, exposure, temperatures, np.arange(HOURS))):
            output[members.positions[rows], index] = power
    return output


def _hours_with_output(members: Group, exposure: Exposure, lowest_temperature: float) -> Indices:
    if not members.needs_sun_or_warm_air:
        return np.arange(HOURS)
    keep = (exposure.beam > 0) | (exposure.diffuse > 0) | (exposure.climate.temp_air > lowest_temperature)
    keep[FIRST_HOUR_OF_MONTH] = True  # reduceat cannot sum an empty month
    return np.flatnonzero(keep)


def _hours_of(members: Group, exposure: Exposure, temperatures: Sequence[float], hours: Indices) -> _Hours:
    beam, diffuse, air = exposure.beam[hours], exposure.diffuse[hours], exposure.climate.temp_air[hours]
    wind = exposure.wind if WIND_TERMS.intersection(members.terms) else None
    longwave = exposure.net_longwave if LONGWAVE_TERMS.intersection(members.terms) else None
    wind, longwave = (None if series is None else series[hours] for series in (wind, longwave))
    terms = []
    for temperature in temperatures:
        conditions = Conditions(beam, diffuse, temperature - air, wind, longwave, members.reference_wind)
        rows = [
            exposure.latent_gain(temperature)[hours] if name == CONDENSATION else TERMS[name](conditions)
            for name in members.terms
        ]
        terms.append(np.array([diffuse, *rows]))
    whole = exposure.plane
    plane = Incidence(whole.normal[hours], whole.across[hours], whole.upslope[hours], 0.0)
    return _Hours(beam, BeamModifier(members.like, plane.normal, plane.theta_ew, plane.theta_ns), terms)


def _blocks(members: Group, year: _Hours) -> Iterator[tuple[slice, int, Floats]]:
    """For each block and temperature: the block's rows, the temperature's index, and W/m² by row and hour."""
    zeros = np.zeros(len(year.beam))  # NumPy compares with an array faster than with a number
    size = max(BLOCK // max(len(year.beam), 100), 1)
    for start in range(0, len(members.positions), size):
        rows = slice(start, start + size)
        absorbed = year.modifier(members.iams[rows])
        absorbed *= year.beam
        absorbed *= members.eta0_b[rows]
        for index, terms in enumerate(year.terms):
            power = members.coefficients[rows] @ terms
            power += absorbed
            yield rows, index, np.maximum(power, zeros, out=power)


def _sums(members: Group, year: _Hours, starts: Indices) -> Floats:
    """The output in Wh/m², by collector, temperature and stretch of hours. The stretches begin at `starts`."""
    sums = np.empty((len(members.positions), len(year.terms), len(starts)))
    for rows, index, power in _blocks(members, year):
        np.add.reduceat(power, starts, axis=1, out=sums[rows, index])
    return sums


def _banded_sums(members: Group, year: _Hours, starts: Indices) -> Floats:
    """The same result as `_sums`, but faster for many collectors.

    Collectors with similar losses form a band. The bounds of a band's coefficients show that in most hours either all
    of its collectors deliver heat, or none does. In the first kind of hour nothing is clipped at 0, so those hours are
    summed before the coefficients are applied. Only the remaining hours are calculated for each collector.
    """
    terms = np.array(year.terms)
    relative = members.coefficients / members.eta0_b
    # A large a1 and a small a2 make up for each other. Bounds along the losses' principal axes allow for that.
    axes = np.tile(np.eye(terms.shape[1]), (len(terms), 1, 1))
    axes[:, 1:, 1:] = np.linalg.eigh(terms[:, 1:] @ terms[:, 1:].swapaxes(1, 2)).eigenvectors
    turned, turned_terms = relative @ axes, axes.swapaxes(1, 2) @ terms
    magnitudes = np.abs(turned_terms)
    order = np.argsort(relative[:, 1:] @ terms[:, 1:].mean(axis=(0, 2)))
    sums = np.empty((len(order), len(terms), len(starts)))
    firsts = (np.arange(len(terms))[:, None] * len(year.beam) + starts).ravel()
    for rows in np.array_split(order, -(-len(order) // BAND)):
        band = members.part(rows)
        low, high = turned[:, rows].min(axis=1, keepdims=True), turned[:, rows].max(axis=1, keepdims=True)
        beams = year.modifier(np.array([band.iams.min(axis=0), band.iams.max(axis=0)])) * year.beam
        middle, reach = ((high + low) / 2 @ turned_terms)[:, 0], ((high - low) / 2 @ magnitudes)[:, 0]
        all_deliver = beams.min(axis=0) + middle - reach > 0
        all_deliver[:, starts] = False
        in_doubt = (beams.max(axis=0) + middle + reach > 0) & ~all_deliver
        in_doubt[:, starts] = True  # reduceat cannot sum an empty stretch
        index, hour = np.nonzero(in_doubt)
        doubted = _Hours(year.beam[hour], year.modifier.at(hour), [terms[index, :, hour].T])
        stretches = np.searchsorted(index * len(year.beam) + hour, firsts)
        total = _sums(band, doubted, stretches).reshape(len(rows), len(terms), -1)
        total += band.eta0_b[:, :, None] * year.modifier.sums(band.iams, all_deliver * year.beam, starts)
        total += (band.coefficients @ np.add.reduceat(terms * all_deliver[:, None], starts, axis=2)).swapaxes(0, 1)
        sums[rows] = total
    return sums
