"""From a study to a problem: every name, word and value is checked against the model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from optimizer.errors import InputError, located
from optimizer.models.catalogue import Record
from optimizer.models.inputs import Number, Row, Table, Word, applies
from optimizer.models.model import Model
from optimizer.models.reference import condition_text
from optimizer.study.file import in_file
from optimizer.study.model_source import load_model
from optimizer.study.problem import Objective, Problem
from optimizer.study.requirements import Requirement, is_number, read_requirements
from optimizer.study.schema import Study
from optimizer.study.variables import Variable, read_variable
from optimizer.tables import read_files
from optimizer.text import json_ready


def resolve(study: Study) -> Problem:
    """Load the study's model and files, which runs a model named as `file.py:name`, and check it all."""
    folder = study.path.parent if study.path else Path()
    remarks: list[str] = []
    with in_file(study.path, study.to_toml() if study.path else ""):
        with located("model"):
            model = load_model(study.model, folder) if isinstance(study.model, str) else study.model
        with located("[files]"):
            tables = read_files(
                model, {key: folder / path for key, path in study.files.items()}, remarks.append
            )
        problem = build_problem(study, model.with_tables(tables), tables)
        _check_job(problem)
        return replace(
            problem, notices=[*remarks, *problem.notices, *_idle_inputs(problem), *_rows_with_gaps(problem)]
        )


def build_problem(study: Study, model: Model, tables: Mapping[str, Sequence[Record]]) -> Problem:
    """The problem for a model that already has its tables. Nothing is read or evaluated."""
    notices: list[str] = []
    fixed, requirements = {}, list[Requirement]()
    varied: dict[str, list[Variable]] = {"vary": [], "for_each": []}
    for name, value in study.fixed.items():
        with located(f"[fixed] {name}"):
            if (value := _fixed_value(model, name, value)) is not None:
                fixed[name] = value
    for table, found in varied.items():
        for name, written in getattr(study, table).items():
            with located(f"[{table}] {name}"):
                found.append(read_variable(model.find_input(name), written, notices))
                if table == "for_each" and name in study.vary:
                    raise InputError(f"{name} is under [vary] too. Keep one of them.")
                # A local sensitivity takes its centre from [fixed] and its range from [vary].
                if name in fixed and getattr(study.sensitivity, "method", "") != "local":
                    raise InputError(f"{name} is under [fixed] too. Keep one of them.")
    for name, written in study.require.items():
        with located(f"[require] {name}"):
            requirements += read_requirements(model.find(name), written)

    settings = getattr(study, study.job)
    for key in ("keep", "minimise", "maximise", "tie_break", "of"):
        with located(f"[{study.job}] {key}"):
            for name in getattr(settings, key, None) or ():
                item = model.find(name)
                if (
                    key != "keep"
                    and not is_number(item)
                    and not (key == "of" and getattr(item, "flag", False))
                ):
                    raise InputError(f"{name} is not a number. Name a number, such as u_max.")
    objectives, tie_break = [], []
    if asked := study.optimise:
        objectives = [Objective(it, 1) for it in asked.minimise] + [
            Objective(it, -1) for it in asked.maximise
        ]
        tie_break = (
            [it.name for it in model.outputs if it.factors] if asked.tie_break is None else asked.tie_break
        )
        tie_break = [name for name in tie_break if name not in asked.minimise + asked.maximise]
    ranges = {it.name: it.high for it in varied["vary"] + varied["for_each"] if isinstance(it.input, Number)}
    return Problem(
        model=model,
        job=study.job,
        settings=settings,
        title=study.title,
        fixed=fixed,
        variables=varied["vary"],
        cells=varied["for_each"],
        requirements=requirements,
        objectives=objectives,
        tie_break=tie_break,
        tables=tables,
        notices=notices + model.unit_hints(fixed | ranges),
    )


def _fixed_value(model: Model, name: str, value: Any) -> Any:
    item = model.find_input(name)
    if value is None:
        return None
    if isinstance(item, Table):
        item.encode(value)
        return json_ready(value)
    if isinstance(value, list | tuple | dict | range) or np.ndim(value):
        raise InputError("a fixed input has one value. Move a list or a range to [vary].")
    if isinstance(item, Word):
        if isinstance(value, str) and "*" in value:
            raise InputError("a fixed input has one value. Move a pattern to [vary].")
        return item.choices[item.code(value)]
    number = float(item.encode(value))
    if not np.isfinite(number):
        raise InputError("the value must be finite.")
    return number


def _check_job(problem: Problem) -> None:
    """Whether the variables suit the job."""
    job = problem.job
    if not problem.variables and getattr(problem.settings, "method", "") != "local":
        raise InputError(
            f"[{job}]: nothing varies. Add an input under [vary]; `verbund check` takes one design."
        )
    if problem.cells and (job != "optimise" or len(problem.objectives) > 1):
        raise InputError(
            "[for_each]: this table belongs to [optimise] with one objective. Move it to [vary]."
        )
    for it in problem.cells:
        if not it.discrete:
            raise InputError(f"[for_each] {it.name}: give a list, or a range with a step or a count.")
    for it in problem.variables:
        if it.distribution and job in ("sweep", "optimise"):
            raise InputError(
                f"[vary] {it.name}: a distribution belongs to [scatter]. Give a list or a range."
            )
        if job == "sweep" and not it.discrete and not getattr(problem.settings, "samples", None):
            raise InputError(
                f"[vary] {it.name}: a sweep needs a step or a count here, or `samples` under [sweep]."
            )
    for goal in problem.objectives:
        if goal.name in problem.held and problem.held[goal.name] is not None:
            raise InputError(
                f"[optimise]: the objective {goal.name} is an input that does not vary. Add it to [vary]."
            )


def _idle_inputs(problem: Problem) -> list[str]:
    """Inputs that were given, but have no effect under the study's words."""
    named = [*problem.fixed, *problem.varied]
    named += [
        it.name for it in problem.model.inputs if isinstance(it, Table) and it.format.key in problem.tables
    ]
    return [
        f"{name} has no effect here: it counts only with {condition_text(when)}."
        for name in dict.fromkeys(named)
        if not applies(when := problem.model.input[name].when, problem.words)
    ]


def _rows_with_gaps(problem: Problem) -> list[str]:
    """Name each catalogue row that lacks data for one of the study's methods, with what it lacks."""
    first = {name: it.from_unit(np.array(0.5)) for name, it in problem.varied.items()}
    words = [it for it in problem.varied.values() if isinstance(it.input, Word)]
    found: dict[str, None] = {}
    for row in (it for it in words if isinstance(it.input, Row)):
        for other in [row, *(it for it in words if not isinstance(it.input, Row))]:
            evaluation = problem.evaluate(first | {other.name: other.grid[:, None]} | {row.name: row.grid})
            for it in evaluation.conditions:
                if f"{{{row.name}}}" in it.complaint:
                    holds = np.broadcast_to(it.holds, evaluation.shape).reshape(-1, len(row.grid)).all(axis=0)
                    for word in row.shown(row.grid[~holds]):
                        found[it.complaint.replace(f"{{{row.name}}}", word)] = None
    return [f"No result where a catalogue row cannot be used: {'; '.join(sorted(found))}."] if found else []
