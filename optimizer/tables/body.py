"""The rows below a header, read a block at a time and turned into columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError
from optimizer.tables import limits
from optimizer.tables.cells import DecimalMarks, number_column, text_column
from optimizer.tables.grid import LETTERS, Cell, Grid, Row
from optimizer.tables.headers import Field, header_text
from optimizer.tables.sheet import cell_name

ROWS_PER_BLOCK = 2_000
_USUAL_MARK = {",": ".", ";": ","}
"""The decimal mark that goes with a delimiter."""
_SUMMARY = re.compile(
    r" *(?:(?:grand |sub)?totals?|sum|average|(?:gesamt)?summe|gesamt|mittelwert):? *", re.I
)
_COMMENT = ("#", "//", "```")


class Body:
    def __init__(self, grid: Grid, header: Row, fields: Sequence[Field]) -> None:
        self.delimiter, self.fields = grid.delimiter, fields
        self.header_number, names = header
        self.width = len(names)
        self.headless = [at for at, cell in enumerate(names[: limits.COLUMNS]) if not header_text(cell)]
        self.start = min(set(range(self.width)).difference(self.headless))
        one_column = self.delimiter and self.width == 1
        self.marks = DecimalMarks("." if one_column else _USUAL_MARK.get(self.delimiter, ""))
        self.notes: dict[str, str] = {}
        """The first of each kind."""
        self.unnamed: dict[str, None] = {}
        self._overhanging: dict[int, int] = {}
        """The length of each row that has empty cells beyond the header."""

    def read(self, rows: Iterator[Row]) -> tuple[dict[str, NDArray[Any]], NDArray[np.int_]]:
        """Each field's values, and the number of each row."""
        parts: dict[str, list[NDArray[Any]]] = {it.column.name: [] for it in self.fields}
        row_numbers: list[int] = []
        rows = self._entries(rows)
        while block := list(islice(rows, ROWS_PER_BLOCK)):
            numbers = [number for number, _ in block]
            row_numbers += numbers
            if len(row_numbers) * len(self.fields) > limits.CELLS:
                raise InputError(f"the table has more than {limits.CELLS:,} cells to read. Split it up.")
            by_column = list(zip(*(cells for _, cells in block), strict=True))
            for field in self.fields:
                parts[field.column.name].append(self._column(field, by_column[field.position], numbers))
            self._pass_over(at for at in self.headless if any(map(header_text, set(by_column[at]))))
        if not row_numbers:
            raise InputError(f"there are no rows below the header in row {self.header_number}. Add some.")
        self.marks.refuse_doubtful()
        self._refuse_split_numbers(len(row_numbers))
        return {name: np.concatenate(parts.pop(name)) for name in list(parts)}, np.array(row_numbers)

    def _column(self, field: Field, cells: Sequence[Cell], numbers: Sequence[int]) -> NDArray[Any]:
        def place(row: int) -> str:
            return cell_name(field.position, numbers[row], field.column.name)

        if field.column.text:
            return text_column(cells, field.column, place)
        return number_column(cells, field, self.marks, place)

    def _entries(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Each row at the header's width, without comment lines and sums."""
        needed = max(it.position for it in self.fields) + 1
        for number, cells in rows:
            if self.delimiter and len(cells) == 1 < self.width and str(cells[0]).startswith(_COMMENT):
                continue
            if self.delimiter and len(cells) < needed:
                self.notes.setdefault("short", f"row {number} ends early; missing cells count as empty.")
            if len(cells) > self.width:
                self._cut(number, cells)
            cells += [""] * (self.width - len(cells))
            if isinstance(label := cells[self.start], str) and _SUMMARY.fullmatch(label):
                self.notes.setdefault("sum", f"rows such as row {number} ({label}) sum up, and are not read.")
            else:
                yield number, cells

    def _cut(self, number: int, cells: list[Cell]) -> None:
        beyond = [at for at in range(self.width, len(cells)) if header_text(cells[at])]
        if beyond and self.delimiter:
            raise self._too_long(number, len(cells))
        if self.delimiter == ",":
            self._overhanging[number] = len(cells)
        self._pass_over(beyond)
        del cells[self.width :]

    def _refuse_split_numbers(self, count: int) -> None:
        """Spare commas end every row or none. Otherwise a decimal comma may have moved the cells after it."""
        lengths = self._overhanging
        uniform = len(lengths) >= count and len(set(lengths.values())) == 1
        if lengths and not (uniform and self.marks.shows(".")):
            raise self._too_long(*max(lengths.items(), key=lambda row: row[1]))

    def _too_long(self, number: int, length: int) -> InputError:
        return InputError(
            f"row {number} has {length} cells, but the header has {self.width}. Put quotation marks round "
            f"any value that holds a {self.delimiter!r}, or delete the spare cells."
        )

    def _pass_over(self, positions: Iterable[int]) -> None:
        self.unnamed |= dict.fromkeys(f"column {LETTERS[at]} (no header)" for at in positions)
