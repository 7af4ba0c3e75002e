"""What a system's daily regression gives over a climate year, with a full draw-off each evening."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...calculation.siting import plane_of
from ...case.case import SITES, Settings, checked_values
from ...case.values import Findings
from ...climate.lookup import load_all
from ...climate.options import ReadOptions
from ...errors import InputError, refusal
from ...model.year import Floats
from ...notices import note
from ..output.content import ReportTable
from ..output.report import Report

LABEL = (
    "the daily regression summed over a year with a full draw-off each day; not the long-term prediction of ISO 9459-2"
)
COLDEST_MAINS = 5.0


def add_annual_output(
    report: Report,
    coefficients: Floats,
    climates: list[str] | None,
    temp_mains: float | None,
    keys: Mapping[str, Any],
) -> None:
    """Add the annual output at each climate to the report.

    H and ta are those of the twelve hours around solar noon, as in the test. The output of a day is at least 0.

    `keys` are the mounting and the options for reading weather, named as in a case. A value of None is not given.
    """
    if temp_mains is not None and not 0 <= temp_mains <= 70:
        raise refusal("option temp-mains", f"{temp_mains:g} is outside 0 to 70 °C; is it in kelvin?")
    findings = Findings(options={key: value for key, value in keys.items() if value is not None})
    values = checked_values({}, findings)
    findings.raise_faults()
    report.notices += findings.notices
    settings = Settings(method="corrected", tilt=values.pop("tilt", None), azimuth=values.pop("azimuth", None))
    outcomes, notices = load_all(climates or list(SITES), None, ReadOptions(**values))
    report.notices += notices
    years = []
    for loaded in outcomes:
        if isinstance(loaded, InputError):
            raise loaded
        climate, (siting, exposure, _) = loaded.year, plane_of(loaded, settings, loaded.name)
        report.inputs += filter(None, [loaded.file])
        report.notices += siting.notices
        if len(loaded.years) > 1:
            message = f"The climate has several years, and the latest ({max(loaded.years)}) is used."
            report.notices.append(note("latest-year-used", message, "Choose another with --year.", climate=loaded.name))
        solar_time = (np.arange(24) + 0.5 + climate.sun_shift + climate.longitude / 15 - climate.utc_offset) % 24
        share = np.clip(6.5 - np.abs(solar_time - 12), 0, 1)  # of each hour that lies within the twelve
        irradiation = (exposure.beam + exposure.diffuse).reshape(365, 24) @ share * 0.0036
        air = climate.temp_air.reshape(365, 24) @ share / 12
        mains = max(float(climate.temp_air.mean()), COLDEST_MAINS) if temp_mains is None else temp_mains
        output = float(
            np.maximum(coefficients[0] * irradiation + coefficients[1] * (air - mains) + coefficients[2], 0).sum()
        )
        years.append(
            {
                "climate": climate.name,
                "climate_kind": climate.kind,
                "tilt": siting.mounting.tilt,
                "temp_mains": mains,
                "output_mj": output,
                "output_kwh": output / 3.6,
            }
        )
    report.figures["annual"] = {"label": LABEL, "results": years}
    report.findings.append(f"The annual output is {LABEL.replace('; not', '. It is not')}.")
    headings = ["Site", "Climate", "Tilt, °", "Mains, °C", "MJ", "kWh"]
    report.tables.append(
        ReportTable("Annual output with a full draw-off each day", headings, [list(year.values()) for year in years])
    )
