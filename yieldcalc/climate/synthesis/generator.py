"""Making a synthetic year from monthly values.

Its irradiation on a tilted plane can be held to a given sum, the anchor.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from ...errors import refusal
from ...model.climate import METHODS, Climate
from ...model.exposure import expose
from ...model.mounting import Mounting, default_mounting
from ...model.year import HOURS, MONTH_NAMES, Floats, monthly_energy
from ...notices import Notice, warning
from . import air
from .monthly import Monthly
from .shape import SHAPE, Shape
from .sky import SkyModel, bisect, without_spikes

# To meet the anchor, the sky's lean (see `SkyModel.year`) is changed first, then the diffuse sums, and last the global
# sums. These are the largest changes that are allowed.
LEAN_REACH = 1.0
DIFFUSE_REACH = 0.15
GLOBAL_REACH = 0.15
ANCHOR_TOLERANCE = 0.0005


def synthesize(monthly: Monthly, where: object = "monthly figures", shape: Shape = SHAPE) -> Climate:
    """A stand-in year with these monthly sums and means."""
    year = sunlight(monthly, where, shape)
    temp_air = air.air_temperature(year.ghi, monthly, shape)
    temp_dew = air.dew_point(temp_air)
    return replace(
        year,
        temp_air=np.round(temp_air, 1),
        ghi=np.round(year.ghi, 1),
        dni=np.round(year.dni, 1),
        wind_speed=None if monthly.wind_speed is None else np.round(air.wind_speed(year.ghi, monthly.wind_speed), 1),
        longwave=np.round(air.longwave(temp_air, temp_dew, year.dni, year.sun().up)),
        temp_dew=np.round(temp_dew, 1),
        kind="stand-in",
        notices=(*monthly.notices, *year.notices, *_doubts_of_extremes(monthly, temp_air)),
    )


def _check_against_the_sun(monthly: Monthly, sky: SkyModel, where: object) -> None:
    top = monthly_energy(sky.top_of_atmosphere)
    # Twilight gives a month with next to no sun a little light all the same.
    if (too_much := monthly.ghi > 0.88 * top + 0.5).any():
        month = int(too_much.argmax())
        raise refusal(
            f"{where}, key ghi",
            f"{monthly.ghi[month]:g} kWh/m² in {MONTH_NAMES[month]} is more than the sun gives at latitude "
            f"{monthly.latitude:g} ({top[month]:.0f} above the atmosphere); check the unit and the latitude's sign",
        )
    if monthly.ghi.sum() < 0.12 * top.sum():
        raise refusal(f"{where}, key ghi", "the values are too small; give kWh/m² per month, not per day")


def _doubts_of_extremes(monthly: Monthly, temp_air: Floats) -> Iterator[Notice]:
    if monthly.temp_min is None or monthly.temp_max is None:
        return
    advice = (
        "Check that temp_min and temp_max are the means of each day's lowest and highest temperature, "
        "not the month's records."
    )
    # A desert has 20 K at 250 kWh/m², and a Siberian December 10 K with next to no sun.
    if (is_wide := monthly.temp_max - monthly.temp_min > 13 + 0.06 * monthly.ghi).any():
        message = f"The daily range of temperature in {_months(is_wide)} is more than so little sun can cause."
        yield warning("daily-extremes", message, advice)
    misses = np.abs(np.subtract(air.daily_extremes(temp_air), (monthly.temp_min, monthly.temp_max))).max(axis=0)
    if (is_missed := misses > 0.3).any():
        message = f"The daily extremes in {_months(is_missed)} are missed by up to {misses.max():.1f} K."
        yield warning("daily-extremes", message, advice)


def _months(chosen: Iterable[bool]) -> str:
    return ", ".join(compress(MONTH_NAMES, chosen))


def sunlight(monthly: Monthly, where: object = "monthly figures", shape: Shape = SHAPE) -> Climate:
    """The year's irradiance alone, with the air at 0 °C."""
    place = (monthly.latitude, monthly.longitude, monthly.utc_offset)
    sky = SkyModel(*place, shape, monthly.spread)
    _check_against_the_sun(monthly, sky, where)
    knobs = {"lean": 0.0, "diffuse": 0.0, "global": 0.0}

    def sums() -> tuple[Floats, Floats | None]:
        ghi = monthly.ghi * (1 + knobs["global"])
        share = (1 + knobs["global"]) * (1 - knobs["diffuse"])
        return ghi, None if monthly.dhi is None else np.minimum(monthly.dhi * share, ghi)

    def year() -> Climate:
        ghi, dni = sky.year(*sums(), monthly.temp_air, knobs["lean"])
        climate = Climate(
            monthly.name, *place, np.zeros(HOURS), ghi, dni, scenocalc_utc_offset=monthly.scenocalc_utc_offset
        )
        for method in METHODS:
            dni[:] = without_spikes(ghi, dni, climate.sun(method))
        return climate

    if monthly.plane_tilt is not None and monthly.plane_irradiation is not None:
        mounting = Mounting(monthly.plane_tilt, default_mounting(monthly.latitude).azimuth)

        def miss(knob: str, value: Floats) -> Floats:
            knobs[knob] = float(value[0])
            return np.array([expose(year(), mounting, "scenocalc").irradiation.sum() / monthly.plane_irradiation - 1])

        # A plane that is nearly flat sees the global sum whatever the sky does, so it says little about the beam.
        telling = min(1.0, monthly.plane_tilt / 20) ** 2
        diffuse_reach = 0.0 if monthly.dhi is None else DIFFUSE_REACH * telling
        for knob, reach in (("lean", LEAN_REACH * telling), ("diffuse", diffuse_reach), ("global", GLOBAL_REACH)):
            left = miss(knob, bisect(partial(miss, knob), np.zeros(1), -reach, reach, 3))[0]
            if abs(left) < ANCHOR_TOLERANCE:
                break
        if abs(left) > 4 * ANCHOR_TOLERANCE:
            raise refusal(
                f"{where}, key plane_irradiation",
                f"{monthly.plane_irradiation:g} kWh/m² at {mounting.tilt:g}° is more than {100 * GLOBAL_REACH:g} % "
                "from what these monthly values can give; check both",
            )
    notices = [
        warning(
            "monthly-sums-changed",
            f"The monthly {knob} irradiation was changed by {100 * sign * knobs[knob]:+.1f} % "
            "to meet plane_irradiation.",
            "Check that plane_irradiation and the monthly values come from the same source.",
        )
        for knob, sign in (("diffuse", -1), ("global", 1))
        if abs(knobs[knob]) >= 0.0005
    ]
    fitted, (ghi, dhi) = year(), sums()
    if dhi is not None:
        surplus = monthly_energy(fitted.ghi - fitted.dni * np.maximum(fitted.sun().up, 0)) - dhi
        if (is_short := surplus > 0.01 * ghi + 0.5).any():
            notices.append(
                warning(
                    "too-much-beam",
                    f"No clear sky gives as much beam as ghi and dhi ask for in {_months(is_short)}, "
                    f"so up to {surplus.max():.1f} kWh/m² of it is diffuse instead.",
                    "Check dhi.",
                )
            )
    return replace(fitted, notices=tuple(notices))
