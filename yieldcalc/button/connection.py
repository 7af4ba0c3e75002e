"""Reaching Excel through the BSD part of xlwings, without its side effects."""

import atexit
import importlib
import re
import subprocess
import sys
import traceback
from typing import Any

_UNUSED = ("pandas", "polars", "matplotlib", "plotly", "PIL")
"""xlwings imports these libraries if it can. We do not need them, and they take longer than the rest of a click."""


class Pywin32Error(ImportError):
    """pywin32, through which xlwings reaches Excel on Windows, cannot be imported."""


def import_xlwings() -> Any:
    """Import xlwings quickly, and without the exit hook that ends other copies of Excel."""
    hidden = [name for name in _UNUSED if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import xlwings

        if sys.platform == "win32" and not hasattr(xlwings, "_xlmac"):
            importlib.import_module("xlwings._xlwindows")  # xlwings has hidden the error if this failed.
    except ImportError as error:
        if sys.platform != "win32" or error.name == "xlwings":
            raise
        raise Pywin32Error(str(error)) from error
    finally:
        for name in hidden:
            del sys.modules[name]
        # At exit and in App.quit, xlwings would run taskkill on every Excel without a window, such as another
        # program's. Its hook is registered even if a later part of the import fails.
        if engine := sys.modules.get("xlwings._xlwindows"):
            engine.Apps.cleanup = staticmethod(lambda: None)
    return xlwings


def pywin32_advice(error: BaseException) -> str:
    """What to do if the error comes from a broken pywin32 or from its cache. For other errors it is empty."""
    if re.search(r"\bgen_py\b|gencache\.py", "".join(traceback.format_exception(error))):
        cache = getattr(sys.modules.get("win32com"), "__gen_path__", r"%TEMP%\gen_py")
        return (
            "The cache that pywin32 keeps for Excel (gen_py) is damaged. Close Excel, and delete the folder "
            f"{cache}. It is made again when it is needed."
        )
    if isinstance(error, Pywin32Error):
        return (
            "The library pywin32, which connects to Excel, cannot be loaded. Unpack the yieldcalc folder again, or "
            "with your own Python run: python -m pip install --force-reinstall pywin32. A virus scanner may also have "
            "blocked it. The drop targets and 'yieldcalc run' work without it."
        )
    return ""


def is_mac() -> bool:
    return hasattr(import_xlwings(), "_xlmac")


def skip_clean_up_macro() -> None:
    """Stop xlwings from running any macro named CleanUp in each Excel when Python ends, as it does on macOS.

    Only workbooks of layout 1 need that. Call this after xlwings has been imported.
    """
    if engine := sys.modules.get("xlwings._xlmac"):
        atexit.unregister(engine.cleanup)


def caller(arguments: list[str]) -> Any:
    """The xlwings Book that a macro has named. `Book.caller` would cut the name off at an equals sign."""
    xlwings = import_xlwings()
    given = dict(argument.split("=", 1) for argument in arguments if "=" in argument)
    if "--wb" not in given:
        return xlwings.Book.caller()
    if not is_mac():
        return xlwings.App(impl=xlwings._xlwindows.App(xl=int(given["--hwnd"]))).books[given["--wb"]]
    books = [app.books[given["--wb"]] for app in xlwings.apps if given["--wb"] in app.books]
    if len(books) != 1:
        raise LookupError(f"{given['--wb']} is open in {len(books)} copies of Excel; open it in one")
    return books[0]


def start_excel() -> Any:
    """Start a new Excel that follows the user's macro settings. By default, one started by a program ignores them."""
    xlwings = import_xlwings()
    if not is_mac() and not hasattr(xlwings, "_xlwindows"):
        raise OSError("Excel runs on Windows and macOS only; try --app libreoffice")
    app = xlwings.App(visible=True, add_book=False)
    if is_mac():
        app.api.automation_security.set(xlwings._xlmac.kw.msoAutomationSecurityByUI)
    else:
        app.api.AutomationSecurity = 2  # msoAutomationSecurityByUI
    return app


def full_name(book: Any) -> str:
    """The path or the web address of an xlwings Book, exactly as Excel gives it."""
    if not is_mac():
        return str(book.api.FullName)
    with book.app.properties(display_alerts=False):  # A sheet with a password would open a dialog.
        return str(book.api.properties().get(import_xlwings()._xlmac.kw.full_name))


def alert_without_book(text: str) -> None:
    """Show a message on macOS. There the macro has already returned, so it cannot show the error."""
    if "xlwings._xlmac" in sys.modules:
        script = ["-e", "on run argv", "-e", 'display alert "yieldcalc" message (item 1 of argv)', "-e", "end run"]
        subprocess.run(["osascript", *script, text], check=False)
