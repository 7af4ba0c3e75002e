"""The columns of figures in the comparison table, which are named like `athens_50_per_m2`."""

from collections.abc import Sequence

from ..calculation.series import HEAT, SERIES
from ..calculation.site_result import SiteResult
from ..calculation.siting import Siting
from ..climate.sites import SITES
from ..formats.files import unique
from ..formats.text import fold

Shape = tuple[tuple[str, ...], tuple[float, ...], tuple[str, ...]]
"""The sites and the temperatures of a row, and the endings of the further columns that it has."""

_FURTHER = [(series, column) for series in SERIES if series is not HEAT for column in series.columns]
_MEANINGS = {
    **{column.ending: column.meaning for column in HEAT.columns},
    "irradiation": "kWh/m²",
    **{column.ending: column.meaning for _, column in _FURTHER},
}
"""The meaning of each ending, in the order of the table."""


def site_keys(sitings: Sequence[Siting]) -> tuple[str, ...]:
    """How each climate's columns start. A Keymark site keeps its key, and another climate of that name is numbered."""
    keys: dict[Siting, str] = {}
    taken: set[str] = set()
    for siting in sorted(sitings, key=lambda siting: siting.loaded.file is not None or not siting.climate.site):
        site = siting.climate.site
        keys[siting] = unique(site if site and site not in taken else fold(siting.label), taken, "{}{}")
    return tuple(keys[siting] for siting in sitings)


def further_figures(sites: list[SiteResult], to_basis: float) -> dict[str, list[float | None]]:
    """The figures that only some rows have, by ending. `to_basis` brings a figure per m² to the table's area basis."""
    figures, blank = {}, [None] * len(sites[0].annual)
    for series, column in _FURTHER:
        by_site, factor = list(map(series.values, sites)), column.scale.factor(sites[0].case, to_basis)
        if factor and any(by_site):
            values = (value for of_site in by_site for value in of_site or blank)
            figures[column.ending] = [None if value is None else factor * value for value in values]
    return figures


def figure_columns(shape: Shape) -> list[str]:
    sites, temperatures, further = shape
    places = [f"{site}_{temperature:g}" for site in sites for temperature in temperatures]
    return [
        *(f"{place}_{column.ending}" for column in HEAT.columns for place in places),
        *(f"{site}_irradiation" for site in sites),
        *(f"{place}_{ending}" for ending in further for place in places),
    ]


def _parts(column: str) -> tuple[str, str, str]:
    """A column's site, its temperature (or `irradiation`) and its ending."""
    site, quantity, *ending = column.split("_", 2)
    return site, quantity, ending[0] if ending else quantity


def rank(column: str) -> int:
    """The position of the column's group in the table."""
    return list(_MEANINGS).index(_parts(column)[2])


def spelt_out(column: str) -> list[str]:
    """The column's heading for a person: `wuerzburg_50_per_m2` is Würzburg, 50 °C, kWh/m²."""
    site, quantity, ending = _parts(column)
    name = SITES[site].name if site in SITES else site
    return [name, quantity if quantity == ending else f"{quantity} °C", _MEANINGS[ending]]
