"""A case's figures as the fields of its JSON."""

from typing import Any

import numpy as np

from ..case.case import Case
from ..model.iam import iam_parameters
from ..model.year import Floats
from ..version import __version__
from .series import HEAT, SERIES
from .site_result import SiteResult
from .siting import Siting


def of_case(case: Case, method: str) -> dict[str, Any]:
    collector, cells = case.collector, case.cells
    of_cells = (
        {
            "pv_power": case.given["pv_power"],
            "pv_gamma": cells.gamma,
            "pv_loss": cells.loss,
            "pv_coupling": cells.coupling,
        }
        if cells
        else {}
    )
    condensation = {"condensation": case.given["condensation"]} if collector.condensation else {}
    return {
        "name": case.name,
        "method": method,
        "version": __version__,
        "area": case.area,
        "area_basis": case.area_basis,
        "test_method": case.test_method,
        "edition": case.edition,
        "wind_counted_from": collector.wind_counted_from,
        "collector": collector.parameters() | iam_parameters(collector.iam) | of_cells | condensation,
    }


def of_siting(siting: Siting) -> dict[str, Any]:
    calibration, mounting = siting.source.calibration, siting.mounting
    return {
        "climate": siting.label,
        "climate_kind": siting.climate.kind,
        "climate_checksum": siting.checksum,
        "calibrated_to": calibration.published_yields if calibration else 0,
        "method": siting.method,
        "tracking": mounting.tracking,
        **{
            key: value
            for key in ("max_rotation", "ground_cover", "rows")
            if (value := getattr(mounting, key)) is not None
        },
        **({"years": list(siting.years)} if siting.years else {}),
    }


def of_site(site: SiteResult, to_basis: float = 1.0) -> dict[str, Any]:
    """One entry of `results`. `to_basis` brings the energies per m² of collector to another area basis."""
    siting, area = site.siting, site.case.area
    irradiation = _energy(siting.annual_irradiation, siting.irradiation, area, 1.0)
    yields: list[dict[str, Any]] = [{"temperature": temperature} for temperature in site.case.settings.temperatures]
    for series in SERIES:
        months, factor = series.monthly(site), to_basis if series.is_per_m2 else 1.0
        for index, value in enumerate(series.values(site) or ()):
            if series is HEAT:
                yields[index] |= _energy(value, site.monthly[index], area, factor)
            elif months is not None:
                yields[index][series.key] = _energy(value, months[index], area, factor)
            else:
                yields[index][series.key] = np.multiply(factor, value).tolist()
                if series.has_module_field and area:
                    yields[index][f"{series.key}_per_module"] = area * value
    return of_siting(siting) | {
        "tilt": siting.mounting.tilt if siting.mounting.uses_tilt else None,
        "azimuth": siting.mounting.azimuth if siting.mounting.uses_azimuth else None,
        "irradiation": irradiation | ({"by_year": list(siting.years.values())} if siting.years else {}),
        "yields": yields,
    }


def _energy(annual: float, monthly: Floats, area: float | None, factor: float) -> dict[str, Any]:
    per_module = area and annual * area
    return {"annual": factor * annual, "monthly": (factor * monthly).tolist(), "annual_per_module": per_module}
