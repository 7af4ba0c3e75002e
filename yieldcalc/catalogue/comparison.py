"""The comparison table of `yieldcalc batch`: one row per collector, as CSV, sortable workbook or DataFrame."""

import pickle
import tempfile
from collections.abc import Iterator
from functools import lru_cache
from heapq import nlargest
from typing import TYPE_CHECKING, BinaryIO

from ..calculation.notes import beyond_keymark
from ..calculation.result import Result
from ..calculation.siting import Siting
from ..case.loaded import FailedCase
from ..case.own_reports import COMPARISON_HEADINGS
from ..formats import csv_output
from ..formats.cells import Cell
from ..formats.text import fold
from ..model.climate import Climate
from ..version import __version__
from .comparison_columns import Shape, figure_columns, further_figures, rank, spelt_out

if TYPE_CHECKING:
    import pandas as pd

LEADING = COMPARISON_HEADINGS
TRAILING = ("method", "climates", "version", "warnings", "error", "notes")
CHARTED = 25


@lru_cache(maxsize=64)
def _climates(sitings: tuple[Siting, ...]) -> tuple[tuple[str, ...], str, str, bool]:
    """The sites' keys, their description and their notes; and whether they give further figures."""
    keys = tuple(
        siting.climate.site if siting.climate.site and siting.label == siting.climate.name else fold(siting.label)
        for siting in sitings
    )
    text = "; ".join(f"{s.label} {_kind(s.climate)} {s.checksum} ({s.mounting_text})" for s in sitings)
    notes = " ".join(f"{siting.label}: {note}" for siting in sitings for note in siting.loaded.notes)
    return (
        keys,
        text,
        notes,
        any(s.loaded.years or s.mounting.ground_cover or s.mounting.max_rotation is not None for s in sitings),
    )


def _kind(climate: Climate) -> str:
    calibration = climate.calibration
    return climate.kind + (f" calibrated to {calibration.published_yields} yields" if calibration else "")


class Comparison:
    """Rows may have their own sites and temperatures, so the columns are known only after the last row.

    Until then the rows wait in a temporary file.
    """

    def __init__(self, basis: str) -> None:
        self.basis = basis
        self.other_basis_rows = 0
        """How many rows lack the area that would bring them to the common basis."""
        self.climate_notes: dict[str, None] = {}
        """What the rows' climates rest on, each once."""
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
        case = outcome.case
        sites, climates, notes, has_more = _climates(tuple([site.siting for site in outcome.sites]))
        yields = [energy for site in outcome.sites for energy in site.annual]
        area, common_area = case.area, case.area_on(self.basis)
        basis = self.basis if case.area_basis == self.basis or (area and common_area) else case.area_basis
        self.other_basis_rows += basis != self.basis
        ratio = area / common_area if area and common_area else 1.0
        figures: list[float | None] = [energy * ratio for energy in yields]
        figures += [energy * area for energy in yields] if area else [None] * len(yields)
        figures += [site.siting.annual_irradiation for site in outcome.sites]
        further: dict[str, list[float | None]] = {}
        if notes:
            self.climate_notes[notes] = None
        if has_more or case.cells or outcome.sites[0].confidence:
            further = further_figures(outcome.sites, ratio, area)
            figures += [value for values in further.values() for value in values]
            notes = " ".join([notes, *beyond_keymark(case)]).strip()
        self._append(
            (sites, case.settings.temperatures, tuple(further)),
            [case.name, origin, area, case.area_basis, basis],
            figures,
            [outcome.method, climates, __version__, " ".join(outcome.warnings), None, notes or None],
        )

    def _append(self, shape: Shape, leading: list[Cell], figures: list[float | None], trailing: list[Cell]) -> None:
        self._pending.append((self._shapes.setdefault(shape, len(self._shapes)), leading, figures, trailing))
        if len(self._pending) == 1000:
            pickle.dump(self._pending, self._spool)
            self._pending, self._blocks = [], self._blocks + 1

    def warnings(self) -> list[str]:
        message = (
            f"{self.other_basis_rows} collectors have no {self.basis}_area, so their figures per m² are on "
            "their own basis and do not compare with the others."
        )
        return [message] if self.other_basis_rows else []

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
        frame.attrs["warnings"] = self.warnings()
        return frame.astype(dict.fromkeys(["area", *figures], float))

    def write_csv(self, stream: BinaryIO) -> None:
        columns = self.figure_columns()
        stream.write(csv_output.START + csv_output.line([*LEADING, *columns, *TRAILING]))
        all_figures = b"," + b"%.2f," * len(columns)
        trailing_line = lru_cache(maxsize=16)(csv_output.line)
        for leading, figures, trailing in self.rows():
            if None in figures:
                middle = b"," + csv_output.line(figures, ".2f")[:-2] + b","
            else:
                middle = all_figures % tuple(figures)
            stream.write(csv_output.line(leading)[:-2] + middle + trailing_line(tuple(trailing)))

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
