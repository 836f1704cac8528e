"""The inputs that a study varies.

Between the study and the model a value is *raw*: a number, or the code of a word.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.errors import InputError
from optimizer.models.inputs import Input, Number, Row, Word
from optimizer.study.schema import Distribution, Range

LONGEST_AXIS = 1_000_000


@dataclass(frozen=True, eq=False)
class Variable:
    """Discrete if it has `values`; else it has a `distribution`, or runs from `low` to `high`."""

    input: Input
    values: NDArray[Any] | None = None
    """Raw and rising, so words are in declared order."""
    low: float = -np.inf
    high: float = np.inf
    distribution: Distribution | None = None

    @classmethod
    def over(cls, item: Input, values: Any) -> "Variable":
        raw = np.unique(values)
        return cls(item, raw, float(raw[0]), float(raw[-1]))

    @property
    def name(self) -> str:
        return self.input.name

    @property
    def discrete(self) -> bool:
        return self.values is not None

    @property
    def grid(self) -> NDArray[Any]:
        """The raw values of a discrete variable."""
        assert self.values is not None
        return self.values

    def shown(self, raw: Any) -> NDArray[Any]:
        """Raw values as a user would type them."""
        return self.input.choice(raw).text() if isinstance(self.input, Word) else np.asarray(raw, dtype=float)

    def from_unit(self, share: NDArray[np.float64]) -> NDArray[Any]:
        """The raw value below which this share of the variable lies."""
        if self.values is not None:
            return self.values[np.minimum((share * len(self.values)).astype(np.intp), len(self.values) - 1)]
        if self.distribution:
            return _quantile(self.distribution, share)
        return np.where(
            share < 1, np.minimum(self.low + share * (self.high - self.low), self.high), self.high
        )

    def to_unit(self, raw: NDArray[Any]) -> NDArray[np.float64]:
        """The inverse of `from_unit` for a list or range."""
        if self.values is not None:
            return (np.searchsorted(self.values, raw) + 0.5) / len(self.values)
        return np.asarray((raw - self.low) / (self.high - self.low))

    def written(self) -> Any:
        """The variable as it would stand in a study file, with lists spelt out."""
        if self.values is not None:
            return self.shown(self.values).tolist()
        if self.distribution:
            return self.distribution.model_dump(by_alias=True, exclude_none=True)
        return {"from": self.low, "to": self.high}


def _quantile(of: Distribution, share: NDArray[np.float64]) -> NDArray[np.float64]:
    from scipy.special import ndtri

    if of.low is not None and of.high is not None:
        return of.low + share * (of.high - of.low)
    assert of.mean is not None
    sd = of.sd or abs(of.mean) * (of.cov or 0.0)
    if of.dist == "uniform":
        return np.asarray(of.mean + sd * np.sqrt(3) * (2 * share - 1))
    z = ndtri(np.clip(share, 1e-16, 1 - 1e-16))
    if of.dist == "normal":
        return np.asarray(of.mean + sd * z)
    variance = np.log1p((sd / of.mean) ** 2)
    return np.asarray(of.mean * np.exp(np.sqrt(variance) * z - variance / 2))


def read_variable(item: Input, written: Any, notices: list[str]) -> Variable:
    """A line of `[vary]` or `[for_each]`. Any adjustment is announced in `notices`."""
    if not isinstance(item, Number | Word):
        raise InputError(f"{item.name} holds for a whole study and cannot vary. Name its file under [files].")
    if isinstance(written, dict):
        if isinstance(item, Word):
            raise InputError(f'{item.name} is a word. List its values: ["{item.choices[0]}", ...].')
        if "dist" in written:
            return Variable(item, distribution=Distribution.parse(written))
        return _from_range(item, Range.parse(written), notices)
    listed = list(written) if isinstance(written, list | tuple | range | np.ndarray) else [written]
    if not listed or any(value is None or isinstance(value, list | tuple | dict) for value in listed):
        raise InputError("give a plain list of one value or more, or a range { from = ..., to = ... }.")
    if isinstance(item, Word):
        words = [word for pattern in listed for word in _matches(item, pattern, notices)]
        return Variable.over(item, item.encode(words).codes)
    values = item.encode(listed)
    if not np.all(np.isfinite(values)):
        raise InputError("every value must be finite.")
    return Variable.over(item, values)


def _matches(item: Word, pattern: Any, notices: list[str]) -> list[str]:
    words = item.matching(pattern)
    if not (isinstance(item, Row) and pattern == "*"):
        return words
    has_numbers = np.any(np.isfinite(list(item.catalogue.numbers.values())), axis=0)
    usable = [word for word in words if has_numbers[item.code(word)] and not item.gaps(word)]
    if left_out := [word for word in words if word not in usable]:
        notices.append(
            f'{item.name} = "*" leaves out rows without the data for this model: {", ".join(left_out)}.'
        )
    return usable


def _from_range(item: Number, span: Range, notices: list[str]) -> Variable:
    if span.low == span.high:
        return Variable.over(item, [span.low])
    if not np.isfinite(span.high - span.low):
        raise InputError("the range is too wide to compute with. Narrow it.")
    if not (span.step or span.count or item.whole):
        return Variable(item, low=span.low, high=span.high)
    low, high, step = (Decimal(repr(it)) for it in (span.low, span.high, span.step or 1.0))
    count = span.count or int((high - low) / step) + 1
    if count > LONGEST_AXIS:
        raise InputError(
            f"this range has {count:,} values, and the limit for one input is {LONGEST_AXIS:,}. Take a wider "
            "step, or leave the step out and set `samples` or optimise."
        )
    if span.count:
        values = np.linspace(span.low, span.high, count)
        decimals = 11 - max(low.adjusted(), high.adjusted())
    else:
        values = span.low + float(step) * np.arange(count)
        decimals = -min(int(it.as_tuple().exponent) for it in (low, step))
    if 0 <= decimals < 23:  # where rounding is exact, so that 0.1 + 0.2 is the 0.3 that a user types
        values = np.round(values, decimals)
    if span.count:
        values[[0, -1]] = span.low, span.high
    elif (high - low) % step:
        notices.append(f"{item.name} stops at {values[-1]:g}: steps of {step:g} do not reach {span.high:g}.")
    return Variable.over(item, values)
