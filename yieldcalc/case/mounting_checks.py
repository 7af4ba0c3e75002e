"""Checks of the keys for tracking, rows and a tracker's limit, which only work in some combinations."""

import numpy as np

from ..model.calibration import CONCENTRATING
from ..model.collector import Collector
from ..model.iam import along_axes
from ..model.mounting import HORIZONTAL_AXIS_MODES, Mounting
from .values import LEAVE_IT_OUT, Findings, Values

_AXES = "ns-axis or ew-axis"


def check_mounting(values: Values, findings: Findings) -> None:
    tracking = values.get("tracking", "fixed")
    if findings.faults and findings.has_refused("tracking"):
        return
    if tracking != "fixed":
        unused = ("azimuth",) if Mounting(tracking=tracking).uses_tilt else ("tilt", "azimuth")
        for key in filter(values.__contains__, unused):
            findings.warn("no-effect", key, f"{key} has no effect with {tracking} tracking.", LEAVE_IT_OUT)
    if "max_rotation" in values and tracking not in HORIZONTAL_AXIS_MODES:
        findings.refuse(
            "max_rotation", f"max_rotation is not modelled with tracking {tracking}; use {_AXES}, or leave it out"
        )
    if "rows" in values:
        if not values["rows"].is_integer():
            findings.refuse("rows", f"rows = {values['rows']:g} is not a whole number")
        if "ground_cover" not in values and not findings.has_refused("ground_cover"):
            findings.refuse(
                "ground_cover", "rows needs ground_cover; give a row's width along its slope over the pitch"
            )
    if "ground_cover" not in values:
        return
    if values.get("area_basis") == "aperture" and not (
        "gross_area" in values and values.keys() & {"area", "aperture_area"}
    ):
        findings.warn(
            "gross-area-missing",
            "ground_cover",
            "The rows cover the ground with their gross area, which is not known. The aperture area is used in its "
            "place, so the yield per m² of ground is too high.",
            "Give area and gross_area.",
        )
    if not values["ground_cover"]:
        findings.refuse("ground_cover", "ground_cover must be above 0; for a free-standing collector leave it out")
    elif tracking not in ("fixed", *HORIZONTAL_AXIS_MODES):
        findings.refuse(
            "ground_cover",
            f"ground_cover is not modelled with {tracking} tracking; use fixed, {_AXES}, or leave it out",
        )
    elif tracking == "fixed" and values.get("tilt", 0) > 90:
        findings.refuse(
            "ground_cover", "ground_cover is not modelled with a tilt above 90°; lower it, or leave this out"
        )


def check_focus(collector: Collector, findings: Findings) -> None:
    """Warn if a concentrating collector has a tracker's limit but no transversal IAM.

    A trough's datasheet prints 1 across the trough, because it is tested on a tracker that never stops.
    """
    if collector.kd < CONCENTRATING and along_axes(collector.iam, np.array([10.0]))[1][0] > 0.5:
        findings.warn(
            "focus-lost-at-limit",
            "max_rotation",
            "When the tracker stops at its limit, the sun leaves the focus. This IAM stays near 1 across the axis, so "
            "the yield is too high.",
            "Give the transversal IAM as it was measured, such as 0 from 2° on.",
        )
