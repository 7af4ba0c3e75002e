"""What the macros of a saved workbook call. These names are stored in users' files, so they never change.

Layout 1 calls `calculate` and `load_example` through xlwings' VBA. Later layouts run this module through the
command that `yieldcalc setup` has noted. They pass the action's name, followed by --wb, --hwnd and --file from Excel,
or by --exchange from LibreOffice.
"""

import argparse
import os
import sys
import traceback
from pathlib import Path

from .button import actions, connection
from .button.calc_book import CalcBook
from .button.excel_book import ExcelBook
from .formats.text import one_line
from .version import __version__


def calculate() -> None:
    actions.press(_caller(sys.argv), "calculate")


def load_example() -> None:
    actions.press(_caller(sys.argv), "load-example")


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser("python -m yieldcalc.excel", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=__version__)
    parser.add_argument("action", choices=actions.ACTIONS)
    for option in ("--home", "--file", "--exchange"):
        parser.add_argument(option)
    given, _ = parser.parse_known_args(arguments)
    if given.home:
        os.environ.setdefault("YIELDCALC_HOME", given.home)
    if given.exchange:
        exchange = Path(given.exchange)
        book = CalcBook(exchange.read_bytes().decode("utf-8"))
        actions.press(book, given.action, *([Path(book.chosen)] if book.chosen else []))
        exchange.write_bytes(book.edits().encode("utf-8", "replace"))
    else:
        try:
            actions.press(_caller(arguments), given.action, *([Path(given.file)] if given.file else []))
        finally:
            connection.skip_clean_up_macro()


def _caller(arguments: list[str]) -> ExcelBook:
    try:
        return ExcelBook(connection.caller(arguments))
    except Exception as error:
        # We cannot write on the start page. The macro shows the last line of our output, which is this message.
        traceback.print_exc()
        advice = connection.pywin32_advice(error) or "Close any dialog in Excel, and press the button again."
        message = one_line(f"yieldcalc could not reach the workbook. {advice} ({type(error).__name__}: {error})")
        connection.alert_without_book(message)
        raise SystemExit(message) from None


if __name__ == "__main__":
    main(sys.argv[1:])
