"""Paragraphs that several kinds of result share."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from optimizer.cli.design_text import bullets, check_lines, value_lines, warning_lines
from optimizer.cli.terminal import columns, wrapped
from optimizer.models.design import factors_of, failing_checks
from optimizer.models.inputs import applies
from optimizer.results.result import Result
from optimizer.results.wording import (
    TYPED_DIGITS,
    failures_text,
    proof_text,
    remedy_texts,
    settings,
    warning_texts,
)
from optimizer.study.problem import Problem
from optimizer.text import number_text, utilisation_text


def nothing_passes(result: Result) -> list[list[str]]:
    summary, problem = result.summary, result.problem
    model, miss = problem.model, summary["nearest_miss"]
    blocked = failures_text(model, failing_checks(model, miss), miss["limits"]) or "a value with no result"
    proof = f" {proof_text(summary)}" if "exact" in summary else ""
    varied = {name: miss["inputs"][name] for name in problem.varied}
    return [
        [wrapped(f"NO DESIGN PASSES.{proof}")],
        [
            *value_lines("Nearest miss: it FAILS, and is no answer", model, varied),
            wrapped(f"{blocked}.", "  Blocked by "),
        ],
        check_lines(model, miss),
        bullets("What would help, the smallest change first", remedy_texts(summary)),
        warning_lines(model, miss),
    ]


def design_table(problem: Problem, designs: Sequence[Mapping[str, Any]]) -> list[str]:
    """Designs in brief, one to a row."""
    model = problem.model
    inputs, outputs = (
        list(designs[0]["inputs"]),
        [it for it in designs[0]["outputs"] if it not in ("u_max", "governing")],
    )
    names = [*inputs, *outputs]
    rows = [
        (
            *(number_text(it["inputs"][name], TYPED_DIGITS) for name in inputs),
            *(number_text(it["outputs"][name]) for name in outputs),
            utilisation_text(it["outputs"]["u_max"]),
            it["outputs"]["governing"],
            str(len(it["warnings"]) or ""),
        )
        for it in designs
    ]
    header = [
        (*names, "u_max", "governing", "warnings"),
        (*(model.find(name).unit for name in names), "", "", ""),
    ]
    return columns([*header, *rows], right=range(len(names) + 1), wrap=False)


def shared_warnings(problem: Problem, designs: Sequence[Mapping[str, Any]], what: str) -> list[str]:
    counts = Counter(name for it in designs for name in it["warnings"])
    return bullets("Warnings", warning_texts(problem.model, counts, len(designs), what))


def factor_lines(problem: Problem, names: Sequence[str]) -> list[str]:
    """The carbon factors and prices behind those of `names` that are totals."""
    model = problem.model
    texts = []
    for name in names:
        if factors := [it for it in factors_of(model, name) if applies(it.when, problem.words)]:
            held = {it.name: problem.held.get(it.name) for it in factors}
            given = settings(model, {key: value for key, value in held.items() if value is not None})
            rest = [
                f"{it.name} {'varies' if it.name in problem.varied else it.default_text}"
                for it in factors
                if held[it.name] is None
            ]
            texts.append(f"{name}: {', '.join([given, *rest])}.")
    return bullets("Factors used", texts)
