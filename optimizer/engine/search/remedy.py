"""When nothing passes: the nearest miss, what blocks it, and the smallest single changes that would help."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.engine.search.explain import to_digits
from optimizer.engine.search.pool import Floats, violation
from optimizer.models.design import failing_checks
from optimizer.models.inputs import Input, Number, Row, Word, applies
from optimizer.study.problem import Problem
from optimizer.text import number_text, with_unit

MOST_MISSES = 100
MOST_REMEDIES = 4
FACTORS = np.concatenate([np.linspace(0, 2, 201), np.linspace(2.1, 5, 30)])
"""The multiples of a value that are tried."""

Remedy = tuple[float, dict[str, Any]]


def why_nothing_passes(problem: Problem, misses: Mapping[str, Floats]) -> dict[str, Any]:
    """`misses` are flat points, the nearest first. Each remedy was evaluated, and passes."""
    misses = {name: raw[:MOST_MISSES] for name, raw in misses.items()}
    nearest = problem.design({name: raw[0] for name, raw in misses.items()})
    found = [*_relaxed_requirements(problem, misses)]
    for item in problem.model.inputs:
        if _may_change(problem, item):
            found += _changed_input(problem, misses, item)
    return {
        "nearest_miss": nearest,
        "blocked_by": [*nearest["limits"], *failing_checks(problem.model, nearest)],
        "remedies": [remedy for _, remedy in sorted(found, key=lambda it: it[0])[:MOST_REMEDIES]],
    }


def _may_change(problem: Problem, item: Input) -> bool:
    """Only the design is offered for change: never a safety factor, nor a rule in favour of a laxer one."""
    if not applies(item.when, problem.words) or getattr(item, "published", None) is not None:
        return False
    if isinstance(item, Word):
        return isinstance(item, Row)
    named = item.name in problem.varied or item.name in problem.fixed
    users_own = not any(it.main for it in problem.model.inputs)
    return (
        isinstance(item, Number) and (item.main or named or users_own) and not item.name.startswith("gamma_")
    )


def _changed_input(problem: Problem, misses: Mapping[str, Floats], item: Input) -> Iterator[Remedy]:
    variable, held = problem.varied.get(item.name), problem.held.get(item.name)
    through = {name: raw[:, None] for name, raw in misses.items()}

    def helps(values: Floats) -> Floats:
        evaluation = problem.evaluate(through | {item.name: values})
        passes = np.broadcast_to(np.equal(violation(problem, evaluation), 0), evaluation.shape)
        return np.asarray(values[passes.reshape(-1, len(values)).any(axis=0)])

    if isinstance(item, Word):
        if words := item.choice(helps(np.arange(len(item.choices), dtype=float))).text().tolist():
            text = f"another {item.name}, such as {', '.join(words[:3])}"
            yield 1.0, {"name": item.name, "change": "row", "to": words[0], "text": text}
        return
    assert isinstance(item, Number)
    ends = {"lower bound": variable.low, "upper bound": variable.high} if variable else {"value": held}
    for change, old in ends.items():
        if old is None or not np.isfinite(old):  # derived, or an end of a distribution
            continue
        scale = old or (item.typical[1] if item.typical else 1.0)
        options = to_digits(old + scale * (FACTORS - 1), 3, up=FACTORS > 1)
        options = np.unique(np.rint(options) if item.whole else options)
        if variable:
            options = options[options < old] if change == "lower bound" else options[options > old]
        if options.size and (passing := helps(options)).size:
            new = float(passing[np.argmin(np.abs(passing - old))])
            what = f"the {change} of {item.name}" if variable else item.name
            text = f"{what} at {with_unit(new, item.unit)} in place of {number_text(old)}"
            yield (
                abs((new - old) / scale),
                {"name": item.name, "change": change, "from": old, "to": new, "text": text},
            )


def _relaxed_requirements(problem: Problem, misses: Mapping[str, Floats]) -> Iterator[Remedy]:
    evaluation = problem.evaluate(misses)
    for it in problem.requirements:
        others = replace(problem, requirements=[other for other in problem.requirements if other is not it])
        passes = np.broadcast_to(np.equal(violation(others, evaluation), 0), evaluation.shape)
        if not passes.any():
            continue
        if it.relation not in ("min", "max"):
            yield 1.0, {"name": it.name, "change": "requirement", "to": None, "text": f"not requiring {it}"}
            continue
        values = np.broadcast_to(evaluation.value(it.name), evaluation.shape)[passes]
        if (values := values[np.isfinite(values)]).size:
            new = float(
                to_digits(values.max() if it.relation == "min" else values.min(), 3, up=it.relation == "max")
            )
            text = f"requiring {replace(it, value=new)} in place of {number_text(it.value)}"
            remedy = {"name": it.name, "change": "requirement", "from": it.value, "to": new, "text": text}
            yield abs(new - it.value) / (abs(it.value) or 1.0), remedy
