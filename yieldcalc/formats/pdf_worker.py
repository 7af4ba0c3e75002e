"""The process that parses PDFs. It gets a file's bytes, and gives the visible phrases and rules of each page.

`pdf_process` runs this file as a script, and ends it when it passes a limit. It imports nothing of yieldcalc, so that
it starts quickly. A request is a line with a length, followed by so many bytes. An answer is one line of JSON.
"""

import ctypes
import faulthandler
import json
import math
import os
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

WORD_GAP, CELL_GAP = 0.14, 0.6
"""In font sizes. A gap wider than the first is a space, and a gap wider than the second ends a phrase."""
_THIN = 3.0
"""In pt. A filled shape that is thinner than this is a rule."""
_MOST_RULES, _SEGMENTS_OF_A_RECTANGLE = 3000, 5
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
"""The first is the mode of the recognised text that lies behind a scan."""
_NEARLY_WHITE = 248
_SPACES = (9, 10, 13, 32)

Box = tuple[float, float, float, float]
"""Left, top, right and bottom in pt. y grows downwards, so it is the negative of the PDF's own."""
Matrix = tuple[float, float, float, float, float, float]


class Refused(Exception):
    """The file is not read. The argument is a key of the messages in `pdf_process`."""


class GlyphStyle(NamedTuple):
    """What all characters of one text object have in common."""

    size: float
    turn: int
    """The direction of writing, in quarter turns anticlockwise."""
    is_white: bool


@dataclass(slots=True)
class TextRun:
    """Characters in a row, with positions in the frame in which they are upright."""

    text: str
    left: float
    right: float
    baseline: float
    size: float


def _unchecked(function: Any, result: Any = ctypes.c_int) -> Any:
    """The same function of PDFium without ctypes' check of its arguments, which takes longer than the call itself.

    It is for the functions that are called for each character or corner. Pointers must be given with `byref`.
    """
    return ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)


_code_of = _unchecked(pdfium.FPDFText_GetUnicode, ctypes.c_uint)
_has_no_code = _unchecked(pdfium.FPDFText_HasUnicodeMapError)
_address_of_text_object = _unchecked(pdfium.FPDFText_GetTextObject, ctypes.c_void_p)
_get_origin = _unchecked(pdfium.FPDFText_GetCharOrigin)
_get_extent = _unchecked(pdfium.FPDFText_GetLooseCharBox)
_get_point = _unchecked(pdfium.FPDFPathSegment_GetPoint)
_COLOUR = tuple(ctypes.c_uint() for _ in range(4))


def _paint(get_colour: Any, shape: Any) -> str:
    """`none` for a fully transparent colour, `white`, or `dark` for any other."""
    if not get_colour(shape, *_COLOUR):
        return "dark"  # a pattern
    red, green, blue, alpha = _COLOUR
    if not alpha.value:
        return "none"
    return "white" if min(red.value, green.value, blue.value) >= _NEARLY_WHITE else "dark"


class Drawing:
    """What a page has besides text: rules, filled areas that are not white, and pictures."""

    def __init__(self, page: Any) -> None:
        self.rules: list[Box] = []
        self.dark: list[Box] = []
        self.picture_area = 0.0
        """In pt², of all pictures together."""
        shapes = (pdfium.FPDFPage_GetObject(page, index) for index in range(pdfium.FPDFPage_CountObjects(page)))
        self._add(shapes, (1, 0, 0, -1, 0, 0))

    def _add(self, shapes: Iterable[Any], outer: Matrix) -> None:
        for shape in shapes:
            kind = pdfium.FPDFPageObj_GetType(shape)
            if kind == pdfium.FPDF_PAGEOBJ_PATH:
                self._add_path(shape, outer)
            elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                a, b, c, d, _, _ = _matrix(shape, outer)
                self.picture_area += abs(a * d - b * c)
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                count = pdfium.FPDFFormObj_CountObjects(shape)
                self._add((pdfium.FPDFFormObj_GetObject(shape, index) for index in range(count)), _matrix(shape, outer))

    def _add_path(self, path: Any, outer: Matrix) -> None:
        fill, stroke = ctypes.c_int(), ctypes.c_int()
        pdfium.FPDFPath_GetDrawMode(path, fill, stroke)
        is_stroked = stroke.value and _paint(pdfium.FPDFPageObj_GetStrokeColor, path) == "dark"
        is_filled = fill.value and _paint(pdfium.FPDFPageObj_GetFillColor, path) == "dark"
        if not is_stroked and not is_filled:
            return
        # Most paths are one filled rectangle, whose bounds take less time to get than its corners.
        is_one_area = not stroke.value and pdfium.FPDFPath_CountSegments(path) <= _SEGMENTS_OF_A_RECTANGLE
        for points in [_corners_of_bounds(path, outer)] if is_one_area else _outlines(path, outer):
            if is_stroked:
                self.rules += filter(_is_rule, map(_bounds, pairwise(points)))
            if is_filled:
                (self.rules if _is_rule(box := _bounds(points)) else self.dark).append(box)

    def is_dark_at(self, x: float, y: float) -> bool:
        return any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in self.dark)


