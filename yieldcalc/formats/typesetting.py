"""Set a PDF with Typst. The machine's own fonts are not used, so that every machine gives the same bytes."""

import json
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any

import font_source_sans_pro

from .. import shipped

FONT = "Source Sans Pro"
FONT_FILES = tuple(Path(font_source_sans_pro.font_files_ttf[name]) for name in ("SourceSansPro", "SourceSansProBold"))


class Typesetter:
    """Fills one of the shipped Typst templates. Keep it for many documents, since it loads the fonts only once."""

    def __init__(self, template: str) -> None:
        import typst

        # Typst takes whole folders, and the font's own has each face twice, to be chosen by the order on the disk.
        fonts = Path(tempfile.mkdtemp(prefix="yieldcalc-"))
        weakref.finalize(self, shutil.rmtree, fonts, ignore_errors=True)
        for file in FONT_FILES:
            shutil.copy(file, fonts)
        self._compiler = typst.Compiler(
            shipped.TEMPLATES / template, root=shipped.TEMPLATES, font_paths=[fonts], ignore_system_fonts=True
        )

    def __call__(self, data: dict[str, Any]) -> bytes:
        """Return the PDF. The template gets `data` as JSON, so users' text is never taken for markup."""
        pdf = self._compiler.compile(format="pdf", sys_inputs={"data": json.dumps(data)}, pdf_tags=False)
        assert isinstance(pdf, bytes)
        return pdf
