"""Choosing how to search a space, and knowing whether the answer is proven."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from optimizer.engine.grid import Axis
from optimizer.engine.job import Job
from optimizer.engine.search.exhaust import Line, axes_of, exhaust, pooled
from optimizer.engine.search.lines import ZOOM_POINTS, scan
from optimizer.engine.search.pool import Pool
from optimizer.engine.search.refine import refine, spread_front
from optimizer.models.inputs import Word
from optimizer.models.values import ALLOWANCE
from optimizer.models.verdict import codes_or_values
from optimizer.results.fields import DESIGN
from optimizer.results.result import Result
from optimizer.study.problem import Problem
from optimizer.study.variables import Variable

MOST_ENUMERATED = 50_000_000
"""Designs per cell."""
SCAN_BUDGET, LONGEST_SCAN = 400_000, 4097
SCREENING = 100_000
DESIGNS_PER_TRIAL = 8_000
DEFAULT_TRIALS, DEFAULT_FRONT_TRIALS = 64, 400
KEEP, KEEP_PER_CELL = 100, 6


@dataclass(frozen=True)
class Found:
    pool: Pool
    """Ranked."""
    exact: bool
    method: str
    """How it was found, in a sentence."""
    history: list[dict[str, Any]] = field(default_factory=list)


def combinations(variables: Sequence[Variable]) -> int:
    return math.prod(len(it.grid) for it in variables if it.discrete)


def proving_line(problem: Problem) -> Line | None:
    """The one continuous variable, where bisecting it along every discrete choice is affordable."""
    continuous = [it for it in problem.variables if not it.discrete]
    choices = combinations(problem.variables)
    if len(continuous) != 1 or len(problem.objectives) > 1 or choices * ZOOM_POINTS > MOST_ENUMERATED:
        return None
    affordable = SCAN_BUDGET // (choices * combinations(problem.cells))
    return Line(continuous[0], min(max(2 ** affordable.bit_length() // 2 + 1, ZOOM_POINTS), LONGEST_SCAN))


def enumerable(problem: Problem) -> bool:
    return all(it.discrete for it in problem.variables) and combinations(problem.variables) <= MOST_ENUMERATED


def search(job: Job, *, with_optuna: bool = True) -> Found:
    problem = job.problem
    keep = KEEP_PER_CELL if problem.cells else KEEP
    cells, choices = axes_of(problem.cells), combinations(problem.variables)
    discrete = [it for it in problem.variables if it.discrete]
    each = " in each cell" if cells else ""
    if enumerable(problem):
        pool = exhaust(job, cells, axes_of(discrete), keep=keep, label="Enumerating")
        return Found(pool, True, f"All {choices:,} designs{each} were evaluated.")

    if line := proving_line(problem):
        name = line.variable.name
        pool = exhaust(job, cells, axes_of(discrete), keep=keep, line=line, label=f"Bisecting {name}")
        if _proven(pool):
            over = f" for all {choices:,} discrete choices" if discrete else ""
            return Found(
                pool,
                True,
                f"{name} was bisected{over}{each}; every check that matters was monotone in it, on a scan of "
                f"{line.scan_points:,} points and on each finer one.",
            )
        why = f"The checks or the objective are not monotone in {name}, so bisection proves nothing."
    else:
        pool = exhaust(job, cells, _screening_axes(problem), keep=keep, label="Screening")
        several = len(problem.objectives) > 1
        why = (
            f"The {choices:,} discrete choices are too many to go through."
            if len(problem.variables) - len(discrete) < (1 if several else 2)
            else "Continuous variables cannot be enumerated."
        )
    return _search_on(job, pool, keep, why, with_optuna=with_optuna and not cells)


def _proven(pool: Pool) -> bool:
    """Whether no unsettled line could hold a design better than its cell's best."""
    best = pool.leaders()
    reached = np.where(best.violation == 0, best.objective - ALLOWANCE * np.abs(best.objective), np.inf)
    return bool(np.all(pool.doubts[:, 1] >= reached[pool.doubts[:, 0].astype(np.intp)]))


