"""Run `lab fit` and `lab validate` on a month of one-minute data of the array "Arcon South" in Graz.

The data are from "sunpeek-exampledata" by Philip Ohnewein, Daniel Tschopp, Lukas Emberger and Marnoch
Hamilton-Jones (CC BY-SA 4.0). They are read from that package, and are not part of this repository.
"""

import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import sunpeek_exampledata.FHW as fhw

import yieldcalc
from yieldcalc import lab
from yieldcalc.lab.preparation.samples import open_logs, read_samples
from yieldcalc.lab.preparation.sun_check import check_clock_and_azimuth
from yieldcalc.lab.setup import read_setup

SETUP = {"area": 515.66, "latitude": 47.047201, "longitude": 15.436428, "tilt": 30, "azimuth": 0}
CERTIFIED = {
    "name": "Arcon 3510",
    "eta0_b": 0.745,
    "kd": 0.93,
    "a1": 2.067,
    "a2": 0.009,
    "a5": 7313,
    "iam": {"angles": list(range(10, 91, 10)), "k": [1, 0.99, 0.97, 0.94, 0.9, 0.82, 0.65, 0.32, 0]},
}
"""Licence SP SC0843-14, as SunPeek transcribed it."""
LEAST_FLOW = 0.0008
"""Below this flow in m³/s, the pump is starting or stopping."""
UNLIMITED = {"flow": 1000, "inlet": 1000, "irradiance": -100}
"""An array at work has neither the steady flow nor the steady inlet of a test rig, so all of its rows are taken."""


def sequence() -> pd.DataFrame:
    """The minutes without shade in which the pump has run for a quarter of an hour."""
    raw = pd.read_csv(fhw.DEMO_DATA_PATH_1MONTH, sep=";")
    density, capacity = pd.read_csv(fhw.DEMO_FLUID_RHO_PATH), pd.read_csv(fhw.DEMO_FLUID_CP_PATH)
    inlet, outlet = raw.te_in - 273.15, raw.te_out - 273.15
    columns = {
        "time (UTC)": raw.timestamps_UTC,
        "beam": raw.rd_bti,
        "diffuse": raw.rd_dti,
        "temp_in": inlet,
        "temp_out": outlet,
        "temp_air": raw.te_amb - 273.15,
        "mass_flow": raw.vf * np.interp(inlet, density.X, density.Y),
        "heat_capacity": 1000 * np.interp((inlet + outlet) / 2, capacity.X, capacity.Y),
    }
    return pd.DataFrame(columns)[(raw.vf.rolling(15).min() > LEAST_FLOW) & (raw["is shadowed"] == 0)].dropna()


def fit(file: Path, average: float | None) -> lab.Report:
    return lab.fit(file, average=average, limits=UNLIMITED, **SETUP)


def validate(file: Path) -> lab.Report:
    """Validate the certificate's parameters."""
    return lab.validate(file, yieldcalc.build_case(**CERTIFIED), **SETUP)


def clock_warnings(file: Path) -> None:
    """Print what the check of the clock says of each four days, with the times moved by known minutes."""
    setup = read_setup(**SETUP)
    samples = read_samples(open_logs(file, setup), dynamic=True)
    day = np.unique(samples["solar_seconds"] // 86400, return_inverse=True)[1]
    for minutes in (0, 15, 30, 60, -60):
        codes = []
        for first in range(0, day.max() + 1, 4):
            values = {key: samples[key][(day >= first) & (day < first + 4)] for key in ("beam", "solar_seconds")}
            values["solar_seconds"] += 60 * minutes
            notice = check_clock_and_azimuth(replace(samples, values=values), setup)
            codes.append(notice.code if notice else "none")
        print(f"Clock ahead by {minutes} minutes: {dict(Counter(codes))}")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sequence().to_csv(file := Path(folder) / "graz.csv", index=False)
        for report in (fit(file, None), fit(file, 10), fit(file, 0), validate(file)):
            print(report, end="\n\n")
        clock_warnings(file)


if __name__ == "__main__":
    main()
