"""The functions that `import yieldcalc` offers. Heavy modules are only imported by the function that needs them."""

import os
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .calculation.calculator import Calculator
from .calculation.result import Result
from .case.case import Case
from .case.loading import case_from_keys, input_files, load_one, resolve
from .case.schema import CONDENSATION, SETTINGS
from .case.sources import one_case, open_source
from .case.values import Findings
from .case.workbook import is_form_file
from .climate import lookup
from .climate.lookup import LoadedClimate
from .climate.options import ReadOptions, checked_options
from .errors import InputError, listed, refusal, wrong_type
from .formats.files import check_output, write_file
from .formats.frames import is_frame
from .formats.text import one_line
from .notices import warning_texts

if TYPE_CHECKING:
    import pandas as pd

    from .calculation.orientation import Orientation

PathLike = str | os.PathLike[str]
Climates = PathLike | LoadedClimate | Sequence[PathLike | LoadedClimate]

_CONDITIONS = tuple(spec.key for spec in (*SETTINGS, CONDENSATION))
_CLIMATES = "names, paths, or what load_climate and build_climate return"


def load_case(path: PathLike) -> Case:
    """Read one case.

    `path` is a workbook, a TOML or JSON file, a datasheet as a PDF or a workbook, a table with one row, or the name of
    an example such as "tubes".
    """
    return load_one(resolve(_path("path", path)), {})


def build_case(**keys: Any) -> Case:
    """Make a case from the keys of a case file: `build_case(eta0_b=0.74, kd=0.9, a1=3.5, a2=0.02, b0=0.1)`."""
    if is_frame(keys.get("climates")):  # it would be taken for the list of its columns
        raise wrong_type("climates", keys["climates"], _CLIMATES)
    return case_from_keys(keys, Findings(), "Collector")


def load_climate(name_or_path: PathLike, **place: Any) -> LoadedClimate:
    """Read a site, a stored climate or a weather file once, for use as `climates=`.

    `place` gives what the file does not state itself. It takes the options of `yieldcalc climate show`, such as
    `latitude`, `longitude`, `utc_offset` and `label`.
    """
    _check_keywords(place, [key for key in ReadOptions._fields if key != "site"])
    options = checked_options(**place)
    climate = lookup.load(_path("name_or_path", name_or_path), None, options)
    if unused := lookup.unused(options, [os.fspath(name_or_path)]):
        raise refusal(climate.name, f"this is no weather file, so {listed(unused)} would have no effect; leave it out")
    return climate


def build_climate(
    frame: "pd.DataFrame | tuple[pd.DataFrame, Mapping[str, Any]]",
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    name: str | None = None,
    **clock: Any,
) -> LoadedClimate:
    """Make a climate from a DataFrame with a time index and pvlib's column names. It is checked like a file.

    The columns are `temp_air` (°C), and either `ghi` or both `dni` and `dhi` (W/m²). Optional columns are `wind_speed`
    (m/s at 10 m), `longwave_down` or `ghi_infrared` (W/m²), and `temp_dew` (°C) or `relative_humidity` (%). If you give
    the pair that a pvlib reader returns, the place is taken from it.

    `clock` takes four options. `utc_offset` is in hours, for an index without a time zone. `label` says whether a time
    is the "start", "middle" or "end" of its row. `shift="off"` keeps the times as they are. `year` chooses one of
    several years.
    """
    import pandas as pd

    from .climate.intake.assembly import assemble_years
    from .climate.readers import dataframe

    _check_keywords(clock, [key for key in ReadOptions._fields if key not in ("site", "sheet", "columns", "first_row")])
    is_pair = isinstance(frame, tuple) and len(frame) == 2 and isinstance(frame[1], Mapping)
    weather, meta = frame if is_pair else (frame, {})
    if not isinstance(weather, pd.DataFrame):
        raise wrong_type("frame", weather, "a pandas DataFrame; for a file, use load_climate")
    if not isinstance(weather.index, pd.DatetimeIndex):
        raise wrong_type("the frame's index", weather.index, "a DatetimeIndex; see DataFrame.set_index")
    if not isinstance(name, str | None):
        raise wrong_type("name", name, "a text")
    options = checked_options(latitude=latitude, longitude=longitude, **clock)
    record = dataframe.read(weather, meta, options.utc_offset)  # type: ignore[arg-type]
    if missing := [
        key for key in ("latitude", "longitude") if getattr(options, key) is None and key not in record.place
    ]:
        raise TypeError(f"build_climate needs {listed(missing)}, in degrees north and east")
    record = replace(record, name=one_line(name or record.name or "")[:100] or "Weather")
    return lookup.of_years(assemble_years(record, options))


