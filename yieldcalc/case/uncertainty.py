"""The keys that carry the errors of a fit into a case. Each is one cell, so it travels wherever a case does.

standard_errors    = "eta0_b 0.7483 ± 0.0021; a1 3.21 ± 0.05; transversal_30 1.27 ± 0.01"
correlation_factor = "1000; 612 791; -55 120 991"
systematic_errors  = "irradiance 1.5 %: -0.011 0 0; flow 0.5 %: 0.0037 0.016 0"

The values stand beside their errors so that a parameter which was edited after the fit is noticed.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import listed
from ..formats.fields import number, since, text
from ..formats.findings import KeyFindings
from ..formats.text import shown
from ..model.collector import TERMS
from ..model.year import Floats

NORMAL_95 = 1.96
# fmt: off
UNCERTAINTY = tuple(since(2, spec) for spec in (
    text("standard_errors", "Standard errors", "Like: eta0_b 0.748 ± 0.002; a1 3.21 ± 0.05"),
    text("correlation_factor", "Correlations", "Their Cholesky factor in thousandths; blank: none"),
    number("coverage_factor", "Coverage factor", "", 1.9, 100, "Student's t for 95 %; blank: 1.96", decimals=2),
    text("systematic_errors", "Systematic errors", "How far each sensor's uncertainty moves each parameter"),
))
# fmt: on
UNCERTAINTY_KEYS = tuple(spec.key for spec in UNCERTAINTY)
_SCALARS = ("eta0_b", "eta0_hem", "kd", *TERMS, "a5", "b1", "b2", "bu", "eps_alpha", "b0", "k50", "kappa")
_ROWS = ("k", "ew", "ns", "transversal", "longitudinal")
_ENTRY = re.compile(r"([\w.+-]+)[\s=]+(\S+?)\s*(?:±|\+/?-)\s*(\S+)")
_FIX = f"fit again, or delete {listed(UNCERTAINTY_KEYS)}"


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The errors of the parameters in `values`, by their keys. An IAM's value is named like `transversal_30`."""

    values: Mapping[str, float]
    root: Floats
    """The covariance of the fit's random errors is root·rootᵀ."""
    coverage_factor: float
    """The half-width of a 95 % interval divided by the standard error."""
    systematic: Mapping[str, Floats]
    """For each cause, how far one standard uncertainty of it moves each parameter."""

    def to_keys(self) -> dict[str, Any]:
        """The keys of a case that hold these errors.

        The Cholesky factor is stored in place of the correlations, because it gives a valid covariance however it is
        rounded.
        """
        errors = np.linalg.norm(self.root, axis=1)
        scaled = self.root / np.where(errors > 0, errors, 1)[:, None]
        # The triangle of a QR decomposition is the Cholesky factor, and exists for a singular matrix too.
        triangle = np.linalg.qr(np.vstack([scaled.T, np.zeros((len(errors), len(errors)))])).R.T
        triangle *= np.where(np.diag(triangle) < 0, -1000, 1000)
        entries = zip(self.values.items(), errors, strict=True)
        keys = {
            "standard_errors": "; ".join(f"{name} {value:.6g} ± {error:.3g}" for (name, value), error in entries),
            "correlation_factor": "; ".join(
                " ".join(str(round(cell)) for cell in row[: index + 1]) for index, row in enumerate(triangle.tolist())
            ),
            "coverage_factor": round(self.coverage_factor, 2),
        }
        negligible = 1e-6 * np.abs(list(self.values.values())) + 0.01 * errors
        causes = [
            f"{cause}: {' '.join(f'{shift:.3g}' for shift in np.where(np.abs(shifts) > negligible, shifts, 0))}"
            for cause, shifts in self.systematic.items()
        ]
        return keys | ({"systematic_errors": "; ".join(causes)} if causes else {})


def _key(name: str) -> str:
    return name if name in _SCALARS else name.rpartition("_")[0]


def _positions(name: str, given: Mapping[str, Any]) -> list[int]:
    """The positions of a node in its row. `k_30` stands for both sides of the normal, `ew_-30` or `ew_+30` for one."""
    pairs = enumerate(zip(given.get("angles", ()), given.get(_key(name), ()), strict=False))
    node = name.rpartition("_")[2]
    return [index for index, pair in pairs if None not in pair and node in (f"{abs(pair[0]):g}", f"{pair[0]:+g}")]


