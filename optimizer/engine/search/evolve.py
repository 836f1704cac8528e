"""Vectorised refinement: many small differential evolutions side by side, in the unit cube.

A group keeps its discrete variables fixed, or leaves them free to explore. A passing design beats a
failing one, and of two failing ones the nearer wins (Deb 2000).
"""

from dataclasses import dataclass

import numpy as np

from optimizer.engine.search.pool import NOISE, Floats, Pool, Rows, violation
from optimizer.study.problem import Problem

MOST_GENERATIONS = 500
GRACE = 12
"""Generations before a group can be given up."""
CONVERGED = 1e-10


@dataclass(frozen=True)
class Groups:
    """A row for each group, and a column for each of `problem.varied`."""

    start: Floats
    free: np.ndarray
    cell: Rows
    to_beat: Floats
    """The best objective known in the group's cell."""
    members: int
    seed: tuple[int, ...]


def to_unit(problem: Problem, raw: Floats) -> Floats:
    return np.stack(
        [it.to_unit(column) for it, column in zip(problem.varied.values(), raw.T, strict=True)], axis=-1
    )


def from_unit(problem: Problem, shares: Floats) -> dict[str, Floats]:
    return {name: it.from_unit(shares[..., at]) for at, (name, it) in enumerate(problem.varied.items())}


def evolve(problem: Problem, groups: Groups) -> Pool:
    """The best member of each group, once it has converged or cannot catch up."""
    rng = np.random.default_rng(groups.seed)
    goal, counts = problem.objectives[0], np.zeros(2)
    count, size = len(groups.start), groups.members
    start, free = groups.start[:, None], groups.free[:, None]
    moving = np.asarray(groups.free.any(axis=0))

    def score(shares: Floats, active: Rows) -> tuple[Floats, Floats]:
        # What no member changes keeps one value per group, so the model computes it once.
        fixed, varying = from_unit(problem, start[active]), from_unit(problem, shares)
        points = {
            name: (varying if moves else fixed)[name] for name, moves in zip(fixed, moving, strict=True)
        }
        evaluation = problem.evaluate(points)
        missed_by = np.broadcast_to(violation(problem, evaluation, NOISE), shares.shape[:2])
        counts[:] += np.array([missed_by.size, np.count_nonzero(missed_by == 0)])
        return np.where(missed_by == 0, goal.sign * evaluation.value(goal.name), np.inf), missed_by.copy()

    shape = (count, size, start.shape[-1])
    near = start + rng.normal(size=shape) * 10 ** rng.uniform(-2, -0.5, (count, size, 1))
    members = np.where(
        free, np.where(rng.random((count, size, 1)) < 0.4, near.clip(0, 1), rng.random(shape)), start
    )
    members[:, 0] = groups.start
    active = np.arange(count)
    objective, missed_by = score(members, active)
    to_beat = np.full(groups.cell.max() + 1, np.inf)
    np.minimum.at(to_beat, groups.cell, groups.to_beat)
    for generation in range(MOST_GENERATIONS):
        order = np.lexsort((objective[active], missed_by[active]), axis=1)
        for array in (members, objective, missed_by):
            array[active] = array[active[:, None], order]
        np.minimum.at(to_beat, groups.cell, objective[:, 0])
        if generation >= GRACE:
            active = active[
                _worth_going_on(objective[active], missed_by[active], to_beat[groups.cell[active]])
            ]
        if not active.size:
            break
        children = np.where(free[active], _children(members[active], rng), start[active])
        new_objective, new_missed_by = score(children, active)
        wins = (new_missed_by <= missed_by[active]) & (new_objective <= objective[active])
        members[active] = np.where(wins[..., None], children, members[active])
        objective[active] = np.where(wins, new_objective, objective[active])
        missed_by[active] = np.where(wins, new_missed_by, missed_by[active])
    return Pool.evaluated(problem, from_unit(problem, members[:, 0]), groups.cell)._replace(counts=counts)


def _children(ranked: Floats, rng: np.random.Generator) -> Floats:
    """DE/current-to-pbest/1/bin (Zhang and Sanderson 2009) with random weights."""
    count, size, _ = ranked.shape
    group = np.arange(count)[:, None]

    def among_best(share: float) -> Floats:
        return np.asarray(ranked[group, rng.integers(max(2, int(share * size)), size=(count, size))])

    weight = rng.uniform(0.5, 1.0, (count, size, 1))
    mutant = ranked + weight * (among_best(0.15) - ranked + among_best(1) - among_best(1))
    # An optimum often lies on a bound, so some children land on it; the rest stop half way.
    bound = mutant.clip(0, 1)
    mutant = np.where((mutant == bound) | (rng.random(ranked.shape) < 0.3), bound, (ranked + bound) / 2)
    return np.where(rng.random(ranked.shape) < 0.95, mutant, ranked)


def _worth_going_on(objective: Floats, missed_by: Floats, to_beat: Floats) -> np.ndarray:
    """Judged by how far a group's best member is ahead of most of the others."""
    most = 3 * objective.shape[1] // 4
    best = objective[:, 0]
    with np.errstate(invalid="ignore"):
        spread = objective[:, most] - best
        improving = (spread > CONVERGED * np.abs(best)) & (best - 10 * spread <= to_beat)
    approaching = missed_by[:, most] - missed_by[:, 0] > 0.05 * missed_by[:, 0]
    return np.asarray(np.where(missed_by[:, 0] == 0, improving, approaching))
