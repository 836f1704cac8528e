"""The kinds of input a model can declare, and how a user's values become arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property
from numbers import Real
from typing import Any, Literal, Self

import numpy as np

from optimizer.errors import InputError, unknown
from optimizer.models.catalogue import Catalogue, Record, TableFormat, plain_spelling
from optimizer.models.values import NO_WORD, Choice, Flags, Values, at_least, at_most, whole

When = Mapping[str, tuple[str, ...]]
"""A condition on word inputs: each input named has one of the words listed."""
LONGEST_SPAN = 100.0
"""A length in metres beyond this was surely typed in millimetres."""


def applies(when: When, words: Mapping[str, Iterable[str]]) -> bool:
    """Whether a condition can hold, given the words that each input takes."""
    return all(not set(wanted).isdisjoint(words.get(name, wanted)) for name, wanted in when.items())


@dataclass(frozen=True)
class Named:
    """What inputs and outputs have in common."""

    name: str
    unit: str
    meaning: str
    """A short phrase, fit for an axis or a form."""
    _: KW_ONLY
    help: str = ""
    """Anything more that a user should know, in sentences."""

    @property
    def label(self) -> str:
        """For an axis or a widget: `Slab depth h [mm]`."""
        unit = f" [{self.unit}]" if self.unit else ""
        return f"{self.meaning[:1].upper()}{self.meaning[1:]} {self.name}{unit}"

    def but(self, **changes: Any) -> Self:
        """A shared declaration, adapted to one model."""
        return replace(self, **changes)


@dataclass(frozen=True)
class Input(Named):
    default: Any = None
    """None: the model derives the value, or does without."""
    _: KW_ONLY
    derived: str = ""
    """What stands in when there is no default and no value: "from the deck"."""
    source: str = ""
    """Where the default comes from."""
    group: str = ""
    main: bool = False
    """One of the few inputs that every user sets."""
    when: When = field(default_factory=dict)
    """The input has an effect only under this condition."""

    @property
    def default_text(self) -> str:
        if self.default is None:
            return self.derived or "none"
        return f"{self.default:g}" if isinstance(self.default, Real) else str(self.default)

    def encode(self, value: Any) -> Any:
        """A user's value, or array of values, as the model takes it. None stands for the default."""
        raise TypeError(f"declare {self.name!r} as a Number or a Word")


@dataclass(frozen=True)
class Number(Input):
    """A number input. Inside the model it is a float array, NaN where it is absent."""

    _: KW_ONLY
    sign: Literal["positive", "nonnegative", "any"] = "positive"
    minimum: float | None = None
    maximum: float | None = None
    whole: bool = False
    """These four say what is physically possible. Anything else gives no result."""
    typical: tuple[float, float] | None = None
    """The range that sliders and new studies offer."""
    published: float | None = None
    """The source's value, where the default is more cautious. An optimum is reported for both."""
    sized: bool = False
    """Left to the model, it is made as large as the checks need: a pass holds only if that much is built."""

    def encode(self, value: Any) -> Values:
        fallback = np.nan if self.default is None else self.default
        if value is None:
            return np.float64(fallback)
        cells = value if isinstance(value, np.ndarray) else np.array(value, dtype=object)
        absent = np.zeros((), dtype=bool)
        if cells.dtype.kind not in "iuf":
            for kind, cell in {type(cell): cell for cell in cells.flat}.items():
                if cell is not None and (kind is bool or not issubclass(kind, Real)):
                    unit = f" in {self.unit}" if self.unit else ""
                    shown = cell.item() if isinstance(cell, np.generic) else cell
                    raise InputError(f"{self.name} must be a number{unit}, not {shown!r}.")
            absent = np.equal(cells, np.array(None))
        try:
            numbers = cells.astype(float)
        except OverflowError:
            raise InputError(f"{self.name} is too large to be a number.") from None
        if np.any(np.isnan(numbers) & ~absent):
            raise InputError(f"{self.name} is NaN. Give a number, or leave it out for the default.")
        return np.where(absent, fallback, numbers)[()]

    @property
    def possible_text(self) -> str:
        kind = "a whole number" if self.whole else "a finite number"
        sign = {"positive": " above 0", "nonnegative": ", 0 or more", "any": ""}[self.sign]
        if self.minimum is not None:
            sign = f", {self.minimum:g} or more"
        return kind + sign + ("" if self.maximum is None else f", at most {self.maximum:g}")

    def possible(self, value: Values) -> Flags:
        """Whether a value makes physical sense."""
        if self.sign == "any":
            fits: Flags = np.isfinite(value)
        else:
            fits = (value > 0 if self.sign == "positive" else value >= 0) & (value < np.inf)
        if self.minimum is not None:
            fits = fits & at_least(value, self.minimum)
        if self.maximum is not None:
            fits = fits & at_most(value, self.maximum)
        if self.whole:
            fits = fits & whole(value)
        return fits | np.isnan(value) if self.default is None else fits

    def unit_hint(self, value: float) -> str | None:
        """A hint if the value looks as if it were typed in another unit."""
        if self.unit == "m" and LONGEST_SPAN < value < np.inf:
            return f"{self.name} = {value:g} is read in m. If you meant mm, write {value / 1000:g}."
        if (
            self.unit == "mm"
            and value
            and self.typical
            and self.typical[0] <= 1000 * value <= self.typical[1]
        ):
            return f"{self.name} = {value:g} is read in mm. If you meant m, write {value * 1000:g}."
        return None


