"""A datasheet PDF as a case: the real one, its likely variants, older forms, and files that are none."""

import csv
import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pypdf
import pytest
from helpers import ROOT, flat_file, open_workbook, values, write
from PIL import Image
from printed_sheets import older_sheet, packed_spaces, raw_pdf, table_pdf

import yieldcalc
from yieldcalc.case.document import nest
from yieldcalc.case.published_keys import NAMES
from yieldcalc.case.sources import open_source
from yieldcalc.formats import pdf_process
from yieldcalc.formats.pdf import read_pages


@pytest.fixture
def real(data):
    return Path(shutil.copy(data / "published" / "011-7S3168P.pdf", "real.pdf"))


def read(path):
    (sheet,) = open_source(path, {}, "optional").cases
    return sheet


def test_the_real_sheet(real, data):
    sheet = read(real)
    given = sheet.case.given
    assert sheet.case.warnings == []
    with (data / "published" / "yields.csv").open(encoding="utf-8") as stream:
        typed = {key: value for key, value in next(csv.DictReader(stream)).items() if value}
    for key in ("area", "eta0_b", "kd", "a1", "a2", "a3", "a4", "a5", "a6"):
        assert given[key] == float(typed[key])
    assert given["transversal"] == tuple(float(typed[f"kt_{angle}"]) for angle in range(10, 91, 10))
    yields = {key: float(value) for key, value in typed.items() if key[-3:] in ("_25", "_50") and key[0] != "k"}
    powers = {"power_0": 720, "power_10": 541, "power_30": 184, "power_50": 0, "power_56": 0}
    assert {key: value for key, value in sheet.figures.items() if key in NAMES} == yields | powers
    assert given["module_name"] == tuple(f"DSTI{watts}M12-B320SBB7" for watts in range(420, 441, 5))
    assert (given["module_length"], given["module_aperture_area"]) == ((1899,) * 5, (2.08,) * 5)
    assert dict(given).items() >= {
        ("edition", "2017"),
        ("licence", "011-7S3168 P"),
        ("country", "France"),
        ("phone", "+33 423415371"),
        ("max_delta_t", 26),
        ("report_dates", "27.09.2023; 05.05.2023"),
        ("laboratory_web", "https://isfh.de/"),
        ("exposure_air", 20),
        ("hail_diameter", 45),
        ("roof_integration", "yes"),
        ("facade", "no"),
    }
    assert "brand" not in given and given["comments"].endswith("with max. electrical power output (MPP).")
    assert sheet.figures.items() >= {("label_eta_col", 0.3), ("label_a1", 8.59), ("davos_50_module_5", 12)}


def rewritten(source, change):
    writer = pypdf.PdfWriter()
    change(writer, list(pypdf.PdfReader(source).pages))
    writer.write("variant.pdf")
    return "variant.pdf"


def behind_a_certificate(writer, pages):
    certificate = table_pdf("c.pdf", [["Licence holder", "Another"], ["Country", "Elsewhere"], ["Test results", "1"]])
    for page in (*pypdf.PdfReader(certificate).pages, *pages, *pypdf.PdfReader(certificate).pages):
        writer.add_page(page)


def smaller_on_letter_paper(writer, pages):
    for page in pages:
        writer.add_blank_page(612, 792).merge_transformed_page(
            page, pypdf.Transformation().scale(0.8).translate(70, 30)
        )


def two_on_a_sheet(writer, pages):
    sheet = writer.add_blank_page(595, 842)
    for number, page in enumerate(pages):
        sheet.merge_transformed_page(page, pypdf.Transformation().scale(0.7).rotate(90).translate(592, 421 * number))


def turned_and_backwards(writer, pages):
    for page, angle in zip(pages[::-1], (90, 180), strict=True):
        writer.add_page(page).rotate(angle)


@pytest.mark.parametrize(
    "change", [behind_a_certificate, smaller_on_letter_paper, two_on_a_sheet, turned_and_backwards]
)
@pytest.mark.parametrize("source", ["real", "ours"])
def test_bound_or_printed_again(request, source, change):
    original = request.getfixturevalue("real") if source == "real" else Path("ours.pdf")
    if source == "ours":
        yieldcalc.write_datasheet("tubes", original)
    expected, variant = read(original), read(rewritten(original, change))
    assert (variant.case.given, variant.figures, variant.case.warnings) == (expected.case.given, expected.figures, [])


def test_printed_again_by_another_program(real):
    if not shutil.which("pdftocairo"):
        pytest.skip("pdftocairo is not installed")
    subprocess.run(["pdftocairo", "-pdf", "-paper", "A3", "-expand", real, "again.pdf"], check=True)
    assert (read("again.pdf").case.given, read("again.pdf").figures) == (read(real).case.given, read(real).figures)


