"""`yieldcalc datasheet`, `batch` and `audit`."""

import csv
import time
from pathlib import Path

import pytest
from helpers import HEADER, PUBLISHED, ROW, all_cells, annual, flat_file, open_workbook, pdf_pages, write

FAMILY = [{"name": "S", "area": 1.0, "length": 1000}, {"name": "XL", "area": 10.0}]


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_the_two_pages(cli):
    case = flat_file(licence_holder="Süd & Söhne", max_delta_t=53, modules=FAMILY, laboratory="Lab 7")
    document = cli.json("datasheet", case, "-o", "sheet.pdf")
    first, second = pdf_pages("sheet.pdf")
    for part in ("Süd & Söhne", "Lab 7", "729 692 608 511 400 321", "7290 6922 6084 5110 4000 3206"):
        assert part in first
    assert " ".join(f"{10 * energy:.0f}" for energy in annual(document)[1:]) in second
    assert all("indicative" in page.lower() and "not a certificate" in page for page in (first, second))
    assert document["eta_col"] == pytest.approx(0.5614, abs=1e-4)  # (729.0 − 3.51·40 − 0.017·40²) / 1000


def test_the_workbook_has_the_same_figures(cli):
    document = cli.json("datasheet", "flat-plate", "-o", "sheet.xlsx")
    numbers = {round(cell.value) for cell in all_cells("sheet.xlsx") if cell.data_type == "n"}
    assert numbers >= {*PUBLISHED["flat_plate"]["per_m2"], *map(round, annual(document, 3))}


def test_the_same_input_gives_the_same_bytes(cli):
    for name in "ab":
        cli("datasheet", "tubes", "-o", f"{name}.pdf")
        cli("datasheet", "tubes", "-o", f"{name}.xlsx")
        time.sleep(2.1 if name == "a" else 0)  # a zip file counts time in two seconds
    assert all(Path(f"a.{end}").read_bytes() == Path(f"b.{end}").read_bytes() for end in ("pdf", "xlsx"))


def test_require_reference(cli, athens):
    assert "Stand-in" in cli.refusal("datasheet", "flat-plate", "--require-reference", "-o", "sheet.pdf")
    cli("climate", "add", athens, "--site", "athens")
    assert "mounting" in cli.refusal(
        "datasheet", "flat-plate", "--require-reference", "--climate", "athens", "--tilt", 45
    )
    assert not list(Path().glob("*.pdf"))


def test_all_certified_collectors_pass_without_a_false_alarm(cli, data):
    table = data / "certified-collectors.csv"
    documents = cli.json("datasheet", table, "-o", "sheets")
    assert [w for document in documents for w in document["warnings"]] == []
    assert [len(pdf_pages(path)) for path in Path("sheets").glob("*.pdf")] == [2] * 22
    header, *rows = table.read_text(encoding="utf-8").splitlines()
    trough = write("trough.csv", f"{header}\n{rows[16]}\n")
    (tracked,) = cli.json("datasheet", trough, "--tracking", "ns-axis", "-o", "trough.pdf")
    assert "ns-axis" in pdf_pages("trough.pdf")[1] and annual(tracked)[3] > annual(documents[16])[3]


def test_file_names_are_safe_and_a_bad_row_stops_no_other(cli):
    rest = ROW.removeprefix("Flat")
    names = ["../up", "CON", "Flat", "flat", "#[b]x[/b] $y$ <z>"]
    lines = [HEADER, *(name + rest for name in names), "Bad" + rest.replace("0.739", "73.9"), "Last" + rest]
    assert "row 7, column eta0_b" in cli.refusal("datasheet", write("table.csv", "\n".join(lines)), "-o", "out")
    index = rows_of("out/index.csv")
    assert [row["file"] for row in index] == [
        "up.pdf",
        "CON-.pdf",
        "Flat.pdf",
        "flat-2.pdf",
        "b-x-b-y-z.pdf",
        "",
        "Last.pdf",
    ]
    assert names[-1] in pdf_pages("out/b-x-b-y-z.pdf")[0]


def test_a_folder_of_cases(cli):
    Path("cases").mkdir()
    flat_file("cases/a.json", name="A")
    cli("template", "cases/b.xlsx", "--from", "cpc")
    cli("datasheet", "cases", "-o", "out", "--format", "xlsx")
    assert [(row["source"], row["status"]) for row in rows_of("out/index.csv")] == [
        ("a.json", "indicative"),
        ("b.xlsx", "indicative"),
    ]


