"""The feasible region read from a result, where the model cannot or need not compute it."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboards import states
from dashboards.axes import Axis, raw, span
from dashboards.region import Cut, Region, best_of, goal_of, region_of
from dashboards.rows import Rows
from optimizer.engine.grid import DESIGNS_PER_CALL
from optimizer.models.batch import blocks
from optimizer.models.inputs import Number
from optimizer.study.problem import Objective

BINS = 24
"""Cells along a continuous input."""


def stored_region(rows: Rows, cut: Cut, goal: Objective | None = None) -> Region | None:
    """The map from the stored designs alone; None if they do not hold this cut."""
    problem, goal = rows.problem, goal or goal_of(rows.problem)
    held = {name: it for name, it in cut.held.items() if name in problem.varied}
    moved = [name for name, it in cut.held.items() if name not in held and it != problem.held[name]]
    if moved or cut.ranges or rows.result.kind == "table" or not set(cut.searched) <= set(problem.varied):
        return None
    places = {}
    for name, value in held.items():
        variable = problem.varied[name]
        if not (variable.discrete and raw(variable.input, value) in variable.grid):
            return None
        places[name] = int(np.searchsorted(variable.grid, raw(variable.input, value)))
    x, y = (_stored_axis(rows, name) for name in (cut.x, cut.y))
    goals = rows.flat(goal.sign * rows.column(goal.name))

    def ranked(numbers: NDArray[np.intp]) -> NDArray[np.float64]:
        return states.rank(rows.states[numbers], rows.at("u_max", numbers), goals[numbers])

    if rows.gridded:
        layers = ({"row": it, "(rank)": ranked(it)} for it in _grid_rows(rows, x, y, places))
        best = best_of(layers)["row"]
    else:
        best = _binned_rows(rows, x, y, places, ranked)
    cells = {name: rows.at(name, np.maximum(best, 0)) for name in problem.varied if name not in held} | {
        "(state)": np.where(best < 0, states.NOT_COMPUTED, rows.states[best]).astype(np.int16),
        "(rank)": ranked(np.maximum(best, 0)),
        "(u)": np.where(best < 0, np.nan, rows.at("u_max", np.maximum(best, 0))),
        "(height)": rows.at(cut.contours, np.maximum(best, 0)) if cut.contours in rows else np.array(np.nan),
    }
    whole = rows.gridded or rows.result.summary.get("stored_all")
    thinned = "" if whole else "Each cell shows the best of the stored designs that fall into it."
    return region_of(problem.model, cut, x, y, cells, stored=True, thinned=thinned)


def _stored_axis(rows: Rows, name: str) -> Axis:
    item, variable = rows.problem.model.input[name], rows.problem.varied.get(name)
    if variable is None:
        return Axis.over(item, [raw(item, rows.problem.held[name])])
    if variable.discrete:
        return Axis.over(item, variable.grid)
    assert isinstance(item, Number)
    edges = np.linspace(*span(rows.problem, item, None), BINS + 1)
    return Axis.over(item, (edges[1:] + edges[:-1]) / 2)


def _grid_rows(rows: Rows, x: Axis, y: Axis, places: Mapping[str, int]) -> Iterator[NDArray[np.intp]]:
    """The numbers of a cut's rows, in blocks of (designs, y, x)."""
    offsets = {
        dim: math.prod(rows.shape[at + 1 :]) * np.arange(rows.shape[at]) for at, dim in enumerate(rows.dims)
    }
    across, up = (offsets.pop(it.name, np.zeros(1, dtype=np.intp)) for it in (x, y))
    starts = np.array([sum(offsets.pop(name)[at] for name, at in places.items())], dtype=np.intp)
    for offset in offsets.values():
        starts = np.add.outer(starts, offset).ravel()
    plane = np.add.outer(up, across)
    for part in blocks(len(starts), max(DESIGNS_PER_CALL // plane.size, 1)):
        yield starts[part, None, None] + plane


def _binned_rows(rows: Rows, x: Axis, y: Axis, places: Mapping[str, int], ranked: Any) -> NDArray[np.intp]:
    """Each cell's best row, or -1."""
    wanted = rows.states != states.NOT_COMPUTED
    for name, at in places.items():
        wanted &= rows.column(name) == rows.problem.varied[name].grid[at]
    numbers = np.flatnonzero(wanted)
    across, up = (
        np.searchsorted((it.values[1:] + it.values[:-1]) / 2, rows.at(it.name, numbers))
        if len(it.values) > 1
        else np.zeros_like(numbers)
        for it in (x, y)
    )
    shape = len(y.values), len(x.values)
    ranks, least, best = ranked(numbers), np.full(shape, np.inf), np.full(shape, -1, dtype=np.intp)
    np.minimum.at(least, (up, across), ranks)
    wins = ranks == least[up, across]
    best[up[wins], across[wins]] = numbers[wins]
    return best