@pytest.mark.parametrize("ruled", [True, False])
def test_an_older_sheet_with_decimal_commas(ruled):
    sheet = read(older_sheet(ruled=ruled))
    given = sheet.case.given
    numbers = [given[key] for key in ("area", "length", "eta0_b", "a1", "a2", "kd", "a5", "max_operating_pressure")]
    assert numbers == [2.03, 2030, 0.739, 3.51, 0.017, 0.91, 10620, 1000]
    assert given["longitudinal"] == (1, 0.99, None, 0.97, 0.94, 0.9, None, 0.5, 0)
    assert (given["name"], given["country"], given["edition"]) == ("FK 2", "Spain", "2013")
    annual = {key: value for key, value in sheet.figures.items() if key in NAMES and not key.startswith("power")}
    assert annual == {
        "athens_25": 2400,
        "athens_50": 1650,
        "wuerzburg_25": 1440,
        "wuerzburg_50": 900,
        "wuerzburg_75": 500,
    }
    unread, missing = sheet.case.warnings
    assert "Flow rate for testing: This value was not read" in unread and "flow_rate" not in given
    assert "not found" in missing and "height" in missing and "laboratory" in missing and "country" not in missing


def test_a_steady_state_sheet_on_the_aperture_area():
    # By hand: 2.15·(802 − 4.28·ΔT − 0.0064·ΔT²).
    path = older_sheet(
        title="Summary of EN 12975 Test Results",
        area="Aperture area (Aa)",
        related="Performance parameters related to aperture",
        conditions="G = 1000 W/m²",
        parameters=[("η0,hem", "-", "0.802"), ("a1", "W/(m²K)", "4.28"), ("a2", "W/(m²K²)", "0.0064")],
        modules=[("S", "2.15", "2 000", "1 200", "1 724", "1 631", "1 436", "1 230", "1 013")],
        per_m2=None,
    )
    case = read(path).case
    assert (case.area, case.area_basis, case.edition, case.given["eta0_hem"]) == (2.15, "aperture", 2006, 0.802)
    assert not any("power table" in warning for warning in case.warnings)


def test_the_c_form_is_checked_at_the_wind_that_the_sheet_prints(cli):
    # By hand at 3 m/s: 475 − 43.7 − 9 − (7.411 + 5.1)·ΔT.
    terms = {"η0,b": "0.475", "c1": "7.411", "c2": "0", "c3": "1.7", "c4": "0.437", "c5": "42.200", "c6": "0.003"}
    path = older_sheet(
        parameters=[(name, "", value) for name, value in (terms | {"Kd": "1.00"}).items()],
        modules=[("P", "1.66", "1660", "1000", "701", "493", "78", "0", "--")],
        per_m2=("422", "297", "47", "0", "--"),
    )
    case = read(path).case
    assert (case.given["a5"], case.collector.wind_counted_from) == (42200, 0)
    assert not any("power table" in warning for warning in case.warnings)
    (audit,) = cli.json("audit", path, status=1)  # its yields are another collector's
    assert all(figure["passed"] for figure in audit["figures"] if figure["figure"].startswith("power"))


def module(area="2,03", at_30="1.235"):
    return [("FK 2", area, "2.030", "1.000", "1.480", "1.405", at_30, "1.037", "812")]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        (
            {"parameters": [("η0,b", "", "0,739"), ("c1", "", "3,91"), ("c2", "", "0,017"), ("Kd", "", "0,91")]},
            "In doubt: page 1, c1 (read as 3.91; the table fits 3.5",
        ),
        (
            {"parameters": [("η0,b", "", "0,739"), ("c1", "", "3,51"), ("c2", "", ""), ("Kd", "", "0,91")]},
            "In doubt: page 1, a2 (read as 0; the table fits 0.017",
        ),
        ({"modules": module(area="2,30")}, "In doubt: page 1, gross area of FK 2 (read as 2.3; its row fits 2.03)."),
        (
            {"modules": module(at_30="1.285")},
            "In doubt: page 1, power of FK 2 at 30 K (read as 1285; recomputed 1235).",
        ),
    ],
)
def test_the_cell_in_doubt_is_named(changes, named):
    assert named in read(older_sheet(**changes)).case.warnings[-1]


def test_a_parameter_is_never_guessed(cli):
    assert "a1 is missing" in cli.refusal("run", older_sheet(parameters=[("η0,hem", "", "0,7"), ("a1", "", "--")]))
    unknown = older_sheet(parameters=[("η0,hem", "", "0,7"), ("U1", "", "3,5")])
    assert "page 1, U1: it is not clear which parameter" in cli.refusal("run", unknown)


