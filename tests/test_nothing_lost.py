"""Failures while writing, the limits on input, and consoles and paths as Windows has them."""

import errno
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from helpers import HEADER, LAB, ROOT, ROW, SAMPLES, write

from yieldcalc.formats import limits

WRITERS = [
    ("run", "flat-plate", "-o", "old.xlsx"),
    ("template", "old.xlsx", "--force"),
    ("batch", "flat-plate", "-o", "old.csv"),
    ("datasheet", "flat-plate", "-o", "old.pdf"),
    ("lab", "fit", LAB / "simulated-steady.csv", "-o", "old.xlsx"),
    ("climate", "synthesize", ROOT / "climates" / "davos.toml", "-o", "old.csv"),
]


def process(*arguments, **options):
    return subprocess.run([sys.executable, "-m", "yieldcalc", *arguments], capture_output=True, check=False, **options)


@pytest.mark.parametrize("command", WRITERS, ids=lambda command: command[0])
@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [
        (OSError(errno.ENOSPC, ""), 2, "disk is full"),
        (PermissionError(), 2, "open in Excel"),
        (KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_an_earlier_file_stays_whole(cli, monkeypatch, command, failure, status, message):
    def fail(*_):
        raise failure

    old = write(next(part for part in command if str(part).startswith("old.")), "earlier")
    monkeypatch.setattr(os, "fsync", fail)
    assert message in cli(*command, status=status).stderr
    assert list(Path().iterdir()) == [old] and old.read_bytes() == b"earlier"


def test_a_workbook_that_excel_holds_is_left_alone(cli):
    old, _ = write("old.xlsx", "earlier"), write("~$old.xlsx", "lock")
    assert "open in Excel" in cli.refusal("run", "flat-plate", "-o", old)
    assert old.read_bytes() == b"earlier"


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_an_input_is_never_overwritten(cli, link):
    Path("sub").mkdir()
    table, output = write("table.csv", f"{HEADER}\n{ROW}\n"), "other.csv" if link else "sub/../table.csv"
    try:
        link and link(table, output)
    except OSError:
        pytest.skip("links cannot be made here")
    if link and not os.path.lexists(output):
        pytest.skip("Wine reports that it has made a symbolic link, but makes none")
    assert "never overwritten" in cli.refusal("batch", table, "-o", output)
    assert table.read_text(encoding="utf-8") == f"{HEADER}\n{ROW}\n"


def test_a_weather_file_is_an_input_too(cli):
    year = write("year.csv", (ROOT / "climates" / "davos.csv").read_bytes())
    assert "never overwritten" in cli.refusal("batch", "flat-plate", "--climate", year, "-o", year)


def huge_file():
    with Path("in.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    return "in.csv"


def workbook_with(change):
    with (
        zipfile.ZipFile(SAMPLES / "format-1" / "input.xlsx") as old,
        zipfile.ZipFile("in.xlsx", "w", 8, True, 1) as new,
    ):
        for part in old.namelist():
            as_table = old.read(part).replace(b"yc_", b"xx_").replace(b'name="IAM"', b'name="Other"')
            with new.open(part, "w") as stream:
                stream.writelines(change(old.read(part)) if part.endswith("/sheet3.xml") else [as_table])
    return "in.xlsx"


FAR_CELL = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'


@pytest.mark.parametrize(
    "make",
    [
        huge_file,
        lambda: write("in.csv", HEADER + "\n1" * (limits.ROWS + 1)),
        lambda: write("in.json", '{"a":' + "[" * 100_000),
        lambda: write("in.toml", "a" + ".a" * 100_000 + " = 1"),
        lambda: workbook_with(lambda part: [part, *[b" " * limits.MEGABYTE] * 601]),
        lambda: workbook_with(lambda part: [part.replace(b"</sheetData>", FAR_CELL)]),
    ],
    ids=["size", "rows", "json-nesting", "toml-nesting", "unpacked-size", "cells"],
)
def test_a_limit_gives_a_refusal_within_500_mb(make):
    resource = pytest.importorskip("resource", reason="a memory cap needs POSIX")
    done = process(
        "run",
        make(),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (500 * limits.MEGABYTE,) * 2),
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    assert done.returncode == 2 and b"limit of" in done.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "cp437"])
def test_a_windows_console_and_a_path_that_is_not_ascii(encoding):
    Path("Prüfung Ελλάδα").mkdir()
    case = write("Prüfung Ελλάδα/Süd.csv", f"{HEADER}\n{ROW}\n")
    strict = os.environ | {"PYTHONIOENCODING": encoding, "PYTHONWARNDEFAULTENCODING": "1"}
    done = process("run", case, env=strict | {"PYTHONWARNINGS": "error::EncodingWarning"})
    assert done.returncode == 0 and b"eta0,b 0.739" in done.stdout
    assert case.with_name("Süd-result.xlsx").is_file()
    assert process("lab", "fit", "--help", env=strict).returncode == 0
