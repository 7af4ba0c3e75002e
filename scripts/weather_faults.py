"""Seed faults into real years, and count how many are named. docs/evidence/weather-checks.md has the result.

    python scripts/weather_faults.py DATA MORE [--chosen-on] [--trials 12] [--seed 0] [--misses]

DATA and MORE are the folders that real_years.py describes. Without --chosen-on, the years are those that had no
part in choosing the limits of the checks.
"""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib
import real_years

import yieldcalc
from yieldcalc.climate.intake import beam
from yieldcalc.climate.intake.reading import read_climate, read_records
from yieldcalc.climate.intake.year import FaultyYear, Year
from yieldcalc.climate.lookup import LoadedClimate
from yieldcalc.climate.options import ReadOptions, checked_options
from yieldcalc.climate.record import SOLAR, Record
from yieldcalc.climate.timing.evidence import Clock, Series
from yieldcalc.climate.timing.stamps import likely_label
from yieldcalc.climate.timing.years import sort_into_years
from yieldcalc.model.climate import Climate, Stretch
from yieldcalc.model.mounting import Mounting, default_mounting
from yieldcalc.model.year import HOURS, Floats

MATTERS = 0.02
"""A fault must be named if it moves a yield by more than this."""
ALL, WITH_BEAM, WITH_DIFFUSE, GLOBAL = ("ghi", "dni", "dhi"), ("ghi", "dni"), ("ghi", "dhi"), ("ghi",)
Seeder = Callable[[Series, slice, np.random.Generator], None]


def _zeros(*keys: str) -> Seeder:
    def seed(series: Series, hours: slice, random: np.random.Generator) -> None:
        for key in series.keys() & set(keys):
            series[key][hours] = 0

    return seed


def _stuck(*keys: str) -> Seeder:
    def seed(series: Series, hours: slice, random: np.random.Generator) -> None:
        for key in series.keys() & set(keys):
            series[key][hours] = series[key][hours.start]

    return seed


def _scaled(keys: tuple[str, ...], factors: tuple[float, ...]) -> Seeder:
    def seed(series: Series, hours: slice, random: np.random.Generator) -> None:
        factor = random.choice(factors)
        for key in series.keys() & set(keys):
            series[key][hours] *= factor

    return seed


def _tracker_stopped(series: Series, hours: slice, random: np.random.Generator) -> None:
    _zeros("dni")(series, hours, random)
    if "dhi" in series:
        series["dhi"][hours] = series["ghi"][hours]


def _clock(*shifts: float) -> Seeder:
    def seed(series: Series, hours: slice, random: np.random.Generator) -> None:
        earlier = np.arange(HOURS) - random.choice(shifts)
        for values in series.values():
            values[hours] = np.interp(earlier, np.arange(HOURS), values, period=HOURS)[hours]

    return seed


class Kind(NamedTuple):
    seed: Seeder
    column_sets: tuple[tuple[str, ...], ...]
    blamed: tuple[str, ...]
    """The columns of which one must be named, with dates that overlap the fault."""
    is_all_year: bool = False


_ANY, _SPLIT = (ALL, WITH_BEAM, WITH_DIFFUSE, GLOBAL), (ALL, WITH_BEAM, WITH_DIFFUSE)
_UNITS = (1 / 2, 0.36, 1 / 3.1546, 1 / 4, 1 / 6, 1 / 10)
KINDS = {
    "Zeros in all columns": Kind(_zeros(*SOLAR, "temp_air"), _ANY, ("ghi",)),
    "Zeros in the irradiance": Kind(_zeros(*SOLAR), _ANY, ("ghi",)),
    "Zeros in the global alone": Kind(_zeros("ghi"), _SPLIT, ("ghi",)),
    "All columns stuck": Kind(_stuck(*SOLAR, "temp_air"), _ANY, ("ghi", "temp_air")),
    "Global stuck": Kind(_stuck("ghi"), _ANY, ("ghi",)),
    "Temperature stuck": Kind(_stuck("temp_air"), _ANY, ("temp_air",)),
    "Beam stuck": Kind(_stuck("dni"), (ALL, WITH_BEAM), ("dni",)),
    "Diffuse stuck": Kind(_stuck("dhi"), (WITH_DIFFUSE,), ("dhi",)),
    "Tracker stopped": Kind(_tracker_stopped, _SPLIT, ("dni", "dhi")),
    "Beam zero": Kind(_zeros("dni"), (ALL, WITH_BEAM), ("dni",)),
    "Beam × 0.3 to 1.3, beside the diffuse": Kind(_scaled(("dni",), (0.3, 0.5, 0.7, 0.85, 1.3)), (ALL,), ("dni",)),
    "Wrong unit all year": Kind(_scaled(SOLAR, _UNITS), _ANY, (), is_all_year=True),
    "Wrong unit for a stretch": Kind(_scaled(SOLAR, _UNITS), _SPLIT, ("ghi",)),
    "Clock off by 1 or 2 hours": Kind(_clock(-1, 1, -1, 1, -2, 2), _ANY, ("time",)),
}
HARD_KINDS = {
    "Wrong unit for a stretch, global alone": Kind(_scaled(SOLAR, _UNITS), (GLOBAL,), ("ghi",)),
    "Beam × 0.3 to 1.3, without the diffuse": Kind(
        _scaled(("dni",), (0.3, 0.5, 0.7, 0.85, 1.3)), (WITH_BEAM,), ("dni",)
    ),
    "Clock off by half an hour": Kind(_clock(-0.5, 0.5), _ANY, ("time",)),
}
"""Faults that can look like real weather, so that only the clearer ones are found."""


