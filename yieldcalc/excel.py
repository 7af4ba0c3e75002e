"""What the macros of a saved workbook call. These names are stored in users' files, so they never change."""

from .workbook import button
from .workbook.live import LiveBook


def _caller() -> LiveBook:
    import xlwings

    return LiveBook(xlwings.Book.caller())


def calculate() -> None:
    button.press(_caller(), button.calculate)


def load_example() -> None:
    button.press(_caller(), button.load_example)
