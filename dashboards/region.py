"""The feasible region over two inputs, as arrays: recomputed from the model, or read from a result."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboards import states
from dashboards.axes import FEWEST_STEPS, Axis, axis_for, raw, round_values, shown, span
from dashboards.rows import Rows
from dashboards.states import Key, States
from optimizer.engine.grid import DESIGNS_PER_CALL
from optimizer.models.batch import blocks
from optimizer.models.inputs import Number, Word, applies
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.study.problem import Objective, Problem

QUICK = 60_000
"""Designs in a map that answers a slider."""
THOROUGH = 3_000_000
MOST_CELLS, FEWEST_CELLS = 130, 24
"""Along one axis."""
LEVELS = 40
"""Values that stand for a continuous input under "best over all"."""
BINS = 24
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
    return _region(problem.model, cut, x, y, cells, thinned=caveat)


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

    return _best_of(layers()), _thinning(problem, levels, count)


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


def _best_of(layers: Iterable[Layer]) -> Layer:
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


def _region(model: Model, cut: Cut, x: Axis, y: Axis, cells: Layer, **about: Any) -> Region:
    found = cells["(state)"]
    heights = np.where(found == states.PASSES, cells["(height)"], np.nan).astype(float)
    picks = {name: it for name, it in cells.items() if name in model.input}
    return Region(
        model, cut, x, y, found, cells["(u)"].astype(float), heights, cells["(rank)"], picks, **about
    )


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
        best = _best_of(layers)["row"]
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
    return _region(problem.model, cut, x, y, cells, stored=True, thinned=thinned)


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


def home(result: Result, problem: Problem, rows: Rows | None) -> dict[str, Any]:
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


def default_region(result: Result, trusted: Iterable[Model] = ()) -> Region | None:
    """A result's usual map, through its optimum, which is `cut.values`. None if it has no map."""
    live, rows = result.live_problem(trusted), Rows.of(result)
    problem = live or result.problem
    cut = default_cut(problem, home(result, problem, rows), live=live is not None)
    if cut.x == cut.y:
        return None
    if live and result.complete:
        return computed_region(live, cut)
    return stored_region(rows, cut) if rows else None
