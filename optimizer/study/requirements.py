"""What a study demands of a design beyond the model's own checks."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from optimizer.errors import InputError, unknown
from optimizer.models.inputs import Input, Number, Word
from optimizer.models.outputs import Output
from optimizer.models.values import Values
from optimizer.models.verdict import Evaluation
from optimizer.study.schema import Bounds
from optimizer.text import number_text


@dataclass(frozen=True)
class Requirement:
    """One demand: `relation` is `min`, `max`, `is` (a flag) or `in` (words)."""

    name: str
    relation: str
    value: Any

    def __str__(self) -> str:
        if self.relation == "in":
            return f"{self.name} = {' or '.join(self.value)}"
        if self.relation == "is":
            return f"{self.name} = {str(self.value).lower()}"
        return f"{self.name} {'>=' if self.relation == 'min' else '<='} {number_text(self.value, 9)}"

    def ratio(self, evaluation: Evaluation) -> Values:
        """Like a utilisation: met at 1 or less, with the same allowance, and never by NaN."""
        actual = evaluation.value(self.name)
        if self.relation == "in":
            return np.where(actual.is_(*self.value), 0.0, 2.0)
        if self.relation == "is":
            return np.where(actual == self.value, 0.0, 2.0)
        excess = actual - self.value if self.relation == "max" else self.value - actual
        ratio: Values = 1 + excess / (abs(self.value) or 1.0)
        return ratio


def is_number(item: Input | Output) -> bool:
    return isinstance(item, Number) or (isinstance(item, Output) and not (item.flag or item.choices))


def read_requirements(item: Input | Output, written: Any) -> list[Requirement]:
    """A line of `[require]`."""
    if isinstance(item, Output) and item.flag:
        if not isinstance(written, bool):
            raise InputError(f"{item.name} is a flag. Write {item.name} = false, or true.")
        return [Requirement(item.name, "is", written)]
    if is_number(item):
        if not isinstance(written, dict):
            raise InputError(f"{item.name} is a number. Write {{ max = ... }}, {{ min = ... }} or both.")
        bounds = Bounds.parse(written).model_dump(exclude_none=True)
        return [Requirement(item.name, relation, value) for relation, value in bounds.items()]
    listed = written if isinstance(written, list | tuple) else [written]
    if not isinstance(item, Word | Output) or not listed or not all(isinstance(it, str) for it in listed):
        raise InputError(f"{item.name} cannot be required in this way. A word takes a list of words.")
    if isinstance(item, Word):
        listed = [word for pattern in listed for word in item.matching(pattern)]
    for word in listed:
        if word not in item.choices:
            raise unknown(item.name, word, item.choices)
    return [Requirement(item.name, "in", list(listed))]
