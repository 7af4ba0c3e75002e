"""The report of a quasi-dynamic fit, with its IAM and its plots."""

from typing import Any

import numpy as np

from ...errors import listed
from ...model.iam import B0Iam, KappaIam, along_axes, b0_from_k50
from ..fitting.iam_choice import NODES
from ..fitting.iam_models import TYPICAL_CURVES, Formula, Given, IamRow, Rows, lit_rows
from ..fitting.quasi_dynamic import A8_FROM, Dynamic
from ..output.content import Plot, ReportTable, Trace
from ..output.report import Report
from ..preparation.angles import degrees_of, has_horizontal_tubes
from ..setup import RigSetup
from . import data_range
from .parameters import fit_report, loss_terms
from .traceability import point_listing

_FORMS = {
    "b0": "Kb = 1 − b0·(1/cos θ − 1)",
    "ambrosetti": "Kb = 1 − tan(θ/2)^κ",
    "table": "Kb is linear between the nodes of the whole angle",
    "biaxial": "Kb = KT(θT)·KL(θL), each linear between its nodes",
    "given": "Kb is given, and was held",
}
_LABELS = {"k": "Kb", "transversal": "Transversal", "longitudinal": "Longitudinal", "ew": "EW", "ns": "NS"}


def dynamic_report(dynamic: Dynamic, setup: RigSetup) -> Report:
    estimate, optics, minutes = dynamic.estimate, dynamic.optics, setup.get("average")
    points, fit = estimate.points, estimate.fit
    fits_iam = not isinstance(optics, Given) and not dynamic.chooser.is_assumed
    spans = data_range.spans(points, dynamic=True, unglazed=dynamic.is_unglazed, fits_iam=fits_iam)
    report = fit_report("Quasi-dynamic parameters", "quasi-dynamic", estimate, setup, spans)
    report.figures |= {"average": minutes, "edition": int(dynamic.edition)}
    report.warnings[:0] = dynamic.chooser.warnings
    assert report.case_keys is not None
    report.case_keys["edition"] = dynamic.edition
    form = _add_iam(report, dynamic, setup)
    report.findings += [
        f"q = η0,b·(Kb·Gb + Kd·Gd) {loss_terms(estimate, dynamic.edition)}, in the form of the {dynamic.edition} "
        f"edition. {_FORMS[form]}.",
        f"Least squares over {len(points)} {f'means of {minutes:g} minutes' if minutes else 'rows'}; "
        f"the residuals are {fit.rms:.1f} W/m² (RMS).",
    ]
    if "a8" not in fit.values and dynamic.edition >= "2017":
        report.notes.append(f"a8 is tried only where ϑm − ϑa reaches {A8_FROM:g} K, or with --keep a8.")
    lacking = [name for name, key in (("wind_speed", "wind_speed"), ("longwave", "net_longwave")) if key not in points]
    if dynamic.is_unglazed and lacking:
        report.warnings.append(
            f"The heat loss is that of an unglazed collector, but there is no column {listed(lacking, 'or')}, so the "
            "parameters hold only for the weather of the test. Add it; humidity can stand in for longwave."
        )
    if not minutes and fit.rms > 1 and (near := np.corrcoef(fit.residuals[1:], fit.residuals[:-1])[0, 1]) > 0.5:
        report.warnings.append(
            f"Neighbouring residuals are correlated ({near:.2f}). If the fluid needs longer than a time step to pass "
            "the collector, the parameters are biased; fit means over that time (--average)."
        )
    _add_plots(report, dynamic)
    return report


