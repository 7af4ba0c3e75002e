"""Building a quasi-dynamic collector from the keys of any test method."""

import operator
from collections.abc import Mapping
from typing import Any

from ..errors import listed
from ..model import iam as iams
from ..model.collector import REFERENCE_WIND, TERMS, TERMS_2013, TERMS_2017, Collector
from ..model.conversion import DEFAULT_EPS_ALPHA, beam_modifier_2006, hemispherical_factor, unglazed_to_2017
from ..model.mounting import HORIZONTAL_AXIS_MODES
from .schema import IAM_ROWS
from .values import LEAVE_IT_OUT, Findings, Values

UNGLAZED_KEYS = ("b1", "b2", "bu", "eps_alpha")
IAM_FORMS = (("b0",), ("k50",), ("kappa",), ("k",), ("ew", "ns"), ("transversal", "longitudinal"))
FOREIGN_TERMS = {"2006": TERMS_2017, "2013": TERMS_2017, "2017": TERMS_2013, "2025": (*TERMS_2013, "a7")}
"""The terms that each edition does not have."""


def test_method(values: Values) -> str:
    """`quasi-dynamic`, `steady state` or `unglazed steady state`."""
    if not values.keys().isdisjoint(UNGLAZED_KEYS):
        return "unglazed steady state"
    return "steady state" if "eta0_hem" in values else "quasi-dynamic"


def tubes_are_horizontal(values: Values) -> bool:
    """Whether the longitudinal curve is the EW row. On a horizontal-axis tracker that row takes the whole angle."""
    on_horizontal_axis = values.get("tracking") in HORIZONTAL_AXIS_MODES
    return bool(values.get("tubes", "horizontal" if on_horizontal_axis else "up-slope") == "horizontal")


def build_collector(values: Values, findings: Findings) -> Collector:
    """The quasi-dynamic collector for these keys. It raises `InputError` with all faults found so far, if any."""
    _check_forms(values, findings)
    iam = _build_iam(values, findings)
    findings.raise_faults()
    assert iam is not None
    kd = values["kd"] if "kd" in values else iams.diffuse_modifier(iam)
    if "b1" in values:
        eta0_hem, coefficients = unglazed_to_2017(
            values["eta0_hem"], values["b1"], values["b2"], values["bu"], values.get("eps_alpha", DEFAULT_EPS_ALPHA)
        )
    else:
        eta0_hem = values.get("eta0_hem", 0.0)
        coefficients = {"a1": 0.0, "a2": 0.0} | {name: values[name] for name in TERMS if name in values}
    edition = values.get("edition")
    test_beam = beam_modifier_2006(iam, kd) if edition == "2006" and "eta0_b" not in values else 1.0
    eta0_b = values["eta0_b"] if "eta0_b" in values else eta0_hem / hemispherical_factor(kd, test_beam)
    # b1, b2 and bu count from still air in any edition, and are converted to the 2017 form exactly.
    reference_wind = 0.0 if edition == "2025" and "b1" not in values else REFERENCE_WIND
    if edition:  # a table of several editions may have zeros in the other form's columns
        coefficients = {
            name: value for name, value in coefficients.items() if value or name not in FOREIGN_TERMS[edition]
        }
    # Water condenses on the whole module, whichever area the other parameters refer to.
    condensation = values["condensation"] * gross_per_own_area(values) if "condensation" in values else 0.0
    return Collector(eta0_b, kd, iam, coefficients, values.get("a5"), reference_wind, condensation)


def gross_per_own_area(values: Mapping[str, Any]) -> float:
    """The gross area over the area that the parameters refer to; 1 if one of them is not known."""
    if values.get("area_basis") != "aperture":
        return 1.0
    own = values.get("area", values.get("aperture_area"))
    return float(values["gross_area"] / own) if own and "gross_area" in values else 1.0


def _require(key: str, advice: str, values: Values, findings: Findings) -> None:
    if key not in values and not findings.has_refused(key):
        findings.refuse(key, f"{key} is missing; {advice}")


def _check_edition(values: Values, findings: Findings) -> None:
    old, new = ([key for key in terms if key in values] for terms in (TERMS_2013, TERMS_2017))
    if edition := values.get("edition"):
        if foreign := [key for key in FOREIGN_TERMS[edition] if values.get(key)]:
            own = listed(key for key in (*TERMS_2013, *TERMS_2017) if key not in FOREIGN_TERMS[edition])
            findings.refuse(
                foreign[0],
                f"edition {edition} has no {listed(foreign, 'or')}, but {own}; correct the edition or the names",
            )
    elif old and new:
        findings.refuse(
            new[0],
            f"{listed(old)} (EN 12975, wind from 0 m/s) and {listed(new)} (ISO 9806:2017, wind from 3 m/s) "
            "belong to different wind conventions; give the keys of one form",
        )
    elif (wind := [key for key in ("a3", "a6") if values.get(key)]) and not values.get("a7"):
        findings.warn(
            "edition-assumed",
            "edition",
            f"No edition is given, so the wind in {listed(wind)} is taken to count from 3 m/s, as in ISO 9806:2017.",
            "Give edition 2017 to confirm that, or edition 2025, which counts the wind from 0 m/s.",
        )


