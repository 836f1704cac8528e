"""Cutting a grid of designs into boxes that broadcast."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Axis = Mapping[str, NDArray[Any]]
"""Raw values along one dimension. Several inputs may move together along it."""
Box = tuple[slice, ...]

DESIGNS_PER_CALL = 100_000
"""Enough to hide a call's overhead, and few enough for its arrays to stay near the processor."""


def shape_of(axes: Sequence[Axis]) -> tuple[int, ...]:
    return tuple(len(next(iter(axis.values()))) for axis in axes)


def box_shape(shape: Sequence[int], most: int) -> tuple[int, ...]:
    """A box of at most `most` designs with even sides, so that broadcasting saves the most work.

    The last side stays longer, since NumPy is slow on short rows.
    """
    parts, sides = [1] * len(shape), list(shape)
    while math.prod(sides) > max(most, 1):
        at = max(range(len(shape)), key=lambda it: (sides[it] - 1) / (8 if it == len(shape) - 1 else 1))
        parts[at] += 1 + parts[at] // 16
        sides[at] = -(-shape[at] // parts[at])
    return tuple(sides)


def boxes(shape: Sequence[int], sides: Sequence[int]) -> Iterator[Box]:
    return product(
        *(
            [slice(start, min(start + side, length)) for start in range(0, length, side)]
            for length, side in zip(shape, sides, strict=True)
        )
    )


def cut(axes: Sequence[Axis], box: Box) -> list[Axis]:
    return [{name: raw[part] for name, raw in axis.items()} for axis, part in zip(axes, box, strict=True)]


def mesh(axes: Sequence[Axis]) -> dict[str, NDArray[Any]]:
    """Each input along its own dimension, ready to broadcast."""
    return {
        name: raw.reshape([-1 if other == at else 1 for other in range(len(axes))])
        for at, axis in enumerate(axes)
        for name, raw in axis.items()
    }


def gather(value: Any, shape: tuple[int, ...], flat: NDArray[np.intp]) -> NDArray[Any]:
    """Some elements of an array that broadcasts to `shape`, by their flat positions in it."""
    return np.asarray(np.broadcast_to(value, shape)[np.unravel_index(flat, shape)])
