"""What a user would write with pvlib or oemof.thermal for the example flat plate at one site."""

from pathlib import Path

import pandas as pd
import pvlib

TEMPERATURES, TILT = (25, 50, 75), 35
ETA0_B, KD, A1, A2 = 0.739, 0.91, 3.51, 0.017
ANGLES = list(range(0, 91, 10))
IAM = [1, 1, 0.99, 0.98, 0.97, 0.94, 0.9, 0.8, 0.5, 0]

FILE = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
"""Greensboro's TMY3 year, which ships with pvlib. The peers start from it in memory."""
_HOURS, _PLACE = pvlib.iotools.read_tmy3(FILE, coerce_year=2023, map_variables=True)
WEATHER = _HOURS[["ghi", "dni", "dhi", "temp_air"]].shift(-30, "min").astype(float)
LATITUDE, LONGITUDE = _PLACE["latitude"], _PLACE["longitude"]


def pvlib_plane(sun: pd.DataFrame, extra: pd.Series, tilt: float, azimuth: float) -> tuple[pd.DataFrame, pd.Series]:
    plane = pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, sun.zenith, sun.azimuth, WEATHER.dni, WEATHER.ghi, WEATHER.dhi,
        dni_extra=extra, albedo=0.2, model="haydavies",
    )  # fmt: skip
    return plane, pvlib.irradiance.aoi(tilt, azimuth, sun.zenith, sun.azimuth)


def pvlib_geometry() -> tuple[pd.DataFrame, pd.Series]:
    sun = pvlib.solarposition.get_solarposition(WEATHER.index, LATITUDE, LONGITUDE)
    return pvlib_plane(sun, pvlib.irradiance.get_extra_radiation(WEATHER.index), TILT, 180)


def pvlib_yields(plane: pd.DataFrame, aoi: pd.Series) -> list[float]:
    absorbed = ETA0_B * (pvlib.iam.interp(aoi, ANGLES, IAM) * plane.poa_direct + KD * plane.poa_diffuse)
    differences = (temperature - WEATHER.temp_air for temperature in TEMPERATURES)
    return [(absorbed - A1 * d - A2 * d**2).clip(lower=0).sum() / 1000 for d in differences]


def pipeline() -> list[float]:
    return pvlib_yields(*pvlib_geometry())


def oemof_yields() -> list[float]:
    """The yields by oemof.thermal. It has no IAM and an isotropic sky, so its figures differ from ours."""
    from oemof.thermal.solar_thermal_collector import flat_plate_precalc

    place, series = (LATITUDE, LONGITUDE, TILT, 180), (WEATHER.ghi, WEATHER.dhi, WEATHER.temp_air)
    return [
        flat_plate_precalc(*place, ETA0_B, A1, A2, t, 0, *series).collectors_heat.sum() / 1000 for t in TEMPERATURES
    ]
