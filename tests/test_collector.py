"""IAM, collector equations and conversions against values worked by hand."""

import numpy as np
import pvlib
import pytest
from helpers import flat_keys

import yieldcalc
from yieldcalc.model.collector import Conditions
from yieldcalc.model.iam import along_axes, beam_modifier, diffuse_modifier
from yieldcalc.model.stagnation import extrapolated_stagnation, standard_stagnation

HOUR = Conditions(*(np.array([value]) for value in (600.0, 200.0, 40.0, 2.0, -80.0)))
PLAIN = 0.739 * (600 + 0.91 * 200) - 3.51 * 40 - 0.017 * 1600


def collector(**changes):
    return yieldcalc.build_case(**flat_keys(**changes)).collector


def iam(**keys):
    return collector(k50=None, **keys).iam


def test_the_2013_equation():
    expected = PLAIN - 0.2 * 2 * 40 + 0.3 * -80 - 0.01 * 2 * 800
    assert collector(c3=0.2, c4=0.3, c6=0.01).power(HOUR) == pytest.approx(expected)


def test_the_2017_equation_counts_the_wind_from_3_metres_a_second():
    expected = PLAIN - 0.2 * -1 * 40 + 0.3 * -80 - 0.01 * -1 * 800 - 0.05 * -1 * -80 - 1e-7 * 40**4
    assert collector(a3=0.2, a4=0.3, a6=0.01, a7=0.05, a8=1e-7).power(HOUR) == pytest.approx(expected)


def test_b0_is_pvlibs_ashrae_and_k50_gives_it():
    angles = np.arange(0.0, 90)
    assert along_axes(iam(b0=0.2), angles)[0] == pytest.approx(pvlib.iam.ashrae(angles, 0.2))
    assert along_axes(collector().iam, np.array([50.0]))[0] == pytest.approx(0.94)


def test_a_table_is_mirrored_and_filled():
    ew, ns = along_axes(iam(angles=[20, 40, 60], ew=[0.9, None, 0.5], ns=[1, 1, 1]), np.array([-75.0, -40, 0, 10]))
    assert ew == pytest.approx([0.25, 0.7, 1, 0.95])
    assert ns == pytest.approx([0.5, 1, 1, 1])


def test_a_double_asymmetric_table_is_the_product_of_its_rows():
    table = iam(angles=[-60, 0, 60], ew=[0.4, 1, 1.3], ns=[0.8, 1, 0.6])
    modifier = beam_modifier(table, np.ones(2), np.array([-30.0, 60]), np.array([30.0, -60]))
    assert modifier == pytest.approx([0.7 * 0.8, 1.3 * 0.8])


@pytest.mark.parametrize(
    ("keys", "ew"),
    [({}, 1.2), ({"tubes": "horizontal"}, 0.8), ({"tracking": "ns-axis"}, 0.8), ({"tracking": "ew-axis"}, 0.8)],
)
def test_which_row_is_transversal(keys, ew):
    assert along_axes(iam(angles=[50], transversal=[1.2], longitudinal=[0.8], **keys), np.array([50.0]))[0] == ew


def test_kd_of_a_whole_angle_table_is_that_of_the_b0_it_samples():
    angles = np.arange(0.0, 91)
    table = iam(angles=angles, k=pvlib.iam.ashrae(angles, 0.15))
    assert diffuse_modifier(table) == pytest.approx(1 / 1.15, abs=0.001)


def test_kd_of_an_asymmetric_table_by_random_rays():
    table = iam(angles=[-60, 0, 60], ew=[0.4, 1, 1.3], ns=[0.8, 1, 0.6])
    x, y = np.random.default_rng(0).uniform(-1, 1, (2, 2_000_000))
    x, y = x[x**2 + y**2 < 1], y[x**2 + y**2 < 1]  # even over the unit disc is cosine-weighted over the hemisphere
    z = np.sqrt(1 - x**2 - y**2)
    angles = [-90, -60, 0, 60, 90]
    ew = np.interp(np.degrees(np.arctan2(x, z)), angles, [0, 0.4, 1, 1.3, 0])
    ns = np.interp(np.degrees(np.arctan2(y, z)), angles, [0, 0.8, 1, 0.6, 0])
    assert diffuse_modifier(table) == pytest.approx(np.mean(ew * ns), abs=0.001)


def test_steady_state_conversion_keeps_a_given_kd():
    assert collector(eta0_b=None, eta0_hem=0.8).eta0_b == pytest.approx(0.8 / (0.85 + 0.15 * 0.91))
    derived = collector(eta0_b=None, eta0_hem=0.8, kd=None, k50=None, b0=0.25)
    assert (derived.kd, derived.eta0_b) == pytest.approx((0.8, 0.8 / 0.97))


def test_unglazed_conversion():
    case = yieldcalc.build_case(eta0_hem=0.535, b1=10.74, b2=1.0997, bu=0.067, kd=0.93103, b0=0.1)
    expected = {"eta0_b": 0.43193, "a1": 14.0391, "a3": 1.0997, "a4": 0.363345, "a6": 0.035845, "a7": 0.030468}
    assert {key: case.collector.parameters()[key] for key in expected} == pytest.approx(expected, rel=2e-5)


def test_stagnation():
    assert standard_stagnation(180, 20, 800) == 230
    simple = collector(eta0_b=0.8, kd=1, a1=3, a2=0.05)  # 800 = 3·100 + 0.05·100²
    assert [extrapolated_stagnation(simple, e) for e in ("bare", "2013", "2017")] == pytest.approx([130, 150, 156])
    assert extrapolated_stagnation(collector(a2=-0.05)) is None
