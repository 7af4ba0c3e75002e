"""The process that parses PDFs: bytes in, each page's visible phrases and rules out.

`pdf_process` runs it as a script and ends it at a limit. It imports nothing of yieldcalc, so that it starts quickly.
A request is a line with a length, then so many bytes; an answer is a line of JSON.
"""

import faulthandler
import io
import json
import logging
import math
import os
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import islice, pairwise, product
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdffont import PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import apply_matrix_pt

WORD_GAP, CELL_GAP = 0.14, 0.6
"""In font sizes: a wider gap is a space, and ends a phrase."""
_THIN = 3.0
"""pt. A filled shape that is thinner is a rule."""
_MOST_RULES = 3000
_UNPAINTED = (3, 7)
"""Text rendering modes; the first is that of the recognised text behind a scan."""

Box = tuple[float, float, float, float]


class Refused(Exception):
    """Its argument is a key of the messages in `pdf_process`."""


class Glyph(NamedTuple):
    """On the page, with y downwards. `turn` is the direction of writing, in quarter turns anticlockwise."""

    text: str
    x: float
    y: float
    advance: float
    size: float
    turn: int


@dataclass
class TextRun:
    """Glyphs in a row, in the frame in which they are upright."""

    text: str
    left: float
    right: float
    baseline: float
    size: float


class Device(PDFTextDevice):
    """Collects what a person sees of a page."""

    def __init__(self, resources: PDFResourceManager, most_glyphs: int) -> None:
        super().__init__(resources)
        self._room = most_glyphs

    def begin_page(self, page: Any, ctm: Any) -> None:
        (x0, y0), (x1, y1) = (apply_matrix_pt(ctm, corner) for corner in (page.mediabox[:2], page.mediabox[2:]))
        self.width, self.height = abs(x1 - x0), abs(y1 - y0)
        self.glyphs: dict[tuple[tuple[str, float], int, int], Glyph] = {}
        self.rules: list[Box] = []
        self.dark: list[Box] = []
        self.has_picture = False

    def render_image(self, name: str, stream: Any) -> None:
        self.has_picture = True

    def paint_path(self, graphicstate: Any, stroke: bool, fill: bool, evenodd: bool, path: Any) -> None:
        assert self.ctm
        shapes: list[list[tuple[float, float]]] = []
        for operator, *numbers in path:
            if operator == "m":
                shapes.append([])
            if shapes:
                x, y = apply_matrix_pt(self.ctm, (numbers[-2], numbers[-1])) if numbers else shapes[-1][0]
                shapes[-1].append((x, self.height - y if numbers else y))
        for points in shapes:
            if stroke and not _is_white(graphicstate.scolor, graphicstate.scs):
                self.rules += filter(_is_rule, map(_bounds, pairwise(points)))
            if fill and not _is_white(graphicstate.ncolor, graphicstate.ncs):
                (self.rules if _is_rule(box := _bounds(points)) else self.dark).append(box)

    def render_string(self, textstate: Any, seq: Any, ncs: Any, graphicstate: Any) -> None:
        self._is_painted = textstate.render not in _UNPAINTED
        self._is_white = _is_white(graphicstate.ncolor, graphicstate.ncs)
        super().render_string(textstate, seq, ncs, graphicstate)

    def render_char(
        self, matrix: Any, font: Any, fontsize: float, scaling: float, rise: float, cid: int, *_: Any
    ) -> float:
        self._room -= 1
        if self._room < 0:
            raise Refused("characters")
        advance: float = font.char_width(cid) * fontsize * scaling
        a, b, c, d, e, f = matrix
        x, y = e + c * rise, self.height - f - d * rise
        is_seen = self._is_painted and 0 <= x <= self.width and 0 <= y <= self.height
        # The form hides the zeros of its empty rows by making them white.
        if is_seen and (not self._is_white or any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in self.dark)):
            try:
                text = font.to_unichr(cid)
            except PDFUnicodeNotDefined:
                text = "\ufffd"
            size, angle = abs(fontsize) * math.hypot(c, d), math.atan2(b, a) / (math.pi / 2)
            if size > 0.5 and abs(angle - round(angle)) < 0.05:  # a slanted text is a watermark or a stamp
                self._add(Glyph(text, x, y, advance * math.hypot(a, b), size, round(angle) % 4))
        return advance

    def _add(self, glyph: Glyph) -> None:
        """Some drivers make bold type by printing a glyph twice, a hair apart."""
        kind, i, j = (
            (glyph.text, round(glyph.size, 2)),
            round(16 * glyph.x / glyph.size),
            round(16 * glyph.y / glyph.size),
        )
        if self.glyphs.keys().isdisjoint(product([kind], (i - 1, i, i + 1), (j - 1, j, j + 1))):
            self.glyphs[kind, i, j] = glyph


def _is_white(colour: Any, space: Any) -> bool:
    parts = colour if isinstance(colour, tuple | list) else [colour]
    if space.name == "Separation" or not all(isinstance(part, int | float) for part in parts):
        return False
    return bool(max(parts) < 0.03 if len(parts) == 4 else min(parts) > 0.97)


