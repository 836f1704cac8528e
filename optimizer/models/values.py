"""What formulas compute with: numbers, flags and coded words, all of which broadcast.

A result keeps only the axes it depends on, and a sweep learns those axes from one small call. So a
formula may skip work for a *scalar* condition, as `where` and `Choice.may_be` do, but never for what
an array happens to hold.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from optimizer.models.catalogue import Catalogue

Values = float | NDArray[np.float64]
Flags = bool | np.bool_ | NDArray[np.bool_]
Codes = NDArray[np.integer[Any]]

ALLOWANCE = 1e-9
"""Slack of every <=, >= and = in verdicts, limits and warnings."""
LEAST_RESISTANCE = 1e-6
NO_WORD = -1


def where(condition: Flags, yes: Any, no: Any) -> Any:
    """`np.where`, except that a scalar condition passes one side through with its own shape."""
    if isinstance(condition, np.ndarray) and condition.ndim:
        return np.where(condition, yes, no)
    return yes if condition else no


def given(value: Values) -> Flags:
    """Whether an optional input has a value. Inside a model, an absent one is NaN."""
    return ~np.isnan(value)


def or_else(value: Values, fallback: Values) -> Values:
    """An optional input where it is given, else the fallback."""
    chosen: Values = where(given(value), value, fallback)
    return chosen


def largest(*values: Values) -> Values:
    """Element-wise maximum; NaN if any is NaN. Small arrays meet first, which is cheaper on a grid."""
    result: Values = reduce(np.maximum, sorted(values, key=np.size))
    return result


def least(*values: Values) -> Values:
    """Element-wise minimum; NaN if any is NaN."""
    result: Values = reduce(np.minimum, sorted(values, key=np.size))
    return result


def utilisation(*, effect: Values, resistance: Values) -> Values:
    """Effect over resistance. No resistance gives a huge ratio, never a negative one."""
    ratio: Values = np.abs(effect) / np.maximum(resistance, LEAST_RESISTANCE)
    return ratio


def at_most(value: Values, bound: Values) -> Flags:
    """`value <= bound` with the allowance. False for NaN."""
    return np.less_equal(value, bound + ALLOWANCE)


def at_least(value: Values, bound: Values) -> Flags:
    """`value >= bound` with the allowance. False for NaN."""
    return np.greater_equal(value, bound - ALLOWANCE)


def above(value: Values, bound: Values) -> Flags:
    """Beyond `bound` by more than the allowance, as warnings test it. False for NaN."""
    return np.greater(value, bound + ALLOWANCE)


def within(value: Values, low: Values, high: Values) -> tuple[Flags, Flags]:
    """The two conditions of a limit `low <= value <= high`."""
    return at_least(value, low), at_most(value, high)


def whole(value: Values) -> Flags:
    """Whether a value is a whole number."""
    return at_most(np.abs(value - np.rint(value)), 0.0)


def only_if(applies: Flags, *conditions: Flags) -> tuple[Flags, ...]:
    """The conditions of a limit that holds wherever it does not apply."""
    return tuple(where(applies, condition, np.True_) for condition in conditions)


@dataclass(frozen=True)
class Choice:
    """An array of words, held as integer codes into `words`. `NO_WORD` is the empty word."""

    codes: Codes
    words: tuple[str, ...]
    catalogue: Catalogue | None = None

    @classmethod
    def of(cls, word: str) -> Choice:
        """One word for every design."""
        return cls(np.array(0), (word,))

    @classmethod
    def first(cls, conditions: Mapping[str, Flags]) -> Choice:
        """For each design the first word whose condition holds, else the empty word."""
        codes = np.array(NO_WORD, dtype=np.int16)
        for code, holds in reversed(list(enumerate(conditions.values()))):
            codes = where(holds, np.array(code, dtype=np.int16), codes)
        return cls(codes, tuple(conditions))

    @property
    def given(self) -> Flags:
        return np.not_equal(self.codes, NO_WORD)

    def is_(self, *words: str) -> Flags:
        """Whether each design has one of these words. A word that cannot occur raises."""
        found: Flags = reduce(np.logical_or, (self.codes == self.words.index(word) for word in words))
        return found

    def may_be(self, *words: str) -> bool:
        """False only if one other word is fixed for all designs, so that a branch can be skipped."""
        return np.ndim(self.codes) > 0 or bool(self.is_(*words))

    def pick(self, by_word: Mapping[str, Values], default: Values = np.nan) -> Values:
        """For each design the value that belongs to its word."""
        options = [default] * (len(self.words) + 1)
        for word, value in by_word.items():
            options[self.words.index(word)] = value
        if np.ndim(self.codes) == 0:
            option = options[int(self.codes)]
            return option if np.ndim(option) else np.float64(option)
        if all(np.ndim(option) == 0 for option in options):
            return np.array(options, dtype=float)[self.codes]
        result = default
        for word, value in by_word.items():
            result = np.where(self.is_(word), value, result)
        return result

    def column(self, name: str) -> Values:
        """A number of each design's catalogue row; NaN where the row has none."""
        assert self.catalogue is not None
        return self.catalogue.numbers[name][self.codes]

    def column_is(self, name: str, text: str) -> Flags:
        """Whether a text column of each design's catalogue row reads `text`."""
        assert self.catalogue is not None
        return np.array([row.get(name) == text for row in self.catalogue.rows] + [False])[self.codes]

    def in_words(self, words: Sequence[str]) -> Choice:
        """The same choice coded for another list of words. A word not in it becomes empty."""
        if tuple(words) == self.words:
            return self
        table = [words.index(word) if word in words else NO_WORD for word in self.words]
        return Choice(np.array([*table, NO_WORD], dtype=np.int16)[self.codes], tuple(words))

    def or_else(self, fallback: Choice) -> Choice:
        """This choice where it is given, else the fallback."""
        return replace(self, codes=where(self.given, self.codes, fallback.in_words(self.words).codes))

    def text(self) -> NDArray[np.object_]:
        """The words themselves."""
        return np.asarray(np.array([*self.words, ""], dtype=object)[self.codes], dtype=object)
