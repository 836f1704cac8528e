"""Whether a header was probably meant to be a name that it is not."""

import re
import unicodedata
from collections.abc import Iterable

_INFORMATION = ("model", "name", "note", "source")
_LOOK_ALIKES = str.maketrans("01", "oi")


def squeezed(name: str) -> str:
    """A name's letters and digits, in lower case, with Greek letters spelt out."""
    letters = filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold())
    return "".join(it if it.isascii() else _greek(it) for it in letters)


def _greek(letter: str) -> str:
    name = unicodedata.name(letter, "")
    return name.split()[-1].lower() if name.startswith("GREEK") else letter


def near_miss(header: str, names: Iterable[str]) -> str | None:
    """The name that a header most nearly is, if it is too near to be another quantity."""
    slips = {name: count for name in names if (count := _slips(header, name)) is not None}
    return min(slips, key=slips.__getitem__, default=None)


def sibling(header: str, names: Iterable[str]) -> str | None:
    """A symbol that differs in one letter of its subscript: it may be meant, or be another quantity."""
    typed = squeezed(header)
    for name in names:
        meant = squeezed(name)
        if header[:1] == name[0] and len(meant) > 1 and len(typed) < 6 and _edit_distance(typed, meant) == 1:
            return name
    return None


def _slips(header: str, name: str) -> int | None:
    """How many slips of the pen lie between the two; None if they are different names.

    The shorter a name, the less it takes to make another: `b_a` is not `b_u`, but `dosge` is `dosage`.
    """
    typed, meant = (squeezed(it).translate(_LOOK_ALIKES) for it in (header, name))
    if typed == meant:
        return 0
    words = re.split(r"[\s:=,/]+", header)
    if name in (words[0], words[-1]):  # "span L", "h total"
        return 2
    if abs(len(typed) - len(meant)) > 2 or header.casefold() in _INFORMATION or _other_symbol(header, name):
        return None
    distance = _edit_distance(typed, meant)
    if len(meant) > 4:
        return distance if distance <= (2 if len(meant) > 8 else 1) else None
    doubled = re.sub(r"(.)\1", r"\1", typed) == meant
    swapped = len(meant) > 2 and sorted(typed) == sorted(meant)
    added_or_lost = len(meant) == 4 and len(typed) != 4
    return 1 if distance == 1 and (doubled or swapped or added_or_lost) else None


def _other_symbol(header: str, name: str) -> bool:
    """Whether a header has another main letter (`t_sheet`, `M_sheet`) or a further subscript (`M_g_hog`)."""
    typed, meant = header.casefold().split("_"), name.casefold().split("_")
    if len(typed) == 1 or len(typed[0]) != 1:
        return False
    return typed[0] != meant[0] or [typed[0], *typed[2:]] == meant


def _edit_distance(a: str, b: str) -> int:
    """Letters added, left out, replaced, or swapped with their neighbour."""
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        row = [i]
        for j, y in enumerate(b, 1):
            cost = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (x != y))
            if i > 1 and j > 1 and (x, y) == (b[j - 2], a[i - 2]):
                cost = min(cost, rows[-2][j - 2] + 1)
            row.append(cost)
        rows.append(row)
    return rows[-1][-1]
