"""The headings of a table of collectors: ours, and the ways in which other people write them."""

import re
from collections.abc import Mapping
from functools import cache

from ..formats.cells import Cell
from ..formats.columns import with_columns
from ..formats.headings import Heading, Vocabulary
from ..formats.text import fold
from . import published_keys
from .datasheet_keys import DATASHEET, MODULE_KEYS, MODULES
from .schema import FIELDS, IAM_ROWS, NAMES, PARAMETERS

MOST_MODULES = 20
ROW_OF_PREFIX = {"kt": "transversal", "kl": "longitudinal", "ew": "ew", "ns": "ns", "whole": "k"}
DESCRIPTIVE = frozenset({"name", *(spec.key for spec in (*DATASHEET, *MODULES))})
"""The keys that only describe a collector, and do not change its yield."""
FIGURE_KEYS = frozenset(FIELDS.keys() - DESCRIPTIVE)
ON_AN_AREA = frozenset({*(spec.key for spec in PARAMETERS), "c1", "c2", "c5", "some_eta0"})
"""The parameters whose values depend on the area that they refer to."""

NOT_KEYS = {
    "some_eta0": ("eta0", "n0", "c0", "a0", "eta_opt", "optical efficiency", "zero-loss efficiency"),
    "srcc_intercept": ("FRτα", "FRτα n", "FRta", "FRta n", "FR tau alpha", "Y intercept", "intercept"),
    "srcc_slope": ("FRUL",),
}
"""Headings that look like one of our parameters, but have another meaning or more than one."""

_BASIS = re.compile(r"(?<![^\W_])(gross|brutto|aperture?|absorber)(?:[ _]area)?(?![^\W_])", re.IGNORECASE)
_EMPTY_BRACKETS = re.compile(r"[\[(]\s*[\])]|(?<=[\[(])\s*[,;]|[,;]\s*(?=[\])])")
_ANGLE = re.compile(r"(.*?[^\W\d])[ _(,]*?((?<=[ _(])[-−])?(\d\d?)\s*(?:°|deg)?\)?\s*(?:[\[(](.*)[\])])?")
_IAM_WORD = "(?:iam|ktheta|kb|k)"
_PREFIXES = {
    "kt": re.compile(f"{_IAM_WORD}t|{_IAM_WORD}?trans(?:v|verse|versal)?(?:iam)?"),
    "kl": re.compile(f"{_IAM_WORD}l|{_IAM_WORD}?long(?:itudinal)?(?:iam)?"),
    "ew": re.compile(f"{_IAM_WORD}?ew"),
    "ns": re.compile(f"{_IAM_WORD}?ns"),
    "whole": re.compile(f"{_IAM_WORD}|whole"),
}


def basis_in(heading: str) -> str | None:
    """`gross`, `aperture` or `absorber`, if a heading such as `a1 (gross)` names an area."""
    word = _BASIS.search(heading)
    return word and {"brutto": "gross", "apertur": "aperture"}.get(word[1].lower(), word[1].lower())


class _Headings(published_keys.VocabularyWithFigures):
    """Also knows headings that name an area, such as `a1 (gross)`, or an angle of the IAM, such as `KθT 50°`."""

    def match(self, heading: Cell) -> Heading | None:
        if not isinstance(heading, str) or len(heading) > 120:
            return None
        if basis_in(heading):
            match = super().match(_EMPTY_BRACKETS.sub("", _BASIS.sub("", heading)).strip(" _,"))
            if match and match.key in ON_AN_AREA:
                return match
        match = super().match(heading)
        angle = None if match and (not match.unit or match.key == "k50") else _ANGLE.fullmatch(heading.strip())
        if angle and int(angle[3]) <= 90:
            for prefix, spellings in _PREFIXES.items():
                if spellings.fullmatch(fold(angle[1])):
                    return Heading(f"{prefix}_{int(angle[3]) * (-1 if angle[2] else 1)}", angle[4] or "")
        return match


@cache
def _usual() -> Vocabulary:
    names = {key: others for key, others in NAMES.items() if key != "angles" and key not in IAM_ROWS}
    names |= {f"module_{n}_{key}": () for n in range(1, MOST_MODULES + 1) for key in MODULE_KEYS}
    return _Headings(names | published_keys.NAMES | NOT_KEYS, may_repeat=DESCRIPTIVE | NOT_KEYS.keys())


def vocabulary(options: Mapping[str, Cell] | None = None) -> Vocabulary:
    """The headings of a table of collectors, with the user's own ones if `options` has `columns`."""
    if not options or "columns" not in options:
        return _usual()
    return with_columns(_usual(), options["columns"], "eta0_hem=n0,area=Size")
