"""Build the zip for Windows: a Python, yieldcalc with its dependencies, the drop targets, the workbooks and a guide.

    python scripts/build_windows.py --python python-3.13.1-embed-amd64.zip -o dist/yieldcalc-windows.zip

Run it with a Python in which yieldcalc is installed, on Linux, macOS or Windows. It downloads the Windows wheels of
the dependencies in pyproject.toml.
"""

import argparse
import importlib.metadata
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import yieldcalc
from yieldcalc.errors import InputError, refusal
from yieldcalc.formats.files import check_output, replacing
from yieldcalc.formats.typesetting import FONT, Typesetter

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ROOT / "templates" / "windows"
LARGEST_BYTES = 160_000_000
OLDEST_PYTHON = 11
ACTIONS = {
    "Set up.cmd": "set-up",
    "Drop here to calculate.cmd": "calculate",
    "Drop here to write the datasheet.cmd": "datasheet",
    "Drop here to audit.cmd": "audit",
}
"""The files to double-click or to drop on, each with its action in yieldcalc/cli/desktop.py."""

_INTERPRETER = ("python.exe", "python3.dll", "vcruntime140.dll", "vcruntime140_1.dll", "LICENSE.txt")
_UNUSED_IN_PYTHON = shutil.ignore_patterns(
    *("site-packages", "__pycache__", "test", "tests", "idlelib", "ensurepip", "venv", "lib2to3", "pydoc_data"),
    *("tkinter", "turtle*", "_tkinter.pyd", "tcl*.dll", "tk*.dll", "_test*.pyd", "_ctypes_test.pyd"),
    *("*.ico", "*.pdb", "*_d.pyd", "*_d.dll", "*._pth", "pythonw.exe", "sitecustomize.py"),
)
_UNUSED_IN_PACKAGES = (
    # Launchers that point to the Python of the build, and the path of the build.
    *("bin", "Scripts", ".lock", "*.dist-info/direct_url.json", "*.dist-info/uv_*.json"),
    # The libraries' own tests. NumPy keeps them, because some of its releases import from them.
    *("scipy/**/tests", "pandas/tests", "h5py/tests", "psutil/tests"),
    # Files for compilers and type checkers.
    *("**/*.pyi", "**/*.pxd", "**/*.pyx", "**/*.lib", "**/*.a", "**/*.h", "*.whl"),
    # The editor, the demos and the database driver of pywin32.
    *("pythonwin", "adodbapi", "isapi", "PyWin32.chm", "win32*/**/[Dd]emos", "win32*/**/test", "win32com/HTML"),
    # Parts of pywin32 that we do not use, and that need a C++ runtime or look like a service to a virus scanner.
    *("win32comext/mapi", "win32/pythonservice.exe"),
    # xlwings PRO is not free for commercial use, and yieldcalc does not use it.
    *("xlwings/pro", "xlwings/xlwingslib*.pyd"),
)
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_X86_64 = 0x8664
"""The machine type in the header of a Windows program."""


def copy_python(source: Path, target: Path) -> int:
    """Copy the interpreter and its standard library, without any installed package. Returns N for Python 3.N."""
    if zipfile.is_zipfile(source):
        with tempfile.TemporaryDirectory() as unpacked, zipfile.ZipFile(source) as archive:
            archive.extractall(unpacked)
            minor = _checked_version(Path(unpacked), source)
            _copy_runtime(Path(unpacked), target, minor)
    else:
        minor = _checked_version(source, source)
        _copy_runtime(source, target, minor)
    return minor


def _checked_version(folder: Path, given: Path) -> int:
    versions = [int(found[1]) for file in folder.glob("*.dll") if (found := re.fullmatch(r"python3(\d+)", file.stem))]
    if not (folder / "python.exe").is_file() or len(versions) != 1:
        advice = (
            "Give python.org's embeddable zip, or the folder of an installed Python (not of a virtual environment)."
        )
        raise refusal(given, f"This is not a Python for Windows. {advice}")
    program = (folder / "python.exe").read_bytes()
    (header,) = struct.unpack_from("<I", program, 0x3C)
    if struct.unpack_from("<H", program, header + 4) != (_X86_64,):
        raise refusal(given, "This Python is for 32-bit Windows or for ARM. Give the one for 64-bit x86 (amd64).")
    if versions[0] < OLDEST_PYTHON:
        raise refusal(given, f"This is Python 3.{versions[0]}. Give Python 3.{OLDEST_PYTHON} or later.")
    return versions[0]


def _copy_runtime(folder: Path, target: Path, minor: int) -> None:
    if (folder / f"python3{minor}.zip").is_file():  # The embeddable Python has all its files in one folder.
        shutil.copytree(folder, target, ignore=_UNUSED_IN_PYTHON)
        return
    for part in ("DLLs", "Lib"):
        shutil.copytree(folder / part, target / part, ignore=_UNUSED_IN_PYTHON)
    for file in (file for pattern in (*_INTERPRETER, f"python3{minor}.dll") for file in folder.glob(pattern)):
        shutil.copy(file, target)


