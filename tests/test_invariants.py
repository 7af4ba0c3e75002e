"""What must hold for any collector, place and mounting."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import flat_keys
from hypothesis import given, settings
from hypothesis import strategies as st

import yieldcalc
from yieldcalc.climate.lookup import find_climate
from yieldcalc.climate.sites import SITES
from yieldcalc.model import annual
from yieldcalc.model.climate import METHODS
from yieldcalc.model.exposure import expose
from yieldcalc.model.irradiance import hay_davies
from yieldcalc.model.mounting import TRACKING_MODES, Mounting, incidence
from yieldcalc.model.sun import Sun
from yieldcalc.model.year import monthly_energy

ROWS = st.lists(st.floats(0.2, 1.8), min_size=4, max_size=4)
IAMS = st.fixed_dictionaries({"b0": st.floats(0, 0.5)}) | st.fixed_dictionaries(
    {"angles": st.just([-60, -30, 30, 60]), "ew": ROWS, "ns": ROWS}
)
KEYS = st.fixed_dictionaries(
    {
        "eta0_b": st.floats(0.3, 0.9),
        "kd": st.floats(0.1, 1.3),
        "a1": st.floats(0.3, 8),
        "a2": st.floats(0, 0.02),
        "iam": IAMS,
        "climates": st.sampled_from(list(SITES)),
        "tilt": st.floats(0, 90),
        "azimuth": st.floats(-180, 180),
        "tracking": st.sampled_from(TRACKING_MODES),
        "method": st.sampled_from(METHODS),
    },
    optional={"a3": st.floats(0, 0.1), "a4": st.floats(0, 0.5), "a6": st.floats(0, 0.02)},
)


def calculate(keys):
    return yieldcalc.calculate(yieldcalc.build_case(**keys))


@settings(max_examples=40)
@given(KEYS)
def test_yield_falls_with_temperature_and_hours_sum_to_months_and_year(keys):
    result = calculate(keys)
    year, months, hours = result.annual().iloc[0], result.monthly(), result.hourly()
    assert year.yield_25 >= year.yield_50 >= year.yield_75 >= 0
    for temperature in (25, 50, 75):
        assert months[f"yield_{temperature}"].sum() == pytest.approx(year[f"yield_{temperature}"])
        february = hours[f"output_{temperature}"].iloc[744:1416].sum() / 1000
        assert february == pytest.approx(months[f"yield_{temperature}"].iloc[1])
        assert hours[f"output_{temperature}"].sum() / 1000 == pytest.approx(year[f"yield_{temperature}"])


@settings(max_examples=25)
@given(KEYS, st.floats(0.5, 1))
def test_output_per_module_does_not_depend_on_the_area_basis(keys, share):
    scaled = {key: value * share for key, value in keys.items() if key in ("eta0_b", "a1", "a2", "a3", "a4", "a6")}
    aperture = calculate(keys | {"area": 2 * share, "area_basis": "aperture"}).annual(per_module=True)
    gross = calculate(keys | scaled | {"area": 2}).annual(per_module=True)
    assert gross.filter(like="yield").to_numpy() == pytest.approx(aperture.filter(like="yield").to_numpy())


@given(st.sampled_from([-90, -23.45, 0, 23.45, 90]) | st.floats(-90, 90), st.floats(-180, 180), KEYS)
def test_no_nan_anywhere_on_earth(latitude, longitude, keys):
    year = replace(find_climate("davos"), latitude=latitude, longitude=longitude)
    exposure = expose(year, Mounting(keys["tilt"], keys["azimuth"], keys["tracking"]), keys["method"])
    assert np.isfinite(annual.hourly_output(yieldcalc.build_case(**keys).collector, exposure, [50])).all()


@pytest.mark.parametrize("tracking", TRACKING_MODES)
def test_the_sun_in_the_zenith(tracking):
    sun = Sun(np.zeros(1), np.zeros(1), np.ones(1), np.full(1, 1367.0))
    plane = incidence(sun, Mounting(0, 0, tracking))
    beam, diffuse = hay_davies(np.full(1, 1000.0), np.full(1, 900.0), sun, plane, 0.2, clamp=False)
    assert np.hstack([beam, diffuse, plane.theta_ew, plane.theta_ns]) == pytest.approx([900, 100, 0, 0], abs=0.002)


@given(st.floats(20, 65))  # on a steeper plane, the January sun of Davos rises above the normal too
@settings(max_examples=10)
def test_negative_ew_is_the_morning_and_positive_ns_the_summer(tilt):
    def hours(ew, ns):
        table = {"angles": [-60, 0, 60], "ew": ew, "ns": ns}
        keys = flat_keys(k50=None, iam=table, climates="davos", tilt=tilt)
        return calculate(keys).hourly().output_25.to_numpy().reshape(365, 24)

    plain = hours([1, 1, 1], [1, 1, 1])
    lost = plain - hours([0.2, 1, 1], [1, 1, 1])
    assert lost[:, :12].sum() > 1000
    assert lost[:, 13:].sum() == pytest.approx(0, abs=1e-6)
    lost = plain - hours([1, 1, 1], [1, 1, 0.2])
    assert lost[150:200].sum() > 1000 > lost[:15].sum() * 10


@pytest.mark.parametrize("form", ["b0", "kappa", "k", "symmetric", "one-sided"])
@pytest.mark.parametrize("terms", [{}, {"a3": 1.0, "a4": 0.5, "a6": 0.03, "a7": -0.05, "a8": 1e-8}])
def test_many_collectors_at_once_give_the_sums_of_their_own_hours(form, terms):
    rng = np.random.default_rng(1)

    def collector():
        row, other = rng.uniform(0.5, 1.5, (2, 4)).tolist()
        iam = {
            "b0": {"b0": rng.uniform(0, 0.4)},
            "kappa": {"kappa": rng.uniform(2, 6)},
            "k": {"angles": [20, 40, 60, 80], "k": row},
            "symmetric": {"angles": [20, 40, 60, 90], "ew": row, "ns": other},
            "one-sided": {"angles": [-60, -30, 30, 60], "ew": row, "ns": other},
        }[form]
        losses = {key: value * rng.uniform(0.1, 1) for key, value in {"a1": 12, "a2": 0.03, **terms}.items()}
        return yieldcalc.build_case(eta0_b=rng.uniform(0.3, 0.9), kd=rng.uniform(0.5, 1.2), **losses, **iam).collector

    collectors, temperatures = [collector() for _ in range(annual.BAND + 30)], [-5, 25, 75, 400]
    exposure = expose(find_climate("athens"), Mounting(50, 40), "scenocalc")
    together = annual.monthly_output(annual.group(collectors), exposure, temperatures)
    alone = [list(map(monthly_energy, annual.hourly_output(one, exposure, temperatures))) for one in collectors]
    np.testing.assert_allclose(together, alone, rtol=1e-11, atol=1e-15)
    assert ((together == 0) == np.equal(alone, 0)).all()
