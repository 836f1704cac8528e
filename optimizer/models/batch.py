"""Many designs at once, in blocks small enough to stay in the processor's cache."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.models.model import Model
from optimizer.models.values import Choice
from optimizer.models.verdict import codes_or_values

BLOCK = 24_000
"""Designs per call on flat columns."""


@cache
def keep_freed_memory() -> None:
    """Stop glibc from handing each temporary array back to the system, which costs a third of the time.

    Freeing one large block raises its thresholds for the life of the process. Elsewhere this is harmless.
    """
    np.empty(32 * 2**20 - 2**16, dtype=np.uint8)


def take(encoded: Mapping[str, Any], rows: Any) -> dict[str, Any]:
    """Some rows of flat columns. Scalars and tables hold for all rows."""

    def part(value: Any) -> Any:
        if getattr(codes_or_values(value), "ndim", 0) != 1:
            return value
        return replace(value, codes=value.codes[rows]) if isinstance(value, Choice) else value[rows]

    return {name: part(value) for name, value in encoded.items()}


def blocks(count: int, size: int = BLOCK) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def evaluate_flat(
    model: Model, encoded: Mapping[str, Any], count: int, names: Iterable[str]
) -> dict[str, NDArray[Any]]:
    """The named outputs (or inputs as used) of `count` designs given as flat columns. Words are codes."""
    keep_freed_memory()
    columns: dict[str, NDArray[Any]] = {}
    names = list(names)
    for rows in blocks(count):
        evaluation = model.evaluate(take(encoded, rows))
        for name in names:
            value = np.asarray(codes_or_values(evaluation.value(name)))
            if name not in columns:
                columns[name] = np.empty(count, dtype=value.dtype)
            columns[name][rows] = value
    return columns
