"""What is done about the faults that `quality` finds in a year.

Faulty hours count as missing: a few are filled in, and more are refused. A failed beam is left to `beam_repair`.
"""

import numpy as np

from ...errors import Fault
from ...model.sun import Sun
from ...model.year import HOURS
from ...notices import note, warning
from ..quality import components, dead_sensors, sums
from ..quality.stretches import Mask, dates_in, runs_with
from ..record import COMPONENTS, HUMIDITY, SOLAR, Record
from ..timing.clock import ShiftRules
from ..timing.evidence import Clock, daylight_shift, light_of
from . import beam_repair, irradiance_units
from .checks import OPTIONAL
from .clock_repair import align_clock
from .repair import MOST_HOURS, filled
from .year import Finding, Year, faulty_year

MOST_DARK_HOURS = 60
"""So many hours of daylight may be zero. It is more than `MOST_HOURS`, since satellite years have such gaps."""
_ZERO_BY_DAY = "is zero by day"
_DAYLIGHT = 0.1
"""cos θz, for 6° above the horizon."""


def screen(year: Year, record: Record, clock: Clock, shift_rules: ShiftRules, step: float) -> None:
    """Check a year and repair it, or raise `FaultyYear`. `step` is the seconds between the rows of the file."""
    declared = clock.sun()
    stuck = _stuck(year, declared)
    stuck_light = _hours_of([finding for finding in stuck if finding.column in _light_columns(year)])
    before = year.series
    align_clock(year, clock, stuck_light, shift_rules)
    if year.series is not before:
        stuck = _stuck(year, declared)
    # The checks must not depend on the declared time, which is only judged after them.
    shift = daylight_shift([year.series], clock, ~stuck_light) if not stuck_light.all() else None
    if shift is None and clock.is_polar:
        shift = 0.0
    sun = declared if shift is None or abs(shift) < 0.15 else clock.sun(round(shift, 1))

    missing = _without_made_constants(year, record, stuck)
    if shift is not None:
        unit_fault = irradiance_units.fault_of(year.series, sun, step, record.file)
        by_the_sun = _against_the_sun(year, sun, _hours_of([f for f in missing if f.column in SOLAR]))
        if (unit_fault or by_the_sun) and not sums.day_length_fits(light_of(year.series), sun, stuck_light):
            _doubt_the_latitude(year, clock.latitude, by_the_sun)
            shift = None
        elif unit_fault:
            raise faulty_year(year, unit_fault)
        else:
            missing = _with_outages(year, record, by_the_sun, missing, sun)
    _fill_or_refuse(year, record, missing, sun)
    if shift is not None:
        beam_repair.find_failures(year, sun, clock.latitude, stuck_light)


def _light_columns(year: Year) -> tuple[str, ...]:
    """The columns that the global irradiance comes from."""
    return ("ghi",) if "ghi" in year.series else tuple(key for key in COMPONENTS if key in year.series)


def _hours_of(findings: list[Finding]) -> Mask:
    return np.asarray(np.any([np.zeros(HOURS, dtype=np.bool_), *(finding.hours for finding in findings)], axis=0))


def _stuck(year: Year, sun: Sun) -> list[Finding]:
    findings = []
    for key, values in year.series.items():
        if key in SOLAR:
            hours = dead_sensors.stuck_irradiance(values, sun.up, is_global=key == "ghi")
        else:
            hours = dead_sensors.stuck_values(values, dead_sensors.STUCK_HOURS[key])
        if hours.any():
            at = f" at {values[hours][0]:.4g}" if np.ptp(values[hours]) == 0 else ""
            findings.append(Finding(key, f"is stuck{at}", hours))
    return findings


def _without_made_constants(year: Year, record: Record, stuck: list[Finding]) -> list[Finding]:
    """A column that was filled with constants on purpose is used as it is, with a warning."""
    faults = []
    for finding in stuck:
        if finding.column in HUMIDITY or not dead_sensors.is_made_constant(finding.hours):
            faults.append(finding)
        else:
            message = (
                f"The column {finding.column} repeats its values all year, so it is not measured weather. "
                "It is used as it is."
            )
            record.tell(warning("constant-column", message, "Check that you meant these values."))
    return faults


def _against_the_sun(year: Year, sun: Sun, known: Mask) -> list[Finding]:
    """Zeros by day and impossible sums. Each hour gets only the first cause that fits it."""
    series = year.series
    beam = beam_repair.beam_on_horizontal(series, sun)
    ghi = series["ghi"] if "ghi" in series or beam is None else series["dhi"] + beam
    column = "ghi" if "ghi" in series else "dhi"
    zeros = dead_sensors.zeros_by_day(series[column], sun.up)
    findings, known = [Finding(column, _ZERO_BY_DAY, zeros)], known | zeros
    if "ghi" not in series and beam is not None:
        # Without the global irradiance, nothing can stand in for a beam that has failed.
        hours = components.no_beam_for_weeks(ghi, beam, sun) & ~known
        findings.append(Finding("dni" if "dni" in series else "bhi", "is zero", hours))
        known = known | hours
    dim = sums.too_dark_weeks(ghi, sun) | sums.too_dark_months(ghi, sun)
    if beam is not None:
        is_known = known | year.failed_hours(*COMPONENTS)
        if series.keys() & {"dni", "bhi"}:
            if series.keys() >= {"ghi", "dhi"}:  # a beam that is somewhat too high must not pass for a clear sky
                beam = np.where(beam > 1.15 * ghi, beam, np.minimum(beam, ghi - series["dhi"]))
            dim |= sums.dim_clear_sky(ghi, beam * ~is_known, sun)
        else:
            # A diffuse irradiance that is too low makes a cloudy spell look the same, so only a long one counts here.
            hours = sums.dim_clear_sky(ghi, beam * ~is_known * (series["dhi"] > 0.04 * ghi), sun)
            dim |= runs_with(hours, hours, 10 * 24)
    for cause, hours in (("lower", dim), ("higher", sums.too_bright_days(ghi * ~known, sun))):
        if hours.any() and (known & hours).sum() < 0.3 * hours.sum():
            findings.append(Finding(column, f"is {cause} than any sky gives at this latitude", hours))
    return [finding for finding in findings if finding.hours.any()]


