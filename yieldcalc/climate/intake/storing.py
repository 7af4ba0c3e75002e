"""Putting the years that were read from a file into the user's store."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import Fault, InputError
from ...formats.files import check_output
from ...model.climate import Climate
from ...notices import note
from .. import store, stored_years


def store_years(climates: Sequence[Climate], file: Path, *, overwrite: bool) -> tuple[list[Climate], list[Fault]]:
    """Returns the years that were stored, and the faults of the others. `file` is where they were read from."""
    stored_years.make_room(list(climates), overwrite=overwrite)
    stored, faults = [], list[Fault]()
    for climate in climates:
        try:
            check_output(store.path_of(climate.name), [file])
            origin = note("stored-remark", f"Added from {file.name}.")
            store.save(replace(climate, notices=(*climate.notices, origin)), overwrite=overwrite)
        except InputError as error:
            faults += error.faults
        else:
            stored.append(climate)
    return stored, faults
