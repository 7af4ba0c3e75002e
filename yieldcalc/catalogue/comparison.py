"""The comparison table of `yieldcalc batch`: one row per collector, as CSV, sortable workbook or DataFrame."""

import pickle
import tempfile
from collections.abc import Iterator
from functools import lru_cache, partial
from heapq import nlargest
from typing import TYPE_CHECKING, BinaryIO

from ..calculation.notes import caveats
from ..calculation.result import Result
from ..calculation.siting import Siting
from ..case.loaded import FailedCase
from ..case.own_reports import COMPARISON_HEADINGS
from ..formats import csv_output
from ..formats.cells import Cell
from ..model.climate import Climate
from ..notices import Notice, json_fields, note_texts, warning, warning_texts
from ..version import __version__
from .comparison_columns import Shape, figure_columns, further_figures, rank, site_keys, spelt_out

if TYPE_CHECKING:
    import pandas as pd

LEADING = COMPARISON_HEADINGS
TRAILING = ("method", "climates", "version", "warnings", "error", "notes")
CHARTED = 25


@lru_cache(maxsize=64)
def _climates(sitings: tuple[Siting, ...]) -> tuple[tuple[str, ...], str, str]:
    """The keys of the climates' columns, their description, and the notes from reading them."""
    text = "; ".join(f"{s.label} {_kind(s.climate)} {s.checksum} ({s.mounting_text})" for s in sitings)
    return site_keys(sitings), text, " ".join(note_texts(notice for siting in sitings for notice in siting.notices))


def _kind(climate: Climate) -> str:
    calibration = climate.calibration
    return climate.kind + (f" calibrated to {calibration.published_yields} yields" if calibration else "")


