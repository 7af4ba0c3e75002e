"""What a user would write with pvlib or oemof.thermal for one collector at one site."""

import numpy as np
import pandas as pd
import pvlib

from yieldcalc.model.climate import Climate

TEMPERATURES = (25, 50, 75)
ETA0_B, KD, A1, A2 = 0.739, 0.91, 3.51, 0.017
ANGLES = list(range(0, 91, 10))
IAM = [1, 1, 0.99, 0.98, 0.97, 0.94, 0.9, 0.8, 0.5, 0]


def weather_of(climate: Climate) -> pd.DataFrame:
    times = pd.date_range("2023-01-01 00:30", periods=8760, freq="h", tz=f"Etc/GMT{-climate.utc_offset:+.0f}")
    dhi = np.maximum(climate.ghi - climate.dni * np.maximum(climate.sun().up, 0), 0)
    return pd.DataFrame({"ghi": climate.ghi, "dni": climate.dni, "dhi": dhi, "temp_air": climate.temp_air}, times)


def pvlib_geometry(weather: pd.DataFrame, climate: Climate, tilt: float) -> tuple[pd.DataFrame, pd.Series]:
    sun = pvlib.solarposition.get_solarposition(weather.index, climate.latitude, climate.longitude)
    plane = pvlib.irradiance.get_total_irradiance(
        tilt, 180, sun.zenith, sun.azimuth, weather.dni, weather.ghi, weather.dhi,
        dni_extra=pvlib.irradiance.get_extra_radiation(weather.index), albedo=0.2, model="haydavies",
    )  # fmt: skip
    return plane, pvlib.irradiance.aoi(tilt, 180, sun.zenith, sun.azimuth)


def pvlib_yields(weather: pd.DataFrame, plane: pd.DataFrame, aoi: pd.Series) -> list[float]:
    absorbed = ETA0_B * (pvlib.iam.interp(aoi, ANGLES, IAM) * plane.poa_direct + KD * plane.poa_diffuse)
    differences = (temperature - weather.temp_air for temperature in TEMPERATURES)
    return [(absorbed - A1 * d - A2 * d**2).clip(lower=0).sum() / 1000 for d in differences]


def oemof_yields(weather: pd.DataFrame, climate: Climate, tilt: float) -> list[float]:
    """It has no IAM and an isotropic sky, so its figures differ."""
    from oemof.thermal.solar_thermal_collector import flat_plate_precalc

    place, series = (climate.latitude, climate.longitude, tilt, 180), (weather.ghi, weather.dhi, weather.temp_air)
    return [
        flat_plate_precalc(*place, ETA0_B, A1, A2, t, 0, *series).collectors_heat.sum() / 1000 for t in TEMPERATURES
    ]
