import gc
import os
import sys

# The tests run side by side, one process for each core, so further threads for linear algebra only get in the way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Many tests start yieldcalc as a program, which would otherwise compile its source at each start.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# A test library brings defusedxml along. openpyxl would then read with a much slower parser than our users have.
os.environ["OPENPYXL_DEFUSEDXML"] = "False"
# Python's own garbage collection would take a twentieth of the time. `pytest_runtest_logfinish` does it instead.
gc.disable()

import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from helpers import set_security
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from yieldcalc.button.calc_session import CalcSession
from yieldcalc.cli import commands

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws the constants that it finds in the imported source. Its examples would then change with every
# edit, and with the tests that happen to run in the same process.
if hasattr(providers, "_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants

_DATA = os.environ.get("YIELDCALC_TEST_DATA") and Path(os.environ["YIELDCALC_TEST_DATA"]).resolve()


def pytest_runtest_logfinish():
    """Collect the garbage once after each test, and never look again at what has survived, such as the libraries."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """Each test works in an empty folder, with an empty climate store."""
    monkeypatch.setenv("YIELDCALC_HOME", str(tmp_path / "store"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def data():
    if not _DATA or not _DATA.is_dir():
        pytest.skip("YIELDCALC_TEST_DATA does not name the folder of third-party test data")
    return _DATA


@pytest.fixture
def athens(data):
    return data / "athens-reference-year.csv"


@pytest.fixture(scope="session")
def two_years(tmp_path_factory):
    """A weather file of two unlike years, and a file of each year alone. The second is sunnier and colder."""
    from weather import year

    header = "# name: Twofold\n# latitude: 36.1\n# longitude: -79.95\n# utc_offset: -5\n"
    first, second = (year(number).assign(longwave=310.0) for number in (2021, 2022))
    first[["ghi", "dni", "dhi"]] *= 0.8
    second["temp_air"] -= 6
    texts = {"both": first.to_csv() + second.to_csv(header=False), "first": first.to_csv(), "second": second.to_csv()}
    folder = tmp_path_factory.mktemp("years")
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(header + text, encoding="utf-8", newline="")
    return {name: str(folder / f"{name}.csv") for name in texts}


class Cli:
    def __call__(self, *arguments, status=0):
        result = CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def json(self, *arguments, status=0):
        return json.loads(self(*arguments, "--json", status=status).stdout)

    def refusal(self, *arguments):
        return self(*arguments, status=2).stderr


@pytest.fixture
def cli():
    return Cli()


def _use_home(folder, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(folder))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return folder


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home folder, for what `yieldcalc setup` writes and LibreOffice's settings."""
    folder = tmp_path / "home Süd"
    folder.mkdir()
    return _use_home(folder, monkeypatch)


class SharedOffice:
    """A LibreOffice that allows macros, with its home folder. It takes seconds to start, so the tests share it."""

    def __init__(self, folder):
        self.home, self.session = folder, None

    def started(self):
        if not self.session:
            with pytest.MonkeyPatch.context() as monkeypatch:
                _use_home(self.home, monkeypatch)
                monkeypatch.delenv("YIELDCALC_HOME", raising=False)
                set_security(MacroSecurityLevel=1)
                self.session = CalcSession(60)
        return self.session

    def stop(self):
        if self.session:
            self.session.close()
        self.session = None


@pytest.fixture(scope="session")
def shared_office(tmp_path_factory):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice (soffice) is not installed")
    office = SharedOffice(tmp_path_factory.mktemp("office") / "home Süd")
    yield office
    office.stop()


@pytest.fixture
def office(shared_office):
    """The shared LibreOffice with no document open. If it has stopped answering, the next test gets a new one."""
    session = shared_office.started()
    yield session
    try:
        session.order("close")
    except OSError:
        shared_office.stop()


@pytest.fixture
def calc(cli, shared_office, office, monkeypatch):
    """LibreOffice, set up so that the buttons use this test's climate store."""
    _use_home(shared_office.home, monkeypatch)
    cli("setup")
    return office


@pytest.fixture
def libreoffice(office):
    """Opens a file in LibreOffice and saves it in another format."""

    def convert(path, ending, *more, also_as=()):
        """`more` are further files, and `also_as` further endings. All are saved beside the file that is returned."""
        Path("saved").mkdir(exist_ok=True)
        for file in map(Path, (*more, path)):
            office.open(file)
            for each in (*also_as, ending):
                saved = office.save_copy(Path("saved") / f"{file.stem}.{each}")
        office.order("close")
        return saved

    return convert
