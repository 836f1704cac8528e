"""A local sensitivity: a tornado for each output, and where the verdict changes along each input."""

import math
from collections.abc import Mapping
from typing import Any

from optimizer.cli.design_text import bullets, warning_lines
from optimizer.cli.terminal import bar, columns, wrapped
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.results.sampling_wording import centre_text, ranked, stretches_text
from optimizer.text import number_text, utilisation_text, with_unit

HALF_BAR = 12
Summary = Mapping[str, Any]


def parts(result: Result) -> list[list[str]]:
    summary, model = result.summary, result.problem.model
    how_far = "over its range under [vary]"
    if summary["share"]:
        how_far = f"by {100 * summary['share']:g} % to either side (a whole number by 1)"
    opening = (
        f"One input at a time is moved {how_far}. A bar runs from the output's least value to its greatest, "
        "with the centre at |. A * marks an input along which the governing check changes."
    )
    changes = [
        (name, stretches_text(model, name, summary["inputs"][name]))
        for name in ranked(next(iter(summary["effects"].values())), "swing")
    ]
    return [
        [wrapped(centre_text(model, summary["centre"])), wrapped(opening)],
        *(_tornado(model, summary, name) for name in summary["effects"]),
        ["Verdict and governing check along each input", *columns(changes)],
        bullets("Bear in mind", summary["notes"]),
        warning_lines(model, summary["centre"]),
    ]


def _tornado(model: Model, summary: Summary, name: str) -> list[str]:
    output, effects = model.output[name], summary["effects"][name]
    centre = summary["centre"]["outputs"][name]

    def text(value: Any) -> str:
        if output.flag:
            return number_text(bool(value))
        return utilisation_text(value) if name.startswith("u_") else number_text(value)

    extremes = [it[end] for it in effects.values() for end in ("min", "max") if it[end] is not None]
    reach = max((abs(it - centre) for it in extremes), default=0.0)
    rows = [("", "centre", "", "at", "least", "", "greatest", "at", "")]
    for moved in ranked(effects, "swing"):
        effect, line = effects[moved], summary["inputs"][moved]
        if effect["swing"] is None:
            middle = ("", "", "no finite value", "", "")
        else:
            low_at, high_at = (
                number_text(effect[end]) if effect["swing"] else "any" for end in ("min_at", "max_at")
            )
            middle = (low_at, text(effect["min"]), _bar(effect, centre, reach), text(effect["max"]), high_at)
        governing = {it["governing"] for it in line["stretches"]} | {
            summary["centre"]["outputs"]["governing"]
        }
        mark = "*" * (len(governing - {""}) > 1)
        rows.append((moved, number_text(line["centre"]), model.input[moved].unit, *middle, mark))
    return [
        wrapped(f"{name}, {output.meaning}: {with_unit(text(centre), output.unit)} at the centre"),
        *columns(rows, right=[1, 3, 4], wrap=False),
    ]


def _bar(effect: Summary, centre: float, reach: float) -> str:
    """Falls lie left of the centre and rises right of it, on one scale."""
    if not math.isfinite(centre):
        return "to"
    falls, rises = (centre - effect["min"]) / (reach or 1), (effect["max"] - centre) / (reach or 1)
    return f"{bar(falls, HALF_BAR)[::-1]}|{bar(rises, HALF_BAR)}"
