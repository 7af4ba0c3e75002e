"""Climates are kept between calls, and are never stale."""

import gc
import os
import shutil
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from helpers import ROOT

import yieldcalc
from yieldcalc.climate import cache
from yieldcalc.climate.lookup import find_climate


def figures(climate, **options):
    return yieldcalc.calculate("flat-plate", climates=climate, **options).annual().iloc[0].tolist()


def move(path, latitude):
    """Rewrite the file with its size and time stamps unchanged."""
    before, text = path.stat(), path.read_bytes()
    start = text.index(b"latitude: ") + 10
    path.write_bytes(text[:start] + latitude + text[start + 5 :])
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture
def file():
    return Path(shutil.copy(ROOT / "climates" / "davos.csv", "year.csv"))


@pytest.mark.parametrize("kept_whole", [cache.KEPT_WHOLE, 10])
def test_a_file_is_read_once_until_its_bytes_change(file, monkeypatch, kept_whole):
    monkeypatch.setattr(cache, "KEPT_WHOLE", kept_whole)
    loaded, first = yieldcalc.load_climate(file), figures(file, tilt=30)
    assert find_climate("year.csv") is find_climate("year.csv")
    move(file, b"45.82")
    assert figures(file, tilt=30) != first == figures(loaded, tilt=30)
    assert yieldcalc.load_climate(file, latitude=47).latitude == 47
    file.unlink()
    with pytest.raises(yieldcalc.InputError, match="nor a file"):
        figures(file)


def test_the_store_is_followed(cli, file, monkeypatch):
    cli("climate", "add", file, "--name", "mine")
    first = figures("mine")
    move(file, b"45.82")
    cli("climate", "add", file, "--name", "mine", "--replace")
    assert figures("mine") != first
    move(Path("store/mine.csv"), b"44.82")
    with pytest.raises(yieldcalc.InputError, match="damaged"):
        figures("mine")
    monkeypatch.setenv("YIELDCALC_HOME", "other")
    with pytest.raises(yieldcalc.InputError, match="neither a known climate"):
        figures("mine")


def test_threads_get_what_one_thread_gets(file, monkeypatch):
    monkeypatch.setattr(cache, "MOST_YEARS", 2)  # so that years are dropped while others use them
    jobs = [(climate, tilt) for tilt in range(10, 70, 10) for climate in ("athens", "davos", "stockholm", file)]
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda job: figures(job[0], tilt=job[1]), jobs))
    assert found == [figures(climate, tilt=tilt) for climate, tilt in jobs]


def test_memory_is_bounded(cli, file):
    cli("climate", "add", file, "--name", "mine")
    tracemalloc.start()
    try:
        held = []
        for number in range(3 * cache.MOST_YEARS):
            shutil.copy("store/mine.csv", f"store/copy{number}.csv")
            yieldcalc.calculate("flat-plate", climates=f"copy{number}", tilt=number)
            if number in (cache.MOST_YEARS, 3 * cache.MOST_YEARS - 1):
                gc.collect()  # otherwise the figure depends on when Python last collected its garbage
                held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert held[1] < 1.1 * held[0] < 40e6
