"""What a sweep counts in each chunk, so that its summary never has to read the data back."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.grid import gather
from optimizer.engine.search.pool import violation
from optimizer.engine.search.remedy import why_nothing_passes
from optimizer.models.values import Flags, at_most
from optimizer.models.verdict import Evaluation
from optimizer.study.problem import Problem


def _parts(problem: Problem) -> dict[str, list[str]]:
    """What the numbers of a tally mean, in order."""
    return {
        "totals": ["evaluated", "feasible"],
        "governing": list(problem.model.check),
        "out_of_range": list(problem.model.limit),
        "warnings": [f"warn_{it.name}" for it in problem.model.advisories],
        "nearest": ["violation", *problem.varied],
    }


def tally_length(problem: Problem) -> int:
    return sum(map(len, _parts(problem).values()))


def count_block(
    problem: Problem, points: Mapping[str, Any], evaluation: Evaluation, feasible: Flags
) -> NDArray[np.float64]:
    """Failing designs count under the check that governs them or the limit they break; warnings count
    only where a design passes."""
    model, shape = problem.model, evaluation.shape
    feasible = np.broadcast_to(feasible, shape)
    fails = np.broadcast_to(evaluation.in_range & ~at_most(evaluation.u_max, 1.0), shape)
    governing = np.broadcast_to(evaluation.governing.codes, shape)[fails]
    broken = np.asarray(evaluation.out_of_range.codes)
    nearest = np.zeros(1 + len(problem.varied))
    if not feasible.any():
        missed_by = np.broadcast_to(violation(problem, evaluation), shape)
        at = np.argmin(missed_by, axis=None, keepdims=True).ravel()
        nearest = np.ravel([gather(it, shape, at) for it in (missed_by, *map(points.get, problem.varied))])
    return np.concatenate(
        [
            [feasible.size, np.count_nonzero(feasible)],
            np.bincount(governing + 1, minlength=len(model.check) + 1)[1:],
            np.bincount(broken.ravel() + 1, minlength=len(model.limit) + 1)[1:]
            * (feasible.size / broken.size),
            [_count(evaluation.raw[f"warn_{it.name}"], feasible) for it in model.advisories],
            nearest,
        ]
    )


def _count(warned: Flags, feasible: NDArray[np.bool_]) -> int:
    """A warning is mostly the same for a whole block, and then needs no broadcasting."""
    if not np.any(warned):
        return 0
    return int(np.count_nonzero(feasible if np.all(warned) else warned & feasible))


def combine(problem: Problem, tallies: NDArray[np.float64]) -> NDArray[np.float64]:
    """Several tallies as one: counts add up, and the nearest miss stays."""
    nearest = -1 - len(problem.varied)
    return np.concatenate(
        [tallies[:, :nearest].sum(axis=0), tallies[np.argmin(tallies[:, nearest]), nearest:]]
    )


def summarise(problem: Problem, tallies: NDArray[np.float64]) -> dict[str, Any]:
    numbers = iter(combine(problem, tallies))
    counts = {
        part: {name: round(count) for name in names if (count := next(numbers)) or part == "totals"}
        for part, names in _parts(problem).items()
        if part != "nearest"
    }
    summary: dict[str, Any] = counts.pop("totals") | counts
    if not summary["feasible"]:
        misses = tallies[:, -1 - len(problem.varied) :]
        misses = misses[np.argsort(misses[:, 0], kind="stable")[:100], 1:]
        summary |= why_nothing_passes(problem, dict(zip(problem.varied, misses.T, strict=True)))
    return summary
