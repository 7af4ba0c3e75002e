"""Strict Open XML, which Excel offers as a second kind of .xlsx file.

It differs from the usual, transitional kind mainly in the names of its XML namespaces (ECMA-376, parts 1 and 4).
calamine and our own scans ignore those names, but openpyxl finds no sheet in such a file.
"""

import io
import re
import zipfile

_STRICT_NAME = re.compile(rb"""(?<=["'])http://purl\.oclc\.org/ooxml/(\w+)/""")
_TRANSITIONAL_NAME = rb"http://schemas.openxmlformats.org/\1/2006/"


def as_transitional(content: bytes, package: zipfile.ZipFile) -> bytes:
    """The file as openpyxl can read it. A file of the usual kind is returned as it is."""
    if not _STRICT_NAME.search(package.read("xl/workbook.xml")):
        return content
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name in package.namelist():
            if name.endswith((".xml", ".rels")):
                copy.writestr(name, _STRICT_NAME.sub(_TRANSITIONAL_NAME, package.read(name)))
    return stream.getvalue()
