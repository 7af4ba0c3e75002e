"""Whether a local file is the synchronised copy of a workbook that Excel knows by its web address.

If xlwings cannot map a SharePoint address, it takes any local file of the same name. A datasheet would then be
written into another project's folder, and that folder's weather files and logo would be read.
"""

import re
from collections.abc import Mapping
from pathlib import PurePath
from urllib.parse import unquote

_DEFAULT_LIBRARY = re.compile(r"do[ck]ument|έγγραφα")
"""A site's default library has one name in the address and another on the disk, often in two languages."""


def is_copy_of(address: str, path: PurePath, mounts: Mapping[str, str]) -> bool:
    """Whether the folders of `path` match those of `address`.

    `mounts` is OneDrive's own list: the local folder for the address of each library that it synchronises.
    """
    host, *parts = (unquote(part).casefold() for part in address.partition("://")[2].split("/"))
    local = [unquote(part).casefold() for part in path.parts]
    if host == "d.docs.live.net":  # OneDrive: /ID/FOLDERS/FILE
        return _ends_with(local, parts[1:])
    if parts[:1] == ["personal"]:  # OneDrive for Business: /personal/USER/Documents/FOLDERS/FILE
        return _ends_with(local, parts[3:])
    if len(parts) < 4:  # SharePoint: /sites/SITE/LIBRARY/FOLDERS/FILE
        return False
    site, inside = parts[1], parts[2:]
    # OneDrive names its local folder "SITE - NAME", where NAME is the library or the folder that is synchronised.
    for depth, name in enumerate(inside[:-1]):
        below = inside[depth + 1 :]
        if len(local) <= len(below) or not _ends_with(local, below):
            continue
        top = path.parents[len(below) - 1]
        # The title of a site can differ from its name in the address. Then only OneDrive's list connects the two.
        is_mounted = any(address.startswith(start) and top == type(path)(folder) for start, folder in mounts.items())
        for title, synced in _splits(top.name.casefold()):
            is_default = depth == 0 and _DEFAULT_LIBRARY.search(name) and _DEFAULT_LIBRARY.search(synced)
            if (is_mounted or _letters(title) == _letters(site)) and (is_default or _letters(synced) == _letters(name)):
                return True
    return False


def _ends_with(parts: list[str], ending: list[str]) -> bool:
    return bool(ending) and parts[-len(ending) :] == ending


def _splits(name: str) -> list[tuple[str, str]]:
    """Each way to read a name as "A - B"."""
    return [(name[: dash.start()], name[dash.end() :]) for dash in re.finditer(" - ", name)]


def _letters(name: str) -> str:
    """SharePoint leaves spaces and punctuation out of an address."""
    return "".join(filter(str.isalnum, name))
