"""Every figure on a climate of several years is the mean of that figure on each year alone."""

import numpy as np
import pytest
from helpers import flat_keys

import yieldcalc

ERRORS = "eta0_b 0.739 ± 0.01; a1 3.51 ± 0.2"


@pytest.mark.parametrize(
    ("keys", "column"),
    [
        ({"eta0_b": 0.5, "pv_power": 350, "pv_gamma": -0.004}, "electricity_50"),
        ({"standard_errors": ERRORS}, "confidence_50"),
        ({"ground_cover": 0.6}, "per_ground_50"),
    ],
)
def test_a_further_series_is_the_mean_of_the_years(two_years, keys, column):
    case = yieldcalc.build_case(**flat_keys(**keys))
    both, first, second = (
        yieldcalc.calculate(case, climates=file).annual()[column].item() for file in two_years.values()
    )
    assert first != pytest.approx(second, rel=0.02) and both == pytest.approx((first + second) / 2)


def test_the_map_of_orientations_is_the_mean_of_the_years(two_years):
    found = [yieldcalc.orient("flat-plate", climates=file, temperatures=[50]) for file in two_years.values()]
    both, first, second = (one.map().to_numpy() for one in found)
    assert first.max() != pytest.approx(second.max(), rel=0.02)
    np.testing.assert_allclose(both, (first + second) / 2, rtol=1e-5)
    assert found[0].best().annual.item() == pytest.approx(both.max(), rel=0.003)
