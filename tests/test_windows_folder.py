"""The zip of scripts/build_windows.py, unpacked and run under Wine, and compared with this Linux.

.ci/windows builds the zip, prepares Wine, and names the zip in YIELDCALC_WINDOWS_ZIP.
"""

import json
import os
import shutil
import subprocess
import time
import zipfile
from pathlib import Path

import pytest
from helpers import LAB, PVLIB_DATA, all_cells, flat_file, pdf_pages, write
from test_windows_macro import CLICK, vbscript_for

from yieldcalc import shipped

ZIP = os.environ.get("YIELDCALC_WINDOWS_ZIP")
pytestmark = pytest.mark.skipif(
    not (ZIP and os.environ.get("WINEPREFIX")), reason="it needs Wine and a built zip; run .ci/windows"
)


def on_windows(path):
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


def wine(*command, status=0, **variables):
    """Run a Windows program or .cmd file, and return its output. Paths are passed as Explorer would pass them."""
    arguments = [on_windows(part) if isinstance(part, Path) else part for part in command]
    variables = os.environ | {"YIELDCALC_HOME": on_windows("store")} | variables
    done = subprocess.run(["wine", *arguments], input=b"", capture_output=True, env=variables, timeout=240)
    assert done.returncode == status, (done.stdout + done.stderr).decode("cp1252", "replace")
    return (done.stdout + (done.stderr if status else b"")).decode("cp1252", "replace")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The unpacked folder, after it has run once in another place."""
    first = tmp_path_factory.mktemp("windows") / "unpacked"
    with zipfile.ZipFile(ZIP) as archive:
        archive.extractall(first)
    assert "yieldcalc, version" in wine(first / "yieldcalc.cmd", "--version")
    moved = first.rename(first.with_name("Prüfung & Söhne (Ω)"))
    yield moved
    shutil.rmtree(moved)


@pytest.fixture(scope="module")
def was_opened(tmp_path_factory):
    """Makes Wine "open" results with a command that notes their names. Gives a function that waits for a name."""
    log = write(tmp_path_factory.mktemp("opened") / "log.txt", "")
    for kind in (".xlsx", ".pdf"):
        wine("reg", "add", f"HKCR\\{kind}", "/ve", "/d", "Noted", "/f")
    for kind in ("Noted", "Folder"):
        command = f'cmd /c echo "%1">>{on_windows(log)}'
        wine("reg", "add", f"HKCR\\{kind}\\shell\\open\\command", "/ve", "/d", command, "/f")

    def wait_for(name):
        deadline = time.monotonic() + 60
        while not (is_noted := f'\\{name}"'.encode() in log.read_bytes()) and time.monotonic() < deadline:
            time.sleep(0.1)
        return is_noted

    return wait_for


def approximately(document, rel=1e-9):
    """A JSON document whose numbers may differ in the last digits, as the two systems' C libraries do."""
    if isinstance(document, dict):
        return {key: approximately(value, rel) for key, value in document.items()}
    if isinstance(document, list):
        return [approximately(value, rel) for value in document]
    return pytest.approx(document, rel=rel, abs=1e-9) if isinstance(document, float) else document


def json_on_windows(folder, *arguments, **variables):
    return json.loads(wine(folder / "yieldcalc.cmd", *arguments, "--json", **variables))


def test_no_other_python_is_there():
    assert "Python 3" not in wine("cmd", "/c", "python --version & py --version & exit 0")


@pytest.mark.parametrize("example", shipped.EXAMPLES)
def test_each_example_gives_the_json_of_linux(cli, folder, example):
    assert json_on_windows(folder, "run", example) == approximately(cli.json("run", example))


def test_the_real_datasheet_is_regenerated_beside_the_settings_of_another_python(cli, folder, data):
    shutil.copy(data / "published" / "011-7S3168P.pdf", "real.pdf")
    for name in ("numpy.py", "sitecustomize.py"):
        write(name, "raise SystemExit('This belongs to another Python.')")
    other = dict.fromkeys(("PYTHONHOME", "PYTHONPATH", "PYTHONUSERBASE"), on_windows("."))
    wine(folder / "yieldcalc.cmd", "datasheet", "real.pdf", "-o", "windows.pdf", **other)
    Path("numpy.py").unlink()
    cli("datasheet", "real.pdf", "-o", "linux.pdf")
    assert pdf_pages("windows.pdf") == pdf_pages("linux.pdf") and "011-7S3168" in pdf_pages("windows.pdf")[0]
    assert json_on_windows(folder, "audit", "real.pdf") == approximately(cli.json("audit", "real.pdf"))


