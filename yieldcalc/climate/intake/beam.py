"""Deriving the global horizontal and the beam normal irradiance, which the calculation needs, from what a file has."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ...errors import refusal
from ...model.irradiance import air_mass, beam_normal
from ...model.sun import Sun
from ...model.year import HOURS, Floats
from ...notices import note, warning
from ..record import Record
from ..timing.evidence import Clock
from .beam_repair import repaired_beam
from .repair import MOST_HOURS
from .year import Year

if TYPE_CHECKING:
    import pandas as pd

_LOW_SUN = 0.35
"""cos θz for a sun that is 20° above the horizon."""


def complete(year: Year, clock: Clock, record: Record, *, derive_again: bool) -> None:
    """Give the year both ghi and dni. With `derive_again`, the file's own dni is not used."""
    series, sun = year.series, clock.sun()
    if derive_again:
        del series["dni"]
    if "ghi" not in series:
        if "bhi" not in series:
            series["bhi"] = series["dni"] * np.maximum(np.cos(np.radians(_true_zenith(clock).to_numpy())), 0)
        series["ghi"] = series["dhi"] + series["bhi"]
        record.tell(note("global-derived", "The global irradiance is calculated as the sum of beam and diffuse."))
    if (dark := series["ghi"][sun.up < -0.1].sum() / series["ghi"].sum()) > 0.02:
        record.tell(
            warning(
                "sunshine-at-night",
                f"{100 * dark:.0f} % of the sunshine comes at night.",
                "Check the latitude and the clock.",
            )
        )
    column = "bhi" if "bhi" in series else "dhi"
    beam = None
    if column in series:
        beam = (series["bhi"] if column == "bhi" else series["ghi"] - series["dhi"]) * ~year.failed_hours(column)

    def estimate() -> Floats:
        return beam_normal(np.minimum(_dirint(series["ghi"], clock) * sun.up, series["ghi"]), sun)

    if "dni" in series:
        if year.failed:
            series["dni"] = repaired_beam(
                year, series["dni"], sun, None if beam is None else _normal(beam, sun), estimate
            )
        _check_beam(series, beam, sun, record)
    elif beam is None:
        series["dni"] = estimate()
        record.tell(
            note(
                "beam-estimated",
                "The file has only global irradiance. It is split into beam and diffuse by the DIRINT model "
                "(Perez et al. 1992), so the beam is an estimate.",
            )
        )
    elif (beam < -20).mean() > 0.02:
        raise refusal(record.file, "the diffuse irradiance is often above the global; are the columns swapped?")
    else:
        has_both = year.failed and series.keys() >= {"bhi", "dhi"}
        from_diffuse = _normal(series["ghi"] - series["dhi"], sun) if has_both else None
        series["dni"] = repaired_beam(year, _normal(beam, sun), sun, from_diffuse, estimate)
        record.tell(note("beam-derived", "The beam normal irradiance is derived from the beam on the horizontal."))


def _normal(beam: Floats, sun: Sun) -> Floats:
    """The beam normal irradiance Gbn in W/m², from the beam on the horizontal.

    At low sun it is limited to Gon·T^(m^0.678), with the air mass m and the transmittance T of the clearest hours.

    Interpolated and averaged data smear light towards dawn and dusk, where dividing by cos θz magnifies it.
    """
    dni, path, is_high = beam_normal(beam, sun), air_mass(sun.up) ** 0.678, sun.up > _LOW_SUN
    clearest = np.percentile((dni / sun.extraterrestrial)[is_high] ** (1 / path[is_high]), 99.5)
    return np.where(is_high, dni, np.minimum(dni, sun.extraterrestrial * clearest**path))


def _check_beam(series: dict[str, Floats], beam: Floats | None, sun: Sun, record: Record) -> None:
    if ((series["dni"] * np.maximum(sun.up, 0) - series["ghi"]) > 100).mean() > 0.02:
        record.tell(
            warning(
                "beam-above-global",
                "The beam on the horizontal is often above the global irradiance.",
                "Check the latitude, the clock, and that the columns ghi and dni are not swapped.",
            )
        )
    is_low = (sun.up > 0.1) & (sun.up < _LOW_SUN)
    morning, evening = (np.percentile(series["dni"][is_low & side], 95) for side in (sun.west < 0, sun.west > 0))
    if min(morning, evening) < 0.7 * max(morning, evening):  # in sound years they are within a tenth
        record.tell(
            warning(
                "beam-one-sided",
                f"At low sun the beam reaches {morning:.0f} W/m² in the morning and {evening:.0f} W/m² in the evening. "
                "Unless the horizon explains this, the beam was derived for a wrong time.",
                "In that case, give only the global and the diffuse irradiance.",
            )
        )
    if beam is not None and (lost := (series["dni"] == 0) & (beam > 50) & (sun.up > 0.15)).sum() > MOST_HOURS:
        series["dni"] = np.where(series["dni"] == 0, _normal(beam, sun), series["dni"])
        record.tell(
            warning(
                "beam-failed",
                f"The beam is zero in {lost.sum()} hours in which the global irradiance is well above the diffuse. "
                "In those hours it is derived from these two.",
                "Check the source of the file.",
            )
        )


@lru_cache(maxsize=4)
def _true_zenith(clock: Clock) -> "pd.Series[float]":
    """The zenith angle in degrees, by pvlib.

    The paper's declination is up to 1.4° off, which would bias a beam that we derive.
    """
    import pandas as pd
    from pvlib.solarposition import get_solarposition

    times = pd.date_range("2022-01-01 00:30", periods=HOURS, freq="h", tz="UTC")  # halfway between leap years
    times += pd.Timedelta(seconds=round(3600 * (clock.sun_shift - clock.utc_offset)))
    zenith: pd.Series[float] = get_solarposition(times, clock.latitude, clock.longitude)["zenith"]
    return zenith


def _dirint(ghi: Floats, clock: Clock) -> Floats:
    """The beam normal irradiance in W/m² by the DIRINT model.

    It is taken at sea-level pressure and without the dew point, so that it depends on the global irradiance alone.
    """
    import pandas as pd
    from pvlib.irradiance import dirint

    zenith = _true_zenith(clock)
    return np.nan_to_num(np.array(dirint(pd.Series(ghi, zenith.index), zenith, zenith.index), dtype=np.float64))
