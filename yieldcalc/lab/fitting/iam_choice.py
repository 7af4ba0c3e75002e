"""Choose the IAM of a quasi-dynamic fit: the one that the user gives or asks for, or else b0 if it suits the data."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...case.loading import case_from_keys, load_one, resolve
from ...case.schema import IAM
from ...case.values import Findings
from ...errors import InputError, listed, refusal
from ...model.iam import BiaxialIam, Iam
from ...notices import Notice, note, warning
from ..least_squares.equation import Equation, Values, solve
from ..least_squares.regression import Collinear
from ..preparation.angles import degrees_of, has_horizontal_tubes
from ..preparation.points import Points
from ..setup import RigSetup, is_iam_key
from .iam_comparison import IamFit, misfit
from .iam_models import Formula, Given, IamModel, Rows, given_modifier, lit_rows, row_of, typical
from .iam_sides import Asymmetry, compare_sides, unmeasured_sides
from .term_choice import TermChoice

NODES = (10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0)
MOST_NODES = 9
"""With more, the correlations of two rows would not fit into a cell of the case."""
LARGEST_NODE_ERROR = {"longitudinal": 0.05, "k": 0.1, "transversal": 0.1}
"""A node with a larger standard error is filled. Longitudinal nodes go first, as that row is alike in all tubes."""
LEAST_SPAN = 20.0
"""No IAM can be fitted if the incidence angles span fewer degrees than this."""
TYPICAL_B0, TYPICAL_B0_ERROR = 0.1, 0.05
GIVE_THE_IAM = "Give the measured IAM with --b0, --k50, --kappa or --iam-from."
_GIVE_BOTH_ANGLES = "Add the columns theta_t and theta_l, or give the site and the mounting."


def given_iam(setup: RigSetup) -> tuple[dict[str, Any], Iam] | None:
    """Return the IAM that the user wants to hold, as the keys of a case and as an object; or None."""
    sources = list(dict.fromkeys("iam" if key.startswith("iam.") else key for key in setup.values if is_iam_key(key)))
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


def check_angles_for(iam: Iam, points: Points) -> list[Notice]:
    """Refuse data that lack the two angles of a biaxial IAM, unless its rows are equal."""
    if not isinstance(iam, BiaxialIam) or "theta_ew" in points or points["cos_incidence"].min() > 0.996:
        return []
    if iam.ew != iam.ns:
        raise refusal(
            points.samples.where,
            "this collector's IAM is biaxial; give theta_t and theta_l, theta_ew and theta_ns, or the site",
        )
    return [
        warning(
            "only-whole-angle",
            "The data have only the whole incidence angle, so one row of the biaxial IAM is read at that angle.",
            _GIVE_BOTH_ANGLES,
        )
    ]


def _is_weak(row: str, node: float, value: float, error: float) -> bool:
    """Whether filling a node is better than fitting it."""
    if row != "longitudinal" or error > LARGEST_NODE_ERROR[row]:
        return error > LARGEST_NODE_ERROR[row]
    # The angles beyond are scaled by this node, so it must be known better than the typical curve is, or refute it.
    usual = float(typical(row, np.array(node)))
    return error > 0.003 + (1 - usual) / 5 and abs(value - usual) < 3 * error


@dataclass
class IamChooser:
    """Tries the forms of the IAM. Each trial has all terms that the data can tell apart, so that none distorts it."""

    points: Points
    setup: RigSetup
    choice: TermChoice
    equation: Callable[[IamModel], Equation]
    trusts_the_sun: bool = True
    """False if the clock or the azimuth is wrong, which makes any IAM look asymmetric."""
    notices: list[Notice] = field(default_factory=list)
    is_assumed: bool = False
    b0_suits: bool | None = None
    sides_differ: bool | None = None
    """None if the two sides of the normal could not be compared."""

    def chosen(self) -> IamModel:
        points, form = self.points, self.setup.get("iam")
        theta = degrees_of(points["cos_incidence"][lit_rows(points)])
        is_narrow = len(theta) > 0 and np.ptp(theta) < LEAST_SPAN
        if given := given_iam(self.setup):
            self.notices += check_angles_for(given[1], points)
            held = Given(*given, given_modifier(given[1], points))
            if not is_narrow:
                self._check_given(held)
            return held
        b0 = Formula("b0", points["cos_incidence"])
        if is_narrow:
            return self._assumed(b0, f"The beam came only from {theta.min():.0f}° to {theta.max():.0f}°")
        self.notices += unmeasured_sides(points, self.setup)
        if form in ("table", "biaxial"):
            rows = self._pruned(self._rows(form))
            finest = (self._tried() or [rows])[-1] if form == "table" else rows
            return (self._with_sides_apart(finest, may_fit=form == "biaxial") or rows).model
        formula = Formula("kappa", b0.cos_incidence) if form == "ambrosetti" else b0
        simple, tried = self._fitted(formula), self._tried()
        better = self._better_than(simple, tried)
        apart = self._with_sides_apart(tried[-1], may_fit=not form) if tried else None
        self.b0_suits = better is None and apart is None if formula is b0 else None
        if apart or better is None:
            return apart.model if apart else formula
        name = "table" if better[0] is tried[0] else "biaxial"
        found = f"The {formula.name} formula differs from the measured IAM by {100 * better[1]:.1f} % (RMS)"
        if form:
            message = f"{found}, so η0,b and the yields are wrong too."
            self.notices.append(warning("iam-does-not-suit", message, f"Use --iam {name}."))
            return formula
        message = f"{found}, so a {'table of angles' if name == 'table' else 'biaxial IAM'} was fitted."
        hint = f"Give --iam {name} to confirm that, or --iam b0 to keep the formula."
        self.notices.append(warning("iam-form-changed", message, hint))
        return better[0].model

    def _fitted(self, model: IamModel) -> IamFit:
        return IamFit(model, self.choice.fullest(self.equation(model)))

    def _check_given(self, given: Given) -> None:
        held, tried = self._fitted(given), self._tried()
        if tried and (sides := self._compare_sides(tried[-1])) and sides.is_signed:
            tried[-1] = sides.apart
        if better := self._better_than(held, tried):
            message = f"The given IAM differs from the measured one by {100 * better[1]:.1f} % (RMS)."
            self.notices.append(warning("iam-does-not-suit", message, "Check the given IAM, or let it be fitted."))

    def _assumed(self, b0: Formula, found: str) -> Formula:
        if "iam" in self.setup:
            raise refusal(self.points.samples.where, f"{found}, so no IAM can be fitted. {GIVE_THE_IAM.rstrip('.')}")
        message = f"{found}. That says nothing about the IAM, so b0 = {TYPICAL_B0:g} is assumed."
        self.notices.append(warning("iam-assumed", message, GIVE_THE_IAM))
        self.choice.held["b0"], self.is_assumed = TYPICAL_B0, True
        return b0

    def _rows(self, form: str) -> Rows:
        points, nodes = self.points, sorted(set(self.setup.get("nodes", NODES)))
        if len(nodes) > MOST_NODES:
            raise refusal(self.setup.place("nodes"), f"give at most {MOST_NODES} nodes, not {len(nodes)}")
        if form == "table":
            return Rows((row_of("k", "theta", nodes, points),))
        if "theta_ew" not in points:
            raise refusal(
                points.samples.where,
                "a biaxial IAM needs theta_t and theta_l, theta_ew and theta_ns, or the site and mounting",
            )
        across, along = ("theta_ns", "theta_ew") if has_horizontal_tubes(self.setup) else ("theta_ew", "theta_ns")
        return Rows((row_of("transversal", across, nodes, points), row_of("longitudinal", along, nodes, points)))

    def _pruned(self, rows: Rows) -> IamFit:
        """Fit the rows, and fill the nodes that the data do not determine, one at a time."""
        values: Values | None = None
        while True:
            try:
                fit = solve(self.equation(rows), self.choice.held, values)
                values, errors = fit.values, fit.errors
            except Collinear as error:
                values, errors = rows.start, dict.fromkeys(rows.start, 0.0) | dict.fromkeys(error.names, np.inf)
                if not rows.start.keys() & error.names:
                    raise
            weak = [
                (row.name == "longitudinal", errors[row.parameter(node)], node, index)
                for index, row in enumerate(rows.rows)
                for node in row.fitted
                if _is_weak(row.name, node, values[row.parameter(node)], errors[row.parameter(node)])
            ]
            if not weak:
                return IamFit(rows, fit)
            *_, weakest, index = max(weak)
            row = rows.rows[index]
            rows = rows.with_row(replace(row, fitted=tuple(node for node in row.fitted if node != weakest)))

    def _tried(self) -> list[IamFit]:
        """The fits with a table and with biaxial rows, as far as the data allow them."""
        tried = []
        for form in ("table", "biaxial")[: 1 + ("theta_ew" in self.points)]:
            try:
                tried.append(self._pruned(self._rows(form)))
            except InputError as error:
                if "nodes" in error.faults[0].where:
                    raise
        return tried

    def _better_than(self, simple: IamFit, tried: list[IamFit]) -> tuple[IamFit, float] | None:
        """Return the rows that fit clearly better than a simple IAM, with the misfit of that IAM; or None."""
        if not tried:
            return None
        table, last = tried[0], tried[-1]
        # No plain cover lets more light through at a slant. So an IAM that rises is of tubes or mirrors, and biaxial.
        rises = any(table.fit.values[name] - 3 * table.fit.errors[name] > 1 for name in table.model.start)
        best = last if last is table or rises or misfit(table, last, self.points) else table
        found = misfit(simple, best, self.points)
        if found and rises and "theta_ew" not in self.points:
            message = (
                "The IAM rises above 1, as it does across tubes, but only the whole incidence angle is known. "
                "The yields of other seasons will be too high."
            )
            self.notices.append(warning("only-whole-angle", message, _GIVE_BOTH_ANGLES))
        return (best, found) if found else None

    def _compare_sides(self, symmetric: IamFit) -> Asymmetry | None:
        if not self.trusts_the_sun:
            return None
        self.sides_differ, asymmetry = compare_sides(symmetric, self.points, self.equation, self.choice.held)
        return asymmetry

    def _with_sides_apart(self, symmetric: IamFit, *, may_fit: bool) -> IamFit | None:
        """Return the fit with an asymmetric IAM, if the two sides of the normal differ and it may be used."""
        if (asymmetry := self._compare_sides(symmetric)) is None:
            return None
        found = f"{asymmetry.finding} ({100 * asymmetry.size:.1f} % of the absorbed beam, RMS)."
        if not asymmetry.is_signed:
            message = f"{found} The angles in the data do not say on which side the sun was, so both are fitted alike."
            hint = "Give the site and the mounting, or the columns theta_ew and theta_ns with their signs."
            self.notices.append(warning("iam-sides-fitted-alike", message, hint))
        elif self.setup.get("symmetric"):
            message = f"{found} Both sides are fitted alike, as the laboratory asked."
            self.notices.append(note("iam-symmetric-on-request", message))
        elif not may_fit:
            message = f"{found} The chosen form of the IAM is the same on both sides."
            self.notices.append(warning("iam-sides-fitted-alike", message, "Use --iam biaxial to fit them apart."))
        else:
            hint = (
                "Check that the collector is asymmetric. A shadow from one side, or a clock or an azimuth that is "
                "slightly off, has the same effect. Give --symmetric to fit both sides alike."
            )
            self.notices.append(warning("iam-asymmetric", f"{found} So each side has its own values.", hint))
            return asymmetry.apart
        return None
