"""Simulated measurements with known parameters, for the examples in templates/lab and for the tests.

These data follow the fitted equations exactly, so they check the arithmetic of a fit but not its physics. For the
physics, see `simulate_rig`. The equations are written out here, so that a fit is checked against other code.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import simulate_rig

STEADY = {"eta0_hem": 0.78, "a1": 3.6, "a2": 0.014}
DYNAMIC = {"eta0_b": 0.75, "b0": 0.15, "kd": 0.92, "a1": 3.2, "a2": 0.012, "a5": 8000.0}
UNGLAZED = {"eta0_hem": 0.88, "b1": 11.0, "b2": 2.8, "bu": 0.04}
REMARK = "# Simulated data and no measurement; made by scripts/simulate_lab.py\n"
SYSTEM = {"a1": 1.71, "a2": 0.61, "a3": -2.23}
"""System 1 of Sallaberry et al., "Simulation of low solar radiation test days in thermal performance tests"."""


def steady_points(rng: np.random.Generator, noise: float | np.ndarray = 0.004) -> pd.DataFrame:
    irradiance, air = rng.uniform(850, 1050, 16), rng.uniform(18, 24, 16)
    mean = np.repeat([22.0, 45.0, 68.0, 90.0], 4) + rng.normal(0, 0.3, 16)
    losses = STEADY["a1"] * (mean - air) + STEADY["a2"] * (mean - air) ** 2
    efficiency = STEADY["eta0_hem"] - losses / irradiance + noise * rng.normal(size=16)
    return pd.DataFrame({"irradiance": irradiance, "temp_mean": mean, "temp_air": air, "efficiency": efficiency})


def _day(rng: np.random.Generator, date: str, step: int, inlet: float, rise: float) -> pd.DataFrame:
    """Seven hours with passing cloud. `rate` is the exact dϑm/dt in K/s, and `rise` is in K/h."""
    hours = np.arange(-3.5, 3.5, step / 3600)
    theta = 16 * hours
    clear = np.clip(0.75 + 1.2 * np.sin(9 * hours + rng.uniform(0, 6)) * np.sin(2.3 * hours + rng.uniform(0, 6)), 0, 1)
    clear *= rng.uniform(0.8, 1, len(hours))
    mean = inlet + rise * (hours + 3.5) + 3 + 2 * np.sin(3 * hours)
    return pd.DataFrame(
        {
            "time": (pd.Timestamp(f"{date} 12:00") + pd.to_timedelta(np.round(3600 * hours), "s")),
            "beam": 880 * clear * np.cos(np.radians(theta)),
            "diffuse": 110 + 220 * (1 - clear) * rng.uniform(0.6, 1.4) + 25 * np.sin(5 * hours),
            "temp_in": mean - 3 * clear,
            "temp_out": mean + 3 * clear,
            "temp_air": 20 + 0.8 * hours,
            "theta": theta,
            "rate": (rise + 6 * np.cos(3 * hours)) / 3600,
        }
    )


def _with_power(data: pd.DataFrame, p: dict[str, float], modifier: np.ndarray, noise: np.ndarray) -> pd.DataFrame:
    difference = (data.temp_in + data.temp_out) / 2 - data.temp_air
    absorbed = p["eta0_b"] * (modifier * data.beam + p["kd"] * data.diffuse)
    power = absorbed - p["a1"] * difference - p["a2"] * difference**2 - p["a5"] * data.rate
    return data.drop(columns="rate").assign(power=power + noise)


def dynamic_days(rng: np.random.Generator, noise: float = 5.0, step: int = 120) -> pd.DataFrame:
    """Four days of a flat plate with the parameters `DYNAMIC`."""
    days = [_day(rng, f"2024-06-{10 + n}", step, inlet, 0.5) for n, inlet in enumerate((18, 40, 62, 85))]
    data = pd.concat(days, ignore_index=True)
    modifier = 1 - DYNAMIC["b0"] * (1 / np.cos(np.radians(data.theta)) - 1)
    return _with_power(data, DYNAMIC, modifier, noise * rng.normal(size=len(data)))


def cpc_sequence(rng: np.random.Generator, noise: float = 5.0) -> pd.DataFrame:
    """A validation day of the example "cpc", with the sun 5° above the collector's normal."""
    data = _day(rng, "2024-06-20", 30, 25, 6).rename(columns={"theta": "theta_ew"}).assign(theta_ns=5.0)
    angles = [0, 10, 20, 30, 40, 45, 55, 60, 70, 90]
    modifier = np.interp(np.abs(data.theta_ew), angles, [1, 0.97, 0.99, 1.01, 1.01, 1.02, 0.99, 1.05, 1.12, 0])
    parameters = {"eta0_b": 0.651, "kd": 1.012, "a1": 0.688, "a2": 0.004, "a5": 13060}
    return _with_power(data, parameters, modifier, noise * rng.normal(size=len(data)))