def _doubt_the_latitude(year: Year, latitude: float, findings: list[Finding]) -> None:
    message = f"The length of the days does not fit latitude {latitude:g}, so the irradiance could not be checked."
    if findings:
        message += f" At that latitude, {findings[0].column} {findings[0].cause} {dates_in(findings[0].hours)}."
    year.notices.append(warning("latitude-doubtful", message, "Check the latitude: north is positive."))
    year.findings += findings


def _with_outages(year: Year, record: Record, found: list[Finding], stuck: list[Finding], sun: Sun) -> list[Finding]:
    """All that counts as missing. Where the irradiance is zero by day, zeros in other columns are the same outage."""
    outage = next((finding for finding in found if finding.cause == _ZERO_BY_DAY), None)
    if outage is None:
        return found + stuck
    whole_runs, outage.hours = outage.hours, outage.hours & (sun.up > 0)
    if record.is_from_pvgis and _is_left_as_published(year, outage):
        return [finding for finding in found if finding is not outage] + stuck
    others = []
    for key, values in year.series.items():
        is_zero = whole_runs & (np.abs(values) <= (dead_sensors.DARK if key in SOLAR else 0))
        if key != outage.column and is_zero[outage.hours].mean() > 0.9:
            others.append(Finding(key, "is zero", is_zero & outage.hours if key in SOLAR else is_zero))
    explained = {finding.column: finding.hours for finding in others}
    stuck = [
        f for f in stuck if f.column not in explained or (f.hours & explained[f.column]).sum() < 0.9 * f.hours.sum()
    ]
    return found + others + stuck


def _is_left_as_published(year: Year, outage: Finding) -> bool:
    """PVGIS writes a gap in the satellite's pictures as zeros. Small ones stay, so that the sums are those of PVGIS."""
    values = year.series[outage.column]
    lost = filled(values, outage.hours).sum() / values.sum() - 1
    if lost > 0.02:
        return False
    message = (
        f"The irradiance from PVGIS is zero by day {dates_in(outage.hours)}. It is left as published, although about "
        f"{100 * lost:.1f} % of the year's irradiation is missing."
    )
    year.notices.append(note("zeros-in-source", message))
    year.findings.append(outage)
    return True


def _fill_or_refuse(year: Year, record: Record, findings: list[Finding], sun: Sun) -> None:
    year.findings += findings
    outage = _hours_of([finding for finding in findings if finding.cause == _ZERO_BY_DAY])
    needed = ("temp_air", *_light_columns(year))
    # Irradiance that is zero in an outage has a limit of its own.
    counted = [f for f in findings if f.column in needed and not (f.column in SOLAR and outage[f.hours].all())]
    is_too_long = counted and year.filled_hours + _hours_of(counted).sum() > MOST_HOURS
    if is_too_long or (outage & (sun.up > _DAYLIGHT)).sum() > MOST_DARK_HOURS:
        faults = [_fault(finding, record.file) for finding in findings if finding.column in needed]
        raise faulty_year(year, *faults)
    repairs = []
    for finding in findings:
        key, text = finding.column, f"{finding.cause} {dates_in(finding.hours)}"
        if key not in year.series:
            continue
        if key in OPTIONAL and finding.hours.sum() > MOST_HOURS:
            record.leave_out(key, f"it {text}")
            del year.series[key]
        elif key in COMPONENTS and key not in needed and not outage[finding.hours].all():
            year.failed.append(finding)
        else:
            year.series[key] = filled(year.series[key], finding.hours)
            repairs += [f"{key} {text}"] if key in needed else []
    if repairs:
        message = (
            f"Some hours look like an outage, and were filled in from the values around them: {'; '.join(repairs)}."
        )
        year.notices.append(warning("outage-filled", message, "Check that this is good enough for your purpose."))


def _fault(finding: Finding, file: str) -> Fault:
    cause = (
        "a wrong unit or a faulty sensor" if "than any sky" in finding.cause else "an outage of the sensor or logger"
    )
    return Fault(
        f"{file}, column {finding.column}",
        f"{finding.column} {finding.cause} {dates_in(finding.hours)}, which points to {cause}. Too many hours are "
        "faulty to fill them in; put real values there, or use another year",
    )
