"""The collector's output in W/m², from a column of power or from flow and temperatures.

If a file has both, they are compared.
"""

import numpy as np

from ...errors import listed, refusal
from ...formats import units
from ...model.year import Floats
from ...notices import note, warning
from ..reading.log import Log
from ..reading.measurements import Quantity
from .fluids import fluid_property

LARGEST_MISMATCH = 0.03
"""The share by which a column of power may differ from the heat that the flow carries."""
_ANY_LIQUID = {"heat_capacity": 4000.0, "density": 1010.0}
_ANY_LIQUID_MISMATCH = 0.15
"""Water and the usual glycols are this near to `_ANY_LIQUID`, which is enough to tell W from W/m²."""
_NAME_THE_UNIT = "Write the heading as power [W] or power [W/m²]."
_NEEDS = {
    "heat_capacity": "the fluid (--fluid) or its heat capacity in J/(kg K) (--heat-capacity, or a column)",
    "density": "the fluid (--fluid) or its density in kg/m³ (--density, or a column)",
    "area": "the collector area in m² that the flow passes through (--area)",
}


def read_heat(log: Log, irradiance: Floats) -> dict[str, Floats]:
    """Return `power` in W/m², and `flow` if the file has one.

    A flow with a known unit is also returned as `mass_flow` in kg/s or `volume_flow` in l/h.
    `is_beyond_fluid` is 1 in the rows whose power is unknown because the fluid's properties are unknown there.
    """
    key = "mass_flow" if log.get("mass_flow") is not None else "volume_flow"
    flow, power = log.get(key), _power_column(log)
    if flow is None:
        if power is None:
            raise refusal(log.table.file, "no column power (W/m²), mass_flow (kg/s) or volume_flow; give one")
        _check_alone(log, power, irradiance)
        return {"power": power}
    has_unit = key == "mass_flow" or bool(log.table.columns[key].unit)
    if power is not None:
        if has_unit and "temp_in" in log and "temp_out" in log:
            _check_against_flow(log, power, *_carried(log, key, flow))
        else:
            _check_alone(log, power, irradiance)
        return {"power": power, "flow": flow} | ({key: flow} if has_unit else {})
    if not has_unit:
        raise refusal(log.table.file, "volume_flow has no unit; name it like volume_flow [l/h], [l/min] or [m³/h]")
    watts, lacking = _carried(log, key, flow)
    if lacking := lacking + ["area"] * ("area" not in log.setup):
        raise refusal(log.table.file, f"{key} needs {listed(_NEEDS[need] for need in lacking)}")
    power = watts / log.setup.get("area")
    if (high := _high(power)) > 1500:
        raise refusal(
            log.table.file,
            f"{key} gives {high:.0f} W/m², which is more than the sun gives; check --area and the "
            f"unit (write the heading like {key} [{'kg/h' if key == 'mass_flow' else 'l/h'}])",
        )
    own = [
        values for name in ("temp_in", "temp_out", *_ANY_LIQUID) if (values := _column_used(log, name, key)) is not None
    ]
    is_beyond_fluid = np.isnan(power) & ~np.isnan(flow + np.sum(own, axis=0))
    return {"power": power, "flow": flow, key: flow, "is_beyond_fluid": is_beyond_fluid.astype(np.float64)}


def _column_used(log: Log, name: str, flow_key: str) -> Floats | None:
    return None if name == "density" and flow_key == "mass_flow" else log.get(name)


def _high(values: Floats) -> float:
    """A value that is typical of the upper end: the 90th percentile."""
    known = values[~np.isnan(values)]
    return float(np.percentile(known, 90)) if len(known) else 0.0


def _power_column(log: Log) -> Floats | None:
    unit = log.table.columns["power"].unit if "power" in log else ""
    if not unit or not units.scale(unit, "W"):
        return log.get("power")
    if (area := log.setup.get("area")) is None:
        raise refusal(log.table.file, f"power is in {unit}, so it needs the collector's area in m² (--area)")
    watts = log.get("power", Quantity("W", -3000 * area, 3000 * area))
    return None if watts is None else watts / area


