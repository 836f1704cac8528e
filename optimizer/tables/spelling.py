"""Whether a header was probably meant to be a name that it is not."""

import re
import unicodedata
from collections.abc import Iterable

SHORTEST_WORD = 5
"""Shorter names are symbols, of which many differ by one letter and still mean different things."""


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


def _slips(header: str, name: str) -> int | None:
    """How many slips of the pen lie between the two; None if they are different names."""
    typed, meant = squeezed(header), squeezed(name)
    if typed == meant:
        return 0
    words = re.split(r"[\s:=,/]+", header)
    if name in (words[0], words[-1]):  # "span L", "h total"
        return 2
    if abs(len(typed) - len(meant)) > 2 or not typed:
        return None
    distance = _edit_distance(typed, meant)
    if len(meant) >= SHORTEST_WORD:
        return distance if distance <= (2 if len(meant) > 8 else 1) else None
    doubled = re.sub(r"(.)\1", r"\1", typed) == meant
    same_stem = header[0] == name[0] and len(meant) > 1
    return 1 if distance == 1 and (doubled or same_stem) else None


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