def test_a_pdf_stands_wherever_a_case_does(cli, real):
    single = cli.json("run", real)
    assert single["warnings"] == [] and single["edition"] == 2017
    cli("template", "filled.xlsx", "--from", real)
    assert values(open_workbook("filled.xlsx"), "issuer") == [["DIN CERTCO"]]
    assert cli.json("run", "filled.xlsx")["results"] == single["results"]
    Path("downloads").mkdir()
    real.rename("downloads/REAL.PDF")
    older_sheet("downloads/older.pdf")
    assert [document["name"] for document in cli.json("batch", "downloads")] == [single["name"], "FK 2"]


def test_two_datasheets_in_one_file(cli):
    writer = pypdf.PdfWriter()
    for name in ("tubes", "cpc"):
        cli("datasheet", name, "-o", f"{name}.pdf")
        writer.append(f"{name}.pdf")
    writer.write("both.pdf")
    assert "2 datasheets" in cli.refusal("run", "both.pdf")
    assert [one["source"] for one in cli.json("audit", "both.pdf")] == ["both.pdf, page 1", "both.pdf, page 3"]


def test_papers_beside_a_folders_cases_are_no_cases(cli):
    Path("cases").mkdir()
    cli("datasheet", flat_file("cases/flat.json"))
    table_pdf("cases/invoice.pdf", [["Invoice"]])
    (document,) = cli.json("batch", "cases")
    assert "invoice.pdf was skipped" in document["warnings"][0]


@pytest.mark.parametrize("ending", ["toml", "json", "csv"])
def test_convert_keeps_everything(cli, real, ending):
    cli("convert", real, "-o", f"out.{ending}")
    first, second = (nest(sheet.case.given, sheet.figures) for sheet in map(read, (real, f"out.{ending}")))
    assert first == second


def test_convert_a_folder_of_all_kinds(cli):
    shutil.copytree(ROOT / "templates" / "examples", "cases", ignore=shutil.ignore_patterns("*.xlsx"))
    older_sheet("cases/older.pdf")
    flat_file("cases/whole.json", name="=Whole", k50=None, iam={"angles": [30, 60], "k": [0.98, 0.85]})
    flat_file("cases/k50.json", modules=[{"name": "S; small", "area": 1}])
    write("cases/bad.toml", "a1 = ")
    assert "bad.toml" in cli.refusal("convert", "cases", "-o", "all.csv")
    Path("cases/bad.toml").unlink()
    for first, second in zip(cli.json("batch", "cases"), cli.json("batch", "all.csv"), strict=True):
        assert first["name"] == second["name"]
        yields = [[entry["annual"] for site in one["results"] for entry in site["yields"]] for one in (first, second)]
        assert yields[0] == pytest.approx(yields[1], rel=1e-9)
    assert "write a table" in cli.refusal("convert", "cases", "-o", "all.toml")
    assert "input file" in cli.refusal("convert", "all.csv", "-o", "all.csv")


def test_an_edited_figure_of_a_case_file_is_audited(cli):
    cli("convert", older_sheet(), "-o", "case.json")
    document = json.loads(Path("case.json").read_text(encoding="utf-8"))
    document["published"] = {"power_0": 1480, "power_10": 1450}
    audit = cli.json("audit", write("case.json", json.dumps(document)), status=1)[0]
    assert [figure["passed"] for figure in audit["figures"]] == [True, False]
    document["published"] = {"athen_50": 1}
    assert "did you mean athens_50" in cli.refusal("audit", write("case.json", json.dumps(document)))
    cli("convert", "unglazed", "-o", "unglazed.toml")
    assert tomllib.loads(Path("unglazed.toml").read_text(encoding="utf-8"))["iam"] == {"b0": 0.074}


def test_files_that_are_no_datasheet_say_what_they_are(cli):
    Image.new("L", (600, 800), 200).save("scan.pdf")
    sheet = older_sheet()
    locked = pypdf.PdfWriter(clone_from=sheet)
    locked.encrypt("secret", algorithm="AES-256")
    locked.write("locked.pdf")
    long = pypdf.PdfWriter()
    for _ in range(51):
        long.add_blank_page(595, 842)
    long.write("long.pdf")
    second = pypdf.PdfWriter()
    second.append(sheet, pages=[1])
    second.write("second.pdf")
    for path, said in {
        "scan.pdf": "a scan",
        "locked.pdf": "encrypted",
        "long.pdf": "limit of 50",
        "second.pdf": "not page 1",
        table_pdf("letter.pdf", [["Dear customer"]]): "not a Solar Keymark collector datasheet",
        write("cut.pdf", sheet.read_bytes()[:900]): "damaged",
        write("page.pdf", "<html>Not found</html>"): "not a PDF",
        write("large.pdf", b"%PDF-1.4" + bytes(pdf_process.FILE_BYTES)): "limit of 50 MB",
        raw_pdf("wide.pdf", b"BT /T 9 Tf (Hello) Tj ET", box="0 0 99999999999 99999999999"): "not a Solar Keymark",
        raw_pdf("wordy.pdf", b"BT 3 Tr /T 9 Tf " + b"(%s) Tj " % (b"a" * 30_001) * 10 + b"ET"): "limit of 300,000",
    }.items():
        assert said in cli.refusal("run", path), path