def _check_forms(values: Values, findings: Findings) -> None:
    _check_edition(values, findings)
    if unglazed := [key for key in UNGLAZED_KEYS if key in values]:
        if others := [key for key in ("eta0_b", *TERMS) if key in values]:
            findings.refuse(
                others[0],
                f"{listed(others)} and {listed(unglazed)} belong to different forms; "
                "an unglazed steady-state test has eta0_hem, b1, b2 and bu",
            )
            return
        for key in ("eta0_hem", "b1", "b2", "bu"):
            _require(key, "an unglazed steady-state test has eta0_hem, b1, b2 and bu", values, findings)
        return
    if "eta0_b" in values and "eta0_hem" in values:
        findings.refuse("eta0_hem", "both eta0_b (quasi-dynamic) and eta0_hem (steady state) are given; keep one")
    elif "eta0_b" in values:
        _require("kd", "a quasi-dynamic test gives it with eta0_b", values, findings)
    elif "eta0_hem" not in values and not findings.has_refused("eta0_hem"):
        _require("eta0_b", "give it, or eta0_hem for a steady-state test", values, findings)
    _require("a1", "give the heat loss coefficient in W/(m² K)", values, findings)
    if "a2" not in values and not findings.has_refused("a2"):
        findings.warn("a2-missing", "a2", "a2 is not given and is taken as 0.", "Give a2, or give 0 to confirm that.")


def _build_iam(values: Values, findings: Findings) -> iams.Iam | None:
    forms = [form for form in IAM_FORMS if form[0] in values or form[-1] in values]
    if findings.faults and findings.has_refused("b0", "k50", "kappa", "angles", *IAM_ROWS):
        return None
    if not forms:
        findings.refuse(
            "b0",
            "the IAM is missing; give b0, k50, kappa, or angles with k, ew and ns, or transversal and longitudinal",
        )
        return None
    if len(forms) > 1:
        given = listed(key for form in forms for key in form if key in values)
        findings.refuse(forms[1][0], f"{given} are different forms of the IAM; keep one")
        return None
    (form,) = forms
    if "tubes" in values and form[0] != "transversal":
        message = "tubes has no effect, because it applies only to a transversal and a longitudinal IAM row."
        findings.warn("no-effect", "tubes", message, LEAVE_IT_OUT)
    if form[0] in ("b0", "k50", "kappa"):
        if "angles" in values:
            findings.refuse("angles", f"angles has no meaning beside {form[0]}; give rows of values or leave it out")
        if "kappa" in values:
            return iams.KappaIam(values["kappa"])
        return iams.B0Iam(values["b0"] if "b0" in values else iams.b0_from_k50(values["k50"]))
    if not _table_is_sound(form, values, findings):
        return None
    angles, rows = values["angles"], [values[key] for key in form]
    if None in angles:
        keep = [index for index, angle in enumerate(angles) if angle is not None]
        angles, *rows = (tuple(row[index] for index in keep) for row in (angles, *rows))
    full = [iams.full_row(angles, row) for row in rows]
    if form == ("k",):
        return iams.TableIam(iams.full_angles(angles), full[0])
    if form[0] == "transversal" and tubes_are_horizontal(values):
        full.reverse()
    return iams.BiaxialIam(iams.full_angles(angles), *full)


def _table_is_sound(form: tuple[str, ...], values: Values, findings: Findings) -> bool:
    before = len(findings.faults)
    for key in ("angles", *form):
        if key not in values:
            _require(key, f"an IAM table has {listed(('angles', *form))}", values, findings)
    if len(findings.faults) > before:
        return False
    angles = values["angles"]
    given = [angle for angle in angles if angle is not None] if None in angles else angles
    if not all(map(operator.lt, given, given[1:])):
        findings.refuse("angles", "the angles must rise from left to right, each given once")
    elif max(-given[0], given[-1]) < 2:
        findings.refuse("angles", "the angles must be in degrees, not in radians")
    for key in form:
        row = values[key]
        if len(row) != len(angles):
            findings.refuse(key, f"{key} has {len(row)} values for {len(angles)} angles; give one for each")
        elif given is not angles or given[0] < 0:
            _check_sides(key, angles, row, findings)
    return len(findings.faults) == before


def _check_sides(key: str, angles: tuple[float | None, ...], row: tuple[float | None, ...], findings: Findings) -> None:
    known = {}
    for index, (angle, value) in enumerate(zip(angles, row, strict=True)):
        if value is not None and angle is None:
            findings.refuse(key, f"{key} has the value {value:g} under no angle; give its angle", index)
        elif value is not None and angle is not None:
            known[angle] = value
    if key == "k" and min(known, default=0) < 0 and any(known.get(-a) != v for a, v in known.items()):
        findings.refuse(key, "k is a function of the whole incidence angle; give it from 0° to 90°, or use ew and ns")
    for end in (-90, 90):
        if [angle for angle in known if angle * end > 0] == [end] and sum(a * end < 0 for a in known) > 1:
            findings.warn(
                "iam-side-empty",
                key,
                f"{key} has only {end}° on that side of the normal, so the IAM is a straight line there.",
                f"To mirror the other side, leave the value at {end}° blank.",
            )
