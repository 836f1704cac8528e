"""Scatter: the share of designs that fail, what they fail by, and how far each value spreads."""

from collections.abc import Mapping
from typing import Any

from optimizer.cli.design_text import bullets
from optimizer.cli.terminal import bar, columns, wrapped
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.results.sampling_wording import (
    NOT_COLLAPSE,
    failure_causes,
    interval_text,
    percent,
    range_texts,
    scatter_headline,
    spread_notes,
)
from optimizer.results.wording import warning_texts
from optimizer.text import number_text, utilisation_text

LEVELS = ("0.01", "0.05", "0.5", "0.95", "0.99")


def parts(result: Result) -> list[list[str]]:
    summary, model = result.summary, result.problem.model
    causes = {"any cause": summary["failing"]} | failure_causes(model, summary)
    rows = [
        (percent(it["share"]), f"({interval_text(it)})", bar(it["share"]), cause)
        for cause, it in causes.items()
    ]
    shares = [
        "Share that fails. A design counts under every check that it misses.",
        *columns(rows, right=[0]),
    ]
    if never := {name: it for name, it in summary["checks"].items() if not it["count"]}:
        bound = percent(next(iter(never.values()))["interval"][1])
        blank = any(model.limit[name].no_result for name in summary["limits"])
        which = "that has a result" if blank else f"(each under {bound})"
        shares.append(wrapped(f"Missed by none {which}: u_{', u_'.join(never)}.", "  "))
    return [
        [wrapped(scatter_headline(summary)), wrapped(NOT_COLLAPSE)],
        shares,
        _quantile_lines(model, summary["spread"]),
        bullets("Bear in mind", [*range_texts(model, summary), *spread_notes(summary)]),
        bullets("Warnings", warning_texts(model, summary["warnings"], summary["evaluated"], "designs")),
    ]


def _quantile_lines(model: Model, spread: Mapping[str, Any]) -> list[str]:
    rows, constant = [], []
    for name, it in spread.items():
        text = utilisation_text if name.startswith("u_") else number_text
        if it["quantiles"] and it["min"] == it["max"]:
            constant.append(name)
        elif it["quantiles"]:
            values = (it["mean"], *(it["quantiles"][level] for level in LEVELS))
            rows.append((name, *map(text, values), model.find(name).unit, model.find(name).meaning))
    header = ("", "mean", *(f"{100 * float(level):g} %" for level in LEVELS), "", "")
    lines = columns([header, *rows], right=range(1, len(LEVELS) + 2)) if rows else []
    if constant:
        lines.append(wrapped(f"Constant: {', '.join(constant)}.", "  "))
    return ["Quantiles. `keep` under [scatter] adds further outputs.", *lines] if lines else []