def calculate(
    case: Case | PathLike,
    *,
    climates: Climates | None = None,
    temperatures: Sequence[float] | None = None,
    tilt: float | None = None,
    azimuth: float | None = None,
    tracking: str | None = None,
    method: str | None = None,
    wind_speed: float | None = None,
    longwave: float | None = None,
    **options: Any,
) -> Result:
    """Calculate a case or a case file. An argument that is given takes the place of the case's own key.

    `options` are the case's other conditions, such as `albedo`.
    """
    options |= {
        "climates": climates,
        "temperatures": temperatures,
        "tilt": tilt,
        "azimuth": azimuth,
        "tracking": tracking,
        "method": method,
        "wind_speed": wind_speed,
        "longwave": longwave,
    }
    return Calculator().result(one_case(case, _conditions(options)))


def orient(case: Case | PathLike, **options: Any) -> "Orientation":
    """Find the best tilt and azimuth for each climate and temperature. `options` are those of `calculate`."""
    from .calculation import orientation

    return orientation.orient(one_case(case, _conditions(options)))


def compare(
    cases: "PathLike | pd.DataFrame | Iterable[Case | PathLike]", *, area_basis: str = "gross", **options: Any
) -> "pd.DataFrame":
    """Return the table of `yieldcalc batch`, with one row for each collector and energies in kWh.

    `options` are those of `calculate`. A bad row does not stop the others; it has an `error` and no figures.
    """
    from .catalogue.comparison import Comparison
    from .catalogue.run import Run

    _check_choice("area_basis", area_basis, ("gross", "aperture"))
    with closing(Comparison(area_basis)) as comparison:
        for origin, outcome in Run(open_source(cases, _conditions(options))):
            comparison.add(origin, outcome)
        return comparison.frame()


def audit(source: "PathLike | pd.DataFrame", **options: Any) -> "pd.DataFrame":
    """Return the findings of `yieldcalc audit`, with one row for each published figure.

    `options` are those of `calculate`. A sheet that cannot be audited does not stop the others; it has an `error`, and
    `passed` is false.
    """
    from .catalogue.audit import audit_all
    from .catalogue.audit_report import as_frame

    opened = open_source(source, _conditions(options), "needed", "source")
    return as_frame(audit_all(opened.cases, Calculator()), list(map(str, opened.notices)))


def calibrate(
    source: "PathLike | pd.DataFrame", *, site: PathLike | None = None, columns: Any = None
) -> "pd.DataFrame":
    """Adjust the stand-ins to published yields and store them, as `yieldcalc climate calibrate` does.

    The result has one row for each published yield, in kWh per module. If some rows or sites have faults, the others
    are stored first, and then `InputError` is raised.
    """
    from .catalogue.calibration import calibrate_and_store

    source = source if is_frame(source) else _path("source", source)
    done = calibrate_and_store(source, None if site is None else _path("site", site), _conditions({"columns": columns}))
    if done.faults:
        raise InputError(*done.faults)
    return done.frame()


