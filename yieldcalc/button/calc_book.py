"""A workbook that is open in LibreOffice Calc: its macro describes it in a file, and applies the edits left there.

Users' workbooks hold that macro (templates/macros/Calc.bas), so these lines never change. Words are separated by
tabs, sheets, rows and columns count from 0, and a text spells %, tab and line ends as in a URL.

    request  1  URL  CHOSEN-FILE  AUTOMATIC              edits
    sheet    NAME                                        put       SHEET TOP LEFT BOTTOM RIGHT CELL...
    area     NAME SHEET TOP LEFT BOTTOM RIGHT            paint     SHEET TOP LEFT BOTTOM RIGHT RGB
             FORMAT CELL...                              show      SHEET 0|1
                                                         rename    SHEET NAME
A CELL is t and a text, n and a number,                  activate  SHEET
or e and an error. FORMAT is the type of                 alert     TEXT
the first cell's number format.                          end       (and a tab)
"""

import datetime
import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

from ..formats.canvas import Rows
from ..formats.cells import PREFIX, Area, Cell, error_cell
from .book import OpenBook

_DATE, _LOGICAL = 2, 1024
"""Bits of com.sun.star.util.NumberFormat."""
_DAY_ZERO, _DAY = datetime.datetime(1899, 12, 30), datetime.timedelta(days=1)


class CalcBook(OpenBook):
    def __init__(self, request: str) -> None:
        (_, _, self._url, chosen, is_automatic), *lines = (
            line.split("\t") for line in request.removesuffix("\n").split("\n")
        )
        self.is_manual = is_automatic == "0"
        self.chosen = unquote(chosen)
        """The file that the user has picked for Load or for the import of ScenoCalc's hours."""
        self._sheets = [unquote(words[1]) for words in lines if words[0] == "sheet"]
        self._areas: dict[str, Area] = {}
        self._cells: dict[str, list[Cell]] = {}
        self._edits = ["edits"]
        for words in (words for words in lines if words[0] == "area"):
            name, cells = words[1][len(PREFIX) :].lower(), words[8:]
            sheet, top, left, bottom, right, number_format = map(int, words[2:8])
            self._areas[name] = Area(self._sheets[sheet], top, left, bottom - top + 1, right - left + 1)
            self._cells[name] = [cell_of(word, 0 if index else number_format) for index, word in enumerate(cells)]

    def edits(self) -> str:
        return "\n".join([*self._edits, "end\t"])

    def _edit(self, verb: str, sheet: str, *words: object) -> None:
        self._edits.append("\t".join(map(str, (verb, self._sheets.index(sheet), *words))))

    @property
    def areas(self) -> dict[str, Area]:
        return self._areas

    def path(self) -> Path | None:
        url = urlsplit(self._url)
        return (
            Path(url2pathname(f"//{url.netloc}{url.path}" if url.netloc else url.path))
            if url.scheme == "file"
            else None
        )

    def sheet_names(self) -> list[str]:
        return list(self._sheets)

    def read(self, names: Iterable[str]) -> dict[str, list[Cell]]:
        return {name: self._cells[name] for name in names}

    def put(self, area: Area, rows: Rows) -> None:
        self._edit("put", area.sheet, *_corners(area), *(_word(cell) for row in rows for cell in row))

    def paint(self, area: Area, colour: str) -> None:
        self._edit("paint", area.sheet, *_corners(area), int(colour[1:], 16))

    def show(self, sheet: str, *, visible: bool) -> None:
        self._edit("show", sheet, int(visible))

    def rename(self, sheet: str, name: str) -> None:
        self._edit("rename", sheet, _packed(name))
        self._sheets[self._sheets.index(sheet)] = name

    def activate(self, sheet: str) -> None:
        self._edit("activate", sheet)

    def alert(self, text: str) -> None:
        self._edits.append(f"alert\t{_packed(text)}")


def _corners(area: Area) -> tuple[int, int, int, int]:
    return area.row, area.column, area.row + area.height - 1, area.column + area.width - 1


def _packed(text: str) -> str:
    return re.sub("[%\t\n\r]", lambda found: f"%{ord(found[0]):02X}", text)


def cell_of(word: str, number_format: int = 0) -> Cell:
    """The value of a CELL word, as described at the top of this module."""
    if word[0] != "n":
        return unquote(word[1:]) or None if word[0] == "t" else error_cell(word[1:])
    number = float(word[1:])
    if number_format & _DATE and 1 <= number < 1e6:
        return _DAY_ZERO + number * _DAY
    return bool(number) if number_format & _LOGICAL and number in (0, 1) else number


def _word(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return f"t{_packed(cell or '')}"
    return f"n{(cell - _DAY_ZERO) / _DAY if isinstance(cell, datetime.datetime) else float(cell)!r}"
