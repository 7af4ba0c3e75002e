"""Reading a weather file of any format into climate years."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...errors import Fault, InputError, listed, refusal
from ...formats import limits
from ...formats.spreadsheet import Spreadsheet, is_spreadsheet
from ...formats.table import Table, table_in_workbook
from ...formats.text import decode
from ...model.climate import Climate
from ..options import ReadOptions
from ..readers import blocks, tables
from ..readers.chosen_columns import find_chosen
from ..readers.fixed import read_fixed_format
from ..readers.names import EXPECTED, VOCABULARY, WRITTEN_TIMES
from ..record import Record
from ..sites import SITES, Site, at_site, objection
from .assembly import assemble, assemble_years


def read_records(path: Path, options: ReadOptions) -> tuple[list[Record], list[str]]:
    """The records in a file, and a description of each block of hours whose columns could not be recognised."""
    content, file = limits.read_bytes(path), str(path)
    source = Spreadsheet(content, path) if is_spreadsheet(content) else decode(content, path)[0]
    if options.columns:
        chosen = find_chosen(source, file, options)
        return ([tables.record_of(chosen)], []) if isinstance(chosen, Table) else _from_blocks(chosen, file)
    if isinstance(source, str):
        return [read_fixed_format(source, file) or tables.read_text_table(source, file)], []
    book = source
    found = blocks.find_blocks([book.sheet(name) for name in book.sheet_names], options, file)
    is_directed = options.sheet or options.first_row
    if not is_directed and sum(block.is_complete for block in found) <= 1:
        # A table with dates says more about its hours than their position does.
        table = None
        with suppress(InputError):
            table = table_in_workbook(book, file, VOCABULARY, EXPECTED)
        has = table.columns.keys() if table else set[str]()
        is_dated = bool(has & {*WRITTEN_TIMES, "year"})
        is_all_there_is = not any(block.is_complete for block in found) and (is_dated or has >= {"temp_air", "ghi"})
        if table and (not found or is_all_there_is or ("temp_air" in has and is_dated)):
            return [tables.record_of(table)], []
    return _from_blocks(found, file)


def _from_blocks(found: list[blocks.Block], file: str) -> tuple[list[Record], list[str]]:
    complete = [block for block in found if block.is_complete]
    unsure = [str(b) for b in found if not b.is_complete and any(s.kind == "solar" for s in b.series)]
    if not complete:
        if not found:
            raise refusal(file, f"there is no block of 8760 hourly rows; expected columns such as {EXPECTED}")
        raise InputError(
            Fault(
                file,
                "it is not clear which columns hold the air temperature and the global and beam irradiance; "
                + blocks.HOW_TO_SAY,
            ),
            *(Fault("seen", str(block)) for block in found[:12]),
        )
    several = len(complete) > 1
    return [blocks.record_of_block(b, f"{file}, {b.place}" if several else file) for b in complete], unsure


def _for_site(record: Record, site: Site) -> Record:
    """The record, with the place that ScenoCalc states beside it brought to our conventions.

    ScenoCalc counts longitude west-positive, and the zone that it states need not be that of the hours.
    """
    place = dict(record.place)
    if record.label == "end" and not record.has_own_header and abs(place.get("longitude", 0) + site.longitude) < 1:
        place |= {key: -place[key] for key in ("longitude", "utc_offset") if key in place}
    if site.scenocalc_utc_offset is not None and place.get("utc_offset") == site.scenocalc_utc_offset:
        place["utc_offset"] = site.utc_offset
    return replace(record, place=place, site=site.key)


def as_site(record: Record, site: Site, options: ReadOptions) -> tuple[Climate, str | None]:
    """The record as this site's year, and the reason why it is not ScenoCalc's year, if there is one."""
    climate = assemble(_for_site(record, site), options._replace(site=site.key))
    reason = objection(climate, site)
    return climate if reason else at_site(climate, site), reason


def identify(record: Record, options: ReadOptions) -> Site | None:
    """The site whose published totals a record meets."""
    for site in SITES.values():
        with suppress(InputError):
            if as_site(record, site, options)[1] is None:
                return site
    return None


def read_climate(path: Path, options: ReadOptions) -> Climate:
    """The latest year in a file."""
    years = read_years(path, options)
    return years[max(years)]


def read_years(path: Path, options: ReadOptions) -> dict[int, Climate]:
    """The years in a file that is for one place.

    They are never of the kind `reference`, which only stored years can be.
    """
    records, _ = read_records(path, options)
    if len(records) > 1:
        raise refusal(
            path,
            f"it holds {len(records)} years ({listed(record.name or record.file for record in records)}); "
            "store them with 'yieldcalc climate add' and name the site",
        )
    (record,) = records
    has_place = "latitude" in record.place or options.latitude is not None
    site = SITES.get(options.site or record.site or "") or (None if has_place else identify(record, options))
    if site and not record.has_own_header:
        return {0: replace(as_site(record, site, options)[0], site=None)}
    return assemble_years(record, options)
