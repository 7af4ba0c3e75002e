"""The steps of scripts/build_windows.py that need no download. tests/test_windows_folder.py tries a whole zip."""

import struct
import zipfile
from pathlib import Path

import build_windows
import pytest
from helpers import ROOT, pdf_pages

from yieldcalc.errors import InputError

AMD64, ARM64 = 0x8664, 0xAA64
RUNTIME = ["python.exe", "python3.dll", "python313.dll", "vcruntime140.dll", "LICENSE.txt"]


def made(folder, names, machine=AMD64):
    """A folder of files, each of which holds only the header of a Windows program."""
    for path in (Path(folder, name) for name in names):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"MZ".ljust(0x3C) + struct.pack("<I4sH", 0x40, b"PE\0\0", machine))
    return Path(folder)


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()}


def test_only_what_is_needed_is_copied_from_an_installed_python():
    needed = [*RUNTIME, "Lib/os.py", "DLLs/_ctypes.pyd"]
    private = ["Lib/site-packages/mine.py", "Lib/sitecustomize.py", "Scripts/pip.exe", "notes.txt"]
    unused = ["Lib/test/a.py", "Lib/__pycache__/os.pyc", "DLLs/tk86t.dll", "tcl/a.tcl", "python313_d.dll"]
    assert build_windows.copy_python(made("installed", needed + private + unused), Path("copy")) == 13
    assert files_in("copy") == set(needed)


def test_the_embeddable_python_gets_a_path_file_of_our_own():
    folder = made("embeddable", [*RUNTIME, "python313.zip", "_ctypes.pyd", "python313._pth"])
    with zipfile.ZipFile("embeddable.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, path.name)
    minor = build_windows.copy_python(Path("embeddable.zip"), Path("copy"))
    made("copy/Lib/site-packages", ["win32/lib/pywintypes.py", "pywin32_system32/pywintypes313.dll"])
    build_windows.isolate(Path("copy"), minor)
    assert {"python313.zip", "_ctypes.pyd", "pywintypes313.dll"} <= files_in("copy")
    packages = r"Lib\site-packages"
    paths = ["python313.zip", ".", "Lib", packages, rf"{packages}\win32", rf"{packages}\win32\lib", ""]
    assert Path("copy/python313._pth").read_bytes().decode().split("\r\n") == paths


@pytest.mark.parametrize(
    ("names", "machine", "cause"),
    [
        (["Scripts/python.exe"], AMD64, "not a Python for Windows"),
        (RUNTIME, ARM64, "64-bit x86"),
        (["python.exe", "python310.dll"], AMD64, "3.11 or later"),
    ],
)
def test_an_unfit_python_is_refused(names, machine, cause):
    with pytest.raises(InputError, match=cause):
        build_windows.build(made("python", names, machine), Path("out.zip"))


def test_a_zip_that_is_too_large_is_not_written(monkeypatch):
    monkeypatch.setattr(build_windows, "LARGEST_BYTES", 100)
    with pytest.raises(InputError, match="the limit is"):
        build_windows.write_zip(made("folder", RUNTIME), Path("out.zip"))
    assert not Path("out.zip").exists()


def test_the_guide_has_one_page_and_names_each_file_at_the_top(tmp_path):
    build_windows.write_top_files(tmp_path)
    (guide,) = pdf_pages("Read me first.pdf")
    assert [path.name for path in tmp_path.iterdir() if path.stem not in f"{guide} Read me first"] == []
    scripts = [path.read_bytes() for path in tmp_path.glob("*.cmd")]
    assert len(scripts) == 5 and all(text.count(b"\n") == text.count(b"\r\n") > 0 for text in scripts)


def test_each_test_file_that_is_listed_for_wine_exists():
    lines = (ROOT / ".ci" / "windows-tests").read_text(encoding="utf-8").splitlines()
    names = [name for line in lines if not line.startswith("#") for name in line.split()]
    assert names and [name for name in names if not (ROOT / "tests" / f"test_{name}.py").is_file()] == []
