"""Refusing impossible values and warning of unlikely ones, each with the likely correction."""

from functools import lru_cache

from ..errors import listed
from ..formats.fields import Field, Kind, impossible
from ..model.calibration import CONCENTRATING
from ..model.irradiance import ZERO_CELSIUS
from .schema import FIELDS, IAM_ROWS
from .values import Findings, Values

_CHECK_AREA = "Check the value and the area that it refers to."
UNLIKELY = {
    "eta0_b": (0.15, 0.97, _CHECK_AREA),
    "eta0_hem": (0.15, 0.97, _CHECK_AREA),
    "kd": (0.0, 1.8, "Check the value."),
    "a1": (0.05, 80, "Check that a1 and a2 are not swapped."),
    "a2": (0.0, 0.2, "Check the value: a negative a2 bends the curve the wrong way, and a large one may be mistyped."),
    "b0": (0.0, 0.4, "Check the value: it is typically 0.1 to 0.2."),
    "k50": (0.75, 1.0, "Check the value: it is typically 0.9 to 0.97."),
    "kappa": (2, 12, "Check the value: it is typically 3 to 4."),
    "pv_gamma": (-0.007, -0.001, "Check the value: it is typically −0.003 to −0.005 per kelvin."),
    "pv_loss": (0, 0.3, "Give the share that is lost, which is typically 0.05 to 0.15."),
    "area": (0.1, 200, "Give the area of one module in m²."),
    "tilt": (0, 90, "Check the value: above 90° the collector faces the ground."),
    "length": (100, 200000, "Give it in mm."),
    "width": (50, 200000, "Give it in mm."),
    "max_delta_t": (1, 273, "Give the difference between fluid and air, not a temperature in kelvin."),
    "max_operating_pressure": (30, 30000, "Give it in kPa: 10 bar is 1000 kPa."),
}
"""For each key, the range of likely values and the hint for a value outside it."""


def check(values: Values, findings: Findings) -> None:
    """Add faults and warnings to `findings`; an impossible value is taken out of `values`."""
    _check_swapped_losses(values, findings)
    for key in [key for key, value in values.items() if not _is_possible(FIELDS[key], value, findings)]:
        del values[key]
    for key in UNLIKELY.keys() & values.keys():
        low, high, advice = UNLIKELY[key]
        if not low <= values[key] <= high:
            findings.warn("unlikely-value", key, f"{key} = {values[key]:g} is unlikely.", advice)
    findings.notices.sort(key=str)
    _check_capacity(values, findings)
    _check_areas(values, findings)
    _check_iam_at_normal(values, findings)
    _check_kelvin(values, findings)


def _is_possible(spec: Field, value: object, findings: Findings) -> bool:
    if isinstance(value, float):
        if spec.low <= value <= spec.high:
            return True
        findings.refuse(spec.key, impossible(spec, value, _likely_fix(spec, value)))
        return False
    if spec.kind is Kind.NUMBERS and isinstance(value, tuple):
        low, high = spec.low, spec.high
        for item in value:
            if item is not None and not low <= item <= high:
                findings.refuse(spec.key, impossible(spec, item, _likely_fix(spec, item)), value.index(item))
                return False
    return True


def _check_swapped_losses(values: Values, findings: Findings) -> None:
    a1, a2 = values.get("a1"), values.get("a2")
    if a1 is not None and a2 is not None and a2 > 0.1 and 0 <= a1 < a2:
        findings.refuse("a2", f"a1 = {a1:g} and a2 = {a2:g} look swapped; did you mean a1 = {a2:g}, a2 = {a1:g}?")
        del values["a2"]


def _check_capacity(values: Values, findings: Findings) -> None:
    a5 = values.get("a5", 0)
    if 0 < a5 < 500:
        message, hint = f"a5 = {a5:g} J/(m² K) is too small for a collector.", f"If it is in kJ, give {a5 * 1000:g}."
        if a5 < 100:
            findings.refuse("a5", f"{message} {hint}")
        else:
            findings.warn("unlikely-value", "a5", message, hint)


def _check_areas(values: Values, findings: Findings) -> None:
    basis = values.get("area_basis", "gross")
    area, own_key = values.get("area"), f"{basis}_area"
    if area and values.get(own_key, area) != area:
        findings.refuse(
            own_key,
            f"area = {area:g} m² is the {basis} area, but {own_key} = {values[own_key]:g} m²; "
            "correct one of them or area_basis",
        )
        return
    areas = values | {own_key: area} if area else values
    if "gross_area" in areas and areas.get("aperture_area", 0) > areas["gross_area"]:
        findings.refuse(
            "aperture_area" if "aperture_area" in values else "gross_area",
            f"the aperture area ({areas['aperture_area']:g} m²) cannot be larger than the gross area "
            f"({areas['gross_area']:g} m²); are they swapped?",
        )


