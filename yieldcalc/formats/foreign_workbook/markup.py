"""Finding and writing single elements in the XML of a workbook, without touching the text around them.

A part may give its elements a prefix, as in `<x:c>`. Patterns accept any, and new elements get the prefix of the old.
"""

import re
from collections.abc import Iterable
from functools import cache
from xml.etree import ElementTree
from xml.sax.saxutils import escape

_ATTRIBUTES = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*+\s*+"""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

Edit = tuple[int, int, str]
"""The start and the end of a piece of a part, and what takes its place."""


@cache
def element(names: str) -> re.Pattern[str]:
    """The pattern of an element that is never nested in itself. Its groups are prefix, name, attributes and body."""
    start = rf"<(?P<prefix>(?:\w+:)?)(?P<name>{names})(?P<attributes>{_ATTRIBUTES})"
    return re.compile(rf"{start}(?:/>|>(?P<body>.*?)</(?P=prefix)(?P=name)\s*>)", re.DOTALL)


def attribute(found: re.Match[str], name: str) -> str | None:
    value = re.search(rf"""\s{name}\s*=\s*(["'])(.*?)\1""", found["attributes"])
    return value[2] if value else None


def rewritten(found: re.Match[str], body: str | None, **changes: object) -> str:
    """The element with another body and some attributes changed. An attribute that is given as None is removed."""
    kept = re.sub(rf"""\s(?:{"|".join(changes)})\s*=\s*(["']).*?\1""", "", found["attributes"]).rstrip()
    added = "".join(f' {name}="{value}"' for name, value in changes.items() if value is not None)
    tag = found["prefix"] + found["name"]
    return f"<{tag}{kept}{added}>{body}</{tag}>" if body else f"<{tag}{kept}{added}/>"


def text_in(found: re.Match[str] | None) -> str:
    """The text of an element that has no children."""
    return ElementTree.fromstring(f"<t>{found['body']}</t>").text or "" if found and found["body"] else ""


def as_xml(text: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", text))


def with_prefix(xml: str, prefix: str) -> str:
    return re.sub(r"<(/?)(?:\w+:)?(?=\w)", rf"<\1{prefix}", xml)


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The text after edits that do not overlap."""
    pieces, position = [], 0
    for start, end, new in sorted(edits):
        pieces += [text[position:start], new]
        position = end
    return "".join([*pieces, text[position:]])
