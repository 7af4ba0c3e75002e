"""The logo of a certification body. Only the pixels of the user's file are copied into a datasheet."""

import io
import warnings
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageOps

from ..case.case import Case
from ..errors import InputError
from ..formats import limits

LOGO_BYTES = 10 * limits.MEGABYTE
LOGO_PIXELS = 25_000_000
_KEPT_PIXELS = (800, 240)
"""The largest size that is kept. It gives about 300 dpi in the space for the logo."""


class Logo(NamedTuple):
    png: bytes
    width: int
    height: int

    def points_per_pixel(self, width: float, height: float) -> float:
        """The scale at which the logo just fits into a space of this size in pt."""
        return min(width / self.width, height / self.height)


def logo_of(case: Case) -> Logo | None:
    if "logo" not in case.given:
        return None
    path = (case.folder or Path()) / case.given["logo"]
    try:
        if path.exists() and not path.is_file():
            raise ValueError("it is not a file")
        return _redrawn(limits.read_bytes(path, LOGO_BYTES))
    except InputError as error:
        reason = error.faults[0].message
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        reason = f"it has more than the limit of {LOGO_PIXELS // 1_000_000} million pixels; save it smaller"
    except (OSError, ValueError, SyntaxError):
        reason = "it is damaged, or it is not a PNG or JPEG picture; save it as one"
    raise InputError(case.findings.fault("logo", f"logo {path} cannot be used: {reason}"))


def _redrawn(content: bytes) -> Logo:
    with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
        picture = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
    if picture.width * picture.height > LOGO_PIXELS:
        raise Image.DecompressionBombError
    pixels = ImageOps.exif_transpose(picture).convert("RGBA")
    pixels.thumbnail(_KEPT_PIXELS)
    pixels.info.clear()
    stream = io.BytesIO()
    pixels.save(stream, "PNG")
    return Logo(stream.getvalue(), *pixels.size)
