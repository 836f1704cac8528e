"""From the cells of one column to an array, a block of rows at a time."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError, located, unknown
from optimizer.models.catalogue import Column, plain_spelling
from optimizer.tables import limits
from optimizer.tables.grid import Cell, Fault
from optimizer.tables.headers import Field, tidy
from optimizer.tables.numbers import MARKS, TWO_READINGS, split_number, to_float, two_readings
from optimizer.tables.units import converted, shifted

Place = Callable[[int], str]
"""The name of the cell at a position of the block."""

_PLAIN_LINES = re.compile(r"[0-9.,eE+\n-]*")
_DOUBTFUL = {mark: re.compile(f"^{TWO_READINGS % mark}$", re.MULTILINE) for mark in MARKS}
_DECIMAL = {mark: re.compile(f"^(?!{TWO_READINGS % mark}$).*[{mark}]", re.MULTILINE) for mark in MARKS}
_GUARDED = re.compile(r"""'([=+@\t\r-].*)|="(.*)\"""", re.DOTALL)
"""The two ways in which a CSV file keeps a spreadsheet from reading text as a formula or a number."""


class DecimalMarks:
    """What a file shows of its decimal mark, which settles whether 1.250 is a little over one."""

    def __init__(self, usual: str) -> None:
        self.usual = usual
        """The mark to assume if no number shows it; empty if there is none."""
        self._shown: dict[str, str] = {}
        self._doubtful: dict[str, tuple[str, str]] = {}

    def see(self, lines: str, place: Place) -> None:
        for mark in (it for it in MARKS if it in lines):
            if mark not in self._shown and (match := _DECIMAL[mark].search(lines)):
                self._shown[mark] = place(lines.count("\n", 0, match.start()))
            if mark not in self._doubtful and (match := _DOUBTFUL[mark].search(lines)):
                self._doubtful[mark] = place(lines.count("\n", 0, match.start())), match[0]

    def shows(self, mark: str) -> bool:
        return mark in self._shown

    def refuse_doubtful(self) -> None:
        for mark, (place, digits) in self._doubtful.items():
            other = "." if mark == "," else ","
            if other in self._shown:
                doubt = f", since {self._shown[other]} has a decimal {MARKS[other]}"
                raise InputError(f"{place}: {two_readings(digits, doubt)}")
            if mark not in self._shown and mark != self.usual:
                raise InputError(f"{place}: {two_readings(digits)}")


def number_column(
    cells: Sequence[Any], field: Field, marks: DecimalMarks, place: Place
) -> NDArray[np.float64]:
    """Numbers in the column's own unit, and NaN for empty cells."""
    numbers = _plain_numbers(cells, marks, place)
    if numbers is None:
        unit = field.column.unit if field.unit is None else field.unit
        read = _each_distinct(cells, lambda cell: _number(cell, unit), place)
        marks.see("\n".join([digits for digits, _ in read]), place)
        numbers = np.array([value for _, value in read])
    return converted(numbers, field.power)


def _plain_numbers(cells: Sequence[Any], marks: DecimalMarks, place: Place) -> NDArray[np.float64] | None:
    """The quick way, for a block with nothing but numbers and empty cells."""
    kinds, numbers = set(map(type, cells)), None
    if float in kinds and all(isinstance(cell, float) or cell == "" for cell in cells):
        numbers = np.array([np.nan if cell == "" else cell for cell in cells])
    elif kinds == {str} and _PLAIN_LINES.fullmatch(lines := "\n".join(cells)):
        with suppress(ValueError):
            texts = lines.replace(",", ".").split("\n")
            numbers = np.array([float(text) if text else np.nan for text in texts]).reshape(len(cells))
            marks.see(lines, place)
    return None if numbers is None or np.isinf(numbers).any() else numbers


def _number(cell: Cell, unit: str) -> tuple[str, float]:
    """A cell's digits as far as they show a decimal mark, and its value."""
    if isinstance(cell, Fault):
        raise InputError(cell.complaint)
    if isinstance(cell, float):
        return "", to_float(repr(cell))
    if not (text := _unguarded(cell)):
        return "", np.nan
    digits, power = split_number(text, unit)
    return "" if "e" in digits else digits, shifted(to_float(digits), power)


def text_column(cells: Sequence[Cell], column: Column, place: Place) -> NDArray[np.object_]:
    """Text, and None for empty cells."""
    return np.array(_each_distinct(cells, lambda cell: _text(cell, column) or None, place), dtype=object)


def _text(cell: Cell, column: Column) -> str:
    if isinstance(cell, Fault):
        if not cell.text or column.required or column.name == "id":
            raise InputError(cell.complaint)
        cell = cell.text
    text = f"{cell:.15g}" if isinstance(cell, float) else _unguarded(cell)
    if text and column.choices and text not in column.choices:
        for word in column.choices:
            if plain_spelling(word) == plain_spelling(text):
                return word
        raise unknown(column.name, text, column.choices)
    return text


def _unguarded(cell: str) -> str:
    if len(cell) > limits.CELL_CHARACTERS:
        raise InputError(f"the cell has more than {limits.CELL_CHARACTERS:,} characters. Shorten it.")
    text = tidy(cell)
    match = _GUARDED.fullmatch(text)
    return match[1] or match[2] if match else text


def _each_distinct(cells: Sequence[Cell], read: Callable[[Cell], Any], place: Place) -> list[Any]:
    values = {}
    for cell in dict.fromkeys(cells):
        try:
            values[cell] = read(cell)
        except InputError:
            with located(place(cells.index(cell))):
                raise
    return list(map(values.__getitem__, cells))