def write_workbook(
    result: "Result | Orientation", path: PathLike, *, hourly: bool = False, keymark: bool | None = None
) -> None:
    """Write the workbook (.xlsx) of `calculate` or `orient`. The files that it came from are never overwritten.

    With `keymark`, a result is written as the filled-in Keymark form. That is the default for a case from such a form.
    """
    target = Path(_path("path", path))
    if isinstance(result, Result):
        check_output(target, input_files(result.case), (".xlsx",))
        if is_form_file(Path(result.case.findings.file)) if keymark is None else keymark:
            from .datasheet.fillable.writer import calculated_form_workbook

            write_file(target, calculated_form_workbook(result, hourly=hourly))
        else:
            from .workbook.writer import result_workbook

            write_file(target, result_workbook(result, hourly=hourly))
        return
    from .calculation.orientation import Orientation
    from .workbook.orientation import orientation_workbook

    if hourly or keymark or not isinstance(result, Orientation):
        raise wrong_type("result", result, "the Result that calculate returns, or without options, what orient returns")
    check_output(target, input_files(result.result.case), (".xlsx",))
    write_file(target, orientation_workbook(result))


def write_datasheet(
    case: "Case | PathLike | pd.DataFrame | Iterable[Case | PathLike]",
    path: PathLike,
    *,
    format: str = "pdf",
    require_reference: bool = False,
    curves: bool = False,
    into: PathLike | None = None,
    **options: Any,
) -> None:
    """Write one datasheet (.pdf or .xlsx), or write one for each of many cases into a folder, in `format`.

    `curves` adds a third page. `into` is a workbook of your own with {{placeholders}}; a copy of it is filled in
    instead of our form. `options` are those of `calculate`. If some of many cases have faults, the others are written
    first, and then `InputError` is raised.
    """
    from .catalogue.datasheets import FORMATS, DatasheetWriter, form_path
    from .catalogue.run import Run

    _check_choice("format", format, FORMATS)
    run = Run(open_source(case, _conditions(options), argument="case"))
    target, form = Path(_path("path", path)), None if into is None else form_path(_path("into", into))
    writer = DatasheetWriter(run, target, format, require_reference=require_reference, curves=curves, into=form)
    faults = [fault for _, sheet in writer if isinstance(sheet, InputError) for fault in sheet.faults]
    for warning in warning_texts(writer.notices):  # what the copy of the form cannot keep
        warnings.warn(warning, stacklevel=2)
    if faults:
        raise InputError(*faults)


def write_template(
    path: PathLike, case: Case | PathLike | None = None, *, force: bool = False, keymark: bool = False
) -> None:
    """Write an input workbook, blank or filled in from a case. As .xlsm it has the buttons.

    With `keymark` it is the two-page Keymark form, and without it the step-by-step workbook. `force` replaces an
    existing file.
    """
    from .workbook.writer import check_new_template, has_buttons, write_input_workbook

    target, loaded = Path(_path("path", path)), None if case is None else one_case(case, {})
    if keymark:
        from .datasheet.fillable.writer import form_workbook

        check_new_template(target, loaded, force=force)
        write_file(target, form_workbook(loaded, has_macro=has_buttons(target)))
    else:
        write_input_workbook(target, loaded, force=force)


def _path(argument: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(argument, value, "a text or a pathlib.Path")
    return os.fspath(value)


def _check_keywords(given: Iterable[str], known: Collection[str]) -> None:
    if unknown := [key for key in given if key not in known]:
        raise TypeError(f"unknown argument {listed(unknown)}; expected {listed(known, 'or')}")


def _check_choice(argument: str, value: object, choices: Sequence[str]) -> None:
    if value not in choices:
        raise refusal(f"option {argument}", f"{argument} is {value!r}; expected {listed(choices, 'or')}")


def _conditions(given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments that take the place of a case's keys."""
    _check_keywords(given, (*_CONDITIONS, "columns"))
    options = {key: value for key, value in given.items() if value is not None}
    return options | ({"climates": _climates(options["climates"])} if "climates" in options else {})


def _climates(given: Any) -> list[lookup.Named]:
    is_one = isinstance(given, str | bytes | Mapping) or is_frame(given) or not isinstance(given, Iterable)
    items = [given] if is_one else list(given)
    for item in items:
        if not isinstance(item, str | os.PathLike | LoadedClimate):
            raise wrong_type("climates", item, _CLIMATES)
    return [item if isinstance(item, LoadedClimate) else lookup.from_working_folder(os.fspath(item)) for item in items]