def _is_unchanged(name: str, fitted: float, given: Mapping[str, Any]) -> bool:
    """Whether the case still has the fitted value.

    It may be rounded as on a datasheet, to two or more significant digits or to three decimals.
    """
    found = [given.get(name)] if name in _SCALARS else [given[_key(name)][i] for i in _positions(name, given)]
    roundings = {fitted, round(fitted, 3) or fitted, *(float(f"{fitted:.{digits}g}") for digits in range(2, 8))}
    return bool(found) and roundings.issuperset(found)


def moved(given: Mapping[str, Any], name: str, step: float) -> dict[str, Any]:
    """A case's keys with one of its parameters larger by `step`."""
    if name in _SCALARS:
        return {**given, name: given[name] + step}
    row, positions = given[_key(name)], _positions(name, given)
    return {**given, _key(name): tuple(value + step if i in positions else value for i, value in enumerate(row))}


def taken_as_exact(uncertainty: Uncertainty, given: Mapping[str, Any]) -> list[str]:
    """The case's parameters that move a yield and have no stated error."""
    stated = {"a5", *map(_key, uncertainty.values)}
    return [key for key in (*_SCALARS, *_ROWS) if given.get(key) and key not in stated]


def uncertainty_of(given: Mapping[str, Any], findings: KeyFindings) -> Uncertainty | None:
    """The errors that a case states.

    The result is None if it states none. It is also None if they cannot be read or belong to other parameter values;
    `findings` then gets a fault or a warning.
    """
    if "standard_errors" not in given:
        for key in UNCERTAINTY_KEYS:
            if key in given and not findings.has_refused("standard_errors"):
                findings.warn(
                    "no-effect", key, f"{key} has no effect without standard_errors.", "Give both, or neither."
                )
        return None
    key = "standard_errors"
    try:
        values, errors = _estimates(given[key])
        key = "correlation_factor"
        factor = _factor(given[key], len(values)) if key in given else np.eye(len(values))
        key = "systematic_errors"
        systematic = _causes(given[key], len(values)) if key in given else {}
    except ValueError as error:
        findings.refuse(key, f"{key} {error}; correct it, {_FIX}")
        return None
    if edited := [name for name, value in values.items() if not _is_unchanged(name, value, given)]:
        findings.warn(
            "parameters-edited-after-fit",
            "standard_errors",
            f"These errors belong to a fit with {listed(f'{name} = {values[name]:g}' for name in edited[:4])}. The "
            "case no longer has those values, so no interval is shown.",
            f"Restore the values, {_FIX}.",
        )
        return None
    return Uncertainty(values, errors[:, None] * factor, given.get("coverage_factor", NORMAL_95), systematic)


def _numbers(words: list[str], count: int) -> Floats:
    try:
        values = np.array([float(word.replace(",", ".").replace("−", "-")) for word in words])
    except ValueError:
        values = np.array([np.nan])
    if len(values) != count or not (np.abs(values) < 1e7).all():
        raise ValueError(f"has {shown(' '.join(words))} in place of {count} number{'s' * (count > 1)}")
    return values


def _parts(cell: str) -> list[str]:
    return [part.strip() for part in cell.split(";") if part.strip()] or [cell]


def _estimates(cell: str) -> tuple[dict[str, float], Floats]:
    values, errors = {}, []
    for part in _parts(cell):
        entry = _ENTRY.fullmatch(part)
        if not entry or (entry[1] not in _SCALARS and _key(entry[1]) not in _ROWS):
            raise ValueError(f"has {shown(part)} in place of a parameter, its value and its error, like a1 3.2 ± 0.05")
        value, error = _numbers([entry[2], entry[3]], 2).tolist()
        if entry[1] in values or error < 0:
            raise ValueError(f"has {entry[1]} {'with a negative error' if error < 0 else 'twice'}")
        values[entry[1]] = value
        errors.append(error)
    return values, np.array(errors)


def _factor(cell: str, count: int) -> Floats:
    rows, factor = _parts(cell), np.zeros((count, count))
    if len(rows) != count:
        raise ValueError(f"has {len(rows)} rows for the {count} parameters of standard_errors")
    for index, row in enumerate(rows):
        factor[index, : index + 1] = _numbers(row.split(), index + 1) / 1000
        if factor[index].any() and abs(np.linalg.norm(factor[index]) - 1) > 0.01:
            raise ValueError(f"has the row {shown(row)}, whose length is not 1000")
    return factor


def _causes(cell: str, count: int) -> dict[str, Floats]:
    causes = {}
    for part in _parts(cell):
        cause, _, shifts = part.rpartition(":")
        if not cause or cause in causes:
            raise ValueError(f"has {shown(part)}; each cause needs a name of its own, like flow 0.5 %: 0.004 0.02")
        causes[cause] = _numbers(shifts.split(), count)
    return causes
