"""Remake the pictures of the README and the tutorial. It needs LibreOffice, pdftoppm and Xvfb.

python scripts/make_pictures.py
"""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

from PIL import Image, ImageChops, ImageGrab

from yieldcalc import shipped

PICTURES = Path(__file__).resolve().parent.parent / "docs" / "pictures"
SCREEN = (1180, 1000)
DETAILS = """
licence = "EXAMPLE 001"
issue_date = "2026-01-15"
issuer = "Example body"
licence_holder = "Example Solar"
street = "1 Example Street"
city = "Exampletown"
test_fluid = "Water"
flow_rate = 0.02
laboratory = "Example laboratory"
comments = "An illustration, not a certified product."
modules = [
    { name = "Flat plate 2.0", area = 2.02, length = 1900, width = 1063, height = 90 },
    { name = "Flat plate 2.5", area = 2.51, length = 2100, width = 1195, height = 90 },
]
"""
"""Made-up entries for the example flat plate, so that the form does not look empty."""

_FIRST_START = f"""<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="MacroSecurityLevel" oor:op="fuse"><value>0</value></prop></item>
<item oor:path="/org.openoffice.Office.Common/Misc">
<prop oor:name="ShowTipOfTheDay" oor:op="fuse"><value>false</value></prop></item>
<item oor:path="/org.openoffice.Setup/Product">
<prop oor:name="ooSetupLastVersion" oor:op="fuse"><value>99.0</value></prop></item>
<item oor:path="/org.openoffice.Setup/Office/Factories/org.openoffice.Setup:Factory['com.sun.star.sheet.SpreadsheetDocument']">
<prop oor:name="ooSetupFactoryWindowAttributes" oor:op="fuse"><value>0,0,{SCREEN[0]},{SCREEN[1]};1;0,0,0,0;</value></prop>
</item></oor:items>"""  # noqa: E501
"""The settings of a throw-away LibreOffice profile that opens our own workbook without any dialog."""


def yieldcalc(*arguments: object, status: int = 0) -> None:
    """Run a command with an empty store, so that the pictures show the stand-ins that everyone has."""
    command = [sys.executable, "-m", "yieldcalc", *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | {"YIELDCALC_HOME": str(Path.cwd())}, capture_output=True, text=True)
    if done.returncode != status:
        raise SystemExit(done.stderr)


def _soffice() -> list[str]:
    return ["soffice", f"-env:UserInstallation={Path('profile').absolute().as_uri()}", "--norestore", "--nologo"]


def page_with(file: str, text: str, resolution: int = 80) -> Image.Image:
    """The first printed page of a PDF or a workbook that has this text."""
    pdf = Path(file).with_suffix(".pdf")
    if not pdf.exists():
        subprocess.run([*_soffice(), "--headless", "--convert-to", "pdf", file], check=True, capture_output=True)
    pages = subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True, text=True).stdout.split("\f")
    number = next(number for number, page in enumerate(pages, 1) if text in page)
    subprocess.run(["pdftoppm", "-png", "-singlefile", "-r", str(resolution), "-f", str(number), pdf, "p"], check=True)
    return Image.open("p.png").convert("RGB")


@contextmanager
def _display() -> Iterator[str]:
    reader, writer = os.pipe()
    screen = f"{SCREEN[0]}x{SCREEN[1]}x24"
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", screen, "-nolisten", "tcp"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        try:
            yield ":" + os.read(reader, 20).decode().strip()
        finally:
            server.terminate()


def on_screen(file: str, sheet: int) -> Image.Image:
    """A sheet of a workbook, counted from 0, as LibreOffice shows it with its buttons."""
    shown = Path("shown") / str(sheet) / file
    shown.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(file) as source, zipfile.ZipFile(shown, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            if name.endswith(".xml"):
                part = re.sub(rb' (activeTab|tabSelected)="\d+"', b"", part)
                part = part.replace(b"<workbookView ", b'<workbookView activeTab="%d" ' % sheet)
            copy.writestr(name, part)
    Path("profile/user").mkdir(parents=True, exist_ok=True)
    Path("profile/user/registrymodifications.xcu").write_text(_FIRST_START, encoding="utf-8")
    with _display() as display:
        environment = os.environ | {"DISPLAY": display, "SAL_USE_VCLPLUGIN": "gen"}
        with subprocess.Popen([*_soffice(), shown], env=environment, start_new_session=True) as program:
            try:
                return _settled(display)
            finally:
                os.killpg(program.pid, signal.SIGKILL)


def _settled(display: str) -> Image.Image:
    """The screen, once it shows a document and has stopped changing."""
    earlier = None
    for _ in range(40):
        time.sleep(3)
        screen = ImageGrab.grab(xdisplay=display)
        if len(screen.getcolors(1 << 24)) > 300 and screen == earlier:
            return screen
        earlier = screen
    raise SystemExit("LibreOffice did not show the workbook within two minutes.")


def trimmed(picture: Image.Image) -> Image.Image:
    """A printed page without its footer and its white margins."""
    body = picture.crop((0, 0, picture.width, int(0.93 * picture.height)))
    left, top, right, bottom = ImageChops.invert(body).getbbox()
    return body.crop((left - 8, top - 8, right + 8, bottom + 8))


def side_by_side(first: Image.Image, second: Image.Image) -> Image.Image:
    both = Image.new("RGB", (first.width + second.width, first.height), "white")
    both.paste(first)
    both.paste(second, (first.width, 0))
    return both


def pictures() -> Iterator[tuple[str, Image.Image]]:
    example = shipped.example("flat-plate").read_text(encoding="utf-8")
    Path("case.toml").write_text(example.replace("[iam]", f"{DETAILS}\n[iam]"), encoding="utf-8")
    yieldcalc("template", "form.xlsm", "--keymark", "--from", "case.toml")
    yield "form-start", on_screen("form.xlsm", 0).crop((0, 0, SCREEN[0], 620))
    yield "form-inputs", on_screen("form.xlsm", 1)
    yieldcalc("run", "form.xlsm", "-o", "filled.xlsx")
    yield "form", side_by_side(*(page_with("filled.xlsx", f"Page {number}/2") for number in (1, 2)))
    yield "months", trimmed(page_with("filled.xlsx", "IAM as used", 100))
    yieldcalc("datasheet", "form.xlsm", "-o", "sheet.pdf")
    yield "datasheet", side_by_side(*(page_with("sheet.pdf", f"Page {number}/2") for number in (1, 2)))
    # The audit is shown a sheet with one mistyped figure.
    yieldcalc("convert", "sheet.pdf", "-o", "sheet.json")
    document = json.loads(Path("sheet.json").read_text(encoding="utf-8"))
    document["published"]["power_30"] += 90
    Path("mistyped.json").write_text(json.dumps(document), encoding="utf-8")
    yieldcalc("audit", "mistyped.json", "-o", "findings.xlsx", status=1)
    findings = trimmed(page_with("findings.xlsx", "Published figures, recomputed", 110))
    yield "audit", findings.crop((0, 0, findings.width, findings.height // 3))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, picture in pictures():
            picture.quantize(128, dither=Image.Dither.NONE).save(PICTURES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