def test_batch_and_single_runs_are_equal(cli, data):
    header, *rows = (data / "certified-collectors.csv").read_text(encoding="utf-8").splitlines()
    for document, row in zip(cli.json("batch", data / "certified-collectors.csv"), rows, strict=True):
        single = cli.json("run", write("one.csv", f"{header}\n{row}\n"))
        for site in range(4):
            assert annual(document, site) == pytest.approx(annual(single, site), rel=1e-12)


def test_batch_takes_each_rows_own_settings_across_blocks(cli):
    lines = [
        f"C{n},2.02,0.739,0.91,{1 + n / 500},0.017,0.94,{20 + n % 3},{'0.02' if n % 7 == 0 else ''}"
        for n in range(2100)
    ]
    cli("batch", write("t.csv", "\n".join([HEADER + ",tilt,a6", *lines])), "--climate", "davos", "-o", "out.csv")
    rows = rows_of("out.csv")
    for n in (0, 1001, 2099):
        case = flat_file(a1=1 + n / 500, tilt=20 + n % 3, a6=0.02 if n % 7 == 0 else None, climates=["davos"])
        assert rows[n]["davos_50_per_m2"] == f"{annual(cli.json('run', case))[2]:.2f}"


def test_batch_compares_on_one_area_basis(cli):
    lines = [HEADER + ",area_basis,gross_area", ROW + ",gross,", ROW + ",aperture,2.525", ROW + ",aperture,"]
    assert "do not compare" in cli("batch", write("t.csv", "\n".join(lines)), "-o", "out.csv").stderr
    gross, converted, own = rows_of("out.csv")
    assert float(converted["athens_50_per_m2"]) == pytest.approx(0.8 * float(gross["athens_50_per_m2"]), abs=0.01)
    assert converted["athens_50_per_module"] == gross["athens_50_per_module"]
    assert (converted["per_m2_basis"], own["per_m2_basis"]) == ("gross", "aperture") and "stand-in" in own["climates"]
    cli("batch", "t.csv", "-o", "out.xlsx")
    book = open_workbook("out.xlsx", with_drawings=True)
    assert book["Comparison"].auto_filter.ref and book["Chart"]._charts


def power_table(area):
    powers = ",".join(map(str, PUBLISHED["flat_plate"]["per_module"]))
    columns = ",".join(f"power_{delta_t}" for delta_t in PUBLISHED["flat_plate"]["delta_t"])
    return write("audit.csv", f"{HEADER},{columns}\n{ROW.replace('2.02', area)},{powers}\n")


def test_the_audit_notices_that_the_published_row_fits_another_area(cli):
    (audit,) = cli.json("audit", power_table("2.02"), status=1)
    assert "2.03 m² rather than the printed 2.02" in audit["notes"][0] and audit["rounding_explains_area"] is False
    # By hand at ΔT = 0: 2.02·(0.0005·986.5 + 0.739·0.005·150) + 0.005·730.07 + 0.5 = 6.27 W, against 7.37 W.
    assert (audit["figures"][0]["tolerance"], audit["figures"][0]["difference"]) == pytest.approx(
        (6.27, 7.37), abs=0.01
    )
    assert cli.json("audit", power_table("2.03"))[0]["fitted_area"] is None


def test_the_audit_allows_for_a_stand_in_only_where_one_is_used(cli, athens):
    true = annual(cli.json("run", flat_file(), "--climate", athens, "--tilt", 25))[2] * 2.02

    def audit(factor, status=0):
        table = write("audit.csv", f"{HEADER},athens_50\n{ROW},{true * factor:.0f}\n")
        return cli.json("audit", table, "-o", "findings.xlsx", status=status)[0]["figures"][0]

    assert audit(1)["stand_in"] > 0 and audit(1.02)["passed"] and not audit(1.05, status=1)["passed"]
    cli("climate", "add", athens, "--site", "athens")
    assert audit(1)["stand_in"] == 0 and not audit(1.02, status=1)["passed"]
    assert "TOO HIGH" in [cell.value for cell in all_cells("findings.xlsx")]