def install_packages(packages: Path, minor: int, scratch: Path) -> None:
    """Install yieldcalc from this checkout, with the Windows wheels of its dependencies.

    pip would choose the dependencies for the system that it runs on, and so leave out pywin32. uv can choose them for
    another system.
    """
    if not (uv := shutil.which("uv")):
        subprocess.run([sys.executable, "-m", "pip", "install", "-q", "--target", scratch / "uv", "uv"], check=True)
        uv = next(file for file in (scratch / "uv").glob("*/uv*") if file.name in ("uv", "uv.exe"))
    common = ["--quiet", "--python", sys.executable]
    subprocess.run([uv, "build", *common, "--wheel", "--out-dir", scratch / "wheel", ROOT], check=True)
    (wheel,) = (scratch / "wheel").glob("*.whl")
    windows = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", f"3.{minor}"]
    options = [*windows, "--only-binary", ":all:", "--link-mode", "copy", "--target", packages]
    subprocess.run([uv, "pip", "install", *common, *options, wheel], check=True)


def remove_unused(packages: Path) -> None:
    for path in [path for pattern in _UNUSED_IN_PACKAGES for path in packages.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def isolate(python: Path, minor: int) -> None:
    """Let this Python use only its own folder, wherever that is.

    With a ._pth file, Python ignores the registry, PYTHONHOME, PYTHONPATH and the user's own packages. It then runs
    no .pth file either, so we do here what that of pywin32 does: add its two folders, and make its DLLs findable.
    """
    packages = r"Lib\site-packages"
    paths = [f"python3{minor}.zip", ".", "DLLs", "Lib", packages, rf"{packages}\win32", rf"{packages}\win32\lib"]
    existing = [path for path in paths if python.joinpath(*path.split("\\")).exists()]
    _write_for_windows(python / f"python3{minor}._pth", "\n".join(existing) + "\n")
    for library in python.glob("Lib/site-packages/pywin32_system32/*.dll"):
        library.rename(python / library.name)


def list_licences(python: Path) -> None:
    """Write Licences.txt, which names each included package, its licence and its licence files."""
    lines = ["This folder includes the following software. Paths start at the folder of this file.", ""]
    lines += ["Python", "    LICENSE.txt", ""]
    packages = importlib.metadata.distributions(path=[str(python / "Lib" / "site-packages")])
    for package in sorted(packages, key=lambda package: package.name.lower()):
        about = package.metadata
        classes = [text.rpartition(" :: ")[2] for text in about.get_all("Classifier", []) if text.startswith("License")]
        name = about.get("License-Expression") or ", ".join(classes) or about.get("License", "").partition("\n")[0]
        files = [file.locate() for file in package.files if _LICENCE_FILE.search(str(file)) and file.suffix != ".py"]
        places = [str(file.relative_to(python)).replace("/", "\\") for file in files if file.is_file()]
        lines += [f"{package.name} {package.version}" + (f" ({name})" if name else "")]
        lines += [*(f"    {place}" for place in places or ["Its wheel has no licence file."]), ""]
    _write_for_windows(python / "Licences.txt", "\n".join(lines))


def write_top_files(folder: Path) -> None:
    """Write what the user sees first: the .cmd files, the workbooks and the guide."""
    _write_for_windows(folder / "yieldcalc.cmd", (SOURCES / "yieldcalc.cmd").read_text(encoding="ascii"))
    for name, action in ACTIONS.items():
        _write_for_windows(folder / name, (SOURCES / "desktop.cmd").read_text(encoding="ascii").format(action=action))
    yieldcalc.write_template(folder / "Step-by-step workbook.xlsm")
    yieldcalc.write_template(folder / "Keymark form.xlsm", keymark=True)
    yieldcalc.write_template(folder / "Example.xlsx", "flat-plate")
    guide = Typesetter("windows/guide.typ")({"version": yieldcalc.__version__, "font": FONT})
    (folder / "Read me first.pdf").write_bytes(guide)


def _write_for_windows(path: Path, text: str) -> None:
    """Write text with CRLF line ends. Without them, cmd.exe can miss a label."""
    path.write_text(text, encoding="utf-8", newline="\r\n")


def write_zip(folder: Path, output: Path) -> None:
    with replacing(output) as stream:
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(filter(Path.is_file, folder.rglob("*"))):
                archive.write(path, path.relative_to(folder))
        if (size := stream.tell()) > LARGEST_BYTES:
            raise refusal(
                output, f"The zip would be {size / 1e6:.0f} MB, but the limit is {LARGEST_BYTES / 1e6:.0f} MB."
            )


def build(python: Path, output: Path) -> None:
    check_output(output, [python], [".zip"])
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        folder = scratch / "folder"
        runtime, packages = folder / "python", folder / "python" / "Lib" / "site-packages"
        minor = copy_python(python, runtime)
        write_top_files(folder)
        install_packages(packages, minor, scratch)
        remove_unused(packages)
        isolate(runtime, minor)
        list_licences(runtime)
        write_zip(folder, output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    meaning = "python.org's embeddable zip for amd64, or the folder of an installed Python for Windows"
    parser.add_argument("--python", type=Path, required=True, metavar="DIR|ZIP", help=meaning)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.zip", help="the zip to write")
    given = parser.parse_args()
    try:
        build(given.python, given.output)
    except InputError as error:
        parser.exit(2, f"Error: {error}\n")
    except subprocess.CalledProcessError:
        parser.exit(1, "Error: The packages could not be installed; see the message above. No zip was written.\n")
    print(f"Written: {given.output} ({given.output.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