@dataclass
class SoundYear:
    """A real year as it was read, and the file's own columns on the same hours."""

    climate: Climate
    series: Series
    yields: dict[tuple[str, ...], Floats] = field(default_factory=dict)
    """The right yields for each set of columns, once they are calculated."""

    def read(self, series: Series) -> LoadedClimate:
        year = self.climate
        times = pd.date_range("2021-01-01 00:30", periods=HOURS, freq="h") + pd.Timedelta(hours=year.sun_shift)
        place = {"latitude": year.latitude, "longitude": year.longitude, "utc_offset": year.utc_offset}
        return yieldcalc.build_climate(pd.DataFrame(series, times.round("s")), label="middle", **place)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        return self.read(self.series).year.doubtful

    def unchecked(self, series: Series) -> Climate:
        """The year that these columns give if no fault is looked for."""
        old, year = self.climate, Year(0, dict(series))
        if "dni" not in series and "dhi" in series:
            year.series["dhi"] = np.minimum(series["dhi"], series["ghi"])
        clock = Clock(old.latitude, old.longitude, old.utc_offset, old.sun_shift)
        if "dni" not in series:
            beam.complete(year, clock, Record("", {}, np.zeros(0), []), derive_again=False)
        return replace(old, temp_air=series["temp_air"], ghi=series["ghi"], dni=year.series["dni"])


def sound_year(path: Path, options: ReadOptions | None = None) -> SoundYear:
    options = options or ReadOptions()
    climate = read_climate(path, options)
    (record,), _ = read_records(path, options)
    label = record.label or likely_label(record.stamps, 3600)
    (rows,) = sort_into_years(record, 3600, label, options.year).rows.values()
    series = {"temp_air": climate.temp_air, "ghi": climate.ghi}
    if record.series.keys() & {"dni", "bhi", "dhi"}:
        air = np.nan_to_num(record.series["temp_air"][rows])
        moved = min(range(-14, 15), key=lambda hours: np.abs(np.roll(air, hours) - climate.temp_air).sum())
        closing = np.maximum(climate.ghi - climate.dni * np.maximum(climate.sun().up, 0), 0)
        series["dni"] = climate.dni
        series["dhi"] = np.roll(record.series["dhi"][rows], moved) if "dhi" in record.series else closing
    return SoundYear(climate, series)


def yields_of(year: Climate) -> Floats:
    """kWh/m² of the example flat plate at 50 °C: towards the equator at 45°, on an east wall and on a west wall."""
    mountings = (Mounting(45, default_mounting(year.latitude).azimuth), Mounting(90, -90), Mounting(90, 90))
    return np.array([real_years.annual_figures(year, [real_years.FLAT_PLATE], m, "corrected")[0, 2] for m in mountings])


class Trial(NamedTuple):
    columns: tuple[str, ...]
    hours: slice
    effect: float
    """The largest change of a yield if the fault goes unnoticed, as a fraction."""
    is_named: bool
    """This and the following are only found out for a fault that matters."""
    left: float | None
    """The largest error of a yield after reading; None if the year is refused."""
    said: str