def test_a_brochure_is_no_scan_and_a_certificate_is_called_one(cli):
    def bound(path, *files):
        writer = pypdf.PdfWriter()
        for file in files:
            writer.append(file)
        writer.write(path)
        return path

    Image.new("L", (600, 800), 200).save("photo.pdf")
    advert = table_pdf("advert.pdf", [["Our collectors"], ["Certificates", ["Solar Keymark, EN ISO 9806", 6]]])
    said = cli.refusal("run", bound("brochure.pdf", "photo.pdf", advert))
    assert "not a Solar Keymark collector datasheet" in said and "scan" not in said
    for rows in (
        [["CERTIFICATE"], ["Certificate holder", "Maker"], ["Testing basis", ["CEN Keymark Scheme Rules", 6]]],
        [["Zertifikatinhaber", "Hersteller"], ["DIN EN 12975-1"], ["Gültig bis", ["2030-01-31", 3]]],
    ):
        said = cli.refusal("run", table_pdf("certificate.pdf", rows))
        assert "a certificate without its datasheet; get the annex" in said
    assert "page 2 of this PDF is a scan" in cli.refusal("run", bound("both.pdf", "certificate.pdf", "photo.pdf"))


def test_only_what_a_person_sees_is_read():
    def text(words, y, state="", x=50):
        return f"q {state} BT /T 10 Tf {x} {y} Td ({words}) Tj ET Q "

    content = text("plain", 800) + text("white", 780, "1 g") + text("no ink", 760, "0 0 0 0 k")
    content += text("recognised", 740, "3 Tr") + text("outside", 720, x=900) + text("stamp", 0, ".7 .7 -.7 .7 99 99 cm")
    content += "q 40 690 200 25 re f Q " + text("on black", 700, "1 g") + text("bold", 680) + text("bold", 680, x=50.3)
    content += "".join(text(letter, 660, x=x + shift) for letter, x in (("1", 50), ("1", 55.6)) for shift in (0, 0.3))
    content += text("cut-", 640) + text("off", 628)
    path = raw_pdf("seen.pdf", content.encode())
    ((page,), _) = read_pages(path.read_bytes(), path)
    assert [phrase.text for phrase in page.phrases] == ["plain", "on black", "bold", "11", "cut-", "off"]


@pytest.mark.parametrize("flags", ["-E", "-I", "-ESs"])
def test_the_parser_starts_as_its_parent_did(flags):
    """The parent ignores another Python's PYTHONHOME, adds its own paths, and may be a program that embeds Python."""
    path = raw_pdf("hello.pdf", b"BT /T 9 Tf 50 50 Td (Hello) Tj ET")
    host = "sys.executable = 'host-program'" if "S" in flags else ""
    code = f"""import sys; sys.path += {[str(ROOT), *sys.path]!r}; {host}
from yieldcalc.formats.pdf_process import parse
print(parse(open({str(path)!r}, 'rb').read(), '')[0]['phrases'][0][0])"""
    environment = os.environ | {"PYTHONHOME": str(Path("elsewhere").resolve())}
    done = subprocess.run([sys.executable, flags, "-c", code], env=environment, capture_output=True, timeout=120)
    assert done.stdout.strip() == b"Hello", done.stderr


def test_time_and_memory_are_bounded_and_the_next_file_is_read(cli, monkeypatch):
    bomb = raw_pdf("bomb.pdf", packed_spaces(4000), is_packed=True)
    assert bomb.stat().st_size < 50_000 and "limit of 300 MB" in cli.refusal("run", bomb)
    # Each form draws the next one ten times.
    endless = raw_pdf("endless.pdf", b"/F0 Do", forms=[*(b"/F%d Do " % n * 10 for n in range(1, 12)), b""])
    with monkeypatch.context() as patch:
        patch.setattr(pdf_process, "SECONDS", 0.3)
        patch.setattr(pdf_process, "MEMORY_BYTES", 10**10)  # or a fast computer reaches that limit first
        assert "longer than the limit of 0.3 s" in cli.refusal("run", endless)
    assert read(older_sheet()).case.name == "FK 2"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on the address space")
def test_under_a_cap_on_memory():
    raw_pdf("bomb.pdf", packed_spaces(4000), is_packed=True)
    capped = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**30,) * 2); from yieldcalc.cli import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", capped, "run", "bomb.pdf"], capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 2 and "more memory than the limit" in done.stderr
