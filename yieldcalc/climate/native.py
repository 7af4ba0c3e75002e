"""The climate files that yieldcalc itself writes: `# key: value` lines, then 8760 rows.

A checksum guards the stand-ins and the user's store, so these are read without the checks of `reading`.
"""

import re
from pathlib import Path
from urllib.parse import quote, unquote

import numpy as np

from ..errors import InputError, refusal
from ..formats.text import one_line
from ..model.calibration import Calibration, Fitted
from ..model.climate import Climate, Stretch
from ..model.year import HOURS
from ..notices import note

FORMAT_VERSION = 2
"""Version 2 adds the line `calibrated_to`.

A year without that line is written as version 1, which earlier releases read too.
"""
KINDS = ("reference", "stand-in", "user")
_NUMBERS = ("latitude", "longitude", "utc_offset", "scenocalc_utc_offset", "sun_shift")


def to_text(climate: Climate) -> str:
    numbers = {key: getattr(climate, key) for key in _NUMBERS}
    header = [
        ("name", climate.name),
        *((key, repr(float(value))) for key, value in numbers.items() if value is not None),
        ("kind", climate.kind),
        ("format_version", FORMAT_VERSION if climate.calibration else 1),
        ("checksum", climate.checksum),
        *(("note", text) for text in climate.notes + climate.warnings),
        *(("doubtful", " ".join(map(str, stretch))) for stretch in climate.doubtful),
        *([("calibrated_to", _calibration_text(climate.calibration))] if climate.calibration else []),
    ]
    columns = climate.columns()
    rows = zip(range(1, HOURS + 1), *((values + 0.0).tolist() for values in columns.values()), strict=True)
    return "\n".join(
        [
            *(f"# {key}: {one_line(str(value))}" for key, value in header),
            ",".join(["hour", *columns]),
            *(",".join([f"{value:.12g}" for value in row]) for row in rows),
            "",
        ]
    )


def _calibration_text(calibration: Calibration) -> str:
    """The calibration as one line. Bars separate the collectors, and each has its numbers, its kind and its name."""

    def text(fitted: Fitted) -> str:
        numbers = (
            *fitted.marks,
            fitted.feels_weather,
            fitted.yields,
            fitted.residual,
            fitted.left_out,
            fitted.is_inherited,
        )
        name = re.sub(r'[",;|%]', lambda mark: quote(mark[0]), fitted.name)
        return " ".join([*(f"{number:.6g}" for number in numbers), fitted.kind.replace(" ", "-"), name])

    return " | ".join(map(text, calibration.collectors))


def _calibration(text: str) -> Calibration:
    def fitted(part: str) -> Fitted:
        *numbers, kind, name = part.split(" ", 9)
        eta0_b, a1, a2, feels_weather, yields, residual, left_out, is_inherited = map(float, numbers)
        marks = (eta0_b, a1, a2)
        return Fitted(
            unquote(name),
            kind.replace("-", " "),
            marks,
            bool(feels_weather),
            int(yields),
            residual,
            left_out,
            bool(is_inherited),
        )

    return Calibration(tuple(map(fitted, text.split(" | "))))


def _stretch(text: str) -> Stretch:
    start, end, column, cause = text.split(" ", 3)
    return Stretch(int(start), int(end), column, cause)


def read_own(path: Path, advice: str = "install yieldcalc again") -> Climate:
    """Read a file that yieldcalc wrote. If it was changed since, raise an `InputError` that ends with `advice`."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
        count = next(index for index, line in enumerate(lines) if not line.startswith("#"))
        pairs = [line[2:].partition(": ")[::2] for line in lines[:count]]
        header = dict(pairs)
        if int(header["format_version"]) > FORMAT_VERSION:
            raise refusal(path, "this climate was stored by a newer yieldcalc; update yieldcalc")
        if len(lines) != count + 1 + HOURS or header["kind"] not in KINDS:
            raise ValueError("not as written")
        series = np.loadtxt(lines[count + 1 :], delimiter=",").T.copy()
        if not np.isfinite(series).all():
            raise ValueError("not as written")
        climate = Climate(
            name=header["name"],
            kind=header["kind"],
            notices=tuple(note("stored-remark", value) for key, value in pairs if key == "note"),
            doubtful=tuple(_stretch(value) for key, value in pairs if key == "doubtful"),
            calibration=_calibration(header["calibrated_to"]) if "calibrated_to" in header else None,
            **{key: float(header[key]) for key in _NUMBERS if key in header},  # type: ignore[arg-type]
            **dict(zip(lines[count].split(",")[1:], series[1:], strict=True)),
        )
        if climate.checksum != header["checksum"]:
            raise ValueError("not as written")
    except InputError:
        raise
    except (OSError, KeyError, StopIteration, TypeError, ValueError, IndexError) as error:
        raise refusal(path, f"this climate file is damaged, was edited or cannot be read; {advice}") from error
    return climate
