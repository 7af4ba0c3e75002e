"""A case as nested keys: a TOML or JSON file, or the arguments of `build_case`."""

import json
from collections.abc import Mapping
from typing import Any

from ..formats import units
from ..formats.cells import Cell
from ..formats.documents import toml_value
from ..formats.findings import known_key
from ..formats.headings import Vocabulary
from ..formats.numbers import Style, style_of
from ..formats.text import fold, shown
from .datasheet_keys import MODULE_KEYS
from .modules import listed_modules
from .published_keys import NAMES, VocabularyWithFigures
from .schema import FIELDS, FORMAT_VERSION, IAM, VOCABULARY
from .values import Findings

_IAM_KEYS = frozenset(spec.key for spec in IAM)
_MODULE_VOCABULARY = Vocabulary(dict.fromkeys(MODULE_KEYS, ()))


def split_published(document: Mapping[str, Any], findings: Findings) -> tuple[dict[str, Any], dict[str, Cell]]:
    """Split a document into the keys of the case and the figures in its table `published`."""
    keys = {name: value for name, value in document.items() if fold(name) != "published"}
    figures: dict[str, Cell] = {}
    for section in (value for name, value in document.items() if name not in keys):
        if not isinstance(section, Mapping):
            findings.refuse("published", "published must be a table, like [published] with athens_50 = 1650 below it")
            continue
        vocabulary = VocabularyWithFigures(NAMES)
        for name, cell in section.items():
            if match := known_key(name, vocabulary, findings):
                figures[match[0]] = f"{cell} {match[1]}" if match[1] else cell
    return keys, figures


def flatten(document: Mapping[str, Any], findings: Findings) -> tuple[dict[str, Cell], Style]:
    """The document's values by our keys, and the decimal mark of the numbers that are written as text."""
    raw: dict[str, Cell] = {}
    for name, value in document.items():
        section = fold(name)
        if section == "formatversion":
            if value not in (FORMAT_VERSION, str(FORMAT_VERSION)):
                findings.refuse(name, f"this yieldcalc reads format {FORMAT_VERSION}, not {shown(value)}; update it")
        elif section == "iam" and isinstance(value, Mapping):
            for inner, cell in value.items():
                _add(raw, inner, cell, findings, in_iam=True)
        elif section == "iam":
            findings.refuse(name, "iam must be a table, like [iam] with b0 = 0.1 below it")
        elif section == "modules":
            raw |= _modules(value, findings)
        else:
            _add(raw, name, value, findings)
    cells = [item for cell in raw.values() for item in (cell if isinstance(cell, list) else [cell])]
    return raw, style_of(cells)


def _add(raw: dict[str, Cell], name: str, cell: Cell, findings: Findings, *, in_iam: bool = False) -> None:
    if fold(name) == "eta0":
        findings.refuse(name, "eta0 can mean two things; write eta0_b (quasi-dynamic) or eta0_hem (steady state)")
        return
    if not VOCABULARY.match(name):
        from .foreign import srcc_advice

        if advice := srcc_advice(name):
            findings.refuse(name, advice)
            return
    if not (match := known_key(name, VOCABULARY, findings)):
        return
    key, unit = match
    if units.scale(unit, FIELDS[key].unit) != units.SAME:
        findings.refuse(key, f"write the unit {shown(unit)} after the value, not in the key")
    elif in_iam and key not in _IAM_KEYS and key != "kd":
        findings.refuse(key, f"{key} is not a key of the IAM; move it above the [iam] line")
    elif key in raw:
        findings.refuse(key, f"{key} is given twice; keep one")
    else:
        raw[key] = cell


def _modules(entries: Any, findings: Findings) -> dict[str, list[Cell]]:
    if not isinstance(entries, list | tuple) or not all(isinstance(entry, Mapping) for entry in entries):
        findings.refuse("modules", "modules must be a list of tables, like [[modules]] with name and area below it")
        return {}
    lists: dict[str, list[Cell]] = {}
    for index, entry in enumerate(entries):
        for name, cell in entry.items():
            if match := known_key(name, _MODULE_VOCABULARY, findings):
                cell = f"{cell} {match[1]}" if match[1] and match[0] != "name" else cell
                lists.setdefault(MODULE_KEYS[match[0]], [None] * len(entries))[index] = cell
    return lists


def nest(given: Mapping[str, Any], published: Mapping[str, float | str] | None = None) -> dict[str, Any]:
    """The reverse of `flatten` and `split_published`."""
    plain = {key: value for key, value in given.items() if key not in _IAM_KEYS and key not in MODULE_KEYS.values()}
    tables = {
        "iam": {key: value for key, value in given.items() if key in _IAM_KEYS},
        "modules": listed_modules(given),
        "published": dict(published or {}),
    }
    return {"format_version": FORMAT_VERSION, **plain, **{name: table for name, table in tables.items() if table}}


def to_toml(given: Mapping[str, Any], published: Mapping[str, float | str] | None = None) -> str:
    def lines(keys: Mapping[str, Any]) -> str:
        return "".join(f"{json.dumps(k) if '.' in k else k} = {toml_value(value)}\n" for k, value in keys.items())

    document = nest(given, published)
    tables = [("[iam]", document.pop("iam", None)), *(("[[modules]]", keys) for keys in document.pop("modules", ()))]
    tables.append(("[published]", document.pop("published", None)))
    return lines(document) + "".join(f"\n{title}\n{lines(keys)}" for title, keys in tables if keys is not None)
