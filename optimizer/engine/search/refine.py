"""Finishing a search: refine the most promising discrete choices, look round the best, and repeat."""

import math

import numpy as np

from optimizer.engine.job import Job
from optimizer.engine.search.evolve import Groups, evolve, from_unit, to_unit
from optimizer.engine.search.exhaust import Line, Patch, pooled, solve_patch
from optimizer.engine.search.pool import Floats, Pool, rounded_key
from optimizer.models.batch import blocks
from optimizer.study.problem import Problem

MOST_ROUNDS = 8
CHOICES_PER_ROUND = 24
NEIGHBOURHOOD = 30_000
"""Designs to enumerate round the best, over all cells."""
MEMBERS_PER_TASK = 8_000
FRONT_SIZE = 200
"""A front over continuous variables has no end of points; so many are kept."""


def refine(job: Job, pool: Pool, *, line: Line | None, keep: int) -> Pool:
    problem = job.problem
    discrete = np.array([it.discrete for it in problem.varied.values()])
    searched = np.array([it in problem.variables for it in problem.varied.values()])
    cells = pool.leaders().size
    tried: set[bytes] = set()
    job.progress.stage("Refining", MOST_ROUNDS)
    for round_ in range(MOST_ROUNDS):
        before = pool.leaders()
        explorers = pool.leaders(2 if cells > 1 else 3)
        found = [pool, _evolved(job, explorers, searched, before, round_, 20)]
        if (discrete & searched).any() and not discrete.all():
            choices = _untried(pool, discrete, tried, CHOICES_PER_ROUND if cells == 1 else 4)
            found.append(_evolved(job, choices, ~discrete, Pool.joined(found).ranked().leaders(), round_, 10))
        pool = Pool.joined(found).thinned(keep)
        if (discrete & searched).any():
            tasks = _neighbourhoods(problem, pool.leaders(), line, keep)
            pool = Pool.joined([pool, pooled(job.silent, solve_patch, tasks, keep)]).thinned(keep)
        job.progress.advance()
        after = pool.leaders()
        gained = np.where(
            before.violation > 0,
            after.violation < 0.99 * before.violation,
            after.objective < before.objective - 1e-7 * np.abs(before.objective),
        )
        if round_ and not gained.any():
            break
    return pool


def _untried(pool: Pool, discrete: np.ndarray, tried: set[bytes], count: int) -> Pool:
    """For each cell, its best and its most promising discrete choices that were not refined before."""
    chosen = []
    for ordered in (pool, pool.by_merit()):
        _, first = np.unique(ordered.raw[:, discrete], axis=0, return_index=True)
        fresh = [row for row in np.sort(first) if ordered.raw[row, discrete].tobytes() not in tried]
        chosen.append(ordered.take(np.array(fresh, dtype=np.intp)).leaders(count // 2))
        tried.update(row.tobytes() for row in chosen[-1].raw[:, discrete])
    return Pool.joined(chosen)


def _evolved(
    job: Job, starts: Pool, free: np.ndarray, best: Pool, round_: int, members_per_variable: int
) -> Pool:
    if not starts.size:
        return starts._replace(counts=np.zeros(2))
    to_beat = np.where(best.violation == 0, best.objective, np.inf)[starts.cell]
    members = members_per_variable * max(2, int(free.sum()))
    shares = to_unit(job.problem, starts.raw)
    tasks = [
        Groups(
            shares[rows],
            np.tile(free, (rows.stop - rows.start, 1)),
            starts.cell[rows],
            to_beat[rows],
            members,
            (job.problem.settings.seed, round_, rows.start, members),
        )
        for rows in blocks(starts.size, max(1, MEMBERS_PER_TASK // members))
    ]
    return pooled(job.silent, evolve, tasks, starts.size)


def _neighbourhoods(problem: Problem, best: Pool, line: Line | None, keep: int) -> list[Patch]:
    """Round each cell's best design: a window over all discrete variables, and each one alone in full."""
    discrete = [it for it in problem.variables if it.discrete]
    budget = max(NEIGHBOURHOOD // best.size // (line.scan_points if line else 1), 30)
    longest = max(len(it.grid) for it in discrete)
    width = 1
    while width < longest and math.prod(min(len(it.grid), width + 1) for it in discrete) <= budget:
        width += 1
    widths = [dict.fromkeys(discrete, width)]
    if best.size == 1:
        widths += [{it: budget} for it in discrete if len(it.grid) > width]
    tasks = []
    for raw, cell in zip(best.raw, best.cell, strict=True):
        centre = dict(zip(problem.varied, raw[:, None], strict=True))
        for window in widths:
            axes = dict(centre)
            for it, length in window.items():
                first = np.searchsorted(it.grid, centre[it.name][0]) - length // 2
                first = max(0, min(first, len(it.grid) - length))
                axes[it.name] = it.grid[first : first + length]
            tasks.append(
                Patch([{name: values} for name, values in axes.items()], np.asarray(cell), line, keep)
            )
    return tasks


def spread_front(problem: Problem, task: tuple[Pool, int]) -> Pool:
    """Push a Pareto front outwards and fill its gaps, by mutating its members in bulk."""
    pool, keep = task
    rng, objectives = np.random.default_rng(problem.settings.seed), len(problem.objectives)
    discrete = np.array([it.discrete for it in problem.variables])
    pool = pool._replace(counts=np.zeros(2))
    for _ in range(60):
        front = _evenly(pool, objectives)
        shares = to_unit(problem, (front if front.size else pool).raw)
        parent, first, second = (shares[rng.integers(len(shares), size=3000)] for _ in range(3))
        scale = 10 ** rng.uniform(-3.5, 0, (len(parent), 1))
        step = scale * np.where(rng.random(scale.shape) < 0.5, first - second, rng.normal(size=parent.shape))
        moves = rng.random(parent.shape) < np.where(discrete, 0.3, 0.7)
        children = Pool.evaluated(problem, from_unit(problem, np.clip(parent + moves * step, 0, 1)))
        pool = Pool.joined([front if front.size else pool, children]).thinned(keep, objectives)
    front = _evenly(pool, objectives)
    return front if front.size else pool


def _evenly(pool: Pool, objectives: int) -> Pool:
    """At most `FRONT_SIZE` points of the front: its extremes, then always the one furthest from the rest."""
    front = pool.take(pool.front(objectives))
    if front.size <= FRONT_SIZE:
        return front
    goals: Floats = rounded_key(front.keys[:, :objectives])
    goals = goals / np.maximum(np.ptp(goals, axis=0), 1e-300)
    chosen, distance = list(np.argmin(goals, axis=0)), np.full(front.size, np.inf)
    for at in range(FRONT_SIZE):
        if at >= objectives:
            chosen.append(np.argmax(distance))
        distance = np.minimum(distance, np.square(goals - goals[chosen[at]]).sum(axis=1))
    return front.take(np.unique(chosen))
