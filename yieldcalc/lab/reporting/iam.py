"""The IAM in the report of a fit: as keys of the case, as JSON, as a table and as a plot."""

from typing import Any, NamedTuple

import numpy as np

from ...errors import listed
from ...model.iam import B0Iam, BiaxialIam, Iam, along_axes, b0_from_k50, full_angles
from ...notices import Notice, note, warning
from ..fitting.iam_choice import NODES
from ..fitting.iam_models import TYPICAL_CURVES, Formula, Given, IamRow, Rows, lit_rows
from ..fitting.quasi_dynamic import DynamicFit
from ..output.content import Plot, ReportTable, ThreeDecimals, Trace
from ..output.report import Report
from ..preparation.angles import degrees_of, has_horizontal_tubes
from ..setup import RigSetup

_LABELS = {"k": "Kb", "transversal": "Transversal", "longitudinal": "Longitudinal", "ew": "EW", "ns": "NS"}
_ANGLES = (0.0, *NODES, 90.0)


class _Row(NamedTuple):
    """One row of the IAM, with an entry for each angle."""

    values: list[float]
    standard_errors: list[float | None]
    measured: list[bool]


def add_fitted_iam(report: Report, dynamic: DynamicFit, setup: RigSetup) -> str:
    """Add the IAM of a quasi-dynamic fit, and return the name of its form."""
    iam, figures = dynamic.iam, report.figures
    assert report.case_keys is not None
    if isinstance(iam, Rows):
        form = "table" if len(iam.rows) == 1 else "biaxial"
        angles = list(full_angles(iam.rows[0].nodes) if iam.is_asymmetric else iam.rows[0].nodes)
        rows = {row.name: _fitted_row(row, angles, dynamic) for row in iam.rows}
        report.case_keys |= {"angles": angles} | {name: row.values for name, row in rows.items()}
        if form == "biaxial" and has_horizontal_tubes(setup):
            report.case_keys["tubes"] = "horizontal"
        report.notices += [notice for row in iam.rows for notice in _filled_nodes(row)]
        if dynamic.chooser.b0_suits is False:  # a program that asked for no form expects to find b0
            at_50 = [np.interp([-50, 50] if iam.is_asymmetric else [50], angles, row.values) for row in rows.values()]
            _set_b0(figures, b0_from_k50(float(np.mean(at_50))))
    elif isinstance(iam, Given):
        form, (angles, rows) = "given", _given_rows(iam.iam)
        report.case_keys |= iam.keys
        if isinstance(iam.iam, B0Iam):
            _set_b0(figures, iam.iam.b0)
            figures["held"]["b0"] = iam.iam.b0
    else:
        form, angles, rows = iam.name.replace("kappa", "ambrosetti"), list(_ANGLES), {"k": _formula_row(iam, dynamic)}
    figures["iam"] = {
        "form": form,
        "b0_suits": dynamic.chooser.b0_suits,
        "sides_differ": dynamic.chooser.sides_differ,
        "angles": angles,
        **{name: row._asdict() for name, row in rows.items()},
    }
    _show(report, form, angles, rows, dynamic.estimate.fit.regression.t_95)
    return form


def add_given_iam(report: Report, iam: Iam) -> None:
    """Show the IAM that was given for a steady-state fit."""
    _show(report, "given", *_given_rows(iam), t_95=0)


def _set_b0(figures: dict[str, Any], b0: float) -> None:
    """Put a b0 that was not fitted among the parameters of the JSON."""
    for key, value in (("parameters", b0), ("standard_errors", 0.0), ("confidence", 0.0), ("t_ratios", None)):
        figures[key]["b0"] = value


def _fitted_row(row: IamRow, angles: list[float], dynamic: DynamicFit) -> _Row:
    errors = dynamic.estimate.fit.errors
    written = dynamic.estimate.values | {row.case_name(0): 1.0, row.case_name(90): 0.0, row.case_name(-90): 0.0}
    return _Row(
        [max(written[row.case_name(angle if row.split else abs(angle))], 0.0) for angle in angles],
        [errors.get(row.parameter(angle)) for angle in angles],
        [abs(angle) in row.fitted for angle in angles],
    )


