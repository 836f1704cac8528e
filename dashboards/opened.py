"""A result as the dashboard works with it. All visitors share one, and none changes it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from dashboards import region, states
from dashboards.address import View
from dashboards.axes import raw
from dashboards.home import default_cut, home_values
from dashboards.region import Cut, Region
from dashboards.rows import Rows
from dashboards.selection import Designs
from dashboards.stored_region import stored_region
from optimizer.errors import InputError
from optimizer.models.design import Design, words_of
from optimizer.models.inputs import Number, Word
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.study.problem import Problem

Values = Mapping[str, Any]
SPOT_CHECKS = 64
"""Stored designs that are computed again, to see whether the model still gives the same."""


class Opened:
    def __init__(self, result: Result, trusted: Iterable[Model] = ()) -> None:
        self.result, self.name = result, result.path.name
        live, self.why_not_live = _live_problem(result, trusted)
        self.live = live is not None
        """Whether the model computes. If not, every view shows stored designs."""
        self.problem = live or result.problem
        self.model = self.problem.model
        with result.reading():
            self.rows = Rows.of(result)
            self.goal = region.goal_of(self.problem)
            self.designs = Designs(self.rows, self.goal) if self.rows else None
            values = home_values(result, self.problem, self.rows)
            self.home = View(default_cut(self.problem, values, live=self.live))
            self.model_changed = self.live and not self._agrees_with_store()

    def _agrees_with_store(self) -> bool:
        if self.rows is None:
            return True
        some = np.random.default_rng(0).integers(self.rows.count, size=SPOT_CHECKS)
        some = some[~np.isin(self.rows.states[some], (states.NOT_COMPUTED, states.NO_RESULT))]
        points = {name: self.rows.at(name, some) for name in self.model.input if name in self.rows}
        points = {name: it for name, it in points.items() if name not in self.rows.problem.stored}
        now = self.problem.columns(points, len(some), ["u_max", "feasible"])
        then = np.minimum(self.rows.at("u_max", some), 1e30)
        same = np.allclose(np.minimum(now["u_max"], 1e30), then, rtol=1e-5, equal_nan=True)
        return same and np.array_equal(now["feasible"], self.rows.passing[some])

    @cached_property
    def movable(self) -> list[str]:
        """The inputs that a visitor can change, in declared order."""
        names = [it.name for it in self.model.inputs if isinstance(it, Number | Word)]
        return [name for name in names if self.live or (self.rows and name in self.problem.varied)]

    @property
    def has_map(self) -> bool:
        stored = self.rows is not None and self.result.kind not in ("table", "local")
        return self.home.cut.x != self.home.cut.y and (self.live or stored)

    @property
    def optimum(self) -> Values | None:
        """The varied inputs of the study's one answer, as they are printed."""
        return self.home.cut.values if self.result.summary.get("printed") else None

    def moved(self, values: Values) -> dict[str, Any]:
        """The values that differ from what the study held fixed."""
        held = self.problem.held
        return {name: it for name, it in values.items() if name in held and it != held[name]}

    def settled(self, values: Values) -> dict[str, Any]:
        """Values that name a design on show: all varied inputs, and the fixed ones that were moved."""
        varied = {name: values.get(name, it) for name, it in self.home.cut.values.items()}
        if self.live:
            return varied | self.moved(values)
        return varied | self.rows.inputs(self.rows.nearest(varied)) if self.rows else {**self.home.cut.values}

    def design(self, values: Values) -> Design | None:
        """Computed in double precision, or else as it is stored. None if it is neither."""
        summary = self.result.summary
        told = summary.get("printed") or summary.get("nearest_miss") or summary.get("centre")
        if told and not self.model_changed and values.items() <= told["inputs"].items():
            return told  # type: ignore[no-any-return]
        if self.live:
            return self.problem.design({name: raw(self.model.input[name], it) for name, it in values.items()})
        return _stored_design(self.rows, self.rows.nearest(values)) if self.rows else None

    def quick_map(self, cut: Cut) -> Region:
        """An unfinished grid shows its gaps for as long as the cut lies within it."""
        stored = self.rows and (not self.live or (self.rows.gridded and not self.result.complete))
        found = self._stored_map(cut) if stored else None
        return found or region.computed_region(self.problem, self._anchored(cut), region.QUICK)

    def thorough_map(self, cut: Cut, between_blocks: Callable[[], None]) -> Region:
        """A large grid already holds what would take long to compute."""
        stored = self.rows and self.rows.gridded and self.rows.count > region.THOROUGH
        found = self._stored_map(cut) if stored and not self.model_changed else None
        return found or region.computed_region(
            self.problem, self._anchored(cut), region.THOROUGH, between_blocks
        )

    def _stored_map(self, cut: Cut) -> Region | None:
        assert self.rows
        if self.live and not {cut.x, cut.y} <= set(self.problem.varied):
            return None
        if self.live and cut.contours and cut.contours not in self.rows:
            return None
        return stored_region(self.rows, cut, self.goal)

    def _anchored(self, cut: Cut) -> Cut:
        """The study's own answer is always among the designs tried, whichever is on show."""
        own = {**self.problem.held, **self.home.cut.values}
        return replace(cut, values={**cut.values, **{name: own[name] for name in cut.searched}})


def _live_problem(result: Result, trusted: Iterable[Model]) -> tuple[Problem | None, str]:
    name = result.problem.model.name
    try:
        live = result.live_problem(trusted)
    except InputError as error:
        return None, f"The study no longer fits the model {name}: {error}"
    return live, (
        ""
        if live
        else f"The model {name} is a user's own, and a result never runs Python. To recompute, whoever "
        "starts the dashboard must name it: verbund dashboard --model FILE.py:NAME."
    )


def _stored_design(rows: Rows, row: int) -> Design | None:
    problem, state = rows.problem, rows.states[row]
    model = problem.model
    if state == states.NOT_COMPUTED or (state == states.NO_RESULT and rows.result.kind == "table"):
        return None
    outputs: dict[str, Any] = {}
    for name, item in model.output.items():
        value = rows.at(name, np.array([row]))[0].item() if name in rows else None
        if item.choices or name == "governing":
            outputs[name] = "" if value is None else (*item.choices, "")[value]
        else:
            outputs[name] = bool(value) if item.flag else math.nan if value is None else value
    outputs["feasible"] = bool(state == states.PASSES)
    broken = outputs["out_of_range"]
    limits = {broken: f"needs {model.limit[broken].text}"} if broken else {}
    if state == states.MISSES_REQUIREMENT:
        limits["require"] = f"your requirements: {', '.join(map(str, problem.requirements))}"
    inputs = problem.held | rows.inputs(row, [name for name in model.input if name in rows])
    return {
        "inputs": inputs,
        "derived": {},
        "outputs": outputs,
        "limits": limits,
        "warnings": {it.output.name: it.message for it in model.advisories if outputs[it.output.name]},
        "standing": model.standing_for(words_of(model, inputs)),
        "lead": [],
    }