def system_days(rng: np.random.Generator, noise: float = 0.8) -> pd.DataFrame:
    irradiation = np.append(np.linspace(8, 25, 12), [8.5, 10.5])
    difference = np.append(rng.permutation(np.linspace(-5, 20, 12)), [3, 12])
    air = rng.uniform(20, 28, 14)
    output = SYSTEM["a1"] * irradiation + SYSTEM["a2"] * difference + SYSTEM["a3"] + noise * rng.normal(size=14)
    columns = {"irradiation": irradiation, "temp_air": air, "temp_mains": air - difference, "output": output}
    return pd.DataFrame(columns).assign(shielded=["no"] * 12 + ["yes"] * 2)


def stagnation_table(rng: np.random.Generator) -> pd.DataFrame:
    is_flat = np.arange(24) < 16
    eta0 = np.where(is_flat, 0.77, 0.62) + rng.normal(0, 0.02, 24)
    a1, a2 = (np.where(is_flat, *usual) * rng.uniform(0.9, 1.1, 24) for usual in ((3.7, 1.5), (0.014, 0.007)))
    zero = 30 + (np.sqrt(a1**2 + 4000 * a2 * eta0) - a1) / (2 * a2)
    return pd.DataFrame(
        {
            "name": [f"Simulated {number}" for number in range(1, 25)],
            "collector_type": np.where(is_flat, "Flat plate", "Evacuated tubes"),
            "eta0_hem": eta0,
            "a1": a1,
            "a2": a2,
            "stagnation_temperature": np.round(zero + np.where(is_flat, 30, 0) + rng.normal(0, 14, 24), 1),
        }
    )


def unglazed_points(rng: np.random.Generator, noise: float = 0.004) -> pd.DataFrame:
    """Three temperatures in three winds, twice each, of an absorber of 2 m² with the parameters `UNGLAZED`."""
    p, air, irradiance, net = UNGLAZED, rng.uniform(20, 24, 18), rng.uniform(850, 1000, 18), rng.uniform(-110, -60, 18)
    difference, wind = np.repeat([1.0, 9.0, 17.0], 6), np.tile([0.6, 1.5, 3.0], 6) + rng.normal(0, 0.1, 18)
    efficiency = p["eta0_hem"] * (1 - p["bu"] * wind) + noise * rng.normal(size=18)
    power = efficiency * (irradiance + 0.85 * net) - (p["b1"] + p["b2"] * wind) * difference
    half_rise = power * 2 / (0.08 * 4180) / 2
    columns = {
        "irradiance": irradiance,
        "temp_in": air + difference - half_rise,
        "temp_out": air + difference + half_rise,
    }
    longwave = net + 5.670374e-8 * (air + 273.15) ** 4
    return pd.DataFrame(columns).assign(temp_air=air, mass_flow=0.08, wind_speed=wind, longwave=longwave)


def write_logger_files(folder: Path, days: list[pd.DataFrame]) -> None:
    """Write the days like the logger of templates/lab/rig.toml, with its own headings, litres and decimal commas."""
    for number, day in enumerate(days, 1):
        # Water, roughly: kg/l and J/(kg K). The flow is that which carries the same heat as the simulated fluid's.
        density = 1.00048 - 6.3e-5 * day.temp_in - 3.65e-6 * day.temp_in**2
        capacity = np.interp((day.temp_in + day.temp_out) / 2, [15, 35, 60, 80, 100], [4186, 4178, 4185, 4197, 4216])
        logged = {
            "Zeit": day.time.dt.strftime("%d.%m.%Y %H:%M:%S"),
            "G_ges": day["global"].round(1),
            "G_dif": day.diffuse.round(1),
            "T_ein": day.temp_in.round(3),
            "T_aus": day.temp_out.round(3),
            "T_umg": day.temp_air.round(2),
            "V [l/h]": (3600 * day.mass_flow * 4180 / capacity / density).round(2),
            "Wind": day.wind_speed.round(2),
            "EL": day.longwave.round(1),
        }
        table = pd.DataFrame(logged).to_csv(index=False, sep=";", decimal=",", lineterminator="\n")
        (folder / f"simulated-logger-{number}.csv").write_bytes((REMARK + table).encode("utf-8"))


def main() -> None:
    folder = Path(__file__).resolve().parent.parent / "templates" / "lab"
    for name, simulate, places in (
        ("steady", steady_points, 4),
        ("days", dynamic_days, 2),
        ("cpc-sequence", cpc_sequence, 2),
        ("system", system_days, 2),
        ("stagnation", stagnation_table, 4),
    ):
        table = simulate(np.random.default_rng(1)).to_csv(index=False, lineterminator="\n", float_format=f"%.{places}f")
        (folder / f"simulated-{name}.csv").write_bytes((REMARK + table).encode("utf-8"))
    days = simulate_rig.logged_days(np.random.default_rng(1), simulate_rig.COLLECTORS["heavy tubes"])
    write_logger_files(folder, [day[day.time.dt.hour.between(7, 16)] for day in days])


if __name__ == "__main__":
    main()
