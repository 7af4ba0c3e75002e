"""A simulated test rig: the weather, the sensors and the logger around a collector of `simulate_collector`.

The sun is pvlib's. The collector is simulated in steps of 10 s. The sensors follow with a lag, and add noise.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
import pvlib
from scipy.signal import lfilter
from simulate_collector import FLOW, HEAT_CAPACITY, KELVIN, KINDS, SIGMA, Collector, draw_collector

SITE = {"latitude": 48.7, "longitude": 9.1, "utc_offset": 1, "tilt": 45, "azimuth": 0}
AREA = 2.0
SETUP = {"area": AREA, "heat_capacity": HEAT_CAPACITY}
"""What a fit must be told of the rig, besides the site."""
FAN_WIND = 3.0
"""The mean wind in m/s over a glazed collector. An unglazed one is tested in natural wind."""
COLLECTORS = {kind: draw_collector(kind) for kind in KINDS}
LOGGING_STEPS = (10, 30, 60, 120, 300, 600)
_STEP = 10
_SECONDS = np.arange(6 * 3600, 19 * 3600, _STEP) + _STEP / 2
"""The middle of each time step, in seconds after midnight."""


@dataclass(frozen=True)
class Rig:
    """How a test is run and logged. Times are in seconds."""

    dates: tuple[str, ...] = ("2024-03-20", "2024-04-20", "2024-06-15", "2024-09-25", "2024-11-10")
    hottest: float | None = None
    """The highest inlet temperature in °C. The default is 90 °C, and 38 °C for an unglazed absorber."""
    logging_step: int = 60
    stores: str = "means"
    """`means` with the time stamp in the middle of a step, `means at the end` of it, or `snapshots`."""
    cloud_time: float = 900.0
    pyranometer_lag: float = 8.0
    thermometer_lag: float = 10.0
    noise: float = 1.0
    """A factor on the noise of all sensors. At 1, a fluid temperature has a noise of 0.01 K."""
    inlet_ripple: float = 0.05
    """The standard deviation of the inlet temperature in K."""
    inlet_rise: float = 0.0
    """In K/h."""
    pump_stops: bool = True
    """Whether the pump is off for an hour on each day."""
    tracking: bool = False


def draw_rig(rng: np.random.Generator, logging_step: int) -> Rig:
    """Five random test days between March and October, with random sensors and a random logger."""
    days = np.datetime64("2024-03-15") + rng.integers(0, 130) + np.cumsum(rng.integers(1, 16, 5))
    return Rig(
        dates=tuple(map(str, days)),
        logging_step=logging_step,
        stores=str(rng.choice(["means", "means at the end", "snapshots"][: 3 if logging_step <= 60 else 2])),
        cloud_time=rng.uniform(300, 1500),
        pyranometer_lag=rng.uniform(3, 15),
        thermometer_lag=rng.uniform(3, 25),
        noise=rng.uniform(0.5, 2),
        inlet_ripple=rng.uniform(0.02, 0.2),
        pump_stops=bool(rng.random() < 0.3),
    )


def persistent(rng: np.random.Generator, count: int, steps: float) -> np.ndarray:
    """Noise of variance 1 whose correlation falls to 1/e over this many steps."""
    near = np.exp(-1 / steps)
    return lfilter([np.sqrt(1 - near**2)], [1, -near], rng.normal(size=count), zi=[near * rng.normal()])[0]


def _varying(rng: np.random.Generator, seconds: float) -> np.ndarray:
    """A day of smooth noise with a variance near 1, which keeps its value for about this long."""
    window = np.hanning(13)
    return np.convolve(persistent(rng, len(_SECONDS) + 12, seconds / _STEP), window / window.sum(), "valid")


@cache
def _sun(date: str) -> tuple[np.ndarray, ...]:
    """The unit vector towards the sun: upwards, along the collector's normal, up its slope, and to the west."""
    coarse = np.arange(6 * 3600, 19 * 3600 + 1, 300)
    time = pd.Timestamp(date, tz="Etc/GMT-1") + pd.to_timedelta(coarse, "s")
    sun = pvlib.solarposition.get_solarposition(time, SITE["latitude"], SITE["longitude"])
    zenith, bearing = np.radians(sun.zenith.to_numpy()), np.radians(sun.azimuth.to_numpy() - 180)
    up, south, west = np.cos(zenith), np.sin(zenith) * np.cos(bearing), np.sin(zenith) * np.sin(bearing)
    cos_tilt, sin_tilt = np.cos(np.radians(SITE["tilt"])), np.sin(np.radians(SITE["tilt"]))
    parts = up, up * cos_tilt + south * sin_tilt, up * sin_tilt - south * cos_tilt, west
    return tuple(np.interp(_SECONDS, coarse, part) for part in parts)


