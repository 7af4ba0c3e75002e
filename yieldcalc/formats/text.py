"""Decoding the bytes of a file, and preparing a text to be compared or to be shown in a message."""

import codecs
import re
import unicodedata
from contextvars import ContextVar

from ..errors import refusal
from ..notices import Notice, warning

CODE_PAGE: ContextVar[str | None] = ContextVar("code_page", default=None)
"""The encoding given with --encoding, used for files that are not UTF-8 and have no byte-order mark."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAINLY_WESTERN = frozenset("äöüÄÖÜßéÉáíóúçÇâîôëåÅ°²µ·–—„“”‘’€®™©×§\xa0")
_GREEK = str.maketrans(
    {"η": "eta", "θ": "theta", "δ": "delta", "ε": "eps", "α": "alpha", "β": "beta", "γ": "gamma", "ƞ": "eta"}
)
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


def decode(content: bytes, where: object) -> tuple[str, list[Notice]]:
    """The text with `\\n` for every kind of line end, and a warning if the code page had to be guessed."""
    notices: list[Notice] = []
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise refusal(where, f"the {encoding.upper()} text is damaged or cut off; save it again") from None
        text = _decode_code_page(content.removeprefix(codecs.BOM_UTF8), where, notices)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise refusal(where, "this is neither text nor a workbook; save it as CSV or .xlsx")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notices


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:2000]
    if head[1::2].count(0) > len(head) / 4 > 10 * head[::2].count(0):
        return "utf-16-le"
    if head[::2].count(0) > len(head) / 4 > 10 * head[1::2].count(0):
        return "utf-16-be"
    return None


def _decode_code_page(content: bytes, where: object, notices: list[Notice]) -> str:
    if chosen := CODE_PAGE.get():
        try:
            return content.decode(chosen)
        except (LookupError, UnicodeError):
            raise refusal(where, f"cannot be read as {chosen}; try --encoding cp1252, cp1250 or cp1253") from None
    # Text in a code page almost never has a valid UTF-8 sequence. If most of them are valid, it is damaged UTF-8.
    lenient = content.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient[:1_000_000])) > 2 * lenient.count("\ufffd"):
        line = lenient.count("\n", 0, lenient.index("\ufffd")) + 1
        message = f"The file is UTF-8, but one character in line {line} is damaged and is shown as \ufffd."
        notices.append(warning("damaged-character", message, "Type that character again."))
        return lenient
    # The bytes E7 30 are `η0` in the Greek code page. In the Western one they are `ç0`, which nobody writes.
    code_page = "cp1253" if b"\xe70" in content else "cp1252"
    text = content.decode(code_page, errors="replace")
    doubtful = next((c for c in re.findall(r"[^\x00-\x7f]", text[:1_000_000]) if c not in _PLAINLY_WESTERN), None)
    if doubtful and code_page == "cp1252":
        word = re.findall(rf"\w{{0,20}}{re.escape(doubtful)}\w{{0,20}}", text[:1_000_000])[0]
        notices.append(
            warning(
                "encoding-guessed",
                "The file does not state its encoding and was read as Western European (cp1252).",
                f"If '{word}' is misspelt, give --encoding (such as cp1250 or cp1253) or save the file as UTF-8.",
            )
        )
    return text


def fold(text: str) -> str:
    """The form in which names are compared: `η0,b` becomes `eta0b`.

    Only lower-case letters and digits remain. Greek letters are spelt out, and accents are dropped.
    """
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_GREEK)
    return "".join(character for character in plain if character.isalnum())


def one_line(text: str) -> str:
    """The text without spaces at its ends, and with a space in place of line breaks and other control characters."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub(" ", _INVISIBLE.sub("", text))).strip()


def shown(value: object) -> str:
    """A user's value as a message quotes it."""
    if isinstance(value, float):
        return f"{value:.10g}"
    text = one_line(str(value)[:200])
    return f"'{text if len(text) <= 60 else text[:57] + '...'}'"
