"""What every report says about its origin: the laboratory and the sample, the sensors, and the files' checksums."""

import hashlib
from pathlib import Path

import numpy as np

from ..output.content import ReportTable
from ..output.report import Report
from ..preparation.points import Points
from ..setup import REPORT_HEAD, SENSORS, RigSetup

_SENSOR_LABELS = {
    "irradiance": "Irradiance",
    "flow": "Flow",
    "temperature_rise": "Outlet minus inlet temperature",
    "temperature": "Fluid minus air temperature",
    "wind_speed": "Wind speed",
    "longwave": "Long-wave irradiance",
}
_ONLY_IF_GIVEN = ("wind_speed", "longwave")


def add_head(report: Report, setup: RigSetup, of_the_test: dict[str, str] | None = None) -> None:
    """Add the facts from the set-up file, of which those that are not given stay blank, and the checksums.

    Call it after all work is done, since it also names the set-up's values that were not read.
    """
    given = {"laboratory": setup.values.get("case.laboratory", ""), "sample": setup.get("name", "")}
    given |= setup.table("report")
    facts = {spec.label: str(given.get(key, "")) for key, spec in REPORT_HEAD.items()}
    report.signatures = {role: facts.pop(role) for role in ("Tested by", "Approved by")}
    flow, remarks = facts.pop("Nominal flow"), facts.pop("Remarks")
    report.head = facts | (of_the_test or {}) | {"Nominal flow": flow, "Remarks": remarks}
    report.inputs = list(dict.fromkeys([*report.inputs, *setup.files]))
    checksums = [{"name": path.name, "sha256": _checksum(path)} for path in report.inputs if path.is_file()]
    report.figures["checksums"] = checksums
    rows = [list(entry.values()) for entry in checksums]
    report.tables.append(_sensors(setup))
    report.tables += [ReportTable("Checksums of the input files", ["File", "SHA-256"], rows, True, True)] * bool(rows)
    report.notices = [*setup.findings.notices, *report.notices, *setup.without_effect()]


def collector_facts(points: Points, setup: RigSetup, edition: int | None) -> dict[str, str]:
    """The facts of a collector test for the head of its report."""
    area = setup.get("area")
    flows = [
        f"{float(np.median(points[key])):.4g} {unit} (median)"
        for key, unit in (("mass_flow", "kg/s"), ("volume_flow", "l/h"))
        if key in points
    ]
    return {
        "Edition of the equation": str(edition or setup.values.get("edition", "")),
        "Area": f"{area:g} m²" if area else "",
        "Area basis": setup.get("area_basis", ""),
        "Test fluid": setup.values.get("fluid", setup.values.get("case.test_fluid", "")),
        "Measured flow": "".join(flows),
    }


def _checksum(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _sensors(setup: RigSetup) -> ReportTable:
    rows = []
    for name, spec in SENSORS.items():
        size = setup.values.get(f"sensors.{name}")
        instrument, calibration = (setup.get(f"{table}.{name}", "") for table in ("instruments", "calibrations"))
        texts = "; ".join(filter(None, [instrument, calibration and f"calibration: {calibration}"]))
        if size is not None or texts or name not in _ONLY_IF_GIVEN:
            rows.append([_SENSOR_LABELS[name], "" if size is None else f"{size:g} {spec.unit}", texts])
    headings = ["Quantity", "Uncertainty", "Instrument and calibration reference"]
    return ReportTable("Sensors, with their standard uncertainties", headings, rows, True, True)