class Comparison:
    """The comparison table, which is filled row by row.

    Rows may have their own sites and temperatures, so the columns are known only after the last row. Until then the
    rows wait in a temporary file.
    """

    def __init__(self, basis: str) -> None:
        self.basis = basis
        self.other_basis_rows = 0
        """How many rows lack the area that would bring them to the common basis."""
        self.climate_notes: dict[str, None] = {}
        """The notes from reading the rows' climates, each once."""
        self._shapes: dict[Shape, int] = {}
        self._pending: list[tuple[int, list[Cell], list[float | None], list[Cell]]] = []
        self._spool = tempfile.SpooledTemporaryFile(max_size=2_000_000)  # noqa: SIM115 (closed by `close`)
        self._blocks = 0

    def close(self) -> None:
        self._spool.close()

    def add(self, origin: str, outcome: Result | FailedCase) -> None:
        if isinstance(outcome, FailedCase):
            leading: list[Cell] = [outcome.name, origin, None, None, None]
            self._append(((), (), ()), leading, [], [None, None, __version__, None, str(outcome), None])
            return
        case, sites = outcome.case, outcome.sites
        sitings = tuple([site.siting for site in sites])
        keys, climates, notes = _climates(sitings)
        yields = [energy for site in sites for energy in site.annual]
        area, (basis, to_basis) = case.area, case.conversion_to(self.basis)
        self.other_basis_rows += basis != self.basis
        figures: list[float | None] = [energy * to_basis for energy in yields]
        figures += [energy * area for energy in yields] if area else [None] * len(yields)
        figures += [siting.annual_irradiation for siting in sitings]
        further: dict[str, list[float | None]] = {}
        if not all([site.has_heat_only for site in sites]):  # noqa: C419 (a list is faster, and this runs for each row)
            further = further_figures(sites, to_basis)
            figures += [value for values in further.values() for value in values]
        if notes:
            self.climate_notes[notes] = None
        notices = [*outcome.found, *caveats(case, sites)]
        warnings, notes = (" ".join(warning_texts(notices)), " ".join(note_texts(notices))) if notices else ("", "")
        self._append(
            (keys, case.settings.temperatures, tuple(further)),
            [case.name, origin, area, case.area_basis, basis],
            figures,
            [outcome.method, climates, __version__, warnings, None, notes or None],
        )

    def _append(self, shape: Shape, leading: list[Cell], figures: list[float | None], trailing: list[Cell]) -> None:
        self._pending.append((self._shapes.setdefault(shape, len(self._shapes)), leading, figures, trailing))
        if len(self._pending) == 1000:
            pickle.dump(self._pending, self._spool)
            self._pending, self._blocks = [], self._blocks + 1

    def notices(self) -> list[Notice]:
        """The notices that concern the whole table."""
        message = (
            f"{self.other_basis_rows} collectors have no {self.basis}_area, so their figures per m² are on "
            "their own basis and do not compare with the others."
        )
        return [warning("area-basis-differs", message, f"Give their {self.basis}_area.")] * bool(self.other_basis_rows)

    def figure_columns(self) -> list[str]:
        columns = dict.fromkeys(column for shape in self._shapes for column in figure_columns(shape))
        return sorted(columns, key=rank)

    def rows(self) -> Iterator[tuple[list[Cell], list[float | None], list[Cell]]]:
        columns = self.figure_columns()
        layouts = [figure_columns(shape) for shape in self._shapes]
        fits = [layout == columns for layout in layouts]
        self._spool.seek(0)
        for number in range(self._blocks + 1):
            for shape, leading, figures, trailing in (
                pickle.load(self._spool) if number < self._blocks else self._pending
            ):
                if not fits[shape]:
                    figures = list(map(dict(zip(layouts[shape], figures, strict=True)).get, columns))
                yield leading, figures, trailing

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        figures = self.figure_columns()
        frame = pd.DataFrame([[*a, *b, *c] for a, b, c in self.rows()], columns=[*LEADING, *figures, *TRAILING])
        frame.attrs |= json_fields(self.notices())
        return frame.astype(dict.fromkeys(["area", *figures], float))

    def write_csv(self, stream: BinaryIO, separator: str = ",") -> None:
        columns, between = self.figure_columns(), separator.encode()
        line = partial(csv_output.line, separator=separator)
        stream.write(csv_output.START + line([*LEADING, *columns, *TRAILING]))
        all_figures = between + (b"%.2f" + between) * len(columns)
        trailing_line = lru_cache(maxsize=16)(line)
        for leading, figures, trailing in self.rows():
            if None in figures:
                middle = between + line(figures, ".2f")[:-2] + between
            else:  # this is several times faster
                middle = all_figures % tuple(figures)
                middle = middle if separator == "," else middle.replace(b".", b",")
            stream.write(line(leading)[:-2] + middle + trailing_line(tuple(trailing)))

    def workbook(self, notices: list[str]) -> bytes:
        from ..formats import canvas

        columns = self.figure_columns()
        headings = [*LEADING, *columns, *TRAILING]
        book = canvas.Book("Comparison", large=True)
        page = book.page(
            "Comparison",
            [30, 12, 8, 10, 10, *[12] * len(columns), 10, 40, 8, 40, 40, 40],
            landscape=True,
            one_page=False,
        )
        page.title("Annual yield per m² and per module")
        page.put(1, 0, " ".join(notices), canvas.NOTICE)
        page.raw.set_row(2, 64 if any(shape[2] for shape in self._shapes) else 48)
        text_heading = {**canvas.HEADING, "text_wrap": True, "valign": "top"}
        page.row(2, 0, [heading.replace("_", " ") for heading in headings], text_heading)
        page.row(2, len(LEADING), ["\n".join(spelt_out(c)) for c in columns], {**text_heading, "align": "right"})
        last_row = 2
        for last_row, (leading, figures, trailing) in enumerate(self.rows(), 3):
            page.row(last_row, 0, leading, {"shrink": True, "align": "left"})
            page.row(last_row, len(LEADING), figures, canvas.WHOLE)
            page.row(last_row, len(LEADING) + len(columns), trailing, {"indent": 1})
        page.raw.autofilter(2, 0, last_row, len(headings) - 1)
        page.raw.freeze_panes(3, 1)
        page.raw.repeat_rows(2)
        page.raw.print_area(0, 0, last_row, len(LEADING) + max(sum(rank(c) == 0 for c in columns), 6) - 1)

        sites, temperatures, _ = next((shape for shape in self._shapes if shape[0]), ((), (), ()))
        charted = [f"{site}_{temperatures[len(temperatures) // 2]:g}_per_m2" for site in sites]
        positions = [columns.index(column) for column in charted]
        candidates = (
            [leading[0], *(figures[position] for position in positions)]
            for leading, figures, _ in self.rows()
            if leading[4] == self.basis and figures[positions[0]] is not None
        )
        if best := nlargest(CHARTED, candidates, key=lambda row: row[1] or 0.0):
            page = book.page("Chart", [32, *[18] * max(len(charted), 5)])
            page.title(f"The {len(best)} highest yields per m² of {self.basis} area")
            page.put(1, 0, " ".join(notices[:1]), canvas.NOTICE)
            page.row(
                2,
                0,
                ["name", *(" ".join(spelt_out(c)[:2]) for c in charted)],
                [canvas.HEADING, *[canvas.COLUMN_HEADING] * len(charted)],
            )
            for row, values in enumerate(best, 3):
                page.row(row, 0, values, [{"shrink": True}, *[canvas.WHOLE] * len(charted)])
            chart = canvas.column_chart(page, "kWh/m²", 2, range(3, 3 + len(best)), range(1, 1 + len(charted)))
            page.place_chart(chart, len(best) + 4, range(len(page.widths)), 28, y={"min": 0})
            page.print_down_to(len(best) + 32)
        return book.content()
