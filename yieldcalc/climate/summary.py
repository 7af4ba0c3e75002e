"""The monthly and annual figures of a climate."""

from typing import Any

import numpy as np

from ..model.climate import Climate
from ..model.exposure import expose
from ..model.mounting import default_mounting
from ..model.year import monthly_energy, monthly_mean


def describe(climate: Climate) -> dict[str, Any]:
    """What `yieldcalc climate show --json` prints: sums in kWh/m², means in °C, m/s and W/m²."""
    mounting = default_mounting(climate.latitude)
    sums = {
        "ghi": monthly_energy(climate.ghi),
        "dhi": monthly_energy(np.maximum(climate.ghi - climate.dni * np.maximum(climate.sun().up, 0), 0)),
        "dni": monthly_energy(climate.dni),
        "plane": expose(climate, mounting, "scenocalc").irradiation,
    }
    keys = ("name", "kind", "checksum", "latitude", "longitude", "utc_offset", "scenocalc_utc_offset", "sun_shift")
    return {
        **{key: getattr(climate, key) for key in keys},
        "plane_tilt": mounting.tilt,
        **{key: {"annual": float(months.sum()), "monthly": months.tolist()} for key, months in sums.items()},
        **{
            key: {"annual": float(hours.mean()), "monthly": monthly_mean(hours).tolist()}
            for key, hours in climate.columns().items()
            if key not in sums
        },
        "warnings": list(climate.notes),
    }
