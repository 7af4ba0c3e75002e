"""Incidence angle modifiers for the beam (eq. 2 to 4), and their integral Kd."""

import math
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from .year import Floats

Row = tuple[float, ...]


@dataclass(frozen=True, slots=True)
class B0Iam:
    """Kb = max(0, 1 − b0(1/cos θ − 1))."""

    b0: float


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


Iam = B0Iam | TableIam | BiaxialIam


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
        self._angles, self._points = np.array(angles), points

    @cached_property
    def weights(self) -> Floats:
        """One row per table angle: linear interpolation is `table @ weights`."""
        return np.array([np.interp(self._points, self._angles, unit) for unit in np.eye(len(self._angles))])

    def __call__(self, tables: Floats) -> Floats:
        if len(tables) == 1:  # the weights pay off only when they are shared
            return np.asarray(np.interp(self._points, self._angles, tables[0]))[None, :]
        return np.asarray(tables @ self.weights)


def family(iam: Iam) -> tuple[type, Row]:
    """IAMs of one family can be evaluated together."""
    return type(iam), () if isinstance(iam, B0Iam) else iam.angles


def stack(iams: Sequence[Iam]) -> Floats:
    """The numbers of IAMs of one family, one row each, as `BeamModifier` takes them."""
    return np.array(
        [(i.b0,) if isinstance(i, B0Iam) else i.k if isinstance(i, TableIam) else i.ew + i.ns for i in iams]
    )


class BeamModifier:
    """Kb of any IAM of one family for a fixed series of angles (degrees).

    Where cos θi is not positive, the result is finite and means nothing: there is no beam there.
    """

    def __init__(self, like: Iam, cos_incidence: Floats, theta_ew: Floats, theta_ns: Floats) -> None:
        self._like = like
        if isinstance(like, B0Iam):
            self._excess = 1 / np.maximum(cos_incidence, 1e-9) - 1
        elif isinstance(like, TableIam):
            self._first = Interpolator(like.angles, np.degrees(np.arccos(np.clip(cos_incidence, 0, 1))))
        else:
            self._first = Interpolator(like.angles, theta_ew)
            self._second = Interpolator(like.angles, theta_ns)

    def __call__(self, stacked: Floats) -> Floats:
        if isinstance(self._like, B0Iam):
            return np.maximum(1 - stacked * self._excess, 0)
        size = len(self._like.angles)
        modifier = self._first(stacked[:, :size])
        if isinstance(self._like, BiaxialIam):
            modifier *= self._second(stacked[:, size:])
        return modifier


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
