"""Excel faked below xlwings, so that xlwings' own code runs: pywin32's objects on Windows, appscript's on macOS.

It is not Excel. It calculates no formula, and what it does is taken from xlwings' source and Excel's object model.
"""

import atexit
import importlib
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from functools import cache
from types import SimpleNamespace
from unittest import mock

from . import macos, windows
from .model import Computer

PLATFORMS = {"win32": windows, "darwin": macos}


@contextmanager
def computer(platform):
    """Within it, `import xlwings` gives a fresh copy that believes in this platform."""
    machine, fake = Computer(platform), PLATFORMS[platform]
    with ExitStack() as stack:
        libraries = fake.libraries(machine, stack)
        earlier = {name: sys.modules.pop(name) for name in _xlwings_modules()}
        stack.callback(sys.modules.update, earlier)
        stack.callback(lambda: [sys.modules.pop(name) for name in (*libraries, *_xlwings_modules())])
        sys.modules.update(libraries)
        _import_what_xlwings_needs()
        for name in _xlwings_modules():
            del sys.modules[name]
        with mock.patch.object(sys, "platform", platform), mock.patch.object(atexit, "register", machine.at_exit):
            xlwings = importlib.import_module("xlwings")
        stack.enter_context(mock.patch.object(atexit, "unregister", machine.not_at_exit))
        xlwings.main.sys = SimpleNamespace(platform=platform, argv=machine.argv, modules=sys.modules)
        engine = xlwings._xlwindows if platform == "win32" else xlwings._xlmac
        engine.subprocess = SimpleNamespace(**vars(subprocess) | fake.programs(machine))
        if platform == "darwin":
            engine.psutil = macos.processes(machine)
        yield machine


@cache
def _import_what_xlwings_needs():
    """These libraries must see the true platform, so they are imported before it is faked.

    On Windows and macOS, the copy of xlwings that is imported here registers an exit hook which reaches the real
    computer. On Windows it would see only our fake Excels, and so it would end the user's real ones with taskkill.
    """
    register = atexit.register

    def register_unless_from_xlwings(hook, *arguments, **named):
        is_from_xlwings = (getattr(hook, "__module__", None) or "").startswith("xlwings")
        return hook if is_from_xlwings else register(hook, *arguments, **named)

    with mock.patch.object(atexit, "register", register_unless_from_xlwings):
        for library in ("asyncio", "ctypes", "numpy", "pandas", "PIL.ImageGrab", "psutil", "uuid", "xlwings"):
            importlib.import_module(library)


def _xlwings_modules():
    return [name for name in sys.modules if name.partition(".")[0] == "xlwings"]
