"""Incidence angle modifiers for the beam (eq. 2 to 4), and their integral Kd."""

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache

import numpy as np

from .year import Floats, Indices

Row = tuple[float, ...]


@dataclass(frozen=True, slots=True)
class B0Iam:
    """Kb = max(0, 1 − b0(1/cos θ − 1))."""

    b0: float


@dataclass(frozen=True, slots=True)
class KappaIam:
    """Kb = 1 − tan(θ/2)^κ (Ambrosetti)."""

    kappa: float


@dataclass(frozen=True, slots=True)
class TableIam:
    """Kb(θ) of the whole incidence angle, linear between `angles` (degrees, −90 to 90)."""

    angles: Row
    k: Row


@dataclass(frozen=True, slots=True)
class BiaxialIam:
    """Kb = K_EW(θ_EW)·K_NS(θ_NS), each linear between `angles` (degrees, −90 to 90)."""

    angles: Row
    ew: Row
    ns: Row


Iam = B0Iam | KappaIam | TableIam | BiaxialIam


def iam_parameters(iam: Iam) -> dict[str, float]:
    """The parameter of an IAM that is a formula, by its key. For a table the result is empty."""
    return {"b0": iam.b0} if isinstance(iam, B0Iam) else {"kappa": iam.kappa} if isinstance(iam, KappaIam) else {}


def b0_from_k50(k50: float) -> float:
    """The b0 for which Kb(50°) = k50."""
    return (1 - k50) / (1 / math.cos(math.radians(50)) - 1)


@lru_cache(maxsize=64)
def full_angles(angles: Row) -> Row:
    """The table's angles on both sides of the normal, with 0° and ±90°."""
    return tuple(sorted({0.0, -90.0, 90.0, *angles, *(-angle for angle in angles)}))


def full_row(angles: Row, values: Sequence[float | None]) -> Row:
    """One row of a table at every angle of `full_angles`.

    K(0°) = 1 and K(±90°) = 0 unless given, a row with values on one side only is mirrored, and
    blanks are filled linearly.
    """
    if 0 < angles[0] < angles[-1] == 90 and None not in values:  # as datasheets print it
        return (*values[::-1], 1.0, *values)  # type: ignore[arg-type]
    known = {angle: value for angle, value in zip(angles, values, strict=True) if value is not None}
    if known and (min(known) >= 0 or max(known) <= 0):
        known.update({-angle: value for angle, value in known.items()})
    known = {0.0: 1.0, -90.0: 0.0, 90.0: 0.0} | known
    return tuple([known[a] if a in known else _between(known, a) for a in full_angles(angles)])


def _between(known: dict[float, float], angle: float) -> float:
    given = sorted(known)
    above = bisect(given, angle)
    low, high = given[above - 1], given[above]
    return known[low] + (known[high] - known[low]) * (angle - low) / (high - low)


class Interpolator:
    """Reads many tables with the same angles at the same points."""

    def __init__(self, angles: Row, points: Floats) -> None:
        # A table that starts at 0° holds for both sides.
        self._angles, self._points = np.array(angles), np.abs(points) if angles[0] == 0 else points

    @cached_property
    def neighbours(self) -> tuple[Indices, Floats]:
        """The positions of the two angles around each point, and their weights; two rows each."""
        place = np.interp(self._points, self._angles, np.arange(len(self._angles)))
        lower = np.minimum(place.astype(np.intp), len(self._angles) - 2)
        return np.array([lower, lower + 1]), np.array([lower + 1 - place, place - lower])

    @cached_property
    def weights(self) -> Floats:
        """One row per table angle: linear interpolation is `table @ weights`."""
        weights = np.zeros((len(self._angles), len(self._points)))
        positions, shares = self.neighbours
        weights[positions, np.arange(len(self._points))] = shares
        return weights

    def __call__(self, tables: Floats) -> Floats:
        if len(tables) == 1:  # the weights pay off only when they are shared
            return np.asarray(np.interp(self._points, self._angles, tables[0]))[None, :]
        return np.asarray(tables @ self.weights)


def family(iam: Iam) -> tuple[type, Row]:
    """A key that is equal for IAMs that can be evaluated together."""
    return type(iam), () if isinstance(iam, B0Iam | KappaIam) else iam.angles


def stack(iams: Sequence[Iam]) -> Floats:
    """The numbers of IAMs of one family, one row each, as `BeamModifier` takes them."""
    return np.array(
        [
            i.ew + i.ns
            if isinstance(i, BiaxialIam)
            else i.k
            if isinstance(i, TableIam)
            else [*iam_parameters(i).values()]
            for i in iams
        ]
    )


def halved(like: Iam, stacked: Floats) -> tuple[Iam, Floats]:
    """If all tables are symmetric, keep only the angles from 0° on, which halves the work.

    Other IAMs are returned as they are.
    """
    if not isinstance(like, TableIam | BiaxialIam):
        return like, stacked
    rows, middle = stacked.reshape(len(stacked), -1, len(like.angles)), len(like.angles) // 2
    if (rows != rows[:, :, ::-1]).any():
        return like, stacked
    return type(like)(*(getattr(like, row.name)[middle:] for row in fields(like))), rows[:, :, middle:].reshape(
        len(stacked), -1
    )


