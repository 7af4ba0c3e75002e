"""The warnings of many collectors, with those of one kind folded into one line."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from ..errors import listed
from ..notices import Notice

MOST_KINDS, MOST_NAMED = 50, 3


@dataclass
class _Kind:
    first: str
    others: list[str] = field(default_factory=list)
    """The first few collectors that have it too."""
    count: int = 0


class FoldedWarnings:
    """Two warnings are of one kind if they have the same code, and concern the same climate and the same key."""

    def __init__(self) -> None:
        self._kinds: dict[Hashable, _Kind] = {}
        self._beyond = 0

    def add(self, collector: str, notices: Iterable[Notice]) -> None:
        """Add the warnings among one collector's notices. `collector` is empty if there are no others."""
        seen = Counter[Hashable]()
        for notice in (notice for notice in notices if notice.is_warning):
            subject = notice.code, notice.climate, notice.key
            seen[subject] += 1
            key = subject, seen[subject]  # two warnings of one collector do not repeat each other
            if kind := self._kinds.get(key):
                kind.count += 1
                kind.others += [collector][: MOST_NAMED - len(kind.others)]
            elif len(self._kinds) < MOST_KINDS:
                self._kinds[key] = _Kind(f"{collector}: {notice}" if collector else str(notice))
            else:
                self._beyond += 1

    def lines(self) -> list[str]:
        lines = []
        for kind in self._kinds.values():
            more = [f"{kind.count - MOST_NAMED} more"] if kind.count > MOST_NAMED else []
            also = (
                f" Likewise for {listed(kind.others + more)}: {kind.count + 1} collectors in all." if kind.count else ""
            )
            lines.append(kind.first + also)
        return lines + ([f"{self._beyond} warnings of other kinds are in the output."] if self._beyond else [])
