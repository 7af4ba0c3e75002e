"""The generator's error on real years that it was not fitted to, as `scripts/generator_accuracy.py` measures it."""

from dataclasses import dataclass
from itertools import compress

from .monthly import Monthly

TEMPERATURES = (25, 50, 75)
YEARS = 38
_MEASURED = {
    (True, True, True): ((0.9, 2.3, 5.9), (2.5, 5.3, 15.9)),
    (True, True, False): ((1.2, 2.4, 5.6), (3.8, 5.5, 13.2)),
    (True, False, True): ((1.0, 2.4, 5.7), (2.4, 5.3, 15.9)),
    (True, False, False): ((1.2, 2.3, 5.3), (3.7, 5.5, 13.2)),
    (False, True, True): ((0.8, 2.2, 5.7), (2.2, 5.2, 18.0)),
    (False, True, False): ((1.1, 2.2, 5.4), (3.5, 5.4, 15.3)),
    (False, False, True): ((2.1, 3.8, 7.6), (6.0, 10.1, 19.2)),
    (False, False, False): ((2.2, 3.8, 7.2), (6.0, 10.3, 19.7)),
}
"""The `typical` and the `largest` errors, by whether the diffuse sums, the anchor and the daily extremes are given."""


@dataclass(frozen=True)
class HeldOutError:
    """The error of the example flat plate's annual yield at the usual tilt, in %, at each of `temperatures` in °C."""

    typical: tuple[float, ...]
    """The root mean square of the errors of all years."""
    largest: tuple[float, ...]
    given: tuple[str, ...]
    """The optional keys that those years were made with."""
    unmeasured: tuple[str, ...]
    """The keys that this year has, and whose effect was not measured."""
    temperatures: tuple[int, ...] = TEMPERATURES
    years: int = YEARS

    def sentences(self) -> list[str]:
        typical, largest, at = (
            " / ".join(f"{value:{form}}" for value in row)
            for row, form in ((self.typical, ".1f"), (self.largest, ".1f"), (self.temperatures, "d"))
        )
        return [
            f"The error of a flat plate's annual yield at {at} °C is typically {typical} %, "
            f"and {largest} % in the worst year.",
            f"This was measured on {self.years} real years that were left out of the fit, each remade from its "
            f"{', '.join(('ghi', 'temp_air', *self.given))}.",
            "It is larger on a wall or a tracker, and errors in the monthly values add to it.",
            *(f"The effect of {key} is not measured." for key in self.unmeasured),
        ]


def held_out_error(monthly: Monthly) -> HeldOutError:
    """The error of years that were made from the same kinds of figures as this one."""
    groups = (("dhi",), ("plane_irradiation",), ("temp_min", "temp_max"))
    diffuse, anchor, extremes = is_given = [getattr(monthly, keys[0]) is not None for keys in groups]
    by_hand = {"daily_range": monthly.daily_range is not None, "spread": monthly.spread != 1}
    return HeldOutError(
        *_MEASURED[diffuse, anchor, extremes],
        given=tuple(key for keys in compress(groups, is_given) for key in keys),
        unmeasured=tuple(key for key, is_set in by_hand.items() if is_set),
    )
