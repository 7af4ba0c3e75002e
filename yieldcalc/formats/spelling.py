"""Telling a misspelt name from a different word that is only similar."""

_LOOKALIKES = str.maketrans("oli", "011")


def _shared(a: str, b: str) -> int:
    """The number of characters at the start that both texts have in common."""
    return next((index for index, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def is_misspelling(written: str, name: str) -> bool:
    """Whether `written` is a typing error for `name`. Both have been through `text.fold`.

    The shorter a name is, the fewer differences count as typing errors. So `size` is not taken for `site`, and `c0` is
    not taken for `c1`.
    """
    if written[:1] != name[:1] or abs(len(written) - len(name)) > 2:
        return False
    if any(map(str.isdigit, name)) and written.translate(_LOOKALIKES) == name.translate(_LOOKALIKES):
        return True
    start = _shared(written, name)
    end = _shared(written[start:][::-1], name[start:][::-1])
    typed, meant = written[start : len(written) - end], name[start : len(name) - end]
    is_swapped = len(typed) == 2 and typed == meant[::-1]
    is_doubled = not meant and typed == name[start - 1]
    if is_swapped or is_doubled:
        return True
    if typed.isdigit() or (typed and meant.isdigit()):  # another number is another quantity
        return False
    if len(name) < 6:
        return len(name) > 3 and len(typed) + len(meant) == 1
    return max(len(typed), len(meant)) <= (1 if len(name) < 9 else 2)
