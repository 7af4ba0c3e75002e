"""Checking the keys of a PVT collector, and building its cells."""

from collections.abc import Mapping
from typing import Any

from ..errors import listed
from ..model import pvt
from ..model.collector import Collector, at_reference_wind
from .parameters import gross_per_own_area
from .schema import PVT
from .values import LEAVE_IT_OUT, Findings, Values

PVT_KEYS = tuple(spec.key for spec in PVT)
UNCOVERED_LOSS = 7.5
"""From this heat loss on, in W/(m² K) at 3 m/s, a PVT collector is taken to be uncovered.

Covered ones lose about 4 to 7, and uncovered ones 8 to 20.
"""


def check_pvt_keys(values: Values, area: float | None, findings: Findings) -> None:
    given = listed(key for key in PVT_KEYS if key in values)
    for key, meaning in (("pv_power", "W per module"), ("pv_gamma", "the power's change per kelvin, like -0.0041")):
        if key not in values and not findings.has_refused(key):
            findings.refuse(key, f"{key} is missing; give {meaning}, or leave out {given}")
    if area is None and not findings.has_refused("area"):
        findings.refuse("area", "area is missing; pv_power is per module")
    elif area and (watts := values.get("pv_power", 0) / area) > 450:
        findings.refuse(
            "pv_power", f"pv_power is {watts:.0f} W/m² of this module, which no cell gives; check it and the area"
        )
    elif area and 0 < watts < 30:
        message = f"pv_power is only {watts:.3g} W/m² of this module."
        findings.warn("unlikely-value", "pv_power", message, "Give it in W for the whole module.")
    if "pv_cover" in values and "pv_coupling" in values:
        message = "pv_cover has no effect, because it is only used to derive pv_coupling, which is given."
        findings.warn("no-effect", "pv_cover", message, LEAVE_IT_OUT)


def cover_of(values: Mapping[str, Any], collector: Collector, gross_per_own_area: float) -> str:
    """`covered` or `uncovered`: as it is given, or else by the heat loss per m² of gross area."""
    is_uncovered = at_reference_wind(collector)[1] / gross_per_own_area >= UNCOVERED_LOSS
    return str(values.get("pv_cover", "uncovered" if is_uncovered else "covered"))


def build_cells(values: Values, collector: Collector, area: float, findings: Findings) -> pvt.Cells:
    """The cells, per m² of the case's own area. It raises `InputError` if the coupling cannot be derived."""
    power, ratio = values["pv_power"] / area, gross_per_own_area(values)
    cover, efficiency = cover_of(values, collector, ratio), power / pvt.STANDARD_IRRADIANCE
    # τα is a share of the light on the gross area. Otherwise the electricity would change with the area basis.
    absorbed, a1 = pvt.ABSORBED[cover] * ratio, at_reference_wind(collector)[1]
    coupling = values.get("pv_coupling") or pvt.coupling(collector, efficiency, absorbed)
    if coupling is None:
        findings.refuse(
            "pv_coupling",
            f"pv_coupling cannot be derived: η0,b = {collector.eta0_b:.3g} and the cells' {efficiency:.3g} are "
            f"more than the {absorbed:.3g} that {cover} cells absorb, or a1 is 0; check them, or give it",
        )
    elif coupling <= a1:
        findings.refuse("pv_coupling", f"pv_coupling must be above the heat loss, {a1:.3g} W/(m² K); check its unit")
    findings.raise_faults()
    assert coupling
    return pvt.Cells(power, values["pv_gamma"], values.get("pv_loss", pvt.DEFAULT_LOSS), coupling)
