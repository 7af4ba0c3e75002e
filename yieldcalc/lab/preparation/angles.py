"""The beam's angles of incidence. They are read from the file, or calculated from the time, site and mounting."""

import numpy as np

from ...case.parameters import tubes_are_horizontal
from ...errors import listed, refusal
from ...formats.dates import DAY
from ...model.mounting import Mounting, default_mounting, incidence
from ...model.sun import Sun, sun_at
from ...model.year import Floats
from ...notices import note, warning
from ..reading.log import Log
from ..setup import RigSetup

LARGEST_DIFFERENCE = 2.0
"""How far a measured angle may differ from the calculated one, in degrees (RMS). Ten minutes give about this much."""


def has_horizontal_tubes(setup: RigSetup) -> bool:
    return tubes_are_horizontal({key: setup.get(key) for key in ("tubes", "tracking") if key in setup})


def degrees_of(cos_incidence: Floats) -> Floats:
    return np.degrees(np.arccos(np.clip(cos_incidence, -1, 1)))


def read_angles(log: Log, *, required: bool) -> dict[str, Floats]:
    """Return `cos_incidence`, and also `theta_ew`, `theta_ns` (degrees) and `cos_tilt` where they are known.

    Angles that rest on the clock alone come with `solar_seconds`, so that the clock can be checked.
    """
    measured = _measured(log)
    if "latitude" not in log.setup and (measured or not required):
        return measured
    if (obstacle := _what_the_sun_needs(log)) is None:
        seconds = _solar_seconds(log)
        plane = incidence(sun_of(seconds, log.setup), mounting_of(log.setup), stow=True)
        site = {"cos_incidence": plane.normal, "theta_ew": plane.theta_ew, "theta_ns": plane.theta_ns}
        tilt = {"cos_tilt": plane.cos_tilt + np.zeros(len(log))}
        if not measured:
            return tilt | site | {"solar_seconds": seconds}
        return tilt | (site if _agree(log, measured, site) else {}) | measured
    if measured or not required:
        message = "The incidence angle cannot be calculated from the site, so the site is not used."
        log.table.notices.append(warning("site-not-used", message, f"To use it, {obstacle}."))
        return measured
    if log.setup.get("tracking") == "two-axis":
        return {"cos_incidence": np.ones(len(log)), "theta_ew": np.zeros(len(log)), "theta_ns": np.zeros(len(log))}
    raise refusal(
        log.table.file,
        "the file has no incidence angles; add a column theta, or theta_t and theta_l, or theta_ew and theta_ns. "
        f"To have them calculated instead, {obstacle}",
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
        log.table.notices.append(
            warning(
                "angle-columns-disagree",
                f"The column theta differs by {difference:.1f}° (RMS) from the angle that follows from "
                f"{listed(pairs[0])}. Those two columns are used.",
                "Check that they are projected angles, for which tan²θ = tan²θ₁ + tan²θ₂.",
                where=log.name,
            )
        )
    return {"cos_incidence": cos_incidence, "theta_ew": ew, "theta_ns": ns}


def _difference(cosines: Floats, others: Floats) -> float:
    """The difference of two angles in degrees (RMS), over the rows with the sun well in front of the collector."""
    lit = (cosines > 0.1) & ~np.isnan(others)
    return float(np.sqrt(np.mean(np.square(degrees_of(cosines[lit]) - degrees_of(others[lit]))))) if lit.any() else 0.0


def _agree(log: Log, measured: dict[str, Floats], site: dict[str, Floats]) -> bool:
    difference = _difference(measured["cos_incidence"], site["cos_incidence"])
    found = (
        f"The incidence angle in the file is used. It differs by {difference:.1f}° (RMS) from the angle that is "
        "calculated for the site."
    )
    log.table.notices.append(
        note("angle-agrees-with-site", found, where=log.name)
        if difference <= LARGEST_DIFFERENCE
        else warning(
            "angle-differs-from-site",
            found,
            "Check the clock, --utc-offset, the site and the mounting.",
            where=log.name,
        )
    )
    return difference <= LARGEST_DIFFERENCE


def _what_the_sun_needs(log: Log) -> str | None:
    """What the user must add before the sun's position can be calculated, or None if nothing is missing."""
    if not ("time" in log or "date" in log):
        return "give time stamps"
    needed = ["latitude", "longitude"]
    needed += ["tilt"] * Mounting(tracking=log.setup.get("tracking", "fixed")).uses_tilt
    needed += ["utc_offset"] * (log.times.utc_offsets is None)
    if missing := [f"--{key.replace('_', '-')}" for key in needed if key not in log.setup]:
        return f"give the site and mounting ({listed(missing)})"
    if not log.times.has_dates or log.times.doubt:
        return "give time stamps with a clear date" + (f" ({log.times.doubt})" if log.times.doubt else "")
    return None


def _solar_seconds(log: Log) -> Floats:
    """The mean solar time of each row, in seconds since 1970. In this time the date always changes at night."""
    setup, times = log.setup, log.times
    utc = times.seconds - 3600 * (setup.get("utc_offset") if times.utc_offsets is None else times.utc_offsets)
    return np.asarray(utc + 240 * setup.get("longitude"))


def sun_of(solar_seconds: Floats, setup: RigSetup) -> Sun:
    """The sun at the rig's latitude, at these mean solar times."""
    days = (solar_seconds // DAY).astype(np.int64).astype("datetime64[D]")
    day_of_year = (days - days.astype("datetime64[Y]")).astype(np.float64) + 1
    return sun_at(day_of_year, solar_seconds % DAY / 3600, setup.get("latitude"), 0.0, 0.0)


def mounting_of(setup: RigSetup) -> Mounting:
    mode = Mounting(tracking=setup.get("tracking", "fixed"))
    tilt = setup.get("tilt") if mode.uses_tilt else 0.0
    azimuth = setup.get("azimuth", default_mounting(setup.get("latitude")).azimuth) if mode.uses_azimuth else 0.0
    return Mounting(tilt, azimuth, mode.tracking)
