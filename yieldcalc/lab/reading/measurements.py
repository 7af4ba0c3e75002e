"""The columns of the laboratory's files, checked for gaps, wrong units and impossible values."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...errors import Fault, InputError, listed, refusal
from ...formats import units
from ...formats.cells import is_blank, is_missing
from ...formats.headings import Vocabulary
from ...formats.table import Table, read_table
from ...formats.text import shown
from ...model.irradiance import ZERO_CELSIUS
from ...model.year import Floats
from ...notices import warning


@dataclass(frozen=True)
class Quantity:
    """A measured quantity with our unit, its possible range in that unit, and its other headings."""

    unit: str
    low: float
    high: float
    aliases: str = ""


TEMP_AIR = Quantity("°C", -50, 60, "ta t_amb theta_a ambient ambient_temperature air_temperature")
QUANTITIES = {
    "irradiance": Quantity("W/m²", 50, 1600, "g g_hem"),
    "global": Quantity("W/m²", -100, 1800, "global_irradiance g_tot gti poa_global"),
    "temp_mean": Quantity("°C", -40, 450, "tm theta_m mean_temperature"),
    "temp_air": TEMP_AIR,
    "efficiency": Quantity("", -1, 1.2, "eta eta_hem"),
    "uncertainty": Quantity("", 1e-9, 0.3, "u_eta"),
    "beam": Quantity("W/m²", -100, 1600, "gb"),
    # Loggers calculate it as global minus beam. At a cloud's edge, the two sensors can disagree by hundreds of W/m².
    "diffuse": Quantity("W/m²", -600, 1400, "gd"),
    "temp_in": Quantity("°C", -40, 450, "t_in theta_in"),
    "temp_out": Quantity("°C", -40, 450, "t_out theta_out"),
    "power": Quantity("W/m²", -3000, 3000),
    "mass_flow": Quantity("kg/s", -1, 1000, "m_dot"),
    "volume_flow": Quantity("l/h", -3600, 3.6e6, "v_dot"),
    "heat_capacity": Quantity("J/(kg K)", 500, 6000, "cp"),
    "density": Quantity("kg/m³", 0.3, 3000),
    "theta": Quantity("°", -180, 180, "aoi incidence_angle theta_i"),
    "theta_ew": Quantity("°", -180, 180),
    "theta_ns": Quantity("°", -180, 180),
    "theta_t": Quantity("°", -180, 180, "theta_transversal"),
    "theta_l": Quantity("°", -180, 180, "theta_longitudinal"),
    "wind_speed": Quantity("m/s", 0, 40, "wind u"),
    "longwave": Quantity("W/m²", 50, 700, "el"),
    "humidity": Quantity("%", 0.01, 105, "rh relative_humidity"),
}
STRAY_SHARE = 0.05
"""The share of a logger's column that may be dropouts such as −9999, or spikes. More suggests a wrong unit."""
_ANSWERS = {
    **dict.fromkeys(
        ("1", "true", "yes", "y", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "sì", "ok", "valid", "shielded"), True
    ),
    **dict.fromkeys(("", "0", "false", "no", "n", "nein", "falsch", "non", "faux", "invalid", "natural"), False),
}
_DIGIT = re.compile(r"\d")

Mask = NDArray[np.bool_]


def vocabulary_of(quantities: Mapping[str, Quantity], **others: tuple[str, ...]) -> Vocabulary:
    return Vocabulary({key: tuple(quantity.aliases.split()) for key, quantity in quantities.items()} | others)


VOCABULARY = vocabulary_of(
    QUANTITIES, time=("timestamp", "datetime", "zeit", "uhrzeit", "time_utc"), date=("datum",), valid=()
)


def read_measurements(path: Path, vocabulary: Vocabulary, expected: str, keys: Iterable[str]) -> Table:
    table = read_table(path, vocabulary, expected)
    table.check_row_lengths()
    table.check_unknown_columns(vocabulary, only_missing={*keys, "time", "shielded"})
    return table


def columns(
    table: Table,
    quantities: Mapping[str, Quantity],
    required: Iterable[str],
    optional: Iterable[str] = (),
    *,
    gaps: bool = False,
    flagged: Mask | None = None,
) -> dict[str, Floats]:
    """The columns in our units, with NaN in the `flagged` rows.

    An empty cell is an error. With `gaps`, it becomes NaN instead. A few impossible values then become NaN too, and a
    warning in `table.notices` names them.
    """
    counts = np.ones(len(table.rows), dtype=np.bool_) if flagged is None else ~flagged
    required = list(required)
    if missing := [key for key in required if key not in table.columns]:
        raise refusal(table.file, f"no column {listed(missing)}; expected {listed(required)}")
    values: dict[str, Floats] = {}
    faults: list[Fault] = []
    for key in (*required, *(key for key in optional if key in table.columns)):
        quantity = quantities[key]
        try:
            numbers = _numbers(table, key, quantity, counts, gaps)
        except InputError as error:
            faults += error.faults
            continue
        is_empty, wrong = np.isnan(numbers), (numbers < quantity.low) | (numbers > quantity.high)
        if is_empty.all() and counts.any() and key not in required:
            continue
        if (is_empty & counts).any() and (is_empty.all() or not gaps):
            faults.append(_fault(table, key, is_empty & counts, "no value; fill it in or delete the row"))
        elif wrong.any():
            fault = _fault(table, key, wrong, _impossible(table, key, quantity, float(numbers[wrong][0])))
            if gaps and wrong.sum() <= STRAY_SHARE * counts.sum():
                message = f"{numbers[wrong][0]:g} is not a possible value, so it is treated as missing."
                table.notices.append(warning("value-taken-as-missing", message, "Check the sensor.", where=fault.where))
                numbers[wrong] = np.nan
            else:
                faults.append(fault)
        values[key] = numbers
    if faults:
        raise InputError(*faults)
    _check_fluid_in_kelvin(table, values)
    return values


