"""Checks that need the finished collector: of converted parameters, and of keys that suit only some collectors."""

from ..errors import listed
from ..model.calibration import is_unglazed
from ..model.collector import Collector
from ..model.conversion import OUT_OF_FOCUS, modifiers_at_15
from .parameters import FOREIGN_TERMS, UNGLAZED_KEYS
from .plausibility import UNLIKELY
from .schema import FIELDS
from .uncertainty import Uncertainty
from .values import Findings, Values


def check_conversion(values: Values, collector: Collector, findings: Findings) -> None:
    """Hold the parameters that were converted from a steady-state test to the same ranges as typed ones."""
    is_blind = values.get("edition") == "2006" and modifiers_at_15(collector.iam).max() < OUT_OF_FOCUS
    if is_blind and values.get("tracking") != "two-axis":
        findings.refuse(
            "eta0_hem",
            "the IAM is close to 0 at 15° along both axes, so eta0_hem of edition 2006 cannot be converted; correct "
            "the IAM, or give tracking two-axis for a dish",
        )
        return
    sources = listed(key for key in ("eta0_hem", "kd", *UNGLAZED_KEYS) if key in values)
    for key, value in collector.parameters().items():
        spec = FIELDS[key]
        if key in values or (key != "eta0_b" and not value):
            continue
        found = f"{key} = {value:.4g}, which is converted from {sources} and the IAM,"
        low, high, hint = UNLIKELY.get(key, (spec.low, spec.high, ""))
        if not spec.low <= value <= spec.high:
            expected = f"{spec.low:g} to {spec.high:g} {spec.unit}".strip()
            findings.refuse("eta0_hem", f"{found} is not possible: expected {expected}; check those values")
        elif not low <= value <= high:
            findings.warn("unlikely-value", "eta0_hem", f"{found} is unlikely.", hint)


def check_stated_errors(values: Values, uncertainty: Uncertainty, findings: Findings) -> None:
    """A term of another edition may stand in a table as 0, but it cannot have an error."""
    if foreign := [name for name in uncertainty.values if name in FOREIGN_TERMS.get(values.get("edition", ""), ())]:
        findings.refuse(
            "standard_errors",
            f"standard_errors has {listed(foreign)}, which edition {values['edition']} does not have; delete that "
            "entry, or correct the edition",
        )


def check_condensation(collector: Collector, findings: Findings) -> None:
    if collector.condensation and not is_unglazed(collector):
        findings.warn(
            "condensation-on-glazed",
            "condensation",
            "Condensation is modelled for an absorber in the open air, but this collector's heat loss is that of a "
            "glazed one, so the yield is probably too high.",
            "Leave condensation out, unless the collector has no cover.",
        )
