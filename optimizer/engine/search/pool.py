"""Scoring designs, and keeping those that may matter.

The order of designs is total, so what is kept never depends on how the work was shared out.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.grid import gather
from optimizer.models.values import ALLOWANCE, Values
from optimizer.models.verdict import Evaluation
from optimizer.study.problem import Problem

Floats = NDArray[np.float64]
Rows = NDArray[np.intp]

NOISE = 1e-12
"""The slack of a continuous search, which would otherwise spend the verdict's whole allowance."""
BROKEN_LIMIT = 1000.0
"""Adds to the violation, and outweighs any failing check."""


def violation(problem: Problem, evaluation: Evaluation, slack: float = ALLOWANCE) -> Values:
    """0 for a design that may be offered; otherwise the further from passing, the larger. Never NaN."""
    ratios = (evaluation.u_max, *(it.ratio(evaluation) for it in problem.requirements))
    missed_by = reduce(
        np.add, (np.where(it <= 1 + slack, 0.0, np.log(np.fmin(np.maximum(it, 1.0), 1e30))) for it in ratios)
    )
    sound = [it.holds for it in evaluation.conditions if it.broken]
    sound += [np.isfinite(evaluation.value(it.name)) for it in problem.objectives]
    broken = sorted((np.logical_not(holds) for holds in sound if not np.all(holds)), key=np.size)
    return missed_by + BROKEN_LIMIT * sum(broken, np.float64(0))


def keys_of(problem: Problem, evaluation: Evaluation) -> list[Values]:
    """What designs are ranked by, less being better: objectives, then tie-breaks, then `u_max`."""
    keys = [it.sign * evaluation.value(it.name) for it in problem.objectives]
    return [*keys, *map(evaluation.value, problem.tie_break), evaluation.u_max]


def rounded_key(key: Floats) -> Floats:
    """Values that agree to nine digits draw. NaN ranks last."""
    mantissa, exponent = np.frexp(np.where(np.isnan(key), np.inf, key))
    return np.asarray(np.ldexp(np.rint(mantissa * 2**31), exponent - 31))


def merit(objective: Floats, missed_by: Floats) -> Floats:
    """A guess at what a design's objective would be once it is made to pass."""
    with np.errstate(all="ignore"):
        guess = objective + np.abs(objective) * missed_by
    return np.where(np.isfinite(guess) & (missed_by < BROKEN_LIMIT), guess, np.inf)


