"""The data for the energy label, from the curve of the power table (CDR (EU) No 811/2013 and 812/2013)."""

from typing import NamedTuple

import numpy as np

from ..case.case import Case
from ..case.modules import modules_of, own_module
from ..model.collector import Collector
from ..model.iam import along_axes
from ..model.rating import BLUE_SKY, RATING_WIND, rated_power

LABEL_DELTA_T = 40.0
LABEL_PLACES = {"eta_col": 0, "eta0": 2, "a1": 2, "a2": 3, "iam_50": 2}
"""The decimals that the form prints; ηcol in %."""
_IRRADIANCE = BLUE_SKY.beam + BLUE_SKY.diffuse


class EnergyLabel(NamedTuple):
    """The figures for the energy label. They refer to 1 m² of the reference area Asol."""

    eta_col: float
    """The power at ΔT = 40 K divided by 1000 W/m², or 0 if that is negative."""
    eta0: float
    """The power at ΔT = 0 K divided by 1000 W/m²."""
    a1: float
    """W/(m² K), in the wind of the power table."""
    a2: float
    iam_50: float
    """The IAM at 50°. It is the common value of both axes if they agree, and else their product."""


def energy_label(case: Case, collector: Collector | None = None, wind: float = RATING_WIND) -> EnergyLabel:
    """The label's figures for the case's collector, or for `collector` if one is given."""
    collector, module = collector or case.collector, own_module(case, modules_of(case))
    scale = module.area / module.reference_area if module else 1.0
    # The curve has no odd term but the linear one, so its slope at 0 K is that between −1 and 1 K.
    below, peak, above, hot = (scale * rated_power(collector, [-1, 0, 1, LABEL_DELTA_T], wind_speed=wind)).tolist()
    ew, ns = (float(row.mean()) for row in along_axes(collector.iam, np.array([-50.0, 50.0])))
    return EnergyLabel(
        eta_col=max(hot, 0) / _IRRADIANCE,
        eta0=peak / _IRRADIANCE,
        a1=round((below - above) / 2, 10),
        a2=scale * collector.coefficients.get("a2", 0.0),
        iam_50=ew if abs(ew - ns) < 0.0051 else ew * ns,
    )
