"""Going through a whole grid of designs on dask, with one continuous variable settled along the way."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

import numpy as np

from optimizer.engine.grid import DESIGNS_PER_CALL, Axis, box_shape, boxes, cut, mesh, shape_of
from optimizer.engine.job import Job
from optimizer.engine.search.lines import FULL_PRECISION, solve_lines
from optimizer.engine.search.pool import Pool, Rows, non_dominated, rounded_key, shortlist, violation
from optimizer.study.problem import Problem
from optimizer.study.variables import Variable

MOST_HELD = 100_000
"""Rows that may wait before they are thinned."""


@dataclass(frozen=True)
class Line:
    """The continuous variable to settle for each design of a grid, and how finely."""

    variable: Variable
    scan_points: int
    precision: float = FULL_PRECISION


@dataclass(frozen=True)
class Patch:
    """One task: part of a grid. Its first axes run over cells, which `cell` numbers."""

    axes: Sequence[Axis]
    cell: Rows
    line: Line | None
    keep: int


def axes_of(variables: Iterable[Variable]) -> list[Axis]:
    return [{it.name: it.grid} for it in variables]


def patches(cells: Sequence[Axis], axes: Sequence[Axis], *, line: Line | None, keep: int) -> list[Patch]:
    every = [*cells, *axes]
    shape = shape_of(every)
    numbers = np.arange(math.prod(shape[: len(cells)])).reshape(shape[: len(cells)])
    sides = box_shape(shape, DESIGNS_PER_CALL // (line.scan_points if line else 1))
    return [
        Patch(cut(every, box), np.asarray(numbers[box[: len(cells)]]), line, keep)
        for box in boxes(shape, sides)
    ]


def solve_patch(problem: Problem, patch: Patch) -> Pool:
    points, objectives = mesh(patch.axes), len(problem.objectives)
    cell = patch.cell.reshape(patch.cell.shape + (1,) * (len(patch.axes) - patch.cell.ndim))
    if line := patch.line:
        pool = solve_lines(
            problem,
            points,
            cell,
            line.variable,
            scan_points=line.scan_points,
            precision=line.precision,
            keep=patch.keep,
        )
        return pool.thinned(patch.keep)
    evaluation = problem.evaluate(points)
    missed_by = violation(problem, evaluation)

    def by_cell(values: Any) -> Any:
        return np.broadcast_to(values, evaluation.shape).reshape(cell.size, -1)

    goals = [by_cell(it.sign * evaluation.value(it.name)) for it in problem.objectives]
    wanted = shortlist(goals[0], by_cell(missed_by), patch.keep)
    if objectives > 1:
        wanted |= _may_be_on_front(np.stack(goals, axis=-1)[0], by_cell(missed_by)[0] == 0)
    pool = Pool.of(problem, points, evaluation, missed_by=missed_by, cell=cell, rows=np.flatnonzero(wanted))
    return pool.thinned(patch.keep, objectives)


def _may_be_on_front(goals: Any, passes: Any) -> Any:
    """The passing designs whose objectives are on the front. Their draws are settled later."""
    distinct, kind = np.unique(rounded_key(goals[passes]), axis=0, return_inverse=True)
    wanted = np.zeros(len(passes), dtype=bool)
    wanted[passes] = np.isin(kind.ravel(), non_dominated(distinct))
    return wanted


def pooled(job: Job, work: Callable[[Problem, Any], Pool], tasks: Sequence[Any], keep: int) -> Pool:
    """Run tasks on dask and merge what they keep. Each leaves a checkpoint, which a resumed run reads."""
    held: list[Pool] = []
    objectives = len(job.problem.objectives)
    asked = (work.__name__, sorted(job.problem.fixed.items()), job.problem.objectives)

    def checkpoint(task: Any) -> Any:
        return job.destination.checkpoints / f"{_digest(asked, task)}.npz"

    def hold(pool: Pool) -> None:
        held.append(pool)
        if len(held) % 16 == 0 and sum(it.size for it in held[1:]) > MOST_HELD:
            held[:] = [Pool.joined(held).thinned(keep, objectives)]

    def save_and_hold(task: Any, pool: Pool) -> None:
        unfinished = checkpoint(task).with_suffix(".partial")
        with unfinished.open("wb") as file:
            np.savez(file, *pool)
        unfinished.replace(checkpoint(task))
        hold(pool)

    waiting = []
    for task in tasks:
        if job.destination.resumed and checkpoint(task).exists():
            with np.load(checkpoint(task)) as arrays:
                hold(Pool(*arrays.values()))
            job.progress.advance()
        else:
            waiting.append(task)
    job.each(work, waiting, save_and_hold)
    return Pool.joined(held).thinned(keep, objectives)


def _digest(*parts: Any) -> str:
    digest = sha256()

    def add(part: Any) -> None:
        if isinstance(part, np.ndarray):
            digest.update(str(part.shape).encode() + part.tobytes())
        elif isinstance(part, Variable):
            add(part.name)
        elif isinstance(part, list | tuple | dict) or hasattr(part, "__dataclass_fields__"):
            named = part if isinstance(part, list | tuple | dict) else vars(part)
            for item in named.items() if isinstance(named, dict) else named:
                add(item)
        else:
            digest.update(repr(part).encode())

    add(parts)
    return digest.hexdigest()[:32]


def exhaust(
    job: Job,
    cells: Sequence[Axis],
    axes: Sequence[Axis],
    *,
    keep: int,
    line: Line | None = None,
    label: str = "",
) -> Pool:
    """The designs worth keeping in each cell. With a `label`, the work is a stage of the progress bar."""
    tasks = patches(cells, axes, line=line, keep=keep)
    if label:
        job.progress.stage(label, len(tasks))
    return pooled(job if label else job.silent, solve_patch, tasks, keep)
