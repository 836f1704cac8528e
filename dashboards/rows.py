"""A result's stored designs as numbered rows, whatever its layout. Visitors share one, read-only."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dashboards import states
from dashboards.axes import raw, shown
from optimizer.engine.grid import gather
from optimizer.models.inputs import Word
from optimizer.results.fields import DESIGN
from optimizer.results.result import Result

MOST_ROWS = 50_000_000
"""Beyond this, a result's columns are not held in memory."""
VERDICT = ("feasible", "in_range", "out_of_range", "u_max", "governing")


class Rows:
    """A column keeps only the dimensions that it depends on, and broadcasts to `shape`."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.problem = result.problem
        self.dims = tuple(map(str, result.dataset["feasible"].dims))
        self.shape = tuple(result.dataset.sizes[dim] for dim in self.dims)
        self.count = math.prod(self.shape)
        self._columns: dict[str, NDArray[Any]] = {}

    @classmethod
    def of(cls, result: Result) -> "Rows | None":
        """None for a result without designs, or with too many."""
        needed = {*VERDICT, *result.problem.varied}
        if not needed <= set(result.dataset.variables):
            return None
        return cls(result) if 0 < result.dataset["feasible"].size <= MOST_ROWS else None

    def __contains__(self, name: str) -> bool:
        return name in self.result.dataset.variables

    @property
    def gridded(self) -> bool:
        return DESIGN not in self.dims

    def _read(self, name: str) -> NDArray[Any]:
        with self.result.reading():
            variable = self.result.dataset[name].variable.copy(deep=False)
            values = np.asarray(variable.set_dims(self.dims).values)
            item = self.problem.model.input.get(name)
            if isinstance(item, Word):
                codes = np.full(values.shape, -1, dtype=np.int16)
                for word in self.problem.words.get(name, item.choices):
                    codes[values == word] = item.code(word)
                return codes
            return values - 1 if "flag_values" in variable.attrs else values

    def column(self, name: str) -> NDArray[Any]:
        """Raw values: a word is its position among the choices, or -1."""
        if name not in self._columns:
            self._columns[name] = self._read(name)
        return self._columns[name]

    def at(self, name: str, rows: NDArray[np.intp]) -> NDArray[Any]:
        column = self.column(name)
        return column.ravel()[rows] if column.shape == self.shape else gather(column, self.shape, rows)

    def flat(self, values: Any) -> NDArray[Any]:
        """One value for each row."""
        return np.broadcast_to(values, self.shape).ravel()

    @cached_property
    def states(self) -> states.States:
        """What was never written is neither in range nor beyond a limit."""
        in_range = self._read("in_range")
        found = states.states_of(
            feasible=self._read("feasible"),
            in_range=in_range,
            u_max=self.column("u_max"),
            governing=self._read("governing"),
            as_required=self._read("as_required") if "as_required" in self else True,
        )
        # A run that died between two files of a chunk left numbers that pass, and no verdict.
        found[(found >= states.FIRST_CHECK) & (self.column("u_max") <= 1)] = states.NOT_COMPUTED
        blank = states.NO_RESULT if self.result.kind == "table" else states.NOT_COMPUTED
        found[~in_range & (self._read("out_of_range") < 0)] = blank
        return found.ravel()

    @cached_property
    def passing(self) -> NDArray[np.bool_]:
        return np.asarray(self.states == states.PASSES)

    @cached_property
    def answers(self) -> NDArray[np.intp]:
        """The rows of the optimum or the Pareto front."""
        marks = [self.flat(self._read(name)) for name in ("best", "pareto") if name in self]
        return np.flatnonzero(marks[0] & self.passing) if marks else np.empty(0, dtype=np.intp)

    @property
    def optimum(self) -> NDArray[np.intp]:
        """The row of the study's one answer, or none."""
        return self.answers[: int(self.result.kind == "optimum")]

    def inputs(self, row: int, names: Iterable[str] | None = None) -> dict[str, Any]:
        """The varied inputs of one row as a user would type them, without those that it lacks."""
        values = {
            name: shown(self.problem.model.input[name], self.at(name, np.array([row]))[0])
            for name in (self.problem.varied if names is None else names)
        }
        return {name: it for name, it in values.items() if it is not None and it == it}

    def find(self, values: Mapping[str, Any]) -> NDArray[np.intp]:
        """The first row with exactly these varied inputs, or none."""
        matches = (
            self.column(name) == raw(it.input, values[name]) for name, it in self.problem.varied.items()
        )
        return np.flatnonzero(self.flat(reduce(np.logical_and, matches, np.True_)))[:1]

    def nearest(self, values: Mapping[str, Any]) -> int:
        """The row whose varied inputs are closest to these. Listed values count before continuous ones."""
        away: Any = 0.0
        for name, variable in self.problem.varied.items():
            if name in values and (name in self.dims or not self.gridded):
                gap = np.abs(self.column(name) - raw(variable.input, values[name]))
                away = away + gap / (np.fmax.reduce(gap, axis=None) or 1) * (1e6 if variable.discrete else 1)
        return int(np.argmin(self.flat(np.nan_to_num(away, nan=np.inf))))