def _weather(rng: np.random.Generator, rig: Rig, date: str, cloud: float, has_fans: bool) -> dict[str, np.ndarray]:
    up, normal, upslope, west = _sun(date)
    if rig.tracking:
        normal, upslope, west = np.ones_like(up), 0 * up, 0 * up
    height = np.maximum(up, 1e-3)
    clear = np.clip(0.5 + 2 * (_varying(rng, rig.cloud_time) + 2 - 4 * cloud), 0, 1)
    haze = rng.uniform(0.11, 0.2) * (1 + 0.08 * _varying(rng, 3 * 3600))
    air = 15 + rng.normal(0, 2) + 6 * height + 0.3 * _varying(rng, 600)
    wind = FAN_WIND + 0.4 * _varying(rng, 1800) if has_fans else 2.2 + 1.1 * _varying(rng, 3000)
    return {
        "beam": 1080 * np.exp(-haze / height) * clear * np.maximum(normal, 0),
        "diffuse": np.sqrt(height) * (110 + 220 * (1 - clear) + 80 * cloud) * (1 + 0.1 * _varying(rng, 2000)),
        "temp_air": air,
        "wind_speed": np.maximum(wind, 0.1),
        "longwave": SIGMA * (air + KELVIN) ** 4 - 80 + 35 * (1 - clear) + 12 * _varying(rng, 4000),
        "theta": np.degrees(np.arccos(np.clip(normal, -1, 1))),
        "theta_t": np.degrees(np.arctan2(west, normal)),
        "theta_l": np.degrees(np.arctan2(upslope, normal)),
    }


def _lagged(values: np.ndarray, lag: float) -> np.ndarray:
    """What a sensor with this time constant reads. The mean delay is `lag` seconds."""
    near = lag / (lag + _STEP)
    return lfilter([1 - near], [1, -near], values, axis=0, zi=near * values[:1])[0]


def logged_days(rng: np.random.Generator, collector: Collector, rig: Rig | None = None) -> list[pd.DataFrame]:
    """What the logger writes from 6:00 to 19:00 of each day. The inlet temperatures run from near the air's upwards."""
    rig = rig or Rig()
    count, hottest = len(rig.dates), rig.hottest or (38 if collector.is_unglazed else 90)
    shares, clouds = np.resize([0, 0.66, 0.33, 1, 0.1], count), np.resize([0.15, 0.4, 0.45, 0.25, 0.3], count)
    days = [_weather(rng, rig, *day, not collector.is_unglazed) for day in zip(rig.dates, clouds, strict=True)]
    true = {key: np.column_stack([day[key] for day in days]) for key in days[0]}
    ripple = rig.inlet_ripple * np.column_stack([_varying(rng, 200) for _ in days])
    inlet = 17 + shares * (hottest - 17) + ripple + rig.inlet_rise * (_SECONDS[:, None] / 3600 - 6)
    stop = 600 * rng.integers(51, 91, count)
    is_running = ~(rig.pump_stops & (_SECONDS[:, None] > stop) & (_SECONDS[:, None] < stop + 3600))
    sunlight = collector.sunlight(*(true[key] for key in ("beam", "diffuse", "theta", "theta_t", "theta_l")))
    outlet = collector.outlet(
        _STEP, inlet, is_running, sunlight, true["temp_air"], true["wind_speed"], true["longwave"]
    )
    # While the pump is off, the pipe at the outlet's sensor cools towards the air.
    outlet = np.where(is_running, outlet, (inlet + true["temp_air"]) / 2)
    sensors = {
        "global": (_lagged(true["beam"] + true["diffuse"], rig.pyranometer_lag), 2),
        "diffuse": (_lagged(true["diffuse"], rig.pyranometer_lag), 1),
        "temp_in": (_lagged(inlet, rig.thermometer_lag), 0.01),
        "temp_out": (_lagged(outlet, rig.thermometer_lag), 0.01),
        "temp_air": (_lagged(true["temp_air"], 60), 0.05),
        "mass_flow": (FLOW * AREA * is_running, 0.003 * FLOW * AREA),
        "wind_speed": (true["wind_speed"], 0),
        "longwave": (true["longwave"], 2),
        **{key: (true[key], 0) for key in ("theta", "theta_t", "theta_l")},
    }
    logged = {}
    for key, (values, noise) in sensors.items():
        stored = _stored(values, rig)
        logged[key] = stored + rig.noise * noise * rng.normal(size=stored.shape)
    seconds = _stored(_SECONDS[:, None], rig)[:, 0] + rig.logging_step / 2 * (rig.stores == "means at the end")
    return [
        pd.DataFrame(
            {"time": pd.Timestamp(date) + pd.to_timedelta(seconds, "s")}
            | {key: values[:, day] for key, values in logged.items()}
        )
        for day, date in enumerate(rig.dates)
    ]


def _stored(values: np.ndarray, rig: Rig) -> np.ndarray:
    blocks = values.reshape(-1, rig.logging_step // _STEP, values.shape[1])
    return blocks[:, 0] if rig.stores == "snapshots" else blocks.mean(axis=1)


def true_yields(collector: Collector, year, temperatures: tuple[float, ...]) -> np.ndarray:
    """The annual yields in kWh/m² of the collector in its steady state, over the hours of a yieldcalc `Exposure`.

    A glazed collector has the wind of its test, since its certified yields do not depend on the wind of the site.
    """
    plane, air = year.plane, year.climate.temp_air
    sunlight = collector.sunlight(year.beam, year.diffuse, year.incidence_angle(), plane.theta_ew, plane.theta_ns)
    wind = year.wind if collector.is_unglazed else np.full(len(air), FAN_WIND)
    hours = np.array([sunlight, air, wind, year.net_longwave + SIGMA * (air + KELVIN) ** 4])
    return np.array(
        [
            np.maximum(collector.steady_power(mean, *hours[:, (sunlight > 0) | (air > mean)]), 0).sum() / 1000
            for mean in temperatures
        ]
    )
