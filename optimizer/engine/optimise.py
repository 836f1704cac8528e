"""`[optimise]`: one optimum, a Pareto front, or a span-load table, each with its explanation."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.engine.grid import gather, mesh
from optimizer.engine.job import Job, Plan, refuse_too_many
from optimizer.engine.search.evolve import from_unit
from optimizer.engine.search.exhaust import axes_of
from optimizer.engine.search.explain import at_bounds, one_step_better, safely_rounded, stopped_by, why_not
from optimizer.engine.search.pool import Pool
from optimizer.engine.search.remedy import why_nothing_passes
from optimizer.engine.search.strategy import Found, combinations, enumerable, proving_line, search
from optimizer.errors import InputError
from optimizer.models.design import Design, failing_checks
from optimizer.models.inputs import Number, applies
from optimizer.models.outputs import Output
from optimizer.models.values import ALLOWANCE
from optimizer.results.fields import DESIGN, Field, design_fields, field_of
from optimizer.results.store import write_fields
from optimizer.study.problem import Problem

MOST_CELLS = 10_000
STORED_IN_FULL = 50_000
"""An enumeration up to this size is stored whole. Otherwise the best designs are, among a sample."""
STORED_SAMPLE = 5_000
RUNNERS_UP = 4
ACTIVE = 0.995
"""From this utilisation on, a check counts as being at its limit."""


def plan(problem: Problem) -> Plan:
    cells, choices, line = combinations(problem.cells), combinations(problem.variables), proving_line(problem)
    if cells > MOST_CELLS:
        raise InputError(
            f"[for_each] has {cells:,} cells, and the limit is {MOST_CELLS:,}. Take wider steps."
        )
    if enumerable(problem):
        count, announcement = cells * choices, f"Enumerating {cells * choices:,} designs"
    elif line:
        count, announcement = cells * choices * line.scan_points, f"Bisecting {line.variable.name}"
        announcement += f" for {cells * choices:,} cases" * (cells * choices > 1)
    else:
        count, announcement = 0, f"Searching {', '.join(it.name for it in problem.variables)}"
    refuse_too_many(count, "Take fewer cells or wider steps.")
    kind = "table" if problem.cells else "front" if len(problem.objectives) > 1 else "optimum"
    solve = {"table": _table, "front": _front, "optimum": _optimum}[kind]
    return Plan(kind, f"{announcement}; the result will take a few MB at the most.", solve)


def _searched(job: Job) -> tuple[Found, dict[str, Any]]:
    found = search(job)
    evaluated, feasible = found.pool.counts
    summary = {
        "evaluated": int(evaluated),
        "feasible": int(feasible),
        "exact": found.exact,
        "method": found.method,
    }
    return found, summary | {"trials": len(found.history), "history": found.history}


def _shown(problem: Problem, pool: Pool) -> list[dict[str, Any]]:
    """Each row's varied inputs as a user would type them."""
    columns = {name: problem.varied[name].shown(raw).tolist() for name, raw in pool.points(problem).items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _brief(problem: Problem, pool: Pool) -> list[dict[str, Any]]:
    """Passing designs in short, as they are printed: varied inputs, objectives, verdict and warnings."""
    flags = [f"warn_{it.name}" for it in problem.model.advisories]
    numbers = [*(it.name for it in problem.objectives), *problem.tie_break, "u_max"]
    columns = problem.columns(pool.points(problem), pool.size, [*numbers, "governing", *flags])
    checks = (*problem.model.check, "")
    return [
        {
            "inputs": inputs,
            "outputs": {name: columns[name][row].item() for name in numbers if name not in inputs}
            | {"governing": checks[columns["governing"][row]]},
            "warnings": [name for name in flags if columns[name][row]],
        }
        for row, inputs in enumerate(_shown(problem, pool))
    ]


def _confirmed(problem: Problem, pool: Pool) -> Pool:
    """The rows that pass when they are evaluated afresh."""
    return pool.take(
        problem.columns(pool.points(problem), pool.size, ["feasible"])["feasible"] & (pool.violation == 0)
    )


def _winners(problem: Problem, pool: Pool) -> tuple[Pool, Pool]:
    """Each cell's best design, and the same as it is printed. A round optimum is kept round."""
    best = _confirmed(problem, pool).leaders()
    printed = safely_rounded(problem, best)
    same = printed.objective <= best.objective + 10 * ALLOWANCE * np.abs(best.objective)
    rows = np.arange(best.size) + best.size * same
    return Pool.joined([best, printed]).take(rows), printed


def _designs(problem: Problem, best: Pool, printed: Pool) -> tuple[Design, Design] | tuple[None, None]:
    """The optimum, checked again on its own, and its printed form under the optimum's opening lines."""
    if not best.size:
        return None, None
    exact, shown = (
        problem.design(dict(zip(problem.varied, it.raw[0], strict=True)), optimum=True)
        for it in (best, printed)
    )
    if not (exact["outputs"]["feasible"] and shown["outputs"]["feasible"]):
        raise InputError(
            f"model {problem.model.name} passes a design within an array and fails it alone. "
            "Its function must treat each design by itself."
        )
    shown["lead"] = exact["lead"]
    return exact, shown


def _as_published(job: Job) -> tuple[dict[str, float], Problem, Found] | None:
    """The same search with the source's own values, where ours are more cautious."""
    problem = job.problem
    values = {
        it.name: it.published
        for it in problem.model.inputs
        if isinstance(it, Number) and it.published is not None and applies(it.when, problem.words)
        if problem.held.get(it.name, it.published) != it.published
    }
    if not values:
        return None
    other = problem.with_fixed(values)
    return values, other, search(replace(job, problem=other), with_optuna=False)


def _optimum(job: Job) -> dict[str, Any]:
    problem = job.problem
    found, summary = _searched(job)
    best, printed = _winners(problem, found.pool)
    summary["best"], summary["printed"] = _designs(problem, best, printed)
    if best.size:
        summary |= _explanation(problem, found.pool, best, printed, summary["best"])
    else:
        summary |= why_nothing_passes(problem, found.pool.points(problem))
    if published := _as_published(job):
        values, other, theirs = published
        exact, shown = _designs(other, *_winners(other, theirs.pool))
        summary["published"] = {"inputs": values, "exact": theirs.exact, "best": exact, "printed": shown}
    return summary | _store_designs(job, best, found.pool, Output("best", "", "the optimum", flag=True))


def _explanation(problem: Problem, pool: Pool, best: Pool, printed: Pool, design: Design) -> dict[str, Any]:
    # Several continuous variables trade off against each other, which the active checks tell better.
    several = sum(not it.discrete for it in problem.variables) > 1
    goal = problem.objectives[0]
    stepping = [it for it in problem.variables if it.discrete or not several or it.name == goal.name]
    steps = {it.name: one_step_better(problem, printed, it) for it in stepping}
    centre = dict(zip(problem.varied, printed.raw[0], strict=True))
    lighter = []
    for name, step in steps.items():
        if np.isfinite(step.gain[0]) and step.reason[0]:
            other = problem.design(centre | {name: step.raw[0]})
            lighter.append(
                {
                    "name": name,
                    "value": other["inputs"][name],
                    "objective": (other["inputs"] | other["outputs"])[goal.name],
                    "checks": failing_checks(problem.model, other),
                    "limits": other["limits"],
                }
            )
    discrete = [it.discrete for it in problem.variables]
    rivals = Pool.joined([best, _confirmed(problem, pool)])
    _, first = np.unique(rivals.raw[:, discrete], axis=0, return_index=True) if any(discrete) else (None, [0])
    runners_up = rivals.take(np.sort(first)[1 : RUNNERS_UP + 1])
    return {
        "stopped_by": stopped_by(problem, best)[0],
        "active": [it.name for it in problem.model.checks if design["outputs"][f"u_{it.name}"] >= ACTIVE],
        "at_bound": at_bounds(problem, best.raw[0]),
        "one_step_better": lighter,
        "runners_up": _brief(problem, safely_rounded(problem, runners_up)),
    }


def _front(job: Job) -> dict[str, Any]:
    problem = job.problem
    found, summary = _searched(job)
    passing = _confirmed(problem, found.pool)
    front = passing.take(passing.front(len(problem.objectives)))
    summary["front"] = _brief(problem, safely_rounded(problem, front))
    if not front.size:
        summary |= why_nothing_passes(problem, found.pool.points(problem))
    return summary | _store_designs(
        job, front, found.pool, Output("pareto", "", "on the Pareto front", flag=True)
    )


def _store_designs(job: Job, answers: Pool, pool: Pool, mark: Output) -> dict[str, Any]:
    """The answers first, then the other designs worth keeping, then the rest or a sample of it."""
    problem = job.problem
    count = combinations(problem.variables)
    whole = enumerable(problem) and count <= STORED_IN_FULL
    if whole:
        shape = tuple(len(it.grid) for it in problem.variables)
        rest = [gather(raw, shape, np.arange(count)) for raw in mesh(axes_of(problem.variables)).values()]
    else:
        shares = np.random.default_rng(problem.settings.seed).random((STORED_SAMPLE, len(problem.variables)))
        rest = list(from_unit(problem, shares).values())
    raw = np.concatenate([answers.raw, pool.raw, np.stack(rest, axis=1)])
    raw = raw[np.sort(np.unique(raw, axis=0, return_index=True)[1])]
    fields = design_fields(problem, dict(zip(problem.varied, raw.T, strict=True)))
    marked = (field_of(mark, (DESIGN,)), np.arange(len(raw)) < answers.size)
    write_fields(job.destination.store, [*fields.values(), marked])
    return {"stored": len(raw), "stored_all": whole}


def _table(job: Job) -> dict[str, Any]:
    problem = job.problem
    found, summary = _searched(job)
    best, printed = _winners(problem, found.pool)
    nearest = found.pool.leaders()
    solved = np.isin(nearest.cell, best.cell)
    # An empty cell names what blocks its nearest miss, and a filled one what stops it from going further.
    reasons = why_not(problem, problem.evaluate(nearest.points(problem)))
    if best.size:
        reasons[solved] = stopped_by(problem, best)
    cells = [
        {"at": {it.name: row[it.name] for it in problem.cells}, "best": None, "stopped_by": reason}
        for row, reason in zip(_shown(problem, nearest), reasons, strict=True)
    ]
    for number, design in zip(best.cell, _brief(problem, printed), strict=True):
        cells[number]["best"] = design
    if published := _as_published(job):
        values, other, theirs = published
        summary["published"] = {"inputs": values, "exact": theirs.exact}
        shown = _winners(other, theirs.pool)[1]
        by_cell = dict(zip(shown.cell.tolist(), _brief(other, shown), strict=True))
        cells = [cell | {"published": by_cell.get(number)} for number, cell in enumerate(cells)]
    if not best.size:
        order = np.argsort(nearest.violation, kind="stable")
        summary |= why_nothing_passes(problem, nearest.take(order).points(problem))
    _store_table(job, best, solved, reasons)
    return summary | {"cells": cells, "solved": best.size}


def _store_table(job: Job, best: Pool, solved: Any, reasons: Any) -> None:
    """An empty cell is blank, so that its nearest miss cannot be taken for an answer."""
    problem = job.problem
    dims, shape = tuple(it.name for it in problem.cells), tuple(len(it.grid) for it in problem.cells)
    fields: list[tuple[Field, Any]] = [
        (field_of(it.input, (it.name,)), it.shown(it.grid)) for it in problem.cells
    ]
    for name, (field, values) in design_fields(problem, best.points(problem), dims).items():
        if name not in dims:
            table = np.full(math.prod(shape), field.fill, dtype=field.dtype)
            table[solved] = values
            fields.append((field, table.reshape(shape)))
    meaning = {"units": "", "long_name": "what a better design, or an empty cell's nearest miss, fails by"}
    fields.append((Field("stopped_by", dims, np.dtype(object), meaning), reasons.reshape(shape)))
    write_fields(job.destination.store, fields)