def _given_rows(iam: Iam) -> tuple[list[float], dict[str, _Row]]:
    is_asymmetric = isinstance(iam, BiaxialIam) and (iam.ew, iam.ns) != (iam.ew[::-1], iam.ns[::-1])
    angles = list(full_angles(_ANGLES) if is_asymmetric else _ANGLES)
    ew, ns = (values.tolist() for values in along_axes(iam, np.array(angles)))
    rows = {"k": ew} if ew == ns else {"ew": ew, "ns": ns}
    return angles, {name: _Row(values, [None] * len(angles), [False] * len(angles)) for name, values in rows.items()}


def _formula_row(formula: Formula, dynamic: DynamicFit) -> _Row:
    fit, points = dynamic.estimate.fit, dynamic.estimate.points
    slopes = Formula(formula.name, np.cos(np.radians(_ANGLES))).modifier(fit.values)[1][formula.name]
    errors = (np.abs(slopes) * fit.errors[formula.name]).tolist()
    theta = degrees_of(points["cos_incidence"][lit_rows(points)])
    return _Row(
        along_axes(formula.as_iam(fit.values), np.array(_ANGLES))[0].tolist(),
        [error if 0 < angle < 90 and error else None for angle, error in zip(_ANGLES, errors, strict=True)],
        [0 < a < 90 and formula.name not in fit.held and bool((np.abs(theta - a) <= 5).any()) for a in _ANGLES],
    )


def _filled_nodes(row: IamRow) -> list[Notice]:
    """Say which values of a row are not measured ones."""
    notices, name = [], "IAM" if row.name == "k" else f"{row.name} IAM"
    if row.split and (shared := [f"{node:g}°" for node in row.fitted if node not in row.split]):
        message = f"The {name} at {listed(shared)} was not measured well on both sides, so it is the same on both."
        notices.append(note("iam-node-mirrored", message))
    if filled := [f"{node:g}°" for node in row.nodes[1:-1] if node not in row.fitted]:
        message = (
            f"The {name} at {listed(filled)} was not measured, or not well enough. These values follow "
            f"{TYPICAL_CURVES[row.name]}{', scaled to pass through the measured values' if row.fitted else ''}."
        )
        if row.fitted and row.anchor:
            message += f" Up to {row.anchor:g}° the curve is not scaled, and η0,b rests on that."

        matters = max(row.fitted, default=0) < 50 or row.anchor > 20
        hint = "Measure at these angles too."
        notices.append(warning("iam-nodes-filled", message, hint) if matters else note("iam-nodes-filled", message))
    return notices


def _show(report: Report, form: str, angles: list[float], rows: dict[str, _Row], t_95: float) -> None:
    headings, traces, is_given = ["Angle"], [], form == "given"
    table: list[list[Any]] = [[f"{angle:g}°".replace("-", "−")] for angle in angles]
    for colour, (name, row) in enumerate(rows.items()):
        headings += [_LABELS[name]] if is_given else [_LABELS[name], "Standard error", "Measured"]
        for cells, angle, value, error, measured in zip(table, angles, *row, strict=True):
            cells.append(ThreeDecimals(value))
            if not is_given:
                cells += [error and float(f"{error:.2g}"), ("yes" if measured else "no") * (0 < abs(angle) < 90)]
        traces.append(Trace(_LABELS[name], angles, row.values, "line", colour))
        if shown := [index for index, measured in enumerate(row.measured) if measured]:
            x, y = ([column[index] for index in shown] for column in (angles, row.values))
            errors = [t_95 * (row.standard_errors[index] or 0) for index in shown]
            traces.append(Trace(f"{_LABELS[name]}, measured", x, y, "points", colour, errors))
    title = "Incidence angle modifier" + ", as given" * is_given
    report.tables.insert(1, ReportTable(title, headings, table, only_in_files=form not in ("table", "biaxial")))
    report.plots.append(Plot(title if is_given else "The IAM, with 95 % intervals", "Angle, °", "Kb", traces))
