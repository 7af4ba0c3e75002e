"""The end of page 1: the laboratory's comments, the version of the form, and the issuer's two lines at the foot."""

from math import inf
from typing import NamedTuple

from ...formats.positioned_text import Phrase, TextRegion, line_by_line, lines_of, text_of
from .transcript import Transcript

COMMENTS = "commentsof(the)?test(ing)?laboratory"


class _Parts(NamedTuple):
    comments: list[Phrase]
    address: list[Phrase]
    contact: list[Phrase]


def read_comments(region: TextRegion, label: Phrase, sheet: Transcript) -> str:
    """Read what stands under the label of the comments. Returns the version, which stands beside that label."""
    below, version = region.between(label.bottom), region.right_of(label)
    parts = _parts_of_sheet(below, label, version) if label.cell else _parts_of_pdf(below, label)
    sheet.take("comments", parts.comments, label.text)
    sheet.take("issuer_address", parts.address, "the foot of the page")
    sheet.take("issuer_contact", parts.contact, "the foot of the page")
    sheet.is_ours = text_of(version).startswith("yieldcalc")
    return text_of(version)


def _parts_of_pdf(below: TextRegion, label: Phrase) -> _Parts:
    """Rules part the comments from the foot. Without rules, the comments are what starts at the left margin."""
    x = label.left + label.size
    top = below.rule_from(label.y, x, 1)
    end = below.rule_from(top + label.size, x, 1) if top else None
    on_page = [phrase for phrase in below.phrases if phrase.page == label.page]
    inside = below.between(bottom=end).phrases if end else on_page
    foot_end = below.rule_from(end + label.size, x, 1) if end else None
    if end and foot_end:
        foot, middle = below.between(end, foot_end).phrases, (end + foot_end) / 2 + label.size / 3
    else:
        foot = [phrase for phrase in on_page if not end and phrase.left >= x]
        middle = foot[0].bottom if foot else inf
    return _Parts(
        [phrase for phrase in inside if phrase.left < x],
        [phrase for phrase in foot if phrase.y < middle],
        [phrase for phrase in foot if phrase.y >= middle],
    )


def _parts_of_sheet(below: TextRegion, label: Phrase, version: list[Phrase]) -> _Parts:
    """The foot is merged across the page, while the comments leave room for a stamp under the version.

    Without such merged cells, the foot is the last line that has a phone number or an address on the internet, and the
    line above it.
    """
    stamp = version[0].left if version else label.right
    merged = [rule for rule in below.rules if rule.y > label.bottom and rule.left < label.right]
    first_y = min([rule.y for rule in merged] + [phrase.top for phrase in below.phrases], default=inf)
    wide = [rule.y for rule in merged if rule.right > stamp + label.size]
    rows = [lines_of(line_by_line(below.between(y, y + 2 * label.size).phrases)) or [[]] for y in wide[:3]]
    # The comments may be as wide as the page too. Then they come first, and the foot's two lines follow.
    if wide[:1] == [first_y] and sum(map(len, rows[1:])) >= 2:
        wide, rows = wide[1:], rows[1:]
    if wide:
        end, foot = wide[0], rows[0] if rows[0][1:] else [line for row in rows[:2] for line in row]
    else:
        lines = lines_of(line_by_line(phrase for phrase in below.phrases if phrase.left < stamp))
        contacts = [n for n, line in enumerate(lines) if n and _is_contact(text_of(line))]
        foot = lines[contacts[-1] - 1 : contacts[-1] + 1] if contacts else [[]]
        end = foot[0][0].top if contacts else inf
    comments = (phrase for phrase in line_by_line(below.phrases) if phrase.left < label.right and phrase.y < end)
    return _Parts(list(comments), foot[0], [phrase for line in foot[1:] for phrase in line])


def _is_contact(text: str) -> bool:
    return any(mark in text.lower() for mark in ("tel:", "tel.", "phone", "fax", "www.", "http", "@"))