def _add_iam(report: Report, dynamic: Dynamic, setup: RigSetup) -> str:
    optics, fit, figures = dynamic.optics, dynamic.estimate.fit, report.figures
    assert report.case_keys is not None
    if isinstance(optics, Rows):
        form, rows = ("table", "biaxial")[len(optics.rows) - 1], {r.name: _fitted_row(r, dynamic) for r in optics.rows}
        angles = list(optics.rows[0].nodes)
        report.case_keys |= {"angles": angles} | {name: row["values"] for name, row in rows.items()}
        if form == "biaxial" and has_horizontal_tubes(setup):
            report.case_keys["tubes"] = "horizontal"
        for row in optics.rows:
            _say_what_is_filled(report, row)
        if dynamic.chooser.b0_suits is False:  # a program that asked for no form reads b0, as it always could
            k50 = float(np.mean([np.interp(50, angles, row["values"]) for row in rows.values()]))
            for key in ("standard_errors", "confidence", "t_ratios"):
                figures[key]["b0"] = None if key == "t_ratios" else 0.0
            figures["parameters"]["b0"] = b0_from_k50(k50)
    else:
        angles = [0.0, *NODES, 90.0]
        if isinstance(optics, Given):
            form, rows = "given", _given_rows(optics, angles)
            report.case_keys |= optics.keys
            if isinstance(optics.iam, B0Iam):
                figures["parameters"]["b0"] = figures["held"]["b0"] = optics.iam.b0
                figures["standard_errors"]["b0"], figures["confidence"]["b0"], figures["t_ratios"]["b0"] = (
                    0.0,
                    0.0,
                    None,
                )
        else:
            form, rows = optics.name.replace("kappa", "ambrosetti"), {"k": _formula_row(optics, dynamic, angles)}
    figures["iam"] = {"form": form, "b0_suits": dynamic.chooser.b0_suits, "angles": angles, **rows}
    _show_iam(report, angles, rows, fit.regression.t_95)
    return form


def _fitted_row(row: IamRow, dynamic: Dynamic) -> dict[str, list[Any]]:
    fit = dynamic.estimate.fit
    written = dynamic.estimate.values
    return {
        "values": [1.0, *(max(written[row.key(node)], 0.0) for node in row.nodes[1:-1]), 0.0],
        "standard_errors": [fit.errors.get(row.key(node)) for node in row.nodes],
        "measured": [node in row.fitted for node in row.nodes],
    }


def _given_rows(optics: Given, angles: list[float]) -> dict[str, dict[str, list[Any]]]:
    ew, ns = (values.tolist() for values in along_axes(optics.iam, np.array(angles)))
    rows = {"k": ew} if ew == ns else {"ew": ew, "ns": ns}
    blanks: dict[str, list[Any]] = {"standard_errors": [None] * len(angles), "measured": [False] * len(angles)}
    return {name: {"values": values, **blanks} for name, values in rows.items()}


def _formula_row(optics: Formula, dynamic: Dynamic, angles: list[float]) -> dict[str, list[Any]]:
    fit, points = dynamic.estimate.fit, dynamic.estimate.points
    iam = (B0Iam if optics.name == "b0" else KappaIam)(fit.values[optics.name])
    slopes = Formula(optics.name, np.cos(np.radians(angles))).modifier(fit.values)[1][optics.name]
    errors = (np.abs(slopes) * fit.errors[optics.name]).tolist()
    theta = degrees_of(points["cos_incidence"][lit_rows(points)])
    measured = [0 < a < 90 and optics.name not in fit.held and bool((np.abs(theta - a) <= 5).any()) for a in angles]
    return {
        "values": along_axes(iam, np.array(angles))[0].tolist(),
        "standard_errors": [
            error if 0 < angle < 90 and error else None for angle, error in zip(angles, errors, strict=True)
        ],
        "measured": measured,
    }


def _say_what_is_filled(report: Report, row: IamRow) -> None:
    filled = [node for node in row.nodes[1:-1] if node not in row.fitted]
    if not filled:
        return
    scaled = ", scaled to pass through the measured nodes" if row.fitted else ""
    scaled += f"; it is not scaled up to {row.anchor:g}°, and η0,b rests on that" if row.fitted and row.anchor else ""
    text = (
        f"{_LABELS[row.name]} IAM: {listed(f'{node:g}°' for node in filled)} not measured, or too weakly. Filled with "
        f"{TYPICAL_CURVES[row.name]}{scaled}."
    )
    matters = max(row.fitted, default=0) < 50 or row.anchor > 20
    (report.warnings if matters else report.notes).append(text + " Measure there too." * matters)


