"""Fixed and tracking planes, and the angles at which the beam meets them (eq. 12 to 14)."""

import math
from dataclasses import dataclass

import numpy as np

from .sun import Sun
from .year import Floats

TRACKING_MODES = ("fixed", "vertical-axis", "two-axis", "ns-axis", "ew-axis")
HORIZONTAL_AXIS_MODES = ("ns-axis", "ew-axis")


@dataclass(frozen=True)
class Mounting:
    """How a collector is mounted.

    The tilt is in degrees from the horizontal. The azimuth is 0 for south, −90 for east and 90 for west, in both
    hemispheres.
    """

    tilt: float = 0.0
    azimuth: float = 0.0
    tracking: str = "fixed"
    max_rotation: float | None = None
    """How far a horizontal-axis tracker can turn from the horizontal, in degrees to either side."""
    ground_cover: float | None = None
    """A row's width along its slope over the pitch of the rows; None for a free-standing collector."""
    rows: float | None = None
    """The number of rows; None for endless rows."""

    @property
    def shaded_rows(self) -> float:
        """The share of the rows that have another row in front of them."""
        return 0.0 if self.ground_cover is None else 1 - 1 / (self.rows or math.inf)

    @property
    def uses_tilt(self) -> bool:
        return self.tracking in ("fixed", "vertical-axis")

    @property
    def uses_azimuth(self) -> bool:
        return self.tracking == "fixed"


@dataclass(frozen=True)
class Incidence:
    """The sun's unit vector in the collector's own axes.

    `normal` is cos θi (eq. 14). `across` points to the right of someone who stands in front of
    the collector with their back to it (west, if it faces south); `upslope` points up the slope.
    """

    normal: Floats
    across: Floats
    upslope: Floats
    cos_tilt: Floats | float

    @property
    def theta_ew(self) -> Floats:
        """Eq. 12 in degrees, positive to the "west" of the normal."""
        return np.degrees(np.arctan2(self.across, self.normal))

    @property
    def theta_ns(self) -> Floats:
        """Eq. 13 in degrees, positive to the "north" of the normal: a high sun is positive."""
        return np.degrees(np.arctan2(self.upslope, self.normal))


def default_mounting(latitude: float) -> Mounting:
    """Latitude − 15°, rounded to 5° and not below 0, facing the equator."""
    tilt = max(0, 5 * math.floor((abs(latitude) - 15) / 5 + 0.5))
    return Mounting(float(tilt), 0.0 if latitude >= 0 else 180.0)


def faces_equator(mounting: Mounting, latitude: float) -> bool:
    return abs(mounting.azimuth) == default_mounting(latitude).azimuth


def orientation(sun: Sun, mounting: Mounting) -> tuple[Floats | float, Floats | float]:
    """Tilt β and azimuth γ in degrees, by the paper's tracking formulas as printed.

    With the sun down they tilt a two-axis tracker past 90° and a horizontal-axis one below 0°.
    """
    if mounting.tracking == "fixed":
        return mounting.tilt, mounting.azimuth
    if mounting.tracking == "vertical-axis":
        return mounting.tilt, sun.azimuth
    if mounting.tracking == "two-axis":
        return sun.zenith + 0.001, sun.azimuth
    if mounting.tracking == "ns-axis":
        towards, azimuth = sun.west, np.where(sun.west < 0, -90.0, 90.0)
    else:
        towards, azimuth = sun.south, np.where(sun.south > 0, 0.0, 180.0)
    # arctan(tan θz·|cos(γ − γs)|), without dividing by cos θz
    rotation = np.degrees(np.arctan2(np.abs(towards), np.abs(sun.up)))
    if mounting.max_rotation is not None:
        rotation = np.minimum(rotation, mounting.max_rotation)
    return np.copysign(rotation, sun.up), azimuth


def incidence(sun: Sun, mounting: Mounting, *, stow: bool = False) -> Incidence:
    """How the beam meets the plane. With `stow`, a tilting tracker lies flat while the sun is down."""
    tilt, azimuth = orientation(sun, mounting)
    if stow and not mounting.uses_tilt:
        tilt = np.where(sun.up > 0, tilt, 0.0)
    return incidence_on(sun, tilt, azimuth)


def incidence_on(sun: Sun, tilt: Floats | float, azimuth: Floats | float) -> Incidence:
    """How the beam meets planes with these tilts and azimuths in degrees.

    The arrays are broadcast against the sun's.
    """
    cos_tilt, sin_tilt = np.cos(np.radians(tilt)), np.sin(np.radians(tilt))
    cos_azimuth, sin_azimuth = np.cos(np.radians(azimuth)), np.sin(np.radians(azimuth))
    ahead = sun.south * cos_azimuth + sun.west * sin_azimuth  # sin θz·cos(γs − γ)
    return Incidence(
        normal=sun.up * cos_tilt + ahead * sin_tilt,
        across=sun.west * cos_azimuth - sun.south * sin_azimuth,
        upslope=sun.up * sin_tilt - ahead * cos_tilt,
        cos_tilt=cos_tilt,
    )