class BeamModifier:
    """Calculates Kb at a fixed series of angles (degrees), for any IAMs of one family.

    Where cos θi is not positive there is no beam, so the result is finite but has no meaning. Kb moves in the same
    direction with each of an IAM's numbers, which `annual` relies on for its bounds.
    """

    def __init__(self, like: Iam, cos_incidence: Floats, theta_ew: Floats, theta_ns: Floats) -> None:
        self._like, self._angles = like, (cos_incidence, theta_ew, theta_ns)
        self._rows: list[Interpolator] = []
        if isinstance(like, B0Iam):
            self._excess = 1 / np.maximum(cos_incidence, 1e-9) - 1
        elif isinstance(like, KappaIam):
            self._half_tangent = np.tan(np.arccos(np.clip(cos_incidence, 0, 1)) / 2)
        elif isinstance(like, TableIam):
            self._rows = [Interpolator(like.angles, np.degrees(np.arccos(np.clip(cos_incidence, 0, 1))))]
        else:
            self._rows = [Interpolator(like.angles, theta_ew), Interpolator(like.angles, theta_ns)]

    def at(self, points: Indices) -> "BeamModifier":
        """The same modifier for a part of the series."""
        return BeamModifier(self._like, *(angles[points] for angles in self._angles))

    def __call__(self, stacked: Floats) -> Floats:
        if isinstance(self._like, B0Iam):
            return np.maximum(1 - stacked * self._excess, 0)
        if isinstance(self._like, KappaIam):
            return 1 - self._half_tangent**stacked
        size = len(self._like.angles)
        modifier = self._rows[0](stacked[:, :size])
        if isinstance(self._like, BiaxialIam):
            modifier *= self._rows[1](stacked[:, size:])
        return modifier

    def sums(self, stacked: Floats, weights: Floats, starts: Indices) -> Floats:
        """Σ weight·Kb over each stretch of the series from one of `starts` on; by IAM, row of `weights` and stretch.

        A table's Kb is linear in each of its rows, so the series is summed once for all tables.
        """
        if not self._rows:
            stretches = map(slice, starts, [*starts[1:], None])
            return np.stack([self.at(np.arange(weights.shape[1])[s])(stacked) @ weights[:, s].T for s in stretches], 2)
        size = stacked.shape[1] // len(self._rows)
        values, (positions, shares) = stacked, self._rows[0].neighbours
        if self._rows[1:]:
            values = (stacked[:, :size, None] * stacked[:, None, size:]).reshape(len(stacked), -1)
            other_positions, other_shares = self._rows[1].neighbours
            positions = (size * positions[:, None] + other_positions).reshape(4, -1)
            shares = (shares[:, None] * other_shares).reshape(4, -1)
        stretch = np.repeat(np.arange(len(starts)), np.diff(starts, append=weights.shape[1]))
        bins, count = (positions + values.shape[1] * stretch).ravel(), values.shape[1] * len(starts)
        totals = np.array([np.bincount(bins, (shares * row).ravel(), count) for row in weights])
        return np.asarray(values @ totals.reshape(len(weights), len(starts), -1).swapaxes(1, 2)).swapaxes(0, 1)


def beam_modifier(iam: Iam, cos_incidence: Floats, theta_ew: Floats, theta_ns: Floats) -> Floats:
    """Kb of one IAM."""
    return np.asarray(BeamModifier(iam, cos_incidence, theta_ew, theta_ns)(stack([iam]))[0])


def along_axes(iam: Iam, angles: Floats) -> tuple[Floats, Floats]:
    """Kb with the sun in the EW plane, and in the NS plane, at the given angles in degrees."""
    if isinstance(iam, BiaxialIam):
        return np.interp(angles, iam.angles, iam.ew), np.interp(angles, iam.angles, iam.ns)
    modifier = np.where(np.abs(angles) < 90, beam_modifier(iam, np.cos(np.radians(angles)), angles, angles), 0)
    return modifier, modifier


def diffuse_modifier(iam: Iam) -> float:
    """Kd = ∫Kb·sin θ·cos θ dθ dφ / ∫sin θ·cos θ dθ dφ over the hemisphere."""
    if isinstance(iam, B0Iam):
        return 1 / (1 + iam.b0)
    if isinstance(iam, KappaIam):
        theta = np.radians(np.arange(0.05, 90, 0.1))
        return float(np.average(1 - np.tan(theta / 2) ** iam.kappa, weights=np.sin(2 * theta)))
    whole, biaxial = _hemisphere_weights(iam.angles)
    if isinstance(iam, TableIam):
        return float(whole @ iam.k)
    return float(np.array(iam.ew) @ biaxial @ np.array(iam.ns))


@lru_cache(maxsize=16)
def _hemisphere_weights(angles: Row) -> tuple[Floats, Floats]:
    """Kd is linear in each row, so the integral is done once for all tables with these angles.

    Midpoint rule, 1° in θ and 2° in φ; tan θ_EW = tan θ·cos φ and tan θ_NS = tan θ·sin φ.
    """
    degrees = np.arange(0.5, 90)
    theta, phi = np.radians(degrees), np.radians(np.arange(1.0, 360, 2))
    ring = np.sin(theta) * np.cos(theta)
    ring /= ring.sum()
    ew, ns = (
        Interpolator(angles, np.degrees(np.arctan(np.outer(np.tan(theta), side))).ravel()).weights
        for side in (np.cos(phi), np.sin(phi))
    )
    return Interpolator(angles, degrees).weights @ ring, (ew * np.repeat(ring / len(phi), len(phi))) @ ns.T