def _carried(log: Log, key: str, flow: Floats) -> tuple[Floats, list[str]]:
    """Return ṁ·cp·(ϑout − ϑin) in W, and the names of the fluid's properties that were not given.

    For those, the values of a typical liquid are used. The density is that at the flow meter, and the heat capacity
    is that at the mean temperature.
    """
    inlet, outlet = log.need("temp_in", "temp_out")
    temperatures = {"heat_capacity": (inlet + outlet) / 2}
    if key == "volume_flow":
        temperatures["density"] = outlet if log.setup.get("flow_meter") == "outlet" else inlet
    watts, lacking = flow * (outlet - inlet) / (3.6e6 if key == "volume_flow" else 1), []
    for quantity, temperature in temperatures.items():
        value = log.get(quantity)
        if value is None:
            value = log.setup.get(quantity)
        if value is None and "fluid" in log.setup:
            value = _of_the_fluid(log, quantity, temperature, flow)
        lacking += [quantity] * (value is None)
        watts = watts * (_ANY_LIQUID[quantity] if value is None else value)
    return watts, lacking


def _of_the_fluid(log: Log, quantity: str, temperature: Floats, flow: Floats) -> Floats:
    name = log.setup.get("fluid")
    values = fluid_property(name, quantity, temperature, log.setup.place("fluid"))
    is_running = flow > 0.2 * _high(flow)  # a stagnating collector may be at any temperature
    if (temperature[is_running] > 100).sum() > 0.02 * is_running.sum():
        message = f"The properties of {name} are known up to 100 °C. They are extended linearly up to 120 °C."
        log.table.notices.append(note("fluid-properties-extended", message))
    return values


def _power_has_no_unit(log: Log) -> bool:
    return not log.table.columns["power"].unit


def _check_against_flow(log: Log, power: Floats, watts: Floats, lacking: list[str]) -> None:
    both = ~np.isnan(power + watts) & (np.abs(power) > 0.3 * _high(np.abs(power)))
    if not both.any():
        return
    implied = float(np.median(watts[both] / power[both]))
    tolerance = _ANY_LIQUID_MISMATCH if lacking else LARGEST_MISMATCH
    area, is_in_watts = log.setup.get("area"), _power_has_no_unit(log) and abs(implied - 1) <= tolerance
    notices = log.table.notices
    if area is None and is_in_watts:
        message = "The column of power is taken as W/m², but it equals the heat that the flow carries in W."
        notices.append(warning("power-unit-unclear", message, _NAME_THE_UNIT))
    elif area is None:
        message = f"The column of power agrees with the flow if the area is {implied:.3g} m²."
        notices.append(note("power-agrees-with-flow", message, where=log.name))
    elif abs(implied / area - 1) <= tolerance and not (is_in_watts and abs(implied - 1) < abs(implied / area - 1)):
        message = f"The column of power agrees with the flow to within {100 * tolerance:g} %."
        notices.append(note("power-agrees-with-flow", message))
    elif is_in_watts and not (lacking and abs(implied / area - 1) <= tolerance):
        raise refusal(
            f"{log.table.file}, column {log.table.columns['power'].heading}",
            "the values equal the heat that the flow carries in W, but a power without a unit is read as W/m². "
            + _NAME_THE_UNIT.rstrip("."),
        )
    else:
        message = f"The flow and the temperatures give {implied / area:.3g} times the column of power, which is used."
        hint = "Check the area, the fluid and the units."
        notices.append(warning("power-differs-from-flow", message, hint, where=log.name))


def _check_alone(log: Log, power: Floats, irradiance: Floats) -> None:
    """Without a flow, only the heading tells W from W/m², unless the collector gives more than the sun."""
    area = log.setup.values.get("area", 1)
    if _power_has_no_unit(log) and (area != 1 or _high(power) > 1.3 * _high(irradiance) > 0):
        doubt = f"and is not divided by the area of {area:g} m²" if area != 1 else "but it is more than the sun gives"
        message = f"The column of power is taken as W/m², {doubt}."
        log.table.notices.append(warning("power-unit-unclear", message, _NAME_THE_UNIT))
