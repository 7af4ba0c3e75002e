"""The drop targets and the set-up of the folder for Windows, as far as they are Python."""

import os
from pathlib import Path
from unittest import mock

import click
import pytest
from helpers import HEADER, ROW, all_cells, flat_file, pdf_pages, write

from yieldcalc.button import installation
from yieldcalc.cli import desktop


@pytest.fixture
def drop(monkeypatch, capsys):
    """Drops files on a target. Gives the status, the names that were opened, whether it waited, and the output."""
    opened, waits = [], []
    monkeypatch.setattr(os, "startfile", lambda path: opened.append(path.name), raising=False)
    monkeypatch.setattr(click, "pause", waits.append)

    def run(action, *paths):
        opened.clear()
        waits.clear()
        status = desktop.main([action, *map(str, paths)])
        return status, list(opened), bool(waits), "".join(capsys.readouterr())

    return run


def test_one_collector_is_calculated_and_no_result_is_overwritten(drop):
    case = flat_file("R&D.json", climates=["davos"])
    assert drop("calculate", case)[:3] == (0, ["R&D-result.xlsx"], False)
    assert drop("calculate", case)[:3] == (0, ["R&D-result-2.xlsx"], False)
    assert any(cell.value == "Davos" for cell in all_cells("R&D-result.xlsx"))


def test_a_datasheet_is_written_and_then_audited(drop):
    assert drop("datasheet", flat_file())[:2] == (0, ["case-datasheet.pdf"])
    assert "0.739" in pdf_pages("case-datasheet.pdf")[0]
    assert drop("audit", "case-datasheet.pdf")[:2] == (0, ["case-datasheet-audit.xlsx"])


def test_a_table_a_folder_or_several_files_give_one_result(drop):
    table = write("table.csv", f"{HEADER}\n{ROW}\n{ROW.replace('Flat', 'Other')}\n")
    Path("folder").mkdir()
    files = [flat_file(f"folder/{name}.json", name=name) for name in ("First", "Second")]
    assert drop("calculate", table)[:2] == (0, ["table-result.xlsx"])
    assert drop("calculate", *files)[:2] == (0, ["2-files-result.xlsx"])
    assert {"First", "Second"} <= {cell.value for cell in all_cells("folder/2-files-result.xlsx")}
    assert drop("datasheet", "folder")[:2] == (0, ["folder-datasheets"])
    assert len(list(Path("folder-datasheets").glob("*.pdf"))) == 2


def test_an_audit_that_finds_a_wrong_figure_still_opens_its_report(drop):
    table = write("table.csv", f"{HEADER},athens_50\n{ROW},9000\n")
    assert drop("audit", table)[:2] == (1, ["table-audit.xlsx"])


def test_bad_input_opens_nothing_and_gives_the_status_that_keeps_the_window(drop):
    status, opened, _, said = drop("calculate", flat_file(eta0_b=73.9))
    assert (status, opened) == (2, []) and "give 0.739" in said
    status, opened, _, said = drop("audit")
    assert (status, opened) == (2, []) and "drag a workbook" in said


def test_a_warning_keeps_the_window_open(drop, monkeypatch):
    def no_program(_):
        raise OSError(22, "No application is associated")

    case, lock = flat_file(climates=["davos"]), write("~$case.json", "lock")
    status, opened, has_waited, said = drop("calculate", case)
    assert (status, opened, has_waited) == (0, ["case-result.xlsx"], True) and "Only what has been saved" in said
    lock.unlink()
    monkeypatch.setattr(os, "startfile", no_program)
    status, _, has_waited, said = drop("calculate", case)
    assert (status, has_waited) == (0, True) and f"open it yourself: {Path('case-result-2.xlsx').absolute()}" in said


def test_a_path_that_cmd_has_cut_is_taken_from_the_whole_command_line():
    first, second = (flat_file(name).absolute() for name in ("R&D^1.json", "with space.json"))
    start = r'C:\Windows\system32\cmd.exe /c ""C:\R&D\Drop here.cmd"'
    variables = {"YIELDCALC_TARGET": "Drop here.cmd", "YIELDCALC_COMMAND_LINE": f'{start} {first.name} "{second}""'}
    assert desktop.dropped_paths(["R"], variables) == [first, second]
    for line in (f'{start} missing.json"', f'{start} "', "cmd.exe"):
        assert desktop.dropped_paths([str(second)], variables | {"YIELDCALC_COMMAND_LINE": line}) == [second]


@pytest.mark.parametrize("wants_check", [False, True])
def test_the_set_up_offers_to_try_the_buttons(drop, home, monkeypatch, wants_check):
    monkeypatch.setattr(click, "confirm", lambda *_, **__: wants_check)
    monkeypatch.setattr("yieldcalc.button.excel_session.start_excel", mock.Mock(side_effect=OSError("No Excel")))
    status, _, has_waited, said = drop("set-up")
    assert installation.is_set_up() and ("FAILED Start Excel" in said) == wants_check
    assert (status, has_waited) == ((1, False) if wants_check else (0, True))
