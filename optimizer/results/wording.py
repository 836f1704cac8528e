"""A result's summary in sentences, for the terminal, the dashboard and the report alike."""

from collections.abc import Mapping
from typing import Any

from optimizer.models.design import Design, words_of
from optimizer.models.inputs import applies
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.results.verdict_wording import worst_few
from optimizer.study.problem import Problem
from optimizer.study.variables import Variable
from optimizer.text import number_text, utilisation_text, with_unit

TYPED_DIGITS = 12
"""Enough to repeat an input exactly. An input is never rounded for print, as that could make it fail."""


def setting(model: Model, name: str, value: Any) -> str:
    """`h = 180 mm`"""
    digits = TYPED_DIGITS if name in model.input else 4
    return f"{name} = {with_unit(value, model.find(name).unit, digits)}"


def settings(model: Model, values: Mapping[str, Any]) -> str:
    return ", ".join(setting(model, name, value) for name, value in values.items())


def answer_values(problem: Problem, design: Mapping[str, Any]) -> dict[str, Any]:
    """The objectives of a design, whole or in brief, and those of its variables that have an effect."""
    values = design["outputs"] | design["inputs"]
    words = problem.words | words_of(problem.model, design["inputs"])
    acting = (it.name for it in problem.variables if applies(it.input.when, words))
    return {
        name: values[name] for name in (*(it.name for it in problem.objectives), *acting) if name in values
    }


def variable_text(variable: Variable) -> str:
    """The values that a variable takes: `140 to 220 mm (9 values)`."""
    unit = f" {variable.input.unit}".rstrip()
    if variable.distribution:
        return ", ".join(f"{key} {number_text(value)}" for key, value in variable.written().items())[5:]
    if not variable.discrete:
        return f"{number_text(variable.low, 9)} to {number_text(variable.high, 9)}{unit}"
    count = len(variable.grid)
    values = [
        number_text(it, 9) for it in variable.shown(variable.grid[: None if count <= 5 else 0]).tolist()
    ]
    if values:
        return ", ".join(values) + unit
    first, last = (number_text(it, 9) for it in variable.shown(variable.grid[[0, -1]]).tolist())
    return f"{first} to {last}{unit} ({count:,} values)"


def goal_text(problem: Problem) -> str:
    """`least fibre dosage (dosage)`"""
    return " and ".join(
        f"{'least' if it.sign > 0 else 'greatest'} {problem.model.find(it.name).meaning} ({it.name})"
        for it in problem.objectives
    )


def question(problem: Problem) -> list[str]:
    """What was asked, a line for each part."""
    model = problem.model
    parts = {
        "Model": f"{model.name}, {model.title}".rstrip(", "),
        "Sought": goal_text(problem),
        "For each": "; ".join(f"{it.name} = {variable_text(it)}" for it in problem.cells),
        "Varied": "; ".join(f"{it.name} = {variable_text(it)}" for it in problem.variables),
        "Given": settings(model, {n: it for n, it in problem.fixed.items() if n in model.input}),
        "Main defaults": settings(
            model,
            {
                n: it
                for n, it in problem.held.items()
                if model.input[n].main and n not in problem.fixed and it is not None
                if applies(model.input[n].when, problem.words)
            },
        ),
        "Required": ", ".join(map(str, problem.requirements)),
    }
    return [f"{label}: {text}" for label, text in parts.items() if text]


def unfinished_text(result: Result) -> str:
    summary = result.summary
    share = (
        f" {summary['done']:.0%} of it is computed, and the rest reads as not passing."
        if "done" in summary
        else ""
    )
    return f"This result is UNFINISHED.{share} `verbund run` with its study resumes it."


def proof_text(summary: Mapping[str, Any]) -> str:
    """Whether the answer is proven, and how it was reached."""
    if "nearest_miss" in summary:
        label = (
            "This is proven."
            if summary["exact"]
            else "This is not proven: a passing design may have been missed."
        )
    else:
        label = "Proven optimum." if summary["exact"] else "Best found, not proven."
    return f"{label} {summary['method']}"


def reason_text(model: Model, reason: str) -> str:
    """A value of `stopped_by` in words."""
    kind, _, name = reason.partition(" ")
    if kind == "limit" and name in model.limit:
        return f"the model's range, which needs {model.limit[name].text}"
    if kind == "require" and name:
        return f"your requirement on {name}"
    if reason in model.check:
        return f"{model.check[reason].meaning} (u_{reason})"
    return (
        "no check: the range searched holds nothing better beside it"
        if reason == "bound"
        else "a check with no result"
    )


def failures_text(model: Model, checks: Mapping[str, float], limits: Mapping[str, str]) -> str:
    """`crack width (u_crack = 1.534)`, for each broken limit and the first failing checks."""
    texts = [why if name == "require" else f"the limit {name} ({why})" for name, why in limits.items()]
    failing = [
        f"{model.check[name].meaning} (u_{name} = {utilisation_text(u)})" for name, u in checks.items()
    ]
    return "; ".join(texts + worst_few(failing))


def why_no_better(problem: Problem, summary: Mapping[str, Any]) -> list[str]:
    """What holds an optimum where it is."""
    model, goal = problem.model, problem.objectives[0]
    sentences = []
    if summary["stopped_by"] != "bound":
        direction = "lower" if goal.sign > 0 else "higher"
        sentences.append(f"What stops it going {direction}: {reason_text(model, summary['stopped_by'])}.")
    for step in summary["one_step_better"]:
        gives = (
            ""
            if step["name"] == goal.name
            else f" would give {setting(model, goal.name, step['objective'])}, but"
        )
        failures = failures_text(model, step["checks"], step["limits"])
        sentences.append(f"{setting(model, step['name'], step['value'])}{gives} fails by {failures}.")
    if summary["active"]:
        sentences.append(f"At their limit: {', '.join(f'u_{name}' for name in summary['active'])}.")
    if summary["at_bound"]:
        ends = ", ".join(f"{name} ({end})" for name, end in summary["at_bound"].items())
        sentences.append(f"At an end of the range searched, so a wider range may do better: {ends}.")
    return sentences


def published_text(problem: Problem, summary: Mapping[str, Any]) -> str:
    """The answer with the source's own values, beside ours."""
    published = summary["published"]
    ours = settings(problem.model, {name: problem.held[name] for name in published["inputs"]})
    design: Design | None = published["printed"]
    answer = settings(problem.model, answer_values(problem, design)) if design else "no design passes"
    opening = f"With {settings(problem.model, published['inputs'])} as published, in place of {ours}"
    return f"{opening}: {answer}{'' if published['exact'] else ' (best found)'}."


def remedy_texts(summary: Mapping[str, Any]) -> list[str]:
    """What would let a design pass, the smallest change first."""
    if not summary["remedies"]:
        return [
            "No change to a single bound or main input was found that lets one of the nearest misses pass."
        ]
    return [f"A design passes with {remedy['text']}." for remedy in summary["remedies"]]


def warning_texts(model: Model, names: Mapping[str, int], among: int, what: str) -> list[str]:
    """Each warning that some of several designs carry, with their count."""
    return [
        f"{model.output[name].meaning} ({name}, {count:,} of {among:,} {what})"
        for name, count in names.items()
    ]
