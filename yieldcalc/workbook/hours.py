"""The line of the start page that says, for each Keymark site, whether its hours are ScenoCalc's or a stand-in."""

from ..climate import store
from ..climate.sites import SITES
from ..errors import InputError

HOURS = "hours"
"""The name of that line's cell."""
STAND_IN = "stand-in"


def hours_line() -> str:
    """What this computer's climate store holds now."""
    kinds = {site.name: _kind(key) for key, site in SITES.items()}
    line = "; ".join(f"{name}: {kind}" for name, kind in kinds.items())
    return f"Hours in use. {line}." + (
        " Figures on a stand-in are only indicative." if STAND_IN in kinds.values() else ""
    )


def _kind(site: str) -> str:
    try:
        stored = store.added(site)
    except InputError:  # Calculate says what is wrong with the file
        return "damaged file"
    return "ScenoCalc's hours" if stored and stored.kind == "reference" else STAND_IN
