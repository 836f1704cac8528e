"""What `[sensitivity]` and `[scatter]` share: a sample, streamed like a sweep and then read back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import zarr
from numpy.typing import NDArray

from optimizer.engine.job import Job, Plan
from optimizer.engine.layout import Layout
from optimizer.engine.sweep import streamed
from optimizer.errors import InputError
from optimizer.results.fields import Field, field_of
from optimizer.study.problem import Problem

MOST_SAMPLED = 20_000_000
"""The statistics hold one whole variable in memory at a time."""
DESIGNS_PER_CHUNK = 72_000
CONFIDENCE = 0.95
_SWEEP_COUNTS = ("evaluated", "feasible", "governing", "out_of_range")


@dataclass(frozen=True)
class Sample:
    """The stored designs of a finished sample."""

    problem: Problem
    store: Path

    def __getitem__(self, name: str) -> NDArray[Any]:
        return np.asarray(zarr.open_array(self.store / name, mode="r")[...])

    def limits_broken(self, among: Any = slice(None)) -> dict[str, int]:
        """How many of some designs break each limit first."""
        limits = self.problem.model.limit
        counts = np.bincount(self["out_of_range"][among], minlength=len(limits) + 1)[1:]
        return {name: int(count) for name, count in zip(limits, counts, strict=True) if count}

    def warnings(self) -> dict[str, int]:
        """How many designs carry each warning, whether they pass or not."""
        names = (it.output.name for it in self.problem.model.advisories)
        return {name: count for name in names if (count := int(np.count_nonzero(self[name])))}


def sample_fields(problem: Problem, layout: Layout, precise: Iterable[str]) -> tuple[Field, ...]:
    """The layout's fields, with those that the statistics rest on in double precision."""
    names = set(precise)
    return tuple(
        field_of(problem.stored[it.name], it.dims) if it.name in names else it for it in layout.fields
    )


def sampled(
    problem: Problem, layout: Layout, kind: str, opening: str, analyse: Callable[[Sample], dict[str, Any]]
) -> Plan:
    """A plan that streams the sample, and adds what `analyse` makes of it to the counts."""
    for it in problem.variables:
        if it.distribution and getattr(it.input, "whole", False):
            raise InputError(
                f"[vary] {it.name}: this is a whole number, which no distribution draws. List its values."
            )
    sweep = streamed(problem, layout)

    def solve(job: Job) -> dict[str, Any]:
        counts = sweep.solve(job)
        sample = Sample(problem, job.destination.store)
        return {key: counts[key] for key in _SWEEP_COUNTS} | {"warnings": sample.warnings()} | analyse(sample)

    return Plan(kind, f"{opening}: {sweep.announcement}", solve, sweep.size)