def _matrix(shape: Any, outer: Matrix) -> Matrix:
    """The transformation from a shape's own coordinates to those of the page."""
    own = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(shape, own)
    a, b, c, d, e, f = outer
    return (
        own.a * a + own.b * c,
        own.a * b + own.b * d,
        own.c * a + own.d * c,
        own.c * b + own.d * d,
        own.e * a + own.f * c + e,
        own.e * b + own.f * d + f,
    )


def _corners_of_bounds(shape: Any, outer: Matrix) -> list[tuple[float, float]]:
    left, bottom, right, top = edges = [ctypes.c_float() for _ in range(4)]
    pdfium.FPDFPageObj_GetBounds(shape, *edges)
    a, b, c, d, e, f = outer
    corners = ((left.value, bottom.value), (right.value, top.value))
    return [(a * x + c * y + e, b * x + d * y + f) for x, y in corners]


def _outlines(path: Any, outer: Matrix) -> list[list[tuple[float, float]]]:
    """The corners of each separate outline of a path."""
    a, b, c, d, e, f = _matrix(path, outer)
    x, y = ctypes.c_float(), ctypes.c_float()
    outlines: list[list[tuple[float, float]]] = []
    for index in range(pdfium.FPDFPath_CountSegments(path)):
        segment = pdfium.FPDFPath_GetPathSegment(path, index)
        _get_point(segment, ctypes.byref(x), ctypes.byref(y))
        if not index or pdfium.FPDFPathSegment_GetType(segment) == pdfium.FPDF_SEGMENT_MOVETO:
            outlines.append([])
        outlines[-1].append((a * x.value + c * y.value + e, b * x.value + d * y.value + f))
    return outlines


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
    return _bounds([_upright(*box[:2], turn), _upright(*box[2:], turn)]) if turn else box


