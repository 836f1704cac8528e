"""Which column of a file is which, and in what unit."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from optimizer.errors import InputError, located
from optimizer.models.catalogue import Column
from optimizer.tables.grid import LETTERS, Cell, Row
from optimizer.tables.spelling import near_miss
from optimizer.tables.units import parse_unit, power_between, unit_text

TO_IGNORE = "To have the column ignored, begin its header with `info_`."
LONGEST_HEADER = 200

_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\xad\x1a]")
_BRACKETED = re.compile(r"(.*?)(?: in)?[ _]*[\[({](.*)[\])}]")
_TRAILING = re.compile(r"([^ ,/]+)(?: in | ?[,/] ?| )(.+)")
_NUMBER = re.compile(r"[+-]?[0-9][0-9.,]*")


def tidy(text: str) -> str:
    """Text without stray spaces and invisible characters."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\N{NO-BREAK SPACE}", " ")
    return text.strip()


def header_text(cell: Cell) -> str:
    text = f"{cell:g}" if isinstance(cell, float) else cell if isinstance(cell, str) else cell.text
    return " ".join(tidy(text[:LONGEST_HEADER]).split())


def name_and_unit(header: str) -> tuple[str, str | None]:
    """The parts of `h [mm]`, `h (mm)`, `h in mm` or `h / mm`."""
    header = header.lstrip("# ").rstrip(":* ")
    if match := _BRACKETED.fullmatch(header):
        return match[1], match[2].strip().removeprefix("in ") or None
    if (match := _TRAILING.fullmatch(header)) and (unit := parse_unit(match[2])) and any(unit[1:]):
        return match[1], match[2]
    return header, None


@dataclass(frozen=True)
class Field:
    """A column that is read, as the file has it."""

    column: Column
    position: int
    unit: str | None = None
    """The unit that the file states."""
    power: int = 0
    """Of ten, from that unit to the column's."""

    def in_unit(self, unit: str | None) -> "Field":
        if unit is None or self.column.text:
            return self
        name, wanted = self.column.name, self.column.unit
        power = power_between(unit, wanted)
        if power is None:
            raise InputError(
                f"{name} is {unit_text(wanted)}, and {unit!r} cannot be converted to that. "
                f"Convert the values, and write `{name} [{wanted or '-'}]`."
            )
        if self.unit is not None and power != self.power:
            raise InputError(f"{name} has two units, {self.unit!r} and {unit!r}. Delete the wrong one.")
        return replace(self, unit=unit, power=power)


@dataclass(frozen=True)
class Header:
    fields: list[Field]
    ignored: list[str]
    notes: list[str]


class Vocabulary:
    """The columns that a table may have, and further names that it may hold without being read."""

    def __init__(self, columns: Sequence[Column], known: Iterable[str]) -> None:
        self.columns = {column.name: column for column in columns}
        self.known = set(known) - set(self.columns)
        self._folded: dict[str, list[str]] = {}
        for name in self.columns:
            self._folded.setdefault(name.casefold(), []).append(name)
        self._known_folded = {name.casefold() for name in self.known}

    def fitting(self, name: str) -> list[str]:
        """The columns that a name may be: the one spelt so, or else those spelt so in another case."""
        if name in self.columns:
            return [name]
        return [] if name in self.known else self._folded.get(name.casefold(), [])

    def score(self, cells: Sequence[Cell]) -> int:
        """How many names a row holds. A line such as `L; 4.5; m` above a table is not its header."""
        texts = [header_text(cell) for cell in cells]
        names = {name_and_unit(text)[0] for text in texts}
        if not (count := sum(bool(self.fitting(name)) for name in names)):
            return 0
        count += len(names & self.known)
        return 0 if count < 3 and any(map(_NUMBER.fullmatch, texts)) else count

    def read(self, row: Row) -> Header:
        number, cells = row
        texts = [header_text(cell) for cell in cells]
        fields: dict[str, Field] = {}
        others, notes = [], []
        for position, text in enumerate(texts):
            name, unit = name_and_unit(text)
            with located(f"cell {LETTERS[position]}{number}"):
                if column := self._column(name, fields):
                    fields[column.name] = Field(column, position).in_unit(unit)
                    if name != column.name and len(name) == 1:
                        notes.append(f"the column {name!r} is read as {column.name}.")
                elif text:
                    others.append(position)
        for position in others:
            with located(f"cell {LETTERS[position]}{number}"):
                self._refuse_near_miss(texts[position], [it for it in self.columns if it not in fields])
        in_order = [fields[name] for name in self.columns if name in fields]
        return Header(in_order, [texts[position] for position in others], notes)

    def _column(self, name: str, fields: dict[str, Field]) -> Column | None:
        fitting = self.fitting(name)
        if len(fitting) > 1:
            raise InputError(
                f"{name!r} may be {' or '.join(fitting)}. Write it in the case of the one you mean."
            )
        if fitting and fitting[0] in fields:
            raise InputError(
                f"{name!r} is a second column for {fitting[0]}, after column "
                f"{LETTERS[fields[fitting[0]].position]}. Delete one of them. {TO_IGNORE}"
            )
        return self.columns[fitting[0]] if fitting else None

    def _refuse_near_miss(self, header: str, absent: list[str]) -> None:
        """Ignoring a misspelt column would put a default in place of the user's values."""
        name = name_and_unit(header)[0]
        if name.casefold() in self._known_folded or name.casefold().startswith("info_"):
            return
        guess = near_miss(name, (it for it in absent if it != "id"))
        for column in map(self.columns.__getitem__, absent):
            unit = name.removeprefix(f"{column.name}_")
            if (
                column.unit
                and unit != name
                and power_between(unit.replace("_", "/"), column.unit) is not None
            ):
                guess = f"{column.name} [{unit.replace('_', '/')}]"
        if guess:
            raise InputError(f"unknown column {header!r}. Did you mean {guess!r}? {TO_IGNORE}")


def with_units_row(fields: Sequence[Field], row: Row) -> list[Field] | None:
    """The fields in the units of the row below the header; None if that row holds values."""
    number, cells = row
    texts = {it: header_text(cells[it.position]) for it in fields if it.position < len(cells)}
    units = {it: text.strip("[]() ").removeprefix("in ") for it, text in texts.items() if not it.column.text}
    if any(unit[:1].isdigit() and unit[:2] != "1/" for unit in units.values()):
        return None
    if not any((parsed := parse_unit(unit)) and any(parsed[1:]) for unit in units.values()):
        no_words = not any(text.strip("[-]") for text in texts.values())
        return list(fields) if no_words and "-" in units.values() else None
    result = []
    for field in fields:
        with located(f"cell {LETTERS[field.position]}{number}"):
            result.append(field.in_unit(units.get(field, "").strip("-") or None))
    return result
