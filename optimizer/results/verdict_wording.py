"""A design's verdict and a sweep's counts in words, so that screen, paper and terminal cannot disagree."""

import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from optimizer.models.design import Design, failing_checks, has_result
from optimizer.models.model import Model
from optimizer.models.outputs import Standing
from optimizer.study.problem import Problem
from optimizer.text import utilisation_text

MOST_REASONS = 3


class Verdict(NamedTuple):
    headline: str
    text: str
    tone: Literal["good", "bad", "plain"]


class Share(NamedTuple):
    """Some of a sweep's designs. `check` names what they fail by."""

    designs: int
    text: str
    kind: Literal["pass", "check", "limit", "requirement", "no result"]
    check: str = ""


def worst_few(failures: list[str]) -> list[str]:
    more = len(failures) - MOST_REASONS
    return [*failures[:MOST_REASONS], f"and {more} more checks"] if more > 1 else failures


def qualifying(model: Model, design: Design) -> list[Standing]:
    """The lines of a design's standing by which its pass verifies nothing."""
    return [it for it in model.standings if it.qualifier and it.text in design["standing"]]


def verdict(model: Model, design: Design) -> Verdict:
    """Whether the design passes, and what decides it."""
    outputs, broken = design["outputs"], design["limits"]
    if outputs["feasible"]:
        if not outputs["governing"] or outputs["u_max"] == 0:
            return Verdict("In range", "no check is loaded, so nothing is verified.", "plain")
        check, u = model.check[outputs["governing"]], outputs[f"u_{outputs['governing']}"]
        text = f"{check.meaning} governs, at a utilisation of {utilisation_text(u)}."
        if count := len(design["warnings"]):
            text += f" It carries {count} warning{'s' * (count > 1)}."
        if doubts := qualifying(model, design):
            reasons = [it.text for it in doubts]
            return Verdict(f"Passes, {doubts[0].qualifier}", " ".join([text, *reasons]), "plain")
        return Verdict("Passes", text, "good")
    if not has_result(model, design):
        return Verdict("No result", "the model cannot compute this design, so it does not pass.", "bad")
    failing = worst_few(
        [
            model.check[name].meaning + (" has no result" if math.isnan(u) else f" at {utilisation_text(u)}")
            for name, u in failing_checks(model, design).items()
        ]
    )
    if broken.keys() - {"require"}:
        reasons = ["it is outside the model's range, where no check can be relied on", *failing]
    else:
        reasons = [*failing, *broken.values()] or ["the checks have no result"]
    return Verdict("Fails", f"{'; '.join(reasons)}.", "bad")


def sweep_shares(problem: Problem, summary: Mapping[str, Any]) -> list[Share]:
    """The passing designs, then the others by their worst check or first limit, the most first."""
    model = problem.model
    others = [
        Share(count, f"fail by {model.check[name].meaning} (u_{name})", "check", name)
        for name, count in summary["governing"].items()
    ]
    others += [
        Share(count, f"are out of range: {name} needs {model.limit[name].text}", "limit")
        for name, count in summary["out_of_range"].items()
    ]
    rest = summary["evaluated"] - summary["feasible"] - sum(it.designs for it in others)
    others.append(
        Share(rest, "pass the checks, but miss your requirements", "requirement")
        if problem.requirements
        else Share(rest, "have no verdict", "no result")
    )
    occurring = sorted((it for it in others if it.designs), key=lambda it: -it.designs)
    return [Share(summary["feasible"], "pass", "pass"), *occurring]