@lru_cache(maxsize=64)
def _near_normal(angles: tuple[float | None, ...]) -> list[tuple[float, int]]:
    """The angles within 10° of the normal, nearest first, with their positions."""
    return sorted((abs(a), index) for index, a in enumerate(angles) if a is not None and abs(a) <= 10)


def _check_iam_at_normal(values: Values, findings: Findings) -> None:
    angles = values.get("angles", ())
    for key in IAM_ROWS:
        if key not in values or len(values[key]) != len(angles):
            continue
        for angle, index in _near_normal(angles):
            if (value := values[key][index]) is None:
                continue
            is_out_of_focus = angle > 0 and value < 1 and values.get("kd", 1) < CONCENTRATING
            if abs(value - 1) > (0.5 if angle else 0.03) and not is_out_of_focus:
                message = f"The IAM is {value:g} at {angle:g}°, but it should be close to 1 near normal incidence."
                hint = "Check that the row lines up with its angles and is not an efficiency."
                if 0.3 < value < 2:
                    findings.warn("unlikely-value", key, message, hint, index)
                else:
                    findings.refuse(key, f"{message} {hint}", index)
            break


def _check_kelvin(values: Values, findings: Findings) -> None:
    temperatures = values.get("temperatures", ())
    hot = [temperature for temperature in temperatures if temperature >= ZERO_CELSIUS - 0.2]
    # A concentrating collector does work above 273 °C; its losses tell it from the others.
    losses = (values.get("a1") or values.get("b1", 0)) * 250 + values.get("a2", 0) * 250**2
    if hot and (losses > 400 or min(temperatures) >= ZERO_CELSIUS - 0.2):
        findings.warn(
            "unlikely-value",
            "temperatures",
            "The temperatures are read in °C, and are unusually high.",
            f"If you meant {listed(f'{t:g}' for t in hot[:5])} in kelvin, "
            f"give {listed(f'{t - ZERO_CELSIUS:.0f}' for t in hot[:5])}.",
        )
    stagnation = values.get("stagnation_temperature", 0)
    if stagnation > 380 and losses > 1000:
        findings.warn(
            "unlikely-value",
            "stagnation_temperature",
            f"{stagnation:g} °C is unlikely for this collector.",
            f"If it is in kelvin, give {stagnation - ZERO_CELSIUS:.1f}.",
        )


def _likely_fix(spec: Field, value: float) -> str | None:
    if spec.key == "b0" and 0.6 < value <= 1:
        return f"It looks like the IAM at 50°: did you mean k50 = {value:g}?"
    if spec.key == "b0" and -0.6 < value < 0:
        return f"Some ratings print b0 with the opposite sign: did you mean {-value:g}?"
    if spec.key == "k50" and 0 <= value < 0.5:
        return f"Did you mean b0 = {value:g}?"
    if spec.key == "k50" and 1 < value < 3:
        return "An IAM above 1 needs a table of angles"
    if spec.key == "kappa" and 0 < value < 1:
        return f"Did you mean {'k50' if value > 0.6 else 'b0'} = {value:g}?"
    if spec.key == "b0" and 1.5 < value < 8:
        return f"Did you mean kappa = {value:g}?"
    if spec.key == "pv_gamma" and abs(value) < 1:
        meant = -abs(value) / (100 if abs(value) > 0.01 else 1)
        return f"It is negative, and a share per kelvin rather than a percentage: did you mean {meant:g}?"
    if spec.key == "pv_power" and 0 < value < 1:
        return f"If it is in kW, give {1000 * value:g}"
    if spec.key == "ground_cover" and 1 < value < 10:
        return f"If it is the pitch over the width, give {1 / value:.3g}"
    if spec.key == "max_rotation" and 90 < value <= 180:
        return f"If it is the whole range, give {value / 2:g}"
    if spec.key == "azimuth" and 180 < value <= 360:
        return f"It looks like a compass bearing; here south is 0, so did you mean {value - 180:g}?"
    if spec.key in ("a1", "b1") and -200 < value < 0:
        return f"The equation has the minus sign already: did you mean {-value:g}?"
    if spec.key == "longwave" and value < 50:
        return "Give the sky's downward irradiance (about 300), not the net exchange"
    return None
