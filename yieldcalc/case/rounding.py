"""How far a published figure can be from its recomputed value, because the printed parameters are rounded."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from ..model.collector import Collector
from ..model.rating import BLUE_SKY, RATING_WIND, Sky, rated_power
from ..model.year import Floats
from .case import Case
from .parameters import build_collector
from .schema import FIELDS, IAM_ROWS, PARAMETERS
from .values import Findings

BEYOND_TEST = 30.0
"""A power table ends this many kelvin above the largest tested ΔT."""
_ROUNDED = (*(spec.key for spec in PARAMETERS if spec.key != "a5"), "b0", "k50", "kappa")


def half_unit(value: float, decimals: int) -> float:
    """Half the last digit of a number that was printed with `decimals` places, or with more if it has more.

    A cell keeps no trailing zeros, so 0.9 in a column of two decimals is 0.90.
    """
    exponent = Decimal(f"{value:.12g}").normalize().as_tuple().exponent
    return 0.5 * 10.0 ** min(int(exponent), -decimals)


def figure_rounding(published: float, decimals: int = 0) -> float:
    """How far rounding may have moved a published figure that the form prints with `decimals` places.

    A workbook stores a calculated figure with all its digits. It is then judged as the form would print it, since no
    two programs agree to the last digit.
    """
    is_unrounded = float(f"{published:.6g}") != published
    return 0.5 * 10.0**-decimals if is_unrounded else half_unit(published, decimals)


def nudged_collectors(case: Case) -> Iterator[Collector]:
    """The collector with one printed number at a time moved by half its last digit."""

    def nudged(key: str, value: object) -> Collector:
        return build_collector({**case.given, key: value}, Findings())

    for key in _ROUNDED:
        if key in case.given and (case.given[key] or key in ("a1", "a2")):  # any other 0 means "no such term"
            yield nudged(key, case.given[key] + half_unit(case.given[key], FIELDS[key].decimals))
    if "eta0_hem" in case.given and case.edition == 2006:  # a sheet may print η0,hem·G, without allowing for Kb(15°)
        yield nudged("edition", "2013")
    for key in IAM_ROWS:
        if key in case.given:
            # The output rises with every value of a row, so moving them all at once is the worst case.
            pairs = zip(case.given["angles"], case.given[key], strict=True)
            yield nudged(key, tuple(v if v is None or abs(a) in (0, 90) else v + half_unit(v, 2) for a, v in pairs))


def printed_power(
    collector: Collector, delta_t: Floats | list[float], sky: Sky = BLUE_SKY, wind: float = RATING_WIND
) -> Floats:
    """The power in W/m² as a datasheet prints it, with 0 for a negative output."""
    return np.maximum(rated_power(collector, delta_t, sky, wind), 0)


def nudged_powers(case: Case, collectors: Sequence[Collector], delta_t: list[float], wind: float) -> Floats:
    """The power in W/m², by collector and ΔT.

    One more row is added at the end: the first collector's, with the ΔT of the last column moved by half its last
    digit, since that is rounded too.
    """
    last = case.given.get("max_delta_t", np.nan) + BEYOND_TEST
    moved = [value - half_unit(value, 0) if value == last else value for value in delta_t]
    pairs = [*((collector, delta_t) for collector in collectors), (collectors[0], moved)]
    return np.array([printed_power(collector, differences, wind=wind) for collector, differences in pairs])


def rounding_error(published: float, nudged: Floats, area: float | None = None, decimals: int = 0) -> float:
    """The most that rounding can put between a published figure and its recomputed value, `nudged[0]`·`area`.

    The rest of `nudged` is that value with one printed number at a time moved by half its last digit.
    """
    of_parameters, own = float(np.abs(nudged[1:] - nudged[0]).sum()), figure_rounding(published, decimals)
    if area is None:
        return of_parameters + own
    return of_parameters * area + (float(nudged[0]) + of_parameters) * half_unit(area, 2) + own
