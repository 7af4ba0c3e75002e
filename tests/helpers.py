import json
import tomllib
from contextlib import ExitStack
from importlib.util import find_spec
from pathlib import Path
from unittest import mock

import openpyxl
import pypdf
from openpyxl.worksheet.merge import MergedCellRange

from yieldcalc.button.calc_profile import users_settings

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "tests" / "samples"
CASES = SAMPLES / "cases"
LAB = ROOT / "templates" / "lab"
PVLIB_DATA = Path(find_spec("pvlib").origin).parent / "data"
PUBLISHED = tomllib.loads((ROOT / "reference_outputs" / "published.toml").read_text(encoding="utf-8"))
FLAT = {"name": "Flat", "area": 2.02, "eta0_b": 0.739, "kd": 0.91, "a1": 3.51, "a2": 0.017, "k50": 0.94}
HEADER, ROW = "name,area,eta0_b,kd,a1,a2,k50", "Flat,2.02,0.739,0.91,3.51,0.017,0.94"


def write(name, content, encoding="utf-8"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return Path(name)


def saved(frame):
    return write("data.csv", frame.to_csv(index=False))


def flat_keys(**changes):
    """The keys of a flat plate; None takes a key out."""
    return {key: value for key, value in (FLAT | changes).items() if value is not None}


def flat_file(path="case.json", **changes):
    return write(path, json.dumps(flat_keys(**changes)))


def annual(document, site=0):
    """Irradiation and yields in the JSON of `run`."""
    result = document["results"][site]
    return [result["irradiation"]["annual"], *(entry["annual"] for entry in result["yields"])]


def codes(document):
    """The codes of the notices in a JSON document."""
    return [notice["code"] for notice in document["notices"]]


def open_workbook(path, *, with_drawings=False, **options):
    """A workbook in openpyxl, without the parts that take most of its time.

    These are the borders that it draws around each merged cell, and the charts and pictures unless they are asked for.
    """
    with ExitStack() as stack:
        stack.enter_context(mock.patch.object(MergedCellRange, "format", lambda cells: None))
        if not with_drawings:
            stack.enter_context(mock.patch("openpyxl.reader.excel.find_images", lambda package, part: ([], [])))
        return openpyxl.load_workbook(path, **options)


def named(book, name):
    """The cells of a defined name, as rows."""
    ((sheet, address),) = book.defined_names[f"yc_{name}"].destinations
    cells = book[sheet][address.replace("$", "")]
    return cells if isinstance(cells, tuple) else ((cells,),)


def values(book, name):
    return [[cell.value for cell in row] for row in named(book, name)]


def type_into(path, **inputs):
    book = open_workbook(path)
    for key, typed in inputs.items():
        cells = [cell for row in named(book, key) for cell in row]
        for cell, value in zip(cells, typed if isinstance(typed, list) else [typed], strict=False):
            cell.value = value
    book.save(path)
    return path


def save_rows(path, **sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        if name.startswith("hidden"):
            sheet.sheet_state = "veryHidden"
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return Path(path)


def all_cells(path):
    return [c for sheet in open_workbook(path) for row in sheet.iter_rows() for c in row if c.value is not None]


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def set_security(**settings):
    """Write LibreOffice's settings for macros, in the home folder of the test."""
    props = "".join(f'<prop oor:name="{key}" oor:op="fuse"><value>{v}</value></prop>' for key, v in settings.items())
    users_settings().parent.mkdir(parents=True, exist_ok=True)
    users_settings().write_text(
        '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
        f'<item oor:path="/org.openoffice.Office.Common/Security/Scripting">{props}</item></oor:items>',
        encoding="utf-8",
    )
