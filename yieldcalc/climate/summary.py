"""The monthly and annual figures of a climate."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..model.climate import Climate
from ..model.exposure import expose
from ..model.mounting import default_mounting
from ..model.year import monthly_energy, monthly_mean
from ..notices import json_fields


def describe(climate: Climate) -> dict[str, Any]:
    """What `yieldcalc climate show --json` prints: sums in kWh/m², means in °C, m/s and W/m²."""
    mounting = default_mounting(climate.latitude)
    method = "scenocalc" if climate.has_scenocalc_figures else "corrected"  # as `run` chooses at this mounting
    sums = {
        "ghi": monthly_energy(climate.ghi),
        "dhi": monthly_energy(np.maximum(climate.ghi - climate.dni * np.maximum(climate.sun().up, 0), 0)),
        "dni": monthly_energy(climate.dni),
        "plane": expose(climate, mounting, method).irradiation,
    }
    keys = ("name", "kind", "checksum", "latitude", "longitude", "utc_offset", "scenocalc_utc_offset", "sun_shift")
    return {
        **{key: getattr(climate, key) for key in keys},
        "plane_tilt": mounting.tilt,
        "plane_method": method,
        **{key: {"annual": float(months.sum()), "monthly": months.tolist()} for key, months in sums.items()},
        **{
            key: {"annual": float(hours.mean()), "monthly": monthly_mean(hours).tolist()}
            for key, hours in climate.columns().items()
            if key not in sums
        },
        "calibrated_to": climate.calibration.published_yields if climate.calibration else 0,
        "calibration_sources": [c.name for c in climate.calibration.own if c.yields] if climate.calibration else [],
        **json_fields(climate.notices),
    }


def describe_years(years: Mapping[int, Climate]) -> dict[str, Any]:
    """Like `describe`, but each figure is the mean of the years, and its `spread` is their standard deviation."""
    each = {number: describe(climate) for number, climate in years.items()}
    facts = dict(each[max(each)])
    figures = [key for key, value in facts.items() if isinstance(value, dict)]
    for key in figures:
        annual, monthly = ([year[key][part] for year in each.values()] for part in ("annual", "monthly"))
        facts[key] = {
            "annual": float(np.mean(annual)),
            "monthly": np.mean(monthly, axis=0).tolist(),
            "spread": float(np.std(annual, ddof=1)),
        }
    facts["years"] = [
        {"year": number, "checksum": year["checksum"], **{key: year[key]["annual"] for key in figures}}
        for number, year in each.items()
    ]
    return facts