def _bounds(points: Any) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_rule(box: Box) -> bool:
    width, height = box[2] - box[0], box[3] - box[1]
    return min(width, height) < _THIN < max(width, height)


def _upright(x: float, y: float, turn: int) -> tuple[float, float]:
    """A point in the frame in which text of that turn is upright."""
    return ((x, y), (-y, x), (-x, -y), (y, -x))[turn % 4]


def _turned(box: Box, turn: int) -> Box:
    return _bounds([_upright(*box[:2], turn), _upright(*box[2:], turn)])


def _runs(glyphs: list[Glyph], rules: list[Box]) -> list[TextRun]:
    """Phrases: glyphs of one line and cell. Joining them in the file's order first keeps an index in place."""
    walls = defaultdict(list)
    for x0, y0, x1, y1 in rules:
        if y1 - y0 > x1 - x0:
            walls[round((x0 + x1) / 2)].append((y0, y1))

    def extend(run: TextRun, more: TextRun, widest: float) -> bool:
        size, gap = max(run.size, more.size), more.left - run.right
        rise = 0.65 if abs(run.size - more.size) > 0.1 * size else 0.25
        if not -0.3 * size < gap < widest * size or abs(more.baseline - run.baseline) > rise * size:
            return False
        if gap > WORD_GAP * size:
            between = (wall for x in range(round(run.right), round(more.left) + 1) for wall in walls.get(x, ()))
            if any(top < run.baseline - size / 3 < bottom for top, bottom in between):
                return False
            run.text += " "
        if more.size > run.size:
            run.baseline, run.size = more.baseline, more.size
        run.text, run.right = run.text + more.text, more.right
        return True

    pieces: list[TextRun] = []
    for glyph in glyphs:
        x, y = _upright(glyph.x, glyph.y, glyph.turn)
        piece = TextRun(glyph.text, x, x + glyph.advance, y, glyph.size)
        if not (pieces and extend(pieces[-1], piece, CELL_GAP)) and glyph.text.strip():
            pieces.append(piece)
    runs: list[TextRun] = []
    open_runs: list[TextRun] = []
    for piece in sorted(pieces, key=lambda run: run.left):
        open_runs = [run for run in open_runs if run.right + run.size > piece.left]
        if not any(extend(run, piece, CELL_GAP / 2) for run in open_runs):
            runs.append(piece)
            open_runs.append(piece)
    return runs


def _page(device: Device) -> dict[str, Any]:
    """Turned so that most of its text is upright. Of text that is not, the baseline is the middle."""
    turns = Counter(glyph.turn for glyph in device.glyphs.values())
    main = max(turns, key=turns.__getitem__, default=0)
    phrases = []
    for turn in turns:
        glyphs = [glyph for glyph in device.glyphs.values() if glyph.turn == turn]
        for run in _runs(glyphs, [_turned(rule, turn) for rule in device.rules]):
            x0, y0, x1, y1 = _turned((run.left, run.baseline - 0.7 * run.size, run.right, run.baseline), main - turn)
            phrases.append([" ".join(run.text.split()), x0, x1, y1 if turn == main else (y0 + y1) / 2, run.size])
    rules = (_turned(rule, main) for rule in device.rules)
    level = sorted({((y0 + y1) / 2, x0, x1) for x0, y0, x1, y1 in rules if x1 - x0 > y1 - y0})
    return {
        "box": _turned((0, 0, device.width, device.height), main),
        "phrases": phrases,
        "rules": level if len(level) <= _MOST_RULES else [],
        "has_picture": device.has_picture,
    }


def read(content: bytes, most_pages: int, most_glyphs: int, most_phrases: int) -> list[dict[str, Any]]:
    pages = list(islice(PDFPage.get_pages(io.BytesIO(content)), most_pages + 1))
    if len(pages) > most_pages or not pages:
        raise Refused("pages" if pages else "damaged")
    resources = PDFResourceManager()
    device, found = Device(resources, most_glyphs), []
    for page in pages:
        PDFPageInterpreter(resources, device).process_page(page)
        found.append(_page(device))
        if sum(len(one["phrases"]) for one in found) > most_phrases:
            raise Refused("characters")
    return found


def serve(most_seconds: int, *limits: int) -> None:
    logging.disable()
    print(os.getpid(), flush=True)
    while length := sys.stdin.buffer.readline():
        faulthandler.dump_traceback_later(most_seconds, exit=True)  # in case nobody is left to end this process
        try:
            answer = json.dumps(read(sys.stdin.buffer.read(int(length)), *limits), allow_nan=False)
        except Refused as refused:
            answer = json.dumps(refused.args[0])
        except PDFEncryptionError:
            answer = '"encrypted"'
        except MemoryError:
            answer = '"memory"'
        except Exception:  # on a damaged file, the parser raises errors of every kind
            answer = '"damaged"'
        faulthandler.cancel_dump_traceback_later()
        print(answer, flush=True)


if __name__ == "__main__":
    serve(*map(int, sys.argv[1:]))
