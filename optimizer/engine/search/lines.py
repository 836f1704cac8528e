"""One continuous variable, settled along each line of a grid by scanning and then zooming in.

A line runs from the end with the better objective. It is *settled* if, on the scan and on every zoom,
the objective and each constraint that fails anywhere are monotone, or one monotone constraint fails
throughout. A passing window narrower than the scan is then still found, since it can only begin where
the constraints that fail at the start stop failing. What is not settled becomes a doubt.

A constraint that only says yes or no shows no trend while it says no. If it moves with the line, it may
hold between any two points, as "the catalogue's own thickness" does, and settles nothing by failing.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.grid import gather
from optimizer.engine.search.pool import NOISE, Floats, Pool, kth_least, violation
from optimizer.models.verdict import Evaluation
from optimizer.study.problem import Problem
from optimizer.study.variables import Variable

Mask = NDArray[np.bool_]

ZOOM_POINTS = 33
"""A zoom spans two steps of the scan before it, so it gains a factor of 16."""
FULL_PRECISION = 2.0**-34
NEAR_MISS = 0.05
"""A line that misses by less may hide a passing sliver between its points, and is zoomed into as well."""


class Scan(NamedTuple):
    """For each line, in flat order:"""

    best: Pool
    """its best passing point, or else its nearest miss;"""
    settled: Mask
    promising: Mask
    """whether a better point may lie between `start` and `end`;"""
    start: Floats
    end: Floats
    bound: Floats
    """the objective at `start`, if nothing before that passes;"""
    ideal: Floats
    """the best objective that it could hold."""


def _constraints(problem: Problem, evaluation: Evaluation) -> Iterator[tuple[Floats, bool]]:
    """Each constraint that fails somewhere, as a ratio of at least 1, and whether it only says yes or no."""
    ratios = [(u, False) for u in evaluation.utilisations.values()]
    ratios += [(it.ratio(evaluation), it.relation in ("is", "in")) for it in problem.requirements]
    for ratio, yes_or_no in ratios:
        if not np.all(ratio <= 1 + NOISE):
            yield np.fmin(np.maximum(np.atleast_1d(ratio), 1.0), 1e30), yes_or_no
    for it in evaluation.conditions:
        if it.broken:
            yield np.where(np.atleast_1d(it.holds), 1.0, 2.0), True


def _trends(values: Floats) -> tuple[Mask, Mask]:
    """Whether each line never falls, and whether it never rises. NaN counts as neither step."""
    with np.errstate(invalid="ignore"):
        steps, noise = np.diff(values, axis=-1), NOISE * np.abs(values[..., 1:])
    return ~np.any(steps < -noise, axis=-1), ~np.any(steps > noise, axis=-1)


def scan(problem: Problem, points: Mapping[str, Any], name: str, cell: Any) -> Scan:
    """Judge the lines along the last dimension of `points`, where the variable `name` runs."""
    evaluation = problem.evaluate(points)
    shape = evaluation.shape
    length = shape[-1]
    goal = problem.objectives[0]
    objective = np.broadcast_to(goal.sign * evaluation.value(goal.name), shape)
    missed_by = np.broadcast_to(violation(problem, evaluation, NOISE), shape)
    rising, falling = _trends(objective)
    backwards = (falling & ~rising)[..., None]

    def oriented(values: NDArray[Any]) -> NDArray[Any]:
        return np.where(backwards, values[..., ::-1], values).reshape(-1, length)

    steady, blocked = np.ones(shape[:-1], dtype=bool), np.zeros(shape[:-1], dtype=bool)
    held_back = np.zeros(shape, dtype=bool)
    for ratio, yes_or_no in _constraints(problem, evaluation):
        fails, monotone = ratio > 1 + NOISE, np.logical_or(*_trends(ratio))
        if yes_or_no and ratio.shape[-1] > 1:
            monotone &= ~fails.all(axis=-1)
        steady &= monotone
        blocked |= monotone & fails.all(axis=-1)
        held_back |= fails & np.where(backwards, fails[..., -1:], fails[..., :1])

    objective, missed_by, held_back = oriented(objective), oriented(missed_by), oriented(held_back)
    ordered, steady, blocked = (rising | falling).ravel(), steady.ravel(), blocked.ravel()
    passes, lines = missed_by == 0, np.arange(len(objective))
    any_passes = passes.any(axis=1)
    best = np.where(
        any_passes, np.argmin(np.where(passes, objective, np.inf), axis=1), missed_by.argmin(axis=1)
    )
    opens = steady & ~held_back.all(axis=1)
    edge = np.where(opens, held_back.argmin(axis=1), best)
    worth_it = opens | any_passes | (missed_by[lines, best] < NEAR_MISS)
    start = np.maximum(edge - np.where(opens | any_passes, 2, 1), 0)
    end = np.where(opens | any_passes, edge, np.minimum(edge + 1, length - 1))
    x = oriented(np.broadcast_to(points[name], shape))
    rows = lines * length + np.where(backwards.ravel(), length - 1 - best, best)
    unoriented = oriented(missed_by.reshape(shape)).reshape(shape)
    return Scan(
        Pool.of(problem, points, evaluation, missed_by=unoriented, cell=cell, rows=rows),
        settled=blocked | (steady & ordered),
        promising=ordered & worth_it & (end > start),
        start=x[lines, start],
        end=x[lines, end],
        bound=np.nan_to_num(objective[lines, start], nan=-np.inf),
        ideal=np.where(ordered, np.nan_to_num(objective[:, 0], nan=-np.inf), -np.inf),
    )


def solve_lines(
    problem: Problem,
    points: Mapping[str, Any],
    cell: NDArray[np.intp],
    variable: Variable,
    *,
    scan_points: int,
    precision: float,
    keep: int,
) -> Pool:
    """The best point of each line through a grid whose first dimensions are its cells.

    Only lines that could be among a cell's `keep` best are zoomed into, down to `precision` of the range.
    """
    x = variable.from_unit(np.linspace(0, 1, scan_points))
    grid = {name: raw[..., None] for name, raw in points.items()}
    found = scan(problem, grid | {variable.name: x}, variable.name, cell[..., None])
    pool = found.best
    doubt = np.where(found.settled, np.inf, found.ideal)
    lines, width = np.arange(pool.size), 1 / (scan_points - 1)
    while width > precision:
        reached = np.where(pool.violation == 0, pool.objective, np.inf).reshape(cell.size, -1)
        to_beat = gather(kth_least(reached, keep), reached.shape, lines)
        zoom = found.promising & (found.bound <= to_beat)
        if not zoom.any():
            break
        lines, bound = lines[zoom], found.bound[zoom]
        x = np.linspace(found.start[zoom], found.end[zoom], ZOOM_POINTS, axis=1)
        through = {name: raw[lines, None] for name, raw in pool.points(problem).items()}
        found = scan(problem, through | {variable.name: x}, variable.name, pool.cell[lines, None])
        doubt[lines] = np.minimum(doubt[lines], np.where(found.settled, np.inf, bound))
        new = found.best
        better = (new.violation < pool.violation[lines]) | (
            (new.violation == pool.violation[lines]) & (new.objective < pool.objective[lines])
        )
        for old_column, new_column in zip(pool[:4], new[:4], strict=True):
            old_column[lines[better]] = new_column[better]
        pool, width = pool._replace(counts=pool.counts + new.counts), width * 2 / (ZOOM_POINTS - 1)
    doubts = np.stack([cell.ravel(), doubt.reshape(cell.size, -1).min(axis=1)], axis=1)
    return pool._replace(doubts=doubts[doubts[:, 1] < np.inf])
