"""The feasible region over two inputs, as arrays, computed from the model."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboards import states
from dashboards.axes import Axis, axis_for, raw, round_values, shown, span
from dashboards.states import Key, States
from optimizer.engine.grid import DESIGNS_PER_CALL
from optimizer.models.batch import blocks
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Model
from optimizer.study.problem import Objective, Problem

QUICK = 60_000
"""Designs in a map that answers a slider."""
THOROUGH = 3_000_000
MOST_CELLS, FEWEST_CELLS = 130, 24
"""Along one axis."""
LEVELS = 40
"""Values that stand for a continuous input under "best over all"."""
VERDICT = ("feasible", "in_range", "u_max", "governing", "as_required")

Layer = dict[str, Any]


@dataclass(frozen=True)
class Cut:
    """Which map: two axes, and what becomes of every other input."""

    x: str
    y: str
    values: Mapping[str, Any] = field(default_factory=dict)
    """Numbers and words. A fixed input that is not named keeps the study's value."""
    best: tuple[str, ...] = ()
    """Each cell shows the best design over these inputs."""
    contours: str = ""
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """In place of an axis's usual range."""

    @property
    def searched(self) -> list[str]:
        return [name for name in self.best if name not in (self.x, self.y)]

    @property
    def held(self) -> dict[str, Any]:
        return {name: it for name, it in self.values.items() if name not in (self.x, self.y, *self.best)}

    def holds(self, design: Mapping[str, Any], fixed: Mapping[str, Any]) -> bool:
        """Whether a design lies in this cut. `fixed` has the values of the inputs that neither names."""
        mine, its = {**fixed, **self.values}, {**fixed, **design}
        return all(mine[name] == its.get(name) for name in mine.keys() - {self.x, self.y, *self.best})


@dataclass(frozen=True, eq=False)
class Region:
    """One design for each cell. Arrays have a row for each `y` and a column for each `x`."""

    model: Model
    cut: Cut
    x: Axis
    y: Axis
    states: States
    u_max: NDArray[np.float64]
    heights: NDArray[np.float64]
    """The value of `cut.contours`; NaN wherever the design does not pass."""
    ranks: NDArray[np.float64]
    picks: Mapping[str, NDArray[Any]]
    """Each cell's raw values of the inputs that are not held."""
    stored: bool = False
    thinned: str = ""
    """What "best over all" left out, if anything."""

    @property
    def passing(self) -> NDArray[np.bool_]:
        return np.asarray(self.states == states.PASSES)

    def legend(self) -> dict[int, Key]:
        """The states that occur, passing first."""
        keys, found = states.keys(self.model), np.unique(self.states).tolist()
        order = sorted(found, key=lambda it: (it != states.PASSES, it < states.FIRST_CHECK))
        return {state: keys[state] for state in order}

    def best(self) -> dict[str, Any]:
        """The place of the best passing cell; empty if none passes."""
        row, column = np.unravel_index(
            np.argmin(np.where(self.passing, self.ranks, np.inf)), self.states.shape
        )
        places = {it.name: shown(it.input, it.values[at]) for it, at in ((self.x, column), (self.y, row))}
        return places if self.passing[row, column] else {}

    def inputs_at(self, x: float, y: float) -> dict[str, Any] | None:
        """The design of the cell at a place; None where there is none."""
        cell = self.y.cell(y), self.x.cell(x)
        if self.states[cell] == states.NOT_COMPUTED:
            return None
        return {name: shown(self.model.input[name], it[cell]) for name, it in self.picks.items()}


def goal_of(problem: Problem) -> Objective:
    """What makes one passing design better than another: the study's objective, or else the model's."""
    usual = [
        Objective(it, 1 if key == "minimise" else -1) for key, it in (problem.model.objective or {}).items()
    ]
    quantities = [Objective(it.name, 1) for it in problem.model.outputs if it.quantity]
    moving = [it for it in usual + quantities if it.name in problem.stored or it.name in problem.varied]
    return next(iter([*problem.objectives, *moving]), Objective("u_max", 1))


