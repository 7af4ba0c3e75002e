"""A real year to write in other forms: Greensboro's TMY3, which comes with pvlib."""

from functools import cache

import pandas as pd
import pvlib
from helpers import PVLIB_DATA, write

import yieldcalc

TMY3 = PVLIB_DATA / "723170TYA.CSV"
PLACE = {"latitude": 36.1, "longitude": -79.95, "utc_offset": -5}
FLAGS = ("--latitude", 36.1, "--longitude", -79.95, "--utc-offset", -5)


@cache
def _rows():
    return pvlib.iotools.read_tmy3(TMY3)[0][["temp_air", "ghi", "dni", "dhi", "wind_speed"]].astype(float)


def year(number=2021):
    """Each hour labelled by its start in standard time. A leap year gets 28 February twice."""
    times = pd.date_range(str(number), str(number + 1), freq="h", inclusive="left", name="time")
    rows = _rows() if len(times) == 8760 else pd.concat([_rows()[: 59 * 24], _rows()[58 * 24 :]])
    return rows.set_axis(times).copy()


def moved(rows, hours):
    return rows.set_axis(rows.index + pd.Timedelta(hours=hours))


def loaded(rows, **options):
    """By way of a CSV file."""
    return yieldcalc.load_climate(write("year.csv", rows.to_csv()), **PLACE | options)


@cache
def yields_of_the_file():
    return yields(TMY3)


def built(rows, **options):
    """Without a file, which is faster."""
    return yieldcalc.build_climate(rows, **PLACE | options)


def yields(climate):
    """kWh/m² of the example flat plate at 50 °C: south at 45°, east wall, west wall."""
    results = (
        yieldcalc.calculate("flat-plate", climates=climate, tilt=tilt, azimuth=azimuth, method="corrected")
        for tilt, azimuth in ((45, 0), (90, -90), (90, 90))
    )
    return [result.annual().yield_50.iloc[0] for result in results]
