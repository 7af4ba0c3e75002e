"""A folder means the same collectors in every command, and figures keep their origin."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from helpers import CASES, HEADER, ROW, annual, codes, flat_file, type_into, write
from weather import TMY3

import yieldcalc
from yieldcalc.climate import native, store
from yieldcalc.climate.lookup import find_climate


def names(documents):
    return [document["name"] for document in documents]


def test_our_own_outputs_in_a_folder_are_neither_errors_nor_collectors(cli):
    Path("work").mkdir()
    flat_file("work/a.json", name="A", published={"davos_50": 1100})
    flat_file("work/b.json", name="B", a1=4, climates=["davos"], temperatures=[50])
    cli("run", "work/a.json")
    cli("run", "work/a.json", "--tilt", 60)
    cli("run", "work/b.json", "-o", "work/for the customer.xlsx")
    cli("orient", "work/b.json", "-o", "work/best.xlsx")
    cli("datasheet", "work/b.json")
    cli("datasheet", "work/a.json", "--into", "own-form")
    cli("convert", "work/a.json", "work/b.json", "-o", "work/all.csv")
    write("work/printed.json", cli("run", "work/a.json", "--json").stdout)
    write("work/listed.json", cli("batch", "work/a.json", "--json").stdout)
    for ending in ("csv", "xlsx"):
        cli("batch", "work/a.json", "-o", f"work/compared.{ending}", "--separator", ";")
        cli("audit", "work/b-datasheet.pdf", "-o", f"work/checked.{ending}")

    batch = cli("batch", "work", "--json")
    assert sorted(names(json.loads(batch.stdout))) == ["A", "B"] and "Warning" not in batch.stderr
    assert "files-skipped" in codes(json.loads(batch.stdout)[0])
    assert sorted(names(cli.json("datasheet", "work"))) == ["A", "B"]
    cli("convert", "work", "-o", "again.csv")
    assert sorted(pd.read_csv("again.csv")["name"]) == sorted(yieldcalc.compare("work")["name"]) == ["A", "B"]
    audited = yieldcalc.audit("work").groupby("name").source.first()
    assert audited.to_dict() == {"A": "a.json", "B": "b-datasheet.pdf"}
    assert "a map of orientations that yieldcalc wrote" in cli.refusal("run", "work/best.xlsx")


def test_a_result_workbook_counts_if_it_is_a_collector_of_its_own(cli):
    Path("work").mkdir()
    cli("run", flat_file("work/a.json", climates=["davos"]), "-o", "work/one.xlsx")
    type_into(shutil.copy("work/one.xlsx", "work/variant.xlsx"), a1=4.2)
    assert yieldcalc.compare("work")["source"].tolist() == ["a.json", "variant.xlsx"]
    Path("work/a.json").unlink()
    assert yieldcalc.compare("work")["source"].tolist() == ["one.xlsx", "variant.xlsx"]


def test_a_published_sheet_counts_as_a_pdf_and_as_a_workbook_but_not_as_its_converted_copy(cli, data):
    Path("work").mkdir()
    for name in ("011-7S3168P.pdf", "011-7S3168P-as-workbook.xlsx"):
        shutil.copyfile(data / "published" / name, f"work/{name}")
    assert len(cli.json("audit", "work")) == len(cli.json("batch", "work")) == 2
    Path("work/011-7S3168P-as-workbook.xlsx").unlink()
    cli("convert", "work/011-7S3168P.pdf", "-o", "work/corrected.toml")
    assert [one["source"] for one in cli.json("audit", "work")] == ["corrected.toml"]


def test_several_files_and_patterns_stand_for_a_folder(cli):
    Path("more [new]").mkdir()
    for path in ("b.json", "C.json", "a.json", "more [new]/a.json"):
        flat_file(path, name=path, climates=["davos"], published={"power_0": 1473})
    assert names(cli.json("batch", ".")) == names(cli.json("audit", "*.json")) == ["C.json", "a.json", "b.json"]
    assert names(cli.json("datasheet", "?.json", "a.json", "more [new]/*.json"))[2:] == ["b.json", "more [new]/a.json"]
    sources = [one["source"] for one in cli.json("audit", "a.json", "more [new]")]
    assert sources == ["a.json", str(Path("more [new]/a.json"))]
    assert "no file matches" in cli.refusal("convert", "*.pdf", "-o", "out.csv")
    assert "missing.json: no such file" in cli.refusal("batch", "a.json", "missing.json")


@pytest.mark.parametrize("ending", ["csv", "toml"])
def test_our_own_figures_never_calibrate_a_stand_in(cli, ending):
    cli("datasheet", CASES / "three.csv", "-o", "own")
    cli("convert", "own" if ending == "csv" else "own/A.pdf", "-o", f"own.{ending}")
    cli("convert", f"own.{ending}", "-o", "twice.csv", "--separator", ";")
    for source in ("own", f"own.{ending}", "twice.csv"):
        assert "yieldcalc calculated them itself" in cli.refusal("climate", "calibrate", source)
    assert store.keys() == [] and "own-figures" in codes(cli.json("audit", "twice.csv")[0])


def test_a_datasheet_on_a_users_weather_is_not_taken_for_the_site_of_that_name(cli):
    davos = write("davos.csv", TMY3.read_text(encoding="utf-8").replace("GREENSBORO PIEDMONT TRIAD INT", "Davos"))
    printed = cli.json("datasheet", "flat-plate", "--climate", davos, "-o", "sheet.pdf")
    assert "form-own-climate" in codes(cli.json("run", "sheet.pdf"))
    again = cli.json("run", "sheet.pdf", "--climate", davos)
    assert annual(again) == pytest.approx(annual(printed)) and again["warnings"] == []
    assert not yieldcalc.audit("sheet.pdf")["figure"].str.startswith("davos").any()
    assert "yieldcalc calculated them itself" in cli.refusal("climate", "calibrate", "sheet.pdf")


def test_a_datasheet_on_another_stand_in_of_that_name_says_so(cli):
    year = find_climate("davos")
    warmer = write("warm.csv", native.to_text(replace(year, temp_air=year.temp_air + 3, calibration=None)))
    cli("datasheet", "flat-plate", "--climate", warmer, "-o", "sheet.pdf")
    assert {"climate-changed", "form-own-climate"} & set(codes(cli.json("run", "sheet.pdf")))


@pytest.mark.parametrize("order", [1, -1])
def test_a_station_with_a_sites_name_gets_columns_of_its_own(order):
    file = write("w.csv", TMY3.read_text(encoding="utf-8").replace("GREENSBORO PIEDMONT TRIAD INT", "Wuerzburg"))
    (row,) = yieldcalc.compare(["flat-plate"], climates=["wuerzburg", file][::order]).to_dict("records")
    site, station = (
        yieldcalc.calculate("flat-plate", climates=c).annual().yield_50.item() for c in ("wuerzburg", file)
    )
    assert (row["wuerzburg_50_per_m2"], row["wuerzburg2_50_per_m2"]) == pytest.approx((site, station))


def test_a_given_place_moves_only_the_file_that_has_none(cli, data):
    berlin, stockholm = (
        data / "weather/Germany_Berlin_Tempelhof.dat",
        data / "weather/SWE_Stockholm.Arlanda.024600_IWEC.epw",
    )
    place = ("--latitude", 52.47, "--longitude", 13.4, "--utc-offset", 1)
    both = cli.json("run", "flat-plate", "--climate", berlin, "--climate", stockholm, *place)
    assert annual(both, 1) == annual(cli.json("run", "flat-plate", "--climate", stockholm))


def test_a_separator_for_a_workbook_is_not_ignored_in_silence(cli):
    table = write("t.csv", f"{HEADER}\n{ROW}\n")
    assert "--separator has no effect" in cli("batch", table, "--separator", ";").stderr
    cli("datasheet", table, "-o", "sheets", "--separator", ";")
    assert Path("sheets/index.csv").read_text(encoding="utf-8-sig").startswith("name;source;file")
