"""The electricity of a PVT collector, by the model `ElectricalPVT` of the IDEAS library. It is not ScenoCalc's."""

from dataclasses import dataclass, replace

import numpy as np

from .collector import Collector, Conditions, at_reference_wind
from .exposure import Exposure
from .iam import beam_modifier
from .year import Floats

STANDARD_IRRADIANCE, STANDARD_CELL = 1000.0, 25.0
DEFAULT_LOSS = 0.09
ABSORBED = {"uncovered": 0.901, "covered": 0.84}
"""τα of the cells."""


@dataclass(frozen=True, slots=True)
class Cells:
    power: float
    """The power in W/m² at 1000 W/m² and 25 °C, on the area that the collector's parameters refer to."""
    gamma: float
    """The relative change of the power per kelvin, which is negative."""
    loss: float
    coupling: float
    """U from the cells to the fluid, W/(m² K)."""

    def temperature(self, temp_mean: Floats | float, heat: Floats) -> Floats:
        """Tcell = Tm + q/U in °C, while the collector delivers the heat q in W/m²."""
        return temp_mean + heat / self.coupling

    def output(self, irradiance: Floats, temp_cell: Floats) -> Floats:
        """P = P_nom·(G/1000)(1 + γ(Tcell − 25))(1 − loss) in W/m², at least 0."""
        derating = np.maximum(1 + self.gamma * (temp_cell - STANDARD_CELL), 0)
        return self.power * (1 - self.loss) / STANDARD_IRRADIANCE * np.maximum(irradiance, 0) * derating


def coupling(collector: Collector, efficiency: float, absorbed: float) -> float | None:
    """U = (τα − η_el)·a1/((τα − η_el) − η0) in W/(m² K); None if heat and electricity would be more than τα."""
    eta0, a1 = at_reference_wind(collector)
    as_heat = absorbed - efficiency
    return as_heat * a1 / (as_heat - eta0) if as_heat > eta0 and a1 > 0 else None


def hourly_electricity(collector: Collector, cells: Cells, exposure: Exposure, temperature: float) -> Floats:
    """The electricity of each hour in W/m², with the fluid at a mean `temperature` in °C.

    In an hour without heat the pump is off, and the cells are at the temperature at which the heat is 0.
    """
    plane, air = exposure.plane, exposure.climate.temp_air
    modifier = beam_modifier(collector.iam, plane.normal, plane.theta_ew, plane.theta_ns)
    conditions = Conditions(exposure.beam, exposure.diffuse, temperature - air, exposure.wind, exposure.net_longwave)
    heat = collector.power(conditions, modifier)
    if collector.condensation:
        heat = heat + collector.condensation * exposure.latent_gain(temperature)
    idle = air + _zero_output(collector, conditions, modifier)
    temp_cell = np.where(heat > 0, cells.temperature(temperature, heat), idle)
    return electricity(collector, cells, exposure.beam, exposure.diffuse, modifier, temp_cell)


def electricity(
    collector: Collector, cells: Cells, beam: Floats, diffuse: Floats, modifier: Floats, temp_cell: Floats
) -> Floats:
    """W/m² from the light that reaches the cells, G = Kb·Gb + Kd·Gd. `modifier` is Kb, and `temp_cell` is in °C."""
    return cells.output(modifier * beam + collector.kd * diffuse, temp_cell)


def _zero_output(collector: Collector, conditions: Conditions, modifier: Floats) -> Floats:
    """The ΔT in K, below that of `conditions`, at which the heat is 0; by bisection, to a microkelvin."""
    high = conditions.delta_t
    low = np.minimum(high, -40.0)  # no sky cools a collector that far below the air
    for _ in range(28):
        middle = (low + high) / 2
        delivers = collector.power(replace(conditions, delta_t=middle), modifier) > 0
        low, high = np.where(delivers, middle, low), np.where(delivers, high, middle)
    return (low + high) / 2