def _show_iam(report: Report, angles: list[float], rows: dict[str, dict[str, list[Any]]], t_95: float) -> None:
    headings, traces = ["Angle"], []
    table: list[list[Any]] = [[f"{angle:g}°"] for angle in angles]
    is_given = report.figures["iam"]["form"] == "given"
    for colour, (name, row) in enumerate(rows.items()):
        headings += [_LABELS[name], "Standard error", "Measured"]
        for cells, angle, value, error, measured in zip(table, angles, *row.values(), strict=True):
            remark = "given" if is_given else "yes" if measured else "no"
            cells += [round(value, 3), error and float(f"{error:.2g}"), remark * (0 < angle < 90)]
        traces.append(Trace(_LABELS[name], angles, row["values"], "line", colour))
        if shown := [index for index, measured in enumerate(row["measured"]) if measured]:
            x, y, errors = ([column[i] for i in shown] for column in (angles, row["values"], row["standard_errors"]))
            traces.append(Trace("measured", x, y, "points", colour, [t_95 * error for error in errors]))
    is_formula = report.figures["iam"]["form"] in ("b0", "ambrosetti", "given")
    report.listings.insert(1, ReportTable("Incidence angle modifier", headings, table, for_the_file=is_formula))
    report.plots.append(Plot("The IAM, with 95 % intervals", "Angle, °", "Kb", traces))


def _add_plots(report: Report, dynamic: Dynamic) -> None:
    points, fit = dynamic.estimate.points, dynamic.estimate.fit
    measured = fit.equation.measured
    series = {
        "G, W/m²": points.irradiance,
        "Diffuse share": data_range.diffuse_share(points),
        "θ, °": points.mean(degrees_of(points["cos_incidence"])),
        "ϑm − ϑa, K": points.delta_t,
        "dϑm/dt, K/min": 60 * points.mean(points.rate),
        **{
            label: points.mean(points[key])
            for label, key in (
                ("θEW, °", "theta_ew"),
                ("θNS, °", "theta_ns"),
                ("Wind, m/s", "wind_speed"),
                ("L, W/m²", "net_longwave"),
            )
            if key in points
        },
        "Measured, W/m²": measured,
        "Fitted, W/m²": measured - fit.residuals,
        "Residual, W/m²": fit.residuals,
    }
    columns: dict[str, list[float]] = {label: values.tolist() for label, values in series.items()}
    report.points = point_listing(points, columns)
    columns["Point, in the order of time"] = list(range(1, len(points) + 1))
    span = [float(measured.min()), float(measured.max())]
    traces = [
        Trace("Points", columns["Measured, W/m²"], columns["Fitted, W/m²"], "points"),
        Trace("Equal", span, span[:], "line", 5),
    ]
    report.plots.append(Plot("Fitted against measured power", "Measured, W/m²", "Fitted, W/m²", traces))
    spreads = {
        "temperatures": ("G, W/m²", "ϑm − ϑa, K"),
        "skies": ("G, W/m²", "Diffuse share"),
        "angles": ("θEW, °", "θNS, °") if "theta_ew" in points else ("θ, °", "G, W/m²"),
        "winds": ("ϑm − ϑa, K", "Wind, m/s"),
    }
    for name, (x, y) in spreads.items():
        if y in columns:
            report.plots.append(data_range.scatter(f"Spread of {name}", x, columns[x], y, columns[y]))
    against = {"time": "Point, in the order of time", "irradiance": "G, W/m²", "angle": "θ, °"}
    against |= {"temperature": "ϑm − ϑa, K", "rate of change": "dϑm/dt, K/min", "wind": "Wind, m/s"}
    for name, x in against.items():
        if x in columns:
            y = "Residual, W/m²"
            report.plots.append(data_range.scatter(f"Residuals against {name}", x, columns[x], y, columns[y]))
