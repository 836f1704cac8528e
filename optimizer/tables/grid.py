"""What CSV files and worksheets have in common: numbered rows of cells."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import product
from string import ascii_uppercase
from typing import NamedTuple

LETTERS = ["".join(it) for length in (1, 2, 3) for it in product(ascii_uppercase, repeat=length)]
"""The name of each column."""


class Fault(NamedTuple):
    """A cell that holds no usable value. It is an error only in a column that is read."""

    complaint: str
    text: str = ""
    """What may stand for it in a column of free text."""


Cell = str | float | Fault
"""An empty cell is the empty string."""
Row = tuple[int, list[Cell]]
"""A row's number as Excel shows it, and its cells."""


class Area(NamedTuple):
    name: str
    rows: range
    columns: range


@dataclass
class Layout:
    """What a worksheet shows differently from how it stores it. Complete once all its rows were read."""

    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a worksheet, or its text split at one delimiter."""

    rows: Callable[[], Iterator[Row]]
    """The rows that are not empty, from the top on each call."""
    sheet: str = ""
    delimiter: str = ""
    layout: Layout = field(default_factory=Layout)
