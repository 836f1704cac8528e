"""Sobol indices from the values of one output, with bootstrap intervals.

A *row* holds the output at two independent points A and B, and between them, for each input, at A with that
input taken from B. The estimators are those of Saltelli et al. 2010 (first order) and Jansen 1999 (total).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.sampling import CONFIDENCE

Floats = NDArray[np.float64]

RESAMPLES = 999
MOST_GROUPS = 1024
"""Rows are dealt at random into groups, and the groups resampled: the same spread, at a fixed cost."""
ROUNDING = 1e-12
"""Values that differ by less than this share of their size differ by rounding alone."""


@dataclass(frozen=True)
class Indices:
    """For each input the estimate and the two ends of its interval, in three rows."""

    first: Floats
    total: Floats
    mean: float
    sd: float
    extreme_share: float
    """The share of the variance that comes from the most extreme hundredth of the designs."""


def is_constant(values: Floats) -> bool:
    return bool(values.max() - values.min() <= ROUNDING * np.abs(values).max())


def sobol_indices(rows: Floats, seed: int) -> Indices:
    """`rows` must be finite, and its first and last columns not constant."""
    scale = np.abs(rows).max()  # so that no square overflows
    values = rows / scale
    centre = values[:, [0, -1]].mean()
    values -= centre
    A, B = values[:, :1], values[:, -1:]
    change = values[:, 1:-1] - A
    terms = np.hstack([np.ones_like(A), (A + B) / 2, (A**2 + B**2) / 2, B * change, change**2 / 2])

    rng = np.random.default_rng(seed)
    groups = min(len(rows), MOST_GROUPS)
    sums = np.add.reduceat(terms[rng.permutation(len(rows))], np.arange(groups) * len(rows) // groups)
    draws = rng.integers(groups, size=(RESAMPLES, groups)) + groups * np.arange(RESAMPLES)[:, None]
    weights = np.bincount(draws.ravel(), minlength=draws.size).reshape(draws.shape).astype(float)
    # einsum, since a matrix product's last digits depend on the number of threads.
    resampled = _shares(np.einsum("rg,gt->rt", weights, sums))
    tail = (1 - CONFIDENCE) / 2
    found = np.vstack([_shares(sums.sum(axis=0, keepdims=True)), np.quantile(resampled, [tail, 1 - tail], 0)])

    squares = np.sort(values[:, [0, -1]] ** 2, axis=None)
    first, total = np.hsplit(found + 0.0, 2)  # adding 0 turns -0 into 0
    return Indices(
        first,
        total,
        mean=float(centre * scale),
        sd=float(np.sqrt(squares.mean()) * scale),
        extreme_share=float(squares[len(squares) - len(squares) // 100 :].sum() / squares.sum()),
    )


def _shares(sums: Floats) -> Floats:
    """The indices from each line of summed terms. A resample without any variance gives none."""
    means = sums[:, 1:] / sums[:, :1]
    variance = means[:, 1] - means[:, 0] ** 2
    varies = variance > ROUNDING * means[:, 1]
    return np.asarray(means[varies, 2:] / variance[varies, None])