class Pool(NamedTuple):
    """Designs as rows. A cell is one question: a cell of a span-load table, or a trial."""

    raw: Floats
    """A column for each of `problem.varied`."""
    cell: Rows
    keys: Floats
    violation: Floats
    counts: Floats
    """How many designs were evaluated to find these, and how many of them passed."""
    doubts: Floats
    """Rows of (cell, objective): something as good as this may lie where nothing was proven."""

    @classmethod
    def of(
        cls,
        problem: Problem,
        points: Mapping[str, Any],
        evaluation: Evaluation,
        *,
        missed_by: Values,
        cell: Any,
        rows: Rows,
    ) -> "Pool":
        """Some designs of an evaluation, by their flat positions."""
        shape = evaluation.shape

        def columns(values: Sequence[Any]) -> Floats:
            return np.stack([gather(value, shape, rows) for value in values], axis=1).astype(float)

        passing = np.broadcast_to(np.equal(missed_by, 0), shape)
        return cls(
            columns([points[name] for name in problem.varied]),
            gather(cell, shape, rows),
            columns(keys_of(problem, evaluation)),
            gather(missed_by, shape, rows),
            np.array([passing.size, np.count_nonzero(passing)], dtype=float),
            np.empty((0, 2)),
        )

    @classmethod
    def evaluated(
        cls, problem: Problem, points: Mapping[str, Any], cell: Any = 0, slack: float = NOISE
    ) -> "Pool":
        """All the designs at these points."""
        evaluation = problem.evaluate(points)
        rows = np.arange(np.prod(evaluation.shape, dtype=np.intp))
        missed_by = violation(problem, evaluation, slack)
        return cls.of(problem, points, evaluation, missed_by=missed_by, cell=cell, rows=rows)

    @classmethod
    def joined(cls, pools: Sequence["Pool"]) -> "Pool":
        raw, cell, keys, missed_by, counts, doubts = zip(*pools, strict=True)
        rows = (np.concatenate(it) for it in (raw, cell, keys, missed_by))
        return cls(*rows, np.sum(counts, axis=0), np.concatenate(doubts))  # type: ignore[call-arg]

    def take(self, rows: Any) -> "Pool":
        return Pool(self.raw[rows], self.cell[rows], self.keys[rows], self.violation[rows], *self[4:])

    def points(self, problem: Problem) -> dict[str, Floats]:
        return dict(zip(problem.varied, self.raw.T, strict=True))

    @property
    def size(self) -> int:
        return len(self.cell)

    @property
    def objective(self) -> Floats:
        return self.keys[:, 0]

    @property
    def passing(self) -> "Pool":
        return self.take(self.violation == 0)

    def ranked(self) -> "Pool":
        """Cell by cell: passing designs, the best first, and then the nearest misses. Each stands once."""
        order = np.lexsort((*self.raw.T[::-1], *rounded_key(self.keys).T[::-1], self.violation, self.cell))
        pool = self.take(order)
        repeats = np.all(pool.raw[1:] == pool.raw[:-1], axis=1) & (pool.cell[1:] == pool.cell[:-1])
        return pool.take(np.flatnonzero(np.append(True, ~repeats))[: pool.size])

    def leaders(self, count: int = 1) -> "Pool":
        """The first rows of each cell."""
        return self.take(place_in_group(self.cell) < count)

    def by_merit(self) -> "Pool":
        return self.take(np.lexsort((merit(self.objective, self.violation), self.cell)))

    def thinned(self, keep: int, objectives: int = 1) -> "Pool":
        """Ranked, with each cell's `keep` best, nearest misses and most promising, and the Pareto front."""
        pool = self.ranked()
        wanted = place_in_group(2 * pool.cell + (pool.violation > 0)) < keep
        order = np.lexsort((merit(pool.objective, pool.violation), pool.cell))
        wanted[order[place_in_group(pool.cell[order]) < keep]] = True
        if objectives > 1:
            wanted[pool.front(objectives)] = True
        return pool.take(wanted)

    def front(self, objectives: int) -> Rows:
        """Of a ranked pool, the passing rows that no other matches in every objective."""
        rows = np.flatnonzero(self.violation == 0)
        return rows[non_dominated(rounded_key(self.keys[rows, :objectives]))]


def place_in_group(groups: Rows) -> Rows:
    """0, 1, 2 ... within each run of a sorted array."""
    return np.asarray(np.arange(len(groups)) - np.searchsorted(groups, groups))


def non_dominated(values: Floats) -> Rows:
    """Of rows in lexical order, those that no earlier row equals or beats in every column."""
    if values.shape[1] == 2:
        best_before = np.minimum.accumulate(np.append(np.inf, values[:-1, 1]))
        return np.flatnonzero(values[:, 1] < best_before[: len(values)])
    kept, rest = [], np.arange(len(values))
    while rest.size:
        kept.append(rest[0])
        rest = rest[np.any(values[rest] < values[rest[0]], axis=1)]
    return np.array(kept, dtype=np.intp)


def kth_least(values: Floats, k: int) -> Floats:
    """For each row its k-th least value, widened by what counts as a draw."""
    k = min(k, values.shape[1]) - 1
    least = np.partition(values, k, axis=1)[:, k : k + 1]
    return np.asarray(least + 4 * ALLOWANCE * np.abs(least))


def shortlist(objective: Floats, missed_by: Floats, keep: int) -> NDArray[np.bool_]:
    """With a row for each cell: the designs that `Pool.thinned` could keep, found without sorting."""
    passes = missed_by == 0
    wanted = np.zeros(passes.shape, dtype=bool)
    for score in (
        np.where(passes, objective, np.inf),
        np.where(passes, np.inf, missed_by),
        merit(objective, missed_by),
    ):
        wanted |= (score <= kth_least(score, keep)) & np.isfinite(score)
    return wanted
