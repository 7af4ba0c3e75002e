import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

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


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Opens a file in LibreOffice and saves it in another format."""
    program = shutil.which("soffice")
    if not program:
        pytest.skip("LibreOffice (soffice) is not installed")
    profile = tmp_path_factory.mktemp("libreoffice").as_uri()

    def convert(path, ending, *more):
        """`more` are further files, which are saved beside the first under their own names."""
        options = [f"-env:UserInstallation={profile}", "--headless", "--convert-to", ending, "--outdir", "saved"]
        subprocess.run([program, *options, *map(str, (path, *more))], check=True, capture_output=True, timeout=180)
        return Path("saved") / f"{Path(path).stem}.{ending}"

    return convert


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty home folder, for what `yieldcalc setup` writes and LibreOffice's settings."""
    folder = tmp_path / "home Süd"
    folder.mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(folder))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    return folder
