"""Weather as a file has it, before it is checked and put on the hours of a year."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..errors import row_ranges
from ..formats.dates import DAY
from ..model.year import Floats, Indices
from ..notices import Notice, warning

IRRADIANCE = "W/m² or Wh/m²"
UNITS = {
    "temp_air": "°C",
    "ghi": IRRADIANCE,
    "dni": IRRADIANCE,
    "dhi": IRRADIANCE,
    "bhi": IRRADIANCE,
    "wind_speed": "m/s",
    "longwave": IRRADIANCE,
    "temp_dew": "°C",
    "relative_humidity": "%",
}
"""The columns that are read, with their units. `bhi` is the beam irradiance on the horizontal."""
COMPONENTS = ("dni", "dhi", "bhi")
SOLAR = ("ghi", *COMPONENTS)
HUMIDITY = ("temp_dew", "relative_humidity")
FIRST_REAL_YEAR = 1000
"""Rows without a year are put in the year 1, or 4 if they have a 29 February."""


@dataclass
class Record:
    file: str
    series: dict[str, Floats]
    """The columns, by the keys of `UNITS`. A missing value is NaN."""
    stamps: Floats
    """The time of each row, in seconds from 1970 on the file's clock."""
    row_numbers: Sequence[int]
    label: str | None = None
    """Whether a time stamp names the `start`, `middle` or `end` of its row, if the format defines that."""
    in_utc: bool = False
    in_solar_time: bool = False
    """Whether the times are true solar time, in which the sun is highest at 12:00 every day."""
    counts_years: bool = False
    """Whether the rows are undated years in a row, which are numbered from 1."""
    is_from_pvgis: bool = False
    place: dict[str, float] = field(default_factory=dict)
    """Any of latitude, longitude, utc_offset, scenocalc_utc_offset and sun_shift."""
    name: str | None = None
    site: str | None = None
    """The Keymark site that a title near the data names."""
    is_stand_in: bool = False
    has_own_header: bool = False
    """Whether place and clock are declared in yieldcalc's format."""
    per_step: frozenset[str] = frozenset()
    """The columns that hold the energy of each row (Wh/m²), and not a power."""
    tilted: str | None = None
    """The heading of an irradiance that is not on the horizontal."""
    how_to_get_it_flat: str | None = None
    unread: list[str] = field(default_factory=list)
    """The headings that are not known."""
    notices: list[Notice] = field(default_factory=list)
    """What the figures will rest on, and what the user has to check or decide."""
    humidity_remarks: list[tuple[str, str]] = field(default_factory=list)
    """What is wrong with a column of humidity, after its key. It is told only if that column turns out to be needed."""

    def tell(self, notice: Notice) -> None:
        self.notices.append(notice)

    def leave_out(self, key: str, reason: str, hint: str = "Correct the column if your collector needs it.") -> None:
        """Say that a faulty column is not used. `reason` follows the word "because"."""
        message = f"The column {key} is not used, because {reason}."
        if key in HUMIDITY:
            self.humidity_remarks.append((key, message))
        else:
            self.tell(warning("weather-column-faulty", message, hint))

    def rows(self, mask: ArrayLike) -> str:
        return self.rows_at(np.flatnonzero(mask))

    def rows_at(self, positions: Indices) -> str:
        return row_ranges([self.row_numbers[position] for position in np.sort(positions).tolist()])


def calendar_stamps(year: ArrayLike | None, month: ArrayLike, day: ArrayLike, hour: ArrayLike) -> Floats:
    """Time stamps in seconds from 1970. `hour` may have a fraction, and may be 24.

    Year numbers are dropped where they cannot be those of a run of days, as in a typical year.
    """
    has_leap_day = (np.asarray(month) == 2) & (np.asarray(day) == 29)
    undated = _stamps(4 if has_leap_day.any() else 1, month, day, hour)
    if year is None:
        return undated
    years = np.asarray(year, dtype=np.int64)
    if len(np.unique(undated)) < len(undated) - 100:  # the days come again
        return _stamps(years, month, day, hour)
    is_a_run = np.isin(np.diff(years), (0, 1)).all() and np.ptp(years) <= 1 and not (years[has_leap_day] % 4).any()
    return _stamps(years, month, day, hour) if is_a_run else undated


def _stamps(year: ArrayLike, month: ArrayLike, day: ArrayLike, hour: ArrayLike) -> Floats:
    months = (np.asarray(year, dtype=np.int64) - 1970) * 12 + np.asarray(month, dtype=np.int64) - 1
    days = months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64) + np.asarray(day, np.int64) - 1
    return np.asarray(days * DAY + np.round(np.asarray(hour, dtype=np.float64) * 3600, 2))


def hour_stamps(hours: Floats) -> Floats:
    """Time stamps for hours that are counted through a year without a number. With 8784 hours it is a leap year."""
    return _stamps(4 if 8783 <= hours.max() <= 8784 else 1, 1, 1, hours)