def computed_region(
    problem: Problem, cut: Cut, budget: int = THOROUGH, between_blocks: Callable[[], None] = lambda: None
) -> Region:
    """The map from the model, in double precision and from about `budget` designs at the most."""
    levels = {name: _levels(problem, name, LEVELS) for name in cut.searched}
    x, y = _axes(problem, cut, budget // math.prod(map(len, levels.values())))
    plane = {x.name: x.values[None, :], y.name: y.values[:, None]}
    cells, thinned = _search(problem, cut, plane, levels, budget, between_blocks)
    caveat = thinned and (
        f"Each cell tried {thinned}. A cell that passes is certain, "
        "but in any cell a better design may have been missed."
    )
    return region_of(problem.model, cut, x, y, cells, thinned=caveat)


def best_design(problem: Problem, cut: Cut, budget: int = QUICK) -> tuple[dict[str, Any], str]:
    """The best values of `cut.best` with all else held, or the nearest miss; and what was thinned."""
    count = max(LEVELS, min(500, int(budget ** (1 / len(cut.best)))))
    levels = {name: _levels(problem, name, count) for name in cut.best}
    cell, thinned = _search(problem, replace(cut, x="", y=""), {}, levels, budget, lambda: None)
    return {name: shown(problem.model.input[name], cell[name][0, 0]) for name in levels}, thinned


def _search(
    problem: Problem, cut: Cut, plane: Layer, levels: Layer, budget: int, between_blocks: Callable[[], None]
) -> tuple[Layer, str]:
    """For each cell of the plane, the best among the levels and the cut's own design."""
    inputs, goal = problem.model.input, goal_of(problem)
    cells = math.prod(it.size for it in plane.values())
    tried, count = _combinations(levels, max(budget // cells, 8))
    if levels and all(cut.values.get(name) is not None for name in levels):
        tried = {name: np.append(raw(inputs[name], cut.values[name]), it) for name, it in tried.items()}
    held = {name: raw(inputs[name], it) for name, it in cut.held.items()}

    def layers() -> Iterator[Layer]:
        for part in blocks(max(map(len, tried.values()), default=1), max(DESIGNS_PER_CALL // cells, 1)):
            between_blocks()
            points = {name: it[part, None, None] for name, it in tried.items()}
            points |= {name: it[None] for name, it in plane.items()}
            evaluation = problem.evaluate(held | points)
            found = states.states_of(**{name: problem.read(evaluation, name) for name in VERDICT})
            yield points | {
                "(state)": found,
                "(u)": evaluation.u_max,
                "(rank)": states.rank(found, evaluation.u_max, goal.sign * evaluation.value(goal.name)),
                "(height)": evaluation.value(cut.contours) if cut.contours else np.nan,
            }

    return best_of(layers()), _thinning(problem, levels, count)


def _levels(problem: Problem, name: str, most: int) -> NDArray[Any]:
    item, variable = problem.model.input[name], problem.varied.get(name)
    if variable and variable.discrete:
        return variable.grid
    if isinstance(item, Word):
        return np.arange(len(item.choices))
    assert isinstance(item, Number)
    low, high = span(problem, item, None)
    return np.union1d(round_values(low, high, most, whole=item.whole), [low, high])


def _axes(problem: Problem, cut: Cut, cells: int) -> tuple[Axis, Axis]:
    """As fine as `cells` allows. What a short axis does not need goes to the other."""

    def axis(name: str, most: float) -> Axis:
        value = cut.values.get(name, problem.held.get(name))
        return axis_for(
            problem, name, value, int(np.clip(most, FEWEST_CELLS, MOST_CELLS)), cut.ranges.get(name)
        )

    x = axis(cut.x, cells / 1.3 / len(axis(cut.y, math.sqrt(cells) / 1.3).values))
    return x, axis(cut.y, cells / 1.3 / len(x.values))


def _combinations(levels: Mapping[str, NDArray[Any]], most: int) -> tuple[Layer, int]:
    """All combinations as flat columns, or a Latin hypercube of `most`, and how many that makes."""
    shape = [len(it) for it in levels.values()]
    if math.prod(shape) <= most:
        places = np.indices(shape).reshape(len(shape), math.prod(shape))
    else:
        random = np.random.default_rng(0)
        places = np.unique([random.permutation(np.arange(most) * n // most) for n in shape], axis=1)
        places = np.unique(np.column_stack([places, np.subtract(shape, 1)]), axis=1)
    return {name: it[at] for (name, it), at in zip(levels.items(), places, strict=True)}, places.shape[1]


def _thinning(problem: Problem, levels: Mapping[str, NDArray[Any]], tried: int) -> str:
    total = math.prod(map(len, levels.values()))
    smooth = [
        name
        for name in levels
        if isinstance(item := problem.model.input[name], Number) and not item.whole
        if not (name in problem.varied and problem.varied[name].discrete)
    ]
    if tried < total:
        return f"{tried:,} of {total:,} combinations"
    return " and ".join(f"{len(levels[name])} values of {name}" for name in smooth)


def best_of(layers: Iterable[Layer]) -> Layer:
    """Of arrays that broadcast to (designs, y, x), each cell's design of least rank."""

    def winners(layer: Layer) -> Layer:
        shape = np.broadcast_shapes(*map(np.shape, layer.values()))
        if shape[0] == 1:
            return {name: np.broadcast_to(it, shape) for name, it in layer.items()}
        best = np.argmin(np.broadcast_to(layer["(rank)"], shape), axis=0, keepdims=True)
        return {name: np.take_along_axis(np.broadcast_to(it, shape), best, 0) for name, it in layer.items()}

    found = [winners(layer) for layer in layers]
    joined = winners({name: np.concatenate([it[name] for it in found]) for name in found[0]})
    return {name: it[0] for name, it in joined.items()}


def region_of(model: Model, cut: Cut, x: Axis, y: Axis, cells: Layer, **about: Any) -> Region:
    found = cells["(state)"]
    heights = np.where(found == states.PASSES, cells["(height)"], np.nan).astype(float)
    picks = {name: it for name, it in cells.items() if name in model.input}
    return Region(
        model, cut, x, y, found, cells["(u)"].astype(float), heights, cells["(rank)"], picks, **about
    )
