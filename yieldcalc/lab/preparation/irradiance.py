"""What falls on the collector: beam and diffuse from any two of three columns, and the long-wave irradiance."""

import numpy as np

from ...errors import refusal
from ...model.irradiance import black_body, clear_sky_emissivity, net_longwave
from ...model.year import Floats
from ...notices import note, warning
from ..reading.log import Log
from ..reading.measurements import QUANTITIES

USUAL_TILT = 45.0
ESTIMATE_ERROR = 20.0
"""The standard uncertainty in W/m² that we assume for an estimated long-wave irradiance. Under cloud it is larger."""


def read_light(log: Log, *, split: bool) -> dict[str, Floats]:
    """Return `beam` and `diffuse` in W/m² on the plane. Without `split`, all irradiance counts as beam."""
    key = "global" if "global" in log else "irradiance"
    total = log.get(key, QUANTITIES["global"])  # a dark row is left out later, and is no error
    if total is not None and not log.table.columns[key].unit and 0.05 < np.fmax.reduce(total) < 2:
        raise refusal(
            f"{log.table.file}, column {log.table.columns[key].heading}",
            f"all values are below 2 W/m²; if the unit is kW/m², write the heading as {key} [kW/m²]",
        )
    if not split and total is not None:
        return {"beam": total, "diffuse": np.zeros(len(log))}
    beam, diffuse = log.get("beam"), log.get("diffuse")
    if beam is not None and diffuse is not None:
        if total is not None and abs(excess := np.nansum(beam + diffuse - total)) > 0.03 * np.nansum(total):
            ratio = 1 + excess / np.nansum(total)
            message = f"The columns beam and diffuse are used. They add up to {ratio:.3g} times the global irradiance."
            hint = "Check that all three are measured on the collector's plane."
            log.table.notices.append(warning("irradiance-columns-disagree", message, hint, where=log.name))
    elif total is not None and diffuse is not None:
        beam = total - diffuse
    elif total is not None and beam is not None:
        diffuse = total - beam
    else:
        needed = "two of the columns global, beam and diffuse" if split else "a column irradiance"
        raise refusal(log.table.file, f"no irradiance; give {needed}, in W/m² on the collector's plane")
    return {"beam": beam, "diffuse": diffuse} if split else {"beam": beam + diffuse, "diffuse": np.zeros(len(log))}


def read_longwave(log: Log, temp_air: Floats, cos_tilt: Floats | None) -> dict[str, Floats]:
    """Return `net_longwave`, L = EL − σTa⁴ on the plane in W/m², and `is_estimated` as 0 or 1.

    The result is empty if the file has neither the long-wave irradiance nor the humidity.
    """
    if (longwave := log.get("longwave")) is not None:
        return {"net_longwave": longwave - black_body(temp_air), "is_estimated": np.zeros(len(log))}
    if (humidity := log.get("humidity")) is None:
        return {}
    if (humidity <= 1).any() and not (humidity > 1).any():
        raise refusal(f"{log.table.file}, column humidity", "the values look like fractions; give them in %")
    if cos_tilt is None:
        cos_tilt = np.cos(np.radians(np.full(len(log), log.setup.get("tilt", USUAL_TILT))))
    is_tilt_known = "tilt" in log.setup or "latitude" in log.setup
    tilt = "" if is_tilt_known else f" and a tilt of {USUAL_TILT:g}°"
    message = (
        "The long-wave irradiance was not measured. It is estimated from the humidity and the air temperature (Berdahl "
        f"and Martin 1984), for a clear sky{tilt}. Under cloud the estimate is too low."
    )
    hint = "" if is_tilt_known else "Give another tilt with --tilt."
    log.table.notices.append(note("longwave-estimated", message, hint))
    sky = clear_sky_emissivity(dew_point(temp_air, humidity)) * black_body(temp_air)
    return {"net_longwave": net_longwave(sky, temp_air, cos_tilt), "is_estimated": np.ones(len(log))}


def dew_point(temp_air: Floats, humidity: Floats) -> Floats:
    """The dew point in °C for a relative humidity in %, by the Magnus formula with 17.62 and 243.12 °C."""
    exponent = np.log(np.minimum(humidity, 100) / 100) + 17.62 * temp_air / (243.12 + temp_air)
    return np.asarray(243.12 * exponent / (17.62 - exponent))
