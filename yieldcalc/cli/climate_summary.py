"""A climate's place, kind and monthly figures, in the terminal."""

from collections.abc import Sequence

from ..calculation.result import KIND_MEANINGS
from ..climate.lookup import LoadedClimate
from ..climate.summary import describe, describe_years
from ..errors import listed
from ..model.climate import Climate
from ..model.year import MONTH_NAMES
from ..notices import Notice, json_fields
from . import terminal
from .terminal import figure, say


def show_climate(climate: Climate | LoadedClimate, as_json: bool, of_options: Sequence[Notice] = ()) -> None:
    """Print a climate. For several years, the figures are their means. `of_options` are notices about the options."""
    loaded = climate if isinstance(climate, LoadedClimate) else LoadedClimate(climate, None, None)
    climate, years = loaded.year, loaded.years
    facts = describe_years(years) if years else describe(climate)
    facts["checksum"] = loaded.checksum
    notices = [*of_options, *climate.notices]
    facts |= json_fields(notices)
    terminal.warn(notices)
    if as_json:
        terminal.print_json(facts)
        return
    say(f"{climate.name}: {climate.kind} ({KIND_MEANINGS[climate.kind]})", bold=True)
    say(
        f"Latitude {climate.latitude:g}, longitude {climate.longitude:g}, UTC{climate.utc_offset:+g}; "
        f"checksum {loaded.checksum}"
    )
    if climate.sun_utc_offset("scenocalc") != climate.utc_offset:
        say(f"The method scenocalc takes the sun for UTC{climate.sun_utc_offset('scenocalc'):+g}, as ScenoCalc does.")
    if facts["calibration_sources"]:
        say(f"Calibrated to {facts['calibrated_to']} published yields of {listed(facts['calibration_sources'])}.")
    for note in climate.notes:
        say(note)
    say()
    headings = {"ghi": "Global", "dhi": "Diffuse", "dni": "Beam normal", "plane": f"At {facts['plane_tilt']:g}°"}
    headings |= {"temp_air": "Air, °C"} | ({"wind_speed": "Wind, m/s"} if "wind_speed" in facts else {})
    columns = [[*facts[key]["monthly"], facts[key]["annual"]] for key in headings]
    rows = [
        [label, *(figure(value, 1) for value in row)]
        for label, *row in zip((*MONTH_NAMES, "Year"), *columns, strict=True)
    ]
    title = "Irradiation in kWh/m²" + (f", mean of {len(years)} years" if years else "")
    terminal.print_table(title, ["", *headings.values()], rows)
    if years:
        rows = [[str(year["year"]), *(figure(year[key], 1) for key in headings)] for year in facts["years"]]
        rows.append(["Standard deviation", *(figure(facts[key]["spread"], 1) for key in headings)])
        terminal.print_table("From year to year", ["", *headings.values()], rows)
