"""The user's real Excel, started for the self-check."""

from collections.abc import Iterable
from pathlib import Path

from ..formats.canvas import Rows
from ..formats.cells import Cell
from ..workbook.start_page import BUTTONS
from .connection import skip_clean_up_macro, start_excel
from .excel_book import ExcelBook


class ExcelSession:
    open_advice = "Close the workbook and any dialog in Excel; see also its File Block settings."
    macro_advice = (
        "Allow macros under File > Options > Trust Center (macOS: Settings > Security), or use a Trusted Location. "
        "For a file that came by mail or download, choose Properties, Unblock in Explorer."
    )

    def __init__(self, patience: float) -> None:
        self._app = start_excel()
        skip_clean_up_macro()
        self._is_ours = not len(self._app.books)  # on macOS this can be the Excel that holds the user's own work
        self._book: ExcelBook | None = None

    @property
    def _open(self) -> ExcelBook:
        assert self._book
        return self._book

    def open(self, path: Path) -> None:
        if path.name.casefold() in (book.name.casefold() for book in self._app.books):
            raise OSError("It is open already")  # We would type into it, and close it without saving.
        self._book = ExcelBook(self._app.books.open(str(path), read_only=True))

    def type(self, name: str, rows: Rows) -> None:
        self._open.write(name, rows)

    def press(self, caption: str = "Calculate") -> None:
        quoted = self._open.book.name.replace("'", "''")
        self._app.macro(f"'{quoted}'!{BUTTONS[caption][0]}")()

    def read(self, names: Iterable[str]) -> dict[str, list[Cell]]:
        return ExcelBook(self._open.book).read(names)  # A click renames pages, so the areas are read again.

    def close(self) -> None:
        if self._book:
            self._book.book.close()
        if self._is_ours:
            self._app.quit()
