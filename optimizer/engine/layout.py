"""Where a sweep's designs lie in its store, and which dimensions each output needs."""

import math
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.grid import DESIGNS_PER_CALL, Axis, Box, box_shape, cut, mesh
from optimizer.models.batch import BLOCK
from optimizer.models.verdict import VERDICT, codes_or_values
from optimizer.results.fields import DESIGN, Field, field_of
from optimizer.study.problem import Problem

DESIGNS_PER_CHUNK = 1_000_000
GRID_BLOCK = 450_000
"""Threads wait for each other between array operations, so a sweep gains from few and large ones."""
SAMPLES_PER_CHUNK = 250_000
MOST_PROBED = 3 * DESIGNS_PER_CALL


@dataclass(frozen=True)
class Layout:
    """A full grid has one dimension per variable. A Sobol sample has the one dimension `design`."""

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    chunk: tuple[int, ...]
    fields: tuple[Field, ...]
    """All but a grid's coordinates."""
    sampled: bool

    @cached_property
    def count(self) -> int:
        return math.prod(self.shape)

    @property
    def designs_per_call(self) -> int:
        return BLOCK if self.sampled else GRID_BLOCK

    def along(self, field: Field, values: tuple[Any, ...]) -> tuple[Any, ...]:
        """Of one value per dimension, those of the field's own dimensions."""
        return tuple(value for dim, value in zip(self.dims, values, strict=True) if dim in field.dims)

    def axes(self, problem: Problem, box: Box) -> list[Axis]:
        """The raw inputs of the designs in a box."""
        if not self.sampled:
            return cut([{it.name: it.grid} for it in problem.variables], box)
        shares = sobol_rows(len(problem.variables), box[0], problem.settings.seed)
        # Columns go by name, so that the order of lines in a study file does not change the sample.
        ordered = sorted(problem.variables, key=lambda it: it.name)
        return [{it.name: it.from_unit(column) for it, column in zip(ordered, shares.T, strict=True)}]


def sobol_rows(dimensions: int, rows: slice, seed: int) -> NDArray[np.float64]:
    """Some rows of one scrambled Sobol sequence in the unit cube."""
    from scipy.stats import qmc

    sequence = qmc.Sobol(dimensions, bits=32, rng=seed)
    if rows.start:
        sequence.fast_forward(rows.start)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")
        return np.asarray(sequence.random(rows.stop - rows.start))


def sample_layout(problem: Problem, samples: int) -> Layout:
    items = [*(it.input for it in problem.variables), *problem.stored.values()]
    fields = tuple(field_of(item, (DESIGN,), precise=False) for item in items)
    return Layout((DESIGN,), (samples,), (min(samples, SAMPLES_PER_CHUNK),), fields, sampled=True)


def grid_layout(problem: Problem) -> Layout:
    dims, shape = tuple(problem.varied), tuple(len(it.grid) for it in problem.variables)
    needed = _dimensions_needed(problem)
    fields = tuple(
        field_of(output, tuple(dim for dim in dims if dim in needed.get(name, dims)), precise=False)
        for name, output in problem.stored.items()
    )
    return Layout(dims, shape, box_shape(shape, DESIGNS_PER_CHUNK), fields, sampled=False)


def _dimensions_needed(problem: Problem) -> dict[str, set[str]]:
    """For each of the model's own outputs, the variables that it broadcasts along.

    An output is blank where a design has no result, so it also needs the variables that decide that.
    """
    first = {name: it.grid[:1] for name, it in problem.varied.items()}
    probes = {name: problem.evaluate(first | {name: np.repeat(raw, 2)}) for name, raw in first.items()}
    blanking: set[str] = set()
    deciders: dict[frozenset[str], list[int]] = {}
    for at, condition in enumerate(next(iter(probes.values())).conditions):
        if condition.limit.no_result:
            names = frozenset(
                name for name, probe in probes.items() if np.size(probe.conditions[at].holds) > 1
            )
            deciders.setdefault(names, []).append(at)
    for names, positions in deciders.items():
        axes = [{name: problem.varied[name].grid} for name in names]
        if math.prod(len(problem.varied[name].grid) for name in names) > MOST_PROBED:
            blanking |= names
            continue
        conditions = problem.evaluate(first | mesh(axes)).conditions
        if not all(np.all(conditions[at].holds) for at in positions):
            blanking |= names
    return {
        output: blanking
        | {name for name, it in probes.items() if np.size(codes_or_values(it.raw[output])) > 1}
        for output in problem.stored.keys() & problem.model.output.keys() - set(VERDICT)
    }
