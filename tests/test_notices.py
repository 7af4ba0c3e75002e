"""What the output says about its figures: notices, the stand-ins' error, and the audit's allowance."""

import pytest
from helpers import CASES, HEADER, ROW, codes, flat_file, flat_keys, write

import yieldcalc
from yieldcalc import shipped


def test_the_json_has_each_notice_as_an_object_and_as_a_text(cli):
    document = cli.json("run", flat_file(a2=None, azimuth=170, climates=["davos"]))
    by_code = {notice["code"]: notice for notice in document["notices"]}
    assert by_code["a2-missing"] == {
        "code": "a2-missing",
        "level": "warning",
        "message": "a2 is not given and is taken as 0.",
        "where": "key a2",
        "hint": "Give a2, or give 0 to confirm that.",
    }
    assert by_code["faces-away-from-equator"]["climate"] == "Davos"
    notices = yieldcalc.calculate("case.json").notices
    assert [notice.to_dict() for notice in notices] == document["notices"]
    for level in ("note", "warning"):
        assert document[f"{level}s"] == [str(notice) for notice in notices if notice.level == level]


@pytest.mark.parametrize("example", shipped.EXAMPLES)
def test_a_plain_run_ends_with_at_most_two_lines_of_notes(cli, example):
    *notes, written = cli("run", example).stdout.split("\n\n")[-1].splitlines()
    assert 1 <= len(notes) <= 2 and written.startswith("Written") and "published yields" not in str(notes)


def test_the_stand_ins_error_is_stated_and_is_what_the_audit_allows(cli):
    """Where no collector of the kind was fitted, it is 1.5 % of the yield plus 4 % of the optical gain that is lost."""
    document = cli.json("run", flat_file(area=1))
    davos = document["results"][1]
    entry, gain = davos["yields"][1], 0.739 * (0.85 + 0.15 * 0.91) * davos["irradiation"]["annual"]
    error = 0.015 * entry["annual"] + 0.04 * (gain - entry["annual"])
    assert entry["stand_in_error"] == pytest.approx(error)
    low, _, high = (round(100 * one["stand_in_error"] / one["annual"]) for one in davos["yields"])
    notes = {notice["code"]: notice["message"] for notice in document["notices"]}
    assert f"Davos (±{low} to {high} %)" in notes["stand-in-error"] and "calibrated-to" in notes
    assert "(flat plate) has not been checked at Davos and Stockholm," in notes["kind-not-checked"]

    rows = "".join(f"{ROW},{2.02 * (entry['annual'] + share * error):.0f}\n" for share in (0.9, 1.6))
    findings = yieldcalc.audit(write("t.csv", f"{HEADER},davos_50\n{rows}"))
    assert findings["of_it_stand_in"].tolist() == pytest.approx([2.02 * error] * 2)
    assert findings["passed"].tolist() == [True, False]


def test_real_hours_have_no_stand_in_error(cli, two_years):
    document = cli.json("run", "flat-plate", "--climate", two_years["first"])
    assert "stand_in_error" not in document["results"][0]["yields"][0] and "stand-in-error" not in codes(document)


def test_a_wrong_irradiation_fails_the_audit_even_without_yields(cli):
    (audit,) = cli.json("audit", CASES / "wrong-irradiation.csv", status=1)
    (wrong,) = (figure for figure in audit["figures"] if not figure["passed"])
    assert wrong["figure"] == "athens_irradiation" and wrong["computed"] == pytest.approx(1765, abs=2)
    cli(
        "audit",
        write("right.csv", (CASES / "wrong-irradiation.csv").read_text(encoding="utf-8").replace("9999", "1765")),
    )


def test_figures_with_all_their_digits_are_judged_as_the_form_prints_them():
    """The power at ΔT = 0 is η0,b·(850 + 150·Kd) W/m², and these parameters are too exact to explain any difference."""
    keys = "name,eta0_b,kd,a1,a2,k50,power_0_per_m2\n"
    rows = "".join(f"A,0.7390001,0.9100001,3.51,0.017,0.94,{0.739 * 986.5 + off:.9f}\n" for off in (0.012345, 0.812345))
    assert yieldcalc.audit(write("t.csv", keys + rows))["passed"].tolist() == [True, False]


def test_another_albedo_makes_a_datasheet_indicative(cli):
    usual, snowy = (cli.json("datasheet", flat_file(albedo=albedo))["reservations"] for albedo in (0.2, 0.5))
    assert snowy == [*usual, "Conditions other than Solar Keymark's: albedo."]


def test_a_temperature_far_beyond_the_test_is_noted():
    case = yieldcalc.build_case(**flat_keys(max_delta_t=53))
    usual, hot = (yieldcalc.calculate(case, temperatures=[temperature]).notices for temperature in (75, 95))
    (notice,) = (notice for notice in hot if notice.code == "beyond-tested-range")
    assert "up to 92 K warmer than the mean air (Davos, Stockholm and Würzburg)" in notice.message
    without_heat = yieldcalc.calculate(case, temperatures=[25, 400]).notices
    assert "beyond-tested-range" not in [notice.code for notice in usual + without_heat]


def test_warnings_are_folded_by_their_code_and_key(cli):
    rows = [
        f"C{n},2,0.7,0.9,3.5,{a2},0.94,{tilt}\n" for n, (a2, tilt) in enumerate([(-0.01, 30), (0.01, 99), (-0.02, 30)])
    ]
    lines = cli("batch", write("t.csv", f"{HEADER},tilt\n{''.join(rows)}"), "--method", "corrected").stderr.splitlines()
    assert len(lines) == 2 and "a2 = -0.01" in lines[0] and "Likewise for C2" in lines[0] and "tilt = 99" in lines[1]
