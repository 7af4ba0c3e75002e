"""`yieldcalc climate add`, `list` and `remove`."""

import struct
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from helpers import PUBLISHED, ROOT, annual, save_rows, write

PASTED = "weather/athens-pasted-from-scenocalc.xlsx"


def tubes(cli):
    document = cli.json("run", "tubes", "--climate", "athens", "--tilt", 45)
    return document["results"][0]["climate_kind"], [round(figure) for figure in annual(document)]


REFERENCE = ("reference", PUBLISHED["tubes"]["athens"])


@pytest.fixture
def hours(athens):
    return pd.read_csv(athens, comment="#")[["hour", "temp_air", "ghi", "dni"]].to_numpy().tolist()


def test_the_pasted_year_replaces_the_stand_in_until_it_is_removed(cli, data):
    cli("climate", "add", data / PASTED, "--site", "athens")
    assert tubes(cli) == REFERENCE
    assert [entry["kind"] for entry in cli.json("climate", "list")] == ["reference", *["stand-in"] * 3]
    assert not cli.json("datasheet", "flat-plate", "--climate", "athens", "--require-reference")["indicative"]
    cli("climate", "remove", "Athens")
    assert tubes(cli)[0] == "stand-in"


def test_a_year_is_found_on_a_hidden_sheet_by_its_values_alone(cli, hours):
    rows = [[], ["Weather"], *([None, None, dni, temp, ghi] for _, temp, ghi, dni in hours)]
    cli("climate", "add", save_rows("tool.xlsx", Start=[["Welcome"]], hidden=rows))
    assert tubes(cli) == REFERENCE


def test_blocks_side_by_side_are_judged_one_by_one(cli, hours):
    titles = [["Davos", *[None] * 4, "Athens"], ["Hour", "Ambient T", "Gh", "Ibn", None] * 2]
    rows = [[hour, temp - 9, ghi, dni, None, hour, temp, ghi, dni] for hour, temp, ghi, dni in hours]
    assert "reference year of Davos" in cli.refusal("climate", "add", save_rows("tool.xlsx", Data=titles + rows))
    assert tubes(cli) == REFERENCE and cli.json("climate", "show", "davos")["kind"] == "stand-in"


def test_where_it_is_unsure_it_lists_what_it_saw_and_takes_directions(cli, hours):
    file = save_rows("tool.xlsx", Data=[[temp, ghi, dni, 0.9 * dni] for _, temp, ghi, dni in hours])
    message = cli.refusal("climate", "add", file, "--site", "athens")
    assert "--columns" in message and "columns A to D" in message
    cli("climate", "add", file, "--site", "athens", "--columns", "temp_air=A,ghi=B,dni=C")
    assert tubes(cli) == REFERENCE


def test_an_xls_workbook(cli, data, libreoffice):
    cli("climate", "add", libreoffice(data / PASTED, "xls"), "--site", "athens")
    assert tubes(cli) == REFERENCE


def xlsb(path, rows):
    """The least workbook of [MS-XLSB] that holds numbers; no program here can save one."""

    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    cells = b"".join(
        record(0, struct.pack("<I13x", r))
        + b"".join(record(5, struct.pack("<IId", c, 0, v)) for c, v in enumerate(row))
        for r, row in enumerate(rows)
    )
    extent = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheets = record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Data")) + record(144)
    link = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    with zipfile.ZipFile(path, "w") as package:
        package.writestr("xl/workbook.bin", record(131) + sheets + record(157, bytes(26)) + record(132))
        package.writestr("xl/_rels/workbook.bin.rels", link)
        package.writestr("xl/worksheets/sheet1.bin", record(129) + extent + record(145) + cells + record(146))
    return path


def test_an_xlsb_workbook(cli, hours):
    cli("climate", "add", xlsb("tool.xlsb", hours), "--site", "athens")
    assert tubes(cli) == REFERENCE


@pytest.mark.parametrize(("gain", "warming"), [(1.005, 0), (1, 0.2)])
def test_a_year_that_misses_the_totals_is_no_reference(cli, hours, gain, warming):
    rows = [["Hour", "Ambient T", "Gh", "Ibn"], *([h, t + warming, g * gain, b * gain] for h, t, g, b in hours)]
    assert "1765 kWh/m²" in cli.refusal("climate", "add", save_rows("tool.xlsx", Data=rows), "--site", "athens")


def test_a_stand_in_never_becomes_a_reference_even_without_its_header(cli):
    file = ROOT / "climates" / "stockholm.csv"
    pd.read_csv(file, comment="#").round().to_csv("bare.csv", index=False)
    for path in (file, "bare.csv"):
        assert "synthetic stand-in" in cli.refusal("climate", "add", path, "--site", "stockholm")


@pytest.fixture
def stored(cli):
    cli("climate", "add", ROOT / "climates" / "davos.csv", "--name", "Höhe 1")
    (path,) = Path("store").iterdir()
    return path


def test_an_own_climate_is_used_by_name_and_not_replaced_unasked(cli, stored):
    assert annual(cli.json("run", "cpc", "--climate", "hohe1")) == annual(cli.json("run", "cpc", "--climate", "davos"))
    other = ("climate", "add", ROOT / "climates" / "athens.csv", "--name", "Höhe 1")
    assert "--replace" in cli.refusal(*other)
    cli(*other, "--replace")
    assert cli.json("climate", "show", "Höhe 1")["latitude"] == 38


@pytest.mark.parametrize(
    "damage", [lambda c: c[:9000], lambda c: b"", lambda c: c.replace(b"\n4000,", b"\n4000,1"), lambda c: b"\xff" + c]
)
def test_a_damaged_file_is_named_and_no_stand_in_takes_its_place(cli, stored, damage):
    write(stored.with_name("davos.csv"), damage(stored.read_bytes()))
    for command in (("run", "flat-plate"), ("climate", "list"), ("datasheet", "flat-plate")):
        assert "davos.csv: this climate file is damaged" in cli.refusal(*command)
    cli("climate", "remove", "davos")
    cli("run", "flat-plate")
