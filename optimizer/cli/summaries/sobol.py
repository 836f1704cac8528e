"""Sobol indices: for each output, the inputs by their share of its variance."""

from collections.abc import Mapping
from typing import Any

from optimizer.cli.design_text import bullets
from optimizer.cli.terminal import bar, columns, wrapped
from optimizer.models.model import Model
from optimizer.results.result import Result
from optimizer.results.sampling_wording import HOW_TO_READ_INDICES, range_texts, ranked
from optimizer.results.wording import warning_texts
from optimizer.text import with_unit


def parts(result: Result) -> list[list[str]]:
    summary, model = result.summary, result.problem.model
    total = summary["evaluated"]
    opening = (
        f"Sobol indices from {summary['samples']:,} samples: {total:,} designs, of which "
        f"{summary['feasible']:,} pass. In brackets: {100 * summary['confidence']:g} % intervals."
    )
    return [
        [wrapped(f"{opening} {HOW_TO_READ_INDICES}")],
        *(
            _output_lines(model, name, about, summary["indices"][name])
            for name, about in summary["outputs"].items()
        ),
        bullets("Outside the model's range", range_texts(model, summary)),
        bullets("Warnings", warning_texts(model, summary["warnings"], total, "designs")),
    ]


def _output_lines(model: Model, name: str, about: Mapping[str, Any], indices: Mapping[str, Any]) -> list[str]:
    output = model.output[name]
    notes = [wrapped(text, "  - ") for text in about["notes"]]
    if not about["samples_used"]:
        return [wrapped(f"{name}, {output.meaning}: no indices"), *notes]
    mean, sd = (with_unit(about[key], output.unit, 3) for key in ("mean", "sd"))
    rows = [
        (
            it,
            _index(indices[it], "first"),
            _index(indices[it], "total"),
            bar(indices[it]["total"]),
            model.input[it].meaning,
        )
        for it in ranked(indices, "total")
    ]
    return [
        wrapped(f"{name}, {output.meaning}: mean {mean}, standard deviation {sd}"),
        *columns([("", " first order", " total", "", ""), *rows]),
        *notes,
    ]


def _index(entry: Mapping[str, Any], kind: str) -> str:
    low, high = entry[f"{kind}_interval"]
    return f"{entry[kind]:z6.3f} ({low:z5.2f} to {high:z4.2f})"
