"""The error that bad input raises, and helpers for the wording of messages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong in the input, where it is, and how to correct it."""

    where: str
    message: str
    key: str | None = None
    """The case key at fault, if it is one."""
    index: int | None = None
    """The position in that key's list, if it has one."""

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(ValueError):
    """The input cannot be used. `faults` holds every fault that was found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def refusal(where: object, message: str) -> InputError:
    """An error with one fault."""
    return InputError(Fault(str(where), message))


def wrong_type(argument: str, value: object, expected: str) -> TypeError:
    """The error for an argument of the Python API that has the wrong type."""
    return TypeError(f"{argument} is of type {type(value).__name__}; expected {expected}")


def listed(items: Iterable[object], last: str = "and") -> str:
    """Join items as a sentence does: `a, b and c`."""
    *head, tail = [str(item) for item in items]
    return f"{', '.join(head)} {last} {tail}" if head else tail


def row_ranges(numbers: Sequence[int], most: int = 6) -> str:
    """Describe row numbers as `rows 3 to 7 and 12`. The list is cut off after `most` ranges."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number - runs[-1][1] in (0, 1):
            runs[-1][1] = number
        else:
            runs.append([number, number])
    parts = [str(first) if first == last else f"{first} to {last}" for first, last in runs[:most]]
    if len(runs) > most:
        parts.append(f"more ({len(numbers)} in all)")
    return ("row " if len(numbers) == 1 else "rows ") + listed(parts)
