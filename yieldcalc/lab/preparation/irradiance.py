"""What falls on the collector: beam and diffuse from any two of three columns, and the long-wave irradiance."""

import numpy as np

from ...errors import refusal
from ...model.irradiance import black_body, clear_sky_emissivity, net_longwave
from ...model.year import Floats
from ..reading.log import Log

USUAL_TILT = 45.0
ESTIMATE_ERROR = 20.0
"""W/m²: the standard uncertainty that we assume of an estimated long-wave irradiance. Cloud raises it by more."""


def read_light(log: Log, *, split: bool) -> dict[str, Floats]:
    """`beam` and `diffuse` in W/m² on the plane. Without `split`, all counts as beam."""
    total = log.get("global" if "global" in log else "irradiance")
    if not split and total is not None:
        return {"beam": total, "diffuse": np.zeros(len(log))}
    beam, diffuse = log.get("beam"), log.get("diffuse")
    if beam is not None and diffuse is not None:
        if total is not None and abs(excess := np.nansum(beam + diffuse - total)) > 0.03 * np.nansum(total):
            log.warnings.append(
                f"{log.name}: beam and diffuse, which are used, add up to {1 + excess / np.nansum(total):.3g} times "
                "the global irradiance; all three must be on the collector's plane."
            )
    elif total is not None and diffuse is not None:
        beam = total - diffuse
    elif total is not None and beam is not None:
        diffuse = total - beam
    else:
        needed = "two of the columns global, beam and diffuse" if split else "a column irradiance"
        raise refusal(log.table.file, f"no irradiance; give {needed}, in W/m² on the collector's plane")
    return {"beam": beam, "diffuse": diffuse} if split else {"beam": beam + diffuse, "diffuse": np.zeros(len(log))}


def read_longwave(log: Log, temp_air: Floats, cos_tilt: Floats | None) -> dict[str, Floats]:
    """`net_longwave`, L = EL − σTa⁴ on the plane in W/m², with `is_estimated` as 0 or 1; or nothing."""
    if (longwave := log.get("longwave")) is not None:
        return {"net_longwave": longwave - black_body(temp_air), "is_estimated": np.zeros(len(log))}
    if (humidity := log.get("humidity")) is None:
        return {}
    if (humidity <= 1).any() and not (humidity > 1).any():
        raise refusal(f"{log.table.file}, column humidity", "the values look like fractions; give them in %")
    if cos_tilt is None:
        cos_tilt = np.cos(np.radians(np.full(len(log), log.setup.get("tilt", USUAL_TILT))))
    tilt = "" if "tilt" in log.setup or "latitude" in log.setup else f", at a tilt of {USUAL_TILT:g}° (--tilt)"
    log.notes.append(
        "The long-wave irradiance was not measured. It is estimated from the humidity and the air temperature for a "
        f"clear sky (Berdahl and Martin 1984){tilt}; under cloud it is too low."
    )
    sky = clear_sky_emissivity(dew_point(temp_air, humidity)) * black_body(temp_air)
    return {"net_longwave": net_longwave(sky, temp_air, cos_tilt), "is_estimated": np.ones(len(log))}


def dew_point(temp_air: Floats, humidity: Floats) -> Floats:
    """°C from the relative humidity in %, by the Magnus formula with 17.62 and 243.12 °C."""
    exponent = np.log(np.minimum(humidity, 100) / 100) + 17.62 * temp_air / (243.12 + temp_air)
    return np.asarray(243.12 * exponent / (17.62 - exponent))
