"""Density and heat capacity of water and glycols, from SecondaryCoolantProps (CRC Handbook; Melinder 2010)."""

import re
from typing import Any

import numpy as np

from ...errors import refusal
from ...formats.text import fold, shown
from ...model.year import Floats

EXTENSION = 20.0
"""The library ends at 100 °C. A pressurised test goes further, so both properties are extended by this many kelvins."""
_GLYCOLS = {"propyleneglycol": "propylene", "pg": "propylene", "ethyleneglycol": "ethylene", "eg": "ethylene"}


def _fluid(name: str, where: str) -> Any:
    from scp.ethylene_glycol import EthyleneGlycol
    from scp.propylene_glycol import PropyleneGlycol
    from scp.water import Water

    if fold(name) == "water":
        return Water()
    match = re.fullmatch(r"(\D+?)[\s:=_-]*(\d+(?:[.,]\d+)?)\s*%?", name)
    if not match or fold(match[1]) not in _GLYCOLS or not 1 <= (percent := float(match[2].replace(",", "."))) <= 60:
        raise refusal(
            where,
            f"the fluid {shown(name)} is not known; give water, or propylene-glycol:40 or ethylene-glycol:40 with its "
            "share of 1 to 60 % by mass. For another fluid give heat_capacity and density, as options or columns",
        )
    return (PropyleneGlycol if _GLYCOLS[fold(match[1])] == "propylene" else EthyleneGlycol)(percent / 100)


def known_range(name: str) -> str:
    """The temperatures at which the properties of a known fluid can be given, as a text."""
    fluid = _fluid(name, "")
    return f"{fluid.t_min:.0f} to {fluid.t_max + EXTENSION:.0f} °C"


def fluid_property(name: str, quantity: str, temperature: Floats, where: str) -> Floats:
    """Return the `density` in kg/m³ or the `heat_capacity` in J/(kg K) at temperatures in °C.

    The result is NaN outside the known range. `where` is the place at which the fluid was named, for an error.
    """
    fluid = _fluid(name, where)
    grid = np.linspace(fluid.t_min, fluid.t_max, 201)
    values = np.array(list(map(fluid.density if quantity == "density" else fluid.specific_heat, grid.tolist())))
    extended = values[-1] + EXTENSION * (values[-1] - values[-2]) / (grid[-1] - grid[-2])
    grid, values = np.append(grid, grid[-1] + EXTENSION), np.append(values, extended)
    return np.asarray(np.interp(temperature, grid, values, left=np.nan, right=np.nan))
