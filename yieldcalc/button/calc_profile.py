"""The LibreOffice profile of a self-check: our driver, and a copy of the user's settings for macros."""

import sys
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from ..workbook.macro import SOURCES

_SETTINGS = "registrymodifications.xcu"
_REGISTRY = "http://openoffice.org/2001/registry"
_COPIED = ("/Security/Scripting", "/Filter/Import/VBA")
_LIBRARY = 'xmlns:library="http://openoffice.org/2000/library"'
_OWN_SETTINGS = (
    # Without this one, LibreOffice puts its own presets over the driver.
    ("Setup/Office", "ooSetupInstCompleted", "true"),
    # Nobody sees the small pictures of a document, and drawing them takes a third of the time of saving an .ods file.
    ("Office.Common/History", "RecentDocsThumbnail", "false"),
    ("Office.Common/Save/Document", "GenerateThumbnail", "false"),
)


def users_settings() -> Path:
    """The settings file of the user's own LibreOffice. It is read, and never changed."""
    import platformdirs

    name = "LibreOffice" if sys.platform in ("win32", "darwin") else "libreoffice"
    return platformdirs.user_config_path(name, appauthor=False, roaming=True) / "4" / "user" / _SETTINGS


def write_profile(folder: Path) -> None:
    ElementTree.register_namespace("oor", _REGISTRY)
    items = "".join(
        f'<item oor:path="/org.openoffice.{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop>'
        "</item>"
        for path, name, value in _OWN_SETTINGS
    )
    settings = ElementTree.fromstring(f'<oor:items xmlns:oor="{_REGISTRY}">{items}</oor:items>')
    theirs = users_settings()
    for item in ElementTree.parse(theirs).getroot() if theirs.is_file() else ():
        if any(part in item.get(f"{{{_REGISTRY}}}path", "") for part in _COPIED):
            settings.append(item)
    standard, driver = 'library:name="Standard"', escape((SOURCES / "driver.bas").read_text(encoding="ascii"))
    files = {
        _SETTINGS: ElementTree.tostring(settings, "unicode"),
        "basic/script.xlc": f"<library:libraries {_LIBRARY}><library:library {standard}/></library:libraries>",
        "basic/Standard/script.xlb": f"<library:library {_LIBRARY} {standard}>"
        '<library:element library:name="Module1"/></library:library>',
        "basic/Standard/Module1.xba": '<script:module xmlns:script="http://openoffice.org/2000/script" '
        f'script:name="Module1" script:language="StarBasic">{driver}</script:module>',
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
