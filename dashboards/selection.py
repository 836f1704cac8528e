"""Selecting, thinning and sorting a result's rows. Counts are always of all rows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboards import states
from dashboards.axes import shown
from dashboards.rows import Rows
from optimizer.engine.search.pool import non_dominated
from optimizer.models.inputs import Word
from optimizer.study.problem import Objective

Numbers = NDArray[np.intp]
MOST_DRAWN, MOST_OTHERS, MOST_LISTED = 600, 250, 100
ROUGH_SAMPLE = 20_000
MOST_OUTPUTS = 3
"""Beside `u_max`, unless the study has more objectives."""
HIGHEST_U = 3.0
"""An axis of `u_max` ends here, and holds all higher values at its end."""


@dataclass(frozen=True, eq=False)
class Scale:
    """A column along an axis from 0 to 1."""

    name: str
    low: float
    high: float
    codes: NDArray[Any] | None = None
    """Of a word input: the words that occur, which lie evenly spaced."""
    open_top: bool = False

    def place(self, values: Any) -> NDArray[np.float64]:
        if self.codes is not None:
            return np.asarray(np.interp(values, self.codes, np.linspace(0, 1, len(self.codes))))
        return np.asarray(
            np.clip((np.asarray(values, dtype=float) - self.low) / (self.high - self.low), 0, 1)
        )

    def interval(self, low: float, high: float) -> tuple[float, float]:
        """The raw values between two places. What reaches an end of the axis is open there."""
        if self.codes is not None:
            ends = np.interp([low, high], np.linspace(0, 1, len(self.codes)), self.codes).round(2).tolist()
        else:
            ends = [
                to_the_pixel(self.low + it * (self.high - self.low), self.high - self.low)
                for it in (low, high)
            ]
        return -math.inf if low <= 0 else ends[0], math.inf if high >= 1 else ends[1]


def to_the_pixel(value: float, axis_length: float) -> float:
    """Without the digits that a pointer cannot mean."""
    return round(value, 2 - math.floor(math.log10(axis_length)))


@dataclass(frozen=True, eq=False)
class Selection:
    count: int
    passing: int
    drawn: Numbers
    """A part of the selected rows that holds all those of the optimum and the front."""
    others: Numbers
    """Some rows that are not selected."""
    front: Numbers
    listed: Numbers


class Designs:
    """What the linked views share for one result."""

    def __init__(self, rows: Rows, goal: Objective) -> None:
        self.rows, self.goal = rows, goal
        self.model = rows.problem.model
        self._fronts: dict[tuple[str, ...], Numbers] = {}

    @cached_property
    def columns(self) -> list[str]:
        """The varied inputs, then the objectives and first quantities, then `u_max`."""
        problem = self.rows.problem
        outputs = [it.name for it in (*problem.objectives, self.goal) if it.name in problem.stored]
        further = [*problem.tie_break, *problem.settings.keep, *(it.name for it in problem.requirements)]
        quantities = [it for it in self.model.outputs if it.quantity]
        further += [it.name for it in (*quantities[:1], *(it for it in quantities if it.factors))]
        further = [name for name in further if name in self.measures and name in problem.stored]
        outputs = list(dict.fromkeys(outputs + further))[: max(MOST_OUTPUTS, len(problem.objectives))]
        return list(dict.fromkeys([*problem.varied, *(it for it in outputs if it != "u_max"), "u_max"]))

    @cached_property
    def measures(self) -> list[str]:
        """The numbers that can be traded against each other."""
        problem = self.rows.problem
        outputs = [it.name for it in problem.stored.values() if not (it.flag or it.choices)]
        inputs = [name for name, it in problem.varied.items() if not isinstance(it.input, Word)]
        others = [name for name in outputs if name[:2] != "u_" and name != "governing"]
        return [name for name in dict.fromkeys([*others, *inputs, "u_max"]) if name in self.rows]

    @cached_property
    def scales(self) -> dict[str, Scale]:
        """For each column that takes more than one value."""
        found = {}
        for name in self.columns:
            column, variable = self.rows.column(name), self.rows.problem.varied.get(name)
            known = np.isfinite(column)
            low = float(column.min(where=known, initial=np.inf)) if column.dtype.kind == "f" else 0.0
            high = float(column.max(where=known, initial=-np.inf)) if column.dtype.kind == "f" else 1.0
            if variable and isinstance(variable.input, Word):
                if len(variable.grid) > 1:
                    found[name] = Scale(name, low, high, variable.grid)
            elif name == "u_max" and low < high:
                found[name] = Scale(
                    name, min(low, 1), min(max(high, 1), HIGHEST_U), open_top=high > HIGHEST_U
                )
            elif high - low > 1e-9 * abs(high):
                found[name] = Scale(name, low, high)
        return found

    @cached_property
    def usual_pair(self) -> tuple[str, ...]:
        wanted = [it.name for it in (*self.rows.problem.objectives, self.goal)]
        wanted += [*self.rows.problem.tie_break, "u_max", *self.measures]
        varying = [name for name in dict.fromkeys(wanted) if name in self.scales and name in self.measures]
        return tuple(varying[:2]) if len(varying) > 1 else ()

    def sign(self, name: str) -> int:
        """1 where less is better."""
        return next((it.sign for it in (*self.rows.problem.objectives, self.goal) if it.name == name), 1)

    def selected(self, brushes: Mapping[str, tuple[float, float]], passing_only: bool) -> NDArray[np.bool_]:
        """For each row, whether it lies in every brush. A missing value lies in none."""
        inside: Any = np.True_
        for name in sorted(brushes, key=lambda it: self.rows.column(it).size):
            column, (low, high) = self.rows.column(name), brushes[name]
            inside = inside & ((column >= low) & (column <= high))
        inside = self.rows.flat(inside)
        return np.asarray(inside & self.rows.passing if passing_only else inside)

    def select(
        self, brushes: Mapping[str, tuple[float, float]], passing_only: bool, sort: str, pair: tuple[str, ...]
    ) -> Selection:
        rows, inside = self.rows, self.selected(brushes, passing_only)
        numbers = np.flatnonzero(inside)
        front = self.front(pair) if pair else numbers[:0]
        kept = np.concatenate([rows.answers, front])
        others = np.random.default_rng(0).choice(rows.count, min(MOST_OTHERS, rows.count), replace=False)
        return Selection(
            count=len(numbers),
            passing=int(np.count_nonzero(inside & rows.passing)),
            drawn=np.union1d(thinned(numbers), kept[inside[kept]]),
            others=others[~inside[others] & (rows.passing[others] | (not passing_only))],
            front=front,
            listed=self.first(numbers, sort, MOST_LISTED),
        )

    def front(self, pair: tuple[str, ...]) -> Numbers:
        """The passing rows that no other beats in both of two numbers, along the first."""
        if pair not in self._fronts:
            numbers = np.flatnonzero(self.rows.passing)
            x, y = (self.sign(it) * self.rows.flat(self.rows.column(it))[numbers] for it in pair)
            known = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
            # The front of a sample rules out nearly all rows before anything is sorted.
            rough = _front_of(x, y, thinned(known, ROUGH_SAMPLE))
            beaten = np.append(np.inf, y[rough])[np.searchsorted(x[rough], x[known], side="right")]
            self._fronts[pair] = numbers[_front_of(x, y, np.append(rough, known[y[known] < beaten]))]
        return self._fronts[pair]

    def first(self, numbers: Numbers, sort: str, count: int) -> Numbers:
        """The first rows in the order of a column; without one, the best first. Missing values come last."""
        rows, name = self.rows, sort.removeprefix("-")
        if sort:
            keys = np.nan_to_num(
                rows.flat(rows.column(name))[numbers] * (1 if name == sort else -1), nan=np.inf
            )
        else:
            passing = numbers[rows.passing[numbers]]
            numbers = passing if len(passing) >= count else numbers
            goal = self.goal.sign * rows.flat(rows.column(self.goal.name))[numbers]
            keys = states.rank(rows.states[numbers], rows.flat(rows.column("u_max"))[numbers], goal)
            keys[rows.states[numbers] == states.NOT_COMPUTED] = np.inf
        best = np.sort(np.argpartition(keys, count)[:count]) if len(keys) > count else np.arange(len(keys))
        best = numbers[best[np.argsort(keys[best], kind="stable")]]
        if sort or not len(numbers):
            return best
        answers = rows.answers[numbers[np.searchsorted(numbers[:-1], rows.answers)] == rows.answers]
        return np.concatenate([answers, best[~np.isin(best, answers)]])[:count]

    def values(self, name: str, numbers: Numbers) -> list[Any]:
        """Some rows of a column, with words as words."""
        item, found = self.model.input.get(name), self.rows.at(name, numbers)
        return [shown(item, it) for it in found] if item else list(found.tolist())


def thinned(numbers: Numbers, most: int = MOST_DRAWN) -> Numbers:
    """A random part, the same each time. A regular one would fall in step with a grid."""
    if len(numbers) <= most:
        return numbers
    return numbers[np.sort(np.random.default_rng(0).choice(len(numbers), most, replace=False))]


def _front_of(x: NDArray[Any], y: NDArray[Any], among: Numbers) -> Numbers:
    order = among[np.lexsort((y[among], x[among]))]
    return order[non_dominated(np.stack([x[order], y[order]], axis=1))]