def _numbers(table: Table, key: str, quantity: Quantity, counts: Mask, gaps: bool) -> Floats:
    """A column's numbers in the rows `counts`, with NaN elsewhere. With `gaps`, a few words such as ERR become NaN."""
    cells = table.cells(key)
    words = {c for c in set(cells) if isinstance(c, str) and not _DIGIT.search(c) and not is_missing(c)}
    is_word = np.array([cell in words for cell in cells]) & counts
    if gaps and 0 < is_word.sum() <= STRAY_SHARE * counts.sum():
        message = f"{shown(cells[int(is_word.argmax())])} is not a number, so it is treated as missing."
        where = table.where(key, np.flatnonzero(is_word).tolist())
        table.notices.append(warning("value-taken-as-missing", message, "Check the sensor.", where=where))
        counts = counts & ~is_word
    part = table
    if not counts.all():
        part = replace(table, rows=list(compress(table.rows, counts)))
        part.style = table.style
    numbers = np.full(len(cells), np.nan)
    numbers[counts] = part.numbers(key, quantity.unit, (quantity.low, quantity.high))
    return numbers


def _fault(table: Table, key: str, mask: Mask, message: str) -> Fault:
    return Fault(table.where(key, np.flatnonzero(mask).tolist()), message)


def _impossible(table: Table, key: str, quantity: Quantity, value: float) -> str:
    """The message for a value outside its range, with the likely cause. `value` is in our unit."""
    found = f"{value:g} is outside {quantity.low:g} to {quantity.high:g} {quantity.unit}".strip()
    factor, offset = table.scale(key, quantity.unit)
    column = table.columns[key]
    if (factor, offset) != units.SAME:  # the value was converted, so advice to name its unit would mislead
        is_scaled = column.scale != units.SAME
        written = f"{(value - offset) / factor:g} {'' if is_scaled else column.unit.strip('[]()')}".strip()
        converted = f"{value:g} {quantity.unit}".strip()
        limits = f"{quantity.low:g} to {quantity.high:g} {quantity.unit}".strip()
        return (
            f"{written} is {converted}, which is outside the range that can be evaluated ({limits}); check the "
            f"value and the column's {'factor and offset in --columns' if is_scaled else 'unit'}"
        )
    if quantity.unit == "°C" and not column.unit and quantity.low <= value - ZERO_CELSIUS <= quantity.high:
        return f"{found} and looks like kelvin; convert it, or write the heading as {key} [K]"
    if not quantity.unit and 0 < value / 100 <= quantity.high:
        return f"{found} and looks like a percentage; divide by 100, or write the heading as {key} [%]"
    if quantity.unit and 0 < value < quantity.low <= value * 1000 <= quantity.high:
        return f"{found}; if the unit is k{quantity.unit}, write the heading as {key} [k{quantity.unit}]"
    if key == "power":
        return f"{found}; give it per m² of collector, or write the heading as power [W] and give --area"
    if key == "irradiation" and value > 100:
        return f"{found}; name another unit in the heading, like {key} [Wh/m²]"
    return f"{found}; correct it, or leave the cell empty if it is a code for a missing value"


def _check_fluid_in_kelvin(table: Table, values: Mapping[str, Floats]) -> None:
    """Refuse fluid temperatures that are all above 260. A fluid can be that hot in °C, but not during a whole test."""
    for key in ("temp_mean", "temp_in", "temp_out"):
        if (
            key in values
            and not table.columns[key].unit
            and table.columns[key].scale == units.SAME
            and _all_above(values[key], 260)
        ):
            raise refusal(
                f"{table.file}, column {table.columns[key].heading}",
                f"all values are above 260 and look like kelvin; convert them, or write the heading as {key} [K] "
                f"(or as {key} [°C] if they are right)",
            )


def _all_above(values: Floats, limit: float) -> bool:
    return bool((values > limit).any() and not (values <= limit).any())


def yes_or_no(table: Table, key: str) -> Mask:
    """A column of yes and no as truth values. An empty cell counts as no."""
    cells, answers = table.cells(key), {}
    for cell in dict.fromkeys(cells):
        text = "" if is_blank(cell) else re.sub(r"[.,]0*(e[+-]?0+)?$", "", str(cell).strip(), flags=re.IGNORECASE)
        if text.casefold() not in _ANSWERS:
            where = table.where(key, [cells.index(cell)])
            raise refusal(where, f"the cell is {shown(cell)}; expected yes or no, 1 or 0")
        answers[cell] = _ANSWERS[text.casefold()]
    return np.array([answers[cell] for cell in cells])
