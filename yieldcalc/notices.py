"""Notes and warnings: what yieldcalc tells a user beside the figures.

A notice stays an object until it is printed. Code that groups or filters notices looks at `code`, `level` and
`climate`, never at the text. Make one with `note` or `warning`, and write its code there as a plain string, since a
test collects those strings and compares them with the manual's list.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal


@dataclass(frozen=True, slots=True)
class Notice:
    """One note or warning. A note says what the figures rest on; a warning asks the user to do or decide something."""

    code: str
    """A name in kebab case, such as `unknown-columns`. It stays the same in later releases, but the text may change."""
    level: Literal["note", "warning"]
    message: str
    """What was found or done, in whole sentences."""
    hint: str = ""
    """What the user can do about it, in whole sentences."""
    where: str = ""
    """The place in the input, such as `row 7, column a2`."""
    climate: str = ""
    """The name of the climate, if the notice concerns only one."""
    key: str = ""
    """The key of a case that the notice is about, if there is one. It tells notices with the same code apart."""

    def __str__(self) -> str:
        text = f"{self.message} {self.hint}" if self.hint else self.message
        return ": ".join(filter(None, (self.climate, self.where, text)))

    @property
    def is_warning(self) -> bool:
        return self.level == "warning"

    def as_note(self) -> "Notice":
        """The same notice for a situation in which the user need not act."""
        return replace(self, level="note")

    def for_climate(self, name: str) -> "Notice":
        return replace(self, climate=name)

    def inside(self, place: str) -> "Notice":
        """The same notice with a wider place, such as a file's name, in front of its own."""
        return replace(self, where=", ".join(filter(None, (place, self.where))))

    def to_dict(self) -> dict[str, str]:
        """One entry of `notices` in the JSON. Empty fields are left out."""
        optional = {"climate": self.climate, "where": self.where, "hint": self.hint}
        return {"code": self.code, "level": self.level, "message": self.message} | {
            name: text for name, text in optional.items() if text
        }


def note(code: str, message: str, hint: str = "", *, where: str = "", climate: str = "") -> Notice:
    """A statement of what the figures rest on."""
    return Notice(code, "note", message, hint, where, climate)


def warning(code: str, message: str, hint: str, *, where: str = "", climate: str = "") -> Notice:
    """A request to the user. The hint says what to do or decide, so every warning has one."""
    return Notice(code, "warning", message, hint, where, climate)


def note_texts(notices: Iterable[Notice]) -> list[str]:
    return [str(notice) for notice in notices if not notice.is_warning]


def warning_texts(notices: Iterable[Notice]) -> list[str]:
    return [str(notice) for notice in notices if notice.is_warning]


def json_fields(notices: Iterable[Notice]) -> dict[str, Any]:
    """The fields `notes`, `warnings` and `notices` of a JSON document."""
    notices = list(notices)
    return {
        "notes": note_texts(notices),
        "warnings": warning_texts(notices),
        "notices": [notice.to_dict() for notice in notices],
    }
