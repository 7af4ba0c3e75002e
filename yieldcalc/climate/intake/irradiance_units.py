"""A whole year of irradiance in a unit that is too small, and which unit that probably is."""

import numpy as np

from ...errors import Fault, listed
from ...model.sun import Sun
from ..quality import sums
from ..record import SOLAR
from ..timing.evidence import Series
from ..timing.stamps import HOUR

_PER_ROW = {"Wh/m²": 1.0, "J/cm²": 10 / 3.6, "kJ/m²": 1 / 3.6, "MJ/m²": 1000 / 3.6, "kWh/m²": 1000.0}
"""Energy in a row, and its factor to Wh/m²."""
_NOT_IN_HEADINGS = {"Btu/(h ft²)": 3.1546, "mW/cm²": 10.0}
"""Factors to W/m²."""
_USUAL_BEAM = 900.0
"""W/m² that the beam normal irradiance reaches on the clearest days; real years have 770 to 990."""
_USUAL_DIFFUSE = 450.0
"""W/m² that the diffuse irradiance reaches under bright clouds."""


def fault_of(series: Series, sun: Sun, step: float, file: str) -> Fault | None:
    """The fault of the columns that are far too low for W/m², if there are any. `step` is in seconds."""
    factors = {key: _factor_needed(key, series, sun) for key in SOLAR if key in series}
    low = {key: factor for key, factor in factors.items() if factor > sums.USUAL_PEAK / sums.LOWEST_PEAK}
    if "dhi" in low and series.keys() >= {"ghi", "dni"} and "ghi" not in low:
        del low["dhi"]  # the calculation does not use it
    elif "dhi" in series and low and np.percentile(series["dhi"], 99.5) < 0.65 * _USUAL_DIFFUSE:
        low.setdefault("dhi", 0.0)  # too little to tell by itself, but it will have the unit of the others
    if not low:
        return None
    key, needed = next(iter(low.items()))
    known = {unit: factor * HOUR / step for unit, factor in _PER_ROW.items()} | _NOT_IN_HEADINGS
    unit, factor = min(known.items(), key=lambda pair: abs(np.log(pair[1] / needed)) + 0.1 * (pair[0] not in _PER_ROW))
    fits = abs(np.log(factor / needed)) < 0.2
    if not fits and "ghi" in series and key != "ghi":  # a failed sensor, for which the global irradiance stands in
        return None
    finding = f"the values are too small for W/m²: the clearest days reach only {100 / needed:.0f} % of a clear sky"
    if not fits:
        advice = f"Check the unit, and name it in the heading, like {key} [J/cm²]"
    elif unit in _PER_ROW:
        advice = (
            f"Is the unit {unit} in each row? Then name it in the heading, like {key} [{unit}], "
            f"or multiply the values by {factor:.3g}"
        )
    else:
        advice = f"Is the unit {unit}? Then multiply the values by {factor:.3g}"
    return Fault(f"{file}, column{'s' * (len(low) > 1)} {listed(low)}", f"{finding}. {advice}")


def _factor_needed(key: str, series: Series, sun: Sun) -> float:
    """By how much a column must be multiplied to reach what a real year has."""
    values = series[key]
    if key == "dni":
        return _USUAL_BEAM / max(float(np.percentile(values, 99.5)), 1e-3)
    if key == "dhi":  # it reaches about half the global irradiance of a clear sky, but less in a desert or on ice
        reached = sums.peak_clearness(values, sun)
        return 0.38 / reached if reached < 0.15 else 1.0
    return (sums.USUAL_PEAK if key == "ghi" else 0.65) / sums.peak_clearness(values, sun)
