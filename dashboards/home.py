"""The design and the map that a result opens with."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from dashboards.axes import FEWEST_STEPS, shown
from dashboards.region import Cut, goal_of
from dashboards.rows import Rows
from optimizer.models.inputs import Number, Word, applies
from optimizer.results.result import Result
from optimizer.study.problem import Problem


def home_values(result: Result, problem: Problem, rows: Rows | None) -> dict[str, Any]:
    """The varied inputs of the design that a result opens with: its answer, or else a telling design."""
    summary = result.summary
    solved = [cell["best"] for cell in summary.get("cells", ()) if cell["best"]]
    several = summary.get("front") or solved or [None]
    found = summary.get("printed") or several[len(several) // 2] or summary.get("nearest_miss")
    if found := found or summary.get("centre"):
        return {name: found["inputs"][name] for name in problem.varied}
    middle = {name: shown(it.input, it.from_unit(np.array(0.5))) for name, it in problem.varied.items()}
    middle |= {name: it for name, it in problem.fixed.items() if name in middle}
    if rows is None or result.kind not in ("grid", "samples") or not rows.passing.any():
        return middle
    passing = np.flatnonzero(rows.passing)
    passing = passing[np.random.default_rng(0).integers(len(passing), size=20_000)]
    away = sum((it.to_unit(rows.at(name, passing)) - 0.5) ** 2 for name, it in problem.varied.items())
    return rows.inputs(passing[np.argmin(away)])


def default_cut(problem: Problem, values: Mapping[str, Any], *, live: bool = True) -> Cut:
    """Through the design with these values, over the two inputs that show the most."""
    model, goal = problem.model, goal_of(problem)

    def dullness(name: str) -> tuple[bool, ...]:
        item, variable = model.input[name], problem.varied.get(name)
        smooth = isinstance(item, Number) and not item.whole
        if variable is None:
            unset = problem.held[name] is None or not applies(item.when, problem.words)
            return not live, True, unset, not smooth, not item.main, not getattr(item, "typical", None)
        count = len(variable.grid) if variable.discrete else math.inf
        telling = count >= (2 if variable in problem.cells else FEWEST_STEPS)
        return False, not telling, not telling, variable not in problem.cells, name != goal.name, not smooth

    order = [name for name in model.input if name in problem.varied or name in problem.held]
    words = [name for name in problem.varied if isinstance(model.input[name], Word)]
    pair = (sorted(dict.fromkeys([*words, *order]), key=dullness) * 2)[:2]
    x, y = sorted(pair, key=lambda it: (isinstance(model.input[it], Word), it == goal.name, order.index(it)))
    over = [it.name for it in problem.variables if problem.cells or not (live or it.discrete)]
    measures = [goal.name, *(it.name for it in model.outputs if it.quantity), "u_max"]
    contours = next(it for it in measures if it in model.output or (it in over and it not in (x, y)))
    return Cut(x, y, dict(values), tuple(over), contours)
