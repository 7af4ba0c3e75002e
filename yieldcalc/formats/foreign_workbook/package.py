"""The parts of an .xlsx or .xlsm file, and the check that they fit together (ECMA-376, part 2)."""

import codecs
import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.parsers import expat

from ...errors import InputError, refusal
from ..appearance.xlsx import cell_styles
from ..limits import MEGABYTE
from ..sheet_scan import attributes_of

FILE_BYTES = 20 * MEGABYTE
UNPACKED_BYTES = 60 * MEGABYTE
WORKBOOK = "xl/workbook.xml"
_CONTENT_TYPES = "[Content_Types].xml"
_KIND_BY_ENDING = {".xlsx": "spreadsheetml.sheet.main+xml", ".xlsm": "sheet.macroEnabled.main+xml"}
_RELATIONSHIP_PREFIX = re.compile(r"""xmlns:(\w+)\s*=\s*["'][^"']*officeDocument/(?:2006/)?relationships["']""")


class Relationship(NamedTuple):
    kind: str
    """The last word of its type, such as `worksheet` or `drawing`."""
    part: str | None
    """The part that it leads to. It is None for a link to something outside the file."""


class SheetPart(NamedTuple):
    name: str
    part: str
    is_visible: bool


class Package:
    """A workbook that has been checked. If Excel would have to repair it, and so its copies too, it is refused."""

    def __init__(self, content: bytes, path: Path) -> None:
        self._path = path
        try:
            self._read(content)
            self._check_content_types()
            for part in self.parts:
                self._check_relationships(part)
        except (InputError, MemoryError):
            raise
        except Exception:  # each kind of damage to an archive has an error of its own
            advice = "save it as .xlsx, without a password"
            raise refusal(path, f"this is not a workbook that can be filled in; {advice}") from None

    def _read(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(info.file_size for info in archive.infolist()) > UNPACKED_BYTES:
                limit = f"the limit of {UNPACKED_BYTES // MEGABYTE} MB unpacked"
                raise refusal(self._path, f"this form has more than {limit}; delete what the datasheet does not need")
            self.parts = {info.filename: archive.read(info) for info in archive.infolist() if not info.is_dir()}
            self.styles = cell_styles(archive)
        self._by_lower_case = {name.lower(): name for name in self.parts}
        links = self.relationships(WORKBOOK)
        self._check_relationships(WORKBOOK)
        sheets = map(attributes_of, ElementTree.fromstring(self.parts[WORKBOOK]).iterfind("{*}sheets/*"))
        self.sheets = [
            SheetPart(sheet["name"], part, sheet.get("state", "visible") == "visible")
            for sheet in sheets
            if sheet["id"] and (part := links[sheet["id"]].part)
        ]

    def text(self, part: str) -> str:
        return self.parts[part].decode(self._encoding(part))

    def _encoding(self, part: str) -> str:
        return "utf-16" if self.parts[part].startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8"

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What a part links to, by the id of each link. The links of the file itself belong to the part ``."""
        folder, name = posixpath.split(part)
        listing, links = self.parts.get(posixpath.join(folder, "_rels", f"{name}.rels")), {}
        for link in ElementTree.fromstring(listing) if listing else ():
            target = link.attrib["Target"]
            inside = posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")
            found = self._by_lower_case.get(inside.lower()) or self._by_lower_case.get(unquote(inside).lower())
            is_outside = link.get("TargetMode") == "External" or target.startswith("#")
            if not found and not is_outside:
                raise self.damaged(f"it refers to the part {inside}, which is missing")
            links[link.attrib["Id"]] = Relationship(link.get("Type", "").split("/")[-1], None if is_outside else found)
        return links

    def linked_parts(self, part: str, kind: str) -> list[str]:
        return [link.part for link in self.relationships(part).values() if link.kind == kind and link.part]

    def damaged(self, cause: str) -> InputError:
        advice = "open the form in Excel, let Excel repair it, and save it"
        return refusal(self._path, f"Excel would have to repair this form and its copies, because {cause}; {advice}")

    def _check_relationships(self, part: str) -> None:
        links = self.relationships("" if part == _CONTENT_TYPES else part)
        if not part.lower().endswith((".xml", ".vml")):
            return
        if part.startswith("xl/") and part.endswith(".xml"):  # VML need not be well-formed
            expat.ParserCreate().Parse(self.parts[part], True)
        text = self.parts[part].decode(self._encoding(part), "replace")
        names = "|".join([*(rf"{prefix}:\w+" for prefix in set(_RELATIONSHIP_PREFIX.findall(text))), "o:relid"])
        for link in re.findall(rf"""\s(?:{names})=["']([^"'<]+)["'](?=[^<>]*>)""", text):
            if link not in links:
                raise self.damaged(f"its part {part} refers to the relationship {link}, which is missing")

    def _check_content_types(self) -> None:
        entries = [entry.attrib for entry in ElementTree.fromstring(self.parts[_CONTENT_TYPES])]
        types = {(e.get("PartName") or e["Extension"]).lower(): e["ContentType"] for e in entries}

        def type_of(part: str) -> str:
            return types.get(f"/{part.lower()}") or types.get(part.lower().rpartition(".")[2], "")

        if not type_of(WORKBOOK).endswith(_KIND_BY_ENDING[ending := self._path.suffix.lower()]):
            raise refusal(self._path, f"this file was only renamed to {ending}; open it in Excel and save it as that")
        for part in (link.part for source in self.parts for link in self.relationships(source).values()):
            if part and not type_of(part):
                raise self.damaged(f"its part {part} has no content type")

    def saved(self, changed: Mapping[str, str]) -> bytes:
        """The file with new texts in some of its parts."""
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for part, content in self.parts.items():
                archive.writestr(part, changed[part].encode(self._encoding(part)) if part in changed else content)
        return stream.getvalue()
