"""The part of a report that every fit has: parameters with their errors, terms, the data's range, and the case."""

from typing import Any

import numpy as np

from ...case.schema import FIELDS
from ...notices import note
from ..fitting.estimate import Estimate
from ..output.content import ReportTable, labelled, t_ratio
from ..output.report import Report
from ..setup import RigSetup
from . import data_range

_TEXTS = {
    "a1": "− a1·ΔT", "a2": "− a2·ΔT²", "a3": "− a3·{u}·ΔT", "c3": "− c3·u·ΔT", "a4": "+ a4·L", "c4": "+ c4·L",
    "a5": "− a5·dϑm/dt", "a6": "− a6·{u}·G", "c6": "− c6·u·G", "a7": "− a7·{u}·L", "a8": "− a8·ΔT⁴",
}  # fmt: skip


def loss_terms(estimate: Estimate, edition: str) -> str:
    """The terms that the fit ends with, as a person reads them."""
    texts = [text for name, text in _TEXTS.items() if estimate.fit.values.get(name)]
    return " ".join(texts).format(u="(u − 3 m/s)" if edition == "2017" else "u")


def fit_report(title: str, method: str, estimate: Estimate, setup: RigSetup, spans: list[data_range.Span]) -> Report:
    fit, choice, uncertainty = estimate.fit, estimate.choice, estimate.uncertainty()
    values = {name: value for name, value in fit.values.items() if name in FIELDS}
    errors = {name: fit.errors[name] for name in values}
    figures: dict[str, Any] = {
        "method": method,
        "points": len(estimate.points),
        "parameters": values,
        "standard_errors": errors,
        "confidence": {name: fit.regression.t_95 * error for name, error in errors.items()},
        "t_ratios": {name: t_ratio(value, errors[name]) for name, value in values.items()},
        "residual_rms": fit.rms,
        "held": {name: value for name, value in fit.held.items() if all(name != s.term for s in choice.steps)},
        "steps": choice.figures(),
        "correlation_time": fit.autocorrelation and fit.autocorrelation.minutes,
        "systematic_errors": {
            cause: dict(zip(uncertainty.values, shifts.tolist(), strict=True))
            for cause, shifts in uncertainty.systematic.items()
        },
        "coverage": data_range.figures(spans),
    }
    tables = [_parameters(estimate, figures), *choice.tables(), *_causes(figures), data_range.table(spans)]
    report = Report(title, [], figures, tables=tables, notices=choice.notices(fit) + data_range.notices(spans))
    if fit.autocorrelation:
        minutes = float(f"{fit.autocorrelation.minutes:.2g}")
        message = (
            f"The residuals are correlated over about {minutes:g} min. The standard "
            "errors and t-ratios allow for that, so they differ from those of a plain regression."
        )
        report.notices.append(note("residuals-correlated", message))
    report.case_keys = {name: value for name, value in estimate.values.items() if name in FIELDS}
    report.case_keys |= {key: setup.get(key) for key in ("name", "area_basis", "edition") if key in setup}
    if setup.get("area", np.inf) <= FIELDS["area"].high:
        report.case_keys["area"] = setup.get("area")
    if "fluid" in setup:
        report.case_keys["test_fluid"] = setup.values["fluid"]
    report.case_keys["max_delta_t"] = max(1.0, float(round(estimate.points.delta_t.max())))
    report.case_keys |= setup.table("case") | (uncertainty.to_keys() if uncertainty.values else {})
    if windless := [span for span in spans if span.name == "winds" and not span.covered]:
        # No interval can show this, so the datasheet has to say it.
        wind = windless[0].values
        add_comment(report, f"The test had only wind of {wind.min():.1f} to {wind.max():.1f} m/s.")
    return report


def add_comment(report: Report, sentence: str) -> None:
    """Add to the comments of the fit's case, which its datasheet prints."""
    assert report.case_keys is not None
    report.case_keys["comments"] = f"{report.case_keys.get('comments', '')} {sentence}".strip()


def _parameters(estimate: Estimate, figures: dict[str, Any]) -> ReportTable:
    rows: list[list[Any]] = []
    for name, value in figures["parameters"].items():
        label = labelled(name)
        if name not in estimate.fit.held:
            rows.append([label, value, *(figures[key][name] for key in ("standard_errors", "confidence", "t_ratios"))])
        elif name in estimate.values:
            rows.append([label, value, "held" if name in figures["held"] else "left out", None, None])
    return ReportTable("Parameters", ["Parameter", "Value", "Standard error", "± (95 %)", "t-ratio"], rows)


def _causes(figures: dict[str, Any]) -> list[ReportTable]:
    causes = figures["systematic_errors"]
    names = [name for name in figures["parameters"] if any(name in shifts for shifts in causes.values())][:6]
    rows = []
    for cause, shifts in causes.items():
        counts = (abs(shifts[name]) > 1e-4 * abs(figures["parameters"][name]) + 1e-12 for name in names)
        cells = [float(f"{shifts[name]:.2g}") if shows else 0 for name, shows in zip(names, counts, strict=True)]
        rows += [[cause, *cells]] * any(cells)
    title = "Systematic errors: how far one standard uncertainty moves the parameters"
    return [ReportTable(title, ["Cause", *(FIELDS[name].label for name in names)], rows)] * bool(rows)
