"""A table as it was read."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.tables.grid import LETTERS


def cell_name(position: int, row_number: int, name: str) -> str:
    return f"cell {LETTERS[position]}{row_number} (row {row_number}, column {name})"


@dataclass(frozen=True)
class Sheet:
    source: str
    """The file, and the worksheet if there is one."""
    columns: dict[str, NDArray[Any]]
    """The columns that the file has, by their declared name: floats with NaN, or text with None, if empty."""
    positions: dict[str, int]
    row_numbers: NDArray[np.int_]
    ignored: list[str]
    """The other headers."""
    notes: list[str]
    """What else a user should know about how the file was read."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def filled(self, name: str) -> NDArray[np.bool_]:
        column = self.columns[name]
        filled: NDArray[np.bool_] = column.astype(bool) if column.dtype == object else ~np.isnan(column)
        return filled

    def records(self) -> list[dict[str, Any]]:
        """Each row without its empty cells."""
        records: list[dict[str, Any]] = [{} for _ in range(len(self))]
        for name, column in self.columns.items():
            for row in np.flatnonzero(self.filled(name)):
                records[row][name] = column.item(row)
        return records

    def place(self, row: int, name: str) -> str:
        """The cell of a row (counted from 0) and a column, as a message names it."""
        number = int(self.row_numbers[row])
        if name not in self.positions:
            return f"{self.source}: row {number}"
        return f"{self.source}: {cell_name(self.positions[name], number, name)}"

    def remarks(self) -> list[str]:
        """The ignored columns and the notes, as sentences that name the file."""
        ignored = [f"ignored columns: {', '.join(self.ignored)}."] if self.ignored else []
        return [f"{self.source}: {remark}" for remark in (*ignored, *self.notes)]
