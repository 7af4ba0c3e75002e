"""Tell an unglazed collector from a glazed or concentrating one, by its data."""

from ..preparation.points import Points

USUAL_UNGLAZED_LOSS = 8.0
"""No covered collector loses this many W/(m² K)."""
LEAST_UNGLAZED_LOSS = 4.0
"""No unglazed collector loses less than this many W/(m² K), even with insulation on its back."""
_HOTTEST_UNGLAZED = 70.0
"""An unglazed collector is not tested at more than this many kelvins above the air, where it has no output left."""


def is_too_hot_for_unglazed(points: Points) -> bool:
    return bool(points.delta_t.max() > _HOTTEST_UNGLAZED)


def looks_unglazed(loss: float, points: Points) -> bool:
    """Judge by the fitted heat loss in W/(m² K) at ΔT = 0. In a hot test that value is only extrapolated."""
    return loss > USUAL_UNGLAZED_LOSS and not is_too_hot_for_unglazed(points)