def test_scipy_pandas_and_pvlib_work_without_the_files_that_were_left_out(cli, folder):
    shutil.copy(LAB / "simulated-days.csv", "days.csv")
    shutil.copy(PVLIB_DATA / "723170TYA.CSV", "year.csv")
    for command in (("lab", "fit", "days.csv"), ("run", "flat-plate", "--climate", "year.csv")):
        found, expected = json_on_windows(folder, *command), cli.json(*command)
        assert numbers_in(found) == pytest.approx(numbers_in(expected), rel=1e-4, abs=1e-8) and numbers_in(found)


def numbers_in(document):
    """These documents also hold paths, which differ between the systems."""
    if isinstance(document, dict | list):
        parts = document.values() if isinstance(document, dict) else document
        return [number for part in parts for number in numbers_in(part)]
    return [document] if isinstance(document, float) else []


def test_a_workbook_is_dropped_to_calculate(folder, was_opened):
    wine(folder / "Drop here to calculate.cmd", folder / "Example.xlsx")
    assert was_opened("Example-result.xlsx")
    assert any(cell.value == "Davos" for cell in all_cells(folder / "Example-result.xlsx"))


def test_a_filled_in_form_is_dropped_to_write_the_datasheet_which_is_dropped_to_audit(cli, folder, was_opened):
    Path("Süd & Nord").mkdir()
    cli("template", "Süd & Nord/form.xlsm", "--keymark", "--from", "flat-plate")
    wine(folder / "Drop here to write the datasheet.cmd", Path("Süd & Nord/form.xlsm"))
    assert was_opened("form-datasheet.pdf") and "0.739" in pdf_pages("Süd & Nord/form-datasheet.pdf")[0]
    wine(folder / "Drop here to audit.cmd", Path("Süd & Nord/form-datasheet.pdf"))
    assert was_opened("form-datasheet-audit.xlsx")


def test_a_folder_is_dropped(folder, was_opened):
    Path("cases").mkdir()
    for name in ("First", "Second"):
        flat_file(f"cases/{name}.json", name=name)
    wine(folder / "Drop here to write the datasheet.cmd", Path("cases"))
    assert was_opened("cases-datasheets") and len(list(Path("cases-datasheets").glob("*.pdf"))) == 2


def test_an_error_stays_on_the_screen(folder):
    said = wine(folder / "Drop here to calculate.cmd", flat_file(eta0_b=73.9), status=2)
    assert "give 0.739" in said and "Press any key" in said


def test_a_path_that_is_cut_at_an_ampersand(folder, was_opened):
    """Wine 8 has no CMDCMDLINE, so the test sets it to what Windows documents."""
    target, case = folder / "Drop here to calculate.cmd", flat_file("R&D.json")
    wine(target, Path("R"), CMDCMDLINE=f'cmd.exe /c ""{on_windows(target)}" {on_windows(case)}"')
    assert Path("R&D-result.xlsx").is_file()


def test_a_target_without_its_folder_says_so(folder):
    assert "Extract All" in wine(Path(shutil.copy(folder / "Set up.cmd", ".")), status=1)


def test_after_the_set_up_the_macro_starts_this_folder(folder):
    assert "Written" in wine(folder / "Set up.cmd")
    write("click.vbs", vbscript_for(CLICK))
    wine("cscript", "click.vbs")
    assert "could not reach the workbook. Close any dialog" in Path("answer.txt").read_text(encoding="utf-16")
    (report,) = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/.yieldcalc/button-error.txt")
    assert on_windows(folder / "python/Lib/site-packages/xlwings") in report.read_text(encoding="utf-16")


def test_the_workbooks_have_buttons_and_each_library_has_its_licence(folder):
    for name in ("Keymark form.xlsm", "Step-by-step workbook.xlsm"):
        with zipfile.ZipFile(folder / name) as workbook:
            assert "xl/vbaProject.bin" in workbook.namelist()
    entries = (folder / "python" / "Licences.txt").read_text(encoding="utf-8").strip().split("\n\n")[1:]
    files = {entry.split()[0]: entry.splitlines()[1].strip().replace("\\", "/") for entry in entries}
    assert {"Python", "numpy", "pywin32", "typst"} <= files.keys()
    assert [name for name, file in files.items() if not (folder / "python" / file).is_file()] == ["yieldcalc"]
