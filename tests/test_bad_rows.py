"""Converted parameters are checked like typed ones, and no row's fault stops the others."""

import pytest
from helpers import CASES, HEADER, ROW, annual, flat_file, flat_keys, write

import yieldcalc
from yieldcalc.calculation import intervals


def test_a_trough_of_edition_2006_is_converted_as_tested_facing_the_sun(cli):
    options = ("--climate", "davos", "--temperatures", 25)
    old = cli.json("run", CASES / "trough-2006.toml", *options)
    as_2013 = write("t.toml", (CASES / "trough-2006.toml").read_text(encoding="utf-8").replace("2006", "2013"))
    assert old["collector"]["eta0_b"] == pytest.approx(0.6 / (0.85 + 0.15 * 0.1))
    assert annual(old) == annual(cli.json("run", as_2013, *options)) and annual(old)[1] == pytest.approx(750, rel=0.02)


def test_a_dish_of_edition_2006_needs_its_tracker():
    keys = {"eta0_hem": 0.68, "kd": 0, "a1": 0.3, "a2": 0, "edition": 2006, "angles": [2, 90], "k": [0, 0]}
    assert yieldcalc.build_case(**keys, tracking="two-axis").collector.eta0_b == pytest.approx(0.8)
    with pytest.raises(yieldcalc.InputError, match="close to 0 at 15°"):
        yieldcalc.build_case(**keys)


def test_a_converted_parameter_is_checked_like_a_typed_one(cli):
    assert "eta0_b = 1.04, which is converted from" in cli.refusal("run", flat_file(eta0_b=None, eta0_hem=0.9, kd=0.1))
    (notice,) = yieldcalc.build_case(**flat_keys(eta0_b=None, eta0_hem=0.85, kd=0.1)).notices
    assert notice.code == "unlikely-value" and "eta0_b = 0.9827" in notice.message
    unglazed = flat_file(eta0_b=None, a1=None, a2=None, eta0_hem=0.9, b1=150, b2=20, bu=0.02)
    assert "a1 = 210, which is converted from" in cli.refusal("run", unglazed)


@pytest.mark.parametrize(("file", "cause"), [("zero-iam.csv", "IAM is close to 0"), ("bad-error-row.csv", "has a3")])
def test_the_bad_row_is_named_and_the_good_one_is_calculated(cli, file, cause):
    result = cli("batch", CASES / file, "-o", "out.csv", status=2)
    assert "row 3" in result.stderr and cause in result.stderr and "(1 collectors)" in result.stdout
    good, bad = yieldcalc.compare(CASES / file).to_dict("records")
    assert good["athens_50_per_m2"] > 100 and bad["name"] == "bad" and cause in bad["error"]


def test_a_row_that_fails_during_the_calculation_stops_no_other(monkeypatch):
    def overflow(*arguments):
        raise OverflowError("too large")

    monkeypatch.setattr(intervals, "_gradient", overflow)
    table = write("t.csv", f"{HEADER},standard_errors\n{ROW},\n{ROW},a1 3.51 ± 0.1\n{ROW},\n")
    found = yieldcalc.compare(table, climates="davos")
    assert found["davos_50_per_m2"].notna().tolist() == [True, False, True]
    assert "row 3" in found["error"][1] and "too large" in found["error"][1]