def _lettering(text: Any, index: int) -> GlyphStyle | None:
    """None for text that is not painted, is tiny, or is slanted like a watermark or a stamp."""
    text_object = pdfium.FPDFText_GetTextObject(text, index)
    paint = _paint(pdfium.FPDFPageObj_GetFillColor, text_object)
    if paint == "none" or pdfium.FPDFTextObj_GetTextRenderMode(text_object) in _UNPAINTED:
        return None
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFText_GetMatrix(text, index, matrix)
    size = abs(pdfium.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
    angle = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    is_legible = size > 0.5 and abs(angle - round(angle)) < 0.05
    return GlyphStyle(size, round(angle) % 4, paint == "white") if is_legible else None


def _words(text: Any, box: Box, drawing: Drawing) -> Iterator[tuple[int, TextRun]]:
    """The text that a person sees, in the order of the file, each piece with its turn.

    A piece has the characters of one text object that follow each other without a gap.
    """
    origin_x, origin_y, extent = ctypes.c_double(), ctypes.c_double(), pdfium.FS_RECTF()
    to_x, to_y, to_extent = map(ctypes.byref, (origin_x, origin_y, extent))
    left, top, right, bottom = box
    last_address = lettering = word = None
    last_x, turn = 0.0, 0
    for index in range(pdfium.FPDFText_CountChars(text)):
        code, address = _code_of(text, index), _address_of_text_object(text, index)
        if not address or (code in _SPACES and pdfium.FPDFText_IsGenerated(text, index)):
            continue  # PDFium adds spaces and line ends of its own
        if address != last_address:
            if word:
                yield turn, word
            last_address, lettering, word = address, _lettering(text, index), None
        if not lettering:
            continue
        size, turn, is_white = lettering
        _get_origin(text, index, to_x, to_y)
        x, y = origin_x.value, -origin_y.value
        # The form hides the zeros of its empty rows by making them white.
        if not (left <= x <= right and top <= y <= bottom) or (is_white and not drawing.is_dark_at(x, y)):
            continue
        _get_extent(text, index, to_extent)
        end = extent.right
        if turn:
            (x, y), end = _upright(x, y, turn), (extent.top, -extent.left, -extent.bottom)[turn - 1]
        letter = chr(code) if 32 <= code <= sys.maxunicode and not _has_no_code(text, index) else _odd(text, index)
        # The letters of a ligature, and the halves of a surrogate pair, have one and the same place.
        if word and (-0.3 * size < x - word.right <= WORD_GAP * size or x == last_x):
            word.text, word.right = word.text + letter, end
        else:
            if word:
                yield turn, word
            word = TextRun(letter, x, end, y, size)
        if code == 32:  # a space can end a phrase, so nothing is joined to it here
            yield turn, word
            word = None
        last_x = x
    if word:
        yield turn, word


def _odd(text: Any, index: int) -> str:
    """The text for a character without a usable code. PDFium gives a hyphen at the end of a line no usable one."""
    if pdfium.FPDFText_IsHyphen(text, index):
        return "-"
    return " " if _code_of(text, index) in _SPACES and not _has_no_code(text, index) else "\ufffd"


def _runs(words: list[TextRun], rules: list[Box]) -> list[TextRun]:
    """Join the words of one line and one cell into a phrase.

    They are first joined in the order of the file, which keeps a subscript in its place.
    """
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
    for word in words:
        if not (pieces and extend(pieces[-1], word, CELL_GAP)) and word.text.strip():
            pieces.append(word)
    runs: list[TextRun] = []
    # Only the runs of nearly the same line can be joined, so they are kept by bands of the page's height.
    band = 2 * max((piece.size for piece in pieces), default=1)
    by_band: dict[int, list[TextRun]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda run: run.left):
        own = round(piece.baseline / band)
        near = [run for n in (own - 1, own, own + 1) for run in by_band[n] if run.right + run.size > piece.left]
        if not any(extend(run, piece, CELL_GAP / 2) for run in near):
            runs.append(piece)
            by_band[own].append(piece)
    return runs


def _page(page: Any, text: Any) -> dict[str, Any]:
    """The page, turned so that most of its text is upright. Text that is not upright gets its middle as baseline."""
    edges, drawing = pdfium.FS_RECTF(), Drawing(page)
    pdfium.FPDF_GetPageBoundingBox(page, edges)
    box = (edges.left, -edges.top, edges.right, -edges.bottom)
    by_turn = defaultdict(list)
    for turn, word in _words(text, box, drawing):
        by_turn[turn].append(word)
    main = max(by_turn, key=lambda turn: sum(len(word.text) for word in by_turn[turn]), default=0)
    phrases = []
    for turn, words in by_turn.items():
        for run in _runs(words, [_turned(rule, turn) for rule in drawing.rules]):
            x0, y0, x1, y1 = _turned((run.left, run.baseline - 0.7 * run.size, run.right, run.baseline), main - turn)
            whole = run.text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
            phrases.append([" ".join(whole.split()), x0, x1, y1 if turn == main else (y0 + y1) / 2, run.size])
    rules = (_turned(rule, main) for rule in drawing.rules)
    level = sorted({((y0 + y1) / 2, x0, x1) for x0, y0, x1, y1 in rules if x1 - x0 > y1 - y0})
    return {
        "box": _turned(box, main),
        "phrases": phrases,
        "rules": level if len(level) <= _MOST_RULES else [],
        "picture_share": drawing.picture_area / max((box[2] - box[0]) * (box[3] - box[1]), 1),
    }


def _opened(stack: ExitStack, handle: Any, close: Any) -> Any:
    """A handle of PDFium's that is closed with the stack."""
    if not handle:
        needs_password = pdfium.FPDF_GetLastError() in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
        raise Refused("encrypted" if needs_password and close is pdfium.FPDF_CloseDocument else "damaged")
    stack.callback(close, handle)
    return handle


def read(content: bytes, most_pages: int, most_characters: int, most_phrases: int) -> list[dict[str, Any]]:
    with ExitStack() as stack:
        document = _opened(stack, pdfium.FPDF_LoadMemDocument64(content, len(content), None), pdfium.FPDF_CloseDocument)
        count, pages = pdfium.FPDF_GetPageCount(document), []
        if not 0 < count <= most_pages:
            raise Refused("pages" if count else "damaged")
        for number in range(count):
            with ExitStack() as of_page:
                page = _opened(of_page, pdfium.FPDF_LoadPage(document, number), pdfium.FPDF_ClosePage)
                text = _opened(of_page, pdfium.FPDFText_LoadPage(page), pdfium.FPDFText_ClosePage)
                most_characters -= pdfium.FPDFText_CountChars(text)
                if most_characters < 0:
                    raise Refused("characters")
                pages.append(_page(page, text))
            if sum(len(one["phrases"]) for one in pages) > most_phrases:
                raise Refused("characters")
        return pages


def serve(most_seconds: int, *limits: int) -> None:
    print(os.getpid(), flush=True)
    while length := sys.stdin.buffer.readline():
        faulthandler.dump_traceback_later(most_seconds, exit=True)  # in case nobody is left to end this process
        try:
            answer = json.dumps(read(sys.stdin.buffer.read(int(length)), *limits), allow_nan=False)
        except Refused as refused:
            answer = json.dumps(refused.args[0])
        except MemoryError:
            answer = '"memory"'
        except (ArithmeticError, ValueError, RecursionError):  # coordinates that are not finite, or endless nesting
            answer = '"damaged"'
        faulthandler.cancel_dump_traceback_later()
        print(answer, flush=True)


if __name__ == "__main__":
    serve(*map(int, sys.argv[1:]))
