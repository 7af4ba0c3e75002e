"""Which IAM a time series gets: the one that is given or asked for, or b0 unless it plainly does not suit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from ...case.loading import case_from_keys, load_one, resolve
from ...case.schema import IAM
from ...case.values import Findings
from ...errors import InputError, listed, refusal
from ...model.iam import BiaxialIam, Iam
from ..least_squares.equation import CollectorFit, Equation, solve
from ..least_squares.regression import Collinear
from ..preparation.angles import degrees_of, has_horizontal_tubes
from ..preparation.points import Points
from ..setup import RigSetup, is_of_the_iam
from .iam_models import Formula, Given, Optics, Rows, given_modifier, lit_rows, row_of, typical
from .term_choice import Choice

NODES = (10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0)
MOST_NODES = 9
"""With more, the correlations of two rows would not fit into a cell of the case."""
LARGEST_NODE_ERROR = {"longitudinal": 0.05, "k": 0.1, "transversal": 0.1}
"""A node with a larger standard error is filled, the longitudinal ones first: that row is much alike in all tubes."""
PLAIN_MISFIT = 0.01
"""Of the absorbed beam, RMS. Two forms of the IAM that differ by less suit the data alike."""
LEAST_SPAN = 20.0
"""Degrees of incidence, below which no IAM can be fitted."""
TYPICAL_B0, TYPICAL_B0_ERROR = 0.1, 0.05


def given_iam(setup: RigSetup) -> tuple[dict[str, Any], Iam] | None:
    """The IAM to hold, with its keys for a case."""
    sources = list(
        dict.fromkeys("iam" if key.startswith("iam.") else key for key in setup.values if is_of_the_iam(key))
    )
    if "iam" in setup and sources[1:] and setup.values["iam"] in ("b0", "ambrosetti"):
        form = "kappa" if setup.get("iam") == "ambrosetti" else "b0"
        sources = [key for key in sources if key != "iam" or not any(form in s.replace("k50", "b0") for s in sources)]
    if sources[1:]:
        raise refusal(setup.place(sources[1]), f"{listed(sources)} each say what the IAM is; keep one")
    if "iam_from" in setup:
        case = load_one(resolve(setup.get("iam_from")), {})
        keys = {spec.key: case.given[spec.key] for spec in IAM if spec.key in case.given}
    else:
        keys = setup.table("iam") | {key.removeprefix("fix."): setup.get(key) for key in sources if key != "iam"}
    if not keys:
        return None
    if "transversal" in keys and ("tubes" in setup or has_horizontal_tubes(setup)):
        keys["tubes"] = "horizontal" if has_horizontal_tubes(setup) else "up-slope"
    any_collector = {"eta0_b": 0.5, "kd": 1.0, "a1": 1.0, "a2": 0.0}
    case = case_from_keys(any_collector | {"iam": keys}, Findings(setup.findings.file), "")
    return {key: value for key, value in case.given.items() if key not in any_collector}, case.collector.iam


def check_angles_for(iam: Iam, points: Points) -> list[str]:
    if not isinstance(iam, BiaxialIam) or "theta_ew" in points or points["cos_incidence"].min() > 0.996:
        return []
    if iam.ew != iam.ns:
        raise refusal(
            points.samples.where,
            "this collector's IAM is biaxial; give theta_t and theta_l, theta_ew and theta_ns, or the site",
        )
    return ["The file has only the whole incidence angle, so one row of the IAM is read at that angle."]


def _misses(name: str, misfit: float) -> str:
    return f"{name} does not suit the data: its curve misses the beam by {100 * misfit:.1f} % (RMS)"


def _is_weak(row: str, node: float, value: float, error: float) -> bool:
    """Whether filling a node is better than fitting it."""
    if row != "longitudinal" or error > LARGEST_NODE_ERROR[row]:
        return error > LARGEST_NODE_ERROR[row]
    # The angles beyond are scaled by this node, so it must be known better than the typical curve is, or refute it.
    usual = float(typical(row, np.array(node)))
    return error > 0.003 + (1 - usual) / 5 and abs(value - usual) < 3 * error


@dataclass
class IamChooser:
    """All forms are tried with every term that the data can tell apart, so that a missing term distorts none."""

    points: Points
    setup: RigSetup
    choice: Choice
    equation: Callable[[Optics], Equation]
    warnings: list[str] = field(default_factory=list)
    is_assumed: bool = False
    b0_suits: bool | None = None

    def chosen(self) -> Optics:
        points, form = self.points, self.setup.get("iam")
        theta = degrees_of(points["cos_incidence"][lit_rows(points)])
        is_narrow = len(theta) > 0 and np.ptp(theta) < LEAST_SPAN
        if given := given_iam(self.setup):
            self.warnings += check_angles_for(given[1], points)
            held = Given(*given, given_modifier(given[1], points))
            if not is_narrow and (better := self._better_than(held, self.choice.fullest(self.equation(held)))):
                self.warnings.append(f"{_misses('The given IAM', better[1])}; check it, or let it be fitted.")
            return held
        b0 = Formula("b0", points["cos_incidence"])
        if is_narrow:
            return self._assumed(b0, f"The beam came only from {theta.min():.0f}° to {theta.max():.0f}°")
        formula = Formula("kappa", b0.cos_incidence) if form == "ambrosetti" else b0
        simple = self.choice.fullest(self.equation(formula))
        if form in ("table", "biaxial"):
            return self._pruned(self._rows(form))[0]
        better = self._better_than(formula, simple)
        self.b0_suits = better is None if formula is b0 else None
        if better is None:
            return formula
        rows, misfit = better
        name = "table" if len(rows.rows) == 1 else "biaxial"
        found = _misses(formula.name, misfit)
        if form:
            self.warnings.append(f"{found}, so η0,b and the yields are wrong too; use --iam {name}.")
            return formula
        self.warnings.append(f"{found}. So the IAM is fitted as with --iam {name}; give that, or --iam b0 to insist.")
        return rows

    def _assumed(self, b0: Formula, found: str) -> Formula:
        advice = "give the measured IAM with --b0, --k50, --kappa or --iam-from"
        if "iam" in self.setup:
            raise refusal(self.points.samples.where, f"{found}, so no IAM can be fitted; {advice}")
        self.warnings.append(f"{found}, which says nothing of the IAM, so b0 = {TYPICAL_B0:g} is assumed; {advice}.")
        self.choice.held["b0"], self.is_assumed = TYPICAL_B0, True
        return b0

    def _rows(self, form: str) -> Rows:
        points, nodes = self.points, sorted(set(self.setup.get("nodes", NODES)))
        if len(nodes) > MOST_NODES:
            raise refusal(self.setup.place("nodes"), f"give at most {MOST_NODES} nodes, not {len(nodes)}")
        if form == "table":
            return Rows((row_of("k", nodes, degrees_of(points["cos_incidence"]), points),))
        if "theta_ew" not in points:
            raise refusal(
                points.samples.where,
                "a biaxial IAM needs theta_t and theta_l, theta_ew and theta_ns, or the site and mounting",
            )
        across, along = ("theta_ns", "theta_ew") if has_horizontal_tubes(self.setup) else ("theta_ew", "theta_ns")
        pairs = (("transversal", across), ("longitudinal", along))
        return Rows(tuple(row_of(name, nodes, points[key], points) for name, key in pairs))

    def _pruned(self, rows: Rows) -> tuple[Rows, CollectorFit]:
        """Without the nodes that the data do not determine."""
        while True:
            try:
                fit = solve(self.equation(rows), self.choice.held)
                values, errors = fit.values, fit.errors
            except Collinear as error:
                values, errors = rows.start, dict.fromkeys(rows.start, 0.0) | dict.fromkeys(error.names, np.inf)
                if not rows.start.keys() & error.names:
                    raise
            weak = [
                (row.name == "longitudinal", errors[row.key(node)], node, row.key(node))
                for row in rows.rows
                for node in row.fitted
                if _is_weak(row.name, node, values[row.key(node)], errors[row.key(node)])
            ]
            if not weak:
                return rows, fit
            rows = rows.without(max(weak)[-1])

    def _better_than(self, formula: Optics, simple: CollectorFit) -> tuple[Rows, float] | None:
        """The rows that plainly fit better, if there are any, with the formula's misfit."""
        tried = []
        for form in ("table", "biaxial")[: 1 + ("theta_ew" in self.points)]:
            try:
                tried.append(self._pruned(self._rows(form)))
            except InputError as error:
                if "nodes" in error.faults[0].where:
                    raise
        if not tried:
            return None
        table, last = tried[0], tried[-1]
        # No plain cover lets more through at a slant, so an IAM that rises is of tubes or mirrors, and biaxial.
        rises = any(table[1].values[name] - 3 * table[1].errors[name] > 1 for name in table[0].start)
        best = last if last is table or rises or self._misfit(*table, *last) else table
        misfit = self._misfit(formula, simple, *best)
        if misfit and rises and last is table:
            self.warnings.append(
                "The IAM rises above 1, as that of tubes does across them, but only the whole angle is known; "
                "give theta_t and theta_l, or the site and mounting, or the yields of other seasons will be too high."
            )
        return (best[0], misfit) if misfit else None

    def _misfit(self, plain: Optics, plain_fit: CollectorFit, rich: Rows, rich_fit: CollectorFit) -> float:
        """By how much of the absorbed beam the two differ, RMS; 0 unless that is both large and beyond chance."""
        absorbed, richer = (
            fit.values["eta0_b"] * optics.modifier(fit.values)[0] * self.points["beam"]
            for optics, fit in ((plain, plain_fit), (rich, rich_fit))
        )
        misfit = float(np.linalg.norm(absorbed - richer) / max(float(np.linalg.norm(richer)), 1e-9))
        if misfit < PLAIN_MISFIT or not rich.start:
            return 0.0
        honest = rich_fit.with_persistence().errors
        inflation = np.mean([np.square(honest[name] / max(rich_fit.errors[name], 1e-300)) for name in rich.start])
        gain = rich_fit.regression.degrees_of_freedom * (plain_fit.rms**2 - rich_fit.rms**2)
        return misfit if gain > inflation * rich_fit.rms**2 * special.chdtri(len(rich.start), 0.001) else 0.0
