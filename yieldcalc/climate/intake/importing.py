"""Deciding what the years in a file are stored as."""

from dataclasses import replace
from pathlib import Path

from ...errors import Fault, InputError, refusal
from ...model.climate import Climate
from .. import stored_years
from ..options import ReadOptions
from ..readers.blocks import HOW_TO_SAY
from ..record import Record
from ..sites import SITES, Site, site_named
from .assembly import assemble_years
from .reading import as_site, identify, read_records


def climates_to_add(path: Path, options: ReadOptions, name: str | None) -> tuple[list[Climate], list[Fault]]:
    """The years to store, and the faults of those that cannot be stored.

    With `name`, a year is stored as the user's own.
    """
    records, unsure = read_records(path, options)
    wanted = SITES.get(options.site or "")
    if len(records) > 1 and (wanted or name):
        records = _chosen(records, wanted, options, path)
    climates: dict[str, Climate] = {}
    faults: list[Fault] = []
    for record in records:
        try:
            years = _classified(record, options, name, is_alone=len(records) == 1)
        except InputError as error:
            faults += error.faults
            continue
        # ScenoCalc's calculation sheet may hold a copy of the chosen site's hours.
        for climate in years:
            if (climates.setdefault(climate.name, climate).ghi != climate.ghi).any():
                message = f"a second, different year for {climate.name} is left out; {HOW_TO_SAY}"
                faults.append(Fault(record.file, message))
    if not wanted and not name and len(climates) < len(SITES):
        faults += [
            Fault(str(path), f"these columns could not be recognised: {block}; {HOW_TO_SAY}") for block in unsure[:12]
        ]
    return list(climates.values()), faults


def _chosen(records: list[Record], wanted: Site | None, options: ReadOptions, path: Path) -> list[Record]:
    if wanted:
        matching = [record for record in records if record.site == wanted.key]
        if matching := matching or [record for record in records if identify(record, options) is wanted]:
            return matching
    raise InputError(
        Fault(str(path), f"the file has {len(records)} years, and it is not clear which one is meant; {HOW_TO_SAY}"),
        *(Fault("seen", f"{record.file}: {record.name or 'no site named'}") for record in records),
    )


def _classified(record: Record, options: ReadOptions, name: str | None, *, is_alone: bool) -> list[Climate]:
    if name:
        return stored_years.named(assemble_years(record, options), name)
    site = SITES.get(options.site or record.site or "")
    is_station = is_alone and "latitude" in record.place and not site_named(record.name or "")
    if site := site or (None if is_station else identify(record, options)):
        climate, reason = as_site(record, site, options)
        if reason:
            raise refusal(
                record.file,
                f"this is not stored as the reference year of {site.name}: {reason}. "
                "To keep it as a climate of your own, give it another name with --name",
            )
        return [replace(climate, kind="reference")]
    if not is_alone and not record.name:
        raise refusal(
            record.file,
            f"this year names no Keymark site and meets the totals of none; {HOW_TO_SAY} --name NAME",
        )
    years = assemble_years(record, options)
    name = years[max(years)].name
    # A weather station called Davos does not claim to be ScenoCalc's year, but it cannot take the site's name.
    return stored_years.named(years, f"{name} own" if site_named(name) else name)
