"""`yieldcalc audit` of whole datasheets."""

import csv
import json
from pathlib import Path

import pytest
from helpers import flat_file, open_workbook, write
from printed_sheets import older_sheet

import yieldcalc


def test_the_real_sheet_passes_and_says_what_that_confirms(cli, data):
    real = data / "published" / "011-7S3168P.pdf"
    findings = yieldcalc.audit(real)
    # Five modules and the row per m², each with 5 powers and 8 yields; 8 efficiencies; 5 figures of the label.
    assert len(findings) == 6 * 13 + 8 + 5 and findings["passed"].all()
    assert list(findings["in_fit"]) == list(findings["climate"].notna())
    assert "56 of them are of collectors that the stand-ins were fitted to" in cli("audit", real).stdout


@pytest.fixture
def document(cli):
    """All figures of a sheet with three modules."""
    cli("datasheet", flat_file(max_delta_t=53, modules=[{"name": "S", "area": 1.2}, {"area": 5}]), "-o", "sheet.pdf")
    cli("convert", "sheet.pdf", "-o", "sheet.json")
    return json.loads(Path("sheet.json").read_text(encoding="utf-8"))


def failed(cli, document):
    (audit,) = cli.json("audit", write("changed.json", json.dumps(document)), status=1)
    return [figure["figure"] for figure in audit["figures"] if not figure["passed"]]


def test_one_wrong_figure_of_any_kind_is_the_one_finding(cli, document):
    changes = {
        "power_30_module_3": 30,
        "power_83_per_m2": -12,
        "label_eta_col": 2,
        "label_eta0": 0.02,
        "label_a1": 0.05,
    }
    changes |= {"label_a2": 0.003, "label_iam_50": -0.03, "davos_25_efficiency": 3}
    # These are well within the stand-in's error, but not within that of the sheet's other rows.
    changes |= {"davos_75_module_2": 8, "stockholm_75_per_m2": -4, "davos_75": 10}
    for key, change in changes.items():
        published = document["published"] | {key: round(document["published"][key] + change, 4)}
        assert failed(cli, document | {"published": published}) == [key]


def test_a_reference_area_that_is_neither_gross_nor_aperture(cli, document):
    document["modules"][1]["label_area"] = 1.3
    assert failed(cli, document) == ["label_area"]


def test_a_further_modules_row_that_fits_another_area(cli, document):
    document["modules"][1]["area"] = 1.25
    (audit,) = cli.json("audit", write("changed.json", json.dumps(document)), status=1)
    assert "row of S fits an area of 1.20 m²" in audit["notes"][0] and audit["fitted_area"] is None


def test_a_folder_from_downloads_to_findings(cli):
    yieldcalc.write_datasheet(["flat-plate", "tubes"], "downloads")
    older_sheet("downloads/very-high.pdf", per_m2=("729", "692", "648", "511", "400"))
    write("downloads/broken.pdf", "%PDF-1.4 and no more")
    result = cli("audit", "downloads", "-o", "findings.xlsx", status=2)
    assert "Of 4 sheets: 2 passed, 1 with findings, 1 not read." in result.stdout and "broken.pdf" in result.stderr
    assert "power_30_per_m2" in result.stdout and "power_10_per_m2" not in result.stdout
    assert result.stdout.count("Stand-in climate for Athens, Davos") == 1
    verdicts = [row[-1] for row in open_workbook("findings.xlsx")["Sheets"].iter_rows(5, values_only=True)]
    assert sorted(verdicts) == ["FINDINGS", "NOT READ", "ok", "ok"]
    cli("audit", "downloads", "-o", "findings.csv", status=2)
    with Path("findings.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert ["damaged" in row["error"] for row in rows if row["verdict"] == "error"] == [True]
    assert {row["published"] for row in rows if row["figure"] == "label_a2"} == {"0.0170", "0.0100"}
