"""Costly work on a grid, done once for neighbours that ask the same question."""

from collections.abc import Callable

import numpy as np

from optimizer.models.batch import blocks
from optimizer.models.values import Values


def without_repeats(function: Callable[..., Values], **arguments: Values) -> Values:
    """`function(**arguments)` for an element-wise function, in the shape that the arguments broadcast to.

    Broadcasting cannot save work along an axis on which an argument changes only in rare steps, as the
    derived bars do with the load. So each run of equal arguments is evaluated once.
    """
    shape = np.broadcast_shapes(*map(np.shape, arguments.values()))
    if len(shape) < 2 or 0 in shape:
        return function(**arguments)
    arrays = {name: np.broadcast_to(it, shape) for name, it in arguments.items() if np.ndim(it)}
    users = np.count_nonzero([array.strides for array in arrays.values()], axis=0)
    order = np.argsort(-users, kind="stable")  # the quietest axes last, for the longest runs
    columns = {name: np.ravel(array.transpose(order)) for name, array in arrays.items()}

    starts = np.zeros(np.prod(shape), dtype=bool)
    starts[0] = True
    for column in columns.values():
        bits = column.astype(float, copy=False).view(np.int64)  # so that NaN equals NaN
        starts[1:] |= bits[1:] != bits[:-1]
    first = np.flatnonzero(starts)
    answers = [
        function(**arguments | {name: column[first[rows]] for name, column in columns.items()})
        for rows in blocks(len(first))
    ]
    result = np.empty(shape)
    ordered = result.transpose(order)
    ordered[...] = np.repeat(np.concatenate(answers), np.diff(first, append=len(starts))).reshape(
        ordered.shape
    )
    return result
