"""The keys with which a user gives the place and the clock of a weather file."""

from ..formats.fields import choice, number, since

PLACE = (
    number("latitude", "Latitude", "°", -90, 90, "North-positive"),
    number("longitude", "Longitude", "°", -180, 180, "East-positive"),
    number("utc_offset", "UTC offset", "h", -12, 14, "Of the file's clock, in standard time"),
)
# fmt: off
TIME = (
    since(2, choice("label", "Time label", "Which point of its row a time stamp names; blank: detected",
                    {"start": "begin beginning", "middle": "centre center", "end": ""}, "time_label")),
    since(2, choice("shift", "Time shift", "Whether hours are moved to where the sunshine puts them; blank: auto",
                    {"auto": "on yes true", "off": "no none false"}, "time_shift")),
    since(2, number("year", "Year", "", 1, 9999, "One calendar year of a file with several; blank: all of them",
                    "weather_year")),
)
# fmt: on
READING = (*PLACE, *TIME)
"""The keys for reading weather that a case can have. Each is a field of `ReadOptions`."""
FIELDS = {spec.key: spec for spec in READING}