def trials(year: SoundYear, kind: Kind, count: int, random: np.random.Generator) -> Iterator[Trial]:
    """Each fault starts at a random hour and lasts from a day to half a year, evenly on a logarithmic scale."""
    column_sets = [columns for columns in kind.column_sets if year.series.keys() >= set(columns)]
    for _ in range(count if column_sets else 0):
        columns = column_sets[random.integers(len(column_sets))]
        length = HOURS if kind.is_all_year else round(24 * 180 ** random.random())
        start = int(random.integers(HOURS - length + 1))
        hours = slice(start, start + length)
        sound = {key: year.series[key] for key in ("temp_air", *columns)}
        faulty = {key: values.copy() for key, values in sound.items()}
        kind.seed(faulty, hours, random)
        if columns not in year.yields:
            year.yields[columns] = yields_of(year.unchecked(sound))
        right = year.yields[columns]
        effect = float(np.abs(yields_of(year.unchecked(faulty)) / right - 1).max())
        if effect <= MATTERS:
            yield Trial(columns, hours, effect, False, None, "")
            continue
        try:
            climate = year.read(faulty).year
        except FaultyYear as error:
            stretches, left, said = error.year.stretches(), None, str(error)
        except yieldcalc.InputError as error:
            stretches, left, said = (), None, str(error)
        else:
            said, left = " ".join(climate.warnings), float(np.abs(yields_of(climate) / right - 1).max())
            # What the sound year has too does not count.
            stretches = tuple(set(climate.doubtful) - set(year.stretches)) if said else ()
        is_named = any(s.column in kind.blamed and s.start < hours.stop and s.end > hours.start for s in stretches)
        yield Trial(columns, hours, effect, "too small for W/m²" in said if kind.is_all_year else is_named, left, said)


def chosen_on(data: Path, more: Path) -> Iterator[SoundYear]:
    for name, file in real_years.SAMPLES.items():
        yield sound_year(data / file, real_years.BERLIN if name.startswith("Berlin") else None)
    yield from (sound_year(next(more.glob(f"{start}*"))) for start in real_years.MORE_FITTED)
    yield from (sound_year(Path(pvlib.__file__).parent / "data" / name) for name in real_years.IN_PVLIB)


def held_out(data: Path, more: Path) -> Iterator[SoundYear]:
    others = ("solargis-almeria.csv", "renewables-ninja-copenhagen.csv", "meteonorm-athens.tm2")
    yield from (sound_year(data / "downloads" / file) for file in (*real_years.DOWNLOADS.values(), *others))
    yield from (sound_year(next(more.glob(f"{start}*"))) for start in real_years.MORE_UNSEEN)
    folder = data / "faults" / "weather"
    yield sound_year(folder / "extra-field.epw")
    de_bilt = checked_options(latitude=52.1, longitude=5.18, utc_offset=0, columns="ghi [J/cm²]=ghi")
    yield sound_year(folder / "knmi-joules.csv", de_bilt)
    yield from (sound_year(folder / "trnsys-zurich.99", ReadOptions(year=number)) for number in (1, 3, 5))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("more", type=Path)
    parser.add_argument("--chosen-on", action="store_true", help="take the years on which the limits were chosen")
    parser.add_argument("--trials", type=int, default=12, help="for each year and kind of fault")
    parser.add_argument("--only", default="", help="only the kinds whose name has this text")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--misses", action="store_true", help="list the faults that are not named, or leave a large error"
    )
    given = parser.parse_args()
    years = list((chosen_on if given.chosen_on else held_out)(given.data, given.more))
    print(f"{len(years)} years\n")
    print("| Fault | Seeded | Above 2 % | Of these, named | Refused | Largest miss | Error after reading |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for number, (name, kind) in enumerate((KINDS | HARD_KINDS).items()):
        if given.only not in name:
            continue
        random = np.random.default_rng([given.seed, number])
        done = [(year, trial) for year in years for trial in trials(year, kind, given.trials, random)]
        large = [trial for _, trial in done if trial.effect > MATTERS]
        missed = [trial.effect for trial in large if not trial.is_named]
        left = [trial.left for trial in large if trial.is_named and trial.left is not None]
        cells = [name, len(done), len(large), len(large) - len(missed), sum(trial.left is None for trial in large)]
        cells.append(f"{100 * max(missed):.1f} %" if missed else "")
        cells.append(f"{100 * np.median(left):.1f} % / {100 * max(left):.1f} %" if left else "")
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
        for year, trial in done if given.misses else ():
            if trial.effect > MATTERS and (not trial.is_named or (trial.left or 0) > 0.1):
                days = f"days {trial.hours.start / 24:.1f} to {trial.hours.stop / 24:.1f}"
                print(
                    f"    {year.climate.name[:20]}, {trial.columns}, {days}: {trial.effect:.1%}, "
                    f"after reading {trial.left}; {trial.said[:300]}"
                )


if __name__ == "__main__":
    main()
