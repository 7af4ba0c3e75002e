"""One set of options for several weather files."""

from pathlib import Path

import pandas as pd
import pytest
from helpers import write
from weather import FLAGS, PLACE, TMY3, year

from yieldcalc import InputError
from yieldcalc.climate.lookup import load, load_all
from yieldcalc.climate.options import ReadOptions

MIAMI = str(TMY3.with_name("12839.tm2"))
GREENSBORO = ReadOptions(**PLACE)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, rows = tmp_path_factory.mktemp("weather"), year()[["temp_air", "ghi", "dni"]]
    head = "Latitude,36.1\nLongitude,-79.95\n"
    texts = {
        "bare": rows.to_csv(),
        "no-zone": head + rows.to_csv(),
        "two-years": f"{head}Time zone,-5\n" + pd.concat([rows, year(2022)[rows.columns]]).to_csv(),
    }
    return {name: str(write(folder / f"{name}.csv", text)) for name, text in texts.items()}


def codes(notices):
    return [notice.code for notice in notices]


def test_a_given_place_is_only_for_the_file_that_has_none(files):
    (bare, miami, site), (notice,) = load_all([files["bare"], MIAMI, "davos"], None, GREENSBORO)
    assert (bare.latitude, bare.year.utc_offset) == (36.1, -5) and site.name == "Davos"
    assert miami.checksum == load(MIAMI).checksum
    assert (notice.code, notice.level) == ("option-for-some-files", "note")
    assert "latitude, longitude and utc_offset are not used for 12839.tm2" in notice.message


def test_a_given_place_replaces_that_of_a_single_file_and_says_so():
    (moved, _, again), notices = load_all([MIAMI, "davos", MIAMI], None, ReadOptions(latitude=27))
    assert moved.latitude == again.latitude == 27 and not notices
    assert "latitude 27 replaces 25.8" in " ".join(moved.notes)


def test_options_that_no_file_needs_get_a_warning():
    climates, (notice,) = load_all([MIAMI, str(TMY3)], None, ReadOptions(latitude=50, label="start"))
    assert [climate.checksum for climate in climates] == [load(MIAMI).checksum, load(str(TMY3)).checksum]
    assert (notice.code, notice.level) == ("no-effect", "warning") and "latitude and label" in notice.message
    assert codes(load_all(["davos"], None, ReadOptions(latitude=50)).notices) == ["no-effect"]


def test_a_utc_offset_belongs_to_the_place_that_it_comes_with(files):
    def first(options):
        return load_all([files["no-zone"], MIAMI], None, options).outcomes[0]

    assert not first(ReadOptions(utc_offset=-5)).warnings and not first(GREENSBORO).warnings
    beside_berlin = first(ReadOptions(52.47, 13.4, 1))
    assert beside_berlin.year.utc_offset == -5 and "utc-offset-assumed" in codes(beside_berlin.notices)


def test_a_label_is_only_for_files_whose_format_has_none(files):
    (table, miami), notices = load_all([files["no-zone"], MIAMI], None, ReadOptions(label="start"))
    assert "label-found" not in codes(table.notices) and miami.checksum == load(MIAMI).checksum
    assert codes(notices) == ["option-for-some-files"]


def test_a_year_is_only_for_climates_with_several(files, cli):
    (chosen, typical), notices = load_all([files["two-years"], MIAMI], None, ReadOptions(year=2022))
    assert not chosen.years and typical.name == "MIAMI" and codes(notices) == ["option-for-some-files"]
    absent, _ = load_all([files["two-years"], MIAMI], None, ReadOptions(year=2019)).outcomes
    assert isinstance(absent, InputError) and "it has 2021 and 2022" in str(absent)
    cli("climate", "add", files["two-years"], "--name", "mine", *FLAGS)
    (stored, typical), notices = load_all(["mine", MIAMI], None, ReadOptions(year=2022))
    assert (
        stored.checksum == chosen.checksum and typical.name == "MIAMI" and codes(notices) == ["option-for-some-files"]
    )


def test_scenocalcs_pasted_year_keeps_its_site(files, data):
    athens, _ = load_all(
        [str(data / "weather/athens-pasted-from-scenocalc.xlsx"), files["bare"]], None, GREENSBORO
    ).outcomes
    assert athens.latitude == 38


def test_a_file_that_gets_its_own_place_is_read_again(files):
    text = Path(files["bare"]).read_text(encoding="utf-8")
    for head, latitude in (("", 36.1), ("Latitude,36.5\nLongitude,-79.95\n", 36.5)):
        changed, _ = load_all([str(write("year.csv", head + text)), MIAMI], None, GREENSBORO).outcomes
        assert changed.latitude == latitude
