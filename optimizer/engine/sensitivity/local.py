"""`method = "local"`: one input at a time is moved away from one design, the centre."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.engine.job import Job, Plan
from optimizer.errors import InputError
from optimizer.models.design import Design, used_inputs
from optimizer.models.inputs import Number, Word
from optimizer.results.fields import DESIGN, field_of, stored_values
from optimizer.results.sampling_wording import local_notes
from optimizer.results.store import write_fields
from optimizer.study.problem import Problem
from optimizer.study.variables import Variable

SHARE = 0.1
"""How far each main input moves to either side if the study has no `[vary]`."""
TAIL = 0.05
"""An input with a distribution moves from this quantile to its mirror."""
DEFAULT_POINTS, FEWEST_POINTS, MOST_POINTS = 101, 3, 10_001
ZOOMS, POINTS_PER_ZOOM = 4, 33
"""A change between two points is located to 32 ** -4 of their distance."""
MOST_LOCATED = 50
MOVED = Word("moved", "", "the input that is moved; empty for the centre")
STATE = ("governing", "out_of_range", "feasible")

Columns = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Line:
    """The raw values that one input takes, rising."""

    variable: Variable
    values: NDArray[Any]

    @property
    def name(self) -> str:
        return self.variable.name

    def shown(self, raw: Any) -> Any:
        return self.variable.shown(raw).tolist()


def plan(problem: Problem, of: Sequence[str], samples: int | None) -> Plan:
    points = samples or DEFAULT_POINTS
    if not FEWEST_POINTS <= points <= MOST_POINTS:
        raise InputError(
            f"[sensitivity] samples: for `local` this is the number of points along each input, "
            f"{FEWEST_POINTS} to {MOST_POINTS:,}, not {points:,}. Leave it out for {DEFAULT_POINTS}."
        )
    if MOVED.name in problem.varied or MOVED.name in problem.stored:
        raise InputError(f"a local sensitivity needs the name {MOVED.name!r} for itself. Rename the model's.")
    centre = problem.design({})
    at_centre = centre["inputs"] | centre["derived"]
    variables, unmoved = (problem.variables, []) if problem.variables else _main_inputs(problem, centre)
    if not variables:
        raise InputError("[sensitivity]: no input can be moved by a share. Give ranges under [vary].")
    lines = [_line(it, at_centre[it.name], points) for it in sorted(variables, key=lambda it: it.name)]
    count = 1 + sum(len(it.values) for it in lines)
    announcement = f"One input at a time around one design: {count:,} designs."
    return Plan("local", announcement, partial(_solve, of, centre, lines, unmoved))


def _main_inputs(problem: Problem, centre: Design) -> tuple[list[Variable], list[str]]:
    """The main numbers (all, if none is marked) moved by `SHARE`, whole ones by 1; and those that are 0."""
    model, used = problem.model, used_inputs(problem.model, centre)
    numbers = [it for it in model.inputs if isinstance(it, Number) and it.name in used]
    variables, unmoved = [], []
    for item in [it for it in numbers if it.main] or numbers:
        value = used[item.name]
        if item.whole:
            values = value + np.array([-1.0, 0.0, 1.0])
            variables.append(Variable.over(item, values[item.possible(values) | (values == value)]))
        elif value:
            low, high = sorted(float(f"{value * factor:.12g}") for factor in (1 - SHARE, 1 + SHARE))
            if item.maximum is not None:
                high = min(high, max(item.maximum, value))
            variables.append(Variable(item, low=low, high=high))
        else:
            unmoved.append(item.name)
    return variables, unmoved


def _line(variable: Variable, centre: Any, points: int) -> Line:
    if isinstance(variable.input, Word):
        return Line(variable, variable.grid)
    if variable.discrete:
        spaced = np.linspace(0, len(variable.grid) - 1, min(points, len(variable.grid)))
        values = variable.grid[np.rint(spaced).astype(np.intp)]
    else:
        ends = variable.from_unit(np.array([TAIL, 1 - TAIL] if variable.distribution else [0.0, 1.0]))
        values = np.linspace(ends[0], ends[1], points)
    if centre is not None and values[0] <= centre <= values[-1]:
        values = np.append(values[~np.isclose(values, centre, rtol=1e-12, atol=0)], centre)
    return Line(variable, np.unique(values))


def _solve(
    of: Sequence[str], centre: Design, lines: Sequence[Line], unmoved: Sequence[str], job: Job
) -> dict[str, Any]:
    problem = job.problem
    answers: dict[str, tuple[Columns, list[dict[str, Any]]]] = {}
    names = [*(it.name for it in lines), *problem.stored]
    job.progress.stage("Moving each input", len(lines))
    job.each(partial(_follow, names), lines, lambda line, answer: answers.update({line.name: answer}))

    parts = {"": problem.columns({}, 1, names)} | {it.name: answers[it.name][0] for it in lines}
    designs = {name: np.concatenate([part[name] for part in parts.values()]) for name in names}
    moved = np.repeat(list(parts), [len(part["feasible"]) for part in parts.values()])
    items = {**problem.model.input, **problem.stored}
    fields = [(field_of(items[name], (DESIGN,)), stored_values(items[name], designs[name])) for name in names]
    write_fields(job.destination.store, [(field_of(MOVED, (DESIGN,)), moved), *fields])

    at_centre = centre["inputs"] | centre["derived"]
    summary = {
        "evaluated": len(moved),
        "feasible": int(np.count_nonzero(designs["feasible"])),
        "centre": centre,
        "share": None if problem.variables else SHARE,
        "unmoved": list(unmoved),
        "inputs": {
            it.name: {
                "centre": at_centre[it.name],
                "from": it.shown(it.values[0]),
                "to": it.shown(it.values[-1]),
                "discrete": it.variable.discrete,
                "designs": len(it.values),
                "out_of_range": int(np.count_nonzero(~parts[it.name]["in_range"])),
                "stretches": answers[it.name][1],
            }
            for it in lines
        },
        "effects": {name: {it.name: _effect(it, parts[it.name][name]) for it in lines} for name in of},
    }
    return summary | {"notes": local_notes(summary)}


def _follow(names: Sequence[str], problem: Problem, line: Line) -> tuple[Columns, list[dict[str, Any]]]:
    """The designs along one line, and its stretches: the parts in which the verdict stays the same."""
    columns = problem.columns({line.name: line.values}, len(line.values), names)
    columns[line.name] = line.values
    states = _states(columns)
    if isinstance(line.variable.input, Word):
        changes = list(range(len(states) - 1))
    else:
        changes = np.flatnonzero((states[1:] != states[:-1]).any(axis=1)).tolist()
    zooms = 0 if line.variable.discrete or len(changes) > MOST_LOCATED else ZOOMS
    starts, ends = [(line.values[0], states[0])], []
    for at in changes:
        for end, start, state in _changes(
            problem, line.name, line.values[at : at + 2], states[at + 1], zooms
        ):
            ends.append(end)
            starts.append((start, state))
    checks, limits = (*problem.model.check, ""), (*problem.model.limit, "")
    return columns, [
        {
            "from": line.shown(start),
            "to": line.shown(end),
            "governing": checks[governing],
            "out_of_range": limits[limit],
            "feasible": bool(feasible),
        }
        for (start, (governing, limit, feasible)), end in zip(starts, [*ends, line.values[-1]], strict=True)
    ]


def _states(columns: Columns) -> NDArray[np.intp]:
    return np.column_stack([columns[name] for name in STATE]).astype(np.intp)


def _changes(
    problem: Problem, name: str, between: NDArray[Any], after: NDArray[np.intp], zooms: int
) -> Iterator[tuple[Any, Any, NDArray[np.intp]]]:
    """For each change between two values: the last value before it, the first after, and the state there."""
    if not zooms:
        yield between[0], between[1], after
        return
    values = np.linspace(between[0], between[1], POINTS_PER_ZOOM)
    states = _states(problem.columns({name: values}, len(values), STATE))
    changes = np.flatnonzero((states[1:] != states[:-1]).any(axis=1))
    for at in changes:  # a verdict that flickers is not followed further
        yield from _changes(
            problem, name, values[at : at + 2], states[at + 1], (zooms - 1) * (len(changes) < 4)
        )


def _effect(line: Line, output: NDArray[Any]) -> dict[str, Any]:
    """An output at the two ends of a line, and its finite extremes, which may lie between them."""
    values = output.astype(float)
    finite = np.flatnonzero(np.isfinite(values))
    effect = {"at_from": float(values[0]), "at_to": float(values[-1])}
    counts = {"nan": int(np.isnan(values).sum()), "infinite": int(np.isinf(values).sum())}
    if not finite.size:
        return effect | dict.fromkeys(("min", "max", "min_at", "max_at", "swing")) | counts
    low, high = finite[np.argmin(values[finite])], finite[np.argmax(values[finite])]
    extremes = {
        "min": float(values[low]),
        "max": float(values[high]),
        "min_at": line.shown(line.values[low]),
        "max_at": line.shown(line.values[high]),
        "swing": float(values[high]) - float(values[low]),
    }
    return effect | extremes | counts