def _screening_axes(problem: Problem) -> list[Axis]:
    """Every discrete choice at a few random points if that is affordable, else random points throughout."""
    budget = max(SCREENING // combinations(problem.cells), 2_000)
    inner, outer = _split(problem.variables, budget // 4)
    count = min(budget // combinations(inner), 30_000)
    rng = np.random.default_rng(problem.settings.seed)
    # A Latin hypercube, stretched a little so that the bounds are tried too.
    shares = (
        np.clip(1.04 * (rng.permutation(count) + rng.random(count)) / count - 0.02, 0, 1) for _ in outer
    )
    return [*axes_of(inner), {it.name: it.from_unit(share) for it, share in zip(outer, shares, strict=True)}]


def _split(variables: Sequence[Variable], budget: int) -> tuple[list[Variable], list[Variable]]:
    """The discrete variables to enumerate within a budget, and the rest. Words have no order to search by."""
    inner: list[Variable] = []
    for it in sorted(
        (it for it in variables if it.discrete), key=lambda it: (not isinstance(it.input, Word), len(it.grid))
    ):
        if combinations([*inner, it]) <= budget:
            inner.append(it)
    return inner, [it for it in variables if it not in inner]


def _monotone_variable(problem: Problem, pool: Pool) -> Variable | None:
    """The continuous variable that is settled on most lines through the best designs so far, if on most."""
    through = {name: raw[:64, None] for name, raw in pool.by_merit().points(problem).items()}
    shares = {
        it: scan(
            problem, through | {it.name: it.from_unit(np.linspace(0, 1, ZOOM_POINTS))}, it.name, 0
        ).settled.mean()
        for it in problem.variables
        if not it.discrete
    }
    best = max(shares, key=lambda it: float(shares[it]), default=None)
    return best if best and shares[best] >= 0.8 else None


def _search_on(job: Job, pool: Pool, keep: int, why: str, *, with_optuna: bool) -> Found:
    problem = job.problem
    objectives = len(problem.objectives)
    continuous = [it for it in problem.variables if not it.discrete]
    monotone = _monotone_variable(problem, pool) if objectives == 1 and continuous else None
    line = Line(monotone, 9, precision=2.0**-7) if monotone else None
    steps, history = [], []
    pool = Pool.joined([pool, *_at_own_values(problem, pool)]).thinned(keep, objectives)
    if earlier := job.destination.earlier:
        pool = Pool.joined([pool, _answers_of(problem, earlier)]).thinned(keep, objectives)
    if with_optuna:
        from optimizer.engine.search.trials import run_trials

        if objectives > 1:
            inner, outer, per_trial = list[Variable](), list(problem.variables), None
            seeds = pool.take(np.random.default_rng(0).permutation(pool.front(objectives)))
        else:
            per_trial = (
                line if len(continuous) > 1 or combinations(problem.variables) > MOST_ENUMERATED else None
            )
            rest = [it for it in problem.variables if not per_trial or it is not per_trial.variable]
            inner, outer = _split(rest, DESIGNS_PER_TRIAL // (per_trial.scan_points if per_trial else 1))
            seeds = pool
        count = getattr(problem.settings, "trials", None) or (
            DEFAULT_FRONT_TRIALS if objectives > 1 else DEFAULT_TRIALS
        )
        trials = run_trials(job, seeds, outer=outer, inner=inner, line=per_trial, count=count)
        pool, history = Pool.joined([pool, trials.pool]).thinned(keep, objectives), trials.history
        sampler = "NSGA-II" if objectives > 1 else "TPE"
        steps.append(f"{len(history)} Optuna trials ({sampler}) over {', '.join(it.name for it in outer)}")
    pool = refine(job, pool, line=line, keep=keep) if objectives == 1 else _refine_front(job, pool, keep)
    steps.append("a refinement by differential evolution")
    return Found(pool, False, f"{why} The search was {' and '.join(steps)}.", history)


def _at_own_values(problem: Problem, pool: Pool) -> Iterator[Pool]:
    """The designs with each continuous variable at its default or its catalogue's value, and then all.

    Some warnings and limits let only that value through, which no search would hit.
    """
    points, own = pool.points(problem), {}
    for it in (it for it in problem.variables if not it.discrete):
        unset = points | {it.name: np.float64(np.nan if it.input.default is None else it.input.default)}
        value = problem.columns(unset, pool.size, [it.name])[it.name]
        own[it.name] = np.where((it.low <= value) & (value <= it.high), value, points[it.name])
        yield Pool.evaluated(problem, points | {it.name: own[it.name]}, pool.cell)
    if len(own) > 1:
        yield Pool.evaluated(problem, points | own, pool.cell)


def _answers_of(problem: Problem, earlier: Result) -> Pool:
    """The designs that passed in the result being continued, so that more trials never give less."""
    passed = earlier.dataset.isel({DESIGN: np.flatnonzero(earlier.dataset["feasible"].values)})
    points = {
        name: codes_or_values(it.input.encode(passed[name].values)) for name, it in problem.varied.items()
    }
    return Pool.evaluated(problem, points)


def _refine_front(job: Job, pool: Pool, keep: int) -> Pool:
    """Each objective's own optimum pins an end of the front; then the rest is spread between them."""
    problem, found = job.problem, [pool]
    for objective in problem.objectives:
        alone = replace(problem, objectives=[objective])
        start = Pool.evaluated(alone, pool.points(problem)).thinned(keep)
        end = refine(replace(job, problem=alone), start, line=None, keep=keep).leaders()
        found.append(Pool.evaluated(problem, end.points(problem))._replace(counts=end.counts))
    pool = Pool.joined(found).thinned(keep, len(problem.objectives))
    spread = pooled(job.silent, spread_front, [(pool, keep)], keep)
    return spread._replace(counts=spread.counts + pool.counts)
