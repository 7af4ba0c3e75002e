"""What the buttons need of an open workbook, whichever program holds it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from ..formats.canvas import Rows, fitted
from ..formats.cells import Area, Cell


class OpenBook(ABC):
    is_manual = False
    """Whether formulas are calculated only on demand."""

    @property
    @abstractmethod
    def areas(self) -> dict[str, Area]:
        """The area of each defined name, without the prefix `yc_`. A name whose cells were deleted is left out."""

    @abstractmethod
    def path(self) -> Path | None:
        """Its file on this computer. None if it was never saved, or if no local file matches its web address."""

    @abstractmethod
    def sheet_names(self) -> list[str]: ...

    @abstractmethod
    def read(self, names: Iterable[str]) -> dict[str, list[Cell]]:
        """The current values of the named areas, row by row. Changes that are not yet saved are included."""

    @abstractmethod
    def put(self, area: Area, rows: Rows) -> None:
        """Write `rows`, which have exactly the size of the area. A text never becomes a formula or a number."""

    @abstractmethod
    def paint(self, area: Area, colour: str) -> None: ...

    @abstractmethod
    def show(self, sheet: str, *, visible: bool) -> None: ...

    @abstractmethod
    def rename(self, sheet: str, name: str) -> None:
        """Rename a sheet. `areas` keeps the old name, so call this after all other changes to that sheet."""

    @abstractmethod
    def activate(self, sheet: str) -> None: ...

    @abstractmethod
    def alert(self, text: str) -> None: ...

    def working(self) -> AbstractContextManager[object]:
        """The context for an action. The formulas are up to date when it starts and when it ends."""
        return nullcontext()

    def write(self, name: str, rows: Rows) -> None:
        """Fill the whole of a named area, if the workbook has it."""
        if area := self.areas.get(name):
            self.put(area, fitted(rows, area.height, area.width))

    def turn_to(self, name: str) -> None:
        if area := self.areas.get(name):
            self.activate(area.sheet)
