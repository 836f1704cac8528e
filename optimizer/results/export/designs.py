"""A result's designs as rows, whatever its layout, read a slab at a time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optimizer.errors import InputError
from optimizer.models.batch import blocks
from optimizer.models.inputs import applies
from optimizer.models.values import at_most
from optimizer.models.verdict import VERDICT
from optimizer.results.chunks import read_tally
from optimizer.results.fields import words_of_codes
from optimizer.results.result import TALLY, Result
from optimizer.study.problem import Problem
from optimizer.tables.cases import ID
from optimizer.tables.spelling import near_miss

DESIGNS_PER_SLAB = 250_000
ROWS_PER_BLOCK = 20_000
PASSES_CHECKS = "passes_checks"
UNFINISHED = "unfinished"
_VERDICT_FIRST = ("best", "pareto", "feasible", PASSES_CHECKS, "as_required", "stopped_by", *VERDICT)

Block = dict[str, NDArray[Any]]
"""Some rows by column. A column without a dimension holds for all rows."""
Numbers = NDArray[np.intp]
"""Positions in the result's `feasible`, flattened."""


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    meaning: str
    role: str
    """`id`, `varied`, `output` or `fixed`."""


class Designs:
    """The rows to export: all, or those in `rows` in that order; with `passing`, only those that pass.

    What was never computed and an empty cell of a span-load table are no designs, and have no row: read
    back, their blank inputs would stand for the default design.
    """

    def __init__(self, result: Result, rows: ArrayLike | None = None, *, passing: bool = False) -> None:
        self.result, self.problem, self.passing = result, result.problem, passing
        with result.reading():
            self._tally = read_tally(result.path) if (result.path / TALLY / "zarr.json").exists() else None
            if not result.complete and (self._tally is None or np.isnan(self._tally[:, 0]).all()):
                raise InputError(
                    f"{result.path} is UNFINISHED, and holds no design yet. Run its study again to resume it."
                )
            self.stored = {str(name): it for name, it in result.dataset.variables.items()}
            self.dims, self.shape = self.stored["feasible"].dims, self.stored["feasible"].shape
        self.size = math.prod(self.shape)
        self.selection = None if rows is None else np.asarray(rows, dtype=np.intp).ravel()
        if self.selection is not None and np.any((self.selection < 0) | (self.selection >= self.size)):
            raise InputError(f"the designs of {result.path} are numbered from 0 to {self.size - 1:,}.")

    @cached_property
    def live(self) -> Problem | None:
        """The study on today's model; None for a user's model, and for one that no longer takes it."""
        try:
            return self.result.live_problem()
        except InputError:
            return None

    @cached_property
    def fixed(self) -> dict[str, Any]:
        """The inputs that all rows share: the study's own, the main ones, and any whose default has moved."""
        problem, named = self.problem, (self.live or self.problem).fixed
        return {
            name: value
            for name, value in problem.held.items()
            if value is not None and name not in self.stored
            if name in named or ((it := problem.model.input[name]).main and applies(it.when, problem.words))
        }

    @cached_property
    def columns(self) -> list[Column]:
        """What tells the designs apart, then the verdict and the other outputs, then what they share."""
        model = self.problem.model
        about = {name: (it.attrs["units"], it.attrs["long_name"]) for name, it in self.stored.items()}
        about |= {name: (model.input[name].unit, model.input[name].meaning) for name in self.fixed}
        about[ID] = ("", "the design's position in the result, from 0")
        if self.problem.requirements:
            about["feasible"] = ("", "in range, every check passes, and the study's [require] is met")
            about[PASSES_CHECKS] = ("", "in range, and every check passes: the verdict of `verbund check`")
        if not self.result.complete:
            about[UNFINISHED] = ("", "the result is unfinished, so designs are missing")
        goals = [it.name for it in self.problem.objectives if it.name in model.output]
        roles = {
            "id": [ID],
            "varied": [name for name in (*self.problem.varied, *model.input) if name in self.stored],
            "output": [UNFINISHED, "moved", *goals, *_VERDICT_FIRST, *model.output, *self.stored],
            "fixed": list(self.fixed),
        }
        found: dict[str, Column] = {}
        for role, names in roles.items():
            for name in filter(about.__contains__, names):
                found.setdefault(name, Column(name, *about[name], role))
        return list(found.values())

    def header(self, column: Column) -> str:
        """`h [mm]`. A name of our own that the reader would take for a misspelt input is marked `info_`."""
        model = self.problem.model
        ours = column.name not in {ID, *model.input, *model.output}
        mark = "info_" if ours and near_miss(column.name, model.input) else ""
        return mark + titled(column.name, column.unit)

    @cached_property
    def count(self) -> int:
        if self._tally is not None and self.selection is None:
            return int(np.nansum(self._tally[:, int(self.passing)]))
        return sum(map(len, self._chosen()))

    def blocks(self) -> Iterator[Block]:
        """The rows, with words as words and NaN for a missing number."""
        shared = {
            name: np.array(it, dtype=object if isinstance(it, str) else float)
            for name, it in self.fixed.items()
        }
        shared |= {} if self.result.complete else {UNFINISHED: np.array(True)}
        for numbers in self._chosen():
            slab = self._read(list(self.stored), numbers)
            for rows in blocks(len(numbers), ROWS_PER_BLOCK):
                block = {name: self.decoded(name, values[rows]) for name, values in slab.items()}
                self._restore_inputs(block)
                if self.problem.requirements:
                    block[PASSES_CHECKS] = block["in_range"] & at_most(block["u_max"], 1.0)
                yield {ID: numbers[rows]} | block | shared

    def decoded(self, name: str, values: NDArray[Any]) -> NDArray[Any]:
        attributes = self.stored[name].attrs
        return words_of_codes(values, attributes) if "flag_values" in attributes else values

    def computed(self, positions: Sequence[Any]) -> NDArray[np.bool_]:
        """For positions along each dimension, whether the chunk there is whole."""
        assert self._tally is not None
        sides = self.stored["feasible"].encoding["chunks"]
        done = np.isfinite(self._tally[:, 0]).reshape(-(-np.array(self.shape) // sides))
        return np.asarray(done[tuple(at // side for at, side in zip(positions, sides, strict=True))])

    def _chosen(self) -> Iterator[Numbers]:
        if self.selection is None:
            batches = map(np.arange, self._slab_starts[:-1], self._slab_starts[1:])
        else:
            batches = map(self.selection.__getitem__, blocks(len(self.selection), DESIGNS_PER_SLAB))
        for numbers in batches:
            if not self.result.complete:
                numbers = numbers[self.computed(np.unravel_index(numbers, self.shape))]
            if len(numbers) and (self.passing or self.result.kind == "table"):
                numbers = numbers[self._read(["feasible"], numbers)["feasible"]]
            if len(numbers):
                yield numbers

    @cached_property
    def _slab_starts(self) -> Numbers:
        """Runs of rows that are boxes too, and so can be read in one piece. The last entry is the end."""
        lengths = [math.prod(self.shape[at:]) for at in range(len(self.shape) + 1)]
        at = next(at for at, length in enumerate(lengths) if at and length <= DESIGNS_PER_SLAB)
        within = np.arange(0, lengths[at - 1], DESIGNS_PER_SLAB // lengths[at] * lengths[at])
        return np.append(np.add.outer(np.arange(0, self.size, lengths[at - 1]), within), self.size)

    def _read(self, names: Sequence[str], numbers: Numbers) -> Block:
        """Stored values at any rows."""
        order = np.argsort(numbers, kind="stable")
        groups = np.split(numbers[order], np.searchsorted(numbers[order], self._slab_starts))
        parts = [self._read_in_slab(names, group) for group in groups if len(group)]
        if len(parts) == 1 and np.all(np.diff(order) > 0):
            return parts[0]
        return {name: np.concatenate([it[name] for it in parts])[np.argsort(order)] for name in names}

    def _read_in_slab(self, names: Sequence[str], numbers: Numbers) -> Block:
        positions = dict(zip(self.dims, np.unravel_index(numbers, self.shape), strict=True))
        box = {dim: slice(at.min(), at.max() + 1) for dim, at in positions.items()}
        shape = [it.stop - it.start for it in box.values()]
        within = np.ravel_multi_index([positions[dim] - it.start for dim, it in box.items()], shape)
        block = {}
        with self.result.reading():
            for name in names:
                part = self.stored[name].isel(box, missing_dims="ignore").load()
                values = part.set_dims(self.dims).values
                values = values if values.dtype.kind in "biuf" else values.astype(object)
                block[name] = np.broadcast_to(values, shape).ravel()[within]
        return block

    def _restore_inputs(self, block: Block) -> None:
        """Make each input what was given. A local sensitivity stores what the model made of it."""
        for name in block.keys() & self.problem.model.input.keys():
            values, blank = block[name], "" if block[name].dtype == object else np.nan
            if self.result.kind == "local":
                centre = self.result.summary["centre"]["inputs"][name]
                block[name] = np.where(block["moved"] == name, values, blank if centre is None else centre)
            elif np.any(values == "" if values.dtype == object else np.isnan(values)):
                with self.result.reading():
                    raise LookupError(f"values of {name} are missing")


def titled(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name
