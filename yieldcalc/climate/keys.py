"""The keys with which a user gives the place and the clock of a weather file."""

from ..formats.fields import choice, number, since

PLACE = (
    number("latitude", "Latitude", "°", -90, 90, "It is positive in the north"),
    number("longitude", "Longitude", "°", -180, 180, "It is positive in the east"),
    number("utc_offset", "UTC offset", "h", -12, 14, "How far the file's clock is ahead of UTC, in standard time"),
)
# fmt: off
TIME = (
    since(2, choice("label", "Time label",
                    "Whether a time stamp is the start, middle or end of its row; blank: detected",
                    {"start": "begin beginning", "middle": "centre center", "end": ""}, "time_label")),
    since(2, choice("shift", "Time shift", "Whether the hours may be moved to fit the sunshine; blank: auto",
                    {"auto": "on yes true", "off": "no none false"}, "time_shift")),
    since(2, number("year", "Year", "", 1, 9999, "The year to use, if the file has several; blank: all of them",
                    "weather_year")),
)
# fmt: on
READING = (*PLACE, *TIME)
"""The keys for reading weather that a case can have. Each is a field of `ReadOptions`."""
FIELDS = {spec.key: spec for spec in READING}
