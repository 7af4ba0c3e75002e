"""The beam's angles of incidence: as measured, or from the time, the site and the mounting; and both compared."""

import numpy as np

from ...case.parameters import tubes_are_horizontal
from ...errors import listed, refusal
from ...formats.dates import DAY
from ...model.mounting import Incidence, Mounting, default_mounting, incidence
from ...model.sun import sun_at
from ...model.year import Floats
from ..reading.log import Log
from ..setup import RigSetup

LARGEST_DIFFERENCE = 2.0
"""Degrees, RMS, between a measured angle and the site's. A clock that is ten minutes wrong gives about this."""


def has_horizontal_tubes(setup: RigSetup) -> bool:
    return tubes_are_horizontal({key: setup.get(key) for key in ("tubes", "tracking") if key in setup})


def degrees_of(cos_incidence: Floats) -> Floats:
    return np.degrees(np.arccos(np.clip(cos_incidence, -1, 1)))


def read_angles(log: Log, *, required: bool) -> dict[str, Floats]:
    """`cos_incidence`; and `theta_ew`, `theta_ns` (degrees) and `cos_tilt` where they are known."""
    measured = _measured(log)
    if "latitude" not in log.setup and (measured or not required):
        return measured
    if (obstacle := _obstacle(log)) is None:
        plane = _of_the_site(log)
        site = {"cos_incidence": plane.normal, "theta_ew": plane.theta_ew, "theta_ns": plane.theta_ns}
        tilt = {"cos_tilt": plane.cos_tilt + np.zeros(len(log))}
        return tilt | (site if not measured or _agree(log, measured, site) else {}) | measured
    if measured or not required:
        log.warnings.append(f"The site is not used for the incidence angle: {obstacle}.")
        return measured
    if log.setup.get("tracking") == "two-axis":
        return {"cos_incidence": np.ones(len(log)), "theta_ew": np.zeros(len(log)), "theta_ns": np.zeros(len(log))}
    raise refusal(
        log.table.file,
        f"no incidence angles; give theta, theta_t and theta_l, or theta_ew and theta_ns; or else {obstacle}",
    )


def _column(log: Log, key: str) -> Floats | None:
    angles = log.get(key)
    if angles is not None and key in ("theta", "theta_ew", "theta_t") and not log.table.columns[key].unit:
        known = angles[~np.isnan(angles)]
        # A tracker's error of a degree is as small, but it does not drift smoothly.
        is_smooth = len(known) > 2 and known.std() > max(0.1, 2 * np.diff(known).std())
        if is_smooth and 0.3 < np.abs(known).max() <= np.pi / 2 and log.setup.get("tracking") != "two-axis":
            raise refusal(
                f"{log.table.file}, column {key}",
                f"the angles look like radians; write the heading as {key} [rad] or {key} [°]",
            )
    return angles


def _measured(log: Log) -> dict[str, Floats]:
    theta = _column(log, "theta")
    whole = {} if theta is None else {"cos_incidence": np.cos(np.radians(theta))}
    pairs = [pair for pair in (("theta_ew", "theta_ns"), ("theta_t", "theta_l")) if all(key in log for key in pair)]
    ew, ns = (_column(log, key) for key in pairs[0]) if pairs else (None, None)
    if ew is None or ns is None:
        return whole
    if pairs[0][0] == "theta_t" and has_horizontal_tubes(log.setup):
        ew, ns = ns, ew
    cos_incidence = 1 / np.sqrt(1 + np.tan(np.radians(ew)) ** 2 + np.tan(np.radians(ns)) ** 2)
    cos_incidence = np.where((np.abs(ew) >= 90) | (np.abs(ns) >= 90), 0, cos_incidence)
    if whole and (difference := _difference(cos_incidence, whole["cos_incidence"])) > LARGEST_DIFFERENCE:
        log.warnings.append(
            f"{log.name}: theta differs by {difference:.1f}° (RMS) from what {listed(pairs[0])} give, which are used; "
            "they must be projected angles, with tan²θ = tan²θ₁ + tan²θ₂."
        )
    return {"cos_incidence": cos_incidence, "theta_ew": ew, "theta_ns": ns}


def _difference(cosines: Floats, others: Floats) -> float:
    """Degrees, RMS, over the rows in which the first has the sun well in front of the collector."""
    lit = (cosines > 0.1) & ~np.isnan(others)
    return float(np.sqrt(np.mean(np.square(degrees_of(cosines[lit]) - degrees_of(others[lit]))))) if lit.any() else 0.0


def _agree(log: Log, measured: dict[str, Floats], site: dict[str, Floats]) -> bool:
    difference = _difference(measured["cos_incidence"], site["cos_incidence"])
    found = (
        f"{log.name}: the measured incidence angle, which is used, differs from the site's by {difference:.1f}° (RMS)"
    )
    if difference <= LARGEST_DIFFERENCE:
        log.notes.append(f"{found}.")
    else:
        log.warnings.append(f"{found}; check the clock, --utc-offset, the site and the mounting.")
    return difference <= LARGEST_DIFFERENCE


def _obstacle(log: Log) -> str | None:
    """Why the sun's position cannot be calculated, as what to do about it."""
    if not ("time" in log or "date" in log):
        return "give time stamps"
    needed = ["latitude", "longitude"]
    needed += ["tilt"] * Mounting(tracking=log.setup.get("tracking", "fixed")).uses_tilt
    needed += ["utc_offset"] * (log.times.utc_offsets is None)
    if missing := [f"--{key.replace('_', '-')}" for key in needed if key not in log.setup]:
        return f"give the site and mounting ({listed(missing)})"
    if not log.times.has_dates or log.times.doubt:
        return f"the sun's position needs the date: {log.times.doubt or 'give time stamps that have one'}"
    return None


def _of_the_site(log: Log) -> Incidence:
    setup, times = log.setup, log.times
    latitude, mode = setup.get("latitude"), Mounting(tracking=setup.get("tracking", "fixed"))
    utc = times.seconds - 3600 * (setup.get("utc_offset") if times.utc_offsets is None else times.utc_offsets)
    local = utc + 240 * setup.get("longitude")  # mean solar time, so that the day changes at night
    days = (local // DAY).astype(np.int64).astype("datetime64[D]")
    day_of_year = (days - days.astype("datetime64[Y]")).astype(np.float64) + 1
    sun = sun_at(day_of_year, local % DAY / 3600, latitude, 0.0, 0.0)
    tilt = setup.get("tilt") if mode.uses_tilt else 0.0
    azimuth = setup.get("azimuth", default_mounting(latitude).azimuth) if mode.uses_azimuth else 0.0
    return incidence(sun, Mounting(tilt, azimuth, mode.tracking), stow=True)
