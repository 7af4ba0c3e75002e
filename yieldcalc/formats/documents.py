"""TOML and JSON files."""

import re
from pathlib import Path
from typing import Any

from ..errors import refusal
from ..notices import Notice
from . import limits
from .text import decode

_STRINGS_AND_COMMENTS = re.compile(r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|#[^\n]*+""")


def read_document(path: Path) -> tuple[dict[str, Any], list[Notice]]:
    """The keys of a TOML or JSON file, and any warnings about its encoding."""
    text, notices = decode(limits.read_bytes(path, limits.DOCUMENT_BYTES), path)
    text = text.replace("\xa0", " ")  # a line copied from a web page has no-break spaces
    is_json = path.suffix.lower() == ".json" or text.lstrip().startswith("{")
    return (parse_json if is_json else parse_toml)(text, path), notices


def _check_nesting(text: str, where: object) -> None:
    bare = _STRINGS_AND_COMMENTS.sub("", text)
    depth = 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        if depth > limits.NESTING:
            break
    if depth > limits.NESTING or re.search(rf"(?:\.[\w \t-]*+){{{limits.NESTING}}}", bare):
        raise refusal(where, f"lists or tables are nested deeper than the limit of {limits.NESTING}")


def parse_json(text: str, where: object) -> dict[str, Any]:
    import json

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        for key, value in pairs:
            if key in keys:
                raise refusal(f"{where}, key {key}", "given twice; keep one")
            keys[key] = value
        return keys

    _check_nesting(text, where)
    try:
        document = json.loads(text, object_pairs_hook=once_each, parse_int=float)
    except json.JSONDecodeError as error:
        raise refusal(
            f"{where}, line {error.lineno}", f"not valid JSON: {error.msg}{_hint(text, error.lineno)}"
        ) from None
    if not isinstance(document, dict):
        raise refusal(where, 'expected one object, like {"name": ...}')
    return document


def parse_toml(text: str, where: object) -> dict[str, Any]:
    import tomllib

    _check_nesting(text, where)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        hint = _hint(text, int(line[1]) if line else text.count("\n") + 1)
        raise refusal(where, f"not valid TOML: {str(error)[:200]}{hint}") from None


def _hint(text: str, line_number: int) -> str:
    line = text.split("\n")[line_number - 1]
    if re.search(r"[=:]\s*-?\d+,\d", line):
        return "; write numbers with a decimal point"
    if re.search(r"[=:]\s*\"[^\"]*\\", line):
        return "; write a Windows path with / instead of \\"
    if re.search(r"[=:]\s*[^\s\d\"'\[{+-]", line):
        return '; put text in straight quotation marks (")'
    return ""


def toml_value(value: object) -> str:
    """A text, a number or a list of them, as TOML."""
    import json

    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, float):
        return f"{value:.10g}"
    return json.dumps("" if value is None else value, ensure_ascii=False)
