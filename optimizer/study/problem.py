"""A study resolved against its model: all that the engine needs, in a form that travels to workers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.models.batch import blocks, keep_freed_memory
from optimizer.models.catalogue import Record
from optimizer.models.design import Design, design_at
from optimizer.models.inputs import Table, Word
from optimizer.models.model import Model
from optimizer.models.outputs import Output
from optimizer.models.values import Flags, at_most
from optimizer.models.verdict import VERDICT, Evaluation, codes_or_values
from optimizer.study.requirements import Requirement
from optimizer.study.schema import Job
from optimizer.study.variables import Variable

Points = Mapping[str, Any]
"""Raw values by input name, as arrays that broadcast."""

AS_REQUIRED = Output("as_required", "", "meets the study's [require]", flag=True)


@dataclass(frozen=True)
class Objective:
    name: str
    sign: int
    """1 to minimise, -1 to maximise."""


@dataclass(frozen=True, eq=False)
class Problem:
    model: Model
    """With the user's tables."""
    job: str
    settings: Job
    title: str = ""
    fixed: Mapping[str, Any] = field(default_factory=dict)
    """The values under `[fixed]`, as numbers and words."""
    variables: Sequence[Variable] = ()
    cells: Sequence[Variable] = ()
    """The inputs under `[for_each]`."""
    requirements: Sequence[Requirement] = ()
    objectives: Sequence[Objective] = ()
    tie_break: Sequence[str] = ()
    tables: Mapping[str, Sequence[Record]] = field(default_factory=dict)
    notices: Sequence[str] = ()
    """What the user should know about how the study was read."""

    @cached_property
    def varied(self) -> dict[str, Variable]:
        """The cells' inputs, then the variables."""
        return {it.name: it for it in (*self.cells, *self.variables)}

    @cached_property
    def _encoded(self) -> dict[str, Any]:
        return self.model.encode(self.fixed)

    @cached_property
    def held(self) -> dict[str, Any]:
        """The value of every input that does not vary; None where the model derives it."""
        inputs = (it for it in self.model.inputs if it.name not in self.varied and not isinstance(it, Table))
        return {it.name: self.fixed.get(it.name, it.default) for it in inputs}

    @cached_property
    def words(self) -> dict[str, list[str]]:
        """The words that each word input takes in this study."""
        held = {name: [word] for name, word in self.held.items() if isinstance(word, str)}
        return held | {name: it.written() for name, it in self.varied.items() if isinstance(it.input, Word)}

    @cached_property
    def stored(self) -> dict[str, Output]:
        """The outputs that a result keeps."""
        named = {it.name for it in self.requirements} | {it.name for it in self.objectives}
        named |= {*self.settings.keep, *self.tie_break, *getattr(self.settings, "of", ())}
        kept = {
            name: output
            for name, output in self.model.output.items()
            if output.quantity or name in named or name in VERDICT or name.startswith(("u_", "warn_"))
        }
        return kept | ({AS_REQUIRED.name: AS_REQUIRED} if self.requirements else {})

    def with_fixed(self, values: Mapping[str, Any]) -> "Problem":
        return replace(self, fixed={**self.fixed, **values})

    def evaluate(self, points: Points) -> Evaluation:
        """The model at these points. They may name any input, and override a fixed one."""
        keep_freed_memory()
        encoded = dict(self._encoded)
        for name, raw in points.items():
            item = self.model.input[name]
            encoded[name] = item.choice(raw) if isinstance(item, Word) else np.asarray(raw, dtype=float)
        return self.model.evaluate(encoded)

    def as_required(self, evaluation: Evaluation) -> Flags:
        met: Flags = np.True_
        for requirement in self.requirements:
            met = met & at_most(requirement.ratio(evaluation), 1.0)
        return met

    def read(self, evaluation: Evaluation, name: str) -> Any:
        """A raw output, or input as used. In a study, `feasible` includes the requirements."""
        if name == AS_REQUIRED.name:
            return self.as_required(evaluation)
        if name == "feasible":
            return evaluation.feasible & self.as_required(evaluation)
        return codes_or_values(evaluation.value(name))

    def columns(self, points: Points, count: int, names: Sequence[str]) -> dict[str, NDArray[Any]]:
        """`read` for each name at `count` points, given as flat columns or scalars."""
        parts: dict[str, list[NDArray[Any]]] = {name: [] for name in names}
        for rows in list(blocks(count)) or [slice(0, 0)]:
            evaluation = self.evaluate(
                {name: raw[rows] if np.ndim(raw) else raw for name, raw in points.items()}
            )
            for name in parts:
                parts[name].append(np.broadcast_to(self.read(evaluation, name), rows.stop - rows.start))
        return {name: np.concatenate(arrays) for name, arrays in parts.items()}

    def design(self, point: Points, *, optimum: bool = False) -> Design:
        """One point, evaluated on its own in double precision. A missed requirement is a broken limit."""
        evaluation = self.evaluate(point)
        missed = [it for it in self.requirements if not at_most(it.ratio(evaluation), 1.0)]
        design = design_at(evaluation, optimum=optimum)
        if missed and evaluation.has_result:
            design["limits"]["require"] = "; ".join(f"your requirement {it}" for it in missed)
            design["outputs"]["feasible"] = False
        return design
