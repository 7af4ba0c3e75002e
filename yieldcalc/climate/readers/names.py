"""What the columns of weather tables are called."""

from ...formats.headings import Vocabulary

EXPECTED = "time (or hour), temp_air, and ghi, best with dni or dhi"

# fmt: off
_TIMES = {
    "time_utc": "timestamp utc, timestamps utc, datetime utc, date utc, utc, utc time, utc timestamp, time gmt",
    "period_start": "start time, time start, interval start, observation period",
    "period_end": "end time, time end, interval end",
    "time": "timestamp, datetime, date time, time stamp, zeit, uhrzeit, zeitstempel, valid time, mess datum, "
    "true solar time, tst, wahre ortszeit, woz",
    "local_time": "time local, datetime local, timestamp local, local datetime, local timestamp, ortszeit",
    "date": "datum",
}
_CALENDAR = {
    "year": "y, yr, jahr",
    "month": "m, mo, monat",
    "day": "dm, dofm, day of month, tag",
    "day_of_year": "dy, dofy, doy",
    "hour": "h, hi, hr, stunde, hour of day",
    "hour_of_year": "hy, hoy",
    "minute": "min",
}
_WEATHER = {
    "temp_air": "ta, tamb, tair, tdry, t2m, temp, temperature, temperature 2m, ambient, ambient t, ambient temp, "
    "ambient temperature, air temp, air temperature, dry bulb, dry bulb temp, dry bulb temperature, "
    "outdoor temperature, lufttemperatur, temperatur, aussentemperatur",
    "ghi": "gh, g_gh, g, global, ghor, ghoris, globhor, global horizontal, global horizontal irradiance, "
    "global horizontal irradiation, global horizontal radiation, global irradiance, global radiation, "
    "globalstrahlung, shortwave radiation, radiation surface, swgdn, allsky_sfc_sw_dwn",
    "dni": "dn, bni, ibn, gbn, bn, beam normal, beam normal irradiance, direct normal, direct normal irradiance, "
    "direct normal irradiation, direct normal radiation, allsky_sfc_sw_dni",
    "dhi": "dh, df, dif, g_dh, idh, gd, gd_horis, diffhor, diffuse, diffuse horizontal, diffuse horizontal irradiance, "
    "diffuse horizontal irradiation, diffuse horizontal radiation, diffuse irradiance, diffuse radiation, "
    "diffusstrahlung, allsky_sfc_sw_diff",
    "bhi": "bh, g_bh, ibh, gb_horis, beamhor, beam horizontal, direct horizontal, direct horizontal irradiance",
    "beam": "direct, direct radiation, direct irradiance, beam radiation, beam irradiance, direktstrahlung",
    "wind_speed": "wind, ff, ws, wspd, ws10m, wind speed 10m, vwind, windvel, wind velocity, windgeschwindigkeit",
    "longwave": "lin, el, irh, ghi infrared, long wave radiation, longwave down, lwdown, allsky_sfc_lw_dwn",
    "temp_dew": "td, tdew, tdp, t2mdew, dew point, dew point 2m, dew point temp, dew point temperature, taupunkt, "
    "taupunkttemperatur, dew point temperature 2m, dew temp, dew",
    "relative_humidity": "rh, rhum, rh2m, rel hum, rel humidity, relative humidity 2m, humidity, air humidity, rf, "
    "luftfeuchte, luftfeuchtigkeit, relative feuchte, relative luftfeuchte, relative luftfeuchtigkeit, rel feuchte",
}
_TILTED = {
    "poa_global": "gi, gti, poa, g_gk, globinc, plane of array, plane of array irradiance, global tilted irradiance, "
    "global tilted irradiance instant",
    "poa_direct": "gbi",
    "poa_diffuse": "gdi, poa sky diffuse",
}
# fmt: on

WRITTEN_TIMES = tuple(_TIMES)
"""The keys of columns with written times. If a table has several, the first one that has dates is read."""
CLOCKS = (*_TIMES, "month", "day", "day_of_year", "hour", "hour_of_year")
CALENDAR = tuple(_CALENDAR)
TILTED = tuple(_TILTED)
VOCABULARY = Vocabulary(
    {key: names.split(", ") for key, names in (_TIMES | _CALENDAR | _WEATHER | _TILTED).items()},
    may_repeat=(*_TIMES, *_TILTED, "temp_dew", "relative_humidity"),
)
