"""Why an optimum is where it is, and how to print it. Each function takes one row for each cell."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.search.pool import Floats, Pool, violation
from optimizer.models.batch import blocks
from optimizer.models.inputs import Number
from optimizer.models.values import ALLOWANCE, at_most
from optimizer.models.verdict import Evaluation
from optimizer.study.problem import Problem
from optimizer.study.variables import Variable

PRINTED_DIGITS = 3
ROUNDING_LOSS = 0.005
"""The share of the objective that rounding several variables may cost before more digits are used."""
MOST_ROUNDINGS = 256
MOST_ALTERNATIVES = 400


def to_digits(values: Floats, digits: int, *, up: Any) -> Floats:
    """Round up or down to significant digits. What is within noise of a round number becomes it."""
    decimals = digits - 1 - np.floor(np.log10(np.where(values == 0, 1.0, np.abs(values))))
    over, under = 10.0 ** np.clip(decimals, 0, 300), 10.0 ** np.clip(-decimals, 0, 300)
    scaled = values * over / under
    snapped = np.where(np.abs(scaled - np.rint(scaled)) < 1e-6, np.rint(scaled), scaled)
    return np.asarray(np.where(up, np.ceil(snapped), np.floor(snapped)) * under / over)


def safely_rounded(problem: Problem, best: Pool) -> Pool:
    """Passing designs with each continuous value rounded to the side where the design still passes."""
    continuous = [at for at, it in enumerate(problem.varied.values()) if not it.discrete]
    if not continuous:
        return best
    variables = list(problem.varied.values())
    ways = 2 ** len(continuous)
    if ways <= MOST_ROUNDINGS:
        ups = (np.arange(ways)[:, None] >> np.arange(len(continuous))) & 1
    else:
        ups = np.random.default_rng(0).integers(2, size=(MOST_ROUNDINGS, len(continuous)))
    raw, waiting = best.raw.copy(), np.arange(best.size)
    for digits in range(PRINTED_DIGITS, 11):
        if not waiting.size:
            break
        options = np.repeat(best.raw[waiting, None], len(ups), axis=1)
        for at, up in zip(continuous, ups.T, strict=True):
            options[..., at] = to_digits(options[..., at], digits, up=up).clip(
                variables[at].low, variables[at].high
            )
        tried = Pool.evaluated(
            problem, dict(zip(problem.varied, np.moveaxis(options, -1, 0), strict=True)), slack=ALLOWANCE
        )
        goals = tried.keys[:, : len(problem.objectives)].reshape(len(waiting), len(ups), -1)
        exact = best.keys[waiting, None, : len(problem.objectives)]
        loss = ((goals - exact) / np.maximum(np.abs(exact), 1e-300)).max(axis=-1)
        loss = np.where(tried.violation.reshape(loss.shape) == 0, loss, np.inf)
        done = loss.min(axis=1) <= (ROUNDING_LOSS if len(continuous) > 1 else 10 * ROUNDING_LOSS)
        raw[waiting[done]] = options[np.flatnonzero(done), loss.argmin(axis=1)[done]]
        waiting = waiting[~done]
    rounded = Pool.evaluated(
        problem, dict(zip(problem.varied, raw.T, strict=True)), best.cell, slack=ALLOWANCE
    )
    return rounded._replace(counts=best.counts)


def why_not(problem: Problem, evaluation: Evaluation) -> NDArray[np.object_]:
    """For each design what keeps it from passing: a limit, else its worst check, else a requirement."""
    reason = np.full(evaluation.shape, "", dtype=object)
    for it in reversed(problem.requirements):
        reason = np.where(at_most(it.ratio(evaluation), 1.0), reason, f"require {it.name}")
    reason = np.where(at_most(evaluation.u_max, 1.0), reason, evaluation.governing.text())
    return np.where(evaluation.in_range, reason, "limit " + evaluation.out_of_range.text())


class Step(NamedTuple):
    """For each design, the nearest better objective that a change of one variable gives."""

    raw: Floats
    gain: Floats
    """Infinite where that variable offers nothing better."""
    reason: NDArray[np.object_]
    """Why that design fails; empty if it passes."""


def one_step_better(problem: Problem, best: Pool, variable: Variable) -> Step:
    column = list(problem.varied).index(variable.name)
    value = best.raw[:, column, None]
    if not variable.discrete:
        nudge = np.array([-1e-5, 1e-5]) * np.where(value == 0, variable.high - variable.low, np.abs(value))
        options = to_digits(value + nudge, PRINTED_DIGITS, up=[False, True]).clip(variable.low, variable.high)
    else:
        # Numbers step to a neighbour. A catalogue has no order, so all of its rows are looked at.
        reach = 1 if isinstance(variable.input, Number) else min(len(variable.grid), MOST_ALTERNATIVES)
        if reach == len(variable.grid):
            options = np.broadcast_to(variable.grid, (best.size, reach))
        else:
            near = np.searchsorted(variable.grid, value) + np.arange(-reach, reach + 1)
            options = variable.grid[near.clip(0, len(variable.grid) - 1)]
    parts, goal = [], problem.objectives[0]
    for rows in blocks(best.size, max(1, 50_000 // options.shape[1])):
        points = {name: raw[rows, None] for name, raw in best.points(problem).items()}
        shared = options[:1] if options.strides[0] == 0 else options[rows]
        evaluation = problem.evaluate(points | {variable.name: shared})
        reached = best.objective[rows, None]
        gain = np.broadcast_to(reached - goal.sign * evaluation.value(goal.name), evaluation.shape)
        gain = np.where(gain > 1e-8 * np.abs(reached), gain, np.inf)
        order = np.lexsort((np.broadcast_to(violation(problem, evaluation), gain.shape), gain), axis=1)
        at = np.arange(len(gain)), order[:, 0]
        parts.append((options[rows][at], gain[at], why_not(problem, evaluation)[at]))
    return Step(*(np.concatenate(it) for it in zip(*parts, strict=True)))


def stopped_by(problem: Problem, best: Pool) -> NDArray[np.object_]:
    """For each design what the nearest better one fails by, or `bound` if no variable can go further."""
    steps = [one_step_better(problem, best, it) for it in problem.variables]
    gains = np.array([np.where(it.reason == "", np.inf, it.gain) for it in steps])
    reasons = np.array([it.reason for it in steps])[gains.argmin(axis=0), np.arange(gains.shape[1])]
    return np.where(np.isfinite(gains.min(axis=0)), reasons, "bound")


def at_bounds(problem: Problem, raw: Floats) -> dict[str, str]:
    """The number variables of one design that sit at an end of their range."""
    return {
        it.name: end
        for it, value in zip(problem.varied.values(), raw, strict=True)
        for end, bound in (("lower", it.low), ("upper", it.high))
        if isinstance(it.input, Number)
        and it.low < it.high
        and abs(value - bound) <= 1e-6 * (it.high - it.low)
    }