@dataclass(frozen=True)
class Word(Input):
    """An input that takes one of `choices`. Inside the model it is a Choice."""

    _: KW_ONLY
    choices: tuple[str, ...] = ()

    def spelling(self, word: str) -> str:
        return plain_spelling(word)

    @cached_property
    def _codes(self) -> dict[str, int]:
        return {self.spelling(word): code for code, word in enumerate(self.choices)}

    def code(self, word: Any) -> int:
        """The position of a word, however it is spaced or capitalised."""
        if word is None:
            return NO_WORD if self.default is None else self.choices.index(self.default)
        if isinstance(word, bool | np.bool_):
            word = "yes" if word else "no"
        elif isinstance(word, Real):  # a file turns the word 6.10 into a number
            word = next((text for text in (f"{word:g}", f"{word:.2f}") if text in self.choices), word)
        if str(word) in self.choices:
            return self.choices.index(str(word))
        if (code := self._codes.get(self.spelling(str(word)))) is None:
            raise unknown(self.name, str(word), self.choices, self.listed_by)
        return code

    @property
    def listed_by(self) -> str:
        return "verbund models MODEL"

    def matching(self, pattern: Any) -> list[str]:
        """The words that a word or a pattern such as `IPE *` stands for, in declared order."""
        if not (isinstance(pattern, str) and any(mark in pattern for mark in "*?")):
            return [self.choices[self.code(pattern)]]
        wanted = self.spelling(pattern)
        if found := [word for word in self.choices if fnmatchcase(self.spelling(word), wanted)]:
            return found
        raise InputError(f"no {self.name} matches {pattern!r}. `{self.listed_by}` lists them.")

    def choice(self, codes: Any) -> Choice:
        return Choice(np.asarray(codes, dtype=np.intp), self.choices)

    def encode(self, value: Any) -> Choice:
        if isinstance(value, Choice):
            return value
        cells = np.array(value, dtype=object)
        try:
            codes = {word: self.code(word) for word in dict.fromkeys(cells.flat)}
        except TypeError:
            raise InputError(f"{self.name} must be a word, not {value!r}.") from None
        coded = np.fromiter(map(codes.__getitem__, cells.flat), dtype=np.intp, count=cells.size)
        return self.choice(coded.reshape(cells.shape))


@dataclass(frozen=True)
class Row(Word):
    """A word that names a row of a catalogue."""

    _: KW_ONLY
    catalogue: Catalogue
    lacking: Callable[[Choice], Mapping[str, Flags]] | None = None
    """For each property that this model needs, whether a row lacks it."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "choices", self.catalogue.names)

    @property
    def format(self) -> TableFormat:
        return self.catalogue.format

    @property
    def listed_by(self) -> str:
        return f"verbund models {self.format.key}"

    def spelling(self, word: str) -> str:
        return self.catalogue.spelling(word)

    def choice(self, codes: Any) -> Choice:
        return Choice(np.asarray(codes, dtype=np.intp), self.choices, self.catalogue)

    def gaps(self, word: str) -> list[str]:
        """The properties that this model needs and the row lacks."""
        lacking = self.lacking(self.encode(word)) if self.lacking else {}
        return [name for name, lacks in lacking.items() if lacks]

    def with_rows(self, rows: Sequence[Record]) -> Self:
        return replace(self, catalogue=self.catalogue.extended(rows))


@dataclass(frozen=True)
class Table(Input):
    """A table that holds for all designs of a call. The model gets what `build` makes of it, or None."""

    _: KW_ONLY
    format: TableFormat
    build: Callable[[Sequence[Record]], Any]
    """Checks the rows, raising InputError, and converts them."""

    def encode(self, value: Any) -> Any:
        rows = self.default if value is None else value
        if rows is None:
            return None
        names = [column.name for column in self.format.columns]
        try:
            records = [
                row if isinstance(row, Mapping) else dict(zip(names, row, strict=True)) for row in rows
            ]
            return self.build(records)
        except InputError:
            raise
        except (TypeError, ValueError, KeyError):
            raise InputError(
                f"{self.name} must be rows of ({', '.join(names)}); a study names its file under [files]."
            ) from None

    def with_rows(self, rows: Sequence[Record]) -> Self:
        self.build(rows)
        return replace(self, default=tuple(rows))


def grouped(group: str, *inputs: Input, **changes: Any) -> tuple[Input, ...]:
    """Inputs under one heading, with any further setting that they share."""
    return tuple(item.but(group=group, **changes) for item in inputs)
