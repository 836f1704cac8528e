"""The small tables that stand beside the designs, in a form that both CSV and xlsx can write."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from textwrap import wrap
from typing import Any, Literal, NamedTuple

Look = Literal[
    "plain",
    "title",
    "head",
    "prose",
    "faint",
    "gap",
    "flag",
    "exact",
    "amount",
    "utilisation",
    "share",
    "percent",
]
LINE = 120
"""Characters of a sentence that go into one row."""


class Cell(NamedTuple):
    """A number, flag, word or None that does not look plain."""

    value: Any
    look: Look


Row = Sequence[Any]


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Sequence[Row]
    frozen: tuple[int, int] = (0, 0)
    """The rows and the columns that stay in view."""


def cell(item: Any) -> Cell:
    return item if isinstance(item, Cell) else Cell(item, "plain")


def heads(*texts: str) -> Row:
    return [Cell(text, "head") for text in texts]


def prose(sentences: Iterable[str]) -> list[Row]:
    """Sentences in the first column, broken into rows so that they run over the empty cells beside them."""
    return [
        [Cell(line, "prose")] for text in sentences for line in wrap(text, LINE, subsequent_indent="    ")
    ]


def section(title: str, rows: Sequence[Row]) -> list[Row]:
    """Rows under a title, after a gap; nothing if there are none."""
    return [[], [Cell(title, "title")], *rows] if rows else []
