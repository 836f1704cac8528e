"""Tables that inputs refer to: their format, and catalogues of named rows."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError

Record = Mapping[str, float | str | None]
"""One row of a table by column name. An empty cell is None or left out."""


@dataclass(frozen=True)
class Column:
    name: str
    unit: str = ""
    text: bool = False
    required: bool = False
    """Every row must fill it."""
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableFormat:
    """The columns of a table that a user may bring. `key` is its name under `[files]`."""

    key: str
    columns: tuple[Column, ...]


def plain_spelling(name: str) -> str:
    """A name without the case, spaces and dashes that people type in several ways."""
    return re.sub(r"[\s_-]+", "", name).casefold()


@dataclass(frozen=True, eq=False)
class Catalogue:
    """Named rows, such as decks or sections. The format's first column holds the name."""

    format: TableFormat
    rows: tuple[Record, ...]
    shipped: int
    """The first so many rows come with the product; the rest are the user's."""
    caveat: str = ""
    """Printed with every answer that uses a shipped row."""
    spelling: Callable[[str], str] = plain_spelling

    @classmethod
    def load(
        cls,
        format: TableFormat,
        *,
        caveat: str = "",
        spelling: Callable[[str], str] = plain_spelling,
        extra: Sequence[Record] = (),
    ) -> Catalogue:
        """The shipped catalogue `data/<key>.csv`, followed by the rows in `extra`."""
        text = (files("optimizer.models") / "data" / f"{format.key}.csv").read_text(encoding="utf-8")
        read: dict[str, Callable[[str], float | str]] = {
            column.name: str if column.text else float for column in format.columns
        }
        rows: list[Record] = [
            {name: read[name](cell) for name, cell in row.items() if cell}
            for row in csv.DictReader(text.splitlines())
        ]
        return cls(format, (*rows, *extra), len(rows) + len(extra), caveat, spelling)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(str(row[self.format.columns[0].name]) for row in self.rows)

    @cached_property
    def numbers(self) -> dict[str, NDArray[np.float64]]:
        """Each number column, with one NaN at the end for the empty word."""
        return {
            column.name: np.array([*(row.get(column.name) for row in self.rows), None], dtype=float)
            for column in self.format.columns
            if not column.text
        }

    def extended(self, rows: Sequence[Record]) -> Catalogue:
        """This catalogue followed by the user's rows, whose names must be new."""
        result = replace(self, rows=(*self.rows, *rows))
        seen: dict[str, int] = {}
        for index, name in enumerate(result.names):
            first = seen.setdefault(self.spelling(name), index)
            if first != index:
                owner = "the shipped row" if first < self.shipped else "the earlier row"
                raise InputError(
                    f"the name {name!r} is taken by {owner} {result.names[first]!r}. Give it its own name."
                )
        return result
