"""The values that an input takes along an axis or a slider."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.models.inputs import Input, Number, Word
from optimizer.study.problem import Problem
from optimizer.text import number_text

FEWEST_STEPS = 5
"""Fewer values than this, or uneven ones, are a list of sizes: nothing lies between them."""


@dataclass(frozen=True, eq=False)
class Axis:
    """A row of cells. They lie at their `values`, or, if `listed`, at 0, 1, 2 ... under their names."""

    input: Input
    values: NDArray[Any]
    """Raw and rising."""
    listed: bool

    @classmethod
    def over(cls, item: Input, values: Any) -> "Axis":
        values = np.asarray(values)
        return cls(item, values, isinstance(item, Word) or not evenly_stepped(values))

    @property
    def name(self) -> str:
        return self.input.name

    @property
    def centres(self) -> NDArray[np.float64]:
        return (np.arange(len(self.values)) if self.listed else self.values).astype(float)

    @property
    def edges(self) -> NDArray[np.float64]:
        centres = self.centres
        half = 0.5 if self.listed else (centres[1] - centres[0]) / 2
        return np.append(centres - half, centres[-1] + half)

    def ticks(self, most: int) -> list[tuple[int, str]]:
        """The places and names of some cells of a listed axis."""
        every = math.ceil(len(self.values) / most)
        names = [number_text(shown(self.input, it), 9) for it in self.values[::every]]
        return [(at * every, name) for at, name in enumerate(names)]

    def place(self, value: Any) -> float | None:
        """Where a number or word lies, if it lies on this axis."""
        if value is None:
            return None
        if self.listed:
            found = np.flatnonzero(self.values == raw(self.input, value))
            return float(found[0]) if found.size else None
        return float(value) if self.edges[0] <= value <= self.edges[-1] else None

    def cell(self, place: float) -> int:
        return int(np.argmin(np.abs(self.centres - place)))


def raw(item: Input, value: Any) -> Any:
    """A number or word as the engine takes it. None is the default."""
    return item.code(value) if isinstance(item, Word) else float(item.encode(value))


def shown(item: Input, value: Any) -> Any:
    """A raw value as a user would type it."""
    return (*item.choices, None)[int(value)] if isinstance(item, Word) else float(value)


def evenly_stepped(values: NDArray[Any]) -> bool:
    steps = np.diff(values)
    return len(values) >= FEWEST_STEPS and bool(np.allclose(steps, steps[0], rtol=1e-6, atol=0))


def round_step(least: float) -> float:
    """The smallest of 1, 2, 2.5 and 5 times a power of ten that is at least so large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(float(f"{it * power:.3g}") for it in (1, 2, 2.5, 5, 10) if it * power >= least * (1 - 1e-9))


def tidy(values: Any) -> NDArray[np.float64]:
    """Without the last digits' noise, so that 0.1 + 0.2 is the 0.3 that a user types."""
    largest = np.max(np.abs(values)) or 1.0
    return np.asarray(np.round(values, 11 - math.ceil(math.log10(largest))))


def round_values(low: float, high: float, most: int, *, whole: bool = False) -> NDArray[np.float64]:
    """About `most` round values at the most, evenly spaced between two bounds."""
    step = round_step((high - low) / most)
    step = math.ceil(step) if whole else step
    return tidy(step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1.0))


def span(problem: Problem, item: Number, value: float | None) -> tuple[float, float]:
    """The study's range of an input, or else its typical one, widened to hold `value`."""
    variable = problem.varied.get(item.name)
    if variable and variable.low < variable.high:
        low, high = variable.from_unit(np.array([0.001, 0.999] if variable.distribution else [0.0, 1.0]))
    elif item.typical:
        low, high = item.typical
    else:
        centre = problem.held.get(item.name) or value
        low, high = sorted((0.5 * centre, 1.5 * centre)) if centre else (0.0, item.maximum or 10.0)
        high = high if item.maximum is None else min(high, item.maximum)
    if value is not None:
        low, high = min(low, value), max(high, value)
    return float(low), float(high if high > low else low + 1)


def axis_for(
    problem: Problem, name: str, value: Any, most: int, between: tuple[float, float] | None = None
) -> Axis:
    """About `most` cells that hold `value`. A study's own steps stay among them where there is room."""
    item, variable = problem.model.input[name], problem.varied.get(name)
    own = variable.grid if variable and variable.discrete and len(variable.grid) > 1 else None
    if isinstance(item, Word):
        codes = np.arange(len(item.choices)) if own is None else own
        return Axis.over(item, codes if value is None else np.union1d(codes, [item.code(value)]))
    assert isinstance(item, Number)
    low, high = between or span(problem, item, value)
    if own is not None and not between:
        if not evenly_stepped(own) and len(own) <= most:
            return Axis.over(item, own if value is None else np.union1d(own, [value]))
        if (low, high) == (own[0], own[-1]) and len(own) <= 1.3 * most:
            fitting = [it for it in (1, 2, 4, 5, 10, 20) if it * (len(own) - 1) <= 1.3 * most]
            parts = 1 if item.whole else fitting[-1]
            return Axis.over(item, tidy(np.linspace(low, high, parts * (len(own) - 1) + 1)))
    values = round_values(low, high, round(1.3 * most), whole=item.whole)
    return Axis.over(item, values if values.size else [low])
